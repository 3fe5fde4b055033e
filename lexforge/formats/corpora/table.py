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
from lexforge.formats.tables.headings import is_label, is_total
from lexforge.formats.tables.looks import milliseconds
from lexforge.formats.tables.rows import Row
from lexforge.languages import Pair
from lexforge.records import Glossed, Segment

_RECORDING = "File:"
_DETAILS = ("start_ms", "end_ms", "signer", "sentence_type", "classes", "constituents", "glossed")
_SPAN = re.compile(r"(\d{1,6})-(\d{1,6})(?:@(\d{1,12})-(\d{1,12}))?", re.ASCII)  # characters@ms
_ITEM = re.compile("'[^']*'|\"[^\"]*\"")
_LIST = re.compile(rf"\[(?:(?:{_ITEM.pattern}), ?)*(?:{_ITEM.pattern})\]")
FIELDS = ("origin", "start", "end", *_DETAILS)
_SEPARATOR_NAMES = {"\t": "tab", ",": "comma", ";": "semicolon"}


def read_pairs(layout: Layout, path: Path, name: str) -> Iterator[Segment | None]:
    """The rows of a table. None stands for a blank line, or for one that is no pair."""
    table, source, target = layout.table, layout.sources[0], layout.targets[0]
    details = {field: layout.fields[field] for field in FIELDS if field in layout.fields}
    needed, several = max(source, target) + 1, len(layout.sources + layout.targets) > 2
    widths = Counter(len(row.cells) for row in table.sample)
    width = (
        len(table.header.cells) if table.header else max(widths, key=widths.__getitem__, default=0)
    )
    width = max(width, needed) if table.separator in _SEPARATOR_NAMES and not several else 2**20
    origin = _recording_in(table.titles) or name
    is_aside, text, gloss, asides = layout.asides, layout.text.place, layout.glosses.place, []
    for row in table.rows:
        line, cells = row
        if len(cells) < needed:
            if not any(cells):
                yield None
                continue
            if len(cells) == 1 and table.separator:
                if not cells[0].startswith((_RECORDING, "#")):
                    if not _is_remark(cells[0]):
                        raise _one_side(table.separator, path, line)
                    asides.append(row)
                origin = _recording_in([row]) or origin
                continue
            cells = cells + [""] * needed
        elif len(cells) > width and any(cells[width:]):
            raise InputError(
                f"the row has {len(cells)} cells where the others have {width}",
                f"Take the {_SEPARATOR_NAMES[table.separator]} out of the text, or put quotation"
                " marks around it.",
                path,
                line,
            )
        if is_aside(cells[text], cells[gloss]):
            asides.append(row)
            yield None
            continue
        sides = cells[source], cells[target]
        if several:
            first, second = (
                filter(None, map(row.cell, s)) for s in (layout.sources, layout.targets)
            )
            sides = " ".join(first), " ".join(second)
        if sides[0][-1:] == "]" or sides[1][-1:] == "]":
            sides = _unlisted(sides[0]), _unlisted(sides[1])
        segment = Segment(*sides, line, origin)
        yield _detailed(segment, row, details) if details else segment
    layout.tell_of(asides, "as no pairs")


def _unlisted(cell: str) -> str:
    """A side that a program saved as a list, `['GATO', 'DORMIR']`, as a line."""
    if not _LIST.fullmatch(cell):
        return cell
    return " ".join(item[1:-1] for item in _ITEM.findall(cell))


def _is_remark(line: str) -> bool:
    """Whether a line with no separator is such as `Total: 10` or `Sessão 2`."""
    first, _, rest = line.partition(" ")
    labelled = is_label(first.rstrip(":")) and (first[-1] == ":" or rest.isdigit())
    return labelled or is_total(first, rest)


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
            if field in ("start", "end", "start_ms", "end_ms"):
                if (time := milliseconds(value, bare=field.endswith("_ms"))) is not None:
                    fields[field.removesuffix("_ms") + "_ms"] = time
            elif field == "glossed":
                fields[field] = _spans(value, (segment.source, segment.target))
            elif field in ("classes", "constituents"):
                fields[field] = tuple("" if label == "_" else label for label in value.split())
            else:
                fields[field] = value
    return replace(segment, **fields)


def _spans(cell: str, sides: tuple[str, str]) -> tuple[Glossed, ...]:
    """Where each annotation stands in a line of glosses. None if the line was edited since."""
    found = [_SPAN.fullmatch(span) for span in cell.split()]
    spans = tuple(Glossed._make(n and int(n) for n in span.groups()) for span in found if span)
    fits = any(" ".join(side[span.start : span.end] for span in spans) == side for side in sides)
    return spans if all(found) and fits else ()


def write_pairs(segments: Sequence[Segment], pair: Pair, file: IO[str], separator: str) -> None:
    """Two bare columns; or, where ELAN gave times or labels, a header and a column for each."""
    fields = [field for field in _DETAILS if any(getattr(s, field) for s in segments)]
    fields = ["origin", *fields] if fields else []
    titles = ["gloss_spans" if field == "glossed" else field for field in fields]
    rows = [[*pair, *titles]] if fields or separator != "\t" else []
    rows += ([s.source, s.target, *(_cell(getattr(s, f)) for f in fields)] for s in segments)
    if separator == "\t":
        file.writelines("\t".join(re.sub(r"[\t\n]", " ", c) for c in row) + "\n" for row in rows)
    else:
        csv.writer(file, delimiter=separator, lineterminator="\n").writerows(rows)


def _label(label: str | Glossed) -> str:
    if isinstance(label, str):
        return "_".join(label.split()) or "_"
    timed = label.start_ms is not None and label.end_ms is not None
    return f"{label.start}-{label.end}" + f"@{label.start_ms}-{label.end_ms}" * timed


def _cell(value: str | int | tuple[str | Glossed, ...] | None) -> str:
    if isinstance(value, tuple):
        return " ".join(map(_label, value))
    return "" if value is None else str(value)
