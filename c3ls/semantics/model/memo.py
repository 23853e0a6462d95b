"""What the statements of a long function came to, kept so that an edit costs only the statements that it touches."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import Final

from c3ls.index.source import Item, Symbol
from c3ls.semantics.model.analysis import Call, ModuleReference, Property, Reference, Switch
from c3ls.semantics.model.facts import Facts

_SPARE_STATEMENTS: Final = 3_000


class Walked:
    """One statement that had no finding. Offsets are those that it had when it was last met."""

    def __init__(self, start: int, end: int) -> None:
        self.start = start
        self.end = end
        # What it depends on: the variables around it that it uses, and the names that no variable may have.
        self.outer: list[tuple[Symbol, Hashable]] = []
        self.free_names: set[str] = set()
        self.references: dict[int, Reference] = {}
        self.modules: list[ModuleReference] = []
        self.properties: list[Property] = []
        self.calls: list[Call] = []
        self.switches: list[Switch] = []
        self.used_modules: set[str] = set()
        self.laid_out: set[Symbol] = set()
        self.probed: set[str] = set()
        self.facts = Facts()
        self.completes: bool | None = True
        self.breaks: list[bool | None] = []  # out of each enclosing statement
        self.has_compile_time_jump = False


class StatementMemo:
    """For one function, while no declaration changes."""

    def __init__(self, item: Item) -> None:
        self.item = item
        self.text = item.text
        # By text and surroundings. The checks have passed these.
        self.checked: dict[Hashable, Walked] = {}
        # By start, with their keys. A walk that paused has left these, and they hold only for `text`.
        self.unchecked: dict[int, tuple[Hashable, Walked]] = {}
        self.met: set[Hashable] = set()
        self.bytes_left: int | None = None  # that the walk may read anew before it pauses

    def begin(self, bytes_left: int | None) -> None:
        if self.text is not self.item.text:
            self.text, self.unchecked = self.item.text, {}
        self.met, self.bytes_left = set(), bytes_left

    def finish(self, faulty: Sequence[tuple[int, int]]) -> None:
        """Takes the spans in which the checks found something."""
        # Half-typed code may hide statements that the next key brings back.
        if len(self.checked) > _SPARE_STATEMENTS + len(self.met):
            self.checked = {key: walked for key, walked in self.checked.items() if key in self.met}
        for key, walked in self.unchecked.values():
            if not any(start < walked.end and walked.start < end for start, end in faulty):
                regions, walked.facts = walked.facts.regions, Facts()
                walked.facts.regions = regions
                self.checked[key] = walked
        self.unchecked = {}


class Paused(Exception):
    """The walk has used its share of time. The next one goes on from what the memo holds."""
