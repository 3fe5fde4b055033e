"""Reading and writing a dictionary in any format."""

from __future__ import annotations

import importlib
import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import repeat
from pathlib import Path
from typing import Any, TypeVar

from lexforge.errors import InputError
from lexforge.formats.dictionaries.detection import TABLES, format_of, format_to_write, pair_in_name
from lexforge.formats.dictionaries.draft import Choices, Draft, code, is_undetermined
from lexforge.formats.dictionaries.entry_fields import ENTRY_ID, Provenance, entries_from
from lexforge.formats.dictionaries.tabular import status_cells
from lexforge.languages import Pair, is_signed
from lexforge.records import CANDIDATE, MAX_ENTRY, METHODS, Entry, SignRecord, entry_id
from lexforge.text.pos import ud_tag

T = TypeVar("T")

_MODULES = dict.fromkeys(TABLES, "table") | {
    name: name for name in ("json", "ecv", "lift", "tbx", "tei", "dix", "dictd", "natools")
}
_PADDED = re.compile(r" ?\( ([^()]*) \)")


@dataclass
class Dictionary:
    """A dictionary file's entries. Those that lexforge exported have an `id` and `methods`."""

    pair: Pair
    # The fields of Entry that the file has a place for, and `exported_as`, `reviewer` and `sheet`.
    columns: dict[str, list[Any]]
    lines: Sequence[int] = ()  # of each entry; 0 where the format has none
    details: Mapping[int, Mapping[str, Any]] = field(default_factory=dict)  # by index of entry
    signs: Sequence[SignRecord] = ()
    counts: Mapping[str, int] = field(default_factory=dict)
    notes: Sequence[str] = ()

    @property
    def is_judged(self) -> bool:
        """Whether it is an export, or has a column of statuses."""
        return "id" in self.columns or "status" in self.columns

    @cached_property
    def ranks(self) -> list[int]:
        """Each row's place among the rows of its source, from 1."""
        seen: dict[str, int] = {}
        ranks = []
        for source in self.columns["source"]:
            rank = seen[source] = seen.get(source, 0) + 1
            ranks.append(rank)
        return ranks

    @cached_property
    def entries(self) -> list[Entry]:
        languages = {
            "source_lang": repeat(self.pair.source),
            "target_lang": repeat(self.pair.target),
        }
        return entries_from({**self.columns, **languages, "rank": self.ranks}, len(self.lines))


def read_dictionary(
    path: str | Path,
    pair: Pair | None = None,
    format: str | None = None,
    *,
    usual: Pair | None = None,
    choices: Choices | None = None,
) -> Dictionary:
    """Read a file. Its languages are `pair`, else those that it or its name gives, else `usual`."""
    path = Path(path)
    format = format_of(path, format)
    if format not in _MODULES:
        raise InputError(f"{format} is read through the store", "Import the file.", path)
    read = importlib.import_module(f"lexforge.formats.dictionaries.{_MODULES[format]}").read
    return read_with(read, draft_of(path, pair, format, usual, choices))


def draft_of(
    path: Path, pair: Pair | None, format: str, usual: Pair | None, choices: Choices | None = None
) -> Draft:
    named = pair_in_name(path, format, pair or usual)
    return Draft(path, pair, named or usual, choices or Choices(), named)


def read_with(read: Callable[[Draft], None], draft: Draft) -> Dictionary:
    """Fill a draft by a format's own reader, and check it."""
    read(draft)
    rows = _rows_in_pair(draft)
    stated = _languages(draft, draft.named)
    dictionary = _checked(draft, stated, rows)
    if draft.asked == stated.reversed() != stated and "id" not in dictionary.columns:
        return _turned(dictionary)
    return dictionary


def _rows_in_pair(draft: Draft) -> Sequence[int] | None:
    """Where rows name their languages, choose a pair. None if all the rows are in it."""
    if not draft.has("source_lang"):
        return None
    tags = list(zip(draft.column("source_lang"), draft.column("target_lang"), strict=True))
    counts = Counter(tags)
    pairs = {two: Pair(code(two[0]), code(two[1])) for two in counts if all(two)}
    if not pairs:
        return None
    chosen = draft.choose(Counter({pair: counts[two] for two, pair in pairs.items()}))
    if {*pairs.values()} == {chosen}:
        return None
    rows = [row for row, two in enumerate(tags) if pairs.get(two, chosen) == chosen]
    draft.skip("entries of other pairs", len(tags) - len(rows))
    return rows


def _languages(draft: Draft, named: Pair | None) -> Pair:
    """The languages of the draft's sources and targets."""
    asked, stated = draft.asked, draft.pair
    known = [name for name in stated or () if not is_undetermined(name)]
    if stated is None or not known:
        if asked and named == asked.reversed():
            return asked.reversed()
        if pair := asked or draft.usual:
            return pair
        raise InputError("does not name its languages", "Give them with --pair.", draft.path)
    if len(known) == 1:
        fitting = (pair for pair in (asked, draft.usual) if pair and known[0] in pair)
        if pair := next(fitting, None):
            stated = pair if pair.index(known[0]) == stated.index(known[0]) else pair.reversed()
        elif not asked:
            draft.notes.append(f"It names only {known[0]}: give both languages with --pair.")
    if asked and {*asked} != {*stated}:
        raise InputError(
            f"is in {', '.join(draft.languages or known)}, and not {asked}",
            "Give two of its languages with --pair, or leave that out.",
            draft.path,
        )
    return stated


def _frequency(text: str) -> int:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 16 else 0


def _sense(text: str) -> int | None:
    return _frequency(text.partition(".")[0][:6]) or None


def _items(text: str) -> tuple[str, ...]:
    return tuple(text.replace(",", " ").split())


_CONVERSIONS: dict[str, Callable[[str], Any]] = {
    "pos": ud_tag,
    "methods": lambda text: tuple(method for method in _items(text) if method in METHODS),
    "other_pos": lambda text: tuple(filter(None, map(ud_tag, _items(text)))),
    "frequency": _frequency,
    "parents": _items,
    "sense": _sense,
}


def _looked_up(values: Mapping[str, T], cells: Sequence[str]) -> list[T]:
    return list(map(values.__getitem__, cells))


def as_written(text: str, signed: bool) -> str:
    """A side without padding, which is all that may be changed of a gloss."""
    text = " ".join(text.split())
    return _PADDED.sub(r"(\1)", text) if signed else text


def _typed(draft: Draft) -> dict[str, list[Any]]:
    """The draft's columns as values. Each distinct text is converted once."""

    def refusal(name: str) -> status_cells.Refusal:
        return lambda cell, problem, remedy: InputError(
            problem, remedy, draft.path, draft.lines[draft.column(name).index(cell)] or None
        )

    columns = {name: draft.column(name) for name in ("source", "target", *draft.columns)}
    typed: dict[str, list[Any]] = {**columns}
    for name in columns.keys() & _CONVERSIONS.keys():
        values = {text: _CONVERSIONS[name](text.strip()) for text in set(columns[name])}
        typed[name] = _looked_up(values, columns[name])
    if not any(map(ENTRY_ID.fullmatch, columns.get("id", ()))):
        typed.pop("id", None)
    if cells := columns.get("score"):
        typed["score"] = _looked_up(status_cells.scores(cells, refusal("score")), cells)
    if cells := columns.get("status"):
        if found := status_cells.statuses(cells, refusal("status"), strict="id" in typed):
            found |= {cell: CANDIDATE for cell in found if found[cell] == status_cells.DOUBT}
            typed["status"] = _looked_up(found, cells)
        else:
            del typed["status"]
            draft.notes.append("Its statuses are not lexforge's, and are left out.")
    return {name: cells for name, cells in typed.items() if not name.endswith("_lang")}


def _checked(draft: Draft, pair: Pair, rows: Sequence[int] | None) -> Dictionary:
    columns = _typed(draft)
    sides = ("source", "target")
    if "id" not in columns and not any(columns.get("methods", ())):
        for name, language in zip(sides, pair, strict=True):
            if _is_untidy(" ".join(columns[name])):
                signed = is_signed(language)
                columns[name] = [as_written(text, signed) for text in columns[name]]
    lines, details = draft.lines, draft.details
    if rows is not None or not all(_is_sound(columns[name]) for name in sides):
        ids = columns.get("id") or [""] * len(lines)
        kept = [
            row
            for row in rows or range(len(lines))
            if _keeps(draft, columns["source"][row], columns["target"][row], ids[row])
        ]
        columns = {name: [cells[row] for row in kept] for name, cells in columns.items()}
        lines = [lines[row] for row in kept]
        details = {new: details[row] for new, row in enumerate(kept) if row in details}
    signs = [
        replace(sign, written=as_written(sign.written, True)) if " " in sign.written else sign
        for sign in draft.signs
        if len(sign.written) <= MAX_ENTRY
    ]
    return Dictionary(pair, columns, lines, details, signs, dict(+draft.counts), draft.notes)


def _is_untidy(words: str) -> bool:
    """Whether any of some words, which are joined by spaces, may have padding."""
    return not words.isprintable() or "  " in f" {words} " or "( " in words


def _is_sound(words: Sequence[str]) -> bool:
    return all(words) and max(map(len, words), default=0) <= MAX_ENTRY


def _keeps(draft: Draft, source: str, target: str, exported: str) -> bool:
    if not (source and target):
        draft.skip("rows with an empty side")
    elif not (exported or _is_sound((source, target))):
        draft.skip(f"rows of over {MAX_ENTRY} characters")
    else:
        return True
    return False


def _turned(dictionary: Dictionary) -> Dictionary:
    pair, columns = dictionary.pair.reversed(), dictionary.columns
    columns = columns | {"source": columns["target"], "target": columns["source"]}
    columns.pop("frequency", None)
    opposites = {"LR": "RL", "p_target": "p_source", "source_count": "target_count"}
    opposites |= {"null": "target_null", "source words in the corpus": "target words in the corpus"}
    opposites |= {second: first for first, second in opposites.items()}

    def turned(facts: Mapping[str, Any]) -> dict[str, Any]:
        return {
            opposites.get(key, key): opposites.get(value, value) if key == "direction" else value
            for key, value in facts.items()
        }

    return replace(
        dictionary,
        columns=columns,
        pair=pair,
        details={row: turned(facts) for row, facts in dictionary.details.items()},
        counts=turned(dictionary.counts),
        notes=[*dictionary.notes, f"It is {dictionary.pair}, and is turned round to {pair}."],
    )


def write_dictionary(
    path: str | Path,
    entries: Sequence[Entry],
    pair: Pair,
    format: str | None = None,
    credits: Sequence[str] = (),
    came: Provenance | None = None,
) -> Sequence[Entry]:
    """Write a whole file or nothing, and return the entries that the format had a place for.

    `credits` become `#` lines at the top of a TSV or CSV.
    """
    from lexforge.formats.dictionaries import table

    path, came = Path(path), came or Provenance()
    format = format_to_write(path, format)
    entries = [
        entry
        if entry.id and entry.source_lang
        else replace(
            entry,
            id=entry_id(pair, entry.source, entry.target),
            source_lang=pair.source,
            target_lang=pair.target,
        )
        for entry in entries
    ]
    if format in ("tsv", "csv"):
        table.write(path, entries, "excel-tab" if format == "tsv" else "excel", credits)
    elif format == "xlsx":
        table.write_xlsx(path, entries, pair)
    elif format == "signbank":
        from lexforge.formats.dictionaries.tabular import signbank

        return signbank.write(path, entries, pair, came)
    elif format == "natools":
        from lexforge.formats.dictionaries import natools, probabilities

        natools.write(path, entries, (probabilities.Probabilities(), probabilities.Probabilities()))
    elif format in _MODULES:
        module = importlib.import_module(f"lexforge.formats.dictionaries.{format}")
        module.write(path, entries, pair, *[came] * (format in ("ecv", "lift")))
    else:
        raise InputError(f"{format} is written through the store", "Use export.", path)
    return entries
