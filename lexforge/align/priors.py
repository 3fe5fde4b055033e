"""What is believed of pairs of words before any are counted, besides their spelling."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from lexforge.align.counts import Counts, PairWeights, counted, total
from lexforge.align.shards import Corpus, Shard, Spool
from lexforge.align.spelling import ALIKE
from lexforge.workers import Workers


def _meetings(shard: Shard, shape: tuple[int, int]) -> Counts:
    cells = np.ones(shard.size, np.float32)
    return counted(cells, shard.rows(), shard.source.words, shard.target.words, shape, 0.0)


def meetings(corpus: Corpus, workers: Workers) -> Counts:
    """How often each source word stands opposite each target word in a sentence pair."""
    return total(workers.map(_meetings, corpus.shards, corpus.shape), corpus.shape)


def _raised(shard: Shard, likeness: PairWeights) -> Shard:
    cells = np.zeros(shard.size, np.float32)
    likeness.add_to(cells, shard.rows(), shard.source.words, shard.target.words)
    cells[shard.alike] = np.maximum(cells[shard.alike], shard.likeness)
    alike = np.flatnonzero(cells > ALIKE).astype(np.int32)
    return replace(shard, alike=alike, likeness=cells[alike])


def with_prior(corpus: Corpus, likeness: Counts, workers: Workers) -> Corpus:
    """The corpus, with some pairs of words favoured as if they were spelled alike.

    `likeness` is a sparse table by word id, on spelling's scale: `ALIKE` is nothing, and 1 is as
    much as the same spelling. A pair gets the greater of the two.
    """
    shards = workers.map(_raised, corpus.shards, PairWeights.of(likeness, likeness.data))
    return replace(corpus, shards=Spool(corpus.budget.held, shards))
