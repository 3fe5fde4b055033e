"""Sentence alignment: by length and cognates, then again with a lexicon learned from the result.

The search keeps to a band around a chain of rare anchors, so time and memory are near linear.
"""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from lexforge.corpus import beads as loops
from lexforge.corpus.anchors import Anchors, Stems, first_anchors, learn_anchors
from lexforge.corpus.beads import LONGEST, Floats, Ints, Lists, Search, WordEvidence
from lexforge.corpus.refining import Encode, EncodedDocument, centred, near_words, refined
from lexforge.progress import SILENT, Reporter

PASSES = 2
_VARIANCE = 3.0  # of a translation's length, for each character
_MARGIN, _WIDEST_MARGIN = 16, 256  # sentences on each side of the guide
_OPEN_AREA = 100  # cells for each sentence, up to which the space between anchors is all searched
_RARE = 3  # sentences that a stem may be in and still guide the search


class Bead(NamedTuple):
    """Sentences that translate each other, by position. One side may be empty."""

    source: range
    target: range


@dataclass(frozen=True, slots=True)
class _Document:
    """One document."""

    first: int  # its first sentence among all of its language
    stems: sparse.csr_array
    characters: Floats  # of each sentence


def align_sentences(
    documents: Sequence[tuple[Sequence[str], Sequence[str]]],
    lexicon: Iterable[tuple[str, str]] = (),
    reporter: Reporter = SILENT,
    encode: Encode | None = None,
) -> list[list[Bead]]:
    """The beads of each pair of documents. What is learned from one pair helps the others.

    An encoder adds the words that it finds near each other to the lexicon, and has the last word.
    """
    if encode:
        sides = [[text for pair in documents for text in pair[side]] for side in (0, 1)]
        lexicon = [*lexicon, *near_words(sides[0], sides[1], encode)]
        vectors = [centred(encode(side)) for side in sides]
    source, target = (Stems(s for pair in documents for s in pair[side]) for side in (0, 1))
    texts = list(zip(_texts(documents, 0, source), _texts(documents, 1, target), strict=True))
    anchors = known = first_anchors(source, target, lexicon)
    paths = [_anchor_chain(*pair, known.links) for pair in texts]
    ratio = _length_ratio(texts, paths)
    aligned: list[list[Bead]] = []
    for done in range(PASSES):
        if done:
            matched = [
                (_shifted(bead.source, left.first), _shifted(bead.target, right.first))
                for (left, right), beads in zip(texts, aligned, strict=True)
                for bead in beads
                if bead.source and bead.target
            ]
            anchors = learn_anchors(source, target, matched, known)
            ratio = _length_ratio(texts, paths)
        for number, pair in enumerate(texts):
            reporter.progress("Aligning sentences", done * len(texts) + number, PASSES * len(texts))
            search, paths[number] = _search(pair, anchors, ratio, paths[number])
            if encode and done == PASSES - 1:
                meanings = [
                    EncodedDocument.of(sentences, every[text.first : text.first + len(sentences)])
                    for sentences, every, text in zip(documents[number], vectors, pair, strict=True)
                ]
                paths[number] = refined(search, meanings, paths[number])
        aligned = [
            [Bead(range(i, k), range(j, m)) for (i, j), (k, m) in pairwise(path.tolist())]
            for path in paths
        ]
    reporter.progress("Aligning sentences", 1, 1)
    return aligned


def _shifted(run: range, by: int) -> range:
    return range(run.start + by, run.stop + by)


def _texts(
    documents: Sequence[Sequence[Sequence[str]]], side: int, stems: Stems
) -> list[_Document]:
    texts, first = [], 0
    for sentences in (pair[side] for pair in documents):
        characters = np.array([len(s) - s.count(" ") + 1 for s in sentences], np.float64)
        texts.append(_Document(first, stems.matrix[first : first + len(sentences)], characters))
        first += len(sentences)
    return texts


def _length_ratio(texts: Sequence[tuple[_Document, _Document]], paths: Sequence[Ints]) -> float:
    """Target characters for each of the source, over the stretches where the two keep in step."""
    totals = np.ones(2)
    for (source, target), path in zip(texts, paths, strict=True):
        steps = np.diff(path, axis=0)
        in_step = (steps.max(1) <= 3 * steps.min(1)) | (len(steps) == 1)
        for side, text in enumerate((source, target)):
            totals[side] += np.diff(_running(text.characters)[path[:, side]])[in_step].sum()
    return float(totals[1] / totals[0])


def _running(counts: Floats) -> Floats:
    return np.concatenate(([0.0], np.cumsum(counts)))


def _anchor_chain(source: _Document, target: _Document, links: sparse.csr_array) -> Ints:
    """The longest chain of sentence pairs, in order on both sides, that share rare anchors."""
    rare = [text.stems.multiply(text.stems.sum(0) <= _RARE).tocsr() for text in (source, target)]
    shared = (rare[0] @ links @ rare[1].T).tocoo()
    points = sorted(zip(shared.row.tolist(), (-shared.col).tolist(), strict=True))
    ends: list[int] = []  # the lowest column that ends a chain of each length
    tips: list[int] = []
    before = []
    for number, (_, column) in enumerate(points):
        length = bisect_right(ends, -column - 1)
        before.append(tips[length - 1] if length else -1)
        ends[length : length + 1], tips[length : length + 1] = [-column], [number]
    chain, tip = [], tips[-1] if tips else -1
    while tip >= 0:
        chain.append((points[tip][0], -points[tip][1]))
        tip = before[tip]
    chain.reverse()
    # A true anchor has neighbours on about the same diagonal; a chance one stands alone.
    kept = [
        point
        for last, point, following in zip(chain, chain[1:], chain[2:], strict=False)
        if all(abs((p[0] - p[1]) - (point[0] - point[1])) <= _MARGIN / 2 for p in (last, following))
    ]
    return np.array([(0, 0), *kept, (len(source.characters), len(target.characters))], np.int64)


def _band(guide: Ints, margin: int) -> tuple[Ints, Ints]:
    """For each row, the first and last column within a margin of the guide."""
    rows, columns = guide[-1]
    low, high = np.full(rows + 1, columns), np.zeros(rows + 1, np.int64)
    for (i, j), (k, m) in pairwise(guide.tolist()):
        if (k - i) * (m - j) <= _OPEN_AREA * (k - i + m - j) * margin / _MARGIN:
            left, right = j, m
        else:
            line = np.linspace(j, m, k - i + 2).astype(np.int64)
            left, right = line[:-1], line[1:]
        low[i : k + 1] = np.minimum(low[i : k + 1], left)
        high[i : k + 1] = np.maximum(high[i : k + 1], right)
    row = np.arange(rows + 1)
    low, high = low[np.maximum(row - margin // 2, 0)], high[np.minimum(row + margin // 2, rows)]
    return np.maximum(low - margin // 2, 0), np.minimum(high + margin // 2, columns)


def _search(
    texts: tuple[_Document, _Document], anchors: Anchors, ratio: float, guide: Ints
) -> tuple[Search, Ints]:
    """The best path near a guide, searched again more widely while it touches the band's edge."""
    source, target = texts
    scaled = source.characters * math.sqrt(ratio), target.characters / math.sqrt(ratio)
    lengths = _running(scaled[0]), _running(scaled[1])
    by_chance = _chance_of_lengths(scaled[0]), _chance_of_lengths(scaled[1])
    margin, columns = _MARGIN, np.arange(len(target.characters) + 1)
    while True:
        low, high = _band(guide, margin)
        top, bottom = np.searchsorted(high, columns), np.searchsorted(low, columns, "right") - 1
        forward = _evidence(source, target, anchors.links, anchors.reliability[0], low, high)
        backward = _evidence(target, source, anchors.links.T, anchors.reliability[1], top, bottom)
        search = Search(low, high, lengths, by_chance, _VARIANCE, forward, backward)
        guide = loops.best_path(search)
        i, j = guide.T
        cramped = ((j - low[i] < 2) & (low[i] > 0)) | ((high[i] - j < 2) & (high[i] < columns[-1]))
        if margin >= _WIDEST_MARGIN or not cramped.any():
            return search, guide
        margin *= 2


def _chance_of_lengths(characters: Floats) -> Floats:
    """The log density of the length of each run, under a gamma distribution fitted to the text."""
    mean = (characters.sum() + 80) / (len(characters) + 1)  # a usual sentence steadies short texts
    shape = mean**2 * (len(characters) + 1) / (((characters - mean) ** 2).sum() + mean**2)
    shape = min(max(shape, 1.0), 4.0)
    running, density = _running(characters), np.zeros((len(characters) + 1, LONGEST))
    for k in range(1, LONGEST + 1):
        x = (running[k:] - running[:-k]) * shape / mean
        log_gamma = (k * shape - 1) * np.log(x) - x - math.lgamma(k * shape)
        density[k:, k - 1] = np.maximum(log_gamma, -8) + math.log(shape / mean)
    return density


def _lists(matrix: sparse.sparray) -> Lists:
    rows = matrix.tocsr()
    return Lists(rows.indptr.astype(np.int64), rows.indices.astype(np.int64))


def _evidence(
    own: _Document,
    other: _Document,
    links: sparse.sparray,
    reliability: Floats,
    low: Ints,
    high: Ints,
) -> WordEvidence:
    count = len(own.characters)
    # Sentence i is in the beads that end on the next LONGEST rows.
    first, last = low[1:], high[np.minimum(np.arange(count) + LONGEST, count)]
    widths = last - first + 1
    evidence = WordEvidence(
        np.cumsum(widths) - last - 1, np.zeros((widths.sum(), LONGEST), np.float32)
    )
    sizes = _running(np.diff(other.stems.indptr).astype(np.float64))
    rate = links @ other.stems.sum(0) / max(sizes[-1], 1)
    lists = _lists(own.stems), _lists(links), _lists(other.stems.T)
    loops.score_words(*lists, reliability * (rate > 0), rate, sizes, first, last, evidence)
    return evidence
