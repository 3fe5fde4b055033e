"""Scores and statuses as people write them."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence

from lexforge.errors import InputError
from lexforge.records import ACCEPTED, CANDIDATE, REJECTED, STATUSES
from lexforge.text.decoding import fold

DOUBT = "doubt"  # a candidate that its author was unsure of
Refusal = Callable[[str, str, str], InputError]  # from the cell, the problem and the remedy

_NUMBER = re.compile(
    r"(\d*[.,]?\d+(?:e[-+]?\d{1,2})?) ?(?:(%)|(?:/|em|de|of) ?([1-9]\d*))?", re.IGNORECASE
)
_RANGE = re.compile(r"\b[01] ?(?:-|–|a|to|\.\.) ?([1-9]\d*)\b|/ ?([1-9]\d*)\b")


def _named(table: str, cell: str) -> str | None:
    """What a word stands for, or an empty text for a dash. The word lists are read on use."""
    from lexforge.formats.tables.headings import listed, named_values

    words = " ".join(fold(cell).replace("\ufe0f", "").rstrip(".!").split())
    if words not in named_values(table):  # without the reason in `rejected (another sign)`
        words = re.split(r" ?[(:]| [-–] ", words)[0] or words
    return named_values(table).get(words, "" if cell in listed("blanks") or not words else None)


def scores(
    cells: Sequence[str], refuse: Refusal, title: str = "", scale: float | None = None
) -> dict[str, float | None]:
    """Each distinct cell as a score from 0 to 1. The header or the cells give the scale."""
    found: dict[str, float | None] = {}
    bare: dict[str, float] = {}
    for cell in dict.fromkeys(cells):
        if number := _NUMBER.fullmatch(unicodedata.normalize("NFKC", cell).strip()):
            value = float(number[1].replace(",", "."))
            if number[2] or number[3]:
                found[cell] = value / float(number[3] or 100)
            else:
                bare[cell] = value
        elif (word := _named("scores", cell) if cell else "") is None:
            raise refuse(cell, f"{cell!r} is not a score", "Write a number from 0 to 1.")
        else:
            found[cell] = float(word) if word else None
    if not scale and (stated := _RANGE.search(title)):
        scale = float(stated[1] or stated[2])
    top = max(bare.values(), default=0)
    fractions = any(0 < value < 1 for value in bare.values())
    # A spreadsheet keeps 80% as 0.8, under any header.
    if not scale and top > 1 and ("%" in title or (top > 20 and not fractions)):
        scale = 100
    found |= {cell: value / (scale or 1) for cell, value in bare.items()}
    for cell, score in found.items():
        if score is not None and score > 1:
            raise refuse(
                cell,
                f"{cell!r} is not a score from 0 to {scale or 1:g}",
                "Give the top of the scale with --score-scale, such as 5, 10 or 100.",
            )
    return found


def statuses(
    cells: Sequence[str], refuse: Refusal, strict: bool = False, negated: bool = False
) -> dict[str, str] | None:
    """Each distinct cell as a status or DOUBT. None for a column that means something else.

    Under a `negated` header, such as `Rejeitado`, a yes rejects its row and a no says nothing.
    """
    found = {
        cell: cell if cell in STATUSES else _named("statuses", cell) if cell else ""
        for cell in dict.fromkeys(cells)
    }
    if unknown := [cell for cell, status in found.items() if status is None]:
        judged = {found[c] for c in found if len(c) > 2 and not c.isdigit()} & {ACCEPTED, REJECTED}
        if not (strict or judged or len(found) - ("" in found) > 2 * len(unknown)):
            return None
        problem = f"{unknown[0]!r} is not a status"
        raise refuse(unknown[0], problem, "Write accepted, rejected or candidate.")
    if negated:
        return {
            cell: REJECTED
            if status == ACCEPTED or (status == REJECTED and len(cell) > 5)
            else CANDIDATE
            for cell, status in found.items()
        }
    return {cell: status or CANDIDATE for cell, status in found.items()}
