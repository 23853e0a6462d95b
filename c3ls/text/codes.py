"""Every diagnostic code, of every layer. Users write these strings in their settings, so a released one stays."""

from __future__ import annotations

from enum import IntEnum, StrEnum


class Severity(IntEnum):
    ERROR = 1
    WARNING = 2
    INFORMATION = 3
    HINT = 4


_ERROR, _WARNING, _INFORMATION, _HINT = Severity
_MAY_CHANGE = True


class Code(StrEnum):
    """A row is the code, its usual severity, its meaning and, last, whether the rule may change with the language."""

    severity: Severity
    meaning: str
    # A newer C3 could accept such code, so with a compiler newer than we know the finding is only a warning.
    may_change: bool

    def __new__(cls, code: str, severity: Severity, meaning: str, may_change: bool = False) -> Code:
        member = str.__new__(cls, code)
        member._value_ = code
        member.severity, member.meaning, member.may_change = severity, meaning, may_change
        return member

    # Syntax
    MISSING_TOKEN = "missing-token", _ERROR, "A token such as `;` or `}` is missing"
    UNEXPECTED_TOKEN = "unexpected-token", _ERROR, "The token cannot stand here", _MAY_CHANGE
    UNCLOSED_LITERAL = "unclosed-literal", _ERROR, "A string, character or comment has no end"
    NAME_CASE = "name-case", _ERROR, "The name's case is that of another kind of name"
    RESERVED_WORD = "reserved-word", _ERROR, "A keyword is used as a name", _MAY_CHANGE
    NAME_TOO_LONG = "name-too-long", _ERROR, "The name is longer than c3c allows"
    INVALID_NUMBER = "invalid-number", _ERROR, "The number is malformed or too large", _MAY_CHANGE
    INVALID_ESCAPE = "invalid-escape", _ERROR, "No such escape sequence", _MAY_CHANGE
    INVALID_CHARACTER = "invalid-character", _ERROR, "A character literal or a character is not allowed"
    INVALID_BYTES = "invalid-bytes", _ERROR, "Hex or base64 data is malformed"
    DIRECTION_MARK = "direction-mark", _ERROR, "An invisible mark changes the text's direction"
    INVALID_DECLARATION = "invalid-declaration", _ERROR, "The declaration breaks a rule of its kind", _MAY_CHANGE
    DUPLICATE_VALUE = "duplicate-value", _ERROR, "An enum or a fault type repeats a value"
    INVALID_PARAMETER = "invalid-parameter", _ERROR, "The parameter cannot have this form", _MAY_CHANGE
    INVALID_ATTRIBUTE = "invalid-attribute", _ERROR, "The attribute is misplaced or has wrong arguments", _MAY_CHANGE
    MISPLACED_DOC = "misplaced-doc", _ERROR, "The doc comment stands before no declaration"
    INVALID_CONTRACT = "invalid-contract", _ERROR, "A contract is malformed", _MAY_CHANGE
    MISSING_BRACES = "missing-braces", _ERROR, "The body needs braces"
    UNCLEAR_FALLTHROUGH = "unclear-fallthrough", _ERROR, "An empty case may be taken to do nothing"
    INVALID_EXPRESSION = "invalid-expression", _ERROR, "The expression cannot have this form", _MAY_CHANGE
    WRONG_VERSION = "wrong-version", _ERROR, "The spelling is that of another version of C3", _MAY_CHANGE
    FOREIGN_SYNTAX = "foreign-syntax", _ERROR, "The spelling is that of C or Rust"
    DEPRECATED_SYNTAX = "deprecated-syntax", _HINT, "The project's release deprecates this spelling"

    # Names
    UNKNOWN_NAME = "unknown-name", _ERROR, "No such variable, function, macro or constant"
    UNKNOWN_TYPE = "unknown-type", _ERROR, "No such type"
    UNKNOWN_MODULE = "unknown-module", _ERROR, "No such module"
    UNKNOWN_MEMBER = "unknown-member", _ERROR, "No such field, method or property"
    UNKNOWN_ENUM_VALUE = "unknown-enum-value", _ERROR, "The enum has no such value"
    UNKNOWN_ATTRIBUTE = "unknown-attribute", _ERROR, "No such attribute", _MAY_CHANGE
    UNKNOWN_LABEL = "unknown-label", _ERROR, "No enclosing statement has the label"
    UNKNOWN_ARGUMENT = "unknown-argument", _ERROR, "A named argument matches no parameter"
    UNKNOWN_PARAMETER = "unknown-parameter", _ERROR, "`@param` names no parameter"
    MISSING_IMPORT = "missing-import", _ERROR, "The name's module is not imported"
    MISSING_PREFIX = "missing-prefix", _ERROR, "A name from another module needs its path"
    PRIVATE_ACCESS = "private-access", _ERROR, "The name is `@private` or `@local`"
    AMBIGUOUS_NAME = "ambiguous-name", _ERROR, "Two visible modules have the name"
    INACTIVE_NAME = "inactive-name", _ERROR, "The name exists only where its `@if` holds"
    DUPLICATE_DECLARATION = "duplicate-declaration", _ERROR, "A name, member or import is repeated"
    SHADOWED_NAME = "shadowed-name", _ERROR, "A variable or label hides another in its function"
    RECURSIVE_DEFINITION = "recursive-definition", _ERROR, "A type, alias or constant is made of itself"

    # Calls
    MISSING_ARGUMENT = "missing-argument", _ERROR, "Too few arguments"
    SURPLUS_ARGUMENT = "surplus-argument", _ERROR, "Too many arguments"
    REPEATED_ARGUMENT = "repeated-argument", _ERROR, "A parameter is given twice"
    ARGUMENT_ORDER = "argument-order", _ERROR, "Named arguments are out of order"
    FORMAT_ARGUMENTS = "format-arguments", _ERROR, "A `@format` string and its arguments disagree"
    GENERIC_ARGUMENTS = "generic-arguments", _ERROR, "Generic arguments are missing, or not wanted"
    TRAILING_BODY = "trailing-body", _ERROR, "A macro's trailing body is missing, or not wanted"
    NOT_CALLABLE = "not-callable", _ERROR, "The value is no function"
    FAILED_CONTRACT = "failed-contract", _ERROR, "A `@require`, `@pure` or `@return?` is broken at compile time"
    PARAMETER_MODE = "parameter-mode", _ERROR, "A parameter is used against its `[in]`, `[out]` or `[&...]`"
    DISCARDED_RESULT = (
        "discarded-result",
        _ERROR,
        "A `@nodiscard` result, a comparison or an uncalled function is unused",
    )

    # Types and values
    TYPE_MISMATCH = "type-mismatch", _ERROR, "The value does not convert without a cast"
    INVALID_CAST = "invalid-cast", _ERROR, "No cast leads there", _MAY_CHANGE
    INVALID_OPERAND = "invalid-operand", _ERROR, "The operator does not take such a value"
    INVALID_TYPE = "invalid-type", _ERROR, "The type cannot be used here", _MAY_CHANGE
    INVALID_SIGNATURE = (
        "invalid-signature",
        _ERROR,
        "A function, method or macro breaks a rule of its kind",
        _MAY_CHANGE,
    )
    MISSING_INTERFACE_METHOD = "missing-interface-method", _ERROR, "A listed interface is not implemented"
    INITIALIZER_COUNT = "initializer-count", _ERROR, "A list has the wrong number of values"
    NOT_INDEXABLE = "not-indexable", _ERROR, "The value cannot be indexed, sliced or stepped through"
    INDEX_OUT_OF_RANGE = "index-out-of-range", _ERROR, "A constant index is outside the array"
    ASSIGN_TO_CONSTANT = "assign-to-constant", _ERROR, "A constant is changed"
    NOT_ASSIGNABLE = "not-assignable", _ERROR, "A temporary is assigned to, or its address taken"
    NOT_CONSTANT = "not-constant", _ERROR, "The value must be known at compile time", _MAY_CHANGE
    DANGLING_POINTER = "dangling-pointer", _ERROR, "The address of a local is returned"
    FAILED_ASSERTION = "failed-assertion", _ERROR, "`$assert` is false, or `$error` is reached"
    OVER_LIMIT = "over-limit", _ERROR, "A variable, a vector or a macro's recursion is past c3c's default limit"
    INVALID_ASSEMBLY = (
        "invalid-assembly",
        _ERROR,
        "The platform has no such `asm` instruction, or none with these operands",
    )

    # Optionals and control flow
    UNHANDLED_OPTIONAL = "unhandled-optional", _ERROR, "An optional is dropped, or used as a plain value"
    NOT_OPTIONAL = "not-optional", _ERROR, "`!`, `!!`, `??`, `try` or `catch` meets a plain value"
    MISPLACED_RETHROW = "misplaced-rethrow", _ERROR, "`!` in a function that returns no optional"
    MISSING_RETURN = "missing-return", _ERROR, "The end of a function can be reached"
    MISSING_RETURN_VALUE = "missing-return-value", _ERROR, "`return` lacks its value"
    SURPLUS_RETURN_VALUE = "surplus-return-value", _ERROR, "A `void` function returns a value"
    MISPLACED_JUMP = "misplaced-jump", _ERROR, "A jump has no target, or leaves a `defer`"
    DUPLICATE_CASE = "duplicate-case", _ERROR, "Two cases have one value"
    MISSING_CASE = "missing-case", _ERROR, "A switch on an enum lacks a value and a `default`"
    MISSING_PARENTHESES = "missing-parentheses", _ERROR, "C3 asks for explicit grouping"

    # Lints of ownership and lifetime
    LEAK = "leak", _WARNING, "Allocated memory is never freed"
    LEAK_ON_FAULT = "leak-on-fault", _WARNING, "A fault skips the free"
    USE_AFTER_FREE = "use-after-free", _WARNING, "Memory, or a view of it, is used after it is freed"
    DOUBLE_FREE = "double-free", _WARNING, "Memory is freed twice"
    INVALID_FREE = "invalid-free", _WARNING, "What is freed did not come from that allocator"
    STACK_ESCAPE = "stack-escape", _WARNING, "A view of a local outlives its function"
    TEMP_ESCAPE = "temp-escape", _WARNING, "Memory outlives its `@pool` or `@stack_mem`"
    IGNORED_ALLOCATOR = "ignored-allocator", _WARNING, "A function takes an allocator, and returns memory from another"
    INCOMPLETE_FREE = "incomplete-free", _WARNING, "A value is freed without the memory that it owns"
    UNCLOSED_FILE = "unclosed-file", _WARNING, "A file is never closed"

    # Lints of logic
    INCLUSIVE_RANGE = "inclusive-range", _WARNING, "A range or a loop reaches one past the end"
    FORMAT_MISMATCH = "format-mismatch", _WARNING, "A format and its arguments disagree, where c3c does not look"
    NO_EFFECT = "no-effect", _WARNING, "The statement does nothing"
    LOST_MUTATION = "lost-mutation", _WARNING, "A copy is changed, and then dropped"
    DEAD_STORE = "dead-store", _WARNING, "A value is stored, and never read"
    IDENTICAL_BRANCHES = "identical-branches", _WARNING, "Two branches, operands or conditions are the same"

    # Hints
    UNUSED_VARIABLE = "unused-variable", _HINT, "Nothing uses the local; a leading `_` silences this"
    UNUSED_PARAMETER = "unused-parameter", _HINT, "Nothing uses the parameter; a leading `_` silences this"
    UNUSED_DECLARATION = "unused-declaration", _HINT, "Nothing uses it, and nothing outside can reach it"
    UNREACHABLE_CODE = "unreachable-code", _HINT, "Control never gets there"
    UNUSED_IMPORT = "unused-import", _HINT, "Nothing in the section needs the import"
    DEPRECATED = "deprecated", _HINT, "The symbol is `@deprecated`"
    INACTIVE_CODE = "inactive-code", _HINT, "The code is not compiled for the chosen platform"

    # Project files
    INVALID_PROJECT = "invalid-project", _ERROR, "The project file is malformed", _MAY_CHANGE
    MISSING_DEPENDENCY = "missing-dependency", _ERROR, "No library provides the dependency"
    MISSING_SOURCE = "missing-source", _ERROR, "An entry of `sources` leads to no C3 file"

    # Of no one rule
    UNUSED_IGNORE = "unused-ignore", _WARNING, "A `// c3ls: ignore[...]` comment silences nothing"
    COMPILER = "compiler", _ERROR, "c3c reports it, and c3ls did not"
    NOT_CHECKED = "not-checked", _INFORMATION, "c3ls could not check the file or declaration"


CODES: dict[str, Code] = {code.value: code for code in Code}


def why_unknown(code: str) -> str:
    """For a code that a user has named, and that is not in the table."""
    from difflib import get_close_matches

    similar = get_close_matches(code.lower().replace("_", "-"), CODES, 1)
    return f"'{code}' is no diagnostic code" + (f"; did you mean '{similar[0]}'?" if similar else ".")
