"""Dictionaries as tables: reading TSV, CSV and xlsx, and writing the first two."""

from __future__ import annotations

import csv
import io
import re
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import permutations
from pathlib import Path
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.formats.dictionaries.draft import UNDETERMINED, Draft
from lexforge.formats.dictionaries.fields import FIELDS, values
from lexforge.languages import Pair, is_signed
from lexforge.records import STATUSES, Entry
from lexforge.text import decoding, pos, unpacking, writing

if TYPE_CHECKING:
    from lexforge.formats.tables.rows import Table

# Header cells without case or accents, the most telling first.
_GLOSS = (
    "id gloss", "idgloss", "gloss", "glosses", "glosa", "glosas", "glossa", "glosse", "sign",
    "gesto", "sinal", "signo",
)  # fmt: skip
_HEADINGS = {
    "source": (
        "source", "src", "source word", "source term", "origem", "origen", "fonte", "lemma", "lema",
        "headword", "word", "words", "palavra", "palavras", "palabra", "mot", "wort", "term",
        "termo", "entrada", "original",
    ),
    "target": (
        "target", "tgt", "trg", "target word", "target term", "destino", "alvo", *_GLOSS,
        "translation", "traducao", "traduccion", "traduction", "ubersetzung", "equivalent",
    ),
    "pos": (
        "pos", "upos", "part of speech", "word class", "classe", "classe gramatical", "categoria",
        "categoria gramatical",
    ),
    "score": ("score", "confidence", "probability"),
    "status": ("status", "decision", "estado", "decisao"),
    "note": (
        "note", "notes", "comment", "comments", "remarks", "nota", "notas", "comentario",
        "comentarios", "observacoes",
    ),
}  # fmt: skip
_HEADINGS |= {name: (name.replace("_", " "),) for name in FIELDS if name not in _HEADINGS}

_EXPORT_HEADER = re.compile(r"(?:#.*\n)*(?=id\tsource\tpos\ttarget\t)")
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


def _from_cells(cells: Sequence[str]) -> Sequence[str]:
    """A column without the apostrophes of `as_cell`."""
    if "\n'" not in "\n" + "\n".join(cells):
        return cells
    return [c[1:] if c[:1] == "'" and _NOT_LEFT_AS_TEXT.fullmatch(c) else c for c in cells]


def _read_untouched_export(draft: Draft) -> bool:
    """The quick way for a TSV export: translating reads the shipped lexicon at every start."""
    start = next(unpacking.read_chunks(draft.path), b"")
    if b"id\tsource\tpos\ttarget\t" not in start[:8192]:
        return False
    text = decoding.read_text(draft.path)
    if not (credits := _EXPORT_HEADER.match(text)):
        return False
    reader = csv.reader(io.StringIO(text[credits.end() :]), "excel-tab", strict=True)
    try:
        ends, rows = zip(*[(reader.line_num, row) for row in reader], strict=True)
        columns = {column[0]: column[1:] for column in zip(*rows, strict=True)}
    except (csv.Error, ValueError):  # stray quotation marks, or ragged rows
        return False
    if not columns.keys() <= {*FIELDS} or "" in columns["id"]:
        return False
    above = credits[0].count("\n") + 1
    draft.lines = [above + end for end in ends[:-1]]
    draft.columns = {name: _from_cells(cells) for name, cells in columns.items()}
    return True


def _named_columns(cells: list[str], wanted: Pair) -> tuple[dict[str, int], dict[str, int]]:
    """The columns that a row names, by field and by language."""
    from lexforge.formats.tables.columns import _language as named_language
    from lexforge.formats.tables.rows import column_name

    names = [column_name(cell[:100]) for cell in cells]
    by_field = {}
    for name, headings in _HEADINGS.items():
        if heading := next((heading for heading in headings if heading in names), None):
            by_field[name] = names.index(heading)
    by_language: dict[str, int] = {}
    for column, cell in enumerate(cells):
        if column not in by_field.values() and (name := named_language(cell[:100], wanted) or ""):
            by_language.setdefault(name, column)
    return by_field, by_language


def _is_header(cells: list[str], wanted: Pair) -> bool:
    by_field, by_language = _named_columns(cells, wanted)
    return len(by_field.keys() & {"source", "target"}) + len(by_language) > 1


def _headed_columns(draft: Draft, cells: list[str], wanted: Pair) -> dict[str, int]:
    from lexforge.formats.tables.rows import column_name

    found, languages = _named_columns(cells, wanted)
    if "source" in found and "target" in found:
        if is_signed(wanted.source) and column_name(cells[found["target"]]) in _GLOSS:
            found["source"], found["target"] = found["target"], found["source"]
    elif len(languages) > 1:
        pair = draft.choose(Counter(Pair(*two) for two in permutations(languages, 2)))
        found |= {"source": languages[pair.source], "target": languages[pair.target]}
    else:
        [(name, column)] = languages.items()
        if name not in wanted:
            raise InputError(
                f"the header names {name}, but the pair is {wanted}",
                "Give the two languages with --pair.",
                draft.path,
            )
        other = found["source"] if "source" in found else found["target"]
        first = name == wanted.source
        found["source"], found["target"] = (column, other) if first else (other, column)
        draft.pair = wanted
    return found


def _guessed_columns(draft: Draft, table: Table) -> dict[str, int]:
    """With no header: tags and scores are known by their looks, and the rest are words."""

    def mostly(column: int, test: Callable[[str], object]) -> bool:
        cells = [row.cell(column) for row in table.sample if row.cell(column)]
        return sum(bool(test(cell)) for cell in cells) >= 0.8 * len(cells)

    for first in table.sample[:1]:
        named = _named_columns(first.cells, Pair(UNDETERMINED, UNDETERMINED))[0]
        if len(named) > 1:
            raise InputError(
                f"the header names {', '.join(named)}, but not both source and target",
                "Head the two columns of words `source` and `target`.",
                draft.path,
                first.line,
            )
    width = max((len(row.cells) for row in table.sample), default=0)
    left = [i for i in range(width) if any(row.cell(i) for row in table.sample)]
    found = {}
    looks: dict[str, Callable[[str], object]] = {
        "pos": pos.is_label,
        "score": re.compile(r"0?[.,]\d+|[01]([.,]0+)?").fullmatch,
        "number": str.isdigit,
    }
    for name, test in looks.items():
        fitting = [column for column in left if mostly(column, test)]
        if len(left) > 2 and fitting:
            found[name] = fitting[-1]
            left.remove(fitting[-1])
    if len(left) < 2:
        raise InputError(
            "has no second column" if left else "holds no entries",
            "Put a word and its translation on each line, with a tab between them.",
            draft.path,
            table.sample[0].line if table.sample else None,
        )
    if len(left) > 2:
        stems = [[row.cell(column).lower()[:3] for column in left[:2]] for row in table.sample]
        if all(row.cell(left[2]) for row in table.sample[:5]) and (
            sum(word == lemma for word, lemma in stems) >= 0.7 * len(stems)
        ):
            del left[0]  # word, lemma, translation
        draft.notes.append(
            f"It has no header: column {left[0] + 1} is read as the source and column"
            f" {left[1] + 1} as the target. To change that, head them `source` and `target`."
        )
    return found | {"source": left[0], "target": left[1]}


def _read_spaced(draft: Draft) -> bool:
    """Word lists such as MUSE's have a space between the two words of each line."""
    if unpacking.suffix(draft.path) not in (".txt", ".tsv", ""):
        return False
    rows = [(n, line.split()) for n, line in enumerate(decoding.read_lines(draft.path), 1)]
    if not all(len(words) in (0, 2) for _, words in rows):
        return False
    for number, words in rows:
        if words:
            draft.add(number, {"source": words[0], "target": words[1]})
    return True


def read(draft: Draft) -> None:
    if _read_untouched_export(draft):
        return
    from lexforge.formats.dictionaries import signbank
    from lexforge.formats.tables.rows import read_table

    wanted = draft.asked or draft.usual or Pair(UNDETERMINED, UNDETERMINED)
    table = read_table(draft.path, lambda row: signbank.is_header(row) or _is_header(row, wanted))
    header = table.header.cells if table.header else []
    if signbank.is_header(header) and not _is_header_with_words(header, wanted):
        signbank.read(draft, header, table.rows)
        return
    if not header and all(len(row.cells) == 1 for row in table.sample) and _read_spaced(draft):
        return
    columns = _headed_columns(draft, header, wanted) if header else _guessed_columns(draft, table)
    rows = [row for row in table.rows if not _is_comment(row.cells) and row.cells != header]
    draft.lines = [row.line for row in rows]
    for name, column in columns.items():
        cells = [row.cell(column) for row in rows]
        draft.columns[name] = _from_cells(cells) if table.separator else cells


def _is_header_with_words(cells: list[str], wanted: Pair) -> bool:
    return "source" in _named_columns(cells, wanted)[0]


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("# ") or (cells[0].startswith("#") and not any(cells[1:]))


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
            numbers=name in ("score", "frequency"),
            choices=STATUSES if name == "status" else (),
        )
        for name in FIELDS
    ]
    write_sheet(path, str(pair), headings, map(values, entries), len(entries))
