"""A trigram model of a corpus's glosses, interpolated with absolute discounting."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

from lexforge.translate.model.weights import Counts

EDGE = ""  # before the first gloss and after the last
_RARE = "?"
_DISCOUNT = 0.85


def count_following(lines: Iterable[Sequence[str]]) -> Counts:
    """How often each gloss follows each two. Those used once are counted as one gloss."""
    lines = list(lines)
    uses = Counter(gloss for line in lines for gloss in line)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for line in lines:
        padded = [EDGE, EDGE, *(gloss if uses[gloss] > 1 else _RARE for gloss in line), EDGE]
        for first, second, third in zip(padded, padded[1:], padded[2:], strict=False):
            counts[f"{first}\t{second}"][third] += 1
    return {before: dict(row) for before, row in counts.items()}


class Fluency:
    def __init__(self, following: Counts) -> None:
        self._after_two = following
        self._after_one: dict[str, Counter[str]] = defaultdict(Counter)
        self._uses: Counter[str] = Counter()
        for before, row in following.items():
            self._after_one[before.partition("\t")[2]].update(row)
            self._uses.update(row)
        self._total = self._uses.total()
        self._totals = {gloss: row.total() for gloss, row in self._after_one.items()}
        self.gain = lru_cache(maxsize=2**17)(self._gain)

    def _gain(self, first: str, second: str, gloss: str) -> float:
        """How much likelier a gloss is after two others than anywhere, as a logarithm."""
        first, second, gloss = (g if g in self._uses else _RARE for g in (first, second, gloss))
        alone = likely = (self._uses[gloss] + 1) / (self._total + 1)
        row = self._after_two.get(f"{first}\t{second}", {})
        levels = (
            (self._after_one.get(second), self._totals.get(second, 0)),
            (row, sum(row.values())),
        )
        for counts, total in levels:
            if counts:
                own = max(counts.get(gloss, 0) - _DISCOUNT, 0)
                likely = (own + _DISCOUNT * len(counts) * likely) / total
        return math.log(likely / alone)
