"""From posteriors to links, and from dictionaries to a score for each sentence pair."""

from __future__ import annotations

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from lexforge.align.arrays import Floats, Ints
from lexforge.align.counts import PairWeights
from lexforge.align.passes import Posteriors
from lexforge.align.shards import Shard
from lexforge.compiling import compiled

SURE = 0.6  # the mean of the two posteriors
ONE_WAY = 0.4  # one posterior, for a word that has no sure link
PARTNER = 0.25  # the agreed posterior of two words that are each other's best

_SURE, _ONE_WAY, _LEANING = 1, 2, 3


class ShardLinks(NamedTuple):
    """A shard's links."""

    lines: list[str]  # "0-0 1-2" for each pair
    source_partners: Ints  # for each token, the token that is its best and whose best it is, or -1
    target_partners: Ints


@compiled
def _grow(
    marks: Ints, chosen: Floats, cell: int, words: int, step: int, others: int, across: int,
    own: Ints, other: Ints,
) -> None:  # fmt: skip
    """Link each word without a sure link to the word it chose, if that is free or its neighbour's.

    Word i's cell for the other side's word j is `cell + i * step + j * across`.
    """
    for i in range(words):
        if own[i] != _SURE:
            for j in range(others):
                here = cell + i * step + j * across
                if chosen[here] > ONE_WAY and (
                    other[j] != _SURE
                    or (i > 0 and marks[here - step] == _SURE)
                    or (i + 1 < words and marks[here + step] == _SURE)
                ):
                    marks[here] = own[i] = _ONE_WAY
                    other[j] = other[j] or _ONE_WAY


@compiled
def _lean(
    marks: Ints,
    leaning: Ints,
    cell: int,
    words: int,
    step: int,
    others: int,
    across: int,
    own: Ints,
) -> None:
    """Give a leaning word that has no link the links of the next word."""
    for i in range(words - 1):
        if leaning[i] and not own[i]:
            for j in range(others):
                here = cell + i * step + j * across
                if _SURE <= marks[here + step] <= _ONE_WAY:
                    marks[here] = _LEANING


@compiled
def _choose(
    posteriors: Posteriors,
    source_starts: Ints,
    target_starts: Ints,
    source_leaning: Ints,
    target_leaning: Ints,
    marks: Ints,
    source_marks: Ints,
    target_marks: Ints,
    source_best: Ints,
    target_best: Ints,
) -> None:
    """Mark the cells that are links, and note each token's best cell."""
    forward, backward, agreed = posteriors
    cell: Any = np.int64(0)  # as a literal, it would have the callees compiled twice
    for pair in range(len(source_starts) - 1):
        top, first = source_starts[pair], target_starts[pair]
        height, width = source_starts[pair + 1] - top, target_starts[pair + 1] - first
        ours, theirs = source_marks[top:], target_marks[first:]
        one: Any = np.int64(width > 0)
        for i in range(height):
            for j in range(width):
                here = np.uint64(cell + i * width + j)
                if forward[here] + backward[here] > 2 * SURE:
                    marks[here] = ours[i] = theirs[j] = _SURE
                if agreed[here] > PARTNER:
                    if source_best[top + i] < 0 or agreed[here] > agreed[source_best[top + i]]:
                        source_best[top + i] = here
                    if target_best[first + j] < 0 or agreed[here] > agreed[target_best[first + j]]:
                        target_best[first + j] = here
        _grow(marks, backward, cell, height, width, width, one, ours, theirs)
        _grow(marks, forward, cell, width, one, height, width, theirs, ours)
        _lean(marks, source_leaning[top:], cell, height, width, width, one, ours)
        _lean(marks, target_leaning[first:], cell, width, one, height, width, theirs)
        cell += height * width


def links(shard: Shard, posteriors: Posteriors, leaning: tuple[Ints, Ints]) -> ShardLinks:
    """The links that both directions agree on, grown to the words that have none."""
    source, target = shard.source, shard.target
    marks = np.zeros(shard.size, np.int8)
    ours, theirs = np.full(len(source.words), -1), np.full(len(target.words), -1)
    _choose(
        posteriors, source.starts, target.starts,
        leaning[0][source.words], leaning[1][target.words],
        marks, np.zeros(len(ours), np.int8), np.zeros(len(theirs), np.int8), ours, theirs,
    )  # fmt: skip

    rows = shard.rows(by_word=False)
    tokens = np.flatnonzero(ours >= 0)
    partners = rows.first[tokens] + ours[tokens] - rows.cell[tokens]
    mutual = theirs[partners] == ours[tokens]
    ours[:], theirs[:] = -1, -1
    ours[tokens[mutual]], theirs[partners[mutual]] = partners[mutual], tokens[mutual]

    cells, widths = np.flatnonzero(marks != 0), np.diff(target.starts)
    offsets = np.append(0, np.cumsum(np.diff(source.starts) * widths))
    ends = np.searchsorted(cells, offsets)
    pair = np.repeat(np.arange(len(widths)), np.diff(ends))
    i, j = np.divmod(cells - offsets[pair], widths[pair])
    widest = int(widths.max())
    codes = i * widest + j
    names = np.empty(codes.max(initial=0) + 1, object)
    used = np.flatnonzero(np.bincount(codes))
    names[used] = [f"{code // widest}-{code % widest}" for code in used.tolist()]
    written, bounds = names[codes].tolist(), ends.tolist()
    lines = [" ".join(written[a:b]) for a, b in pairwise(bounds)]
    return ShardLinks(lines, ours, theirs)


@compiled
def _best_cells(cells: Floats, first: Ints, width: Ints, ours: Floats, theirs: Floats) -> None:
    cell = np.uint64(0)
    for token in range(len(ours)):
        start, best = np.uint64(first[token]), np.float32(0)
        for j in range(np.uint64(width[token])):
            best = max(best, cells[cell + j])
            theirs[start + j] = max(theirs[start + j], cells[cell + j])
        ours[token] = best
        cell += np.uint64(width[token])


def translation_scores(shard: Shard, counts: PairWeights, occurrences: tuple[Ints, Ints]) -> Floats:
    """NATools' score for each pair, from 0 to 1.

    Each word scores the probability of its likeliest translation that the other sentence holds.
    The result is the mean over a sentence's words, averaged over the two directions.
    """
    cells, rows = np.zeros(shard.size, np.float32), shard.rows(by_word=False)
    counts.add_to(cells, shard.rows(), shard.source.words, shard.target.words)
    best = [np.zeros(len(text.words), np.float32) for text in shard.texts]
    _best_cells(cells, rows.first, rows.width, *best)
    scores = np.zeros(len(shard.source.starts) - 1)
    for text, found, seen in zip(shard.texts, best, occurrences, strict=True):
        lengths = np.diff(text.starts)
        pair = np.repeat(np.arange(len(lengths)), lengths)
        sums = np.bincount(pair, np.minimum(found / seen[text.words], 1), len(lengths))
        scores += sums / np.maximum(lengths, 1) / 2
    return scores
