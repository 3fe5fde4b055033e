"""The E steps against hand calculation, NLTK and brute force."""

from collections import defaultdict
from itertools import product

import numpy as np
import pytest
from nltk.translate import AlignedSent, IBMModel1

from lexforge.align import natools
from lexforge.align.numerics.arrays import ONE
from lexforge.align.numerics.lanes import LANES, padded
from lexforge.align.numerics.posteriors import (
    FAR,
    JUMPS,
    REACH,
    TokenWeights,
    hidden_markov,
    jump_rows,
    order_free,
    scratch,
)
from lexforge.align.sharding.budget import Budget
from lexforge.align.sharding.encoding import encode
from lexforge.align.sharding.passes import Passes
from lexforge.align.sharding.pieces import in_pieces, number
from lexforge.progress import SILENT
from lexforge.project.commands.align import align_words
from lexforge.workers import Workers


def natools_counts(pairs, iterations):
    workers = Workers(1)
    sides = (number([text.split() for text in side]) for side in zip(*pairs, strict=True))
    corpus, _ = encode([in_pieces(*sides, cells=100)], Budget.of(2**26, 1), workers)
    model = natools.train(corpus, Passes(corpus, workers, SILENT, iterations), iterations)
    return model.counts.toarray() / ONE


def test_natools_em_matches_a_calculation_by_hand():
    pairs = [("a b", "x y"), ("a", "x")]
    # The first pair spreads each word evenly, and the second gives a–x one more.
    assert natools_counts(pairs, 1) == pytest.approx(np.array([[1.5, 0.5], [0.5, 0.5]]), abs=1e-3)
    # Fitting to the margins keeps the odds ratio, 3. So the diagonal gets √3 / (1 + √3).
    p = 3**0.5 / (1 + 3**0.5)
    expected = np.array([[1 + p, 1 - p], [1 - p, p]])
    assert natools_counts(pairs, 2) == pytest.approx(expected, abs=1e-3)


def test_natools_gives_both_dictionaries_and_a_null_translation():
    pairs = [("o gato", "cat"), ("o cão", "dog"), ("gato", "cat"), ("cão", "dog")]
    text = align_words([(s.split(), t.split()) for s, t in pairs], model="natools")
    assert text.forward["gato"]["cat"] > 0.9 and text.backward["dog"]["cão"] > 0.9
    assert text.forward["o"][""] > 0.9
    assert text.source_counts == {"o": 2, "gato": 2, "cão": 2}


def side(length, null=None, chance=None):
    """One sentence, with random weights if there is a generator."""

    def weights(*shape):
        return (chance.uniform(0.1, 1, shape) if chance else np.ones(shape)).astype(np.float32)

    null = weights(length) if null is None else np.array(null, np.float32)
    kinds = np.arange(length, dtype=np.int32) % 3
    starts = np.array([0, length])
    jumps = jump_rows(weights(3, JUMPS)), jump_rows(weights(3, JUMPS))
    return TokenWeights(starts, padded(weights(length)), null, kinds, *jumps)


def test_order_free_iterations_are_nltks_ibm_model_1():
    texts = ["a casa/the house", "a casa é grande/the house is big", "o livro é/a book is", "o/a"]
    pairs = [[half.split() for half in text.split("/")] for text in texts]
    table = defaultdict(lambda: 1.0)
    for _ in range(4):
        counts, totals = defaultdict(float), defaultdict(float)
        for source, target in pairs:
            cells = padded(np.array([table[s, t] for s in source for t in target]))
            forward = np.empty_like(cells)
            theirs = side(len(target), [table[None, t] for t in target])
            order_free(cells, side(len(source)), theirs, forward, np.empty_like(cells))
            linked = forward[:-LANES].reshape(len(source), -1)
            for s, row in zip([None, *source], [1 - linked.sum(0), *linked], strict=True):
                for t, share in zip(target, row, strict=True):
                    counts[s, t] += share
                    totals[s] += share
        table = {(s, t): count / totals[s] for (s, t), count in counts.items()}
    oracle = IBMModel1([AlignedSent(target, source) for source, target in pairs], 4)
    assert table == pytest.approx(
        {k: oracle.translation_table[k[1]][k[0]] for k in table}, abs=1e-5
    )


def enumerated(emission, words):
    """The posterior of each link, summed over every way of choosing a state or the null word."""
    states, length = emission.shape
    kinds = [0, *words.kind, 0]

    def jump(step, distance):
        weights = words.leaving[kinds[step]] * words.arriving[kinds[step + 1]]
        weights = weights / weights.sum()
        far = weights[FAR] / max(states + 2 - REACH, REACH)
        return max(weights[REACH + distance], far) if abs(distance) <= REACH else far

    posterior, total = np.zeros(emission.shape), 0
    for path in product([None, *range(states)], repeat=length):
        weight, place = 1.0, -1
        for step, state in enumerate(path):
            if state is None:
                weight *= words.null[step]
            else:
                weight, place = weight * jump(step, state - place) * emission[state, step], state
        weight *= jump(length, states - place)
        total += weight
        for step, state in enumerate(path):
            if state is not None:
                posterior[state, step] += weight
    return posterior / total


@pytest.mark.parametrize("shape", [(1, 1), (3, 4), (8, 2), (2, 7), (2, 15), (17, 2)])
def test_hmm_posteriors_are_those_of_enumeration(shape):
    chance = np.random.default_rng(shape)
    source, target = (side(length, chance=chance) for length in shape)
    joint = chance.uniform(0.01, 1, shape).astype(np.float32)
    cells, forward, backward = (padded(joint.ravel()) for _ in range(3))
    no_jumps = np.zeros((0, 0, LANES), np.int64)
    hidden_markov(cells, source, target, forward, backward, no_jumps, no_jumps, scratch(max(shape)))
    assert cells[:-LANES] == pytest.approx((forward * backward)[:-LANES])
    # Enumeration is exponential in the words that choose, so a long sentence is only chosen from.
    if shape[1] < 10:
        expected = enumerated(joint * source.scale[:-LANES, None], target)
        assert forward[:-LANES].reshape(shape) == pytest.approx(expected, abs=1e-5)
    if shape[0] < 10:
        expected = enumerated(joint.T * target.scale[:-LANES, None], source).T
        assert backward[:-LANES].reshape(shape) == pytest.approx(expected, abs=1e-5)
