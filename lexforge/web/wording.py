"""Methods, figures and errors in a lexicographer's words."""

from __future__ import annotations

import re
from typing import Any

from markupsafe import Markup, escape

from lexforge.records import ACCEPTED
from lexforge.translate.translation import Gloss

METHODS = {
    "hmm": "Linked word by word in a parallel corpus",
    "natools": "Found in the same sentences of a parallel corpus",
    "similarity": "Matched by spelling and meaning in a parallel corpus",
    "terms": "A phrase that recurs in a parallel corpus",
    "import": "Listed in a dictionary",
    "manual": "Stated by a reviewer",
    "variant": "Another spelling of a known word",
    "derivation": "Derived from a known word",
    "synonym": "A synonym of a known word",
    "hypernym": "Borrows the translation of a broader word",
    "hyponyms": "Named by listing its kinds",
    "classifier": "Described with a classifier",
    "pivot": "Reached through a third language",
}

PARTS_OF_SPEECH = {
    "NOUN": "noun", "VERB": "verb", "ADJ": "adjective", "ADV": "adverb", "PROPN": "name",
    "PRON": "pronoun", "DET": "determiner", "NUM": "numeral", "ADP": "preposition",
    "AUX": "auxiliary", "CCONJ": "conjunction", "SCONJ": "subordinator", "INTJ": "interjection",
    "PART": "particle",
}  # fmt: skip

ACTIONS = {
    "accept": "Accepted",
    "reject": "Rejected",
    "reset": "Reopened",
    "note": "Noted",
    "undo": "Took back a decision",
}

ORDERS = {
    "": "the default",
    "sov": "subject, object, verb",
    "svo": "subject, verb, object",
    "learned": "as learned from the corpus",
    "source": "as in the text",
}

_ORIGINS = {
    "grammar": "Given by the grammar",
    "rule": "Given by a rule learned from the corpus",
    "spelled": "Fingerspelled",
    "number": "A number",
    "unattested": "No usable entry, so this is only the word itself",
}


def origin(gloss: Gloss) -> str:
    """Where a gloss of a translation came from."""
    if gloss.method == ACCEPTED:
        return "Accepted by a reviewer"
    why = METHODS.get(gloss.method) or _ORIGINS.get(gloss.origin, gloss.origin)
    return f"A guess. {why}" if gloss.unattested else why


def figure(value: Any) -> str:
    """A number, or any other value from a method's details."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int):
        return f"{value:,}"
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"
    if isinstance(value, dict):
        return ", ".join(f"{name} {figure(item)}" for name, item in value.items())
    if isinstance(value, list):
        return ", ".join(map(figure, value))
    return "none" if value is None else str(value)


def counted(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def prose(message: str) -> Markup:
    """A message written for a terminal as a sentence, with its `commands` set as code."""
    sentence = message[:1].upper() + message[1:]
    sentence += "." if sentence[-1:] not in ("", ".", "?") else ""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(sentence))))
