"""How the inner loops are compiled."""

from __future__ import annotations

import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from lexforge.progress import Reporter

Function = TypeVar("Function", bound=Callable[..., Any])

_OPTIONS = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"reassoc", "contract", "nsz", "arcp"},
    "no_cfunc_wrapper": True,
    # Otherwise a fresh compilation and its cached copy call differently optimised versions of an
    # inner function, and the first run's sums differ from later ones in their last bits.
    "forceinline": True,
}


@cache
def _fingerprint(source: str) -> int:
    return zlib.crc32(Path(source).read_bytes())


def compiled(function: Function) -> Function:
    """Machine code that runs without the GIL, kept on disk wherever there is a place to write."""
    # numba names its files after the function, and fails on those of a release with other types.
    function.__qualname__ += f"_{_fingerprint(function.__code__.co_filename):08x}"
    try:
        return cast(Function, numba.njit(cache=True, **_OPTIONS)(function))
    except RuntimeError:
        return cast(Function, numba.njit(**_OPTIONS)(function))


class _Announcer(event.Listener):  # type: ignore[misc]
    def __init__(self, reporter: Reporter) -> None:
        self._reporter, self._told = reporter, False

    def on_start(self, started: object) -> None:
        if not self._told:
            self._told = True
            self._reporter.note("Compiling the inner loops for this machine. Later runs skip this.")

    def on_end(self, ended: object) -> None:
        pass


@contextmanager
def announcing(reporter: Reporter) -> Iterator[None]:
    """Say so if the block has to compile, rather than load what an earlier run compiled."""
    with event.install_listener("numba:compile", _Announcer(reporter)):
        yield
