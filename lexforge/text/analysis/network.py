"""The built-in analyser's network, run with numpy alone. translator/analyser/ trains it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexforge.text.analysis.trees import best_tree

Floats = NDArray[np.float32]

REACH = 8  # words; heads further away share one distance score


class Network:
    """Scores a batch of sentences. Every array has a row a word, sentence after sentence."""

    def __init__(self, arrays: Mapping[str, NDArray[Any]]) -> None:
        self._embedding = arrays["embedding"]
        self._weights: dict[str, Floats] = {
            name: arrays[name].astype(np.float32) for name in arrays if name != "embedding"
        }

    def embed(self, features: list[int]) -> Floats:
        """A word's vector: the sum of its features' vectors."""
        vector: Floats = self._weights["embedding.scale"][features, 0] @ self._embedding[features]
        return vector

    def _dense(self, name: str, inputs: Floats) -> Floats:
        outputs = inputs @ self._weights[name]
        outputs += self._weights[f"{name}.bias"]
        return outputs

    def _recurrent(self, depth: int, inputs: Floats, lengths: Sequence[int]) -> Floats:
        """One bidirectional LSTM layer. Step t takes word t of each sentence that has one."""
        sizes = np.array(lengths)
        longest_first = np.argsort(-sizes, kind="stable")
        ends, sizes = np.cumsum(sizes)[longest_first], sizes[longest_first]
        step, sentence = np.nonzero(np.arange(sizes[0])[:, None] < sizes)
        bounds = [0, *np.cumsum(np.bincount(step)).tolist()]
        orders = {"forward": (ends - sizes)[sentence] + step, "backward": ends[sentence] - 1 - step}
        width = len(self._weights[f"forward{depth}.memory"])
        outputs = np.empty((len(inputs), 2, width), np.float32)
        for side, (way, order) in enumerate(orders.items()):
            gates = self._dense(f"{way}{depth}", inputs[order])
            outputs[order, side] = _lstm(gates, self._weights[f"{way}{depth}.memory"], bounds)
        return outputs.reshape(len(inputs), -1)

    def encode(self, words: Floats, lengths: Sequence[int]) -> Floats:
        """Each word's vector in its context."""
        first = self._recurrent(0, words, lengths)
        return first + self._recurrent(1, first, lengths)

    def tag(self, words: Floats, states: Floats) -> tuple[Floats, Floats, Floats]:
        """Scores of word classes, feature bundles and lemma endings."""
        hidden = np.maximum(self._dense("tagging", np.hstack([states, words])), 0)
        classes, bundles = self._dense("classes", hidden), self._dense("bundles", hidden)
        return classes, bundles, self._dense("endings", hidden)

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


def _lstm(inputs: Floats, memory: Floats, bounds: Sequence[int]) -> Floats:
    """`inputs[bounds[t]:bounds[t + 1]]` feeds the gates at step t. It is overwritten."""
    width = len(memory)
    outputs = np.empty((len(inputs), width), np.float32)
    state = cell = np.zeros((bounds[1], width), np.float32)
    # The gates are input, forget, candidate and output; sigmoid(x) = (1 + tanh(x / 2)) / 2.
    scale = np.repeat(np.array([0.5, 0.5, 1, 0.5], np.float32), width)
    shift = 1 - scale
    for start, end in pairwise(bounds):
        gates = inputs[start:end]
        gates += state[: end - start] @ memory
        gates *= scale
        np.tanh(gates, out=gates)
        gates *= scale
        gates += shift
        admit, keep, candidate, show = gates.reshape(-1, 4, width).swapaxes(0, 1)
        cell = keep * cell[: end - start] + admit * candidate
        state = np.multiply(show, np.tanh(cell), out=outputs[start:end])
    return outputs
