"""Vectors in which the words of two lists, perhaps of two languages, can be compared."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lexforge.meaning.encoder import Vectors, unit
from lexforge.meaning.word_vectors import WordVectors

BACKGROUND = 1000  # words of each language
_BLOCK = 4000  # pairs compared at a time
_SHRINKING = 0.3  # of the mean spread, added to each axis's, since the background is small
_EVENNESS = 0.7  # at 1 every axis counts alike, and at 0 each keeps its length


class Speaker(NamedTuple):
    """An encoder as it reads one language."""

    vectors: WordVectors
    background: Sequence[str] = ()  # common words, which show how all the language's vectors lean


def common_words(language: str) -> list[str]:
    """A background for the language: everyday words, but not the function words at the top."""
    import wordfreq

    # Asked for a language that it lacks, wordfreq would answer for the nearest one.
    if language not in wordfreq.available_languages():
        return []
    words = [word for word in wordfreq.top_n_list(language, 5 * BACKGROUND) if word.isalpha()]
    return words[100::4][:BACKGROUND]


def in_one_space(
    speakers: tuple[Speaker, Speaker], words: tuple[Sequence[str], Sequence[str]]
) -> tuple[Vectors, Vectors]:
    """A row for each word, such that unrelated words have a cosine near 0. "" gets zeros.

    Each language is centred on its own background, and the axes are evened out over both. So a
    pair's cosine does not depend on the other words, unless a language has no background.
    """
    found, backgrounds = [], []
    for speaker, own in zip(speakers, words, strict=True):
        present = np.flatnonzero([bool(word) for word in own])
        if not len(present):
            return np.zeros((len(words[0]), 1), "f"), np.zeros((len(words[1]), 1), "f")
        rows = speaker.vectors.encode(filter(None, own))
        background = speaker.vectors.encode(speaker.background) if speaker.background else rows
        centre = background.mean(axis=0) * (len(background) > 20)
        found.append(np.zeros((len(own), rows.shape[1]), np.float32))
        found[-1][present] = rows - centre
        backgrounds.append(background - centre)
    both = np.concatenate(backgrounds).astype(float)
    spreads, axes = np.linalg.eigh(both.T @ both)
    evened = axes * (np.abs(spreads) + _SHRINKING * spreads.mean() + 1e-9) ** (-_EVENNESS / 2)
    return unit(found[0] @ evened), unit(found[1] @ evened)


def cosines(
    spaces: Sequence[tuple[Vectors, Vectors]], rows: NDArray[Any], columns: NDArray[Any]
) -> NDArray[np.float64]:
    """For each pair of rows, the mean cosine in the spaces that know both, or NaN if none does."""
    sums, counts = np.zeros((2, len(rows)))
    for ours, theirs in spaces:
        counts += np.asarray(ours.any(axis=1))[rows] & np.asarray(theirs.any(axis=1))[columns]
        for block in (slice(start, start + _BLOCK) for start in range(0, len(rows), _BLOCK)):
            sums[block] += np.einsum("ij,ij->i", ours[rows[block]], theirs[columns[block]])
    return np.where(counts, sums / np.maximum(counts, 1), np.nan)
