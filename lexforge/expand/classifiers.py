"""Classifier nouns: a sign for the kind of thing, then one for what sets it apart."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lexforge.expand.language import Language
from lexforge.expand.seeds import Proposal, Seed
from lexforge.formats.expansion_rules import ClassifierRule
from lexforge.formats.lmf import INVERSES
from lexforge.meaning.wordnet import Synset

_BACKWARDS = INVERSES | {inverse: name for name, inverse in INVERSES.items()}


class _Kinds:
    """The concepts at or below some words."""

    def __init__(self, words: Sequence[str], language: Language) -> None:
        self._language, self._any = language, not words
        self._tops = {synset for word in words for synset in language.wordnet.synsets(word)}

    def __contains__(self, synset: Synset) -> bool:
        return self._any or not self._tops.isdisjoint(self._language.wordnet.ancestors(synset))

    def share(self, word: str) -> float | None:
        """How much of a word's use as a noun is of these kinds; None if there is no telling."""
        wordnet, nouns = self._language.wordnet, self._language.senses.as_noun(word)
        if self._any:
            return 1.0
        if not nouns or not self._tops or not wordnet.has_taxonomy:
            return None
        return sum(share for s, share in nouns.items() if s in self)


def _by_ending(rule: ClassifierRule, base: Seed, language: Language) -> Iterator[str]:
    for old, new in rule.endings:
        if base.word.endswith(old) and len(stem := base.word.removesuffix(old)) > 1:
            yield from filter(language.is_real, language.respelled(stem, new))


def _built(
    rule: ClassifierRule, base: Seed, kinds: _Kinds, base_kinds: _Kinds, language: Language
) -> Iterator[tuple[str, float]]:
    """The words that a rule builds on a base, with their scores."""
    wordnet = language.wordnet
    yield from ((word, rule.score) for listed, word in rule.pairs if listed == base.word)
    vouched = base.word in rule.bases
    for word in _by_ending(rule, base, language):
        share, base_share = kinds.share(word), base_kinds.share(base.word)
        if vouched:
            yield word, rule.score
        elif share is None or base_share is None:
            yield word, rule.unchecked if share != 0 and base_share != 0 else 0.0
        else:
            yield word, rule.score * (share * base_share) ** 0.25
    for synset in filter(base_kinds.__contains__, base.senses):
        for relation in rule.relations:
            for whole in filter(kinds.__contains__, wordnet.linked(synset, _BACKWARDS[relation])):
                for word in filter(language.is_sound, wordnet.members(whole)):
                    likely = language.senses.prior(word)[whole] * base.senses[synset]
                    yield word, 0.9 * rule.score * likely**0.25


def classifier_nouns(
    rules: Sequence[ClassifierRule], seeds: Sequence[Seed], language: Language
) -> Iterator[Proposal]:
    """What the rules can build from the best sign of each word that has one."""
    best: dict[str, Seed] = {}
    for seed in sorted(seeds, key=lambda seed: (seed.is_gloss, -seed.trust)):
        best.setdefault(seed.word, seed)
    for rule in rules:
        if (head := best.get(rule.classifier)) is None:
            continue
        kinds, base_kinds = _Kinds(rule.is_a, language), _Kinds(rule.base_is_a, language)
        for base in best.values():
            if head.target in base.target.split():
                continue
            target = f"{head.target} {base.target}"
            how = f"{rule.name}: {head.word} + {base.word} → {target}"
            for word, score in _built(rule, base, kinds, base_kinds, language):
                if word not in rule.exceptions and not language.are_unrelated(word, base.word):
                    score *= min(head.trust, base.trust)
                    details = {"rule": rule.name}
                    yield Proposal(
                        word, target, "classifier", "NOUN", how, (head, base), details, stated=score
                    )
