"""Has clang read a header: which declarations are its own, and what its macros come to."""

import codecs
import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from c3ls.bind import BindError
from c3ls.bind.libclang import Cursor, CursorKind, Type, TypeKind, Unit

# The file that clang is given. It exists only in memory.
MAIN = "c3ls-bind.c"
_PROBE = "c3ls_probe_"
_LABEL_PREFIX = "__USER_LABEL_PREFIX__"
_MOST_ERRORS_SHOWN = 10
_BY_PLACE_OR_TIME = frozenset({"__LINE__", "__FILE__", "__DATE__", "__TIME__", "__TIMESTAMP__", "__COUNTER__"}) | {
    "__func__",
    "__FUNCTION__",
    "__PRETTY_FUNCTION__",
}
_NOT_CONSTANT = "a macro that is no constant"
_WRAPPERS = (100, 111)  # an implicit conversion, and parentheses
# Some libraries include these in quotes.
_STANDARD_HEADERS = frozenset(
    f"{each}.h"
    for each in ("assert", "ctype", "errno", "float", "inttypes", "limits", "math", "signal", "string", "time", "wchar")
) | {f"std{each}.h" for each in ("arg", "bool", "def", "int", "io", "lib")}


class Constant(NamedTuple):
    type: Type
    value: int | float | bytes
    is_hexadecimal: bool


class Header:
    """`text` is the main file. What it declares or includes after `prelude` is the header's own."""

    def __init__(self, text: str, flags: Sequence[str], prelude: str = "") -> None:
        self.source = f"{prelude}{text}\n"
        self._own_from = len(os.fsencode(prelude))
        self._texts = {MAIN: os.fsencode(self.source)}
        flags = ["-x", "c", "-w", "-ferror-limit=0", *flags]
        unit = Unit(MAIN, self.source, flags)
        if errors := unit.errors:
            shown = [each.message if each.place.path == MAIN else each.shown for each in errors]
            raise BindError("\n".join(shown[:_MOST_ERRORS_SHOWN]))
        self.paths = self._own_paths(unit)
        self._definitions = {each.name: each for each in unit.cursors if each.kind == CursorKind.MACRO}
        self._bodies: dict[str, list[str]] = {}
        # What the platform puts before every symbol.
        self.symbol_prefix = "".join(self._body(_LABEL_PREFIX)) if _LABEL_PREFIX in self._definitions else ""
        self.macros = {name: each for name, each in self._definitions.items() if self.is_own(each)}
        # For each macro, its value or the reason why it has none.
        self.values: dict[str, Constant | str] = {name: self._obstacle(name) for name in self.macros}
        if asked := [name for name, obstacle in self.values.items() if not obstacle]:
            unit = self._evaluate(asked, flags)
        self.declarations = [each for each in unit.cursors if each.kind < CursorKind.STRING and self.is_own(each)]

    def is_own(self, cursor: Cursor) -> bool:
        place = cursor.place
        if place.path == MAIN:
            return self._own_from <= place.offset < len(self._texts[MAIN])
        return place.path in self.paths

    def text_of(self, path: str) -> bytes:
        if path not in self._texts:
            with open(path, "rb") as file:
                self._texts[path] = file.read()
        return self._texts[path]

    def _own_paths(self, unit: Unit) -> dict[str, int]:
        """Each with its rank. A header's own includes are quoted, in its own folder, or not the system's."""
        includes = [(each, each.place) for each in unit.cursors if each.kind == CursorKind.INCLUDE]
        roots = [each.included_path for each, at in includes if at.path == MAIN and at.offset >= self._own_from]
        own, count = dict.fromkeys([MAIN, *roots]), 0
        families = {name for root in roots for name in _family_names(root)}
        while count < len(own):
            count = len(own)
            for include in [each for each, at in includes if at.path in own and at.path != MAIN]:
                path, (folder, slash, _) = include.included_path, include.name.partition("/")
                if path in own:
                    continue
                is_quoted = include.tokens[-1] != ">" and os.path.basename(path) not in _STANDARD_HEADERS
                if is_quoted or (slash and folder in families) or not unit.is_system_file(path):
                    own[path] = None
        return {path: rank for rank, path in enumerate(own)}

    def _body(self, name: str) -> list[str]:
        if name not in self._bodies:
            self._bodies[name] = self._definitions[name].tokens[1:]
        return self._bodies[name]

    def _is_function_like(self, name: str) -> bool:
        """Clang's own answer is wrong for a macro that is undefined later."""
        start, _ = self._definitions[name].extent
        return self.text_of(start.path).startswith(b"(", start.offset + len(name))

    def _obstacle(self, name: str) -> str:
        if self._is_function_like(name):
            return "a function-like macro"
        if not self._body(name):
            return "a macro without a value"
        # Such a macro would derail the file that asks for the values of the others.
        for body in self._expansions(name):
            is_balanced = body.count("(") == body.count(")") and body.count("[") == body.count("]")
            if not is_balanced or not _BY_PLACE_OR_TIME.isdisjoint(body) or {"{", "}", ";", "_Pragma"} & set(body):
                return _NOT_CONSTANT
        return ""

    def _expansions(self, name: str) -> Iterator[list[str]]:
        """Its body, and those of the macros that it may reach."""
        pending, seen = [name], {name}
        while pending:
            body = self._body(pending.pop())
            yield body
            reached = (set(body) & self._definitions.keys()) - seen
            seen |= reached
            pending += reached

    def _evaluate(self, names: list[str], flags: Sequence[str]) -> Unit:
        """Each macro initializes two variables, on two lines: as itself, and as an address."""
        probes = "".join(
            f"static __auto_type {_PROBE}{index} = {name};\n"
            f"static __INTPTR_TYPE__ {_PROBE}{index}_address = (__INTPTR_TYPE__)({name});\n"
            for index, name in enumerate(names)
        )
        unit, first_line = Unit(MAIN, self.source + probes, flags), self.source.count("\n") + 1
        refused = {each.place.line - first_line for each in unit.errors if each.place.path == MAIN}
        variables = {each.name: each for each in unit.cursors if each.kind == CursorKind.VARIABLE}
        for index, name in enumerate(names):
            variable, address = variables.get(f"{_PROBE}{index}"), variables.get(f"{_PROBE}{index}_address")
            value = None if variable is None or 2 * index in refused else _value(variable, address)
            is_hexadecimal = any(each[:2] in ("0x", "0X", "<<") for each in self._body(name))
            self.values[name] = (
                _NOT_CONSTANT if variable is None or value is None else Constant(_type(variable), value, is_hexadecimal)
            )
            if value is None and len(body := self._body(name)) == 1 and body[0].isidentifier():
                self.values[name] = "a macro that only renames something"
        return unit


def _type(variable: Cursor) -> Type:
    """Its initializer's, which keeps the name of a typedef."""
    return variable.children[-1].type


def _value(variable: Cursor, address: Cursor | None) -> int | float | bytes | None:
    if variable.type.canonical.kind != TypeKind.POINTER:
        return variable.number if variable.type.size <= 8 else None
    inner = variable.children[-1]
    while inner.kind in _WRAPPERS and inner.children:
        inner = inner.children[-1]
    if inner.kind != CursorKind.STRING:
        return None if address is None else address.number
    literal = re.fullmatch(r'(?:u8)?"(.*)"', inner.name, re.S)
    return codecs.decode(literal[1], "unicode_escape").encode("latin-1") if literal else None


def _family_names(path: str) -> set[str]:
    """The folders that `<folder/other.h>` may name and still be the same library."""
    stem, folder = os.path.splitext(os.path.basename(path))[0], os.path.basename(os.path.dirname(path))
    # Only the C library's own headers include those in `bits`.
    return {stem, folder, "bits"} - {"sys", "linux", "asm"}
