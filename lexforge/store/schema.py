"""The store's format number, and the steps that bring a file up to it.

Step N is `migrations/NNN.sql`. A released step is never edited: add the next one.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

import duckdb

from lexforge.version import __version__

Connection = duckdb.DuckDBPyConnection

STEPS = sorted((Path(__file__).parent / "migrations").glob("*.sql"))
FORMAT = len(STEPS)
NOW = "make_timestamp(epoch_us(now()))"  # UTC, whatever the machine's time zone


def id_of(pair: str = "source_lang, target_lang") -> str:
    """SQL for `records.entry_id` of a row with `source` and `target`."""
    return f"'e' || left(md5(concat_ws(chr(9), {pair}, source, target)), 16)"


@contextmanager
def transaction(db: Connection) -> Iterator[None]:
    """All of the block's changes, or none."""
    db.begin()
    try:
        yield
    except BaseException:
        with suppress(duckdb.Error):  # a fatal error has rolled back already
            db.rollback()
        raise
    db.commit()


def format_of(db: Connection) -> int | None:
    """The file's format number, or None if it is not a store."""
    try:
        row = db.execute(
            "SELECT max(format) FROM migrations WHERE application = 'lexforge'"
        ).fetchone()
    except (duckdb.CatalogException, duckdb.BinderException):
        return None
    return row[0] if row else None


def migrate(db: Connection, start: int, hooks: Mapping[int, Callable[[Connection], None]]) -> None:
    """Apply each step after `start`, in one transaction with its hook and its record."""
    for number, step in enumerate(STEPS[start:], start + 1):
        with transaction(db):
            db.execute(step.read_text("utf-8"))
            if number in hooks:
                hooks[number](db)
            db.execute(
                f"INSERT INTO migrations VALUES (?, 'lexforge', ?, {NOW})", [number, __version__]
            )
