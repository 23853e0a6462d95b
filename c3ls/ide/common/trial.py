"""Tries a change on a copy of the program: every name must keep its meaning, and no new error may appear."""

import os
from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto

from c3ls.ide.common.source_change import Destinations, SourceChange
from c3ls.ide.common.spellings import Comparison, spellings, words_of
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.index.summary import Flag
from c3ls.jobs import Job
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program
from c3ls.syntax.problems import syntax_problems
from c3ls.text.codes import Code
from c3ls.text.edits import apply_edits
from c3ls.text.problem import Problem, Severity


class UnsafeEditError(Exception):
    """An edit is refused. The message tells the user why."""


class Mode(Enum):
    EDIT = auto()
    RENAME = auto()  # each edit replaces a name, which must keep its meaning too
    REPAIR = auto()  # the error being fixed may hide others, so a declaration that has errors may show new ones


def place(file: SourceFile, offset: int) -> str:
    return f"{os.path.basename(file.path)}:{file.lines.line_of(offset) + 1}"


class Trial:
    def __init__(self, program: Program, change: SourceChange, mode: Mode = Mode.EDIT) -> None:
        self._program = program
        self._change = change
        self._destinations = Destinations(change)
        self._mode = mode
        # The program as the change leaves it, once `apply` has run.
        self.copy = Program(program.version, program.target)
        self.copy.is_complete, self.copy.is_loose = program.is_complete, program.is_loose
        self.comparison = Comparison(program, self.copy, self._destinations)
        self._copies: dict[SourceFile, SourceFile] = {}
        self._twins: dict[Item, Item] = {}  # the copy of each unchanged item of a copied file
        self._changed: dict[SourceFile, tuple[list[Item], list[Item]]] = {}  # before and after

    def apply(self) -> Job[None]:
        """Fills `copy`, and checks nothing."""
        if self.copy.files:
            return
        files, change = self._program.files, self._change
        created = [file for file, beside in change.created.items() if files.get(beside.path) is beside]
        # An included file belongs to a section of its host, so the host is copied first.
        for file in sorted((*files.values(), *created), key=lambda each: each.host is not None):
            if file in change.deleted:
                self._changed[file] = list(file.items), []
            else:
                is_touched = file in change.edits or file in change.renamed or file.host
                self.copy.add(self._copied(file) if is_touched else file)
            yield

    def run(self, dependents: Iterable[Item] = ()) -> Job[None]:
        """Checks the edited items, those in which a name may have come to mean something else, and `dependents`."""
        yield from self.apply()
        others = dict.fromkeys(dependents)
        compared = list(self._changed.values())
        if self._change.moved:  # code takes its old errors along to another file
            compared = [([x for before, _ in compared for x in before], [x for _, after in compared for x in after])]
        for before, after in compared:
            yield from self._compare(before, after)
        moved = self._moved_names()
        has_other_modules = self._program.modules.keys() != self.copy.modules.keys()
        for file in [each for each in self._program.files.values() if each not in self._change.deleted]:
            if file in self._copies or ((moved or has_other_modules) and not file.is_library):
                before = self._changed[file][0] if file in self._changed else []
                if self._mode is not Mode.REPAIR or not any(map(self._hides_imports, before)):
                    others |= dict.fromkeys((yield from self._bystanders(file, moved)))
        for item in others:
            if self.copy.files.get(item.file.path) is item.file:
                yield from self._compare([item], [item])
            elif item in self._twins:
                yield from self._compare([item], [self._twins[item]])

    def _copied(self, file: SourceFile) -> SourceFile:
        path = self._change.renamed.get(file, file.path)
        copy = self._copies[file] = SourceFile(path, file.text, file.version, file.summaries())
        copy.is_library = file.is_library
        originals = dict(zip(copy.items, file.items, strict=True))
        change = copy.update(apply_edits(file.text, self._change.edits.get(file, ())))
        before = [originals.pop(each) for each in (*change.removed, *change.rewritten)]
        self._changed[file] = [] if file in self._change.created else before, [*change.added, *change.rewritten]
        self._twins |= {original: twin for twin, original in originals.items()}
        if file.host is not None:
            holder = self._copies.get(file.host.file, file.host.file)
            copy.set_host(holder.sections[file.host.file.sections.index(file.host)])
        return copy

    def _hides_imports(self, item: Item) -> bool:
        """Whether it is a broken import, which withholds the errors of its whole section."""
        is_import = bool(item.symbols) and not item.declarations
        return is_import and bool(_errors(self._program, item))

    def _moved_names(self) -> set[str]:
        """As they are spelt before and after. Also those whose visibility a move changes."""
        spans = self._change.moved
        moved = [x for span in spans for x in span.file.declarations() if span.start <= x.span[0] < span.end]
        for symbol in [x for before, _ in self._changed.values() for item in before for x in item.declarations]:
            if spans and (now := self.comparison.counterpart(symbol)) and now.visibility != symbol.visibility:
                moved.append(symbol)
        arrived = (self.comparison.counterpart(each) for each in moved)
        return {each.name for each in (*moved, *arrived) if each is not None and not each.flags & Flag.METHOD}

    def _bystanders(self, file: SourceFile, moved: set[str]) -> Job[list[Item]]:
        """The unedited items that spell a name for which a lookup now gives another answer."""
        found = []
        for old, new in self.comparison.paired_sections(file):
            names = moved | self.comparison.names_in_flux(old, new)
            words = words_of(names)
            for item in file.items if names else ():
                if old in item.sections and (file not in self._copies or item in self._twins) and item.mentions(words):
                    if not all(map(self.comparison.means_the_same, spellings(item, names))):
                        found.append(item)
                    yield
        return found

    def _compare(self, before: list[Item], after: list[Item]) -> Job[None]:
        known: Counter[str] = Counter()
        for item in before:
            known.update(each.code for each in _errors(self._program, item))
            yield
        is_lenient = self._mode is Mode.REPAIR and bool(known)
        found = []
        for item in after:
            found += [(item, each) for each in _errors(self.copy, item)]
            yield
        if not is_lenient:
            for item in before:
                self._compare_names(item)
                yield
        # Of several errors with one code, the new one is most likely on text that the edits wrote.
        written = {each.text.encode() for listed in self._change.edits.values() for each in listed}
        for item, problem in sorted(found, key=lambda each: each[0].text[each[1].start : each[1].end] in written):
            known[problem.code] -= 1
            if known[problem.code] < 0 and (not is_lenient or problem.code == Code.AMBIGUOUS_NAME):
                where = place(item.file, item.start + problem.start)
                raise UnsafeEditError(f"This would cause an error at {where}: {problem.message}.")

    def _compare_names(self, item: Item) -> None:
        analysis = analyze(self._program, item)
        meanings: dict[int, Symbol | None] = {start: each.symbol for start, each in analysis.references.items()}
        meanings |= dict.fromkeys(each.start for each in analysis.properties)
        # `$defined(name)` changes its answer if the name comes into being.
        for name in analysis.unresolved:
            if item.parsed.chars[name.start : name.end] in analysis.probed_names:
                meanings[name.start] = None
        for start, was in meanings.items():
            path, offset, is_replaced = self._destinations.of(item.file, item.start + start)
            if is_replaced and self._mode is not Mode.RENAME:
                continue
            twin = self.copy.files[path].item_at(offset)
            reference = analyze(self.copy, twin).references.get(offset - twin.start)
            now = reference.symbol if reference else None
            if not self._is_same(was, now):
                other = f"the '{now.name}' at {place(now.file, now.span[0])}" if now else "something else"
                raise UnsafeEditError(f"The name at {place(item.file, item.start + start)} would mean {other}.")

    def _is_same(self, was: Symbol | None, now: Symbol | None) -> bool:
        if was is None or now is None:
            return was is now
        path, offset, is_replaced = self._destinations.of(was.file, was.span[0])
        if is_replaced and self._mode is not Mode.RENAME:
            return (now.path, now.kind) == (path, was.kind)  # the edits wrote its declaration anew
        return (now.path, now.span[0]) == (path, offset)


def _errors(program: Program, item: Item) -> list[Problem]:
    of_syntax = syntax_problems(item.parsed, is_interface_file=item.file.is_interface)
    return [each for each in (*of_syntax, *analyze(program, item).problems) if each.severity <= Severity.WARNING]
