"""Signs from above and below a word in the wordnet: its nearest hypernym, or a list of hyponyms."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import sqrt

from lexforge.expand.derivation import plurals
from lexforge.expand.language import Language
from lexforge.expand.seeds import Proposal, Seed
from lexforge.meaning.wordnet import Synset, Wordnet

_LIKELY = 0.12  # the least share of an entry's senses for its sign to stand for a synset
_REACH = 3  # steps down to the members of a list, and up from a verb
_NOUN_REACH = 7  # species lie many steps below "fish" or "tree"
# A concept with more kinds than this says nothing of any one. In Princeton WordNet "tree" and
# "bird" pass, and "animal", "person", "to move" and "to change" do not.
_MOST_KINDS = {"NOUN": 1200, "VERB": 150}
_FAINTEST = 0.1
_LISTED = 3  # signs in a list
# Examples make a class of things plain; they do less for a class of acts or states.
_TANGIBLE = tuple(
    f"noun.{name}" for name in ("Tops", "animal", "artifact", "food", "plant", "substance")
)

Signed = dict[Synset, list[tuple[float, Seed]]]


def signed_synsets(seeds: Iterable[Seed], language: Language) -> Signed:
    """For each synset, the seeds that may mean it, each with how surely, best first."""
    signed: Signed = {}
    for seed in seeds:
        trust = seed.trust * language.senses.listed(language.headword(seed.word))
        for synset, share in seed.senses.items():
            if share >= _LIKELY:
                signed.setdefault(synset, []).append((trust * sqrt(share), seed))
    for options in signed.values():
        options.sort(key=lambda option: -option[0])
    return signed


def _below(wordnet: Wordnet, top: Synset, reach: int | None = None) -> dict[Synset, int]:
    """The synsets under one, each with its distance."""
    steps, queue = {top: 0}, [top]
    for upper in queue:
        for lower in wordnet.linked(upper, "hyponym") if steps[upper] != reach else ():
            if lower not in steps:
                steps[lower] = steps[upper] + 1
                queue.append(lower)
    del steps[top]
    return steps


def is_too_general(synset: Synset, language: Language) -> bool:
    """Whether a concept is one of the language's empty words, or near the top of the taxonomy."""
    wordnet = language.wordnet
    if wordnet.lexfiles[synset] == "noun.Tops":
        return True
    if not language.morphology.too_general.isdisjoint(wordnet.members(synset)):
        return True
    below = _below(wordnet, synset)
    tall = max(below.values(), default=0) >= _REACH
    if tall and wordnet.tags[synset] == "NOUN" and not wordnet.linked(synset, "hypernym"):
        return True
    return len(below) > _MOST_KINDS.get(wordnet.tags[synset], 0)


def hypernyms(signed: Signed, language: Language) -> Iterator[Proposal]:
    """For each sense of a word, the sign of the nearest concept above it that has one."""
    wordnet = language.wordnet
    nearest: dict[Synset, tuple[int, float, Synset, int]] = {}
    for upper, options in signed.items():
        if wordnet.linked(upper, "hyponym") and not is_too_general(upper, language):
            reach = _NOUN_REACH if wordnet.tags[upper] == "NOUN" else _REACH
            below = _below(wordnet, upper, reach)
            for lower, steps in below.items():
                way = (steps, -options[0][0], upper, len(below))
                nearest[lower] = min(nearest.get(lower, way), way)
    for lower, (steps, _, upper, kinds) in nearest.items():
        sure, seed = signed[upper][0]
        # The more kinds a sign has to stand for, the less it tells of each.
        decay = 0.92 if wordnet.lexfiles[lower] in ("noun.animal", "noun.plant") else 0.7
        strength = 0.55 * sure * decay ** (steps - 1) / kinds**0.1
        how = f"a kind of {seed.path}"
        details = {"synset": wordnet.ilis[lower], "hypernym": wordnet.ilis[upper], "steps": steps}
        for word in filter(language.is_sound, wordnet.members(lower)):
            score = strength * sqrt(language.senses.prior(word)[lower])
            # A phrase that holds the hypernym, such as "olive oil", is surely a kind of it.
            score *= language.senses.listed(word) * (1.3 if seed.word in word.split() else 1)
            tag = wordnet.tags[lower]
            if score >= _FAINTEST:
                yield Proposal(
                    word, seed.target, "hypernym", tag, how, (seed,), details, stated=score
                )


def _examples(
    below: dict[Synset, int], signed: Signed, language: Language
) -> Sequence[tuple[float, Seed]]:
    """The best known kinds of a concept, none of them a kind of another, each one sign."""

    def typicality(synset: Synset) -> float:
        sure, seed = signed[synset][0]
        return float(sure**3 * language.vocabulary.rate(seed.word) ** 0.25 / below[synset])

    kinds = {synset for synset in below if synset in signed}
    highest = [s for s in below if kinds.intersection(language.wordnet.ancestors(s)) == {s}]
    chosen: dict[str, tuple[float, Seed]] = {}
    for synset in sorted(highest, key=typicality, reverse=True):
        sure, seed = signed[synset][0]
        if " " not in seed.target and all(seed.word != s.word for _, s in chosen.values()):
            chosen.setdefault(seed.target, (sure * 0.9 ** (below[synset] - 1), seed))
    return list(chosen.values())[:_LISTED]


def hyponym_lists(signed: Signed, language: Language) -> Iterator[Proposal]:
    """For a noun that names a class of things, the signs of two or three of them."""
    wordnet = language.wordnet
    classes = dict.fromkeys(
        upper
        for synset in signed
        if wordnet.tags[synset] == "NOUN"
        for upper, steps in wordnet.ancestors(synset).items()
        if 0 < steps <= _REACH and wordnet.members(upper)
    )
    for upper in classes:
        if not language.morphology.too_general.isdisjoint(wordnet.members(upper)):
            continue
        examples = _examples(_below(wordnet, upper, _REACH), signed, language)
        if len(examples) < 2 or len(_below(wordnet, upper)) > 4 * _MOST_KINDS["NOUN"]:
            continue
        seeds = tuple(seed for _, seed in examples)
        target = " ".join(seed.target for seed in seeds)
        strength = 0.2 * sum(sure for sure, _ in examples)
        strength *= 1 if wordnet.lexfiles[upper] in ("", *_TANGIBLE) else 0.5
        how = f"such as {', '.join(seed.word for seed in seeds)} → {target} …"
        details = {"synset": wordnet.ilis[upper]}
        for word in filter(language.is_sound, wordnet.members(upper)):
            score = strength * sqrt(language.senses.as_noun(word)[upper])
            # A class is often named in the plural: móveis, frutas.
            for form in (word, *plurals(word, language)):
                yield Proposal(form, target, "hyponyms", "NOUN", how, seeds, details, stated=score)
