(module name: (_) @name) @definition.module

(func_declaration !receiver name: (_) @name) @definition.function
(func_definition !receiver name: (_) @name) @definition.function
(macro_declaration !receiver name: (_) @name) @definition.macro
(func_declaration receiver: (_) name: (_) @name) @definition.method
(func_definition receiver: (_) name: (_) @name) @definition.method
(macro_declaration receiver: (_) name: (_) @name) @definition.method
(define_declaration name: [(ident) (at_ident)] @name) @definition.function
(attrdef_declaration name: (_) @name) @definition.macro

(struct_declaration name: (_) @name) @definition.class
(bitstruct_declaration name: (_) @name) @definition.class
(interface_declaration name: (_) @name) @definition.interface
(enum_declaration name: (_) @name) @definition.type
(fault_declaration name: (_) @name) @definition.type
(distinct_declaration name: (_) @name) @definition.type
(define_declaration name: (type_ident) @name) @definition.type

(source_file (const_declaration name: (_) @name) @definition.constant)
(define_declaration name: (const_ident) @name) @definition.constant
(enum_constant name: (_) @name) @definition.constant
(fault_constant name: (_) @name) @definition.constant
(global_declaration name: (_) @name) @definition.variable

(call_expr function: [(ident) (at_ident)] @name) @reference.call
(call_expr function: (module_ident_expr name: (_) @name)) @reference.call
(call_expr function: (field_expr field: (_) @name)) @reference.call
(interface_impl (type base: (type_ident) @name) @reference.implementation)
(import_path name: (_) @name) @reference.module
