"""All that expansion knows about the source language."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from lexforge.expand.senses import Senses
from lexforge.expand.word_list import WordList, by_plain_spelling, fold
from lexforge.formats.expansion_rules import Change, Morphology
from lexforge.meaning.derivations import Derivations
from lexforge.meaning.wordnet import Synset, Wordnet

_WORD = re.compile(r"(?:[^\W\d_]-)?[^\W\d_]{2,}(?:[-' ][^\W\d_]+){0,3}")
_SHORTEST_STEM = 2


def changed(word: str, changes: Iterable[Change]) -> Iterator[str]:
    """The word with each ending that it has replaced."""
    for old, new in changes:
        if word.endswith(old) and len(word) - len(old) >= _SHORTEST_STEM:
            yield word[: len(word) - len(old)] + new


class Language:
    """A wordnet, a vocabulary, and rules and lists of word formation. Any may be empty."""

    def __init__(
        self,
        wordnet: Wordnet,
        vocabulary: WordList,
        morphology: Morphology,
        concepts: Mapping[str, float],
        derivations: Derivations | None = None,
    ) -> None:
        self.derivations = derivations or Derivations()
        self.wordnet, self.vocabulary, self.morphology = wordnet, vocabulary, morphology
        self.senses = Senses(wordnet, vocabulary, concepts)
        self._sound: dict[str, bool] = {}
        self._opposites: dict[str, set[str]] = {}

    @cached_property
    def _spellings(self) -> Mapping[str, Sequence[str]]:
        """The words with accents that are in use, by their spelling without."""
        used = self.vocabulary.accented
        more = by_plain_spelling(self.wordnet.senses.keys() - self.vocabulary.rates.keys())
        return {**used, **{key: sorted([*used.get(key, ()), *more[key]]) for key in more}}

    @cached_property
    def headwords(self) -> list[str]:
        """The words that are fit to be entries, commonest first."""
        rate, wordnet = self.vocabulary.rate, self.wordnet
        listed = self.vocabulary.lemmas & self.vocabulary.rates.keys()
        words = [word for word in listed if word not in wordnet.senses and _WORD.fullmatch(word)]
        words += filter(self.is_sound, wordnet.senses)
        return sorted(words, key=lambda word: (-rate(word), word))

    def respelled(self, stem: str, ending: str) -> list[str]:
        """The words that may be `stem` + `ending`: a suffix often moves the stem's accent."""
        plain = fold(stem + ending)
        found = dict.fromkeys([stem + ending, fold(stem) + ending, *self._spellings.get(plain, ())])
        return [word for word in found if word.endswith(ending)]

    def tags(self, word: str) -> set[str]:
        return {self.wordnet.tags[synset] for synset in self.wordnet.synsets(word)}

    def main_tag(self, word: str) -> str:
        """The part of speech of a word's commonest sense, if the wordnet has the word."""
        shares = self.senses.prior(word)
        return self.wordnet.tags[max(shares, key=shares.__getitem__)] if shares else ""

    def is_verb(self, word: str) -> bool:
        """Whether the word is conjugated, where the rules say how to tell."""
        forms = self.morphology.verb_forms
        return not forms or any(map(self.vocabulary.knows, changed(word, forms)))

    def can_be(self, word: str, tag: str) -> bool:
        """Whether a word may have this part of speech. Wordnets mix up nouns and adjectives."""
        tags = self.tags(word)
        if tag == "VERB":
            return tag in tags or self.is_verb(word)
        return tags != {"VERB"} or not self.is_verb(word)

    def is_real(self, word: str, *, inflected: bool = False) -> bool:
        """Whether a word that a rule made is a lemma, and one that people use."""
        if word in self.wordnet and self.is_sound(word):
            return True
        listed = self.vocabulary.knows(word) if inflected else word in self.vocabulary.lemmas
        return listed and (word in self.vocabulary.rates or not self.vocabulary.rates)

    def is_sound(self, word: str) -> bool:
        """Whether a wordnet's word is fit to be an entry: no slip, plural, symbol or person."""
        if word not in self._sound:
            self._sound[word] = bool(_WORD.fullmatch(word)) and not (
                self._is_slip(word)
                or self._is_form(word)
                or all(map(self._is_person, self.wordnet.synsets(word)))
            )
        return self._sound[word]

    def _is_person(self, synset: Synset) -> bool:
        named = self.wordnet.linked(synset, "instance")
        return bool(named) and self.wordnet.lexfiles[synset] == "noun.person"

    def _is_slip(self, word: str) -> bool:
        vocabulary = self.vocabulary
        if not vocabulary.rates or not vocabulary.lemma_of:
            return False
        rate, senses = vocabulary.rate, set(self.wordnet.synsets(word))
        for other in self._spellings.get(fold(word), ()):
            if rate(other) > 10 * rate(word) and senses <= set(self.wordnet.synsets(other)):
                return word not in vocabulary.lemmas
        for part in re.split(r"[-' ]", word):
            if vocabulary.knows(part) or vocabulary.knows(part.capitalize()):
                continue
            accented = [fold(part), *self._spellings.get(fold(part), ())]
            if part not in vocabulary.rates or max(map(rate, accented)) > rate(part):
                return True
        return False

    def _is_form(self, word: str) -> bool:
        """An inflected form that stands beside its lemma in every sense, or any mere plural."""
        first, space, rest = word.partition(" ")
        lemma = self.vocabulary.lemma(first)
        if lemma == first:
            return False
        if first in changed(lemma, self.morphology.plurals):
            return first not in self.vocabulary.lemmas
        ours = set(self.wordnet.synsets(word))
        return ours <= set(self.wordnet.synsets(lemma + space + rest)) and not space

    def headword(self, word: str) -> str:
        """What to look a word up under. A wordnet's stray plurals have only stray senses."""
        lemma = self.vocabulary.lemma(word)
        return lemma if word not in self.wordnet or self._is_form(word) else word

    def differ_in_number(self, word: str, other: str) -> bool:
        plurals = self.morphology.plurals
        return word in changed(other, plurals) or other in changed(word, plurals)

    def written(self, word: str) -> str:
        """The word with its capitals, if it is only ever a name."""
        senses = self.wordnet.senses.get(word, ())
        named = [s for s in senses if s.lemma != word and self.wordnet.linked(s.synset, "instance")]
        return named[0].lemma if named and len(named) == len(senses) else word

    def opposites(self, word: str) -> set[str]:
        """The words that are, in any sense, the opposite of this one."""
        if word not in self._opposites:
            found = set(self.wordnet.linked_words(word, "antonym"))
            for synset in self.wordnet.synsets(word):
                for opposite in self.wordnet.linked(synset, "antonym"):
                    found.update(self.wordnet.members(opposite))
            for prefix in self.morphology.negative_prefixes:
                found.update((prefix + word, word.removeprefix(prefix)))
            found.update(*(pair for pair in self.morphology.opposites if word in pair))
            self._opposites[word] = found - {word}
        return self._opposites[word]

    def kin(self, word: str) -> set[str]:
        """The words that a list or the wordnet attests to be one derivation away."""
        return self.derivations.related(word) | self.wordnet.linked_words(word, "derivation")

    def are_unrelated(self, word: str, other: str) -> bool:
        return frozenset((word, other)) in self.morphology.unrelated
