"""The best dependency tree under a table of scores."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

_ROOT_COST = 1e6  # so high that a tree with one root beats any with two


def best_tree(scores: NDArray[Any]) -> list[int]:
    """Each word's head, given `scores[word, head]`. The one root is its own head."""
    heads: list[int] = scores.argmax(1).tolist()
    roots = sum(head == word for word, head in enumerate(heads))
    if roots == 1 and not _cycle(heads):
        return heads
    size = len(scores)
    graph = np.full((size + 1, size + 1), -np.inf)
    graph[1:, 1:] = scores
    graph[1:, 0] = graph.diagonal()[1:]
    np.fill_diagonal(graph, -np.inf)
    # The best forest is mostly one tree already, and has far fewer cycles to undo.
    if (heads := _arborescence(graph)[1:]).count(0) > 1:
        graph[1:, 0] -= _ROOT_COST
        heads = _arborescence(graph)[1:]
    return [head - 1 if head else word for word, head in enumerate(heads)]


def _cycle(heads: Sequence[int]) -> list[int]:
    """The words of some cycle longer than one, if there is any."""
    reached_from = [-1] * len(heads)
    for start in range(len(heads)):
        word = start
        while reached_from[word] < 0:
            reached_from[word] = start
            word = heads[word]
        if reached_from[word] == start and heads[word] != word:
            cycle = [word]
            while heads[cycle[-1]] != word:
                cycle.append(heads[cycle[-1]])
            return cycle
    return []


def _arborescence(graph: NDArray[np.float64]) -> list[int]:
    """Chu, Liu and Edmonds: shrink a cycle to one node, solve, then open the cycle again."""
    heads = graph.argmax(1)
    cycle = np.array(_cycle(heads.tolist()), int)
    if not len(cycle):
        return list(map(int, heads))
    outside = np.ones(len(graph), bool)
    outside[cycle] = False
    rest = np.flatnonzero(outside)
    to_cycle = graph[rest][:, cycle]
    from_cycle = graph[cycle][:, rest] - graph[cycle, heads[cycle], None]
    shrunk = np.full((len(rest) + 1, len(rest) + 1), -np.inf)
    shrunk[:-1, :-1] = graph[rest][:, rest]
    shrunk[:-1, -1], shrunk[-1, :-1] = to_cycle.max(1), from_cycle.max(0)
    *solved, above = _arborescence(shrunk)
    for node, head in enumerate(solved):
        heads[rest[node]] = rest[head] if head < len(rest) else cycle[to_cycle[node].argmax()]
    heads[cycle[from_cycle[:, above].argmax()]] = rest[above]
    return list(map(int, heads))
