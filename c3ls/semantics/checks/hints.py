"""Code that compiles, but that nothing needs or that should go."""

from typing import Final

from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.ast import nodes as ast
from c3ls.semantics.ast.text import readable
from c3ls.semantics.checks.context import CheckContext, span
from c3ls.semantics.database import Database
from c3ls.semantics.model.analysis import Role
from c3ls.semantics.model.facts import Checking
from c3ls.semantics.queries.attributes import attribute_argument
from c3ls.text.codes import Code

# A declaration with one of these attributes is used without its name being spelt.
KEPT_BY: Final = frozenset(
    {
        "@dynamic",
        "@export",
        "@finalizer",
        "@init",
        "@nostrip",
        "@operator",
        "@operator_r",
        "@operator_s",
        "@reflect",
        "@section",
        "@unused",
        "@used",
        "@wasm",
        "@weak",
        "@winmain",
        "@naked",
        "@test",
        "@benchmark",
        "@cname",
        "@extern",
        "@asmname",
        "@tag",
    }
)


def deprecated_uses(cx: CheckContext) -> None:
    for name, symbol in cx.facts.deprecated:
        advice = " ".join(_advice(cx.db, symbol).split())
        cx.report(Code.DEPRECATED, f"'{symbol.name}' is deprecated{': ' if advice else ''}{advice}", name.token)


def _advice(db: Database, symbol: Symbol) -> str:
    """What its author gave to `@deprecated`, as an attribute or in the doc comment."""
    given = attribute_argument(db, symbol, "@deprecated")
    if given is not None and isinstance(given.constant, str):
        return readable(given.constant)
    node = db.declaration_of(symbol)
    return "".join([each.description for each in node.contracts if each.tag == "@deprecated"]) if node else ""


def unreachable_code(cx: CheckContext) -> None:
    for start, end in cx.facts.unreachable if not cx.tree.is_damaged else ():
        if cx.facts.checking_at(start) is Checking.LIVE:
            cx.report(Code.UNREACHABLE_CODE, "control never gets here", span(start, end))


def unused_variables(cx: CheckContext) -> None:
    if cx.tree.is_damaged:
        return
    declared, used = [], set()
    for reference in cx.analysis.references.values():
        symbol = reference.symbol
        if symbol.kind is Kind.LOCAL or symbol.kind is Kind.PARAMETER:
            if reference.role is Role.DECLARATION:
                declared.append(symbol)
            elif symbol.item is cx.item:
                used.add(symbol.start)
                used.update([each.start for each in reference.variants])
    unused = [each for each in declared if each.start not in used and not each.name.lstrip("$#").startswith("_")]
    if not unused:
        return
    # Code can also name a variable in a string, for `$eval` or `asm`.
    unsure = {cx.tree.chars[each.start : each.end] for each in cx.analysis.unresolved} | cx.analysis.probed_names
    removable = _removable_parameters(cx)
    for symbol in unused:
        place = span(symbol.start, symbol.start + len(symbol.name))
        if symbol.name in unsure or symbol.start in cx.facts.may_be_unused:
            continue
        if symbol.kind is Kind.LOCAL:
            cx.report(Code.UNUSED_VARIABLE, f"'{symbol.name}' is never used", place)
        elif symbol.start in removable:
            cx.report(Code.UNUSED_PARAMETER, f"'{symbol.name}' is never used", place)


def _removable_parameters(cx: CheckContext) -> set[int]:
    """Those of functions whose signature is their own choice, and that are more than a stub."""
    found: set[int] = set()
    for node in cx.tree.declarations:
        if not isinstance(node, ast.Function) or node.body is None or is_kept(node):
            continue
        if (isinstance(node.body, ast.Block) and not node.body.statements) or any(
            each.text == "main" for each in node.names
        ):
            continue
        parameters = node.parameters[node.receiver is not None :]
        found.update([each.name.start for each in parameters if each.name is not None and not each.attributes])
    return found


def is_kept(node: ast.Declaration) -> bool:
    return any(each.name.text in KEPT_BY or not each.is_builtin for each in node.attributes)
