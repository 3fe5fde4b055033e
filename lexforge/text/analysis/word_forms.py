"""What the built-in analyser knows of a word before it sees the sentence."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from lexforge.text.decoding import fold

Ending = tuple[str, str]  # what a form loses and gains to become its lemma

JOINTS = ("whole token", "first part", "later part")

_DIGIT = re.compile(r"\d")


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
        for cut in range(len(word), max(len(word) - 12, -1), -1):
            if endings := self._by_loss.get(word[cut:]):
                kept = word[:cut]
                for number, gained in endings:
                    found.setdefault(kept + gained, number)
        return found

    def normal(self, form: str) -> str:
        """A form in lower case, with the accents that it must have lost."""
        word = form.lower()
        return self.accented.get(word, word)

    def features(self, form: str) -> list[str]:
        """The network's inputs. Those that begin with `w` or `l` name the word or a lemma."""
        word = self.normal(form)
        plain = _DIGIT.sub("0", word)
        features = [f"w {plain}", f"c {_shape(form)}", f"p {fold(plain[:3])}"]
        features += [f"s {plain[-size:]}" for size in range(1, min(len(plain), 5))]
        if "-" in word[1:-1]:
            features += ["hyphen", f"l {word.partition('-')[0]}"]
        known = [(lemma, n) for lemma, n in self.guesses(word).items() if lemma in self.lemmas]
        for lemma, number in known:
            features += [f"l {lemma}", f"e {number} {self.lemmas[lemma]}"]
        if lemma := self.irregular.get(word, ""):
            features += [f"l {lemma}", f"irregular {self.lemmas[lemma]}"]
        elif not known:
            features.append("unknown")
        return features
