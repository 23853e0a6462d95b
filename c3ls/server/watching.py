"""Learns of changes on disk: from the client's watchers, and by polling whenever the user does something.

Polling also covers clients without watchers, and libraries outside the folders that they watch.
"""

from __future__ import annotations

from collections.abc import Callable
from time import perf_counter

from lsprotocol import types

from c3ls.project.disk import CONFIG_NAMES
from c3ls.server.state import ServerState

_PATTERNS = ("**/*.{c3,c3i,c3t,c3l}", *(f"**/{name}" for name in CONFIG_NAMES))
# Polling may take this share of the time, so a small project is polled before every request.
_TIME_SHARE = 0.01
_BURST_S = 0.05
# A client that neither watches nor pulls says nothing of a `git checkout` in a terminal, so polling lingers for it.
_LINGER_S = 60
_LINGER_INTERVAL_S = 1


class Watcher:
    def __init__(self, state: ServerState, on_change: Callable[[bool], None]) -> None:
        """`on_change` is told whether the project model was rebuilt."""
        self._state = state
        self._on_change = on_change
        self._next_poll = self._last_cost_s = 0.0
        self._reported: set[str] = set()
        self._has_watchers = state.client.supports("workspace.didChangeWatchedFiles.dynamicRegistration")
        self._last_activity = 0.0

    def register(self) -> None:
        if self._has_watchers:
            # A folder that is renamed or deleted is one event, which names none of its files.
            of_folders = {"globPattern": "**/*", "kind": types.WatchKind.Create | types.WatchKind.Delete}
            options = {"watchers": [*({"globPattern": pattern} for pattern in _PATTERNS), of_folders]}
            method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
            registration = {"id": "c3ls/watchers", "method": method, "registerOptions": options}
            self._state.connection.ask(types.CLIENT_REGISTER_CAPABILITY, {"registrations": [registration]})

    def did_change_files(self, params: types.DidChangeWatchedFilesParams) -> None:
        self._reported.update(self._state.client.path(change.uri) for change in params.changes)
        self._poll_after(max(_BURST_S, self._next_poll - perf_counter()))

    def poll_soon(self) -> None:
        """At once if the client has told of a change, or if the last poll is long enough ago."""
        self._last_activity = perf_counter()
        if self._reported or perf_counter() >= self._next_poll:
            self.poll()
        else:
            self._poll_after(self._next_poll - perf_counter())

    def poll(self) -> None:
        self._state.scheduler.cancel("poll")
        started = perf_counter()
        reported, self._reported = self._reported, set()
        model = self._state.workspace.model
        has_changed = self._state.workspace.poll_disk(reported)
        # One slow poll is more likely a busy machine than a large project.
        cost_s, self._last_cost_s = self._last_cost_s, perf_counter() - started
        self._next_poll = perf_counter() + min(cost_s, self._last_cost_s) / _TIME_SHARE
        is_silent = not (self._has_watchers or self._state.client.pulls_diagnostics)
        if is_silent and started < self._last_activity + _LINGER_S:
            delay_s = max(_LINGER_INTERVAL_S, self._next_poll - perf_counter())
            self._state.scheduler.call_later("linger", delay_s, self.poll)
        if has_changed:
            self._on_change(self._state.workspace.model is not model)

    def _poll_after(self, delay_s: float) -> None:
        if not self._state.scheduler.has("poll"):
            self._state.scheduler.call_later("poll", delay_s, self.poll)
