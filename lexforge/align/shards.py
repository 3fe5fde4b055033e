"""A corpus as numbers, cut into shards that wait on disk."""

from __future__ import annotations

import pickle
import tempfile
import weakref
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count, pairwise
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from lexforge.align.arrays import Floats, Ints
from lexforge.align.cells import Rows
from lexforge.align.spelling import ALIKE, Spellings, alike_cells, spellings
from lexforge.align.vocabulary import Vocabulary, is_punctuation, stem
from lexforge.errors import InputError
from lexforge.workers import Workers

Item = TypeVar("Item")

BYTES_PER_CELL = 40  # three arrays of weights, the counts that come of them, and some to spare
# Larger shards fall out of the processor's cache, and smaller ones read the tables too often.
MOST_CELLS, FEWEST_CELLS = 3_000_000, 1_000
_CELLS_PER_PAIR = 100  # what a pair costs besides its cells


class Budget(NamedTuple):
    """How a memory budget is spent. The other half of it is left for the tables."""

    cells: int  # in a shard
    held: int  # bytes that each spool keeps in memory before it moves to disk

    @classmethod
    def of(cls, memory: int, workers: int) -> Budget:
        cells = memory // 3 // (workers + 1) // BYTES_PER_CELL
        return cls(min(max(cells, FEWEST_CELLS), MOST_CELLS), max(memory // 64, 1))


class Spool(Generic[Item]):
    """A list that can only grow and be read through, kept in a nameless temporary file."""

    def __init__(self, held: int, items: Iterable[Item] = ()) -> None:
        self._file = tempfile.SpooledTemporaryFile(held)  # noqa: SIM115
        self._ends = [0]
        weakref.finalize(self, self._file.close)
        for item in items:
            self.append(item)

    def append(self, item: Item) -> None:
        try:
            self._file.seek(self._ends[-1])
            self._file.write(pickle.dumps(item, pickle.HIGHEST_PROTOCOL))
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"cannot hold the corpus's shards ({error.strerror})",
                "Make room, or set TMPDIR to a larger disk.",
                tempfile.gettempdir(),
            ) from None
        self._ends.append(self._file.tell())

    def __len__(self) -> int:
        return len(self._ends) - 1

    def __iter__(self) -> Iterator[Item]:
        for start in self._ends[:-1]:
            self._file.seek(start)
            yield pickle.load(self._file)


class Form(NamedTuple):
    """How a word was written."""

    token: str
    tag: str = ""  # a part of speech, or a kind of gloss
    continues: bool = False  # it is a later part of the same token as the word before


class Words(NamedTuple):
    """One side of a sentence pair."""

    words: Sequence[str]  # as entries spell them
    forms: Sequence[Form] = ()  # one for each word, or none anywhere in the corpus


NO_WORDS = Words(())


class Text(NamedTuple):
    """One side of a shard."""

    words: Ints  # each token's word
    forms: Ints  # each token's form; empty if the corpus has none
    starts: Ints  # each sentence's first token, and the end of the last sentence

    def sentences(self, words: Sequence[str], forms: Sequence[Form]) -> Iterator[Words]:
        spelled = list(map(words.__getitem__, self.words.tolist()))
        written = list(map(forms.__getitem__, self.forms.tolist()))
        return (Words(spelled[a:b], written[a:b]) for a, b in pairwise(self.starts.tolist()))


@dataclass(frozen=True, eq=False)
class Shard:
    """Consecutive sentence pairs. A pair that was skipped has no words on either side."""

    source: Text
    target: Text
    order: Ints  # the source tokens, sorted by word
    alike: Ints  # the cells whose words are spelled alike
    likeness: Floats  # of those cells

    @cached_property
    def size(self) -> int:
        """The number of cells."""
        return int(np.diff(self.source.starts) @ np.diff(self.target.starts))

    @property
    def texts(self) -> tuple[Text, Text]:
        return self.source, self.target

    def rows(self, *, by_word: bool = True) -> Rows:
        heights = np.diff(self.source.starts)
        width = np.repeat(np.diff(self.target.starts), heights)
        first = np.repeat(self.target.starts[:-1], heights)
        tokens = self.order if by_word else np.arange(len(width), dtype=np.int32)
        return Rows(tokens, (np.cumsum(width) - width)[tokens], first[tokens], width[tokens])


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

    def pairs(self) -> Iterator[tuple[Words, Words]]:
        for shard in self.shards:
            yield from zip(
                shard.source.sentences(self.source.words, self.forms[0]),
                shard.target.sentences(self.target.words, self.forms[1]),
                strict=True,
            )


class _Encoder:
    """Numbers one side's words as they come."""

    def __init__(self) -> None:
        self.ids: defaultdict[str, int] = defaultdict(count().__next__)
        self.form_ids: defaultdict[Form, int] = defaultdict(count().__next__)
        self._words: list[int] = []
        self._forms: list[int] = []
        self._starts = [0]

    def add(self, sentence: Words) -> None:
        self._words += map(self.ids.__getitem__, sentence.words)
        if sentence.forms:
            self._forms += map(self.form_ids.__getitem__, sentence.forms)
        self._starts.append(len(self._words))

    def cut(self) -> Text:
        words, forms = np.array(self._words, np.int32), np.array(self._forms, np.int32)
        text = Text(words, forms, np.array(self._starts, np.int64))
        self._words, self._forms, self._starts = [], [], [0]
        return text

    def finish(self, texts: Iterable[Text], glosses: bool) -> tuple[Vocabulary, Ints]:
        """The vocabulary, and each word's id in it by its number so far."""
        words = list(self.ids)
        marks = np.array([is_punctuation(word) for word in words], bool)
        totals = np.zeros((3, len(words)), np.int64)
        for text in texts:
            starts = np.unique(text.starts)
            closing = np.roll(marks[text.words], -1)
            closing[starts[1:] - 1] = True
            kinds = text.words, text.words[starts[:-1]], text.words[closing]
            for total, tokens in zip(totals, kinds, strict=True):
                np.add.at(total, tokens, 1)
        totals[1, marks] = 0
        keys = [f"{stem(word)}\0{word}" for word in words]
        order = sorted(range(len(words)), key=keys.__getitem__)
        counts, openings, closings = totals[:, order]
        vocabulary = Vocabulary([words[w] for w in order], counts, openings, closings, glosses)
        return vocabulary, np.argsort(order).astype(np.int32)


def _prepared(
    raw: tuple[Text, Text], ids: tuple[Ints, Ints], spelled: tuple[Spellings, Spellings]
) -> Shard:
    source, target = (
        text._replace(words=new[text.words]) for new, text in zip(ids, raw, strict=True)
    )
    order = np.argsort(source.words, kind="stable").astype(np.int32)
    shard = Shard(source, target, order, order[:0], np.empty(0))
    cells = np.empty(shard.size, np.float32)
    alike_cells(cells, shard.rows(), source.words, target.words, *spelled)
    alike = np.flatnonzero(cells > ALIKE).astype(np.int32)
    return replace(shard, alike=alike, likeness=cells[alike])


def encode(
    pairs: Iterable[tuple[Words, Words]],
    budget: Budget,
    workers: Workers,
    glosses: tuple[bool, bool] = (False, False),
) -> Corpus:
    """Read a corpus once. Word ids do not depend on where the shards are cut."""
    source, target = _Encoder(), _Encoder()
    raw: Spool[tuple[Text, Text]] = Spool(budget.held)
    cells = 0
    for ours, theirs in pairs:
        size = len(ours.words) * len(theirs.words)
        source.add(ours if size else NO_WORDS)
        target.add(theirs if size else NO_WORDS)
        cells += size + _CELLS_PER_PAIR
        if cells >= budget.cells:
            raw.append((source.cut(), target.cut()))
            cells = 0
    if cells:
        raw.append((source.cut(), target.cut()))
    our_words, our_ids = source.finish((texts[0] for texts in raw), glosses[0])
    their_words, their_ids = target.finish((texts[1] for texts in raw), glosses[1])
    spelled = spellings(our_words.letters), spellings(their_words.letters)
    shards = Spool(budget.held, workers.map(_prepared, raw, (our_ids, their_ids), spelled))
    forms = list(source.form_ids), list(target.form_ids)
    return Corpus(our_words, their_words, forms, shards, budget)
