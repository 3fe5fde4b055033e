"""The paragraphs and tables of Word and OpenDocument text files, and the tables of web pages.

The first two are read with the one XML parser, so that its limits hold for them too.
"""

from __future__ import annotations

import io
import tempfile
import zipfile
import zlib
from itertools import islice
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats import xml
from lexforge.formats.tables.markings import attribute, struck_in
from lexforge.formats.tables.rows import Row, Sheet
from lexforge.text.decoding import normalise, read_text
from lexforge.text.unpacking import check_whole, read_bytes, suffix

BODIES = {".docx": "word/document.xml", ".odt": "content.xml"}
SAVE_AS_TEXT = "Save it as plain text, .docx, .odt or HTML."


def _body(path: str | Path) -> xml.Element:
    body = BODIES[suffix(path)]
    try:
        with zipfile.ZipFile(io.BytesIO(read_bytes(path))) as archive:
            check_whole(archive.getinfo(body).file_size, path)
            with tempfile.TemporaryDirectory() as folder:
                return xml.parse(archive.extract(body, folder))
    except InputError as error:
        raise InputError(error.problem, error.remedy, path) from None
    except (zipfile.BadZipFile, zlib.error, KeyError, OSError, EOFError, RuntimeError) as error:
        raise InputError(f"is damaged or has a password ({error})", SAVE_AS_TEXT, path) from None


def _words(element: xml.Element) -> str:
    name = xml.name(element)
    # Deleted text, field codes and notes are no part of the running text.
    if name in ("del", "instrText", "note", "annotation", "drawing", "pict", "pPr"):
        return ""
    inner = "".join(_words(child) + (child.tail or "") for child in element)
    gap = "\t" if name == "tab" else " " * (name in ("s", "br", "line-break"))
    return gap + (element.text or "") + inner


def _paragraphs(holder: xml.Element) -> list[str]:
    return [
        normalise(_words(paragraph))
        for paragraph in xml.descendants(holder, "p", "h")
        if not any(
            xml.name(up) in ("p", "h", "tracked-changes") for up in paragraph.iterancestors()
        )
    ]


def read_paragraphs(path: str | Path) -> list[str]:
    return _paragraphs(_body(path))


def _remove_struck(body: xml.Element) -> list[str]:
    """Take out the text that is struck out, and say so."""
    is_struck = struck_in(body)
    found = [each for each in xml.descendants(body, "p", "span") if is_struck(each)]
    for mark in xml.descendants(body, "strike", "dstrike"):
        if attribute(mark, "val") not in ("0", "false"):
            found += [run for run in islice(mark.iterancestors(), 2) if xml.name(run) == "r"]
    texts = [text for each in found if (text := _words(each).strip())]
    for each in found:
        each.clear(keep_tail=True)
    shown = ", ".join(repr(text[:40]) for text in texts[:3])
    shown += f" and {len(texts) - 3:,} more" * (len(texts) > 3)
    return [f"Left out the text that is struck out: {shown}."] * bool(texts)


def _row(row: xml.Element, above: list[str]) -> list[str]:
    cells: list[str] = []
    for cell in xml.children(row, "tc", "table-cell", "covered-table-cell"):
        merges = xml.descendants(cell, "vMerge")
        continued = any(attribute(merge, "val", "") != "restart" for merge in merges)
        text = "\n".join(filter(None, map(str.strip, _paragraphs(cell))))
        if continued or (xml.name(cell) == "covered-table-cell" and not any(cells[-1:])):
            text = above[len(cells)] if len(cells) < len(above) else ""
        spans = [attribute(span, "val", "1") for span in xml.descendants(cell, "gridSpan")]
        cells += [text, *[""] * (int(spans[0][:2]) - 1 if spans and spans[0].isdecimal() else 0)]
    return cells


def read_office_tables(path: str | Path) -> tuple[list[Sheet], list[str], list[str]]:
    """A document's tables, the paragraphs outside them, and remarks on what was left."""
    body, sheets = _body(path), []
    remarks = _remove_struck(body)
    tables = xml.descendants(body, "tbl", "table")
    for number, table in enumerate(tables, 1):
        rows: list[Row] = []
        for line, row in enumerate(xml.descendants(table, "tr", "table-row"), 1):
            rows.append(Row(line, _row(row, rows[-1].cells if rows else [])))
        sheets.append(Sheet(rows, "", f"table {number}"))
    for table in tables:
        table.clear()
    return sheets, _paragraphs(body), remarks


def _span(cell: xml.Element, name: str) -> int:
    return int(size[:3]) if (size := cell.get(name, "")).isdecimal() else 1


def _web_text(cell: xml.Element) -> str:
    for end in cell.iter("br", "p"):
        end.tail = "\u2028" + (end.tail or "")
    lines = (" ".join(line.split()) for line in "".join(cell.itertext()).split("\u2028"))
    return normalise("\n".join(filter(None, lines)))


def read_web_tables(path: str | Path) -> list[Sheet]:
    from lxml import etree

    parser = etree.HTMLParser(encoding="utf-8", no_network=True, remove_comments=True)
    page = etree.fromstring(read_text(path).encode(), parser)
    sheets = []
    for number, table in enumerate(
        page.xpath("//table[not(.//table)]") if page is not None else (), 1
    ):
        rows: list[Row] = []
        merged: dict[int, tuple[int, str]] = {}  # by column: the last line that it spans, and what
        for line, row in enumerate(table.iter("tr"), 1):
            cells: list[str] = []
            for cell in (*row.iterchildren("td", "th"), None):
                while merged.get(len(cells), (0, ""))[0] >= line:
                    cells.append(merged[len(cells)][1])
                if cell is not None:
                    text = _web_text(cell)
                    merged[len(cells)] = line + _span(cell, "rowspan") - 1, text
                    cells += [text, *[""] * (_span(cell, "colspan") - 1)]
            rows.append(Row(line, cells))
        sheets.append(Sheet(rows, "", f"table {number}"))
    if not sheets:
        raise InputError("the page has no table", "Save the list as plain text or CSV.", path)
    return sheets
