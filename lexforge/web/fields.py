"""The parts of a request, checked."""

from __future__ import annotations

from typing import TYPE_CHECKING, cast

from flask import current_app, g, request

from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.project.workbench import pages
from lexforge.text.decoding import normalise

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace

# In characters. A text to translate travels in the address, which has room for 64 kB.
MAX_WORDS, MAX_TEXT = 1_000, 5_000


def project() -> Workspace:
    return cast("Workspace", current_app.config["PROJECT"])


def pair() -> Pair:
    """The pair that the request names, or else the one that the workbench opens on."""
    if "pair" not in g:
        named = text("pair") or current_app.config["PAIR"]
        g.pair = Pair.parse(named) if named else None
        g.pairs = pages.stored_pairs(project())
        g.pair = g.pair or pages.home_pair(project(), g.pairs)
    return cast(Pair, g.pair or pages.home_pair(project(), []))


def text(name: str, limit: int = MAX_WORDS) -> str:
    value = normalise(request.values.get(name, ""))
    if len(value) > limit:
        raise InputError(
            f"the {name} has {len(value):,} characters, and the limit is {limit:,}", "Shorten it."
        )
    return value


def choice(name: str, choices: tuple[str, ...]) -> str:
    """One of the choices; the first if none is given."""
    value = text(name) or choices[0]
    if value not in choices:
        raise InputError(f"{value!r} is no {name}", f"Use {', '.join(filter(None, choices))}.")
    return value


def score(name: str, default: float) -> float:
    try:
        value = float(text(name).replace(",", ".") or default)
    except ValueError:
        value = -1
    if not 0 <= value <= 1:
        raise InputError(f"{text(name)!r} is not a score", "Give a number from 0 to 1.")
    return value


def page() -> int:
    value = text("page") or "1"
    if not (value.isdecimal() and 1 <= int(value) < 10**7):
        raise InputError(f"{value!r} is not a page number", "Pages count from 1.")
    return int(value)
