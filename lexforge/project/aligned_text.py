"""Aligning segments without touching the store, for `align` and the commands that build on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import chain, islice
from operator import attrgetter
from typing import Any

from lexforge.align import evidence, similarity
from lexforge.align.alignment import Alignment, by_rule, by_statistics
from lexforge.align.cutting import Cutter, cut_pairs, gloss_spellings, respelled
from lexforge.align.model import Model
from lexforge.align.shards import NO_WORDS, Budget, Corpus, Spool, Words, encode
from lexforge.compiling import announcing
from lexforge.progress import SILENT, Reporter
from lexforge.records import AlignedSegment, Evidence, Segment
from lexforge.workers import Workers

MAX_WORDS = 1000  # once cut; text with few spaces can pass the reader's limit and still be huge
_BATCH = 10_000  # segments that are cut at a time

_as_row = attrgetter(*(field.name for field in fields(Segment)))


@dataclass(frozen=True, eq=False)
class Encoded:
    """Segments that have been cut into words and numbered."""

    corpus: Corpus
    segments: Spool[list[tuple[Any, ...]]]
    glosses: tuple[bool, bool]
    respellings: Mapping[str, str]
    unusable: int  # segments that have text on both sides, but no words or too many on one


def encoded(
    segments: Iterable[Segment],
    cutters: tuple[Cutter, Cutter],
    memory: int,
    workers: Workers,
    reporter: Reporter = SILENT,
    respellings: Mapping[str, str] | None = None,
) -> Encoded:
    """Read the segments once, holding a batch at a time."""
    budget = Budget.of(memory, workers.count)
    rows: Spool[list[tuple[Any, ...]]] = Spool(budget.held)
    usable = given = 0

    def texts() -> Iterator[tuple[list[str], list[str]]]:
        nonlocal given
        stream, size = iter(segments), min(_BATCH, max(budget.cells // 200, 100))
        while batch := list(islice(stream, size)):
            rows.append(list(map(_as_row, batch)))
            given += sum(1 for segment in batch if segment.source and segment.target)
            yield [segment.source for segment in batch], [segment.target for segment in batch]

    def batches() -> Iterator[list[tuple[Words, Words]]]:
        nonlocal usable
        if any(cutter.analyser for cutter in cutters):
            cut = workers.map(cut_pairs, texts(), *cutters, processes=True)
        else:
            cut = (cut_pairs(batch, *cutters) for batch in texts())
        done = 0
        for batch in cut:
            for number, (source, target) in enumerate(batch):
                if 0 < len(source.words) <= MAX_WORDS and 0 < len(target.words) <= MAX_WORDS:
                    usable += 1
                else:
                    batch[number] = NO_WORDS, NO_WORDS
            done += len(batch)
            reporter.progress("Reading pairs", done)
            yield batch
        reporter.progress("Reading pairs", done, done)

    glosses = cutters[0].notation is not None, cutters[1].notation is not None
    pairs: Iterable[tuple[Words, Words]] = chain.from_iterable(batches())
    if glosses[0] != glosses[1]:
        side = glosses.index(True)
        if respellings is None:
            kept = Spool(budget.held, batches())
            respellings = gloss_spellings(chain.from_iterable(kept), side)
            pairs = chain.from_iterable(kept)
        pairs = respelled(pairs, side, respellings)
    corpus = encode(pairs, budget, workers)
    return Encoded(corpus, rows, glosses, respellings or {}, given - usable)


@dataclass(frozen=True, eq=False)
class AlignedText:
    """Aligned segments, and the dictionaries that come of them. Each is made when first read."""

    text: Encoded
    alignment: Alignment
    cascade: similarity.Cascade | None = None

    def each_sentence(self) -> Iterator[AlignedSegment]:
        """One for each segment, streamed. One that was skipped has no words."""
        alignment = self.alignment
        rows = chain.from_iterable(self.text.segments)
        for row, (source, target), links, score in zip(
            rows, alignment.corpus.pairs(), alignment.links(), alignment.scores(), strict=True
        ):
            yield AlignedSegment(
                Segment(*row), source.words, target.words, links,
                [form.token for form in source.forms] if source.forms else (),
                [form.token for form in target.forms] if target.forms else (),
                score if source.words else None,
            )  # fmt: skip

    def each_evidence(self) -> Iterator[Evidence]:
        return evidence.evidence(self.alignment, self.cascade)

    @cached_property
    def sentences(self) -> list[AlignedSegment]:
        return list(self.each_sentence())

    @cached_property
    def evidence(self) -> list[Evidence]:
        return list(self.each_evidence())

    @cached_property
    def forward(self) -> dict[str, dict[str, float]]:
        """P(target word | source word), likeliest first. The null translation is ""."""
        return self.alignment.dictionary(0)

    @cached_property
    def backward(self) -> dict[str, dict[str, float]]:
        return self.alignment.dictionary(1)

    @cached_property
    def source_counts(self) -> dict[str, int]:
        words = self.text.corpus.source
        return dict(zip(words.words, words.counts.tolist(), strict=True))

    @cached_property
    def target_counts(self) -> dict[str, int]:
        words = self.text.corpus.target
        return dict(zip(words.words, words.counts.tolist(), strict=True))


def aligned(
    text: Encoded,
    model: Model | similarity.Cascade | str,
    workers: Workers,
    reporter: Reporter = SILENT,
    *,
    lean: bool = True,
) -> AlignedText:
    corpus, glosses = text.corpus, text.glosses
    if model == "similarity" or not len(corpus.source):  # nothing can be learned from no words
        model = similarity.Cascade()
    if isinstance(model, similarity.Cascade):
        setting = model, corpus
        found = by_rule(
            corpus, "similarity", similarity.posteriors, setting, reporter, glosses=glosses
        )
        return AlignedText(text, found, model)
    lean = lean and not any(glosses)
    return AlignedText(
        text, by_statistics(corpus, model, workers, reporter, glosses=glosses, lean=lean)
    )


def in_memory(
    segments: Iterable[Segment],
    cutters: tuple[Cutter, Cutter],
    model: str,
    memory: int,
    reporter: Reporter,
) -> AlignedText:
    """For commands that read phrases and rules off the links, so spare articles get none."""
    with Workers() as workers, announcing(reporter):
        text = encoded(segments, cutters, memory, workers, reporter)
        return aligned(text, model, workers, reporter, lean=False)


def of_words(
    pairs: Iterable[tuple[Sequence[str], Sequence[str]]],
    model: str,
    memory: int,
    reporter: Reporter,
) -> AlignedText:
    """`in_memory` for words that are cut already, and may hold spaces."""
    pairs = list(pairs)
    with Workers() as workers, announcing(reporter):
        budget = Budget.of(memory, workers.count)
        fitting = (pair if max(map(len, pair)) <= MAX_WORDS else ((), ()) for pair in pairs)
        corpus = encode(((Words(s), Words(t)) for s, t in fitting), budget, workers)
        rows: list[tuple[Any, ...]] = [(" ".join(s), " ".join(t)) for s, t in pairs]
        text = Encoded(corpus, Spool(budget.held, [rows]), (False, False), {}, 0)
        return aligned(text, model, workers, reporter, lean=False)
