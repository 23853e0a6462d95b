"""Learns of changes on disk: from the client's watchers, and by looking whenever the user does something.

Looking also covers clients without watchers, and libraries outside the folders that they watch.
"""

from __future__ import annotations

from time import monotonic
from typing import TYPE_CHECKING

from lsprotocol import types

from c3ls.project.disk import CONFIG_NAMES

if TYPE_CHECKING:
    from c3ls.server.session import Session

_PATTERNS = ("**/*.{c3,c3i,c3t,c3l}", *(f"**/{name}" for name in CONFIG_NAMES))
# Looking may take this share of the time, so a small project is looked at before every request.
_TIME_SHARE = 0.01
_BURST_S = 0.05


class Watcher:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._next_look = self._last_cost_s = 0.0
        self._suspects: set[str] = set()

    def register(self) -> None:
        if self._session.client.supports("workspace.didChangeWatchedFiles.dynamicRegistration"):
            # A folder that is renamed or deleted is one event, which names none of its files.
            of_folders = {"globPattern": "**/*", "kind": types.WatchKind.Create | types.WatchKind.Delete}
            options = {"watchers": [*({"globPattern": pattern} for pattern in _PATTERNS), of_folders]}
            method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
            registration = {"id": "c3ls/watchers", "method": method, "registerOptions": options}
            self._session.connection.ask(types.CLIENT_REGISTER_CAPABILITY, {"registrations": [registration]})

    def did_change_files(self, params: types.DidChangeWatchedFilesParams) -> None:
        self._suspects.update(self._session.client.path(change.uri) for change in params.changes)
        self._look_after(max(_BURST_S, self._next_look - monotonic()))

    def look_soon(self) -> None:
        """At once if the client has told of a change, or if the last look is long enough ago."""
        if self._suspects or monotonic() >= self._next_look:
            self.look()
        else:
            self._look_after(self._next_look - monotonic())

    def look(self) -> None:
        self._session.scheduler.cancel("look")
        started = monotonic()
        suspects, self._suspects = self._suspects, set()
        layout = self._session.workspace.layout
        has_changed = self._session.workspace.look_at_disk(suspects)
        # One slow look is more likely a busy machine than a large project.
        cost_s, self._last_cost_s = self._last_cost_s, monotonic() - started
        self._next_look = monotonic() + min(cost_s, self._last_cost_s) / _TIME_SHARE
        if has_changed:
            self._session.workspace_changed(is_layout=self._session.workspace.layout is not layout)

    def _look_after(self, delay_s: float) -> None:
        if not self._session.scheduler.has("look"):
            self._session.scheduler.call_later("look", delay_s, self.look)
