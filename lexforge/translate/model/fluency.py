"""A trigram model of a corpus's glosses, interpolated with absolute discounting."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache

EDGE = ""  # before the first gloss and after the last
_RARE = "?"
_DISCOUNT = 0.85


class Fluency:
    """Glosses that are used only once count as one gloss, which stands for unknown ones too."""

    def __init__(self, lines: Sequence[Sequence[str]]) -> None:
        uses = Counter(gloss for line in lines for gloss in line)
        self._after_two: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
        self._after_one: dict[str, Counter[str]] = defaultdict(Counter)
        self._uses: Counter[str] = Counter()
        for line in lines:
            padded = [EDGE, EDGE, *(gloss if uses[gloss] > 1 else _RARE for gloss in line), EDGE]
            self._uses.update(padded[2:])
            for first, second, third in zip(padded, padded[1:], padded[2:], strict=False):
                self._after_two[first, second][third] += 1
                self._after_one[second][third] += 1
        self._total = self._uses.total()
        self._totals = {gloss: row.total() for gloss, row in self._after_one.items()}
        self.gain = lru_cache(maxsize=2**17)(self._gain)

    def _gain(self, first: str, second: str, gloss: str) -> float:
        """How much likelier a gloss is after two others than anywhere, as a logarithm."""
        first, second, gloss = (g if g in self._uses else _RARE for g in (first, second, gloss))
        alone = likely = (self._uses[gloss] + 1) / (self._total + 1)
        row = self._after_two.get((first, second)) or Counter()
        levels = (
            (self._after_one.get(second), self._totals.get(second, 0)),
            (row, sum(row.values())),
        )
        for counts, total in levels:
            if counts:
                own = max(counts.get(gloss, 0) - _DISCOUNT, 0)
                likely = (own + _DISCOUNT * len(counts) * likely) / total
        return math.log(likely / alone)
