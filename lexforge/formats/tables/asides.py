"""Rows that are no data: titles above a table, totals and remarks within and below it."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from lexforge.formats.tables.headings import (
    column_name,
    is_label,
    is_total,
    listed,
    meaning,
    starts_a_total,
)
from lexforge.formats.tables.looks import Looks, are_alike, is_glossed
from lexforge.formats.tables.rows import Row, Table
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair, is_signed

_TOP = 12  # rows that may be titles
_DATE = re.compile(r"\d{4}-\d\d-\d\d.*|\d\d?[/.-]\d\d?[/.-]\d{2,4}")
_NO_WORD = re.compile(r"\([^()]*\)|[-=_*]{3,}")  # a remark, or a rule under the header
_MARGINAL = re.compile(r"©|\*+ ?\w.* \w|(?i:ex|ej|e\.g)\.?:")  # a credit, a footnote, an example
_SHOWN = 3


def quoted(rows: Sequence[Row]) -> str:
    """Some rows, for a message."""
    shown = []
    for row in rows[:_SHOWN]:
        text = " ".join(" | ".join(filter(None, row.cells)).split())
        shown.append(f"line {row.line} ({''.join(filter(str.isprintable, text[:50]))})")
    return ", ".join(shown) + (f" and {len(rows) - _SHOWN:,} more" if len(rows) > _SHOWN else "")


def _is_lower(looks: Looks) -> bool:
    return looks.share(lambda value: value[0].islower()) >= 0.6


def without_titles(table: Table, pair: Pair, wanted: Wanted) -> Table:
    """Top rows that do not look like the rest are titles, or a header in unknown words."""
    if table.header or len(table.sample) < 2:
        return table
    names = {column_name(name) for name in (*wanted.text, *wanted.gloss) if not name.isdecimal()}
    for count, row in enumerate(table.sample[:_TOP], 1):
        if names and names <= set(map(column_name, row.cells)):
            return table.below(count, row)
    if len(table.sample) < 3:
        return table
    rest = table.sample[min(_TOP, len(table.sample) // 2) :]
    columns = [Looks.of(r.cell(i) for r in rest) for i in range(max(len(r.cells) for r in rest))]
    full = [i for i, looks in enumerate(columns) if 2 * len(looks.values) > len(rest)]
    glossed = [i for i in full if columns[i].share(is_glossed) >= 0.75 and not columns[i].tags]
    if any(map(is_signed, pair)) and glossed and len(glossed) < len(full):
        count = _above_glosses(table.sample, glossed[0], columns, pair)
    else:
        count = _above_words(table.sample, columns, pair)
    if not count:
        return table
    last, first = table.sample[count - 1 : count + 1]
    heads = last.line + 1 == first.line and all(last.cell(i) for i in full[-2:])
    # A title has a year or a number in one cell, where a header has one in each or in none.
    numbered = {cell[-1].isdigit() for cell in last.cells if cell}
    heads = heads and len(numbered) == 1 and not last.cell(0).endswith(":")
    heads = heads and not (len(last.cells) == 2 and is_label(last.cell(0)))
    return table.below(count, last if heads else None)


def _above_glosses(rows: Sequence[Row], place: int, columns: list[Looks], pair: Pair) -> int:
    """How many rows stand above the first that has a gloss in its place."""
    lower = any(_is_lower(looks) for looks in columns)
    stopped = any(looks.share(lambda value: value[-1] in ".?!") > 0.8 for looks in columns)
    spaced = sum(b.line > a.line + 1 for a, b in pairwise(rows)) > 2
    gap = next((n for n in range(1, min(5, len(rows))) if rows[n].line > rows[n - 1].line + 1), 0)

    def is_data(number: int, row: Row) -> bool:
        gloss = row.cell(place)
        text = " ".join(cell for i, cell in enumerate(row.cells) if i != place).strip()
        said = [meaning(cell, pair) for cell in row.cells if cell]
        if not gloss or not text:
            return not text[:1].isupper() and not is_label(text or gloss) and number > 0
        if are_alike(text, gloss) and (is_glossed(gloss) or not text[0].isupper()):
            return not (is_signed(meaning(gloss, pair).language) and " " in text)
        if not is_glossed(gloss):
            return gloss.isdigit() and len(gloss) < 4 and not (lower and text[0].isupper())
        if meaning(gloss, pair).language or (text.isupper() and any(m.role for m in said)):
            return False
        if (text, gloss) == ("A", "B"):
            return False
        unlike = (lower and text[0].isupper()) or (stopped and text[-1] not in ".?!")
        return not (unlike and ((number < gap and not spaced) or is_label(text)))

    return next((n for n, row in enumerate(rows[: _TOP + 1]) if is_data(n, row)), 0)


def _above_words(rows: Sequence[Row], columns: list[Looks], pair: Pair) -> int:
    """1 if the first row is unlike the others, and stands apart or has a word for a column."""
    cells = [(cell, looks) for cell, looks in zip(rows[0].cells, columns, strict=False) if cell]
    said = [meaning(cell, pair) for cell, _ in cells]
    unlike = all(
        (cell[0].isupper() and _is_lower(looks))
        or (looks.length > 3 and cell.count(" ") < 3 and cell[-1] not in ".?!")
        or looks.worded != any(map(str.isalpha, cell))
        or not looks.worded
        for cell, looks in cells
    )
    apart = rows[1].line > rows[0].line + 1 and rows[2].line == rows[1].line + 1
    return int(unlike and (apart or any(m.whole for m in said)))


@dataclass(frozen=True, slots=True)
class Asides:
    """Tells, by its text and its glosses, a row that is about the table rather than in it."""

    titles: tuple[str, str]  # of the two columns
    words: bool  # it is a dictionary
    glossed: bool  # its glosses are in capitals, and its words are not
    labelled: bool  # its words end in colons, as a rule
    unlike_labels: bool  # its words start in lower case, or its sentences end in stops, as a rule

    @classmethod
    def of(cls, titles: tuple[str, str], text: Looks, glosses: Looks, words: bool) -> Asides:
        glossed = glosses.glossed and not text.glossed
        unlike = _is_lower(text) if words else text.share(lambda value: value[-1] in ".?!") > 0.7
        return cls(
            titles,
            words,
            glossed,
            text.share(lambda value: value[-1] == ":") > 0.5,
            unlike,
        )

    def suspects(self, texts: Sequence[str], glosses: Sequence[str]) -> list[int]:
        """The rows of one plain word on each side that may be asides all the same."""
        words = listed("totals") | listed("labels")
        starts = {form for word in words for form in (word.title(), word.upper())}
        blanks = {form for word in listed("no_gloss") for form in (word, word.upper())}
        if starts.isdisjoint(texts) and blanks.isdisjoint(glosses):
            return []
        both = enumerate(zip(texts, glosses, strict=True))
        return [index for index, (text, gloss) in both if text in starts or gloss in blanks]

    def is_unglossed(self, text: str, gloss: str) -> bool:
        """Whether a cell says that there is no gloss, or refers to another entry."""
        name, first = column_name(gloss), gloss.partition(" ")[0]
        if name in listed("no_gloss"):
            return name != column_name(text)
        if not self.glossed or gloss.isupper():
            return False
        if name in listed("no_gloss_in_lower_case"):
            return not are_alike(text, gloss)
        refers = first != gloss and column_name(first) in listed("references")
        return self.words and refers and not first.isupper()

    def is_footer(self, text: str, gloss: str) -> bool:
        """Whether a total, a credit or a section's title has capitals beside it, as a word has."""
        first, _, rest = column_name(text).partition(" ")
        if first in listed("sections") and rest.isdigit():
            return not are_alike(text, gloss)
        count = column_name(gloss).partition(" ")[0]
        if (count.isdigit() or count in listed("numbers")) and starts_a_total(text):
            return True
        if first not in listed("labels") or self.labelled or are_alike(text, gloss):
            return False
        return (
            text[-1] == ":"
            or rest in ("por", "by")
            or (self.unlike_labels and (self.words or not rest))
        )

    def __call__(self, text: str, gloss: str) -> bool:
        if not (text and gloss):
            return False
        if (text, gloss) == self.titles:
            return True
        if self.words and _NO_WORD.fullmatch(text) and _NO_WORD.fullmatch(gloss):
            return True
        if (
            len(gloss) < 40
            and (self.words or gloss.count(" ") < 2)
            and self.is_unglossed(text, gloss)
        ):
            return True
        if self.words and self.glossed and _MARGINAL.match(text):
            return True
        brief = len(text) < 40 and text[0].isupper() and text[-1] not in ".?!"
        if brief and (self.words or self.glossed) and self.is_footer(text, gloss):
            return True
        if self.glossed and gloss.isupper() and gloss[0] != "=" and not text[0].isdigit():
            return False
        figure = gloss[0] in "=0123456789" or text[0].isdigit()
        if figure and (is_total(text, gloss) or (self.words and _DATE.fullmatch(gloss))):
            return True
        if not self.glossed:
            return self.words and text[-1] == ":" != gloss[-1] and not self.labelled
        if is_glossed(gloss) or text[0].islower():
            return False
        if self.words and text.isupper() and gloss.islower():  # the two changed places
            return True
        if is_label(text) and not self.labelled:
            return self.words or (text[-1] not in ".?!" and not are_alike(text, gloss))
        if self.words and gloss.count(" ") > 2 and gloss[0].isupper() and gloss[1:].islower():
            return True  # how to fill the table in
        prose = " " in text if gloss.isdigit() else not gloss.islower() or " " in gloss
        return self.words and prose and text[0].isupper() and not are_alike(text, gloss)
