"""Gathering what a project knows of translating between two languages."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from lexforge.formats.grammar.reader import Grammar, read_grammar
from lexforge.formats.grammar.rules import read_rules
from lexforge.languages import Pair, is_signed
from lexforge.project.lexicon import merged_lexicon
from lexforge.project.resources.catalogue import given
from lexforge.project.workspace import Workspace, pair_of, reading, resource
from lexforge.records import Entry, Rule
from lexforge.text.analysis import Analyser
from lexforge.text.analysis.plain import has_lemmas
from lexforge.translate.counted.attestation import MIN_COUNT
from lexforge.translate.counted.structures import KINDS as ORDER_KINDS
from lexforge.translate.model.weights import LearnedModel, mixed, stacked, unpack
from lexforge.translate.translator import Knowledge

CORRECTIONS = "corrected translations"  # the name of the run that learns from them

_model = lru_cache(maxsize=8)(unpack)


@lru_cache(maxsize=4)
def _grammar(path: Path, modified: int) -> Grammar:
    return read_grammar(path)


@lru_cache(maxsize=4)
def _rules(path: Path, modified: int) -> tuple[Rule, ...]:
    return tuple(read_rules(path))


def grammar_for(project: Workspace, pair: Pair, file: str | Path | None = None) -> Grammar | None:
    """The grammar in `file`, else the project's for the pair, else the embedded one."""
    configured = project.config.translate.grammar if pair == pair_of(project) else ""
    if file is None and configured:
        file = resource(project, configured) or project.root / configured
    path = given(project, file) if file else resource(project, f"translator/{pair}.grammar.toml")
    if path is None:
        return None
    return (
        _grammar(path.resolve(), path.stat().st_mtime_ns) if path.exists() else read_grammar(path)
    )


def stored_rules(project: Workspace, pair: Pair) -> list[Rule]:
    """The rules that the store holds for a pair, with the counts of all its corpora added up."""
    if not project.db.exists():
        return []
    from lexforge.store import runs

    with reading(project) as db:
        return runs.rules(db, pair)


def shipped_model(project: Workspace, pair: Pair) -> LearnedModel:
    """The model beside the file of rules, so a project's own rules put the carried model out."""
    rules = resource(project, f"translator/{pair}.rules.tsv")
    path = rules and rules.with_name(f"{pair}.model.json.gz")
    return _model(path.read_bytes(), path) if path and path.is_file() else LearnedModel()


def stored_models(project: Workspace, pair: Pair) -> tuple[LearnedModel, LearnedModel]:
    """What the store has learned from corpora, and then from corrected translations."""
    packed = {}
    if project.db.exists():
        from lexforge.store import models

        with reading(project) as db:
            packed = models.of_pair(db, pair)
    found = {name: _model(model, project.db) for name, model in packed.items()}
    corrected = found.pop(CORRECTIONS, LearnedModel())
    return mixed(list(found.values())), corrected


def rules_for(project: Workspace, pair: Pair, every: bool = False) -> list[Rule]:
    """The store's rules, and the shipped ones for patterns that the store hardly knows.

    Rules that came with a model only sum it up, so they are left out unless `every` one is wanted.
    """
    stored = stored_rules(project, pair) if every else []
    if not every and project.db.exists():
        from lexforge.store import models

        with reading(project) as db:
            stored = models.rules_alone(db, pair)
    path = resource(project, f"translator/{pair}.rules.tsv")
    if path is None or (shipped_model(project, pair) and not every):
        return stored
    known = {(r.kind, r.sentence_type, r.pattern) for r in stored if r.total >= MIN_COUNT}
    shipped = _rules(path, path.stat().st_mtime_ns)
    return stored + [r for r in shipped if (r.kind, r.sentence_type, r.pattern) not in known]


def _is_lemma(language: str, word: str) -> bool:
    """Whether simplemma's dictionary has the word as a lemma."""
    if not word or not has_lemmas(language):
        return False
    import simplemma

    return bool(simplemma.is_known(word, language) and simplemma.lemmatize(word, language) == word)


def writes_capitals(pair: Pair, knowledge: Knowledge) -> bool:
    """Glosses are capitals, whatever code the sign language goes by."""
    sample = knowledge.entries[:1000]
    return is_signed(pair.target) or 2 * sum(e.target.isupper() for e in sample) > len(sample)


def knowledge_of(
    project: Workspace,
    pair: Pair,
    grammar: Grammar | None,
    analyser: Analyser,
    entries: list[Entry] | None = None,
    order: str = "",
) -> Knowledge:
    """What the project's files and store hold. `entries` stands in for the whole lexicon."""

    def of_files() -> Knowledge:
        rules = rules_for(project, pair)
        if order == "learned" and grammar:
            rules = [rule for rule in rules if rule.kind not in ORDER_KINDS]
            rules += [rule for rule in rules_for(project, pair, True) if rule.kind in ORDER_KINDS]
        return Knowledge(
            merged_lexicon(project, pair) if entries is None else entries,
            grammar or Grammar(),
            rules,
            # The built-in model has its dictionary loaded already; simplemma's takes a second.
            getattr(analyser, "is_lemma", partial(_is_lemma, pair.source)),
            model=stacked(shipped_model(project, pair), *stored_models(project, pair)),
            language=pair.source,
        )

    if not project.db.exists():
        return of_files()
    from lexforge.store import models
    from lexforge.store.inventory import names
    from lexforge.store.review import decisions
    from lexforge.text.notation import read_notation

    with reading(project) as db:
        return replace(
            of_files(),
            names=names.present_names(db, pair.target),
            notes=models.sense_notes(db, pair.target),
            corrections=decisions.corrected_translations(db, pair),
            notation=read_notation(resource(project, f"lexicons/{pair.target}.notation.toml")),
        )
