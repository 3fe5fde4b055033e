"""The E step: how likely each link of each sentence pair is.

A pair of I source and J target words owns I × J consecutive cells, a row for each source word.
The cells come in holding joint weights. `forward` is the model in which each target word chooses
a source word or the null word, and `backward` the one in which each source word chooses.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from lexforge.align.arrays import ONE, Floats, Ints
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
    leaving: Floats  # weights of the jumps made after a word of each kind
    arriving: Floats  # factors for the jumps made to reach a word of each kind


@compiled
def order_free(
    cells: Floats, source: TokenWeights, target: TokenWeights, forward: Floats, backward: Floats
) -> None:
    """IBM Model 1 both ways. The null word weighs as much as one more word."""
    totals = np.empty(len(target.null), _f)
    cell = 0
    for pair in range(len(source.starts) - 1):
        first, last = target.starts[pair], target.starts[pair + 1]
        width = last - first
        scale, total = target.scale[first:last], totals[first:last]
        for j in range(width):
            total[j] = target.null[first + j]
        begin = cell
        for i in range(source.starts[pair], source.starts[pair + 1]):
            row, back = cells[cell : cell + width], backward[cell : cell + width]
            own, row_total = source.scale[i], source.null[i]
            for j in range(width):
                total[j] += row[j] * own
                row_total += row[j] * scale[j]
            for j in range(width):
                back[j] = row[j] * scale[j] / row_total
            cell += width
        for i in range(source.starts[pair], source.starts[pair + 1]):
            row, ahead = cells[begin : begin + width], forward[begin : begin + width]
            own = source.scale[i]
            for j in range(width):
                ahead[j] = row[j] * own / total[j]
            begin += width


@compiled
def _jump_weights(
    side: TokenWeights, before: int, after: int, states: int, weights: Floats
) -> None:
    """The jumps between words of two kinds. A near jump is given as its excess over a far one."""
    total = _f(0)
    for d in range(JUMPS):
        weights[d] = side.leaving[before, d] * side.arriving[after, d]
        total += weights[d]
    far = weights[FAR] / (total * _f(max(states - REACH, REACH)))
    for d in range(FAR):
        weights[d] = max(weights[d] / total - far, _f(0))
    weights[FAR] = far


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
    """Turn `emission[j, i]`, for word j and state i, into the posterior of that link.

    State 0 stands before the sentence and state `states - 1` after it, where the last jump must
    land. A word that the null word emits leaves the state as it was. Expected jumps are added to
    `jumps` unless it is empty.
    """
    words = last - first
    # Rows of `seen` and `ahead` have REACH zeros on either side, so no jump needs a bounds check.
    seen, linked, weights = work[0], work[1], work[2]
    beta, ahead, norms = work[3, 0], work[3, 1], work[3, 2]
    span = (states + 7) // 8 * 8  # whole vectors, padded with states that emit nothing
    for j in range(words + 1):
        for i in range(states - 1, span):
            emission[j, i] = 0
        emission[j, 0] = 0
    for i in range(states):
        emission[words, i] = i == states - 1
    for i in range(span + 2 * REACH):
        seen[0, i] = ahead[i] = 0
    seen[0, REACH] = norms[0] = 1

    for j in range(words + 1):
        before = side.kind[first + j - 1] if j else 0
        after = side.kind[first + j] if j < words else 0
        _jump_weights(side, before, after, states, weights[j])
        null = side.null[first + j] if j < words else _f(0)
        inverse, far, total = _f(1) / norms[j], weights[j, FAR], _f(0)
        for i in range(span):
            reached = _f(0)
            for d in range(FAR):
                reached += weights[j, d] * seen[j, i + (2 * REACH - d)]
            linked[j, i] = (reached * inverse + far) * emission[j, i]
        for i in range(span):
            value = linked[j, i] + null * inverse * seen[j, i + REACH]
            seen[j + 1, i + REACH] = value
            total += value
        for i in range(REACH):
            seen[j + 1, span + REACH + i] = 0
        norms[j + 1] = total

    for i in range(span):
        beta[i] = 1
    for j in range(words, -1, -1):
        inverse, total = _f(1) / norms[j + 1], _f(0)
        null = side.null[first + j] * inverse if j < words else _f(0)
        for i in range(span):
            value = emission[j, i] * beta[i] * inverse
            ahead[i + REACH] = value
            total += value
            emission[j, i] = linked[j, i] * beta[i] * inverse
        far = weights[j, FAR]
        for i in range(span):
            reached = far * total + null * beta[i]
            for d in range(FAR):
                reached += weights[j, d] * ahead[i + d]
            beta[i] = reached
        if len(jumps):
            before = side.kind[first + j - 1] if j else 0
            after = side.kind[first + j] if j < words else 0
            rest = far * total
            for d in range(FAR):
                met = _f(0)
                for i in range(span):
                    met += seen[j, i + REACH] * ahead[i + d]
                met /= norms[j]
                rest -= far * met
                count = np.int64(met * (weights[j, d] + far) * ONE)
                jumps[0, before, d] += count
                jumps[1, after, d] += count
            count = np.int64(max(rest, 0) * ONE)
            jumps[0, before, FAR] += count
            jumps[1, after, FAR] += count


@compiled
def hidden_markov(
    cells: Floats,
    source: TokenWeights,
    target: TokenWeights,
    forward: Floats,
    backward: Floats,
    source_jumps: Ints,
    target_jumps: Ints,
    emission: Floats,
    work: Floats,
) -> None:
    """The HMM over jumps, both ways. `emission` and `work` come from `scratch`."""
    cell = 0
    for pair in range(len(source.starts) - 1):
        top, bottom = source.starts[pair], source.starts[pair + 1]
        first, last = target.starts[pair], target.starts[pair + 1]
        height, width = bottom - top, last - first
        if height == 0:
            continue
        end = cell + height * width
        joint = cells[cell:end].reshape(height, width)

        scale = source.scale[top:bottom]
        for i in range(height):
            for j in range(width):
                emission[j, i + 1] = joint[i, j] * scale[i]
        _forward_backward(emission, height + 2, target, first, last, work, target_jumps)
        result = forward[cell:end].reshape(height, width)
        for i in range(height):
            for j in range(width):
                result[i, j] = emission[j, i + 1]

        scale = target.scale[first:last]
        for i in range(height):
            for j in range(width):
                emission[i, j + 1] = joint[i, j] * scale[j]
        _forward_backward(emission, width + 2, source, top, bottom, work, source_jumps)
        result = backward[cell:end].reshape(height, width)
        for i in range(height):
            for j in range(width):
                result[i, j] = emission[i, j + 1]
        cell = end


def scratch(longest: int) -> tuple[Floats, Floats]:
    """Working space for `hidden_markov`, on sentences of up to `longest` words."""
    shape = (longest + 3, longest + 2 * REACH + 16)
    return np.zeros(shape, _f), np.zeros((4, *shape), _f)
