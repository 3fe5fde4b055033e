"""Aligning segments without touching the store, for `align` and the commands that build on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import chain, islice
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from lexforge.align import similarity
from lexforge.align.alignment import Alignment, by_rule, by_statistics
from lexforge.align.cutting import (
    Annotations,
    Cutter,
    Spelled,
    cut_pairs,
    gloss_spellings,
    gloss_times,
    respelled,
)
from lexforge.align.judging import evidence
from lexforge.align.model import Model
from lexforge.align.shards import NO_WORDS, Budget, Corpus, Spool, Words, encode
from lexforge.compiling import announcing
from lexforge.languages import Pair, is_signed
from lexforge.progress import SILENT, Reporter
from lexforge.records import AlignedSegment, Evidence, Segment, SignRecord
from lexforge.text.notation import Notation
from lexforge.workers import Workers

if TYPE_CHECKING:
    from lexforge.meaning.encoder import Encoder

MAX_WORDS = 1000  # once cut; text with few spaces can pass the reader's limit and still be huge
_BATCH = 10_000  # segments that are cut at a time

_as_row = attrgetter(*(field.name for field in fields(Segment)))


@dataclass(frozen=True, eq=False)
class Encoded:
    """Segments that have been cut into words and numbered."""

    corpus: Corpus
    segments: Spool[list[tuple[Any, ...]]]
    notations: tuple[Notation | None, Notation | None]
    spelled: Mapping[int, Spelled]  # for each side that is written in a notation
    unusable: int  # segments that have text on both sides, but no words or too many on one

    @property
    def glosses(self) -> tuple[bool, bool]:
        return self.corpus.source.glosses, self.corpus.target.glosses

    @property
    def respellings(self) -> dict[str, str]:
        return {rare: usual for side in self.spelled.values() for rare, usual in side.usual.items()}

    def sign_records(self, pair: Pair) -> list[SignRecord]:
        """One for each spelling of each sign."""
        records = []
        for side, words in enumerate((self.corpus.source, self.corpus.target)):
            if is_signed(pair[side]):
                tokens = dict(zip(words.words, words.counts.tolist(), strict=True))
                uses, usual = self.spelled.get(side) or Spelled(tokens, {})
                records += [
                    SignRecord(pair[side], name, usual.get(name, ""), uses[name])
                    for name in sorted(uses)
                ]
        return records


def encoded(
    segments: Iterable[Segment],
    cutters: tuple[Cutter, Cutter],
    memory: int,
    workers: Workers,
    reporter: Reporter = SILENT,
) -> Encoded:
    """Read the segments once, holding a batch at a time."""
    budget = Budget.of(memory, workers.count)
    rows: Spool[list[tuple[Any, ...]]] = Spool(budget.held)
    usable = given = 0

    def texts() -> Iterator[tuple[list[str], list[str], list[Annotations]]]:
        nonlocal given
        stream, size = iter(segments), min(_BATCH, max(budget.cells // 200, 100))
        while batch := list(islice(stream, size)):
            rows.append(list(map(_as_row, batch)))
            given += sum(1 for segment in batch if segment.source and segment.target)
            yield [s.source for s in batch], [s.target for s in batch], [s.glossed for s in batch]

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

    notations = cutters[0].notation, cutters[1].notation
    pairs: Iterable[tuple[Words, Words]] = chain.from_iterable(batches())
    spelled = {}
    if any(notations):
        kept = Spool(budget.held, batches())
        pairs = chain.from_iterable(kept)
        for side, notation in enumerate(notations):
            if notation:
                each = chain.from_iterable(kept)
                spelled[side] = gloss_spellings(each, side, notation, not all(notations))
                pairs = respelled(pairs, side, spelled[side].usual)
    corpus = encode(pairs, budget, workers, (0 in spelled, 1 in spelled))
    return Encoded(corpus, rows, notations, spelled, given - usable)


@dataclass(frozen=True, eq=False)
class AlignedText:
    """Aligned segments, and the dictionaries that come of them. Each is made when first read."""

    text: Encoded
    alignment: Alignment
    cascade: similarity.Cascade | None = None

    def each_sentence(self) -> Iterator[AlignedSegment]:
        """One for each segment, streamed. One that was skipped has no words."""
        alignment, notations = self.alignment, self.text.notations
        glossed = 0 if notations[0] and not notations[1] else 1
        rows = chain.from_iterable(self.text.segments)
        for row, (source, target), links, score in zip(
            rows, alignment.corpus.pairs(), alignment.links(), alignment.scores(), strict=True
        ):
            segment = Segment(*row)
            times: tuple[Sequence[int], Sequence[int]] = (), ()
            if segment.glossed:
                line, signs = ((segment.source, source), (segment.target, target))[glossed]
                times = gloss_times(line, segment.glossed, len(signs.words), notations[glossed])
            yield AlignedSegment(
                segment, source.words, target.words, links,
                [form.token for form in source.forms] if source.forms else (),
                [form.token for form in target.forms] if target.forms else (),
                score if source.words else None, *times,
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
    encoder: Encoder | None = None,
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
        text = Encoded(corpus, Spool(budget.held, [rows]), (None, None), {}, 0)
        return aligned(text, model, workers, reporter, lean=False)
