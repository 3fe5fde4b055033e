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

GLOSS_ROLES = ("id_gloss", "gloss", "sign_language")
SIDE_ROLES = (*GLOSS_ROLES, "target", "source", "word", "text", "translation", "provenance")
NO_PAIR = Pair("", "")

_DECIMAL = re.compile(r"\d*[.,]\d+")


class Meaning(NamedTuple):
    """What a header cell says."""

    role: str = ""
    rank: int = 0  # of its phrase, among those of the role
    language: str = ""
    whole: bool = False  # every word of the cell is accounted for
    side: str = ""  # the role of a side that it names too, as `Glosa validada` does


def column_name(cell: str) -> str:
    """A header cell without case, accents or punctuation: `Língua_Fonte:` is `lingua fonte`."""
    return " ".join(re.findall(r"[^\W_]+", fold(cell)))


@cache
def _file() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def listed(name: str) -> frozenset[str]:
    """One of the file's lists of words."""
    words = _file()[name]
    return frozenset(words.split() if isinstance(words, str) else words)


def _phrases_of(table: str) -> list[tuple[str, int, str]]:
    lists = ((key, re.split(r",\s*", text.strip())) for key, text in _file()[table].items())
    return [(key, n, phrase) for key, phrases in lists for n, phrase in enumerate(phrases)]


@cache
def named_values(table: str) -> dict[str, str]:
    """Each phrase of `statuses` or `scores`, with what it stands for."""
    return {phrase: value for value, _, phrase in _phrases_of(table)}


@cache
def _roles() -> list[tuple[str, int, str]]:
    return [(role, rank, f" {phrase} ") for role, rank, phrase in _phrases_of("roles")]


def _language(word: str, pair: Pair, alone: bool) -> str:
    if named := language_named(word):
        return named
    code = language_tagged(word) if len(word) <= 3 else None
    return code if code and (code in pair or (alone and code in WELL_KNOWN)) else ""


@lru_cache(maxsize=1024)
def meaning(cell: str, pair: Pair = NO_PAIR) -> Meaning:
    if len(cell) > 100 or not (name := column_name(re.sub(r"(?<=[a-z])(?=[A-Z\d])", " ", cell))):
        return Meaning()
    tag = re.fullmatch(r"([a-z]{2,3})([-_][a-z]{2,3})?", cell.lower())
    if tag and (code := _language(tag[1], pair, alone=True)):
        return Meaning(language=code, whole=True)
    rest, role, rank, side = f" {name} ", "", 0, ""
    for known, place, phrase in _roles():
        # The short ones stand for a role only by themselves: "no" and "so" are common words too.
        if phrase in rest and (len(phrase) > 4 or rest == phrase or phrase in (" id ", " ok ")):
            role, rank = (role, rank) if role else (known, place)
            side = side or known * (known in SIDE_ROLES)
            rest = rest.replace(phrase, " ")
    left = rest.split()
    # "de" and "en" are languages at the end of a header, and prepositions within it.
    last = name.rpartition(" ")[2]
    tagged = bool(role) and len(last) == 2 and bool(re.search(r"[_(\[]..[)\]]?$|[A-Z]{2}$", cell))
    left = [w for w in left if w not in listed("fillers") or (w == last and (w in pair or tagged))]
    left = left or [word for word in rest.split()[:1] if word in pair and "_" in cell]
    codes = [_language(word, pair, alone=tagged and word == last) for word in left]
    languages = sorted(dict.fromkeys(filter(None, codes)), key=lambda code: not is_signed(code))
    whole = all(code or word.isdigit() for word, code in zip(left, codes, strict=True))
    language = languages[0] if languages else ""
    return Meaning(role, rank, language, whole and bool(role or language), side)


def is_header(cells: list[str], pair: Pair) -> bool:
    """Whether a row names its columns. `palavra, PALAVRA` and `texto, text` are entries."""
    filled = [cell for cell in cells if cell]
    if any(map(_DECIMAL.fullmatch, filled)):
        return False
    named = {column_name(cell[:100]): meaning(cell, pair) for cell in filled}
    sure = [m for m in named.values() if m.whole]
    likely = [m for name, m in named.items() if (m.role or m.language) and name.count(" ") < 6]
    sides = [m for m in likely if m.language or m.role in SIDE_ROLES]
    if len(filled) == 2 and len(sides) == 1 and re.search(r" \d+$", filled[1]):
        return False  # a title such as `Vocabulary, topic 4`
    if len(filled) == 2 and filled[0].isupper() != filled[1].isupper():
        capitals, other = sorted(filled, key=lambda cell: not cell.isupper())
        said = meaning(capitals, pair)
        if not (said.role in GLOSS_ROLES or (said.language and len(capitals) < 7)):
            return False
        sure *= said._replace(rank=0) != meaning(other, pair)._replace(rank=0)
    if len({(m.role, m.language) for m in likely}) == 1 and not all(map(str.istitle, filled)):
        return len(sure) > 1 and all(cell[-1].isdigit() for cell in filled)
    if any(cell[-1] in ".?!" and cell.count(" ") > 1 for cell in filled) and len(sure) < 2:
        return False
    return bool(sides) and (len(sure) > 1 or (len(sure) == 1 and len(sides) > 1))


def is_label(cell: str) -> bool:
    """Whether a cell says what the next one holds, as `Autor:` does above a table."""
    if cell.count(" ") > 4:
        return False
    known = cell[:1].isupper() and column_name(cell).partition(" ")[0] in listed("labels")
    return known or cell.endswith(":")


def starts_a_total(cell: str) -> bool:
    name = f"{column_name(cell)} "
    return any(name.startswith(f"{word} ") for word in _file()["totals"])


def is_total(first: str, second: str) -> bool:
    """Whether a row's two sides sum up the table."""
    return any(
        re.fullmatch(r"[^\W\d][^\d=]{1,40}", label)
        and re.fullmatch(r"=.*|\d[\d\s.,%]*(\s[a-zà-ÿ]+)?", figure)
        and starts_a_total(label)
        for label, figure in ((first, second), (second, first))
    )
