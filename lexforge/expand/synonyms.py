"""A word takes the sign of a synonym, as far as the two are used in the same senses."""

from __future__ import annotations

from collections.abc import Iterator
from math import log10, sqrt

from lexforge.expand.language import Language
from lexforge.expand.seeds import Proposal, Seed
from lexforge.expand.senses import overlap
from lexforge.meaning.wordnet import Synset

# The weight of the sign's senses against the new word's. An entry is right if it serves a common
# sense of its word, but only if the sign has that sense.
_SIGN = 0.62
_CLOSE_KNIT = 5  # words in a synset
_SIMILAR = 0.5  # what a neighbouring sense is worth beside a shared one


def _strength(shared: float, synsets: int, near: float) -> float:
    """Words that share several senses are synonyms in earnest, and not by a wordnet's slip."""
    firm = 0.8 if synsets == 1 else 1.0
    return min(0.92, float(firm * shared**0.85 + _SIMILAR * near * (1 - shared)))


def _register(word: str, synonym: str, language: Language) -> float:
    """A word far rarer than its synonym tends to be a special case of it, or out of use."""
    rate = language.vocabulary.rate
    return 1 - 0.1 * min(2.0, max(0.0, log10(rate(synonym) / rate(word)) - 1))


def _named_alike(seed: Seed, language: Language) -> float:
    """A sign named for a word of other senses, as COSTAS is for costa, may not have the seed's."""
    theirs = language.senses.prior(seed.target.lower())
    return 0.75 if theirs and not overlap(seed.senses, theirs) else 1.0


def synonyms(seed: Seed, language: Language) -> Iterator[Proposal]:
    """The other words of a seed's synsets, and of the synsets marked as similar to them."""
    wordnet, senses = language.wordnet, language.senses
    paths: dict[str, list[tuple[Synset, Synset]]] = {}
    for synset in seed.senses:
        for other in (synset, *wordnet.linked(synset, "similar")):
            for word in wordnet.members(other):
                paths.setdefault(word, []).append((synset, other))
    named = _named_alike(seed, language)
    for word, steps in paths.items():
        if word == seed.word or not language.is_sound(word):
            continue
        theirs = senses.prior(word)
        shared = sum(seed.senses[a] ** _SIGN * theirs[a] ** (1 - _SIGN) for a, b in steps if a == b)
        # A sense with many neighbours, such as "coloured", is close to none of them.
        near = max(
            (
                sqrt(seed.senses[a] * theirs[b]) / len(wordnet.linked(a, "similar")) ** 0.15
                for a, b in steps
                if a != b
            ),
            default=0.0,
        )
        count = sum(a == b for a, b in steps)
        _, synset = max(steps, key=lambda s: (s[0] == s[1], seed.senses[s[0]] * theirs[s[1]]))
        details = {
            "synset": wordnet.ilis[synset],
            "sense_overlap": shared,
            "shared_senses": count,
            "senses": len(theirs),
            "parent_senses": len(seed.senses),
        }
        how = f"{'synonym of' if count else 'similar to'} {seed.path}"
        listed = senses.listed(word) * senses.listed(language.headword(seed.word))
        # A long list of synonyms is a loose one.
        crowd = min(1.0, _CLOSE_KNIT / len(wordnet.members(synset))) ** 0.2
        score = seed.trust * _strength(shared, count, near) * listed * crowd
        score *= _register(word, seed.word, language) * named
        tag = wordnet.tags[synset]
        yield Proposal(word, seed.target, "synonym", score, tag, how, (seed,), details)
