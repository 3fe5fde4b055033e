"""A corpus's conventions for writing glosses."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.text.decoding import read_text

KINDS = (
    "sign", "pointing", "possessive", "spelled", "name", "classifier", "compound", "depicting",
    "number", "list", "gesture",
)  # fmt: skip


class Notation:
    """A corpus's conventions for glosses; `notation.toml` beside this module explains them."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self.labels = {label.upper(): kind for label, kind in settings["labels"].items()}
        self.forms = {kind: _any_of(starts) for kind, starts in settings["forms"].items()}
        self.doubt = _any_of(settings["doubts"])
        self.no_sign = _any_of([*settings["doubts"], *settings["events"]])
        self.mouthings = frozenset(settings["mouthings"])
        self.prefix_marks = tuple(filter(None, settings["prefix_marks"]))
        self.suffix_marks = tuple(filter(None, settings["suffix_marks"]))
        self.bracket_mark = _any_of(settings["bracket_marks"])
        self.spelling_label = str(settings["spelling_label"])


def _any_of(patterns: list[str]) -> re.Pattern[str]:
    return re.compile("|".join(f"(?:{pattern})" for pattern in patterns) or "(?!)")


@cache
def usual_notation() -> Notation:
    return read_notation()


def read_notation(path: Path | None = None) -> Notation:
    """The usual conventions, overlaid by those of a file."""
    settings = tomllib.loads(read_text(Path(__file__).with_name("notation.toml")))
    remedy = "The manual's page on corpora lists the keys."
    try:
        for key, value in (tomllib.loads(read_text(path)) if path else {}).items():
            if key not in settings:
                raise InputError(f"unknown key {key!r}", remedy, path)
            if not _same_shape(value, settings[key]):
                raise InputError(f"{key!r} has the wrong type of value", remedy, path)
            settings[key] = settings[key] | value if isinstance(value, dict) else value
        notation = Notation(settings)
    except (tomllib.TOMLDecodeError, re.error) as error:
        raise InputError(f"is not a valid notation file ({error})", remedy, path) from None
    for kind in (*notation.labels.values(), *notation.forms):
        if kind not in KINDS:
            raise InputError(f"unknown kind {kind!r}", f"Use one of {', '.join(KINDS)}.", path)
    return notation


def _same_shape(value: object, model: object) -> bool:
    if isinstance(model, dict) and isinstance(value, dict):
        return all(_same_shape(item, next(iter(model.values()))) for item in value.values())
    if isinstance(model, list) and isinstance(value, list):
        return all(isinstance(item, str) for item in value)
    return isinstance(model, str) and isinstance(value, str)
