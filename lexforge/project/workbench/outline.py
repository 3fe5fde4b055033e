"""A pair's entries in outline, as columns of numbers in memory.

A page opens the store afresh, and there finding a few rows of many means unpacking whole columns.
So the outline is read once for each state of the runs. After a decision, only the words that it
touched are read again.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from lexforge.languages import Pair
from lexforge.project.workbench.word_index import Headwords
from lexforge.project.workspace import Workspace
from lexforge.records import ACCEPTED, REJECTED
from lexforge.store.schema import Connection
from lexforge.store.workbench import browse, queueing
from lexforge.store.workbench.browse import SIDES, Brief, Side
from lexforge.store.workbench.queueing import Kind

_MOST_PATCHED = 500  # words; more are read faster as a whole


class Numbered:
    """Values by the numbers that stand for them, and the other way round."""

    def __init__(self) -> None:
        self.values: list[Any] = []
        self.numbers: dict[Any, int] = {}

    def add(self, hashes: Any, values: dict[int, Any]) -> Any:
        """The numbers for a column of hashes of these values."""
        distinct, places = np.unique(hashes, return_inverse=True)
        found = [values[each] for each in distinct.tolist()]
        new = [value for value in found if value not in self.numbers]
        self.numbers.update(
            zip(new, range(len(self.values), len(self.values) + len(new)), strict=True)
        )
        self.values += new
        return np.array([self.numbers[value] for value in found], np.int32)[places]

    def among(self, column: Any, values: Iterable[Any]) -> Any:
        """For each row of a column, whether it has one of the values."""
        wanted = np.zeros(len(self.values), bool)
        wanted[[self.numbers[value] for value in values if value in self.numbers]] = True
        return wanted[column]


class Outline:
    """`columns` has those of `queueing.standings`, with numbers for source, target and kind."""

    def __init__(self, db: Connection, pair: Pair) -> None:
        self.pair = pair
        self._runs, self._last = browse.version(db)
        self.names = {name: Numbered() for name in (*SIDES, "kind")}
        self.columns = self._read(db, ())
        self._headwords: dict[Side, Headwords] = {}

    def _read(self, db: Connection, words: Sequence[str]) -> dict[str, Any]:
        columns, names = queueing.standings(db, self.pair, words)
        columns = {name: np.array(column) for name, column in columns.items()}  # to be writable
        for name, numbered in self.names.items():
            columns[name] = numbered.add(columns[name], names[name])
        return {**columns, "gain": np.full(len(columns["key"]), np.nan)}  # for the queue to fill

    def caught_up(self, db: Connection) -> bool:
        """Take in the decisions made since, unless too much has changed."""
        runs, last = browse.version(db)
        if runs != self._runs or last < self._last:
            return False
        if last > self._last and (touched := browse.touched(db, self._last)):
            if len(touched) > _MOST_PATCHED:
                return False
            fresh, old = self._read(db, touched), self.columns
            sources = self.names["source"]
            stale = sources.among(old["source"], [*touched, *self.words("source", fresh)])
            before: dict[str, Any] = {side: old[side][stale] for side in SIDES}
            if len(rows := np.flatnonzero(stale)) == len(fresh["key"]):
                for name, column in old.items():
                    column[rows] = fresh[name]
            else:
                self.columns = {n: np.concatenate([old[n][~stale], fresh[n]]) for n in old}
            for side, listed in self._headwords.items():
                words = {*self.words(side, before), *self.words(side, fresh)}
                now = self._listed(side, self.names[side].among(self.columns[side], words))
                keys = browse.keys_of(db, list(now)) if now else ()
                listed.change(words - now, zip(now, keys, strict=True))
        self._last = last
        return True

    def words(self, side: Side, columns: dict[str, Any]) -> list[str]:
        return [self.names[side].values[number] for number in columns[side].tolist()]

    def _shown(self) -> Any:
        """The rows that lists show. An inflected form is found under its lemma."""
        return np.array([not kind.is_form for kind in self.kinds], bool)[self.columns["kind"]]

    def _listed(self, side: Side, among: Any) -> set[str]:
        return set(self.words(side, {side: np.unique(self.columns[side][self._shown() & among])}))

    def headwords(self, db: Connection, side: Side) -> Headwords:
        if side not in self._headwords:
            listed, rows = self._listed(side, True), browse.headwords(db, self.pair, side)
            self._headwords[side] = Headwords([row for row in rows if row[0] in listed])
        return self._headwords[side]

    @property
    def kinds(self) -> list[Kind]:
        return self.names["kind"].values

    def briefs(self, rows: Sequence[int]) -> list[Brief]:
        chosen = {name: self.columns[name][list(rows)] for name in (*SIDES, "kind", "score")}
        fields = (self.words("source", chosen), self.words("target", chosen))
        kinds = (self.kinds[number] for number in chosen["kind"].tolist())
        return [
            Brief(source, target, kind.pos, score, kind.status)
            for source, target, kind, score in zip(
                *fields, kinds, chosen["score"].tolist(), strict=True
            )
        ]

    def translations(self, side: Side, words: Collection[str]) -> dict[str, list[Brief]]:
        """For each of one side's words that has any, its translations, best first."""
        rows = np.flatnonzero(self.names[side].among(self.columns[side], words) & self._shown())
        briefs = self.briefs(rows[np.argsort(self.columns["rank"][rows], kind="stable")].tolist())
        if side == "target":
            briefs.sort(
                key=lambda b: (b.status != ACCEPTED, b.status == REJECTED, -b.score, b.source)
            )
        found = defaultdict(list)
        for brief in briefs:
            found[getattr(brief, side)].append(brief)
        return dict(found)


# Read and changed only with the store open, at which threads take turns.
_known: dict[tuple[Path, Pair], Outline] = {}


def outline_of(project: Workspace, db: Connection, pair: Pair) -> Outline:
    known = _known.get((project.db, pair))
    if known is None or not known.caught_up(db):
        known = _known[project.db, pair] = Outline(db, pair)
    return known
