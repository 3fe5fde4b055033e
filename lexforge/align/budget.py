"""How a memory budget is spent."""

from __future__ import annotations

from typing import NamedTuple

BYTES_PER_CELL = 24  # three arrays of weights, and the tables and counts of the shard's words
# Larger shards fall out of the processor's cache, and smaller ones read the tables too often.
MOST_CELLS, FEWEST_CELLS = 4_000_000, 1_000


class Budget(NamedTuple):
    cells: int  # in a shard
    held: int  # bytes that each spool keeps in memory before it moves to disk

    @classmethod
    def of(cls, memory: int, workers: int) -> Budget:
        cells = memory // 6 // workers // BYTES_PER_CELL
        return cls(min(max(cells, FEWEST_CELLS), MOST_CELLS), max(memory // 512, 1))
