"""Asking the store two things at once."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager, nullcontext
from typing import TypeVar

from lexforge.store.schema import Connection

Answer = TypeVar("Answer")


@contextmanager
def meanwhile(
    db: Connection | None, ask: Callable[..., Answer], *arguments: object
) -> Iterator[Future[Answer]]:
    """Run `ask(db, *arguments)` beside the block. A search of sentences uses only one core."""
    with db.cursor() if db else nullcontext() as own, ThreadPoolExecutor(1) as pool:
        yield pool.submit(ask, own, *arguments)
