"""Writes a C3 0.8 project of any size: `python -m bench.generator FOLDER LINES`.

A larger project starts with the files of a smaller one, so the same file can be typed in at every size.
"""

import argparse
import json
import random
import re
from itertools import count
from pathlib import Path
from typing import NamedTuple

_TEMPLATES = Path(__file__).with_name("templates")
_NOUNS = "account buffer camera channel cursor device engine frame glyph ledger mesh packet route sensor texture ticket"
_TRAITS = "active cached dense fixed local packed remote shared sorted sparse staged timed"
_FIELDS = "amount budget charge depth extent height length margin offset rank score speed volume weight"
_MODULES_PER_AREA = 12
_IMPORTS = 3
# One module is far longer than the others, as in most projects.
_LONG_MODULE, _LONG_MODULE_TYPES = 3, 32


class _Type(NamedTuple):
    module: str
    words: tuple[str, str]

    def spellings(self, placeholder: str) -> dict[str, str]:
        return {
            placeholder.title(): "".join(word.title() for word in self.words),
            placeholder: "_".join(self.words),
            placeholder.upper(): "_".join(self.words).upper(),
            f"{placeholder}_home": self.module.rpartition("::")[2],
        }


def generate(folder: Path, lines: int, seed: int = 1, *, has_stdlib: bool = True) -> None:
    """Without a standard library, the parts that call it are left out."""
    chance = random.Random(seed)
    parts = {path.stem: path.read_text() for path in sorted(_TEMPLATES.glob("*.c3.in"))}
    optional = [parts[name] for name in ("states.c3", "shapes.c3", *(["lists.c3"] if has_stdlib else []))]
    written = _write(folder / "src/base.c3", parts["base.c3"])
    modules = [[_Type("app::base", ("root", "node"))]]
    for number in count():
        if written >= lines:
            break
        area, name = f"area{number // _MODULES_PER_AREA}", f"{chance.choice(_NOUNS.split())}{number}"
        module = f"{area}::{name}"
        # Early modules are imported most, as a project's core is.
        imported = [modules[int(len(modules) * chance.random() ** 3)] for _ in range(_IMPORTS)]
        imports = {"app::base", *(each[0].module for each in imported)}
        imports |= {"std::io", "std::collections::list"} if has_stdlib else set()
        chunks, own = [f"module {module};\nimport {', '.join(sorted(imports))};\n"], []
        for index in range(_LONG_MODULE_TYPES if number == _LONG_MODULE else chance.randint(2, 6)):
            thing = _Type(module, (chance.choice(_TRAITS.split()), f"{chance.choice(_NOUNS.split())}{number}x{index}"))
            names = thing.spellings("thing") | chance.choice(chance.choice(imported)).spellings("other")
            names |= dict(zip(("first", "second"), chance.sample(_FIELDS.split(), 2), strict=True))
            names["NUMBER"] = str(chance.randint(2, 500))
            chunks.append(
                _fill("\n".join([parts["record.c3"], *(each for each in optional if chance.random() < 0.6)]), names)
            )
            own.append(thing)
        written += _write(folder / f"src/{area}/{name}.c3", "\n".join(chunks))
        modules.append(own)
    project = {"sources": ["src/**"], "targets": {"app": {"type": "executable"}}}
    _write(folder / "project.json", json.dumps(project, indent=2))


def _fill(template: str, names: dict[str, str]) -> str:
    return re.sub("|".join(sorted(names, key=len, reverse=True)), lambda match: names[match[0]], template)


def _write(path: Path, text: str) -> int:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    return text.count("\n")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="a new or empty one")
    parser.add_argument("lines", type=int)
    options = parser.parse_args()
    if options.folder.exists() and (not options.folder.is_dir() or any(options.folder.iterdir())):
        parser.error(f"{options.folder} is not an empty folder")
    generate(options.folder, options.lines)
