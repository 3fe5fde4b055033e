"""Setting the search's balance on held-out pairs, by coordinate ascent over its best translations.

This is Och's minimum error rate training, with a grid in place of the exact line search.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein

from lexforge.translate.model.chooser import Lattice
from lexforge.translate.model.fluency import Fluency
from lexforge.translate.model.search import search
from lexforge.translate.model.weights import Balance

_ROUNDS = 2
_STEPS = np.linspace(-1, 1, 11)
_RANGES = Balance(order=0.4, fluency=0.25, length=0.8, additions=0.8)  # of one round's move
_LEAST = np.array(Balance(order=0.1, fluency=0.0, length=-3, additions=-3))
_SHARPNESS = 5.0  # the best translations count by their scores, which smooths the error surface
_EDITS = 0.6  # what an edit for each gloss costs, in BLEU from 0 to 1


def _grams(glosses: Sequence[str], size: int) -> Counter[tuple[str, ...]]:
    return Counter(zip(*(glosses[start:] for start in range(size)), strict=False))


def _statistics(glosses: Sequence[str], reference: Sequence[str]) -> list[float]:
    """Matches and totals of one to four glosses, the reference's length, and the edit rate."""
    matches = [(_grams(glosses, n) & _grams(reference, n)).total() for n in range(1, 5)]
    totals = [max(0, len(glosses) - n) for n in range(4)]
    # A sign out of place is one edit for TER and two for Levenshtein, and none for a bag of signs.
    unmatched = max(len(glosses), len(reference)) - matches[0]
    edits = (Levenshtein.distance(glosses, reference) + unmatched) / 2
    return [*matches, *totals, len(reference), edits / len(reference)]


def _quality(sums: NDArray[Any], sentences: int) -> float:
    precision = np.log((sums[:4] + 0.1) / (sums[4:8] + 0.1)).mean()
    bleu = np.exp(precision + min(0, 1 - sums[8] / max(sums[4], 1)))
    return float(bleu - _EDITS * sums[9] / sentences)


def tune(held_out: Sequence[tuple[Lattice, Sequence[str]]], fluency: Fluency) -> Balance:
    """The balance under which the sentences come nearest to their references."""
    balance = np.array(Balance())
    pools: list[dict[tuple[str, ...], list[float]]] = [{} for _ in held_out]
    for _ in range(_ROUNDS):
        for pool, (lattice, reference) in zip(pools, held_out, strict=True):
            for path in search(lattice.ways, lattice.against, fluency, Balance(*balance.tolist())):
                if path.glosses not in pool:
                    parts = [path.signs, path.order, path.fluency, len(path.glosses), path.added]
                    pool[path.glosses] = parts + _statistics(path.glosses, reference)
        rows = np.array([row for pool in pools for row in pool.values()])
        balance = _ascend(balance, rows, np.array([len(pool) for pool in pools]))
    return Balance(*balance.round(2).tolist())


def _ascend(start: NDArray[Any], rows: NDArray[Any], sizes: NDArray[Any]) -> NDArray[Any]:
    firsts = np.cumsum(sizes) - sizes

    def quality(balance: NDArray[Any]) -> float:
        scores = _SHARPNESS * (rows[:, 0] + rows[:, 1:5] @ balance)
        chances = np.exp(scores - np.repeat(np.maximum.reduceat(scores, firsts), sizes))
        chances /= np.repeat(np.add.reduceat(chances, firsts), sizes)
        return _quality(chances @ rows[:, 5:], len(sizes))

    balance = start
    for _ in range(3):
        for place, reach in enumerate(_RANGES):
            tried = np.tile(balance, (len(_STEPS), 1))
            tried[:, place] = np.maximum(start[place] + reach * _STEPS, _LEAST[place])
            balance = max(tried, key=quality)
    return balance
