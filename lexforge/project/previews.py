"""How a table would be read, for a front to show before anything is stored."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.corpora.table import FIELDS
from lexforge.formats.dictionaries.detection import TABLES, format_of
from lexforge.formats.dictionaries.draft import Choices, Draft
from lexforge.formats.dictionaries.files import draft_of
from lexforge.formats.dictionaries.tabular import signbank, word_lists
from lexforge.formats.tables.columns import Layout, lay_out, lay_out_all
from lexforge.formats.tables.rows import Table
from lexforge.formats.tables.sheets import read_sheets
from lexforge.formats.tables.side_choice import Column, UnsureError, columns_of
from lexforge.formats.wanted import Names, Wanted
from lexforge.languages import Pair
from lexforge.project.workspace import Workspace, pair_of

_ROWS, _VALUES = 5, 3


@dataclass(frozen=True, slots=True)
class ColumnPreview:
    number: int  # from 1
    title: str
    role: str  # text, gloss, or a field such as score; empty if it is left out
    values: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class SheetPreview:
    name: str  # empty in a file that has no sheets
    read: bool
    why: str = ""  # it is left out
    columns: tuple[ColumnPreview, ...] = ()
    rows: tuple[tuple[str, str], ...] = ()  # the first texts, with their glosses


@dataclass(frozen=True, slots=True)
class TablePreview:
    pair: str
    sheets: tuple[SheetPreview, ...]
    doubt: str = ""  # why it cannot be read as it is. The columns' roles are then a guess
    sentences: bool = False  # it looks like a corpus rather than a dictionary


def is_table(path: str | Path) -> bool:
    """Whether a file is read as rows and columns."""
    try:
        return format_of(Path(path)) in TABLES
    except InputError:
        return False


def _columns(columns: Iterable[Column], roles: Mapping[int, str]) -> tuple[ColumnPreview, ...]:
    return tuple(
        ColumnPreview(c.place + 1, c.title, roles.get(c.place, ""), tuple(c.looks.values[:_VALUES]))
        for c in columns
        if c.title or c.looks.values
    )


def _laid_out(layout: Layout, fields: Mapping[str, int]) -> SheetPreview:
    sides = (layout.sources, layout.targets)[:: -1 if layout.turned else 1]
    roles = {place: role.split()[0] for role, place in fields.items()}
    roles |= dict.fromkeys(sides[0], "text") | dict.fromkeys(sides[1], "gloss")
    rows = tuple(islice(layout.examples(), _ROWS))
    return SheetPreview(layout.table.name, True, "", _columns(layout.columns, roles), rows)


def _signbank(table: Table, pair: Pair) -> SheetPreview:
    text, gloss = signbank.sides(table.header.cells if table.header else [], pair.source)
    roles = {gloss: "gloss"} | ({} if text is None else {text: "text"})
    rows = tuple((row.cell(text), row.cell(gloss)) for row in table.sample[:_ROWS])
    return SheetPreview(table.name, True, "", _columns(columns_of(table, pair), roles), rows)


def _read(draft: Draft, tables: list[Table], corpus: bool) -> TablePreview:
    if banks := [t for t in tables if not corpus and word_lists.is_signbank(t, draft)]:
        pair = signbank.pair_of(draft, banks[0])
        return TablePreview(str(pair), tuple(_signbank(table, pair) for table in banks))
    if corpus:
        found = lay_out_all(
            tables,
            lambda table: lay_out(table, draft.expected, draft.wanted, draft.path, words=False),
            draft.wanted,
            draft.notes.append,
        )
        layouts = [(each, {r: p for r, p in each.fields.items() if r in FIELDS}) for each in found]
    else:
        found = iter(word_lists.layouts_of(draft, tables))
        layouts = [(each, word_lists.fields_read(draft, each)) for each in found]
    first = layouts[0][0]
    sheets = tuple(_laid_out(*each) for each in layouts)
    return TablePreview(str(first.pair), sheets, "", first.text.looks.sentences)


def preview_table(
    project: Workspace,
    path: str | Path,
    *,
    corpus: bool = False,
    pair: str | None = None,
    text_column: Names = (),
    gloss_column: Names = (),
    sheet: Names = (),
) -> TablePreview:
    """The sheets and columns that `import` would read, or `align` if it is a `corpus`."""
    choices = Choices(Wanted.of(text_column, gloss_column, sheet))
    asked = pair_of(project, pair) if pair or corpus else None
    draft = draft_of(Path(path), asked, "tsv", pair_of(project), choices)
    tables = word_lists.tables_of(draft)
    guess: dict[int, str] = {}
    try:
        shown = _read(draft, tables, corpus)
    except UnsureError as error:
        guess = {c.place: role for c, role in zip(error.guess, ("text", "gloss"), strict=False)}
        long = any(column.looks.sentences for column in error.guess or error.columns)
        shown = TablePreview(str(draft.expected), (), error.problem, long)
    sheets = {each.name: each for each in shown.sheets}
    for table in tables:
        if table.name not in sheets:
            roles = guess if len(tables) == 1 or repr(table.name) in shown.doubt else {}
            columns = _columns(columns_of(table, draft.expected), roles)
            sheets[table.name] = SheetPreview(table.name, False, _why(draft, table.name), columns)
    names = [each.name for each in read_sheets(path)]
    every = (sheets.get(name) or SheetPreview(name, False, _why(draft, name)) for name in names)
    return TablePreview(shown.pair, tuple(every), shown.doubt, shown.sentences)


def _why(draft: Draft, sheet: str) -> str:
    start = f"Left out sheet {sheet!r}: "
    note = next((note for note in draft.notes if note.startswith(start)), "")
    return note.removeprefix(start).partition(". To read it")[0]
