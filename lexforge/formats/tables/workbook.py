"""The sheets of Excel and OpenDocument workbooks, read by calamine."""

from __future__ import annotations

import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.formats.tables.rows import Row, Sheet
from lexforge.text.decoding import normalise
from lexforge.text.unpacking import check_whole, read_bytes

MAX_CELLS = 20_000_000  # in the rectangle around a sheet's values, which calamine holds whole
_COLUMNS = 256
_XLSX_FAR = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{2,3})(\d+)"[^>]*(?<!/)>')
_XLSX_ROW = re.compile(rb'<(?:\w+:)?row [^>]*?\br="(\d+)"')
_ODS_REPEATS = re.compile(rb'number-(rows|columns)-repeated="(\d{3,})"')
_ODS_SPANS = re.compile(rb'number-rows-spanned="(?!1")')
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


def _check_size(content: bytes, path: str | Path) -> bytes:
    """Refuse a workbook that would fill the memory. Gives the XML of an OpenDocument one."""
    if not content.startswith(b"PK"):
        return b""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        check_whole(sum(part.file_size for part in archive.infolist()), path)
        for name in archive.namelist():
            if name == "content.xml" or re.fullmatch(r"xl/worksheets/[^/]*\.xml", name):
                if _area(part := archive.read(name)) > MAX_CELLS:
                    raise InputError(
                        f"a sheet's values are spread over more than {MAX_CELLS:,} cells",
                        "Delete any stray cell far from the table, or save it as CSV.",
                        path,
                    )
                if name == "content.xml":
                    return part
    return b""


def read_workbook(path: str | Path) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    content = read_bytes(path)
    try:
        body = _check_size(content, path)
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        spans = _ods_spans(body) if _ODS_SPANS.search(body) else {}
        sheets = []
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                rows = _rows(sheet, spans.get(about.name) or sheet.merged_cell_ranges or [])
                sheets.append(
                    Sheet(rows, "", about.name, about.visible != SheetVisibleEnum.Visible)
                )
        return sheets
    except (
        CalamineError,
        zipfile.BadZipFile,
        zlib.error,
        OSError,
        EOFError,
        RuntimeError,
    ) as error:
        problem = f"is not a workbook, or is damaged or has a password ({error})"
        raise InputError(problem, _DAMAGED, path) from None


def _ods_spans(body: bytes) -> dict[str, list[Any]]:
    """The cells that are merged downwards, by sheet. calamine gives none for OpenDocument."""
    from lxml import etree

    table = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
    parser = etree.XMLParser(resolve_entities=False, no_network=True, recover=True)
    found: dict[str, list[Any]] = {}
    for sheet in etree.fromstring(body, parser).iter(f"{table}table"):
        top = 0
        for row in sheet.iter(f"{table}table-row"):
            left = 0
            for cell in row:
                if (height := int(cell.get(f"{table}number-rows-spanned", 1))) > 1:
                    span = (top, left), (top + height - 1, left)
                    found.setdefault(sheet.get(f"{table}name"), []).append(span)
                left += int(cell.get(f"{table}number-columns-repeated", 1))
            top += int(row.get(f"{table}number-rows-repeated", 1))
    return found


def _rows(sheet: Any, merged: list[Any]) -> Iterator[Row]:
    """A cell that is merged downwards speaks for each of its rows."""
    values = sheet.to_python(skip_empty_area=False)
    for (top, left), (bottom, _) in merged:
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
