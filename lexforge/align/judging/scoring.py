"""How likely a proposed entry is to be right: a logistic regression on named clues.

`weights.toml` holds the weights, which `benchmarks/calibration.py` fits. A corpus whose glosses are
named after its words has a table of its own, since there a gloss with another name needs more.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from pathlib import Path

import numpy as np

from lexforge.align.judging.candidates import Candidates, Flags
from lexforge.align.meanings import NEAR
from lexforge.align.numerics.arrays import Floats, Ints
from lexforge.align.spelling import ALIKE
from lexforge.formats.toml import parse_toml
from lexforge.meaning.fitting import Signals, Weights, chances, fitted
from lexforge.records import FEWEST_VERDICTS

WEIGHTS_FILE = Path(__file__).with_name("weights.toml")
CEILING = 0.99  # statistics never make an entry certain
RIVALRY = 0.08  # off the ceiling, so that of several sure translations the usual one ranks first
BARRED = 0.45  # the ceiling of what must not be usable, whatever the weights become
NAMED = 0.3  # from this share of links between namesakes, only the table `named` counts
# Cosines that siblings and opposites seldom reach: abril and maio; of verbs, comprar and vender.
SIBLINGS, SIBLING_VERBS = 0.8, 0.65
STRAY = 0.1  # of the commoner word's uses
FIRMNESS = 4.0  # with which the shipped weights resist the reviewers' verdicts

# Each clue is never below 0, and speaks for an entry (1) or against it (-1), or sets the scale (0).
SIDES = {
    "start": 0,
    "link_rate": 0,  # the share of the corpus's words that are linked
    "link_rate_if_rare": 1,  # the same, fading as links repeat
    "unsure_link": -1,  # less than one link is expected
    "repeated": 1,
    "seldom_for_word": -1,  # the links are few of the word's uses
    "seldom_for_translation": -1,
    "word_has_better": -1,  # another translation of the word has more links
    "translation_has_better": -1,
    "stray": -1,
    "very_stray": -1,
    "alike": 1,  # in spelling, at all
    "likeness": 1,  # and how much
    "same": 1,
    "stem": 1,  # they begin with the same four letters
    "figure": 1,  # one is a number in figures, which neither spelling nor vectors can match
    "rare_lookalike": -1,  # spelled alike, but linked in under a tenth of the word's uses
    "inflection": 1,
    "near": 1,  # by cosine, as are the next two
    "very_near": 1,
    "far": -1,
    "near_second": 1,  # near, where the word or its translation has a commoner partner
    "synonym": 1,
    "kindred": 1,  # one step apart in the wordnet
    "derivation": 1,  # attested, unless the two are far apart
    "opposite": -1,
    "part": -1,  # the word is one of several in the gloss's name
    "qualified": 0,  # the same, but the others only say which sign is meant
    "unlisted": -1,  # the word is in no word list
    "echoes": -1,  # the next eight are as circumstances.py describes them
    "crowd": -1,
    "matched": 1,
    "spoken_for": -1,
    "rest_said": -1,
    "function": -1,
    "noun": -1,
    "depicting": -1,
    "phrase": -1,  # of several words, which the gloss does not spell
    "rare_phrase": -1,
    "spelled_phrase": -1,  # it may still be no unit of the language
    "loose_phrase": -1,  # it mostly occurs without this translation
}
_RELATIONS = ("inflection", "stem", "synonym", "derivation")
_OF_FORMS_TOO = ("inflection", "function", "spoken_for", "depicting")


@cache
def shipped() -> Mapping[str, Weights]:
    return parse_toml(WEIGHTS_FILE.read_text("utf-8"), WEIGHTS_FILE)


def weights_for(method: str, namesakes: float) -> dict[str, float]:
    """`namesakes` is the share of a gloss corpus's links whose gloss is named after its word."""
    plain, named = shipped()["natools" if method == "natools" else "hmm"], shipped()["named"]
    share = min(namesakes / NAMED, 1)
    return {
        name: (1 - share) * plain.get(name, 0) + share * named.get(name, 0)
        for name in {**plain, **named}
    }


def _ramp(values: Floats, low: float, high: float) -> Floats:
    """0 at `low` and where unknown, and 1 from `high`."""
    return np.asarray(np.nan_to_num(np.clip((values - low) / (high - low), 0, 1)))


def clues(pairs: Candidates, link_rate: float, turned: bool = False) -> dict[str, Floats]:
    """A column for each clue that applies. If `turned`, the glosses are the source."""
    way, facts, links = -1 if turned else 1, pairs.facts, pairs.own_links
    uses, other_uses = (pairs.source_count, pairs.target_count)[::way]
    best, other_best = (pairs.source_best, pairs.target_best)[::way]
    # One link is what two rare words get just by sharing a sentence. The rest are confirmations.
    repeats = np.log(np.maximum(links, 1))
    share = links / np.maximum(uses, other_uses)
    alike, same = pairs.likeness > ALIKE, pairs.likeness == 1
    found = {
        "start": np.ones(len(links)),
        "link_rate": np.full(len(links), link_rate),
        "link_rate_if_rare": link_rate / (1 + repeats),
        "unsure_link": -np.log(np.minimum(links, 1) * 0.95 + 0.05),
        "repeated": np.log1p(repeats),
        "seldom_for_word": -np.log(links / uses * 0.995 + 0.005),
        "seldom_for_translation": -np.log(links / other_uses * 0.995 + 0.005),
        "word_has_better": 1 - links / best,
        "translation_has_better": 1 - links / other_best,
        # A very common word gathers stray links, which repeating does not confirm.
        "stray": ~alike * repeats * -np.log(np.minimum(share / STRAY, 1)),
        "very_stray": -np.log(np.minimum(share / STRAY**2, 1)),
        "alike": alike * 1.0,
        "likeness": _ramp(pairs.likeness, ALIKE, 1),
        "same": same * 1.0,
    }
    if ((pairs.source < 0) | (pairs.target < 0)).any():
        together = links / np.where(pairs.source < 0, pairs.source_count, pairs.target_count)
        return found | {
            # Its ends may be in the wrong place, and twice is often the same sentence twice.
            "phrase": ~same * 1.0,
            "rare_phrase": ~same / np.sqrt(links),
            "spelled_phrase": same * 1.0,
            "loose_phrase": -np.log(together),
        }
    plain = same | (facts.get("inflection", 0) > 0)  # nothing more need be asked of such a pair
    found["rare_lookalike"] = (alike & ~plain) * -np.log(np.minimum(links / uses / STRAY, 1))
    asked = {name: facts[name] * 1.0 for name in SIDES if name in facts}
    if "cosine" in facts:
        cosine = facts["cosine"]
        asked |= {
            "far": _ramp(cosine, 0.3, 0.1),
            "near": _ramp(cosine, NEAR, 0.65),
            "very_near": _ramp(cosine, 0.65, 0.9),
        }
        # A synonym is seldom the first choice of either side, and is none the worse for that.
        second = found["word_has_better"] + found["translation_has_better"]
        asked["near_second"] = asked["near"] * second / 2
        if "derivation" in asked:  # conferir and conferência are kin whose meanings have parted
            asked["derivation"] = asked["derivation"] * (1 - asked["far"])
    if "echoes" in facts:
        asked["echoes"] = np.log(np.maximum(facts["echoes"], 1))
    return found | {
        name: column * ~(same if name in _OF_FORMS_TOO else plain) for name, column in asked.items()
    }


def barred(pairs: Candidates) -> dict[str, Flags]:
    """The pairs that must not be usable, by the reason."""
    found: dict[str, Flags] = {}
    related = np.zeros(len(pairs), bool)
    for name in pairs.facts.keys() & _RELATIONS:
        related |= pairs.facts[name] > 0
    if "stem" in pairs.facts:  # estar is in so many sentences that it is bound to meet GESTUAR
        uses = np.maximum(pairs.source_count, pairs.target_count)
        unlike = ~(pairs.facts.get("cosine", np.zeros(len(pairs))) > 2 * NEAR) & ~related
        lookalike = (pairs.likeness > ALIKE) & (pairs.likeness < 1)
        found["rare_lookalike"] = lookalike & unlike & (pairs.links < STRAY / 2 * uses)
    if "slip" in pairs.facts:
        found["slip"] = pairs.facts["slip"]
    if "opposite" in pairs.facts:  # an annotator's não é bom, MAU is not the word's sign
        found["opposite"] = (pairs.facts["opposite"] > 0) & (pairs.likeness < 1)
    if "cosine" in pairs.facts:  # abril is near MAIO, and nearness may be all that linked them
        safe = np.where(pairs.facts.get("verb", 0) > 0.5, SIBLING_VERBS, SIBLINGS)
        near = (pairs.facts["cosine"] > NEAR) & (pairs.facts["cosine"] < safe)
        unlike = ~related & (pairs.likeness <= ALIKE)
        one_kind = np.logical_not(pairs.facts.get("recast", False))  # as siblings are
        found["nearness_only"] = near & unlike & one_kind & (pairs.links < 1.5)
    return found


def scores(pairs: Candidates, found: Signals, weights: Weights) -> Floats:
    ceiling = CEILING - RIVALRY * (1 - pairs.own_links / pairs.source_best)
    result: Floats = ceiling * chances(weights, found)
    for reason in barred(pairs).values():
        result[reason] = np.minimum(result[reason], BARRED)
    return result


def stacked(judged: Sequence[tuple[Signals, Ints]]) -> tuple[dict[str, Floats], Ints]:
    """Several lots of clues, each with which of its pairs are right, as one lot."""
    columns = {
        name: np.concatenate([found.get(name, np.zeros(len(part))) for found, part in judged])
        for name in SIDES
        if any(name in found for found, _ in judged)
    }
    return columns, np.concatenate([right for _, right in judged])


def refitted(weights: Weights, judged: Sequence[tuple[Signals, Ints]]) -> Weights:
    """The weights as reviewers' verdicts move them."""
    found, right = stacked(judged)
    if min(right.sum(), len(right) - right.sum()) < FEWEST_VERDICTS:
        return weights
    return fitted(found, right, weights, FIRMNESS)
