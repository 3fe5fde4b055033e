"""What every dictionary format shares: an entry as text fields, and the choice of languages."""

from __future__ import annotations

import json
import re
import zlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.languages import Pair, iso_code, language
from lexforge.records import CANDIDATE, Entry

FIELDS = (
    "id", "source", "pos", "target", "score", "methods", "status", "note", "reason", "frequency",
    "other_pos", "parents", "source_lang", "target_lang", "exported_as",
)  # fmt: skip
UNDETERMINED = "und"
ENTRY_ID = re.compile("e[0-9a-f]{16}")

_NO_LANGUAGE = re.compile("und|zxx|mis|mul|sgn|q[a-t][a-z]")
_MAX_WORDS = 6  # in a translation; more make a definition


@dataclass
class Listing:
    """A dictionary file as its reader finds it: columns of text, not yet checked."""

    path: Path
    asked: Pair | None = None  # by the user
    usual: Pair | None = None  # by the file's name, or else the project
    pair: Pair | None = None  # by the file itself
    languages: list[str] = field(default_factory=list)  # all that the file names
    columns: dict[str, Sequence[str]] = field(default_factory=dict)  # named as in FIELDS
    lines: list[int] = field(default_factory=list)
    details: dict[int, Mapping[str, Any]] = field(default_factory=dict)  # by row
    counts: Counter[str] = field(default_factory=Counter)  # for the summary, by label
    notes: list[str] = field(default_factory=list)
    verbatim: bool = False  # the targets are identifiers, not glosses to be respelled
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


def state(status: str, note: str) -> str:
    """An entry's status and note in brief. An export keeps it, to tell what a reviewer changed."""
    if words := " ".join(note.split()):
        return f"{status} {zlib.crc32(words.encode()):08x}"
    return "" if status == CANDIDATE else status


def fields(entry: Entry) -> dict[str, str]:
    """An entry as text, in the order of FIELDS."""
    values = (
        entry.id, entry.source, entry.pos, entry.target,
        "" if entry.score is None else f"{round(entry.score, 4):g}",
        ",".join(entry.methods), entry.status, entry.note, entry.reason, str(entry.frequency),
        ",".join(entry.other_pos), ",".join(entry.parents),
        iso_code(entry.source_lang), iso_code(entry.target_lang), state(entry.status, entry.note),
    )  # fmt: skip
    return dict(zip(FIELDS, values, strict=True))


def packed(entry: Entry, *held: str) -> str:
    """On one line, the fields of an entry besides those that a format holds in its own way."""
    rest = {name: value for name, value in fields(entry).items() if value and name not in held}
    return "lexforge " + json.dumps(rest, ensure_ascii=False, separators=(",", ":"))


def unpacked(text: str | None) -> dict[str, str]:
    """The fields that `packed` wrote; none if the text is somebody else's."""
    if not text or not text.startswith("lexforge {"):
        return {}
    try:
        found = json.loads(text.removeprefix("lexforge "))
    except (ValueError, RecursionError):
        return {}
    return {"exported_as": ""} | {name: str(found[name]) for name in FIELDS if name in found}


def equivalents(text: str) -> list[str]:
    """The translations in a list such as `casa, lar (figurado); morada`, without remarks."""
    text = re.sub(r"(?<!\w)\([^()]*\)|\[[^\[\]]*\]|<[^<>]*>|\{[^{}]*\}", " ", text)
    parts = (" ".join(part.split()) for part in re.split(r";|,(?!\d)", text))
    return [part for part in parts if any(map(str.isalnum, part)) and part.count(" ") < _MAX_WORDS]


def glossed_word(gloss: str) -> str:
    """The words that an ID gloss is named for: `GOOD-MORNING-B` gives `good morning`."""
    name = re.sub(r"(?:[-_][A-Z]|(?<=\D)[-_]?\d{1,2}[a-z]?|\(.*\))$", "", gloss.lstrip("*#"))
    return " ".join(re.split(r"[-_\s]+", name.lower())).strip()


def by_source(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    grouped: dict[str, list[Entry]] = {}
    for entry in entries:
        grouped.setdefault(entry.source, []).append(entry)
    return grouped
