"""From batches that each number their own words to a corpus with one vocabulary."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np

from lexforge.align.numerics.arrays import Ints
from lexforge.align.sharding.budget import Budget
from lexforge.align.sharding.passes import over_shards
from lexforge.align.sharding.pieces import Batch, Form, Side, Text, listed, numbered
from lexforge.align.sharding.shards import Corpus, Extent, Shard
from lexforge.align.sharding.spool import Spool
from lexforge.align.sharding.vocabulary import Vocabulary, stem
from lexforge.align.spelling import Letters, alike_cells, spellings
from lexforge.text.notation import Notation
from lexforge.text.sign_names import usual_spellings
from lexforge.workers import Workers


class Spelled(NamedTuple):
    """How a corpus writes one side's signs."""

    uses: Mapping[str, int]  # of each spelling
    usual: Mapping[str, str]  # each rarer spelling of a sign, with the commonest


class _Register:
    """Numbers one side's words and forms as batches bring them."""

    def __init__(self) -> None:
        self.words: defaultdict[str, int] = defaultdict(count().__next__)
        self.forms: defaultdict[tuple[Any, ...], int] = defaultdict(count().__next__)
        self._totals = np.zeros((3, 0), np.int64)

    def add(self, side: Side) -> list[Text]:
        """The pieces with these numbers, which are in no order yet."""
        words = np.fromiter(map(self.words.__getitem__, side.words), np.int32)
        forms = np.fromiter(map(self.forms.__getitem__, side.forms), np.int32)
        if len(self.words) > self._totals.shape[1]:
            self._totals = np.pad(self._totals, ((0, 0), (0, len(self.words))))
        self._totals[:, words] += side.totals
        return [
            piece._replace(word_ids=words[piece.word_ids], form_ids=forms[piece.form_ids])
            for piece in side.pieces
        ]

    def spelled(self, notation: Notation, other: _Register | None) -> Spelled:
        """`other` is the side in a written language, if there is one."""
        counted = zip(self.words, self._totals[0].tolist(), strict=False)
        uses = {word: uses for word, uses in counted if uses}
        written = {*other.words, *(token.lower() for token, *_ in other.forms)} if other else set()
        return Spelled(uses, usual_spellings(uses, notation, written.__contains__))

    def finish(self, spelled: Spelled | None) -> tuple[Vocabulary, Ints]:
        """The vocabulary, and each word's id in it by its number so far."""
        used = np.flatnonzero(self._totals[0])
        words = listed(list(self.words), used)
        places: Ints = np.arange(len(used))
        if spelled:
            words, places = numbered(spelled.usual.get(word, word) for word in words)
        keys = [f"{stem(word)}\0{word}" for word in words]
        order = np.array(sorted(range(len(words)), key=keys.__getitem__), np.int64)
        ids = np.zeros(len(self.words), np.int32)
        ids[used] = np.argsort(order)[places]
        counts, openings, closings = (
            np.bincount(ids[used], totals[used]).astype(np.int64) for totals in self._totals
        )
        return Vocabulary(listed(words, order), counts, openings, closings, bool(spelled)), ids


class _BothSides(NamedTuple):
    source: Letters
    target: Letters

    def part(self, extent: Extent) -> _BothSides:
        return _BothSides(self.source.of(extent.source), self.target.of(extent.target))


def _with_alike(shard: Shard, letters: _BothSides) -> Shard:
    alike, likeness = alike_cells(shard.source, shard.target, shard.size, *letters)
    return replace(shard, alike=alike, likeness=likeness)


def encode(
    batches: Iterable[Batch],
    budget: Budget,
    workers: Workers,
    notations: tuple[Notation | None, Notation | None] = (None, None),
) -> tuple[Corpus, dict[int, Spelled]]:
    """Read a corpus once. Word ids do not depend on where the shards are cut.

    Each side that has a notation is made of glosses, of which a sign's spellings become one word.
    """
    registers = source, target = _Register(), _Register()
    pieces = (zip(source.add(b.source), target.add(b.target), strict=True) for b in batches)
    raw = Spool(budget.held, chain.from_iterable(pieces))
    if not len(raw):  # so that every pass has a result
        none = np.zeros(0, np.int32)
        raw.append((Text(none, none, np.zeros(1, np.int64), none, none),) * 2)
    spelled = {
        side: registers[side].spelled(notation, None if all(notations) else registers[1 - side])
        for side, notation in enumerate(notations)
        if notation
    }
    (ours, our_ids), (theirs, their_ids) = map(
        _Register.finish, registers, map(spelled.get, (0, 1))
    )
    forms = list(map(Form._make, source.forms)), list(map(Form._make, target.forms))
    same = np.arange(max(map(len, forms)), dtype=np.int32)
    shards = (Shard(s.renumbered(our_ids, same), t.renumbered(their_ids, same)) for s, t in raw)
    letters = _BothSides(spellings(ours.letters), spellings(theirs.letters))
    done = over_shards(workers, shards, len(raw), _with_alike, letters)
    return Corpus(ours, theirs, forms, Spool(budget.held, done), budget), spelled
