"""The tags of a doc comment, and the parameters that `@param` can name."""

import re

from c3ls.ide.completion.context import CompletionContext
from c3ls.ide.completion.item import ItemKind, Proximity

_TAG_PLACE = re.compile(rb"(?:<\*)?")
_MODE_PLACE = re.compile(rb"(?:<\*)?\s*@param\s*\[\s*&?")


def complete_tags(context: CompletionContext) -> bool:
    """Contract tags and `@param` modes. Returns whether nothing else can stand at the cursor."""
    before, tokens = context.cursor.line_before, context.at_cursor.tokens
    if _MODE_PLACE.fullmatch(before):
        for mode in ("in", "out", "inout"):
            context.add(mode, ItemKind.KEYWORD, Proximity.KEYWORD)
        return True
    if not _TAG_PLACE.fullmatch(before) or (tokens.accepts_value and before != b"<*"):
        return False
    faults = "@return" + context.db.version.optional_mark
    for tag in ("@param", "@require", "@ensure", "@return", faults, "@pure", "@deprecated"):
        item = context.add(tag, ItemKind.CONTRACT, Proximity.KEYWORD)
        if tag not in ("@pure", "@deprecated") and context.cursor.line_after in (b"", b"*>"):
            item.after = " "
    return True


def complete_undocumented_parameters(context: CompletionContext) -> None:
    at_cursor, cursor = context.at_cursor, context.cursor
    contracts = at_cursor.ancestors[1].named_children if at_cursor.parent(1) == "doc_comment" else []
    names = (each.child_by_field_name("name") for each in contracts if each.type == "param_contract")
    documented = {at_cursor.draft.text[slice(*name.byte_range)].decode() for name in names if name is not None}
    for symbol, type_ in at_cursor.unresolved.candidates if at_cursor.unresolved else ():
        if symbol.name and symbol.name not in documented and not cursor.path:
            context.add_symbol(symbol, Proximity.LOCAL, symbol.name + ":", type_)
