"""`corpus terms`: multi-word terms from a parallel corpus, stored as entries."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from lexforge.corpus.terms import Term, find_terms, function_words
from lexforge.errors import InputError
from lexforge.project.commands.align import align_segments
from lexforge.project.corpora import one_corpus
from lexforge.project.runs import record, run_name, unchanged
from lexforge.project.workspace import Workspace, resource
from lexforge.records import AlignedSegment, Outcome, Run
from lexforge.text.decoding import read_text

_SMALL = 2000  # sentence pairs, below which a term seen twice is worth a look


@dataclass(frozen=True, slots=True)
class Terms:
    """The terms of a corpus, best attested first, and what they did to the store."""

    terms: tuple[Term, ...]
    outcome: Outcome


def _minor(project: Workspace, language: str, sentences: list[Sequence[str]]) -> set[str]:
    own = resource(project, f"lexicons/{language}.function-words.txt")
    return function_words(language, sentences) | set(read_text(own).lower().split() if own else ())


def _digest(sentences: Sequence[AlignedSegment]) -> str:
    """Of the text and not of the files, as a pipe can be read only once."""
    digest = hashlib.sha256()
    for sentence in sentences:
        digest.update(f"{sentence.segment.source}\t{sentence.segment.target}\n".encode())
    return digest.hexdigest()


def extract_terms(
    project: Workspace,
    *files: str | Path,
    pair: str | None = None,
    min_count: int | None = None,
    tokenized: bool = False,
    analyser: str | None = None,
    text_tier: str | Sequence[str] = (),
    gloss_tier: str | Sequence[str] = (),
    sheet: str | Sequence[str] = (),
) -> Terms:
    """Find terms of two to four words with their translations, and store them as entries.

    The corpus is read as `align` reads it. A pair must be linked as a whole `min_count` times: by
    default 3, or 2 in a corpus of under 2,000 sentences.
    """
    if min_count is not None and min_count < 1:
        raise InputError(f"{min_count} is not a count", "Give 1 or more.")
    corpus = one_corpus(project, files, pair, text_tier, gloss_tier, sheet)
    codes = corpus.pair
    unchanged(project, Run("terms", codes, ""))  # refuses a foreign file before the work
    sentences = align_segments(
        project, corpus, pair=codes, tokenized=tokenized, analyser=analyser
    ).sentences
    minor = (
        _minor(project, codes.source, [sentence.source_words for sentence in sentences]),
        _minor(project, codes.target, [sentence.target_words for sentence in sentences]),
    )
    min_count = min_count or (2 if len(sentences) < _SMALL else 3)
    terms = find_terms(sentences, codes, minor, min_count)
    digest = _digest(sentences)
    piped = not all(path.is_file() or path.is_dir() for path in corpus.paths)
    name = f"(piped) {digest[:8]}" if piped else run_name(project, *corpus.paths)
    options = {
        "min_count": min_count,
        "tokenized": tokenized,
        "analyser": analyser or "",
        "function_words": hashlib.sha256(repr(list(map(sorted, minor))).encode()).hexdigest()[:16],
    }
    skipped = {f"pairs skipped, {reason}": count for reason, count in corpus.skipped.items()}
    outcome = record(
        project,
        Run("terms", codes, name, options, {name: digest}),
        (term.evidence() for term in terms),
        counts={"pairs read": corpus.kept, **skipped},
    )
    return Terms(tuple(terms), outcome)
