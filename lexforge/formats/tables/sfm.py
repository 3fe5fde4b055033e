"""Toolbox's standard format, as a table with a column for each marker and a row for each sense."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from lexforge.formats.tables.rows import Row

_FIELD = re.compile(r"\\(\w+)\s*(.*)")
_STARTS_A_SENSE = ("sn", "ps")


def is_sfm(top: Sequence[str]) -> bool:
    filled = [line for line in top if line.strip()]
    return 2 * sum(bool(_FIELD.fullmatch(line)) for line in filled) > len(filled) > 1


def read_sfm(lines: Iterable[tuple[int, str]]) -> Iterator[Row]:
    fields: list[tuple[int, str, str]] = []
    for number, line in lines:
        if found := _FIELD.fullmatch(line):
            fields.append((number, "lx" if found[1] == "se" else found[1], found[2].strip()))
        elif fields and line.strip():  # a wrapped line
            fields[-1] = (*fields[-1][:2], f"{fields[-1][2]} {line.strip()}".strip())
    fields = [field for field in fields if field[1][0] != "_"]  # the file's own header
    markers = list(dict.fromkeys(marker for _, marker, _ in fields))
    # Here, and nowhere else, "de" is a definition.
    yield Row(0, ["definition" if marker == "de" else marker for marker in markers])
    record: dict[str, str] = {}
    start = 0
    for number, marker, value in fields:
        said = record.keys() - {markers[0], "hm", *_STARTS_A_SENSE}
        if marker == markers[0] or (marker in _STARTS_A_SENSE and any(m[0] == "g" for m in said)):
            if record:
                yield Row(start, [record.get(name, "") for name in markers])
            kept = () if marker == markers[0] else {markers[0], "ps"} - {marker}
            record, start = {name: record.get(name, "") for name in kept}, number
        record[marker] = "; ".join(filter(None, (record.get(marker), value)))
    if record:
        yield Row(start, [record.get(name, "") for name in markers])
