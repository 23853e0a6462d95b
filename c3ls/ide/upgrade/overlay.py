"""A private copy of a program, and the loop that rewrites it in rounds."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from c3ls.ide.actions.support.view import ItemView
from c3ls.ide.common.imports import import_edits
from c3ls.ide.common.source_change import OffsetMap, SourceChange
from c3ls.ide.common.trial import UnsafeEditError
from c3ls.index.source import Item, Section, SourceFile
from c3ls.jobs import Job
from c3ls.semantics.analysis import Analysis
from c3ls.semantics.program import Program
from c3ls.semantics.thorough import analyze_thoroughly
from c3ls.text.edits import Edit, apply_edits

# One rewrite can overlap or reveal the next, so they are made in rounds.
MOST_ROUNDS = 40


class Rewrite(NamedTuple):
    """Edits that are made together or not at all. Their offsets count from an item's start."""

    edits: Sequence[Edit]
    imports: Collection[str] = ()
    note: str = ""  # what a person should know of it
    item: Item | None = None  # if it is not the one that the rule looked at


class Note(NamedTuple):
    """What a person should look at, though it compiles. The offsets count from the file's start."""

    path: str
    start: int
    end: int
    message: str


Rule = Callable[[ItemView], Iterable[Rewrite]]
Rewrites = Mapping[Item, Sequence[Rewrite]]


class Overlay:
    def __init__(self, program: Program, editable: Iterable[SourceFile]) -> None:
        """No one else may hold the program, or the editable files."""
        self.program = program
        self.files = list(editable)
        self.originals = {file: file.text for file in self.files}
        self.on_progress: Callable[[int, int], None] = lambda done, total: None
        self.notes: list[Note] = []
        self.unsettled: set[str] = set()  # the files that the last round still changed

    def items(self, *words: bytes) -> list[Item]:
        """With words, only those that spell one."""
        items = (item for file in self.files for item in file.items)
        return [item for item in items if not words or any(word in item.text for word in words)]

    def view(self, item: Item) -> ItemView:
        analyze_thoroughly(self.program, item)
        return ItemView(self.program, item)

    def views(self, items: Sequence[Item]) -> Iterator[ItemView]:
        for done, item in enumerate(items):
            self.on_progress(done, len(items))
            if not item.parsed.exceeded_limit:
                yield self.view(item)

    def apply(self, rewrites: Rewrites) -> list[SourceFile]:
        """Puts off those that touch an earlier one. Returns the files that changed."""
        change = SourceChange()
        imports: dict[Section, set[str]] = {}
        by_item: dict[Item, list[Rewrite]] = {}
        for item, listed in rewrites.items():
            for rewrite in listed:
                by_item.setdefault(rewrite.item or item, []).append(rewrite)
        for item, listed in by_item.items():
            for rewrite in compatible(listed):
                change.in_item(item, *rewrite.edits)
                if rewrite.note:
                    start = item.start + rewrite.edits[0].start
                    self.notes.append(Note(item.file.path, start, start, rewrite.note))
                imports.setdefault(item.sections[-1], set()).update(rewrite.imports)
        for section, modules in imports.items():
            for edits in import_edits(self.program.db, section, sorted(modules)).values():
                made = change.edits.get(section.file, [])
                change.in_file(section.file, *[each for each in edits if not any(_clash(each, one) for one in made)])
        texts = {file: apply_edits(file.text, edits) for file, edits in change.edits.items() if file in self.originals}
        changed = [file for file, text in texts.items() if text != file.text]
        for file in changed:
            self.replace(file, texts[file])
            moved = OffsetMap(change.edits[file]).moved
            self.notes = [
                each._replace(start=moved(each.start), end=moved(each.end)) if each.path == file.path else each
                for each in self.notes
            ]
        return changed

    def replace(self, file: SourceFile, text: bytes) -> None:
        self.program.apply(file, file.update(text))

    def once(self, rule: Rule, items: Sequence[Item]) -> Job[None]:
        found = {}
        for view in self.views(items):
            found[view.item] = _rewrites(rule, view)
            yield
        self.apply(found)

    def settle(self, *rules: Rule) -> Job[None]:
        """Applies the rules until none finds anything. An item is looked at again only if its analysis was dropped."""
        quiet: dict[Item, Analysis] = {}
        changed: list[SourceFile] = []
        for _ in range(MOST_ROUNDS):
            analyses, found = self.program.analyses, {}
            stale = [item for item in self.items() if item not in analyses or quiet.get(item) is not analyses[item][0]]
            for view in self.views(stale):
                # A later rule may rest on what an earlier one is about to mend.
                if rewrites := next(filter(None, (_rewrites(rule, view) for rule in rules)), None):
                    found[view.item] = rewrites
                else:
                    quiet[view.item] = view.analysis
                yield
            if not (changed := self.apply(found)):
                break
        self.unsettled.update(file.path for file in changed)


def _rewrites(rule: Rule, view: ItemView) -> list[Rewrite]:
    """Code that is too incomplete for a rule is left as it is."""
    found = []
    try:
        for rewrite in rule(view):
            found += [rewrite] if rewrite.edits or rewrite.imports else []
    except UnsafeEditError:
        pass
    return found


def _clash(one: Edit, other: Edit) -> bool:
    return one == other or (one.start < other.end and other.start < one.end)


def compatible(rewrites: Iterable[Rewrite]) -> list[Rewrite]:
    """As many as do not touch each other."""
    chosen: list[Rewrite] = []
    touched: set[int] = set()
    for rewrite in rewrites:
        offsets = {offset for each in rewrite.edits for offset in range(each.start, each.end + 1)}
        if touched.isdisjoint(offsets):
            chosen.append(rewrite)
            touched |= offsets
    return chosen
