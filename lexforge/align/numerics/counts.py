"""Sparse tables of word pairs: counting them in a shard, adding them up, and reading them back."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from scipy.sparse import csr_array

from lexforge.align.numerics.arrays import ONE, Floats, Ints
from lexforge.align.numerics.cells import Rows, SparseRows, add_up, merge, select

Counts: TypeAlias = Any  # a csr_array of expected counts in units of 1/ONE, a row a source word


def counted(
    cells: Floats,
    rows: Rows,
    ids: tuple[Ints, Ints],
    target: Ints,
    shape: tuple[int, int],
    least: float,
) -> Counts:
    """The sum of a shard's cells above `least`, for each pair of ids.

    There is a source id for each of the shard's words, and `target` gives each token's place
    among the target ids.
    """
    lengths = np.zeros(shape[0] + 1, np.int32)
    indices, counts = np.empty(len(cells) + 1, np.int32), np.empty(len(cells), np.int64)
    totals = np.zeros(len(ids[1]), np.int64)
    size = add_up(cells, rows, ids[0], target, least, totals, lengths[1:], indices, counts)
    indptr = np.cumsum(lengths, dtype=np.int32)
    return csr_array((counts[:size].copy(), ids[1].take(indices[:size]), indptr), shape=shape)


def _rows(counts: Counts) -> SparseRows:
    indptr, indices = (a.astype(np.int32, copy=False) for a in (counts.indptr, counts.indices))
    return SparseRows(indptr, indices, counts.data)


def added(ours: Counts, theirs: Counts) -> Counts:
    """`ours + theirs`, which is slow for rows that are not sorted."""
    most, (height, width) = ours.nnz + theirs.nnz, ours.shape
    if most >= 2**31:
        return ours + theirs
    indptr, indices = np.zeros(height + 1, np.int32), np.empty(most, np.int32)
    counts = np.empty(most, np.int64)
    places = np.full(width, -1, np.int32)
    merge(_rows(ours), _rows(theirs), places, SparseRows(indptr, indices, counts))
    for array in (indices, counts):
        array.resize(indptr[-1], refcheck=False)
    return csr_array((counts, indices, indptr), shape=ours.shape)


class Sum:
    """Adds up tables or tallies. Those of like size are added first, so none is copied often."""

    def __init__(self, add: Callable[[Any, Any], Any] = operator.add) -> None:
        self._add = add
        self._stack: list[Any] = []

    def add(self, part: Any) -> None:
        stack = self._stack
        stack.append(part)
        while len(stack) > 1 and stack[-2].size <= 2 * stack[-1].size:
            stack.append(self._add(stack.pop(), stack.pop()))

    def result(self) -> Any:
        """There must have been something to add."""
        stack = self._stack
        while len(stack) > 1:
            stack.append(self._add(stack.pop(), stack.pop()))
        return stack[0]


def total(parts: Iterable[Counts], shape: tuple[int, int], ordered: bool = True) -> Counts:
    """The sum of many tables. Unless `ordered`, the order within a row depends on the parts."""
    so_far = Sum(added)
    so_far.add(csr_array(shape, dtype=np.int64))
    for part in parts:
        so_far.add(part)
    result = so_far.result()
    if ordered:
        result.sort_indices()
    return result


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

    table: SparseRows
    width: int

    @classmethod
    def of(cls, counts: Counts, values: Floats | None = None) -> PairWeights:
        if values is None:
            values = counts.data.astype(np.float32) / np.float32(ONE)
        indices = counts.indices.astype(np.int32, copy=False)
        weights = values.astype(np.float32, copy=False)
        return cls(SparseRows(counts.indptr.astype(np.int64), indices, weights), counts.shape[1])

    @classmethod
    def none(cls, shape: tuple[int, int]) -> PairWeights:
        return cls.of(csr_array(shape, dtype=np.int64))

    def among(self, rows: Ints, columns: Ints) -> PairWeights:
        """Some rows and columns, numbered by their places here."""
        places = np.full(self.width, -1, np.int32)
        places[columns] = np.arange(len(columns))
        most = (self.table.indptr[rows + 1] - self.table.indptr[rows]).sum()
        indptr = np.zeros(len(rows) + 1, np.int64)
        indices, values = np.empty(most, np.int32), np.empty(most, np.float32)
        select(self.table, rows.astype(np.int64), places, SparseRows(indptr, indices, values))
        return PairWeights(
            SparseRows(indptr, indices[: indptr[-1]], values[: indptr[-1]]), len(columns)
        )
