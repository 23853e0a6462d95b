"""Finding, by their text alone, the items that spell a name."""

from collections.abc import Callable, Iterable, Iterator

from c3ls.index.source import Item, SourceFile
from c3ls.index.words import items_with_word
from c3ls.jobs import Job

# Takes a text and the span of a name in it. It may say yes too often, but never too seldom.
Shape = Callable[[bytes, int, int], bool]

_NAME_BYTES = frozenset(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$#@")
_LOOK_BYTES = 200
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


def spells(text: bytes, name: str, shape: Shape | None = None) -> bool:
    word = name.encode()
    return any(shape is None or shape(text, start, start + len(word)) for start in word_starts(text, word))


def as_member(text: bytes, start: int, end: int) -> bool:
    """After a dot, or after a comment that may have one before it."""
    if text[start - 1 : start] == b".":
        return True
    head = text[max(start - _LOOK_BYTES, 0) : start]
    code = head.rstrip()
    ends_in_comment = b"\n" in head[len(code) :] and b"//" in code.rpartition(b"\n")[2]
    return not code or ends_in_comment or code.endswith((b".", b"*/"))


def as_module(text: bytes, start: int, end: int) -> bool:
    """Before `::`, or at the end of the path in a `module` line or an import."""
    rest = text[end : end + _LOOK_BYTES]
    return rest.lstrip(b" \t")[:1] in b";,@<{/\r\n" or rest.lstrip().startswith((b"::", b"(<"))


def items_spelling(files: Iterable[SourceFile], name: str, shape: Shape | None = None) -> Job[list[Item]]:
    word, found, searched = name.lstrip("$#@").encode(), list[Item](), 0
    for file in list(files) if word else ():
        found += [item for item in items_with_word(file, word) if spells(item.text, name, shape)]
        searched += len(file.text)
        if searched > _BYTES_PER_PAUSE:
            searched = 0
            yield
    return found
