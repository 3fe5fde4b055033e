"""The sheets of Excel and OpenDocument workbooks, read by calamine."""

from __future__ import annotations

import datetime
import io
import re
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.formats.tables.asides import quoted
from lexforge.formats.tables.headings import meaning
from lexforge.formats.tables.looks import is_video
from lexforge.formats.tables.markings import Cell, Markings, read_markings
from lexforge.formats.tables.rows import Row, Sheet
from lexforge.text.decoding import normalise
from lexforge.text.unpacking import VIDEO_SUFFIXES, check_whole, read_bytes

MAX_CELLS = 20_000_000  # in the rectangle around a sheet's values, which calamine holds whole
_COLUMNS = 256
_XLSX_FAR = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{2,3})(\d+)"[^>]*(?<!/)>')
_XLSX_ROW = re.compile(rb'<(?:\w+:)?row [^>]*?\br="(\d+)"')
_ODS_REPEATS = re.compile(rb'number-(rows|columns)-repeated="(\d{3,})"')
_TITLE_ROWS = 30
_VIDEO_SITE = re.compile(r"https?://(\w+\.)?(youtube\.com|youtu\.be|vimeo\.com)/")
_DAMAGED = "Open it in a spreadsheet and save it again as .xlsx or CSV."


def _area(part: bytes) -> int:
    """Roughly how many cells calamine would hold for a sheet's XML."""
    if b"<office:spreadsheet" in part[: 2**20]:
        # Every sheet ends with blank rows and cells that are repeated to its edge.
        most = {b"rows": 1, b"columns": 1}
        for found in _ODS_REPEATS.finditer(part):
            edge = b"</table:table>" if found[1] == b"rows" else b"</table:table-row>"
            if part.find(b"value-type", found.end(), part.find(edge, found.end())) >= 0:
                most[found[1]] = max(most[found[1]], int(found[2][:12]))
        return most[b"rows"] * most[b"columns"]
    widest = max((letters for letters, _ in _XLSX_FAR.findall(part)), key=len, default=b"")
    last = _XLSX_ROW.search(part, part.rfind(b"row ", 0, part.rfind(b"v>")) - 9)
    return 26 ** len(widest) * int(last[1][:12]) if last else 0


def _check_size(content: bytes, path: str | Path) -> None:
    """Refuse a workbook that would fill the memory."""
    if not content.startswith(b"PK"):
        return
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_whole(sum(part.file_size for part in archive.infolist()), path)
        for name in archive.namelist():
            is_sheet = name == "content.xml" or re.fullmatch(r"xl/worksheets/[^/]*\.xml", name)
            if is_sheet and _area(archive.read(name)) > MAX_CELLS:
                raise InputError(
                    f"a sheet's values are spread over more than {MAX_CELLS:,} cells",
                    "Delete any stray cell far from the table, or save it as CSV.",
                    path,
                )


def read_workbook(path: str | Path) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    content = read_bytes(path)
    try:
        _check_size(content, path)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        marks = read_markings(content)
        return [
            _sheet(
                about.name,
                about.visible != SheetVisibleEnum.Visible,
                book.get_sheet_by_name(about.name),
                marks.get(about.name, Markings()),
            )
            for about in book.sheets_metadata
            if about.typ == SheetTypeEnum.WorkSheet
        ]
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        OSError,
        EOFError,
        RuntimeError,
        SyntaxError,
    ) as error:
        problem = f"is not a workbook, or is damaged or has a password ({error})"
        raise InputError(problem, _DAMAGED, path) from None


def _sheet(name: str, hidden: bool, cells: Any, marks: Markings) -> Sheet:
    """Struck-out text is left. Hidden rows are read: a filter may be all that hides them."""
    values = cells.to_python(skip_empty_area=False)
    struck: dict[int, Row] = {}
    for (row, column), left in marks.struck.items():
        if 0 <= row < len(values) and column < len(values[row]) and values[row][column] != "":
            struck.setdefault(row, Row(row + 1, [])).cells.append(_text(values[row][column]))
            values[row][column] = left
    unseen = [
        Row(n + 1, list(map(_text, values[n][:_COLUMNS])))
        for rows in marks.hidden
        for n in range(rows.start, min(rows.stop, len(values)))
        if n >= 0 and any(values[n])
    ]
    remarks = [
        f"{what} in sheet {name!r}: {quoted(rows)}."
        for what, rows in (
            ("Left out the text that is struck out", list(struck.values())),
            ("Reading also the rows that are hidden", unseen),
        )
        if rows
    ]
    if turned := _turned_to_truths(values):
        remarks.append(
            f"The spreadsheet turned words into TRUE or FALSE in sheet {name!r}: {quoted(turned)}."
            " Type an apostrophe before such a word, and read the file again."
        )
    _show_links(
        values, {cell: to for cell, to in marks.links.items() if marks.struck.get(cell, to)}
    )
    return Sheet(_rows(cells, values, marks), "", name, hidden, remarks=remarks)


def _turned_to_truths(values: list[list[Any]]) -> list[Row]:
    """Rows with a truth value in a column of words, as Excel makes of `falso` in Portuguese."""
    rows = {n: row for n, row in enumerate(values, 1) if bool in map(type, row)}
    columns = {at for row in rows.values() for at, cell in enumerate(row) if type(cell) is bool}
    for at in sorted(columns):
        kinds = Counter(type(row[at]) for row in values if row[at] != "")
        if kinds[bool] >= kinds[str] - 1:  # ticks, under their heading
            columns.remove(at)
    return [
        Row(n, list(map(_text, row[:_COLUMNS])))
        for n, row in rows.items()
        if any(type(row[at]) is bool for at in columns)
    ]


def _show_links(values: list[list[Any]], links: dict[Cell, str]) -> None:
    """In a column of videos a link stands for its text. Elsewhere a video's gets a column."""
    width = max(map(len, values), default=0)
    heads: dict[int, bool] = {}
    for (row, column), link in sorted(links.items()):
        if not (0 <= row < len(values) and column < width and is_video(link)):
            continue
        if column not in heads:
            above = (_text(cells[column]) for cells in values[: min(row, _TITLE_ROWS)])
            roles = [said.role for said in map(meaning, above) if said.whole]
            heads[column] = roles[:1] == ["video"]
        if heads[column]:
            values[row][column] = link
        elif not is_video(_text(values[row][column])) and (
            link.lower().endswith(VIDEO_SUFFIXES) or _VIDEO_SITE.match(link)
        ):
            values[row].append(link)


def _rows(sheet: Any, values: list[list[Any]], marks: Markings) -> Iterator[Row]:
    """A cell that is merged downwards speaks for each of its rows."""
    for (top, left), (bottom, _) in marks.merged or sheet.merged_cell_ranges or []:
        for row in values[top + 1 : bottom + 1]:
            if left < len(row):
                row[left] = values[top][left]
    for number, row in enumerate(values, 1):
        yield Row(number, [_text(value) for value in row[:_COLUMNS]])


def _text(value: object) -> str:
    if isinstance(value, str):
        return value.strip() if value.isascii() and "\r" not in value else normalise(value).strip()
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return str(value)
