"""Exports as TSV, CSV and xlsx. Tables that others made are read in `tabular`."""

from __future__ import annotations

import csv
import re
import sys
from collections.abc import Sequence
from pathlib import Path

from lexforge.formats.dictionaries.draft import Draft
from lexforge.formats.dictionaries.entry_fields import ENTRY_ID, FIELDS, values
from lexforge.languages import Pair
from lexforge.records import STATUSES, Entry
from lexforge.text import decoding, unpacking, writing

_EXPORT_HEADER = re.compile(r"(?:#.*\n)*(?=id\tsource\tpos\ttarget\t)")
_QUOTED = re.compile(r'"(?<=\t")(?:[^"\t\n]|"")*+"(?![^\t\n])')
_MONTH = (
    "(?:jan|fe[bv]|mar|a[pb]r|ma[iy]|ju[nl]|aug|ago|se[pt]|o[cu]t|nov|d[ei][cz]|ene)"
    "(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember|eiro|ereiro|ço|o|ho|sto|embro|ubro)?"
)
# What a spreadsheet would run, or turn into a date, a time or another number.
_NOT_LEFT_AS_TEXT = re.compile(
    rf"""'*(?: \s*[=+\-@].+
             | \d+(?:[-/:]\d+)+(?:\s?[ap]m)? | \d+\.\d+\.\d+ | 0\d+ | \d{{12,}} | \d+e[-+]?\d+
             | {_MONTH}[-/\s]?\d+ | \d+[-/\s]?{_MONTH}(?:[-/\s]\d+)? )""",
    re.IGNORECASE | re.VERBOSE | re.DOTALL,
)


def as_cell(text: str) -> str:
    """Text that a spreadsheet leaves as text: an apostrophe goes before a formula or a date."""
    return "'" + text if _NOT_LEFT_AS_TEXT.fullmatch(text) else text


def from_cells(cells: Sequence[str], formulas_only: bool = False) -> Sequence[str]:
    """Cells without the apostrophes of `as_cell`."""
    if "\n'" not in "\n" + "\n".join(cells):
        return cells
    risky = re.compile("'+[=@+-].").match if formulas_only else _NOT_LEFT_AS_TEXT.fullmatch
    return [cell[1:] if cell[:1] == "'" and risky(cell) else cell for cell in cells]


def _read_untouched_export(draft: Draft) -> bool:
    """The quick way for a TSV export: translating reads the shipped lexicon at every start."""
    start = next(unpacking.read_chunks(draft.path), b"")
    if b"id\tsource\tpos\ttarget\t" not in start[:8192]:
        return False
    text = decoding.read_text(draft.path)
    if not (credits := _EXPORT_HEADER.match(text)):
        return False
    body = text[credits.end() :].rstrip("\n")
    names = body.partition("\n")[0].split("\t")
    cells, count = body.replace("\n", "\t").split("\t"), body.count("\n")
    columns = {name: cells[place + len(names) :: len(names)] for place, name in enumerate(names)}
    # A cell that holds a tab or a line break, or a row that was added, puts the ids out of step.
    if len(cells) != len(names) * (count + 1) or not all(map(ENTRY_ID.fullmatch, columns["id"])):
        return False
    if not columns.keys() <= {*FIELDS} or _QUOTED.sub("", body).count('"'):
        return False
    for name, column in columns.items():
        if '"' in body and '"' in "".join(column):
            column = [cell[1:-1].replace('""', '"') if cell[:1] == '"' else cell for cell in column]
        columns[name] = list(from_cells(column))
    first = credits[0].count("\n") + 2
    draft.extend(range(first, first + count), columns)
    return True


def read(draft: Draft) -> None:
    if draft.choices.options() or not _read_untouched_export(draft):
        from lexforge.formats.dictionaries.tabular import word_lists

        word_lists.read(draft)


def write(path: Path, entries: Sequence[Entry], dialect: str, credits: Sequence[str] = ()) -> None:
    """Write TSV or CSV. Excel reads a CSV file as UTF-8 only after a byte-order mark."""
    with writing.writing_text(path) as file:
        if dialect == "excel" and file is not sys.stdout:
            file.write("\ufeff")
        file.writelines(f"# {line}".rstrip() + "\n" for line in "\n".join(credits).splitlines())
        writer = csv.writer(file, dialect, lineterminator="\n")
        writer.writerow(FIELDS)
        writer.writerows(map(as_cell, values(entry)) for entry in entries)


def write_xlsx(path: Path, entries: Sequence[Entry], pair: Pair) -> None:
    """Write a workbook for reviewers."""
    from lexforge.formats.tables.xlsx_writer import Heading, write_sheet

    widths = {"id": 19, "source": 24, "target": 28, "methods": 16, "note": 32, "reason": 60}
    headings = [
        Heading(
            name,
            widths.get(name, 12),
            hidden=name in ("parents", "source_lang", "target_lang", "exported_as"),
            numbers=name in ("score", "frequency", "sense"),
            choices=STATUSES if name == "status" else (),
        )
        for name in FIELDS
    ]
    write_sheet(path, str(pair), headings, map(values, entries), len(entries))
