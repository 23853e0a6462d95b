"""C3 tells names apart by their case: `value`, `Type` and `CONSTANT`."""

import re
from enum import Enum

from c3ls.syntax.keywords import reserved_words
from c3ls.syntax.version import Version

# The compiler's limits, in characters.
LONGEST_NAME = 127
LONGEST_MODULE_SEGMENT = 31
LONGEST_MODULE_PATH = 63

_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|[0-9]+")
_NAME_OR_PROSE = re.compile(
    rb"""//[^\n]*|/\*.*?(?:\*/|\Z)|<\*.*?\*>|"(?:[^"\\\n]|\\.)*+"?|[$#\d]\w*|(@?[A-Za-z_]\w*)""", re.S
)


class Case(Enum):
    LOWER = "must start with a lowercase letter"
    TYPE = "must start with an uppercase letter and contain a lowercase one"
    UPPER = "must be all uppercase"


def case_of(name: str) -> Case | None:
    letters = name.lstrip("$@#").lstrip("_")
    if not letters[:1].isalpha():
        return None
    if letters[0].islower():
        return Case.LOWER
    return Case.UPPER if letters.isupper() else Case.TYPE


def possible_names(text: bytes, version: Version | None) -> tuple[str, ...]:
    """Every word of a text that could be the name of a declaration, each once."""
    words = dict.fromkeys(word.decode() for word in _NAME_OR_PROSE.findall(text) if word)
    return tuple(word for word in words if word not in reserved_words(version))


def is_type_variable(name: str) -> bool:
    """Like `$Type`."""
    return name.startswith("$") and name.lstrip("$_")[:1].isupper()


def words_of(text: str) -> list[str]:
    """In lowercase: `read_utf8` and `ReadUTF8` both give `read`, `utf` and `8`."""
    return [word.lower() for word in _WORD.findall(text)]


def recased(name: str, case: Case) -> str | None:
    """The same words in another case, if they can be spelt in it."""
    bare = name.lstrip("$@#").lstrip("_")
    # Unlike in `words_of`, digits stay with their word.
    words = [word.lower() for word in re.findall(r"[A-Z]+[0-9]*(?![a-z])|[A-Z]?[a-z0-9]+", bare)]
    joined = "".join(map(str.capitalize, words)) if case is Case.TYPE else "_".join(words)
    spelt = name[: len(name) - len(bare)] + (joined.upper() if case is Case.UPPER else joined)
    return spelt if case_of(spelt) is case else None
