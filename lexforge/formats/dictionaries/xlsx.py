"""Writing a workbook for reviewers. `delimited` reads it back like any other table."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from pathlib import Path

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from lexforge.errors import InputError
from lexforge.formats.dictionaries.fields import FIELDS, fields
from lexforge.languages import Pair
from lexforge.records import STATUSES, Entry
from lexforge.text.decoding import writing_bytes

_MAX_ROWS = 1_048_575  # under the header
_TEXT = "@"  # the number format under which what a reviewer types stays as typed
_TYPED_IN = ("source", "target", "note")
_WIDTHS = {"id": 19, "source": 24, "target": 28, "methods": 16, "note": 32, "reason": 60}
_HIDDEN = ("parents", "source_lang", "target_lang", "exported_as")
_NEEDS_ESCAPE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


def write(path: Path, entries: Sequence[Entry], pair: Pair) -> None:
    if len(entries) > _MAX_ROWS:
        raise InputError(
            f"a sheet cannot hold {len(entries):,} entries", "Choose fewer with --min-score.", path
        )
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet(str(pair))
    letters = {name: get_column_letter(number) for number, name in enumerate(FIELDS, 1)}
    for name, letter in letters.items():
        column = sheet.column_dimensions[letter]
        column.width, column.hidden = _WIDTHS.get(name, 12), name in _HIDDEN
        if name in _TYPED_IN:
            column.number_format = _TEXT
    sheet.freeze_panes = "C2"
    sheet.auto_filter.ref = f"A1:{letters[FIELDS[-1]]}{len(entries) + 1}"
    choice = DataValidation("list", f'"{",".join(STATUSES)}"', allow_blank=True)
    choice.add(f"{letters['status']}2:{letters['status']}{_MAX_ROWS}")
    sheet.data_validations.append(choice)

    def cell(name: str, text: str) -> object:
        if name in ("score", "frequency"):
            return float(text) if text else None
        value = _NEEDS_ESCAPE.sub(lambda found: f"_x{ord(found[0]):04X}_", text)
        if name not in _TYPED_IN and not value.startswith(("=", "#")):
            return value or None
        made = WriteOnlyCell(sheet, value or None)
        made.number_format = _TEXT
        if value:
            made.data_type = "s"  # openpyxl takes "=…" for a formula, and "#N/A" for an error
        return made

    header = [WriteOnlyCell(sheet, name) for name in FIELDS]
    for heading in header:
        heading.font = Font(bold=True)
    sheet.append(header)
    for entry in entries:
        sheet.append([cell(name, text) for name, text in fields(entry).items()])
    content = io.BytesIO()
    book.save(content)
    with writing_bytes(path) as file:
        file.write(content.getbuffer())
