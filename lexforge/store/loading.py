"""Passing many rows to DuckDB at once, a thousand times faster than row by row."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice

from lexforge.store.schema import Connection

_BATCH = 30_000  # rows held in memory at a time

# Rows one after another, or whole columns by name, which is quicker where they are at hand.
Rows = Iterable[Sequence[str | float]] | Mapping[str, Sequence[str | float]]

# Lists travel as one string each: `SEPARATOR.join(items)` here, `string_split` in SQL.
SEPARATOR = "\x1f"


def load(
    db: Connection,
    statement: str,
    columns: str,
    rows: Rows,
    parameters: Sequence[object] = (),
) -> None:
    """Run `statement` on batches of `rows`, seen as the table `batch` with the named columns.

    No value may be None, and each column holds strings alone or numbers alone.
    """
    import numpy as np

    names = columns.split()
    for batch in _batches(rows, names):
        arrays = {
            name: np.array(values, dtype=object if isinstance(values[0], str) else None)
            for name, values in zip(names, batch, strict=True)
        }
        db.register("batch", arrays)
        db.execute(statement, list(parameters))
        db.unregister("batch")
        for array in arrays.values():  # DuckDB holds on to these until the transaction ends
            array.fill(0)


def _batches(rows: Rows, names: Sequence[str]) -> Iterator[Iterable[Sequence[str | float]]]:
    """Each batch as its columns."""
    if isinstance(rows, Mapping):
        if rows[names[0]]:
            yield [rows[name] for name in names]
        return
    rest = iter(rows)
    while batch := list(islice(rest, _BATCH)):
        yield zip(*batch, strict=True)
