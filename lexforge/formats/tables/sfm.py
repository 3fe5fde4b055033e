"""Records of labelled lines, as in Toolbox: a column for each marker, a row for each sense."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from lexforge.formats.tables.rows import Row

_FIELD = re.compile(r"\\(\w+)\s*(.*)")
_STARTS_A_SENSE = ("sn", "ps")
# A subentry is a headword too. Here, and nowhere else, "de" is a definition.
_READ_AS = {"se": "lx", "de": "definition", "dn": "definition n", "gl": "gloss"}


def is_sfm(top: Sequence[str]) -> bool:
    filled = [line for line in top if line.strip()]
    return 2 * sum(bool(_FIELD.fullmatch(line.strip())) for line in filled) > len(filled) > 1


def read_sfm(lines: Iterable[tuple[int, str]]) -> Iterator[Row]:
    return read_records(lines, _FIELD, _READ_AS)


def read_records(
    lines: Iterable[tuple[int, str]], field: re.Pattern[str], read_as: dict[str, str] | None = None
) -> Iterator[Row]:
    """The markers as a header, and then the rows. `field` matches a marker and its value."""
    fields: list[tuple[int, str, str]] = []
    for number, line in lines:
        if found := field.fullmatch(line.strip()):
            fields.append((number, (read_as or {}).get(found[1], found[1]), found[2].strip()))
        elif fields and line.strip():  # a wrapped line
            fields[-1] = (*fields[-1][:2], f"{fields[-1][2]} {line.strip()}".strip())
    markers = [marker for _, marker, _ in fields]
    # What comes before the first record is about the file.
    first = next((m for m in markers[:50] if m == "lx" or markers.count(m) > 1), None)
    fields = [f for f in fields[markers.index(first) if first else 0 :] if f[1][0] != "_"]
    markers = list(dict.fromkeys(marker for _, marker, _ in fields))
    # Where nothing is glossed, definitions stand in.
    glossed = any(marker[0] == "g" for marker in markers)
    yield Row(0, [m if glossed else m.replace("definition", "translation") for m in markers])
    record: dict[str, str] = {}
    start = 0
    for number, marker, value in fields:
        glossed = any(name[0] == "g" for name in record.keys() - {markers[0]})
        if marker == markers[0] or (marker in _STARTS_A_SENSE and glossed):
            if record:
                yield Row(start, [record.get(name, "") for name in markers])
            kept = () if marker == markers[0] else {markers[0], "ps"} - {marker}
            record, start = {name: record.get(name, "") for name in kept}, number
        record[marker] = "; ".join(filter(None, (record.get(marker), value)))
    if record:
        yield Row(start, [record.get(name, "") for name in markers])
