"""A dictionary file as its reader finds it, and the choice of its languages."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.formats.wanted import Names, Wanted
from lexforge.languages import Pair, language
from lexforge.records import SignRecord

UNDETERMINED = "und"

_NO_LANGUAGE = re.compile("und|zxx|mis|mul|sgn|q[a-t][a-z]")
_MAX_WORDS = 6  # in a translation; more make a definition


@dataclass(frozen=True, slots=True)
class Choices:
    """What a user says of a table, where it cannot be worked out."""

    wanted: Wanted = field(default_factory=Wanted)  # the sheets, and the columns of the sides
    skipped_columns: tuple[str, ...] = ()
    score_scale: float | None = None  # the best score that there can be
    whole_cells: bool = False  # no cell is a list

    @classmethod
    def of(cls, wanted: Wanted, skipped: Names, scale: float | None, whole_cells: bool) -> Choices:
        if scale is not None and not scale > 0:
            raise InputError(f"no scale of scores ends at {scale:g}", "Give one such as 5 or 100.")
        names = [skipped] if isinstance(skipped, str) else skipped
        return cls(wanted, tuple(filter(None, names)), scale, whole_cells)

    def options(self) -> dict[str, Any]:
        """As a run records them."""
        own = {
            "skip_column": list(self.skipped_columns),
            "score_scale": self.score_scale,
            "whole_cells": self.whole_cells,
        }
        return self.wanted.options() | {name: value for name, value in own.items() if value}


@dataclass
class Draft:
    """A dictionary file as its reader finds it: columns of text, not yet checked."""

    path: Path
    asked: Pair | None = None  # by the user
    usual: Pair | None = None  # by the file's name, or else the project
    choices: Choices = field(default_factory=Choices)
    named: Pair | None = None  # by the file's name
    pair: Pair | None = None  # by the file itself
    languages: list[str] = field(default_factory=list)  # all that the file names
    # Named as in FIELDS, or `reviewer` or `sheet`. A column may stop short of the last rows.
    columns: dict[str, list[str]] = field(default_factory=dict)
    lines: list[int] = field(default_factory=list)
    details: dict[int, Mapping[str, Any]] = field(default_factory=dict)  # by row
    signs: list[SignRecord] = field(default_factory=list)  # their videos as the file names them
    counts: Counter[str] = field(default_factory=Counter)  # for the summary, by label
    notes: list[str] = field(default_factory=list)

    @property
    def wanted(self) -> Wanted:
        return self.choices.wanted

    @property
    def expected(self) -> Pair:
        """The languages of the sources and the targets, unless the file says otherwise."""
        if self.named and self.asked == self.named.reversed():
            return self.named
        return self.asked or self.usual or Pair(UNDETERMINED, UNDETERMINED)

    def _padded(self, name: str) -> list[str]:
        column = self.columns.setdefault(name, [])
        column += [""] * (len(self.lines) - len(column))
        return column

    def add(self, line: int | None, row: Mapping[str, str], **details: Any) -> None:
        """Add a row of fields, with any facts to keep in its evidence."""
        for name, value in row.items():
            self._padded(name).append(value)
        if details:
            self.details[len(self.lines)] = details
        self.lines.append(line or 0)

    def extend(self, lines: Iterable[int], columns: Mapping[str, Iterable[str]]) -> None:
        for name, values in columns.items():
            self._padded(name).extend(values)
        self.lines += lines

    def skip(self, what: str, count: int = 1) -> None:
        if count:
            self.counts[f"{what} skipped"] += count

    def has(self, name: str) -> bool:
        return name in self.columns

    def column(self, name: str) -> list[str]:
        """One field of every row, empty where the file gives none."""
        return self._padded(name) if name in self.columns else [""] * len(self.lines)

    def choose(self, offered: Counter[Pair]) -> Pair:
        """Which of the file's pairs to read: the nearest to what is wanted, then the largest."""
        pairs = [pair for pair, _ in offered.most_common()] or [Pair(UNDETERMINED, UNDETERMINED)]
        wanted = self.asked or self.usual or ()
        self.pair = max(pairs, key=lambda pair: (len({*pair} & {*wanted}), pair == wanted))
        self.languages = sorted({name for pair in pairs for name in pair} - {UNDETERMINED})
        others = [name for name in self.languages if name not in self.pair]
        if others and not self.asked:
            self.notes.append(f"It also has {', '.join(others)}: choose languages with --pair.")
        return self.pair


def code(tag: str | None) -> str:
    """lexforge's name for the language of a tag in a file, which may be private or absent."""
    try:
        return language(tag or "")
    except InputError:
        return UNDETERMINED


def is_undetermined(name: str) -> bool:
    return _NO_LANGUAGE.fullmatch(name) is not None


def equivalents(text: str) -> list[str]:
    """The translations in a list such as `casa, lar (figurado); morada`, without remarks."""
    text = re.sub(r"(?<!\w)\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>|\{[^{}]*\}", " ", text)
    parts = (" ".join(part.split()) for part in re.split(r";|,(?!\d)", text))
    return [part for part in parts if any(map(str.isalnum, part)) and part.count(" ") < _MAX_WORDS]


def glossed_word(gloss: str) -> str:
    """The words that an ID gloss is named for: `GOOD-MORNING-B` gives `good morning`."""
    name = re.sub(r"(?:[-_][A-Z]|(?<=\D)[-_]?\d{1,2}[a-z]?|\(.*\))$", "", gloss.lstrip("*#"))
    return " ".join(re.split(r"[-_\s]+", name.lower())).strip()
