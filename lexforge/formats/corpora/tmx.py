"""Translation memories in TMX 1.1 to 1.4."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from html import escape
from pathlib import Path
from typing import IO

from lexforge.errors import InputError
from lexforge.formats import xml
from lexforge.languages import Pair, is_signed, iso_code
from lexforge.records import Segment
from lexforge.text.decoding import normalise
from lexforge.text.language_names import language_tagged
from lexforge.version import __version__

_NOT_XML = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def read_tmx(path: Path, name: str, pair: Pair) -> Iterator[Segment]:
    """Each unit's text in the pair's languages, with an empty side where it lacks one."""
    seen: Counter[str] = Counter()
    for unit in xml.iter_elements(path, "tu"):
        sides: list[str | None] = [None, None]
        for variant in xml.children(unit, "tuv"):
            code = language_tagged(variant.get(xml.XML_LANG) or variant.get("lang") or "") or "?"
            seen[code] += 1
            for side, wanted in enumerate(pair):
                if sides[side] is None and _is(code, wanted):
                    words = "".join(map(_words, xml.children(variant, "seg"))).split()
                    sides[side] = normalise(" ".join(words))
                    break
        yield Segment(sides[0] or "", sides[1] or "", unit.sourceline or 0, name)
    if seen and not all(any(_is(code, wanted) for code in seen) for wanted in pair):
        codes = [code for code, _ in seen.most_common()]
        raise InputError(
            f"its languages are {', '.join(codes)}, but the pair is {pair}",
            f"Give --pair {codes[0]}-{codes[min(1, len(codes) - 1)]}.",
            path,
        )


def _is(code: str, wanted: str) -> bool:
    return code == wanted or (code == "sgn" and is_signed(wanted))  # as in the old tag sgn-PT


def _words(element: xml.Element) -> str:
    """The text without the codes of the original document. Only <hi> wraps real text."""
    parts = [element.text or ""]
    for child in element:
        kind = xml.name(child)
        parts += [_words(child) if kind == "hi" else " " if kind == "ph" else "", child.tail or ""]
    return "".join(parts)


def write_tmx(segments: Iterable[Segment], pair: Pair, file: IO[str]) -> None:
    """Write TMX 1.4."""
    codes = [iso_code(code) for code in pair]
    file.write(
        '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">\n'
        f'<header creationtool="lexforge" creationtoolversion="{__version__}" segtype="sentence"'
        f' o-tmf="lexforge" adminlang="en" srclang="{codes[0]}" datatype="plaintext"/>\n<body>\n'
    )
    for segment in segments:
        variants = (
            f'<tuv xml:lang="{code}"><seg>{escape(_NOT_XML.sub(" ", text), False)}</seg></tuv>'
            for code, text in zip(codes, (segment.source, segment.target), strict=True)
        )
        file.write(f"<tu>{''.join(variants)}</tu>\n")
    file.write("</body>\n</tmx>\n")
