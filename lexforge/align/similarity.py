"""PE2LGP's alignment (Gonçalves et al., §4.3), for corpora too small for statistics.

Each step of the cascade links the words that the steps before it left: the same lemma, then near
concepts in a wordnet, then like spelling, then near word vectors.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from rapidfuzz.distance import JaroWinkler

from lexforge.align.numerics.arrays import Floats
from lexforge.align.numerics.cells import Rows
from lexforge.align.sharding.passes import Posteriors, Unchanging
from lexforge.align.sharding.shards import Shard
from lexforge.align.sharding.vocabulary import content, is_punctuation

WU_PALMER, JARO_WINKLER, COSINE = 0.9, 0.8, 0.3

Measure = Callable[[str, str], float]


class Likeness(NamedTuple):
    step: str  # lemma, wu_palmer, jaro_winkler or cosine
    value: float


def key(word: str) -> str:
    """What is compared, and looked up in the wordnet and the vectors. Accents count."""
    return content(word).lower()


class Cascade:
    def __init__(
        self, wu_palmer: Measure | None = None, vectors: Mapping[str, Floats] | None = None
    ) -> None:
        self._vectors = vectors or {}
        self._steps: list[tuple[str, Measure, float]] = [("lemma", str.__eq__, 1)]
        if wu_palmer:
            self._steps.append(("wu_palmer", lru_cache(maxsize=2**20)(wu_palmer), WU_PALMER))
        self._steps.append(("jaro_winkler", JaroWinkler.similarity, JARO_WINKLER))
        if vectors:
            self._steps.append(("cosine", self._cosine, COSINE))

    def _cosine(self, first: str, second: str) -> float:
        if first not in self._vectors or second not in self._vectors:
            return 0.0
        u, v = self._vectors[first], self._vectors[second]
        return float(u @ v / (np.sqrt((u @ u) * (v @ v)) or 1))

    def match(self, source: str, target: str) -> Likeness:
        """The first step that finds two words alike, which must be words that it linked."""
        return next(
            Likeness(step, value)
            for step, measure, least in self._steps
            if (value := float(measure(key(source), key(target)))) >= least
        )

    def link(self, source: Sequence[str], target: Sequence[str]) -> Iterator[tuple[int, int]]:
        """One link a word at most. The most alike go first, and of those the nearest in place."""
        ours, theirs = (
            {place: key(word) for place, word in enumerate(words) if not is_punctuation(word)}
            for words in (source, target)
        )
        for _, measure, least in self._steps:
            alike = [
                (-value, abs((i + 0.5) / len(source) - (j + 0.5) / len(target)), i, j)
                for i, word in ours.items()
                for j, other in theirs.items()
                if (value := measure(word, other)) >= least
            ]
            for *_, i, j in sorted(alike):
                if i in ours and j in theirs:
                    del ours[i], theirs[j]
                    yield i, j


def posteriors(shard: Shard, rows: Rows, setting: Unchanging) -> Posteriors:
    """One for each link, so that the rest is as for the statistical models.

    The setting is the cascade and the corpus.
    """
    cascade, corpus = setting.value
    cells, start = np.zeros(shard.size, np.float32), 0
    for (source, _), (target, _) in zip(
        shard.source.sentences(corpus.source.words, corpus.forms[0]),
        shard.target.sentences(corpus.target.words, corpus.forms[1]),
        strict=True,
    ):
        for i, j in cascade.link(source, target):
            cells[start + i * len(target) + j] = 1
        start += len(source) * len(target)
    return Posteriors(cells, cells, cells)
