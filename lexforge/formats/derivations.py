"""Lists of attested derivations: NomLex's RDF, and tables laid out as MorphyNet's."""

from __future__ import annotations

import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from urllib.parse import unquote

from lexforge.errors import InputError
from lexforge.formats import xml
from lexforge.text.decoding import read_lines
from lexforge.text.unpacking import suffix

_REMEDY = "Give NomLex's RDF file, or a table with a base, a tab and a derived word on each line."
_TAGS = {"N": "NOUN", "V": "VERB", "J": "ADJ", "R": "ADV"}
_RDF = "{http://www.w3.org/1999/02/22-rdf-syntax-ns#}"


class Derivation(NamedTuple):
    base: str
    derived: str
    base_tag: str = ""  # UD tags
    derived_tag: str = ""
    prefix: str = ""  # if the word was made with one


def _nomlex(path: Path) -> Iterator[Derivation]:
    for item in xml.iter_elements(path, "Description"):
        words = [
            re.sub(r".*/(word-)?", "", unquote(end.get(f"{_RDF}resource", ""))).replace("_", " ")
            for part in ("verb", "noun")
            for end in xml.children(item, part)[:1]
        ]
        if len(words) == 2 and all(words):
            yield Derivation(words[0].lower(), words[1].lower(), "VERB", "NOUN")


def _table(path: Path) -> Iterator[Derivation]:
    for number, line in enumerate(read_lines(path), 1):
        if not line.strip() or line.startswith("#"):
            continue
        cells = [cell.strip() for cell in line.split("\t")] + [""] * 5
        base, derived, base_tag, derived_tag, affix, kind = cells[:6]
        if not base or not derived:
            raise InputError("has no tab between two words", _REMEDY, path, number)
        tags = _TAGS.get(base_tag, ""), _TAGS.get(derived_tag, "")
        yield Derivation(base.lower(), derived.lower(), *tags, affix if kind == "prefix" else "")


def read_derivations(path: Path) -> list[Derivation]:
    """The pairs of a file, in lower case."""
    found = list(_nomlex(path) if suffix(path) in (".rdf", ".xml") else _table(path))
    if not found:
        raise InputError("holds no derivations", _REMEDY, path)
    return found
