"""Reading and writing places in a state, and what follows for the regions involved."""

from __future__ import annotations

from typing import Final

from c3ls.flow.graph import (
    AddressOf,
    Block,
    Call,
    Constant,
    Graph,
    Operand,
    Origin,
    Place,
    SliceOf,
    StepKind,
    Storage,
    Variable,
)
from c3ls.flow.ownership.kinds import has_pointers, is_allocator, is_standard
from c3ls.flow.ownership.state import State, Store, either, is_crowded, part_of, weak_copy
from c3ls.flow.ownership.suspicions import Mishap, Source, Suspicion, Wrong
from c3ls.flow.ownership.values import (
    ANY_ELEMENT,
    BEHIND,
    BUFFER,
    C_HEAP,
    CALLERS_POOL,
    EMPTIED,
    EMPTY,
    EXPIRED,
    FILES,
    FREED,
    FRESH,
    GIVEN,
    HEAP,
    HELD,
    INPUT,
    INSIDE,
    LITERAL,
    NOWHERE,
    NULL_VALUE,
    PLAIN,
    POOL,
    SLICED,
    SOME_REGION,
    START,
    STATIC_TEXT,
    UNKNOWN,
    UNKNOWN_VALUE,
    VARIABLE,
    Contents,
    Life,
    Path,
    Ref,
    Refs,
    Region,
    all_refs,
    joined,
    only,
    shifted,
    to,
)
from c3ls.index.summary import Flag
from c3ls.semantics.database import Database
from c3ls.semantics.model.types import Shape
from c3ls.semantics.queries.declarations import shape_of

_SOURCES: Final = {HEAP: Source.HEAP, POOL: Source.TEMP, BUFFER: Source.TEMP, C_HEAP: Source.C_HEAP, FILES: Source.FILE}


class Machine:
    """One analysis of one graph. What it notes of inputs holds for some path, whichever exit that takes."""

    def __init__(self, db: Database, graph: Graph, is_for_callers: bool) -> None:
        self.is_for_callers: Final = is_for_callers  # or else for its own findings
        self.db: Final = db
        self.graph: Final = graph
        self.state = State()
        self.block: Block = graph.blocks[0]
        self.suspicions: list[Suspicion] = []  # of the block in hand
        self.escaped: Final[set[Ref]] = set()  # inputs that may be kept, or freed
        self.disturbed: Final[set[Ref]] = set()  # inputs whose contents may be
        self.read: Final[set[Region]] = set()
        self.grown: Final[set[tuple[Ref, str]]] = set()  # with the name of the owner's type
        self.streamed: Final[set[Ref]] = set()  # inputs that are used through an interface of the library
        self.freeing_blocks: Final[dict[Region, set[Block]]] = {}
        self.handed_over: Final[set[Region]] = set()
        self.handing_out: Final[set[Region]] = set()  # allocators
        self.contained: Final[set[Region]] = set()  # put in a container
        self.maybe_null: Final[set[Region]] = set()
        self.returned: Final[set[Region]] = set()
        self.freed_on_fault: Final[set[Region]] = set()
        self.holders: Final[dict[Region, Variable]] = {}
        self.addressed: Final = _addressed(graph)

    @property
    def pool(self) -> Region:
        return self.state.scopes[-1].pool if self.state.scopes else CALLERS_POOL

    def allocator_in(self, refs: Refs) -> Region:
        ref = only(refs)
        if ref is None or len(refs) > 1 or ref.path:
            return SOME_REGION
        region = ref.region
        parameter = self.graph.parameters[region.key] if region.kind == INPUT and isinstance(region.key, int) else None
        # A pointer to an arena of the caller's is no allocator to free with.
        is_arena = parameter is not None and not region.path and not is_allocator(parameter.type)
        return SOME_REGION if is_arena else region

    def source_of(self, allocator: Region) -> Source:
        if allocator.kind == INPUT:
            return Source.FIELD if allocator.path else Source.PARAMETER
        return _SOURCES.get(allocator.kind, Source.UNKNOWN)

    def mishap(self, wrong: Wrong, region: Region, origin: Origin) -> Mishap:
        if region.kind == VARIABLE and isinstance(region.key, int):
            variable = self.graph.variables[region.key]
            return Mishap(wrong, origin.site, Source.STACK, variable.origin.site, holder=variable)
        life = self.state.lives.get(region) or PLAIN
        made = life.made
        callee = made.callee.symbol if made is not None and made.callee is not None else None
        return Mishap(
            wrong,
            origin.site,
            self.source_of(life.allocator),
            None if made is None else made.origin.site,
            life.ended and life.ended.site,
            life.phase == EXPIRED,
            self.holders.get(region),
            "" if callee is None else callee.name,
            callee is not None and is_standard(callee),
        )

    def suspect(self, wrong: Wrong, region: Region, origin: Origin, is_doubted: bool = False) -> None:
        is_doubted = is_doubted or region in self.state.doubted
        self.suspicions.append(Suspicion(self.mishap(wrong, region, origin), region, is_doubted))

    def use(self, refs: Refs, origin: Origin) -> None:
        """The memory behind them is read or written."""
        for ref in refs:
            region = ref.region
            if region.kind == INPUT:
                self.read.add(region)
            is_dead = region.kind >= INPUT and self.state.phase_of(region) >= FREED
            if is_dead and ref.shift != EMPTIED and only(refs) is not None:
                self.suspect(Wrong.USED, region, origin)

    def address(self, place: Place) -> Refs:
        variable = place.variable
        if variable.storage is Storage.GLOBAL or variable.storage is Storage.STATIC:
            return UNKNOWN
        refs, path = to(Region(VARIABLE, variable.index)), list[str]()
        is_after_pointer = False
        for step in place.steps:
            if step.is_indirect:
                found = self._reached(refs, tuple(path), is_after_pointer, place.origin)
                refs, path, is_after_pointer = self.load_at(found)[()], [], True
            if step.kind is StepKind.ELEMENT or step.kind is StepKind.INDEXED:
                path.append(ANY_ELEMENT)
            elif step.kind is StepKind.FIELD and (step.field is not None and not step.field.flags & Flag.INLINE):
                path.append(step.name)
        index = place.steps[-1].index if path == [ANY_ELEMENT] else None
        is_further = isinstance(index, Constant) and (index.value.integer or 0) > 0
        return shifted(refs, tuple(path), SLICED if is_further else INSIDE if path else START)

    def _reached(self, refs: Refs, path: Path, is_after_pointer: bool, origin: Origin) -> Refs:
        if is_after_pointer:
            self.use(refs, origin)
        return shifted(refs, path, START)

    def load_at(self, refs: Refs) -> Contents:
        found: Contents | None = None
        state = self.state
        for ref in refs:
            kind = ref.region.kind
            if kind == NOWHERE:
                continue
            value = UNKNOWN_VALUE
            if VARIABLE <= kind <= FRESH and ref.shift != EMPTIED:
                is_boxed = kind == FRESH and (life := state.lives.get(ref.region)) is not None and life.is_boxed
                value = part_of({(): to(ref.region)}, ref.path) if is_boxed else state.read(ref.region, ref.path)
                if ref.path and self.contained:
                    # Code that reads a container's own fields may do anything with its elements.
                    opened = [each.region for each in value[()] if each.region.kind == FRESH and each.shift == INSIDE]
                    self.handed_over.update(self.contained & state.reachable(opened))
                if kind == INPUT and value[()] is UNKNOWN:
                    self.disturbed.add(Ref(ref.region))
                if ref.is_weak or ANY_ELEMENT in ref.path:
                    value = weak_copy(value)
            found = value if found is None else either(found, value)
        return UNKNOWN_VALUE if found is None else found

    def load(self, operand: Operand) -> Contents:
        if isinstance(operand, Constant):
            constant = operand.value.constant
            if isinstance(constant, str) and constant:
                return {(): STATIC_TEXT}
            return NULL_VALUE if constant == 0 or constant == "" else UNKNOWN_VALUE
        assert isinstance(operand, Place)
        variable, is_tracked = operand.variable, has_pointers(self.db, operand.type)
        if self.state.stores and (variable.storage is Storage.GLOBAL or variable.storage is Storage.STATIC):
            self.look_at_globals(variable)
        if not operand.steps:
            if variable.storage is Storage.GLOBAL:
                return self._global(variable)
            return self.state.contents_of(Region(VARIABLE, variable.index)) if is_tracked else UNKNOWN_VALUE
        if not is_tracked and not operand.is_indirect:
            return UNKNOWN_VALUE
        refs = self.address(operand)
        if operand.is_indirect:
            self.use(refs, operand.origin)
        if not is_tracked:
            return UNKNOWN_VALUE
        value = self.load_at(refs)
        if self.state.stores:
            self._looked_at(value)
        if shape_of(self.db, operand.type) is not Shape.SLICE and self._is_in_owner(refs):
            return weak_copy(value)
        return value

    def _is_in_owner(self, refs: Refs) -> bool:
        """A pointer in a value that is known only as a whole may as well lead to something that it borrows."""
        ref = only(refs)
        if ref is None or not ref.path:
            return False
        cells = self.state.contents_of(ref.region)
        return ref.path not in cells and any(
            each.region.kind == FRESH for each in self.state.read(ref.region, ref.path)[()]
        )

    def _looked_at(self, value: Contents) -> None:
        for ref in all_refs(value):
            self.state.stores.pop(ref.region, None)

    def look_at_globals(self, variable: Variable | None = None) -> None:
        """At one, or at all."""
        stores = self.state.stores
        for region in [region for region, store in stores.items() if store.holder.kind == VARIABLE]:
            if variable is None or stores[region].holder.key == variable.index:
                del stores[region]

    def _global(self, variable: Variable) -> Contents:
        symbol = variable.symbol
        if symbol is not None and symbol.name in ("thread_allocator", "mem") and is_standard(symbol):
            return {(): to(self.state.heap)}
        if symbol is not None and symbol.name in ("current_temp", "tmem") and is_standard(symbol):
            return {(): to(self.pool)}
        return UNKNOWN_VALUE

    def store(self, place: Place, value: Contents, origin: Origin) -> None:
        variable = place.variable
        if not has_pointers(self.db, place.type):
            if place.is_indirect:
                self.use(self.address(place), place.origin)
            return
        refs = self.address(place)
        if place.is_indirect:
            self.use(refs, place.origin)
        elif variable.storage is Storage.GLOBAL or variable.storage is Storage.STATIC:
            self.look_at_globals(variable)
            for each in [ref for refs in value.values() if (ref := only(refs)) is not None]:
                if each.region.kind == VARIABLE or each.region.kind == FRESH:
                    self.state.stores[each.region] = Store(Region(VARIABLE, variable.index), origin)
        elif variable.symbol is not None and not place.steps:
            ref = only(value[()])
            if ref is not None and ref.region.kind == FRESH and ref.shift == START:
                self.holders.setdefault(ref.region, variable)
        last = place.steps[-1].field if place.steps else None
        if place.steps and place.steps[-1].kind is StepKind.FIELD and (last is None or last.flags & Flag.INLINE):
            # It shares its cells with the rest of what holds it.
            self.escape(all_refs(value))
            self.disturb(refs)
        else:
            self.store_at(refs, value, origin)

    def store_at(self, refs: Refs, value: Contents, origin: Origin) -> None:
        state, target = self.state, only(refs)
        is_exact = target is not None and VARIABLE <= target.region.kind <= FRESH and ANY_ELEMENT not in target.path
        if not is_exact or (target is not None and self._is_shared(target.region)):
            self.escape(all_refs(value))
        for ref in refs:
            region = ref.region
            if not VARIABLE <= region.kind <= FRESH:
                continue
            if ref.path:
                self._open_up(ref)
            if any(each.region == region for each in all_refs(value)):
                value = weak_copy(value)  # code that copies what points into itself mends the pointers afterwards
            stored = value if is_exact else either(state.read(region, ref.path), value)
            state.write(region, ref.path, UNKNOWN_VALUE if is_crowded(stored[()]) else stored)
            if region.kind == INPUT:
                for each in all_refs(value):
                    if each.region.kind == VARIABLE or each.region.kind == FRESH:
                        state.stores[each.region] = Store(region, origin)

    def add_element(self, owner: Refs, value: Contents, origin: Origin) -> None:
        """A container frees none of its elements, so those of one that is owed stay owed."""
        state, ref = self.state, only(owner)
        if ref is None or ref.region.kind != FRESH or ref.shift != START or state.phase_of(ref.region) != HELD:
            self.store_at(shifted(owner, (ANY_ELEMENT,), START), value, origin)
            return
        self.escape(frozenset([each for each in all_refs(value) if each.region.kind != FRESH or each.shift != START]))
        self.contained.update(state.reachable([each.region for each in all_refs(value)]))
        state.write(ref.region, (ANY_ELEMENT,), either(state.read(ref.region, (ANY_ELEMENT,)), value))

    def share_elements(self, owner: Refs) -> None:
        """Copies of a container's elements go where they cannot be followed."""
        self.escape(all_refs(self.load_at(shifted(owner, (ANY_ELEMENT,), START))))

    def _is_shared(self, region: Region) -> bool:
        return region in self.state.shared or (region.kind == FRESH and self.state.phase_of(region) == GIVEN)

    def _open_up(self, ref: Ref) -> None:
        """Code that writes a field of a library's owner takes its memory into its own hands."""
        cells = self.state.contents_of(ref.region)
        for size in range(len(ref.path)):
            for each in cells.get(ref.path[:size], ()):
                if each.region.kind == FRESH and each.region != ref.region:
                    self.escape(frozenset([each]))
                    self.state.forget(each.region)

    def escape(self, refs: Refs) -> None:
        """Someone else may keep them, and free them."""
        state = self.state
        for ref in refs:
            region = ref.region
            if region.kind == INPUT:
                self.escaped.add(Ref(region, ref.path))
            elif region.kind == VARIABLE:
                state.shared |= {region}
            elif region.kind == FRESH and (life := state.lives.get(region)) is not None and life.phase in (EMPTY, HELD):
                state.lives[region] = life._replace(phase=GIVEN)
                self.handed_over.add(region)
                self.handing_out.add(life.allocator)
        self.disturb(refs)

    def disturb(self, refs: Refs) -> None:
        """What they point to may be changed, and what it holds may be kept."""
        state = self.state
        for ref in refs:
            region = ref.region
            if not VARIABLE <= region.kind <= FRESH:
                continue
            if region.kind == INPUT:
                self.disturbed.add(Ref(region, ref.path))
            elif region not in state.cells:
                continue
            held = state.read(region, ref.path)
            if held != UNKNOWN_VALUE:
                state.write(region, ref.path, UNKNOWN_VALUE)
                inner = [each for each in all_refs(held) if each.region != region and not _is_behind(each, region)]
                self._looked_at(held)
                self.escape(frozenset(inner))

    def allocate(self, call: Call, name: object, allocator: Region, contents: Contents, like: Life = PLAIN) -> Region:
        """`like` tells what kind of owner it is, if any."""
        region, state = Region(FRESH, (call, name)), self.state
        if (before := state.lives.get(region)) is not None:
            if before.phase == HELD and before.lost >= 0:
                self.lose(region, before, call.origin, False)
            # The last round's is no longer followed, which is not to say that anyone has it.
            handed_over, handing_out = self.handed_over.copy(), self.handing_out.copy()
            self.escape(to(region))
            self.handed_over.intersection_update(handed_over)
            self.handing_out.intersection_update(handing_out)
            state.forget(region)
        is_owed = allocator.kind in (HEAP, INPUT, C_HEAP, FILES)
        state.lives[region] = Life(
            HELD if is_owed else GIVEN, allocator, call, None, like.destructor, like.owner, like.is_boxed
        )
        state.cells[region] = contents
        if not is_owed:
            self.escape(frozenset([each for each in all_refs(contents) if each.region.kind == FRESH]))
        return region

    def name_after(self, region: Region, place: Ref | None) -> None:
        if place is not None and not place.path and place.region.kind == VARIABLE and isinstance(place.region.key, int):
            self.holders.setdefault(region, self.graph.variables[place.region.key])

    def lose(self, region: Region, life: Life, origin: Origin, is_fault: bool) -> None:
        mishap = self.mishap(Wrong.LOST_ON_FAULT if is_fault else Wrong.LOST, region, origin)
        key = life.allocator.key
        parameter = self.graph.parameters[key] if life.allocator.kind == INPUT and isinstance(key, int) else None
        name = parameter.symbol.name if parameter is not None and parameter.symbol is not None else ""
        mishap = mishap._replace(destructor=life.destructor, allocator=name)
        self.suspicions.append(Suspicion(mishap, region, region in self.state.doubted, life.lost, life.allocator))

    def free(self, refs: Refs, allocator: Region | None, origin: Origin) -> None:
        """With no allocator, it is an owner that knows its own."""
        state, ref = self.state, only(refs)
        if ref is None or ref.shift == EMPTIED:
            self.escape(refs)
            return
        region, is_mixed = ref.region, bool(state.doubted)
        life = state.lives.get(region) or PLAIN
        # A temp allocator lets anything pass that it did not just hand out.
        is_strict = allocator is not None and allocator.kind in (HEAP, C_HEAP)
        if region.kind == LITERAL or region.kind == VARIABLE:
            if is_strict and (region.kind == LITERAL or ref.shift == START):
                wrong = Wrong.FREED_LITERAL if region.kind == LITERAL else Wrong.FREED_VARIABLE
                self.suspect(wrong, region, origin, is_mixed)
        elif life.phase < FREED and allocator is not None and _are_at_odds(life.allocator, allocator):
            self.suspect(Wrong.FREED_ELSEWHERE, region, origin, is_mixed)
            self.escape(refs)
        elif region.kind == FRESH and life.phase < FREED and allocator is not None and _is_past_start(ref, life):
            self.suspect(Wrong.FREED_SLICED, region, origin, is_mixed)
            self.escape(refs)
        elif region.kind > FRESH or ref.path or ref.shift != START:
            self.escape(refs)
        elif life.phase >= FREED:
            self.suspect(Wrong.FREED_TWICE if life.phase == FREED else Wrong.USED, region, origin)
        else:
            self.freeing_blocks.setdefault(region, set()).add(self.block)
            if allocator is not None and allocator.kind in (POOL, BUFFER, VARIABLE) and region.kind == FRESH:
                self.escape(refs)
                return
            own = life.allocator if region.kind == FRESH else allocator or SOME_REGION
            destructor = life.destructor or ("free" if allocator is None else "")
            state.lives[region] = life._replace(phase=FREED, allocator=own, ended=origin, destructor=destructor)
            if region.kind == FRESH:
                state.cells.pop(region, None)
            else:
                # What it held is still reached through it, as far as the caller can tell.
                self.escape(
                    frozenset([each for each in all_refs(state.contents_of(region)) if each.region.kind == FRESH])
                )

    def free_operand(self, call: Call, operand: Operand, refs: Refs, allocator: Region) -> None:
        """Nothing is known of where some pointers came from, but it is known that this variable's is now freed."""
        variable = operand.variable if isinstance(operand, Place) and not operand.steps else None
        if refs == UNKNOWN and variable is not None and not self.addressed >> variable.index & 1:
            region = self.allocate(call, None, SOME_REGION, UNKNOWN_VALUE)
            refs, self.state.lives[region] = to(region), PLAIN
            self.state.cells[Region(VARIABLE, variable.index)] = {(): refs}
        self.free(refs, allocator, call.origin)

    def slice_of(self, operation: SliceOf) -> Refs:
        place = operation.place
        whole = Place(place.variable, place.origin, place.steps[:-1])
        refs = self.load(whole)[()] if place.steps[-1].is_indirect else self.address(whole)
        if place.steps[-1].is_indirect and not has_pointers(self.db, whole.type):
            return UNKNOWN
        return shifted(refs, (), START if operation.is_from_start else SLICED)


def _is_behind(ref: Ref, region: Region) -> bool:
    """Whether it is what an input held from the start."""
    size = len(region.path)
    return (
        region.kind == INPUT
        and ref.region.key == region.key
        and ref.region.path[: size + 1] == joined(region.path, (BEHIND,))
    )


def _is_past_start(ref: Ref, life: Life) -> bool:
    """A DString's text follows its header."""
    if life.allocator.kind not in (HEAP, C_HEAP, INPUT):
        return False
    return ref.shift == SLICED or (life.owner == "DString" and ref.shift == INSIDE)


def _are_at_odds(made: Region, freeing: Region) -> bool:
    if freeing.kind == HEAP:
        return made.kind in (POOL, BUFFER) or (made.kind == INPUT and not made.path)
    return made.kind == HEAP and freeing.kind == POOL


def _addressed(graph: Graph) -> int:
    """The variables that code may change without naming them."""
    bits = 0
    for block in graph.blocks:
        for operation in block.operations:
            if isinstance(operation, AddressOf | SliceOf) and not operation.place.is_indirect:
                bits |= 1 << operation.place.variable.index
    for variable in graph.variables:
        if variable.storage is Storage.GLOBAL or variable.storage is Storage.STATIC:
            bits |= 1 << variable.index
    return bits
