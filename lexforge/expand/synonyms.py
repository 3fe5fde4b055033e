"""A word may take the sign of a word that shares a synset with it."""

from __future__ import annotations

from collections.abc import Iterator

from lexforge.expand.language import Language
from lexforge.expand.seeds import Proposal, Seed
from lexforge.meaning.wordnet import Synset


def synonyms(seed: Seed, language: Language) -> Iterator[Proposal]:
    """The other words of a seed's synsets, and of the synsets marked as similar to them."""
    wordnet = language.wordnet
    paths: dict[str, list[tuple[Synset, Synset]]] = {}
    for synset in seed.senses:
        for other in (synset, *wordnet.linked(synset, "similar")):
            for word in wordnet.members(other):
                paths.setdefault(word, []).append((synset, other))
    for word, steps in paths.items():
        if word == seed.word or not (language.is_sound(word) or word.isdecimal()):
            continue
        theirs = language.senses.prior(word)
        count = sum(a == b for a, b in steps)
        _, synset = max(steps, key=lambda s: (s[0] == s[1], seed.senses[s[0]] * theirs[s[1]]))
        details = {
            "synset": wordnet.ilis[synset],
            "shared_senses": count,
            "senses": len(theirs),
            "parent_senses": len(seed.senses),
        }
        how = f"{'synonym of' if count else 'similar to'} {seed.path}"
        clues = {"synonym": count > 0, "several_senses": count > 1}
        tag = wordnet.tags[synset]
        yield Proposal(word, seed.target, "synonym", tag, how, (seed,), details, clues)
