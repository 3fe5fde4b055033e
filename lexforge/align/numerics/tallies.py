"""Counting rows of whole numbers, such as the words of phrases, with no Python for each."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from lexforge.align.numerics.arrays import Ints

NOTHING = -1  # pads a short row


def hashed(rows: Ints) -> Ints:
    """64 bits for each row."""
    keys = np.zeros(len(rows), np.uint64)
    for column in rows.T:
        keys = (keys ^ keys >> 29 ^ column.astype(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
        keys = (keys ^ keys >> 32) * np.uint64(0xBF58476D1CE4E5B9)
    return keys


@dataclass(frozen=True, eq=False)
class Tally:
    """Different rows, and how often each occurs. Their order depends on nothing but the rows."""

    rows: Ints
    counts: Ints

    @classmethod
    def of(cls, rows: Ints, counts: Ints | None = None) -> Tally:
        order = np.argsort(hashed(rows))
        rows = rows.astype(np.int32, copy=False).take(order, axis=0)
        first = np.flatnonzero(np.append(True, (rows[1:] != rows[:-1]).any(axis=1))[: len(rows)])
        each = np.ones(len(rows), np.int64) if counts is None else counts[order]
        return cls(rows.take(first, axis=0), np.add.reduceat(each, first))

    def __add__(self, other: Tally) -> Tally:
        return Tally.of(np.vstack((self.rows, other.rows)), np.append(self.counts, other.counts))

    @property
    def size(self) -> int:
        return len(self.counts)

    def items(self, least: int = 1) -> Iterator[tuple[list[int], int]]:
        kept = self.counts >= least
        return zip(self.rows[kept].tolist(), self.counts[kept].tolist(), strict=True)
