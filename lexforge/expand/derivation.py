"""Words of one family, and spellings of one word, share a sign."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from math import log10, sqrt

from rapidfuzz.distance import Prefix

from lexforge.expand.language import Language, changed
from lexforge.expand.seeds import Proposal, Seed
from lexforge.expand.senses import overlap, spread
from lexforge.formats.expansion_rules import Change, SuffixRule
from lexforge.text.decoding import fold

_LINK_ALONE = 0.6  # a wordnet's link that no rule explains, as if it were a rule's score
_OTHER_STEM = 0.4  # the same, where the words do not look alike
_GLOSS = 0.9  # how often a sign does for the word in its gloss
_SHORT_STEMS = {2: 0.55, 3: 0.7, 4: 0.85}  # by letters: short stems match by chance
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
    stem: int = 0  # letters that the two words share; 0 if they do not look alike
    inflected: bool = False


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
        applies = score and seed.word.endswith(old) and len(stem) >= (2 if len(old) > 1 else 3)
        if not applies or not _fits(seed, own, language):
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
            yield _Kin(word, tag, score, rule.name, forward, False, len(stem), rule.inflected)


def _shared_stem(word: str, other: str) -> int:
    shared = Prefix.similarity(fold(word), fold(other))
    alike = shared >= max(3, 0.6 * min(len(word), len(other)))
    return shared if alike and word.count(" ") == other.count(" ") else 0


def _by_link(seed: Seed, language: Language) -> Iterator[_Kin]:
    """Links join concepts, perhaps another language's, so words that look alike count most."""
    wordnet = language.wordnet
    for synset in seed.senses:
        for other in wordnet.linked(synset, "derivation"):
            # One who acts is signed with a classifier, not as the act.
            files = {wordnet.lexfiles[synset], wordnet.lexfiles[other]}
            factor = 0.7 if len(files) == 2 and "noun.person" in files else 1
            for word in filter(language.is_sound, wordnet.members(other)):
                stem = _shared_stem(word, seed.word)
                score = factor * (_LINK_ALONE if stem else _OTHER_STEM)
                derived = len(word) >= len(seed.word)
                yield _Kin(word, wordnet.tags[other], score, "", derived, stem=stem)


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


def _currency(kin: _Kin, language: Language) -> float:
    """Dictionaries keep words that nobody uses, whose meanings are anyone's guess."""
    vocabulary = language.vocabulary
    if not vocabulary.rates or kin.word in language.wordnet:
        return 1.0
    current = 0.2 if kin.inflected or kin.tag == "ADV" else 2.0  # per million words
    return min(1.0, max(0.5, 1 + 0.3 * log10(vocabulary.rate(kin.word) / current)))


def _strength(seed: Seed, kin: _Kin, closeness: float | None, language: Language) -> float:
    if kin.listed:
        return kin.score
    if not kin.stem:
        return kin.score * (closeness or 0.0)
    drift, chance = _drift(seed, kin, language), _SHORT_STEMS.get(kin.stem, 1.0)
    if closeness:
        # Some wordnets link every sense of one word to every sense of the other.
        polysemy = 1 - 0.1 * spread(language.senses.prior(kin.word)) - 0.15 * spread(seed.senses)
        # A link shows that the words are kin, which is a third of the doubt about a good rule.
        score = (1 + 2 * kin.score) / 3 if kin.rule and kin.score > 0.5 else kin.score
        return min(0.95, score * (0.85 + 0.45 * closeness) * polysemy * sqrt(drift))
    # A wordnet that has both words and no link speaks against them, unless it omits such links.
    silent = closeness is None or kin.inflected or kin.tag == "ADV"
    unconfirmed = (0.97 if silent else 0.85) * (1 - 0.15 * spread(seed.senses))
    return kin.score * drift * chance * unconfirmed * _currency(kin, language)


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
        known = family.get(kin.word)
        if known is None or (not known.rule and kin.score > known.score):
            family[kin.word] = kin
    for word, kin in family.items():
        if language.are_unrelated(seed.word, word):
            continue
        closeness = _closeness(seed, word, language)
        score = seed.trust * _strength(seed, kin, closeness, language)
        relation = "derived from" if kin.derived else "the base of"
        how = f"{relation if kin.stem or kin.listed else 'related to'} {seed.path}"
        details = {"rule": kin.rule or "wordnet link", "sense_overlap": closeness}
        yield Proposal(word, seed.target, "derivation", score, kin.tag, how, (seed,), details)


def _respellings(word: str, old: str, new: str) -> Iterator[str]:
    """The word with `old` replaced at each place in turn, but never at its start."""
    marked = word + "$"
    for found in re.compile(re.escape(old)).finditer(marked, 1):
        yield (marked[: found.start()] + new + marked[found.end() :]).removesuffix("$")


def _is_current(spelling: str, word: str, language: Language) -> bool:
    """Whether a spelling is in use, rather than archaic, foreign or a slip."""
    if not set(language.wordnet.synsets(spelling)).isdisjoint(language.wordnet.synsets(word)):
        return language.is_sound(spelling)
    rate = language.vocabulary.rate
    return language.is_real(spelling, inflected=True) and rate(spelling) > rate(word) / 100


def _variants(word: str, language: Language) -> Iterator[tuple[str, str, float, bool]]:
    """Each other spelling, with its rule's name and score, and whether the rule lists it."""
    for rule in language.morphology.variants:
        for old, new in (*rule.pairs, *_turned(rule.pairs)):
            if old == word:
                yield new, rule.name, rule.score, True
        for old, new in (*rule.letters, *_turned(rule.letters)):
            for other in _respellings(word, old, new):
                if min(len(word), len(other)) > 3 and _is_current(other, word, language):
                    yield other, rule.name, rule.score, False
    parts = re.split("[ -]", word)
    for other in (joiner.join(parts) for joiner in _JOINERS):
        joined = other == "".join(parts)  # which may make another word: ver-me, verme
        known = word in language.wordnet and other in language.vocabulary.rates
        if other != word and other in language.wordnet and (known or not joined):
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
