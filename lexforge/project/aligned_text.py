"""Aligning segments without touching the store, for `align` and the commands that build on it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from itertools import chain, pairwise
from operator import attrgetter
from typing import Any

from lexforge.align import similarity
from lexforge.align.alignment import Alignment, by_rule, by_statistics
from lexforge.align.judging import evidence
from lexforge.align.meanings import Meanings, Relations, with_meaning
from lexforge.align.model import Model
from lexforge.align.numerics.arrays import Ints
from lexforge.align.sharding.budget import Budget
from lexforge.align.sharding.cutting import Annotations, Cutter, cut_pairs, gloss_times
from lexforge.align.sharding.encoding import Spelled, encode
from lexforge.align.sharding.pieces import Batch, Text, in_pieces, listed, number, spelled_out
from lexforge.align.sharding.shards import Corpus
from lexforge.align.sharding.spool import Spool
from lexforge.compiling import announcing
from lexforge.languages import Pair, is_signed
from lexforge.progress import SILENT, Reporter
from lexforge.records import AS_SPACED, AlignedSegment, Evidence, Segment, SentenceRow, SignRecord
from lexforge.store.loading import SEPARATOR
from lexforge.text.notation import Notation
from lexforge.workers import Workers

# Characters that are cut at a time. The last bits of a tagger's sums depend on its batch, so these
# never follow the budget or the workers.
_BATCH, _ANALYSED_BATCH = 1_000_000, 400_000
_SEGMENT_COST = 40  # characters

_FIELDS = [field.name for field in fields(Segment)]
_as_row, _GLOSSED = attrgetter(*_FIELDS), _FIELDS.index("glossed")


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
    rows: Spool[list[tuple[Any, ...]]] = Spool(budget.held)
    unusable = 0

    def texts() -> Iterator[tuple[list[str], list[str], list[Annotations]]]:
        nonlocal unusable
        for batch in _batches(segments, _ANALYSED_BATCH if analysed else _BATCH):
            rows.append(list(map(_as_row, batch)))
            unusable += sum(1 for segment in batch if segment.source and segment.target)
            yield [s.source for s in batch], [s.target for s in batch], [s.glossed for s in batch]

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
    return Encoded(corpus, rows, notations, spelled, unusable)


def _joined(text: Text, names: list[str], tokens: Ints) -> list[str]:
    return list(map(SEPARATOR.join, text.by_sentence(spelled_out(names, tokens))))


def _as_stored(words: str, text: str) -> str:
    """Tokenised text needs its words spelled out only where more than single spaces part them."""
    if words != AS_SPACED or (text.isprintable() and "  " not in f" {text} "):
        return words
    return SEPARATOR.join(text.split())


def _length(words: str, text: str) -> int:
    return 1 + (text.count(" ") if words == AS_SPACED else words.count(SEPARATOR))


@dataclass(frozen=True, eq=False)
class AlignedText:
    """Aligned segments, and the dictionaries that come of them. Each is made when first read."""

    text: Encoded
    alignment: Alignment
    relations: Relations
    cascade: similarity.Cascade | None = None

    def _times(self, segment: Segment, lengths: Sequence[int]) -> tuple[list[int], list[int]]:
        """When each gloss starts and ends, given the number of words on each side."""
        notations = self.text.notations
        side = 0 if notations[0] and not notations[1] else 1
        line = segment.target if side else segment.source
        return gloss_times(line, segment.glossed, lengths[side], notations[side])

    def each_sentence(self) -> Iterator[AlignedSegment]:
        """One for each segment, streamed. One that was skipped has no words."""
        alignment, rows = self.alignment, chain.from_iterable(self.text.segments)
        for row, (source, target), links, score in zip(
            rows, alignment.corpus.pairs(), alignment.links(), alignment.scores(), strict=True
        ):
            segment, lengths = Segment(*row), (len(source.words), len(target.words))
            times = self._times(segment, lengths) if segment.glossed else ((), ())
            yield AlignedSegment(
                segment, source.words, target.words, links,
                [form.token for form in source.forms] if source.forms else (),
                [form.token for form in target.forms] if target.forms else (),
                score if source.words else None, *times,
            )  # fmt: skip

    def _words(self) -> Iterator[tuple[str, ...]]:
        """Each pair's words and then its tokens, as the store takes them."""
        corpus = self.alignment.corpus
        for shard in corpus.shards:
            words, tokens = [], []
            sides = zip(shard.texts, (corpus.source, corpus.target), corpus.forms, strict=True)
            for text, own, forms in sides:
                if forms:
                    words.append(_joined(text, listed(own.words, text.word_ids), text.words))
                    written = [form.token for form in listed(forms, text.form_ids)]
                    tokens.append(_joined(text, written, text.forms))
                else:  # tokenised text
                    words.append([AS_SPACED * (a < b) for a, b in pairwise(text.starts.tolist())])
                    tokens.append([""] * len(words[-1]))
            yield from zip(*words, *tokens, strict=True)

    def each_row(self) -> Iterator[SentenceRow]:
        """The sentences that were not skipped, with no object made for a word."""
        alignment, rows = self.alignment, chain.from_iterable(self.text.segments)
        for row, words, links, score in zip(
            rows, self._words(), alignment.links(), alignment.scores(), strict=True
        ):
            if words[0]:
                starts = ends = ""
                source, target = _as_stored(words[0], row[0]), _as_stored(words[1], row[1])
                if row[_GLOSSED]:
                    lengths = [_length(source, row[0]), _length(target, row[1])]
                    times = self._times(Segment(*row), lengths)
                    starts, ends = (" ".join(map(str, each)) for each in times)
                yield (*row[:7], source, target, *words[2:], links, score, starts, ends)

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
        rows: list[tuple[Any, ...]] = [(" ".join(s), " ".join(t)) for s, t in pairs]
        text = Encoded(corpus, Spool(budget.held, [rows]), (None, None), {}, 0)
        return aligned(text, model, workers, reporter, lean=False)
