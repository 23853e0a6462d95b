"""Adds the fields that a struct's initializer leaves out, each with the zero that it has anyway.

Point p = { .x = 1‸ };   ->   Point p = { .x = 1, .y = 0 };
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.initializers import initialized_struct
from c3ls.ide.actions.support.layout import append_to_list, indent_unit, indentation_at
from c3ls.ide.actions.support.spelling import Speller
from c3ls.ide.actions.support.view import ItemView, child
from c3ls.index.source import Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.semantics.model.types import Array, Named
from c3ls.semantics.queries.declarations import members_of, value_of
from c3ls.syntax.nodes import parts
from c3ls.text.edits import Edit

_MOST_ON_ONE_LINE = 3


def fill_initializer(context: AssistContext) -> Iterator[Assist]:
    view, braces = context.view, context.innermost("initializer_list")
    struct = initialized_struct(view, braces) if braces else None
    if braces is None or struct is None or any(each.type != "designator" for each in parts(braces)):
        return
    given = {view.text(child(child(each, "path"), "field")) for each in parts(braces)}
    if missing := [each for each in _fields(view, struct, struct.symbol) if each.name not in given]:
        yield Assist("Fill in the missing fields", AssistKind.REWRITE, lambda: _fill(context, braces, struct, missing))


def _fields(view: ItemView, struct: Named, owner: Symbol) -> Iterator[Symbol]:
    """Without those of a union, which overlap, and those that only some platforms have."""
    for field in members_of(view.db, owner):
        type_ = value_of(view.db, field, struct.bindings).type if field.name else None
        if field.kind is not Kind.FIELD or field.flags & Flag.CONDITIONAL:
            continue
        if not field.name and not field.item.text.startswith(b"union", field.start):
            yield from _fields(view, struct, field)
        elif field.name and not (isinstance(type_, Array) and type_.length is None):
            yield field


def _fill(context: AssistContext, braces: Node, struct: Named, missing: list[Symbol]) -> SourceChange:
    view, speller, entries = context.view, Speller(context.view), parts(braces)
    zeros = [speller.zero(value_of(view.db, each, struct.bindings).type) for each in missing]
    new = [f".{field.name} = {zero}" for field, zero in zip(missing, zeros, strict=True)]
    if entries:
        return context.change(*append_to_list(view, braces, entries, new))
    if len(new) <= _MOST_ON_ONE_LINE and "\n" not in view.text(braces):
        return context.change(Edit(*braces.byte_range, f"{{ {', '.join(new)} }}"))
    indent = indentation_at(view.item, braces.start_byte)
    lines = "".join(f"\n{indent}{indent_unit(view.file)}{each}," for each in new)
    return context.change(Edit(*braces.byte_range, f"{{{lines}\n{indent}}}"))
