"""A method that implements one of the library's interfaces takes the types that the interface has now.

fn usz? Point.to_format(&self, Formatter* f) @dynamic   ->   fn sz? Point.to_format(&self, Formatter* f) @dynamic
"""

from collections.abc import Iterator

from c3ls.ide.actions.support.view import ItemView, child, replace
from c3ls.ide.common.library_changes import is_standard
from c3ls.ide.upgrade.overlay import Rewrite
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.model.types import Named, Type, is_integer, unwrap
from c3ls.semantics.queries.declarations import interfaces_of
from c3ls.semantics.queries.members import member_table
from c3ls.semantics.queries.signatures import receiver_type, signature_of
from c3ls.syntax.nodes import parts


def interface_methods(view: ItemView) -> Iterator[Rewrite]:
    for method in [each for each in view.item.declarations if each.flags & Flag.DYNAMIC]:
        node, model = method.node(), _implemented(view, method)
        if node is None or model is None:
            continue
        own, wanted = signature_of(view.db, method), signature_of(view.db, model)
        written = [each.child_by_field_name("type") for each in parts(child(node, "parameters"))[1:]]
        if len(written) != len(wanted.parameters) or own.result is None or wanted.result is None:
            continue
        places = [(child(node, "return_type"), own.result, wanted.result)]
        places += [
            (type_, mine.type, theirs.type)
            for type_, mine, theirs in zip(written, own.parameters[1:], wanted.parameters, strict=True)
            if type_ is not None
        ]
        yield Rewrite([replace(child(at, "base"), str(unwrap(new))) for at, old, new in places if _differ(old, new)])


def _differ(old: Type, new: Type) -> bool:
    return is_integer(unwrap(old)) and is_integer(unwrap(new)) and unwrap(old) != unwrap(new)


def _implemented(view: ItemView, method: Symbol) -> Symbol | None:
    """A type need not name the interface, if only one has a method of that name."""
    db, receiver = view.db, receiver_type(view.db, method)
    named = (
        [each.symbol for each in interfaces_of(db, receiver) if isinstance(each, Named)]
        if isinstance(receiver, Named)
        else []
    )
    every = [each for each in view.program.types_with_members if each.kind is Kind.INTERFACE]
    for interfaces in (named, every):
        having = [each for each in interfaces if method.name.encode() in each.item.text]
        models = [model for each in having for model in member_table(db, each).get(method.name, ())]
        if len(models) == 1 and is_standard(models[0]):
            return models[0]
    return None
