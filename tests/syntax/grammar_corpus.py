"""The cases of grammar/test/corpus, which `tree-sitter test` reads too."""

import re
from pathlib import Path
from typing import NamedTuple

_CASE = re.compile(r"^={3,}\n([^\n]*)\n(:error\n)?={3,}\n(.*?)^-{3,}\n(.*?)(?=^={3,}\n|\Z)", re.S | re.M)


class Case(NamedTuple):
    name: str
    is_broken: bool  # the tree is then that of the repaired text
    text: bytes
    tree: str


CASES = [
    Case(f"{path.stem}: {name}", bool(error), text.encode(), " ".join(tree.split()))
    for path in sorted((Path(__file__).parents[2] / "grammar/test/corpus").glob("*.txt"))
    for name, error, text, tree in _CASE.findall(path.read_text("utf-8"))
]
