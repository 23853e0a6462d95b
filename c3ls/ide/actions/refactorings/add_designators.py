"""Names the fields of a positional initializer.

Point p = { ‸1, 2 };   ->   Point p = { .x = 1, .y = 2 };
"""

from collections.abc import Iterator

from tree_sitter import Node

from c3ls.ide.actions.assist import Assist, AssistKind, SourceChange
from c3ls.ide.actions.context import AssistContext
from c3ls.ide.actions.support.initializers import initialized_struct
from c3ls.ide.actions.support.view import insert
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.summary import Flag
from c3ls.semantics.model.types import Named
from c3ls.semantics.queries.declarations import members_of
from c3ls.syntax.nodes import parts


def add_designators(context: AssistContext) -> Iterator[Assist]:
    braces = context.innermost("initializer_list")
    struct = initialized_struct(context.view, braces) if braces else None
    values = parts(braces) if braces else []
    if struct is not None and values and not any(each.type in ("designator", "splat") for each in values):
        yield Assist("Name the fields", AssistKind.REWRITE, lambda: _named(context, struct, values))


def _named(context: AssistContext, struct: Named, values: list[Node]) -> SourceChange:
    fields = members_of(context.view.db, struct.symbol)
    if any(not each.name or each.flags & Flag.CONDITIONAL for each in fields):
        raise UnsafeEditError(f"'{struct.symbol.name}' has a member with no name, or one that only some builds have.")
    if len(values) > len(fields):
        raise UnsafeEditError(f"There are more values than '{struct.symbol.name}' has fields.")
    return context.change(
        *[insert(each.start_byte, f".{field.name} = ") for each, field in zip(values, fields, strict=False)]
    )
