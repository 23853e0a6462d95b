"""Before Python 3.11.5, as on Debian 12, `(?:...)*+` keeps what its last, failed round matched. Write `(?>...)*+`."""

import gc
import importlib
import pkgutil
import re
from re import _parser

import c3ls


def operations(node):
    """All those below a parsed pattern, each with its argument."""
    if isinstance(node, _parser.SubPattern):
        for operation, argument in node:
            yield operation.name, argument
            yield from operations(argument)
    elif isinstance(node, tuple | list):
        for each in node:
            yield from operations(each)


def is_misread(pattern):
    """Only a repeat or a lookaround inside the round moves the position."""
    parsed = _parser.parse(pattern.pattern, pattern.flags)
    bodies = [argument[2] for name, argument in operations(parsed) if name == "POSSESSIVE_REPEAT"]
    exposed = [body for body in bodies if [operation.name for operation, _ in body] != ["ATOMIC_GROUP"]]
    return any("REPEAT" in name or "ASSERT" in name for body in exposed for name, _ in operations(body))


def test_no_pattern_needs_python_3_11_5():
    assert is_misread(re.compile(r"(?:a|b(?!c))*+"))
    names = [each.name for each in pkgutil.walk_packages(c3ls.__path__, "c3ls.") if "__main__" not in each.name]
    values = [value for name in names for value in vars(importlib.import_module(name)).values()]
    values += gc.get_referents(*(each for each in values if isinstance(each, dict | tuple | list)))
    patterns = [each for each in values if isinstance(each, re.Pattern)]
    assert patterns
    assert {each.pattern for each in patterns if is_misread(each)} == set()
