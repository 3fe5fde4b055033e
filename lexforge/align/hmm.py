"""The default model: order-free iterations, then an HMM over jumps, trained by agreement.

Both directions are trained together, and what is counted for a link is the product of their
posteriors (Liang, Taskar and Klein, "Alignment by Agreement", 2006).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from lexforge.align.arrays import Floats, Ints
from lexforge.align.cells import Rows
from lexforge.align.counts import Counts, counted, total
from lexforge.align.model import (
    FIRST_SPELLING_FACTOR,
    NULL_WEIGHT,
    Model,
    Weights,
    no_jumps,
    plain_weights,
    smoothed_weights,
)
from lexforge.align.passes import Passes, Posteriors
from lexforge.align.posteriors import JUMPS, hidden_markov, order_free, scratch
from lexforge.align.shards import Corpus, Shard

HMM_ITERATIONS = 2  # after two order-free ones; more only entrench the mistakes of rare words
PASSES = 2 + HMM_ITERATIONS
LEAST = 1e-3  # smaller posteriors are not counted: the stems and the floor keep those pairs alive


def order_free_posteriors(shard: Shard, rows: Rows, weights: Weights) -> tuple[Floats, Floats]:
    """IBM Model 1's posteriors, forward and backward."""
    cells = weights.cells(shard, rows)
    forward, backward = np.empty_like(cells), np.empty_like(cells)
    sides = weights.source.side(shard.source, 1), weights.target.side(shard.target, 1)
    order_free(cells, *sides, forward, backward)
    return forward, backward


def _markov(shard: Shard, rows: Rows, weights: Weights, jumps: list[Ints]) -> Posteriors:
    cells = weights.cells(shard, rows)
    forward, backward = np.empty_like(cells), np.empty_like(cells)
    source = weights.source.side(shard.source, NULL_WEIGHT)
    target = weights.target.side(shard.target, NULL_WEIGHT)
    longest = max(np.diff(source.starts).max(), np.diff(target.starts).max())
    hidden_markov(cells, source, target, forward, backward, jumps[0], jumps[1], *scratch(longest))
    return Posteriors(forward, backward, np.multiply(forward, backward, out=cells))


def posteriors(shard: Shard, rows: Rows, weights: Weights) -> Posteriors:
    return _markov(shard, rows, weights, [np.zeros((0, 0, JUMPS), np.int64)] * 2)


def _count_order_free(
    shard: Shard, weights: Weights, shape: tuple[int, int], by_stem: bool
) -> Counts:
    rows, ours, theirs = shard.rows(), shard.source.words, shard.target.words
    agreed, backward = order_free_posteriors(shard, rows, weights)
    agreed *= backward
    if by_stem:
        return counted(
            agreed, rows, weights.source.stem[ours], weights.target.stem[theirs], shape, 0.0
        )
    return counted(agreed, rows, ours, theirs, shape, LEAST)


class _Expected(NamedTuple):
    counts: Counts
    jumps: list[Ints]


def _count_markov(shard: Shard, weights: Weights, shape: tuple[int, int]) -> _Expected:
    rows = shard.rows()
    jumps: list[Ints] = [np.zeros((2, *side.leaving.shape), np.int64) for side in weights[:2]]
    agreed = _markov(shard, rows, weights, jumps).agreed
    return _Expected(
        counted(agreed, rows, shard.source.words, shard.target.words, shape, LEAST), jumps
    )


def _adding_jumps(parts: Iterable[_Expected], jumps: list[Ints]) -> Iterator[Counts]:
    for part in parts:
        for so_far, more in zip(jumps, part.jumps, strict=True):
            so_far += more
        yield part.counts


def train(corpus: Corpus, passes: Passes) -> Model:
    source, target = corpus.source, corpus.target
    shape, stem_shape = (len(source), len(target)), (len(source.stems), len(target.stems))
    model = Model("hmm", source, target, total((), shape), no_jumps(source), no_jumps(target))

    # The first iteration meets every pair that co-occurs, so it counts stems, which are fewer.
    weights = plain_weights(corpus, spelling_factor=FIRST_SPELLING_FACTOR)
    first = passes.run(_count_order_free, weights, stem_shape, True)
    weights = smoothed_weights(model, corpus, total(first, stem_shape))
    model = replace(
        model, counts=total(passes.run(_count_order_free, weights, shape, False), shape)
    )

    for _ in range(HMM_ITERATIONS):
        weights, jumps = smoothed_weights(model, corpus), [no_jumps(source), no_jumps(target)]
        counts = total(_adding_jumps(passes.run(_count_markov, weights, shape), jumps), shape)
        model = Model("hmm", source, target, counts, *jumps)
    return model
