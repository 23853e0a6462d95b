"""Whether a space stands between two tokens of one line."""

from enum import Enum, auto

from c3ls.ide.formatting.tokens import NUMBERS, Token

_OPENERS = frozenset({"(", "[", "(<", "[<"})
_CLOSERS = frozenset({")", "]", ">)", ">]"})
_SEPARATORS = frozenset({",", ";"})
_VALUE_BRACES = frozenset({"initializer_list", "generic_arguments", "generic_params", "attrdef_declaration"})
_INFIX = frozenset({"binary_expr", "assignment_expr", "ternary_expr", "elvis_orelse_expr", "try_unwrap_chain"})
_PREFIX = frozenset({"unary_expr", "from_end", "splat"})
_POSTFIX = frozenset({"update_expr", "rethrow_expr", "raise_expr", "optional_marker"})
_TYPE_ENDINGS = frozenset({"type_suffix", "optional_marker", "generic_arguments"})
_SPACED_COLON = frozenset({"foreach_stmt", "bitstruct_def", "bitstruct_declaration", "inner_bitstruct"})
_TIGHT_COLON = frozenset({"case_stmt", "default_stmt", "ct_case_stmt", "ct_if_stmt", "label", "named_arg"})
_CALLED = frozenset({"call_invocation", "macro_parameter_list", "attribute", "ct_type_expr", "ct_defined_expr"})
_NAMED_CALLABLES = frozenset({"func_declaration", "func_definition", "trailing_block_param", "attrdef_declaration"})
_SPACED_KEYWORDS = frozenset(
    {"if", "else", "for", "foreach", "foreach_r", "while", "do", "switch", "case", "nextcase", "return", "defer"}
    | {"try", "catch", "$if", "$for", "$foreach", "$switch", "$case"}
)
# Pairs that some version's lexer reads as one token, or as the start of one.
_FUSING = frozenset(
    b"++ -- && || !! ?? ?: :: .. << >> <= >= == != += -= *= /= %= &= |= ^= => ->".split()
    + b"// /* */ <* *> (< >) [< >] {| |}".split()
)


class _Gap(Enum):
    SPACE = auto()
    TIGHT = auto()
    KEEP = auto()  # C3's authors differ, as in `{1}` and `{ 1 }`, so the author's choice stays


def wants_space(before: Token, after: Token) -> bool:
    would_fuse = before.text[-1:] + after.text[:1] in _FUSING or (before.type in NUMBERS and after.text[:1] == b".")
    if not would_fuse:
        for rule in _RULES:
            if (gap := rule(before, after)) is not None:
                return bool(after.old_gap) if gap is _Gap.KEEP else gap is _Gap.SPACE
    return bool(after.old_gap)


def _separators(before: Token, after: Token) -> _Gap | None:
    if after.type in _SEPARATORS:
        follows_nothing = before.type in ("(", ";", ":", "$for") or after.parent.type == "empty_stmt"
        return _Gap.KEEP if follows_nothing else _Gap.TIGHT
    if before.type in _SEPARATORS:
        ends_list = after.type in _CLOSERS or (after.type == "}" and after.parent.type in _VALUE_BRACES)
        return _Gap.KEEP if ends_list else _Gap.SPACE
    return None


def _inside_brackets(before: Token, after: Token) -> _Gap | None:
    if before.type in _OPENERS or after.type in _CLOSERS:
        return _Gap.TIGHT
    if before.type == "{" or after.type == "}":
        brace = before if before.type == "{" else after
        is_empty = before.type == "{" and after.type == "}"
        return _Gap.KEEP if is_empty or brace.parent.type in _VALUE_BRACES else _Gap.SPACE
    return None


def _colons_and_operators(before: Token, after: Token) -> _Gap | None:
    if after.type == ":":
        owner = after.parent.type
        if owner == "ternary_expr" or owner in _SPACED_COLON:
            return _Gap.SPACE
        return _Gap.TIGHT if owner in _TIGHT_COLON or after.field == "colon" else _Gap.KEEP
    for token in (before, after):
        if _is_infix(token):
            # In `a[i+1:n]`, spaces would suggest the wrong grouping.
            return _Gap.KEEP if token.parent.chain.parent.type == "range_expr" else _Gap.SPACE
    if before.type == ":":
        return _Gap.KEEP if before.parent.type == "range_expr" else _Gap.SPACE
    return None


def _is_infix(token: Token) -> bool:
    if token.parent.type in _INFIX:
        return token.field == "operator" or token.type in (":", "&&")
    return token.type in ("=", "=>") and token.parent.type != "overload_operator"


def _keywords_and_blocks(before: Token, after: Token) -> _Gap | None:
    is_keyword = before.type in _SPACED_KEYWORDS or after.type in ("else", "while")
    opens_block = after.type == "{" and after.parent.type not in _VALUE_BRACES
    return _Gap.SPACE if is_keyword or opens_block or after.lead.type in ("attributes", "attribute") else None


def _affixes(before: Token, after: Token) -> _Gap | None:
    is_prefix = before.parent.type in _PREFIX and before.parent.first is before
    if is_prefix or before.type in (".", "::") or after.type == "::":
        return _Gap.TIGHT
    if after.type == ".":
        return _Gap.KEEP if after.parent.type == "param_path_element" else _Gap.TIGHT
    is_postfix = after.parent.type in _POSTFIX and after.field != "argument"
    is_subscript = after.type == "[" and after.parent.type in ("subscript_expr", "type_suffix")
    return _Gap.TIGHT if is_postfix or is_subscript else None


def _declared_types(before: Token, after: Token) -> _Gap | None:
    """`int *p` is a common style and stays; `int * p` is not."""
    if after.type == "*" and after.parent.type == "type_suffix":
        following = after.line.tokens[after.index + 1 : after.index + 2]
        clings = any(not token.old_gap and (token.type == "*" or token.field == "name") for token in following)
        return _Gap.KEEP if clings else _Gap.TIGHT
    if after.field == "name" and before.parent.type in _TYPE_ENDINGS:
        is_apart = before.type == "*" and (before.old_gap or before.line.tokens[before.index - 1].type == "*")
        return _Gap.KEEP if is_apart or not before.index else _Gap.SPACE
    return None


def _calls(_: Token, after: Token) -> _Gap | None:
    if after.type != "(":
        return None
    owner = after.parent
    is_named = owner.type == "fn_parameter_list" and owner.parent.type in _NAMED_CALLABLES
    return _Gap.TIGHT if owner.type in _CALLED or is_named else None


def _statements(_: Token, after: Token) -> _Gap | None:
    is_body = after.lead.field in ("body", "else") or after.lead.parent.type in ("compound_stmt", "ct_stmt_body")
    return _Gap.SPACE if is_body else None


# The first that has an answer decides.
_RULES = (
    _separators,
    _inside_brackets,
    _colons_and_operators,
    _keywords_and_blocks,
    _affixes,
    _declared_types,
    _calls,
    _statements,
)
