"""Shows how far indexing has come."""

from __future__ import annotations

from lsprotocol import types

from c3ls.server.plain_json import Json
from c3ls.server.state import ServerState

_FEW_FILES = 50
_STEP_PERCENT = 5
# The job that was indexing may have been cancelled.
_ABANDONED_AFTER_S = 3


class Progress:
    def __init__(self, state: ServerState) -> None:
        self._state = state
        self._count = 0
        self._token: str | None = None
        self._percent = 0
        # The reports for each token that the client has not accepted yet.
        self._held: dict[str, list[Json]] = {}

    def report(self, done: int, total: int) -> None:
        if self._token is None:
            is_worth_it = done < total and (total >= _FEW_FILES or not self._count)
            if not (is_worth_it and self._state.client.supports("window.workDoneProgress")):
                return
            self._begin()
        percent = 100 * done // total
        if done == total:
            self._end()
            return
        self._state.scheduler.call_later("progress", _ABANDONED_AFTER_S, self._end)
        if percent >= self._percent + _STEP_PERCENT:
            self._percent = percent
            self._send({"kind": "report", "message": f"{done} of {total} files", "percentage": percent})

    def _begin(self) -> None:
        self._count += 1
        token = self._token = f"c3ls/indexing/{self._count}"
        self._percent = 0
        self._held[token] = [{"kind": "begin", "title": "Indexing C3", "percentage": 0}]

        def accepted(reply: object) -> None:
            if not isinstance(reply, Exception):
                for value in self._held.pop(token):
                    self._state.connection.notify(types.PROGRESS, {"token": token, "value": value})

        self._state.connection.ask(types.WINDOW_WORK_DONE_PROGRESS_CREATE, {"token": token}, accepted)

    def _end(self) -> None:
        self._state.scheduler.cancel("progress")
        self._send({"kind": "end"})
        self._token = None

    def _send(self, value: Json) -> None:
        if self._token in self._held:
            self._held[self._token].append(value)
        else:
            self._state.connection.notify(types.PROGRESS, {"token": self._token, "value": value})
