; Bodies
[
  (compound_stmt)
  (expr_block)
  (switch_body)
  (struct_body)
  (bitstruct_body)
  (enum_body)
  (interface_body)
  (asm_block_stmt)
] @fold

; Lists
[
  (initializer_list)
  (call_invocation)
  (fn_parameter_list)
  (macro_parameter_list)
  (enum_param_list)
  (faultdef_declaration)
] @fold

; Branches and compile-time statements
[
  (case_stmt)
  (default_stmt)
  (ct_case_stmt)
  (ct_if_stmt)
  (ct_switch_stmt)
  (ct_for_stmt)
  (ct_foreach_stmt)
] @fold

; Text
[
  (doc_comment)
  (block_comment)
  (raw_string_literal)
  (bytes_expr)
] @fold

(import_declaration)+ @fold
