"""The E step: how likely each link of each sentence pair is.

A pair of I source and J target words owns I × J consecutive cells, a row for each source word.
The cells come in holding joint weights. `forward` is the model in which each target word chooses
a source word or the null word, and `backward` the one in which each source word chooses. The cells
go out holding the product of the two posteriors, and `forward` and `backward`, unless they are
empty, get the posteriors themselves. All three, and each `scale`, must be `lanes.padded`.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from lexforge.align.numerics.arrays import ONE, Floats, Ints
from lexforge.align.numerics.lanes import (
    BLOCK,
    LANES,
    add_whole,
    lane,
    load,
    positive,
    splat,
    spliced,
    store,
    summed,
    transpose_block,
)
from lexforge.compiling import compiled

REACH = 5  # jumps of up to this many words either way have a weight of their own
FAR = 2 * REACH + 1  # the column for all longer jumps; column REACH + d is the jump d
JUMPS = FAR + 1

_f = np.float32


class TokenWeights(NamedTuple):
    """One language's words in a shard, with what the model knows of each token."""

    starts: Ints  # of each sentence, and the end of the last
    scale: Floats  # turns the token's joint weights into probabilities of what it emits
    null: Floats  # the weight of the null word emitting the token
    kind: Ints  # the token's row in the jump tables; row 0 is the edge of a sentence
    leaving: Floats  # weights of the jumps made after a word of each kind, as `jump_rows`
    arriving: Floats  # factors for the jumps made to reach a word of each kind


def jump_rows(table: Floats) -> Floats:
    """A table with a column for each jump, widened with zeros to one vector a row."""
    return np.pad(table.astype(_f), ((0, 0), (0, LANES - JUMPS)))


@compiled
def order_free(
    cells: Floats, source: TokenWeights, target: TokenWeights, forward: Floats, backward: Floats
) -> None:
    """IBM Model 1 both ways. The null word weighs as much as one more word."""
    totals = np.zeros(len(target.null) + LANES, _f)
    row_factors = np.empty(len(source.null), _f)
    cell = 0
    for pair in range(len(source.starts) - 1):
        top, bottom = source.starts[pair], source.starts[pair + 1]
        first = target.starts[pair]
        width = target.starts[pair + 1] - first
        for j in range(width):
            totals[j] = target.null[first + j]
        for i in range(top, bottom):
            row, along = cell + (i - top) * width, splat(0)
            for j in range(0, width, LANES):
                joint = spliced(load(cells, row + j), width - j, 0)
                store(totals, j, load(totals, j) + joint * source.scale[i])
                along = along + joint * load(target.scale, first + j)
            row_factors[i] = _f(1) / (summed(along) + source.null[i])
        for j in range(width):
            totals[j] = _f(1) / totals[j]
        for i in range(top, bottom):
            for j in range(0, width, LANES):
                joint = load(cells, cell + j)
                ahead = joint * source.scale[i] * load(totals, j)
                back = joint * row_factors[i] * load(target.scale, first + j)
                store(cells, cell + j, spliced(ahead * back, width - j, joint))
                if len(forward):
                    store(forward, cell + j, ahead)
                    store(backward, cell + j, back)
            cell += width


@compiled
def _forward_backward(
    emission: Floats,
    states: int,
    side: TokenWeights,
    first: int,
    last: int,
    work: Floats,
    jumps: Ints,
) -> None:
    """Turn row j + 1 of `emission`, for word j, into the posterior of its link to each state.

    State 0 stands before the sentence and state `states - 1` after it, where the last jump must
    land. A word that the null word emits leaves the state as it was. Expected jumps are added to
    `jumps` unless it is empty.
    """
    words = last - first
    span = (states + LANES - 1) // LANES * LANES  # padded with states that emit nothing
    # Rows of `seen` and `ahead` lie between vectors of zeros, so no jump needs a bounds check.
    pitch, zero = span + LANES, splat(0)
    seen, linked, weights = work[0], work[1], work[2]
    beta, ahead, inverses, fars = work[3], work[4], work[5], work[6]
    for i in range(0, pitch + LANES, LANES):
        store(seen, i, zero)
        store(ahead, i, zero)
        store(beta, i, splat(1))
    seen[LANES] = inverses[0] = 1

    before = 0
    for j in range(words + 1):
        after = side.kind[first + j] if j < words else 0
        null = side.null[first + j] if j < words else _f(0)
        # A near jump's weight is given as its excess over a far one's.
        near = load(side.leaving, before * LANES) * load(side.arriving, after * LANES)
        near = near * (_f(1) / summed(near))
        far = fars[j] = lane(near, FAR) / _f(max(states - REACH, REACH))
        near = spliced(positive(near - far), FAR, 0)
        store(weights, j * LANES, near)
        before, inverse, total, row = after, inverses[j], zero, LANES + j * pitch
        for i in range(0, span, LANES):
            reached = zero
            for d in range(FAR):
                reached = reached + load(seen, row + i + REACH - d) * lane(near, d)
            link = (reached * inverse + far) * load(emission, (j + 1) * span + i)
            value = link + load(seen, row + i) * (null * inverse)
            store(linked, j * span + i, link)
            store(seen, row + pitch + i, value)
            total = total + value
        store(seen, row + pitch + span, zero)
        inverses[j + 1] = _f(1) / summed(total)

    after = 0
    for j in range(words, -1, -1):
        inverse, total, far = inverses[j + 1], zero, fars[j]
        null = side.null[first + j] * inverse if j < words else _f(0)
        for i in range(0, span, LANES):
            later, at = load(beta, i) * inverse, (j + 1) * span + i
            value = load(emission, at) * later
            store(ahead, LANES + i, value)
            store(emission, at, load(linked, j * span + i) * later)
            total = total + value
        distant, near = far * summed(total), load(weights, j * LANES)
        for i in range(0, span, LANES):
            reached = load(beta, i) * null
            for d in range(FAR):
                reached = reached + load(ahead, LANES + i + d - REACH) * lane(near, d)
            store(beta, i, reached + distant)
        before = side.kind[first + j - 1] if j else 0
        if len(jumps):
            even = odd = zero
            for i in range(LANES, LANES + states, 2):
                state = np.uint64(j * pitch + i)
                even = even + load(ahead, i - REACH) * seen[state]
                odd = odd + load(ahead, i + 1 - REACH) * seen[state + np.uint64(1)]
            met = spliced((even + odd) * inverses[j], FAR, 0)
            rest = max(distant - far * summed(met), _f(0))
            counts = spliced(met * (near + far), FAR, rest) * ONE
            add_whole(jumps, before * LANES, counts)
            add_whole(jumps, (jumps.shape[1] + after) * LANES, counts)
        after = before


@compiled
def _transpose(matrix: Floats, height: int, width: int, turned: Floats) -> None:
    for i in range(0, height, BLOCK):
        for j in range(0, width, BLOCK):
            transpose_block(matrix, i * width + j, width, turned, j * height + i, height)


@compiled
def hidden_markov(
    cells: Floats,
    source: TokenWeights,
    target: TokenWeights,
    forward: Floats,
    backward: Floats,
    source_jumps: Ints,
    target_jumps: Ints,
    work: Floats,
) -> None:
    """The HMM over jumps, both ways. `work` comes from `scratch`.

    The jumps are by leaving or arriving, kind, and lane.
    """
    # A pair's emissions have a border for the states before and after it, and are padded to whole
    # vectors. `ours` has a row for each source word. `theirs` is turned from, and back to, `level`.
    ours, theirs, level = work[7], work[8], work[9]
    cell: Any = np.int64(0)
    for pair in range(len(source.starts) - 1):
        top, bottom = source.starts[pair], source.starts[pair + 1]
        first, last = target.starts[pair], target.starts[pair + 1]
        height, width = bottom - top, last - first
        if height == 0:
            continue
        down, across = (height + 1 + LANES) // LANES * LANES, (width + 1 + LANES) // LANES * LANES
        for at in range(0, down * across, LANES):
            store(ours, at, splat(0))
            store(level, at, splat(0))
        for i in range(height):
            for j in range(0, width, LANES):
                joint, at = load(cells, cell + i * width + j), (i + 1) * across + 1 + j
                joint = spliced(joint, width - j, 0)
                store(ours, at, joint * load(target.scale, first + j))
                store(level, at, joint * source.scale[top + i])
        ours[(height + 1) * across + width + 1] = level[(height + 1) * across + width + 1] = 1

        _transpose(level, down, across, theirs)
        _forward_backward(theirs, height + 2, target, first, last, work, target_jumps)
        _transpose(theirs, across, down, level)
        _forward_backward(ours, width + 2, source, top, bottom, work, source_jumps)

        for i in range(height):
            for j in range(0, width, LANES):
                at = (i + 1) * across + 1 + j
                ahead, back = load(level, at), load(ours, at)
                store(cells, cell + j, spliced(ahead * back, width - j, load(cells, cell + j)))
                if len(forward):
                    store(forward, cell + j, ahead)
                    store(backward, cell + j, back)
            cell += width


def scratch(longest: int) -> Floats:
    """Working space for `hidden_markov`, on sentences of up to `longest` words."""
    side = (longest // LANES + 4) * LANES
    # Ten rows that each start a cache line, and not at one place in their pages.
    room = np.zeros(10 * (side * side + 5 * LANES) + LANES, _f)
    start = -room.ctypes.data // room.itemsize % LANES
    return room[start : start + len(room) - LANES].reshape(10, -1)
