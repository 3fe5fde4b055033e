"""NATools' model (Simões and Almeida), which is Hiemstra's symmetric, order-free Twente model.

A sentence pair is a contingency table whose margins are known: each word is translated once, and
null words pad the shorter sentence. The E step fits the co-occurrence matrix to those margins by
iterative proportional fitting, and the M step adds the fitted tables up.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from lexforge.align.model import Model, Weights, at, no_jumps, plain_weights
from lexforge.align.numerics.arrays import Floats
from lexforge.align.numerics.cells import Rows
from lexforge.align.numerics.counts import Counts, PairWeights, margin, selected, total
from lexforge.align.numerics.posteriors import TokenWeights
from lexforge.align.sharding.passes import Passes, Posteriors
from lexforge.align.sharding.shards import Corpus, Shard
from lexforge.align.sharding.vocabulary import positions
from lexforge.compiling import compiled

PASSES = 5
SWEEPS = 30  # of proportional fitting, at most
TOLERANCE = 1e-3  # on a margin
LEAST = 1e-6  # the weight of a pair that has no count, and of the smallest count kept

_f = np.float32


@compiled
def fit_margins(cells: Floats, source: TokenWeights, target: TokenWeights) -> None:
    """Scale the rows and columns of each sentence pair until every word's cells sum to one."""
    row_factors, column_factors = np.empty(len(source.null), _f), np.empty(len(target.null), _f)
    column_sums = np.empty(len(target.null), _f)
    cell = 0
    for pair in range(len(source.starts) - 1):
        top, bottom = source.starts[pair], source.starts[pair + 1]
        first, last = target.starts[pair], target.starts[pair + 1]
        height, width = bottom - top, last - first
        table = cells[cell : cell + height * width].reshape(height, width)
        cell += height * width
        rows, columns = row_factors[top:bottom], column_factors[first:last]
        sums, our_null, their_null = column_sums[first:last], source.null[top:], target.null[first:]
        for j in range(width):
            columns[j] = 1
        null_column = _f(height > width)
        for _ in range(SWEEPS):
            null_row = null_sum = _f(0)
            if width > height:
                for j in range(width):
                    null_row += their_null[j] * columns[j]
                null_row = _f(width - height) / null_row
            for j in range(width):
                sums[j] = null_row * their_null[j]
            for i in range(height):
                row_sum = our_null[i] * null_column
                for j in range(width):
                    row_sum += table[i, j] * columns[j]
                factor = rows[i] = _f(1) / row_sum
                null_sum += our_null[i] * factor
                for j in range(width):
                    sums[j] += table[i, j] * factor
            error = _f(0)
            for j in range(width):
                error = max(error, abs(sums[j] * columns[j] - _f(1)))
                columns[j] = _f(1) / sums[j]
            if height > width:
                null_column = _f(height - width) / null_sum
            if error < TOLERANCE:
                break
        for i in range(height):
            row_sum = our_null[i] * null_column
            for j in range(width):
                row_sum += table[i, j] * columns[j]
            # The columns now fit. A row that has not converged must still not exceed its margin.
            factor = min(rows[i], _f(1) / row_sum)
            for j in range(width):
                table[i, j] *= factor * columns[j]


def weights_for(model: Model, corpus: Corpus) -> Weights:
    """The co-occurrence matrix as it stands, with what each word has left over for the null."""
    plain = plain_weights(corpus, LEAST)
    ids = (
        positions(corpus.source.words, model.source.words),
        positions(corpus.target.words, model.target.words),
    )
    nulls = [
        at(np.maximum(words.counts - margin(model.counts, side), LEAST), ids[side], 1).astype(_f)
        for side, words in enumerate((model.source, model.target))
    ]
    return plain._replace(
        source=plain.source._replace(null=nulls[0]),
        target=plain.target._replace(null=nulls[1]),
        words=PairWeights.of(
            model.counts if model.source is corpus.source else selected(model.counts, *ids)
        ),
    )


def posteriors(shard: Shard, rows: Rows, weights: Weights) -> Posteriors:
    cells = weights.cells(shard, rows)[: shard.size]
    fit_margins(cells, weights.source.side(shard.source, 1), weights.target.side(shard.target, 1))
    return Posteriors(cells, cells, cells)


def _count(shard: Shard, weights: Weights, shape: tuple[int, int]) -> Counts:
    rows = shard.rows()
    fitted = posteriors(shard, rows, weights).agreed
    return shard.counted(fitted, rows, shape, LEAST)


def train(corpus: Corpus, passes: Passes, iterations: int = PASSES) -> Model:
    source, target = corpus.source, corpus.target
    shape = len(source), len(target)
    model = Model("natools", source, target, total((), shape), no_jumps(source), no_jumps(target))
    for iteration in range(iterations):
        weights = weights_for(model, corpus) if iteration else plain_weights(corpus)
        counts = passes.summed(_count, weights, shape, join=partial(total, shape=shape))
        model = replace(model, counts=counts)
    return model
