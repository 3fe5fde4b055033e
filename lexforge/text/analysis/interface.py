"""What every analyser offers."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Protocol

from lexforge.records import Sentence
from lexforge.text.decoding import fold


class Analyser(Protocol):
    """Turns text into Universal Dependencies words. It can be pickled, and loads on first use."""

    @property
    def tags(self) -> bool:
        """Whether words get a part of speech and features."""

    @property
    def parses(self) -> bool:
        """Whether words get a head and a relation."""

    @property
    def signature(self) -> str:
        """The back end, its model and its options: it changes whenever the output may."""

    def analyse(self, texts: Iterable[str]) -> Iterator[list[Sentence]]:
        """Each text's sentences, in order. Texts are read ahead, so give many in one call."""


def is_other_word(form: str, lemma: str) -> bool:
    """A change of final accent alone makes another word: avô is no lemma of avó."""
    changed = form != lemma and form[:-1] == lemma[:-1] and not form[-1:].isascii()
    return changed and fold(form) == fold(lemma)
