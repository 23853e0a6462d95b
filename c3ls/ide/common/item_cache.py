"""Results that depend on nothing but one item's text, kept from one edit to the next."""

from collections.abc import Callable
from typing import Generic
from weakref import WeakKeyDictionary

from c3ls.index.source import Item, SourceFile
from c3ls.jobs import Job, Result

# An item this large is data. What is asked after each edit must do without its tree.
HUGE_ITEM_BYTES = 500_000
_FILES_KEPT = 16
_HITS_PER_PAUSE = 1000


class ItemCache(Generic[Result]):
    def __init__(self, compute: Callable[[Item], Result]) -> None:
        self._compute = compute
        self._files: WeakKeyDictionary[SourceFile, dict[bytes, Result]] = WeakKeyDictionary()

    def results(self, file: SourceFile) -> Job[list[tuple[Item, Result]]]:
        """What a dropped job computed is kept, so that steady typing cannot starve a large file."""
        known = self._files.pop(file, {})
        self._files[file] = known
        if len(self._files) > _FILES_KEPT:
            del self._files[next(iter(self._files))]
        found: list[tuple[Item, Result]] = []
        for count, item in enumerate(file.items[:], 1):
            is_new = item.text not in known
            if is_new:
                known[item.text] = self._compute(item)
            found.append((item, known[item.text]))
            if is_new or not count % _HITS_PER_PAUSE:
                yield
        if len(known) > len(found):
            self._files[file] = {item.text: result for item, result in found}
        return found
