"""Which items spell a name, told from their text alone."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Final

from c3ls.index.source import Item, SourceFile
from c3ls.jobs import Job

_WORD_BYTES: Final = frozenset(b"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_")
_ALL_ELSE_BLANK: Final = bytes(byte if byte in _WORD_BYTES else ord(" ") for byte in range(256))
# With more words than this, splitting a text is faster than searching it for each.
_SEARCHED_WORDS: Final = 10
_BYTES_PER_PAUSE: Final = 200_000


def words_in(text: bytes) -> list[bytes]:
    """Those of comments and strings too, and without their sigils."""
    return text.translate(_ALL_ELSE_BLANK).split()


def items_mentioning(files: Iterable[SourceFile], words: set[bytes]) -> Job[list[Item]]:
    found: list[Item] = []
    searched = 0
    for file in list(files):
        if len(words) <= _SEARCHED_WORDS:
            present = {word for word in words if word in file.text}
        else:
            present = words.intersection(words_in(file.text))
        if len(present) > _SEARCHED_WORDS:
            found += [item for item in file.items if not present.isdisjoint(words_in(item.text))]
        elif present:
            found += dict.fromkeys([item for word in present for item in items_with_word(file, word)])
        searched += len(file.text)
        if searched > _BYTES_PER_PAUSE:
            searched = 0
            yield
    return found


def items_with_word(file: SourceFile, word: bytes) -> Iterator[Item]:
    """The word has no sigil."""
    if word not in file.text:
        return
    # With blanks for all else, one search finds a whole word, however many longer ones hold it.
    text, wanted, at = b" %b " % file.text.translate(_ALL_ELSE_BLANK), b" %b " % word, 0
    while (at := text.find(wanted, at)) >= 0:
        item = file.item_at(at)
        yield item
        at = max(item.end, at + 1)
