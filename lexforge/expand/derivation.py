"""Words of one family, and spellings of one word, share a sign."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import log10

from rapidfuzz.distance import Prefix

from lexforge.expand.language import Language, changed
from lexforge.expand.seeds import Proposal, Seed
from lexforge.expand.senses import overlap
from lexforge.formats.expansion_rules import Change, SuffixRule
from lexforge.text.decoding import fold

_LINK_ALONE = 0.55  # a wordnet's link that no rule explains, as if it were a rule's score
_GLOSS = 0.9  # how often a sign does for the word in its gloss
_JOINERS = (" ", "-", "")


@dataclass(frozen=True)
class _Kin:
    """A word of a seed's family, and the rule that found it."""

    word: str
    tag: str
    score: float
    rule: str
    derived: bool  # from the seed, rather than the seed from it
    listed: bool = False  # named in the rules, so known to be kin


def _turned(changes: tuple[Change, ...]) -> tuple[Change, ...]:
    return tuple((new, old) for old, new in changes)


def _fits(seed: Seed, tag: str, language: Language) -> bool:
    """Whether a rule for this part of speech applies. Taggers confuse all but verbs and nouns."""
    if tag == "VERB" and seed.tags and not seed.tags & {"VERB", "ADJ"}:
        return False
    if tag == "NOUN" and seed.tags == {"VERB"}:
        return False
    return language.can_be(seed.word, tag)


def _by_rule(seed: Seed, rule: SuffixRule, forward: bool, language: Language) -> Iterator[_Kin]:
    own, tag = (rule.base, rule.derived) if forward else (rule.derived, rule.base)
    score = rule.score if forward else rule.back
    for old, new in rule.pairs if forward else _turned(rule.pairs):
        if old == seed.word and score:
            yield _Kin(new, tag, score, rule.name, forward, listed=True)
    for old, new in rule.endings if forward else _turned(rule.endings):
        stem = seed.word.removesuffix(old)
        if not (score and seed.word.endswith(old) and len(stem) > 1 and _fits(seed, own, language)):
            continue
        inflected = forward and rule.inflected
        words = [
            word
            for word in language.respelled(stem, new)
            if language.is_real(word, inflected=inflected)
            and (inflected or language.can_be(word, tag))
        ]
        # Where the stem as it stands makes a word, one with other accents is another word.
        for word in words[:1] if stem + new in words else words:
            yield _Kin(word, tag, score * (0.8 if len(stem) < 3 else 1), rule.name, forward)


def _share_stem(word: str, other: str) -> bool:
    shared = Prefix.similarity(fold(word), fold(other))
    return shared >= 3 and shared >= 0.6 * min(len(word), len(other))


def _by_link(seed: Seed, language: Language) -> Iterator[_Kin]:
    """Links between concepts, perhaps another language's, count where the words look alike."""
    wordnet = language.wordnet
    linked = wordnet.linked_words(seed.word, "derivation")
    for synset in seed.senses:
        for other in wordnet.linked(synset, "derivation"):
            for word in wordnet.members(other):
                if (word in linked or _share_stem(word, seed.word)) and language.is_sound(word):
                    if word.count(" ") != seed.word.count(" "):
                        continue
                    # One who acts is signed with a classifier, not as the act.
                    files = {wordnet.lexfiles[synset], wordnet.lexfiles[other]}
                    agent = len(files) == 2 and "noun.person" in files
                    score = _LINK_ALONE * (0.7 if agent else 1)
                    derived = len(word) >= len(seed.word)
                    yield _Kin(word, wordnet.tags[other], score, "", derived)


def _closeness(seed: Seed, word: str, language: Language) -> float | None:
    """How much of the two words' meanings the wordnet ties together; None if it cannot tell."""
    theirs = language.senses.prior(word)
    if not theirs or not seed.senses or not language.wordnet.has_derivations:
        return None
    linked = language.senses.linked_overlap(seed.senses, theirs, "derivation")
    return min(1.0, linked + overlap(seed.senses, theirs))


def _drift(seed: Seed, kin: _Kin, language: Language) -> float:
    """A derived word far commoner than its base has often left the base's meaning behind."""
    ratio = language.vocabulary.rate(kin.word) / language.vocabulary.rate(seed.word)
    excess = log10(ratio if kin.derived else 1 / ratio) - 1
    return max(0.5, 1 - 0.3 * max(0.0, excess))


def _strength(seed: Seed, kin: _Kin, closeness: float | None, language: Language) -> float:
    if kin.listed:
        return kin.score
    if closeness is None:
        return kin.score * 0.9 * _drift(seed, kin, language)
    if closeness == 0:
        return kin.score * 0.7 * _drift(seed, kin, language)
    return min(0.95, kin.score * (0.7 + 0.45 * closeness))


def derivations(seed: Seed, language: Language) -> Iterator[Proposal]:
    """The words derived from a seed, and those that it is derived from."""
    family: dict[str, _Kin] = {}
    for rule in language.morphology.suffixes:
        for forward in (True, False):
            for kin in _by_rule(seed, rule, forward, language):
                known = family.get(kin.word)
                if known is None or (kin.listed, kin.score) > (known.listed, known.score):
                    family[kin.word] = kin
    for kin in _by_link(seed, language):
        family.setdefault(kin.word, kin)
    for word, kin in family.items():
        if language.are_unrelated(seed.word, word):
            continue
        closeness = _closeness(seed, word, language)
        score = seed.trust * _strength(seed, kin, closeness, language)
        how = f"{'derived from' if kin.derived else 'the base of'} {seed.path}"
        details = {"rule": kin.rule or "wordnet link", "sense_overlap": closeness}
        yield Proposal(word, seed.target, "derivation", score, kin.tag, how, (seed,), details)


def _respellings(word: str, old: str, new: str) -> Iterator[str]:
    """The word with `old` replaced at each place in turn, but never at its start."""
    marked = word + "$"
    for found in re.compile(re.escape(old)).finditer(marked, 1):
        yield (marked[: found.start()] + new + marked[found.end() :]).removesuffix("$")


def _variants(word: str, language: Language) -> Iterator[tuple[str, str, float, bool]]:
    """Each other spelling, with its rule's name and score, and whether the rule lists it."""
    for rule in language.morphology.variants:
        for old, new in (*rule.pairs, *_turned(rule.pairs)):
            if old == word:
                yield new, rule.name, rule.score, True
        for old, new in (*rule.letters, *_turned(rule.letters)):
            for other in _respellings(word, old, new):
                if min(len(word), len(other)) > 3 and language.is_real(other, inflected=True):
                    yield other, rule.name, rule.score, False
    parts = re.split("[ -]", word)
    for other in (joiner.join(parts) for joiner in _JOINERS):
        if other != word and other in language.wordnet:
            yield other, "hyphens and spaces", 0.9, False


def variants(seed: Seed, language: Language) -> Iterator[Proposal]:
    """Other spellings and regional forms of a seed, and the word in its sign's gloss."""
    if seed.is_gloss:
        how = f"the name of the sign in {seed.entry.source} → {seed.target}"
        shares = seed.senses
        tag = language.wordnet.tags[max(shares, key=shares.__getitem__)] if shares else ""
        score = seed.trust * _GLOSS
        yield Proposal(
            seed.word, seed.target, "variant", score, tag, how, (seed,), {"rule": "gloss"}
        )
    for word, rule, score, listed in _variants(seed.word, language):
        if language.are_unrelated(seed.word, word):
            continue
        ours, theirs = language.senses.prior(seed.word), language.senses.prior(word)
        if not listed and ours and theirs and not overlap(ours, theirs):
            score *= 0.45  # the wordnet knows both, as different words
        tag = "" if seed.is_gloss else seed.entry.pos
        how = f"variant of {seed.path}"
        yield Proposal(
            word, seed.target, "variant", seed.trust * score, tag, how, (seed,), {"rule": rule}
        )


def plurals(word: str, language: Language) -> list[str]:
    """A noun's plural, if the vocabulary has it."""
    forms = changed(word, language.morphology.plurals)
    return [form for form in forms if language.vocabulary.lemma_of.get(form) == word][:1]
