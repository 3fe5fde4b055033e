"""Between sparse tables of word pairs and the cells of a shard's sentence pairs.

Every loop here takes one source word at a time with all its occurrences, so the word's row of the
table can be spread over a plain array, and no cell costs a search or a hash.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lexforge.align.arrays import ONE, Floats, Ints
from lexforge.compiling import compiled


class Rows(NamedTuple):
    """A shard's source tokens, sorted so that those of one word, and of one stem, are together."""

    token: Ints
    cell: Ints  # where the token's row of cells starts
    first: Ints  # the first token of its target sentence
    width: Ints  # that sentence's length


@compiled
def add_table(
    cells: Floats,
    rows: Rows,
    source: Ints,
    target: Ints,
    source_factor: Floats,
    target_factor: Floats,
    indptr: Ints,
    indices: Ints,
    values: Floats,
    spread: Floats,
) -> None:
    """Add to each cell its pair's value in a CSR table, times a factor for each of its tokens.

    `spread` is a zero for each column of the table.
    """
    held = -1
    for row in range(len(rows.token)):
        word = source[rows.token[row]]
        if word != held:
            if held >= 0:
                for k in range(indptr[held], indptr[held + 1]):
                    spread[np.uint32(indices[np.uint64(k)])] = 0
            for k in range(indptr[word], indptr[word + 1]):
                spread[np.uint32(indices[np.uint64(k)])] = values[np.uint64(k)]
            held = word
        cell, first = np.uint64(rows.cell[row]), np.uint64(rows.first[row])
        factor = source_factor[rows.token[row]]
        for j in range(np.uint64(rows.width[row])):
            value = spread[np.uint32(target[first + j])]
            cells[cell + j] += value * factor * target_factor[first + j]


@compiled
def fill_products(cells: Floats, rows: Rows, source_factor: Floats, target_factor: Floats) -> None:
    """Set each cell to the product of a factor for each of its tokens."""
    for row in range(len(rows.token)):
        cell, first = np.uint64(rows.cell[row]), np.uint64(rows.first[row])
        factor = source_factor[rows.token[row]]
        for j in range(np.uint64(rows.width[row])):
            cells[cell + j] = factor * target_factor[first + j]


@compiled
def add_up(
    cells: Floats,
    rows: Rows,
    source: Ints,
    target: Ints,
    least: float,
    totals: Ints,
    lengths: Ints,
    indices: Ints,
    counts: Ints,
) -> int:
    """Sum the cells above `least` by pair, and return how many pairs there are.

    `totals` is a zero for each target word. The pairs' columns and sums go to `indices` and
    `counts`, and the number for each source word to `lengths`. Source words must come in order.
    """
    size = begin = 0
    for row in range(len(rows.token)):
        cell, first = np.uint64(rows.cell[row]), np.uint64(rows.first[row])
        for j in range(np.uint64(rows.width[row])):
            if cells[cell + j] > least:
                column = np.uint32(target[first + j])
                indices[np.uint64(size)] = column
                size += totals[column] == 0
                totals[column] += max(np.int64(cells[cell + j] * ONE), 1)
        word = source[rows.token[row]]
        if row + 1 == len(rows.token) or source[rows.token[row + 1]] != word:
            for k in range(begin, size):
                counts[k] = totals[indices[k]]
                totals[indices[k]] = 0
            lengths[word] = size - begin
            begin = size
    return size
