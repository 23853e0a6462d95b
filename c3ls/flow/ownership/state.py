"""What is known at one point of one path: the cells of memory, the lives of regions, and facts about numbers."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import Final, NamedTuple

from c3ls.flow.graph import Enter, Origin
from c3ls.flow.ownership.values import (
    ANY_ELEMENT,
    BEHIND,
    EMPTIED,
    EMPTY,
    FREED,
    FRESH,
    GIVEN,
    HELD,
    INPUT,
    INSIDE,
    NOWHERE,
    NULL,
    SOME_REGION,
    START,
    THE_HEAP,
    UNKNOWN,
    UNKNOWN_REF,
    UNKNOWN_VALUE,
    VARIABLE,
    Contents,
    Life,
    Path,
    Ref,
    Refs,
    Region,
    weakened,
)

# A walk down a linked list ends here.
_LONGEST_PATH: Final = 6
_MOST_REFS: Final = 8


class Fact(NamedTuple):
    """About a variable or a field of one, a comparison, or an input. It ends when one of `variables` is written."""

    subject: Hashable
    variables: int


class Store(NamedTuple):
    """A region was put where the caller can reach it, and nothing has looked there since."""

    holder: Region
    origin: Origin


class Scope(NamedTuple):
    entry: Enter
    heap: Region
    pool: Region


class State:
    """The inner tables are never changed, so copies share them."""

    __slots__ = ("cells", "doubted", "facts", "lives", "scopes", "shared", "stores")

    def __init__(self) -> None:
        self.cells: dict[Region, Contents] = {}
        self.lives: dict[Region, Life] = {}
        self.facts: dict[Fact, object] = {}
        self.stores: dict[Region, Store] = {}
        self.shared: frozenset[Region] = frozenset()  # variables whose address has escaped
        # Regions whose phase differs on other paths, after a test that may have told those paths apart.
        self.doubted: frozenset[Region] = frozenset()
        self.scopes: tuple[Scope, ...] = ()

    def copy(self) -> State:
        twin = State()
        twin.cells, twin.lives, twin.facts = self.cells.copy(), self.lives.copy(), self.facts.copy()
        twin.stores, twin.shared, twin.doubted, twin.scopes = self.stores.copy(), self.shared, self.doubted, self.scopes
        return twin

    def is_same(self, other: State) -> bool:
        return (
            self.cells == other.cells
            and self.lives == other.lives
            and self.facts == other.facts
            and self.stores.keys() == other.stores.keys()
            and (self.shared, self.doubted) == (other.shared, other.doubted)
        )

    @property
    def heap(self) -> Region:
        return self.scopes[-1].heap if self.scopes else THE_HEAP

    @property
    def key(self) -> frozenset[tuple[Region, int]]:
        """Paths are kept apart while they differ in this."""
        return frozenset([(region, max(life.phase, HELD)) for region, life in self.lives.items() if life.phase])

    def phase_of(self, region: Region) -> int:
        life = self.lives.get(region)
        return GIVEN if life is None else life.phase

    def contents_of(self, region: Region) -> Contents:
        found = self.cells.get(region)
        if found is not None:
            return found
        if region.kind != INPUT or len(region.path) >= _LONGEST_PATH:
            return UNKNOWN_VALUE
        inner = Region(INPUT, region.key, (*region.path, BEHIND))
        return {(): frozenset([Ref(inner, (), START, ANY_ELEMENT in region.path)])}

    def read(self, region: Region, path: Path) -> Contents:
        return part_of(self.contents_of(region), path)

    def write(self, region: Region, path: Path, value: Contents) -> None:
        if not path:
            self.cells[region] = value
            return
        size = len(path)
        cells = {each: refs for each, refs in self.contents_of(region).items() if each[:size] != path}
        for each, refs in value.items():
            cells[path + each] = refs
        self.cells[region] = cells

    def reachable(self, roots: Iterable[Region]) -> set[Region]:
        seen = set(roots)
        pending = list(seen)
        for region in pending:
            cells = self.cells.get(region)
            for refs in cells.values() if cells is not None else ():
                for ref in refs:
                    if ref.region not in seen:
                        seen.add(ref.region)
                        pending.append(ref.region)
        return seen

    def forget(self, region: Region) -> None:
        """Its name is needed for another allocation."""
        self.lives.pop(region, None)
        self.cells.pop(region, None)
        self.stores.pop(region, None)
        self.doubted -= {region}
        for holder, cells in self.cells.items():
            if any(ref.region == region for refs in cells.values() for ref in refs):
                self.cells[holder] = {
                    path: frozenset([UNKNOWN_REF if each.region == region else each for each in refs])
                    for path, refs in cells.items()
                }

    def drop_dead(self, live: int, block: int) -> None:
        """Keeps what live variables and the caller can reach, and what is owed."""
        roots = [
            each
            for each in self.cells
            if each.kind == INPUT or (each.kind == VARIABLE and isinstance(each.key, int) and live >> each.key & 1)
        ]
        kept = self.reachable(
            [*roots, *[region for region, store in self.stores.items() if store.holder.kind == VARIABLE]]
        )
        if any(each not in kept for each in self.cells):
            self.cells = {region: cells for region, cells in self.cells.items() if region in kept}
        for region, life in list(self.lives.items()):
            if region.kind == INPUT or region in kept:
                continue
            if life.phase != HELD:
                del self.lives[region]
                self.stores.pop(region, None)
            elif life.lost < 0:
                self.lives[region] = life._replace(lost=block)
        if self.facts:
            self.facts = {fact: value for fact, value in self.facts.items() if not fact.variables & ~live}


def part_of(value: Contents, path: Path) -> Contents:
    if not path:
        return value
    size = len(path)
    part = {each[size:]: refs for each, refs in value.items() if each[:size] == path} if len(value) > 1 else {}
    if () not in part:
        above = size - 1
        while path[:above] not in value:
            above -= 1
        part[()] = _inside(value[path[:above]], path[above:])
    return part


def _inside(refs: Refs, path: Path) -> Refs:
    """A cell of a value that is known only as a whole."""
    if refs is NULL or refs is UNKNOWN:
        return refs
    found = []
    for each in refs:
        region = each.region
        if region.kind == INPUT and each.shift == START and not each.path:
            inner = Region(INPUT, region.key, region.path + path)
            found.append(Ref(inner, (), START, each.is_weak or ANY_ELEMENT in path))
        elif region.kind == FRESH and each.shift != EMPTIED:
            found.append(Ref(region, (), INSIDE, each.is_weak))
        else:
            found.append(each if region.kind == NOWHERE else UNKNOWN_REF)
    return frozenset(found)


def either(one: Contents, other: Contents) -> Contents:
    if one is other or one == other:
        return one
    return {path: _cell(one, path) | _cell(other, path) for path in one.keys() | other.keys()}


def _cell(value: Contents, path: Path) -> Refs:
    return value.get(path) or part_of(value, path)[()]


def weak_copy(value: Contents) -> Contents:
    return {path: weakened(refs) for path, refs in value.items()}


def merged(one: State, other: State) -> State:
    """What holds on both paths. A region that they disagree about is no longer owed, nor known to be freed."""
    state = one.copy()
    for region in one.cells.keys() | other.cells.keys():
        if region.kind != INPUT and (region not in one.cells or region not in other.cells):
            state.cells[region] = one.cells.get(region) or other.cells[region]
        else:
            state.cells[region] = either(one.contents_of(region), other.contents_of(region))
    for region in one.lives.keys() | other.lives.keys():
        state.lives[region] = _merged_life(one.lives.get(region), other.lives.get(region))
    state.facts = {fact: value for fact, value in one.facts.items() if other.facts.get(fact, fact) == value}
    state.stores = other.stores | one.stores
    state.shared, state.doubted = one.shared | other.shared, one.doubted & other.doubted
    return state


def _merged_life(one: Life | None, other: Life | None) -> Life:
    if one is None or other is None:
        life = one or other
        assert life is not None
        return life._replace(phase=GIVEN) if life.phase else life
    if one.allocator != other.allocator and one.phase != FREED:
        return one._replace(phase=GIVEN, allocator=SOME_REGION)
    if one.phase == other.phase:
        return one
    return one._replace(phase=HELD if {one.phase, other.phase} == {EMPTY, HELD} else GIVEN)


def is_crowded(refs: Refs) -> bool:
    return len(refs) > _MOST_REFS
