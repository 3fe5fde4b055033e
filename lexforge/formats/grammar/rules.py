"""Learned transfer rules as a table that a linguist can read and edit."""

from __future__ import annotations

import csv
from collections.abc import Iterable
from dataclasses import astuple
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.tables.headings import column_name
from lexforge.formats.tables.sheets import read_table
from lexforge.records import Rule
from lexforge.text.writing import writing_text

HEADER = ("kind", "sentence_type", "pattern", "result", "count", "total")

_REMEDY = f"Give the columns {', '.join(HEADER)}, as `lexforge learn -o` writes them."
_FORMULA = ("=", "+", "-", "@", "'")  # a spreadsheet would run, or eat, a cell that starts so


def _is_header(cells: list[str]) -> bool:
    return [column_name(cell) for cell in cells[: len(HEADER)]] == list(map(column_name, HEADER))


def read_rules(path: str | Path) -> list[Rule]:
    """The rules of a table. Lines that start with `#` are comments."""
    table = read_table(path, _is_header)
    if table.header is None:
        raise InputError("is not a table of rules", _REMEDY, path)
    rules = []
    for row in table.rows:
        kind, sentence_type, pattern, result, count, total = (
            row.cell(column).removeprefix("'") for column in range(len(HEADER))
        )
        if kind.startswith("#"):
            continue
        numbers = all(n.isascii() and n.isdigit() and len(n) < 12 for n in (count, total))
        if not (kind and pattern and numbers and int(count) <= int(total)):
            problem = "a rule needs a kind, a pattern, and a count no greater than its total"
            raise InputError(problem, _REMEDY, path, row.line)
        rules.append(Rule(kind, sentence_type, pattern, result, int(count), int(total)))
    return rules


def write_rules(path: str | Path, rules: Iterable[Rule], comments: Iterable[str] = ()) -> None:
    """Write rules as tab-separated text; `-` is standard output."""
    with writing_text(path) as file:
        file.writelines(f"# {comment}\n" for comment in comments)
        writer = csv.writer(file, delimiter="\t", lineterminator="\n")
        writer.writerow(HEADER)
        for rule in rules:
            cells = map(str, astuple(rule))
            writer.writerow(f"'{cell}" if cell.startswith(_FORMULA) else cell for cell in cells)
