"""What spoke for an aligned entry and against it, in plain words."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

import numpy as np

from lexforge.align.judging.candidates import Candidates
from lexforge.align.judging.scoring import barred
from lexforge.align.numerics.arrays import Ints
from lexforge.align.spelling import ALIKE
from lexforge.meaning.fitting import Signals, Weights

TELLING = 0.4  # log odds: clues that move a score less go unmentioned

# Each ground's words, and the clues that it sums up. One with none is a fact that is always told.
FOR = {
    "same": ("spelled the same", ()),
    "alike": ("spelled alike", ()),
    "spells_phrase": ("the gloss spells the phrase", ()),
    "qualified": ("the rest of the gloss only says which sign is meant", ()),
    "inflection": ("forms of one word", ("inflection",)),
    "near": ("near in meaning", ("near", "very_near", "near_second")),
    "synonym": ("synonyms in the wordnet", ("synonym",)),
    "kindred": ("one step apart in the wordnet", ("kindred",)),
    "derivation": ("one is derived from the other", ("derivation",)),
    "matched": ("the other glosses match the text", ("matched",)),
}
AGAINST = {
    "opposite": ("they are opposites", ()),
    "slip": ("one looks like a typing slip", ()),
    "nearness_only": ("near words may be opposites, or two of a kind", ()),
    "in_phrase": ("mostly as part of a phrase", ()),
    "far": ("far apart in meaning", ("far",)),
    "rare_lookalike": ("so seldom that the likeness may be chance", ("rare_lookalike",)),
    "stray": ("so common a word gathers stray links", ("stray", "very_stray")),
    "rival": ("the word has a commoner translation", ("word_has_better",)),
    "echoes": ("its sentences repeat one another", ("echoes",)),
    "spoken_for": ("one had its own namesake in the sentence", ("spoken_for",)),
    "unlisted": ("the word is in no word list", ("unlisted",)),
    "loose_phrase": ("its words mostly occur without this translation", ("loose_phrase",)),
}
_NAMES = (*FOR, *AGAINST)


class Grounds(NamedTuple):
    saying: str  # to follow the count of links
    details: dict[str, list[str]]  # the names of the grounds `for` and `against`


def ground_codes(pairs: Candidates, clues: Signals, weights: Weights) -> Ints:
    """For each pair, a bit for each ground that holds."""
    phrase, same = (pairs.source < 0) | (pairs.target < 0), pairs.likeness == 1
    qualified = np.zeros(len(pairs), bool) | pairs.facts.get("qualified", False)
    holds = barred(pairs) | {
        "same": same & ~phrase & ~qualified,
        "alike": (pairs.likeness > ALIKE) & ~same,
        "spells_phrase": same & phrase,
        "qualified": qualified,
        "in_phrase": pairs.own_links < pairs.links / 2,
    }
    for sign, grounds in ((1, FOR), (-1, AGAINST)):
        for ground, (_, names) in grounds.items():
            if moves := [weights.get(name, 0) * clues[name] for name in names if name in clues]:
                holds[ground] = holds.get(ground, False) | (sign * sum(moves) >= TELLING)
    codes = np.zeros(len(pairs), np.int64)
    for ground, column in holds.items():
        codes |= column.astype(np.int64) << _NAMES.index(ground)
    return codes


@cache
def grounds_of(code: int) -> Grounds:
    held = [name for bit, name in enumerate(_NAMES) if code >> bit & 1]
    good, bad = [n for n in held if n in FOR], [n for n in held if n in AGAINST]
    saying = "".join(f", {'and ' * (n == good[-1])}{FOR[n][0]}" for n in good)
    saying += ", but " * bool(bad) + ", and ".join(AGAINST[n][0] for n in bad)
    return Grounds(saying, {k: names for k, names in (("for", good), ("against", bad)) if names})
