"""A file's tables as they are to be read: which sheets, and which columns of each."""

from __future__ import annotations

import re
import shlex
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from itertools import islice
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.tables.asides import Asides, quoted, without_titles
from lexforge.formats.tables.headings import SIDE_ROLES, column_name, listed, meaning
from lexforge.formats.tables.looks import are_alike, milliseconds
from lexforge.formats.tables.rows import Row, Sheet, Table, as_table
from lexforge.formats.tables.side_choice import (
    UNKNOWN,
    Column,
    SideChooser,
    UnsureError,
    clue,
    columns_of,
)
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair, is_signed
from lexforge.progress import SILENT
from lexforge.text.pos import ud_tag

__all__ = [
    "Column", "Layout", "UnsureError", "chosen_tables", "columns_of", "lay_out",
    "lay_out_all",
]  # fmt: skip

_SCALE = re.compile(r"\b0 ?(?:-|–|a|to) ?100?\b")


@dataclass(frozen=True, slots=True)
class Layout:
    """A table, with the columns of each side and those of any other fields."""

    table: Table
    pair: Pair
    sources: list[int]  # the main one first
    targets: list[int]
    fields: dict[str, int]  # by role
    columns: list[Column]
    words: bool  # it is read as a dictionary
    note: Callable[[str], None] = SILENT.note  # hears of rows that are left out

    @property
    def turned(self) -> bool:
        """Whether the glosses are the source."""
        return is_signed(self.pair.source) and not is_signed(self.pair.target)

    @property
    def text(self) -> Column:
        return self.columns[(self.targets if self.turned else self.sources)[0]]

    @property
    def glosses(self) -> Column:
        return self.columns[(self.sources if self.turned else self.targets)[0]]

    @property
    def asides(self) -> Asides:
        text, glosses = self.text, self.glosses
        return Asides.of((text.title, glosses.title), text.looks, glosses.looks, self.words)

    def examples(self) -> Iterator[tuple[str, str]]:
        """The text and glosses of the first rows."""
        is_aside = self.asides
        for row in self.table.sample:
            both = row.cell(self.text.place), row.cell(self.glosses.place)
            if all(both) and not is_aside(*both):
                yield both

    def account(self, used: Iterable[str], first: Sequence[str] = ()) -> str:
        """What was read and what was left, with the `first` text and glosses as an example."""
        sides = [" + ".join(self.columns[i].label for i in s) for s in (self.sources, self.targets)]
        cells = (first or next(self.examples(), ()))[:: -1 if self.turned else 1]
        example = " → ".join(
            "".join(filter(str.isprintable, " ".join(c.split())))[:60] for c in cells
        )
        text = f"Reading {f'sheet {self.table.name!r}, ' if self.table.name else ''}column"
        text += f" {sides[0]} as {self.pair.source} and {sides[1]} as {self.pair.target}"
        text += f", such as {example}{'.' * (example[-1] not in '.?!')}" if example else "."
        read = {self.fields[role]: role.split()[0] for role in used if role in self.fields}
        also = [
            (label := self.columns[i].label) + f" as {role}" * (role != label.strip("'"))
            for i, role in sorted(read.items())
        ]
        also = ["the other columns of an export"] if "methods" in read.values() else also
        text += f" Also read: {', '.join(also)}." if also else ""
        taken = {*self.sources, *self.targets, *read}
        left = [c.label for c in self.columns if c.place not in taken and c.looks.values]
        text += f" Left out: column {', '.join(left)}." if left else ""
        titles = [r for r in self.table.titles if any(r.cells) and r.cell(0)[:5] != "File:"]
        return text + (f" Left out above the table: {quoted(titles)}." if titles else "")

    def tell_of(self, rows: Sequence[Row], why: str) -> None:
        if rows:
            sheet = f" of sheet {self.table.name!r}" if self.table.name else ""
            self.note(f"Left out{sheet}, {why}: {quoted(rows)}.")


def _fields(columns: Sequence[Column], taken: Sequence[Column]) -> dict[str, int]:
    """The other columns by role. Further ones of videos are `video 2` and so on."""
    found: dict[str, int] = {}
    for column in sorted(columns, key=lambda column: (not column.said.whole, column.said.rank)):
        role, looks = column.said.role, column.looks
        if column in taken:
            continue
        if looks.values:
            if role == "weight" and (looks.scores or "%" in column.title):
                role = "score"
            if role == "reviewer" and looks.verdicts and max(map(len, looks.values)) > 1:
                role = "status"
            if not role and looks.judgements:
                role = "status"
            if role in ("", "note") and _SCALE.search(column.title) and not looks.worded:
                role = "score"  # a grade, which is `nota` too
            if role == "pos" and looks.share(ud_tag) < 0.5:  # a category such as `animals`
                role = ""
            if role in ("start", "end") and not looks.share(milliseconds):  # in no known unit
                role = ""
            if role == "video" and not looks.share(lambda value: "." in value):
                role = ""
            if looks.videos and role in ("", "origin", *SIDE_ROLES):
                if role == "origin":
                    found.setdefault(role, column.place)
                # A link under a heading such as `Fonte` is where the row came from.
                cited = column.said.side == "provenance" and looks.values[0].startswith("http")
                role = "" if cited else "video"
            elif not role and looks.tags and {*map(str.lower, looks.values)} != {"s", "n"}:
                role = "pos"
            elif not (role or column.title) and looks.scores:
                role = "score"
        if role == "video" and role in found:
            role = f"video {column.place}"
        if role:
            found.setdefault(role, column.place)
    return found


def _stacked(table: Table, pair: Pair) -> Table:
    """Blocks of the same columns that stand side by side, as one table."""
    columns = [c for c in columns_of(table, pair) if c.title or c.looks.values]
    keys = [column_name(c.title) if table.header else c.looks.glossed for c in columns]
    for size in range(2, len(keys) // 2 + 1):
        if keys == keys[:size] * (len(keys) // size) and len({*keys}) == size:
            break
    else:
        return table
    blocks = [[c.place for c in columns[i : i + size]] for i in range(0, len(keys), size)]
    if not table.header:
        both = [(r.cell(one), r.cell(other)) for one, other in blocks[1:] for r in table.sample]
        if 2 * sum(are_alike(*cells) for cells in both) < sum(map(all, both)):
            return table

    def cut(rows: Iterable[Row]) -> Iterator[Row]:
        parts = (Row(row.line, list(map(row.cell, block))) for row in rows for block in blocks)
        return (part for part in parts if any(part.cells))

    header = table.header and next(cut([table.header]))
    return replace(table, header=header, rows=cut(table.rows), sample=list(cut(table.sample)))


def lay_out(table: Table, pair: Pair, wanted: Wanted, path: Path, words: bool) -> Layout:
    """Choose a table's columns. `words` says that it is a dictionary, and not a corpus."""
    table = without_titles(table, pair, wanted)
    table = table if wanted.text or wanted.gloss else _stacked(table, pair)
    chooser = SideChooser(table, pair, wanted, path, words)
    sources, targets = chooser.sides()
    places = ([column.place for column in side] for side in (sources, targets))
    fields = _fields(chooser.columns, [*sources, *targets])
    return Layout(table, pair, next(places), next(places), fields, chooser.columns, words)


def _sheets_named(sheets: Sequence[Sheet], name: str) -> list[Sheet]:
    return (
        [sheet for sheet in sheets if sheet.name == name]
        or [sheet for sheet in sheets if fnmatchcase(sheet.name.lower(), name.lower())]
        or [sheet for number, sheet in enumerate(sheets, 1) if str(number) == name]
    )


def chosen_tables(
    sheets: Sequence[Sheet],
    wanted: Wanted,
    path: Path,
    is_header: Callable[[list[str]], bool],
    note: Callable[[str], None],
    blanks: bool = False,
) -> list[Table]:
    """The sheets that were named, or else those that are visible and not empty."""
    asked = set()
    for name in wanted.sheets:
        if not (found := _sheets_named(sheets, name)):
            names = ", ".join(repr(sheet.name) for sheet in sheets if sheet.name)
            raise InputError(f"has no sheet {name!r}", f"Its sheets are: {names or 'none'}.", path)
        asked |= {sheet.name for sheet in found}
    shown = {sheet.name for sheet in sheets if not sheet.hidden}
    asked = asked or {n for n in shown if column_name(n) not in listed("other_sheets")} or shown
    for sheet in sheets:
        for remark in sheet.remarks if sheet.name in asked else ():
            note(remark)
        if sheet.name not in asked and wanted.sheets:
            note(f"Left out sheet {sheet.name!r}.")
        elif sheet.name not in asked:
            note(
                _left_out(
                    sheet.name,
                    "it is hidden" if sheet.hidden else "its name suggests that it holds no data",
                )
            )
    tables = [as_table(sheet, is_header, blanks) for sheet in sheets if sheet.name in asked]
    return [table for table in tables if table.sample] or tables[:1] or [as_table(Sheet(()), bool)]


def _left_out(sheet: str, cause: str) -> str:
    return f"Left out sheet {sheet!r}: {cause}. To read it, give --sheet {shlex.quote(sheet)}."


def _sureness(layout: Layout) -> tuple[bool, int, int]:
    sides = [layout.columns[places[0]] for places in (layout.sources, layout.targets)]
    headed = sum(clue(c.said, layout.pair, side) > UNKNOWN for side, c in enumerate(sides))
    fits = layout.text.looks.sentences != layout.words
    return fits, headed + layout.glosses.looks.glossed, len(layout.table.sample)


def _likeness(layout: Layout) -> float:
    alike = [are_alike(*both) for both in islice(layout.examples(), 50)]
    return sum(alike) / max(len(alike), 1)


def _is_foreign(layout: Layout) -> bool:
    """Whether a sheet is named for another sign language than the pair's."""
    code = meaning(layout.table.name, layout.pair).language
    return is_signed(code) and code not in layout.pair


def _is_like(layout: Layout, best: Layout) -> bool:
    """A sheet with no header must have its columns where the surest one has them."""
    if layout.words and _sureness(best)[0] and not _sureness(layout)[0]:
        return False
    titles = [(each.text.title, each.glosses.title) for each in (layout, best)]
    if all(titles[0]) and (titles[0] == titles[1] or _sureness(layout)[1] > 1):
        return True
    if all(titles[0]) and _likeness(layout) < _likeness(best) / 4:  # such as names and initials
        return False
    return all(
        one.place == other.place
        and one.looks.glossed == other.looks.glossed
        and abs(one.looks.length - other.looks.length) <= max(1.5, other.looks.length / 2)
        for one, other in ((layout.text, best.text), (layout.glosses, best.glosses))
    )


def lay_out_all(
    tables: Sequence[Table],
    lay: Callable[[Table], Layout],
    wanted: Wanted,
    note: Callable[[str], None],
) -> Iterator[Layout]:
    """Every sheet of like shape. `note` hears of the others."""
    if len(tables) == 1 or wanted.sheets:
        yield from (replace(lay(table), note=note) for table in tables)
        return
    layouts, errors = [], []
    for table in tables:
        try:
            layouts.append(replace(lay(table), note=note))
        except InputError as error:
            errors.append((table, error))
    if not layouts:
        raise max(errors, key=lambda failed: len(failed[0].sample))[1]
    own = [layout for layout in layouts if not _is_foreign(layout)] or layouts
    best = max(own, key=_sureness)
    for table, problem in errors:
        note(_left_out(table.name, problem.problem.removeprefix(f"in sheet {table.name!r}, ")))
    for layout in layouts:
        if not any(layout is each for each in own):
            note(_left_out(layout.table.name, "it is named for another sign language"))
        elif layout is best or _is_like(layout, best):
            yield _continuing(layout, best)
        else:
            note(_left_out(layout.table.name, "its columns are unlike the others'"))


def _continuing(layout: Layout, best: Layout) -> Layout:
    """A sheet with no header has the scores, statuses and notes where the headed one has them."""
    if layout.table.header or len(layout.columns) > len(best.columns):
        return layout
    fields = {role: place for role, place in best.fields.items() if place < len(layout.columns)}
    return replace(layout, fields=layout.fields | fields)
