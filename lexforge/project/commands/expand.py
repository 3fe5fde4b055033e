"""`expand`: entries for words that have none, by their meaning and their formation."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.formats.expansion_rules import (
    Morphology,
    read_classifiers,
    read_concepts,
    read_morphology,
    read_weights,
)
from lexforge.languages import Pair, is_signed
from lexforge.project.lexicon import shipped_lexicon, turned
from lexforge.project.resources.catalogue import all_given, located
from lexforge.project.resources.derivations import derivations_for
from lexforge.project.resources.encoders import encoder_for, word_vectors_for
from lexforge.project.resources.wordnets import Cached, join, wordnets_for
from lexforge.project.runs import record, run_name, unchanged
from lexforge.project.verdicts import verdicts_on
from lexforge.project.workspace import Workspace, pair_of, reading, resource
from lexforge.records import (
    EXPANSION_METHODS,
    MAX_ENTRY,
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

if TYPE_CHECKING:
    from lexforge.expand.expansion import Model
    from lexforge.expand.language import Language
    from lexforge.meaning.derivations import Derivations

Names = str | Path | Iterable[str | Path]

_CONCEPTS, _WEIGHTS = "lexicons/concepts.tsv.gz", "lexicons/expansion-weights.toml"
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


def _signs(project: Workspace, language: str) -> list[str]:
    if not is_signed(language) or not project.db.exists():
        return []
    from lexforge.store.inventory import signs

    with reading(project) as db:
        return sorted(sign for sign, (uses, _) in signs.inventory(db, language).items() if uses)


def _methods(names: Iterable[str]) -> list[str]:
    chosen = {part.strip().lower() for name in names for part in name.split(",")} - {""}
    for name in sorted(chosen - set(EXPANSION_METHODS)):
        raise InputError(
            f"{name!r} is not a method of expansion", f"Use {', '.join(EXPANSION_METHODS)}."
        )
    return [method for method in EXPANSION_METHODS if method in chosen or not chosen]


def _listed(names: Names) -> list[str | Path]:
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


def _asked(paths: Iterable[Path]) -> Iterator[str]:
    """The first cell of each line."""
    for path in paths:
        for number, line in enumerate(read_lines(path), 1):
            word = " ".join(line.partition("\t")[0].split())
            if len(word) > MAX_ENTRY:
                remedy = "Put one word or phrase on each line, or give running text as --text."
                raise InputError("is too long for a word or phrase", remedy, path, number)
            if any(map(str.isalnum, word)) and not word.startswith("#"):
                yield word


def _rules(project: Workspace, code: str) -> Path | None:
    return resource(project, f"lexicons/derivation/{code}.toml")


def load_language(
    project: Workspace,
    code: str,
    wordnets: Sequence[Cached],
    derivations: Derivations,
    texts: Iterable[Path] = (),
) -> Language:
    """All that expansion is to know of a language."""
    from lexforge.expand.language import Language
    from lexforge.expand.word_list import load_word_list

    rules, concepts = _rules(project, code), resource(project, _CONCEPTS)
    morphology = read_morphology(rules) if rules else Morphology()
    return Language(
        join(wordnets, code, project.reporter),
        load_word_list(code, _lines(texts)),
        morphology,
        read_concepts(concepts) if concepts and wordnets else {},
        derivations,
    )


def load_weights(project: Workspace) -> Model:
    from lexforge.expand.odds import CLUES

    return read_weights(resource(project, _WEIGHTS) or Path(_WEIGHTS), CLUES)


def _moves(before: Model, after: Model) -> str:
    """The weights that a refit moved most, as the file of weights names them."""
    moves = [(n, old, after[table][n]) for table in before for n, old in before[table].items()]
    moves.sort(key=lambda move: -abs(move[2] - move[1]))
    return ", ".join(f"{name} {old:g} → {new:g}" for name, old, new in moves[:4] if old != new)


def expand(
    project: Workspace,
    *,
    wordnets: str | Path | Iterable[str | Path] = (),
    methods: str | Iterable[str] = (),
    texts: str | Path | Iterable[str | Path] = (),
    pair: str | None = None,
    encoder: str | Path | None = None,
    derivations: str | Path | Iterable[str | Path] = (),
    words: str | Path | Iterable[str | Path] = (),
) -> Outcome:
    """Propose entries for source words that have none, in place of the earlier proposals.

    `wordnets` are WN-LMF files or ids; one in another language lends its relations. `methods` are
    any of `variant`, `derivation`, `synonym`, `neighbour`, `inflection`, `hypernym`, `hyponyms` and
    `classifier`. `texts` are files or folders in the source language, which add to what is known of
    its words and their frequencies. `encoder` is a sentence-transformers model, `derivations` are
    lists of attested derivations, and `words` are files that list words and phrases wanting a sign.
    Each defaults to the project's setting; then `methods` to all, and `derivations` to the fetched.
    """
    languages, config, reporter = pair_of(project, pair), project.config.expand, project.reporter
    chosen, code = _methods(map(str, _listed(methods) or config.methods)), languages.source
    start, verdicts = _start(project, languages), verdicts_on(project, languages)
    vectors = word_vectors_for(project, code, encoder_for(project, encoder))
    sources = wordnets_for(project, _listed(wordnets), code)
    if not sources and set(chosen) <= set(_NEED_WORDNET):
        raise InputError(f"{chosen[0]} needs a wordnet", "Name one with --wordnet FILE or ID.")
    if not sources and not vectors and chosen == ["neighbour"]:
        raise InputError(f"neighbour needs vectors of {code} words", "Name an --encoder.")

    def given(names: Names, configured: Iterable[str]) -> list[Path]:
        own = configured if code == pair_of(project).source else ()
        return all_given(project, names) or [located(project, name) for name in own]

    corpus, lists = given(texts, config.texts), given(words, config.words)
    attested = derivations_for(project, code, given(derivations, config.derivations))
    rules = _rules(project, code)
    classifiers = resource(project, f"lexicons/classifiers/{languages}.toml")
    concepts = resource(project, _CONCEPTS) if sources else None

    files = [p for p in (*corpus, rules, classifiers, concepts, resource(project, _WEIGHTS)) if p]
    inputs = start.inputs | {f"wordnet {n}: {s.name}": s.checksum for n, s in enumerate(sources, 1)}
    inputs |= {run_name(project, path): checksum(path) for path in files} | attested.checksums
    inputs |= {f"words: {run_name(project, path)}": checksum(path) for path in lists}
    inputs |= {"vectors": vectors.signature} if vectors else {}
    if signs := _signs(project, languages.target):
        inputs["signs"] = hashlib.sha256("\n".join(signs).encode()).hexdigest()
    run = Run("expand", languages, "lexicon", {"methods": chosen}, inputs)
    if done := unchanged(project, run):
        return done

    from lexforge.expand.expansion import Expander

    if not sources and not set(chosen).isdisjoint(_NEED_WORDNET):
        reporter.note("With no wordnet there are no synonyms, hypernyms or lists; see --wordnet.")
    if not vectors and "neighbour" in chosen:
        reporter.note(f"With no vectors of {code} words, fewer are found; see --encoder.")
    if not rules and not {"variant", "derivation"}.isdisjoint(chosen):
        reporter.note(f"There are no suffix rules: lexicons/derivation/{code}.toml.")
    if not classifiers and "classifier" in chosen and is_signed(languages.target):
        reporter.note(f"There are no classifier nouns: lexicons/classifiers/{languages}.toml.")
    shipped, asked = load_weights(project), list(_asked(lists))
    classifier_rules = read_classifiers(classifiers) if classifiers else ()
    if vectors:
        vectors.encode([])  # an encoder that cannot be had should fail before the long work
    expander = Expander(
        start.entries,
        languages,
        load_language(project, code, sources, attested, corpus),
        vectors=vectors,
        classifiers=classifier_rules,
        asked=asked,
        signs=signs,
        verdicts={**verdicts, **dict.fromkeys(start.rejected, False)},
        reporter=reporter,
    )
    model, learnt = expander.reviewed(shipped)
    if moves := _moves(shipped, model):
        reporter.note(f"Reviewers' decisions moved these weights most: {moves}.")
    evidence = expander.propose(model, chosen)
    counts = {"entries to start from": len(start.entries), **_counts(evidence, chosen)}
    counts |= {"decisions learnt from": learnt} if learnt else {}
    return record(project, run, evidence, counts=counts)
