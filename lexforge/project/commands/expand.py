"""`expand`: entries for words that have none, from a wordnet and rules of word formation."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.expansion_rules import (
    Morphology,
    read_classifiers,
    read_concepts,
    read_morphology,
)
from lexforge.languages import Pair, is_signed
from lexforge.project.catalogue import all_given, located
from lexforge.project.lexicon import shipped_lexicon, turned
from lexforge.project.runs import record, run_name, unchanged
from lexforge.project.wordnets import join, wordnets_for
from lexforge.project.workspace import Workspace, pair_of, reading, resource
from lexforge.records import (
    EXPANSION_METHODS,
    OBSERVED_METHODS,
    REJECTED,
    USABLE,
    Entry,
    Evidence,
    Outcome,
    Run,
)
from lexforge.text.decoding import read_lines
from lexforge.text.unpacking import checksum, files_in, suffix

_NEED_WORDNET = ("synonym", "hypernym", "hyponyms")


@dataclass(frozen=True)
class _Start:
    """What is known before expansion."""

    entries: list[Entry]
    rejected: set[tuple[str, str]]
    inputs: dict[str, str]


def _stored(project: Workspace, pair: Pair) -> tuple[_Start, bool]:
    """The store's part, in either direction, and whether it holds any observed entry."""
    if not project.db.exists():
        return _Start([], set(), {}), False
    from lexforge.store import entries

    with reading(project) as db:
        attested = [
            *entries.attested(db, pair),
            *map(turned, entries.attested(db, pair.reversed())),
        ]
        every = [*entries.of_pair(db, pair), *map(turned, entries.of_pair(db, pair.reversed()))]
        prints = [entries.fingerprint(db, side) for side in (pair, pair.reversed())]
    rejected = {(entry.source, entry.target) for entry in every if entry.status == REJECTED}
    observed = any(entry.observed and entry.methods != ("manual",) for entry in every)
    inputs = {"entries": " ".join(prints)} if attested or rejected or observed else {}
    return _Start(attested, rejected, inputs), observed


def _start(project: Workspace, pair: Pair) -> _Start:
    """The store's entries, joined by the starting lexicon's if nothing was imported or aligned."""
    start, observed = _stored(project, pair)
    entries = start.entries
    if not observed and (path := resource(project, f"lexicons/{pair}.tsv")):
        project.reporter.note(
            f"The store has no corpus or dictionary for {pair}, so {path.name} is expanded."
        )
        shipped = shipped_lexicon(project, pair)
        entries += [e for e in shipped if set(e.methods[:1]) <= set(OBSERVED_METHODS)]
        start.inputs[path.name] = checksum(path)
    elif not (observed or entries or start.rejected):
        raise InputError(
            f"there are no {pair} entries to expand",
            "Add some with `lexforge align`, `lexforge import` or `lexforge build`, or give"
            " another --pair.",
        )
    once = {(entry.source, entry.target): entry for entry in reversed(entries)}
    kept = [entry for words, entry in once.items() if words not in start.rejected]
    return _Start(kept, start.rejected, start.inputs)


def _methods(names: Iterable[str]) -> list[str]:
    chosen = {part.strip().lower() for name in names for part in name.split(",")} - {""}
    for name in sorted(chosen - set(EXPANSION_METHODS)):
        raise InputError(
            f"{name!r} is not a method of expansion", f"Use {', '.join(EXPANSION_METHODS)}."
        )
    return [method for method in EXPANSION_METHODS if method in chosen or not chosen]


def _listed(names: str | Path | Iterable[str | Path]) -> list[str | Path]:
    return [names] if isinstance(names, str | Path) else list(names)


def _lines(paths: Iterable[Path]) -> Iterator[str]:
    from lexforge.formats.corpora.conllu import read_conllu

    for file in (file for path in paths for file in files_in(path)):
        if suffix(file) == ".conllu":
            yield from (sentence.text for sentence in read_conllu(file))
        else:
            yield from read_lines(file)


def _counts(evidence: Sequence[Evidence], methods: Sequence[str]) -> dict[str, int]:
    proposed = Counter(item.method for item in evidence)
    usable = Counter(item.method for item in evidence if item.score >= USABLE)
    counts = {}
    for method in methods:
        counts[method] = proposed[method]
        if usable[method]:
            counts[f"{method}, usable"] = usable[method]
    return counts


def expand(
    project: Workspace,
    *,
    wordnets: str | Path | Iterable[str | Path] = (),
    methods: str | Iterable[str] = (),
    texts: str | Path | Iterable[str | Path] = (),
    pair: str | None = None,
) -> Outcome:
    """Propose entries for source words that have none, in place of the earlier proposals.

    `wordnets` are WN-LMF files or ids; one in another language lends its relations. `methods` are
    any of `variant`, `derivation`, `synonym`, `hypernym`, `hyponyms` and `classifier`. `texts` are
    files or folders in the source language, which add to what is known of its words and their
    frequencies. Each defaults to the project's setting, and `methods` then to all.
    """
    languages, config, reporter = pair_of(project, pair), project.config.expand, project.reporter
    chosen = _methods(map(str, _listed(methods) or config.methods))
    start = _start(project, languages)
    sources = wordnets_for(project, _listed(wordnets), languages.source)
    if not sources and set(chosen) <= set(_NEED_WORDNET):
        raise InputError(f"{chosen[0]} needs a wordnet", "Name one with --wordnet FILE or ID.")
    own_texts = config.texts if languages.source == pair_of(project).source else ()
    corpus = all_given(project, texts) or [located(project, name) for name in own_texts]
    rules = resource(project, f"lexicons/derivation/{languages.source}.toml")
    classifiers = resource(project, f"lexicons/classifiers/{languages}.toml")
    concepts = resource(project, "lexicons/concepts.tsv.gz") if sources else None

    files = [path for path in (*corpus, rules, classifiers, concepts) if path]
    inputs = start.inputs | {f"wordnet {n}: {s.name}": s.checksum for n, s in enumerate(sources, 1)}
    inputs |= {run_name(project, path): checksum(path) for path in files}
    run = Run("expand", languages, "lexicon", {"methods": chosen}, inputs)
    if done := unchanged(project, run):
        return done

    from lexforge.expand.expansion import expand_entries
    from lexforge.expand.language import Language
    from lexforge.expand.word_list import load_word_list

    if not sources and not set(chosen).isdisjoint(_NEED_WORDNET):
        reporter.note("With no wordnet there are no synonyms, hypernyms or lists; see --wordnet.")
    if not rules and not {"variant", "derivation"}.isdisjoint(chosen):
        reporter.note(f"There are no suffix rules: lexicons/derivation/{languages.source}.toml.")
    if not classifiers and "classifier" in chosen and is_signed(languages.target):
        reporter.note(f"There are no classifier nouns: lexicons/classifiers/{languages}.toml.")
    morphology = read_morphology(rules) if rules else Morphology()
    classifier_rules = read_classifiers(classifiers) if classifiers else ()
    language = Language(
        join(sources, languages.source, reporter),
        load_word_list(languages.source, _lines(corpus)),
        morphology,
        read_concepts(concepts) if concepts else {},
    )
    evidence = expand_entries(
        start.entries,
        languages,
        language,
        classifiers=classifier_rules,
        methods=chosen,
        rejected=start.rejected,
        reporter=reporter,
    )
    counts = {"entries to start from": len(start.entries), **_counts(evidence, chosen)}
    return record(project, run, evidence, counts=counts)
