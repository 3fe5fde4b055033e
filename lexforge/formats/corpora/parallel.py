"""Parallel text in two files that match line by line, or by NATools' units."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice, zip_longest
from pathlib import Path

from lexforge.errors import InputError
from lexforge.records import Segment
from lexforge.text.decoding import MAX_LINE, read_lines


def read_sides(source: Path, target: Path, name: str) -> Iterator[Segment]:
    """Two files that match line by line, or unit by unit where `$` lines end NATools' units."""
    by_unit = _has_units(source) and _has_units(target)
    sides = [
        _units(path) if by_unit else enumerate(read_lines(path), 1) for path in (source, target)
    ]
    both = zip_longest(*sides)
    for done, (left, right) in enumerate(both):
        if left is None or right is None:
            # Blank lines at the end of one file are no sign that the two have drifted apart.
            extra, filled = 1, bool((left or right)[1].strip())
            for more in both:
                extra, filled = extra + 1, filled or bool((more[0] or more[1])[1].strip())
            if filled:
                counts = (done, done + extra) if left is None else (done + extra, done)
                raise InputError(
                    f"{source} has {counts[0]} {'units' if by_unit else 'lines'} "
                    f"and {target} has {counts[1]}",
                    "The two must match one to one. If they are documents, pair their sentences "
                    "with `lexforge corpus align`.",
                )
            return
        yield Segment(left[1].strip(), right[1].strip(), left[0], name)


def _has_units(path: Path) -> bool:
    """Whether `$` lines end units, and are not the odd sentence of a line-parallel file."""
    if not path.is_file():  # a pipe can be read only once
        return False
    sample = 2000
    top = [text for line in islice(read_lines(path), sample) if (text := line.strip())]
    ends = top.count("$")
    return bool(top) and (top[-1] == "$" or ends >= max(2, len(top) / 100) or top[1:2] == ["$"])


def _units(path: Path) -> Iterator[tuple[int, str]]:
    words: list[str] = []
    start, size = 1, 0
    for number, line in enumerate(read_lines(path), 1):
        if line.strip() == "$":
            yield start, " ".join(words)
            words, start, size = [], number + 1, 0
            continue
        words += ["$" if word == "_$" else word for word in line.split()]
        size += len(line)
        if size > MAX_LINE:
            raise InputError(
                f"the unit is longer than {MAX_LINE:,} characters",
                "End each unit with a line that holds only $.",
                path,
                start,
            )
    if words:
        yield start, " ".join(words)
