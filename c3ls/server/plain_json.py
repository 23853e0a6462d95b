"""Protocol values as plain JSON, which serialises faster than lsprotocol's classes."""

from typing import Any

from c3ls.text.lines import Encoding, LineIndex

Json = dict[str, Any]


def json_range(lines: LineIndex, start: int, end: int, encoding: Encoding) -> Json:
    (first, left), (last, right) = lines.position(start, encoding), lines.position(end, encoding)
    return {"start": {"line": first, "character": left}, "end": {"line": last, "character": right}}
