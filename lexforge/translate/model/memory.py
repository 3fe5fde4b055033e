"""The glosses of the corpus's sentences that are most like the one in hand."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lexforge.translate.model.fluency import EDGE

_NEIGHBOURS = 30
_SHARPNESS = 3  # a sentence counts by this power of its cosine
_UNKNOWN = 0.3**_SHARPNESS  # the weight of knowing nothing, which unlike sentences cannot outvote


class Recalled(NamedTuple):
    """The share of like sentences that have each gloss, and each two glosses in a row."""

    glosses: dict[str, float]
    pairs: dict[tuple[str, str], float]


def _terms(words: Sequence[str]) -> list[str]:
    return list(dict.fromkeys([*words, *map(" ".join, pairwise(["^", *words, "$"]))]))


class Memory:
    """Sentences by the tf-idf cosine of their lemmas and pairs of lemmas."""

    def __init__(self, sentences: Sequence[Sequence[Sequence[str]]]) -> None:
        self._glosses = [glosses for _, glosses in sentences]
        holding: dict[str, list[int]] = defaultdict(list)
        for number, (words, _) in enumerate(sentences):
            for term in _terms(words):
                holding[term].append(number)
        self._index = {
            term: (np.array(numbers), math.log((len(sentences) + 1) / len(numbers)))
            for term, numbers in holding.items()
        }
        squares = np.full(len(sentences), 1e-9)
        for numbers, weight in self._index.values():
            squares[numbers] += weight
        self._lengths = np.sqrt(squares)

    def recall(self, words: Sequence[str], own: Sequence[str] | None = None) -> Recalled:
        """`own` are the glosses of a sentence in training, which must not recall itself."""
        recalled = Recalled(Counter(), Counter())  # type: ignore[arg-type]
        if not self._glosses:
            return recalled
        cosines, square = np.zeros(len(self._glosses)), 1e-9
        for term in _terms(words):
            numbers, weight = self._index.get(term, ([], math.log(len(cosines) + 1)))
            cosines[numbers] += weight
            square += weight
        cosines /= self._lengths * math.sqrt(square)
        most = min(_NEIGHBOURS, len(cosines) - 1)
        nearest = np.argpartition(-cosines, most)[: most + 1].tolist()
        votes = {number: float(cosines[number]) ** _SHARPNESS for number in nearest}
        if own is not None:
            same = [n for n in nearest if self._glosses[n] == own]
            votes.pop(max(same, key=votes.__getitem__, default=-1), None)
        total = sum(votes.values()) + _UNKNOWN
        for number, vote in votes.items():
            line, share = self._glosses[number], vote / total
            for gloss in set(line):
                recalled.glosses[gloss] += share
            for pair in set(pairwise([EDGE, *line, EDGE])):
                recalled.pairs[pair] += share
        return recalled
