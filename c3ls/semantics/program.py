"""A set of files that are compiled together, with everything computed from them so far."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Callable, Iterable

from c3ls.index.source import Change, Item, Section, SourceFile
from c3ls.index.summary import Kind
from c3ls.jobs import Job, finish
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.database import Database
from c3ls.semantics.dependents import (
    Reach,
    exported_words,
    generic_modules_of,
    has_members,
    is_implied,
    reach_of,
    shapes_section,
)
from c3ls.semantics.evaluator import Inference
from c3ls.semantics.symbols import SymbolTable, is_related
from c3ls.semantics.target import Target
from c3ls.syntax.version import Version

# An analysis takes some twenty times the memory of its text, so only the newest are kept.
_ANALYSIS_BUDGET_BYTES = 2_000_000


class Program(SymbolTable):
    """A file may be in several programs. To change the version or the target, make a new one."""

    def __init__(self, version: Version, target: Target, files: Iterable[SourceFile] = ()) -> None:
        super().__init__(version, target)
        self.analyses: OrderedDict[Item, tuple[Analysis, int]] = OrderedDict()
        # Grows with every change that could alter another item's analysis.
        self.revision = 0
        # Grows with every change, also of a body.
        self.edits = 0
        # True in an editor, where a file's findings cannot wait for work on the whole project.
        self.is_interactive = False
        # What else may name its declarations: the project file, and the sources of the project's other targets.
        self.outside_texts: Callable[[], Iterable[bytes]] = tuple
        self.db = Database(self, target, Inference())
        self._databases = {target: self.db}
        self._analysed_bytes = 0
        for file in files:
            self.add(file)

    def database_for(self, target: Target) -> Database:
        if target not in self._databases:
            self._databases[target] = Database(self, target, Inference())
        return self._databases[target]

    def add(self, file: SourceFile) -> None:
        if file.path in self.files:
            self.remove(self.files[file.path])
        self.files[file.path] = file
        self._index_sections(file)
        self._index(file.items)
        self.forget_all()

    def remove(self, file: SourceFile) -> None:
        del self.files[file.path]
        self._unindex_sections(file)
        self._unindex(file.items)
        self.forget_all()

    def apply(self, file: SourceFile, change: Change) -> None:
        """Follows `file.update`."""
        self.edits += 1
        for item in change.rewritten:
            self.forget_analysis(item)
        # Lints read a library's bodies without noting which.
        if file.is_library and change.rewritten:
            self._forget_dependents([])
        if file.is_library:
            for analysis, _ in self.analyses.values():
                analysis.lints = None
        if not (change.removed or change.added or change.sections_changed):
            return
        self._unindex(change.removed)
        self._index(change.added)
        before = self._sections[file.path]
        self._unindex_sections(file)
        self._index_sections(file)
        changed = [*change.removed, *change.added]
        if not change.sections_changed:
            self._forget_dependents(changed)
        elif (modules := _changed_imports(before, self._sections[file.path], set(changed))) is not None:
            self._follow_imports(file, changed, modules)
        else:
            self.forget_all()

    def _follow_imports(self, file: SourceFile, changed: list[Item], modules: set[str]) -> None:
        """Only code that spells a name from those modules can have changed its meaning."""
        reached = (each for name, each in self.modules.items() if any(is_related(name, other) for other in modules))
        names = {symbol.name.lstrip("@").encode() for each in reached for part in each for symbol in part.declarations}
        for item in file.items:
            kept = self.analyses.get(item)
            if kept is not None and (kept[0].withholds_findings or _has_import(item) or item.mentions(names)):
                self.forget_analysis(item)
        for analysis, _ in self.analyses.values():
            if analysis.lints is not None and any(each.file is file for each in analysis.lints.bodies_read):
                analysis.lints = None
        for db in self._databases.values():
            for item in [each for each in file.items if each in db.trees]:
                db.forget(item)
                if item.mentions(names, in_body=False):
                    changed.append(item)
        self._forget_dependents(changed)

    def forget_all(self) -> None:
        self.revision += 1
        self.edits += 1
        self.analyses.clear()
        self._analysed_bytes = 0
        for db in self._databases.values():
            db.forget_all()

    def forget(self, item: Item) -> None:
        self.forget_analysis(item)
        for db in self._databases.values():
            db.forget(item)

    def keep_analysis(self, item: Item, analysis: Analysis) -> None:
        self.forget_analysis(item)
        while self._analysed_bytes > _ANALYSIS_BUDGET_BYTES:
            self.forget_analysis(next(iter(self.analyses)))
        self.analyses[item] = analysis, len(item.text)
        self._analysed_bytes += len(item.text)

    def forget_analysis(self, item: Item) -> None:
        if (kept := self.analyses.pop(item, None)) is not None:
            self._analysed_bytes -= kept[1]

    def _forget_dependents(self, changed: list[Item]) -> None:
        self.revision += 1
        for db in self._databases.values():
            db.forget_volatile()
        for item in changed:
            self.forget(item)
        known = set(self.analyses).union(*(db.trees for db in self._databases.values()))
        linted = [(each, each.lints) for each, _ in self.analyses.values() if each.lints is not None]
        for _, lints in linted:
            known.update(lints.bodies_read)

        def search(words: set[bytes]) -> Job[list[Item]]:
            yield
            return [item for item in known if item.mentions(words)]

        reach: Reach | None = None
        if not any(shapes_section(item) or is_implied(item) for item in changed):
            reach = finish(reach_of(self, exported_words(self, changed), generic_modules_of(self, changed), search))
        if reach is None:
            self.forget_all()
            return
        for item in reach.declarers:
            self.forget(item)
        stale = {*changed, *reach.users, *reach.declarers}
        for analysis, lints in linted:
            if not stale.isdisjoint(lints.bodies_read):
                analysis.lints = None
        names, has_new_members = {word.decode() for word in reach.words}, any(has_members(item) for item in changed)
        for item, (analysis, _) in list(self.analyses.items()):
            is_unsure = bool(analysis.unresolved or analysis.probed_names) and (
                has_new_members or not names.isdisjoint(analysis.probed_names)
            )
            # A finding may rest on the absence of anything at all.
            if item in reach.users or is_unsure or analysis.has_findings:
                self.forget_analysis(item)


def _has_import(item: Item) -> bool:
    return any(symbol.kind is Kind.IMPORT for symbol in item.symbols)


def _changed_imports(before: list[Section], after: list[Section], changed: set[Item]) -> set[str] | None:
    """The modules whose imports differ; None if the sections differ in anything else."""

    def rest(section: Section) -> object:
        kept = [each for each in section.declarations if each.item not in changed]
        return section.declaration, section.aliases, kept

    # An included file shares its host's imports.
    if any(each.includes for each in (*before, *after)) or list(map(rest, before)) != list(map(rest, after)):
        return None
    modules = set()
    for pair in zip(before, after, strict=True):
        old, new = ({(each.name, each.flags) for each in section.imports} for section in pair)
        modules |= {name for name, _ in old ^ new}
    return modules


def program_of(db: Database) -> Program:
    """Semantics sees only the program's symbols; the layers above it also ask for analyses."""
    assert isinstance(db.program, Program)
    return db.program
