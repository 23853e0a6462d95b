"""Gets the settings from the editor."""

from __future__ import annotations

import logging
from collections.abc import Callable
from dataclasses import replace

from lsprotocol import types

from c3ls.project.config.settings import Overrides, mentioned, read_settings
from c3ls.server.state import ServerState

_SECTION = "c3ls"
# Requests wait for the settings, but not for ever.
_TIMEOUT_S = 2


class Configuration:
    def __init__(self, state: ServerState, on_change: Callable[[], None]) -> None:
        self._state = state
        self._on_change = on_change
        self._asked = 0

    def start(self) -> None:
        client = self._state.client
        self._state.workspace.sources.initial = self._read(client.options)
        self._apply()
        if client.supports("workspace.didChangeConfiguration.dynamicRegistration"):
            method = types.WORKSPACE_DID_CHANGE_CONFIGURATION
            registration = {"id": "c3ls/settings", "method": method, "registerOptions": {"section": _SECTION}}
            self._state.connection.ask(types.CLIENT_REGISTER_CAPABILITY, {"registrations": [registration]})
        self.pull()

    def did_change(self, params: object) -> None:
        settings = params.get("settings") if isinstance(params, dict) else None
        if isinstance(settings, dict) and (_SECTION in settings or mentioned(settings)):
            self._take(settings.get(_SECTION, settings), {})
        self.pull()

    def pull(self) -> None:
        state = self._state
        if not state.client.supports("workspace.configuration"):
            return
        self._asked += 1
        asked, folders = self._asked, dict(state.client.folders)

        def answered(reply: object) -> None:
            if asked == self._asked:
                self._resume()
                if isinstance(reply, list) and any(isinstance(each, dict) for each in reply):
                    self._take(reply[0], dict(zip(folders, reply[1:], strict=False)))

        state.scheduler.is_paused = True
        state.scheduler.call_later("settings", _TIMEOUT_S, self._resume)
        items = [{"section": _SECTION}, *({"section": _SECTION, "scopeUri": uri} for uri in folders.values())]
        state.connection.ask(types.WORKSPACE_CONFIGURATION, {"items": items}, answered)

    def _resume(self) -> None:
        self._state.scheduler.cancel("settings")
        self._state.scheduler.is_paused = False

    def _take(self, section: object, by_folder: dict[str, object]) -> None:
        sources = self._state.workspace.sources
        before = replace(sources)
        spoken_of = mentioned(section)
        sources.initial = {name: value for name, value in sources.initial.items() if name not in spoken_of}
        sources.editor = self._read(section)
        sources.by_folder = {folder: self._read(each) for folder, each in by_folder.items() if isinstance(each, dict)}
        if sources != before:
            self._apply()
            self._on_change()

    def _read(self, data: object) -> Overrides:
        found, complaints = read_settings(data)
        for complaint in complaints:
            self._state.workspace.warn(complaint)
        return found

    def _apply(self) -> None:
        self._state.workspace.reconfigure()
        logging.getLogger("c3ls").setLevel(self._state.workspace.sources.at().log_level.upper())
