/**
 * C3 0.6, 0.7 and 0.8 in one deterministic grammar.
 *
 * It started from the EBNF of the published tree-sitter-c3 grammar (github.com/c3lang/tree-sitter-c3),
 * and keeps many of its node names.
 *
 * It accepts the union of the versions. Where they read the same text differently,
 * src/scanner.c chooses the token. As in the compiler, a type is an expression.
 * `$sizeof(x)`, `$vaarg[0]` and their kin are plain calls and subscripts of a `ct_ident`,
 * which keeps those words usable as names in the versions that lack them.
 */

const PREC = {
  ASSIGN: 1,
  TERNARY: 2,
  OR: 3,
  AND: 4,
  UNWRAP: 5,
  RELATIONAL: 6,
  ADDITIVE: 7,
  ORELSE: 8,
  BIT: 9,
  SHIFT: 10,
  MULTIPLICATIVE: 11,
  UNARY: 12,
  POSTFIX: 13,
  PRIMARY: 14,
};

const BINARY = [
  [PREC.OR, ['||', '|||']],
  [PREC.AND, ['&&', '&&&']],
  [PREC.RELATIONAL, ['==', '!=', '<', '<=', '>', '>=']],
  [PREC.ADDITIVE, ['+', '-', '+++']],
  [PREC.BIT, ['&', '|', '^']],
  [PREC.SHIFT, ['<<', '>>']],
  [PREC.MULTIPLICATIVE, ['*', '/', '%']],
];
const COMPOUND_ASSIGNMENTS = ['+=', '-=', '*=', '/=', '%=', '<<=', '>>=', '&=', '^=', '|='];
const BASE_TYPES = [
  'void', 'bool', 'char', 'ichar', 'short', 'ushort', 'int', 'uint', 'long', 'ulong', 'int128',
  'uint128', 'float', 'double', 'float16', 'bfloat', 'float128', 'iptr', 'uptr', 'usz', 'any',
  'typeid', 'fault',
];
const KEYWORDS_OF_EVERY_VERSION = [
  'asm', 'assert', 'bitstruct', 'break', 'case', 'catch', 'const', 'continue', 'default', 'defer',
  'do', 'else', 'enum', 'extern', 'false', 'for', 'foreach', 'foreach_r', 'fn', 'if', 'inline',
  'interface', 'import', 'macro', 'module', 'nextcase', 'null', 'return', 'static', 'struct',
  'switch', 'tlocal', 'true', 'try', 'union', 'var', 'while',
];
const LOWER_TYPE_FORMS = ['$typeof', '$typefrom', '$evaltype', '$vatype'];
const UPPER_TYPE_FORMS = ['$Typeof', '$Typefrom'];

const LOWER = /_*[a-z][_a-zA-Z0-9]*/;
const MIXED = /_*[A-Z][_A-Z0-9]*[a-z][_a-zA-Z0-9]*/;
const UPPER = /_*[A-Z][_A-Z0-9]*/;

// Where a block and an initializer could both start, the block wins.
const BLOCK_OPEN = token(prec(1, '{'));
// `$for (` is always the 0.6 form, never a parenthesized expression.
const HEADER_OPEN = token(prec(1, '('));

const list1 = (rule) => seq(rule, repeat(seq(',', rule)));
const trailingList = (rule) => optional(seq(list1(rule), optional(',')));
const fields = (name, rule) => repeat(field(name, rule));

export default grammar({
  name: 'c3',

  word: ($) => $.ident,

  reserved: {
    global: (_) => [...KEYWORDS_OF_EVERY_VERSION, ...BASE_TYPES],
  },

  extras: ($) => [/[ \t\r\n\f\v\uFEFF]/, $.line_comment, $.block_comment],

  externals: ($) => [
    $.block_comment,
    $.doc_comment_text,
    $._doc_line_end,
    $._doc_close,
    $.return_value,
    $.integer_literal,
    $.real_literal,
    $._versioned_type,
    $._literal_open,
    $._tight_orelse,
    $._tight_elvis,
    $._error_sentinel,
  ],

  supertypes: ($) => [$._expr, $._statement, $._top_level_item],

  inline: ($) => [$._ct_ident, $._string, $._decl_or_expr, $._argument, $._init, $._contract_parameter],

  rules: {
    source_file: ($) => seq(optional($.shebang), repeat($._top_level_item)),

    // Tokens

    shebang: (_) => /#![^\r\n]*/,
    line_comment: (_) => /\/\/[^\r\n]*/,
    ident: (_) => LOWER,
    type_ident: (_) => MIXED,
    const_ident: (_) => UPPER,
    ct_ident: (_) => token(seq('$', LOWER)),
    ct_type_ident: (_) => token(seq('$', MIXED)),
    ct_const_ident: (_) => token(seq('$', UPPER)),
    at_ident: (_) => token(seq('@', LOWER)),
    at_type_ident: (_) => token(seq('@', MIXED)),
    // One token, or every name that follows a declaration could start an attribute.
    path_at_type_ident: (_) => token(seq(repeat1(seq(LOWER, / *:: */)), '@', MIXED)),
    hash_ident: (_) => token(seq('#', LOWER)),
    builtin: (_) => /\$\$[a-zA-Z_][a-zA-Z0-9_]*/,
    char_literal: (_) => /'([^'\\\r\n]|\\[^\r\n])*'/,
    string_literal: (_) => /"([^"\\\r\n]|\\[^\r]|\\\r\n?)*"/,
    raw_string_literal: (_) => /`([^`]|``)*`/,
    bytes_literal: (_) => /(x|b64)('[^']*'|"[^"]*"|`[^`]*`)/,
    _ct_ident: ($) => choice($.ct_ident, alias($._type_form_as_name, $.ct_ident)),
    _type_form_as_name: (_) => choice(...LOWER_TYPE_FORMS, '$vasplat'),
    _string: ($) => choice($.string_literal, $.raw_string_literal),

    // Doc comments

    doc_comment: ($) => seq(
      '<*',
      field('text', $.doc_comment_text),
      repeat(seq($._contract, $._doc_line_end)),
      alias($._doc_close, '*>'),
    ),
    _contract: ($) => choice($.param_contract, $.expr_contract, $.faults_contract, $.text_contract),
    param_contract: ($) => seq(
      field('tag', '@param'),
      optional(field('mode', $.param_mode)),
      field('name', $._contract_parameter),
      optional($._description),
    ),
    _contract_parameter: ($) => choice($.ident, $.ct_ident, $.ct_type_ident, $.hash_ident, '...'),
    param_mode: ($) => seq('[', optional('&'), $.ident, ']'),
    expr_contract: ($) => seq(
      field('tag', choice('@require', '@ensure')),
      optional(seq('[', field('parameter', $._contract_parameter), ']')),
      list1(field('value', $._expr)),
      optional($._description),
    ),
    faults_contract: ($) => seq(
      field('tag', '@return'),
      field('marker', choice('?', '!')),
      list1(field('value', $._expr)),
      optional($._description),
    ),
    text_contract: ($) => seq(field('tag', choice('@return', $.at_ident)), optional($._description)),
    _description: ($) => choice(':', seq(optional(':'), repeat1(field('description', $._string)))),

    // Attributes and generics

    attribute: ($) => prec.right(seq(
      field('name', choice($.at_ident, $.at_type_ident, $.path_at_type_ident)),
      optional(seq('(', list1(field('argument', choice($.overload_operator, $._expr))), ')')),
    )),
    overload_operator: (_) => choice(
      seq(optional('&'), '[', ']'),
      seq('[', ']', '='),
      '+', '-', '*', '/', '%', '&', '|', '^', '~', '<<', '>>', '==', '!=', '<',
      ...COMPOUND_ASSIGNMENTS,
    ),
    attributes: ($) => prec.right(repeat1($.attribute)),
    _attributes: ($) => field('attributes', $.attributes),
    _modifiers: ($) => choice(
      seq(field('generics', $.generic_params), optional($._attributes)),
      $._attributes,
    ),
    _generic_names: ($) => list1(choice($.type_ident, $.const_ident)),
    generic_params: ($) => seq('<', $._generic_names, '>'),
    _older_generic_params: ($) => choice(
      seq('(<', $._generic_names, '>)'),
      seq('{', $._generic_names, '}'),
    ),
    generic_arguments: ($) => choice($._angled_arguments, $._braced_arguments),
    _braced_arguments: ($) => seq('{', trailingList($._expr), '}'),
    _angled_arguments: ($) => seq('(<', list1($._expr), '>)'),

    // Types

    module_resolution: ($) => seq(field('name', $.ident), '::'),
    module_type_ident: ($) => seq(repeat1(field('path', $.module_resolution)), field('name', $.type_ident)),
    base_type_name: ($) => choice(...BASE_TYPES, $._versioned_type),
    ct_type_expr: ($) => prec(PREC.PRIMARY, choice(
      seq(field('form', choice(...LOWER_TYPE_FORMS, ...UPPER_TYPE_FORMS)), '(', field('value', $._expr), ')'),
      seq(field('form', '$vatype'), '[', field('value', $._expr), ']'),
    )),
    _base_type: ($) => field('base', choice(
      $.base_type_name,
      $.type_ident,
      $.module_type_ident,
      $.ct_type_ident,
      alias(choice(...UPPER_TYPE_FORMS), $.ct_type_ident),
      $.ct_type_expr,
    )),
    type_suffix: ($) => prec.right(choice(
      '*',
      seq('[', optional(field('length', choice($._expr, '*', '?'))), ']'),
      seq('[<', field('length', choice($._expr, '*', '?')), '>]', optional('@simd')),
    )),
    optional_marker: (_) => choice('?', '!'),
    type: ($) => prec.right(PREC.PRIMARY, seq(
      $._base_type,
      optional($._type_suffixes),
      optional(field('optional', $.optional_marker)),
    )),
    _type_suffixes: ($) => prec.right(PREC.PRIMARY, seq(choice($.type_suffix, $.generic_arguments), optional($._type_suffixes))),
    // A type that a body follows, where `{` starts no generic arguments.
    _type_before_body: ($) => seq(
      $._base_type,
      optional(alias($._angled_arguments, $.generic_arguments)),
      repeat($.type_suffix),
    ),

    // Top level

    _top_level_item: ($) => choice(
      $.doc_comment,
      $.module,
      $.import_declaration,
      $.func_declaration,
      $.func_definition,
      $.macro_declaration,
      $.const_declaration,
      $.global_declaration,
      $.struct_declaration,
      $.bitstruct_declaration,
      $.enum_declaration,
      $.fault_declaration,
      $.faultdef_declaration,
      $.interface_declaration,
      $.define_declaration,
      $.attrdef_declaration,
      $.distinct_declaration,
      $.ct_assert_stmt,
      $.ct_echo_stmt,
      $.ct_include_stmt,
      $.ct_exec_stmt,
    ),

    path_ident: ($) => seq($.ident, repeat(seq('::', $.ident))),
    module: ($) => seq(
      'module',
      field('name', $.path_ident),
      optional(field('generics', alias($._older_generic_params, $.generic_params))),
      optional($._modifiers),
      ';',
    ),
    import_declaration: ($) => seq('import', list1($.import_path), ';'),
    import_path: ($) => seq(field('name', $.path_ident), fields('attribute', $.at_ident)),

    ct_include_stmt: ($) => seq('$include', field('value', $._expr), optional($._attributes), ';'),
    ct_exec_stmt: ($) => seq(
      field('keyword', choice('$exec', '$expand')),
      '(', trailingList(field('value', $._expr)), ')',
      optional($._attributes),
      ';',
    ),

    _init: ($) => seq('=', field('value', $._expr)),
    const_declaration: ($) => seq(optional(field('extern', 'extern')), $._const),
    _const: ($) => seq(
      'const',
      optional(field('type', $.type)),
      field('name', $.const_ident),
      optional($._modifiers),
      optional($._init),
      ';',
    ),
    global_declaration: ($) => seq(optional(field('extern', 'extern')), optional(field('storage', 'tlocal')), $._global),
    _global: ($) => seq(
      optional(field('type', $.type)),
      $._names,
      optional($._modifiers),
      optional($._init),
      ';',
    ),
    _names: ($) => list1(field('name', $.ident)),

    func_typedef: ($) => prec(1, seq('fn', field('return_type', $.type), field('parameters', $.fn_parameter_list))),
    module_alias: ($) => seq('module', field('name', $.path_ident)),
    define_declaration: ($) => seq(
      field('keyword', choice('def', 'alias')),
      field('name', choice($.type_ident, $.ident, $.const_ident, $.at_ident)),
      optional($._modifiers),
      '=',
      field('value', choice($.func_typedef, $.module_alias, $._expr)),
      optional(field('trailing_attributes', $.attributes)),
      ';',
    ),
    attrdef_declaration: ($) => seq(
      field('keyword', choice('def', 'attrdef', 'attrgroup', 'attrmacro')),
      field('name', $.at_type_ident),
      optional(field('parameters', $.fn_parameter_list)),
      optional($._modifiers),
      optional($._attrdef_value),
      ';',
    ),
    _attrdef_value: ($) => seq('=', choice(
      seq('{', repeat(seq(field('value', $.attribute), optional(','))), '}', optional(field('trailing_attributes', $.attributes))),
      seq(list1(field('value', $.attribute)), optional(',')),
    )),
    interface_impl: ($) => seq('(', trailingList($.type), ')'),
    _type_head: ($) => seq(field('name', $.type_ident), optional(field('interfaces', $.interface_impl))),
    distinct_declaration: ($) => seq(
      field('keyword', choice('distinct', 'typedef')),
      $._type_head,
      optional($._modifiers),
      '=',
      optional(field('inline', 'inline')),
      field('type', $.type),
      optional(field('trailing_attributes', $.attributes)),
      ';',
    ),

    struct_declaration: ($) => seq(
      field('keyword', choice('struct', 'union')),
      $._type_head,
      optional($._modifiers),
      field('body', $.struct_body),
    ),
    struct_body: ($) => seq(
      '{',
      repeat(choice($.doc_comment, $.struct_member_declaration, $.inner_struct, $.inner_bitstruct)),
      '}',
    ),
    struct_member_declaration: ($) => seq(
      optional(field('inline', 'inline')),
      field('type', $.type),
      choice(list1(seq(field('name', $.ident), optional($._attributes))), optional($._attributes)),
      ';',
    ),
    inner_struct: ($) => seq(
      field('keyword', choice('struct', 'union')),
      optional(field('name', $.ident)),
      optional($._attributes),
      field('body', $.struct_body),
    ),
    inner_bitstruct: ($) => seq(field('keyword', 'bitstruct'), optional(field('name', $.ident)), $._bitstruct_tail),
    bitstruct_declaration: ($) => seq(field('keyword', 'bitstruct'), $._type_head, $._bitstruct_tail),
    _bitstruct_tail: ($) => seq(
      ':',
      field('type', alias($._type_before_body, $.type)),
      optional($._modifiers),
      field('body', $.bitstruct_body),
    ),
    bitstruct_body: ($) => seq('{', repeat(choice($.doc_comment, $.bitstruct_def)), '}'),
    bitstruct_def: ($) => seq(
      field('type', $.type),
      field('name', $.ident),
      optional(seq(':', field('start', $._expr), optional(seq('..', field('end', $._expr))))),
      optional($._attributes),
      ';',
    ),

    enum_declaration: ($) => seq(
      field('keyword', choice('enum', 'constdef', 'cenum', 'constset')),
      $._type_head,
      optional($._enum_spec),
      optional($._modifiers),
      field('body', $.enum_body),
    ),
    _enum_spec: ($) => seq(
      ':',
      optional(field('const', 'const')),
      optional(field('inline', 'inline')),
      optional(field('type', alias($._type_before_body, $.type))),
      optional(field('parameters', $.enum_param_list)),
    ),
    enum_param_list: ($) => seq('(', trailingList($.enum_param_declaration), ')'),
    enum_param_declaration: ($) => seq(
      optional(field('inline', 'inline')),
      field('type', $.type),
      field('name', $.ident),
      optional($._attributes),
      optional($._init),
    ),
    enum_body: ($) => seq('{', trailingList($._documented_constant), '}'),
    _documented_constant: ($) => seq(optional($.doc_comment), $.enum_constant),
    enum_constant: ($) => seq(
      field('name', $.const_ident),
      optional(field('arguments', $.enum_arg)),
      optional($._attributes),
      optional(choice($._init, field('arguments', $.initializer_list))),
    ),
    enum_arg: ($) => seq('(', trailingList($._argument), ')'),
    fault_declaration: ($) => seq(
      field('keyword', 'fault'),
      $._type_head,
      optional($._attributes),
      field('body', $.enum_body),
    ),
    faultdef_declaration: ($) => seq(
      field('keyword', choice('faultdef', 'faultset', 'faultconst', 'excuse')),
      choice(seq($._faults, ';'), seq('{', $._faults, '}')),
    ),
    _faults: ($) => seq(list1(seq(optional($.doc_comment), $.fault_constant)), optional(',')),
    fault_constant: ($) => seq(field('name', $.const_ident), optional($._modifiers)),

    interface_declaration: ($) => seq(
      field('keyword', 'interface'),
      field('name', $.type_ident),
      optional(seq(':', list1(field('parent', alias($._type_before_body, $.type))))),
      optional($._modifiers),
      field('body', $.interface_body),
    ),
    interface_body: ($) => seq('{', repeat(choice($.doc_comment, $.func_declaration)), '}'),

    // Functions and macros

    parameter: ($) => seq($._parameter_head, optional($._attributes), optional(seq('=', field('value', choice($._expr, '...'))))),
    _parameter_head: ($) => choice(
      seq(field('type', $.type), optional(field('variadic', '...')), optional($._parameter_name)),
      seq($._parameter_name, optional(field('variadic', '...'))),
      field('variadic', '...'),
    ),
    _parameter_name: ($) => choice(
      seq(optional(field('reference', '&')), field('name', $.ident)),
      field('name', choice($._ct_ident, $.hash_ident)),
    ),
    _parameters: ($) => seq(list1($.parameter), optional(',')),
    fn_parameter_list: ($) => seq('(', optional($._parameters), ')'),
    trailing_block_param: ($) => seq(field('name', $.at_ident), optional(field('parameters', $.fn_parameter_list))),
    macro_parameter_list: ($) => seq('(', optional($._parameters), optional(seq(';', field('block', $.trailing_block_param))), ')'),

    _callable_name: ($) => seq(
      optional(seq(field('receiver', $.type), '.')),
      field('name', choice($.ident, $.at_ident)),
    ),
    _func_head: ($) => seq(
      optional(field('extern', 'extern')),
      'fn',
      field('return_type', $.type),
      $._callable_name,
      field('parameters', $.fn_parameter_list),
      optional($._modifiers),
    ),
    func_declaration: ($) => seq($._func_head, ';'),
    func_definition: ($) => seq($._func_head, $._callable_body),
    macro_declaration: ($) => seq(
      'macro',
      optional(field('return_type', $.type)),
      $._callable_name,
      field('parameters', $.macro_parameter_list),
      optional($._modifiers),
      $._callable_body,
    ),
    _callable_body: ($) => choice(
      field('body', $.compound_stmt),
      seq(field('body', $.implies_body), ';'),
      field('body', alias($._implies_block_call, $.implies_body)),
    ),
    implies_body: ($) => prec.right(seq('=>', field('value', $._expr))),
    _implies_block_call: ($) => seq('=>', field('value', alias($._block_call, $.call_expr))),

    // Statements

    _statement: ($) => choice(
      $.compound_stmt,
      $.expr_stmt,
      $.declaration_stmt,
      alias($._const, $.const_declaration),
      $.var_stmt,
      $.return_stmt,
      $.continue_stmt,
      $.break_stmt,
      $.switch_stmt,
      $.nextcase_stmt,
      $.if_stmt,
      $.for_stmt,
      $.foreach_stmt,
      $.while_stmt,
      $.do_stmt,
      $.defer_stmt,
      $.assert_stmt,
      $.asm_block_stmt,
      $.ct_echo_stmt,
      $.ct_assert_stmt,
      $.ct_if_stmt,
      $.ct_switch_stmt,
      $.ct_foreach_stmt,
      $.ct_for_stmt,
      $.empty_stmt,
    ),
    empty_stmt: (_) => ';',
    compound_stmt: ($) => seq(BLOCK_OPEN, repeat($._statement), '}'),
    expr_stmt: ($) => seq(field('value', $._expr), ';'),

    local_decl_after_type: ($) => seq(field('name', choice($.ident, $.ct_ident)), optional($._attributes), optional($._init)),
    declaration_stmt: ($) => seq(
      optional(field('storage', choice('static', 'tlocal'))),
      field('type', $.type),
      list1(field('declarator', $.local_decl_after_type)),
      ';',
    ),
    local_decl: ($) => seq(field('type', $.type), field('declarator', $.local_decl_after_type)),
    var_decl: ($) => seq(
      'var',
      field('name', choice($.ident, $.ct_ident, $.ct_type_ident)),
      optional($._attributes),
      optional($._init),
    ),
    var_stmt: ($) => seq(field('value', $.var_decl), ';'),
    _decl_or_expr: ($) => choice($.var_decl, $.local_decl, $._expr),
    comma_decl_or_expr: ($) => list1($._decl_or_expr),

    _unwrap_target: ($) => prec(PREC.PRIMARY, seq(optional(field('type', $.type)), field('name', $.ident), '=')),
    _unwrap_operand: ($) => prec(PREC.UNWRAP, $._expr),
    try_unwrap: ($) => seq('try', optional($._unwrap_target), field('value', $._unwrap_operand)),
    try_unwrap_chain: ($) => seq($.try_unwrap, repeat(seq('&&', choice($.try_unwrap, $._unwrap_operand)))),
    catch_unwrap: ($) => seq('catch', optional($._unwrap_target), list1(field('value', $._expr))),
    cond: ($) => seq(repeat(seq($._decl_or_expr, ',')), choice($._decl_or_expr, $.try_unwrap_chain, $.catch_unwrap)),
    _paren_cond: ($) => seq('(', field('condition', $.cond), ')'),
    label: ($) => seq(field('name', $.const_ident), ':'),
    _label: ($) => field('label', $.label),

    return_stmt: ($) => seq('return', optional(field('value', $._expr)), ';'),
    continue_stmt: ($) => seq('continue', optional(field('target', $.const_ident)), ';'),
    break_stmt: ($) => seq('break', optional(field('target', $.const_ident)), ';'),
    nextcase_stmt: ($) => seq(
      'nextcase',
      optional(seq(optional(seq(field('target', $.const_ident), ':')), choice(field('value', $._expr), 'default'))),
      ';',
    ),
    defer_stmt: ($) => seq(
      'defer',
      optional(choice('try', 'catch', seq('(', 'catch', field('name', $.ident), ')'))),
      field('body', $._statement),
    ),
    assert_stmt: ($) => seq('assert', '(', list1(field('value', $._expr)), ')', ';'),

    if_stmt: ($) => prec.right(seq(
      'if',
      optional($._label),
      $._paren_cond,
      field('body', choice($._statement, alias($._catch_cases, $.switch_body))),
      optional(field('else', $.else_part)),
    )),
    else_part: ($) => seq('else', field('body', $._statement)),
    _catch_cases: ($) => seq(BLOCK_OPEN, repeat1(choice($.case_stmt, $.default_stmt)), '}'),
    _case_values: ($) => seq(field('value', $._expr), optional(seq('..', field('end', $._expr))), ':'),
    case_stmt: ($) => seq('case', $._case_values, fields('body', $._statement)),
    default_stmt: ($) => seq('default', ':', fields('body', $._statement)),
    switch_body: ($) => seq(BLOCK_OPEN, repeat(choice($.case_stmt, $.default_stmt)), '}'),
    switch_stmt: ($) => seq(
      'switch',
      optional($._label),
      optional($._paren_cond),
      optional(field('attribute', $.at_ident)),
      field('body', $.switch_body),
    ),

    _for_start: ($) => seq(optional(field('init', $.comma_decl_or_expr)), ';', optional(field('condition', $.cond)), ';'),
    _for_clauses: ($) => seq($._for_start, optional(field('update', $.comma_decl_or_expr))),
    for_stmt: ($) => seq('for', optional($._label), '(', $._for_clauses, ')', field('body', $._statement)),
    foreach_var: ($) => seq(optional(field('type', $.type)), optional(field('reference', '&')), field('name', $.ident)),
    _foreach_clauses: ($) => seq(
      optional(seq(field('index', $.foreach_var), ',')),
      field('element', $.foreach_var),
      ':',
      field('collection', $._expr),
    ),
    foreach_stmt: ($) => seq(
      choice('foreach', 'foreach_r'),
      optional($._label),
      '(', $._foreach_clauses, ')',
      field('body', $._statement),
    ),
    while_stmt: ($) => seq('while', optional($._label), $._paren_cond, field('body', $._statement)),
    do_stmt: ($) => seq(
      'do',
      optional($._label),
      field('body', $.compound_stmt),
      optional(seq('while', '(', field('condition', $._expr), ')')),
      ';',
    ),

    asm_instr: ($) => seq(choice('int', $.ident), optional(seq('.', $.ident))),
    asm_addr: ($) => seq('[', choice($.asm_addr, $._expr), ']'),
    asm_stmt: ($) => seq(field('instruction', $.asm_instr), trailingList(field('operand', choice($.asm_addr, $._expr))), ';'),
    asm_block_stmt: ($) => seq(
      'asm',
      fields('attribute', $.at_ident),
      choice(
        seq('(', field('value', $._expr), ')', fields('attribute', $.at_ident), ';'),
        seq(BLOCK_OPEN, repeat(choice($.asm_stmt, $.label)), '}'),
      ),
    ),

    // Compile-time statements

    ct_stmt_body: ($) => repeat1($._statement),
    _ct_body: ($) => field('body', $.ct_stmt_body),
    ct_assert_stmt: ($) => choice(
      seq(field('keyword', '$assert'), field('condition', $._expr), optional(seq(':', list1(field('value', $._expr)))), ';'),
      seq(field('keyword', '$error'), list1(field('value', $._expr)), ';'),
    ),
    ct_echo_stmt: ($) => seq('$echo', field('value', $._expr), ';'),
    ct_if_stmt: ($) => seq(
      '$if', field('condition', $._expr), ':',
      optional($._ct_body),
      optional(seq('$else', optional(field('else', $.ct_stmt_body)))),
      '$endif',
    ),
    ct_case_stmt: ($) => seq(choice(seq('$case', $._case_values), seq('$default', ':')), optional($._ct_body)),
    ct_switch_stmt: ($) => seq(
      '$switch', optional(field('condition', $._expr)), optional(field('colon', ':')),
      fields('case', $.ct_case_stmt),
      '$endswitch',
    ),
    ct_for_stmt: ($) => seq(
      '$for',
      choice(seq(HEADER_OPEN, $._for_clauses, ')'), seq($._for_clauses, field('colon', ':'))),
      optional($._ct_body),
      '$endfor',
    ),
    _ct_foreach_clauses: ($) => seq(
      optional(seq(field('index', $.ct_ident), ',')),
      field('element', $.ct_ident),
      ':',
      field('collection', $._expr),
    ),
    ct_foreach_stmt: ($) => seq(
      '$foreach',
      choice(seq('(', $._ct_foreach_clauses, ')'), seq($._ct_foreach_clauses, field('colon', ':'))),
      optional($._ct_body),
      '$endforeach',
    ),

    // Expressions

    _expr: ($) => choice(
      $.ident,
      $.const_ident,
      $.at_ident,
      $._ct_ident,
      $.ct_const_ident,
      $.hash_ident,
      $.builtin,
      $.module_ident_expr,
      $.return_value,
      $.bool_literal,
      $.null_literal,
      $.integer_literal,
      $.real_literal,
      $.char_literal,
      prec(-1, $._string),
      $.string_expr,
      $.bytes_expr,
      $.type,
      $.paren_expr,
      $.initializer_list,
      $.typed_initializer_list,
      $.expr_block,
      $.lambda_expr,
      $.ct_defined_expr,
      $.trailing_generic_expr,
      $.type_access_expr,
      $.field_expr,
      $.subscript_expr,
      $.call_expr,
      $.update_expr,
      $.rethrow_expr,
      $.raise_expr,
      $.suffix_expr,
      $.cast_expr,
      $.unary_expr,
      $.binary_expr,
      $.elvis_orelse_expr,
      $.ternary_expr,
      $.assignment_expr,
      $.splat,
    ),

    bool_literal: (_) => choice('true', 'false'),
    null_literal: (_) => 'null',
    string_expr: ($) => prec.right(seq($._string, repeat1($._string))),
    bytes_expr: ($) => repeat1($.bytes_literal),
    module_ident_expr: ($) => seq(repeat1(field('path', $.module_resolution)), field('name', choice($.ident, $.const_ident, $.at_ident))),
    paren_expr: ($) => choice(
      seq('(', field('value', $._expr), ')'),
      prec(1, seq('(', field('value', $.type), ')')),
      prec(2, seq('(', '(', field('value', $.type), ')', ')')),
    ),
    expr_block: ($) => seq(token(prec(1, '{|')), repeat($._statement), '|}'),
    ct_defined_expr: ($) => seq('$defined', '(', trailingList($._decl_or_expr), ')'),
    lambda_expr: ($) => seq(
      'fn',
      optional(field('return_type', $.type)),
      field('parameters', $.fn_parameter_list),
      optional($._attributes),
      field('body', choice($.compound_stmt, $.implies_body)),
    ),

    param_path_element: ($) => choice(
      seq('[', field('index', $._expr), optional(seq('..', field('end', $._expr))), ']'),
      seq('.', field('field', choice($.ident, $.const_ident, $.hash_ident, $.ct_type_ident))),
      seq('.', field('field', $.ct_ident), optional(field('index', $.paren_expr))),
    ),
    designator: ($) => seq(repeat1(field('path', $.param_path_element)), optional($._init)),
    splat: ($) => prec.right(seq('...', field('value', $._expr))),
    named_arg: ($) => seq(field('name', $._expr), ':', field('value', $._expr)),
    _argument: ($) => choice($._expr, $.designator),
    _initializer_rest: ($) => seq(trailingList($._argument), '}'),
    initializer_list: ($) => seq('{', $._initializer_rest),
    _literal_initializer: ($) => seq(alias($._literal_open, '{'), $._initializer_rest),
    typed_initializer_list: ($) => choice(
      seq(field('type', $.type), field('value', alias($._literal_initializer, $.initializer_list))),
      prec(PREC.UNARY, seq('(', field('type', $.type), ')', field('value', $.initializer_list))),
    ),

    call_invocation: ($) => seq('(', trailingList(choice($._argument, $.named_arg)), optional(seq(';', optional($._parameters))), ')'),
    _call: ($) => prec.right(PREC.POSTFIX, seq(
      field('function', $._expr),
      field('arguments', $.call_invocation),
      fields('attribute', $.at_ident),
    )),
    _block_call: ($) => seq($._call, field('body', $.compound_stmt)),
    // 0.6 has `$vasplat(1..2)`, where no other call takes a range.
    _splat_range: ($) => seq('(', optional($.range_expr), ')'),
    _splat_call: ($) => prec(PREC.PRIMARY, seq(
      field('function', alias('$vasplat', $.ct_ident)),
      field('arguments', alias($._splat_range, $.call_invocation)),
    )),
    call_expr: ($) => choice($._call, $._block_call, $._splat_call),

    trailing_generic_expr: ($) => choice(
      prec(PREC.PRIMARY, seq(
        field('argument', choice($.ident, $.const_ident, $.at_ident, $.module_ident_expr)),
        field('arguments', alias($._braced_arguments, $.generic_arguments)),
      )),
      prec(PREC.POSTFIX, seq(field('argument', $._expr), field('arguments', alias($._angled_arguments, $.generic_arguments)))),
    ),
    _access_name: ($) => field('field', choice(
      $.ident, $.const_ident, $.at_ident, $.hash_ident, $.ct_ident, alias('typeid', $.ident),
    )),
    type_access_expr: ($) => prec(PREC.PRIMARY, seq(field('argument', $.type), field('operator', choice('.', '::')), $._access_name)),
    field_expr: ($) => prec(PREC.POSTFIX, seq(field('argument', $._expr), '.', $._access_name)),
    from_end: ($) => seq('^', field('value', $._expr)),
    _range_loc: ($) => choice($._expr, $.from_end),
    range_expr: ($) => seq(
      optional(field('start', $._range_loc)),
      field('operator', choice('..', ':')),
      optional(field('end', $._range_loc)),
    ),
    subscript_expr: ($) => prec(PREC.POSTFIX, seq(
      field('argument', $._expr),
      optional(field('dereference', '.')),
      '[', field('index', choice($._range_loc, $.range_expr)), ']',
    )),
    update_expr: ($) => postfix($, choice('++', '--')),
    rethrow_expr: ($) => postfix($, choice('!', '!!')),
    raise_expr: ($) => postfix($, '~'),
    suffix_expr: ($) => prec.right(PREC.TERNARY, seq(field('argument', $._expr), '?', optional(field('operator', choice('!', '!!'))))),

    cast_expr: ($) => prec(PREC.UNARY, seq(
      choice(seq('(', field('type', $.type), ')'), seq('(', '(', field('type', $.type), ')', ')')),
      field('value', $._expr),
    )),
    unary_expr: ($) => prec(PREC.UNARY, seq(
      field('operator', choice('&', '&&', '*', '+', '-', '~', '!', '!!', '++', '--')),
      field('argument', $._expr),
    )),
    binary_expr: ($) => choice(...BINARY.map(([level, operators]) => prec.left(level, infix($, choice(...operators))))),
    elvis_orelse_expr: ($) => choice(
      prec.right(PREC.TERNARY, infix($, choice('??', '?:'))),
      prec.right(PREC.ORELSE, infix($, choice(alias($._tight_orelse, '??'), alias($._tight_elvis, '?:')))),
    ),
    ternary_expr: ($) => prec.right(PREC.TERNARY, seq(
      field('condition', $._expr),
      field('operator', choice('?', '???')),
      field('consequence', $._expr),
      ':',
      field('alternative', $._expr),
    )),
    assignment_expr: ($) => prec.right(PREC.ASSIGN, infix($, choice('=', '+++=', ...COMPOUND_ASSIGNMENTS))),
  },
});

function infix($, operator) {
  return seq(field('left', $._expr), field('operator', operator), field('right', $._expr));
}

function postfix($, operator) {
  return prec(PREC.POSTFIX, seq(field('argument', $._expr), field('operator', operator)));
}
