"""Between sparse tables of word pairs and the cells of a shard's sentence pairs.

Every loop here takes one source word at a time with all its occurrences, so the word's row of the
table can be spread over a plain array, and no cell costs a search or a hash. Indices are made
unsigned, which spares the check for negative ones.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from lexforge.align.numerics.arrays import ONE, Floats, Ints
from lexforge.align.numerics.lanes import prefetch
from lexforge.compiling import compiled

_u = np.uint64
_AHEAD = 6  # rows: they lie far apart, so each is fetched while earlier ones are worked on


class Rows(NamedTuple):
    """A shard's source tokens, sorted so that those of one word, and of one stem, are together."""

    bounds: Ints  # where each word's rows start, and where the last word's end
    token: Ints
    cell: Ints  # where the token's row of cells starts
    first: Ints  # the first token of its target sentence
    width: Ints  # that sentence's length


class SparseRows(NamedTuple):
    """Weights of pairs, by compressed sparse rows."""

    indptr: Ints
    indices: Ints
    values: Floats


class Smoothing(NamedTuple):
    """What each word of one side has of a pair's weight, besides the pair's own."""

    stem: Ints
    share: Floats  # of its stem's occurrences
    floor: Floats


@compiled
def _sort_rows(words: Ints, ours: Ints, theirs: Ints, places: Ints, rows: Rows) -> None:
    cell = 0
    for pair in range(len(ours) - 1):
        width = theirs[pair + 1] - theirs[pair]
        for token in range(_u(ours[pair]), _u(ours[pair + 1])):
            row = _u(places[np.uint32(words[token])])
            places[np.uint32(words[token])] += 1
            rows.token[row], rows.cell[row] = token, cell
            rows.first[row], rows.width[row] = theirs[pair], width
            cell += width


def rows_by_word(words: Ints, size: int, ours: Ints, theirs: Ints) -> Rows:
    """The rows of tokens that are `words` of `size`, given where both sides' sentences start."""
    bounds = np.append(0, np.cumsum(np.bincount(words, minlength=size))).astype(np.uint32)
    rows = Rows(bounds, *np.empty((4, len(words)), np.uint32))
    _sort_rows(words, ours, theirs, bounds.copy(), rows)
    return rows


@compiled
def select(table: SparseRows, rows: Ints, columns: Ints, part: SparseRows) -> None:
    """Copy some rows to `part`, with each column's new number, or without it if that is -1."""
    size = _u(0)
    for number in range(len(rows)):
        for k in range(_u(table.indptr[rows[number]]), _u(table.indptr[rows[number] + 1])):
            column = part.indices[size] = columns[np.uint32(table.indices[k])]
            part.values[size] = table.values[k]
            size += _u(column >= 0)
        part.indptr[number + 1] = size


@compiled
def _fetch(rows: Rows, row: int, cells: Floats, target: Ints) -> None:
    later = _u(min(row + _AHEAD, len(rows.cell) - 1))
    prefetch(cells, rows.cell[later])
    prefetch(target, rows.first[later])


@compiled
def _spread(table: SparseRows, row: Any, spread: Floats, factor: float) -> None:
    """Lay a row out by its columns, or with a factor of 0 clear it away again."""
    for k in range(_u(table.indptr[row]), _u(table.indptr[row + 1])):
        spread[np.uint32(table.indices[k])] = table.values[k] * np.float32(factor)


@compiled
def fill_weights(
    cells: Floats,
    rows: Rows,
    target: Ints,
    ours: Smoothing,
    theirs: Smoothing,
    words: SparseRows,
    stems: SparseRows,
) -> None:
    """Set each cell to words(s, t) + stems(s, t) × share(s) × share(t) + floor(s) × floor(t)."""
    by_word, by_stem = (
        np.zeros(len(theirs.stem), np.float32),
        np.zeros(len(theirs.stem), np.float32),
    )
    for word in range(len(ours.stem)):
        stem, share, floor = np.int64(ours.stem[word]), ours.share[word], ours.floor[word]
        if word == 0 or ours.stem[word - 1] != stem:
            _spread(stems, stem, by_stem, 1.0)
        _spread(words, word, by_word, 1.0)
        for row in range(rows.bounds[word], rows.bounds[word + 1]):
            cell, first = _u(rows.cell[row]), _u(rows.first[row])
            _fetch(rows, row, cells, target)
            for j in range(_u(rows.width[row])):
                other = np.uint32(target[first + j])
                borrowed = by_stem[np.uint32(theirs.stem[other])] * theirs.share[other]
                cells[cell + j] = by_word[other] + borrowed * share + floor * theirs.floor[other]
        _spread(words, word, by_word, 0.0)
        if word + 1 == len(ours.stem) or ours.stem[word + 1] != stem:
            _spread(stems, stem, by_stem, 0.0)


@compiled
def best_weights(
    rows: Rows, target: Ints, table: SparseRows, spread: Floats, ours: Floats, theirs: Floats
) -> None:
    """Raise each token's value to the greatest weight that it has with a token opposite.

    `spread` is a zero for each column of the table.
    """
    for word in range(len(rows.bounds) - 1):
        _spread(table, word, spread, 1.0)
        for row in range(rows.bounds[word], rows.bounds[word + 1]):
            first, best = _u(rows.first[row]), np.float32(0)
            for j in range(first, first + _u(rows.width[row])):
                value, before = spread[np.uint32(target[j])], theirs[j]
                best = value if value > best else best
                theirs[j] = value if value > before else before
            ours[rows.token[row]] = best
        _spread(table, word, spread, 0.0)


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

    `source` gives each word's row, in order, and `target` each token's column. `totals` is a zero
    for each column. The pairs' columns and sums go to `indices` and `counts`, and the number in
    each row to `lengths`.
    """
    size = begin = _u(0)
    above = np.empty(len(target) + 1, np.uint32)
    for word in range(len(source)):
        for row in range(rows.bounds[word], rows.bounds[word + 1]):
            cell, first, found = _u(rows.cell[row]), _u(rows.first[row]), _u(0)
            _fetch(rows, row, cells, target)
            for j in range(_u(rows.width[row])):  # with no branch, which could not be foreseen
                above[found] = j
                found += _u(cells[cell + j] > np.float32(least))
            for k in range(found):
                column = np.uint32(target[first + above[k]])
                indices[size] = column
                size += _u(totals[column] == 0)
                totals[column] += max(np.int64(cells[cell + above[k]] * np.float32(ONE)), 1)
        if word + 1 == len(source) or source[word + 1] != source[word]:
            for k in range(begin, size):
                column = np.uint32(indices[k])
                counts[k], totals[column] = totals[column], 0
            lengths[source[word]] = size - begin
            begin = size
    return np.int64(size)  # type: ignore[return-value]


@compiled
def merge(ours: SparseRows, theirs: SparseRows, places: Ints, both: SparseRows) -> None:
    """Add two tables whose rows are in no order. `places` is a -1 for each column."""
    size = 0
    for row in range(len(both.indptr) - 1):
        begin = size
        for k in range(_u(ours.indptr[row]), _u(ours.indptr[row + 1])):
            column = np.uint32(ours.indices[k])
            both.indices[_u(size)], both.values[_u(size)] = column, ours.values[k]
            places[column] = size
            size += 1
        for k in range(_u(theirs.indptr[row]), _u(theirs.indptr[row + 1])):
            column = np.uint32(theirs.indices[k])
            both.indices[_u(size)], both.values[_u(size)] = column, 0
            new = places[column] < begin
            both.values[_u(size if new else places[column])] += theirs.values[k]
            size += new
        both.indptr[row + 1] = size
