"""Which words a language really has, and how common they are."""

from __future__ import annotations

import re
from collections import ChainMap, Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from lexforge.text import decoding

_RAREST = 0.01  # per million words: where the frequency lists stop
_LETTERS = re.compile(r"[^\W\d_]+(?:[-'’][^\W\d_]+)*")


def fold(word: str) -> str:
    return word.lower() if word.isascii() else decoding.fold(word)


def by_plain_spelling(words: Iterable[str]) -> dict[str, list[str]]:
    """The words that have accents, by their spelling without."""
    index: dict[str, list[str]] = {}
    for word in sorted(word for word in words if not word.isascii()):
        index.setdefault(fold(word), []).append(word)
    return index


@dataclass
class WordList:
    """Word forms with their lemmas, and with their rates per million words of text."""

    lemma_of: Mapping[str, str]
    rates: Mapping[str, float]

    @cached_property
    def lemmas(self) -> frozenset[str]:
        """The lemmas of the forms that are in use."""
        return frozenset(filter(None, map(self.lemma_of.get, self.rates or self.lemma_of)))

    @cached_property
    def accented(self) -> Mapping[str, Sequence[str]]:
        return by_plain_spelling(self.rates)

    def lemma(self, word: str) -> str:
        """In lower case, like all words here, or `june` would pass for a form of `June`."""
        return self.lemma_of.get(word, word).lower()

    def knows(self, word: str) -> bool:
        return word in self.lemmas or word in self.lemma_of

    def rate(self, word: str) -> float:
        """A phrase is taken to be far rarer than its rarest word."""
        if word in self.rates:
            return self.rates[word]
        parts = re.split(r"[ -]", word)
        rarest = min(self.rates.get(part, 0.0) for part in parts)
        return max(_RAREST, rarest / 60 ** (len(parts) - 1))


def _published_rates(language: str) -> dict[str, float]:
    import wordfreq

    # Asked for a language that it lacks, wordfreq would answer for the nearest one.
    if language not in wordfreq.available_languages():
        return {}
    return {word: share * 1e6 for word, share in wordfreq.get_frequency_dict(language).items()}


def _published_lemmas(language: str) -> Mapping[str, str]:
    from simplemma.strategies import DefaultDictionaryFactory

    try:
        return DefaultDictionaryFactory().get_dictionary(language)
    except ValueError:
        return {}


@lru_cache(maxsize=1)
def _published(language: str) -> WordList:
    return WordList(_published_lemmas(language), _published_rates(language))


def load_word_list(language: str, lines: Iterable[str] = ()) -> WordList:
    """simplemma's lemmas and wordfreq's rates, with the words of the user's own text added.

    A word that the text has twice or more is real. The text's rates weigh as much as the
    published ones once it has a million words.
    """
    published = _published(language)
    lemma_of, rates = published.lemma_of, published.rates
    counts = Counter(word for line in lines for word in _LETTERS.findall(line.lower()))
    if not counts:
        return published
    prior = 1e6 if rates else 0
    millions = (counts.total() + prior) / 1e6
    rates = {w: (rates.get(w, 0.0) + counts[w]) / millions for w in {**rates, **counts}}
    new = {word: word for word, count in counts.items() if count > 1 and word not in lemma_of}
    return WordList(ChainMap(new, lemma_of), rates)  # type: ignore[arg-type]
