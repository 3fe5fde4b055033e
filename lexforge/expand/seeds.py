"""The entries that expansion starts from, and the proposals that it makes of them."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from lexforge.expand.language import Language
from lexforge.expand.senses import Shares
from lexforge.languages import Pair, is_signed
from lexforge.records import ACCEPTED, Entry, entry_id
from lexforge.text.notation import usual_notation
from lexforge.text.sign_names import named_for

_CONTENT = {"NOUN": "NOUN", "PROPN": "NOUN", "VERB": "VERB", "ADJ": "ADJ", "ADV": "ADV"}
_PLAIN_GLOSS = re.compile(r"[^\W\d_]{2,}(?:[-_][^\W\d_]+)*(?:[-_]?\d\d?[A-Z]?)?")
_LABEL = re.compile(r"([^\s(]+) ?\(")
_OWN_WORD_ONLY = ("spelled", "name", "number")


@dataclass(frozen=True)
class Seed:
    """A word that is known to have a sign."""

    word: str  # in lower case
    target: str
    entry: Entry
    trust: float  # the probability that the sign carries this word's own meaning
    tags: frozenset[str] = frozenset()
    senses: Shares = field(default_factory=dict)
    is_gloss: bool = False  # the word is not the entry's source, but the name of its sign

    @property
    def path(self) -> str:
        return f"{self.word} → {self.target}"


@dataclass(frozen=True, slots=True)
class Proposal:
    """A sign for a word, by one path."""

    word: str
    target: str
    method: str
    tag: str
    how: str  # the path between the word and the sign
    seeds: tuple[Seed, ...]
    details: Mapping[str, Any] = field(default_factory=dict)
    clues: Mapping[str, float] = field(default_factory=dict)  # for the fitted score
    stated: float | None = None  # a score from the rules alone, for a path that is not fitted


def gloss_word(gloss: str, language: Language) -> str | None:
    """The word that a sign is named for, if its gloss is one."""
    if not _PLAIN_GLOSS.fullmatch(gloss):
        return None
    name = named_for(gloss)
    spellings = (name.replace(" ", "-"), name)
    return next((word for word in spellings if language.is_real(word, inflected=True)), None)


def _seed(entry: Entry, pair: Pair) -> Seed:
    tags = frozenset(_CONTENT[tag] for tag in (entry.pos, *entry.other_pos) if tag in _CONTENT)
    trust = 1.0 if entry.status == ACCEPTED else entry.score or 0.0
    entry = replace(entry, id=entry.id or entry_id(pair, entry.source, entry.target))
    return Seed(entry.source.lower(), entry.target, entry, trust, tags)


def _gloss_seed(seeds: list[Seed], language: Language) -> Seed | None:
    """The word in a sign's gloss, which annotators chose as the nearest to its meaning."""
    word = gloss_word(seeds[0].target, language)
    if word is None or any(seed.word == word for seed in seeds):
        return None
    best = max(seeds, key=lambda seed: seed.trust)
    return replace(best, word=word, tags=frozenset(), is_gloss=True)


def _with_senses(seed: Seed, fellows: list[Seed], language: Language) -> Seed:
    others = (language.headword(fellow.word) for fellow in fellows)
    senses = language.senses.of_entry(language.headword(seed.word), seed.tags, others)
    return replace(seed, senses=senses)


def find_seeds(
    entries: Iterable[Entry], pair: Pair, language: Language, rejected: Collection[tuple[str, str]]
) -> list[Seed]:
    """A seed for each entry, and for each gloss that names another word than its entries do."""
    by_sign: dict[str, list[Seed]] = defaultdict(list)
    for entry in sorted(entries, key=lambda entry: (entry.source, entry.target)):
        by_sign[entry.target].append(_seed(entry, pair))
    found = []
    for target, seeds in by_sign.items():
        named = _gloss_seed(seeds, language) if is_signed(pair.target) else None
        if named and (named.word, target) not in rejected:
            seeds.append(named)
        found += [_with_senses(seed, seeds, language) for seed in seeds]
    return found


def is_content(seed: Seed, language: Language) -> bool:
    """Whether a seed is a noun, verb, adjective or adverb: `sobre` the preposition has no kin."""
    tag, label = seed.entry.pos, _LABEL.match(seed.target)
    if label and usual_notation().labels.get(label[1].upper()) in _OWN_WORD_ONLY:
        return False  # a word's fingerspelling is not its synonym's
    return seed.word not in language.morphology.function_words and (
        seed.is_gloss or not tag or tag in _CONTENT
    )
