"""Rows of cells from TSV, CSV and xlsx, however a spreadsheet saved them."""

from __future__ import annotations

import csv
import re
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from lexforge.errors import InputError
from lexforge.text.decoding import fold, read_lines
from lexforge.text.unpacking import suffix

WORKBOOKS = (".xlsx", ".xlsm")
_UNREAD_WORKBOOKS = (".xls", ".ods", ".numbers")
_SAMPLE = 500  # lines that decide the separator and the quoting
_TITLE_ROWS = 10  # the most that may stand above a header
_CELL_LINES = 200  # the most that a quoted cell may span


class Row(NamedTuple):
    """A row's cells, without the spaces around them. A blank line has none."""

    line: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        """The cell in a column, or nothing if the row stops short of it."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True, slots=True)
class Table:
    """A table whose rows stream once."""

    header: Row | None
    rows: Iterator[Row]  # below the title and the header
    sample: Sequence[Row]  # the first of `rows` that are not blank
    separator: str  # empty for a workbook
    titles: Sequence[Row]  # what stood above `rows`


def column_name(cell: str) -> str:
    """A header cell without case, accents or punctuation: `Língua_Fonte:` is `lingua fonte`."""
    return " ".join(re.findall(r"[^\W_]+", fold(cell)))


def read_table(
    path: str | Path, is_header: Callable[[list[str]], bool], *, blanks: bool = False
) -> Table:
    """Open a table. Its header is the first of its top rows that `is_header` accepts.

    Titles above the header or the data are left out, and so are blank rows unless `blanks`.
    """
    if suffix(path) in _UNREAD_WORKBOOKS:
        raise InputError("this kind of workbook cannot be read", "Save it as .xlsx or CSV.", path)
    rows: Iterator[Row]
    if suffix(path) in WORKBOOKS:
        from lexforge.formats.tables.workbook import read_sheet

        separator, rows = "", (Row(*row) for row in read_sheet(path, is_header))
    else:
        separator, rows = _delimited(path)
    if not blanks:
        rows = (row for row in rows if any(row.cells))
    top = list(islice(rows, _SAMPLE))
    header, start = _find_start(top, is_header)
    sample = [row for row in top[start:] if any(row.cells)]
    return Table(header, chain(top[start:], rows), sample, separator, top[:start])


def _find_start(top: list[Row], is_header: Callable[[list[str]], bool]) -> tuple[Row | None, int]:
    filled = [(i, sum(map(bool, row.cells))) for i, row in enumerate(top) if any(row.cells)]
    widths = Counter(width for _, width in filled)
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    for i, width in filled[: _TITLE_ROWS + 1]:
        if is_header(top[i].cells):
            return top[i], i + 1
        if width >= max(usual, 2):
            break
    if usual > 1:
        # Without a header, a lone cell is a title only if no separator follows it or a blank
        # row does. Otherwise it may be a pair with an empty side.
        start = 0
        for i, width in filled[:_TITLE_ROWS]:
            if width > 1:
                break
            if len(top[i].cells) == 1 or (i + 1 < len(top) and not any(top[i + 1].cells)):
                start = i + 1
        while start and start < len(top) and not any(top[start].cells):
            start += 1
        return None, start
    return None, 0


def _delimited(path: str | Path) -> tuple[str, Iterator[Row]]:
    lines = read_lines(path)
    top = list(islice(lines, _SAMPLE))
    if top and (declared := re.fullmatch(r'"?sep=(.)"?[,;\t]*', top[0], re.IGNORECASE)):
        separator, first, top = declared[1], 2, top[1:]
    else:
        separator, first = _separator(top, suffix(path)), 1
    numbered = enumerate(chain(top, lines), first)
    if separator == "|||" or (separator == "\t" and not _quotes_cells(top)):
        return separator, _plain_rows(numbered, separator)
    return separator, _quoted_rows(numbered, separator, path)


def _separator(top: list[str], extension: str) -> str:
    """The mark that cuts the most lines into the same number of cells."""
    text = "\n".join(top)
    lines = [line for line in top if line.strip()]
    unquoted = re.sub(r'(?<![^\n,;\t])"(?:[^"]|"")*+"(?![^\n,;\t])', "x", text).split("\n")
    records = [line for line in unquoted if line.strip()]
    for mark in ("\t", "|||"):
        among = records if extension == ".csv" else lines
        if 2 * sum(mark in line for line in among) >= max(len(among), 1):
            return mark

    def agreement(mark: str) -> int:
        counts = Counter(line.count(mark) for line in records if mark in line)
        return max(counts.values(), default=0)

    best = max(";,|", key=agreement)
    # Prose has commas too, so only a .csv file gets the benefit of the doubt.
    needed = 0 if extension == ".csv" else 0.8 * (len(records) - 1)
    if agreement(best) > needed and (extension == ".csv" or "\t" not in text):
        return best
    return "," if extension == ".csv" and "\t" not in text else "\t"


def _quotes_cells(top: list[str]) -> bool:
    """Whether a spreadsheet wrote this TSV. In any other, quotation marks are text."""
    text = "\n".join(top)
    cells = re.compile(r'(?<![^\n\t])"(?:[^"\t]|"")*+"(?![^\n\t])')
    outside = cells.sub("", text)
    # The sample may end inside a cell.
    return outside.count('"') <= (len(top) == _SAMPLE and outside != text)


def _plain_rows(lines: Iterable[tuple[int, str]], separator: str) -> Iterator[Row]:
    for number, line in lines:
        yield Row(number, [cell.strip() for cell in line.split(separator)] if line else [])


def _quoted_rows(
    lines: Iterator[tuple[int, str]], separator: str, path: str | Path
) -> Iterator[Row]:
    again: deque[tuple[int, str]] = deque()  # lines read ahead for a cell that never closed

    def following() -> tuple[int, str] | None:
        return again.popleft() if again else next(lines, None)

    def record(line: str, ahead: list[tuple[int, str]]) -> Iterator[str]:
        yield line + "\n"
        while len(ahead) < _CELL_LINES and (more := following()):
            ahead.append(more)
            yield more[1] + "\n"

    while current := following():
        number, line = current
        cells = line.split(separator) if line else []
        if '"' in line:
            ahead: list[tuple[int, str]] = []
            reader = csv.reader(
                record(line, ahead), delimiter=separator, strict=True, skipinitialspace=True
            )
            try:
                quoted = next(reader)
                if separator == "\t" and ahead and any("\t" in cell for cell in quoted):
                    raise csv.Error("a quotation that runs over several rows")
                cells = quoted
            except csv.Error:
                if separator != "\t" and (ahead or line.count('"') % 2):
                    raise InputError(
                        "a quotation mark opens a cell and nothing closes it",
                        'Close it, and write a quotation mark inside a cell as "".',
                        path,
                        number,
                    ) from None
                again.extendleft(reversed(ahead))
        yield Row(number, [cell.strip() for cell in cells])
