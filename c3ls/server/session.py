"""The state of one editor's connection, and the notifications that change it."""

from __future__ import annotations

import logging
from collections.abc import Callable
from functools import partial
from typing import Any

from lsprotocol import types

from c3ls.project.settings import Overrides, SettingSources, read_settings
from c3ls.project.workspace import Workspace
from c3ls.server.client import Client
from c3ls.server.connection import Connection
from c3ls.server.diagnostics import file_diagnostics
from c3ls.server.documents import Document
from c3ls.server.scheduler import Scheduler, Task

log = logging.getLogger(__name__)


class Session:
    def __init__(
        self,
        connection: Connection,
        scheduler: Scheduler,
        client: Client,
        hello: dict[str, Any],
        flags: Overrides,
        outdate: Callable[[str], None],
    ) -> None:
        self.connection = connection
        self.scheduler = scheduler
        self.client = client
        self.documents: dict[str, Document] = {}
        self._outdate = outdate
        for uri in [folder["uri"] for folder in hello.get("workspaceFolders") or ()] or [hello.get("rootUri") or ""]:
            client.add_folder(uri)
        sources = SettingSources(initial=read_settings(hello.get("initializationOptions"))[0], flags=flags)
        self.workspace = Workspace(sources, list(client.folders), log.warning)
        self.notifications: dict[str, Callable[[Any], None]] = {
            types.TEXT_DOCUMENT_DID_OPEN: self._did_open,
            types.TEXT_DOCUMENT_DID_CHANGE: self._did_change,
            types.TEXT_DOCUMENT_DID_CLOSE: self._did_close,
        }

    def look_at_disk(self) -> None:
        pass

    def close(self) -> None:
        pass

    def _did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        path = self.client.opened(params.text_document.uri)
        self.documents[path] = Document(params.text_document.text, params.text_document.version)
        self._edited(path)

    def _did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        path = self.client.path(params.text_document.uri)
        if (document := self.documents.get(path)) is not None:
            document.change(params.content_changes, self.client.encoding)
            document.version = params.text_document.version
            self._edited(path)

    def _did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        path = self.client.path(params.text_document.uri)
        if self.documents.pop(path, None) is not None:
            self._edited(path)
            self.client.closed(params.text_document.uri)

    def _edited(self, path: str) -> None:
        self._outdate(path)
        self.scheduler.rewind_all()
        document = self.documents.get(path)
        self.workspace.set_buffer(path, document.text if document else None)
        if document and not self.client.pulls_diagnostics:
            task = Task(partial(file_diagnostics, self, path), partial(self._publish, path), is_background=True)
            self.scheduler.add(("diagnostics", path), task)
        else:
            self.scheduler.cancel(("diagnostics", path))

    def _publish(self, path: str, found: object) -> None:
        params = {"uri": self.client.uri(path), "version": self.documents[path].version, "diagnostics": found}
        self.connection.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)
