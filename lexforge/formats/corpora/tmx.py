"""Translation memories in TMX 1.1 to 1.4."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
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


@lru_cache(maxsize=256)
def _tagged(tag: str) -> tuple[str, str]:
    """A tag's language, and its variant if it has one: `PT_br` gives `pt` and `pt-br`."""
    code, rest = language_tagged(tag) or "?", re.split("[-_]", tag.strip().lower())[1:]
    return code, f"{code}-{rest[-1]}" if rest and code != "sgn" else ""


def _shown(variant: str) -> str:
    code, _, region = variant.partition("-")
    return f"{code}-{region.upper() if len(region) < 4 else region.title()}"


@dataclass
class _Side:
    """A language of the pair, and which of its regional variants is preferred."""

    code: str
    preferred: str
    reason: str = "as asked"
    offered: Counter[str] = field(default_factory=Counter)
    taken: Counter[str] = field(default_factory=Counter)

    def choose(self, texts: list[tuple[str, str, xml.Element]]) -> str:
        """Take the best of a unit's texts from among them."""
        own = [text for text in texts if _is(text[0], self.code)]
        if not own:
            return ""
        if not self.preferred:
            self.preferred, self.reason = own[0][1], "which comes first"
        if len(own) > 1:
            own.sort(key=lambda t: (not _text(t[2]), t[1] != self.preferred, bool(t[1])))
        self.offered.update(text[1] for text in own)
        self.taken[own[0][1]] += 1
        texts.remove(own[0])
        return _text(own[0][2])

    def account(self, pair: Pair, side: int) -> str:
        others = sorted(set(self.offered) - {self.preferred, ""})
        if not others:
            return ""
        text = f"Preferring {_shown(self.preferred)}, {self.reason}, to "
        text += ", ".join(map(_shown, others)) + "."
        for variant in filter(self.taken.__getitem__, others):
            text += f" Units with only {_shown(variant)}, which is read: {self.taken[variant]:,}."
        codes = [_shown(others[0]) if n == side else code for n, code in enumerate(pair)]
        return text + f" For the other, give --pair {'-'.join(codes)}." * (
            self.reason != "as asked"
        )


def read_tmx(
    path: Path, name: str, pair: Pair, regions: Sequence[str], note: Callable[[str], None]
) -> Iterator[Segment]:
    """Each unit's text in the pair's languages, with an empty side where it lacks one.

    Of a language's variants it takes the one in `regions`, else the header's, else the first.
    """
    seen: Counter[str] = Counter()
    asked = [[region for region in regions if _tagged(region)[0] == code] for code in pair]
    sides = [_Side(pair[0], "".join(asked[0][:1])), _Side(pair[1], "".join(asked[1][-1:]))]
    for unit in xml.iter_elements(path, "header", "tu"):
        if xml.name(unit) == "header":
            code, variant = _tagged(unit.get("srclang", ""))
            for side in sides[:1] if pair[0] == pair[1] else sides:
                if side.code == code and not side.preferred:
                    side.preferred, side.reason = variant, "which the header names"
            continue
        texts = [
            (*_tagged(text.get(xml.XML_LANG) or text.get("lang") or ""), text)
            for text in unit.iterchildren("{*}tuv")
        ]
        seen.update(text[0] for text in texts)
        yield Segment(sides[0].choose(texts), sides[1].choose(texts), unit.sourceline or 0, name)
    if seen and not all(any(_is(code, wanted) for code in seen) for wanted in pair):
        codes = [code for code, _ in seen.most_common()]
        raise InputError(
            f"its languages are {', '.join(codes)}, but the pair is {pair}",
            f"Give --pair {codes[0]}-{codes[min(1, len(codes) - 1)]}.",
            path,
        )
    if left := sorted(code for code in seen if not any(_is(code, wanted) for wanted in pair)):
        note(f"Left out the languages {', '.join(left)}.")
    for number, side in enumerate(sides):
        if pair[0] != pair[1] and (account := side.account(pair, number)):
            note(account)


def _text(variant: xml.Element) -> str:
    return normalise(" ".join("".join(map(_words, variant.iterchildren("{*}seg"))).split()))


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
