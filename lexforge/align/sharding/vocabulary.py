"""One language's words, and the classes that they fall back on when they are rare."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from lexforge.align.numerics.arrays import Ints
from lexforge.text.decoding import fold
from lexforge.text.sign_names import named_for

STEM_LETTERS = 4
OWN_JUMPS = 200  # this many words have jumps of their own; the rest share them by their ending
ENDING_LETTERS = 2


_fold = lru_cache(maxsize=2**16)(fold)


def folded(word: str) -> str:
    return word.lower() if word.isascii() else _fold(word)


def stem(word: str) -> str:
    """The first letters of a word. Numbers, codes and notation are not cut."""
    letters = folded(word)
    return letters[:STEM_LETTERS] if letters[: STEM_LETTERS + 1].isalpha() else letters


def content(word: str) -> str:
    """What a word spells, which for a gloss with a label is in its brackets: `ele` in IX(ele)."""
    return word[word.find("(") + 1 : -1] if word.endswith(")") and word.find("(") > 0 else word


def letters(word: str) -> str:
    """A word as it is compared: in lower case, with no accents, label, hyphens or spaces."""
    if word.isascii() and word.isalpha() and word.islower():  # most words, and no new string
        return word
    return folded(content(word)).replace("-", "").replace(" ", "") or word


def gloss_letters(gloss: str) -> str:
    """`letters` for the words that a sign is named for: `banco` for BANCO_1."""
    return folded(named_for(gloss)).replace("-", "").replace(" ", "") or gloss


def is_punctuation(word: str) -> bool:
    return not (word.isalnum() or any(map(str.isalnum, word)))


def positions(names: Sequence[str], known: Sequence[str]) -> Ints:
    """Where each name stands in `known`, or `len(known)` if it is not there."""
    if names is known:
        return np.arange(len(known))
    index = {name: number for number, name in enumerate(known)}
    return np.array([index.get(name, len(known)) for name in names], np.int64)


@dataclass(frozen=True, eq=False)
class Vocabulary:
    """Words in the order of their stems. A word's id is its position."""

    words: list[str]
    counts: Ints
    openings: Ints  # how often each word starts a sentence
    closings: Ints  # how often it comes before punctuation or ends a sentence
    glosses: bool = False  # the words are names of signs

    def __len__(self) -> int:
        return len(self.words)

    @cached_property
    def letters(self) -> list[str]:
        return list(map(gloss_letters if self.glosses else letters, self.words))

    @cached_property
    def punctuation(self) -> NDArray[np.bool_]:
        return np.array(list(map(is_punctuation, self.words)), bool)

    @cached_property
    def _stemmed(self) -> tuple[list[str], Ints]:
        index: dict[str, int] = {}
        ids = [index.setdefault(stem(word), len(index)) for word in self.words]
        return list(index), np.array(ids, np.int32)

    @property
    def stems(self) -> list[str]:
        return self._stemmed[0]

    @property
    def stem_ids(self) -> Ints:
        return self._stemmed[1]

    @cached_property
    def _kinds(self) -> tuple[dict[str, int], dict[str, int]]:
        commonest = np.argsort(-self.counts, kind="stable")[:OWN_JUMPS]
        own = {self.words[word]: kind for kind, word in enumerate(commonest.tolist(), 2)}
        endings = dict.fromkeys(word[-ENDING_LETTERS:] for word in self.words)
        return own, {ending: kind for kind, ending in enumerate(endings, 2 + len(own))}

    @property
    def kind_count(self) -> int:
        return 2 + sum(map(len, self._kinds))

    def kinds(self, words: Sequence[str]) -> Ints:
        """Each word's row in the jump tables. Row 0 is a sentence's edge, and 1 an unknown word."""
        return self._own_kinds if words is self.words else self._rows(words)

    @cached_property
    def _own_kinds(self) -> Ints:
        return self._rows(self.words)

    def _rows(self, words: Sequence[str]) -> Ints:
        own, endings = self._kinds
        rows = [own.get(word) or endings.get(word[-ENDING_LETTERS:], 1) for word in words]
        return np.array(rows, np.int32)

    @cached_property
    def leaning(self) -> Ints:
        """Whether each word leans on the next, as articles do: it opens phrases and closes none."""
        share = self.counts / max(self.counts.sum(), 1)
        opens = self.openings > share * self.openings.sum() + 1
        closes = self.closings + 1 >= 0.1 * (share * self.closings.sum() + 1)
        return np.asarray(opens & ~closes, np.int8)
