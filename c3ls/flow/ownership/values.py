"""Regions of memory, references into them, and where a region is in its life."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Final, NamedTuple

from c3ls.flow.graph import Call, Origin

# Fields by name, and these two.
Path = tuple[str, ...]
ANY_ELEMENT: Final = "[]"
BEHIND: Final = "*"  # only in the path of an input

# The kinds of region. They are plain integers, since every operation tests them.
NOWHERE: Final = 0  # what null and an empty slice point to
UNTRACKED: Final = 1
LITERAL: Final = 2
VARIABLE: Final = 3  # `key` is its index
INPUT: Final = 4  # what the caller passed: `key` is the parameter's position, and `path` leads from there
FRESH: Final = 5  # allocated by this function, or by a callee for it
# The allocators, which a reference names as it does memory.
HEAP: Final = 6
POOL: Final = 7  # `key` is the `Enter` of a `@pool`; None for the caller's pool
BUFFER: Final = 8  # `key` is the `Enter` of a `@stack_mem`
C_HEAP: Final = 9
FILES: Final = 10


class Region(NamedTuple):
    kind: int
    key: Hashable = None
    path: Path = ()


# Where in its region a reference points.
START: Final = 0
SLICED: Final = 1  # a slice that may have lost its first elements
INSIDE: Final = 2
EMPTIED: Final = 3  # it is what a container's `free` left behind


class Ref(NamedTuple):
    """A weak one was read from one of many cells, so nothing that is done through it is certain."""

    region: Region
    path: Path = ()
    shift: int = START
    is_weak: bool = False


Refs = frozenset[Ref]
# A value: what each of its cells may refer to. A cell that is not listed is part of the nearest one above it.
Contents = dict[Path, Refs]

NO_REGION: Final = Region(NOWHERE)
SOME_REGION: Final = Region(UNTRACKED)
THE_HEAP: Final = Region(HEAP)
CALLERS_POOL: Final = Region(POOL)
THE_C_HEAP: Final = Region(C_HEAP)
THE_FILES: Final = Region(FILES)
NULL_REF: Final = Ref(NO_REGION)
UNKNOWN_REF: Final = Ref(SOME_REGION)
NULL: Final[Refs] = frozenset([NULL_REF])
UNKNOWN: Final[Refs] = frozenset([UNKNOWN_REF])
STATIC_TEXT: Final[Refs] = frozenset([Ref(Region(LITERAL))])
UNKNOWN_VALUE: Final[Contents] = {(): UNKNOWN}
NULL_VALUE: Final[Contents] = {(): NULL}

# The phases of a life.
GIVEN: Final = 0  # nobody here has to free it: it has escaped, or it is temporary
EMPTY: Final = 1  # a container that has an allocator, and no memory yet
HELD: Final = 2
FREED: Final = 3
EXPIRED: Final = 4  # its pool has ended


class Life(NamedTuple):
    phase: int
    allocator: Region
    made: Call | None = None
    ended: Origin | None = None
    destructor: str = ""  # of a library's owner, such as a List, which knows its allocator
    owner: str = ""  # the name of its type
    is_boxed: bool = False  # the region is the owner itself, as with an `Object*`
    lost: int = -1  # the block at whose start nothing referred to it any more


PLAIN: Final = Life(GIVEN, SOME_REGION)


def owner_like(destructor: str, owner: str, is_boxed: bool = False) -> Life:
    return Life(GIVEN, SOME_REGION, None, None, destructor, owner, is_boxed)


def to(region: Region) -> Refs:
    return frozenset([Ref(region)])


def only(refs: Refs) -> Ref | None:
    """The one reference that it certainly is, unless it is null."""
    found = None
    for each in refs:
        if each.region.kind != NOWHERE:
            if each.is_weak or (found is not None and (found.region, found.path) != (each.region, each.path)):
                return None
            found = each if found is None or each.shift > found.shift else found
    return None if found is None or found.region.kind == UNTRACKED else found


def weakened(refs: Refs) -> Refs:
    return frozenset([Ref(each.region, each.path, each.shift, each.region.kind > LITERAL) for each in refs])


def shifted(refs: Refs, path: Path, shift: int) -> Refs:
    """Further into the same regions."""
    if not path and shift == START:
        return refs
    return frozenset(
        [
            Ref(each.region, joined(each.path, path), max(each.shift, shift), each.is_weak)
            if VARIABLE <= each.region.kind <= FRESH
            else each
            for each in refs
        ]
    )


def joined(first: Path, second: Path) -> Path:
    """Indexing a pointer to an element gives another element of the same array."""
    if first and second and first[-1] == second[0] == ANY_ELEMENT:
        return first + second[1:]
    return first + second


def all_refs(value: Contents) -> Refs:
    return value[()] if len(value) == 1 else frozenset().union(*value.values())
