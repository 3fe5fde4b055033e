"""An entry as the text fields that every export holds."""

from __future__ import annotations

import json
import re
import zlib
from collections import deque
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from dataclasses import fields as fields_of
from itertools import repeat
from typing import Any, NamedTuple

from lexforge.languages import iso_code
from lexforge.records import CANDIDATE, Entry, SignRecord
from lexforge.text.sign_names import split_signs

FIELDS = (
    "id", "source", "pos", "target", "score", "methods", "status", "note", "reason", "frequency",
    "other_pos", "parents", "source_lang", "target_lang", "exported_as", "sense", "qualifier",
)  # fmt: skip
ENTRY_ID = re.compile("e[0-9a-f]{16}")


class State(NamedTuple):
    """What a reviewer may edit of an entry, in brief. An export keeps it, to tell what changed."""

    status: str = CANDIDATE
    note: str = ""  # its checksum
    pos: str | None = None  # None in an export of format 1, as is the sense
    sense: str | None = None

    @classmethod
    def of(cls, entry: Entry) -> State:
        return cls(entry.status, checksum(entry.note), entry.pos, str(entry.sense or ""))

    @classmethod
    def parse(cls, text: str) -> State:
        judged, *more = text.strip().split("/")[:3]
        status, _, note = judged.partition(" ")
        return cls(status or CANDIDATE, note, *more)

    def __str__(self) -> str:
        status = f"{self.status} {self.note}" if self.note else self.status
        return f"{status * (status != CANDIDATE)}/{self.pos}/{self.sense}"


def checksum(note: str) -> str:
    return f"{zlib.crc32(words.encode()):08x}" if (words := " ".join(note.split())) else ""


@dataclass(frozen=True, slots=True)
class Provenance:
    """What the store knows besides the entries, which an export gives back to other tools."""

    origins: Mapping[str, str] = field(default_factory=dict)  # each sign's name before any rename
    signs: Mapping[str, Sequence[SignRecord]] = field(default_factory=dict)  # as they were listed
    notes: Mapping[str, str] = field(default_factory=dict)  # on signs
    details: Mapping[str, Sequence[Mapping[str, Any]]] = field(default_factory=dict)  # by entry id
    left_out: Collection[str] = ()  # signs none of whose entries is wanted

    def lasting(self, glosses: str) -> str:
        """What ids are made from, so that a rename leaves them as they were."""
        if not self.origins or glosses in self.origins:
            return self.origins.get(glosses, glosses)
        return " ".join(self.origins.get(sign, sign) for sign in split_signs(glosses))


def entries_from(columns: Mapping[str, Iterable[Any]], count: int) -> list[Entry]:
    """Entries from a column for some of their fields. Filling slots is thrice as quick as calls."""
    entries = list(map(object.__new__, repeat(Entry, count)))
    for each in fields_of(Entry):
        values = columns[each.name] if each.name in columns else repeat(each.default)
        deque(map(getattr(Entry, each.name).__set__, entries, values), 0)
    return entries


def values(entry: Entry) -> tuple[str, ...]:
    """An entry as text, in the order of FIELDS."""
    return (
        entry.id, entry.source, entry.pos, entry.target,
        "" if entry.score is None else f"{round(entry.score, 4):g}",
        ",".join(entry.methods), entry.status, entry.note, entry.reason, str(entry.frequency),
        ",".join(entry.other_pos), ",".join(entry.parents),
        iso_code(entry.source_lang), iso_code(entry.target_lang), str(State.of(entry)),
        str(entry.sense or ""), entry.qualifier,
    )  # fmt: skip


def fields(entry: Entry) -> dict[str, str]:
    return dict(zip(FIELDS, values(entry), strict=True))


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


def by_source(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    grouped: dict[str, list[Entry]] = {}
    for entry in entries:
        grouped.setdefault(entry.source, []).append(entry)
    return grouped
