"""Pieces of source text, made to fit on a line."""

import re

QUOTED = r"""  "(?:\\.|[^"\\])*"  |  '(?:\\.|[^'\\])*'  |  `[^`]*`  """
_GAP = r"(?: \s | //[^\n]* | /\*.*?\*/ )"
_UNTIDY = re.compile(rf"({QUOTED}) | (?<=\(){_GAP}+ | ,?{_GAP}+(?=\)) | ({_GAP}+)", re.VERBOSE | re.DOTALL)


def one_line(text: str) -> str:
    """Code without its comments, line breaks and padding."""
    return _UNTIDY.sub(lambda match: match[1] or (" " if match[2] else ""), text).strip()


def shortened(text: str, limit: int) -> str:
    return text if len(text) <= limit else text[: limit - 1].rstrip() + "…"
