"""Dictionaries as JSON: a list of entries, one entry a line, or words with their translations."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.formats.dictionaries.draft import Draft
from lexforge.formats.dictionaries.entry_fields import FIELDS, fields
from lexforge.languages import Pair
from lexforge.records import Entry
from lexforge.text.decoding import normalise, read_text
from lexforge.text.writing import writing_text

_SHAPE = 'Give a list of objects such as {"source": "casa", "target": "house"}.'


def typed(entry: Entry) -> dict[str, Any]:
    """An entry's fields, with numbers and lists as such."""
    names = ("score", "frequency", "methods", "other_pos", "parents", "sense")
    return fields(entry) | {name: getattr(entry, name) for name in names}


def as_text(row: Mapping[str, Any]) -> dict[str, str]:
    """The known fields of a row that has numbers and lists."""

    def text(value: Any) -> str:
        if isinstance(value, list):
            return ",".join(map(str, value))
        return "" if value is None else str(value)

    # JSON can spell half of a surrogate pair, which no file or store can hold.
    return {
        name: normalise(text(row[name])).encode(errors="replace").decode()
        for name in FIELDS
        if name in row
    }


def _documents(path: Path) -> Iterator[Any]:
    text, decoder, position = read_text(path), json.JSONDecoder(), 0
    try:
        while (position := json.decoder.WHITESPACE.match(text, position).end()) < len(text):  # type: ignore[attr-defined]
            document, position = decoder.raw_decode(text, position)
            yield document
    except (ValueError, RecursionError) as error:
        cause, line = getattr(error, "msg", "nested too deep"), getattr(error, "lineno", None)
        raise InputError(f"is not valid JSON ({cause})", "Mend it there.", path, line) from None


def _rows(document: Any) -> list[Any]:
    if isinstance(document, list):
        return document
    if not isinstance(document, dict) or {"source", "target"} <= document.keys():
        return [document]
    if isinstance(entries := document.get("entries"), list):
        return entries
    return [{"source": word, "target": targets} for word, targets in document.items()]


def _are_foreign_records(documents: list[Any]) -> bool:
    """Whether each line has the same keys, which are then names of columns and no words."""
    keys = [document.keys() for document in documents if isinstance(document, dict)]
    return len(keys) > 1 and len(keys[0] & keys[1]) > 1 and not keys[0] >= {"source", "target"}


def read(draft: Draft) -> None:
    documents = _documents(draft.path)
    if _are_foreign_records(top := list(islice(documents, 2))):
        from lexforge.formats.dictionaries.tabular import word_lists

        word_lists.read(draft)
        return
    rows = (row for document in chain(top, documents) for row in _rows(document))
    for number, row in enumerate(rows, 1):
        if isinstance(row, list) and len(row) == 2:
            row = {"source": row[0], "target": row[1]}
        targets = row.get("target") if isinstance(row, dict) else None
        for target in targets if isinstance(targets, list) else [targets]:
            if not (isinstance(target, str | int) and isinstance(row.get("source"), str | int)):
                raise InputError(f"entry {number} lacks a source or target", _SHAPE, draft.path)
            draft.add(0, as_text(row | {"target": target}))


def write(path: Path, entries: Sequence[Entry], pair: Pair) -> None:
    with writing_text(path) as file:
        file.write("[")
        for number, entry in enumerate(entries):
            file.write(f"{',' if number else ''}\n{json.dumps(typed(entry), ensure_ascii=False)}")
        file.write("\n]\n")
