"""`$` built-ins and type properties in the spelling of another version."""

import re
from itertools import islice

from tree_sitter import Node

from c3ls.syntax.differences import Difference
from c3ls.syntax.keywords import COMPILE_TIME_WORDS, RENAMED_PROPERTIES, compile_time_keywords, deprecated_keywords
from c3ls.syntax.nodes import ancestors, parts
from c3ls.syntax.rules.check import Check, Rules, child, insert, parent, replace, token
from c3ls.text.codes import Code
from c3ls.text.edits import Edit
from c3ls.text.problem import Severity

RULES = Rules()

_TYPE_FORMS_FROM_08 = {"$typeof": "$Typeof", "$typefrom": "$Typefrom", "$evaltype": "$Typefrom"}
_REFLECTED = {
    "$sizeof": "size",
    "$alignof": "alignment",
    "$nameof": "name",
    "$qnameof": "qname",
    "$extnameof": "cname",
    "$offsetof": "offset",
}
_OPERATORS = {"$and": "&&&", "$or": "|||", "$concat": "+++", "$append": "+++"}
_RENAMED = {
    "$vaexpr": "$vaarg",
    "$vaconst": "$vaarg",
    "$varef": "$vaexpr",
    "$vacount": "$vaarg.len",
    "$feat": "$feature",
}
_INDEXED = frozenset({"$vaarg", "$vaexpr", "$vaconst", "$varef", "$vatype", "$vasplat"})
_DECLARERS = frozenset({"var_decl", "parameter", "local_decl_after_type", "ct_foreach_stmt"})
_TIGHT = frozenset({"ct_ident", "const_ident", "ident", "call_expr", "paren_expr", "bool_literal", "string_literal"})
_OLD_PROPERTIES = {new: old for old, new in RENAMED_PROPERTIES.items()}
# No struct is likely to have a member or a method of such a name.
_ONLY_PROPERTIES = frozenset({*RENAMED_PROPERTIES, "typeid", "from_ordinal", "is_ordered", "is_substruct"})
_ALSO_MEMBERS = frozenset({"len", "min", "max", "inf", "nan", "names", "values", "inner", "params", "returns"})
_GONE_PROPERTIES = {"elements": "len", "associated": "members"}

_Rewrite = tuple[str | None, list[Edit]]


@RULES.text(
    r"\$(?<!\$\$)(?:va\w+|[a-z]+of|[tT]ype\w+|and|or|concat|append|e[vx]\w+|assignable|is_const|fe\w+|reflect)\b"
)
def builtin(check: Check, match: re.Match[str]) -> None:
    word, version = match[0], check.version
    if version is None:
        return
    is_wrong_version = word in COMPILE_TIME_WORDS and word not in compile_time_keywords(version)
    is_deprecated = word in deprecated_keywords(version)
    has_parentheses = word in _INDEXED and check.chars.startswith("(", match.end())
    may_be_list = word == "$vaarg" and check.lacks(Difference.VAARG_AS_LIST)
    if not (is_wrong_version or is_deprecated or has_parentheses or may_be_list):
        return
    node = check.node_at(match.start())
    if node.byte_range != match.span() or (is_wrong_version and _is_variable(check, node, word)):
        return
    if is_wrong_version or is_deprecated:
        instead, edits = _rewritten(check, node, word)
        check.wrong_version(
            node, f"'{word}'", instead, edits, _severity(check, node) if is_wrong_version else Severity.HINT
        )
    elif has_parentheses:
        check.require(Difference.VAARG_IN_PARENTHESES, node, f"'{word}(...)'", f"'{word}[...]'", _bracketed(node))
    elif (use := parent(node)).type == "field_expr" and check.text(child(use, "field")) == "len":
        check.respell(use, "$vacount")
    elif (splat := parent(use) if use.type == "subscript_expr" else use).type == "splat" and _is_all_or_range(use):
        check.respell((splat.start_byte, node.end_byte), "$vasplat")


def _is_all_or_range(use: Node) -> bool:
    return use.type == "splat" or child(use, "index").type == "range_expr"


def _severity(check: Check, node: Node) -> Severity:
    # This version reads the word as an undeclared variable, which c3c notices only in code that it checks.
    holder = parent(node)
    declares = holder.type == "ct_type_expr" and parent(parent(holder)).child_by_field_name("type") == parent(holder)
    return Severity.ERROR if declares or holder.type == "ct_exec_stmt" else check.refused_if_checked(node)


def _is_variable(check: Check, node: Node, word: str) -> bool:
    if check.chars.startswith("(", node.end_byte):
        return False
    # A declaration comes before its uses, but for those in the doc comment.
    matches = islice(re.finditer(rf"{re.escape(word)}\b", check.chars), 10)
    uses = (check.node_at(match.start()) for match in matches)
    return node.type == "ct_type_ident" or any(parent(use).type in _DECLARERS for use in uses)


def _arguments(node: Node) -> Node | None:
    """The node that holds the parentheses after a `$` word."""
    holder = parent(node)
    if holder.type == "call_expr":
        return child(holder, "arguments")
    return holder if holder.type == "ct_type_expr" else None


def _bracketed(node: Node) -> list[Edit]:
    if (arguments := _arguments(node)) is None:
        return []
    opening, closing = token(arguments, "("), token(arguments, ")")
    if opening is None or closing is None:
        return []
    return [replace(opening, "["), replace(closing, "]")] if parts(arguments) else [replace(arguments, "")]


def _rewritten(check: Check, node: Node, word: str) -> _Rewrite:
    holder = parent(node)
    spelling = _RENAMED.get(word) or _TYPE_FORMS_FROM_08.get(word)
    if word == "$feature":
        spelling = "$feat"
    elif word == "$vasplat":
        spelling = "...$vaarg"
    elif word == "$varef" and check.has(Difference.VAARG_AS_LIST):
        spelling = "$vaarg"
    elif word.lower() in _TYPE_FORMS_FROM_08 and not check.has(Difference.SCOPED_TYPE_PROPERTIES):
        spelling = _TYPE_FORMS_FROM_08[word.lower()].lower()
    if spelling is not None:
        edits = [replace(node, f"&{spelling}" if word == "$varef" else spelling)]
        return f"'{spelling}'", edits + (_bracketed(node) if word in _INDEXED else [])
    if word == "$vatype":
        edits = [replace(node, "$Typefrom($vaarg"), *_bracketed(node), insert(holder.end_byte, ")")]
        return "'$Typefrom($vaarg[...])'", edits
    arguments = _arguments(node) if holder.type == "call_expr" else None
    values = parts(arguments) if arguments is not None else []
    return _rewritten_call(check, word, holder, values) if values else (None, [])


def _rewritten_call(check: Check, word: str, call: Node, values: list[Node]) -> _Rewrite:
    """The edits leave the arguments alone, so that those inside them can be applied together."""

    def around(before: str, after: str, end: int = call.end_byte) -> list[Edit]:
        return [
            replace((call.start_byte, values[0].start_byte), before),
            replace((values[-1].end_byte, end), after),
        ]

    if word in _REFLECTED:
        name = _REFLECTED[word]
        if values[0].type == "type":
            return f"'Type::{name}'", around("", f"::{name}")
        return f"'$reflect(...).{name}'", around("$reflect(", f").{name}")
    if word == "$kindof":
        before, after = (
            ("$Typeof(", ")::kind") if check.has(Difference.SCOPED_TYPE_PROPERTIES) else ("$typeof(", ").kindof")
        )
        return f"'{before}...{after}'", around(before, after)
    if word == "$reflect" and (use := parent(call)).type == "field_expr":
        older = next((old for old, new in _REFLECTED.items() if new == check.text(child(use, "field"))), None)
        return (f"'{older}(...)'", around(f"{older}(", ")", use.end_byte)) if older else (None, [])
    if word == "$is_const":
        return "'$defined(var $v = ...)'", around("$defined(var $v = ", ")")
    if word == "$assignable" and len(values) == 2:
        head = replace((call.start_byte, values[0].start_byte), f"$defined({check.text(values[1])} v = ")
        return "'$defined(Type v = ...)'", [head, replace((values[0].end_byte, call.end_byte), ")")]
    if word not in _OPERATORS:
        return None, []
    operator = _OPERATORS[word]
    wraps = [("", "") if each.type in _TIGHT else ("(", ")") for each in values]
    if word == "$append":
        wraps[1:] = [("{ ", " }")] * len(values[1:])
    edits = around(f"({wraps[0][0]}", f"{wraps[-1][1]})")
    for index in range(1, len(values)):
        gap = values[index - 1].end_byte, values[index].start_byte
        edits.append(replace(gap, f"{wraps[index - 1][1]} {operator} {wraps[index][0]}"))
    return f"'{operator}'", edits


@RULES.node('(type_access_expr operator: "::" @it)', unless=Difference.SCOPED_TYPE_PROPERTIES)
def scoped_property(check: Check, operator: Node) -> None:
    name = child(parent(operator), "field")
    check.respell((operator.start_byte, name.end_byte), "." + _OLD_PROPERTIES.get(check.text(name), check.text(name)))


@RULES.node('(type_access_expr operator: "::" @it)', when=Difference.SCOPED_TYPE_PROPERTIES)
def scoped_member(check: Check, operator: Node) -> None:
    name = child(parent(operator), "field")
    if name.type == "const_ident":
        fix = "Write '.'", [replace(operator, ".")]
        check.report(Code.UNEXPECTED_TOKEN, operator, "expected '.' instead of '::' before an enum's value", fix)
    elif check.text(name) in RENAMED_PROPERTIES:
        check.respell(name, RENAMED_PROPERTIES[check.text(name)], check.refused_if_checked(name))


@RULES.node('(type_access_expr operator: "." field: (ident) @it)', when=Difference.SCOPED_TYPE_PROPERTIES)
def dotted_property(check: Check, field: Node) -> None:
    name = check.text(field)
    if name not in _ONLY_PROPERTIES and name not in _ALSO_MEMBERS and name not in _GONE_PROPERTIES:
        return
    access = parent(field)
    if name in _ONLY_PROPERTIES or not _may_name_a_member(check, access):
        spelling = "::" + (RENAMED_PROPERTIES.get(name) or _GONE_PROPERTIES.get(name) or name)
        check.respell(
            (child(access, "operator").start_byte, field.end_byte), spelling, check.refused_if_checked(access)
        )


def _may_name_a_member(check: Check, access: Node) -> bool:
    """`Type.len` is a method or a member where it is called, pointed at, aliased or reflected on."""
    holder = next(each for each in ancestors(access) if each.type not in ("field_expr", "paren_expr"))
    if holder.type == "call_invocation":
        is_builtin_type = child(child(access, "argument"), "base").type == "base_type_name"
        return not is_builtin_type and re.search(r"[$@]", check.text(child(parent(holder), "function"))) is not None
    if holder.type == "call_expr":
        return child(holder, "function") == access
    is_address = holder.type == "unary_expr" and holder.children[0].type == "&"
    return is_address or holder.type in ("ct_type_expr", "ct_defined_expr", "define_declaration", "var_decl")
