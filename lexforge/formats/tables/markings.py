"""What calamine does not see in a workbook: struck-out text, hidden rows, links, some merges."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any
from urllib.parse import unquote

Cell = tuple[int, int]  # row and column, from 0

_STRIKE = re.compile(rb'<(?:\w+:)?strike(?! val="(?:0|false)")')
_HIDDEN = re.compile(rb'<(?:\w+:)?row (?=[^>]*\bhidden="(?:1|true)")[^>]*?\br="(\d{1,7})"')
_FORMULA = re.compile(r'(?:of:=)?HYPERLINK\(\s*"([^"]+)"\s*[,;)]', re.IGNORECASE)
_ODS_MARKED = re.compile(
    rb'rows-spanned="(?!1")|line-through-style="(?!none)|visibility="[cf]|:href=|HYPERLINK'
)


@dataclass(slots=True)
class Markings:
    """One sheet's."""

    struck: dict[Cell, str] = field(default_factory=dict)  # with the text that is left
    links: dict[Cell, str] = field(default_factory=dict)
    hidden: list[range] = field(default_factory=list)  # rows
    merged: list[tuple[Cell, Cell]] = field(default_factory=list)


def read_markings(content: bytes) -> dict[str, Markings]:
    """By sheet, of an .xlsx or .ods file whose size has been checked."""
    if not content.startswith(b"PK"):
        return {}
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if "content.xml" in archive.namelist():
            return _of_ods(archive.read("content.xml"))
        return dict(_Xlsx(archive).sheets())


def _elements(part: bytes, *names: str) -> Iterator[Any]:
    """The elements with these names, each of which lasts only until the next."""
    from lxml import etree

    tags = [f"{{*}}{name}" for name in names]
    for _, element in etree.iterparse(
        io.BytesIO(part or b"<a/>"), tag=tags, resolve_entities=False, recover=True
    ):
        yield element
        element.clear()
        while element.getprevious() is not None:
            del element.getparent()[0]


def attribute(element: Any, name: str, default: str = "") -> str:
    """In whichever namespace."""
    return next((str(v) for key, v in element.items() if key.endswith("}" + name)), default)


def _number(text: str | None, default: int) -> int:
    return int(text[:9]) if text and text.isdecimal() else default


def _place(reference: str) -> Cell:
    """That of a cell such as `B3`, or of the first of a range."""
    if not (found := re.match(r"([A-Z]{1,3})(\d{1,7})", reference)):
        return -1, -1
    column = sum(26**n * (ord(letter) - 64) for n, letter in enumerate(reversed(found[1])))
    return int(found[2]) - 1, column - 1


def _address(link: str) -> str:
    if re.match("https?://", link):
        return link
    return unquote(re.sub(r"^file:(///(?=\w:)|//)?", "", link))


def _strikes(font: Any) -> bool:
    return any(mark.get("val") not in ("0", "false") for mark in font.iterfind("{*}strike"))


class _Xlsx:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self.archive = archive
        self.strings = self.part("xl/sharedStrings.xml")

    def part(self, name: str) -> bytes:
        return self.archive.read(name) if name in self.archive.namelist() else b""

    def targets(self, name: str) -> dict[str, str]:
        folder, file = posixpath.split(name)
        found = _elements(self.part(f"{folder}/_rels/{file}.rels"), "Relationship")
        return {each.get("Id"): each.get("Target", "") for each in found}

    @cached_property
    def struck_styles(self) -> set[int]:
        part, fonts, styles = self.part("xl/styles.xml"), set(), set()
        for group in _elements(part, "fonts", "cellXfs") if _STRIKE.search(part) else ():
            if group.tag.endswith("fonts"):
                fonts = {str(n) for n, font in enumerate(group) if _strikes(font)}
            else:
                styles = {n for n, style in enumerate(group) if style.get("fontId") in fonts}
        return styles

    @staticmethod
    def runs(text: Any) -> list[tuple[str, bool | None]]:
        """Each piece of a cell's text, and whether it is struck, if it has a font of its own."""
        fonts = ((run, run.find("{*}rPr")) for run in text.iterfind("{*}r"))
        return [(run.findtext("{*}t", ""), None if f is None else _strikes(f)) for run, f in fonts]

    @cached_property
    def shared_runs(self) -> dict[str, list[tuple[str, bool | None]]]:
        texts = enumerate(_elements(self.strings, "si"))
        return {str(n): runs for n, text in texts if (runs := self.runs(text))}

    def sheets(self) -> Iterator[tuple[str, Markings]]:
        files = self.targets("xl/workbook.xml")
        for sheet in _elements(self.part("xl/workbook.xml"), "sheet"):
            name = posixpath.join("/xl", files.get(attribute(sheet, "id"), ""))[1:]
            yield sheet.get("name", ""), self.sheet(name)

    def sheet(self, name: str) -> Markings:
        part, found = self.part(name), Markings()
        if b'hidden="' in part[part.find(b"sheetData") :]:
            found.hidden = [range(int(n) - 1, int(n)) for n in _HIDDEN.findall(part)]
        strikes = self.struck_styles or any(
            b"strike" in each and _STRIKE.search(each) for each in (part, self.strings)
        )
        if not (strikes or b"hyperlink " in part or b"HYPERLINK" in part):
            return found
        targets = self.targets(name)
        for element in _elements(part, "row", "hyperlink"):
            if link := targets.get(attribute(element, "id")):
                found.links[_place(element.get("ref", ""))] = _address(link)
            for cell in element:
                if formula := _FORMULA.match(cell.findtext("{*}f", "")):
                    found.links[_place(cell.get("r", ""))] = _address(formula[1])
                if strikes and (left := self.unstruck(cell)) is not None:
                    found.struck[_place(cell.get("r", ""))] = left
        return found

    def unstruck(self, cell: Any) -> str | None:
        """What is left of a cell's text, if some of it is struck out."""
        whole = _number(cell.get("s"), 0) in self.struck_styles
        runs = [run for text in cell.iterfind("{*}is") for run in self.runs(text)]
        if cell.get("t") == "s":
            runs = self.shared_runs.get(cell.findtext("{*}v", ""), [])
        kept = [text for text, struck in runs if not (whole if struck is None else struck)]
        return "".join(kept) if len(kept) < len(runs) or (whole and not runs) else None


def struck_in(document: Any) -> Callable[[Any], bool | None]:
    """For an OpenDocument file: whether an element's style strikes it out, if the style says."""
    styles = {
        attribute(each.getparent(), "name"): line != "none"
        for each in document.iter("{*}text-properties")
        if (line := attribute(each, "text-line-through-style"))
    }
    return lambda element: styles.get(attribute(element, "style-name", "?"))


def _pieces(
    element: Any, is_struck: Callable[[Any], bool | None], struck: bool
) -> Iterator[tuple[str, bool]]:
    struck = struck if (own := is_struck(element)) is None else own
    yield " " if str(element.tag).endswith("}s") else element.text or "", struck
    for child in element:
        yield from _pieces(child, is_struck, struck)
        yield child.tail or "", struck


def _of_ods(body: bytes) -> dict[str, Markings]:
    if not _ODS_MARKED.search(body):
        return {}
    from lxml import etree

    parser = etree.XMLParser(resolve_entities=False, no_network=True, recover=True)
    if (document := etree.fromstring(body, parser)) is None:
        return {}
    is_struck, sheets = struck_in(document), {}
    for sheet in document.iter("{*}table"):
        top, found = 0, Markings()
        sheets[attribute(sheet, "name")] = found
        for row in sheet.iter("{*}table-row"):
            left, rows = 0, _number(attribute(row, "number-rows-repeated"), 1)
            if attribute(row, "visibility") in ("collapse", "filter"):
                found.hidden.append(range(top, top + rows))
            for cell in row:
                width = _number(attribute(cell, "number-columns-repeated"), 1)
                if (height := _number(attribute(cell, "number-rows-spanned"), 1)) > 1:
                    found.merged.append(((top, left), (top + height - 1, left)))
                whole = bool(is_struck(cell))
                lines = [list(_pieces(p, is_struck, whole)) for p in cell.iterfind("{*}p")]
                if any(text and struck for line in lines for text, struck in line):
                    kept = "\n".join("".join(t for t, out in line if not out) for line in lines)
                    found.struck |= {(top, left + n): kept for n in range(min(width, 256))}
                links = [attribute(link, "href") for link in cell.iter("{*}a")]
                for link in links[:1] or _FORMULA.findall(attribute(cell, "formula"))[:1]:
                    # Its paths start within the file, as if that were a folder.
                    found.links[top, left] = _address(link.removeprefix("../") if links else link)
                left += width
            top += rows
    return sheets
