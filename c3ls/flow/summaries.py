"""What is known of callees, kept between edits.

A summary may rest on those of the callees, to a fixed depth; below it, a callee is unknown. So recursion ends, and the
order of questions cannot change an answer. After an edit a summary is made again only if its own text, or one of the
summaries that it read, has changed.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable
from typing import Final, Generic, TypeVar

from c3ls.flow.build import graph_of
from c3ls.flow.graph import Graph
from c3ls.index.source import Item
from c3ls.semantics.body import Instance
from c3ls.semantics.database import Database, VolatileCache

T = TypeVar("T")

_KEPT: Final = 20_000


class Unfinished(Exception):
    """The allowance is spent. The summaries made so far are kept, so asking again gets further."""


class Allowance:
    """Enter it to bound the bytes of code that are summarized in one go."""

    def __init__(self, db: Database, size: int) -> None:
        self._db = db
        self.left = size

    def __enter__(self) -> None:
        _ALLOWANCES.of(self._db)[None] = self

    def __exit__(self, *error: object) -> None:
        _ALLOWANCES.of(self._db).clear()


_ALLOWANCES: Final[VolatileCache[None, Allowance]] = VolatileCache()


class _Record(Generic[T]):
    def __init__(self, text: bytes, read: list[tuple[Instance, T | None]], summary: T | None) -> None:
        self.text = text
        self.read = read
        self.summary = summary


class _Answer(Generic[T]):
    def __init__(self, summary: T | None, bodies: dict[Item, bytes]) -> None:
        self.summary = summary
        self.bodies = bodies


class Summaries(Generic[T]):
    """One kind of summary. Summaries must compare equal when they say the same."""

    def __init__(self, summarize: Callable[[Graph, Callees[T]], T | None], depth: int, longest: int) -> None:
        self.summarize: Final = summarize
        self.depth: Final = depth
        self.longest: Final = longest  # in bytes; a longer function is unknown to its callers
        self._records: Final[VolatileCache[Hashable, list[_Record[T]]]] = VolatileCache()
        self._answers: Final[VolatileCache[Hashable, _Answer[T]]] = VolatileCache()

    def callees(self, db: Database) -> Callees[T]:
        """For one function's analysis to ask."""
        if len(self._answers.of(db)) > _KEPT:
            self._answers.of(db).clear()
            self._records.of(db).clear()
        return Callees(self, db, self.depth, False)

    def answer(self, db: Database, instance: Instance, depth: int) -> _Answer[T]:
        item, answers = instance.symbol.item, self._answers.of(db)
        found = answers.get((instance.key, depth))
        if found is None or any(each.text is not text for each, text in found.bodies.items()):
            callees = Callees(self, db, depth - 1, item.file.is_library)
            summary = None if len(item.text) > self.longest else self._summary(instance, callees)
            if not item.file.is_library:
                callees.bodies[item] = item.text
            found = answers[instance.key, depth] = _Answer(summary, callees.bodies)
        return found

    def _summary(self, instance: Instance, callees: Callees[T]) -> T | None:
        text = instance.symbol.item.text
        records = self._records.of(callees.db).setdefault(instance.key, [])
        records[:] = [each for each in records[-self.depth :] if each.text is text]
        for record in reversed(records):
            callees.forget()
            if all(callees.of(callee) == summary for callee, summary in record.read):
                return record.summary
        callees.forget()
        allowance = _ALLOWANCES.of(callees.db).get(None)
        if allowance is not None and allowance.left <= 0:
            raise Unfinished
        graph = graph_of(callees.db, instance)
        made = None if graph is None else self.summarize(graph, callees)
        records.append(_Record(text, list(callees.read.values()), made))
        if allowance is not None:
            allowance.left -= len(text)
        return made


class Callees(Generic[T]):
    """Gives one analysis the summaries that it asks for, and remembers which those were."""

    def __init__(self, summaries: Summaries[T], db: Database, depth: int, is_in_library: bool) -> None:
        self.db: Final = db
        self.read: Final[dict[Hashable, tuple[Instance, T | None]]] = {}
        self.bodies: Final[dict[Item, bytes]] = {}  # outside libraries, all that the answers rest on, with its text
        self._summaries: Final = summaries
        self._depth: Final = depth
        self._is_in_library: Final = is_in_library

    def of(self, callee: Instance) -> T | None:
        """None for what is unknown, and so may do anything."""
        if (known := self.read.get(callee.key)) is not None:
            return known[1]
        is_library, summary = callee.symbol.file.is_library, None
        depth = self._summaries.depth if is_library and not self._is_in_library else self._depth
        if depth > 0 and (is_library or not self._is_in_library):
            answer = self._summaries.answer(self.db, callee, depth)
            self.bodies.update(answer.bodies)
            summary = answer.summary
        self.read[callee.key] = callee, summary
        return summary

    def forget(self) -> None:
        self.read.clear()
        self.bodies.clear()
