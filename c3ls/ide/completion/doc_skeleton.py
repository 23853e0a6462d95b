"""The skeleton of a doc comment, for a `<*` above a function or macro."""

import re

from c3ls.ide.completion.item import CompletionItem, ItemKind
from c3ls.ide.completion.rendering import RenderedItem, escaped
from c3ls.index.source import SourceFile
from c3ls.syntax.differences import Difference
from c3ls.syntax.parsed import Parsed
from c3ls.syntax.version import Version
from c3ls.text.lines import line_start

# The `*>` that an editor may have added, and the start of the declaration.
_BELOW = re.compile(rb"(\*>)?[ \t]*\r?\n[ \t]*((?:extern\s+)?(?:fn|macro))\s")
_LONGEST_HEADER = 2000
_LABEL = "<* doc comment *>"


def doc_skeleton(file: SourceFile, offset: int, version: Version) -> RenderedItem | None:
    text = file.text
    if not text.endswith(b"<*", 0, offset) or text[line_start(text, offset) : offset].strip() != b"<*":
        return None
    below = _BELOW.match(text, offset, offset + _LONGEST_HEADER)
    if below is None:
        return None
    parsed = Parsed(text[below.start(2) : below.start(2) + _LONGEST_HEADER], version)
    node = parsed.root.named_child(0) if parsed.root.named_child_count else None
    listed = node and node.child_by_field_name("parameters")
    if node is None or listed is None:
        return None
    parameters = [each for each in listed.named_children if each.type == "parameter"]
    names = [
        each.child_by_field_name("name") or each for each in parameters[bool(node.child_by_field_name("receiver")) :]
    ]
    separator = " :" if version.has(Difference.COLON_BEFORE_DESCRIPTION) else ""
    named = (parsed.text_of(each) for each in names if each.type != "parameter" or parsed.text_of(each)[:1] == "$")
    tags = [f"@param {escaped(name)}{separator}" for name in named]
    result = node.child_by_field_name("return_type")
    if result is not None and parsed.text_of(result).rstrip("?!") != "void":
        tags.append("@return")
    lines = ["", " ${1:Summary}", *(f' {tag} "${number}"' for number, tag in enumerate(tags, 2))]
    snippet = "\n".join([*lines, "" if below[1] else "*>"])
    return RenderedItem(CompletionItem(_LABEL, ItemKind.SNIPPET, 0.0), _LABEL, "", snippet, is_snippet=True)
