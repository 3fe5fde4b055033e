"""Aligning segments without touching the store, for `align` and the commands that build on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from lexforge.align import similarity
from lexforge.align.alignment import Alignment, by_rule, by_statistics
from lexforge.align.judging import evidence
from lexforge.align.meanings import Meanings, Relations, with_meaning
from lexforge.align.model import Model
from lexforge.align.sharding.budget import Budget
from lexforge.align.sharding.cutting import Annotations, Cutter, cut_pairs
from lexforge.align.sharding.encoding import Spelled, encode
from lexforge.align.sharding.pieces import Batch, in_pieces, number
from lexforge.align.sharding.shards import Corpus
from lexforge.align.sharding.spool import Spool
from lexforge.compiling import announcing
from lexforge.languages import Pair, is_signed
from lexforge.progress import SILENT, Reporter
from lexforge.project.aligned_sentences import SegmentColumns, aligned_segments, sentence_columns
from lexforge.records import AlignedSegment, Evidence, Segment, SentenceColumns, SignRecord
from lexforge.text.notation import Notation
from lexforge.workers import Workers

# Characters that are cut at a time. The last bits of a tagger's sums depend on its batch, so these
# never follow the budget or the workers.
_BATCH, _ANALYSED_BATCH = 1_000_000, 400_000
_SEGMENT_COST = 40  # characters


@dataclass(frozen=True, eq=False)
class Encoded:
    """Segments that have been cut into words and numbered."""

    corpus: Corpus
    segments: Spool[SegmentColumns]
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


def _batches(segments: Iterable[Segment], characters: int) -> Iterator[list[Segment]]:
    batch, size = [], 0
    for segment in segments:
        batch.append(segment)
        size += len(segment.source) + len(segment.target) + _SEGMENT_COST
        if size >= characters:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def encoded(
    segments: Iterable[Segment],
    cutters: tuple[Cutter, Cutter],
    memory: int,
    workers: Workers,
    reporter: Reporter = SILENT,
) -> Encoded:
    """Read the segments once, holding a batch at a time."""
    budget, analysed = Budget.of(memory, workers.count), any(c.analyser for c in cutters)
    kept = Spool[SegmentColumns](budget.held)
    unusable = 0

    def texts() -> Iterator[tuple[list[str], list[str], list[Annotations]]]:
        nonlocal unusable
        for batch in _batches(segments, _ANALYSED_BATCH if analysed else _BATCH):
            kept.append(columns := SegmentColumns.of(batch))
            sources, targets = columns["source"], columns["target"]
            unusable += sum(map(all, zip(sources, targets, strict=True)))
            yield sources, targets, columns["glossed"]

    def batches() -> Iterator[Batch]:
        nonlocal unusable
        done = 0
        # A compiled loop cuts tokenised text, and glosses alone are too few to start processes.
        processes = analysed and budget.processes
        for batch in workers.map(cut_pairs, texts(), *cutters, budget.cells, processes=processes):
            unusable -= batch.usable
            done += sum(len(piece.starts) - 1 for piece in batch.source.pieces)
            reporter.progress("Reading pairs", done)
            yield batch
        reporter.progress("Reading pairs", done, done)

    notations = cutters[0].notation, cutters[1].notation
    corpus, spelled = encode(batches(), budget, workers, notations)
    return Encoded(corpus, kept, notations, spelled, unusable)


@dataclass(frozen=True, eq=False)
class AlignedText:
    """Aligned segments, and the dictionaries that come of them. Each is made when first read."""

    text: Encoded
    alignment: Alignment
    relations: Relations
    cascade: similarity.Cascade | None = None

    def each_sentence(self) -> Iterator[AlignedSegment]:
        """One for each segment, streamed. One that was skipped has no words."""
        return aligned_segments(self.text.segments, self.alignment, self.text.notations)

    def each_batch(self) -> Iterator[SentenceColumns]:
        """The sentences that were not skipped, with no object made for a word."""
        return sentence_columns(self.text.segments, self.alignment, self.text.notations)

    @cached_property
    def proposals(self) -> evidence.Possibles:
        return evidence.Possibles.of(self.alignment, self.relations, self.cascade)

    def each_evidence(self, verdicts: evidence.Verdicts | None = None) -> Iterator[Evidence]:
        """Scored with weights that reviewers' `verdicts` have moved, if there are any."""
        return evidence.evidence(self.proposals, verdicts or {})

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
    meanings: Meanings | None = None,
) -> AlignedText:
    corpus, glosses = text.corpus, text.glosses
    relations = Relations(corpus, meanings or Meanings())
    if model == "similarity" or not len(corpus.source):  # nothing can be learned from no words
        model = similarity.Cascade()
    if isinstance(model, similarity.Cascade):
        setting = model, corpus
        found = by_rule(
            corpus, "similarity", similarity.posteriors, setting, reporter, glosses=glosses
        )
        return AlignedText(text, found, relations, model)
    lean = lean and not any(glosses)
    if (model if isinstance(model, str) else model.method) == "hmm":
        corpus = with_meaning(corpus, relations, workers)
    found = by_statistics(corpus, model, workers, reporter, glosses=glosses, lean=lean)
    return AlignedText(text, found, relations)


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
        sides = [number(side) for side in zip(*pairs, strict=True)]
        batches = [in_pieces(sides[0], sides[1], budget.cells)] if pairs else []
        corpus, _ = encode(batches, budget, workers)
        kept = SegmentColumns.of([Segment(" ".join(s), " ".join(t)) for s, t in pairs])
        text = Encoded(corpus, Spool(budget.held, [kept]), (None, None), {}, 0)
        return aligned(text, model, workers, reporter, lean=False)
