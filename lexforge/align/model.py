"""A trained model, and the M step that turns its counts into weights.

Both directions share one table of joint weights. For a source word s and a target word t it is

    word(s, t) + stem(s, t) × share(s) × share(t) + floor(s) × floor(t) + spelling(s, t)

so a rare word borrows from the words that start like it, and no pair is impossible.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from lexforge.align.numerics.arrays import ONE, Floats, Ints
from lexforge.align.numerics.cells import Rows, Smoothing, fill_weights
from lexforge.align.numerics.counts import Counts, PairWeights, grouped, margin, selected
from lexforge.align.numerics.lanes import LANES, padded
from lexforge.align.numerics.posteriors import JUMPS, TokenWeights, jump_rows
from lexforge.align.sharding.pieces import Text
from lexforge.align.sharding.shards import Corpus, Extent, Shard
from lexforge.align.sharding.vocabulary import Vocabulary, positions
from lexforge.align.spelling import ALIKE

DISCOUNT = 0.5  # a count c weighs c²/(c + DISCOUNT), since a rare pair's count is its own doing
FLOOR = 0.1  # the count that a word seen once spreads over all other words
SPELLING_COUNT = 0.3  # added for two words that are spelled the same
SPELLING_FACTOR = 4.0  # and then their weight is this many times as large
FIRST_SPELLING_FACTOR = 21.0  # before anything has been counted
NULL_WEIGHT = 0.1  # of the null word in the HMM, against 1 for all the others
JUMP_PRIOR = 20.0  # jumps of the average word that each word is given besides its own
FIRST_JUMPS = np.array([1, 1, 1.5, 2, 4, 4, 20, 5, 2, 1.5, 1, 6])  # -5 to 5, and further
# Where both sides link this share of their words, the two languages say the same things, and a
# spare article is part of its noun's translation. In glosses it has no translation.
MOSTLY_LINKED = 0.65


@dataclass(frozen=True, eq=False)
class Model:
    """Everything that training learns, which is all counts."""

    method: str  # hmm or natools
    source: Vocabulary
    target: Vocabulary
    counts: Counts
    source_jumps: Ints  # [leaving or arriving, kind of source word, jump over target words]
    target_jumps: Ints
    # For a saved model: its own spellings of another corpus's source (0) or target (1) glosses.
    known_as: Callable[[int, list[str]], list[str]] | None = None

    @property
    def mostly_linked(self) -> bool:
        tokens = max(self.source.counts.sum(), self.target.counts.sum(), 1)
        return bool(self.counts.sum() / ONE > MOSTLY_LINKED * tokens)


def no_jumps(vocabulary: Vocabulary) -> Ints:
    return np.zeros((2, vocabulary.kind_count, JUMPS), np.int64)


class WordWeights(NamedTuple):
    """One language's part of the weights, with a value for each word of the corpus in hand."""

    stem: Ints
    share: Floats  # of its stem's occurrences
    floor: Floats
    scale: Floats
    null: Floats
    kind: Ints
    leaving: Floats  # by kind
    arriving: Floats
    stem_ids: Ints  # the corpus's id of each stem

    def among(self, words: Ints) -> tuple[WordWeights, Ints]:
        """The weights of some words, and the stems that they have."""
        stem = self.stem[words]
        new = np.diff(stem, prepend=-1) > 0
        stems = stem[new]
        part = WordWeights(
            np.cumsum(new, dtype=np.int32) - 1,
            self.share[words], self.floor[words], self.scale[words], self.null[words],
            self.kind[words], self.leaving, self.arriving, self.stem_ids[stems],
        )  # fmt: skip
        return part, stems

    def side(self, text: Text, null_weight: float) -> TokenWeights:
        null = (self.null * np.float32(null_weight)).take(text.words)
        scale, kind = padded(self.scale.take(text.words)), self.kind.take(text.words)
        return TokenWeights(text.starts, scale, null, kind, self.leaving, self.arriving)


class Weights(NamedTuple):
    """What an E step needs."""

    source: WordWeights
    target: WordWeights
    words: PairWeights
    stems: PairWeights
    spelling_count: float
    spelling_factor: float

    def part(self, extent: Extent) -> Weights:
        source, our_stems = self.source.among(extent.source)
        target, their_stems = self.target.among(extent.target)
        words = self.words.among(extent.source, extent.target)
        stems = self.stems.among(our_stems, their_stems)
        return self._replace(source=source, target=target, words=words, stems=stems)

    def cells(self, shard: Shard, rows: Rows) -> Floats:
        """The joint weight of each of the shard's cells, `padded`. These must be its own part."""
        cells = np.empty(shard.size + LANES, np.float32)
        cells[shard.size :] = 0
        ours, theirs = (Smoothing(side.stem, side.share, side.floor) for side in self[:2])
        tables = self.words.table, self.stems.table
        fill_weights(cells, rows, shard.target.words, ours, theirs, *tables)
        if self.spelling_factor != 1:
            strength = np.square((shard.likeness - ALIKE) / (1 - ALIKE))
            raised = cells[shard.alike] + self.spelling_count * strength
            cells[shard.alike] = raised * (1 + (self.spelling_factor - 1) * strength)
        return cells


def _jump_tables(jumps: Ints) -> tuple[Floats, Floats]:
    """Each kind's jumps after it, and how much likelier than usual each jump is before it."""
    counts = jumps / ONE
    usual = counts[0].sum(axis=0) + FIRST_JUMPS
    usual /= usual.sum()
    own = (counts + JUMP_PRIOR * usual) / (counts.sum(axis=2, keepdims=True) + JUMP_PRIOR)
    return jump_rows(own[0]), jump_rows(own[1] / usual)


def _every_stem(words: Vocabulary) -> Ints:
    return np.arange(len(words.stems), dtype=np.int32)


def at(values: Any, ids: Ints, unknown: float) -> Any:
    """The values of some words of a model, with one for those that it does not know."""
    return np.append(values, unknown)[ids]


def plain_weights(corpus: Corpus, floor: float = 1.0, spelling_factor: float = 1.0) -> Weights:
    """Weights that know nothing: every pair weighs the same, but for its spelling."""

    def uniform(words: Vocabulary) -> WordWeights:
        ones = np.ones(len(words), np.float32)
        kinds, jumps = np.zeros(len(words), np.int32), jump_rows(np.ones((1, JUMPS)))
        values = ones, ones * floor**0.5, ones, ones, kinds
        return WordWeights(words.stem_ids, *values, jumps, jumps, _every_stem(words))

    tables = PairWeights.none(corpus.shape), PairWeights.none(corpus.stem_shape)
    return Weights(uniform(corpus.source), uniform(corpus.target), *tables, 0, spelling_factor)


def smoothed_weights(model: Model, corpus: Corpus, stems: Counts | None = None) -> Weights:
    """The `hmm` model's weights for a corpus, which need not be the one that it learned from.

    `stems` stands in for the model's counts while only pairs of stems have been counted.
    """
    known, wanted = (model.source, model.target), (corpus.source, corpus.target)
    if stems is None:
        shape = len(model.source.stems), len(model.target.stems)
        stems = grouped(model.counts, model.source.stem_ids, model.target.stem_ids, shape)
    words = model.counts / ONE
    words.data **= 2
    words.data /= model.counts.data / ONE + DISCOUNT
    roots = [np.sqrt(vocabulary.counts).sum() for vocabulary in known]
    floor = (FLOOR / np.sqrt(roots[0] * roots[1])) ** 0.5
    ids = [positions(w.words, k.words) for w, k in zip(wanted, known, strict=True)]
    stem_ids = [positions(w.stems, k.stems) for w, k in zip(wanted, known, strict=True)]

    def word_weights(side: int, jumps: Ints) -> WordWeights:
        own, word = known[side], ids[side]
        stem = stem_ids[side][wanted[side].stem_ids]
        count = at(own.counts, word, 1)
        share = count / at(np.bincount(own.stem_ids, own.counts), stem, 1)
        total = (
            at(words.sum(axis=1 - side), word, 0)
            + at(margin(stems, side), stem, 0) * share
            + np.sqrt(count) * floor**2 * roots[1 - side]
        )
        unlinked = np.maximum(own.counts - margin(model.counts, side), 0) + 0.5
        null = at(unlinked, word, 0.5) / unlinked.sum()
        values = (v.astype(np.float32) for v in (share, np.sqrt(count) * floor, 1 / total, null))
        share, floors, scale, null = values
        kinds, words_here = own.kinds(wanted[side].words), wanted[side]
        return WordWeights(
            words_here.stem_ids, share, floors, scale, null, kinds, *_jump_tables(jumps),
            _every_stem(words_here),
        )  # fmt: skip

    sides = word_weights(0, model.source_jumps), word_weights(1, model.target_jumps)
    linked = stems.sum() / ONE / model.source.counts.sum()
    if model.source is not corpus.source:
        words, stems = selected(words, *ids), selected(stems, *stem_ids)
    tables = PairWeights.of(words, words.data), PairWeights.of(stems)
    return Weights(*sides, *tables, float(SPELLING_COUNT * linked), SPELLING_FACTOR)
