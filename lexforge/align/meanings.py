"""What is known of two words' meanings without the corpus: a prior for links, and signals."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from scipy.sparse import csr_array

from lexforge.align.numerics.arrays import Floats, Ints
from lexforge.align.priors import meetings, with_prior
from lexforge.align.sharding.shards import Corpus
from lexforge.align.sharding.vocabulary import Vocabulary
from lexforge.align.spelling import ALIKE, SHORT
from lexforge.meaning.common_space import Speaker, cosines, in_one_space
from lexforge.meaning.derivations import Derivations
from lexforge.meaning.encoder import Vectors
from lexforge.meaning.word_vectors import WordVectors
from lexforge.meaning.wordnet import Wordnet
from lexforge.text.sign_names import named_for
from lexforge.workers import Workers

# How much each relation favours a link, where the same spelling is 1.
FAVOUR = {"inflection": 0.95, "derivation": 0.85, "synonym": 0.75, "part": 0.7, "kindred": 0.4}
NEAR = 0.25  # a cosine that one pair of words in a hundred has by chance
NEARNESS_FAVOUR = (0.3, 0.85), (0.0, 0.85)  # cosines, and the favour at each
OPEN_ENDING = "@"  # in a gloss, for whichever ending the word has: AMIG@
_WORDS = re.compile(r"[^\W\d_]+(?:[-'’ ][^\W\d_]+)*|\d{1,3}")  # what an encoder is asked about
_KINDRED = ("hypernym", "hyponym", "similar")


@dataclass(frozen=True)
class Meanings:
    """What can be consulted. All but `speakers` and `known` are of the language of the glosses."""

    speakers: tuple[Speaker, Speaker] | None = None  # an encoder, for the source and the target
    table: WordVectors | None = None
    wordnet: Wordnet | None = None
    derivations: Derivations = field(default_factory=Derivations)
    lemma_of: Mapping[str, str] = field(default_factory=dict)
    opposites: Iterable[frozenset[str]] = ()
    negative_prefixes: tuple[str, ...] = ()
    listed_synonyms: Mapping[str, Mapping[str, float]] = field(default_factory=dict)
    listed_derived: Mapping[str, set[str]] = field(default_factory=dict)
    known: Container[str] | None = None  # the real words of the written side, or of the source

    def synonyms(self, word: str) -> dict[str, float]:
        """Each is surer the more of the two words' senses they share."""
        listed = dict(self.listed_synonyms.get(word, {}))
        if not self.wordnet:
            return listed
        senses, synsets = self.wordnet.senses, self.wordnet.synsets(word)
        shared: defaultdict[str, float] = defaultdict(float)
        for synset in synsets:
            for other in self.wordnet.members(synset):
                shared[other] += 1 / (len(synsets) * len(senses[other])) ** 0.5
        return listed | {other: share**0.25 for other, share in shared.items()}

    def _steps(self, word: str, relations: Iterable[str]) -> set[str]:
        net = self.wordnet
        return {
            other
            for synset in (net.synsets(word) if net else ())
            for relation in relations
            for linked in (net.linked(synset, relation) if net else ())
            for other in (net.members(linked) if net else ())
        }

    def kindred(self, word: str) -> set[str]:
        """The words one step above, below or beside this one."""
        return self._steps(word, _KINDRED)

    def derived(self, word: str) -> set[str]:
        linked = self.wordnet.linked_words(word, "derivation") if self.wordnet else set()
        return self.derivations.related(word) | linked | self.listed_derived.get(word, set())

    def opposed(self, word: str) -> set[str]:
        found = self._steps(word, ("antonym",)).union(*(p for p in self.opposites if word in p))
        for prefix in self.negative_prefixes:
            found |= {prefix + word, word.removeprefix(prefix)}
        return found - {word}


def names(words: Vocabulary) -> list[str]:
    """Each word as a dictionary would list it."""
    return list(map(named_for if words.glosses else str.lower, words.words))


def _capitals(gloss: str) -> str:
    """The sign itself where small letters mark its inflection, as in 1sDAR3s, and else ""."""
    runs = "".join(c if c.isupper() or c == OPEN_ENDING else " " for c in gloss).split()
    runs = [run for run in runs if len(run) > 1]
    return runs[0].lower() if len(runs) == 1 and re.fullmatch(r"(?:[^\W_]|@)+", gloss) else ""


class Relations:
    """How the words of a corpus's two sides are related."""

    def __init__(self, corpus: Corpus, meanings: Meanings) -> None:
        self.meanings = meanings
        self._sides = corpus.source, corpus.target
        self._tables: dict[str, Any] = {}
        self._spaces: list[tuple[Vectors, Vectors]] = []
        named = corpus.source.glosses != corpus.target.glosses
        if not (named or meanings.speakers):
            return
        self._names = names(corpus.source), names(corpus.target)
        self._lemmas = [[meanings.lemma_of.get(n, n).lower() for n in own] for own in self._names]
        if named:
            self._relate()
        if named and meanings.table:
            self._spaces.append((self._listed(meanings.table, 0), self._listed(meanings.table, 1)))
        if meanings.speakers:
            ours, theirs = ([n if _WORDS.fullmatch(n) else "" for n in own] for own in self._names)
            self._spaces.append(in_one_space(meanings.speakers, (ours, theirs)))

    def __bool__(self) -> bool:
        return bool(self._tables or self._spaces)

    def _listed(self, table: WordVectors, side: int) -> Vectors:
        """The table's row for each name, else for its spelling with hyphens, else for its lemma."""
        rows = table.encode(self._names[side])
        for others in ([n.replace(" ", "-") for n in self._names[side]], self._lemmas[side]):
            if len(missing := np.flatnonzero(~rows.any(axis=1))):
                rows[missing] = table.encode(others[at] for at in missing)
        return rows

    def _relate(self) -> None:
        side, meanings = int(self._sides[0].glosses), self.meanings  # the written side
        words, lemmas = self._names[side], self._lemmas[side]
        whole, same, partly = defaultdict(list), defaultdict(list), defaultdict(list)
        for number, name in enumerate(self._names[1 - side]):
            lemma = self._lemmas[1 - side][number]
            for spelling in {lemma, _capitals(self._sides[1 - side].words[number])} - {""}:
                same[spelling].append(number)
            for spelling in {name, name.replace(" ", "-"), lemma}:
                whole[spelling].append(number)
            pieces = re.findall(r"[^\W\d_]+", name)
            for piece in {p for p in pieces if len(p) >= SHORT - 1} if len(pieces) > 1 else ():
                for spelling in {piece, meanings.lemma_of.get(piece, piece)}:
                    partly[spelling].append(number)
        lemma_of = dict(zip(words, lemmas, strict=True))

        def forms(word: str) -> set[str]:
            return {word, lemma_of[word], word + OPEN_ENDING, word[:-1] + OPEN_ENDING}

        def table(related: Callable[[str], Iterable[str]], glosses: Mapping[str, list[int]]) -> Any:
            cells: dict[tuple[int, int], float] = {}
            for number, word in enumerate(words):
                found = related(word)
                for other in found:
                    for gloss in glosses.get(other, ()):
                        value = found[other] if isinstance(found, dict) else 1.0
                        cells[number, gloss] = max(value, cells.get((number, gloss), 0))
            places = np.array(list(cells), np.int64).reshape(-1, 2).T[:: 1 - 2 * side]
            shape = len(self._sides[0]), len(self._sides[1])
            return csr_array((list(cells.values()), tuple(places)), shape, dtype=float)

        self._tables = {
            "inflection": table(forms, same),
            "part": table(lambda word: (word,), partly),
            "synonym": table(meanings.synonyms, whole),
            "kindred": table(meanings.kindred, whole),
            "derivation": table(meanings.derived, whole),
            "opposite": table(meanings.opposed, whole),
        }

    def between(self, source: Ints, target: Ints) -> dict[str, Floats]:
        """For pairs of ids: each relation from 0 to 1, and `cosine`, which is NaN where unknown."""
        if not len(source):
            return {}
        found = {name: np.asarray(table[source, target]) for name, table in self._tables.items()}
        if self._spaces:
            found["cosine"] = cosines(self._spaces, source, target)
            if "inflection" in found:  # obrigado is a form of obrigar, and a word of its own
                found["inflection"] = found["inflection"] * ~(found["cosine"] < NEAR)
        return found


def with_meaning(corpus: Corpus, relations: Relations, workers: Workers) -> Corpus:
    """The corpus with the words of like meaning favoured, as those of like spelling are."""
    if not relations:
        return corpus
    met = meetings(corpus, workers).tocoo()
    found, favour = relations.between(met.row, met.col), np.zeros(met.nnz)
    if "cosine" in found:
        favour = np.interp(np.nan_to_num(found["cosine"]), *NEARNESS_FAVOUR)
    for name in FAVOUR.keys() & found.keys():
        favour = np.maximum(favour, FAVOUR[name] * found[name])
    kept = (favour > 0) & (found.get("opposite", 0) == 0)
    likeness = ALIKE + (1 - ALIKE) * favour[kept]
    table = csr_array((likeness, (met.row[kept], met.col[kept])), corpus.shape)
    return with_prior(corpus, table, workers)
