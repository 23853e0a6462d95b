"""Writes the methods that a type lacks for an interface, and marks those that it has as `@dynamic`."""

from collections.abc import Iterator

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.layout import block, end_of_methods
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import ItemView, insert
from c3ls.ide.render.excerpts import one_line
from c3ls.ide.render.types import is_filled, show_value
from c3ls.index.source import Symbol
from c3ls.index.summary import Kind
from c3ls.semantics.model.signatures import Member
from c3ls.semantics.model.types import VOID, Named, unwrap
from c3ls.semantics.queries.declarations import interfaces_of
from c3ls.semantics.queries.members import method, missing_methods
from c3ls.semantics.queries.signatures import signature_of
from c3ls.semantics.resolve.generics import generic_names, unbound
from c3ls.syntax.nodes import parts
from c3ls.text.edits import Edit
from c3ls.text.problem import Problem


def add_interface_methods(context: AssistContext, problem: Problem) -> Iterator[Assist]:
    view, at = context.view, context.start
    db = view.db
    symbol = next((each for each in reversed(view.item.declarations) if each.start < at), None)
    node = symbol.node() if symbol else None
    listed = node and node.child_by_field_name("interfaces")
    if symbol is None or listed is None:
        return
    owner = Named(symbol, unbound(generic_names(db, symbol)))
    written = zip(parts(listed), interfaces_of(db, owner), strict=False)
    interface = next((type_ for each, type_ in written if each.start_byte <= at < each.end_byte), None)
    if not isinstance(interface, Named) or not (missing := missing_methods(db, owner, interface)):
        return
    existing = [(each, method(db, owner, each.symbol.name)) for each in missing]
    absent = [wanted for wanted, found in existing if found is None]

    def build() -> SourceChange:
        change, speller = SourceChange(), Speller(view)
        for _, found in existing:
            if found is not None:
                change.in_item(found.symbol.item, *_mark_dynamic(found.symbol))
        if stubs := "".join(f"\n\n{_stub(view, speller, symbol, each)}" for each in absent):
            change.in_file(view.file, insert(end_of_methods(symbol), stubs))
        return speller.add_imports(change)

    name = interface.symbol.name
    title = f"Add the missing methods of '{name}'" if absent else f"Mark the methods of '{name}' as '@dynamic'"
    yield Assist(title, AssistKind.QUICK_FIX, build, problem, is_preferred=True)


def _mark_dynamic(existing: Symbol) -> list[Edit]:
    node = existing.node()
    last = node and (node.child_by_field_name("generics") or node.child_by_field_name("parameters"))
    if last is None or existing.kind is not Kind.FUNCTION or existing.file.is_library:
        return []
    return [insert(last.end_byte, " @dynamic")]


def _stub(view: ItemView, speller: Speller, owner: Symbol, wanted: Member) -> str:
    """A copy of the interface's method, with the interface's generic arguments filled in."""
    symbol, node, arguments = wanted.symbol, wanted.symbol.node(), dict(wanted.bindings)
    source = ItemView(view.program, symbol.item)

    def copy(start: int, end: int) -> str:
        generics = [each for each in source.references_in(start, end) if each.symbol.kind is Kind.GENERIC_PARAMETER]
        edits = [
            Edit(each.start, each.end, show_value(view.db, arguments[each.symbol.name]))
            for each in generics
            if is_filled(arguments.get(each.symbol.name))
        ]
        return one_line(speller.borrowed(source, start, end, edits))

    signature = signature_of(view.db, symbol, wanted.bindings)
    written = node and node.child_by_field_name("return_type")
    parameters = ["&self"]
    for number, parameter in enumerate(signature.parameters, 1):
        text = copy(*parameter.span)
        parameters.append(text if parameter.symbol.name or parameter.has_default else f"{text} arg{number}")
    is_void = signature.result is None or unwrap(signature.result) == VOID
    head = f"fn {copy(*written.byte_range) if written else 'void'} {owner.name}.{symbol.name}({', '.join(parameters)})"
    return f"{head} @dynamic" + block(view.file, [] if is_void else ["return {};"], is_function=True)
