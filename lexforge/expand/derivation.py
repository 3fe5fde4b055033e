"""Words of one family, and spellings of one word, share a sign."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cache

from rapidfuzz.distance import Prefix

from lexforge.expand.language import Language, changed
from lexforge.expand.seeds import Proposal, Seed, gloss_word
from lexforge.expand.senses import overlap
from lexforge.expand.word_list import fold
from lexforge.formats.expansion_rules import Change, SuffixRule

LINK, LIST = "wordnet link", "list of derivations"
_GLOSS = 0.9  # how often a sign does for the word in its gloss
_UNLINKED = 0.7  # the same, where no word at all was linked to it
_SHORT_STEM = 3  # letters: so few match by chance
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


@cache
def _turned(changes: tuple[Change, ...]) -> tuple[Change, ...]:
    return tuple((new, old) for old, new in changes)


def _fits(seed: Seed, tag: str, language: Language) -> bool:
    """Whether a rule for this part of speech applies. Taggers confuse all but verbs and nouns."""
    if tag == "VERB" and seed.tags and not seed.tags & {"VERB", "ADJ"}:
        return False
    if tag == "NOUN" and seed.tags == {"VERB"}:
        return False
    return language.can_be(seed.word, tag)


def _is_form(word: str, language: Language) -> bool:
    """Whether only the word list vouches for a word, and takes it for a form of another."""
    lemma = language.vocabulary.lemma(word)
    return lemma != word and word not in language.wordnet and not language.derivations.of(word)


def _by_rule(seed: Seed, rule: SuffixRule, forward: bool, language: Language) -> Iterator[_Kin]:
    own, tag = (rule.base, rule.derived) if forward else (rule.derived, rule.base)
    score = rule.score if forward else rule.back
    for old, new in rule.pairs if forward else _turned(rule.pairs):
        if old == seed.word and score:
            yield _Kin(new, tag, score, rule.name, forward, listed=True)
    for old, new in rule.endings if forward else _turned(rule.endings):
        if not score or not seed.word.endswith(old):
            continue
        stem = seed.word.removesuffix(old)
        if len(stem) < (2 if len(old) > 1 else 3) or not _fits(seed, own, language):
            continue
        inflected = forward and rule.inflected
        words = [
            word
            for word in language.respelled(stem, new)
            if language.is_real(word, inflected=inflected)
            and (inflected or (language.can_be(word, tag) and not _is_form(word, language)))
        ]
        # Where the stem as it stands makes a word, one with other accents is another word.
        for word in words[:1] if stem + new in words else words:
            yield _Kin(word, tag, score, rule.name, forward, False, len(stem))


def _shared_stem(word: str, other: str) -> int:
    shared = Prefix.similarity(fold(word), fold(other))
    alike = shared >= max(3, 0.6 * min(len(word), len(other)))
    return shared if alike and word.count(" ") == other.count(" ") else 0


def _by_link(seed: Seed, language: Language) -> Iterator[_Kin]:
    """Links join concepts, perhaps another language's, so the words need not look alike."""
    wordnet = language.wordnet
    for synset in seed.senses:
        for other in wordnet.linked(synset, "derivation"):
            for word in filter(language.is_sound, wordnet.members(other)):
                derived = len(word) >= len(seed.word)
                stem = _shared_stem(word, seed.word)
                yield _Kin(word, wordnet.tags[other], 0.0, LINK, derived, stem=stem)


def _by_list(seed: Seed, language: Language) -> Iterator[_Kin]:
    for word, pair in language.derivations.of(seed.word).items():
        derived = word == pair.derived
        own, tag = (pair.base_tag, pair.derived_tag)[:: 1 if derived else -1]
        if language.is_real(word, inflected=True) and (not own or _fits(seed, own, language)):
            yield _Kin(word, tag, 0.0, LIST, derived, stem=max(1, _shared_stem(word, seed.word)))


def derivations(seed: Seed, language: Language) -> Iterator[Proposal]:
    """The words derived from a seed, and those that it is derived from."""
    family: dict[str, _Kin] = {}
    for rule in language.morphology.suffixes:
        for forward in (True, False):
            for kin in _by_rule(seed, rule, forward, language):
                known = family.get(kin.word)
                if known is None or (kin.listed, kin.score) > (known.listed, known.score):
                    family[kin.word] = kin
    for kin in (*_by_list(seed, language), *_by_link(seed, language)):
        family.setdefault(kin.word, kin)
    for word, kin in family.items():
        if word == seed.word or language.are_unrelated(seed.word, word):
            continue
        attested, alike = word in language.derivations.of(seed.word), kin.listed or kin.stem > 0
        relation = "derived from" if kin.derived else "the base of"
        how = f"{relation if alike else 'related to'} {seed.path}"
        clues = {
            "family": alike,
            "suffix": kin.score,
            "listed": kin.listed,
            "attested": attested,
            "short_stem": alike and not kin.listed and kin.stem <= _SHORT_STEM,
        }
        details = {"rule": kin.rule, "attested": attested}
        yield Proposal(word, seed.target, "derivation", kin.tag, how, (seed,), details, clues)


def _respellings(word: str, old: str, new: str) -> Iterator[str]:
    """The word with `old` replaced at each place in turn, but never at its start."""
    marked = word + "$"
    for found in re.compile(re.escape(old)).finditer(marked, 1):
        yield (marked[: found.start()] + new + marked[found.end() :]).removesuffix("$")


def _is_current(spelling: str, word: str, language: Language) -> bool:
    """Whether a spelling is in use, rather than archaic, foreign or a slip."""
    if not set(language.wordnet.synsets(spelling)).isdisjoint(language.wordnet.synsets(word)):
        return language.is_sound(spelling)
    if _is_form(spelling, language) and not _is_form(word, language):
        lemma = language.vocabulary.lemma_of[spelling]
        if len(lemma) > len(spelling) or lemma[-1] != spelling[-1]:  # not just a newer spelling
            return False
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
        tag = language.main_tag(seed.word)
        details, score = {"rule": "gloss"}, seed.trust * _GLOSS
        yield Proposal(seed.word, seed.target, "variant", tag, how, (seed,), details, stated=score)
    for word, rule, score, listed in _variants(seed.word, language):
        if language.are_unrelated(seed.word, word):
            continue
        ours, theirs = language.senses.prior(seed.word), language.senses.prior(word)
        tag, how = "" if seed.is_gloss else seed.entry.pos, f"variant of {seed.path}"
        path = Proposal(word, seed.target, "variant", tag, how, (seed,), {"rule": rule})
        if not listed and ours and theirs and not overlap(ours, theirs):
            yield replace(path, clues={"family": True})  # the wordnet knows them as two words
        else:
            yield replace(path, stated=seed.trust * score)


def namesakes(signs: Iterable[str], language: Language) -> Iterator[Proposal]:
    """For signs that were seen and have no entry, the words that they are named for."""
    for sign in signs:
        if (word := gloss_word(sign, language)) and language.is_real(word):
            how, tag = f"the name of the sign {sign}", language.main_tag(word)
            yield Proposal(word, sign, "variant", tag, how, (), {"rule": "gloss"}, stated=_UNLINKED)


def plurals(word: str, language: Language) -> list[str]:
    """A noun's plural, if the vocabulary has it."""
    forms = changed(word, language.morphology.plurals)
    return [form for form in forms if language.vocabulary.lemma_of.get(form) == word][:1]
