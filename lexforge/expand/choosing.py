"""Which of a word's proposals are kept, which may be usable, and what is said of them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, replace

from lexforge.expand.language import Language
from lexforge.expand.odds import CLUES
from lexforge.expand.seeds import Proposal, Seed
from lexforge.records import EXPANSION_METHODS, LOOSE_METHODS, USABLE, Evidence

# A reviewer is glad of any lead for a common word, so its best is kept down to this.
FAINTEST = 0.08
_LEAST_SCORE = 0.2
_COMMON = 0.1  # per million words
_COMMON_FORM = 0.3
_MOST_TARGETS = 3  # for one word
_SAME_MEANING = 0.6  # a cosine that two words of a family must reach to share a sign unreviewed
_UNUSABLE, _BEND = USABLE - 0.01, USABLE - 0.1
_FORM = 0.7  # how often a form that is looked up as such has only its lemma's meaning
_UNSAID = {"neighbour": "near", "derivation": "family", "synonym": "synonym"}  # the path says so


@dataclass(frozen=True, slots=True)
class ScoredLead:
    """A proposal with its score, and the clues that told most."""

    path: Proposal
    score: float
    cosine: float | None = None
    pros: Sequence[str] = ()
    cons: Sequence[str] = ()


def _held_back(score: float) -> float:
    """A score kept from being usable. The order of scores stays as it was."""
    return min(score, _BEND + (score - _BEND) * (_UNUSABLE - _BEND) / (1 - _BEND))


def _screened(option: ScoredLead, bases: Collection[str]) -> ScoredLead:
    path = option.path
    if path.method in ("synonym", "derivation") and path.seeds[0].word in bases:
        # An apple tree is not an apple: what a classifier builds on a word is not that word.
        return replace(option, score=_held_back(option.score * 0.6))
    if path.method in LOOSE_METHODS:
        return replace(option, score=min(option.score, _UNUSABLE))
    parted = option.cosine is not None and option.cosine < _SAME_MEANING
    if path.method == "derivation" and parted and not path.clues["listed"]:
        cons = list(dict.fromkeys(["drifted", *option.cons]))
        return replace(option, score=_held_back(option.score), cons=cons)
    # Opposites and siblings are near in any encoder, and a link between concepts is no derivation.
    # Nor does a rule that is said to keep the sign less than half of the time prove anything.
    weak = path.method == "derivation" and (
        not path.clues["family"] or 0 < path.clues["suffix"] < USABLE
    )
    # Figures share a synset with `dozen` and `century` too, which are not how they are read.
    if weak or path.method == "neighbour" or path.word.isdecimal():
        return replace(option, score=_held_back(option.score))
    return option


def _evidence(option: ScoredLead, language: Language) -> Evidence:
    path, word = option.path, language.written(option.path.word)
    details = {**path.details, "from": [seed.word for seed in path.seeds]}
    reason = f"{word} ← {path.how}"
    if option.cosine is not None:
        details["nearness"] = round(option.cosine, 2)
    for key, opening, names in (("for", ": ", option.pros), ("against", "; but ", option.cons)):
        if said := [name for name in names if name != _UNSAID.get(path.method)]:
            details[key] = said
            sayings = (CLUES[name].saying.format(known=path.seeds[0].word) for name in said)
            reason += opening + ", ".join(sayings)
    return Evidence(
        word,
        path.target,
        path.method,
        round(option.score, 4),
        reason,
        "PROPN" if word != path.word else path.tag,
        details=details,
        parents=tuple(dict.fromkeys(seed.entry.id for seed in path.seeds)),
    )


def chosen(options: Sequence[ScoredLead], language: Language, asked: bool) -> list[Evidence]:
    """One word's best signs, best first, each with the best path of each method that found it."""
    bases = {o.path.seeds[-1].word for o in options if o.path.method == "classifier"}
    ranked = sorted(
        (_screened(option, bases) for option in options),
        key=lambda o: (-round(o.score, 4), EXPANSION_METHODS.index(o.path.method), o.path.target),
    )
    by_target: dict[str, dict[str, ScoredLead]] = defaultdict(dict)
    for option in ranked:
        common = language.vocabulary.rate(option.path.word) >= _COMMON
        lead = not by_target and (asked or (common and option.score >= FAINTEST))
        found = by_target.get(option.path.target)
        room = option.path.method != "neighbour" if found else len(by_target) < _MOST_TARGETS
        if lead or (room and option.score >= _LEAST_SCORE):
            by_target[option.path.target].setdefault(option.path.method, option)
    return [_evidence(o, language) for found in by_target.values() for o in found.values()]


def with_inflections(
    best: Mapping[str, list[Evidence]],
    seeds: Sequence[Seed],
    taken: Collection[str],
    barred: Callable[[str], Collection[str]],
    language: Language,
) -> dict[str, list[Evidence]]:
    """`best`, and for each common form that it has nothing as good for, its lemma's best sign.

    Dictionaries list such forms as keywords. They are no headwords, so none is usable unreviewed.
    """
    signs: dict[str, list[Evidence]] = defaultdict(list)
    for seed in seeds:
        parents = (seed.entry.id,)
        signs[seed.word].append(Evidence(seed.word, seed.target, "", seed.trust, parents=parents))
    vocabulary, found = language.vocabulary, dict(best)
    for form in (word for word, rate in vocabulary.rates.items() if rate >= _COMMON_FORM):
        lemma = vocabulary.lemma(form)
        if lemma == form or form in taken or form in language.morphology.function_words:
            continue
        offers = signs.get(lemma) or [e for e in best.get(lemma, ())[:1] if e.score >= USABLE]
        offers = [
            e for e in offers if e.target not in barred(form) and e.method not in LOOSE_METHODS
        ]
        if not offers:
            continue
        lent = max(offers, key=lambda offer: offer.score)
        score = round(_held_back(_FORM * lent.score / len(offers)), 4)
        if all(item.score < score for item in best.get(form, ())):
            reason = f"{form} ← a form of {lemma} → {lent.target}"
            item = Evidence(form, lent.target, "inflection", score, reason)
            item = replace(item, details={"from": [lemma]}, parents=lent.parents)
            found[form] = [item, *best.get(form, ())]
    return found
