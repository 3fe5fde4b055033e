"""How likely a proposed entry is to be right.

For the statistical models this is a logistic regression, which `benchmarks/calibration.py` fits
without any dictionary: it aligns small Spanish–English samples, some of them damaged to resemble
gloss corpora, and asks whether the much larger rest of the text bears each entry out.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from lexforge.align.arrays import Floats
from lexforge.align.judging.candidates import Candidates
from lexforge.align.similarity import COSINE, JARO_WINKLER, WU_PALMER, Likeness
from lexforge.align.spelling import ALIKE

CEILING = 0.99  # statistics never make an entry certain
RIVALRY = 0.08  # off the ceiling, so that of several sure translations the usual one ranks first
# Log odds. Where annotators name signs after their words, a gloss with another name needs more.
RENAMING_DOUBT = 2.5
# Log odds. A phrase that nothing spells may have its ends in the wrong place, and one seen twice is
# often the same sentence twice.
PHRASE_DOUBT = 1.7
STRAY = 0.1  # of the commoner word's uses

WEIGHTS = {
    "hmm": (-3.27, -0.24, 5.96, 0.22, 0.17, 1.09, 0.53, 2.7, 0.88, 1.03, 0.58, -0.85, 3.22),
    "natools": (-2.07, 0.88, 3.16, 0.35, 0.38, 0.78, 0.6, 4.21, 1.92, 0.86, 0.63, 1.94, 0.17),
}

# For `similarity`: the log odds of a pair that was linked once, at the ends of each step's range.
_STEP_ODDS = {
    "lemma": ((0, 1), (2.5, 2.5)),
    "wu_palmer": ((WU_PALMER, 1), (-0.8, 0.6)),
    "jaro_winkler": ((JARO_WINKLER, 1), (-0.8, 2.2)),
    "cosine": ((COSINE, 1), (-2.0, 1.0)),
}


def features(pairs: Candidates, link_rate: float) -> Floats:
    """A row for each pair."""
    links = pairs.own_links
    # One link is what two rare words get just by sharing a sentence. The rest are confirmations.
    repeats = np.log(np.maximum(links, 1))
    share = links / np.maximum(pairs.source_count, pairs.target_count)
    return np.column_stack(
        (
            np.ones(len(links)),
            np.log(np.minimum(links, 1) + 0.05),
            np.log1p(repeats),
            np.log(links / pairs.source_count + 0.005),
            np.log(links / pairs.target_count + 0.005),
            links / pairs.source_best,
            links / pairs.target_best,
            np.maximum(pairs.likeness - ALIKE, 0) / (1 - ALIKE),
            pairs.likeness > ALIKE,
            # A very common word gathers stray links, which repeating does not confirm.
            (pairs.likeness <= ALIKE) * repeats * np.log(np.minimum(share / STRAY, 1)),
            np.log(np.minimum(share / STRAY**2, 1)),
            np.full(len(links), link_rate),
            link_rate / (1 + repeats),
        )
    )


def statistical(pairs: Candidates, method: str, link_rate: float, namesakes: float) -> Floats:
    """`namesakes` is the share of a gloss corpus's links whose gloss is named after its word."""
    odds = features(pairs, link_rate) @ WEIGHTS[method]
    phrase = (pairs.source < 0) | (pairs.target < 0)
    odds -= PHRASE_DOUBT * (phrase & (pairs.likeness < 1)) * np.sqrt(2 / np.maximum(pairs.links, 2))
    odds -= RENAMING_DOUBT * namesakes * (1 - pairs.likeness)
    ceiling = CEILING - RIVALRY * (1 - pairs.own_links / pairs.source_best)
    # Words that mostly go their own ways are no unit, though a gloss once joined them.
    uses = np.where(pairs.source < 0, pairs.source_count, pairs.target_count)
    together = pairs.links / uses * (2 + np.log(np.maximum(pairs.links, 1)))
    ceiling *= np.where(phrase, np.minimum(together, 1), 1)
    result: Floats = ceiling / (1 + np.exp(-odds))
    return result


def by_similarity(pairs: Candidates, matches: Sequence[Likeness]) -> Floats:
    """The odds of the step that linked each pair, raised by each link after the first.

    They fall if the words mostly go without each other, which for the same lemma means little.
    """
    odds = np.array([np.interp(value, *_STEP_ODDS[step]) for step, value in matches])
    same = np.array([match.step == "lemma" for match in matches], bool)
    share = pairs.own_links / np.minimum(pairs.source_count, pairs.target_count)
    odds += np.log(pairs.own_links) + np.where(same, 0.3, 1.0) * np.log(share)
    result: Floats = CEILING / (1 + np.exp(-odds))
    return result
