"""Tries a rename on a copy of the program: every name must mean what it meant, with no new finding."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Mapping

from c3ls.ide.rename.rules import CannotRenameError, place
from c3ls.index.source import Item, SourceFile, Symbol
from c3ls.jobs import Job
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.analyze import analyze
from c3ls.semantics.program import Program
from c3ls.text.edits import Edit, apply_edits
from c3ls.text.problem import Problem, Severity


class Trial:
    def __init__(self, program: Program, starts: Mapping[SourceFile, list[int]], old: str, new: str) -> None:
        """`starts` are where the old name is replaced, in order."""
        self.program, self.old, self.new = program, old, new
        self.growth = len(new) - len(old)
        self.starts = {file.path: offsets for file, offsets in starts.items()}
        self.copy = Program(program.version, program.target)
        self.copy.is_complete, self.copy.is_loose = program.is_complete, program.is_loose

    def run(self, items: Iterable[Item]) -> Job[None]:
        """Compares these items of the program with their renamed selves."""
        # A file that is included belongs to a section of another, so it is copied after that one.
        for file in sorted(self.program.files.values(), key=lambda each: each.host is not None):
            self.copy.add(self._copied(file) if file.path in self.starts or file.host else file)
            yield
        for item in items:
            renamed = self.copy.files[item.file.path].item_at(self._moved(item.file.path, item.start))
            before = analyze(self.program, item)
            yield
            after = analyze(self.copy, renamed)
            self._compare_names(item, before, renamed, after)
            self._compare_findings(before, renamed, after)
            yield

    def _copied(self, file: SourceFile) -> SourceFile:
        copy = SourceFile(file.path, file.text, file.version, file.summaries())
        copy.is_library = file.is_library
        edits = [Edit(start, start + len(self.old), self.new) for start in self.starts.get(file.path, ())]
        copy.update(apply_edits(file.text, edits))
        if file.host is not None:
            holder = self.copy.files.get(file.host.file.path, file.host.file)
            copy.set_host(holder.sections[file.host.file.sections.index(file.host)])
        return copy

    def _moved(self, path: str, offset: int) -> int:
        return offset + self.growth * bisect_left(self.starts.get(path, ()), offset)

    def _compare_names(self, item: Item, before: Analysis, renamed: Item, after: Analysis) -> None:
        def here(start: int) -> int:
            return self._moved(item.file.path, item.start + start) - renamed.start

        for start, reference in before.references.items():
            was, now = reference.symbol, after.references.get(here(start))
            if now is None:
                raise self._capture(item, start, None)
            is_same = (now.symbol.path, now.symbol.span[0]) == (was.path, self._moved(was.path, was.span[0]))
            if not is_same:
                raise self._capture(item, start, now.symbol)
        for each in before.properties:
            if (now := after.references.get(here(each.start))) is not None:
                raise self._capture(item, each.start, now.symbol)

    def _capture(self, item: Item, start: int, meaning: Symbol | None) -> CannotRenameError:
        other = f"the '{meaning.name}' at {place(meaning.file, meaning.span[0])}" if meaning else "something else"
        return CannotRenameError(
            f"After this rename the name at {place(item.file, item.start + start)} would mean {other}."
        )

    def _compare_findings(self, before: Analysis, renamed: Item, after: Analysis) -> None:
        known = Counter(each.code for each in _serious(before))
        # Those that speak of the new name come last, so that one of them is the one left over.
        for problem in sorted(_serious(after), key=lambda each: self.new in each.message):
            known[problem.code] -= 1
            if known[problem.code] < 0:
                where = place(renamed.file, renamed.start + problem.start)
                raise CannotRenameError(f"This rename would cause an error at {where}: {problem.message}.")


def _serious(analysis: Analysis) -> list[Problem]:
    return [each for each in analysis.problems if each.severity <= Severity.WARNING]
