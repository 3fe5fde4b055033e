"""Which columns of a table hold the two sides, by their headers and their contents together."""

from __future__ import annotations

import shlex
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fnmatch import fnmatchcase
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.tables.headings import (
    GLOSS_ROLES,
    SIDE_ROLES,
    Meaning,
    column_name,
    listed,
    meaning,
)
from lexforge.formats.tables.looks import Looks, are_alike
from lexforge.formats.tables.rows import Row, Table
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair, is_signed

NAMED, LIKELY, POSSIBLE, UNKNOWN, NOT = 4, 3, 2, 1, 0  # what a header says of a side
_OF_SENTENCES = ("text", "source", "gloss")
# Roles whose values are no words. A column of words that is headed so is something else.
_WORDLESS = ("id", "status", "refusal", "score", "video", "start", "end", "time")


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

    @property
    def is_numbered(self) -> bool:
        return self.title[-1:].isdigit()


class UnsureError(InputError):
    """A table or recording whose two sides cannot be told. Among others, it is passed over."""

    columns: Sequence[Column] = ()
    guess: Sequence[Column] = ()  # the likeliest text and glosses, if any are


def columns_of(table: Table, pair: Pair) -> list[Column]:
    header = table.header or Row(0, [])
    body = [row for row in table.sample if len(row.cells) > 1] or table.sample
    columns = []
    for i in range(max(len(row.cells) for row in (header, *body))):
        said, looks = meaning(header.cell(i), pair), Looks.of(row.cell(i) for row in body)
        wordy = looks.worded and not (looks.verdicts or looks.codes or looks.repeats)
        if said.role in _WORDLESS and said.side and wordy:
            said = said._replace(role=said.side)
        elif said.role == "sign_language" and looks.languages:
            said = Meaning("other")
        columns.append(Column(i, header.cell(i), said, looks))
    if not any(column.said.role == "target" for column in columns):
        # With no `target` beside it, `source` is as likely to say where a row came from.
        return [
            Column(c.place, c.title, c.said._replace(role=""), c.looks)
            if c.said.role == "provenance" and not c.said.language
            else c
            for c in columns
        ]
    return columns


def clue(said: Meaning, pair: Pair, side: int) -> int:
    """How far a header speaks for one of the sides."""
    glosses = said.role in ("gloss", "id_gloss")
    signed = any(map(is_signed, pair))
    if said.role and said.role not in SIDE_ROLES:
        return NOT
    if signed and said.role in GLOSS_ROLES:
        foreign = is_signed(said.language) and said.language != pair[side]
        return NOT if foreign or not is_signed(pair[side]) else NAMED if glosses else LIKELY
    if said.language:
        return NAMED * (said.language == pair[side])
    if said.role in ("source", "target", "provenance"):
        return LIKELY * (side == (said.role == "target"))
    if said.role in ("word", "text"):
        return LIKELY if (not is_signed(pair[side]) if signed else side == 0) else UNKNOWN
    if glosses:
        return LIKELY * side
    return POSSIBLE if said.role == "translation" else UNKNOWN


def named(columns: Sequence[Column], name: str) -> list[Column]:
    """The columns that a user means by a header, a pattern, a number or a letter."""
    titled = [column for column in columns if column.title]
    number = ord(name) - ord("A") + 1 if len(name) == 1 and name.isupper() else name
    return (
        [c for c in titled if c.title == name]
        or [c for c in titled if column_name(c.title) == column_name(name) != ""]
        or [c for c in columns if str(c.place + 1) == str(number)]
        or [c for c in titled if fnmatchcase(c.title.lower(), name.lower())]
    )


class SideChooser:
    """Finds a table's sides. `words` says that it is a dictionary, and not a corpus."""

    def __init__(self, table: Table, pair: Pair, wanted: Wanted, path: Path, words: bool) -> None:
        self.table, self.pair, self.wanted, self.path, self.words = table, pair, wanted, path, words
        self.columns = columns_of(table, pair)
        self.filled = [c for c in self.columns if c.looks.values or not table.sample]
        self.signed = any(map(is_signed, pair))
        self.gloss_side = int(not is_signed(pair.source) or is_signed(pair.target))

    def unsure(self, problem: str, guess: Sequence[Column] = (), remedy: str = "") -> UnsureError:
        titles = [column.title for column in self.columns]
        names = [
            shlex.quote(c.title if c.title and titles.count(c.title) == 1 else str(c.place + 1))
            for c in guess
        ] or ["NAME", "NAME"]
        listing = "".join(
            f"\n  {c.place + 1}{f' {c.label}' if c.title else ''}: "
            + "".join(filter(str.isprintable, " | ".join(c.looks.values[:3])))[:70]
            for c in self.columns
            if c.title or c.looks.values
        )
        remedy = remedy or (
            f"Name the columns of {self.pair[1 - self.gloss_side]} and"
            f" {self.pair[self.gloss_side]}, by header or number:"
            f" --text-column {names[0]} --gloss-column {names[1]}."
        )
        first = self.table.header or next(iter(self.table.sample), None)
        error = UnsureError(
            f"in sheet {self.table.name!r}, {problem}" if self.table.name else problem,
            f"{remedy} The columns are:{listing}",
            self.path,
            (first and first.line) or None,
        )
        error.columns, error.guess = self.columns, guess
        return error

    def named(self, name: str) -> list[Column]:
        if not (found := named(self.columns, name)):
            raise self.unsure(f"no column has the name given, {name!r}")
        return found

    def clue(self, column: Column, side: int) -> int:
        if column.said.role == "example" and not self.words:  # which is what a corpus is made of
            return min(
                clue(column.said._replace(role=column.said.side or "text"), self.pair, side),
                POSSIBLE,
            )
        if len(self.filled) == 2 and column_name(column.title) in listed("explanations"):
            words = self.words and column.looks.length < 2 and self.likeness(*self.filled) > 0.5
            return POSSIBLE * (words and not is_signed(self.pair[side]))
        return clue(column.said, self.pair, side)

    def likeness(self, one: Column, other: Column) -> float:
        """The share of the rows in which one cell is named for a word of the other."""
        rows = self.table.sample[:200]
        alike = sum(are_alike(row.cell(one.place), row.cell(other.place)) for row in rows)
        return alike / max(len(rows), 1)

    def is_lemma(self, column: Column, before: Column) -> bool:
        """Whether a list with no header gives each word and then its lemma."""
        bare = self.words and not (self.table.header or column.looks.glossed)
        return bare and before.place + 1 == column.place and self.likeness(before, column) > 0.7

    def candidates(self, side: int, taken: Sequence[Column]) -> list[Column]:
        """The columns that are likeliest to hold a side."""
        glosses = is_signed(self.pair[side])
        free = [c for c in self.filled if c not in taken and self.clue(c, side)]
        # With more columns than sides, each must look the part, unless its header is plain.
        if len(self.filled) > 2:
            sound = [c for c in free if c.is_wordy and (glosses or not c.looks.codes)]
            plain = [c for c in free if self.clue(c, side) >= LIKELY and c.looks.worded]
            spare = [c for c in free if c.looks.worded and not c.title and not c.looks.tags]
            spare += [c for c in free if self.clue(c, side) >= LIKELY]
            free = [c for c in free if c in sound or c in plain] or spare
        tests: list[Callable[[Column], object]] = [
            lambda c: self.clue(c, side) == NAMED,
            lambda c: self.signed and c.looks.glossed == glosses,
            lambda c: self.clue(c, side) >= LIKELY,
            lambda c: self.clue(c, side) >= POSSIBLE,
            lambda c: c.is_wordy,
            lambda c: not c.looks.codes,
            lambda c: 2 * len(c.looks.values) > len(self.table.sample),
            lambda c: c.said.role == "id_gloss",
            lambda c: c.said.role in (("word", "gloss") if self.words else _OF_SENTENCES),
            lambda c: self.words and c.said.role == "word" and c.said.rank < 3,
            lambda c: c.said.whole and self.clue(c, side) > UNKNOWN,
            lambda c: c.looks.length < 3 if self.words else c.looks.length > 1.5,
        ]
        for test in tests:
            free = list(filter(test, free)) or free
        return free

    def settled(self, side: int, rivals: list[Column], other: Sequence[Column]) -> list[Column]:
        """One of several columns, where their contents tell."""
        if len(rivals) < 2 or all(column.is_numbered for column in rivals[1:]):
            return rivals
        first, second = rivals[:2]
        if len(rivals) == 2 and self.is_lemma(second, first):
            return [second]
        if self.signed and other:
            figures = [self.likeness(column, other[0]) for column in rivals]
        else:
            figures = [
                column.looks.leaning(self.pair[side], self.pair[1 - side]) for column in rivals
            ]
        second_best, best = sorted(figures)[-2:]
        return [rivals[figures.index(best)]] if best >= max(0.25, 1.4 * second_best) else rivals

    def sides(self) -> list[list[Column]]:
        """The columns of the source and of the target, the main one first."""
        chosen: list[list[Column]] = [[], []]
        asked = {self.gloss_side: self.wanted.gloss, 1 - self.gloss_side: self.wanted.text}
        for side, names in asked.items():
            chosen[side] = [column for name in names for column in self.named(name)]
        if any(column in chosen[1] for column in chosen[0]):
            raise self.unsure("one column is named for both sides")
        if len(self.columns) < 2 and self.table.sample:
            raise self.unsure(
                "has no second column",
                remedy="Put a text and its translation on each line, with a tab between them.",
            )
        options = [chosen[side] or self.candidates(side, chosen[1 - side]) for side in (0, 1)]
        if options[0] == options[1] and len(options[0]) > 1 and (both := self.in_order(options[0])):
            return self.facing(both)
        # The side that is plainer goes first, and the other chooses among the rest.
        for side in sorted((0, 1), key=lambda side: self.doubt(side, options[side])):
            if not chosen[side]:
                rivals = self.candidates(side, chosen[1 - side])
                other = chosen[1 - side] or [c for c in options[1 - side] if c not in rivals]
                chosen[side] = self.spread(rivals) or self.settled(side, rivals, other)
                self.check(side, chosen, options)
        if any(asked.values()):
            return chosen
        chosen = self.facing(chosen)
        return [side + self.further(side, chosen) for side in chosen] if self.words else chosen

    def doubt(self, side: int, options: list[Column]) -> tuple[int, int, bool, bool]:
        said = max((self.clue(column, side) for column in options), default=NOT)
        glossed = is_signed(self.pair[side]) and any(column.looks.glossed for column in options)
        return len(options), -said, not glossed, side == self.gloss_side

    def in_order(self, columns: list[Column]) -> list[list[Column]] | None:
        """The sides where neither headers nor capitals tell: in the order of the columns."""
        if len(columns) == 3 and self.is_lemma(columns[1], columns[0]):
            columns = columns[1:]
        if len(columns) > 2:
            return None
        chosen = [columns[:1], columns[1:]]
        for side in (0, 1):
            self.check(side, chosen, chosen)
        return chosen

    def spread(self, rivals: list[Column]) -> list[Column]:
        """The columns of a corpus that gives each gloss a cell of its own."""
        if self.words or not rivals or not rivals[0].looks.glossed or rivals[0].looks.length > 1.3:
            return []
        run = [c for c in self.filled if c.place >= rivals[0].place]
        alike = all(c.looks.glossed and (c.is_numbered or not c.title) for c in run[1:])
        usual = len(run) > 1 and 2 * len(run[1].looks.values) > len(run[0].looks.values)
        return run if alike and usual else []

    def further(self, own: list[Column], chosen: list[list[Column]]) -> list[Column]:
        """A dictionary's columns of more words for a side: numbered ones, and synonyms."""
        main, stem = own[0], column_name(own[0].title).rstrip("0123456789 ")

        def continues(column: Column) -> bool:
            if column.is_numbered:
                return column_name(column.title).rstrip("0123456789 ") == stem
            if column.said.role != "synonym" or not column.is_wordy:
                return False
            if column.said.language:
                return column.said.language == main.said.language
            if column.said.side and column.said.side == main.said.role:
                return True
            return self.signed and column.looks.glossed == main.looks.glossed

        return [c for c in self.filled if c not in (*chosen[0], *chosen[1]) and continues(c)]

    def is_backwards(self, source: Column, target: Column) -> bool:
        """Whether each of two columns that no header ties to a side is in the other's language."""
        tied = ("source", "target", "provenance")
        if len(self.table.sample) < 4 or any(
            c.said.language or c.said.role in tied for c in (source, target)
        ):
            return False
        pair, back = self.pair, self.pair.reversed()
        return (
            source.looks.leaning(*back) > 2 * source.looks.leaning(*pair) + 0.3
            and target.looks.leaning(*pair) > 2 * target.looks.leaning(*back) + 0.3
        )

    def facing(self, chosen: list[list[Column]]) -> list[list[Column]]:
        """The sides, unless the glosses are in the column that is headed as the words'."""
        text, gloss = chosen[1 - self.gloss_side][0], chosen[self.gloss_side][0]
        if not self.signed:
            return chosen[::-1] if self.is_backwards(text, gloss) else chosen
        if sum(map(is_signed, self.pair)) != 1 or not gloss.looks.values:
            return chosen
        unnamed = self.table.header and self.clue(gloss, self.gloss_side) == UNKNOWN
        # Capitals show nothing of ids, initials and grades.
        marks = gloss.looks.codes or gloss.looks.share(lambda value: len(value) < 3) > 0.8
        if gloss.looks.glossed and not (unnamed and marks):
            return chosen
        if text.looks.glossed and gloss.looks.worded and not (marks or gloss.looks.glossed):
            if "target" in (gloss.said.role, text.said.role):
                return chosen[::-1]
            raise self.unsure("the header and the capitals disagree on the glosses", (gloss, text))
        if unnamed and self.likeness(text, gloss) < 0.3:
            language = self.pair[self.gloss_side]
            raise self.unsure(f"no column looks as if it holds the {language}", (text, gloss))
        return chosen

    def is_unfit(self, column: Column, side: int, other: Sequence[Column]) -> bool:
        """Whether a column that no header vouches for holds numbers, tags or labels."""
        looks = column.looks
        if self.clue(column, side) >= LIKELY or len(looks.values) < 3:
            return False
        if looks.repeats and len(looks.values) >= 5 and not looks.glossed:
            return not any(c.looks.repeats or self.likeness(column, c) > 0.3 for c in other)
        return not looks.worded or (looks.tags and len(looks.values) > 3)

    def check(self, side: int, chosen: list[list[Column]], options: list[list[Column]]) -> None:
        found, language = chosen[side], self.pair[side]
        other = [c for c in chosen[1 - side] or options[1 - side] if c not in found[:1]][:1]
        guess = [*other, *found[:1]] if side == self.gloss_side else [*found[:1], *other]
        guess *= len(guess) == 2
        codes = list(dict.fromkeys(c.said.language for c in self.columns if c.said.language))
        if (
            not found
            and language not in codes
            and (foreign := [c for c in codes if c not in self.pair])
        ):
            both = codes[:2] if codes[1:] else [*foreign, self.pair[1 - side]][:: 1 - 2 * side]
            raise self.unsure(
                f"the header names {' and '.join(codes)}, but the pair is {self.pair}",
                remedy=f"Give --pair {'-'.join(sorted(both, key=is_signed))}, or name the columns"
                " with --text-column and --gloss-column.",
            )
        if not found or self.is_unfit(found[0], side, other):
            raise self.unsure(f"no column looks as if it holds the {language}", guess)
        numbered = self.words and all(column.is_numbered for column in found[1:])
        if len(found) > 1 and not (numbered or self.spread(found)):
            labels = " or ".join(column.label for column in found)
            raise self.unsure(f"column {labels} could hold the {language}", guess)
