"""How likely each sense of a word is, alone and as the word of a sign."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from math import sqrt

from lexforge.expand.word_list import WordList
from lexforge.meaning.wordnet import Synset, Wordnet

Shares = dict[Synset, float]  # they add up to 1

_NAME = 0.1  # the weight of a sense that is a proper name, beside a common word's
_OTHER_TAG = 0.1  # of a sense in a part of speech that the entry does not have
_AGREEMENT = 8.0  # how much likelier a sense is if another word of the sign is sure to have it
_RAREST_CONCEPT = 0.05  # per million words
# Relations that keep close to a meaning, so that one sign may serve both ends.
_NEAR = ("derivation", "similar", "also", "hypernym", "hyponym")


def _shares(weights: Mapping[Synset, float]) -> Shares:
    total = sum(weights.values())
    return {synset: weight / total for synset, weight in weights.items()}


def overlap(ours: Shares, theirs: Shares) -> float:
    """The Bhattacharyya coefficient: 1 for words with the same senses in the same shares."""
    return sum(sqrt(share * theirs[synset]) for synset, share in ours.items() if synset in theirs)


class Senses:
    """Estimates, without tagged text, of what words mean most often."""

    def __init__(
        self, wordnet: Wordnet, vocabulary: WordList, concepts: Mapping[str, float]
    ) -> None:
        self._wordnet, self._vocabulary, self._concepts = wordnet, vocabulary, concepts
        self._priors: dict[str, Shares] = {}
        self._listed: dict[str, float] = {}

    def _by_rank(self, word: str) -> dict[Synset, float]:
        """English wordnets list the commonest sense of each part of speech first.

        By Zipf's law of meaning, the part of speech with more senses is the more used.
        """
        synsets = self._wordnet.synsets(word)
        tags = [self._wordnet.tags[synset] for synset in synsets]
        sizes, ranks = Counter(tags), Counter[str]()
        weights = {}
        for synset, tag in zip(synsets, tags, strict=True):
            ranks[tag] += 1
            weights[synset] = sizes[tag] ** 0.5 / ranks[tag] ** 1.3
        return weights

    def _uses(self, word: str) -> dict[Synset, float]:
        """How often the word should occur in each sense, if a concept's words share its uses."""
        rate = self._vocabulary.rate
        uses = {}
        for synset in self._wordnet.synsets(word):
            concept = self._concepts.get(self._wordnet.ilis[synset], _RAREST_CONCEPT)
            uses[synset] = concept * rate(word) / sum(map(rate, self._wordnet.members(synset)))
        return uses

    def _by_concept(self, word: str) -> dict[Synset, float]:
        """The rates are rough, so their differences are flattened."""
        return {synset: uses**0.6 for synset, uses in self._uses(word).items()}

    def listed(self, word: str) -> float:
        """How sure it is that the wordnet has the word's main senses.

        A word far commoner than its concepts owes that to a sense which the wordnet lacks.
        """
        if word not in self._listed:
            ilis = [self._wordnet.ilis[synset] for synset in self._wordnet.synsets(word)]
            if self._wordnet.language == "en" or not self._concepts or not any(ilis):
                return 1.0
            explained = 3 * (sum(self._uses(word).values()) + 1) / self._vocabulary.rate(word)
            self._listed[word] = min(1.0, explained) ** 0.2
        return self._listed[word]

    def prior(self, word: str) -> Shares:
        """The share of a word's uses that each of its senses has."""
        if word not in self._wordnet.senses:
            return {}
        if word not in self._priors:
            ranked = self._wordnet.language == "en"
            weights = self._by_rank(word) if ranked else self._by_concept(word)
            senses = self._wordnet.senses.get(word, ())
            for sense in senses:
                weights[sense.synset] *= 1 if sense.lemma == word else _NAME
            weights = _shares(weights)
            # Where the wordnet has counts, the estimate is worth three of them.
            self._priors[word] = _shares(
                {s.synset: s.count + 3 * weights[s.synset] for s in senses}
            )
        return self._priors[word]

    def as_noun(self, word: str) -> Shares:
        """`prior` among the word's senses as a noun."""
        tags = self._wordnet.tags
        return _shares({s: share for s, share in self.prior(word).items() if tags[s] == "NOUN"})

    def _support(self, synset: Synset, other: Shares) -> float:
        near = (other.get(s, 0.0) for name in _NEAR for s in self._wordnet.linked(synset, name))
        return max(sqrt(other.get(synset, 0.0)), 0.5 * sqrt(max(near, default=0.0)))

    def of_entry(self, word: str, tags: Collection[str], fellows: Iterable[str]) -> Shares:
        """The senses that an entry is for, given its tags and the other words of its sign."""
        others = [self.prior(fellow) for fellow in fellows if fellow != word]
        weights = {}
        for synset, share in self.prior(word).items():
            fits = not tags or self._wordnet.tags[synset] in tags
            support = sum(self._support(synset, other) for other in others)
            weights[synset] = share * (1 if fits else _OTHER_TAG) * (1 + _AGREEMENT * support)
        return _shares(weights)
