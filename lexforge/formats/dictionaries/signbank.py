"""Signbank's sheets: one sign a row, with its ID gloss and meanings in one or more languages."""

from __future__ import annotations

import re
from collections.abc import Iterable

from lexforge.errors import InputError
from lexforge.formats.dictionaries.draft import UNDETERMINED, Draft, equivalents, glossed_word
from lexforge.formats.tables.headings import column_name, meaning
from lexforge.formats.tables.rows import Row
from lexforge.languages import Pair, is_signed

_GLOSS = re.compile(r"annotation id ?gloss ?(.*)|([a-z]{2}) gloss")
_MEANINGS = re.compile(r"(?:senses|keywords|meanings?|translations)\b ?(.*)")
_FROM_GLOSS = 0.8  # the score of a word that only names the sign
_NO_PAIR = Pair(UNDETERMINED, UNDETERMINED)


def _columns(header: list[str], pattern: re.Pattern[str]) -> dict[str, int]:
    """The columns of a kind, by the language that each names, which may be none."""
    found: dict[str, int] = {}
    for column, cell in enumerate(header):
        if match := pattern.fullmatch(column_name(cell[:100])):
            found.setdefault(meaning(match[match.lastindex or 1], _NO_PAIR).language, column)
    return found


def is_header(cells: list[str]) -> bool:
    glosses = _columns(cells, _GLOSS)
    return bool(glosses and (_columns(cells, _MEANINGS) or len(glosses) > 1))


def _pair(draft: Draft, written: list[str], rows: list[Row], header: list[str]) -> Pair:
    """A written language of the sheet, and the sign language that the user or the sheet names."""
    names = [column_name(cell) for cell in header]
    clues = [rows[0].cell(names.index("dataset"))] if rows and "dataset" in names else []
    clues += re.findall(r"[a-z]+", draft.path.name.lower())
    signed = [name for clue in clues if is_signed(name := meaning(clue, _NO_PAIR).language)]
    if wanted := draft.asked or draft.usual:
        wanted = wanted.reversed() if is_signed(wanted.source) else wanted
        fits = not written or wanted.source in written
        if fits and (draft.asked or not signed or wanted.target in signed):
            return wanted
    if signed and written and not draft.asked:
        return Pair(written[0], signed[0])
    raise InputError(
        f"is a Signbank sheet, with words in {' and '.join(written) or 'one language'}",
        "Give its written and signed languages with --pair, such as en-bfi.",
        draft.path,
    )


def read(draft: Draft, header: list[str], rows: Iterable[Row]) -> None:
    rows = list(rows)
    glosses, meanings = _columns(header, _GLOSS), _columns(header, _MEANINGS)
    main = next(iter(glosses))
    written = [name for name in dict.fromkeys([*glosses, *meanings]) if name]
    draft.pair = _pair(draft, written, rows, header)
    language = draft.pair.source
    unnamed = meanings.get("") if main in (language, "") else None
    for row in rows:
        gloss = row.cell(glosses[main])
        senses = re.sub(r"(?:^|\|)\s*\d+\.\s|\|", ";", row.cell(meanings.get(language, unnamed)))
        words = equivalents(senses)
        for word in words:
            draft.add(row.line, {"source": word, "target": gloss})
        named = glossed_word(row.cell(glosses.get(language, glosses.get(""))))
        if named and named not in words:
            guess = {"score": str(_FROM_GLOSS), "reason": "as the word that names the sign"}
            draft.add(row.line, {"source": named, "target": gloss} | guess)
        draft.skip("signs with no word", not (words or named))
