"""The lemmas and word classes of much text, as arrays: all that alignment needs of an analyser."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from lexforge.text.analysis.interface import Analyser

Numbers = NDArray[np.integer[Any]]


class WordReading(NamedTuple):
    """A word as it was written and understood."""

    token: str  # which may hold other words too
    form: str
    continues: bool  # it is a later part of the same token as the word before
    lemma: str
    upos: str


class Readings(NamedTuple):
    kinds: list[WordReading]
    words: Numbers  # each word's kind
    starts: Numbers  # each text's first word, and the end of the last


@runtime_checkable
class Skimmer(Protocol):
    """An analyser with a quicker way than `analyse` to get readings."""

    def skim(self, texts: Sequence[str]) -> Readings: ...


def readings(analyser: Analyser, texts: Sequence[str]) -> Readings:
    if isinstance(analyser, Skimmer):
        return analyser.skim(texts)
    analysed = analyser.analyse(filter(None, texts))
    kinds: dict[WordReading, int] = {}
    words, starts = [], [0]
    for text in texts:
        for sentence in next(analysed) if text else ():
            before = None
            for word in sentence.words:
                token, place = sentence.text[word.start : word.end], (word.start, word.end)
                continues, before = bool(token) and place == before, place
                reading = WordReading(token, word.form, continues, word.lemma, word.upos)
                words.append(kinds.setdefault(reading, len(kinds)))
        starts.append(len(words))
    return Readings(list(kinds), np.array(words, np.int32), np.array(starts))
