"""Words as points in a space of meanings, placed by an encoder and by the wordnet together."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import compress
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from lexforge.expand.language import Language
from lexforge.expand.senses import Shares
from lexforge.meaning.encoder import Vectors, known, unit
from lexforge.meaning.word_vectors import WordVectors, principal

ENCODED = 32_000  # the commonest words, which are all that an encoder is asked about
_EMPTY = 100  # per million words: one as common as this tells half as much in a definition
# A word's place is its own vector, drawn towards its senses and its family. A sense's place is
# that of its words, drawn towards the senses around it and the words that define it.
_SENSES, _AROUND = 1.3, 0.7
_UPWARD = ("hypernym", "similar", "also", "derivation")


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
        word = token if token in wordnet else vocabulary.lemma(token)
        return (places[word], 1 / (1 + vocabulary.rate(word) / _EMPTY)) if word in places else None

    tokens = (re.findall(r"\w+", text.lower()) for text in wordnet.definitions)
    return sparse_rows((dict(filter(None, map(weighed, row))) for row in tokens), len(places))


def _scaled(rows: sparse.csr_array, power: int) -> sparse.csr_array:
    """The rows scaled so that their values (power 1) or their squares (2) add up to 1."""
    sizes = np.maximum(rows.power(power).sum(axis=1), 1e-12) ** (1 / power)
    return sparse.csr_array(sparse.diags_array(1 / sizes, dtype=np.float32) @ rows)


@dataclass(frozen=True)
class Points:
    """Some words, a row for each. The product of two rows of a kind is a likeness from 0 to 1."""

    places: NDArray[np.intp]  # among the space's words, or -1
    own: Vectors  # the encoder's; zeros if it has none
    whole: Vectors  # with what the wordnet and the word's family add
    senses: sparse.csr_array  # shares, by synset
    linked: sparse.csr_array  # the senses, and those one step away
    described: sparse.csr_array  # the synonyms, and the words of the definitions
    defining: sparse.csr_array  # the words of the definitions alone


class Space:
    """A language's common words and `more`. With no `vectors`, all their vectors are zeros."""

    def __init__(
        self, language: Language, vectors: WordVectors | None, more: Iterable[str] = ()
    ) -> None:
        self.language = language
        wordnet, size = language.wordnet, len(language.wordnet.ilis)
        common = language.headwords[: None if vectors and vectors.is_table else ENCODED]
        words = list(dict.fromkeys([*common, *more]))
        self._places = {word: place for place, word in enumerate(words)}
        self._own = vectors.encode(words) if vectors else np.zeros((len(words), 1), np.float32)
        if vectors and not vectors.is_table:
            vectors.release()
            self._own = principal(self._own)
        self._encoded = set(compress(words, known(self._own)))

        def relation(*names: str) -> sparse.csr_array:
            links = [wordnet.links(name) for name in names]
            ends = [(a, b) for some in links for a, others in some.items() for b in others]
            rows, columns = np.array(ends, np.int32).reshape(-1, 2).T
            return sparse.csr_array((np.ones(len(ends), np.float32), (rows, columns)), (size, size))

        self.hypernyms = relation("hypernym", "instance")
        steps = relation(*_UPWARD, "hyponym")
        damping = sparse.diags_array(np.maximum(steps.sum(axis=1), 1) ** -0.5)
        self._steps = damping @ steps @ damping
        self._upward = _scaled(relation(*_UPWARD), 1)
        members = sparse_rows(map(language.senses.prior, words), size).T.sqrt().tocsr()
        defined = definitions(language, self._places)
        self._defining, self._members = _scaled(defined, 1), _scaled(members, 2)
        self._describing = self._members + _scaled(defined, 2)
        named = unit(members @ self._own)
        self.concepts = np.empty_like(named, np.float16)  # by synset
        for start in range(0, size, 8192):
            part = slice(start, start + 8192)
            around = unit(self._upward[part] @ named) + unit(defined[part] @ self._own)
            self.concepts[part] = unit(named[part] + _AROUND * around)

    def _place(self, word: str) -> int:
        if word in self._encoded:
            return self._places[word]
        lemma = self.language.vocabulary.lemma(word)
        return self._places.get(lemma, self._places.get(word, -1))

    def _family(self, word: str) -> dict[int, float]:
        """A word's attested kin, and the words of a phrase that has no vector of its own."""
        found = dict.fromkeys(sorted(self.language.kin(word)), 1.0)
        if word not in self._encoded:
            rate, parts = self.language.vocabulary.rate, re.split("[ -]", word)
            found |= {part: 1 / (1 + rate(part) / _EMPTY) for part in parts if part != word}
        return {self._places[w]: share for w, share in found.items() if w in self._places}

    def points(self, words: Sequence[str], senses: Iterable[Shares] | None = None) -> Points:
        """The words in the given senses, or else in all that they have."""
        language = self.language
        if senses is None:
            senses = (language.senses.prior(language.headword(word)) for word in words)
        shares = sparse_rows(senses, len(self.concepts))
        places = np.array([self._place(word) for word in words], np.intp)
        own = self._own[places] * (places >= 0)[:, None]
        family = _scaled(sparse_rows(map(self._family, words), len(self._own)), 1)
        used = np.unique(shares.indices)
        meant = shares[:, used] @ self.concepts[used].astype(np.float32)
        roots = shares.sqrt()
        return Points(
            places,
            own,
            unit(own + _SENSES * meant + _AROUND * (family @ self._own)),
            shares,
            _scaled(roots + roots @ self._steps, 2),
            _scaled(shares @ self._describing + 0.5 * (shares @ self._upward) @ self._members, 2),
            shares @ self._defining,
        )

    def nearest_sense(self, senses: sparse.csr_array, others: Vectors) -> NDArray[Any]:
        """For each row, the cosine of its nearest sense to the other row, a little less if rare."""
        found, cells = np.zeros(len(others), np.float32), senses.tocoo()
        used, places = np.unique(cells.col, return_inverse=True)
        concepts, cosines = self.concepts[used].astype(np.float32), np.zeros_like(cells.data)
        for start in range(0, len(places), 512):  # as many as stay in the processor's cache
            part = slice(start, start + 512)
            cosines[part] = np.vecdot(concepts[places[part]], others[cells.row[part]])
        np.maximum.at(found, cells.row, cosines * cells.data**0.1)
        return found
