"""One editor's connection: the services that share its state, and the notifications that change it."""

from __future__ import annotations

import logging
from collections.abc import Callable
from typing import Any

from lsprotocol import types

from c3ls.jobs import Job
from c3ls.project.config.settings import Overrides
from c3ls.project.workspace import is_config
from c3ls.server.client import Client
from c3ls.server.collector import Collector
from c3ls.server.configuration import Configuration
from c3ls.server.connection import Connection
from c3ls.server.diagnostics import Diagnostics
from c3ls.server.documents import Document
from c3ls.server.flycheck import Flycheck
from c3ls.server.indexing import Indexing
from c3ls.server.progress import Progress
from c3ls.server.scheduler import Scheduler, Task
from c3ls.server.state import ServerState
from c3ls.server.watching import Watcher
from c3ls.text.lines import LineIndex

# Each makes the client ask again for something that depends on other files or on the settings.
_REFRESHES = {
    "workspace.semanticTokens.refreshSupport": types.WORKSPACE_SEMANTIC_TOKENS_REFRESH,
    "workspace.inlayHint.refreshSupport": types.WORKSPACE_INLAY_HINT_REFRESH,
}
log = logging.getLogger(__name__)


class Session(ServerState):
    def __init__(
        self,
        connection: Connection,
        scheduler: Scheduler,
        client: Client,
        flags: Overrides,
        before_edit: Callable[[str, LineIndex | None], None],
    ) -> None:
        """`before_edit` gets a document's next text, or None for the disk's, while the old one is still in place."""
        super().__init__(connection, scheduler, client, flags)
        self.workspace.on_progress = Progress(self).report
        self.workspace.on_program = self._program_loaded
        self.watcher = Watcher(self, lambda is_structural: self._workspace_changed(is_structural=is_structural))
        self.flycheck: Flycheck = Flycheck(
            self, self.watcher.poll, lambda has_news: self.diagnostics.compiler_ran(has_news)
        )
        self.indexing = Indexing(self)
        self.diagnostics: Diagnostics = Diagnostics(self, self.flycheck, self.indexing)
        self._configuration = Configuration(self, lambda: self._workspace_changed(is_structural=True))
        self._before_edit = before_edit
        self._is_started = False
        self._by_uri: dict[str, Document] = {}  # `documents` has the one that each file was last edited in
        self._collector = Collector(scheduler)
        self.notifications: dict[str, Callable[[Any], None]] = {
            types.TEXT_DOCUMENT_DID_OPEN: self._did_open,
            types.TEXT_DOCUMENT_DID_CHANGE: self._did_change,
            types.TEXT_DOCUMENT_DID_SAVE: self._did_save,
            types.TEXT_DOCUMENT_DID_CLOSE: self._did_close,
            types.WORKSPACE_DID_CHANGE_CONFIGURATION: self._configuration.did_change,
            types.WORKSPACE_DID_CHANGE_WATCHED_FILES: self.watcher.did_change_files,
            types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: self._did_change_folders,
        }

    def start(self) -> None:
        """Does what must wait until the client has our answer to `initialize`. Any later message shows that it has."""
        if not self._is_started:
            self._is_started = True
            self._collector.start()
            self._configuration.start()
            self.watcher.register()
            self._index()

    def close(self) -> None:
        self.is_closed = True
        self.scheduler.cancel_all()
        self.flycheck.close()
        self.indexing.close()
        self.workspace.files.cache.save()

    def _workspace_changed(self, *, is_structural: bool) -> None:
        """After any change but that of a document's text."""
        self.scheduler.restart_all()
        self.diagnostics.disk_changed()
        self.diagnostics.everything_changed()
        self.flycheck.everything_changed()
        self.indexing.edited()
        if is_structural:
            self._index()
            if self.client.takes_project_changes:
                self.connection.notify("c3ls/projectChanged", {})
        for capability, method in _REFRESHES.items():
            if self.documents and self.client.supports(capability):
                self.connection.ask(method)

    def _index(self) -> None:
        def index() -> Job[None]:
            if self.workspace.folders:
                yield from self.workspace.program_of((yield from self.workspace.model.default_build()))

        self.scheduler.add("index", Task(index, is_background=True))

    def _program_loaded(self) -> None:
        self._collector.program_loaded()
        self.indexing.program_loaded()
        self.diagnostics.publish_project_files()
        self.scheduler.add("cache", Task(self.workspace.files.cache.saving, is_background=True))

    def _did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        uri = params.text_document.uri
        path = self.client.used(uri)
        document = self._by_uri[uri] = Document(params.text_document.text, params.text_document.version)
        self._before_edit(path, document.lines)
        self.documents[path] = document
        if not self.workspace.files.loaded(path):
            self.watcher.poll()
        self._edited(path)

    def _did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        if (uri := self._as_opened(params.text_document.uri)) is None:
            log.warning("An edit of %s is ignored, since it is not open.", params.text_document.uri)
            return
        document = self._by_uri[uri]
        lines = document.changed(params.content_changes, self.client.encoding)
        self._before_edit(self.client.path(uri), lines)
        document.lines, document.version = lines, params.text_document.version
        path = self.client.used(uri)
        self.documents[path] = document
        self._edited(path)

    def _as_opened(self, uri: str) -> str | None:
        """A client may spell one URI in several ways."""
        uris = self.client.open_uris(self.client.path(uri))
        return uri if uri in uris else uris[-1] if uris else None

    def _did_save(self, params: types.DidSaveTextDocumentParams) -> None:
        self.diagnostics.disk_changed()
        self.watcher.poll()

    def _did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        if (uri := self._as_opened(params.text_document.uri)) is None:
            return
        path = self.client.path(uri)
        del self._by_uri[uri]
        if others := [each for each in self.client.open_uris(path) if each != uri]:
            self._before_edit(path, self._by_uri[others[-1]].lines)
            self.documents[path] = self._by_uri[others[-1]]
            if self.client.pulls_diagnostics:
                self.connection.ask(types.WORKSPACE_DIAGNOSTIC_REFRESH)
            else:
                self.connection.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, {"uri": uri, "diagnostics": []})
        else:
            self._before_edit(path, None)
            del self.documents[path]
        self._edited(path)
        self.client.closed(uri)

    def _edited(self, path: str) -> None:
        self.scheduler.restart_all()
        document = self.documents.get(path)
        self.workspace.set_buffer(path, document.text if document else None)
        self.diagnostics.document_changed(path)
        self.indexing.edited()
        if is_config(path):
            self._workspace_changed(is_structural=True)
        else:
            self.flycheck.document_changed(path)
        self.watcher.poll_soon()

    def _did_change_folders(self, params: types.DidChangeWorkspaceFoldersParams) -> None:
        for folder in params.event.removed:
            self.client.folders.pop(self.client.path(folder.uri), None)
        for folder in params.event.added:
            self.client.add_folder(folder.uri)
        self.workspace.set_folders(list(self.client.folders))
        self._configuration.pull()
        self._workspace_changed(is_structural=True)
