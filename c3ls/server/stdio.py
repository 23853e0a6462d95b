"""Runs the server on a pair of streams."""

import threading
from typing import BinaryIO

from pygls.io_ import StdoutWriter
from pygls.protocol import default_converter
from pygls.server import JsonRPCServer

from c3ls.project.settings import Overrides
from c3ls.server.connection import Connection
from c3ls.server.dispatch import Dispatcher
from c3ls.server.scheduler import Scheduler


def serve(incoming: BinaryIO, outgoing: BinaryIO, flags: Overrides) -> int:
    """Returns the exit code that the protocol asks for."""
    connection = JsonRPCServer(Connection, default_converter).protocol
    assert isinstance(connection, Connection)
    connection.set_writer(StdoutWriter(outgoing))
    scheduler = Scheduler()
    dispatcher = Dispatcher(connection, scheduler, flags)

    def read() -> None:
        try:
            connection.listen(incoming, dispatcher.receive)
        finally:
            scheduler.post(scheduler.stop)

    threading.Thread(target=read, name="reader", daemon=True).start()
    scheduler.run()
    if dispatcher.session is not None:
        dispatcher.session.close()
    return 0 if dispatcher.is_shut_down else 1
