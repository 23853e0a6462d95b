"""The unused declarations of a program, and their hints."""

from __future__ import annotations

import re
from collections.abc import Container
from typing import Final

from c3ls.index.source import Item, SourceFile
from c3ls.index.summary import Flag
from c3ls.index.words import words_in
from c3ls.jobs import Job
from c3ls.semantics.program import Program
from c3ls.semantics.records.item_record import ItemRecord
from c3ls.semantics.records.uses import records_of
from c3ls.semantics.unused import roots
from c3ls.semantics.unused.graph import Declared, Graph, Node
from c3ls.semantics.unused.members import unused_members
from c3ls.semantics.unused.templates import LibraryTemplates
from c3ls.text.codes import Code, Severity
from c3ls.text.problem import Problem, Tag

_SMALL_PROJECT_BYTES: Final = 10_000
_LISTS_METHODS: Final = re.compile(rb"::methods\b|\.methodsof\b")


class Unused:
    def __init__(self, item: Item, start: int, name: str, is_member: bool, users: list[Item]) -> None:
        self.item = item
        self.start = start  # in the item
        self.name = name
        self.is_member = is_member  # a field or an enum's value
        self.users = users  # all unused themselves

    @property
    def message(self) -> str:
        others = [each for each in self.users if not any(symbol.receiver == self.name for symbol in each.symbols)]
        return f"'{self.name}' is used only by unused code" if others else f"'{self.name}' is never used"


class UnusedCode:
    """The latest answer for a program. Get it with `program.attached`."""

    def __init__(self) -> None:
        self.by_path: dict[str, list[Unused]] = {}
        self.changes = 0  # grows when a hint comes, goes or changes
        self._edits = -1
        self._nodes: dict[ItemRecord, Node] = {}
        self._templates = LibraryTemplates()

    def listed(self) -> list[Unused]:
        return [each for in_file in self.by_path.values() for each in in_file]

    @property
    def has_answer(self) -> bool:
        return self._edits >= 0

    def is_current(self, program: Program) -> bool:
        return self._edits == program.edits

    def update(self, program: Program) -> Job[None]:
        if self.is_current(program):
            return
        by_path: dict[str, list[Unused]] = {}
        edits = program.edits
        if _can_tell(program):
            self._templates.follow(program)
            graph = yield from self._graph(program)
            yield from _mark(program, graph, self._templates)
            members = yield from unused_members(program, graph, self._templates)
            for each in _unused(graph, members):
                by_path.setdefault(each.item.file.path, []).append(each)
        self.changes += _shown(by_path) != _shown(self.by_path)
        self.by_path, self._edits = by_path, edits

    def _graph(self, program: Program) -> Job[Graph]:
        nodes: list[Node] = []
        for file in [each for each in program.files.values() if not each.is_library]:
            for item, record in (yield from records_of(program, [file])):
                node = self._nodes.get(record)
                if node is None or node.item is not item:
                    node = self._nodes[record] = Node(item, record)
                nodes.append(node)
        self._nodes = {each.record: each for each in nodes}
        return Graph(nodes)


def unused_declarations(program: Program, file: SourceFile, items: Container[Item]) -> Job[list[Problem]]:
    """In file offsets. `items` are those that the file has now."""
    known = program.attached(UnusedCode)
    if not may_have_unused(program, file):
        return []
    # While the user types, the hints are those of the last answer. The server asks for a new one in a pause.
    if not program.is_interactive or (not known.has_answer and _is_small(program)):
        yield from known.update(program)
    found: list[Problem] = []
    for each in known.by_path.get(file.path, []):
        if each.item in items:
            start = each.item.start + each.start
            end = start + len(each.name)
            found.append(Problem(Code.UNUSED_DECLARATION, each.message, start, end, Severity.HINT, Tag.UNNECESSARY))
    return found


def may_have_unused(program: Program, file: SourceFile) -> bool:
    return not file.is_library and not all(roots.is_plain_root(program, each) for each in file.declarations())


def _is_small(program: Program) -> bool:
    return sum([len(each.text) for each in program.files.values() if not each.is_library]) < _SMALL_PROJECT_BYTES


def _can_tell(program: Program) -> bool:
    """Code that is missing, or that only the compiler can produce, may use anything."""
    files = [each for each in program.files.values() if not each.is_library]
    is_whole = program.is_complete and not any(b"$exec" in each.text and _has_exec(each) for each in files)
    return is_whole and any(may_have_unused(program, each) for each in files)


def _has_exec(file: SourceFile) -> bool:
    return any(each.item.text.startswith(b"$exec", each.start) for part in file.sections for each in part.includes)


def _mark(program: Program, graph: Graph, templates: LibraryTemplates) -> Job[None]:
    """The cheap roots come first, so that the costly questions are asked only of what they leave."""
    for node in graph.nodes:
        symbols = node.item.declarations
        if not symbols or node.is_broken:
            graph.enliven(node)
        for symbol in symbols:
            if node.is_broken or roots.is_plain_root(program, symbol):
                _use(graph, node, symbol.start)
            elif roots.goes_with_receiver(program, symbol):
                for receiver in roots.own_receivers(program, symbol):
                    graph.followers.setdefault(receiver.item, []).append(node)
    yield
    for text in program.outside_texts():
        graph.seek([word.decode() for word in set(words_in(text))])
        yield
    yield from graph.spread()
    lists_methods = any(b"methods" in each.item.text and _LISTS_METHODS.search(each.item.text) for each in graph.nodes)
    for node in graph.nodes:
        for symbol in [each for each in node.item.declarations if not _is_used(graph, node, each.start)]:
            is_root = roots.is_linked(program, symbol) or roots.extends_library(program, node.item)
            if not is_root and symbol.flags & Flag.METHOD:
                is_root = lists_methods or (yield from templates.asks_for(program, symbol.name))
            if is_root:
                _use(graph, node, symbol.start)
            yield from graph.spread()
            yield


def _use(graph: Graph, node: Node, start: int) -> None:
    graph.enliven(node)
    graph.used.update([each.key for each in node.declared if each.start == start])


def _is_used(graph: Graph, node: Node, start: int) -> bool:
    """A type is used as soon as one of its members is."""
    if node not in graph.live:
        return False
    later = [each.start for each in node.item.symbols if each.start > start]
    own = [each for each in node.declared if start <= each.start and (not later or each.start < later[0])]
    return len(node.item.symbols) == 1 or not own or any(each.key in graph.used for each in own)


def _unused(graph: Graph, members: list[Declared]) -> list[Unused]:
    users: dict[int, list[Item]] = {}
    for node in graph.nodes:
        if node not in graph.live:
            sought = [each.key for name in node.sought for each in graph.by_name.get(name, [])]
            for key in node.uses.union(sought):
                users.setdefault(key, []).append(node.item)
    leaders: dict[Node, list[Item]] = {}
    for leader, followers in graph.followers.items():
        for node in followers:
            leaders.setdefault(node, []).append(leader)
    found = [Unused(each.node.item, each.start, each.name, True, users.get(each.key, [])) for each in members]
    for node in graph.nodes:
        symbols = node.item.declarations
        for symbol in [each for each in symbols if not _is_used(graph, node, each.start)]:
            keys = [each.key for each in node.declared if len(symbols) == 1 or each.start == symbol.start]
            items = [item for key in keys for item in users.get(key, []) if item is not node.item]
            items += leaders.get(node, [])
            found.append(Unused(node.item, symbol.start, symbol.name, False, list(dict.fromkeys(items))))
    return found


def _shown(by_path: dict[str, list[Unused]]) -> set[tuple[Item, int, str]]:
    return {(each.item, each.start, each.message) for listed in by_path.values() for each in listed}
