"""What the parts of a session share."""

from __future__ import annotations

import logging

from lsprotocol import types

from c3ls.project.config.settings import Overrides, SettingSources
from c3ls.project.workspace import Workspace
from c3ls.server.client import Client
from c3ls.server.connection import Connection
from c3ls.server.documents import Document
from c3ls.server.scheduler import Scheduler

log = logging.getLogger(__name__)


class ServerState:
    def __init__(self, connection: Connection, scheduler: Scheduler, client: Client, flags: Overrides) -> None:
        self.connection = connection
        self.scheduler = scheduler
        self.client = client
        self.documents: dict[str, Document] = {}
        self.workspace = Workspace(SettingSources(flags=flags), list(client.folders), self._log_and_show)
        self.workspace.is_interactive = True
        client.spelling = self.workspace.spelling
        self.is_closed = False

    def show_warning(self, message: str) -> None:
        self.connection.notify(types.WINDOW_SHOW_MESSAGE, {"type": types.MessageType.Warning, "message": message})

    def _log_and_show(self, message: str) -> None:
        log.warning("%s", message)
        self.show_warning(message)
