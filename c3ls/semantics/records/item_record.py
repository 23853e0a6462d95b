"""What the analysis of one item came to. Offsets count from the item's start."""

from __future__ import annotations

import sys
from array import array
from collections.abc import Collection
from typing import Any, Final

# A use's role, in the low bits of its place.
DECLARATION: Final = 0
READ: Final = 1
WRITE: Final = 2
VARIANT: Final = 3  # not the symbol that is meant, but another candidate
ROLE_BITS: Final = 2

IS_INACTIVE: Final = 1
HAS_UNKNOWN_NAMES: Final = 2
HAS_SYNTAX_ERRORS: Final = 4
# An error may rest on the absence of anything at all, such as a name to suggest.
HAS_FINDINGS: Final = 8
HAS_FAILED: Final = 16
HAS_VARIANTS: Final = 32

_KEY_BYTES: Final = 8
Packed = tuple[Any, ...]


def as_bytes(key: int) -> bytes:
    return key.to_bytes(_KEY_BYTES, sys.byteorder)


class ItemRecord:
    __slots__ = (
        "flags",
        "given",
        "inactive",
        "keys",
        "laid_out",
        "places",
        "problems",
        "reads",
        "sought",
        "used_modules",
    )

    def __init__(self, packed: Packed) -> None:
        self.flags: int = packed[0]
        # Two arrays with a row for each use of a module, or of a symbol that other items can name.
        self.keys: bytes = packed[1]
        self.places: bytes = packed[2]
        # Pairs of keys: a type that it gives to a macro or a generic, and that template.
        self.given: bytes = packed[3]
        self.used_modules: Collection[str] = packed[4]
        # The names that lead nowhere, and those that are only tested for.
        self.sought: tuple[str, ...] = packed[5]
        self.inactive: Collection[tuple[int, int]] = packed[6]
        # Encoded, and None until the item is checked. They hold while the items with the keys in `reads` are untouched.
        self.problems: tuple[Any, ...] | None = packed[7]
        self.reads: tuple[int, ...] = packed[8]
        # The keys of the types whose members it relies on by their order, number or size.
        self.laid_out: tuple[int, ...] = packed[9]

    def packed(self) -> Packed:
        facts = self.flags, self.keys, self.places, self.given, self.used_modules, self.sought, self.inactive
        return (*facts, self.problems, self.reads, self.laid_out)

    @property
    def is_inactive(self) -> bool:
        return bool(self.flags & IS_INACTIVE)

    @property
    def has_unknown_names(self) -> bool:
        return bool(self.flags & HAS_UNKNOWN_NAMES)

    def used_keys(self, end: int = sys.maxsize >> 4) -> set[int]:
        """Of the symbols and modules that it uses before that offset, variants included."""
        rows = zip(array("Q", self.keys), array("I", self.places), strict=True)
        return {key for key, place in rows if place & VARIANT != DECLARATION and place >> ROLE_BITS < end}

    def declarations(self) -> list[tuple[int, int]]:
        """The key and the start of each name that it declares for other items."""
        rows = zip(array("Q", self.keys), array("I", self.places), strict=True)
        return [(key, place >> ROLE_BITS) for key, place in rows if place & VARIANT == DECLARATION]

    def gifts(self) -> list[tuple[int, int]]:
        keys = array("Q", self.given)
        return [(keys[index], keys[index + 1]) for index in range(0, len(keys), 2)]

    def has_any(self, keys: list[bytes]) -> bool:
        return any(key in self.keys for key in keys)

    def uses(self, wanted: bytes) -> list[tuple[int, int]]:
        """The start and the role of each use of one key."""
        found, at = [], self.keys.find(wanted)
        places = memoryview(self.places).cast("I")
        while at >= 0:
            if at % _KEY_BYTES == 0:
                place: int = places[at // _KEY_BYTES]
                found.append((place >> ROLE_BITS, place & VARIANT))
            at = self.keys.find(wanted, at + 1)
        return found

    def candidates(self) -> dict[int, tuple[int, ...]]:
        """For each use that has variants, by its start: the key that is meant, and then theirs."""
        found: dict[int, tuple[int, ...]] = {}
        if self.flags & HAS_VARIANTS:
            keys = array("Q", self.keys)
            for row, place in enumerate(array("I", self.places)):
                if place & VARIANT == VARIANT:
                    found[place >> ROLE_BITS] = (*found.get(place >> ROLE_BITS, (keys[row - 1],)), keys[row])
        return found
