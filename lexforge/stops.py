"""Signals that end the work in hand."""

from __future__ import annotations

import signal

heard: list[int] = []


def stop(number: int, frame: object) -> None:
    """The command line's handler for Ctrl-C and SIGTERM."""
    heard.append(number)
    raise KeyboardInterrupt


def will_stop(number: int) -> bool:
    """Whether the signal raises KeyboardInterrupt. A program's own handler may mean to go on."""
    return signal.getsignal(number) in (stop, signal.default_int_handler)
