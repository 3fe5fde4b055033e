"""A corpus as numbers, cut into shards that wait on disk."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from lexforge.align.numerics.arrays import Floats, Ints
from lexforge.align.numerics.cells import Rows, rows_by_word
from lexforge.align.numerics.counts import Counts, counted
from lexforge.align.sharding.budget import Budget
from lexforge.align.sharding.pieces import Form, Text, Words
from lexforge.align.sharding.spool import Spool
from lexforge.align.sharding.vocabulary import Vocabulary


class Extent(NamedTuple):
    """The words and forms that some shards hold, as ascending places in a table's own."""

    source: Ints
    target: Ints
    source_forms: Ints
    target_forms: Ints

    @classmethod
    def of(cls, shards: Sequence[Shard]) -> Extent:
        extents = (shard.extent for shard in shards)
        return cls(*(np.unique(np.concatenate(ids)) for ids in zip(*extents, strict=True)))

    def within(self, wider: Extent) -> Extent:
        """The same words, for tables that are already cut down to a wider extent."""
        return Extent(*(np.searchsorted(*both) for both in zip(wider, self, strict=True)))


@dataclass(frozen=True, eq=False)
class Shard:
    """Consecutive sentence pairs. A pair that was skipped has no words on either side."""

    source: Text
    target: Text
    # The cells whose words are spelled alike, in order, and how alike.
    alike: Ints = field(default_factory=lambda: np.empty(0, np.int32))
    likeness: Floats = field(default_factory=lambda: np.empty(0, np.float32))

    @cached_property
    def size(self) -> int:
        """The number of cells."""
        return int(np.diff(self.source.starts) @ np.diff(self.target.starts))

    @property
    def texts(self) -> tuple[Text, Text]:
        return self.source, self.target

    @property
    def extent(self) -> Extent:
        ours, theirs = self.texts
        return Extent(ours.word_ids, theirs.word_ids, ours.form_ids, theirs.form_ids)

    def rows(self) -> Rows:
        source = self.source
        return rows_by_word(source.words, len(source.word_ids), source.starts, self.target.starts)

    def tokens_of(self, cells: Ints) -> tuple[Ints, Ints]:
        """The source and the target token of each of some cells, which are in order."""
        ours, theirs = self.source.starts, self.target.starts
        widths = np.diff(theirs)
        firsts = np.append(0, np.cumsum(np.diff(ours) * widths))
        pair = np.repeat(np.arange(len(widths)), np.diff(np.searchsorted(cells, firsts)))
        i, j = np.divmod(cells - firsts[pair], widths[pair])
        return ours[pair] + i, theirs[pair] + j

    def counted(self, cells: Floats, rows: Rows, shape: tuple[int, int], least: float) -> Counts:
        """The sum of the cells above `least`, for each pair of the corpus's words."""
        ids = self.source.word_ids, self.target.word_ids
        return counted(cells, rows, ids, self.target.words, shape, least)


@dataclass(frozen=True, eq=False)
class Corpus:
    source: Vocabulary
    target: Vocabulary
    forms: tuple[list[Form], list[Form]]
    shards: Spool[Shard]
    budget: Budget

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.source), len(self.target)

    @property
    def stem_shape(self) -> tuple[int, int]:
        return len(self.source.stems), len(self.target.stems)

    def pairs(self) -> Iterator[tuple[Words, Words]]:
        for shard in self.shards:
            yield from zip(
                shard.source.sentences(self.source.words, self.forms[0]),
                shard.target.sentences(self.target.words, self.forms[1]),
                strict=True,
            )
