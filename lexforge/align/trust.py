"""How far each sentence pair is believed to be a translation, and its links with it.

Any two sentences get links, if only by their order. What shows a translation is that its links are
borne out elsewhere: by other pairs, or by the words' spelling or meaning. Each word speaks for its
pair or against it, by how often its links are borne out in translations and how often by chance.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lexforge.align.model import Model, at
from lexforge.align.numerics.arrays import ONE, Floats, Ints
from lexforge.align.sharding.passes import Posteriors
from lexforge.align.sharding.shards import Corpus, Extent, Shard
from lexforge.align.sharding.vocabulary import positions
from lexforge.meaning.fitting import logistic

PRESUMPTION = 2.0  # log odds that a pair is a translation, before its words are read
LINKED = 0.25  # the agreed posterior of a link
REPEATED = 1.25  # more links than one pair can give
ALIKE_ENOUGH = 0.7
NEW_WORD = 0.3  # how often the link of a word never seen before is borne out in a translation
ACCIDENT = 0.02  # and in a pair that is none
TELLING = 0.7  # of each word's log odds, since the two sides tell much the same story
BEYOND_DOUBT = 0.98


class Trust(NamedTuple):
    """What a worker needs to judge pairs."""

    repeated: Ints  # source × width + target for each pair of words linked more than once, sorted
    width: int
    says: tuple[Floats, Floats]  # by side: log odds at 2 × word, and at 2 × word + 1 if borne out

    def part(self, extent: Extent) -> Trust:
        places = []
        for ids, says in zip(extent[:2], self.says, strict=True):
            places.append(np.full(len(says) // 2 + 1, -1))
            places[-1][ids] = np.arange(len(ids))
        ours, theirs = map(np.take, places, np.divmod(self.repeated, self.width))
        width = len(extent.target) + 1
        repeated = (ours * width + theirs)[(ours >= 0) & (theirs >= 0)]
        own = [s.reshape(-1, 2)[ids].ravel() for s, ids in zip(self.says, extent[:2], strict=True)]
        return Trust(repeated, width, (own[0], own[1]))


def trust_from(model: Model, corpus: Corpus) -> Trust:
    """It rests on the model alone, so a pair is judged the same in any corpus."""
    table = model.counts.tocoo()
    often = table.data > REPEATED * ONE
    ends, links = (table.row[often], table.col[often]), table.data[often] / ONE
    known, wanted = (model.source, model.target), (corpus.source, corpus.target)
    says, places = [], []
    for side in (0, 1):
        own, ids = known[side], positions(wanted[side].words, known[side].words)
        uses = at(own.counts, ids, 1)
        borne = np.minimum(at(np.bincount(ends[side], links, len(own)), ids, 0), uses)
        # A common word's translation is in many a sentence that does not translate it.
        about = 1 - np.exp(-borne / max(own.closings.sum(), own.openings.sum(), 1))
        # The rate among the word's other uses, if this one is not borne out and if it is.
        rates = (np.clip(borne - np.array([[0], [1]]), 0, uses - 1) + NEW_WORD) / uses
        luck = rates * about + ACCIDENT * (1 - about) * np.minimum(rates / NEW_WORD, 1)
        odds = np.log((1 - rates[0]) / (1 - luck[0])), np.log(rates[1] / luck[1])
        says.append(np.column_stack(odds).ravel())
        places.append(positions(own.words, wanted[side].words)[ends[side]])
    width = len(corpus.target) + 1
    return Trust(np.sort(places[0].astype(np.int64) * width + places[1]), width, (says[0], says[1]))


def _among(values: Ints, ordered: Ints) -> Ints:
    return np.asarray(np.append(ordered, -1)[np.searchsorted(ordered, values)] == values)


def discount(shard: Shard, posteriors: Posteriors, trust: Trust) -> Floats:
    """Scale each pair's posteriors in place by its chance of being a translation. Returns those.

    A link that is borne out stays a link, but counts in full only if its words are alike.
    """
    cells = np.flatnonzero(posteriors.agreed > LINKED)
    ours, theirs = shard.tokens_of(cells)
    alike = _among(cells, shard.alike[shard.likeness > ALIKE_ENOUGH])
    keys = shard.source.words[ours].astype(np.int64) * trust.width + shard.target.words[theirs]
    borne = alike | _among(keys, trust.repeated)

    lengths = [np.diff(text.starts) for text in shard.texts]
    odds = np.full(len(lengths[0]), PRESUMPTION)
    for text, tokens, says, length in zip(
        shard.texts, (ours, theirs), trust.says, lengths, strict=True
    ):
        said = 2 * text.words
        said[tokens[borne]] += 1
        pair = np.repeat(np.arange(len(length)), length)
        odds += np.bincount(pair, says[said], len(length)) * TELLING
    chance = logistic(odds)

    sizes, doubted = lengths[0] * lengths[1], np.flatnonzero(chance < BEYOND_DOUBT)
    starts, sizes = (np.cumsum(sizes) - sizes)[doubted], sizes[doubted]
    inside = np.arange(sizes.sum()) + np.repeat(starts - (np.cumsum(sizes) - sizes), sizes)
    factors = np.repeat(chance[doubted], sizes).astype(np.float32)
    posteriors.agreed[inside] *= np.where(_among(inside, cells[alike]), 1, factors)
    factors[_among(inside, cells[borne]) | (factors > 0.5)] = 1
    posteriors.forward[inside] *= factors**2
    posteriors.backward[inside] *= factors**2
    return chance
