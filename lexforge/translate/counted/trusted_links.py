"""The links that rules may be learned from.

An aligner gives a gloss to the article as well as to its noun, and in a misaligned row it links
whatever lies along the diagonal. Counted as they are, such links teach that nothing is dropped
and nothing moves.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence

from lexforge.text.decoding import fold

Link = tuple[int, int]  # a word's place and a gloss's
Linked = tuple[Sequence[str], Sequence[str], Sequence[Link]]

MIN_DICE = 0.05
_STEM = 5  # letters


class Association:
    """How firmly a corpus's links tie each word to each gloss."""

    def __init__(self, corpus: Iterable[Linked]) -> None:
        self._words: Counter[str] = Counter()
        self._glosses: Counter[str] = Counter()
        self._both: Counter[tuple[str, str]] = Counter()
        for words, glosses, links in corpus:
            self._words.update(words)
            self._glosses.update(glosses)
            self._both.update({(words[i], glosses[j]) for i, j in links})

    def dice(self, word: str, gloss: str) -> float:
        """One link proves nothing."""
        both = self._both.get((word, gloss), 0)
        return 2 * both / (self._words[word] + self._glosses[gloss]) if both > 1 else 0

    def strength(self, word: str, gloss: str) -> float:
        """Dice's coefficient, plus 1 for a gloss named after the word."""
        return self.dice(word, gloss) + (fold(word)[:_STEM] == fold(gloss)[:_STEM])

    def sure(
        self, words: Sequence[str], glosses: Sequence[str], links: Iterable[Link]
    ) -> list[Link]:
        """Each gloss's firmest link, if it is firm enough."""
        best: dict[int, tuple[float, int]] = {}
        for i, j in links:
            best[j] = max(best.get(j, (0, 0)), (self.strength(words[i], glosses[j]), i))
        return sorted((i, j) for j, (strength, i) in best.items() if strength >= MIN_DICE)
