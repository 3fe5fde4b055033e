"""One way to read parallel text, whatever its format."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.parallel import read_pairs, read_sides
from lexforge.formats.tiers import Tiers
from lexforge.languages import Pair
from lexforge.records import Segment
from lexforge.text.decoding import files_in, suffix
from lexforge.text.glosses import Notation

__all__ = ["MAX_WORDS", "Corpus", "Tiers", "read_corpus"]

MAX_WORDS = 400  # on either side of a pair, counted at spaces
EMPTY, TOO_LONG = "with an empty side", f"longer than {MAX_WORDS} words"

_TWO_SIDED = (".tsv", ".csv", ".tab", ".xlsx", ".xlsm", ".eaf", ".tmx", ".html", ".htm")


@dataclass
class Corpus:
    """Parallel text that streams from disk each time it is iterated. Counts are of the last pass."""

    paths: tuple[Path, ...]
    pair: Pair
    tiers: Tiers
    placeholders: bool
    notation: Notation | None
    kept: int = 0
    skipped: Counter[str] = field(default_factory=Counter)  # pairs, by the reason

    def __iter__(self) -> Iterator[Segment]:
        self.kept, self.skipped = 0, Counter()
        for segment in self._segments():
            if segment is None:
                if self.placeholders:
                    yield Segment("", "")
                continue
            source, target = segment.source, segment.target
            if not source or not target:
                self.skipped[EMPTY] += 1
            elif _too_long(source) or _too_long(target):
                self.skipped[TOO_LONG] += 1
            else:
                self.kept += 1
                yield segment
                continue
            if self.placeholders:
                yield Segment("", "", segment.line, segment.origin)
        if not self.kept:
            found = "".join(f"; {count} {reason}" for reason, count in self.skipped.items())
            raise InputError(
                f"holds no pair of sentences{found}",
                "Give a text and its translation on each line.",
                self.paths[0],
            )

    def _segments(self) -> Iterator[Segment | None]:
        paths = self.paths
        if len(paths) == 2 and not any(p.is_dir() or suffix(p) in _TWO_SIDED for p in paths):
            yield from read_sides(*paths)
            return
        for path in paths:
            for file in files_in(path):
                yield from read_pairs(file, self.pair, self.tiers)


def _too_long(text: str) -> bool:
    return len(text) > 2 * MAX_WORDS and len(text.split(None, MAX_WORDS)) > MAX_WORDS


def read_corpus(
    paths: Sequence[str | Path],
    pair: Pair,
    tiers: Tiers | None = None,
    *,
    placeholders: bool = False,
    notation: Notation | None = None,
) -> Corpus:
    """Parallel text from files, folders, or a source file and its target file.

    A pair with an empty side or over `MAX_WORDS` is skipped and counted. With `placeholders`,
    it and each blank line give a Segment with two empty sides, which keeps the input's numbering.
    """
    return Corpus(tuple(map(Path, paths)), pair, tiers or Tiers(), placeholders, notation)
