"""Logistic regression over named signals: the one kind of score that the methods fit."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Weights = Mapping[str, float]  # log odds for one unit of each signal
Signals = Mapping[str, NDArray[Any]]  # a column for each name, with a value for each candidate

_STEPS = 60


def log_odds(weights: Weights, signals: Signals) -> NDArray[np.float64]:
    """A signal with no weight counts for nothing, as does a weight with no signal."""
    odds = np.zeros(len(next(iter(signals.values()))))
    for name, column in signals.items():
        if weight := weights.get(name):
            odds += weight * column
    return odds


def logistic(odds: NDArray[Any]) -> NDArray[np.float64]:
    chance: NDArray[np.float64] = 0.5 + 0.5 * np.tanh(odds / 2)
    return chance


def chances(weights: Weights, signals: Signals) -> NDArray[np.float64]:
    return logistic(log_odds(weights, signals))


def fitted(
    signals: Signals,
    right: NDArray[Any],
    start: Weights | None = None,
    firmness: float | Weights = 1.0,
    counts: NDArray[Any] | None = None,
) -> dict[str, float]:
    """The weights that best tell the `right` candidates from the rest, held near `start`.

    Moving a weight by one costs `firmness` / 2 in log likelihood, so a few verdicts move it little
    and many move it far. `counts` says how much each candidate counts.
    """
    names, start = list(signals), start or {}
    rows = np.column_stack([signals[name] for name in names]).astype(float)
    held = np.array([start.get(name, 0.0) for name in names])
    pull = np.array([firmness[n] if isinstance(firmness, Mapping) else firmness for n in names])
    counts = np.ones(len(rows)) if counts is None else counts

    def loss(weights: NDArray[np.float64]) -> float:
        odds = rows @ weights
        misfit = counts @ (np.logaddexp(0, odds) - odds * right)
        return float(misfit + pull @ (weights - held) ** 2 / 2)

    weights = held
    for _ in range(_STEPS):  # Newton's, each halved until it gains
        chance = logistic(rows @ weights)
        slope = rows.T @ (counts * (chance - right)) + pull * (weights - held)
        curve = (rows.T * (counts * chance * (1 - chance))) @ rows + np.diag(pull)
        step, before = np.linalg.solve(curve, slope), loss(weights)
        while np.abs(step).max() > 1e-6 and loss(weights - step) > before:
            step /= 2
        weights = weights - step
        if np.abs(step).max() <= 1e-6:
            break
    return {**start, **dict(zip(names, weights.round(4).tolist(), strict=True))}
