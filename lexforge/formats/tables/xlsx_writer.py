"""Writing a workbook of one sheet.

The XML is written here, because the libraries take five times as long over a large lexicon.
"""

from __future__ import annotations

import re
import zipfile
from collections.abc import Iterable, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from lexforge.text.writing import writing_bytes

MAX_ROWS = 1_048_575  # under the header

_SHEETS = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_PACKAGE = "http://schemas.openxmlformats.org/package/2006"
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_TEXT, _BOLD = 1, 2  # places among the styles. Under number format 49, what is typed stays text.
_PARTS = {
    "[Content_Types].xml": f"""<Types xmlns="{_PACKAGE}/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>
<Override PartName="/xl/worksheets/sheet1.xml" ContentType="{_TYPE}.worksheet+xml"/>
<Override PartName="/xl/styles.xml" ContentType="{_TYPE}.styles+xml"/></Types>""",
    "_rels/.rels": f"""<Relationships xmlns="{_PACKAGE}/relationships">
<Relationship Id="rId1" Type="{_OFFICE}/officeDocument" Target="xl/workbook.xml"/>
</Relationships>""",
    "xl/_rels/workbook.xml.rels": f"""<Relationships xmlns="{_PACKAGE}/relationships">
<Relationship Id="rId1" Type="{_OFFICE}/worksheet" Target="worksheets/sheet1.xml"/>
<Relationship Id="rId2" Type="{_OFFICE}/styles" Target="styles.xml"/></Relationships>""",
    "xl/styles.xml": f"""<styleSheet xmlns="{_SHEETS}"><fonts count="2">
<font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font>
</fonts><fills count="2"><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill></fills><borders count="1"><border/></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="0" fontId="1" fillId="0" borderId="0" xfId="0" applyFont="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles>
</styleSheet>""",
}
_UNSAFE = re.compile(r'[&<>"\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)')
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}


class Heading(NamedTuple):
    """A column of a sheet, of which there may be 26."""

    name: str
    width: int = 12
    hidden: bool = False
    numbers: bool = False
    choices: Sequence[str] = ()  # offered in a list


def _escaped(text: str) -> str:
    return _UNSAFE.sub(lambda found: _ENTITIES.get(found[0]) or f"_x{ord(found[0]):04X}_", text)


def _row(number: int, values: Sequence[str], wrappers: Sequence[tuple[str, str, str]]) -> str:
    if _UNSAFE.search("".join(values)):
        values = list(map(_escaped, values))
    cells = [
        f"{start}{number}{middle}{value}{end}"
        for (start, middle, end), value in zip(wrappers, values, strict=True)
        if value
    ]
    return f'<row r="{number}">{"".join(cells)}</row>'


def _wrapper(letter: str, style: int | None) -> tuple[str, str, str]:
    """What goes around a cell's row number and value. With no style, the value is a number."""
    if style is None:
        return f'<c r="{letter}', '"><v>', "</v></c>"
    opening = f'" s="{style}" t="inlineStr"><is><t xml:space="preserve">'
    return f'<c r="{letter}', opening, "</t></is></c>"


def write_sheet(
    path: Path, name: str, headings: Sequence[Heading], rows: Iterable[Sequence[str]], count: int
) -> None:
    """Write `count` rows under a header that stays in view. No text becomes a formula."""
    letters = {chr(ord("A") + place): heading for place, heading in enumerate(headings)}
    columns = "".join(
        f'<col min="{n}" max="{n}" width="{h.width}" customWidth="1" hidden="{int(h.hidden)}"'
        f' style="{0 if h.numbers else _TEXT}"/>'
        for n, h in enumerate(headings, 1)
    )
    lists = "".join(
        f'<dataValidation type="list" allowBlank="1" sqref="{letter}2:{letter}{MAX_ROWS}">'
        f'<formula1>"{",".join(heading.choices)}"</formula1></dataValidation>'
        for letter, heading in letters.items()
        if heading.choices
    )
    header = _row(1, [h.name for h in headings], [_wrapper(letter, _BOLD) for letter in letters])
    wrappers = [_wrapper(letter, None if h.numbers else _TEXT) for letter, h in letters.items()]
    lines = (_row(number, row, wrappers) for number, row in enumerate(rows, 2))
    area = f"A1:{max(letters)}{count + 1}"
    book = (
        f'<workbook xmlns="{_SHEETS}" xmlns:r="{_OFFICE}"><sheets>'
        f'<sheet name="{_escaped(name)}" sheetId="1" r:id="rId1"/></sheets></workbook>'
    )
    with (
        writing_bytes(path) as file,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
    ):
        for part, text in (_PARTS | {"xl/workbook.xml": book}).items():
            archive.writestr(part, text)
        with archive.open("xl/worksheets/sheet1.xml", "w") as sheet:
            sheet.write(
                f'<worksheet xmlns="{_SHEETS}"><dimension ref="{area}"/><sheetViews>'
                '<sheetView workbookViewId="0"><pane xSplit="2" ySplit="1" topLeftCell="C2"'
                ' activePane="bottomRight" state="frozen"/></sheetView></sheetViews>'
                f"<cols>{columns}</cols><sheetData>{header}".encode()
            )
            while batch := "".join(islice(lines, 2000)):
                sheet.write(batch.encode())
            lists = lists and f"<dataValidations>{lists}</dataValidations>"
            sheet.write(f'</sheetData><autoFilter ref="{area}"/>{lists}</worksheet>'.encode())
