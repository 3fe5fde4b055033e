"""What is believed of pairs of words before any are counted, besides their spelling."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from lexforge.align.model import Weights, plain_weights
from lexforge.align.numerics.counts import Counts, PairWeights, total
from lexforge.align.sharding.passes import Unchanging, over_shards
from lexforge.align.sharding.shards import Corpus, Shard
from lexforge.align.sharding.spool import Spool
from lexforge.align.spelling import ALIKE
from lexforge.workers import Workers


def _meetings(shard: Shard, shape: Unchanging) -> Counts:
    return shard.counted(np.ones(shard.size, np.float32), shard.rows(), shape.value, 0.0)


def meetings(corpus: Corpus, workers: Workers) -> Counts:
    """How often each source word stands opposite each target word in a sentence pair."""
    shards, shape, join = corpus.shards, corpus.shape, partial(total, shape=corpus.shape)
    return join(over_shards(workers, shards, len(shards), _meetings, Unchanging(shape), join=join))


def _raised(shard: Shard, likeness: Weights) -> Shard:
    cells = likeness.cells(shard, shard.rows())
    cells[shard.alike] = np.maximum(cells[shard.alike], shard.likeness)
    alike = np.flatnonzero(cells > ALIKE).astype(np.int32)
    return replace(shard, alike=alike, likeness=cells[alike])


def with_prior(corpus: Corpus, likeness: Counts, workers: Workers) -> Corpus:
    """The corpus, with some pairs of words favoured as if they were spelled alike.

    `likeness` is a sparse table by word id, on spelling's scale: `ALIKE` is nothing, and 1 is as
    much as the same spelling. A pair gets the greater of the two.
    """
    weights = plain_weights(corpus, 0)._replace(words=PairWeights.of(likeness, likeness.data))
    shards = over_shards(workers, corpus.shards, len(corpus.shards), _raised, weights)
    return replace(corpus, shards=Spool(corpus.budget.held, shards))
