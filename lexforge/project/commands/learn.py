"""`learn`: a model and a table of rules, from parallel corpora and corrected translations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.grammar.rules import write_rules
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair, is_signed
from lexforge.project.commands.corpus.align import document_segments
from lexforge.project.corpora import corpus_in, notation_for, wanted_of
from lexforge.project.lexicon import present_names
from lexforge.project.resources.analysers import analyser_for
from lexforge.project.resources.catalogue import all_given, located
from lexforge.project.runs import record, run_name, unchanged
from lexforge.project.translators import (
    CORRECTIONS,
    grammar_for,
    knowledge_of,
    shipped_model,
    stored_models,
    stored_rules,
)
from lexforge.project.workspace import EMBEDDED, Workspace, pair_of, reading, writing
from lexforge.records import Outcome, Run, Segment, Sentence
from lexforge.text.analysis import Analyser
from lexforge.text.glosses import read_spans
from lexforge.text.tokens import tokenise
from lexforge.text.unpacking import checksum
from lexforge.translate.counted.attestation import is_attested
from lexforge.translate.counted.learning import TrainingPair, learn_rules, words_of
from lexforge.translate.model.weights import FORMAT, LearnedModel, pack, stacked
from lexforge.translate.translator import Options, Translator

_NAMING = ("spelled", "name")  # kinds of gloss


def learn(
    project: Workspace,
    *files: str | Path,
    pair: str | None = None,
    analyser: str | None = None,
    text_tier: str | Sequence[str] = (),
    gloss_tier: str | Sequence[str] = (),
    sheet: str | Sequence[str] = (),
    output: str | Path | None = None,
    trust: bool = False,
) -> list[Outcome]:
    """Learn to translate from a parallel corpus, or from each of the project's.

    `files` are read as by `align`. The store's corrected translations are learned from too.
    With `trust`, every pair counts in full, even if it is a free translation.
    `output` also gets all of the pair's stored rules, as a table.
    """
    languages = pair_of(project, pair)
    wanted = Wanted.of(text_tier, gloss_tier, sheet, pair)
    corpora = [(all_given(project, files), languages, wanted, False)]
    if not files:
        corpora = [
            (
                [located(project, name) for name in (corpus.file, corpus.target_file) if name],
                pair_of(project, corpus.pair or None),
                wanted.over(wanted_of(project, corpus)),
                corpus.documents,
            )
            for corpus in project.config.corpora
            if pair is None or pair_of(project, corpus.pair or None) == languages
        ]
        # With rules in the store and nowhere to learn from but the sample, -o only exports.
        if output and stored_rules(project, languages):
            write_rules(output, stored_rules(project, languages))
            return []
        if not (corpora or _corrections(project, languages) or stored_rules(project, languages)):
            raise InputError(
                f"the project has no corpus for {languages}",
                "Name a file, or add a [[corpus]] block to lexforge.toml.",
            )
    outcomes = [_from_corpus(project, *corpus, analyser, trust) for corpus in corpora]
    for each in dict.fromkeys([languages, *(corpus[1] for corpus in corpora)]):
        outcomes += _from_corrections(project, each, analyser)
    if output:
        write_rules(output, stored_rules(project, languages))
    return outcomes


def _corrections(project: Workspace, pair: Pair) -> list[Segment]:
    if not project.db.exists():
        return []
    from lexforge.store.review import decisions

    with reading(project) as db:
        written = decisions.corrected_translations(db, pair)
    return [Segment(text, glosses) for text, (glosses, _) in written.items()]


def _forget(project: Workspace, pair: Pair, name: str = "") -> list[Outcome]:
    """Take out the run of this name, and any that was cut off before its model was kept."""
    if not project.db.exists():
        return []
    from lexforge.store import models, runs

    with reading(project) as db:
        stale = [run for run, its, cut in models.runs_of(db, pair) if cut or its == name]
    if not stale:
        return []
    with writing(project) as db:
        return [outcome for run in stale if (outcome := runs.forget(db, run))]


def _settings(project: Workspace, pair: Pair, analyser: Analyser) -> dict[str, object]:
    grammar = grammar_for(project, pair)
    return {
        "analyser": analyser.signature,
        "grammar": checksum(grammar.path)[:16] if grammar and grammar.path else "",
        "model": FORMAT,
        # A model holds signs under the names that they had, and an undone rename leaves no trace.
        "names": sha256(repr(sorted(present_names(project, pair).items())).encode()).hexdigest()[
            :16
        ],
    }


def _from_corpus(
    project: Workspace,
    paths: list[Path],
    pair: Pair,
    tiers: Wanted,
    documents: bool,
    spec: str | None,
    trust: bool,
) -> Outcome:
    analyser = analyser_for(project, pair.source, spec)
    options = _settings(project, pair, analyser) | tiers.options() | {"trust": trust}
    inputs = {run_name(project, path): checksum(path) for path in paths}
    run = Run("learn", pair, run_name(project, *paths), options, inputs)
    _forget(project, pair)
    if done := unchanged(project, run):
        return done
    corpus = corpus_in(project, paths, pair, tiers)
    segments = document_segments(project, paths[0], paths[-1], pair) if documents else list(corpus)
    skipped = {f"pairs skipped, {reason}": count for reason, count in corpus.skipped.items()}
    return _learn(project, run, segments, analyser, shipped_model(project, pair), skipped)


def _from_corrections(project: Workspace, pair: Pair, spec: str | None) -> list[Outcome]:
    """These are learned last, on top of all else, so that a few outweigh a large corpus."""
    segments = _corrections(project, pair)
    if not segments:
        return _forget(project, pair, CORRECTIONS)
    analyser = analyser_for(project, pair.source, spec)
    base = stacked(shipped_model(project, pair), stored_models(project, pair)[0])
    text = repr([(segment.source, segment.target) for segment in segments]).encode()
    inputs = {CORRECTIONS: sha256(text).hexdigest(), "model": sha256(pack(base)).hexdigest()}
    run = Run(
        "learn", pair, CORRECTIONS, _settings(project, pair, analyser) | {"trust": True}, inputs
    )
    _forget(project, pair)
    return [unchanged(project, run) or _learn(project, run, segments, analyser, base, {})]


def _learn(
    project: Workspace,
    run: Run,
    segments: Sequence[Segment],
    analyser: Analyser,
    base: LearnedModel,
    skipped: Mapping[str, int],
) -> Outcome:
    from lexforge.store import models
    from lexforge.translate.model.training import train

    grammar = grammar_for(project, run.pair)
    knowledge = replace(knowledge_of(project, run.pair, grammar, analyser), model=base, rules=())
    options = Options(capitals=_is_glossed(run.pair, segments))
    analysed = Translator(knowledge, options).analyse(analyser, (s.source for s in segments))
    pairs = list(examples(project, segments, run.pair, analysed))
    trusted = bool(run.options.get("trust"))
    is_sample = not _samples().isdisjoint(run.inputs.values())
    model, rules, match, is_free = train(
        pairs, knowledge, options, trusted=trusted, modest=is_sample, reporter=project.reporter
    )
    if is_free:
        why = (
            "No signer made the sample, so it only chooses among a word's signs."
            if is_sample
            else f"The two sides of {run.name} match by only {match:.0%}, as in a free translation,"
            " so it settles only what the grammar and the lexicon leave open."
        )
        project.reporter.note(f"{why} With --trust it may overrule the grammar.")
    rules += learn_rules(pairs, grammar)
    packed = pack(model)
    counts = {
        "pairs": len(segments),
        **skipped,
        "how far their sides match, from 0 to 1": round(match, 2),
        "rules attested well enough to apply": sum(map(is_attested, rules)),
        "kilobytes of model": len(packed) // 1000 + 1,
    }
    with writing(project) as db:
        outcome = record(project, run, rules=rules, counts=counts)
        models.add(db, run.pair, packed)
    return outcome


def _samples() -> set[str]:
    """The checksums of the sample corpus, which a new project may hold a copy of."""
    return {checksum(path) for path in EMBEDDED.glob("parallel/sample.*")}


def _is_glossed(pair: Pair, segments: Sequence[Segment]) -> bool:
    return is_signed(pair.target) or 2 * sum(s.target.isupper() for s in segments) > len(segments)


def examples(
    project: Workspace, segments: Sequence[Segment], pair: Pair, analyses: Iterable[list[Sentence]]
) -> Iterator[TrainingPair]:
    """Analysed segments, aligned. The aligner is given the very words that the trees hold."""
    from lexforge.project.commands.align import align_words

    analysed = []
    for sentences in analyses:
        analysed.append(sentences)
        project.reporter.progress("Analysing", len(analysed), len(segments))
    notation = notation_for(project, pair.target)
    signed, repeated = _is_glossed(pair, segments), []
    targets: list[list[str]] = []
    names: list[frozenset[int]] = []
    for segment in segments:
        if signed:
            spans = [(each.start, each.end) for each in segment.glossed]
            units = read_spans(segment.target, spans, notation)
            targets.append([unit.text for unit in units])
            names.append(frozenset(n for n, unit in enumerate(units) if unit.kind in _NAMING))
            repeated.append(sum("+" in unit.marks for unit in units))
        else:
            tokens = (token.text.lower() for token in tokenise(segment.target, pair.target))
            targets.append([token for token in tokens if any(map(str.isalnum, token))])
            names.append(frozenset())
            repeated.append(0)
    aligned = align_words(list(zip(map(words_of, analysed), targets, strict=True))).sentences
    for segment, sentences, glosses, named, again, links in zip(
        segments, analysed, targets, names, repeated, aligned, strict=True
    ):
        annotation = [
            labels if len(labels) == len(glosses) else ()
            for labels in (segment.classes, segment.constituents)
        ]
        yield TrainingPair(
            sentences,
            glosses,
            links.linked(),
            annotation[0],
            annotation[1],
            segment.sentence_type,
            named,
            again,
        )
