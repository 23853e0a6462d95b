"""Finding, by their text alone, the few items that are worth analysing for a name."""

import re
from collections.abc import Collection, Iterable, Iterator

from c3ls.ide.jobs import Job
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind

_NAME_BYTES = frozenset(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$#@")
_GAP_BYTES = frozenset(b" \t\r\n/")
_ARGUMENT_END = re.compile(rb"\s*(?::(?!:)|=(?!=)|/)")
_SEGMENT_END = re.compile(rb"\s*(?:::|[;,@<{/]|\(<|$)|[ \t]*[\r\n]")
_BYTES_PER_PAUSE = 500_000


def word_starts(text: bytes, word: bytes, start: int = 0) -> Iterator[int]:
    """Where it stands as a whole name."""
    has_sigil = word[:1] in b"$#@"
    while word and (start := text.find(word, start)) >= 0:
        end = start + len(word)
        follows_name = start > 0 and text[start - 1] in _NAME_BYTES and not has_sigil
        if not follows_name and not text[end : end + 1].replace(b"_", b"a").isalnum():
            yield start
        start = end


def _may_be_member(text: bytes, start: int, end: int) -> bool:
    """Whether a dot comes before it, or a line break or a comment that may have one before it."""
    before = start - 1
    while before > 0 and text[before] in b" \t":
        before -= 1
    if text[before] not in _GAP_BYTES:
        return text[before] == ord(".")
    head = text[max(before - 200, 0) : before + 1].rstrip()
    return head.endswith((b".", b"/")) or b"//" in head.rpartition(b"\n")[2]


def _may_be_argument(text: bytes, start: int, end: int) -> bool:
    return _ARGUMENT_END.match(text, end) is not None


def _may_be_module(text: bytes, start: int, end: int) -> bool:
    return _SEGMENT_END.match(text, end) is not None


_SHAPES = {Kind.FIELD: _may_be_member, Kind.PARAMETER: _may_be_argument, Kind.MODULE: _may_be_module}


def items_spelling(files: Iterable[SourceFile], name: str, kind: Kind | None = None) -> Job[list[Item]]:
    """With the `kind` FIELD, PARAMETER or MODULE, only where it stands as a member, named argument or path would."""
    word, found, searched = name.encode(), list[Item](), 0
    fits = None if kind is None else _SHAPES[kind]
    for file in list(files):
        text, at = file.text, 0
        while (at := text.find(word, at)) >= 0:
            hits = word_starts(text, word, at)
            hit = next((each for each in hits if fits is None or fits(text, each, each + len(word))), None)
            if hit is None:
                break
            found.append(file.item_at(hit))
            at = max(found[-1].end, hit + 1)
        searched += len(text)
        if searched > _BYTES_PER_PAUSE:
            searched = 0
            yield
    return found


def items_in_touch_with(files: Collection[SourceFile], types: Iterable[Symbol], limit: int) -> Job[set[Item] | None]:
    """All items that could hold a value of these types; None if more than `limit` names lead to one.

    Code gets such a value only by spelling the type, or a declaration whose own text leads to it in the same way.
    """
    names, found = list(dict.fromkeys(each.name for each in types)), set[Item]()
    for name in names:
        for item in (yield from items_spelling(files, name)):
            found.add(item)
            if item.is_function and next(word_starts(item.text[: item.header], name.encode()), None) is None:
                continue
            for symbol in item.symbols:
                # Whoever calls a method has a value of its receiver's type.
                by_receiver = symbol.flags & Flag.METHOD and symbol.target[:1].isupper() and symbol.target != "String"
                leading = symbol.target if by_receiver else symbol.name
                if symbol.kind > Kind.INCLUDE and leading not in names:
                    names.append(leading)
        if len(names) > limit:
            return None
    return found
