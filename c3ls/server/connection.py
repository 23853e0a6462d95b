"""pygls's JSON-RPC, changed so that every request gets a reply and another thread does the handling."""

from __future__ import annotations

import json
import logging
import re
import threading
from collections.abc import Callable
from contextlib import suppress
from enum import Enum
from functools import cache
from typing import Any, BinaryIO

from cattrs import Converter, transform_error
from lsprotocol import types
from pygls import io_
from pygls.exceptions import JsonRpcException, JsonRpcInternalError, JsonRpcInvalidParams, JsonRpcParseError
from pygls.protocol import JsonRPCProtocol, default_converter

MessageId = int | str
_CONTENT_LENGTH = re.compile(rb"content-length:\s*(\d{1,10})\s*$", re.IGNORECASE)
log = logging.getLogger(__name__)


class _LenientReader:
    """pygls knows one spelling of the header, and only at the start of a line, where a wrong length moves it."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream

    def readline(self) -> bytes:
        line = self._stream.readline()
        match = _CONTENT_LENGTH.search(line)
        return b"Content-Length: %s\r\n" % match[1] if match else line

    def read(self, n: int) -> bytes:
        return self._stream.read(n)


@cache
def _lenient_converter() -> Converter:
    """Ignores unknown enum values, as the protocol asks. Slow to make, so it gets only what the usual one refuses."""
    converter: Converter = default_converter()  # type: ignore[no-untyped-call]
    for each in vars(types).values():
        if isinstance(each, type) and issubclass(each, Enum):
            converter.register_structure_hook(each, _member)
    return converter


def _member(value: object, kind: Any) -> Any:
    """An unknown value becomes a member that equals no other, and is written back as it came."""
    try:
        return kind(value)
    except ValueError:
        base = str if issubclass(kind, str) else int
        if type(value) is not base:
            raise
        member: Any = str.__new__(kind, value) if isinstance(value, str) else int.__new__(kind, value)
        member._name_, member._value_ = "Unknown", value
        return member


class Connection(JsonRPCProtocol):
    _receive: Callable[[object], None]

    def listen(self, stream: BinaryIO, receive: Callable[[object], None]) -> None:
        """Blocks until the stream ends, handing over each message as plain JSON, or the error that it caused."""
        self._receive = receive
        quiet = logging.Logger("framing", logging.CRITICAL)
        with suppress(OSError, MemoryError):
            io_.run(
                threading.Event(),
                _LenientReader(stream),
                self,
                quiet,
                lambda error, _: receive(JsonRpcParseError(f"The message is not JSON: {error}")),
            )

    def structure_message(self, data: dict[str, Any]) -> dict[str, Any]:
        return data

    def handle_message(self, message: object) -> None:
        self._receive(message)

    def structure_params(self, method: str, params: object) -> Any:
        """As lsprotocol's class for the method, where it has one."""
        wanted: Any = types.METHOD_TO_TYPES[method][2] if method in types.METHOD_TO_TYPES else None
        if wanted is None:
            return params
        with suppress(Exception):
            return self._converter.structure(params, wanted)
        try:
            return _lenient_converter().structure(params, wanted)
        except Exception as error:
            causes = "; ".join(transform_error(error, "params"))
            raise JsonRpcInvalidParams(f"Invalid params for {method}: {causes}") from error

    def reply(self, message_id: MessageId, result: object) -> None:
        try:
            self._write({"id": message_id, "result": result})
        except Exception as error:
            self.refuse(message_id, error)

    def refuse(self, message_id: MessageId | None, error: Exception) -> None:
        if not isinstance(error, JsonRpcException):
            log.error("Request %s failed", message_id, exc_info=error)
            error = JsonRpcInternalError(f"c3ls failed on this request: {type(error).__name__}: {error}")
        self._write({"id": message_id, "error": {"code": error.code, "message": error.message}})

    def notify(self, method: str, params: Any = None) -> None:
        self._write({"method": method} if params is None else {"method": method, "params": params})

    def ask(self, method: str, params: object = None, then: Callable[[Any], None] = lambda _: None) -> None:
        """`then` gets the plain result, or the error."""
        self.send_request(method, params).add_done_callback(lambda reply: then(reply.exception() or reply.result()))

    def take_reply(self, message: dict[str, Any]) -> None:
        failure = message.get("error")
        error = types.ResponseError(types.ErrorCodes.InternalError, str(failure)) if failure else None
        self._handle_response(message["id"], message.get("result"), error)

    def _send_data(self, data: Any) -> None:
        self._write({"id": data.id, "method": data.method} | ({} if data.params is None else {"params": data.params}))

    def _write(self, message: dict[str, Any]) -> None:
        body = json.dumps({"jsonrpc": "2.0"} | message, default=self._serialize_message, separators=(",", ":"))
        # The reader sees the end of the connection too, and stops the server.
        with suppress(OSError):
            if self.writer is not None:
                self.writer.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body.encode()))
