"""Reading the cells of an xlsx workbook as text."""

from __future__ import annotations

import datetime
import io
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.text.decoding import normalise
from lexforge.text.unpacking import MAX_WHOLE_FILE, read_bytes

_COLUMNS = 256  # a sheet with one stray format claims 16,384


def read_sheet(
    path: str | Path, is_header: Callable[[list[str]], bool]
) -> Iterator[tuple[int, list[str]]]:
    """The numbered rows of the first visible sheet with a header, or else with two columns."""
    import openpyxl

    content = io.BytesIO(read_bytes(path))
    try:
        with zipfile.ZipFile(content) as archive:
            if sum(part.file_size for part in archive.infolist()) > MAX_WHOLE_FILE:
                raise InputError(
                    f"unpacks to more than {MAX_WHOLE_FILE // 2**20} MB", "Save it as CSV.", path
                )
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            book = openpyxl.load_workbook(content, read_only=True, data_only=True)
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]

        def promise(sheet: Any) -> tuple[bool, bool]:
            top = [cells for _, cells in islice(_rows(sheet), 20) if any(cells)]
            return any(map(is_header, top)), any(sum(map(bool, cells)) > 1 for cells in top)

        if sheets:
            yield from _rows(max(sheets, key=promise))
    except (
        zipfile.BadZipFile, zlib.error, SyntaxError, OSError, EOFError, LookupError, ValueError,
        TypeError, NotImplementedError,
    ) as error:  # fmt: skip
        raise InputError(
            f"is not an xlsx workbook, or is damaged or has a password ({error})",
            "Open it in a spreadsheet and save it again as .xlsx or CSV.",
            path,
        ) from None


def _rows(sheet: Any) -> Iterator[tuple[int, list[str]]]:
    from openpyxl.utils.escape import unescape

    sheet.reset_dimensions()  # some programs write a wrong size
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        yield number, [normalise(unescape(_text(value))).strip() for value in values[:_COLUMNS]]


def _text(value: object) -> str:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime) and value.time() == datetime.time():
        return value.date().isoformat()
    return "" if value is None else str(value)
