"""Whether a space stands between two tokens of one line."""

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


def wants_space(before: Token, after: Token) -> bool:
    """Where C3's authors differ, as in `{1}` and `{ 1 }`, the author's choice stays."""
    wanted = _rule(before, after)
    has_space = bool(after.old_gap)
    if wanted is None or before.text[-1:] + after.text[:1] in _FUSING:
        return has_space
    if before.type in NUMBERS and after.text.startswith(b"."):
        return has_space
    return wanted


def _rule(before: Token, after: Token) -> bool | None:
    left, right = before.type, after.type
    if right in _SEPARATORS:
        return None if left in ("(", ";", ":", "$for") or after.parent.type == "empty_stmt" else False
    if left in _SEPARATORS:
        if right == "}" and after.parent.type not in _VALUE_BRACES:
            return True
        return None if right in _CLOSERS or right == "}" else True
    if left in _OPENERS or right in _CLOSERS:
        return False
    if left == "{" or right == "}":
        brace = before if left == "{" else after
        return None if brace.parent.type in _VALUE_BRACES or (left, right) == ("{", "}") else True
    if right == ":":
        return _before_colon(after)
    for token in (before, after):
        if _is_infix(token):
            # In `a[i+1:n]`, spaces would suggest the wrong grouping.
            return None if token.parent.chain.parent.type == "range_expr" else True
    if left == ":":
        return None if before.parent.type == "range_expr" else True
    if left in _SPACED_KEYWORDS or right in ("else", "while") or after.lead.type in ("attributes", "attribute"):
        return True
    if right == "{" and after.parent.type not in _VALUE_BRACES:
        return True
    if left in (".", "::") or right == "::" or (before.parent.type in _PREFIX and before.parent.first is before):
        return False
    if right == ".":
        return False if after.parent.type != "param_path_element" else None
    if after.parent.type in _POSTFIX and after.field != "argument":
        return False
    if right == "[" and after.parent.type in ("subscript_expr", "type_suffix"):
        return False
    if right == "*" and after.parent.type == "type_suffix":
        # `int *p` is a common style and stays; `int * p` is not.
        following = after.line.tokens[after.index + 1 : after.index + 2]
        clings = any(not each.old_gap and (each.type == "*" or each.field == "name") for each in following)
        return None if clings else False
    if after.field == "name" and before.parent.type in _TYPE_ENDINGS:
        is_apart = left == "*" and (before.old_gap or before.line.tokens[before.index - 1].type == "*")
        return None if is_apart or not before.index else True
    if right == "(":
        owner = after.parent
        is_named = owner.type == "fn_parameter_list" and owner.parent.type in _NAMED_CALLABLES
        if owner.type in _CALLED or is_named:
            return False
    if after.lead.field in ("body", "else") or after.lead.parent.type in ("compound_stmt", "ct_stmt_body"):
        return True
    return None


def _is_infix(token: Token) -> bool:
    if token.parent.type in _INFIX:
        return token.field == "operator" or token.type in (":", "&&")
    return token.type in ("=", "=>") and token.parent.type != "overload_operator"


def _before_colon(colon: Token) -> bool | None:
    owner = colon.parent.type
    if owner == "ternary_expr" or owner in _SPACED_COLON:
        return True
    return False if owner in _TIGHT_COLON or colon.field == "colon" else None
