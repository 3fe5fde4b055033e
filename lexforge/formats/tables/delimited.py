"""Rows from text: TSV and CSV, as spreadsheets and people write them."""

from __future__ import annotations

import csv
import json
import re
from collections import Counter, deque
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.tables.lists import as_list
from lexforge.formats.tables.looks import is_glossed
from lexforge.formats.tables.rows import SAMPLE, Row, Sheet
from lexforge.formats.tables.sfm import is_sfm, read_sfm
from lexforge.text.decoding import normalise, read_lines
from lexforge.text.unpacking import suffix

_CELL_LINES = 200  # the most that a quoted cell may span
_JSON = re.compile(r'\s*\[?\s*\{\s*"[^"]*"\s*:')
_ITEM_NUMBER = re.compile(r"^(?:\d{1,5}[.)]?|[•\uf0b7])\t")
_RULE = re.compile(r"\s*\|?(\s*:?-{3,}:?\s*\|)+[-:\s]*")  # under the header of a Markdown table


def read_delimited(path: str | Path) -> Sheet:
    return sheet_of_lines(read_lines(path), path)


def sheet_of_lines(lines: Iterator[str], path: str | Path) -> Sheet:
    top = list(islice(lines, SAMPLE))
    if is_sfm(top):
        return Sheet(read_sfm(enumerate(chain(top, lines), 1)), headed=True)
    if _JSON.match("".join(top[:3])[:200]):
        return Sheet(_json_rows(enumerate(chain(top, lines), 1), path), headed=True)
    first, filled = 1, [line for line in top if line.strip() and not line.startswith("# ")]
    if top and (declared := re.fullmatch(r'"?sep=(.)"?[,;\t]*', top[0], re.IGNORECASE)):
        separator, first, top = declared[1], 2, top[1:]
    else:
        separator = _separator(top, suffix(path))
    numbered: Iterator[tuple[int, str]] = enumerate(chain(top, lines), first)
    # A tab after an item's number is no separator of cells.
    cut = sum(separator in _ITEM_NUMBER.sub("", line) for line in filled)
    doubtful = 2 * cut < len(filled) or (separator in ",;" and suffix(path) != ".csv")
    if first == 1 and doubtful and (listed := as_list(top, numbered, path, cut)):
        return listed
    if separator == "\t" and _lines_up(filled):
        numbered = ((number, re.sub("\t[\t ]+", "\t", line)) for number, line in numbered)
    if len(filled) > 1 and all(_in_apostrophes(line, separator) for line in filled):
        inner = f"'{separator}'"
        return Sheet(
            _plain_rows(
                ((n, line.removeprefix("'").removesuffix("'")) for n, line in numbered), inner
            ),
            separator,
        )
    if separator == "|":
        numbered = (item for item in numbered if not _RULE.fullmatch(item[1]))
    # In TSV that lexforge did not write, a quotation mark may be text.
    wary = separator == "\t" and not any("\texported_as" in line for line in filled[:40])
    if separator == "|||" or (wary and not _quotes_cells(top)):
        return Sheet(_plain_rows(numbered, separator), separator)
    return Sheet(_quoted_rows(numbered, separator, path, wary), separator)


def _json_rows(lines: Iterator[tuple[int, str]], path: str | Path) -> Iterator[Row]:
    """JSON Lines: the first record's keys as a header, and then each record."""
    keys: list[str] = []
    for number, line in lines:
        try:
            record = json.loads(line, parse_int=str, parse_float=str) if line.strip() else {}
        except (ValueError, RecursionError):
            record = None
        if not isinstance(record, dict):
            remedy = "Write one record a line, as JSON Lines has them, or save it as CSV."
            raise InputError("the line is not a whole JSON record", remedy, path, number)
        if record and not keys:
            yield Row(0, keys := list(record))
        if record:
            yield Row(number, [_json_text(record.get(key)) for key in keys])


def _json_text(value: object) -> str:
    """A text, or a list of words as one."""
    parts = value if isinstance(value, list) else [value]
    text = " ".join(part for part in parts if isinstance(part, str))
    return normalise(text.encode(errors="replace").decode()).strip()


def _separator(top: list[str], extension: str) -> str:
    """The mark that cuts the most lines into the same number of cells."""
    text = "\n".join(top)
    lines = [line for line in top if line.strip()]
    unquoted = re.sub(r'(?<![^\n,;\t])"(?:[^"]|"")*+"(?![^\n,;\t])', "x", text).split("\n")
    records = [line for line in unquoted if line.strip()]
    for mark in ("\t", "|||"):
        among = records if extension == ".csv" else lines
        if 2 * sum(mark in line for line in among) >= max(len(among), 1):
            return mark

    def agreement(mark: str) -> int:
        counts = Counter(line.count(mark) for line in records if mark in line)
        return max(counts.values(), default=0)

    best = max(";,|", key=agreement)
    # Prose has commas too, so only a .csv file gets the benefit of the doubt.
    needed = 0 if extension == ".csv" else 0.8 * (len(records) - 1)
    if agreement(best) > needed and (extension == ".csv" or "\t" not in text):
        return best
    return "," if extension == ".csv" and "\t" not in text else "\t"


def _in_apostrophes(line: str, separator: str) -> bool:
    return line[0] == line[-1] == "'" and f"'{separator}'" in line


def _lines_up(lines: list[str]) -> bool:
    """Whether two columns have as many tabs between them as it took to make them straight."""
    gaps = [re.fullmatch(r"[^\t]+(\t+)([^\t]+)", line) for line in lines if "\t" in line]
    kinds = {(gap[1], is_glossed(gap[2])) for gap in gaps if gap}
    return all(gaps) and len(kinds) > 1 and len({glossed for _, glossed in kinds}) == 1


def _quotes_cells(top: list[str]) -> bool:
    """Whether a spreadsheet wrote this TSV. In any other, quotation marks are text."""
    text = "\n".join(top)
    cells = re.compile(r'(?<![^\n\t])"(?:[^"\t]|"")*+"(?![^\n\t])')
    outside = cells.sub("", text)
    # The sample may end inside a cell.
    return outside.count('"') <= (len(top) == SAMPLE and outside != text)


def _batches(lines: Iterator[tuple[int, str]]) -> Iterator[list[tuple[int, str]]]:
    return iter(lambda: list(islice(lines, SAMPLE)), [])


def _split(batch: list[tuple[int, str]], separator: str) -> list[Row]:
    new, strip = tuple.__new__, str.strip  # a third quicker than Row(), on millions of lines
    return [
        new(Row, (number, [*map(strip, line.split(separator))] if line else []))
        for number, line in batch
    ]


def _plain_rows(lines: Iterator[tuple[int, str]], separator: str) -> Iterator[Row]:
    return chain.from_iterable(_split(batch, separator) for batch in _batches(lines))


def _quoted_rows(
    lines: Iterator[tuple[int, str]], separator: str, path: str | Path, wary: bool
) -> Iterator[Row]:
    return chain.from_iterable(
        _unquoted(deque(batch), lines, separator, path, wary)
        if any('"' in line for _, line in batch)
        else _split(batch, separator)
        for batch in _batches(lines)
    )


def _unquoted(
    batch: deque[tuple[int, str]],
    rest: Iterator[tuple[int, str]],
    separator: str,
    path: str | Path,
    wary: bool,
) -> Iterator[Row]:
    """The rows that start in a batch of lines. A quoted cell may run on into the `rest`."""

    def record(line: str, ahead: list[tuple[int, str]]) -> Iterator[str]:
        yield line + "\n"
        while len(ahead) < _CELL_LINES and (more := batch.popleft() if batch else next(rest, None)):
            ahead.append(more)
            yield more[1] + "\n"

    while batch:
        number, line = batch.popleft()
        cells = line.split(separator) if line else []
        if '"' in line:
            ahead: list[tuple[int, str]] = []
            reader = csv.reader(
                record(line, ahead), delimiter=separator, strict=True, skipinitialspace=True
            )
            try:
                quoted = next(reader)
                if wary and ahead and any("\t" in cell for cell in quoted):
                    raise csv.Error("a quotation that runs over several rows")
                cells = quoted
            except csv.Error:
                if separator != "\t" and (ahead or line.count('"') % 2):
                    raise InputError(
                        "a quotation mark opens a cell and nothing closes it",
                        'Close it, and write a quotation mark inside a cell as "".',
                        path,
                        number,
                    ) from None
                batch.extendleft(reversed(ahead))
        yield Row(number, list(map(str.strip, cells)))
