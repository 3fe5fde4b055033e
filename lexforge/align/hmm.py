"""The default model: order-free iterations, then an HMM over jumps, trained by agreement.

Both directions are trained together, and what is counted for a link is the product of their
posteriors (Liang, Taskar and Klein, "Alignment by Agreement", 2006).
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from lexforge.align.model import (
    FIRST_SPELLING_FACTOR,
    NULL_WEIGHT,
    Model,
    Weights,
    no_jumps,
    plain_weights,
    smoothed_weights,
)
from lexforge.align.numerics.arrays import Floats, Ints
from lexforge.align.numerics.cells import Rows
from lexforge.align.numerics.counts import Counts, counted, total
from lexforge.align.numerics.lanes import LANES
from lexforge.align.numerics.posteriors import JUMPS, hidden_markov, order_free, scratch
from lexforge.align.sharding.passes import Passes, Posteriors
from lexforge.align.sharding.shards import Corpus, Shard

HMM_ITERATIONS = 2  # after two order-free ones; more only entrench the mistakes of rare words
PASSES = 2 + HMM_ITERATIONS
LEAST = 1e-3  # smaller posteriors are not counted: the stems and the floor keep those pairs alive


_UNWANTED = np.empty(0, np.float32)


def _markov(
    shard: Shard, cells: Floats, weights: Weights, ways: Sequence[Floats], jumps: Sequence[Ints]
) -> None:
    source = weights.source.side(shard.source, NULL_WEIGHT)
    target = weights.target.side(shard.target, NULL_WEIGHT)
    longest = max(np.diff(source.starts).max(), np.diff(target.starts).max())
    hidden_markov(cells, source, target, ways[0], ways[1], jumps[0], jumps[1], scratch(longest))


def posteriors(shard: Shard, rows: Rows, weights: Weights) -> Posteriors:
    cells = weights.cells(shard, rows)
    ways = np.empty_like(cells), np.empty_like(cells)
    _markov(shard, cells, weights, ways, [np.zeros((0, 0, LANES), np.int64)] * 2)
    return Posteriors(*(each[: shard.size] for each in (*ways, cells)))


def _count_order_free(
    shard: Shard, weights: Weights, shape: tuple[int, int], by_stem: bool
) -> Counts:
    rows, ours, theirs = shard.rows(), weights.source, weights.target
    cells = weights.cells(shard, rows)
    order_free(cells, ours.side(shard.source, 1), theirs.side(shard.target, 1), *[_UNWANTED] * 2)
    if by_stem:
        ids = ours.stem_ids[ours.stem], theirs.stem_ids
        return counted(cells, rows, ids, theirs.stem.take(shard.target.words), shape, 0.0)
    return shard.counted(cells, rows, shape, LEAST)


class _Expected(NamedTuple):
    counts: Counts
    jumps: list[Ints]


def _count_markov(shard: Shard, weights: Weights, shape: tuple[int, int]) -> _Expected:
    rows = shard.rows()
    jumps: list[Ints] = [np.zeros((2, *side.leaving.shape), np.int64) for side in weights[:2]]
    cells = weights.cells(shard, rows)
    _markov(shard, cells, weights, [_UNWANTED] * 2, jumps)
    return _Expected(shard.counted(cells, rows, shape, LEAST), [j[..., :JUMPS] for j in jumps])


def _together(parts: Iterable[_Expected], shape: tuple[int, int]) -> _Expected:
    jumps: list[Any] = [0, 0]

    def counts() -> Iterator[Counts]:
        for part in parts:
            jumps[:] = map(np.add, jumps, part.jumps)
            yield part.counts

    return _Expected(total(counts(), shape), jumps)


def _order_free_pass(passes: Passes, weights: Weights, by_stem: bool) -> Counts:
    shape = passes.corpus.stem_shape if by_stem else passes.corpus.shape
    join = partial(total, shape=shape, ordered=not by_stem)
    return passes.summed(_count_order_free, weights, shape, by_stem, join=join)


def train(corpus: Corpus, passes: Passes) -> Model:
    source, target, shape = corpus.source, corpus.target, corpus.shape
    model = Model("hmm", source, target, total((), shape), no_jumps(source), no_jumps(target))

    # The first iteration meets every pair that co-occurs, so it counts stems, which are fewer.
    weights = plain_weights(corpus, spelling_factor=FIRST_SPELLING_FACTOR)
    weights = smoothed_weights(model, corpus, _order_free_pass(passes, weights, by_stem=True))
    model = replace(model, counts=_order_free_pass(passes, weights, by_stem=False))

    for _ in range(HMM_ITERATIONS):
        del weights  # as large as the next
        weights, join = smoothed_weights(model, corpus), partial(_together, shape=shape)
        counts, jumps = passes.summed(_count_markov, weights, shape, join=join)
        model = Model("hmm", source, target, counts, *jumps)
    return model
