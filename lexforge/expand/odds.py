"""The fitted score: the chance that two words mean the same, times that the sign means it too.

Each of the two is a logistic function of named clues. A clue is never below 0, and speaks either
for an entry or against it, so its weight can be read by itself.
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lexforge.meaning.fitting import Signals, Weights, logistic

FOR, AGAINST, BASE = 1, -1, 0
_TELLING = 0.4  # log odds: a clue that moves a score less goes unmentioned


class Clue(NamedTuple):
    side: int
    saying: str  # {known} is the word that has the sign
    of_sign: bool = False  # it tells whether the sign has the meaning, not whether the words do


CLUES = {
    "meaning": Clue(BASE, "that two words mean the same, before any clue"),
    "near": Clue(FOR, "near in meaning"),
    "near_sense": Clue(FOR, "near in one of their senses"),
    "nearest": Clue(FOR, "no other known word is as near"),
    "near_others": Clue(FOR, "near the sign's other words"),
    "many_words": Clue(FOR, "the sign serves several words"),
    "linked": Clue(FOR, "their common senses are linked in the wordnet"),
    "best_linked": Clue(FOR, "no other known word is as closely linked"),
    "synonym": Clue(FOR, "they share a sense"),
    "several_senses": Clue(FOR, "they share several senses"),
    "described": Clue(FOR, "the wordnet describes them alike"),
    "defined": Clue(FOR, "one is defined by the other"),
    "family": Clue(FOR, "of one family"),
    "linked_kin": Clue(FOR, "of one family in the wordnet too"),
    "suffix": Clue(FOR, "the ending usually keeps a meaning"),
    "listed": Clue(FOR, "the rules list the pair"),
    "attested": Clue(FOR, "the derivation is attested"),
    "form": Clue(FOR, "forms of one word"),
    "stem": Clue(FOR, "they begin alike"),
    "phrase": Clue(FOR, "the phrase holds {known}"),
    "outdone": Clue(AGAINST, "another known word is nearer"),
    "outlinked": Clue(AGAINST, "the wordnet favours another known word"),
    "hub": Clue(AGAINST, "many words are nearer to {known}"),
    "far_from_others": Clue(AGAINST, "far from the sign's other words"),
    "drifted": Clue(AGAINST, "their meanings have parted"),
    "short_stem": Clue(AGAINST, "so short a stem may be chance"),
    "sibling": Clue(AGAINST, "they are two kinds of one thing"),
    "things": Clue(AGAINST, "things tend to have signs of their own"),
    "person": Clue(AGAINST, "only one of them is a person"),
    "part": Clue(AGAINST, "it is only a part of {known}"),
    "rare": Clue(AGAINST, "the word is rare"),
    "sign": Clue(BASE, "that the sign has the meaning, before any clue", True),
    "main_sense": Clue(FOR, "it is a main sense of {known}", True),
    "borne_out": Clue(FOR, "the sign's other words bear the sense out", True),
    "plural": Clue(AGAINST, "a plural often has a sign of its own", True),
    "several_signs": Clue(AGAINST, "{known} has several signs", True),
    "many_senses": Clue(AGAINST, "{known} has many senses", True),
    "broad": Clue(AGAINST, "{known} is a far commoner word", True),
}
_OF_SIGN = np.array([clue.of_sign for clue in CLUES.values()])
_SIDES = np.array([clue.side for clue in CLUES.values()])

Rows = NDArray[np.float32]  # a row for each candidate, and a column for each of `CLUES`


def as_rows(clues: Signals, count: int) -> Rows:
    rows = np.zeros((count, len(CLUES)), np.float32)
    for column, (name, clue) in enumerate(CLUES.items()):
        rows[:, column] = 1 if clue.side == BASE else np.maximum(clues.get(name, 0), 0)
    return rows


def column(name: str) -> int:
    return list(CLUES).index(name)


def _listed(weights: Weights) -> NDArray[np.float64]:
    return np.array([weights.get(name, 0.0) for name in CLUES])


def _parts(rows: Rows, weights: NDArray[Any]) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    weights = weights.astype(rows.dtype)
    return logistic(rows @ (weights * ~_OF_SIGN)), logistic(rows @ (weights * _OF_SIGN))


def scores(rows: Rows, weights: Weights) -> NDArray[np.float64]:
    meaning, sign = _parts(rows, _listed(weights))
    return meaning * sign


def telling(rows: Rows, weights: Weights) -> list[tuple[list[str], list[str]]]:
    """For each row, the three clues that spoke most for it, and the two that spoke most against."""
    moves, names = rows * _listed(weights) * np.abs(_SIDES), list(CLUES)
    return [
        (
            [names[at] for at in order[:3] if move[at] >= _TELLING],
            [names[at] for at in order[:-3:-1] if move[at] <= -_TELLING],
        )
        for move, order in zip(moves.tolist(), np.argsort(-moves).tolist(), strict=True)
    ]


def refitted(
    rows: Rows,
    right: NDArray[Any],
    start: Mapping[str, float],
    firmness: float,
    counts: NDArray[Any] | None = None,
) -> dict[str, float]:
    """The likeliest weights near `start`, with each clue kept on its side.

    Moving a weight by one costs `firmness` / 2 in log likelihood, so a few verdicts move it little.
    """
    from scipy.optimize import minimize

    held, exact = _listed(start), rows.astype(np.float64)
    counts = np.ones(len(rows)) if counts is None else counts
    # The search is in units of each clue's size, or it would crawl along the small ones.
    sizes = np.sqrt(counts @ exact**2 / 20 + firmness)

    def loss(scaled: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        weights = scaled / sizes
        meaning, sign = _parts(exact, weights)  # type: ignore[arg-type]
        chance = np.clip(meaning * sign, 1e-12, 1 - 1e-12)
        misfit = -counts @ np.log(np.where(right, chance, 1 - chance))
        error, moved = counts * (chance - right) / (1 - chance), weights - held
        slope = np.where(_OF_SIGN, (error * (1 - sign)) @ exact, (error * (1 - meaning)) @ exact)
        return float(misfit + firmness * moved @ moved / 2), (slope + firmness * moved) / sizes

    bounds = [(0 if side == FOR else None, 0 if side == AGAINST else None) for side in _SIDES]
    found = minimize(loss, held * sizes, jac=True, method="L-BFGS-B", bounds=bounds).x / sizes
    return dict(zip(CLUES, (found.round(2) + 0.0).tolist(), strict=True))
