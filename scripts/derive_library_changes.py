"""Proposes rows for `c3ls/syntax/library_changes.txt`, from the standard libraries of successive releases.

    python scripts/derive_library_changes.py 0.8.6=/path/to/lib 0.8.7=/path/to/lib

It prints a row for each public name that goes, is deprecated or takes other arguments, unless the table has one.
Where it finds no successor, the row is a comment. Read each row before you add it: it cannot see that arguments
were both renamed and reordered.
"""

import re
import sys
from collections.abc import Iterator
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple

from c3ls.cli import with_deep_stack
from c3ls.index.source import SourceFile, Symbol
from c3ls.index.summary import Flag, Kind
from c3ls.syntax.library_changes import library_changes
from c3ls.syntax.nodes import parts
from c3ls.syntax.version import Version

_INTERNAL = re.compile(r"std::(math::(nolibc|math_rt)|\w+::os|sort::|core::(sanitizer|main_stub|cpudetect|macho))")
_DEPRECATION = re.compile(r"""@deprecated\s*\(?\s*["`]([^"`]*)""")
# How names changed when allocators became explicit.
_RESPELLINGS = (
    (r"^new_|_new$|_new(?=_)", ""),
    (r"^temp_(.*)|(.*)_temp$", r"t\1\2"),
    (r"^temp_new", "temp"),
    (r"^temp_new", "tnew"),
)


class Parameter(NamedTuple):
    name: str
    type: str
    default: str | None
    is_variadic: bool


class Declaration(NamedTuple):
    module: str
    receiver: str
    name: str
    parameters: list[Parameter] | None
    is_deprecated: bool
    hints: list[str]  # the names that its deprecation or its alias points to

    @property
    def key(self) -> tuple[str, str]:
        return self.receiver or self.module, self.name


Library = dict[tuple[str, str], Declaration]


def read_library(folder: Path, version: Version) -> Library:
    library: Library = {}
    for path in sorted(folder.rglob("*.c3")):
        for symbol in SourceFile(str(path), path.read_bytes(), version).declarations():
            if symbol.visibility == Flag.PUBLIC and not _INTERNAL.match(symbol.module):
                declaration = _declaration(symbol)
                library.setdefault(declaration.key, declaration)
    return library


def _declaration(symbol: Symbol) -> Declaration:
    node, text = symbol.node(), symbol.item.parsed.text_of
    listed = node.child_by_field_name("parameters") if node and symbol.kind in (Kind.FUNCTION, Kind.MACRO) else None
    parameters = []
    for each in [each for each in parts(listed) if each.type == "parameter"][bool(symbol.receiver) :] if listed else ():
        name, type_, value, dots = map(each.child_by_field_name, ("name", "type", "value", "variadic"))
        spelt = text(name or type_ or each).lstrip("$#").replace("...", "values")
        written = text(type_) if type_ else ""
        spelt = "allocator" if written == "Allocator" else spelt
        parameters.append(Parameter(spelt, written, text(value) if value else None, dots is not None))
    advice = _DEPRECATION.search(symbol.item.parsed.chars)
    value = node.child_by_field_name("value") if node and symbol.kind in (Kind.ALIAS, Kind.TYPE_ALIAS) else None
    hints = re.findall(r"[@\w:.]*\w", f"{advice[1] if advice else ''} {text(value) if value else ''}")
    is_deprecated = bool(symbol.flags & Flag.DEPRECATED or advice)
    return Declaration(
        symbol.module, symbol.receiver, symbol.name, parameters if listed else None, is_deprecated, hints
    )


def _successor(gone: Declaration, old: Library, new: Library) -> Declaration | None:
    respelt = [re.sub(pattern, name, gone.name) for pattern, name in _RESPELLINGS]
    hints = new.get(gone.key, gone).hints if new.get(gone.key, gone).is_deprecated else []
    for name in [each for each in (*hints, *respelt) if each != gone.name]:
        found = new.get((gone.key[0], re.split("[:.]", name)[-1]))
        if found is not None and not found.is_deprecated:
            return found
    moved = [each for each in new.values() if each.name == gone.name and not each.receiver and not each.is_deprecated]
    moved = [each for each in moved if each.key not in old] or [each for each in moved if gone.is_deprecated]
    return moved[0] if len(moved) == 1 and not gone.receiver else None


def _fits(old: list[Parameter], new: list[Parameter]) -> bool:
    """Whether every old call still passes the same things."""
    places = [[index for index, each in enumerate(listed) if each.name == "allocator"] for listed in (old, new)]
    needed = [sum(each.default is None and not each.is_variadic for each in listed) for listed in (old, new)]
    names = [[each.name for each in listed] for listed in (old, new)]
    is_reordered = any(name in names[1] and names[1].index(name) != index for index, name in enumerate(names[0]))
    return not is_reordered and places[0] == places[1] and needed[0] >= needed[1] and len(old) <= len(new)


def _row(old: Declaration, new: Declaration | None) -> str:
    name = f"{old.receiver}.{old.name}" if old.receiver else old.name
    if new is None:
        return f"# {name}"
    target = f".{new.name}" if new.receiver else new.name if new.module == old.module else f"{new.module}::{new.name}"
    if old.parameters is None or new.parameters is None or _fits(old.parameters, new.parameters):
        return f"{name} -> {target}"
    others = [[each for each in listed if each.name != "allocator"] for listed in (old.parameters, new.parameters)]
    allocator = next((each for each in old.parameters if each.name == "allocator"), None)
    implied = "tmem" if "temp" in old.name else "mem"
    before = [
        each.name
        + ("..." if each.is_variadic else "" if each.default is None else "=")
        + (implied if each is allocator and each.default else "")
        for each in old.parameters
    ]
    order = [each.name for each in others[1]]
    has_same_names = sorted(each.name for each in others[0]) == sorted(order)
    waiting = iter(sorted(others[0], key=lambda each: order.index(each.name)) if has_same_names else others[0])
    after = [
        ("allocator" if allocator else implied) if each.name == "allocator" else _slot(next(waiting, None), each)
        for each in new.parameters
    ]
    is_doubtful = len(others[0]) > len(others[1]) or any(each.default is None for each in others[1][len(others[0]) :])
    return f"{'# ' * is_doubtful}{name}({', '.join(before)}) -> {target}({', '.join(filter(None, after))})"


def _slot(old: Parameter | None, new: Parameter) -> str:
    return "" if old is None else old.name if old.name == new.name or old.is_variadic else f"{new.name}: {old.name}"


def _rows(old: Library, new: Library) -> Iterator[tuple[str, str]]:
    for key, before in old.items():
        after = new.get(key)
        if after is None or (after.is_deprecated and not before.is_deprecated):
            yield before.module, _row(before, _successor(before, old, new))
        elif (
            before.parameters is not None
            and after.parameters is not None
            and not _fits(before.parameters, after.parameters)
        ):
            yield before.module, _row(before, after)


def main() -> int:
    named = [each.split("=", 1) for each in sys.argv[1:]]
    libraries = [(release, read_library(Path(folder), Version.parse(release))) for release, folder in named]
    known = {(each.module, each.receiver, each.name) for rows in library_changes().values() for each in rows}
    seen: set[tuple[str, str]] = set()
    for (_, old), (release, new) in pairwise(libraries):
        old = {key: each for key, each in old.items() if each[:3] not in known or key in new}
        rows = sorted((each for each in _rows(old, new) if each not in seen), key=lambda each: each[0])
        seen.update(rows)
        for module, listed in groupby(rows, key=lambda each: each[0]):
            print(release, module)
            print("".join(f"\t{row}\n" for _, row in listed), end="")
    return 0


if __name__ == "__main__":
    sys.exit(with_deep_stack(main))
