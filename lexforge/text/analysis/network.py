"""The built-in analyser's network, run with numpy alone. translator/analyser/ trains it."""

from __future__ import annotations

from bisect import bisect
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexforge.text.analysis.trees import best_tree

Floats = NDArray[np.float32]
Ints = NDArray[np.integer[Any]]

REACH = 8  # words; heads further away share one distance score
_CACHED = 400  # words whose gates are worked out together, and stay in the processor's cache


class _Weights(dict[str, Floats]):
    """Each array is made ready when it is first used, since few uses need them all."""

    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        self._arrays = arrays

    def __missing__(self, name: str) -> Floats:
        weights = self._arrays[name].astype(np.float32)
        if name.startswith(("forward", "backward")):
            # The gates are input, forget, candidate and output; sigmoid(x) = (1 + tanh(x / 2)) / 2.
            weights *= np.repeat(np.array([0.5, 0.5, 1, 0.5], np.float32), weights.shape[-1] // 4)
        self[name] = weights
        return weights


class Network:
    """Scores a batch of sentences. Every array has a row a word, sentence after sentence."""

    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        self._weights = _Weights(arrays)
        self._embedding = arrays["embedding"]
        self._has_quick = "quick_tagging" in arrays  # the models of the first release have not

    def embed(self, features: list[int]) -> Floats:
        """A word's vector: the sum of its features' vectors."""
        scales = self._weights["embedding.scale"].take(features)
        vector: Floats = scales @ self._embedding.take(features, axis=0)
        return vector

    def _dense(self, name: str, inputs: Floats) -> Floats:
        outputs = inputs @ self._weights[name]
        outputs += self._weights[f"{name}.bias"]
        return outputs

    def _recurrent(
        self, layer: int | str, inputs: Floats, lengths: Sequence[int], rows: Ints | None = None
    ) -> Floats:
        """One bidirectional LSTM layer. Step t takes word t of each sentence that has one.

        With `rows`, that says which of the inputs is each word's.
        """
        sizes = np.array(lengths)
        longest_first = np.argsort(-sizes, kind="stable")
        ends, sizes = np.cumsum(sizes)[longest_first], sizes[longest_first]
        step, sentence = np.nonzero(np.arange(sizes[0])[:, None] < sizes)
        bounds = [0, *np.cumsum(np.bincount(step)).tolist()]
        orders = {"forward": (ends - sizes)[sentence] + step, "backward": ends[sentence] - 1 - step}
        width = len(self._weights[f"forward{layer}.memory"])
        outputs = np.empty((len(step), 2, width), np.float32)
        for side, (way, order) in enumerate(orders.items()):
            name = f"{way}{layer}"
            fed = self._fed(name, inputs, order if rows is None else rows[order], bounds)
            outputs[order, side] = _lstm(fed, self._weights[f"{name}.memory"], bounds)
        return outputs.reshape(len(step), -1)

    def _fed(self, name: str, inputs: Floats, rows: Ints, bounds: list[int]) -> Iterator[Floats]:
        """What the inputs give the gates. Step t has `rows[bounds[t]:bounds[t + 1]]`."""
        if len(inputs) < len(rows):
            gates = self._dense(name, inputs)
            yield from (gates.take(rows[start:end], axis=0) for start, end in pairwise(bounds))
            return
        first = last = 0
        for start, end in pairwise(bounds):
            if end > last:
                first, last = start, bounds[bisect(bounds, start + _CACHED, hi=len(bounds) - 1)]
                gates = self._dense(name, inputs.take(rows[first:last], axis=0))
            yield gates[start - first : end - first]

    def encode(self, words: Floats, lengths: Sequence[int]) -> Floats:
        """Each word's vector in its context."""
        first = self._recurrent(0, words, lengths)
        return first + self._recurrent(1, first, lengths)

    def tag(self, words: Floats, states: Floats) -> Floats:
        """What `scores` reads."""
        hidden = self._dense("tagging", np.hstack([states, words]))
        return np.maximum(hidden, 0, out=hidden)

    def scores(self, name: str, tagged: Floats) -> Floats:
        """Of word `classes`, feature `bundles` or lemma `endings`."""
        return self._dense(name, tagged)

    def skim(self, kinds: Floats, rows: Ints, lengths: Sequence[int]) -> Floats:
        """What `skimmed_scores` reads, for words whose vectors are these rows of `kinds`."""
        if not self._has_quick:
            return self.tag(kinds[rows], self.encode(kinds[rows], lengths))
        states = self._recurrent("_quick", kinds, lengths, rows)
        by_state, by_word = np.vsplit(self._weights["quick_tagging"], [states.shape[1]])
        hidden: Floats = states @ by_state
        hidden += (kinds @ by_word + self._weights["quick_tagging.bias"]).take(rows, axis=0)
        return np.maximum(hidden, 0, out=hidden)

    def skimmed_scores(self, name: str, skimmed: Floats) -> Floats:
        """Of word `classes` or lemma `endings`."""
        return self._dense(f"quick_{name}" if self._has_quick else name, skimmed)

    def parse(self, states: Floats, lengths: Sequence[int]) -> tuple[list[int], Floats]:
        """Each word's head, from 1 with 0 for the root, and the scores of its relation."""
        states = states + self._recurrent(2, states, lengths)
        hidden = np.maximum(self._dense("parsing", states), 0)
        width = len(self._weights["arc"])
        child, parent = hidden[:, :width], hidden[:, width : 2 * width]
        as_child, as_parent = np.hsplit(hidden[:, 2 * width :], 2)
        sought, distances = self._dense("arc", child), self._dense("distance", child)
        places = np.arange(max(lengths))
        apart = np.clip(places - places[:, None], -REACH, REACH) + REACH

        heads: list[int] = []
        rows: list[int] = []
        for start, end in pairwise([0, *np.cumsum(lengths).tolist()]):
            size = end - start
            arcs = sought[start:end] @ parent[start:end].T
            arcs += distances[start + places[:size, None], apart[:size, :size]]
            tree = best_tree(arcs)
            heads += [0 if head == word else head + 1 for word, head in enumerate(tree)]
            rows += [start + head for head in tree]
        pairs = np.hstack([as_child, as_parent[rows], as_child * as_parent[rows]])
        return heads, self._dense("relations", pairs)


def _lstm(fed: Iterator[Floats], memory: Floats, bounds: Sequence[int]) -> Floats:
    width = len(memory)
    outputs = np.empty((bounds[-1], width), np.float32)
    state = cell = np.zeros((bounds[1], width), np.float32)
    for start, end in pairwise(bounds):
        sums = state[: end - start] @ memory
        sums += next(fed)
        gates = np.empty((4, end - start, width), np.float32)  # so that each gate is contiguous
        np.tanh(sums.reshape(-1, 4, width).swapaxes(0, 1), out=gates)
        gates[:2] += 1
        admit, keep, candidate, show = gates
        keep *= cell[: end - start]
        admit *= candidate
        cell = np.add(keep, admit, out=keep)
        cell *= 0.5
        show += 1
        show *= 0.5
        state = np.multiply(show, np.tanh(cell, out=admit), out=outputs[start:end])
    return outputs
