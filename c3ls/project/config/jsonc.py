"""JSON as c3c reads it, with comments and trailing commas. Every value knows its place, for diagnostics."""

from __future__ import annotations

import json
import re
from typing import Any, NamedTuple

_MAX_DEPTH = 100
_BLANK = re.compile(rb"(?>\s+|//[^\r\n]*|/\*.*?(?:\*/|\Z))*+", re.DOTALL)
_TOKEN = re.compile(rb'"(?:[^"\\\r\n]|\\.)*+"|-?[0-9]+(?:\.[0-9]*)?|\w+|[\xc0-\xff][\x80-\xbf]*|.|\Z', re.DOTALL)
_WORDS = {b"true": True, b"false": False, b"null": None}


class JsonValue(NamedTuple):
    data: dict[str, JsonValue] | list[JsonValue] | str | float | bool | None
    start: int
    end: int
    key: tuple[int, int] = (0, 0)  # where its key stands, for a member of an object

    def plain(self) -> Any:
        if isinstance(self.data, dict):
            return {key: value.plain() for key, value in self.data.items()}
        return [value.plain() for value in self.data] if isinstance(self.data, list) else self.data


class JsonError(ValueError):
    def __init__(self, message: str, start: int, end: int) -> None:
        super().__init__(message)
        self.start = start
        self.end = end


def parse(text: bytes) -> JsonValue:
    """Like c3c, it ignores what follows the outermost value, and takes the first of two equal keys."""
    return _Parser(text).value(0)


class _Parser:
    def __init__(self, text: bytes) -> None:
        self.text = text
        self.start = self.end = 0
        self.advance()

    def advance(self) -> None:
        self.previous = self.start, self.end
        blank = _BLANK.match(self.text, self.end)
        token = blank and _TOKEN.match(self.text, blank.end())
        assert token
        self.token = token[0]
        self.start, self.end = token.span()

    def take(self, token: bytes) -> bool:
        if found := self.token == token:
            self.advance()
        return found

    def unexpected(self, wanted: str) -> JsonError:
        if not self.token:
            return JsonError(f"expected {wanted}, but the file ends here", *self.previous)
        if self.token == b'"':
            return JsonError("this string has no closing quote", self.start, self.end)
        return JsonError(f"expected {wanted}, not {self.token[:40].decode(errors='replace')!r}", self.start, self.end)

    def string(self, wanted: str) -> str:
        if len(self.token) < 2 or not self.token.startswith(b'"'):
            raise self.unexpected(wanted)
        try:
            content: str = json.loads(self.token, strict=False)
        except ValueError:
            message = "invalid escape in this string; write a path with '/' or '\\\\'"
            raise JsonError(message, self.start, self.end) from None
        self.advance()
        return content

    def value(self, depth: int) -> JsonValue:
        start, token = self.start, self.token
        if depth > _MAX_DEPTH:
            raise JsonError(f"this is nested more than {_MAX_DEPTH} deep", start, self.end)
        data: Any
        if self.take(b"{"):
            data = {}
            while not self.take(b"}"):
                key = self.string("a key in double quotes")
                place = self.previous
                if not self.take(b":"):
                    raise JsonError("expected ':' after this key", *self.previous)
                data.setdefault(key, self.value(depth + 1)._replace(key=place))
                self.separator(b"}")
        elif self.take(b"["):
            data = []
            while not self.take(b"]"):
                data.append(self.value(depth + 1))
                self.separator(b"]")
        elif token in _WORDS or re.fullmatch(rb"-?[0-9]+\.?[0-9]*", token):
            data = (
                _WORDS[token] if token in _WORDS else float(token) if b"." in token or len(token) > 18 else int(token)
            )
            self.advance()
        else:
            data = self.string("a value")
        return JsonValue(data, start, self.previous[1])

    def separator(self, closer: bytes) -> None:
        if not self.take(b",") and self.token != closer:
            raise JsonError(f"expected ',' or '{closer.decode()}' after this value", *self.previous)
