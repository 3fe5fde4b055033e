"""Passing many rows to DuckDB at once, a thousand times faster than row by row."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import islice

from lexforge.store.schema import Connection

_BATCH = 30_000  # rows held in memory at a time

# Lists travel as one string each: `SEPARATOR.join(items)` here, `as_list(column)` in SQL.
SEPARATOR = "\x1f"


def as_list(column: str) -> str:
    """SQL for the list that `column` holds as a joined string."""
    return f"CASE {column} WHEN '' THEN []::VARCHAR[] ELSE string_split({column}, chr(31)) END"


def load(
    db: Connection,
    statement: str,
    columns: str,
    rows: Iterable[Sequence[str | float]],
    parameters: Sequence[object] = (),
) -> None:
    """Run `statement` on batches of `rows`, seen as the table `batch` with the named columns.

    No value may be None, and each column holds strings alone or numbers alone.
    """
    import numpy as np

    rows = iter(rows)
    while batch := list(islice(rows, _BATCH)):
        arrays = {
            name: np.array(values, dtype=object if isinstance(values[0], str) else None)
            for name, values in zip(columns.split(), zip(*batch, strict=True), strict=True)
        }
        db.register("batch", arrays)
        db.execute(statement, list(parameters))
        db.unregister("batch")
