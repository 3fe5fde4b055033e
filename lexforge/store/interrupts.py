"""Ctrl-C during a statement.

DuckDB gives up only when its threads have ended their tasks, and one task can be a whole statement.
The main thread waits inside it meanwhile, so another hears the signal and stops the tasks.
"""

from __future__ import annotations

import os
import signal
import socket
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import duckdb

from lexforge.stops import will_stop
from lexforge.store.schema import Connection


def _listen(signals: socket.socket, db: Connection, earlier: int) -> None:
    while numbers := signals.recv(64):
        if any(map(will_stop, numbers)):
            with suppress(duckdb.Error):
                db.interrupt()
        if earlier != -1:  # an outer block or an event loop listens too
            with suppress(OSError):
                os.write(earlier, numbers)


@contextmanager
def _listening(db: Connection) -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    signals, wakeup = socket.socketpair()
    with signals, wakeup:
        wakeup.setblocking(False)
        earlier = signal.set_wakeup_fd(wakeup.fileno())
        listener = threading.Thread(target=_listen, args=(signals, db, earlier), daemon=True)
        try:
            listener.start()
            yield
        finally:
            signal.set_wakeup_fd(earlier)
            wakeup.shutdown(socket.SHUT_WR)
            listener.join()


@contextmanager
def interruptible(db: Connection) -> Iterator[None]:
    """Let Ctrl-C stop a statement, and be the KeyboardInterrupt that it is everywhere else."""
    try:
        with _listening(db):
            yield
    except (RuntimeError, duckdb.InterruptException) as error:
        if "interrupted" not in str(error).lower():
            raise
        raise KeyboardInterrupt from None
