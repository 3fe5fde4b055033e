"""Putting a corpus's segments back beside the words and links that were found in them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, fields
from itertools import compress, islice
from operator import attrgetter
from typing import Any

import numpy as np

from lexforge.align.alignment import Alignment
from lexforge.align.numerics.arrays import Ints
from lexforge.align.sharding.cutting import gloss_times
from lexforge.align.sharding.pieces import Form, Text, listed, spelled_out
from lexforge.align.sharding.shards import Shard
from lexforge.records import AlignedSegment, Segment, SentenceColumns
from lexforge.store.loading import SEPARATOR
from lexforge.text.notation import Notation

_Notations = tuple[Notation | None, Notation | None]
_DEFAULTS = {field.name: field.default for field in fields(Segment)}


@dataclass(frozen=True)
class SegmentColumns:
    """A batch of segments. Most fields are at their defaults throughout, and are not kept."""

    given: dict[str, list[Any]]

    @classmethod
    def of(cls, segments: Sequence[Segment]) -> SegmentColumns:
        columns = {name: list(map(attrgetter(name), segments)) for name in _DEFAULTS}
        return cls({
            name: values for name, values in columns.items()
            if name in ("source", "target") or values.count(_DEFAULTS[name]) < len(values)
        })  # fmt: skip

    def __len__(self) -> int:
        return len(self.given["source"])

    def __getitem__(self, name: str) -> list[Any]:
        return self.given.get(name) or [_DEFAULTS[name]] * len(self)

    def __iter__(self) -> Iterator[Segment]:
        return map(Segment, *map(self.__getitem__, _DEFAULTS))


def _times(
    segment: Segment, lengths: Sequence[int], notations: _Notations
) -> tuple[list[int], list[int]]:
    """When each gloss starts and ends, given the number of words on each side."""
    side = 0 if notations[0] and not notations[1] else 1
    line = segment.target if side else segment.source
    return gloss_times(line, segment.glossed, lengths[side], notations[side])


def aligned_segments(
    batches: Iterable[SegmentColumns], alignment: Alignment, notations: _Notations
) -> Iterator[AlignedSegment]:
    segments = (segment for batch in batches for segment in batch)
    for segment, (source, target), links, score in zip(
        segments, alignment.corpus.pairs(), alignment.links(), alignment.scores(), strict=True
    ):
        lengths = len(source.words), len(target.words)
        yield AlignedSegment(
            segment, source.words, target.words, links,
            [form.token for form in source.forms] if source.forms else (),
            [form.token for form in target.forms] if target.forms else (),
            score if source.words else None,
            *(_times(segment, lengths, notations) if segment.glossed else ((), ())),
        )  # fmt: skip


def _joined(text: Text, names: list[str], tokens: Ints) -> Iterator[str]:
    return map(SEPARATOR.join, text.by_sentence(spelled_out(names, tokens)))


def _words(texts: Sequence[Text], words: Sequence[str]) -> list[str]:
    return [line for t in texts for line in _joined(t, listed(words, t.word_ids), t.words)]


def _tokens(texts: Sequence[Text], forms: Sequence[Form]) -> list[str]:
    written = (([form.token for form in listed(forms, t.form_ids)], t) for t in texts)
    return [line for names, t in written for line in _joined(t, names, t.forms)]


def _singly_spaced(lines: Iterable[str], texts: Sequence[Text], letters: Ints) -> bool:
    """Whether the lines are their words, with one plain space between two and no other."""
    whole, words = " ".join(lines), sum(len(text.words) for text in texts)
    length = sum(int(letters[text.word_ids][text.words].sum()) for text in texts)
    return len(whole) - length == words - 1 == whole.count(" ")


def _next_shards(shards: Iterator[Shard], pairs: int) -> Iterator[Shard]:
    while pairs > 0:
        yield (shard := next(shards))
        pairs -= len(shard.source.starts) - 1


def sentence_columns(
    batches: Iterable[SegmentColumns], alignment: Alignment, notations: _Notations
) -> Iterator[SentenceColumns]:
    corpus = alignment.corpus
    shards, links, scores = iter(corpus.shards), alignment.links(), alignment.scores()
    words = corpus.source.words, corpus.target.words
    letters = [np.fromiter(map(len, each), np.int32) for each in words]
    for batch in batches:
        sides = list(zip(*(shard.texts for shard in _next_shards(shards, len(batch))), strict=True))
        lengths = np.array([np.concatenate([np.diff(t.starts) for t in side]) for side in sides])
        kept = (lengths[0] > 0).tolist()
        columns = {name: batch.given[name] for name in SentenceColumns._fields & batch.given.keys()}
        columns["links"] = list(islice(links, len(batch)))
        columns["quality"] = list(islice(scores, len(batch)))
        for side, (name, texts) in enumerate(zip(("source", "target"), sides, strict=True)):
            if forms := corpus.forms[side]:
                columns[f"{name}_tokens"] = _tokens(texts, forms)
            if forms or not _singly_spaced(compress(batch[name], kept), texts, letters[side]):
                columns[f"{name}_words"] = _words(texts, words[side])
        if "glossed" in batch.given:
            each = zip(batch, lengths.T.tolist(), strict=True)
            times = [_times(segment, sizes, notations) for segment, sizes in each]
            for place, name in enumerate(("starts_ms", "ends_ms")):
                columns[name] = [" ".join(map(str, both[place])) for both in times]
        if any(kept):
            yield SentenceColumns(**{k: list(compress(v, kept)) for k, v in columns.items()})
