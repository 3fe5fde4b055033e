"""One side's words in alphabetical order, and the ways to look them up."""

from __future__ import annotations

import fnmatch
import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from itertools import compress

NO_LETTER = "#"


def stem(key: str) -> str:
    """The first word of a key, less the two letters that a suffix may have replaced."""
    first = key.partition(" ")[0]
    return first[: max(len(first) - 2, 2)]


def _loose(key: str) -> str:
    """A space, a hyphen and an underscore stand for one another."""
    return key.replace("_", " ").replace("-", " ")


class Headwords:
    """Words with their keys, which have no capitals or accents."""

    def __init__(self, rows: Sequence[tuple[str, str]]) -> None:
        self.words, self.keys = [word for word, _ in rows], [_loose(key) for _, key in rows]
        self._known = set(self.words)
        self._by_stem: defaultdict[str, list[str]] = defaultdict(list)
        for word, key in rows:
            self._by_stem[stem(key)].append(word)

    def change(self, gone: Iterable[str], added: Iterable[tuple[str, str]]) -> None:
        for word in self._known.intersection(gone):
            self._known.remove(word)
            place = self.words.index(word)
            del self.words[place], self.keys[place]
        for word, key in added:
            if word not in self._known:
                self._known.add(word)
                place = bisect(self.keys, _loose(key))
                self.words.insert(place, word)
                self.keys.insert(place, _loose(key))
                self._by_stem[stem(key)].append(word)

    def with_stems(self, stems: Iterable[str]) -> list[str]:
        return [word for each in stems for word in self._by_stem.get(each, ())]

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
