"""Sparse tables of word pairs: counting them in a shard, adding them up, and reading them back."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy.sparse import csr_array

from lexforge.align.arrays import ONE, Floats, Ints
from lexforge.align.cells import Rows, add_table, add_up

Counts: TypeAlias = Any  # a csr_array of expected counts in units of 1/ONE, a row a source word


def counted(
    cells: Floats, rows: Rows, source: Ints, target: Ints, shape: tuple[int, int], least: float
) -> Counts:
    """The sum of the cells above `least`, for each pair of a source and a target id."""
    lengths = np.zeros(shape[0] + 1, np.int32)
    indices, counts = np.empty(len(cells) + 1, np.int32), np.empty(len(cells), np.int64)
    totals = np.zeros(shape[1], np.int64)
    size = add_up(cells, rows, source, target, least, totals, lengths[1:], indices, counts)
    indptr = np.cumsum(lengths, dtype=np.int32)
    return csr_array((counts[:size].copy(), indices[:size].copy(), indptr), shape=shape)


def total(parts: Iterable[Counts], shape: tuple[int, int]) -> Counts:
    """The sum of many tables. Tables of like size are added first, so no cell is copied often."""
    stack = [csr_array(shape, dtype=np.int64)]
    for part in parts:
        stack.append(part)
        while len(stack) > 1 and stack[-2].nnz <= 2 * stack[-1].nnz:
            stack.append(stack.pop() + stack.pop())
    while len(stack) > 1:
        stack.append(stack.pop() + stack.pop())
    stack[0].sort_indices()
    return stack[0]


def margin(counts: Counts, side: int) -> Floats:
    """How often each source (0) or target (1) word is linked."""
    return np.asarray(counts.sum(axis=1 - side) / ONE)


def grouped(counts: Counts, rows: Ints, columns: Ints, shape: tuple[int, int]) -> Counts:
    """The counts of classes of words, given each word's class."""
    pairs = counts.tocoo()
    return csr_array((pairs.data, (rows[pairs.row], columns[pairs.col])), shape=shape)


def selected(counts: Counts, rows: Ints, columns: Ints) -> Counts:
    """Some rows and columns of a table. The one past the last is empty."""
    height, width = counts.shape
    indptr = np.append(counts.indptr, counts.indptr[-1])
    return csr_array((counts.data, counts.indices, indptr), (height + 1, width + 1))[rows][
        :, columns
    ]


class PairWeights(NamedTuple):
    """Weights of pairs, as the compiled loops read them."""

    indptr: Ints
    indices: Ints
    values: Floats
    width: int

    @classmethod
    def of(cls, counts: Counts, values: Floats | None = None) -> PairWeights:
        if values is None:
            values = counts.data.astype(np.float32) / np.float32(ONE)
        indices = counts.indices.astype(np.int32, copy=False)
        weights = values.astype(np.float32, copy=False)
        return cls(counts.indptr.astype(np.int64), indices, weights, counts.shape[1])

    def add_to(
        self,
        cells: Floats,
        rows: Rows,
        source: Ints,
        target: Ints,
        factors: tuple[Floats, Floats] | None = None,
    ) -> None:
        """Add to each cell its pair's weight, times any factors of its two tokens."""
        ours, theirs = factors or (np.ones(len(side), np.float32) for side in (source, target))
        spread = np.zeros(self.width, np.float32)
        add_table(
            cells,
            rows,
            source,
            target,
            ours,
            theirs,
            self.indptr,
            self.indices,
            self.values,
            spread,
        )
