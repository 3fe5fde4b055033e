"""Numbering the words of text that is already tokenised, with no string made for a token."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lexforge.align.numerics.arrays import Ints
from lexforge.align.sharding.pieces import NumberedText
from lexforge.compiling import compiled

# Where `str.split` cuts. No space comes after U+3000, so the last place stands for all the rest.
_SPACE = np.array([chr(point).isspace() for point in range(0x3002)])


@compiled
def _number(
    points: Ints, ends: Ints, space: Ints, slots: Ints, spans: Ints, tokens: Ints, lengths: Ints
) -> int:
    """Fill `tokens` and `lengths`, and return how many different words there are.

    `spans` gets where each word first stands. `slots` is a hash table, whose size is a power of 2.
    """
    one, mask, last = np.uint64(1), np.uint64(len(slots) - 1), np.uint32(len(space) - 1)
    at, size, words = np.uint64(0), 0, 0
    for sentence in range(len(ends)):
        end, before = np.uint64(ends[sentence]), size
        while at < end:
            start, key = at, np.uint64(0)
            while at < end and not space[min(points[at], last)]:
                key = (key ^ np.uint64(points[at])) * np.uint64(0x9E3779B97F4A7C15)
                at += one
            if at == start:
                at += one
                continue
            slot = key >> np.uint64(32) & mask
            while slots[slot]:
                other, differs = spans[slots[slot] - 1, 0], np.uint32(0)
                if spans[slots[slot] - 1, 1] - other == at - start:
                    for k in range(at - start):
                        differs |= points[other + k] ^ points[start + k]
                    if not differs:
                        break
                slot = (slot + one) & mask
            if not slots[slot]:
                spans[words, 0], spans[words, 1] = start, at
                slots[slot] = words = words + 1
            tokens[size] = slots[slot] - 1
            size += 1
        lengths[sentence] = size - before
    return words


def split_at_spaces(texts: Sequence[str]) -> NumberedText:
    """What `pieces.number` makes of `text.split()` for each."""
    whole = "".join(texts)
    points = np.frombuffer(whole.encode("utf-32-le", "surrogatepass"), np.uint32)
    ends = np.cumsum(np.fromiter(map(len, texts), np.int64))
    most = (len(whole) + len(texts)) // 2 + 1
    slots, spans = np.zeros(1 << most.bit_length(), np.int32), np.empty((most, 2), np.uint64)
    tokens, lengths = np.empty(most, np.int32), np.empty(len(texts), np.int64)
    count = _number(points, ends, _SPACE, slots, spans, tokens, lengths)
    words = [whole[start:end] for start, end in zip(*spans[:count].T.tolist(), strict=True)]
    return NumberedText(words, [], tokens[: lengths.sum()], tokens[:0], lengths)
