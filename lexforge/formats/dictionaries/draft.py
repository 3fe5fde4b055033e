"""A dictionary file as its reader finds it, and the choice of its languages."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair, language

UNDETERMINED = "und"

_NO_LANGUAGE = re.compile("und|zxx|mis|mul|sgn|q[a-t][a-z]")
_MAX_WORDS = 6  # in a translation; more make a definition


@dataclass
class Draft:
    """A dictionary file as its reader finds it: columns of text, not yet checked."""

    path: Path
    asked: Pair | None = None  # by the user
    usual: Pair | None = None  # by the file's name, or else the project
    wanted: Wanted = field(default_factory=Wanted)  # columns and sheets
    pair: Pair | None = None  # by the file itself
    languages: list[str] = field(default_factory=list)  # all that the file names
    columns: dict[str, Sequence[str]] = field(default_factory=dict)  # named as in FIELDS
    lines: list[int] = field(default_factory=list)
    details: dict[int, Mapping[str, Any]] = field(default_factory=dict)  # by row
    counts: Counter[str] = field(default_factory=Counter)  # for the summary, by label
    notes: list[str] = field(default_factory=list)
    _added: dict[str, dict[int, str]] = field(default_factory=dict)

    def add(self, line: int | None, row: Mapping[str, str], **details: Any) -> None:
        """Add a row of fields, with any facts to keep in its evidence."""
        for name, value in row.items():
            self._added.setdefault(name, {})[len(self.lines)] = value
        if details:
            self.details[len(self.lines)] = details
        self.lines.append(line or 0)

    def skip(self, what: str, count: int = 1) -> None:
        if count:
            self.counts[f"{what} skipped"] += count

    def has(self, name: str) -> bool:
        return name in self.columns or name in self._added

    def column(self, name: str) -> Sequence[str]:
        """One field of every row, empty where the file gives none."""
        if name in self._added:
            return [self._added[name].get(row, "") for row in range(len(self.lines))]
        return self.columns.get(name) or [""] * len(self.lines)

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
