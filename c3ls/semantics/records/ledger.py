"""A program's records, and how they follow a change.

The ledger describes one whole state of the program. `update` compares that with the state in hand, whether the two are
a keystroke or a restart apart, and drops the records that the difference can reach.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from typing import Any, Final

from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.words import items_mentioning
from c3ls.jobs import Job
from c3ls.semantics.dependents import Reach, reach_of
from c3ls.semantics.program import Program
from c3ls.semantics.records.file_record import HAS_MEMBERS, IS_IMPLIED, FileRecord, Offer, describe, state_key
from c3ls.semantics.records.item_record import HAS_FINDINGS, ItemRecord
from c3ls.semantics.records.keys import Meaning, file_key, key_of, module_text

# The plain data that a `Store` holds.
Stored = dict[str, Any]
_FILES_PER_PAUSE: Final = 10
# Among the `reads` of a record: its findings may rest on any text.
ANY_EDIT: Final = 0


class _Difference:
    """Between two states of a program."""

    def __init__(self) -> None:
        self.files: dict[str, FileRecord] = {}  # all, in the new state
        self.kept: list[tuple[FileRecord, int, FileRecord, int]] = []  # each unchanged item, before and after
        self.touched: set[int] = set()  # the keys of the items that went, or have another text
        self.words: set[bytes] = set()
        self.generic_modules: set[str] = set()
        self.flags = 0
        self.has_library_edit = False

    def add(self, offer: Offer) -> None:
        self.words.update(offer[0])
        self.generic_modules.update(offer[1])
        self.flags |= offer[2]

    def compare(self, old: FileRecord | None, new: FileRecord | None) -> None:
        before = {key: index for index, key in enumerate(old.keys)} if old is not None else {}
        old_digests, old_offers = old.digests_and_offers() if old is not None else ([], [])
        if new is not None:
            digests, offers = new.digests_and_offers()
            for index, key in enumerate(new.keys):
                was = before.pop(key, -1)
                if old is None or was < 0:
                    self.add(offers[index])
                elif old_digests[was] == digests[index]:
                    self.kept.append((old, was, new, index))
                else:
                    self.touched.add(key)
        for key, index in before.items():
            self.touched.add(key)
            self.add(old_offers[index])


class Ledger:
    """Get it with `current_ledger`. It answers for the program until that changes."""

    def __init__(self) -> None:
        # Asked once, for the state to start from.
        self.source: Callable[[], Stored] | None = None
        self.has_news = False  # since it was read or packed
        self._context = 0
        self._files: dict[str, FileRecord] = {}
        self._edits = -1
        self._commits = 0
        self._described: dict[str, FileRecord] = {}  # by updates that did not finish
        self._meanings: dict[Item, tuple[int, Meaning]] = {}
        self._by_key: tuple[list[int], dict[int, Item]] | None = None

    def of_file(self, file: SourceFile) -> FileRecord:
        return self._files[file.path]

    def get(self, item: Item) -> ItemRecord | None:
        file = self._files[item.file.path]
        return file.records[file.index_of(item)]

    def put(self, item: Item, record: ItemRecord) -> None:
        file = self._files[item.file.path]
        file.records[file.index_of(item)] = record
        self.has_news = True

    def item_key(self, item: Item) -> int:
        file = self._files[item.file.path]
        return file.keys[file.index_of(item)]

    def symbol_key(self, symbol: Symbol) -> int:
        item = symbol.item
        known = self._meanings.get(item)
        if known is None:
            known = self._meanings[item] = self.item_key(item), Meaning(item)
            known[1].text = b""
        return known[0] + known[1].offset_of(symbol.start)

    def item_of(self, key: int) -> Item | None:
        """Takes the key of an item, or of a symbol in it. None for that of a module."""
        if self._by_key is None:
            items: dict[int, Item] = {}
            for known in self._files.values():
                assert known.file is not None
                items.update(zip(known.keys, known.file.items, strict=True))
            self._by_key = sorted(items), items
        keys, by_key = self._by_key
        nearest = keys[bisect_right(keys, key) - 1]
        return by_key[nearest] if 0 <= key - nearest <= len(by_key[nearest].text) else None

    def packed(self) -> Job[Stored]:
        context, commits, files = self._context, self._commits, {}
        for path, file in list(self._files.items()):
            files[path] = file.packed()
            yield
        if commits != self._commits:
            return (yield from self.packed())
        return {"context": context, "files": files}

    def start_from(self, stored: Stored) -> None:
        try:
            context, files = stored["context"], {path: FileRecord(each) for path, each in stored["files"].items()}
        except (LookupError, TypeError, AttributeError):
            return
        self._context, self._files = context, files

    def adopt(self, program: Program, stored: Stored) -> Job[None]:
        """Takes in what another process has recorded, of this state or of any other."""
        other = Ledger()
        other.start_from(stored)
        yield from other.update(program)
        if not self._files:
            self.source, self._context, self._files = None, other._context, other._files
        yield from self.update(program)
        for path, theirs in other._files.items():
            ours = self._files[path]
            if ours.is_blank:
                self._files[path] = theirs
            elif ours is not theirs and not theirs.is_blank:
                records = ours.records
                for index, record in enumerate(theirs.records):
                    known = records[index]
                    if record is not None and (known is None or known.problems is None):
                        records[index] = record
                yield

    def is_current(self, program: Program) -> bool:
        return self._edits == program.edits

    def update(self, program: Program, *, only_bodies: bool = False) -> Job[bool]:
        """With `only_bodies`, declines a change of declarations: a half-typed one would cost records for nothing."""
        if self.source is not None:
            source, self.source = self.source, None
            self.start_from(source())
            yield
        while not self.is_current(program):
            if only_bodies and not self._files:
                return False
            commits, edits, context = self._commits, program.edits, _context_key(program)
            if only_bodies and context != self._context:
                return False
            difference = yield from self._difference(program)
            if only_bodies and difference.words:
                return False
            reach: Reach | None = None
            if context == self._context and not difference.flags & IS_IMPLIED:
                reach = yield from _reach(program, difference)
            # Another job may have been here meanwhile.
            if commits == self._commits and edits == program.edits:
                self._commit(program, difference, reach)
                self._context, self._edits = context, edits
        return True

    def _difference(self, program: Program) -> Job[_Difference]:
        difference, before, read = _Difference(), dict(self._files), 0
        for path, file in list(program.files.items()):
            old = new = before.pop(path, None)
            if old is None or not old.is_bound_to(file):
                state = state_key(file)
                if old is None or old.state != state:
                    new = self._described.get(path)
                    if new is None or new.state != state:
                        new = self._described[path] = yield from describe(program, file, state)
                    if self._files:
                        difference.compare(old, new)
                        difference.touched.add(file_key(path))
                        difference.has_library_edit = difference.has_library_edit or file.is_library
                read += 1
                if read % _FILES_PER_PAUSE == 0:
                    yield
            assert new is not None
            difference.files[path] = new
        for old in before.values():
            difference.compare(old, None)
        return difference

    def _commit(self, program: Program, difference: _Difference, reach: Reach | None) -> None:
        has_changed = difference.files != self._files
        self.has_news = self.has_news or has_changed or reach is None
        self._files, self._described, self._meanings = difference.files, {}, {}
        self._by_key = None
        self._commits += 1
        for path, file in self._files.items():
            if not file.is_bound_to(program.files[path]):
                file.bind(program.files[path])
        if reach is None:
            for file in self._files.values():
                file.clear()
            return
        for old, was, new, index in difference.kept:
            if not old.is_blank:
                new.records[index] = old.records[was]
        touched = difference.touched
        for item in reach.users:
            file = self._files[item.file.path]
            touched.add(file.keys[file.index_of(item)])
            if not file.is_blank:
                file.records[file.index_of(item)] = None
        if has_changed:
            touched.add(ANY_EDIT)
            self._drop_unsure(touched, {word.decode() for word in reach.words}, bool(difference.flags & HAS_MEMBERS))
        # Lints read a library's bodies without noting which.
        for path, file in self._files.items() if difference.has_library_edit else ():
            for record in file.records if not (file.is_blank or program.files[path].is_library) else []:
                if record is not None:
                    record.problems, record.reads = None, ()

    def _drop_unsure(self, touched: set[int], names: set[str], have_members_changed: bool) -> None:
        """Those that rest on something other than the names that their own text spells."""
        files = [file for file in self._files.values() if not file.is_blank]
        for file in files if names else []:
            records = file.records
            for index, record in enumerate(records):
                if record is not None and (
                    record.flags & HAS_FINDINGS
                    or (record.sought and (have_members_changed or not names.isdisjoint(record.sought)))
                ):
                    records[index] = None
                    touched.add(file.keys[index])
        for file in files:
            for record in file.records:
                if record is not None and record.reads and not touched.isdisjoint(record.reads):
                    record.problems, record.reads = None, ()


def current_ledger(program: Program) -> Job[Ledger]:
    ledger = program.attached(Ledger)
    yield from ledger.update(program)
    return ledger


def _reach(program: Program, difference: _Difference) -> Job[Reach | None]:
    def search(words: set[bytes]) -> Job[list[Item]]:
        return items_mentioning(program.files.values(), words)

    return reach_of(program, difference.words, difference.generic_modules, search)


def _context_key(program: Program) -> int:
    """Of all that any item may depend on without spelling a declaration's name."""
    target, shaping = program.target, set()
    for module, sections in program.modules.items():
        shaping.add((module, b""))
        for section in sections:
            if section.generics:
                shaping.add((module, module_text(section)))
            for include in section.includes:
                shaping.add((module, module_text(section) + Meaning(include.item).text))
    features = None if target.features is None else sorted(target.features)
    kind = program.is_complete, program.is_loose, program.is_executable, program.is_linted
    return key_of(
        ascii(
            (program.version, target.name, features, target.options, target.are_features_assumed, kind, sorted(shaping))
        ).encode()
    )
