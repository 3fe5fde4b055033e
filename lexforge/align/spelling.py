"""Which words of a sentence pair are spelled alike."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexforge.align.arrays import Floats, Ints
from lexforge.align.cells import Rows
from lexforge.compiling import compiled

ALIKE = 0.5  # below this, likeness is chance
_LONGEST = 30  # letters compared
SHORT = 4  # shorter words are alike only when they are the same
_ALPHABET = 1024  # code points are told apart modulo this


class Spellings(NamedTuple):
    """A vocabulary's letters, without case or accents."""

    letters: Ints
    starts: Ints


def spellings(letters: Sequence[str]) -> Spellings:
    plain = [word[:_LONGEST] for word in letters]
    points = np.frombuffer("".join(plain).encode("utf-32-le", "replace"), np.uint32)
    starts = np.cumsum([0, *map(len, plain)])
    return Spellings((points % _ALPHABET).astype(np.uint16), starts)


@compiled
def _mark(masks: Ints, spelled: Spellings, word: int, on: bool) -> None:
    """Set, or clear, the bits that say where each letter stands in the word."""
    for k in range(spelled.starts[word], spelled.starts[word + 1]):
        letter = spelled.letters[k]
        masks[letter] = masks[letter] | 1 << (k - spelled.starts[word]) if on else 0


@compiled
def _likeness(masks: Ints, length: int, spelled: Ints, begin: int, end: int) -> float:
    """The longest common subsequence over the longer word's length, by Hyyrö's bit vectors."""
    longer, shorter = max(length, end - begin), min(length, end - begin)
    if shorter <= ALIKE * longer or (shorter < SHORT and shorter != longer):
        return 0.0
    unmatched = -1
    for k in range(np.uint64(begin), np.uint64(end)):
        matched = unmatched & masks[spelled[k]]
        unmatched = (unmatched + matched) | (unmatched - matched)
    found, common = ~unmatched & ((1 << length) - 1), 0
    while found:
        found &= found - 1
        common += 1
    return common / longer if shorter >= SHORT or common == longer else 0.0


@compiled
def alike_cells(
    cells: Floats, rows: Rows, source: Ints, target: Ints, ours: Spellings, theirs: Spellings
) -> None:
    """Set each cell to the likeness of its two words, from 0 to 1."""
    masks = np.zeros(_ALPHABET, np.int64)
    compared = np.zeros(len(theirs.starts), np.int32)  # one more than the source word, last time
    known = np.empty(len(theirs.starts), np.float32)
    held = -1
    for row in range(len(rows.token)):
        word = source[rows.token[row]]
        if word != held:
            if held >= 0:
                _mark(masks, ours, held, False)
            _mark(masks, ours, word, True)
            held = word
        length = ours.starts[word + 1] - ours.starts[word]
        cell, first = np.uint64(rows.cell[row]), np.uint64(rows.first[row])
        for j in range(np.uint64(rows.width[row])):
            other = np.uint32(target[first + j])
            if compared[other] != word + 1:
                compared[other] = word + 1
                begin, end = theirs.starts[other], theirs.starts[other + 1]
                known[other] = _likeness(masks, length, theirs.letters, begin, end)
            cells[cell + j] = known[other]
