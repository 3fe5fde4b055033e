"""Parallel text as a table, with a pair on each row."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path, PureWindowsPath
from typing import IO, Any

from lexforge.errors import InputError
from lexforge.formats.tables.columns import Layout
from lexforge.formats.tables.rows import Row
from lexforge.languages import Pair
from lexforge.records import Segment

_RECORDING = "File:"
_DETAILS = ("start_ms", "end_ms", "signer", "sentence_type", "classes", "constituents")
FIELDS = ("origin", *_DETAILS)
_SEPARATOR_NAMES = {"\t": "tab", ",": "comma", ";": "semicolon"}


def read_pairs(layout: Layout, path: Path, name: str) -> Iterator[Segment | None]:
    """The rows of a TSV, CSV, xlsx or `|||` file. None stands for a blank line."""
    table, source, target = layout.table, layout.sources[0], layout.targets[0]
    details = {field: layout.fields[field] for field in FIELDS if field in layout.fields}
    needed = max(source, target) + 1
    widths = Counter(len(row.cells) for row in table.sample)
    width = (
        len(table.header.cells) if table.header else max(widths, key=widths.__getitem__, default=0)
    )
    origin = _recording_in(table.titles) or name
    for row in table.rows:
        line, cells = row
        if len(cells) < needed:
            if not any(cells):
                yield None
                continue
            if len(cells) == 1 and table.separator:
                if not cells[0].startswith((_RECORDING, "#")):
                    raise _one_side(table.separator, path, line)
                origin = _recording_in([row]) or origin
                continue
            cells = cells + [""] * needed
        elif table.separator in _SEPARATOR_NAMES and any(cells[max(width, needed) :]):
            raise InputError(
                f"the row has {len(cells)} cells where the others have {width}",
                f"Take the {_SEPARATOR_NAMES[table.separator]} out of the text, or put quotation"
                " marks around it.",
                path,
                line,
            )
        segment = Segment(cells[source], cells[target], line, origin)
        yield _detailed(segment, row, details) if details else segment


def _one_side(separator: str, path: Path, line: int) -> InputError:
    name = _SEPARATOR_NAMES.get(separator, separator)
    return InputError(
        f"no {name} between the two sides",
        f"Write one pair a line, with a {name} between a text and its translation; "
        "or name two files, one for each language.",
        path,
        line,
    )


def _recording_in(rows: Iterable[Row]) -> str:
    """The recording that a `File: path` line starts, without the folders of its author."""
    named = [row.cells[0] for row in rows if row.cell(0).startswith(_RECORDING)]
    return PureWindowsPath(named[-1].removeprefix(_RECORDING).strip()).name if named else ""


def _detailed(segment: Segment, row: Row, details: dict[str, int]) -> Segment:
    fields: dict[str, Any] = {}
    for field, column in details.items():
        if value := row.cell(column):
            if field.endswith("_ms"):
                fields[field] = int(value) if re.fullmatch("[0-9]{1,12}", value) else None
            elif field in ("classes", "constituents"):
                fields[field] = tuple("" if label == "_" else label for label in value.split())
            else:
                fields[field] = value
    return replace(segment, **fields)


def write_pairs(segments: Sequence[Segment], pair: Pair, file: IO[str], separator: str) -> None:
    """Two bare columns; or, where ELAN gave times or labels, a header and a column for each."""
    fields = [field for field in _DETAILS if any(getattr(s, field) for s in segments)]
    fields = ["origin", *fields] if fields else []
    rows = [[*pair, *fields]] if fields or separator != "\t" else []
    rows += ([s.source, s.target, *(_cell(getattr(s, f)) for f in fields)] for s in segments)
    if separator == "\t":
        file.writelines("\t".join(re.sub(r"[\t\n]", " ", c) for c in row) + "\n" for row in rows)
    else:
        csv.writer(file, delimiter=separator, lineterminator="\n").writerows(rows)


def _cell(value: str | int | tuple[str, ...] | None) -> str:
    if isinstance(value, tuple):
        return " ".join("_".join(label.split()) or "_" for label in value)
    return "" if value is None else str(value)
