"""Everything that c3c's lexer and parser would refuse in one item."""

from c3ls.syntax.parsed import Parsed
from c3ls.text.problem import Problem


def syntax_problems(parsed: Parsed, *, is_interface_file: bool = False) -> list[Problem]:
    return list(parsed.errors)
