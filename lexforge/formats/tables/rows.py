"""Tables as rows of cells, and where a table starts below its titles."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

from lexforge.formats.tables.headings import is_label, meaning

SAMPLE = 500  # the rows from which a table's shape is told
_TITLE_ROWS = 30  # the most that may stand above a header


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
    headed: bool = False  # the first row is known to be the header
    remarks: Sequence[str] = ()  # for whoever reads it to pass on


@dataclass(frozen=True, slots=True)
class Table:
    """A table whose rows stream once."""

    header: Row | None
    rows: Iterator[Row]  # below the title and the header
    sample: Sequence[Row]  # the first of `rows` that are not blank
    separator: str
    titles: Sequence[Row]  # what stood above the header, or else above `rows`
    name: str = ""

    def below(self, count: int, header: Row | None) -> Table:
        """The table less the first rows of its sample, which turned out to be no data."""
        last = self.sample[count - 1].line
        rows = (row for row in self.rows if row.line > last)
        titles = [*self.titles, *(row for row in self.sample[:count] if row is not header)]
        return Table(header, rows, self.sample[count:], self.separator, titles, self.name)


def as_table(sheet: Sheet, is_header: Callable[[list[str]], bool], blanks: bool = False) -> Table:
    """Find a sheet's header, and leave out the titles above it, and blank rows unless `blanks`."""
    rows = iter(sheet.rows)
    top = list(islice(rows, SAMPLE))
    header, above, start = (top[0], 0, 1) if sheet.headed else _find_header(top, is_header)
    if header is None:
        above = start = _first_data(top)
    below = list(_in_order(top[start:], header)) if header else top[start:]
    body: Iterator[Row] = chain(top[start:], rows)
    if header and (below != top[start:] or not sheet.separator):
        body = _in_order(body, header)
    sample = [row for row in below if any(row.cells)]
    body = body if blanks else (row for row in body if any(row.cells))
    return Table(header, body, sample, sheet.separator, top[:above], sheet.name)


def _in_order(rows: Iterable[Row], header: Row) -> Iterator[Row]:
    """Under the same header again, in another order, cells are put back in the first one's."""
    titles, places = header.cells, None
    for row in rows:
        if row.cell(0) in titles and sorted(row.cells) == sorted(titles):
            places = None if row.cells == titles else list(map(row.cells.index, titles))
        yield Row(row.line, list(map(row.cell, places))) if places else row


def _joined(upper: Row, lower: Row) -> Row:
    """A header of two rows. A language above several columns is that of each."""
    cells, spanning = [], ""
    for i in range(max(len(upper.cells), len(lower.cells))):
        above, below = upper.cell(i), lower.cell(i)
        spanning = above * bool(meaning(above).language) if above else spanning * bool(below)
        cells.append(" ".join(dict.fromkeys(filter(None, (above or spanning, below)))))
    return Row(lower.line, cells)


def _usual_width(top: list[Row]) -> int:
    widths = Counter(sum(map(bool, row.cells)) for row in top if any(row.cells))
    return max(widths, key=lambda width: (widths[width], width), default=0)


def _is_labelled(row: Row) -> bool:
    first, second = [*filter(None, row.cells), "", ""][:2]
    return first.endswith(":") and not second.endswith(":")


def _find_header(
    top: list[Row], is_header: Callable[[list[str]], bool]
) -> tuple[Row | None, int, int]:
    """The header, the place where it starts, and that of the first row below it."""
    filled = [i for i, row in enumerate(top) if any(row.cells)]

    def heads(place: int) -> bool:
        row, *below = (top[i] for i in filled[place : place + 3])
        # Cells that stand again in the rows below are values, such as codes of languages.
        again = sum(
            all(r.cell(i) == cell for r in below) for i, cell in enumerate(row.cells) if cell
        )
        return not (_is_labelled(row) or (below and again > 1)) and is_header(row.cells)

    usual, full = max(_usual_width(top), 2), 0  # `full` counts the rows that could be data
    for place, i in enumerate(filled[: _TITLE_ROWS + 1]):
        cells = [cell for cell in top[i].cells if cell]
        full = full if i and any(top[i - 1].cells) else 0
        if full <= 2 and place + 2 < len(filled) and heads(place) and heads(place + 1):
            lower = top[filled[place + 1]]
            if 2 * sum(meaning(cell).whole for cell in lower.cells) >= sum(map(bool, lower.cells)):
                if filled[place + 1] > i + 1:  # a title such as `Português, LGP`
                    continue
                return _joined(top[i], lower), i, i + 2
        if full <= 2 and heads(place):
            return top[i], i, i + 1
        full += len(cells) >= usual and not is_label(cells[0])
    return None, 0, 0


def _first_data(top: list[Row]) -> int:
    """Where a table with no header starts.

    A lone cell is a title only if no separator follows it or a blank row does. Otherwise it may be
    a pair with an empty side.
    """
    if _usual_width(top) <= 1:
        return 0
    filled = [i for i, row in enumerate(top) if any(row.cells)]
    labels = sum(_is_labelled(top[i]) for i in filled) < len(filled) / 2
    start = 0
    for i in filled[:_TITLE_ROWS]:
        label = labels and _is_labelled(top[i]) and top[i].cell(0).count(" ") < 3
        if sum(map(bool, top[i].cells)) > 1 and not label:
            break
        if label or len(top[i].cells) == 1 or (i + 1 < len(top) and not any(top[i + 1].cells)):
            start = i + 1
    while start and start < len(top) and not any(top[start].cells):
        start += 1
    return start
