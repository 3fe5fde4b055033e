"""Words as points in a space of meanings."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import cache

import numpy as np
from scipy import sparse

from lexforge.expand.language import Language

ENCODED = 32_000  # the commonest words, which are all that an encoder is asked about
_EMPTY = 100  # per million words: one as common as this tells half as much in a definition


def sparse_rows(rows: Iterable[Mapping[int, float]], width: int) -> sparse.csr_array:
    """A matrix from each row's values by column."""
    starts, columns, values = [0], list[int](), list[float]()
    for row in rows:
        columns += row
        values += row.values()
        starts.append(len(columns))
    parts = np.array(values, np.float32), np.array(columns, np.int32), np.array(starts, np.int32)
    return sparse.csr_array(parts, shape=(len(starts) - 1, width))


def definitions(language: Language, places: Mapping[str, int]) -> sparse.csr_array:
    """For each synset, how much each word of `places` tells in its definition."""
    wordnet, vocabulary = language.wordnet, language.vocabulary

    @cache
    def weighed(token: str) -> tuple[int, float] | None:
        word = token if token in wordnet else vocabulary.lemma_of.get(token, token)
        return (places[word], 1 / (1 + vocabulary.rate(word) / _EMPTY)) if word in places else None

    tokens = (re.findall(r"\w+", text.lower()) for text in wordnet.definitions)
    return sparse_rows((dict(filter(None, map(weighed, row))) for row in tokens), len(places))
