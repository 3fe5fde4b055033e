"""From posteriors to links, and from dictionaries to a score for each sentence pair."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from lexforge.align.numerics.arrays import Floats, Ints
from lexforge.align.numerics.cells import best_weights
from lexforge.align.numerics.counts import PairWeights
from lexforge.align.sharding.passes import Posteriors
from lexforge.align.sharding.pieces import MAX_WORDS
from lexforge.align.sharding.shards import Shard
from lexforge.compiling import compiled

SURE = 0.6  # the mean of the two posteriors
ONE_WAY = 0.4  # one posterior, for a word that has no sure link
PARTNER = 0.25  # the agreed posterior of two words that are each other's best

_SURE, _ONE_WAY, _LEANING = 1, 2, 3
_HYPHEN, _SPACE, _NEWLINE = b"- \n"
_NAMES = np.array([str(n) for n in range(MAX_WORDS)], bytes).view(np.uint8).reshape(MAX_WORDS, -1)


class ShardLinks(NamedTuple):
    """A shard's links."""

    lines: str  # "0-0 1-2\n" for each pair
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


@compiled
def _write(marks: Ints, source_starts: Ints, target_starts: Ints, names: Ints, text: Ints) -> int:
    """Write the links as lines of ASCII, and return the size. `names` has each number's digits."""
    size = cell = np.uint64(0)
    one = np.uint64(1)
    for pair in range(len(source_starts) - 1):
        start = size
        for i in range(source_starts[pair + 1] - source_starts[pair]):
            for j in range(target_starts[pair + 1] - target_starts[pair]):
                if marks[cell]:
                    for number, after in ((i, _HYPHEN), (j, _SPACE)):
                        for k in range(names.shape[1]):
                            text[size] = names[number, k]
                            size += np.uint64(names[number, k] != 0)
                        text[size] = after
                        size += one
                cell += one
        size += np.uint64(size == start)
        text[size - one] = _NEWLINE
    return np.int64(size)  # type: ignore[return-value]


def links(shard: Shard, posteriors: Posteriors, leaning: tuple[Ints, Ints]) -> ShardLinks:
    """The links that both directions agree on, grown to the words that have none."""
    source, target = shard.source, shard.target
    marks = np.zeros(shard.size, np.int8)
    ours, theirs = np.full(len(source.words), -1), np.full(len(target.words), -1)
    _choose(
        posteriors, source.starts, target.starts,
        leaning[0].take(source.words), leaning[1].take(target.words),
        marks, np.zeros(len(ours), np.int8), np.zeros(len(theirs), np.int8), ours, theirs,
    )  # fmt: skip

    tokens, partners = shard.tokens_of(ours[ours >= 0])
    mutual = theirs[partners] == ours[tokens]
    ours[:], theirs[:] = -1, -1
    ours[tokens[mutual]], theirs[partners[mutual]] = partners[mutual], tokens[mutual]

    room = 2 * (_NAMES.shape[1] + 1) * np.count_nonzero(marks) + len(source.starts)
    text = np.empty(room, np.uint8)
    size = _write(marks, source.starts, target.starts, _NAMES, text)
    return ShardLinks(text[:size].tobytes().decode(), ours, theirs)


def translation_scores(shard: Shard, counts: PairWeights, occurrences: tuple[Ints, Ints]) -> Floats:
    """NATools' score for each pair, from 0 to 1.

    Each word scores the probability of its likeliest translation that the other sentence holds.
    The result is the mean over a sentence's words, averaged over the two directions.
    """
    best = [np.zeros(len(text.words), np.float32) for text in shard.texts]
    spread = np.zeros(counts.width, np.float32)
    best_weights(shard.rows(), shard.target.words, counts.table, spread, *best)
    scores = np.zeros(len(shard.source.starts) - 1)
    for text, found, seen in zip(shard.texts, best, occurrences, strict=True):
        lengths = np.diff(text.starts)
        pair = np.repeat(np.arange(len(lengths)), lengths)
        sums = np.bincount(pair, np.minimum(found / seen.take(text.words), 1), len(lengths))
        scores += sums / np.maximum(lengths, 1) / 2
    return scores
