"""Rows from lists as people type them: `casa - CASA`, or a line of text and a line of glosses."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from pathlib import Path
from unicodedata import category

from lexforge.errors import InputError
from lexforge.formats.tables.looks import is_glossed
from lexforge.formats.tables.rows import Row, Sheet
from lexforge.formats.tables.sfm import read_records

Lines = Iterable[tuple[int, str]]  # each with its number

ALTERNATE, CAPITALS = "line break", "change to capitals"
# What people type between a word and its translation, and before an item of a list.
_MARKS = {
    "arrow": r"\s*(?:[→⇒↔➔➜➝➞➡⟶►▶➤]|<?[-=]{1,2}>)\s*|\s+>\s+",
    "dash": r"\s+[-–—−]+\s+|\s*[–—]\s*|(?<=[a-zà-ÿ])(?:- | -)(?=[A-ZÀ-Þ]{2})",
    "equals sign": r"\s*=\s*",
    "colon": r"\s*:\s+|(?<=[a-zà-ÿ)]):(?=[A-ZÀ-Þ#$])",
    "row of dots": r"\s*(?:\.{4,}|…{2,}|_{3,})\s*",
    "gap": r" {2,}",
    "hyphen": r"(?<=[a-zà-ÿ])-(?=[A-ZÀ-Þ]{2}\S*$)",
    "bracket": r"\s+\((?=[^()]*\)$)|(?<=[^\W\d_])\)$",
    "square bracket": r"(?<![A-ZÀ-Þ\s])\s+\[(?=\W{0,3}[A-ZÀ-Þ][^a-zà-ÿ][^\[\]]*\]$)|\]$",
}
_ANY_MARK = "|".join(list(_MARKS.values())[:4])
_BULLET = re.compile(
    r"""(?x) ^\s* (?: (?: [-*•·–>→➔➢▪●○◦☐\uf0b7] | \d{1,5}[a-z]?[.)] | \d{1,5}\.?º | \d{1,5}\ [-–]
                        | \(\d{1,5}[a-z]?\) | [a-z]\) ) \s+
                    | \d{1,5}[.)](?=[^\W\d_ºª]{2}) | \d{1,5}\t )"""
)
_COMMENT = re.compile(r"\s#\s.*")
_QUOTED = re.compile(
    r"""‘(.+)’|'(.+)'|"([^"]+)"|“([^”]+)”|«([^»]+)»|`([^`]+)`|\*([^*]+)\*|_([^_]+)_"""
)
_NUMBERED = re.compile(r"\s*(?:[^\W\d_][a-zà-ÿ]+ )?\d+:?\s*")  # a line such as `Sentence 3`
_RULE = re.compile(r"\s*[-=_*]{3,}\s*")
_BOLD = re.compile(r"\*\*([^*]+)\*\*")
_LABELLED = re.compile(r"([^\W\d_][\w ]{0,20}?)(?: \d+)?:\s*(.*)")
_TAGGED = re.compile(r"\[?([^\W\d_][\w ]{0,20}?)(?:\]| [-–—] )\s*(.*)")  # `[PT] casa`, `PT - casa`
_LONGEST = 2000  # characters of a line that is searched for marks


def _item(line: str) -> str:
    return _BOLD.sub(r"\1", _BULLET.sub("", _COMMENT.sub("", line).strip()))


def _unquoted(cell: str) -> str:
    """Without the quotation marks or the emphasis around all of it."""
    found = _QUOTED.fullmatch(cell := cell.strip())
    return next(filter(None, found.groups())).strip() if found else cell


def _parts(line: str, mark: str) -> list[str]:
    return [*filter(None, re.split(mark, _item(line)))] or [""] if len(line) < _LONGEST else [line]


def _at_capitals(parts: list[str], joint: str) -> list[str] | None:
    """The parts as two, if the first ones are in capitals and the rest are not, or the reverse."""
    capitals = [
        (n, is_glossed(part)) for n, part in enumerate(parts) if part.lower() != part.upper()
    ]
    changes = [b[0] for a, b in pairwise(capitals) if a[1] != b[1]]
    if len(changes) == 2 and changes[0] == len(parts[0]) == 1:  # a sentence that starts with `A`
        del changes[0]
    return (
        [_unquoted(joint.join(half)) for half in (parts[: changes[0]], parts[changes[0] :])]
        if len(changes) == 1
        else None
    )


def _words(line: str) -> list[str]:
    """A line's words, each with any brackets after it, less any symbol between them."""
    words = re.findall(r"\S+(?: \([^()]*\))*", _item(line[:_LONGEST]))
    return [
        word for word in words if len(word) > 1 or (category(word) != "So" and word not in "~≈")
    ]


def as_list(start: list[str], lines: Lines, path: str | Path, cut: int) -> Sheet | None:
    """The lines as a list, if more at the `start` are items than the `cut` that have cells."""
    start = ["" if _RULE.fullmatch(line) else line for line in start]
    lines = ((number, "" if _RULE.fullmatch(line) else line) for number, line in lines)
    top = [line for line in start if line.strip() and not line.startswith("# ")]
    for field in (_LABELLED, _TAGGED):
        if _are_records(top, field):
            return Sheet(read_records(lines, field), headed=True)
    enough = max(0.6 * len(top), cut, 1)
    for name, mark in (*_MARKS.items(), ("dash or colon", _ANY_MARK)):
        sizes = Counter(len(_parts(line, mark)) for line in top)
        del sizes[1]
        if sizes.total() >= enough and not _alternates(top):
            return Sheet(_listed_rows(lines, mark, max(sizes, key=sizes.__getitem__)), name)
    if _alternates(top) and cut < 0.75 * len(top):
        return Sheet(_alternating_rows(lines, path), ALTERNATE)
    firsts = [cells[0] for line in top if (cells := _at_capitals(_words(line), " "))]
    articles = 2 * sum(len(first) == 1 for first in firsts) > len(firsts)  # O gato, A casa
    if len(firsts) >= max(enough, 2 * cut, 2) and not articles:
        rows = (Row(n, _at_capitals(_words(line), " ") or _lone(line)) for n, line in lines)
        return Sheet(rows, CAPITALS)
    sizes = Counter(map(len, _blocks(enumerate(start))))
    if sizes[2] >= max(sizes.total() - 2, 3):
        return Sheet(_block_rows(lines, path), ALTERNATE)
    return None


def _are_records(lines: list[str], field: re.Pattern[str]) -> bool:
    """Whether a few labels take turns. A word that is listed twice stands beside itself."""
    found = [match for line in lines if (match := field.fullmatch(line.strip()))]
    labels = {match[1] for match in found}
    return (
        1 < len(labels) <= 12
        and len(found) >= max(2 * len(labels), 0.8 * len(lines))
        and 3 * sum(a[1] == b[1] for a, b in pairwise(found)) < len(found)
        and sum(is_glossed(match[2]) for match in found) < 0.75 * len(found)
    )


def _blocks(lines: Lines) -> Iterator[list[tuple[int, str]]]:
    groups = groupby(lines, lambda numbered: bool(numbered[1].strip()))
    return (list(group) for filled, group in groups if filled)


def _block_rows(lines: Lines, path: str | Path) -> Iterator[Row]:
    """Each text with its translation on the next line, and then a blank one."""
    for block in _blocks(lines):
        if len(block) > 2:
            raise InputError(
                f"{len(block)} lines stand together, where the others are in twos",
                "Put a blank line after each text and its translation.",
                path,
                block[0][0],
            )
        yield Row(block[0][0], [_unquoted(_item(line)) for _, line in block])


def _lone(line: str) -> list[str]:
    return [line.strip()] if line.strip() else []


def _listed_rows(lines: Lines, mark: str, size: int) -> Iterator[Row]:
    for number, line in lines:
        cells = _parts(line, mark)
        if len(cells) == 1:  # a line that was typed with another mark
            cells = _at_capitals(_parts(line, _ANY_MARK), " ") or cells
        elif len(cells) > size == 2 and not is_glossed(cells[1]):  # the text has the mark too
            cells = _at_capitals(cells, re.findall(mark, _item(line))[0]) or cells
        if len(cells) == 2 and is_glossed(cells[1]) and cells[1].count(".") < 2:
            cells[1] = cells[1].removesuffix(".")  # which ends the item, as in prose
        yield Row(number, list(map(_unquoted, cells)) if any(cells) else [])


def _alternates(lines: list[str]) -> bool:
    """Whether each line of text is followed by its glosses, or each follows them."""
    lines = [line for line in lines if not _NUMBERED.fullmatch(line)]
    shares = sorted(sum(map(is_glossed, lines[n::2])) / (len(lines[n::2]) or 1) for n in (0, 1))
    return len(lines) > 1 and shares[0] <= 0.2 and shares[1] >= 0.8


def _alternating_rows(lines: Lines, path: str | Path) -> Iterator[Row]:
    filled = [
        (number, _item(line))
        for number, line in lines
        if line.strip() and not line.startswith("# ") and not _NUMBERED.fullmatch(line)
    ]
    kinds = [is_glossed(line) for _, line in filled[:4]]
    # A title is followed by a blank line, or by another line of its own kind.
    if (
        len(filled) % 2
        and len(kinds) > 2
        and (kinds[0] == kinds[1] or filled[1][0] > filled[0][0] + 1)
    ):
        number, title = filled.pop(0)
        yield Row(number, [title])
    glosses_first = bool(filled) and is_glossed(filled[0][1])
    for place in range(0, len(filled), 2):
        (number, first), (_, second) = [*filled[place : place + 2], (0, "")][:2]
        text, glosses = (second, first) if glosses_first else (first, second)
        prose = not is_glossed(glosses) and glosses[1:].islower() and glosses[0].isupper()
        if not second or prose or (is_glossed(text) and not is_glossed(glosses)):
            raise InputError(
                "a line of text and a line of glosses stop taking turns here",
                "Give each sentence one line of each.",
                path,
                number,
            )
        speaker = first.partition(": ")[0] + ": "
        if second.startswith(speaker):
            first, second = first.removeprefix(speaker), second.removeprefix(speaker)
        yield Row(number, [_unquoted(first), _unquoted(second)])
