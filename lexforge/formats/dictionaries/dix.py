"""Apertium's bilingual dictionaries."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from lexforge.errors import InputError
from lexforge.formats import xml
from lexforge.formats.dictionaries.draft import Draft
from lexforge.formats.dictionaries.entry_fields import packed, unpacked
from lexforge.languages import Pair
from lexforge.records import REJECTED, Entry
from lexforge.text import pos
from lexforge.text.decoding import normalise
from lexforge.text.writing import writing_text

_MAX_READINGS = 1000  # of one entry; its paradigms multiply


class _Half(NamedTuple):
    words: str = ""
    tag: str = ""  # the first symbol: the rest are gender, number and the like

    def then(self, other: _Half) -> _Half:
        return _Half(self.words + other.words, self.tag or other.tag)


class _Reading(NamedTuple):
    """One way through an entry and its paradigms."""

    left: _Half = _Half()
    right: _Half = _Half()
    directions: frozenset[str] = frozenset(("LR", "RL"))


@dataclass
class _Use:
    """All the entries for two words and a part of speech."""

    line: int
    directions: set[str]
    variants: set[str]  # "" among them where an entry is for every variant


def _side(element: xml.Element) -> _Half:
    words, tag = element.text or "", ""
    for child in element:
        name = xml.name(child)
        if name == "s":
            tag = tag or child.get("n", "")
        elif name in ("b", "j"):
            words += " "
        elif name == "g":
            words += _side(child).words
        words += child.tail or ""
    return _Half(words, tag)


def _readings(entry: xml.Element, paradigms: dict[str, list[_Reading]]) -> list[_Reading]:
    """No readings at all for a regular expression, or for an entry that uses one."""
    restriction = entry.get("r")
    readings = [_Reading(directions=frozenset([restriction])) if restriction else _Reading()]
    for part in entry:
        name = xml.name(part)
        if name in ("i", "ig"):
            steps = [_Reading(_side(part), _side(part))]
        elif name == "p" and len(part) == 2:
            steps = [_Reading(_side(part[0]), _side(part[1]))]
        elif name == "par":
            steps = paradigms.get(part.get("n"), [_Reading()])
        else:
            return []
        if len(readings) * len(steps) > _MAX_READINGS:
            return []
        joined = (
            _Reading(a.left.then(b.left), a.right.then(b.right), a.directions & b.directions)
            for a in readings
            for b in steps
        )
        readings = [reading for reading in dict.fromkeys(joined) if reading.directions]
    return readings


def _words(side: _Half) -> str:
    return normalise(" ".join(side.words.split()))


def read(draft: Draft) -> None:
    paradigms: dict[str, list[_Reading]] = {}
    uses: dict[tuple[str, str, str], _Use] = {}
    inflected = 0
    for entry in xml.iter_elements(draft.path, "e"):
        own, parent = unpacked(entry.get("c")), entry.getparent()
        ignored = entry.get("i") == "yes"
        readings = [] if ignored and not own else _readings(entry, paradigms)
        if parent is not None and xml.name(parent) == "pardef":
            paradigms.setdefault(parent.get("n"), []).extend(readings)
        elif not readings:
            draft.skip("ignored entries" if ignored else "patterns")
        elif own:
            words = {"source": _words(readings[0].left), "target": _words(readings[0].right)}
            draft.add(entry.sourceline, own | words | ({"status": REJECTED} if ignored else {}))
        else:
            inflected += "lm" in entry.attrib and not readings[0].left.tag
            marks = " ".join(entry.get(name, "") for name in ("v", "vl", "vr", "alt"))
            for left, right, directions in readings:
                key = (_words(left), _words(right), pos.ud_tag(left.tag or right.tag))
                use = uses.setdefault(key, _Use(entry.sourceline, set(), set()))
                use.directions |= directions
                use.variants.update(marks.split() or [""])
    if inflected > len(uses) / 2 or inflected > 100:
        raise InputError(
            "is a morphological dictionary of one language",
            "Import the bilingual one, named like apertium-es-pt.es-pt.dix.",
            draft.path,
        )
    for (source, target, tag), use in uses.items():
        if tag == "PUNCT":
            draft.skip("punctuation marks")
            continue
        details: dict[str, Any] = {}
        if len(use.directions) == 1:
            details["direction"] = use.directions.pop()
        if "" not in use.variants:
            details["variants"] = sorted(use.variants)
        draft.add(use.line, {"source": source, "target": target, "pos": tag}, **details)


def write(path: Path, entries: Sequence[Entry], pair: Pair) -> None:
    symbols = sorted({pos.apertium(entry.pos) for entry in entries} - {""}) or ["n"]
    with writing_text(path) as file:
        file.write(f"{xml.DECLARATION}<dictionary>\n  <alphabet/>\n  <sdefs>\n")
        file.writelines(f'    <sdef n="{symbol}"/>\n' for symbol in symbols)
        file.write('  </sdefs>\n  <section id="main" type="standard">\n')
        for entry in entries:
            symbol = f'<s n="{name}"/>' if (name := pos.apertium(entry.pos)) else ""
            left, right = (
                xml.escape(words).replace(" ", "<b/>") + symbol
                for words in (entry.source, entry.target)
            )
            ignored = ' i="yes"' if entry.status == REJECTED else ""
            comment = xml.escape(packed(entry, "source", "target"))
            file.write(f'    <e{ignored} c="{comment}"><p><l>{left}</l><r>{right}</r></p></e>\n')
        file.write("  </section>\n</dictionary>\n")
