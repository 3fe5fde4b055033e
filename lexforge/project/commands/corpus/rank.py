"""`corpus rank`: scoring the sentence pairs of a corpus, and cleaning it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.corpora.files import write_corpus
from lexforge.project.commands.align import align_segments
from lexforge.project.corpora import check_output, one_corpus
from lexforge.project.workspace import Workspace


@dataclass(frozen=True, slots=True)
class RankedPair:
    """A sentence pair with its two-way translation score."""

    score: float  # from 0 to 1
    source: str
    target: str
    origin: str  # the file or recording
    line: int
    kept: bool  # whether it reaches the threshold


def rank_corpus(
    project: Workspace,
    *files: str | Path,
    pair: str | None = None,
    threshold: float | None = None,
    output: str | Path | None = None,
    sort: bool = False,
    tokenized: bool = False,
    analyser: str | None = None,
    text_tier: str | Sequence[str] = (),
    gloss_tier: str | Sequence[str] = (),
    sheet: str | Sequence[str] = (),
) -> list[RankedPair]:
    """Score how well each pair's sides translate each other, in order or with `sort` best first.

    Each word scores the probability of its likeliest translation that the other side holds, in
    dictionaries learned from the corpus itself. A pair's score is the mean over its words, taken
    both ways. `output` names a TSV, CSV or TMX file for the pairs that reach `threshold`. The
    corpus is read as `align` reads it, and the store is not changed.
    """
    if threshold is not None and not 0 <= threshold <= 1:
        raise InputError(f"{threshold} is not a threshold", "Give a number from 0 to 1.")
    corpus = one_corpus(project, files, pair, text_tier, gloss_tier, sheet)
    if output is not None:
        check_output(project, output, corpus.paths)
    text = align_segments(project, corpus, pair=corpus.pair, tokenized=tokenized, analyser=analyser)
    ranked, kept = [], []
    for sentence in text.each_sentence():
        segment, score = sentence.segment, sentence.quality or 0.0
        keep = score >= (threshold or 0.0)
        ranked.append(
            RankedPair(score, segment.source, segment.target, segment.origin, segment.line, keep)
        )
        if keep:
            kept.append(segment)
    for reason, count in corpus.skipped.items():
        project.reporter.note(f"Pairs skipped, {reason}: {count:,}")
    if output is not None:
        write_corpus(kept, corpus.pair, output)
    return sorted(ranked, key=lambda pair: -pair.score) if sort else ranked
