"""Lemma-by-context matrices, and Dice similarity over them (Gamallo, §4.3)."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from lexforge.triangulate.crossing import Key
from lexforge.triangulate.dependencies import CONTENT, Dependency

Lemma = tuple[str, str]  # with its part of speech
Context = tuple[str, bool, Lemma]  # a relation, whether the other word is the head, and that word


@dataclass(frozen=True)
class Profiles:
    """How often each lemma of one language occurs in each context."""

    rows: dict[Lemma, int]
    columns: dict[Context, int]
    counts: sparse.csr_array


def profiles(dependencies: Mapping[Dependency, int]) -> Profiles:
    """Each dependency gives its head a context, and its dependent another."""
    rows: dict[Lemma, int] = {}
    columns: dict[Context, int] = {}
    cells = []
    for (relation, *words), count in sorted(dependencies.items()):
        head, dependent = (words[0], words[1]), (words[2], words[3])
        for lemma, context in (
            (head, (relation, False, dependent)),
            (dependent, (relation, True, head)),
        ):
            row = rows.setdefault(lemma, len(rows))
            cells.append((row, columns.setdefault(context, len(columns)), count))
    row_of, column_of, values = np.array(cells, dtype=np.int64).reshape(-1, 3).T
    shape = (len(rows), len(columns))
    return Profiles(rows, columns, sparse.csr_array((values * 1.0, (row_of, column_of)), shape))


def seed_contexts(source: Profiles, target: Profiles, pairs: Iterable[Key]) -> NDArray[np.int64]:
    """The pairs of columns that translate each other, by a dictionary that may be noisy."""
    translations: dict[str, set[tuple[str, str]]] = defaultdict(set)
    for key in pairs:
        translations[key.source.lower()].add((key.target.lower(), key.pos))
    seeds = {
        (column, other)
        for (relation, upward, (word, pos)), column in source.columns.items()
        for translation, tag in translations.get(word, ())
        if tag in (pos, "")
        and (other := target.columns.get((relation, upward, (translation, pos)))) is not None
    }
    return np.array(sorted(seeds), dtype=np.int64).reshape(-1, 2)


class _ContextCounts:
    """One language's counts over the seed contexts."""

    def __init__(self, rows: dict[Lemma, int], counts: sparse.csr_array) -> None:
        self.rows = rows
        self.by_lemma = counts
        self.by_context = counts.tocsc()
        self.totals = counts.sum(axis=1)
        self.tags = np.array([pos for _, pos in rows], dtype="U4")

    def dice(self, row: int, other: _ContextCounts) -> NDArray[np.float64]:
        """A lemma's similarity to each of the other side's. One row at a time is ever dense."""
        span = slice(*self.by_lemma.indptr[row : row + 2])
        contexts, counts = self.by_lemma.indices[span], self.by_lemma.data[span]
        index = other.by_context
        starts = index.indptr[contexts]
        sizes = index.indptr[contexts + 1] - starts
        cells = np.arange(sizes.sum()) + np.repeat(starts - sizes.cumsum() + sizes, sizes)
        least = np.minimum(index.data[cells], np.repeat(counts, sizes))
        shared = np.bincount(index.indices[cells], least, len(other.rows))
        dice: NDArray[np.float64] = 2 * shared / np.maximum(self.totals[row] + other.totals, 1e-9)
        return dice


@dataclass(frozen=True, slots=True)
class Overlap:
    """How alike the contexts of a pair's two words are."""

    dice: float
    rank: int | None  # the better of each word's place in the other's list; None if Dice is 0
    seen: int  # how often the rarer word occurs in a seed context


def _places(
    own: _ContextCounts, other: _ContextCounts, wanted: Mapping[int, list[int]]
) -> dict[tuple[int, int], tuple[float, int]]:
    """For each row, the Dice and the rank of the wanted rows among those of its part of speech."""
    found = {}
    for row, candidates in wanted.items():
        dice = own.dice(row, other)
        if own is other:
            dice[row] = 0
        rivals = np.flatnonzero(dice)
        rivals = rivals[other.tags[rivals] == own.tags[row]]
        scores = dice[rivals]
        for candidate in candidates:
            mine = dice[candidate]
            ahead = (scores > mine) | ((scores == mine) & (rivals < candidate))
            found[row, candidate] = float(mine), int(ahead.sum()) + 1
    return found


def compare(
    source: Profiles, target: Profiles, pairs: Iterable[Key], seeds: Iterable[Key] | None
) -> dict[Key, Overlap]:
    """The likeness of each pair whose two words occur in the corpora.

    `seeds` translates the contexts. It is None where both sides are one corpus.
    """
    if seeds is None:
        a = c = _ContextCounts(source.rows, source.counts)
    else:
        columns = seed_contexts(source, target, seeds)
        a = _ContextCounts(source.rows, source.counts[:, columns[:, 0]])
        c = _ContextCounts(target.rows, target.counts[:, columns[:, 1]])
    cells: dict[tuple[int, int], list[Key]] = defaultdict(list)
    for key in pairs:
        for pos in [key.pos] if key.pos else CONTENT:
            i, j = a.rows.get((key.source.lower(), pos)), c.rows.get((key.target.lower(), pos))
            if i is not None and j is not None and a.totals[i] and c.totals[j]:
                cells[i, j].append(key)
                break
    of_source, of_target = defaultdict(list), defaultdict(list)
    for i, j in cells:
        of_source[i].append(j)
        of_target[j].append(i)
    forward, backward = _places(a, c, of_source), _places(c, a, of_target)
    found: dict[Key, Overlap] = {}
    for (i, j), keys in cells.items():
        dice, rank = forward[i, j]
        best = min(rank, backward[j, i][1]) if dice else None
        found |= dict.fromkeys(keys, Overlap(dice, best, int(min(a.totals[i], c.totals[j]))))
    return found
