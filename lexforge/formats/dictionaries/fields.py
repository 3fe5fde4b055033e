"""An entry as the text fields that every export holds."""

from __future__ import annotations

import json
import re
import zlib
from collections.abc import Iterable

from lexforge.languages import iso_code
from lexforge.records import CANDIDATE, Entry

FIELDS = (
    "id", "source", "pos", "target", "score", "methods", "status", "note", "reason", "frequency",
    "other_pos", "parents", "source_lang", "target_lang", "exported_as",
)  # fmt: skip
ENTRY_ID = re.compile("e[0-9a-f]{16}")


def state(status: str, note: str) -> str:
    """An entry's status and note in brief. An export keeps it, to tell what a reviewer changed."""
    if words := " ".join(note.split()):
        return f"{status} {zlib.crc32(words.encode()):08x}"
    return "" if status == CANDIDATE else status


def values(entry: Entry) -> tuple[str, ...]:
    """An entry as text, in the order of FIELDS."""
    return (
        entry.id, entry.source, entry.pos, entry.target,
        "" if entry.score is None else f"{round(entry.score, 4):g}",
        ",".join(entry.methods), entry.status, entry.note, entry.reason, str(entry.frequency),
        ",".join(entry.other_pos), ",".join(entry.parents),
        iso_code(entry.source_lang), iso_code(entry.target_lang), state(entry.status, entry.note),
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
