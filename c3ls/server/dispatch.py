"""Takes each message through the protocol's life cycle, and gives each request exactly one reply."""

from __future__ import annotations

import logging
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from time import thread_time
from types import GeneratorType
from typing import Any

from lsprotocol import types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcMethodNotFound,
    JsonRpcRequestCancelled,
)

from c3ls import __version__
from c3ls.jobs import Job
from c3ls.project.config.settings import Overrides
from c3ls.server.client import Client
from c3ls.server.connection import Connection, MessageId
from c3ls.server.features.table import HANDLERS
from c3ls.server.parent_process import watch_editor
from c3ls.server.request import Handler, Request
from c3ls.server.scheduler import Scheduler, Task
from c3ls.server.session import Session
from c3ls.server.stale_requests import follow_edit
from c3ls.text.lines import LineIndex

# How long an edit waits for the requests before it. The steps count too, since a first use spends its time on imports.
_HURRY_S = 0.015
_HURRY_STEPS = 8
log = logging.getLogger(__name__)


@dataclass
class _Pending:
    method: str
    params: Any
    path: str | None  # the document whose edit outdates it
    has_started: bool = False  # its handler runs, so its program is indexed


def _is_id(value: object) -> bool:
    return isinstance(value, int | str) and not isinstance(value, bool)


class Dispatcher:
    def __init__(
        self, connection: Connection, scheduler: Scheduler, flags: Overrides, leave: Callable[[], None]
    ) -> None:
        self._leave = leave
        self.connection = connection
        self.scheduler = scheduler
        self.flags = flags
        self.session: Session | None = None
        self.is_shut_down = False
        self._pending: dict[MessageId, _Pending] = {}
        # Cancellations that the reader has seen ahead of their turn.
        self._cancelled_early: set[MessageId] = set()

    def receive(self, message: object) -> None:
        """Runs on the reader's thread."""
        if isinstance(message, dict) and message.get("method") == types.CANCEL_REQUEST and "id" not in message:
            params = message.get("params")
            if isinstance(params, dict) and _is_id(params.get("id")):
                self._cancelled_early.add(params["id"])
                self.scheduler.post(partial(self._cancel, params["id"]))
        else:
            self.scheduler.post(partial(self._take, message))

    def _take(self, message: object) -> None:
        if isinstance(message, JsonRpcException):
            self.connection.refuse(None, message)
            return
        fields = message if isinstance(message, dict) else {}
        method, message_id = fields.get("method"), fields["id"] if _is_id(fields.get("id")) else None
        if "method" not in fields and ("result" in fields or "error" in fields):
            if message_id is not None:
                self.connection.take_reply(fields)
        elif fields.get("jsonrpc") != "2.0" or not isinstance(method, str) or ("id" in fields and message_id is None):
            self.connection.refuse(message_id, JsonRpcInvalidRequest("This is no JSON-RPC 2.0 request."))
        elif message_id is None:
            self._notification(method, fields.get("params"))
        else:
            try:
                self._request(message_id, method, fields.get("params"))
            except Exception as error:
                self.connection.refuse(message_id, error)

    def _notification(self, method: str, params: object) -> None:
        if method == types.EXIT:
            self.scheduler.stop()
        elif self.session and not self.is_shut_down:
            self.session.start()
            if (handle := self.session.notifications.get(method)) is None:
                return
            try:
                # lsprotocol insists on `settings`, which some clients leave out.
                is_plain = method == types.WORKSPACE_DID_CHANGE_CONFIGURATION
                handle(params if is_plain else self.connection.structure_params(method, params))
            except JsonRpcInvalidParams as error:
                log.warning("%s", error.message)

    def _request(self, message_id: MessageId, method: str, params: object) -> None:
        log.debug("Request %s: %s", message_id, method)
        if self.is_shut_down:
            raise JsonRpcInvalidRequest("The server is shut down.")
        if method == types.INITIALIZE:
            self.connection.reply(message_id, self._initialize(params))
        elif self.session is None:
            raise JsonRpcException("The server is not initialized.", types.ErrorCodes.ServerNotInitialized.value)
        elif method == types.SHUTDOWN:
            self.is_shut_down = True
            for pending in list(self._pending):
                self._cancel(pending)
            self.session.close()
            self.connection.reply(message_id, None)
        elif method not in HANDLERS:
            raise JsonRpcMethodNotFound.of(method)
        elif message_id in self._cancelled_early:
            raise JsonRpcRequestCancelled("The request was cancelled.")
        elif message_id in self._pending:
            raise JsonRpcInvalidRequest("A request with this id is still running.")
        else:
            self._start(self.session, message_id, method, self.connection.structure_params(method, params))

    def _initialize(self, params: object) -> dict[str, Any]:
        if self.session is not None:
            raise JsonRpcInvalidRequest("The server is already initialized.")
        if not isinstance(params, dict):
            raise JsonRpcInvalidParams("The params of initialize must be an object.")
        client = Client(params)
        offered: dict[str, Any] = {
            "position_encoding": client.encoding.value,
            "text_document_sync": {"openClose": True, "change": types.TextDocumentSyncKind.Incremental, "save": True},
            "workspace": {"workspaceFolders": {"supported": True, "changeNotifications": True}},
        }
        for handler in HANDLERS.values():
            for name, value in handler.capabilities.items():
                option = value(client) if callable(value) else value
                offered[name] = offered[name] | option if name in offered else option
        self.session = Session(self.connection, self.scheduler, client, self.flags, self._before_edit)
        watch_editor(params.get("processId"), self._leave)
        capabilities = {_camel_case(name): value for name, value in offered.items() if value is not None}
        return {"capabilities": capabilities, "serverInfo": {"name": "c3ls", "version": __version__}}

    def _start(self, session: Session, message_id: MessageId, method: str, params: Any) -> None:
        handler = HANDLERS[method]
        try:
            uri = handler.document(params)
            path = None if uri is None else session.client.path(uri)
        except (LookupError, TypeError, AttributeError, ValueError) as error:
            raise JsonRpcInvalidParams("The params name no document.") from error
        session.start()
        session.watcher.poll_soon()
        pending = self._pending[message_id] = _Pending(method, params, None if handler.survives_edits else path)
        task = Task(
            partial(_answer, session, handler, path, pending),
            partial(self._finish, message_id),
            partial(self._fail, message_id),
            handler.is_background,
        )
        self.scheduler.add(("request", message_id), task)

    def _finish(self, message_id: MessageId, result: object) -> None:
        del self._pending[message_id]
        log.debug("Request %s is answered", message_id)
        self.connection.reply(message_id, result)

    def _fail(self, message_id: MessageId, error: Exception) -> None:
        del self._pending[message_id]
        self.scheduler.cancel(("request", message_id))
        self.connection.refuse(message_id, error)

    def _cancel(self, message_id: MessageId) -> None:
        self._cancelled_early.discard(message_id)
        if message_id in self._pending:
            self._fail(message_id, JsonRpcRequestCancelled("The request was cancelled."))

    def _before_edit(self, path: str, new: LineIndex | None) -> None:
        """A request speaks of the text that it was sent for. It fails with ContentModified only as a last resort."""
        assert self.session is not None
        client, document = self.session.client, self.session.documents.get(path)
        retried = client.capability("general.staleRequestSupport.retryOnContentModified", [])
        for message_id, pending in list(self._pending.items()):
            if pending.path != path:
                continue
            old = document.lines if document else (file := self.session.workspace.file(path)) and file.lines
            if old and new and old.text == new.text:
                continue
            if pending.method not in retried:
                self._hurry(message_id, pending)
                if message_id not in self._pending:
                    continue
                if old and new and follow_edit(pending.method, pending.params, old, new, client.encoding):
                    continue
                if not pending.has_started:
                    # It waits for the index, and so would everything that the edit leads to.
                    while self._may_run(message_id) and not pending.has_started:
                        self.scheduler.step(("request", message_id))
                    self._hurry(message_id, pending)
            if message_id in self._pending and message_id not in self._cancelled_early:
                code = types.LSPErrorCodes.ContentModified.value
                self._fail(message_id, JsonRpcException("The document changed.", code))
            elif message_id in self._pending:
                self._cancel(message_id)

    def _hurry(self, message_id: MessageId, pending: _Pending) -> None:
        """Gives a request that has its program a moment to finish. CPU time, so that a busy machine changes nothing."""
        deadline, steps = thread_time() + _HURRY_S, 0
        while self._may_run(message_id) and pending.has_started and (steps < _HURRY_STEPS or thread_time() < deadline):
            self.scheduler.step(("request", message_id))
            steps += 1

    def _may_run(self, message_id: MessageId) -> bool:
        return message_id in self._pending and message_id not in self._cancelled_early and not self.scheduler.is_paused


def _answer(session: Session, handler: Handler, path: str | None, pending: _Pending) -> Job[Any]:
    pending.has_started = False
    request = Request(session, path)
    if path is not None:
        if handler.needs_index:
            request.program = yield from session.workspace.program_for(path)
            file = request.program.files.get(path)
        else:
            file = session.workspace.file(path)
        if file is not None:
            request.file = file
        elif not handler.survives_edits:
            return None
    pending.has_started = True
    result = handler.function(request, pending.params)
    return (yield from result) if isinstance(result, GeneratorType) else result


def _camel_case(name: str) -> str:
    first, *rest = name.split("_")
    return first + "".join(word.title() for word in rest)
