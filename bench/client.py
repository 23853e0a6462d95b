"""An editor's end of a server process, with a stopwatch and a cap on the server's time and memory."""

from __future__ import annotations

import json
import os
import signal
import subprocess
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from bench import processes

Json = dict[str, Any]
Position = tuple[int, int]  # line and UTF-16 column
_WATCH_EVERY_S = 0.05
_CAPABILITIES = {
    "general": {"positionEncodings": ["utf-16"]},
    "workspace": {"diagnostics": {"refreshSupport": True}},
    "textDocument": {
        "completion": {"completionItem": {"snippetSupport": True, "labelDetailsSupport": True}},
        "diagnostic": {},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "hover": {"contentFormat": ["markdown"]},
        "publishDiagnostics": {"versionSupport": True},
    },
}


class Failure(Exception):
    """Why a measurement cannot be had."""


class Rules(NamedTuple):
    patience_s: float  # for one answer
    memory_cap_mb: float
    counts_cpu: bool  # the stopwatch shows the server's CPU time, which a busy machine distorts less


class Reply(NamedTuple):
    result: Any
    error: Json | None
    at_ms: float  # on the client's stopwatch


def point(position: Position) -> Json:
    return {"line": position[0], "character": position[1]}


def span(start: Position, end: Position) -> Json:
    return {"start": point(start), "end": point(end)}


class Client:
    def __init__(self, command: Sequence[str], root: Path, cache: Path, rules: Rules) -> None:
        self.rules = rules
        self.offers: Json = {}
        self.errors: Counter[str] = Counter()  # replies to `ask`, by method
        self.shown: list[str] = []  # messages meant for the user
        self.published: dict[str, Json] = {}  # by URI, since the last edit
        self.versions: dict[Path, int] = {}
        self._root = root
        self._ids = count(1)
        self._replies: dict[int, Reply] = {}
        self._news = threading.Condition()
        self._writing = threading.Lock()
        self._blocked_since: float | None = None
        self._end: str | None = None
        self._peak_mb = 0.0
        self._started = time.perf_counter()
        self._process = subprocess.Popen(
            command,
            cwd=root,
            # An installed package comes with its bytecode, so one that runs from a clone may keep its own.
            env={**os.environ, "XDG_CACHE_HOME": str(cache), "PYTHONDONTWRITEBYTECODE": ""},
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        self.pid = self._process.pid
        for work in (self._listen, self._watch):
            threading.Thread(target=work, daemon=True).start()

    def __enter__(self) -> Client:
        uri = self._root.as_uri()
        hello = {"processId": os.getpid(), "rootUri": uri, "workspaceFolders": [{"uri": uri, "name": self._root.name}]}
        try:
            reply = self.reply_to(self.send("initialize", hello | {"capabilities": _CAPABILITIES}))
            if reply.error:
                raise Failure(f"the server refused to start: {reply.error.get('message')}")
            self.offers = reply.result["capabilities"]
            self.notify("initialized", {})
        except BaseException:
            self._kill("it did not start")
            raise
        return self

    def __exit__(self, *_: object) -> None:
        with suppress(Failure, subprocess.TimeoutExpired):
            shutdown = self.send("shutdown", None)
            self.wait_for(lambda: self.has_reply(shutdown), 5)
            self.notify("exit", None)
            self._process.wait(5)
        self._kill("the server was closed")

    def now_ms(self) -> float:
        """Since the process was started."""
        return processes.own_cpu_ms(self.pid) if self.rules.counts_cpu else (time.perf_counter() - self._started) * 1000

    def peak_mb(self) -> float:
        return max(self._peak_mb, processes.own_peak_mb(self.pid))

    def can(self, feature: str) -> bool:
        return self.offers.get(f"{feature}Provider") not in (None, False)

    def notify(self, method: str, params: Json | None) -> None:
        self._write({"method": method}, params)

    def send(self, method: str, params: Json | None) -> int:
        """Returns the request's id without waiting."""
        self._write({"id": (request := next(self._ids)), "method": method}, params)
        return request

    def send_about(self, feature: str, path: Path, at: Position | None = None, **params: Any) -> int:
        params["textDocument"] = {"uri": path.as_uri()}
        if feature == "references":
            params["context"] = {"includeDeclaration": True}
        return self.send(f"textDocument/{feature}", params | ({"position": point(at)} if at else {}))

    def has_reply(self, request: int) -> bool:
        return request in self._replies

    def reply_to(self, request: int) -> Reply:
        if not self.wait_for(lambda: self.has_reply(request), self.rules.patience_s):
            raise Failure(f"no answer in {self.rules.patience_s:g} s")
        return self._replies.pop(request)

    def ask(self, feature: str, path: Path, at: Position | None = None, **params: Any) -> Reply:
        reply = self.reply_to(self.send_about(feature, path, at, **params))
        if reply.error:
            self.errors[feature] += 1
        return reply

    def wait_for(self, condition: Callable[[], bool], seconds: float) -> bool:
        with self._news:
            self._news.wait_for(lambda: condition() or self._end, seconds)
            if self._end and not condition():
                raise Failure(self._end)
            return condition()

    def open(self, path: Path, text: str) -> None:
        self.versions[path] = 1
        self.published.pop(path.as_uri(), None)
        document = {"uri": path.as_uri(), "languageId": "c3", "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": document})

    def close(self, path: Path) -> None:
        self.notify("textDocument/didClose", {"textDocument": {"uri": path.as_uri()}})

    def replace(self, path: Path, start: Position, end: Position, text: str) -> None:
        self.versions[path] += 1
        self.published.pop(path.as_uri(), None)
        document = {"uri": path.as_uri(), "version": self.versions[path]}
        changes = [{"range": span(start, end), "text": text}]
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": changes})

    def diagnostics(self, path: Path, patience_s: float | None = None) -> Reply:
        """Of the current text: pulled where the server offers that, or else its next push."""
        if self.can("diagnostic"):
            reply = self.ask("diagnostic", path)
            return reply._replace(result=(reply.result or {}).get("items", []))

        def is_current() -> bool:
            push = self.published.get(path.as_uri())
            return push is not None and push.get("version") in (None, self.versions[path])

        if not self.wait_for(is_current, patience_s or self.rules.patience_s):
            raise Failure("no diagnostics were published")
        return Reply(self.published[path.as_uri()]["diagnostics"], None, self.now_ms())

    def settle(self, quiet_s: float = 0.5) -> None:
        """Waits until the server has finished what it does unasked."""
        deadline = time.monotonic() + self.rules.patience_s
        while time.monotonic() < deadline:
            if self.cpu_ms_during(quiet_s) <= 2 and len(processes.family(self.pid)) == 1:
                return

    def cpu_ms_during(self, seconds: float) -> float:
        before = processes.cpu_ms(self.pid)
        self.wait_for(lambda: False, seconds)
        return processes.cpu_ms(self.pid) - before

    def _write(self, message: Json, params: Json | None = None) -> None:
        body = json.dumps({"jsonrpc": "2.0"} | message | ({} if params is None else {"params": params})).encode()
        assert self._process.stdin
        with self._writing:
            self._blocked_since = time.monotonic()
            try:
                self._process.stdin.write(f"Content-Length: {len(body)}\r\n\r\n".encode() + body)
                self._process.stdin.flush()
            except OSError:
                raise Failure(self._end or "the server exited") from None
            finally:
                self._blocked_since = None

    def _listen(self) -> None:
        stream, headers = self._process.stdout, {}
        assert stream
        cause = "the server exited"
        try:
            for line in stream:
                name, colon, value = line.partition(b":")
                if colon:
                    headers[name.lower()] = value
                else:
                    body = stream.read(int(headers.pop(b"content-length")))
                    self._take(body, self.now_ms())
        except (KeyError, ValueError):
            cause = "the server's output is not JSON-RPC"
        self._mark_end(cause)

    def _take(self, body: bytes, at_ms: float) -> None:
        message = json.loads(body)
        method, params = message.get("method"), message.get("params") or {}
        with self._news:
            if method is None:
                self._replies[message["id"]] = Reply(message.get("result"), message.get("error"), at_ms)
            elif "id" in message:
                result = [None] * len(params["items"]) if method == "workspace/configuration" else None
                # The reader must not wait for a pipe that the server has stopped reading.
                threading.Thread(target=self._answer, args=(message["id"], result), daemon=True).start()
            elif method == "textDocument/publishDiagnostics":
                self.published[params["uri"]] = params
            elif method == "window/showMessage":
                self.shown.append(params["message"])
            self._news.notify_all()

    def _answer(self, request: object, result: object) -> None:
        with suppress(Failure):
            self._write({"id": request, "result": result})

    def _watch(self) -> None:
        while not self._end:
            self._peak_mb = max(self._peak_mb, processes.resident_mb(self.pid))
            if self._peak_mb > self.rules.memory_cap_mb:
                self._kill(f"the server took more than {self.rules.memory_cap_mb:g} MB")
            elif (since := self._blocked_since) and time.monotonic() - since > self.rules.patience_s:
                self._kill(f"the server read nothing for {self.rules.patience_s:g} s")
            time.sleep(_WATCH_EVERY_S)

    def _mark_end(self, cause: str) -> None:
        with self._news:
            self._end = self._end or cause
            self._news.notify_all()

    def _kill(self, cause: str) -> None:
        self._mark_end(cause)
        if self._process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
            self._process.wait()
