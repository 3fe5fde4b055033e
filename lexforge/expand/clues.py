"""Which known words may lend a word their sign, and the clues for and against each."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Prefix
from rapidfuzz.process import cpdist
from scipy import sparse

from lexforge.expand.odds import Rows, as_rows
from lexforge.expand.seeds import Proposal, Seed
from lexforge.expand.space import Points, Space, sparse_rows
from lexforge.expand.word_list import fold
from lexforge.meaning.encoder import known, unit

Column = NDArray[Any]
Paths = Mapping[int, Sequence[Proposal]]  # a word's paths, by the place of their seed

_NEIGHBOURS = 6  # known words tried for a word, besides those that a path leads to
_FAR = 0.4  # a cosine below which words have nothing to do with each other
_NEAR = 0.6  # and above which they begin to be alike
# However small the lexicon, a word's nearest known word competes with one as near as this.
_USUAL_RIVAL, _USUAL_LINK = 0.55, 0.1
_CLEAR = 0.15  # a lead over the next known word beyond which more tells nothing
_CROWD = 12_000  # common words, among which a hub has too many neighbours
_RANKS = 2 ** np.arange(9)
_THINGS = [
    f"noun.{name}"
    for name in "animal artifact body food location object plant quantity substance time".split()  # noqa: SIM905
]


@dataclass(frozen=True)
class Leads:
    """Pairs of a word and a seed, by their places in the lists that were given."""

    words: NDArray[np.intp]
    seeds: NDArray[np.intp]
    rows: Rows
    cosines: Column  # of the two words' own vectors; NaN if one has none
    placed: Column  # whether both have a place in the space, so that nearness can be told


def _products(ours: sparse.csr_array, theirs: sparse.csr_array) -> Column:
    return np.asarray(ours.multiply(theirs).sum(axis=1)).ravel()


def _cells(table: sparse.csr_array, rows: Column, columns: Column) -> Column:
    return np.where(columns >= 0, table[rows, np.maximum(columns, 0)], 0)


class Lenders:
    """The seeds, placed in the space once, to be compared with any number of words."""

    def __init__(self, seeds: Sequence[Seed], space: Space) -> None:
        self.seeds, self._space, language = seeds, space, space.language
        self._points = space.points([s.word for s in seeds], [s.senses for s in seeds])
        self._by_word: dict[str, list[int]] = defaultdict(list)
        for place, seed in enumerate(seeds):
            self._by_word[seed.word].append(place)
        whole = self._points.whole
        signs = {target: n for n, target in enumerate(dict.fromkeys(s.target for s in seeds))}
        of_sign = sparse_rows(({signs[seed.target]: 1} for seed in seeds), len(signs))
        self._fellows = unit(of_sign @ (of_sign.T @ whole)) - whole
        served = Counter(seed.target for seed in seeds)
        self._served = np.log([served[seed.target] for seed in seeds])
        self._signs = np.log([len(self._by_word[seed.word]) for seed in seeds])
        self._rates = np.log10([language.vocabulary.rate(seed.word) for seed in seeds])
        self._folded = np.array([fold(seed.word) for seed in seeds], object)
        self._lemmas: dict[str, list[int]] = defaultdict(list)
        for place, seed in enumerate(seeds):
            self._lemmas[language.vocabulary.lemma(seed.word)].append(place)
        files = np.array(language.wordnet.lexfiles, object)
        self._things = np.isin(files, _THINGS).astype(np.float32)
        self._people = (files == "noun.person").astype(np.float32)
        self._linked, self._described = self._points.linked.T, self._points.described.T
        self._linked, self._described = self._linked.tocsr(), self._described.tocsr()
        self._ladders = self._nearest_in_crowd()

    def _nearest_in_crowd(self) -> Column:
        """For each seed, the cosines of its 1st, 2nd, 4th… nearest common word."""
        whole, ladders = self._points.whole, np.zeros((len(self.seeds), len(_RANKS)), np.float32)
        if whole.any():
            crowd = self._space.points(self._space.language.headwords[:_CROWD]).whole
            for start in range(0, len(whole) if len(crowd) > _RANKS[-1] else 0, 500):
                top = np.partition(-whole[start : start + 500] @ crowd.T, _RANKS[-1], axis=1)
                ladders[start : start + 500] = -np.sort(top[:, : _RANKS[-1] + 1])[:, _RANKS]
        return ladders

    def _standing(self, table: Column, count: int, least: float) -> tuple[Column, Column, Column]:
        """Each row's `count` best seeds, or -1 for one below `least`; and its two best values.

        Seeds of one word take one turn between them.
        """
        rest, rows, places, values = table.copy(), np.arange(len(table)), [], []
        for _ in range(max(count, 2)):
            best = rest.argmax(axis=1)
            values.append(rest[rows, best])
            places.append(np.where(values[-1] > least, best, -1))
            rest[rows, best] = -1
            for row in np.flatnonzero(self._signs[best] > 0).tolist():
                rest[row, self._by_word[self.seeds[best[row]].word]] = -1
        return np.array(places[:count]).T, values[0], values[1]

    def leads(self, words: Sequence[str], paths: Sequence[Paths], barred: Sequence[Any]) -> Leads:
        """Each word with its nearest seeds and those of its `paths`, less its `barred` seeds."""
        language, points = self._space.language, self._space.points(words)
        near = points.whole @ self._points.whole.T
        linked = (points.linked @ self._linked).toarray()
        described = (points.described @ self._described).toarray()
        out = [{*some, *self._by_word.get(w, ())} for w, some in zip(words, barred, strict=True)]
        for row, places in enumerate(out):
            for table in (near, linked, described) if places else ():
                table[row, list(places)] = 0
        by_nearness, nearest, next_nearest = self._standing(near, _NEIGHBOURS, _FAR)
        by_link, _, next_linked = self._standing(linked, 2, _USUAL_LINK)
        by_words, best_described, _ = self._standing(described, 1, _FAR)

        pairs, forms = [], []
        for row, found in enumerate(np.hstack([by_nearness, by_link, by_words]).tolist()):
            lemma = language.vocabulary.lemma(words[row])
            alike = self._lemmas.get(lemma, [])
            found += alike + [p for w in words[row].split() for p in self._by_word.get(w, ())]
            tried = {p for at in found if at >= 0 for p in self._by_word[self.seeds[at].word]}
            for place in sorted(tried.union(paths[row]) - out[row]):
                pairs.append((row, place))
                forms.append(place in alike)
        ours, theirs = np.array(pairs, np.intp).reshape(-1, 2).T
        if not pairs:
            return Leads(ours, theirs, as_rows({}, 0), np.zeros(0), np.zeros(0, bool))

        clues: dict[str, Column] = defaultdict(lambda: np.zeros(len(pairs)))
        for at, (row, place) in enumerate(pairs):
            for path in paths[row].get(place, ()):
                for name, value in path.clues.items():
                    clues[name][at] = max(clues[name][at], value)
        cosine, link, words_shared = (table[ours, theirs] for table in (near, linked, described))
        clues |= {
            "form": np.array(forms),
            "nearest": np.minimum(cosine - np.maximum(next_nearest, _USUAL_RIVAL)[ours], _CLEAR),
            "outdone": np.maximum(nearest, _USUAL_RIVAL)[ours] - cosine,
            "hub": np.log(2) * (self._ladders[theirs] > cosine[:, None] + 1e-4).sum(axis=1),
            "linked": np.sqrt(link),
            "best_linked": link - np.maximum(next_linked, _USUAL_LINK)[ours],
            "described": words_shared,
            "outlinked": best_described[ours] - words_shared,
        }
        clues |= self._of_spelling(words, ours, theirs) | self._of_senses(points, ours, theirs)
        vectors, own = self._of_vectors(points, ours, theirs, cosine)
        clues |= vectors
        family = np.maximum(clues["family"], clues["form"])
        placed = known(points.whole)[ours] & known(self._points.whole)[theirs]
        # With vectors these two clues help in English and harm in Portuguese, so they are left out.
        kin = np.flatnonzero((family > 0) & ~placed)
        for at in kin.tolist():
            word, other = words[ours[at]], self.seeds[theirs[at]].word
            clues["plural"][at] = language.differ_in_number(word, other)
            if language.headword(word) != language.headword(other):  # a form has its lemma's links
                clues["linked_kin"][at] = clues["family"][at] * clues["linked"][at]
        clues["family"] = family * (1 - clues["linked"])  # a link has said so already
        clues["drifted"] = family * np.nan_to_num(_NEAR - own)
        clues["main_sense"] = np.maximum(clues["main_sense"], family / 2)
        for name in ("sibling", "things"):
            clues[name] = clues[name] * (1 - np.maximum(clues["synonym"], family))
        return Leads(ours, theirs, as_rows(clues, len(pairs)), own, placed)

    def _of_vectors(
        self, points: Points, ours: Column, theirs: Column, cosine: Column
    ) -> tuple[dict[str, Column], Column]:
        lent, whole = self._points, points.whole[ours]
        encoded = known(points.own)[ours] & known(lent.own)[theirs]
        own = np.where(encoded, np.einsum("ij,ij->i", points.own[ours], lent.own[theirs]), np.nan)
        senses = [
            np.where(np.diff(shares.indptr) > 0, self._space.nearest_sense(shares, other), cosine)
            for shares, other in (
                (points.senses[ours], lent.whole[theirs]),
                (lent.senses[theirs], whole),
            )
        ]
        fellows = np.einsum("ij,ij->i", whole, self._fellows[theirs])
        clues = {
            # With no vector of its own a word is placed among its kin, which flatters them.
            "near": np.where(encoded, own, cosine - 0.15) - _NEAR,
            "near_sense": sum(senses) / 2 - _FAR,
            "near_others": fellows,
            "far_from_others": -fellows,
            "borne_out": self._served[theirs] * (cosine + fellows - _FAR),
        }
        return clues, own

    def _of_senses(self, points: Points, ours: Column, theirs: Column) -> dict[str, Column]:
        lent, above = self._points, self._space.hypernyms
        mine, other = points.senses[ours], lent.senses[theirs]
        defining = (
            _cells(points.defining, ours, lent.places[theirs]),
            _cells(lent.defining, theirs, points.places[ours]),
        )
        worded = np.diff(mine.indptr) * np.diff(other.indptr) > 0
        return {
            "defined": np.sqrt(defining).sum(axis=0),
            "sibling": np.minimum(1, _products(mine.sqrt() @ above, other.sqrt() @ above)),
            "things": np.sqrt((mine @ self._things) * (other @ self._things)),
            "person": np.abs(mine @ self._people - other @ self._people) * worded,
            "main_sense": _products(points.linked[ours] > 0, other),
            "many_senses": np.log(np.maximum(np.diff(other.indptr), 1)),
            "many_words": self._served[theirs],
            "several_signs": self._signs[theirs],
        }

    def _of_spelling(self, words: Sequence[str], ours: Column, theirs: Column) -> dict[str, Column]:
        rates = np.log10([self._space.language.vocabulary.rate(word) for word in words])[ours]
        mine, other = np.array([fold(word) for word in words], object)[ours], self._folded[theirs]
        shared = cpdist(mine, other, scorer=Prefix.similarity)
        shorter = np.array([max(1, min(len(a), len(b))) for a, b in zip(mine, other, strict=True)])
        return {
            "stem": (shared >= 4) * shared / shorter,
            "phrase": np.array(list(map(_holds, mine, other))),
            "part": np.array(list(map(_holds, other, mine))),
            "rare": 1 - rates,
            "broad": self._rates[theirs] - rates,
        }


def _holds(phrase: str, word: str) -> bool:
    return word in phrase and word != phrase and word in re.split("[ -]", phrase)
