"""`align`: learn entries from parallel text."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lexforge.align.sharding import budget
from lexforge.errors import InputError
from lexforge.formats.corpora.files import CorpusFiles
from lexforge.formats.corpora.links import write_links
from lexforge.formats.wanted import Wanted
from lexforge.heap import one_heap, peak, release, seldom_collected
from lexforge.languages import Pair, is_signed
from lexforge.progress import SILENT, Reporter
from lexforge.project.config import FILE_NAME
from lexforge.project.corpora import (
    check_output,
    corpus_in,
    side_analysers,
    side_cutters,
    wanted_of,
)
from lexforge.project.resources.aligner_meanings import Consulted, is_glossed
from lexforge.project.resources.catalogue import all_given, given, located
from lexforge.project.resources.encoders import encoder_for
from lexforge.project.runs import record, run_name, unchanged
from lexforge.project.verdicts import Verdicts, verdicts_checksum, verdicts_on
from lexforge.project.workspace import Workspace, pair_of, resource
from lexforge.records import FEWEST_VERDICTS, Outcome, Run, Segment
from lexforge.text.unpacking import checksum, is_stream
from lexforge.workers import Workers

# The aligner itself is imported only when there is work for it: numba takes half a second.
if TYPE_CHECKING:
    from lexforge.align.model import Model
    from lexforge.align.similarity import Cascade
    from lexforge.meaning.encoder import Encoder
    from lexforge.project.aligned_text import AlignedText, Encoded
    from lexforge.text.analysis import Analyser

MODELS = ("hmm", "natools", "similarity")
MEMORY, LEAST_MEMORY = 2**30, 2**20

_Path = str | Path


@dataclass(frozen=True)
class _Job:
    """One corpus, and all that decides what comes of it."""

    paths: tuple[_Path, ...]
    pair: Pair
    model: str
    tokenized: bool
    documents: bool
    tiers: Wanted
    analyser: str | None
    wordnets: tuple[_Path, ...]
    vectors: _Path | None
    saved: _Path | None
    encoder: Encoder | None


def parse_memory(size: str | int) -> int:
    """Bytes, from `500M`, `2G`, `1.5 GB` or a bare number of megabytes."""
    found = re.fullmatch(r"(\d{1,12}(?:\.\d+)?) *(?:([KMGT])I?B?)?", str(size).strip().upper())
    amount = int(float(found[1]) * 1024 ** " KMGT".index(found[2] or "M")) if found else 0
    if amount < LEAST_MEMORY:
        raise InputError(f"{size!r} is not a memory budget", "Give 1M or more, like 500M or 2G.")
    return amount


def align(
    project: Workspace,
    *files: str | Path,
    pair: str | None = None,
    model: str | None = None,
    tokenized: bool = False,
    documents: bool = False,
    links: str | Path | None = None,
    analyser: str | None = None,
    text_tier: str | Sequence[str] = (),
    gloss_tier: str | Sequence[str] = (),
    sheet: str | Sequence[str] = (),
    wordnets: str | Path | Sequence[str | Path] = (),
    vectors: str | Path | None = None,
    encoder: str | Path | None = None,
    save_model: str | Path | None = None,
    load_model: str | Path | None = None,
    memory: str | int | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> list[Outcome]:
    """Learn entries from a parallel corpus, and keep its sentences for concordances.

    `files` are one corpus: a file, a folder, or a source file and its target file. With none,
    each of the project's corpora is aligned. With `documents` they are two texts, or two folders
    of texts, whose sentences are paired first.

    `model` is `hmm` (the default), `natools` or `similarity`, which alone uses `vectors`.
    `wordnets`, by default the project's, relate words to glosses. `tokenized` splits at spaces and
    keeps the tokens as they are; otherwise entries are lemmas, found by `analyser`, and glosses.
    `links` is a file for one line of `i-j` links a pair.
    `encoder` is a sentence-transformers model, by which meaning counts as spelling does.
    `save_model` keeps the trained model, and `load_model` aligns with one instead of training.

    `memory` (such as `"2G"`), `workers` and `scheduler`, the address of a dask cluster, change
    how the work is done and never its result. A corpus that has not changed is not aligned again,
    unless reviewers have since accepted and rejected entries, which refits the scores.
    """
    tiers = Wanted.of(
        text_tier, gloss_tier, sheet, pair or (project.config.pair if files else None)
    )
    asked = _Job(
        tuple(all_given(project, files)), pair_of(project, pair), model or "", tokenized,
        documents, tiers, analyser,
        (wordnets,) if isinstance(wordnets, str | Path) else tuple(wordnets),
        vectors and given(project, vectors), load_model, encoder_for(project, encoder),
    )  # fmt: skip
    jobs = [asked] if files else _project_jobs(project, asked, pair is not None)
    if len(jobs) > 1 and (links or save_model):
        raise InputError(
            "the project has several corpora, and --links and --save-model are for one",
            "Name the corpus.",
        )
    limit = None if memory is None else parse_memory(memory)
    for output in filter(None, (links, save_model)):
        check_output(project, output, [*jobs[0].paths, *filter(None, (vectors, load_model))])
    saved = _load(given(project, load_model)) if load_model else None
    jobs = [_settled(project, job, saved, pair is not None, bool(save_model)) for job in jobs]
    one_heap()
    with seldom_collected(), Workers(workers, scheduler) as pool, _watched(limit, project.reporter):
        size = limit or budget.usual(pool.count)
        return [_align(project, job, saved, links, save_model, size, pool) for job in jobs]


@contextmanager
def _watched(limit: int | None, reporter: Reporter) -> Iterator[None]:
    """Say so if a budget that was asked for cannot be held, or was not."""
    before = peak()
    if limit and limit < budget.LEAST:
        reporter.note(
            f"Aligning needs about {budget.LEAST // budget.MB} MB at the least, which is more than"
            " --memory allows. It will take as little as it can."
        )
    yield
    if limit and peak() > max(before, limit, budget.LEAST):
        reporter.note(
            f"This took {peak() // budget.MB:,} MB, which is more than --memory allows: the tables"
            " of word pairs and the new entries are held whole, and grow with the vocabulary."
        )


def _project_jobs(project: Workspace, asked: _Job, one_pair: bool) -> list[_Job]:
    jobs = [
        replace(
            asked,
            paths=tuple(
                located(project, name) for name in (corpus.file, corpus.target_file) if name
            ),
            pair=pair_of(project, corpus.pair),
            model=asked.model or corpus.model,
            tokenized=asked.tokenized or corpus.tokenized,
            documents=asked.documents or corpus.documents,
            tiers=asked.tiers.over(wanted_of(project, corpus)),
        )
        for corpus in project.config.corpora
        if not one_pair or pair_of(project, corpus.pair) == asked.pair
    ]
    if not jobs:
        raise InputError(
            f"names no corpus for {asked.pair}",
            "Name a file to align, or add a [[corpus]] block.",
            project.root / FILE_NAME,
        )
    return jobs


@dataclass(frozen=True)
class _Saved:
    model: Model
    pair: Pair
    tokenized: bool
    analysers: list[str]


def _load(path: _Path) -> _Saved:
    from lexforge.align.saving import put_together, recognising
    from lexforge.formats.aligner_model import not_a_model, read_model

    facts, arrays = read_model(path)
    try:
        respellings = {str(rare): str(usual) for rare, usual in dict(facts["respellings"]).items()}
        return _Saved(
            recognising(put_together(facts, arrays), respellings, facts["format"] == 1),
            Pair.parse(facts["pair"]),
            bool(facts["tokenized"]),
            list(facts["analysers"]),
        )
    except (KeyError, TypeError, ValueError) as error:
        raise not_a_model(path, error) from None


def _save(path: _Path, job: _Job, result: AlignedText, analysers: list[str]) -> None:
    from lexforge.align.saving import taken_apart
    from lexforge.formats.aligner_model import write_model

    assert result.alignment.model is not None
    facts, arrays = taken_apart(result.alignment.model)
    setting = {"pair": str(job.pair), "tokenized": job.tokenized, "analysers": analysers}
    write_model(path, setting | {"respellings": result.text.respellings} | facts, arrays)


def _settled(
    project: Workspace, job: _Job, saved: _Saved | None, pair_given: bool, saving: bool
) -> _Job:
    """The job with its defaults filled in, unless its options are at odds."""
    if saved:
        if (pair_given or job.pair != pair_of(project)) and job.pair != saved.pair:
            raise InputError(f"is for {saved.pair}, not {job.pair}", "Leave --pair out.", job.saved)
        if job.model not in ("", saved.model.method):
            raise InputError(f"is a {saved.model.method} model", "Leave --model out.", job.saved)
        if job.tokenized and not saved.tokenized:
            raise InputError("was trained on lemmas", "Leave --tokenized out.", job.saved)
        job = replace(job, pair=saved.pair, model=saved.model.method, tokenized=saved.tokenized)
    job = replace(job, model=job.model or MODELS[0])
    if job.model not in MODELS:
        raise InputError(f"{job.model!r} is not a model", f"Use one of: {', '.join(MODELS)}.")
    if job.model != "similarity" and job.vectors:
        raise InputError(
            f"the {job.model} model reads no --vectors", "Add --model similarity, or use --encoder."
        )
    if job.model != "similarity" and job.wordnets and not is_glossed(job.pair, job.tokenized):
        raise InputError(
            f"the {job.model} model uses a wordnet only to compare words with glosses",
            "Use --encoder, or --model similarity.",
        )
    if job.model == "similarity" and saving:
        raise InputError("the similarity model learns nothing to save", "Use hmm or natools.")
    if job.documents and len(job.paths) != 2:
        raise InputError("--documents needs a source and a target", "Name two files or folders.")
    if job.tokenized and job.analyser not in (None, "tokens"):
        raise InputError("--tokenized text is not analysed", "Leave --analyser out.")
    return job


def _run(
    project: Workspace, job: _Job, analysers: list[str], consulted: Consulted, verdicts: Verdicts
) -> Run:
    options: dict[str, Any] = {"model": job.model, "tokenized": job.tokenized}
    # These are options rather than inputs, so that a corpus's run is known by the corpus alone.
    files = {"vectors": job.vectors, "saved_model": job.saved}
    if not job.tokenized:
        files |= {
            f"{c}_notation": resource(project, f"lexicons/{c}.notation.toml") for c in job.pair
        }
    more: dict[str, Any] = {name: checksum(path) for name, path in files.items() if path}
    more |= {"analysers": analysers, "documents": job.documents}
    more |= job.tiers.options() | consulted.options() | {"verdicts": verdicts_checksum(verdicts)}
    options |= {name: value for name, value in more.items() if value}
    if any(map(is_stream, job.paths)):
        return Run("align", job.pair, "", options)
    inputs = {run_name(project, path): checksum(path) for path in job.paths}
    return Run("align", job.pair, run_name(project, *job.paths), options, inputs)


def _telling(verdicts: Verdicts) -> Verdicts:
    """The verdicts, unless they are too few to refit the score by, and so to align again for."""
    accepted = sum(verdicts.values())
    return verdicts if min(accepted, len(verdicts) - accepted) >= FEWEST_VERDICTS else {}


def _hashed(segments: Iterable[Segment], digest: Any) -> Iterator[Segment]:
    for segment in segments:
        digest.update(f"{segment.source}\t{segment.target}\n".encode())
        yield segment


def _segments(project: Workspace, job: _Job) -> Iterable[Segment]:
    if job.documents:
        from lexforge.project.commands.corpus.align import document_segments

        encoder = job.encoder.name if job.encoder else "none"
        return document_segments(project, job.paths[0], job.paths[1], job.pair, encoder)
    return corpus_in(project, job.paths, job.pair, job.tiers, placeholders=True)


def _cascade(project: Workspace, job: _Job, text: Encoded) -> Cascade:
    from lexforge.align.similarity import Cascade, key
    from lexforge.formats.vectors import read_vectors
    from lexforge.project.resources.wordnets import load_wordnet

    written = next((language for language in job.pair if not is_signed(language)), job.pair.source)
    wordnet = load_wordnet(project, job.wordnets, written).similarity if job.wordnets else None
    words = {key(word) for side in (text.corpus.source, text.corpus.target) for word in side.words}
    return Cascade(wordnet, read_vectors(job.vectors, words) if job.vectors else None)


def _counts(segments: Iterable[Segment], text: Encoded) -> dict[str, int | float]:
    read = segments.kept if isinstance(segments, CorpusFiles) else sum(map(len, text.segments))
    skipped = dict(segments.skipped) if isinstance(segments, CorpusFiles) else {}
    skipped["with no words on one side, or far too many"] = text.unusable
    passed = len(segments.passed_over) if isinstance(segments, CorpusFiles) else 0
    return {
        "pairs aligned": read - text.unusable,
        **{f"pairs skipped, {reason}": count for reason, count in skipped.items() if count},
        **({"files passed over": passed} if passed else {}),
        "source words": int(text.corpus.source.counts.sum()),
        "target words": int(text.corpus.target.counts.sum()),
    }


def _align(
    project: Workspace,
    job: _Job,
    saved: _Saved | None,
    links: _Path | None,
    save_model: _Path | None,
    memory: int,
    workers: Workers,
) -> Outcome:
    analysers = side_analysers(project, job.pair, job.tokenized, job.analyser)
    signatures = [analyser.signature for analyser in analysers if analyser]
    consulted = Consulted(project, job.pair, job.tokenized, job.encoder, job.wordnets)
    verdicts = _telling(verdicts_on(project, job.pair))
    run = _run(project, job, signatures, consulted, verdicts)
    if (done := unchanged(project, run)) and not (links or save_model):
        return done

    from lexforge.compiling import announcing
    from lexforge.project.aligned_text import aligned, encoded

    reporter, digest = project.reporter, hashlib.sha256()
    if saved and saved.analysers != signatures:
        reporter.note("The model was trained with another analyser, so some lemmas may differ.")
    segments = _segments(project, job)
    with announcing(reporter):
        text = encoded(
            segments if run.name else _hashed(segments, digest),
            side_cutters(project, job.pair, job.tokenized, analysers),
            memory, workers, reporter,
        )  # fmt: skip
        if not len(text.corpus.source):
            raise InputError(
                "holds no pair with words on both sides",
                "Check --pair, and that the texts are not all punctuation or doubt marks.",
                job.paths[0],
            )
        model = _cascade(project, job, text) if job.model == "similarity" else job.model
        result = aligned(
            text, saved.model if saved else model, workers, reporter, meanings=consulted.meanings()
        )
    evidence = result.each_evidence(verdicts)
    if links:
        write_links(links, result.alignment.links())
    if save_model:
        _save(save_model, job, result, signatures)
    if not run.name:
        name = f"(piped) {digest.hexdigest()[:8]}"
        run = replace(run, name=name, inputs={name: digest.hexdigest()})
    release()
    return record(
        project, run, evidence, workers.ahead(result.each_batch()),
        memory=text.corpus.budget.store,
        counts=_counts(segments, text), records=text.sign_records(job.pair),
        media=segments.media if isinstance(segments, CorpusFiles) else None,
    )  # fmt: skip


def align_segments(
    project: Workspace,
    segments: Iterable[Segment],
    *,
    pair: str | Pair | None = None,
    tokenized: bool = False,
    model: str = MODELS[0],
    analyser: str | Analyser | None = None,
) -> AlignedText:
    """Align segments and write nothing. There is one sentence in the result for each."""
    from lexforge.project.aligned_text import in_memory

    pair = pair_of(project, pair)
    cutters = side_cutters(
        project, pair, tokenized, side_analysers(project, pair, tokenized, analyser)
    )
    return in_memory(segments, cutters, model, MEMORY, project.reporter)


def align_words(
    pairs: Iterable[tuple[Sequence[str], Sequence[str]]],
    *,
    model: str = MODELS[0],
    reporter: Reporter = SILENT,
) -> AlignedText:
    """`align_segments` for sentences that are cut into words already."""
    from lexforge.project.aligned_text import of_words

    return of_words(pairs, model, MEMORY, reporter)
