"""ELAN's tab-delimited export, in both its layouts."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import permutations
from pathlib import Path, PureWindowsPath
from typing import NamedTuple

from lexforge.errors import InputError
from lexforge.formats.elan.linked_media import Linked, video_beside, videos
from lexforge.formats.elan.tier_names import names_table, read_name
from lexforge.formats.elan.tiers import Recording, Tier
from lexforge.formats.elan.timeline import Annotation
from lexforge.formats.tables.headings import column_name
from lexforge.formats.tables.looks import is_glossed
from lexforge.formats.tables.rows import Row, Table

# ELAN's ways to write a time, each with the milliseconds in its fields. Frames are taken as PAL's.
_TIME_FORMATS = (
    (re.compile(r"(\d{1,3}):(\d\d):(\d\d[.,]\d{1,3})"), (3_600_000, 60_000, 1000)),
    (re.compile(r"(\d{1,3}):(\d\d):(\d\d):(\d\d)"), (3_600_000, 60_000, 1000, 40)),
    (re.compile(r"(\d{1,9}[.,]\d{1,3})"), (1000,)),
    (re.compile(r"(\d{1,12})"), (1,)),
)
_MEDIA = re.compile(
    r'"?(?:#|\\ELANMediaURL )((?:file|https?):.{1,999}?)(?: -- offset: (\d{1,12}).*)?$'
)


def read_time(cell: str) -> tuple[int, float] | None:
    """Which format a time is in, and its milliseconds."""
    for number, (pattern, units) in enumerate(_TIME_FORMATS):
        if found := pattern.fullmatch(cell):
            fields = (float(part.replace(",", ".")) for part in found.groups())
            return number, sum(part * unit for part, unit in zip(fields, units, strict=True))
    return None


def annotation(start: float, end: float, value: str, line: int) -> Annotation:
    return Annotation(start, max(end, start + 0.01), " ".join(value.split()), line)


def linked_media(lines: Iterable[str]) -> Iterator[Linked]:
    """The media that an export names above its annotations."""
    for line in lines:
        if found := _MEDIA.match(line):
            yield Linked(found[1].strip(), time_origin_ms=int(found[2] or 0))


def _time_heading(cell: str) -> str:
    """`begin`, `end` or `duration`, if a header names one in some language of ELAN's."""
    name = column_name(cell[:100])
    headings: dict[str, str] = names_table("export_times")
    return next((kind for kind, text in headings.items() if re.match(f"({text})\\b", name)), "")


def is_export_header(cells: list[str]) -> bool:
    """Whether a row heads an export."""
    kinds = set(map(_time_heading, cells))
    return "begin" in kinds and len(kinds - {""}) > 1


def _is_data(row: Row) -> bool:
    return any(row.cells) and not re.match(r'"?#(?![A-Z/0]+[!?A]$)', row.cell(0))  # but #N/A


def _is_file(cell: str) -> bool:
    return cell.lower().endswith(".eaf")


class _Listing(NamedTuple):
    """The columns of the layout with an annotation on each row."""

    tier: int
    participant: int | None
    times: list[int]
    value: int


def _listing(sample: Sequence[Row]) -> _Listing | None:
    rows = list(filter(_is_data, sample))
    if rows and not any(map(read_time, rows[0].cells[:20])):
        rows = rows[1:]  # a header
    width = min(max((len(row.cells) for row in rows[:5]), default=0), 20)
    times = [i for i in range(width) if _mostly(rows, i, read_time)]
    if len(times) < 2:
        return None
    values = {i: {row.cell(i) for row in rows} for i in range(width) if i not in times}
    values = {i: found for i, found in values.items() if not _mostly(rows, i, _is_file)}

    def roles(column: int) -> set[str]:
        names = (name for name in values[column] if name.count(" ") < 6)
        return {read_name(name).role for name in names} & {"gloss", "text"}

    after = next(i for i in range(times[0], width + 1) if i not in times)
    # ELAN's own order. A table of pairs may have times too, but then has two texts on a row.
    if 0 < times[0] < 4 and after - times[0] > 1 and after in values and all(values[0]):
        paired = any(_mostly(rows, i, bool) for i in values if i > after)
        worded = any(len(cell.split()) > 3 for i in range(times[0]) for cell in values.get(i, ()))
        if (roles(0) and len(values[0]) < len(rows)) or not (paired or worded):
            return _Listing(0, 1 if times[0] > 1 else None, list(range(times[0], after)), after)
    # Or as a spreadsheet or a script has rearranged it.
    tiers = [i for i in values if len(values[i]) <= len(rows) / 2 and len(roles(i)) == 2]
    others = sorted(set(values).difference(tiers[:1]), key=lambda i: len(values[i]))
    if not (tiers and others):
        return None
    # A tier has one participant.
    owned = len(values[tiers[0]])
    people = [i for i in others[:-1] if len({(r.cell(tiers[0]), r.cell(i)) for r in rows}) == owned]
    return _Listing(tiers[0], next(reversed(people), None), times, others[-1])


def _mostly(rows: Sequence[Row], column: int, test: Callable[[str], object]) -> bool:
    if not any(test(row.cell(column)) for row in rows[:5]):
        return False
    return sum(bool(test(row.cell(column))) for row in rows) >= 0.8 * len(rows)


def _column_named(header: Row, kind: str) -> int | None:
    names = names_table("export_columns")[kind].split(", ")
    return next((i for i, cell in enumerate(header.cells) if column_name(cell) in names), None)


def is_export(table: Table) -> bool:
    """Whether a table is one of ELAN's tab-delimited exports."""
    if table.header and is_export_header(table.header.cells):
        return True
    if (listing := _listing(table.sample)) is None or table.header is None:
        return listing is not None
    named = {read_name(row.cell(listing.tier)).role for row in table.sample}
    return _column_named(table.header, "tier") is not None or named >= {"gloss", "text"}


_Collected = dict[str, dict[tuple[str, str], list[Annotation]]]  # file, (tier, participant)


def read_export(table: Table, path: Path, name: str) -> Iterator[Recording]:
    """The recordings of a tab-delimited export, which may cover several files."""
    files: _Collected = defaultdict(lambda: defaultdict(list))
    if table.header and is_export_header(table.header.cells):
        _read_columns(table.header, table, path, files)
    else:
        _read_rows(table, path, files)
    top = (" ".join(row.cells) for row in (*table.titles, *table.sample[:50]))
    linked = list(linked_media(top)) if len(files) == 1 else []
    for file, tiers in files.items():
        yield Recording(
            file or name,
            [Tier(tier, sorted(items), who) for (tier, who), items in tiers.items()],
            media=videos(linked, path) or video_beside(path.parent / (_base(file) or path.name)),
        )


def _base(file: str) -> str:
    return PureWindowsPath(file.replace("\0", "")).name


def _milliseconds(row: Row, column: int, path: Path) -> float:
    if time := read_time(row.cell(column)):
        return time[1]
    raise InputError(
        f"{row.cell(column)[:30]!r} is not a time",
        "Export the file again from ELAN, with begin and end times.",
        path,
        row.line,
    )


def _spans(rows: Sequence[Row], listing: _Listing, path: Path) -> list[tuple[float, float]]:
    """Begin, end and duration each come in every format that was ticked."""
    columns, rearranged = listing.times, listing.tier > 0
    formats = [(read_time(rows[0].cell(column)) or (0, 0))[0] for column in columns]
    usual = max(formats, key=formats.count)
    alike = [column for column, kind in zip(columns, formats, strict=True) if kind == usual]
    columns = alike[:4] if len(alike) > 1 else columns[:2]
    times = [[_milliseconds(row, column, path) for row in rows] for column in columns]
    for starts, ends, lengths in permutations(times, 3):
        if all(abs(a + d - b) <= 41 for a, b, d in zip(starts, ends, lengths, strict=True)):
            starts = max(starts, lengths, key=sum) if rearranged else starts
            return list(zip(starts, ends, strict=True))
    spans = list(zip(times[0], times[1], strict=True))
    backwards = sum(end < start for start, end in spans)
    if rearranged and backwards == len(spans):
        return [(end, start) for start, end in spans]
    return [(start, end + start * (2 * backwards > len(spans))) for start, end in spans]


def _read_rows(table: Table, path: Path, files: _Collected) -> None:
    listing = _listing(table.sample)
    assert listing is not None
    rows = list(filter(_is_data, table.rows))
    rows = rows if any(read_time(rows[0].cell(i)) for i in listing.times) else rows[1:]
    for row, span in zip(rows, _spans(rows, listing, path), strict=True):
        file = next(filter(_is_file, row.cells), "")
        annotations = files[file][row.cell(listing.tier), row.cell(listing.participant)]
        if value := row.cell(listing.value):
            annotations.append(annotation(span[0], span[1], value, row.line))


def _runs_on(last: Annotation, start: float, value: str, adjacent: bool, sign: bool) -> bool:
    """ELAN repeats a long annotation on the row of each one that it spans."""
    if last.value != " ".join(value.split()):
        return False
    return start < last.end if sign else adjacent or (" " in value and start < last.end + 2000)


def _read_columns(header: Row, table: Table, path: Path, files: _Collected) -> None:
    kinds = [_time_heading(cell) for cell in header.cells]
    begin, end, duration = (
        kinds.index(kind) if kind in kinds else None for kind in ("begin", "end", "duration")
    )
    file, folder, tier, who = (_column_named(header, k) for k in ("file", "path", "tier", "signer"))
    file = folder if file is None else file
    columns = [
        i
        for i, title in enumerate(header.cells)
        if title and not kinds[i] and i not in (file, folder, tier, who)
    ]
    if tier is not None:  # an annotation on each row, as a search's results have it
        value_column = _column_named(header, "value")
        columns = columns[-1:] if value_column is None else [value_column]
    above = Row(0, [])
    for row in filter(_is_data, table.rows):
        if row.cells == header.cells:  # exports that were joined
            continue
        start = _milliseconds(row, begin or 0, path)
        if end is None:
            stop = start + _milliseconds(row, len(kinds) if duration is None else duration, path)
        else:
            stop = _milliseconds(row, end, path)
        for column in columns:
            name = header.cells[column] if tier is None else row.cell(tier)
            found = files[row.cell(file)][name, row.cell(who)]
            if not (value := row.cell(column)):
                continue
            sign = tier is not None or read_name(name).role == "gloss" or is_glossed(value)
            if found and _runs_on(found[-1], start, value, value == above.cell(column), sign):
                found[-1] = found[-1]._replace(end=max(stop, found[-1].end))
            else:
                found.append(annotation(start, stop, value, row.line))
        above = row
