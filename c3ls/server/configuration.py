"""Gets the settings from the editor."""

from __future__ import annotations

import logging
from dataclasses import replace
from typing import TYPE_CHECKING

from lsprotocol import types

from c3ls.project.settings import Overrides, mentioned, read_settings

if TYPE_CHECKING:
    from c3ls.server.session import Session

_SECTION = "c3ls"
# Requests wait for the settings, but not for ever.
_PATIENCE_S = 2


class Configuration:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._asked = 0

    def start(self) -> None:
        client = self._session.client
        self._session.workspace.sources.initial = self._read(client.options)
        self._apply()
        if client.supports("workspace.didChangeConfiguration.dynamicRegistration"):
            method = types.WORKSPACE_DID_CHANGE_CONFIGURATION
            registration = {"id": "c3ls/settings", "method": method, "registerOptions": {"section": _SECTION}}
            self._session.connection.ask(types.CLIENT_REGISTER_CAPABILITY, {"registrations": [registration]})
        self.pull()

    def did_change(self, params: object) -> None:
        settings = params.get("settings") if isinstance(params, dict) else None
        if isinstance(settings, dict) and (_SECTION in settings or mentioned(settings)):
            self._take(settings.get(_SECTION, settings), {})
        self.pull()

    def pull(self) -> None:
        session = self._session
        if not session.client.supports("workspace.configuration"):
            return
        self._asked += 1
        asked, folders = self._asked, dict(session.client.folders)

        def answered(reply: object) -> None:
            if asked == self._asked:
                self._resume()
                if isinstance(reply, list) and any(isinstance(each, dict) for each in reply):
                    self._take(reply[0], dict(zip(folders, reply[1:], strict=False)))

        session.scheduler.is_paused = True
        session.scheduler.call_later("settings", _PATIENCE_S, self._resume)
        items = [{"section": _SECTION}, *({"section": _SECTION, "scopeUri": uri} for uri in folders.values())]
        session.connection.ask(types.WORKSPACE_CONFIGURATION, {"items": items}, answered)

    def _resume(self) -> None:
        self._session.scheduler.cancel("settings")
        self._session.scheduler.is_paused = False

    def _take(self, section: object, by_folder: dict[str, object]) -> None:
        sources = self._session.workspace.sources
        before = replace(sources)
        spoken_of = mentioned(section)
        sources.initial = {name: value for name, value in sources.initial.items() if name not in spoken_of}
        sources.editor = self._read(section)
        sources.by_folder = {folder: self._read(each) for folder, each in by_folder.items() if isinstance(each, dict)}
        if sources != before:
            self._apply()
            self._session.workspace_changed(is_layout=True)

    def _read(self, data: object) -> Overrides:
        found, complaints = read_settings(data)
        for complaint in complaints:
            self._session.workspace.tell(complaint)
        return found

    def _apply(self) -> None:
        self._session.workspace.reconfigure()
        logging.getLogger("c3ls").setLevel(self._session.workspace.sources.at().log_level.upper())
