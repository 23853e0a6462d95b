"""Finding, by their text alone, the few items that are worth analysing for a name."""

import re
from collections.abc import Callable, Iterable, Iterator

from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.jobs import Job
from c3ls.semantics.resolve.visibility import access_error, is_generic, needs_prefix

# Takes a text and the span of a name in it. It may say yes too often, but never too seldom.
Shape = Callable[[bytes, int, int], bool]

_NAME_BYTES = frozenset(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$#@")
_LOOKBACK_BYTES = 200
_SEGMENT_END = re.compile(rb"\s*(?:::|[;,@<{/]|\(<|$)|[ \t]*[\r\n]")
_NEXT_BYTE = re.compile(rb"\s*(/[/*]|.?)")
# `Type.`, `Type{int}.`, `&int[].`, `&value.` or `alias name = int.`
_TYPE_AND_DOT = re.compile(
    rb"(?:\b_*[A-Z]\w*[a-z]\w*|}|>\)|(?:(?<![&\w])&|\b(?:alias|def) .*= *)\w[\w:.<>*[\]]*)\s*\.\s*$"
)
_LAZY_CALLEE = re.compile(rb"[@$]\w+\s*$")
_FIELD_AFTER_TYPE = re.compile(rb"\w+\s+(\w+)\s*[;@]")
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


def spells(text: bytes, name: str) -> bool:
    return next(word_starts(text, name.encode()), None) is not None


def _follows(text: bytes, start: int, mark: bytes) -> bool:
    """Whether the mark comes before it, or a comment that may have the mark before it."""
    if text[start - 1 : start] == mark:
        return True
    head = text[max(start - _LOOKBACK_BYTES, 0) : start]
    code = head.rstrip()
    ends_in_comment = b"\n" in head[len(code) :] and b"//" in code.rpartition(b"\n")[2]
    return not code or ends_in_comment or code.endswith((mark, b"*/"))


def _comes_next(text: bytes, end: int, mark: bytes) -> bool:
    after = _NEXT_BYTE.match(text, end)
    return after is not None and after[1] in (mark, b"//", b"/*")


def as_member(text: bytes, start: int, end: int) -> bool:
    return _follows(text, start, b".")


def as_method(text: bytes, start: int, end: int) -> bool:
    """Called, named through its type, or handed to a macro unevaluated: this sets it apart from a slice's `.len`."""
    if not as_member(text, start, end):
        return False
    if _comes_next(text, end, b"("):
        return True
    head = text[max(start - _LOOKBACK_BYTES, 0) : start]
    if _TYPE_AND_DOT.search(head[-60:]):
        return True
    if not any(_comes_next(text, end, mark) for mark in (b",", b")")):
        return False
    depth = 0
    for at in reversed(range(len(head))):
        depth += (head[at] == ord(")")) - (head[at] == ord("("))
        if depth < 0 or head[at] == ord(";"):
            return _LAZY_CALLEE.search(head, max(at - 60, 0), at) is not None
    return True


def as_argument(text: bytes, start: int, end: int) -> bool:
    return _comes_next(text, end, b":") and (_follows(text, start, b"(") or _follows(text, start, b","))


def as_argument_of_06(text: bytes, start: int, end: int) -> bool:
    """Also `f(.name = 1)`."""
    return as_argument(text, start, end) or (_comes_next(text, end, b"=") and as_member(text, start, end))


def as_module(text: bytes, start: int, end: int) -> bool:
    return _SEGMENT_END.match(text, end) is not None


def _with_path(text: bytes, start: int, end: int) -> bool:
    return _follows(text, start, b":")


def items_spelling(files: Iterable[SourceFile], name: str, shape: Shape | None = None) -> Job[list[Item]]:
    word, found, searched = name.encode(), list[Item](), 0
    for file in list(files):
        text, at = file.text, 0
        while (at := text.find(word, at)) >= 0:
            hits = word_starts(text, word, at)
            hit = next((each for each in hits if shape is None or shape(text, each, each + len(word))), None)
            if hit is None:
                break
            found.append(file.item_at(hit))
            at = max(found[-1].end, hit + 1)
        searched += len(text)
        if searched > _BYTES_PER_PAUSE:
            searched = 0
            yield
    return found


def items_naming(files: Iterable[SourceFile], symbol: Symbol) -> Job[list[Item]]:
    """Those that spell a module-level name or a member in a way, and in a place, that may mean it."""
    if symbol.flags & Flag.METHOD or symbol.kind is Kind.FIELD:
        return (yield from items_spelling(files, symbol.name, as_member if symbol.kind is Kind.FIELD else as_method))
    if symbol.visibility & Flag.LOCAL:
        files = [each for each in files if each is symbol.file or each.host is not None or symbol.file.host is not None]
    module, found = symbol.module, []
    wants_path = needs_prefix(symbol) and not is_generic(symbol)
    for item in (yield from items_spelling(files, symbol.name)):
        if all(access_error(section, symbol) for section in item.sections):
            continue
        is_outside = wants_path and all(section.module != module for section in item.sections)
        if not is_outside or any(_with_path(item.text, at, at) for at in word_starts(item.text, symbol.name.encode())):
            found.append(item)
    return found


def items_in_touch_with(files: Iterable[SourceFile], types: Iterable[Symbol], limit: int) -> Job[set[Item] | None]:
    """All items that could hold a value of these types; None if more than `limit` declarations lead to one.

    Code gets such a value only by naming the type, or a declaration whose own text leads to it in the same way.
    """
    files, leading, found = list(files), dict.fromkeys(types), set[Item]()
    pending = list(leading)
    for symbol in pending:
        for item in (yield from items_naming(files, symbol)):
            found.add(item)
            if item.is_function and not spells(item.text[: item.header], symbol.name):
                continue
            for each in _callback_fields(item, symbol) or item.symbols:
                # Whoever calls a method of one of these types is found through that type.
                is_covered = each.flags & Flag.METHOD and any(each.target == other.name for other in pending)
                if each.kind > Kind.INCLUDE and each not in leading and not is_covered:
                    if each.flags & Flag.OPERATOR:
                        return None
                    leading[each] = None
                    pending.append(each)
        if len(pending) > limit:
            return None
    return found


def _callback_fields(item: Item, type_: Symbol) -> list[Symbol]:
    """A table of function pointers is used everywhere, but each of its fields seldom, so the search follows those."""
    if type_.target != "fn" or [each.kind for each in item.symbols] != [Kind.STRUCT]:
        return []
    fields = [_FIELD_AFTER_TYPE.match(item.text, at) for at in word_starts(item.text, type_.name.encode())]
    return [Symbol(item, Kind.FIELD, each[1].decode(), each.start(1)) for each in fields if each] if all(fields) else []
