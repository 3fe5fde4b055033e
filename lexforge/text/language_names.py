"""Languages as files name them: in words, or by a tag."""

from __future__ import annotations

import re

from lexforge.languages import language

# Without accents, in the languages that our users' headers and tiers are written in.
_NAMES = {
    "pt": "portuguese portugues portuguesa portugais portugiesisch lp",
    "en": "english ingles anglais englisch englische",
    "es": "spanish espanol espanhol castellano espagnol spanisch",
    "fr": "french frances francais franzosisch",
    "de": "german alemao aleman allemand deutsch deutsche",
    "it": "italian italiano italien italienisch",
    "nl": "dutch neerlandes nederlands",
    "ca": "catalan catalao catala",
    "gl": "galician galego gallego",
    "lgp": "lgp", "lse": "lse", "bzs": "libras", "ase": "asl", "bfi": "bsl", "gsg": "dgs",
    "nzs": "nzsl", "fsl": "lsf", "dse": "ngt", "asf": "auslan",
}  # fmt: skip
_CODES = {name: code for code, names in _NAMES.items() for name in names.split()}
WELL_KNOWN = frozenset(_NAMES)


def language_named(word: str) -> str | None:
    """The code of a language's name, given in lower case without accents."""
    return _CODES.get(word)


def language_tagged(tag: str) -> str | None:
    """The code in a tag such as `pt-PT` or `por`. None for `und` and for what is no tag."""
    found = re.fullmatch(r"([a-z]{2,3})([-_][a-z0-9]{1,8})*", tag.strip().lower())
    if found is None or found[1] in ("und", "mul", "zxx"):
        return None
    return language_named(found[1]) or language(found[1])
