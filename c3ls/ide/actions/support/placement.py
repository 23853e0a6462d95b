"""Code whose meaning rests on where or how it is written: `$$FUNC`, a macro's `static`, and what `$stringify` quotes.

The compiler settles these before anything runs, so they leave no trace in a graph. What shows only in the message of a
crash does not count.
"""

from collections.abc import Iterable
from enum import Enum, auto

from tree_sitter import Node

from c3ls.flow.library import reports_failure
from c3ls.ide.actions.support.view import ItemView, arguments_of, descendants, parent_of, value_of_argument
from c3ls.ide.common.trial import UnsafeEditError, place
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.database import VolatileCache
from c3ls.semantics.model.analysis import Call
from c3ls.syntax.nodes import ancestors


class Tie(Enum):
    FUNCTION_NAME = auto()
    STATIC = auto()  # each expansion has its own


_TIES = VolatileCache[Symbol, frozenset[Tie]]()  # of a macro's body, or of a parameter's default
_QUOTED_NAMES = VolatileCache[Symbol, frozenset[str]]()


def ties_of(view: ItemView, nodes: Iterable[Node]) -> set[Tie]:
    """Those of the code itself, of the macros that it calls, and of the defaults that it leaves to its callees."""
    found: set[Tie] = set()
    for node in descendants(nodes):
        if node.type == "builtin" and view.text(node).startswith("$$FUNC") and not _is_in_failure(view, node):
            found.add(Tie.FUNCTION_NAME)
        elif node.type == "declaration_stmt" and node.child_by_field_name("storage") is not None:
            found.add(Tie.STATIC)
        elif node.type == "call_expr" and (call := view.call(node)) and call.callee and not _fails(call):
            given = [each.parameter for each in call.arguments]
            expanded = [each.symbol for each in call.signature.parameters if each.has_default and each not in given]
            for symbol in [*expanded, *([call.callee] if call.callee.kind is Kind.MACRO else [])]:
                found |= _ties_of_declaration(view, symbol)
    return found


def _ties_of_declaration(view: ItemView, symbol: Symbol) -> frozenset[Tie]:
    known = _TIES.of(view.db)
    if symbol not in known:
        known[symbol] = frozenset()
        source = ItemView(view.program, symbol.item)
        declaration = parent_of(source.token(symbol.start))
        code = declaration.children_by_field_name("body" if symbol.kind is Kind.MACRO else "value")
        known[symbol] = frozenset(ties_of(source, code))
    return known[symbol]


def quoted_code(view: ItemView) -> list[Node]:
    """The arguments and trailing bodies whose text becomes a string."""
    found: list[Node] = []
    if b"$stringify" in view.item.text:
        calls = [each for each in descendants([view.root], into_lambdas=True) if each.type == "call_expr"]
        found += [e for call in calls if view.text(call.children[0]) == "$stringify" for e in arguments_of(call)]
    for call in view.analysis.calls:
        if call.callee is None or call.callee.kind is not Kind.MACRO or _fails(call):
            continue
        signature = call.signature
        takes_text = signature.block or any(each.sigil == "#" or each.is_raw for each in signature.parameters)
        if takes_text and (names := _quoted_names(view, call.callee)):
            node = parent_of(parent_of(view.token(call.start)))
            given = [(each, view.parameter_for(each)) for each in arguments_of(node)]
            found += [value_of_argument(each) for each, taker in given if not taker or taker.symbol.name in names]
            found += node.children_by_field_name("body") if signature.block and signature.block.name in names else []
    return [each for each in found if not _is_in_failure(view, each)]


def _quoted_names(view: ItemView, macro: Symbol) -> frozenset[str]:
    """Of its parameters; "" stands for the varargs."""
    known = _QUOTED_NAMES.of(view.db)
    if macro not in known:
        known[macro] = frozenset()
        source = ItemView(view.program, macro.item)
        names = [source.text(each) for each in descendants(quoted_code(source)) if each.type.endswith("_ident")]
        known[macro] = frozenset(
            "" if each.startswith("$va") else each for each in names if each[:1] != "$" or each[:3] == "$va"
        )
    return known[macro]


def check_is_not_quoted(view: ItemView, spans: Iterable[tuple[int, int]]) -> None:
    """For text that is about to change."""
    quoted = quoted_code(view)
    for start, end in spans:
        if any(each.start_byte <= start and end <= each.end_byte for each in quoted):
            raise UnsafeEditError(
                f"A macro turns the code at {place(view.file, view.item.start + start)} into a string."
            )


def _fails(call: Call) -> bool:
    return call.callee is not None and (bool(call.callee.flags & Flag.NORETURN) or reports_failure(call.callee))


def _is_in_failure(view: ItemView, node: Node) -> bool:
    calls = [view.call(parent_of(each)) for each in ancestors(node) if each.type == "call_invocation"]
    return any(each.type == "assert_stmt" for each in ancestors(node)) or any(each and _fails(each) for each in calls)
