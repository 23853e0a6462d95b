"""Our own findings in each file, by the quickest way that is right: as kept, from the records, or analysed."""

from __future__ import annotations

import weakref
from collections.abc import Callable, Container, Iterator
from functools import partial
from typing import NamedTuple

from c3ls.index.source import Item, SourceFile
from c3ls.jobs import Job
from c3ls.lints.levels import LINT_CODES
from c3ls.semantics.program import Program
from c3ls.semantics.records.ledger import Ledger
from c3ls.server.indexing import LONGEST_ITEM_BYTES, Indexing, unrecorded_items
from c3ls.server.scheduler import Task
from c3ls.server.state import ServerState
from c3ls.text.problem import Problem

# With less than this to analyse, an open file does without the records.
MUCH_TEXT_BYTES = 100_000
# How long the typing must have paused before the lints that were put off are run.
LINTS_AFTER_S = 0.4


class Checked(NamedTuple):
    text: bytes
    program: weakref.ref[Program]
    revision: int
    edits: int  # a lint may have read any function's body
    problems: list[Problem]
    # The lints' findings in each item's own offsets, with its text at the time.
    lints: dict[Item, tuple[bytes, list[Problem]]]
    is_whole: bool  # False while some lints are put off


class OwnFindings:
    def __init__(self, state: ServerState, indexing: Indexing, on_lints: Callable[[], None]) -> None:
        """`on_lints` is called when findings that were put off are in."""
        self._state = state
        self._indexing = indexing
        self._on_lints = on_lints
        self._checked: dict[str, Checked] = {}
        self._unused_shown = weakref.WeakKeyDictionary[Program, int]()
        indexing.on_records = self._look_for_unused

    def all(self) -> Iterator[tuple[str, Checked]]:
        return iter(self._checked.items())

    def forget(self, path: str) -> None:
        self._checked.pop(path, None)
        self._state.scheduler.cancel(("later", path))

    def keep_only(self, paths: Container[str]) -> None:
        self._checked = {path: each for path, each in self._checked.items() if path in paths}

    def edited(self) -> None:
        """The work that can wait goes on waiting."""
        self._look_for_unused()
        for path in self._state.documents:
            if self._state.scheduler.has(("later", path)):
                self._come_back_to(path)

    def kept(self, program: Program, file: SourceFile, *, may_lag: bool) -> list[Problem] | None:
        kept = self._checked.get(file.path)
        is_current = kept and kept.program() is program and kept.edits == program.edits
        return kept.problems if kept and kept.text is file.text and (is_current or may_lag) else None

    def of(self, program: Program, file: SourceFile, *, may_lag: bool) -> Job[list[Problem]]:
        # On first use, since they bring in the whole analysis, which `initialize` need not wait for.
        from c3ls.ide.diagnostics.file import file_problems
        from c3ls.ide.diagnostics.recorded import recorded_problems

        if (problems := self.kept(program, file, may_lag=may_lag)) is not None:
            return problems
        earlier, put_off = self._checked.get(file.path), list[Item]()
        if file.path not in self._state.documents:
            problems = yield from recorded_problems(program, file)
        elif (yield from _are_records_quicker(program, file, is_first=earlier is None)):
            yield from _prepare_long_functions(program, file)
            problems = yield from recorded_problems(program, file)
            self._come_back_to(file.path)
        else:
            problems = yield from file_problems(program, file, None if earlier is None else put_off)
            if earlier is not None and put_off:
                problems = sorted(problems + _earlier_lints(earlier, put_off), key=lambda each: each.start)
                self._come_back_to(file.path)
        self._keep(program, file, problems, is_whole=not put_off)
        return problems

    def _keep(self, program: Program, file: SourceFile, problems: list[Problem], *, is_whole: bool) -> None:
        lints: dict[Item, tuple[bytes, list[Problem]]] = {}
        for problem in problems:
            if problem.code in LINT_CODES:
                item = file.item_at(problem.start)
                lints.setdefault(item, (item.text, []))[1].append(problem.shifted(-item.start))
        facts = file.text, weakref.ref(program), program.revision, program.edits
        self._checked[file.path] = Checked(*facts, problems, lints, is_whole)

    def _look_for_unused(self) -> None:
        scheduler, task = self._state.scheduler, Task(self._update_unused, is_background=True)
        scheduler.cancel("unused")
        scheduler.call_later("unused", LINTS_AFTER_S, partial(scheduler.add, "unused", task))

    def _update_unused(self) -> Job[None]:
        """It rests on every file, so it waits until the records of nearly all are there."""
        from c3ls.semantics.unused.report import UnusedCode

        for build, program in self._state.workspace.loaded_programs():
            ledger, known = program.attached(Ledger), program.attached(UnusedCode)
            if not build.settings.diagnostics_enabled or not (yield from ledger.update(program, only_bodies=True)):
                continue
            own = (each for each in program.files.values() if not each.is_library)
            missing = yield from unrecorded_items(program, own)
            if sum(len(item.text) for item in missing if item not in program.analyses) < MUCH_TEXT_BYTES:
                yield from known.update(program)
            if known.changes != self._unused_shown.get(program, 0):
                self._unused_shown[program] = known.changes
                stale = (path for path, each in self._checked.items() if each.program() is program)
                self._checked |= {path: self._checked[path]._replace(edits=-1) for path in stale}
                self._on_lints()

    def _come_back_to(self, path: str) -> None:
        scheduler, key = self._state.scheduler, ("later", path)
        task = Task(partial(self._catch_up, path), is_background=True)
        scheduler.cancel(key)
        scheduler.call_later(key, LINTS_AFTER_S, partial(scheduler.add, key, task))

    def _catch_up(self, path: str) -> Job[None]:
        """Analyses what the records stood in for, so that it is ready for typing. Runs the lints that were put off."""
        from c3ls.ide.diagnostics.file import file_problems
        from c3ls.ide.diagnostics.recorded import recorded_problems

        workspace, put_off = self._state.workspace, list[Item]()
        program = yield from workspace.program_for(path)
        if (file := program.files.get(path)) is None:
            return
        yield from file_problems(program, file, put_off)
        if path not in self._checked or self._checked[path].is_whole:
            return
        if any(len(item.text) > LONGEST_ITEM_BYTES for item in put_off):
            yield from self._indexing.wait_for((yield from workspace.build_for(path)), program, [file])
            problems = yield from recorded_problems(program, file)
        else:
            problems = yield from file_problems(program, file)
        self._keep(program, file, problems, is_whole=True)
        self._on_lints()


def _earlier_lints(earlier: Checked, items: list[Item]) -> list[Problem]:
    """Those of the functions that were not edited stay until the new ones are in, so that they do not flicker."""
    kept = ((item, *earlier.lints[item]) for item in items if item in earlier.lints)
    return [each.shifted(item.start) for item, text, problems in kept if text is item.text for each in problems]


def _are_records_quicker(program: Program, file: SourceFile, *, is_first: bool) -> Job[bool]:
    from c3ls.ide.diagnostics.recorded import unchecked_items
    from c3ls.semantics.pausing import is_long

    if len(file.text) <= LONGEST_ITEM_BYTES:
        return False
    # A long function is analysed in any case, but its lints are the dearer part.
    waiting = [item for item in file.items if item not in program.analyses and (is_first or not is_long(item))]
    size = sum([len(item.text) for item in waiting])
    if size < MUCH_TEXT_BYTES and not any(len(item.text) > LONGEST_ITEM_BYTES for item in waiting if is_first):
        return False
    ledger = program.attached(Ledger)
    if not (yield from ledger.update(program, only_bodies=True)):
        return False
    return 2 * sum(len(item.text) for item in unchecked_items(ledger, file)) < size


def _prepare_long_functions(program: Program, file: SourceFile) -> Job[None]:
    """Else the first key in one would wait for all of it."""
    from c3ls.ide.diagnostics.file import prepare_item

    for item in file.items:
        if len(item.text) > LONGEST_ITEM_BYTES:
            yield from prepare_item(program, item)
