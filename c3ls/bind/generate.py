"""A whole `.c3i` file from a header, or bare declarations from a piece of C."""

import os
import re
import textwrap
from collections.abc import Sequence
from typing import NamedTuple

from c3ls.bind import MARK, BindError, libclang
from c3ls.bind.dialect import Dialect
from c3ls.bind.header import Header
from c3ls.bind.library import HOW_TO_GET, driver_flags, find_libclang
from c3ls.bind.translation import Translation
from c3ls.syntax.version import Version

_WIDTH = 116
_PRELUDE = "".join(
    f"#if __has_include(<{each}>)\n#include <{each}>\n#endif\n"
    for each in ("stddef.h", "stdint.h", "stdbool.h", "stdarg.h", "stdio.h", "sys/types.h")
)
_UNKNOWN_TYPE = re.compile(r"unknown type name '(\w+)'")
# Macros that a piece of a header uses and does not define: `ZEXTERN int ZEXPORT f OF((int a));`.
_DECORATION = re.compile(r"\b\w*(?:API|APIENTRY|CALL|DECLSPEC|EXPORT|EXTERN)\b(?=\s+[\w*])")
_PROTOTYPE_WRAPPER = re.compile(r"(?<=\w)\s+([A-Z_]+)\s*\(\(")
_COMMENT = re.compile(r'"(?:[^"\\\n]|\\.)*"|(//[^\r\n]*|/\*.*?\*/)', re.S)
_NO_WORD = re.compile(r"\W+")


class Bindings(NamedTuple):
    text: str
    omissions: int


def _clang_flags(flags: Sequence[str]) -> list[str]:
    if (path := find_libclang()) is None:
        raise BindError(HOW_TO_GET)
    libclang.load(path)
    return [*driver_flags(path), *flags]


def bind_header(name: str, module: str, version: Version, prefixes: Sequence[str], flags: Sequence[str]) -> Bindings:
    """`name` is a file, or what `#include <...>` would take."""
    if re.search(r'["<>\r\n]', name):
        raise BindError(f"C cannot include a file with this name: {name!r}")
    include = f'"{os.path.abspath(name)}"' if os.path.isfile(name) else f"<{name}>"
    style = Dialect(version)
    translation = Translation(Header(f"#include {include}", _clang_flags(flags)), style, prefixes)
    head = f"{MARK} from {os.path.basename(name)}, for C3 {style.version.label}. Running it again replaces this file."
    parts = [f"{head}\nmodule {module};\n", translation.text(), _omissions(translation)]
    return Bindings("\n".join(filter(None, parts)), len(translation.omissions))


def translate_declarations(source: str, version: Version, prefixes: Sequence[str], flags: Sequence[str]) -> Bindings:
    """A type that the piece only names keeps its name, respelt."""
    flags, foreign = _clang_flags(flags), dict[str, None]()
    defined = set(re.findall(r"#\s*define\s+(\w+)", source))
    macros = [f"#define {each}\n" for each in sorted(set(_DECORATION.findall(source)) - defined) if each.isupper()]
    macros += [f"#define {each}(list) list\n" for each in sorted(set(_PROTOTYPE_WRAPPER.findall(source)) - defined)]
    while True:
        prelude = _PRELUDE + "".join(macros) + "".join(f"typedef int {each};\n" for each in foreign)
        try:
            header = Header(source, [*flags, "-fno-spell-checking"], prelude)
            break
        except BindError as error:
            if not (unknown := [each for each in _UNKNOWN_TYPE.findall(str(error)) if each not in foreign]):
                raise
            foreign |= dict.fromkeys(unknown)
    translation = Translation(header, Dialect(version), prefixes, foreign)
    if not (text := translation.text()):
        reasons = "; ".join(f"{name} is {reason}" for name, reason in translation.omissions.items())
        raise BindError(f"nothing here can be said in C3: {reasons}" if reasons else "this declares nothing")
    # The result takes the place of the piece, so what it does not say must stay.
    if translation.omissions:
        kept = "".join(f"// {each}".rstrip() + "\n" for each in ["It was:", *source.splitlines()])
        return Bindings(f"{text}\n{_omissions(translation)}{kept}", len(translation.omissions))
    words = _NO_WORD.sub("", text)
    lost = [each for each in _COMMENT.findall(source) if each and _NO_WORD.sub("", each) not in words]
    return Bindings("".join(f"{each}\n" for each in lost) + text, 0)


def _omissions(translation: Translation) -> str:
    by_reason: dict[str, list[str]] = {}
    for name, reason in sorted(translation.omissions.items()):
        by_reason.setdefault(reason, []).append(name)
    lines = ["// Not translated:"] if by_reason else []
    for reason, listed in sorted(by_reason.items()):
        entry = f"{reason}: {', '.join(listed)}"
        lines += textwrap.wrap(entry, _WIDTH, initial_indent="// - ", subsequent_indent="//   ", break_long_words=False)
    return "".join(f"{each}\n" for each in lines)
