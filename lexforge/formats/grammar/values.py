"""Checks on the values in a grammar file, each of which says what was expected."""

from __future__ import annotations

import re
from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from lexforge.errors import InputError
from lexforge.formats.grammar.patterns import unknown_name

PLACEHOLDER = re.compile(r"<([\w-]+)>")

_KINDS = {str: "text in quotes", bool: "true or false", dict: "a table", list: "a list"}

T = TypeVar("T")


def typed(value: Any, kind: type[T], key: str) -> T:
    if not isinstance(value, kind):
        raise InputError(f"{key} cannot be {str(value)[:40]!r}", f"Give {_KINDS[kind]}.")
    return value


def required(table: Mapping[str, Any], key: str) -> str:
    if not typed(table.get(key, ""), str, key).strip():
        raise InputError(f"{key} is missing", f'Add {key} = "…".')
    return str(table[key])


def choice(value: Any, known: Collection[str], what: str) -> str:
    if typed(value, str, what) not in known:
        raise unknown_name(what, value, known)
    return str(value)


def share_of(value: Any, key: str) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1:
        raise InputError(f"{key} cannot be {str(value)[:40]!r}", "Give a number from 0 to 1.")
    return float(value)


def table_of(value: Any, name: str, keys: Collection[str]) -> dict[str, Any]:
    for key in typed(value, dict, name):
        choice(key, keys, "key")
    return dict(value)


def texts_of(value: Any, key: str) -> dict[str, str]:
    return {name: typed(text, str, name) for name, text in typed(value, dict, key).items()}


def words_of(value: Any, key: str) -> list[str]:
    """Words separated by white space, or a list, whose items may hold spaces."""
    if isinstance(value, list):
        return [word for item in value if (word := typed(item, str, key).strip())]
    return typed(value, str, key).split()


def template_of(value: Any, known: Collection[str], features: bool = False) -> str:
    for name in PLACEHOLDER.findall(typed(value, str, "a template")):
        if not (features and name[0].isupper()):
            choice(name, known, "placeholder")
    return str(value)
