"""Listening on loopback."""

from __future__ import annotations

import errno
import socket
import sys
import threading

from flask import Flask
from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server

from lexforge.errors import InputError

HOST = "127.0.0.1"
PORT = 8340
_TURN = 0.0005  # seconds that a busy thread may keep the interpreter; by default 0.005


class _Handler(WSGIRequestHandler):
    timeout = 60  # seconds that a silent client may keep a thread

    def log(self, type: str, message: str, *args: object) -> None:
        """Say nothing: a line for each request would bury the address."""


def _socket(port: int | None) -> socket.socket:
    try:
        return socket.create_server((HOST, PORT if port is None else port))
    except OSError as error:
        taken = error.errno == errno.EADDRINUSE
        if taken and port is None:
            return socket.create_server((HOST, 0))
        raise InputError(
            f"port {port or PORT} {'is in use' if taken else 'is not open to you'}",
            "Choose another with --port, or leave that out.",
        ) from None


def warm_up(app: Flask) -> None:
    """Make the pages that are slow the first time: they load an analyser, or rank the queue."""
    client = app.test_client()
    for path in ("/review", "/search?q=a", "/translate?text=a"):
        client.get(path)


def start_warming(app: Flask) -> None:
    # Not a daemon: Python aborts if it exits while one is inside DuckDB.
    threading.Thread(target=warm_up, args=(app,), daemon=False).start()


def listen(app: Flask, port: int | None = None) -> BaseWSGIServer:
    """A server that is ready to run: on `port`, or the usual one, or if that is taken, any."""
    # After each statement a page waits its turn behind any search that is going on.
    sys.setswitchinterval(min(sys.getswitchinterval(), _TURN))
    # Werkzeug would exit the process on a port in use, so it is handed a socket that is bound.
    with _socket(port) as bound:
        return make_server(HOST, 0, app, threaded=True, request_handler=_Handler, fd=bound.fileno())
