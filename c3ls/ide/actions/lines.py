"""Laying out new lines as their file does."""

import re

from c3ls.index.source import SourceFile

_BLANKS = re.compile(rb"[ \t]*")
_FIRST_INDENT = re.compile(rb"^(?:[^\s/][^\n]*)?\{\s*\n([ \t]+)\S", re.MULTILINE)
_SAMPLE_BYTES = 50_000


def indentation_at(file: SourceFile, offset: int) -> str:
    """Of the line that holds the offset."""
    blanks = _BLANKS.match(file.text, file.lines.starts[file.lines.line_of(offset)])
    return blanks[0].decode() if blanks else ""


def starts_line(file: SourceFile, offset: int) -> bool:
    return not file.text[file.lines.starts[file.lines.line_of(offset)] : offset].strip()


def indent_unit(file: SourceFile) -> str:
    """One level, going by the first indented block. The protocol gives code actions no tab settings."""
    found = _FIRST_INDENT.search(file.text, 0, _SAMPLE_BYTES)
    return found[1].decode() if found else "\t"
