"""Languages as files name them: in words, or by a tag."""

from __future__ import annotations

import re
import tomllib
from pathlib import Path

from lexforge.languages import language

_NAMES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))
_CODES = {name: code for code, names in _NAMES.items() for name in names.split()}
WELL_KNOWN = frozenset(_NAMES)


def language_named(word: str) -> str | None:
    """The code of a language's name, given in lower case without accents."""
    return _CODES.get(word)


def english_name(code: str) -> str:
    """A written language's name as Signbank's headers have it, or else its code."""
    return str(_NAMES[code].split()[0].capitalize()) if code in _NAMES else code


def language_tagged(tag: str) -> str | None:
    """The code in a tag such as `pt-PT` or `por`. None for `und` and for what is no tag."""
    found = re.fullmatch(r"([a-z]{2,3})([-_][a-z0-9]{1,8})*", tag.strip().lower())
    if found is None or found[1] in ("und", "mul", "zxx"):
        return None
    return language_named(found[1]) or language(found[1])
