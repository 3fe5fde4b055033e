"""The one XML parser. It opens no other file or address, and refuses entity bombs."""

from __future__ import annotations

import codecs
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import chain
from pathlib import Path
from typing import TypeAlias

from lxml import etree

from lexforge.errors import InputError
from lexforge.text import decoding, unpacking

Element: TypeAlias = etree._Element

MAX_DEPTH = 256  # libxml2 enforces it
MAX_TAGS = 4_000_000  # held in memory at once, at about 150 bytes each
XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'

_PIECE = 2**16  # characters given to the parser at a time
_DECLARED = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.-]+)")
_UNSAFE = re.compile('[&<>"\x00-\x1f\ufffe\uffff]')
_ESCAPES = {
    "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;",
    "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"
}  # fmt: skip
_LEFT_TO_DETECTION = ("ascii", "iso8859-1", "cp1252")


def parse(path: str | Path) -> Element:
    """A whole document's root. Comments and processing instructions are dropped."""
    parser = _parser(())
    held = _Held(path)
    with _explained(path):
        for piece in _pieces(path):
            held.add(piece)
            parser.feed(piece)
        return parser.close()


def iter_elements(path: str | Path, *names: str) -> Iterator[Element]:
    """Each element with one of these names, in any namespace, as soon as it is complete.

    Memory use is constant: an element is emptied when the next is asked for, unless it lies
    within another that is wanted. Its ancestors, and their attributes, can be reached.
    """
    tags = [f"{{*}}{name}" for name in names]
    parser = _parser(("end",), tags)
    held = _Held(path, names)
    with _explained(path):
        for piece in chain(_pieces(path), [None]):
            if piece is None:
                parser.close()
            else:
                held.add(piece)
                parser.feed(piece)
            for _, element in parser.read_events():
                yield element
                if next(element.iterancestors(*tags), None) is None:
                    held.tags = 0
                    element.clear()
                    while element.getprevious() is not None and element.getparent() is not None:
                        del element.getparent()[0]


def root(path: str | Path) -> Element:
    """The root element, for its name and attributes, without reading the rest."""
    parser = _parser(("start",))
    with _explained(path):
        for piece in _pieces(path):
            parser.feed(piece)
            for _, element in parser.read_events():
                return element
        return parser.close()


def name(element: Element) -> str:
    """An element's name without its namespace."""
    return str(element.tag).rpartition("}")[2]


def children(element: Element, *names: str) -> list[Element]:
    """The children with one of these names, in any namespace."""
    return list(element.iterchildren(*(f"{{*}}{name}" for name in names)))


def descendants(element: Element, *names: str) -> list[Element]:
    """The elements at any depth below with one of these names, in any namespace."""
    return list(element.iterdescendants(*(f"{{*}}{name}" for name in names)))


def text(element: Element | None) -> str:
    """All the text within an element, composed, with single spaces."""
    if element is None:
        return ""
    return unicodedata.normalize("NFC", " ".join("".join(element.itertext()).split()))


def language_of(element: Element) -> str | None:
    """The `xml:lang` that an element has or inherits."""
    tags = (holder.get(XML_LANG) for holder in chain([element], element.iterancestors()))
    return next(filter(None, tags), None)


def escape(content: str) -> str:
    """Text made safe for an element or a double-quoted attribute."""
    return _UNSAFE.sub(lambda found: _ESCAPES.get(found[0], "\ufffd"), content)


class _NothingOutside(etree.Resolver):  # type: ignore[misc]
    """Answers for every external DTD. `load_dtd=False` is not enough once ids go unchecked."""

    def resolve(self, url: str, public_id: str, context: object) -> object:
        return self.resolve_string(" ", context)


def _parser(events: tuple[str, ...], tags: list[str] | None = None) -> etree.XMLPullParser:
    parser = etree.XMLPullParser(
        events,
        tag=tags,
        encoding="utf-8",  # of `_pieces`, whatever the file declares
        resolve_entities="internal",
        load_dtd=False,
        no_network=True,
        huge_tree=False,
        collect_ids=False,  # real files repeat them
        remove_comments=True,
        remove_pis=True,
    )
    parser.resolvers.add(_NothingOutside())
    return parser


class _Held:
    """Counts the tags in memory. Once there are many, the file is counted without being held."""

    def __init__(self, path: str | Path, names: Sequence[str] = ()) -> None:
        self.path, self.tags, self.size = path, 0, 0
        self._ends = re.compile(rf"</(?:\w+:)?(?:{'|'.join(names) or '(?!)'})\s*>".encode())
        self._counted = unpacking.is_stream(path)

    def add(self, piece: bytes) -> None:
        self.size = (self.size if self.tags else 0) + len(piece)
        self.tags += piece.count(b"<")
        self._check(self.tags, self.size)
        if (self.tags > MAX_TAGS // 16 or self.size > 2**22) and not self._counted:
            self._counted, tags, size = True, 0, 0
            for chunk in unpacking.read_chunks(self.path):
                tags, size = (0, 0) if self._ends.search(chunk) else (tags, size)
                self._check(tags := tags + chunk.count(b"<"), size := size + len(chunk))

    def _check(self, tags: int, size: int) -> None:
        unpacking.check_whole(size, self.path)
        if tags > MAX_TAGS:
            raise InputError(
                f"holds more than {MAX_TAGS:,} XML tags to be read at once",
                "Check that it is the format that you meant, or split it into parts.",
                self.path,
            )


def _declared_encoding(path: str | Path) -> str | None:
    """A declared encoding that cannot be detected, unless the file was since saved as UTF-8."""
    if str(path) == unpacking.STDIN:
        return None
    start = next(unpacking.read_chunks(path), b"")
    if not (match := _DECLARED.match(start)):
        return None
    declared = match[1].decode()
    try:
        b"<".decode(declared, "ignore")
        codec = codecs.lookup(declared).name
    except (LookupError, UnicodeError):
        raise InputError(
            f"declares the unknown encoding {declared}", "Save the file as UTF-8.", path, 1
        ) from None
    if codec.startswith("utf") or codec in _LEFT_TO_DETECTION:
        return None
    as_utf8 = codecs.getincrementaldecoder("utf-8")("replace").decode(start)
    return codec if start.isascii() or "\ufffd" in as_utf8 else None


def _pieces(path: str | Path) -> Iterator[bytes]:
    """The document in small pieces of normalised UTF-8."""
    declared = _declared_encoding(path)
    chunks = (
        codecs.iterdecode(unpacking.read_chunks(path), declared)
        if declared
        else decoding.read_pieces(path)
    )
    rest, started = "", False
    for chunk in chunks:
        if not started:
            chunk = chunk.lstrip()
            started = bool(chunk)
        # Cutting before a tag never parts a letter from its accent, or a CR from its LF.
        chunk = rest + chunk
        cut = chunk.rfind("<")
        cut = cut if cut > 0 else len(chunk)
        body, rest = decoding.normalise(chunk[:cut]), chunk[cut:]
        for start in range(0, len(body), _PIECE):
            yield body[start : start + _PIECE].encode()
    if not started:
        raise InputError("the file is empty", "Export or copy it again.", path)
    yield decoding.normalise(rest).encode()


@contextmanager
def _explained(path: str | Path) -> Iterator[None]:
    try:
        yield
    except UnicodeError:
        raise InputError(
            "is not in the encoding that it declares", "Save the file as UTF-8.", path
        ) from None
    except etree.XMLSyntaxError as error:
        cause = re.sub(r",? line \d+, column \d+$", "", error.msg).strip()
        if re.search("amplification|entity (reference )?loop|entity nesting", cause, re.I):
            problem = "its entities expand to far more than the file holds"
            remedy = "Remove the <!ENTITY> declarations."
        elif "depth" in cause:
            problem = f"elements are nested more than {MAX_DEPTH} deep"
            remedy = "Look for tags that are never closed."
        elif entity := re.match(r"Entity '(.*)' not defined", cause):
            problem = f"the entity &{entity[1]}; is external or not defined"
            remedy = "Write its text in its place: other files and addresses are never opened."
        else:
            problem = f"is not well-formed XML ({cause})"
            remedy = "Mend that line, or export the file again."
        raise InputError(problem, remedy, path, error.lineno or None) from None
