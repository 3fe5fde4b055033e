"""ELAN's interlinear HTML export."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from html.parser import HTMLParser
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.elan.exports import annotation, read_time
from lexforge.formats.elan.linked_media import video_beside
from lexforge.formats.elan.tiers import Recording, Tier
from lexforge.formats.elan.timeline import Annotation
from lexforge.text.decoding import normalise, read_text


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
