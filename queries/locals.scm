; `$if` and its kin open no scope: a runtime variable declared inside outlives them.
[
  (source_file)
  (func_declaration)
  (func_definition)
  (macro_declaration)
  (attrdef_declaration)
  (func_typedef)
  (lambda_expr)
  (compound_stmt)
  (expr_block)
  (if_stmt)
  (for_stmt)
  (foreach_stmt)
  (while_stmt)
  (do_stmt)
  (switch_stmt)
  (case_stmt)
  (default_stmt)
  (defer_stmt)
] @local.scope

; The variables after the `;` of a macro call belong to its trailing block.
(call_expr body: (compound_stmt)) @local.scope

(parameter name: (_) @local.definition.parameter)
(trailing_block_param name: (_) @local.definition.parameter)

(local_decl_after_type name: (_) @local.definition.var)
(var_decl name: (_) @local.definition.var)
(foreach_var name: (_) @local.definition.var)
(try_unwrap name: (_) @local.definition.var)
(catch_unwrap name: (_) @local.definition.var)
(defer_stmt name: (_) @local.definition.var)
(ct_foreach_stmt index: (_) @local.definition.var)
(ct_foreach_stmt element: (_) @local.definition.var)
(global_declaration name: (_) @local.definition.var)

(const_declaration name: (_) @local.definition.constant)
(fault_constant name: (_) @local.definition.constant)

((func_declaration !receiver name: (_) @local.definition.function)
  (#set! definition.function.scope "parent"))
((func_definition !receiver name: (_) @local.definition.function)
  (#set! definition.function.scope "parent"))
((macro_declaration !receiver name: (_) @local.definition.macro)
  (#set! definition.macro.scope "parent"))

(struct_declaration name: (_) @local.definition.type)
(bitstruct_declaration name: (_) @local.definition.type)
(enum_declaration name: (_) @local.definition.type)
(fault_declaration name: (_) @local.definition.type)
(interface_declaration name: (_) @local.definition.type)
(distinct_declaration name: (_) @local.definition.type)
(define_declaration name: (type_ident) @local.definition.type)

[
  (ident)
  (const_ident)
  (type_ident)
  (at_ident)
  (ct_ident)
  (ct_type_ident)
  (hash_ident)
] @local.reference
