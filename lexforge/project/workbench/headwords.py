"""One side's words in alphabetical order, kept in memory: a large store takes too long to sort."""

from __future__ import annotations

import fnmatch
import re
from bisect import bisect
from collections.abc import Collection
from itertools import compress
from pathlib import Path

from lexforge.languages import Pair
from lexforge.project.workspace import Workspace
from lexforge.store import browse
from lexforge.store.browse import Side
from lexforge.store.schema import Connection

NO_LETTER = "#"
_MOST_PATCHED = 500  # words; more are read faster as a whole


def _loose(key: str) -> str:
    """A space, a hyphen and an underscore stand for one another."""
    return key.replace("_", " ").replace("-", " ")


class Headwords:
    """Words with their keys, which have no capitals or accents."""

    def __init__(self, db: Connection, pair: Pair, side: Side) -> None:
        self._pair, self._side = pair, side
        self._runs, self._last = browse.version(db)
        rows = browse.headwords(db, pair, side)
        self.words, self.keys = [word for word, _ in rows], [_loose(key) for _, key in rows]

    def caught_up(self, db: Connection) -> bool:
        """Take in the words that decisions have since added or withdrawn, unless they are many."""
        runs, last = browse.version(db)
        if runs != self._runs or last < self._last:
            return False
        if last > self._last and (touched := set(browse.touched(db, self._side, self._last))):
            if len(touched) > _MOST_PATCHED:
                return False
            present = dict(browse.headwords(db, self._pair, self._side, touched))
            for word in touched.difference(present).intersection(self.words):
                place = self.words.index(word)
                del self.words[place], self.keys[place]
            for word in present.keys() - set(self.words):
                place = bisect(self.keys, key := _loose(present[word]))
                self.words.insert(place, word)
                self.keys.insert(place, key)
        self._last = last
        return True

    def matching(self, query: str, others: Collection[str]) -> tuple[list[str], int]:
        """The words that hold the query or are one of the others, and how many are all of either.

        Those come first, and then the words that start with the query.
        """
        query = _loose(query)
        whole = {query, *map(_loose, others)}
        found: tuple[list[str], ...] = ([], [], [])
        for word, key in zip(self.words, self.keys, strict=True):
            if key in whole:
                found[0].append(word)
            elif query in key:
                found[1 if key.startswith(query) else 2].append(word)
        return [*found[0], *found[1], *found[2]], len(found[0])

    def fitting(self, pattern: str) -> list[str]:
        """The words that are all of a pattern with `*` and `?`."""
        fits = re.compile(fnmatch.translate(_loose(pattern).replace("[", "[[]"))).match
        return list(compress(self.words, map(fits, self.keys)))

    def under(self, letter: str) -> list[str]:
        """The words under one of `letters`; with none, all."""
        if letter == NO_LETTER:
            return list(compress(self.words, (not key[:1].isalpha() for key in self.keys)))
        return list(compress(self.words, [key.startswith(letter) for key in self.keys]))

    def letters(self) -> list[str]:
        firsts = {key[:1] for key in self.keys}
        return sorted({first if first.isalpha() else NO_LETTER for first in firsts})


# Read and changed only with the store open, at which threads take turns.
_known: dict[tuple[Path, Pair, Side], Headwords] = {}


def headwords_of(project: Workspace, db: Connection, pair: Pair, side: Side) -> Headwords:
    known = _known.get((project.db, pair, side))
    if known is None or not known.caught_up(db):
        known = _known[project.db, pair, side] = Headwords(db, pair, side)
    return known
