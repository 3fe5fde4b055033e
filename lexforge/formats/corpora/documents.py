"""The paragraphs of a document: plain text, HTML, Word or OpenDocument."""

from __future__ import annotations

import re
from html.parser import HTMLParser
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.tables import office
from lexforge.text.decoding import normalise, read_lines, read_text
from lexforge.text.sentence_breaks import split_paragraphs
from lexforge.text.unpacking import check_whole, extent, suffix

_UNREAD = (".pdf", ".doc", ".rtf", ".pages", ".epub")
_BLOCKS = re.compile(r"p|div|h[1-6]|li|d[dt]|t[dhr]|title|section|blockquote|pre|(fig)?caption")
# A line that stops with no closing mark, before one in lower case, was only wrapped.
_WRAPPED = re.compile(r"(?<=[^\s.!?:;…])[ \t]*\n(?=[ \t]*(\w))")


def read_paragraphs(path: str | Path) -> list[str]:
    """A document's paragraphs, each on one line."""
    kind = suffix(path)
    if kind in _UNREAD:
        raise InputError(f"{kind} files cannot be read", office.SAVE_AS_TEXT, path)
    if kind in office.BODIES:
        paragraphs = office.read_paragraphs(path)
    elif kind in (".html", ".htm", ".xhtml"):
        page = _Page()
        try:
            page.feed(read_text(path))
            page.close()
        except AssertionError as error:  # how html.parser refuses a broken declaration
            raise InputError(f"is not sound HTML ({error})", office.SAVE_AS_TEXT, path) from None
        paragraphs = ["".join(parts) for parts in page.paragraphs]
    else:
        check_whole(extent(path).size, path)
        text = "\n".join(read_lines(path))
        text = _WRAPPED.sub(lambda found: " " if found[1].islower() else found[0], text)
        paragraphs = [paragraph.text for paragraph in split_paragraphs(text)]
    return [" ".join(words) for text in paragraphs if (words := normalise(text).split())]


class _Page(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.paragraphs: list[list[str]] = [[]]
        self._in_code = False

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.handle_endtag(tag)
        self._in_code = tag in ("script", "style")

    def handle_endtag(self, tag: str) -> None:
        self._in_code = False
        if _BLOCKS.fullmatch(tag):
            self.paragraphs.append([])
        elif tag == "br":
            self.handle_data(" ")

    def handle_data(self, data: str) -> None:
        if not self._in_code:
            self.paragraphs[-1].append(data)
