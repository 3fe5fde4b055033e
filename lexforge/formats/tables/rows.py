"""Tables as rows of cells, and where a table starts below its titles."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

SAMPLE = 500  # the rows from which a table's shape is told
_TITLE_ROWS = 12  # the most that may stand above a header


class Row(NamedTuple):
    """A row's cells, without the spaces around them. A blank line has none."""

    line: int
    cells: list[str]

    def cell(self, column: int | None) -> str:
        """The cell in a column, or nothing if the row stops short of it."""
        return self.cells[column] if column is not None and column < len(self.cells) else ""


class Sheet(NamedTuple):
    """All the rows of a text file, of a workbook's sheet, or of a document's table."""

    rows: Iterable[Row]
    separator: str = ""  # empty where cells are not cut from lines
    name: str = ""
    hidden: bool = False


@dataclass(frozen=True, slots=True)
class Table:
    """A table whose rows stream once."""

    header: Row | None
    rows: Iterator[Row]  # below the title and the header
    sample: Sequence[Row]  # the first of `rows` that are not blank
    separator: str
    titles: Sequence[Row]  # what stood above `rows`
    name: str = ""

    def below(self, count: int, header: Row | None) -> Table:
        """The table less the first rows of its sample, which turned out to be no data."""
        last = self.sample[count - 1].line
        rows = (row for row in self.rows if row.line > last)
        titles = [*self.titles, *self.sample[:count]]
        return Table(header, rows, self.sample[count:], self.separator, titles, self.name)


def as_table(sheet: Sheet, is_header: Callable[[list[str]], bool], blanks: bool = False) -> Table:
    """Find a sheet's header, and leave out the titles above it, and blank rows unless `blanks`."""
    rows = iter(sheet.rows)
    top = list(islice(rows, SAMPLE))
    header, start = _find_start(top, is_header)
    sample = [row for row in top[start:] if any(row.cells)]
    body: Iterator[Row] = chain(top[start:], rows)
    body = body if blanks else (row for row in body if any(row.cells))
    return Table(header, body, sample, sheet.separator, top[:start], sheet.name)


def _joined(upper: Row, lower: Row) -> Row:
    width = max(len(upper.cells), len(lower.cells))
    cells = (dict.fromkeys((upper.cell(i), lower.cell(i))) for i in range(width))
    return Row(lower.line, [" ".join(filter(None, both)) for both in cells])


def _find_start(top: list[Row], is_header: Callable[[list[str]], bool]) -> tuple[Row | None, int]:
    filled = [(i, sum(map(bool, row.cells))) for i, row in enumerate(top) if any(row.cells)]
    widths = Counter(width for _, width in filled)
    usual = max(widths, key=lambda width: (widths[width], width), default=0)
    full = 0  # rows so far that could be data
    for place, (i, width) in enumerate(filled[: _TITLE_ROWS + 1]):
        full = full if i and any(top[i - 1].cells) else 0
        if full <= 2 and is_header(top[i].cells):
            if place + 2 < len(filled) and is_header(top[i + 1].cells):
                return _joined(top[i], top[i + 1]), i + 2
            return top[i], i + 1
        full += width >= max(usual, 2) and not top[i].cell(0).endswith(":")
    if usual <= 1:
        return None, 0
    # Without a header, a lone cell is a title only if no separator follows it or a blank row
    # does. Otherwise it may be a pair with an empty side.
    start = 0
    labels = sum(top[i].cell(0).endswith(":") for i, _ in filled) < len(filled) / 2
    for i, width in filled[:_TITLE_ROWS]:
        label = labels and top[i].cell(0).endswith(":") and top[i].cell(0).count(" ") < 3
        if width > 1 and not label:
            break
        if label or len(top[i].cells) == 1 or (i + 1 < len(top) and not any(top[i + 1].cells)):
            start = i + 1
    while start and start < len(top) and not any(top[start].cells):
        start += 1
    return None, start
