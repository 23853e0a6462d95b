"""Runs the server on a pair of streams."""

import threading
from collections.abc import Callable
from typing import BinaryIO

from pygls.io_ import StdoutWriter
from pygls.protocol import default_converter
from pygls.server import JsonRPCServer

from c3ls.project.config.settings import Overrides
from c3ls.server.connection import Connection
from c3ls.server.dispatch import Dispatcher
from c3ls.server.scheduler import Scheduler

# For the owner of the state to finish its step, once the editor is gone.
_GRACE_S = 5


def serve(incoming: BinaryIO, outgoing: BinaryIO, flags: Overrides, abort: Callable[[], None]) -> int:
    """Returns the exit code that the protocol asks for. If it is stuck instead, another thread calls `abort`."""
    connection = JsonRPCServer(Connection, default_converter).protocol
    assert isinstance(connection, Connection)
    connection.set_writer(StdoutWriter(outgoing))
    scheduler = Scheduler()
    has_stopped = threading.Event()

    def leave() -> None:
        scheduler.post(scheduler.stop)
        if not has_stopped.wait(_GRACE_S):
            if dispatcher.session is not None:
                dispatcher.session.flycheck.kill()
            abort()

    dispatcher = Dispatcher(connection, scheduler, flags, leave)

    def read() -> None:
        try:
            connection.listen(incoming, dispatcher.receive)
        finally:
            leave()

    threading.Thread(target=read, name="reader", daemon=True).start()
    scheduler.run()
    has_stopped.set()
    if dispatcher.session is not None:
        dispatcher.session.close()
    return 0 if dispatcher.is_shut_down else 1
