"""What differs between the releases of C3. Keywords and attributes have tables of their own beside this one.

Code asks by name, with `Version.has` or `Version.may_have`, and never compares release numbers.
"""

from typing import Final

from c3ls.syntax.release import since, until


class Difference:
    """A row is a form that its releases accept or, where the name says so, a rule that they enforce."""

    # Declarations
    # `alias`, `typedef`, `attrdef` and `faultdef`, in place of `def`, `distinct` and `fault Name {}`.
    ALIAS_KEYWORD: Final = since("0.7.0")
    FAULT_TYPES: Final = until("0.7.0")
    FAULTS_IN_BRACES: Final = since("0.8.4")
    # The library declares with `excuse`, `constset` and `attrmacro`.
    EXCUSE_IS_USUAL: Final = since("0.8.4")
    MODULE_ALIAS: Final = since("0.7.5")
    CONDITIONAL_ALIAS: Final = since("0.8.4")
    ALIAS_OF_TYPEID: Final = since("0.8.0")
    ATTRIBUTES_AFTER_TYPEDEF: Final = since("0.7.7")
    CONSTDEF: Final = since("0.7.10")
    CONST_ENUM: Final = since("0.7.4", "0.8.0", deprecated="0.7.10")
    INLINE_ENUM: Final = until("0.8.0")
    INLINE_ASSOCIATED_VALUE: Final = until("0.7.4")
    ASSOCIATED_VALUES_IN_BRACES: Final = since("0.7.10")
    ASSOCIATED_VALUES_AFTER_EQUALS: Final = until("0.8.0", deprecated="0.7.10")
    INITIALIZED_NOINIT_REFUSED: Final = since("0.7.6")
    UNTYPED_EXTERN_CONSTANT_REFUSED: Final = since("0.7.9")
    CONFLICTING_ATTRIBUTES_REFUSED: Final = since("0.7.10")
    EMPTY_ENUM_REFUSED: Final = since("0.7.11")
    GENERIC_ARGUMENTS_IN_BRACES: Final = since("0.7.0")
    GENERIC_MODULE_IN_BRACES: Final = until("0.8.0", deprecated="0.7.9")
    GENERIC_DECLARATIONS: Final = since("0.7.9")
    EXTERN_ATTRIBUTE: Final = until("0.8.0", deprecated="0.7.7")
    CNAME_ATTRIBUTE: Final = since("0.7.7")
    FEAT: Final = since("0.8.3")
    TOP_LEVEL_IF: Final = until(None, deprecated="0.8.3")

    # Parameters and operator overloads
    REFERENCE_PARAMETERS: Final = until("0.7.0", deprecated="0.6.6")
    # Between the two, a first parameter may have the mark, to no effect.
    REFERENCE_MARK_REFUSED: Final = since("0.7.8")
    OMISSIBLE_PARAMETERS: Final = since("0.7.5")
    NAMELESS_TYPED_VAARG_REFUSED: Final = since("0.7.6")
    # A default for `self`, and `&` on the parameter of an interface's method or a trailing body.
    MEANINGLESS_PARAMETERS_REFUSED: Final = since("0.8.7")
    C_VAARGS_IN_DEFINITION_REFUSED: Final = since("0.6.6")
    TYPED_SELF_REFERENCE_REFUSED: Final = since("0.7.8")
    ARITHMETIC_OVERLOADS: Final = since("0.7.1")
    NOT_EQUAL_OVERLOAD_REFUSED: Final = since("0.8.0")
    LESS_OVERLOAD: Final = since("0.8.0")

    # Types and expressions
    OPTIONAL_QUESTION_MARK: Final = since("0.7.0")
    INFERRED_LENGTH_QUESTION_MARK: Final = until("0.7.0")
    INFERRED_SIMD_REFUSED: Final = since("0.7.9")
    LITERAL_AFTER_BARE_TYPE: Final = until("0.7.0")
    RAISE_WITH_QUESTION_MARK: Final = until("0.8.0", deprecated="0.7.9")
    RAISE_WITH_TILDE: Final = since("0.7.9")
    DOUBLE_NEGATION: Final = since("0.7.0")
    COMPILE_TIME_TERNARY: Final = since("0.7.5")
    CONCAT_ASSIGNMENT: Final = since("0.7.6")
    DEREFERENCING_SUBSCRIPT: Final = since("0.7.7")
    SIMD_ATTRIBUTE: Final = since("0.7.7")
    EXPRESSION_BLOCK: Final = until("0.7.0", deprecated="0.6.8")
    DOTTED_ARGUMENTS: Final = until("0.7.0", deprecated="0.6.3")
    HASH_MEMBER: Final = until("0.8.0", deprecated="0.7.3")
    REPEATED_DESIGNATOR_REFUSED: Final = since("0.8.6")
    # `int::size` and `$reflect(x).size`, in place of `int.sizeof` and `$sizeof(x)`.
    SCOPED_TYPE_PROPERTIES: Final = since("0.8.0")
    # An enum's or a fault's `.description`, in place of `.nameof`.
    DESCRIPTION_PROPERTY: Final = since("0.8.0")
    # `sz` in place of `isz`, and as the type of lengths and sizes.
    SIGNED_SIZES: Final = since("0.8.0")
    VAARG_IN_PARENTHESES: Final = until("0.7.0", deprecated="0.6.2")
    # `$vaarg.len` and `...$vaarg`, in place of `$vacount` and `$vasplat`.
    VAARG_AS_LIST: Final = since("0.8.0")

    # Statements
    CASES_IN_IF_CATCH: Final = until("0.7.0")
    COMPILE_TIME_HEADER_COLON: Final = since("0.7.0")
    FOR_ON_NEXT_LINE_REFUSED: Final = since("0.6.7")
    SPACED_FALLTHROUGH_REFUSED: Final = since("0.6.7")
    BARE_ASSIGNMENT_IN_CONDITION_REFUSED: Final = since("0.7.9")
    # In a switch that runs as a chain of `if`s.
    CASE_AFTER_DEFAULT_REFUSED: Final = since("0.8.7")
    FOREACH_OVER_DEFER_REFUSED: Final = since("0.8.7")
    BARE_ELSE_IF_REFUSED: Final = since("0.8.6")

    # Words and numbers
    SHEBANG: Final = since("0.7.6")
    LONG_MODULE_PATH_REFUSED: Final = since("0.7.5")
    LONG_NAME_REFUSED: Final = since("0.7.9")
    WIDTH_SUFFIXES: Final = until("0.8.0", deprecated="0.7.2")
    DOUBLE_AND_LONG_LONG_SUFFIXES: Final = since("0.7.2")
    BARE_I_SUFFIX_REFUSED: Final = since("0.7.2")
    NEGATED_UNSIGNED_REFUSED: Final = since("0.7.3")
    HEX_FLOAT_WITHOUT_EXPONENT_REFUSED: Final = since("0.7.2")

    # Doc comments
    DOCS_IN_ANGLE_BRACKETS: Final = since("0.6.4")
    DOCS_ON_MEMBERS: Final = since("0.7.6")
    COLON_BEFORE_DESCRIPTION: Final = since("0.7.0")
    DESCRIPTION_WITHOUT_COLON: Final = until("0.8.0", deprecated="0.7.2")
    COLON_BEFORE_TAG_TEXT: Final = since("0.7.0", "0.8.0")
    REPEATED_CONTRACT_REFUSED: Final = since("0.7.10")
    COMMENT_AMONG_CONTRACTS_REFUSED: Final = since("0.7.11")
    OWNERSHIP_MODES: Final = since("0.8.2")
    REQUIRE_NAMES_PARAMETER: Final = since("0.8.4")
    RETURN_DOC_ON_DATA_REFUSED: Final = since("0.8.4")

    # Project files. Their keys have a table of their own, in the project layer.
    # A library's own dependencies must be listed by the project too.
    INDIRECT_DEPENDENCIES_REFUSED: Final = since("0.8.0")
    IOS_PROJECT_KEYS: Final = since("0.8.4")
    REGISTRY_DEPENDENCIES: Final = since("0.8.6")
    ENVIRONMENT_IN_PROJECTS: Final = since("0.8.6")
    MANIFEST_WITHOUT_TARGETS: Final = since("0.8.6")

    # The compiler as a checker
    BUILD_CHECKS_TESTS: Final = since("0.7.0")

    # Meaning
    METHODS_IGNORE_VISIBILITY: Final = since("0.7.5")
    ASSIGNMENT_EVALUATES_VALUE_FIRST: Final = since("0.7.4")
    GENERICS_NEED_PREFIX: Final = since("0.8.3")
    ALIASES_NEED_PREFIX: Final = since("0.6.8")
    TYPEDEF_METHOD_BEATS_FIELD: Final = since("0.8.4")
    METHOD_NAMED_LIKE_FIELD_REFUSED: Final = since("0.6.5")
    METHOD_NAMED_LIKE_BIT_FIELD_REFUSED: Final = since("0.8.6")
    VECTORS_ALIGN_AS_ARRAYS: Final = since("0.7.7")
    VOID_SLICE_REFUSED: Final = since("0.6.8")
    OPTIONAL_VOID_VARIABLE_REFUSED: Final = since("0.7.0")
    # Tests and `main` may return an optional.
    TESTS_MAY_FAIL: Final = until("0.7.0")
    TEST_CALL_REFUSED: Final = since("0.6.8")
    NORETURN_RESULT_REFUSED: Final = since("0.6.7")
    NAMED_ARGUMENTS_IN_ORDER: Final = since("0.6.3")
    FORMAT_LETTERS_CHECKED: Final = since("0.7.11")
    # `try x = ...` and `catch x = ...` assign to a variable that exists.
    UNWRAPPING_ASSIGNS: Final = until("0.6.2")
    SWITCH_ON_ANY: Final = until("0.7.0")
    # A zeroed `List`, `HashMap` or `DString` grows on the temp allocator, and not on the heap.
    CONTAINERS_DEFAULT_TO_TEMP: Final = since("0.7.0")
    # `??` and `?:` bind tighter than `+` and `-`.
    TIGHT_FALLBACK: Final = since("0.8.0")
    ANY_REPEATED_CASE_REFUSED: Final = since("0.8.7")
    # A NaN, or a range of types.
    IMPOSSIBLE_CASE_REFUSED: Final = since("0.8.7")
    RECURSIVE_INTERFACE_REFUSED: Final = since("0.8.7")
    ORDINAL_IS_NO_PLACE: Final = since("0.8.7")
    # To an element of an array that a call returns, or that an enum value holds.
    WRITE_TO_TEMPORARY_REFUSED: Final = since("0.8.7")
    CONST_MACRO_OPTIONAL_VOID_REFUSED: Final = since("0.8.7")
    DISCARDED_COMPARISON_REFUSED: Final = since("0.7.4")
    NULL_DEREFERENCE_REFUSED: Final = since("0.7.3")
    HUGE_TYPE_REFUSED: Final = since("0.7.9")
    WEAK_MISMATCH_REFUSED: Final = since("0.7.11")
    MIXED_GENERIC_SECTIONS_REFUSED: Final = since("0.6.2", "0.7.9")
    SLICE_COPY_NEEDS_RANGE: Final = since("0.7.1")
    TRAP_RETURNS: Final = since("0.8.0")
    WIDE_STRING_WITHOUT_SURROGATES: Final = since("0.7.0", "0.8.5")
    ALIAS_OF_LOCAL_REFUSED: Final = since("0.7.7")
    DANGLING_SLICE_REFUSED: Final = since("0.7.3")
    REFLECTION_TYPEID_REFUSED: Final = since("0.8.2")
    SWITCH_ON_OVERLOAD_REFUSED: Final = since("0.8.0")
    EMPTIED_STRUCT_REFUSED: Final = since("0.7.9")
    BITSTRUCT_OVERLOAD_REFUSED: Final = since("0.7.5")
    ENUM_LENGTH_OVERLOAD_REFUSED: Final = since("0.8.0")
    # A function's `@require` is checked at its calls, and so at compile time for constant arguments.
    CALLER_CHECKS_REQUIRE: Final = since("0.7.1")
    ENUM_ARITHMETIC: Final = until("0.8.0")
    # An enum is a number wherever one is wanted, so that two can be added.
    ENUMS_ADD_UP: Final = until("0.7.0")
    # Without it, a type before `#name` means nothing.
    LAZY_PARAMETER_HAS_TYPE: Final = since("0.6.6")
    # Without it, a contract takes whatever an `if` takes.
    CONTRACT_NEEDS_BOOL: Final = since("0.6.7")
    VOID_POINTER_INDEX_REFUSED: Final = since("0.6.4")
    VOID_METHOD_REFUSED: Final = since("0.6.3")
    FOREACH_OVER_FLEXIBLE_ARRAY_REFUSED: Final = since("0.6.6")
    COMPLEMENT_PROMOTES: Final = since("0.6.1")
    UNTYPED_LIST_RESULT_REFUSED: Final = since("0.7.4")
    # The address of an element of a global slice, as another global's first value.
    SLICE_ELEMENT_ADDRESS_REFUSED: Final = since("0.7.11")

    # Every declaration of an interface file is `@weak`, so it may be repeated.
    INTERFACE_FILES_ARE_WEAK: Final = since("0.7.11")
    # Unless c3c gets `--old-test-bench=yes`.
    OPTIONAL_TEST_REFUSED: Final = since("0.6.6")
    OPTIONAL_MEMBER_ASSIGNMENT_REFUSED: Final = since("0.6.2")
    TYPEID_OF_LIST_TYPE_REFUSED: Final = since("0.7.8", "0.8.0")
    TYPE_FOR_CONSTANT_PARAMETER_REFUSED: Final = until("0.7.5")
    TYPEOF_TYPE_IS_TYPEID: Final = since("0.7.9")
    ZERO_ALIGNMENT_REFUSED: Final = since("0.7.9")
    VACOUNT_NEEDS_VAARGS: Final = since("0.7.7")
    VECTOR_SIZE_LIMITED: Final = since("0.7.2")
    LOCAL_SIZE_LIMITED: Final = since("0.7.5")
    SLICE_LITERAL_SIZE_LIMITED: Final = since("0.7.11")
    # The releases whose tables of `asm` instructions and `$$` functions are known. A later one may have more.
    BUILT_IN_TABLES_KNOWN: Final = until("0.8.5")

    # Conversions
    # The right side of a pointer's `+=` or `-=` converts to the signed size type.
    POINTER_STEP_CONVERTS: Final = since("0.7.3")
    ARRAY_POINTER_NEEDS_VECTOR_ALIGNMENT: Final = since("0.6.1")
    CONSTANT_CASTS_TO_NARROWER_BITSTRUCT: Final = since("0.7.7")
    SCALAR_TO_VECTOR_NEEDS_CAST: Final = since("0.6.2")
    VOID_POINTER_IS_NO_ANY: Final = since("0.6.4")
    NARROWING_TO_VECTOR_REFUSED: Final = since("0.6.1")
    # Without it, `@structlike` is read and has no effect.
    STRUCTLIKE_REFUSES_CONSTANTS: Final = since("0.7.10")
    # Of an unsigned number by a signed one that may be negative. One that cannot be becomes unsigned.
    MIXED_DIVISION_REFUSED: Final = since("0.7.10")
    # With it, small unsigned numbers are promoted to `int`, and a mix of signs is unsigned.
    SIGN_CHANGE_NEEDS_CAST: Final = since("0.8.0")
    CONSTANT_TO_TYPEDEF_NEEDS_CAST: Final = since("0.8.0")
    ELEMENT_SIGN_NEEDS_CAST: Final = since("0.8.6")
    NEGATIVE_WIDENING_NEEDS_CAST: Final = since("0.8.6")
    HALF_FLOATS_NEED_CAST: Final = since("0.8.6")
    TYPEDEF_SIGN_NEEDS_CAST: Final = since("0.8.6")
    FLOAT_CAST_MUST_FIT: Final = since("0.8.6")
    WIDE_INTEGER_IS_NO_POINTER: Final = since("0.8.6")
    SLICE_CASTS_TO_ANY_POINTER: Final = since("0.8.6")
    EMPTY_STRING_FILLS_ARRAY: Final = since("0.8.6")
    ENUM_CASTS_TO_ITS_TYPEDEF: Final = since("0.8.6")
