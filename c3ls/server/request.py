"""What a handler is given, and what it declares."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcException

from c3ls.index.source import SourceFile
from c3ls.jobs import Job
from c3ls.project.config.settings import Settings
from c3ls.semantics.program import Program
from c3ls.server.plain_json import Json as Json
from c3ls.server.plain_json import json_range
from c3ls.server.session import Session
from c3ls.text.edits import Edit


class Refusal(JsonRpcException):
    """A request that cannot be granted, with the reason for the user."""

    CODE = types.LSPErrorCodes.RequestFailed.value


@dataclass(frozen=True)
class Handler:
    function: Callable[[Request, Any], Any]
    capabilities: dict[str, Any]
    needs_index: bool
    survives_edits: bool
    is_background: bool
    document: Callable[[Any], str | None]


def _text_document(params: Any) -> str | None:
    if isinstance(params, dict):
        return params["textDocument"]["uri"] if "textDocument" in params else None
    return params.text_document.uri if hasattr(params, "text_document") else None


def handler(
    *,
    needs_index: bool = True,
    survives_edits: bool = False,
    is_background: bool = False,
    document: Callable[[Any], str | None] = _text_document,
    **capabilities: Any,
) -> Callable[[Callable[[Request, Any], Any]], Handler]:
    """Makes a function a handler.

    With `survives_edits` it starts again even after an edit of its own document, and runs even if that
    cannot be read. With `is_background` it yields to all other requests.
    """
    return lambda function: Handler(function, capabilities, needs_index, survives_edits, is_background, document)


class Request:
    """Conversions speak of the request's own file, unless they are given another."""

    file: SourceFile  # absent if the request names no document
    program: Program  # absent then too, and without `needs_index`

    def __init__(self, session: Session, path: str | None) -> None:
        self.session = session
        self.client = session.client
        self.encoding = session.client.encoding
        self.path = path

    @property
    def settings(self) -> Settings:
        return self.session.workspace.settings_for(self.path or "")

    def offset(self, position: types.Position) -> int:
        return self.file.lines.offset(position.line, position.character, self.encoding)

    def span(self, range: types.Range) -> tuple[int, int]:
        start, end = sorted((self.offset(range.start), self.offset(range.end)))
        return start, end

    def position(self, offset: int) -> types.Position:
        return types.Position(*self.file.lines.position(offset, self.encoding))

    def json_range(self, start: int, end: int, file: SourceFile | None = None) -> Json:
        return json_range((file or self.file).lines, start, end, self.encoding)

    def uri(self, file: SourceFile | None = None) -> str:
        return self.client.uri((file or self.file).path)

    def text_edit(self, edit: Edit, file: SourceFile | None = None) -> Json:
        return {"range": self.json_range(edit.start, edit.end, file), "newText": edit.text}

    def programs_holding(self, file: SourceFile) -> Job[list[Program]]:
        """Every target and project that compiles the file, the request's own first. They share their files."""
        programs = yield from self.session.workspace.programs_holding(file)
        return [self.program, *(program for program in programs if program is not self.program)]

    def all_files(self) -> Job[list[SourceFile]]:
        """The files of the whole workspace and of its libraries, each once."""
        return self.session.workspace.all_files()
