"""`learn`: transfer rules from a parallel corpus."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.grammar.rules import write_rules
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair, is_signed
from lexforge.project.analysers import analyser_for
from lexforge.project.catalogue import all_given, located
from lexforge.project.commands.corpus.align import document_segments
from lexforge.project.corpora import corpus_in, notation_for, wanted_of
from lexforge.project.runs import record, run_name, unchanged
from lexforge.project.translators import grammar_for, stored_rules
from lexforge.project.workspace import Workspace, pair_of
from lexforge.records import Outcome, Run, Segment
from lexforge.text.analysis import Analyser
from lexforge.text.glosses import read_spans
from lexforge.text.tokens import tokenise
from lexforge.text.unpacking import checksum
from lexforge.translate.counted.attestation import is_attested
from lexforge.translate.counted.learning import TrainingPair, learn_rules, words_of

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
) -> list[Outcome]:
    """Learn transfer rules from a parallel corpus, or from each of the project's, and store them.

    `files` are read as by `align`. `output` also gets all of the pair's stored rules, as a table.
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
            corpora = []
        elif not corpora:
            raise InputError(
                f"the project has no corpus for {languages}",
                "Name a file, or add a [[corpus]] block to lexforge.toml.",
            )
    outcomes = [_learn(project, *corpus, analyser) for corpus in corpora]
    if output:
        write_rules(output, stored_rules(project, languages))
    return outcomes


def _learn(
    project: Workspace,
    paths: list[Path],
    pair: Pair,
    tiers: Wanted,
    documents: bool,
    spec: str | None,
) -> Outcome:
    analyser, grammar = analyser_for(project, pair.source, spec), grammar_for(project, pair)
    options = {
        "analyser": analyser.signature,
        "grammar": checksum(grammar.path)[:16] if grammar and grammar.path else "",
        **tiers.options(),
    }
    inputs = {run_name(project, path): checksum(path) for path in paths}
    run = Run("learn", pair, run_name(project, *paths), options, inputs)
    if done := unchanged(project, run):
        return done
    corpus = corpus_in(project, paths, pair, tiers)
    segments = document_segments(project, paths[0], paths[-1], pair) if documents else list(corpus)
    rules = learn_rules(examples(project, segments, pair, analyser), grammar)
    counts = {"pairs": len(segments)}
    counts |= {f"pairs skipped, {reason}": count for reason, count in corpus.skipped.items()}
    counts["rules attested well enough to apply"] = sum(map(is_attested, rules))
    return record(project, run, rules=rules, counts=counts)


def examples(
    project: Workspace, segments: Sequence[Segment], pair: Pair, analyser: Analyser
) -> Iterator[TrainingPair]:
    """Segments analysed and aligned. The aligner is given the very words that the trees hold."""
    from lexforge.project.commands.align import align_words

    analysed = []
    for sentences in analyser.analyse(segment.source for segment in segments):
        analysed.append(sentences)
        project.reporter.progress("Analysing", len(analysed), len(segments))
    notation = notation_for(project, pair.target)
    signed = is_signed(pair.target) or 2 * sum(s.target.isupper() for s in segments) > len(segments)
    targets: list[list[str]] = []
    names: list[frozenset[int]] = []
    for segment in segments:
        if signed:
            spans = [(each.start, each.end) for each in segment.glossed]
            units = read_spans(segment.target, spans, notation)
            targets.append([unit.text for unit in units])
            names.append(frozenset(n for n, unit in enumerate(units) if unit.kind in _NAMING))
        else:
            tokens = (token.text.lower() for token in tokenise(segment.target, pair.target))
            targets.append([token for token in tokens if any(map(str.isalnum, token))])
            names.append(frozenset())
    aligned = align_words(list(zip(map(words_of, analysed), targets, strict=True))).sentences
    for segment, sentences, glosses, named, links in zip(
        segments, analysed, targets, names, aligned, strict=True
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
        )
