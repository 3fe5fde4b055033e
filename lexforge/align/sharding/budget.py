"""How a memory budget is spent."""

from __future__ import annotations

from typing import NamedTuple

MB = 2**20
LEAST = 300 * MB  # Python, the compiler, DuckDB and the tables of a modest vocabulary
PER_PROCESS = 200 * MB  # for one that analyses text
BYTES_PER_CELL = 24  # three arrays of weights, and the tables and counts of the shard's words
# Larger shards fall out of the processor's cache, and smaller ones read the tables too often.
MOST_CELLS, FEWEST_CELLS = 4_500_000, 1_000


def usual(workers: int) -> int:
    """The budget when none is given."""
    return max(1024 * MB, LEAST + workers * PER_PROCESS)


class Budget(NamedTuple):
    """The tables of word pairs have no share: they take what the vocabulary makes them take."""

    cells: int  # in a shard
    held: int  # bytes that each spool keeps in memory before it moves to disk
    processes: int  # that may analyse text at once
    store: int  # bytes of new rows that DuckDB holds before it moves them to disk

    @classmethod
    def of(cls, memory: int, workers: int) -> Budget:
        cells = memory // 5 // workers // BYTES_PER_CELL
        return cls(
            min(max(cells, FEWEST_CELLS), MOST_CELLS),
            max(memory // 512, 1),
            min(max((memory - LEAST) // PER_PROCESS, 1), workers),
            max(memory // 13, 32 * MB),
        )
