"""For each `Difference`, a program that shows it: `ACCEPTED` ones compile with it, and `REFUSED` ones without it.

`source_of` spells `alias` and `typedef` as 0.6 does. `UNPROBED` says why a row has no program.
"""

from c3ls.syntax.differences import Difference

_VECTOR = "struct Vec { int x; } "
_GENERIC = "module a{}; struct Box {{ Ty v; }} module b; import a; "

ACCEPTED = {
    "TYPEOF_TYPE_IS_TYPEID": "fn void f(typeid given) { $typeof(double) copy = given; }",
    "CONSTANT_CASTS_TO_NARROWER_BITSTRUCT": "bitstruct Bits : char { bool a; } fn void f() { Bits b = (Bits)1; }",
    "ALIAS_KEYWORD": "faultdef LOST;",
    "FAULT_TYPES": "fault Trouble { LOST }",
    "FAULTS_IN_BRACES": "excuse { LOST, FOUND }",
    "MODULE_ALIAS": "module other; module user; alias o = module other;",
    "CONDITIONAL_ALIAS": "fn void a() {} fn void b() {} alias go = $feat(FAST) ? a : b;",
    "ALIAS_OF_TYPEID": "alias Picked = int::typeid;",
    "ATTRIBUTES_AFTER_TYPEDEF": "typedef Wide = int @align(8);",
    "CONSTDEF": "constdef Mode { ON = 1 }",
    "CONST_ENUM": "enum Mode : const int { ON = 1 }",
    "INLINE_ENUM": "enum Mode : inline int { ON }",
    "INLINE_ASSOCIATED_VALUE": "enum Mode : int (inline int code) { ON = 1 }",
    "ASSOCIATED_VALUES_IN_BRACES": "enum Mode : int (int code) { ON { 1 } }",
    "ASSOCIATED_VALUES_AFTER_EQUALS": "enum Mode : int (int code) { ON = 1 }",
    "GENERIC_ARGUMENTS_IN_BRACES": _GENERIC.format("{Ty}") + "Box{int} box;",
    "GENERIC_MODULE_IN_BRACES": "module a {Ty};",
    "GENERIC_DECLARATIONS": "struct Box <Ty> { Ty v; }",
    "EXTERN_ATTRIBUTE": 'extern fn void f() @extern("g");',
    "CNAME_ATTRIBUTE": 'extern fn void f() @cname("g");',
    "FEAT": "fn void f() @feat(!FAST) {}",
    "REFERENCE_PARAMETERS": "macro @set(&a) { *a = 1; } fn void f(int x) { @set(x); }",
    "OMISSIBLE_PARAMETERS": "macro m(a = ...) {}",
    "ARITHMETIC_OVERLOADS": _VECTOR + "fn Vec Vec.add(self, Vec o) @operator(+) => o;",
    "LESS_OVERLOAD": _VECTOR + "fn bool Vec.less(self, Vec o) @operator(<) => true;",
    "OPTIONAL_QUESTION_MARK": "fn int? f() => 1;",
    "INFERRED_LENGTH_QUESTION_MARK": "int[?] a = { 1 };",
    "LITERAL_AFTER_BARE_TYPE": _VECTOR + "Vec v = Vec { 1 };",
    "RAISE_WITH_QUESTION_MARK": "faultdef LOST; fn int? f() { return LOST?; }",
    "RAISE_WITH_TILDE": "faultdef LOST; fn int? f() { return LOST~; }",
    "DOUBLE_NEGATION": "fn bool f(int x) { return !!x; }",
    "COMPILE_TIME_TERNARY": "int a = true ??? 1 : 2;",
    "CONCAT_ASSIGNMENT": 'fn void f() { var $s = "a"; $s +++= "b"; }',
    "DEREFERENCING_SUBSCRIPT": "fn int f(int[2]* p) { return p.[0]; }",
    "SIMD_ATTRIBUTE": "typedef Lanes = int[<4>] @simd;",
    "EXPRESSION_BLOCK": "fn int f() { return {| return 1; |}; }",
    "DOTTED_ARGUMENTS": "fn void g(int a) {} fn void f() { g(.a = 1); }",
    "HASH_MEMBER": _VECTOR + "macro @get(v, #m) => v.#m; fn int f(Vec v) => @get(v, x);",
    "SCOPED_TYPE_PROPERTIES": "long a = int::size;",
    "DESCRIPTION_PROPERTY": "enum Mode { ON } fn String f(Mode m) => m.description;",
    "SIGNED_SIZES": "sz a;",
    "VAARG_IN_PARENTHESES": "macro m(...) => $vaarg(0); fn int f() => m(1);",
    "VAARG_AS_LIST": "macro m(...) => $vaarg.len; fn long f() => m(1);",
    "CASES_IN_IF_CATCH": "fn void f(int a) { int! b = a; if (catch e = b) { default: return; } }",
    "COMPILE_TIME_HEADER_COLON": "fn void f() { $for var $i = 0; $i < 1; $i++: $endfor }",
    "SHEBANG": "#!/usr/bin/env c3c\nmodule t;",
    "WIDTH_SUFFIXES": "char a = 1u8;",
    "DOUBLE_AND_LONG_LONG_SUFFIXES": "int128 a = 1LL;",
    "DOCS_IN_ANGLE_BRACKETS": "<* Does it. *> fn void f() {}",
    "DOCS_ON_MEMBERS": "struct Vec {\n<* Across. *>\nint x; }",
    "DESCRIPTION_WITHOUT_COLON": '<*\n@param a "a number"\n*> fn void f(int a) {}',
    "OWNERSHIP_MODES": "<*\n@param [own] a\n*> fn void f(int* a) {}",
    "REQUIRE_NAMES_PARAMETER": "<*\n@require [a] a > 0\n*> fn void f(int a) {}",
    "METHODS_IGNORE_VISIBILITY": (
        _VECTOR + "fn void Vec.go(self) @private {} module user; import t; fn void f(Vec v) { v.go(); }"
    ),
    "TESTS_MAY_FAIL": "fn void! f() @test {}",
    "UNWRAPPING_ASSIGNS": "fn void f(int a) { int! b = a; if (try a = b) return; }",
    "SWITCH_ON_ANY": "fn void f(any a) { switch (a) { case int: return; } }",
    "ENUM_ARITHMETIC": "enum Mode { ON, OFF } fn Mode f(Mode m) => m + 1;",
    "ENUMS_ADD_UP": "enum Mode { ON, OFF } fn void f(Mode m) { (void)(m + m); }",
    "TIGHT_FALLBACK": "$assert (1 ?: 2 + 3) == 4;",
    "TRAP_RETURNS": "fn void f() { $assert $Typeof($$trap()) == void; }",
}

REFUSED = {
    "OPTIONAL_TEST_REFUSED": "fn void! check() @test {}",
    "OPTIONAL_MEMBER_ASSIGNMENT_REFUSED": "struct Pt { int x; } fn void f(Pt a) { Pt? b = a; b.x = 1; }",
    "TYPEID_OF_LIST_TYPE_REFUSED": "fn void f() { typeid list = $typeof({}); }",
    "TYPE_FOR_CONSTANT_PARAMETER_REFUSED": "macro @take($value) {} fn void f() { @take(int); }",
    "VACOUNT_NEEDS_VAARGS": "macro count() => $vacount; fn void f() { count(); }",
    "ZERO_ALIGNMENT_REFUSED": "fn void f(char* at) { $$unaligned_load(at, 0, false); }",
    "VECTOR_SIZE_LIMITED": "fn void f() { double[<65>] wide; }",
    "LOCAL_SIZE_LIMITED": "fn void f() { char[65537] large; }",
    "SLICE_LITERAL_SIZE_LIMITED": "fn void f() { char[] large = { [0..100000] = 1 }; }",
    "POINTER_STEP_CONVERTS": "fn void f(char* at, int128 count) { at += count; }",
    "INITIALIZED_NOINIT_REFUSED": "fn void f() { int a @noinit = 1; }",
    "UNTYPED_EXTERN_CONSTANT_REFUSED": "extern const A;",
    "CONFLICTING_ATTRIBUTES_REFUSED": "fn void f() @inline @noinline {}",
    "EMPTY_ENUM_REFUSED": "enum Mode {}",
    "REFERENCE_MARK_REFUSED": "macro @get(&a) => a;",
    "TYPEDEF_METHOD_BEATS_FIELD": (
        _VECTOR + "typedef Own = inline Vec; fn void Own.x(self) {} fn void f(Own o) { int a = o.x; }"
    ),
    "NAMELESS_TYPED_VAARG_REFUSED": "macro m(int...) {}",
    "C_VAARGS_IN_DEFINITION_REFUSED": "fn void f(int a, ...) {}",
    "TYPED_SELF_REFERENCE_REFUSED": _VECTOR + "fn void Vec.go(Vec* &self) {}",
    "NOT_EQUAL_OVERLOAD_REFUSED": _VECTOR + "fn bool Vec.differs(self, Vec o) @operator(!=) => true;",
    "INFERRED_SIMD_REFUSED": "typedef Lanes = int[<*>] @simd;",
    "FOR_ON_NEXT_LINE_REFUSED": "fn void f(int a) { for (; a < 1;)\na++; }",
    "SPACED_FALLTHROUGH_REFUSED": "fn void f(int a) { switch (a) { case 1:\n\n\ncase 2: return; } }",
    "BARE_ASSIGNMENT_IN_CONDITION_REFUSED": "fn void f(int a) { if (a = 1) return; }",
    "LONG_MODULE_PATH_REFUSED": f"module {'::'.join(['abcdefghij'] * 7)};",
    "LONG_NAME_REFUSED": f"int {'a' * 130};",
    "BARE_I_SUFFIX_REFUSED": "int a = 1i;",
    "NEGATED_UNSIGNED_REFUSED": "uint a = -1u;",
    "HEX_FLOAT_WITHOUT_EXPONENT_REFUSED": "double a = 0x1.8;",
    "REPEATED_CONTRACT_REFUSED": "<*\n@pure\n@pure\n*> fn void f() {}",
    "COMMENT_AMONG_CONTRACTS_REFUSED": "<*\n@require a > 0\nA remark.\n@require a < 9\n*> fn void f(int a) {}",
    "RETURN_DOC_ON_DATA_REFUSED": '<*\n@return "nothing"\n*> struct Vec { int x; }',
    "GENERICS_NEED_PREFIX": "module a; fn void go() <Ty> {} module b; import a; fn void f() { go{int}(); }",
    "ALIASES_NEED_PREFIX": "module a; fn void go() {} alias run = go; module b; import a; fn void f() { run(); }",
    "METHOD_NAMED_LIKE_FIELD_REFUSED": _VECTOR + "fn void Vec.x(self) {}",
    "VECTORS_ALIGN_AS_ARRAYS": "struct Lanes { float[<3>] v; } $assert Lanes.sizeof == 16;",
    "VOID_SLICE_REFUSED": "fn void f(void[] a) {}",
    "OPTIONAL_VOID_VARIABLE_REFUSED": "fn void g() {} fn void f() { void! a = g(); }",
    "TEST_CALL_REFUSED": "fn void g() @test {} fn void f() { g(); }",
    "NORETURN_RESULT_REFUSED": "fn int f() @noreturn { while (true) {} }",
    "NAMED_ARGUMENTS_IN_ORDER": "fn void g(int a, int b) {} fn void f() { g(.b = 1, .a = 2); }",
    "FORMAT_LETTERS_CHECKED": 'fn void say(String s, args...) @format(0) {} fn void f() { say("%y", 1); }',
    "DISCARDED_COMPARISON_REFUSED": "fn void f(int a) { a == 1; }",
    "NULL_DEREFERENCE_REFUSED": "fn int f() { return *(int*)null; }",
    "HUGE_TYPE_REFUSED": "extern long[1000000000] a;",
    "WEAK_MISMATCH_REFUSED": "fn void f() @weak {} fn int f() => 1;",
    "MIXED_GENERIC_SECTIONS_REFUSED": "module a{Ty}; module a; int x;",
    "SLICE_COPY_NEEDS_RANGE": "fn void f(int[] a, int[] b) { a[..] = b; }",
    "WIDE_STRING_WITHOUT_SURROGATES": 'fn void f() { (void)$$wstr16("\U0001f600"); }',
    "ALIAS_OF_LOCAL_REFUSED": "fn void g() @local {} alias run = g;",
    "DANGLING_SLICE_REFUSED": "fn int[] f() { return { 1, 2 }; }",
    "REFLECTION_TYPEID_REFUSED": "int a; typeid t = $Typeof($reflect(a));",
    "SWITCH_ON_OVERLOAD_REFUSED": (
        _VECTOR
        + "fn bool Vec.eq(self, Vec o) @operator(==) => true; fn void f(Vec v) { switch (v) { case v: v.x++; } }"
    ),
    "EMPTIED_STRUCT_REFUSED": "struct Vec { int x @if(false); }",
    "BITSTRUCT_OVERLOAD_REFUSED": "bitstruct Bits : int { bool a; } fn Bits Bits.or(self, Bits o) @operator(|) => o;",
    "ENUM_LENGTH_OVERLOAD_REFUSED": _VECTOR + "enum Mode { ON } fn Mode Vec.len(self) @operator(len) => ON;",
    "CALLER_CHECKS_REQUIRE": "<*\n@require a > 0\n*> fn void g(int a) {} fn void f() { g(0); }",
    "LAZY_PARAMETER_HAS_TYPE": "macro @m(int* #a) {} fn void f(float x) { @m(x); }",
    "CONTRACT_NEEDS_BOOL": "<*\n@require p\n*> fn void f(int* p) {}",
    "VOID_POINTER_INDEX_REFUSED": "fn void f(void* p) { void* q = &p[0]; }",
    "VOID_METHOD_REFUSED": "fn void void.run(void* self) {}",
    "FOREACH_OVER_FLEXIBLE_ARRAY_REFUSED": "struct Row { int n; int[*] v; } fn void f(Row* r) { foreach (n : r.v) {} }",
    "COMPLEMENT_PROMOTES": "const char A = ~(char)0;",
    "UNTYPED_LIST_RESULT_REFUSED": "macro pair(a) { return { 1, 2 }; } fn void f() { pair(0); }",
    "SLICE_ELEMENT_ADDRESS_REFUSED": "int[] a = { 1, 2 }; int* p = &a[1];",
    "SCALAR_TO_VECTOR_NEEDS_CAST": "fn void f(int a) { int[<2>] v; v = a; }",
    "VOID_POINTER_IS_NO_ANY": "fn any f(void* p) => p;",
    "NARROWING_TO_VECTOR_REFUSED": "fn float[<3>] f(float[<3>] a, double b) => a / b;",
    "STRUCTLIKE_REFUSES_CONSTANTS": "typedef Time @structlike = long; Time t = 0;",
    "MIXED_DIVISION_REFUSED": "fn long f(uint a, int b) => (long)(a / b);",
    "SIGN_CHANGE_NEEDS_CAST": "fn uint f(int a) => a;",
    "CONSTANT_TO_TYPEDEF_NEEDS_CAST": "typedef Time = long; Time t = 0;",
}

UNPROBED = {
    "COLON_BEFORE_TAG_TEXT": "only 0.7.4 is known to take it, and the series gets the benefit of the doubt",
    "EXCUSE_IS_USUAL": "it is the library's style",
    "COLON_BEFORE_DESCRIPTION": "it is the library's style",
    "TOP_LEVEL_IF": "every release accepts it",
    "ASSIGNMENT_EVALUATES_VALUE_FIRST": "only a run shows it",
    "CONTAINERS_DEFAULT_TO_TEMP": "it is the library's behaviour",
    "INTERFACE_FILES_ARE_WEAK": "it takes an interface file, as in fixtures/declarations/interface_files.c3",
    "BUILT_IN_TABLES_KNOWN": "it says what c3ls knows",
    "ARRAY_POINTER_NEEDS_VECTOR_ALIGNMENT": "the alignment of vectors changes too; see fixtures/conversions/aligned.c3",
    "BUILD_CHECKS_TESTS": "it takes a project",
    "INDIRECT_DEPENDENCIES_REFUSED": "it takes a project",
    "IOS_PROJECT_KEYS": "it takes a project",
}

# Compilers refuse these programs on the other side of the boundary too, by an older or a narrower rule. c3ls accepts
# more than they do there.
ALSO_REFUSED_ELSEWHERE = frozenset(
    """
    COMMENT_AMONG_CONTRACTS_REFUSED ENUM_LENGTH_OVERLOAD_REFUSED FORMAT_LETTERS_CHECKED INFERRED_SIMD_REFUSED
    NULL_DEREFERENCE_REFUSED OPTIONAL_VOID_VARIABLE_REFUSED REFLECTION_TYPEID_REFUSED
    REPEATED_CONTRACT_REFUSED TESTS_MAY_FAIL TEST_CALL_REFUSED TYPED_SELF_REFERENCE_REFUSED
    UNTYPED_EXTERN_CONSTANT_REFUSED VOID_SLICE_REFUSED WEAK_MISMATCH_REFUSED WIDE_STRING_WITHOUT_SURROGATES
    ZERO_ALIGNMENT_REFUSED
    """.split()  # noqa: SIM905
)


def source_of(name, version):
    text = ACCEPTED.get(name) or REFUSED[name]
    if not version.has(Difference.ALIAS_KEYWORD):
        text = text.replace("alias ", "def ").replace("typedef ", "distinct ")
        if not name.startswith("GENERIC_"):
            text = text.replace("{Ty}", "(<Ty>)")
    elif name in REFUSED:
        text = text.replace("void! ", "void? ")
    if name in REFUSED and not version.has(Difference.OPTIONAL_QUESTION_MARK):
        text = text.replace("Pt? ", "Pt! ")
    if name in ("TYPEID_OF_LIST_TYPE_REFUSED", "TYPEOF_TYPE_IS_TYPEID") and version.has(
        Difference.SCOPED_TYPE_PROPERTIES
    ):
        text = text.replace("$typeof", "$Typeof")
    return text if text.startswith(("module ", "#!")) and "import t" not in text else f"module t;\n{text}"
