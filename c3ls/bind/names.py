"""C's names as C3 allows them."""

import re
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from c3ls.syntax.keywords import reserved_words
from c3ls.syntax.spelling import LONGEST_MODULE_SEGMENT, LONGEST_NAME, Case, case_of, recased

# What bindings take from the standard library, and the names that c3c keeps for itself.
_TAKEN = frozenset(
    {"String", "ZString", "CChar", "main"}
    | {f"C{sign}{size}" for sign in ("", "U") for size in ("Short", "Int", "Long", "LongLong")}
)
_STAND_INS = {Case.LOWER: "c_{}", Case.TYPE: "Type_{}", Case.UPPER: "C_{}"}


class Wish(NamedTuple):
    key: Hashable
    c_name: str
    case: Case
    rank: int = 0  # of two with one spelling, the lower keeps it


def respelt(c_name: str, case: Case, prefixes: Sequence[str] = ()) -> str:
    """The longest prefix goes, in any case, unless no name would be left."""
    name = re.sub(r"[^A-Za-z0-9_]", "_", c_name)[: LONGEST_NAME - 8]
    for prefix in sorted(prefixes, key=len, reverse=True):
        rest = name[len(prefix) :].lstrip("_")
        if name.lower().startswith(prefix.lower()) and rest[:1].isalpha() and _in_case(rest, case):
            name = rest
            break
    name = _in_case(name, case) or _STAND_INS[case].format(name.upper() if case is Case.UPPER else name)
    # Every release's words, so that an upgrade renames nothing.
    return f"{name}_" if name in reserved_words(None) or name in _TAKEN else name


def _in_case(name: str, case: Case) -> str | None:
    return name if case_of(name) is case else recased(name, case)


def assign(wishes: Iterable[Wish], prefixes: Sequence[str] = ()) -> dict[Hashable, str]:
    """A name that needs no change comes first. The rest goes by length and the alphabet, never by position."""
    spelt = [(respelt(each.c_name, each.case, prefixes), each) for each in wishes]
    spelt.sort(key=lambda pair: (pair[0] != pair[1].c_name, pair[1].rank, len(pair[1].c_name), pair[1].c_name))
    wanted, taken, names = {name for name, _ in spelt}, set(), {}
    for name, wish in spelt:
        chosen, number = name, 1
        while chosen in taken or (number > 1 and chosen in wanted):
            number += 1
            chosen = f"{name}_{number}"
        taken.add(chosen)
        names[wish.key] = chosen
    return names


def module_name(stem: str) -> str:
    name = re.sub(r"[^a-z0-9_]", "_", stem.lower()).strip("_")[: LONGEST_MODULE_SEGMENT - 2]
    return name if name[:1].isalpha() and name not in reserved_words(None) else f"c_{name}"


def is_module_name(name: str) -> bool:
    return all(
        re.fullmatch(r"[a-z][a-z0-9_]*", each)
        and len(each) <= LONGEST_MODULE_SEGMENT
        and each not in reserved_words(None)
        for each in name.split("::")
    )
