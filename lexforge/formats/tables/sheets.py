"""The sheets of a file of any kind that holds tables."""

from __future__ import annotations

import re
from collections.abc import Callable
from itertools import chain, islice
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.tables.delimited import read_delimited, sheet_of_lines
from lexforge.formats.tables.rows import SAMPLE, Sheet, Table, as_table
from lexforge.text.unpacking import is_stream, read_chunks, suffix

WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")
_PACKED = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")  # a zip archive, and Excel's older format
_WEB_PAGE = re.compile(rb"\s*<(?:!doctype html|html|table|meta)\b", re.IGNORECASE)


def read_sheets(path: str | Path) -> list[Sheet]:
    kind = suffix(path)
    if kind in (".numbers", ".doc", ".pdf", ".rtf", ".pages"):
        raise InputError(f"{kind} files cannot be read", "Save it as .xlsx, .docx or CSV.", path)
    if kind in (".docx", ".odt"):
        from lexforge.formats.tables.office import read_office_tables

        tables, paragraphs, remarks = read_office_tables(path)
        text = sheet_of_lines(iter(paragraphs), path)
        # Beside tables, prose is left alone, but a list is one more table.
        listed = text.separator not in ("\t", ",", ";") or sum("\t" in p for p in paragraphs) > 2
        first, *rest = [*tables, *[text._replace(name="text")] * listed] if tables else [text]
        return [first._replace(remarks=remarks), *rest]
    start = b"" if is_stream(path) else next(read_chunks(path), b"")[:200]
    # Web sites give out pages and delimited text under the name .xls.
    if start.startswith(_PACKED) or (kind in WORKBOOKS and kind != ".xls"):
        from lexforge.formats.tables.workbook import read_workbook

        return [_cut(sheet, path) for sheet in read_workbook(path)]
    if _WEB_PAGE.match(start.replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")):
        from lexforge.formats.tables.office import read_web_tables

        return read_web_tables(path)
    return [read_delimited(path)]


def _cut(sheet: Sheet, path: str | Path) -> Sheet:
    """A list, or the lines of a CSV file, that somebody pasted into a sheet's one column."""
    rows = iter(sheet.rows)
    top = list(islice(rows, SAMPLE))
    if not top or any(sum(map(bool, row.cells)) > 1 for row in top):
        return sheet._replace(rows=chain(top, rows))
    lines = (" ".join("\t".join(filter(None, row.cells)).split("\n")) for row in chain(top, rows))
    return sheet_of_lines(lines, path)._replace(
        name=sheet.name, hidden=sheet.hidden, remarks=sheet.remarks
    )


def read_table(path: str | Path, is_header: Callable[[list[str]], bool]) -> Table:
    """A file's one table: that of the first visible sheet with a header, or else with rows."""
    tables = [as_table(sheet, is_header) for sheet in read_sheets(path) if not sheet.hidden]
    blank = as_table(Sheet(()), is_header)
    return max(tables, key=lambda t: (bool(t.header), bool(t.sample)), default=blank)
