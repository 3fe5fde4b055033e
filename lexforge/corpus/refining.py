"""A second look at an alignment of sentences, with an encoder's vectors of their meaning.

Every bead near the path is scored by a linear model, and each gets its probability over all the
paths, as in a conditional random field. The path with the most likely beads is kept.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from lexforge.compiling import compiled
from lexforge.corpus.beads import SHAPES, Floats, Ints, Search, length_score
from lexforge.meaning.encoder import Vectors, unit

Encode = Callable[[Iterable[str]], Vectors]

# Fitted by `benchmarks/corpus_tools.py weights`.
WEIGHTS = {
    "pair": 0.77,
    "further sentences": -0.76,
    "words": 0.14,
    "length": 0.75,
    "meaning": 4.38,  # the cosine of the two sides, for each hundred characters
    "nearest": 1.4,  # each sentence's best cosine on the other side
    "runs on": 1.11,  # a sentence within the bead ends in a colon, semicolon or comma
    "ends otherwise": -1.38,  # one side ends so, and the other does not
    "gap": -0.78,
    "gap's length": 0.05,
    "gap's lack of a stop": 1.13,  # as a caption or a heading has
}
_REACH = 2  # sentences on each side of the path
_STEPS = 400  # beads looked at together, which bounds memory
_WORTH_KEEPING = 0.45  # the probability at which a bead adds to F1
_MOST_WORDS, _NEIGHBOURS, _NEAR_BEST, _LEAST_COSINE = 10_000, 8, 0.08, 0.5
_WORD = re.compile(r"[^\W\d_]{3,30}")


def centred(vectors: Vectors) -> Vectors:
    """Less what all of a text's vectors share, its language and subject, as far as is known."""
    return unit(vectors - vectors.sum(0) / (len(vectors) + 10))


def near_words(
    source: Iterable[str], target: Iterable[str], encode: Encode
) -> list[tuple[str, str]]:
    """Words of two texts that are nearest to each other, by the measure known as CSLS."""
    counts = (Counter(w for text in side for w in _WORD.findall(text)) for side in (source, target))
    words = [[word for word, _ in count.most_common(_MOST_WORDS)] for count in counts]
    if not all(words):
        return []
    left, right = (centred(encode(side)) for side in words)

    def cosines(own: Vectors, other: Vectors) -> Iterator[Vectors]:
        return (own[start : start + 1000] @ other.T for start in range(0, len(own), 1000))

    def crowding(own: Vectors, other: Vectors) -> Vectors:
        count = min(_NEIGHBOURS, len(other))
        return np.concatenate(
            [np.partition(c, -count)[:, -count:].mean(1) for c in cosines(own, other)]
        )

    def nearest(own: Vectors, other: Vectors) -> set[tuple[int, int]]:
        crowds, found = crowding(other, own), set[tuple[int, int]]()
        for block, cosine in enumerate(cosines(own, other)):
            score = 2 * cosine - crowds
            best = (score >= score.max(1, keepdims=True) - _NEAR_BEST) & (cosine > _LEAST_COSINE)
            found.update((1000 * block + i, j) for i, j in np.argwhere(best).tolist())
        return found

    mutual = nearest(left, right) & {(i, j) for j, i in nearest(right, left)}
    return [(words[0][i], words[1][j]) for i, j in sorted(mutual)]


class EncodedDocument(NamedTuple):
    """The sentences of one document."""

    vectors: Vectors
    runs_on: NDArray[np.bool_]
    unstopped: NDArray[np.bool_]

    @classmethod
    def of(cls, sentences: Sequence[str], vectors: Vectors) -> EncodedDocument:
        def ending(marks: str) -> NDArray[np.bool_]:
            return np.array([bool(re.search(rf"[{marks}]\W*$", s[-12:])) for s in sentences], bool)

        return cls(vectors, ending(":;,；，"), ~ending(".?!:;,…。？！；，"))


class NearBeads(NamedTuple):
    """The beads near a stretch of path, in the order of where they end."""

    corners: Ints  # each bead's (i, j) before it, and after it
    nodes: Ints  # the same two, numbered from 0
    features: Floats  # a column for each of `WEIGHTS`


class _Stretch:
    def __init__(self, search: Search, sides: Sequence[EncodedDocument], path: Ints) -> None:
        self.search, self.sides, self.first = search, sides, path[0]
        own = [slice(path[0, side], path[-1, side]) for side in (0, 1)]
        vectors = [sides[side].vectors[own[side]] for side in (0, 1)]
        self.cosines = vectors[0] @ vectors[1].T
        # A run's meaning is near the sum of its sentences', the longer counting for more.
        weights = [np.diff(search.lengths[s][path[0, s] : path[-1, s] + 1]) ** 0.75 for s in (0, 1)]
        self.sums = [
            np.cumsum(np.pad(each * weight[:, None], ((1, 0), (0, 0))), 0, np.float32)
            for each, weight in zip(vectors, weights, strict=True)
        ]

    def gap(self, side: int, end: Ints) -> dict[str, Floats]:
        length = self.search.lengths[side][end] - self.search.lengths[side][end - 1]
        return {
            "gap": np.ones(len(end)),
            "gap's length": np.log(length) - 4,
            "gap's lack of a stop": self.sides[side].unstopped[end - 1] * 1.0,
        }

    def pair(self, shape: Ints, ends: Ints) -> dict[str, Floats]:
        search, (i, j), (a, b) = self.search, ends.T, shape
        members = [ends[:, [side]] - np.arange(shape[side], 0, -1) for side in (0, 1)]
        lengths = [
            search.lengths[s][ends[:, s]] - search.lengths[s][members[s][:, 0]] for s in (0, 1)
        ]
        local = [members[side] - self.first[side] for side in (0, 1)]
        runs = [
            unit(self.sums[s][local[s][:, -1] + 1] - self.sums[s][local[s][:, 0]]) for s in (0, 1)
        ]
        cosines = self.cosines[local[0][:, :, None], local[1][:, None, :]]
        words = search.forward.scores[search.forward.origin[members[0]] + j[:, None], b - 1].sum(1)
        words += search.backward.scores[search.backward.origin[members[1]] + i[:, None], a - 1].sum(
            1
        )
        chance = (search.by_chance[0][i, a - 1] + search.by_chance[1][j, b - 1]) / 2
        runs_on = [self.sides[side].runs_on[members[side]] for side in (0, 1)]
        return {
            "pair": np.ones(len(i)),
            "further sentences": np.full(len(i), a + b - 2.0),
            "words": words,
            "length": length_score(lengths[0], lengths[1], search.variance) - chance,
            "meaning": (runs[0] * runs[1]).sum(1) * (lengths[0] + lengths[1]) / 200,
            "nearest": (cosines.max(1).sum(1) + cosines.max(2).sum(1)) / 2,
            "runs on": runs_on[0][:, :-1].sum(1) + runs_on[1][:, :-1].sum(1),
            "ends otherwise": runs_on[0][:, -1] != runs_on[1][:, -1],
        }


def lattice(search: Search, sides: Sequence[EncodedDocument], path: Ints) -> NearBeads:
    top, left = path[0]
    near = np.zeros(path[-1] - path[0] + 1, bool)
    for (i, j), (k, m) in pairwise((path - path[0]).tolist()):
        near[max(i - _REACH, 0) : k + _REACH + 1, max(j - _REACH, 0) : m + _REACH + 1] = True
    rows, columns = slice(top, top + len(near)), np.arange(left, left + near.shape[1])
    near &= (search.low[rows, None] <= columns) & (columns <= search.high[rows, None])
    cells, numbers = np.argwhere(near), np.cumsum(near).reshape(near.shape) - 1
    stretch, parts = _Stretch(search, sides, path), []
    for shape in np.array([(1, 0), (0, 1), *SHAPES]):
        ends = cells[(cells >= shape).all(1)]
        ends = ends[near[tuple((ends - shape).T)]]
        nodes = np.stack([numbers[tuple((ends - shape).T)], numbers[tuple(ends.T)]], 1)
        ends, side = ends + path[0], int(shape[1] > 0)
        found = stretch.pair(shape, ends) if shape.all() else stretch.gap(side, ends[:, side])
        features = np.stack([found.get(name, np.zeros(len(ends))) for name in WEIGHTS], 1)
        parts.append((np.stack([ends - shape, ends], 1), nodes, features))
    corners, nodes, features = (np.concatenate(part) for part in zip(*parts, strict=True))
    order = np.argsort(nodes[:, 1], kind="stable")
    return NearBeads(corners[order], nodes[order], features[order])


@compiled
def posteriors(nodes: Ints, scores: Floats) -> tuple[float, Floats]:
    """The log of the sum over all paths, and the share of it that passes through each bead."""
    before = np.full(nodes[-1, 1] + 1, -1e30)
    after, shares = before.copy(), np.zeros(len(scores))
    before[0] = after[-1] = 0
    for bead in range(len(scores)):
        start, end = nodes[bead, 0], nodes[bead, 1]
        before[end] = np.logaddexp(before[end], before[start] + scores[bead])
    for bead in range(len(scores) - 1, -1, -1):
        start, end = nodes[bead, 0], nodes[bead, 1]
        after[start] = np.logaddexp(after[start], after[end] + scores[bead])
        shares[bead] = np.exp(before[start] + scores[bead] + after[end] - before[-1])
    return before[-1], shares


def _likeliest(beads: NearBeads) -> Ints:
    """The corners of the path, but for its first."""
    shares = posteriors(beads.nodes, beads.features @ np.array([*WEIGHTS.values()]))[1]
    # A sentence is left out just the same wherever the path passes it.
    steps = beads.corners[:, 1] - beads.corners[:, 0]
    for side in (0, 1):
        gaps = steps[:, 1 - side] == 0
        sentences = beads.corners[gaps, 0, side]
        shares[gaps] = np.bincount(sentences, shares[gaps])[sentences]
    best: dict[int, tuple[float, int]] = {0: (0.0, -1)}
    gains = zip(beads.nodes.tolist(), (shares - _WORTH_KEEPING).tolist(), strict=True)
    for bead, ((start, end), gain) in enumerate(gains):
        if start in best and (end not in best or best[start][0] + gain > best[end][0]):
            best[end] = best[start][0] + gain, bead
    path, node = [], beads.nodes[-1, 1]
    while node:
        path.append(best[node][1])
        node = beads.nodes[path[-1], 0]
    return beads.corners[path[::-1], 1]


def stretches(path: Ints) -> Iterator[Ints]:
    """A path in parts, cut where it runs one to one."""
    plain = (np.diff(path, axis=0) == 1).all(1)
    cuts = [0]
    for cut in range(_STEPS, len(plain) - _STEPS // 2, _STEPS):
        cuts.append(next((n for n in range(cut, cut + 50) if plain[n - 2 : n + 2].all()), cut))
    return (path[start : end + 1] for start, end in pairwise([*cuts, len(plain)]))


def refined(search: Search, sides: Sequence[EncodedDocument], path: Ints) -> Ints:
    if not path[-1].all():
        return path
    return np.concatenate(
        [path[:1], *(_likeliest(lattice(search, sides, p)) for p in stretches(path))]
    )
