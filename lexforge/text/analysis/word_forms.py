"""What the built-in analyser knows of a word before it sees the sentence."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from lexforge.text.decoding import fold

Ending = tuple[str, str]  # what a form loses and gains to become its lemma

JOINTS = ("whole token", "first part", "later part")

_LOST = 12  # an ending takes fewer letters than this
_DIGIT = re.compile(r"\d")


_folded = lru_cache(maxsize=2**14)(fold)


def ending_of(form: str, lemma: str) -> Ending:
    """`("as", "ar")` for *moras* and *morar*."""
    shared = min(len(form), len(lemma))
    while form[:shared] != lemma[:shared]:
        shared -= 1
    return form[shared:], lemma[shared:]


def as_read(forms: Sequence[str]) -> Sequence[str]:
    """A sentence as the network reads it: where all is in capitals, they say nothing."""
    return [form.lower() for form in forms] if "".join(forms).isupper() else forms


def joints(spans: Sequence[tuple[int, int]]) -> list[int]:
    """For each word, its place in `JOINTS`: the *a* of *vi-a* is not the *a* of *vi a Ana*."""
    padded = [None, *spans, None]
    neighbours = zip(padded, spans, padded[2:], strict=False)
    return [2 if span == before else int(span == after) for before, span, after in neighbours]


def _shape(form: str) -> str:
    if form.islower():
        return "lower"
    if form.isupper():
        return "upper" if len(form) > 1 else "initial"
    return "title" if form[:1].isupper() else "other"


@dataclass(frozen=True)
class WordForms:
    """A dictionary held as lemmas and endings, which loads twenty times faster than its forms."""

    endings: Sequence[Ending]
    # Each lemma, to a letter for the size of its paradigm, which tells verbs from nouns.
    lemmas: Mapping[str, str]
    irregular: Mapping[str, str]  # forms whose lemma no ending reaches
    accented: Mapping[str, str]  # nao to não, for people who type no accents

    @cached_property
    def _by_loss(self) -> dict[str, list[tuple[int, str]]]:
        index: dict[str, list[tuple[int, str]]] = {}
        for number, (lost, gained) in enumerate(self.endings):
            index.setdefault(lost, []).append((number, gained))
        return index

    def guesses(self, word: str) -> dict[str, int]:
        """Every lemma that some ending makes of a lower-case word, with that ending's number."""
        found: dict[str, int] = {}
        for cut in range(len(word), max(len(word) - _LOST, -1), -1):
            if endings := self._by_loss.get(word[cut:]):
                kept = word[:cut]
                for number, gained in endings:
                    found.setdefault(kept + gained, number)
        return found

    @cached_property
    def known_guesses(self) -> Callable[[str], dict[str, int]]:
        """A function that gives those of a word's `guesses` that the dictionary has."""
        return lru_cache(maxsize=2**14)(self._known_guesses)

    def _known_guesses(self, word: str) -> dict[str, int]:
        found: dict[str, int] = {}
        lemmas, by_loss = self.lemmas, self._by_loss
        for cut in range(len(word), max(len(word) - _LOST, -1), -1):
            if endings := by_loss.get(word[cut:]):
                kept = word[:cut]
                for number, gained in endings:
                    if kept + gained in lemmas:
                        found.setdefault(kept + gained, number)
        return found

    @cached_property
    def _numbers(self) -> dict[Ending, int]:
        return {(lost, gained): number for number, (lost, gained) in enumerate(self.endings)}

    def guess(self, word: str, lemma: str) -> int | None:
        """`guesses(word).get(lemma)`, without making the others."""
        for cut in range(
            len(word) - len(ending_of(word, lemma)[0]), max(len(word) - _LOST, -1), -1
        ):
            if (number := self._numbers.get((word[cut:], lemma[cut:]))) is not None:
                return number
        return None

    def normal(self, form: str) -> str:
        """A form in lower case, with the accents that it must have lost."""
        word = form.lower()
        return self.accented.get(word, word)

    def features(self, form: str) -> list[str]:
        """The network's inputs. Those that begin with `w` or `l` name the word or a lemma."""
        word = self.normal(form)
        plain = _DIGIT.sub("0", word)
        features = [f"w {plain}", f"c {_shape(form)}", f"p {_folded(plain[:3])}"]
        features += [f"s {plain[-size:]}" for size in range(1, min(len(plain), 5))]
        if "-" in word[1:-1]:
            features += ["hyphen", f"l {word.partition('-')[0]}"]
        known = self.known_guesses(word)
        for lemma, number in known.items():
            features += [f"l {lemma}", f"e {number} {self.lemmas[lemma]}"]
        if lemma := self.irregular.get(word, ""):
            features += [f"l {lemma}", f"irregular {self.lemmas[lemma]}"]
        elif not known:
            features.append("unknown")
        return features
