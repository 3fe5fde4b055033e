"""What ELAN exports: interlinear HTML, and tab-delimited text in both its layouts."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path, PureWindowsPath

from lexforge.errors import InputError
from lexforge.formats.elan.linked_media import Linked, video_beside, videos
from lexforge.formats.elan.tier_names import names_table, read_name
from lexforge.formats.elan.tiers import Recording, Tier
from lexforge.formats.elan.timeline import Annotation
from lexforge.formats.tables.headings import column_name
from lexforge.formats.tables.looks import is_glossed
from lexforge.formats.tables.rows import Row, Table
from lexforge.text.decoding import normalise, read_text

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


@dataclass
class _Cell:
    kind: str
    columns: int
    line: int
    text: list[str] = field(default_factory=list)


class _Blocks(HTMLParser):
    """The rows of each table. Only tags are followed, so no depth of nesting costs anything."""

    def __init__(self) -> None:
        super().__init__()
        self.blocks: list[list[list[_Cell]]] = [[]]
        self._cell: _Cell | None = None

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self.blocks.append([])
            self._cell = None
        elif tag == "tr":
            self.blocks[-1].append([])
        elif tag == "td" and self.blocks[-1]:
            span = dict(attrs).get("colspan") or ""
            columns = max(int(span), 1) if span.isdecimal() and len(span) < 6 else 1
            self._cell = _Cell(dict(attrs).get("class") or "", columns, self.getpos()[0])
            self.blocks[-1][-1].append(self._cell)
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "tr", "table"):
            self._cell = None

    def handle_data(self, data: str) -> None:
        if self._cell:
            self._cell.text.append(data)


def _placed(row: list[_Cell], offset: int) -> Iterator[Annotation]:
    """A row's filled cells, with columns in place of times."""
    for cell in row[1:]:
        if text := normalise("".join(cell.text)).strip():
            yield annotation(offset, offset + cell.columns, text, cell.line)
        offset += cell.columns


def read_html(path: Path, name: str) -> Recording:
    """An interlinear export. It has times only if it was made with time codes shown."""
    parser = _Blocks()
    try:
        parser.feed(read_text(path))
    except AssertionError as error:  # how html.parser refuses a broken declaration
        raise InputError(f"is not sound HTML ({error})", "Export it again.", path) from None
    by_column: dict[str, list[Annotation]] = defaultdict(list)
    clock: list[tuple[Annotation, float, float]] = []
    offset = 0
    for block in parser.blocks:
        for row in filter(None, block):
            if row[0].kind == "label":
                by_column[normalise("".join(row[0].text)).strip()] += _placed(row, offset)
            elif row[0].kind == "tclabel":
                for code in _placed(row, offset):
                    times = [read_time(part.strip()) for part in code.value.split("-")]
                    if len(times) == 2 and times[0] and times[1]:
                        clock.append((code, times[0][1], times[1][1]))
        offset += max((sum(cell.columns for cell in row) for row in block), default=0)
    if not by_column:
        raise InputError(
            "holds no tiers as ELAN's interlinear HTML export has them",
            "Give the .eaf file itself. For documents, use `lexforge corpus align`.",
            path,
        )
    timed = _on_the_clock(by_column, clock)
    tiers = [Tier(tier, sorted(items)) for tier, items in (timed or by_column).items()]
    return Recording(name, tiers, timed is not None, video_beside(path))


def _on_the_clock(
    tiers: dict[str, list[Annotation]], clock: list[tuple[Annotation, float, float]]
) -> dict[str, list[Annotation]] | None:
    """Annotations with the times of the codes below them, or None if some have none."""
    clock.sort(key=lambda entry: (entry[0].start, -entry[0].end))
    starts = [code.start for code, _, _ in clock]
    timed = defaultdict(list)
    for tier, items in tiers.items():
        for item in items:
            position = bisect_right(starts, item.start)
            near = reversed(clock[max(position - 200, 0) : position])
            covering = next((entry for entry in near if entry[0].end >= item.end), None)
            if covering is None:
                return None
            code, start, end = covering
            rate = (end - start) / (code.end - code.start)
            first, last = (start + (column - code.start) * rate for column in item[:2])
            timed[tier].append(annotation(first, last, item.value, item.line))
    return timed or None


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
    return any(row.cells) and not row.cell(0).startswith(("#", '"#'))


def _is_file(cell: str) -> bool:
    return cell.lower().endswith(".eaf")


def _time_columns(sample: Sequence[Row]) -> range:
    """In the layout with an annotation on each row, the columns between its tier and its value."""
    rows = list(filter(_is_data, sample))
    rows = rows[1:] if rows and not any(map(read_time, rows[0].cells[:5])) else rows  # a header
    if not rows or any(not row.cell(0) or read_time(row.cell(0)) for row in rows):
        return range(0)
    width = max(len(row.cells) for row in rows[:5])
    timed = [all(read_time(row.cell(column)) for row in rows) for column in range(min(width, 20))]
    first = timed.index(True) if True in timed[:4] else 0
    last = [*timed, False].index(False, first)
    if not (first and last - first >= 2 and last < width):
        return range(0)
    # A table of pairs may have times too, but then has two texts on a row and no tier's name.
    paired = sum(any(c and not _is_file(c) for c in row.cells[last + 1 :]) for row in rows)
    named = any(read_name(name).role in ("gloss", "text") for name in {r.cell(0) for r in rows})
    worded = any(len(cell.split()) > 3 for row in rows for cell in row.cells[:first])
    return range(first, last) if named or not (2 * paired > len(rows) or worded) else range(0)


def _column_named(header: Row, kind: str) -> int | None:
    names = names_table("export_columns")[kind].split(", ")
    return next((i for i, cell in enumerate(header.cells) if column_name(cell) in names), None)


def is_export(table: Table) -> bool:
    """Whether a table is one of ELAN's tab-delimited exports."""
    if table.header and is_export_header(table.header.cells):
        return True
    listed = table.header is None or _column_named(table.header, "tier") is not None
    return listed and bool(_time_columns(table.sample))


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


def _read_rows(table: Table, path: Path, files: _Collected) -> None:
    columns = _time_columns(table.sample)
    rows = list(filter(_is_data, table.rows))
    rows = rows if read_time(rows[0].cell(columns[0])) else rows[1:]
    # Begin, end and duration each come in every format that was ticked.
    formats = [(read_time(rows[0].cell(column)) or (0, 0))[0] for column in columns]
    second = columns[formats.index(formats[0], 1) if formats[0] in formats[1:] else 1]
    spans = [(_milliseconds(r, columns[0], path), _milliseconds(r, second, path)) for r in rows]
    durations = 2 * sum(end < start for start, end in spans) > len(spans)
    for row, (start, end) in zip(rows, spans, strict=True):
        file = next(filter(_is_file, row.cells[columns.stop + 1 :]), "")
        annotations = files[file][row.cells[0], row.cell(1) if columns.start > 1 else ""]
        if value := row.cell(columns.stop):
            annotations.append(annotation(start, end + start * durations, value, row.line))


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
