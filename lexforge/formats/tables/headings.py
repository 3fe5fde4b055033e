"""What a cell says of its column, if it is a header. `headings.toml` has the words."""

from __future__ import annotations

import re
import tomllib
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from lexforge.languages import Pair, is_signed
from lexforge.text.decoding import fold
from lexforge.text.language_names import WELL_KNOWN, language_named, language_tagged

SIDE_ROLES = (
    "id_gloss", "sign_language", "gloss", "target", "source", "word", "text", "translation",
    "provenance",
)  # fmt: skip


class Meaning(NamedTuple):
    """What a header cell says."""

    role: str = ""
    rank: int = 0  # of its phrase, among those of the role
    language: str = ""
    whole: bool = False  # every word of the cell is accounted for


def column_name(cell: str) -> str:
    """A header cell without case, accents or punctuation: `Língua_Fonte:` is `lingua fonte`."""
    return " ".join(re.findall(r"[^\W_]+", fold(cell)))


@cache
def words() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def named_values(table: str) -> dict[str, str]:
    """Each word of `statuses` or `scores`, with what it stands for."""
    return {word: value for value, text in words()[table].items() for word in text.split()}


@cache
def _phrases() -> list[tuple[str, int, str]]:
    roles: dict[str, str] = words()["roles"]
    lists = ((role, re.split(r",\s*", text.strip())) for role, text in roles.items())
    return [(role, n, f" {phrase} ") for role, phrases in lists for n, phrase in enumerate(phrases)]


def _language(word: str, pair: Pair, alone: bool) -> str:
    if named := language_named(word):
        return named
    code = language_tagged(word) if len(word) <= 3 else None
    return code if code and (code in pair or (alone and code in WELL_KNOWN)) else ""


@lru_cache(maxsize=1024)
def meaning(cell: str, pair: Pair) -> Meaning:
    if len(cell) > 100 or not (name := column_name(re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", cell))):
        return Meaning()
    if len(cell) <= 7 and (code := _language(re.split("[-_]", cell.lower())[0], pair, alone=True)):
        return Meaning(language=code, whole=True)
    rest, role, rank = f" {name} ", "", 0
    for known, place, phrase in _phrases():
        # These stand for a role only by themselves: "no" and "n" are common words too.
        if phrase in rest and (known != "id" or place == 0 or rest == phrase):
            role, rank = (role, rank) if role else (known, place)
            rest = rest.replace(phrase, " ")
    fillers, left = words()["fillers"].split(), rest.split()
    # "de" and "en" are languages at the end of a header, and prepositions within it.
    left = [word for word in left if word not in fillers or (word in pair and word == left[-1])]
    left = left or [word for word in rest.split()[:1] if word in pair and "_" in cell]
    codes = [_language(word, pair, alone=False) for word in left]
    languages = sorted(set(codes) - {""}, key=lambda code: not is_signed(code))
    whole = all(code or word.isdigit() for word, code in zip(left, codes, strict=True))
    return Meaning(role, rank, languages[0] if languages else "", whole and bool(role or languages))


def is_header(cells: list[str], pair: Pair) -> bool:
    """Whether a row names its columns. `palavra, PALAVRA` is an entry."""
    named = {column_name(cell[:100]): meaning(cell, pair) for cell in cells if cell}
    sure = [m for m in named.values() if m.whole]
    likely = [m for name, m in named.items() if (m.role or m.language) and name.count(" ") < 4]
    sides = [m for m in likely if m.language or m.role in SIDE_ROLES]
    return len(sure) > 1 or (len(sure) == 1 and len(sides) > 1)


def is_total(first: str, second: str) -> bool:
    """Whether a row's two sides sum up the table."""
    if len(first) > 40 or len(second) > 40:
        return False
    totals = words()["totals"].split()
    return any(
        column_name(label).partition(" ")[0] in totals and (not other or other[0] in "=0123456789")
        for label, other in ((first, second), (second, first))
    )
