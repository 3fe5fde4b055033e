"""This process's memory: how much it has taken, and giving back what it has done with."""

from __future__ import annotations

import ctypes
import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_YOUNG = 200_000  # new objects between two searches for cycles; Python's own figure is 700
_M_ARENA_MAX = -8


def peak() -> int:
    """The most bytes that the process has held at once, or 0 where the system does not say."""
    if sys.platform == "win32":
        return 0
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def one_heap() -> None:
    """Have new threads share the heap. glibc would give each its own, which `release` misses."""
    with suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def release() -> None:
    """Give freed memory back. glibc keeps it, though DuckDB, which has its own, cannot use it."""
    with suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).malloc_trim(0)


@contextmanager
def seldom_collected() -> Iterator[None]:
    """For work that makes millions of small objects and hardly any cycles."""
    young, *older = gc.get_threshold()
    gc.set_threshold(young and max(young, _YOUNG), *older)
    try:
        yield
    finally:
        gc.set_threshold(young, *older)
