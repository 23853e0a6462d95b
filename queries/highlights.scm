; Where several patterns capture one node, the last one wins.

; Names, by their spelling

[(ident) (ct_ident) (hash_ident)] @variable
[(const_ident) (ct_const_ident)] @constant
[(type_ident) (ct_type_ident)] @type
(base_type_name) @type.builtin
(at_ident) @function.macro
[(at_type_ident) (path_at_type_ident)] @attribute
(return_value) @variable.builtin

(builtin) @function.builtin
((builtin) @constant.builtin
  (#match? @constant.builtin "^[$][$][A-Z]"))

; Names, by their place

(module_resolution (ident) @module)
(path_ident (ident) @module)

(parameter name: (_) @variable.parameter)
(param_contract name: [(ident) (ct_ident) (hash_ident)] @variable.parameter)
(expr_contract parameter: [(ident) (ct_ident) (hash_ident)] @variable.parameter)
(named_arg name: [(ident) (ct_ident) (hash_ident)] @variable.parameter)
((ident) @variable.builtin
  (#eq? @variable.builtin "self"))

(struct_member_declaration name: (ident) @variable.member)
(inner_struct name: (ident) @variable.member)
(inner_bitstruct name: (ident) @variable.member)
(bitstruct_def name: (ident) @variable.member)
(enum_param_declaration name: (ident) @variable.member)
(param_path_element field: (ident) @variable.member)
(field_expr field: (ident) @variable.member)
(type_access_expr field: (ident) @property)

(func_declaration name: (ident) @function)
(func_definition name: (ident) @function)
(func_declaration receiver: (_) name: (ident) @function.method)
(func_definition receiver: (_) name: (ident) @function.method)
(macro_declaration name: (ident) @function.macro)

(call_expr function: (ident) @function.call)
(call_expr function: (module_ident_expr name: (ident) @function.call))
(call_expr function: (trailing_generic_expr argument: (ident) @function.call))
(call_expr function: (field_expr field: (ident) @function.method.call))
(asm_instr ["int" (ident)] @function.builtin)

(attribute name: (at_ident) @attribute)
(import_path attribute: (at_ident) @attribute)
(call_expr attribute: (at_ident) @attribute)
(switch_stmt attribute: (at_ident) @attribute)
(asm_block_stmt attribute: (at_ident) @attribute)
"@simd" @attribute

(label name: (const_ident) @label)
(break_stmt target: (const_ident) @label)
(continue_stmt target: (const_ident) @label)
(nextcase_stmt target: (const_ident) @label)

; Literals

(bool_literal) @boolean
(null_literal) @constant.builtin
(integer_literal) @number
(real_literal) @number.float
(char_literal) @character
[(string_literal) (raw_string_literal) (bytes_literal)] @string

; Keywords

["asm" "assert" "break" "continue" "defer" "nextcase" "var"] @keyword
["fn" "macro"] @keyword.function
["import" "module"] @keyword.import
"return" @keyword.return
["case" "default" "else" "if" "switch"] @keyword.conditional
["do" "for" "foreach" "foreach_r" "while"] @keyword.repeat
["catch" "try"] @keyword.exception
["const" "extern" "inline" "static" "tlocal"] @keyword.modifier

[
  "alias" "attrdef" "attrgroup" "attrmacro" "bitstruct" "cenum" "constdef" "constset" "def" "distinct"
  "enum" "excuse" "faultconst" "faultdef" "faultset" "interface" "struct" "typedef" "union"
] @keyword.type
(fault_declaration "fault" @keyword.type)

[
  "$assert" "$case" "$default" "$defined" "$echo" "$else" "$endfor" "$endforeach" "$endif" "$endswitch"
  "$error" "$exec" "$expand" "$for" "$foreach" "$if" "$include" "$switch"
] @keyword.directive
(ct_type_expr form: _ @keyword.directive)
(shebang) @keyword.directive

; The grammar reads these as names, since each is reserved in only some versions or contexts.
((ct_ident) @keyword.directive
  (#any-of? @keyword.directive
    "$alignof" "$and" "$append" "$assignable" "$concat" "$embed" "$eval" "$expand" "$extnameof" "$feat" "$feature"
    "$is_const" "$kindof" "$nameof" "$offsetof" "$or" "$qnameof" "$reflect" "$sizeof" "$stringify"
    "$vaarg" "$vaconst" "$vacount" "$vaexpr" "$varef" "$vasplat"))
((call_expr function: (ident) @keyword.operator)
  (#eq? @keyword.operator "lengthof"))

; Operators and punctuation

[
  "=" "+=" "-=" "*=" "/=" "%=" "<<=" ">>=" "&=" "^=" "|=" "+++="
  "+" "-" "*" "/" "%" "+++" "++" "--" "&" "|" "^" "~" "<<" ">>"
  "==" "!=" "<" "<=" ">" ">=" "&&" "||" "&&&" "|||"
  "!" "!!" "?" "??" "???" "?:" "=>" ".." "..."
] @operator
["(" ")" "[" "]" "{" "}" "(<" ">)" "[<" ">]" "{|" "|}"] @punctuation.bracket
(generic_params ["<" ">"] @punctuation.bracket)
["," ";" ":" "::" "."] @punctuation.delimiter
(ternary_expr ["?" "???" ":"] @keyword.conditional.ternary)

; Comments. A contract is code, so a doc comment is captured piece by piece.

[(line_comment) (block_comment)] @comment
["<*" (doc_comment_text) "*>"] @comment.documentation
["@ensure" "@param" "@require" "@return"] @attribute.builtin
(text_contract tag: (at_ident) @attribute.builtin)
(param_mode (ident) @keyword.modifier)
(param_contract description: (_) @string.documentation)
(expr_contract description: (_) @string.documentation)
(faults_contract description: (_) @string.documentation)
(text_contract description: (_) @string.documentation)
