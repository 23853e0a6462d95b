"""The compiled grammar, in the dialect of one C3 version."""

from functools import cache

from tree_sitter import Language, Parser

from c3ls.syntax import _native
from c3ls.syntax.version import Version


@cache
def language(version: Version | None = None) -> Language:
    """With no version, words and braces that the versions read differently are guessed from their surroundings."""
    return Language(_native.language(version.minor if version else 0))


@cache
def parser(version: Version | None = None) -> Parser:
    return Parser(language(version))


def split_items(text: bytes) -> tuple[list[int], list[int]]:
    """The start of each top-level item, and its length before a final `{...}` (0 if it has none)."""
    return _native.split_items(text)
