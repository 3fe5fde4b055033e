"""The parts of a request, checked."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from typing import TYPE_CHECKING, cast
from urllib.parse import unquote

from flask import current_app, g, request

from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.project.commands.review import reviewer_name
from lexforge.project.workbench import surveys
from lexforge.project.workspace import Workspace, reading, writing
from lexforge.text.decoding import normalise

if TYPE_CHECKING:
    from lexforge.project.workbench.building import Builder

# In characters. A text to translate travels in the address, which has room for 64 kB.
MAX_WORDS, MAX_TEXT, MAX_NAME = 1_000, 5_000, 80
NAME_COOKIE = "lexforge-reviewer"


def project() -> Workspace:
    """The project, as its lexforge.toml stands now."""
    if "project" not in g:
        g.project = surveys.as_it_stands(current_app.config["PROJECT"])
    return cast("Workspace", g.project)


@contextmanager
def store_held(*, write: bool = False) -> Iterator[None]:
    """Open the store once for all that a route does with it. It is not created."""
    with (writing if write else reading)(project()) if project().db.exists() else nullcontext():
        yield


def builder() -> Builder:
    return cast("Builder", current_app.config["BUILDER"])


def given_name() -> str:
    """The name that this browser's reviewer gave, if any."""
    return " ".join(unquote(request.cookies.get(NAME_COOKIE, "")).split())[:MAX_NAME]


def reviewer() -> str:
    """Who is deciding. Until they give a name, it is whoever started the workbench."""
    return reviewer_name(given_name())


def pair(*, fresh: bool = True) -> Pair:
    """The pair that the request names, or else the one that the workbench opens on.

    Unless `fresh`, the store is not opened to find out.
    """
    if "pair" not in g:
        named = text("pair") or current_app.config["PAIR"]
        g.pair = Pair.parse(named) if named else None
        g.survey = surveys.survey(project(), fresh=fresh)
        g.pair = g.pair or surveys.home_pair(project(), g.survey.pairs)
    return cast(Pair, g.pair or surveys.home_pair(project(), []))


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
        raise InputError(
            f"{value!r} is not among the choices for {name}",
            f"The choices are {', '.join(filter(None, choices))}.",
        )
    return value


def score(name: str, default: float) -> float:
    try:
        value = float(text(name).replace(",", ".") or default)
    except ValueError:
        value = -1
    if not 0 <= value <= 1:
        raise InputError(f"{text(name)!r} is not a score", "Give a number from 0 to 1.")
    return value


def count(name: str) -> int | None:
    if not (value := text(name).strip()):
        return None
    if not (value.isdecimal() and len(value) < 12):
        raise InputError(f"{value!r} is not a whole number", "Give one such as 0 or 12.")
    return int(value)


def page() -> int:
    value = text("page") or "1"
    if not (value.isdecimal() and 1 <= int(value) < 10**7):
        raise InputError(f"{value!r} is not a page number", "Pages count from 1.")
    return int(value)
