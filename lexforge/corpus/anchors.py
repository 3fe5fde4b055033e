"""Words that show which sentences translate each other: cognates, known and learned entries."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from lexforge.text.decoding import fold

Floats = NDArray[np.float64]

STEM, COGNATE = 5, 4  # letters that must agree
FIRST_GUESS = 0.3  # how often a word's anchor is taken to appear in its translation
_PRIOR_SENTENCES = 3  # the weight of that guess against what an alignment shows
_LEAST_TOGETHER, _LEAST_G2 = 2, 20.0
_NEAR_BEST = 0.5  # of the strongest G² that either stem has
_MOST_BEADS = 20_000  # to learn from, which bounds memory

_TOKEN = re.compile(r"\d+|[^\W\d_]+|[?!:;()%«»\"“”„]")
_ALIKE = str.maketrans("kzy«»“”„", 'cci"""""')


@lru_cache(maxsize=200_000)
def _stem(token: str) -> str:
    if token.isdigit():
        return token
    return fold(token).translate(_ALIKE).replace("ph", "f").replace("th", "t")[:STEM]


class Stems:
    """The sentences of one language's documents, as a matrix of which stems each holds."""

    def __init__(self, sentences: Iterable[str]) -> None:
        self.ids: dict[str, int] = {}
        items, starts = [], [0]
        for sentence in sentences:
            stems = dict.fromkeys(map(_stem, _TOKEN.findall(sentence)))
            items += [self.ids.setdefault(stem, len(self.ids)) for stem in stems]
            starts.append(len(items))
        shape = len(starts) - 1, len(self.ids)
        self.matrix = sparse.csr_array((np.ones(len(items), np.int32), items, starts), shape)


@dataclass(frozen=True, slots=True)
class Anchors:
    """Stems that translate each other, and how often each side's stem has its partner nearby."""

    links: sparse.csr_array  # source stem by target stem
    reliability: tuple[Floats, Floats]


def first_anchors(source: Stems, target: Stems, lexicon: Iterable[tuple[str, str]]) -> Anchors:
    """Cognates, numbers, punctuation and the entries of a lexicon."""

    def key(stem: str) -> str | None:
        if not stem.isalpha():
            return stem
        return stem[:COGNATE] if len(stem) >= COGNATE - 1 else None

    alike = defaultdict(list)
    for stem, number in target.ids.items():
        alike[key(stem)].append(number)
    alike.pop(None, None)
    pairs = {(s, t) for stem, s in source.ids.items() for t in alike.get(key(stem), ())}
    for entry in lexicon:
        # Of several words, the longest says the most.
        left, right = (_stem(max(_TOKEN.findall(side), key=len, default="")) for side in entry)
        if left in source.ids and right in target.ids:
            pairs.add((source.ids[left], target.ids[right]))
    rows, columns = np.array(sorted(pairs), np.int64).reshape(-1, 2).T
    shape = len(source.ids), len(target.ids)
    links = sparse.csr_array((np.ones(len(rows), np.int32), (rows, columns)), shape)
    return Anchors(links, (FIRST_GUESS * (links.sum(1) > 0), FIRST_GUESS * (links.sum(0) > 0)))


def _in_beads(stems: Stems, runs: Sequence[range]) -> sparse.csr_array:
    members = [sentence for run in runs for sentence in run]
    starts = np.cumsum([0, *map(len, runs)])
    shape = len(runs), stems.matrix.shape[0]
    beads = sparse.csr_array((np.ones(len(members), np.int32), members, starts), shape)
    return (beads @ stems.matrix).sign()


def learn_anchors(
    source: Stems, target: Stems, beads: Sequence[tuple[range, range]], known: Anchors
) -> Anchors:
    """Add the stems that an alignment keeps together, and measure how reliable every anchor is."""
    beads = beads[:: len(beads) // _MOST_BEADS + 1]
    left = _in_beads(source, [bead[0] for bead in beads])
    right = _in_beads(target, [bead[1] for bead in beads])
    links = (known.links + _associated(left, right)).sign()
    return Anchors(links, (_reliability(left, right, links), _reliability(right, left, links.T)))


def _associated(left: sparse.csr_array, right: sparse.csr_array) -> sparse.csr_array:
    """Pairs that occur together far more than by chance (Dunning's G²), and little with others."""
    together = (left.T @ right).tocoo()
    total, shape = left.shape[0], together.shape
    often = together.data >= _LEAST_TOGETHER
    rows, columns, both = together.row[often], together.col[often], together.data[often] * 1.0
    one, other = left.sum(0)[rows] * 1.0, right.sum(0)[columns] * 1.0

    def entropy(*counts: Floats) -> Floats:
        return np.asarray(sum(count * np.log(np.maximum(count, 1)) for count in counts))

    cells = entropy(both, one - both, other - both, total - one - other + both)
    margins = entropy(one, total - one, other, total - other) - total * np.log(max(total, 1))
    g2 = 2 * (cells - margins) * (both * total > one * other)
    best = np.zeros(shape[0]), np.zeros(shape[1])
    np.maximum.at(best[0], rows, g2)
    np.maximum.at(best[1], columns, g2)
    keep = (g2 >= _LEAST_G2) & (g2 >= _NEAR_BEST * np.maximum(best[0][rows], best[1][columns]))
    return sparse.csr_array((np.ones(keep.sum(), np.int32), (rows[keep], columns[keep])), shape)


def _reliability(own: sparse.csr_array, other: sparse.csr_array, links: sparse.csr_array) -> Floats:
    """The share of a stem's beads that hold a partner, beyond the share of all beads that do."""
    offered = (other @ links.T).sign()
    chance = offered.sum(0) / max(own.shape[0], 1)
    seen, hits = own.sum(0), own.multiply(offered).sum(0)
    share = (hits - seen * chance + _PRIOR_SENTENCES * FIRST_GUESS) / (
        seen * (1 - chance) + _PRIOR_SENTENCES
    )
    return np.asarray(np.clip(share, 0, 0.9) * (links.sum(1) > 0))
