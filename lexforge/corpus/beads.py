"""The compiled loops of sentence alignment: word evidence, and the best path through a band.

A bead is a run of source sentences with the run of target sentences that translates it. Its
score is a log-likelihood ratio: how much likelier the two runs are as translations than by chance.
"""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lexforge.compiling import compiled

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

LONGEST = 4  # sentences on one side of a bead
# Each shape with its share of beads, rounded from Gale and Church's and widened for free prose.
SHAPES = np.array([(1, 1), (1, 2), (2, 1), (2, 2), (1, 3), (3, 1), (2, 3), (3, 2), (1, 4), (4, 1)])
LOG_SHARES = np.log([0.8, 0.07, 0.07, 0.01, 0.008, 0.008, 0.001, 0.001, 0.001, 0.001])
# Untranslated sentences come in runs, such as captions or a chapter left out.
LOG_GAP_OPENS, LOG_GAP_GOES_ON = math.log(0.005), math.log(0.4)
WORD_WEIGHT = 0.5  # both directions count the same matches

_NO_TARGET, _NO_SOURCE = len(SHAPES), len(SHAPES) + 1
_OPENS_DOWN, _OPENS_ACROSS, _MOVE = 32, 64, 31  # bits of a step in the trace


class Lists(NamedTuple):
    """Lists of numbers, end to end: list `i` is `items[starts[i]:starts[i + 1]]`."""

    starts: Ints
    items: Ints


class WordEvidence(NamedTuple):
    """For sentence `i` and the `k` others that end at `j`: `scores[origin[i] + j, k - 1]`."""

    origin: Ints
    scores: NDArray[np.float32]


@compiled
def score_words(
    sentences: Lists,
    translations: Lists,
    places: Lists,
    reliability: Floats,
    rate: Floats,
    sizes: Floats,
    first: Ints,
    last: Ints,
    evidence: WordEvidence,
) -> None:
    """Add up what each word says by having a translation in a run of the other text, or not.

    A word's translation is there with probability `reliability` if the run translates it, and
    otherwise by chance, at `rate` for each word of the run. `sizes` counts those words from the
    start, and `places` lists the sentences that each of them is in.
    """
    found = np.zeros(len(sizes), np.int64)  # the latest turn that found a translation there
    passed = places.starts.copy()  # `first` never falls, so each list of places is walked once
    for i in range(len(first)):
        begin = max(first[i] - LONGEST, 0)
        for turn in range(sentences.starts[i], sentences.starts[i + 1]):
            word = sentences.items[turn]
            sure = reliability[word]
            if sure <= 0:
                continue
            for link in range(translations.starts[word], translations.starts[word + 1]):
                other = translations.items[link]
                for place in range(passed[other], places.starts[other + 1]):
                    j = places.items[place]
                    if j >= last[i]:
                        break
                    if j < begin:
                        passed[other] = place + 1
                    found[j] = turn + 1
            miss = math.log(1 - sure)
            for j in range(first[i], last[i] + 1):
                score, hit = miss, False
                for k in range(1, min(LONGEST, j) + 1):
                    hit = hit or found[j - k] == turn + 1
                    if hit:
                        chance = 1 - math.exp(-rate[word] * (sizes[j] - sizes[j - k]))
                        score = math.log(1 - sure + sure / chance)
                    evidence.scores[evidence.origin[i] + j, k - 1] += score


def length_score(source: Any, target: Any, variance: float) -> Any:
    """The log density of a difference in length. Student's t forgives what a Gaussian cannot."""
    spread = variance * (source + target) / 2 + 9
    return -0.98 - 0.5 * np.log(spread) - 2.5 * np.log(1 + (target - source) ** 2 / (4 * spread))


_length_score = compiled(length_score)


@compiled
def _fill(
    low: Ints,
    high: Ints,
    lengths: tuple[Floats, Floats],
    by_chance: tuple[Floats, Floats],
    variance: float,
    forward: WordEvidence,
    backward: WordEvidence,
    origin: Ints,
    trace: NDArray[np.int8],
    best: Floats,
) -> None:
    """Record the best step into each cell. `best` holds scores for the latest rows only."""
    down = best[LONGEST + 1]  # the best that ends in an untranslated source sentence
    for i in range(len(low)):
        row, across = best[i % (LONGEST + 1)], -np.inf
        for j in range(low[i], high[i] + 1):
            score, move, opens = 0.0 if i == j == 0 else -np.inf, 0, 0
            for shape in range(len(SHAPES)):
                a, b = SHAPES[shape, 0], SHAPES[shape, 1]
                if a > i or not low[i - a] <= j - b <= high[i - a]:
                    continue
                words = 0.0
                for k in range(i - a, i):
                    words += forward.scores[forward.origin[k] + j, b - 1]
                for k in range(j - b, j):
                    words += backward.scores[backward.origin[k] + i, a - 1]
                total = (
                    best[(i - a) % (LONGEST + 1), j - b] + LOG_SHARES[shape] + WORD_WEIGHT * words
                )
                total += _length_score(
                    lengths[0][i] - lengths[0][i - a], lengths[1][j] - lengths[1][j - b], variance
                )
                total -= (by_chance[0][i, a - 1] + by_chance[1][j, b - 1]) / 2
                if total > score:
                    score, move = total, shape
            if i > 0 and j <= high[i - 1]:
                opened = best[(i - 1) % (LONGEST + 1), j] + LOG_GAP_OPENS
                opens += _OPENS_DOWN if opened >= down[j] + LOG_GAP_GOES_ON else 0
                down[j] = max(opened, down[j] + LOG_GAP_GOES_ON)
                if down[j] > score:
                    score, move = down[j], _NO_TARGET
            if j > low[i]:
                opened = row[j - 1] + LOG_GAP_OPENS
                opens += _OPENS_ACROSS if opened >= across + LOG_GAP_GOES_ON else 0
                across = max(opened, across + LOG_GAP_GOES_ON)
                if across > score:
                    score, move = across, _NO_SOURCE
            row[j], trace[origin[i] + j] = score, move + opens


class Search(NamedTuple):
    """The corners (i, j) where `low[i] <= j <= high[i]`, and what scores the beads between them."""

    low: Ints
    high: Ints
    lengths: tuple[Floats, Floats]  # characters from the start, on one scale
    # [i, k - 1] is the log density of the length of the `k` sentences that end at `i`.
    by_chance: tuple[Floats, Floats]
    variance: float
    forward: WordEvidence
    backward: WordEvidence


def best_path(search: Search) -> Ints:
    """The corners of the best beads."""
    low, high, lengths = search[:3]
    origin = np.cumsum(high - low + 1) - high - 1
    trace = np.zeros(origin[-1] + high[-1] + 1, np.int8)
    latest = np.full((LONGEST + 2, len(lengths[1])), -np.inf)
    _fill(*search, origin, trace, latest)
    i, j = len(low) - 1, int(high[-1])
    corners, in_gap, move = [(i, j)], False, 0
    while i > 0 or j > 0:
        step = int(trace[origin[i] + j])
        move = move if in_gap else step & _MOVE
        if move == _NO_TARGET:
            i, in_gap = i - 1, not step & _OPENS_DOWN
        elif move == _NO_SOURCE:
            j, in_gap = j - 1, not step & _OPENS_ACROSS
        else:
            i, j = i - SHAPES[move, 0], j - SHAPES[move, 1]
        corners.append((i, j))
    return np.array(corners[::-1], np.int64)
