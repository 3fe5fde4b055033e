"""Word links in the Pharaoh format: a line for each sentence pair, with `i-j` for each link."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from lexforge.errors import InputError
from lexforge.text.decoding import read_lines
from lexforge.text.writing import writing_text

_LINK = re.compile(r"([0-9]{1,9})([-?p])([0-9]{1,9})")


class Links(NamedTuple):
    """One pair's links, as source and target positions from 0."""

    sure: frozenset[tuple[int, int]]
    possible: frozenset[tuple[int, int]]  # the sure ones, and those written `i?j` or `ipj`


def read_links(path: str | Path) -> Iterator[Links]:
    for number, line in enumerate(read_lines(path), 1):
        sure, possible = set(), set()
        for written in line.split():
            if not (found := _LINK.fullmatch(written)):
                raise InputError(
                    f"{written[:40]!r} is not a link", "Write links like 0-0 1-2.", path, number
                )
            link = int(found[1]), int(found[3])
            possible.add(link)
            if found[2] == "-":
                sure.add(link)
        yield Links(frozenset(sure), frozenset(possible))


def write_links(path: str | Path, lines: Iterable[str]) -> None:
    with writing_text(path) as file:
        file.writelines(f"{line}\n" for line in lines)
