'''A lint, and the page that its file's docstring gives.

"""What it finds, in a paragraph or more.

Why: what goes wrong, and when the lint keeps quiet.

Example:

    C3 0.8 that compiles, and gets this finding and no other.

Instead:

    The same, mended.
"""
'''

from __future__ import annotations

import re
from collections.abc import Callable
from textwrap import dedent
from typing import TYPE_CHECKING, NamedTuple

from c3ls.text.codes import Code

if TYPE_CHECKING:
    from c3ls.lints.context import LintContext

_SECTIONS = re.compile(r"(.+?)\n\nWhy: (.+?)\n\nExample:\n\n(.+?)\n\nInstead:\n\n(.+)", re.DOTALL)


class Explanation(NamedTuple):
    what: str
    why: str
    example: str
    instead: str

    @property
    def markdown(self) -> str:
        return f"{self.what}\n\n{self.why}\n\n```c3\n{self.example}\n```\n\nInstead:\n\n```c3\n{self.instead}\n```\n"


class Lint(NamedTuple):
    code: Code
    docstring: str | None
    check: Callable[[LintContext], None]

    @property
    def explanation(self) -> Explanation:
        sections = _SECTIONS.fullmatch(self.docstring or "")
        if sections is None:
            # As under `python -OO`, which drops docstrings.
            return Explanation(f"{self.code.meaning}.", "", "", "")
        what, why, example, instead = (dedent(each).strip() for each in sections.groups())
        return Explanation(what, why[:1].upper() + why[1:], example, instead)
