"""Which sheets and columns hold the two sides, by their headers and their contents together."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.tables.headings import SIDE_ROLES, Meaning, column_name, meaning
from lexforge.formats.tables.looks import Looks, are_alike, is_glossed
from lexforge.formats.tables.rows import Row, Sheet, Table, as_table
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair, is_signed

_NAMED, _LIKELY, _POSSIBLE, _UNKNOWN, _NOT = 4, 3, 2, 1, 0  # what a header says of a side


class UnsureError(InputError):
    """A table or recording whose two sides cannot be told. Among others, it is passed over."""


@dataclass(frozen=True, slots=True)
class Column:
    place: int
    title: str
    said: Meaning
    looks: Looks

    @property
    def label(self) -> str:
        return repr(self.title[:40]) if self.title else str(self.place + 1)

    @property
    def is_wordy(self) -> bool:
        looks = self.looks
        return looks.worded and not (looks.repeats or looks.tags or looks.scores)


@dataclass(frozen=True, slots=True)
class Layout:
    """A table, with the columns of each side and those of any other fields."""

    table: Table
    pair: Pair
    sources: list[int]  # in a dictionary, numbered columns may hold further words
    targets: list[int]
    fields: dict[str, int]  # by role
    columns: list[Column]

    def account(self, used: Sequence[str]) -> str:
        """What was read and what was left, with a row as an example."""
        sides = [", ".join(self.columns[i].label for i in s) for s in (self.sources, self.targets)]
        pairs = ((r.cell(self.sources[0]), r.cell(self.targets[0])) for r in self.table.sample)
        example = " → ".join(" ".join(c.split())[:60] for c in next(filter(all, pairs), ()))
        text = f"Reading {f'sheet {self.table.name!r}, ' if self.table.name else ''}column"
        text += f" {sides[0]} as {self.pair.source} and {sides[1]} as {self.pair.target}"
        read = {self.fields[role]: role for role in used if role in self.fields}
        text += "".join(f", {self.columns[i].label} as {role}" for i, role in read.items())
        text += f", such as {example}." if example else "."
        taken = {*self.sources, *self.targets, *read}
        left = [c.label for c in self.columns if c.place not in taken and c.looks.values]
        text += f" Left out: column {', '.join(left)}." if left else ""
        titles = sum(any(row.cells) and row.cell(0)[:5] != "File:" for row in self.table.titles)
        titles -= self.table.header is not None
        return text + (f" Rows left out above the table: {titles}." if titles > 0 else "")


def columns_of(table: Table, pair: Pair) -> list[Column]:
    header = table.header or Row(0, [])
    body = [row for row in table.sample if len(row.cells) > 1]
    width = max(len(row.cells) for row in (header, *body))
    return [
        Column(i, header.cell(i), meaning(header.cell(i), pair), Looks.of(r.cell(i) for r in body))
        for i in range(width)
    ]


def _clue(said: Meaning, pair: Pair, side: int) -> int:
    glosses = said.role in ("gloss", "id_gloss")
    if said.role and said.role not in SIDE_ROLES:
        return _NOT
    if any(map(is_signed, pair)) and (glosses or said.role == "sign_language"):
        foreign = is_signed(said.language) and said.language != pair[side]
        return _NOT if foreign or not is_signed(pair[side]) else _NAMED if glosses else _LIKELY
    if said.language:
        return _NAMED * (said.language == pair[side])
    if said.role in ("source", "target"):
        return _LIKELY * (side == (said.role == "target"))
    if said.role in ("word", "text"):
        own = not is_signed(pair[side]) if any(map(is_signed, pair)) else side == 0
        return _LIKELY if own else _UNKNOWN
    if said.role == "provenance":
        return _NOT if side else _POSSIBLE
    if glosses:
        return _LIKELY * side
    return _POSSIBLE if said.role == "translation" else _UNKNOWN


class _Chooser:
    def __init__(self, table: Table, pair: Pair, wanted: Wanted, path: Path, words: bool) -> None:
        self.table, self.pair, self.wanted, self.path, self.words = table, pair, wanted, path, words
        self.columns = columns_of(table, pair)
        self.filled = [column for column in self.columns if column.looks.values]
        self.filled = self.filled if table.sample else self.columns
        self.signed = any(map(is_signed, pair))
        self.gloss_side = int(not is_signed(pair.source) or is_signed(pair.target))

    def unsure(self, problem: str, guess: Sequence[Column] = ()) -> UnsureError:
        names = [shlex.quote(c.title or str(c.place + 1)) for c in guess] or ["NAME", "NAME"]
        listing = "".join(
            f"\n  {c.place + 1}{f' {c.label}' if c.title else ''}: "
            + "".join(filter(str.isprintable, " | ".join(c.looks.values[:3])))[:70]
            for c in self.columns
        )
        sheet = f"in sheet {self.table.name!r}, " if self.table.name else ""
        return UnsureError(
            sheet + problem,
            f"Name the columns of {self.pair[1 - self.gloss_side]} and {self.pair[self.gloss_side]},"
            f" by header or number: --text-column {names[0]} --gloss-column {names[1]}."
            f" The columns are:{listing}",
            self.path,
            self.table.header.line or None if self.table.header else None,
        )

    def named(self, name: str) -> list[Column]:
        titles = [(c, column_name(c.title)) for c in self.columns if c.title]
        found = [c for c in self.columns if c.title == name]
        found = found or [c for c, title in titles if title == column_name(name)]
        found = found or [c for c, _ in titles if fnmatchcase(c.title.lower(), name.lower())]
        number = ord(name) - ord("A") + 1 if len(name) == 1 and name.isupper() else name
        found = found or [c for c in self.columns if str(c.place + 1) == str(number)]
        if not found:
            raise self.unsure(f"no column has the name given, {name!r}")
        return found

    def candidates(self, side: int, taken: Sequence[Column]) -> list[Column]:
        """The columns that are likeliest to hold a side."""
        free = [column for column in self.filled if column not in taken]
        clues = {c.place: _clue(c.said, self.pair, side) for c in free}
        free = [column for column in free if clues[column.place]]
        # With more columns than sides, each must look the part, unless its header is plain.
        if len(self.filled) > 2:
            glosses = is_signed(self.pair[side])
            sound = [c for c in free if c.is_wordy and (not c.looks.codes or glosses)]
            plain = [c for c in free if clues[c.place] == _NAMED or c.said.role == "word"]
            spare = [c for c in free if c.looks.worded and not c.title and not c.looks.tags]
            free = [c for c in free if c in sound or c in plain] or spare
        tests: list[Callable[[Column], object]] = [lambda c: clues[c.place] == _NAMED]
        if self.signed:
            tests.append(lambda c: c.looks.glossed == is_signed(self.pair[side]))
        tests += [lambda c, least=n: clues[c.place] >= least for n in (_LIKELY, _POSSIBLE)]  # type: ignore[misc]
        tests += [
            lambda c: c.is_wordy,
            lambda c: not c.looks.codes,
            lambda c: 2 * len(c.looks.values) > len(self.table.sample),
            lambda c: c.said.role == "id_gloss" or (c.said.role == "word" and c.said.rank < 3),
            lambda c: c.looks.length < 3 if self.words else c.looks.length > 1.5,
        ]
        if self.words and any(map(_is_numbered, free)):
            del tests[-3]
        for test in tests:
            free = list(filter(test, free)) or free
        return free

    def settled(self, side: int, rivals: list[Column], other: Sequence[Column]) -> list[Column]:
        """One of several columns, where their contents tell, or all if they are numbered."""
        if len(rivals) < 2:
            return rivals
        if self.words and len({column_name(c.title).rstrip("0123456789 ") for c in rivals}) == 1:
            if all(column.title for column in rivals):
                return rivals
            first, second = rivals[:2]
            if len(rivals) == 2 and self.likeness(first, second) > 0.7:
                return [second]  # a word, and its lemma
        if self.signed and other:
            figures = [self.likeness(column, other[0]) for column in rivals]
        else:
            figures = [column.looks.commonness(self.pair[side]) for column in rivals]
        second_best, best = sorted(figures)[-2:]
        return [rivals[figures.index(best)]] if best >= max(0.25, 1.4 * second_best) else rivals

    def likeness(self, one: Column, other: Column) -> float:
        rows = self.table.sample
        return sum(are_alike(r.cell(one.place), r.cell(other.place)) for r in rows) / (
            len(rows) or 1
        )

    def sides(self) -> list[list[Column]]:
        chosen: list[list[Column]] = [[], []]
        named = {self.gloss_side: self.wanted.gloss, 1 - self.gloss_side: self.wanted.text}
        for side, names in named.items():
            chosen[side] = [column for name in names for column in self.named(name)]
        options = [chosen[side] or self.candidates(side, chosen[1 - side]) for side in (0, 1)]
        if options[0] == options[1] and len(options[0]) == 2:  # nothing tells but their order
            return [options[0][:1], options[0][1:]]
        # The side that is plainer goes first, and the other chooses among the rest.
        for side in sorted((0, 1), key=lambda side: (len(options[side]), side != self.gloss_side)):
            if not chosen[side]:
                rivals = self.candidates(side, chosen[1 - side])
                chosen[side] = self.settled(side, rivals, chosen[1 - side])
                self.check(side, chosen, options)
        text, gloss = chosen[1 - self.gloss_side][0], chosen[self.gloss_side][0]
        backwards = self.signed and text.looks.glossed and not gloss.looks.glossed
        if backwards and not any(named.values()) and not all(map(is_signed, self.pair)):
            if gloss.said.role == "target" or text.said.role == "source":
                return chosen[::-1]
            raise self.unsure("the header and the capitals disagree on the glosses", (gloss, text))
        return chosen

    def check(self, side: int, chosen: list[list[Column]], options: list[list[Column]]) -> None:
        found, language = chosen[side], self.pair[side]
        codes = list(dict.fromkeys(c.said.language for c in self.columns if c.said.language))
        if not found and codes and language not in codes and {*codes} - {*self.pair}:
            raise UnsureError(
                f"the header names {' and '.join(codes)}, but the pair is {self.pair}",
                f"Give --pair {codes[0]}-{codes[1]}." if codes[1:] else "Give --pair.",
                self.path,
                self.table.header.line if self.table.header else None,
            )
        if not found:
            raise self.unsure(f"no column looks as if it holds the {language}")
        if len(found) > 1 and not (self.words and all(map(_is_numbered, found[1:]))):
            other = [c for c in chosen[1 - side] or options[1 - side] if c is not found[0]][:1]
            guess = [*other, found[0]] if side == self.gloss_side else [found[0], *other]
            labels = " or ".join(column.label for column in found)
            raise self.unsure(f"column {labels} could hold the {language}", guess if other else ())


def _is_numbered(column: Column) -> bool:
    return column.title[-1:].isdigit()


def _fields(columns: Sequence[Column], taken: Sequence[Column]) -> dict[str, int]:
    found: dict[str, int] = {}
    for column in sorted(columns, key=lambda column: (not column.said.whole, column.said.rank)):
        if column in taken:
            continue
        role, looks = column.said.role, column.looks
        if not role and looks.values:
            role = "video" if looks.videos else "pos" if looks.tags else ""
            role = role or ("score" if looks.scores and not column.title else "")
        if role:
            found.setdefault(role, column.place)
    return found


def _without_titles(table: Table, pair: Pair, wanted: Wanted) -> Table:
    """Top rows that do not look like the rest are titles, or a header in unknown words."""
    if table.header or len(table.sample) < 2:
        return table
    names = {column_name(name) for name in (*wanted.text, *wanted.gloss) if not name.isdecimal()}
    for count, row in enumerate(table.sample[:12], 1):
        if names and names <= set(map(column_name, row.cells)):
            return table.below(count, row)
    if not any(map(is_signed, pair)) or len(table.sample) < 4:
        return table
    rest = table.sample[min(12, len(table.sample) // 2) :]
    width = max(len(row.cells) for row in rest)
    glossed = [i for i in range(width) if Looks.of(r.cell(i) for r in rest).share(is_glossed) > 0.9]
    if len(glossed) != 1:
        return table

    def is_data(row: Row) -> bool:
        gloss, others = (
            row.cell(glossed[0]),
            [c for i, c in enumerate(row.cells) if i != glossed[0]],
        )
        if not is_glossed(gloss):
            return are_alike(" ".join(others), gloss) or (gloss.isdigit() and len(gloss) < 4)
        return not meaning(gloss, pair).language or are_alike(" ".join(others), gloss)

    count = next((n for n, row in enumerate(table.sample[:13]) if is_data(row)), 0)
    last = table.sample[count - 1]
    return table.below(count, last if last.cell(glossed[0]) else None) if count else table


def lay_out(table: Table, pair: Pair, wanted: Wanted, path: Path, words: bool) -> Layout:
    """Choose a table's columns. `words` says that it is a dictionary, and not a corpus."""
    chooser = _Chooser(_without_titles(table, pair, wanted), pair, wanted, path, words)
    sources, targets = chooser.sides()
    places = ([column.place for column in side] for side in (sources, targets))
    fields = _fields(chooser.columns, [*sources, *targets])
    return Layout(chooser.table, pair, next(places), next(places), fields, chooser.columns)


def chosen_tables(
    sheets: Sequence[Sheet],
    wanted: Wanted,
    path: Path,
    is_header: Callable[[list[str]], bool],
    note: Callable[[str], None],
    blanks: bool = False,
) -> list[Table]:
    """The sheets that were named, or else those that are visible and not empty."""
    for name in wanted.sheets:
        if not any(fnmatchcase(sheet.name.lower(), name.lower()) for sheet in sheets):
            names = ", ".join(repr(sheet.name) for sheet in sheets if sheet.name)
            raise InputError(f"has no sheet {name!r}", f"Its sheets are: {names or 'none'}.", path)
    tables = []
    for sheet in sheets:
        named = any(fnmatchcase(sheet.name.lower(), name.lower()) for name in wanted.sheets)
        if named or not (wanted.sheets or sheet.hidden):
            tables.append(as_table(sheet, is_header, blanks))
        else:
            note(f"Left out sheet {sheet.name!r}{', which is hidden' * sheet.hidden}.")
    return [table for table in tables if table.sample] or tables[:1]


def lay_out_all(
    tables: Sequence[Table],
    lay: Callable[[Table], Layout],
    wanted: Wanted,
    note: Callable[[str], None],
) -> Iterator[Layout]:
    """Every sheet of like shape. One with no header must look like one that is surer."""
    if len(tables) == 1 or wanted.sheets:
        yield from map(lay, tables)
        return
    layouts, errors = [], {}
    for table in tables:
        try:
            layouts.append(lay(table))
        except InputError as error:
            errors[table.name] = error
    if not layouts:
        raise max(errors.values(), key=lambda error: isinstance(error, UnsureError))

    def sureness(layout: Layout) -> tuple[int, int]:
        sides = [layout.columns[places[0]] for places in (layout.sources, layout.targets)]
        named = sum(_clue(c.said, layout.pair, side) > _UNKNOWN for side, c in enumerate(sides))
        return named + any(column.looks.glossed for column in sides), len(layout.table.sample)

    def shape(layout: Layout) -> list[tuple[bool, bool]]:
        sides = (layout.columns[places[0]].looks for places in (layout.sources, layout.targets))
        return [(looks.glossed, looks.length >= 3.5) for looks in sides]

    best = max(layouts, key=sureness)
    for layout in layouts:
        headed = sureness(layout)[0] > 1 or any(glossed for glossed, _ in shape(layout))
        same = layout.sources == best.sources and len(layout.columns) == len(best.columns)
        titles = [[c.title for c in each.columns] for each in (layout, best)]
        if titles[0] == titles[1] != [""] * len(titles[0]) or (
            shape(layout) == shape(best) and (headed or same)
        ):
            yield layout
        else:
            errors[layout.table.name] = InputError("its columns are unlike the others'")
    for name, problem in errors.items():
        cause = problem.problem.removeprefix(f"in sheet {name!r}, ")
        note(f"Left out sheet {name!r}: {cause}. To read it, give --sheet {shlex.quote(name)}.")
