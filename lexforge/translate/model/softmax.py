"""Fitting the weights of one choice: a conditional logit with a Gaussian prior, by L-BFGS."""

from __future__ import annotations

from array import array
from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, sparse

from lexforge.translate.model.features import is_context, is_main
from lexforge.translate.model.options import Option
from lexforge.translate.model.weights import ALWAYS, NAMED, YES, Table

_CHUNK = 30_000  # traits crossed with their clues at once
_LEAST = 2
_NEGLIGIBLE = 0.02
_MOST_WEIGHTS = 250_000


def _numbering() -> dict[str, int]:
    return defaultdict(count().__next__)


class Cases:
    """The cases of a choice, as numbers. An option is a row."""

    def __init__(self) -> None:
        self._clue_ids, self._trait_ids, self._measure_ids = (_numbering() for _ in range(3))
        self._clues, self._clue_ends = array("i"), array("i", [0])
        self._row_ends, self._right, self._pairs = array("i", [0]), array("i"), array("i")
        self._priors, self._trust = array("d"), array("d")
        self._traits, self._trait_rows = array("i"), array("i")
        self._measures, self._measure_rows, self._values = array("i"), array("i"), array("f")
        self._binary = False
        self._matrix: Any = None

    def __len__(self) -> int:
        return len(self._right)

    def _case(self, clues: Sequence[str], right: int, trust: float, pair: int) -> None:
        self._clues.extend(map(self._clue_ids.__getitem__, clues))
        self._clue_ends.append(len(self._clues))
        self._right.append(self._row_ends[-1] + right)
        self._row_ends.append(len(self._priors))
        self._trust.append(trust)
        self._pairs.append(pair)

    def add(
        self, clues: Sequence[str], options: Sequence[Option], right: int, trust: float, pair: int
    ) -> None:
        """`right` is the place of the option that the corpus took, in its pair numbered `pair`."""
        for row, option in enumerate(options, len(self._priors)):
            self._priors.append(option.score)
            for trait in option.traits:
                self._traits.append(self._trait_ids[trait])
                self._trait_rows.append(row)
            for name, value in option.measures.items():
                self._measures.append(self._measure_ids[name])
                self._measure_rows.append(row)
                self._values.append(value)
        self._case(clues, right, trust, pair)

    def ask(self, clues: Sequence[str], prior: float, yes: bool, trust: float, pair: int) -> None:
        """Add a case of yes or no."""
        self._binary = True
        self._traits.append(self._trait_ids[YES])
        self._trait_rows.append(len(self._priors) + 1)
        self._priors.extend((0.0, prior))
        self._case(clues, yes, trust, pair)

    def _crossed(self, entries: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """For some of the traits, each one's row and its code with each clue of its case."""
        rows, ends = np.asarray(self._trait_rows)[entries], np.asarray(self._clue_ends)
        cases = np.searchsorted(np.asarray(self._row_ends), rows, "right") - 1
        sizes = ends[cases + 1] - ends[cases]
        places = np.arange(sizes.sum()) + np.repeat(ends[cases] - np.cumsum(sizes) + sizes, sizes)
        traits = np.asarray(self._traits)[entries].astype(np.int64) * len(self._clue_ids)
        return np.repeat(rows, sizes), np.repeat(traits, sizes) + np.asarray(self._clues)[places]

    def _build(self) -> None:
        """A clue and a trait get a weight if they were right together more than once."""
        rows = np.asarray(self._trait_rows)
        taken = np.flatnonzero(np.isin(rows, np.asarray(self._right)) | self._binary)
        codes, times = np.unique(self._crossed(taken)[1], return_counts=True)
        self._codes = codes = codes[times >= _LEAST]
        sizes, columns = np.zeros(len(self._priors), np.int64), [np.zeros(0, np.int32)]
        for start in range(0, len(rows) if len(codes) else 0, _CHUNK):
            at, crossed = self._crossed(np.arange(start, min(len(rows), start + _CHUNK)))
            found = np.searchsorted(codes, crossed).clip(max=len(codes) - 1)
            known = codes[found] == crossed
            columns.append(found[known].astype(np.int32))
            sizes += np.bincount(at[known], minlength=len(sizes))
        indices = np.concatenate(columns)
        ends = np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32)
        ones = np.ones(len(indices), np.float32)
        self._matrix = sparse.csr_array((ones, indices, ends), (len(sizes), len(codes)))
        places = np.asarray(self._measure_rows), np.asarray(self._measures)
        shape = len(sizes), len(self._measure_ids)
        self._measured = sparse.csr_array((np.asarray(self._values), places), shape)
        self._fitted = np.zeros(len(codes) + shape[1])

    def fit(
        self,
        penalty: float,
        steps: int,
        left_out: Sequence[int] = (),
        caution: float = 1.0,
    ) -> Table:
        """The weights, less the cases of some pairs. A second call goes on from the first.

        `caution` multiplies the penalty of the weights that are less likely to matter.
        """
        if not len(self):
            return {}
        if self._matrix is None:
            self._build()
        matrix, measured, crossed = self._matrix, self._measured, len(self._codes)
        starts, sizes = np.asarray(self._row_ends)[:-1], np.diff(self._row_ends)
        right, priors = np.asarray(self._right), np.asarray(self._priors)
        trust = np.asarray(self._trust) * ~np.isin(self._pairs, left_out)
        of_rows = np.repeat(trust, sizes)
        penalties = np.concatenate([np.full(crossed, penalty), np.full(measured.shape[1], 1.0)])
        if caution != 1:
            penalties[:crossed] *= np.where(self._are_likely(), 1.0, caution)
        # Common clues and rare ones converge together once each is scaled by its curvature.
        spread = (of_rows / np.repeat(sizes, sizes)).astype(np.float32)
        curvature = np.concatenate([matrix.T @ spread, measured.power(2).T @ spread])
        scale = 1 / np.sqrt(penalties + 0.3 * curvature)

        def loss(scaled: NDArray[Any]) -> tuple[float, NDArray[Any]]:
            weights = scaled * scale
            single = weights.astype(np.float32)
            scores = priors + matrix @ single[:crossed] + measured @ single[crossed:]
            scores -= np.repeat(np.maximum.reduceat(scores, starts), sizes)
            chances = np.exp(scores)
            totals = np.add.reduceat(chances, starts)
            errors = chances * np.repeat(trust / totals, sizes)
            errors[right] -= trust
            errors = errors.astype(np.float32)
            slope = np.concatenate([matrix.T @ errors, measured.T @ errors]) + penalties * weights
            cost = trust @ (np.log(totals) - scores[right]) + penalties @ weights**2 / 2
            return float(cost), slope * scale

        if len(scale):
            options = {"maxiter": steps, "maxcor": 6, "ftol": 1e-5}
            found = optimize.minimize(
                loss, self._fitted / scale, jac=True, method="L-BFGS-B", options=options
            )
            self._fitted = found.x * scale
        return self._table()

    def _are_likely(self) -> NDArray[np.bool_]:
        """For each weight, whether its clue is of a kind that usually decides on its trait."""
        traits, clues = np.divmod(self._codes, len(self._clue_ids))
        main, context = (np.array([*map(test, self._clue_ids)]) for test in (is_main, is_context))
        named = np.array([trait.startswith(NAMED) for trait in self._trait_ids])
        likely: NDArray[np.bool_] = main[clues] | (context[clues] & named[traits])
        return likely

    def _table(self) -> Table:
        clues, traits, crossed = list(self._clue_ids), list(self._trait_ids), len(self._codes)
        sizes = np.abs(self._fitted[:crossed])
        kept = np.argsort(-sizes, kind="stable")[: min(_MOST_WEIGHTS, (sizes > _NEGLIGIBLE).sum())]
        table: Table = {}
        for code, value in zip(
            self._codes[kept].tolist(), self._fitted[kept].round(2).tolist(), strict=True
        ):
            trait, clue = divmod(code, len(clues))
            table.setdefault(clues[clue], {})[traits[trait]] = value
        for name, value in zip(self._measure_ids, self._fitted[crossed:].tolist(), strict=True):
            table.setdefault(ALWAYS, {})[name] = round(value, 3)
        return table
