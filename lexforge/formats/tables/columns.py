"""What the header of a corpus table says about its columns."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.elan.tiers import Tiers
from lexforge.formats.tables.rows import Row, Table, column_name
from lexforge.languages import Pair, is_signed
from lexforge.text.language_names import WELL_KNOWN, language_named, language_tagged

_SOURCE = re.compile(r"\b(source|src|original|origem|origen|fonte|l1)\b")
_TARGET = re.compile(r"\b(target|tgt|trg|destino|alvo|l2)\b")
_GLOSS = re.compile(r"\b(gloss?(es|as?|en)?|orth|signs?|gestos?|gestual|signos|sinais)\b")
_TEXT = re.compile(r"\b(texto?|sentences?|frases?|oracion|satz)\b")
_TRANSLATION = re.compile(r"\b(translation|traducao|traduccion|traduction|ubersetzung)\b")
_FILLER = re.compile(r"\b(lingua|lengua|language|lang|european|europeu|free|livre|em|in|de|\d)\b")
_DETAILS = {
    "origin": ("origin", "file", "recording", "video", "ficheiro"),
    "signer": ("signer", "speaker", "participant", "gestuante"),
    "sentence_type": ("sentence type", "tipo de frase"),
    "start_ms": ("start ms",),
    "end_ms": ("end ms",),
    "classes": ("classes",),
    "constituents": ("constituents",),
}


@dataclass(frozen=True, slots=True)
class Columns:
    """Where a table keeps the two sides, and any other fields of a Segment."""

    source: int
    target: int
    details: dict[str, int]


def _language(cell: str, pair: Pair) -> str | None:
    """The language that a header cell names: `pt-PT`, `English`, `Glosas (LGP)`, `text_en`."""
    name = column_name(cell)
    if len(cell) <= 7 and (code := language_tagged(cell)) in (*pair, *WELL_KNOWN):
        return code
    for role in (_SOURCE, _TARGET, _GLOSS, _TEXT, _TRANSLATION):
        name = role.sub("", name)
    words = name.split() if len(name.split()) == 1 else _FILLER.sub("", name).split()
    codes = {language_named(word) or (word if word in pair else None) for word in words}
    return codes.pop() if len(codes) == 1 else None


def _side(cell: str, pair: Pair) -> tuple[int, int] | None:
    """0 for a cell that heads the source and 1 for the target, after how weak the clue is."""
    name, code = column_name(cell), _language(cell, pair)
    rest = name
    for role in (_SOURCE, _TARGET, _GLOSS, _TEXT, _TRANSLATION, _FILLER):
        rest = role.sub("", rest)
    signed = 0 if is_signed(pair.source) else 1
    if _GLOSS.search(name) and (code or not rest.strip()):
        return 0, signed
    if code:
        return (0, pair.index(code)) if code in pair else None
    if rest.strip():
        return None
    for weakness, role, side in (
        (1, _SOURCE, 0), (1, _TARGET, 1), (2, _TEXT, 1 - signed), (3, _TRANSLATION, 2)
    ):  # fmt: skip
        if role.search(name):
            return weakness, side
    return None


def _named_sides(cells: list[str], pair: Pair, tiers: Tiers) -> list[int | None]:
    found: list[int | None] = [None, None]
    names = [column_name(cell) for cell in cells]
    signed = 0 if is_signed(pair.source) else 1
    for side, wanted in ((1 - signed, tiers.text), (signed, tiers.gloss)):
        if wanted and column_name(wanted[0]) in names:
            found[side] = names.index(column_name(wanted[0]))
    clues = [(*clue, i) for i, cell in enumerate(cells) if cell and (clue := _side(cell, pair))]
    for _, side, column in sorted(clues):
        if side == 2 and None in found:  # a translation is whichever side is left
            side = found.index(None)
        if side < 2 and found[side] is None and column not in found:
            found[side] = column
    return found


def is_header(cells: list[str], pair: Pair, tiers: Tiers) -> bool:
    """Whether a row names two columns' languages or roles."""
    if any(len(cell) > 200 for cell in cells):
        return False
    languages = {_language(cell, pair) for cell in cells} - {None}
    return len(languages) > 1 or None not in _named_sides(cells, pair, tiers)


def find_columns(table: Table, pair: Pair, tiers: Tiers, path: Path) -> Columns:
    """The columns that the header names, or else the first two that hold words."""
    if table.header is None:
        if (tiers.text or tiers.gloss) and table.sample:
            raise _unknown_columns(table.sample[0], path)
        width = max((len(row.cells) for row in table.sample), default=0)
        worded = [i for i in range(width) if _holds_words(table, i)]
        source, target = worded[:2] if len(worded) > 1 else (0, 1)
        return Columns(source, target, {})
    cells = table.header.cells
    names = [column_name(cell) for cell in cells]
    if any(column_name(wanted) not in names for wanted in (*tiers.text, *tiers.gloss)):
        raise _unknown_columns(table.header, path)
    first, second = _named_sides(cells, pair, tiers)
    if first is None or second is None:
        codes = [code for cell in cells if (code := _language(cell, pair))]
        raise InputError(
            f"the header names {' and '.join(codes)}, but the pair is {pair}",
            f"Give --pair {codes[0]}-{codes[1]}.",
            path,
            table.header.line,
        )
    details = {
        field: i
        for field, known in _DETAILS.items()
        for i, name in enumerate(names)
        if name in known and i not in (first, second)
    }
    return Columns(first, second, details)


def _unknown_columns(row: Row, path: Path) -> InputError:
    return InputError(
        "no column has the name given",
        f"The first row holds: {', '.join(repr(cell[:30]) for cell in row.cells)}.",
        path,
        row.line,
    )


def _holds_words(table: Table, column: int) -> bool:
    """False for an empty column, or one of row numbers or time codes."""
    worded = sum(any(map(str.isalpha, row.cell(column))) for row in table.sample)
    return 4 * worded > len(table.sample)
