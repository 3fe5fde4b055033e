"""Setting the search's balance on held-out pairs, by the quality of its best translations."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import Levenshtein
from scipy import optimize

from lexforge.translate.model.fluency import Fluency
from lexforge.translate.model.search import Lattice, measured, search
from lexforge.translate.model.weights import Balance

_ROUNDS = 3
_BEAM = 8
_STEP = np.array(Balance(0.5, 1.0, 0.15, 2.0, 0.5, 1.0, 0.5, 0.5))  # the most that a round moves
_SHARPNESS = 3.0  # the best translations count by their scores, which smooths the error surface
_CAUTION = 0.002  # what a whole step costs, so that a few hundred sentences are not overfitted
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
            for path in search(lattice, fluency, Balance(*balance.tolist()), _BEAM):
                if path.glosses not in pool:
                    signs, parts = measured(path, lattice, fluency)
                    pool[path.glosses] = [signs, *parts, *_statistics(path.glosses, reference)]
        rows = np.array([row for pool in pools for row in pool.values()])
        balance = _ascend(balance, rows, np.array([len(pool) for pool in pools]))
    return Balance(*balance.round(2).tolist())


def _ascend(start: NDArray[Any], rows: NDArray[Any], sizes: NDArray[Any]) -> NDArray[Any]:
    firsts = np.cumsum(sizes) - sizes

    ends = 1 + len(start)
    signs, parts, statistics = rows[:, 0].copy(), rows[:, 1:ends].copy(), rows[:, ends:].copy()

    def cost(steps: NDArray[Any]) -> float:
        scores = _SHARPNESS * (signs + parts @ (start + steps * _STEP))
        chances = np.exp(scores - np.repeat(np.maximum.reduceat(scores, firsts), sizes))
        chances /= np.repeat(np.add.reduceat(chances, firsts), sizes)
        return float(_CAUTION * steps @ steps - _quality(chances @ statistics, len(sizes)))

    bounds = [(-1, 1)] * len(start)
    found = optimize.minimize(cost, np.zeros(len(start)), bounds=bounds, options={"maxiter": 20})
    moved: NDArray[Any] = start + found.x * _STEP
    return moved
