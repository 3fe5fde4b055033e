"""Every method's proposals, screened and weighed against one another."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from lexforge.expand.classifiers import classifier_nouns
from lexforge.expand.derivation import derivations, variants
from lexforge.expand.language import Language
from lexforge.expand.seeds import Proposal, Seed, find_seeds, is_content
from lexforge.expand.synonyms import synonyms
from lexforge.expand.taxonomy import hypernyms, hyponym_lists, signed_synsets
from lexforge.formats.expansion_rules import ClassifierRule
from lexforge.languages import Pair, is_signed
from lexforge.progress import SILENT, Reporter
from lexforge.records import EXPANSION_METHODS, LOOSE_METHODS, USABLE, Entry, Evidence

_LEAST_SCORE = 0.15
# A reviewer is glad of any lead for a common word, so its best is kept down to this.
_LEAST_LEAD = 0.04
_COMMON = 0.5  # per million words
_MOST_TARGETS = 3  # for one word
_UNUSABLE = USABLE - 0.01
_OVERLAP = 0.88  # a score is a product of doubts, which are partly the same doubt
_RIVAL = 0.3  # the share of a score that an equally good rival takes away
_RUNNER_UP = 0.8  # a word's second sign is for a rarer sense, if it is right at all


def _proposals(
    seeds: Sequence[Seed],
    language: Language,
    classifiers: Sequence[ClassifierRule],
    methods: Collection[str],
    reporter: Reporter,
) -> Iterator[Proposal]:
    content = []
    for done, seed in enumerate(seeds, 1):
        if "variant" in methods:
            yield from variants(seed, language)
        if is_content(seed, language):
            content.append(seed)
            if "derivation" in methods:
                yield from derivations(seed, language)
            if "synonym" in methods:
                yield from synonyms(seed, language)
        reporter.progress("Expanding entries", done, len(seeds))
    signed = signed_synsets(content, language)
    if "hypernym" in methods:
        yield from hypernyms(signed, language)
    if "hyponyms" in methods:
        yield from hyponym_lists(signed, language)
    if "classifier" in methods:
        yield from classifier_nouns(classifiers, content, language)


def _for_spoken_target(proposal: Proposal) -> Proposal:
    """A sign serves as noun, verb and adjective alike. A spoken word does not."""
    if proposal.method != "derivation":
        return proposal
    return replace(proposal, score=proposal.score * 0.3)


def _weigh(paths: list[Proposal]) -> list[Proposal]:
    """The best path of each method to one sign, with the very best raised by those that agree.

    Paths are not independent, so one of score s removes only s/3 of the doubt that is left.
    """
    paths.sort(key=lambda path: -path.score)
    best, doubt = paths[0], 1 - paths[0].score
    by_method = {best.method: best}
    seeds = {seed.word: seed for seed in best.seeds}
    for path in paths[1:]:
        known = path.seeds[0].word in seeds and path.method in by_method
        by_method.setdefault(path.method, path)
        if not known and path.method not in LOOSE_METHODS and len(seeds) < 4:
            doubt *= 1 - path.score / 3
            seeds.setdefault(path.seeds[0].word, path.seeds[0])
    ceiling = 0.95 * max(seed.trust for seed in seeds.values())
    score = max(best.score, min(1 - doubt, ceiling))
    agreeing = list(seeds)[len(best.seeds) :]
    how = best.how + (f" ({', '.join(agreeing)} too)" if agreeing else "")
    by_method[best.method] = replace(best, score=score, how=how, seeds=tuple(seeds.values()))
    return list(by_method.values())


def _apart_from_bases(by_target: Mapping[str, list[Proposal]]) -> list[list[Proposal]]:
    """An apple tree is not an apple: what a classifier builds on a word is not that word."""
    every = [path for paths in by_target.values() for path in paths]
    bases = {path.seeds[-1].word for path in every if path.method == "classifier"}

    def weakened(path: Proposal) -> Proposal:
        confused = path.method == "synonym" and path.seeds[0].word in bases
        return replace(path, score=path.score * 0.3) if confused else path

    return [[weakened(path) for path in paths] for paths in by_target.values()]


def _contest(best: Proposal, others: Iterable[Proposal]) -> float:
    """What is left of a score when another word offers another sign, and either may be meant."""
    rivals = (other.score for other in others if other.seeds[0].word != best.seeds[0].word)
    return 1 - _RIVAL * max(rivals, default=0.0) / best.score if best.method != "variant" else 1.0


def _evidence(path: Proposal, factor: float, language: Language) -> Evidence:
    word = language.written(path.word)
    score = path.score * factor
    if path.method in LOOSE_METHODS:
        score = min(score, _UNUSABLE)
    else:
        score = min(score**_OVERLAP, max(seed.trust for seed in path.seeds))
    details = {k: round(v, 3) if isinstance(v, float) else v for k, v in path.details.items()}
    return Evidence(
        word,
        path.target,
        path.method,
        round(score, 4),
        f"{word} ← {path.how}",
        "PROPN" if word != path.word else path.tag,
        details={**details, "from": [seed.word for seed in path.seeds]},
        parents=tuple(dict.fromkeys(seed.entry.id for seed in path.seeds)),
    )


def expand_entries(
    entries: Iterable[Entry],
    pair: Pair,
    language: Language,
    *,
    classifiers: Sequence[ClassifierRule] = (),
    methods: Collection[str] = EXPANSION_METHODS,
    rejected: Iterable[tuple[str, str]] = (),
    reporter: Reporter = SILENT,
) -> list[Evidence]:
    """Evidence for words that none of `entries` has, by word and then from the best down.

    `entries` are the observed or accepted ones; `rejected` pairs of words are never proposed.
    """
    refused = {(source.lower(), target) for source, target in rejected}
    seeds = find_seeds((entry for entry in entries if entry.usable), pair, language, refused)
    taken = {seed.word for seed in seeds if not seed.is_gloss}
    opposites: dict[str, set[str]] = defaultdict(set)
    for seed in seeds:
        opposites[seed.target] |= language.opposites(seed.word)
    signed = is_signed(pair.target)
    if not signed:
        methods = set(methods) - {"hyponyms"}

    found: dict[str, dict[str, list[Proposal]]] = defaultdict(lambda: defaultdict(list))
    for path in _proposals(seeds, language, classifiers, methods, reporter):
        path = path if signed else _for_spoken_target(path)
        word, target = path.word, path.target
        barred = word in taken or (word, target) in refused or word in opposites.get(target, ())
        grammatical = word in language.morphology.function_words and path.method != "variant"
        if path.score >= _LEAST_LEAD and not barred and not grammatical:
            found[word][target].append(path)

    evidence = []
    for word in sorted(found):
        ranked = sorted(
            map(_weigh, _apart_from_bases(found[word])), key=lambda ps: (-ps[0].score, ps[0].target)
        )
        factor = _contest(ranked[0][0], (paths[0] for paths in ranked[1:]))
        for place, paths in enumerate(ranked[:_MOST_TARGETS]):
            share = factor * (_RUNNER_UP if place else 1.0)
            items = (_evidence(path, share, language) for path in paths)
            lead = not place and language.vocabulary.rate(word) >= _COMMON
            evidence += [e for e in items if e.score >= (_LEAST_LEAD if lead else _LEAST_SCORE)]
    return evidence
