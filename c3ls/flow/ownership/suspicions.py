"""What goes wrong with memory in one function, as data. The lints put it into words."""

from __future__ import annotations

from enum import Enum, auto
from typing import NamedTuple

from c3ls.flow.graph import Origin, Variable
from c3ls.flow.ownership.values import Region


class Wrong(Enum):
    LOST = auto()
    LOST_ON_FAULT = auto()
    SKIPPED = auto()  # a parameter that all other cases of a destructor free
    USED = auto()  # after it was freed, or after its pool ended
    RETURNED = auto()  # though it is freed, expired or on the stack
    STORED = auto()  # the same, where the caller can reach it
    FREED_TWICE = auto()
    FREED_LITERAL = auto()
    FREED_VARIABLE = auto()
    FREED_SLICED = auto()
    FREED_ELSEWHERE = auto()  # by another allocator than its own
    OTHER_ALLOCATOR = auto()  # than the one that the function takes


class Source(Enum):
    """Where the memory came from."""

    HEAP = auto()
    PARAMETER = auto()  # an allocator that the caller passed
    FIELD = auto()
    TEMP = auto()
    STACK = auto()
    C_HEAP = auto()
    FILE = auto()
    UNKNOWN = auto()


class Mishap(NamedTuple):
    """All its places are in the function's own text."""

    wrong: Wrong
    origin: Origin  # of the use, the store, the free or the exit
    source: Source
    made: Origin | None = None
    ended: Origin | None = None
    has_expired: bool = False  # with its pool
    holder: Variable | None = None  # the first variable that held it; for the stack, the variable itself
    callee: str = ""  # that made it
    is_from_library: bool = False  # whether the library made it
    # Of a loss.
    destructor: str = ""  # of a library's owner
    allocator: str = ""  # the name of the parameter that it came from
    is_freed_on_success: bool = False
    is_plain: bool = False  # whether a `defer` could free it, with no path that does so already


class Suspicion(NamedTuple):
    """A mishap on one path, which other paths may yet cast doubt on."""

    mishap: Mishap
    region: Region
    is_doubted: bool = False
    lost: int = -1
    allocator: Region | None = None
