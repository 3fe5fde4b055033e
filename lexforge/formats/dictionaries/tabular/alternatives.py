"""The several words or glosses that one cell may hold."""

from __future__ import annotations

import re
from typing import NamedTuple

from lexforge.formats.tables.headings import listed
from lexforge.text import pos
from lexforge.text.decoding import fold

# A cell is one plain word or gloss, and no total or label, unless it has one of these.
MARKED = re.compile(r"[,;/|\n(\[?#…:= \u200b]").search
STARTS = "-–—.0123456789"  # or starts with one of these

_PLAIN = re.compile(r"[\w '-]+").fullmatch
_BRACKETS = re.compile(r'\([^()]*\)|\[[^\[\]]*\]|\{[^{}]*\}|"[^"]*"')
_REMARK = re.compile(r"(?<!\S)[(\[]([^()\[\]]*)[)\]](?!\S)")
_ALWAYS = re.compile(r"[;\n]|\s[|/]\s?|[|/]\s|\|")
_COMMA = re.compile(r",(?!\d)|(?<!\d),")
_SLASH = re.compile(r"(?<=[^\W\d]{3})/(?=[^\W\d_]{3})|(?<=[A-ZÀ-Þ]\d)/(?=[A-ZÀ-Þ]{2})")
_OR = re.compile(r"(?<=[A-ZÀ-Þ\d]) (?:ou|or|o|oder) (?=[A-ZÀ-Þ])")
_SENSE = re.compile(r"(?:^|[|;,]\s*|\s)(\d{1,2})[.)]\s+")
_PHRASE = 4  # words; around a comma, more make a sentence and not a list


class Item(NamedTuple):
    """A word or a gloss, with what its cell says of it."""

    text: str
    written: str = ""  # with its remarks
    qualifier: str = ""
    pos: str = ""
    sense: int = 0


def _cut(text: str, mark: re.Pattern[str]) -> list[str]:
    """The pieces between marks, but for those in brackets."""
    masked = _BRACKETS.sub(lambda found: "x" * len(found[0]), text)
    ends = [0, *(end for found in mark.finditer(masked) for end in found.span()), len(text)]
    pieces = (text[start:end].strip() for start, end in zip(ends[::2], ends[1::2], strict=True))
    return [piece for piece in pieces if any(map(str.isalnum, piece))]


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, fold(text)))


def _is_phrase(text: str, other: str) -> bool:
    """Whether commas belong to a text, as in `sim, senhor` for SIM-SENHOR."""
    if text[-1] in "?!" or (text[-1] == "." and text[0].isupper()):
        return True
    if _letters(text) == _letters(other) and "," not in other:
        return True
    return min(_REMARK.sub("", part).count(" ") for part in _cut(text, _COMMA)) >= _PHRASE - 1


def _word(written: str, sense: int) -> Item:
    remarks = [remark.strip() for remark in _REMARK.findall(written)]
    text = " ".join(_REMARK.sub("", written).split()).rstrip(":")
    if not text:
        return Item(written, written, sense=sense)
    tag = next(filter(pos.is_label, remarks), "") if remarks != ["a"] else ""
    qualifier = "; ".join(remark for remark in remarks if remark != tag)
    return Item(text, written, qualifier, tag, sense)


def words_in(cell: str, other: str = "") -> list[Item]:
    """The words of `1. banco (de jardim), assento | 2. cadeira`, beside the `other` side."""
    if cell in listed("blanks") and cell != other:
        return []
    if _PLAIN(cell):
        return [Item(cell, cell)]
    senses = [(0, cell)]
    if _SENSE.match(cell):
        _, *parts = _SENSE.split(cell)
        senses = list(zip(map(int, parts[::2]), parts[1::2], strict=True))
    found = []
    for sense, text in senses:
        for part in _cut(text, _ALWAYS):
            pieces = [part] if _is_phrase(part, other) else _cut(part, _COMMA)
            found += [_word(word, sense) for piece in pieces for word in _cut(piece, _SLASH)]
    return found or [Item(cell, cell)] * bool(cell)


def glosses_in(cell: str, is_name: bool = False) -> list[Item]:
    """The glosses of `CÃO / CACHORRO`. In a column of ID-glosses a bare slash is part of a name."""
    if cell in listed("blanks") or not cell:
        return []
    if _PLAIN(cell) and " o" not in cell:
        return [Item(cell, cell)]
    glosses = [cell]
    for mark in (_ALWAYS, _COMMA, _OR, _SLASH)[: 4 - is_name]:
        glosses = [gloss for part in glosses for gloss in _cut(part, mark)]
    found = []
    for gloss in glosses or [cell]:
        name, _, label = gloss.rpartition(" (")
        tagged = name and label.endswith(".)") and pos.is_label(label[:-1])
        found.append(Item(name, gloss, pos=label[:-1]) if tagged else Item(gloss, gloss))
    return found
