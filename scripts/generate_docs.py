"""Rewrites the reference parts of docs/ from the code. Run it with the Python that has c3ls installed.

A page asks for one with a line `<!-- generated: NAME [ARGUMENT...] -->`, and a line `<!-- end -->` after it.
"""

import argparse
import re
from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from pathlib import Path

from c3ls.commands import COMMANDS, SETTING_FLAGS
from c3ls.lints.explain import describe
from c3ls.lints.levels import GROUPS, OFF_BY_DEFAULT
from c3ls.project.config.settings import SETTINGS
from c3ls.text.code_examples import EXAMPLES
from c3ls.text.codes import CODES

DOCS = Path(__file__).parent.parent / "docs"
_PART = re.compile(r"^(<!-- generated: (.+?) -->\n).*?^(<!-- end -->)$", re.MULTILINE | re.DOTALL)


def _table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = ["| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in (heading, *rows)]
    return "\n".join([lines[0], "|---" * len(heading) + "|", *lines[1:]])


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:] + "." * (not text.endswith("."))


def codes(first: str, last: str) -> str:
    """Those from `first` to `last` in the table of codes."""
    names = list(CODES)
    chosen = [CODES[name] for name in names[names.index(first) : names.index(last) + 1]]
    rows = ((f"`{code}`", code.meaning, f"`{EXAMPLES[code]}`" if code in EXAMPLES else "") for code in chosen)
    return _table(("Code", "Meaning", "Example"), rows)


def lints() -> str:
    rows = [
        (f"[`{code}`](#{code})", f"`{group}`", "off" if code in OFF_BY_DEFAULT else "warning", code.meaning)
        for group in ("memory", "logic")
        for code in GROUPS[group]
    ]
    pages = [f"### `{code}`\n\n{describe(code)}" for code in GROUPS["lints"]]
    return "\n\n".join([_table(("Lint", "Group", "Default", "Finds"), rows), *pages])


def settings() -> str:
    rows = ((f"`{each.name}`", f"`{each.flag}`", each.default, each.meaning) for each in SETTINGS)
    return _table(("Setting", "Flag", "Default", "Meaning"), rows)


def commands() -> str:
    return _table(("Command", "Does"), ((f"`c3ls {name}`", _sentence(summary)) for name, summary in COMMANDS.items()))


def flags(command: str, *also: str) -> str:
    """Of the flags that stand for settings, only those in `also`."""
    parser: argparse.ArgumentParser = import_module(f"c3ls.commands.{command}")._parser()
    left_out = {"--help", *(f"--{name}" for name in SETTING_FLAGS if name not in also)}
    rows = []
    for action in parser._actions:
        if action.option_strings and left_out.isdisjoint(action.option_strings):
            value = "" if action.nargs == 0 else action.metavar or "|".join(action.choices or [action.dest.upper()])
            rows.append((f"`{action.option_strings[-1]} {value}".rstrip() + "`", _sentence(action.help or "")))
    return _table(("Flag", "Meaning"), rows)


PARTS: dict[str, Callable[..., str]] = {each.__name__: each for each in (codes, lints, settings, commands, flags)}


def regenerated(page: str) -> str:
    def part(match: re.Match[str]) -> str:
        name, *arguments = match[2].split()
        return f"{match[1]}\n{PARTS[name](*arguments)}\n\n{match[3]}"

    return _PART.sub(part, page)


if __name__ == "__main__":
    for path in sorted(DOCS.glob("*.md")):
        if (new := regenerated(old := path.read_text(encoding="utf-8"))) != old:
            path.write_text(new, encoding="utf-8", newline="\n")
            print(path.name)
