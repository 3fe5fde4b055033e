"""The sheets of a file of any kind that holds tables."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.tables.delimited import read_delimited, sheet_of_lines
from lexforge.formats.tables.rows import Sheet, Table, as_table
from lexforge.text.unpacking import suffix

WORKBOOKS = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods")


def read_sheets(path: str | Path) -> list[Sheet]:
    kind = suffix(path)
    if kind in (".numbers", ".doc", ".pdf", ".rtf"):
        raise InputError(f"{kind} files cannot be read", "Save it as .xlsx, .docx or CSV.", path)
    if kind in WORKBOOKS:
        from lexforge.formats.tables.workbook import read_workbook

        return read_workbook(path)
    if kind in (".docx", ".odt"):
        from lexforge.formats.tables.office import read_office_tables, read_paragraphs

        return read_office_tables(path) or [sheet_of_lines(iter(read_paragraphs(path)), path)]
    return [read_delimited(path)]


def read_table(path: str | Path, is_header: Callable[[list[str]], bool]) -> Table:
    """A file's one table: that of the first visible sheet with a header, or else with rows."""
    tables = [as_table(sheet, is_header) for sheet in read_sheets(path) if not sheet.hidden]
    blank = as_table(Sheet(()), is_header)
    return max(tables, key=lambda t: (bool(t.header), bool(t.sample)), default=blank)
