"""Which words of a sentence pair are spelled alike."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from lexforge.align.numerics.arrays import Floats, Ints
from lexforge.align.numerics.lanes import bit_count
from lexforge.align.sharding.pieces import Text
from lexforge.compiling import compiled

ALIKE = 0.5  # below this, likeness is chance
_LONGEST = 30  # letters compared
SHORT = 4  # shorter words are alike only when they are the same
_ALPHABET = 1024  # code points are told apart modulo this


class Letters(NamedTuple):
    """A vocabulary's letters, without case or accents."""

    letters: Ints  # a row for each word
    lengths: Ints
    sets: Ints  # a bit for each letter that the word has

    def of(self, words: Ints) -> Letters:
        return Letters(*(column.take(words, axis=0) for column in self))


def spellings(letters: Sequence[str]) -> Letters:
    points = np.array(letters, f"U{_LONGEST}").view(np.uint32).reshape(-1, _LONGEST)
    codes = points.astype(np.uint16) % _ALPHABET
    lengths = np.minimum(np.fromiter(map(len, letters), np.int64), _LONGEST)
    sets = np.zeros(len(letters), np.int64)
    for place, column in enumerate(codes.T):
        sets |= (place < lengths).astype(np.int64) << column % 64
    return Letters(codes, lengths, sets)


@compiled
def _in_common(masks: Ints, length: int, spelled: Letters, word: int) -> int:
    """The length of the longest common subsequence, by Hyyrö's bit vectors.

    For each letter, `masks` says where the other word, of `length` letters, has it.
    """
    unmatched = -1
    for k in range(np.uint64(spelled.lengths[word])):
        matched = unmatched & masks[spelled.letters[word, k]]
        unmatched = (unmatched + matched) | (unmatched - matched)
    return bit_count(~unmatched & ((1 << length) - 1))  # type: ignore[no-any-return]


@compiled
def _find_alike(
    source: Text, target: Text, ours: Letters, theirs: Letters, alike: Ints, likeness: Floats
) -> int:
    masks = np.zeros(_ALPHABET, np.int64)
    hopeful = np.empty(len(target.words) + 1, np.uint32)
    size = cell = 0
    for pair in range(len(source.starts) - 1):
        others = target.words[target.starts[pair] : target.starts[pair + 1]]
        for token in range(source.starts[pair], source.starts[pair + 1]):
            word = np.uint32(source.words[token])
            length, own, found = ours.lengths[word], ours.sets[word], np.uint64(0)
            for j in range(np.uint64(len(others))):
                # Each letter that the other word lacks is one fewer in common.
                its_length, its = (
                    theirs.lengths[np.uint32(others[j])],
                    theirs.sets[np.uint32(others[j])],
                )
                most = min(length - bit_count(own & ~its), its_length - bit_count(its & ~own))
                longer, long = max(length, its_length), min(length, its_length) >= SHORT
                hopeful[found] = j
                found += np.uint64((most == longer) | (long & (most > ALIKE * longer)))
            if found:
                for k in range(length):
                    masks[ours.letters[word, k]] |= 1 << k
                for j in hopeful[:found]:
                    other = np.uint32(others[j])
                    common = _in_common(masks, length, theirs, other)  # type: ignore[arg-type]
                    longer = max(length, theirs.lengths[other])
                    long = min(length, theirs.lengths[other]) >= SHORT
                    if common > ALIKE * longer and (long or common == longer):
                        alike[size], likeness[size] = cell + j, common / longer
                        size += 1
                for k in range(length):
                    masks[ours.letters[word, k]] = 0
            cell += len(others)
    return size


def alike_cells(
    source: Text, target: Text, cells: int, ours: Letters, theirs: Letters
) -> tuple[Ints, Floats]:
    """The cells whose two words are more than `ALIKE`, and their likeness.

    That is their longest common subsequence over the longer word's length.
    """
    alike, likeness = np.empty(cells, np.int32), np.empty(cells, np.float32)
    size = _find_alike(source, target, ours, theirs, alike, likeness)
    return alike[:size].copy(), likeness[:size].copy()
