"""Reading and writing a dictionary in any format."""

from __future__ import annotations

import importlib
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import repeat
from pathlib import Path
from typing import Any, TypeVar

from lexforge.errors import InputError
from lexforge.formats.dictionaries.detection import format_of, pair_in_name
from lexforge.formats.dictionaries.draft import Draft, code, is_undetermined
from lexforge.formats.dictionaries.fields import ENTRY_ID
from lexforge.languages import Pair
from lexforge.records import ACCEPTED, CANDIDATE, MAX_ENTRY, METHODS, REJECTED, Entry
from lexforge.text.decoding import fold
from lexforge.text.pos import ud_tag

T = TypeVar("T")


_MODULES = {
    "tsv": "table", "csv": "table", "xlsx": "table", "json": "json", "ecv": "ecv",
    "lift": "lift", "tbx": "tbx", "tei": "tei", "dix": "dix", "dictd": "dictd",
    "natools": "natools",
}  # fmt: skip
_STATUS_WORDS = {
    CANDIDATE: "candidate candidato candidata pending pendente ?",
    ACCEPTED: "accepted accept yes y ok aceite aceito aceita aceitar aceptado sim si ✓ ✔",
    REJECTED: "rejected reject no n rejeitado rejeitada rejeitar rechazado nao ✗ ✘",
}
_STATUSES = {word: status for status, words in _STATUS_WORDS.items() for word in words.split()}


@dataclass
class Dictionary:
    """A dictionary file's entries. Those that lexforge exported have an `id` and `methods`."""

    entries: list[Entry]
    pair: Pair
    lines: Sequence[int] = ()  # of each entry; 0 where the format has none
    details: Mapping[int, Mapping[str, Any]] = field(default_factory=dict)  # by index of entry
    exported_as: Sequence[str] | None = None  # each entry's `draft.state` when it was exported
    given: frozenset[str] = frozenset()  # which of status, note and id the file has a place for
    counts: Mapping[str, int] = field(default_factory=dict)
    notes: Sequence[str] = ()


def read_dictionary(
    path: str | Path,
    pair: Pair | None = None,
    format: str | None = None,
    *,
    usual: Pair | None = None,
) -> Dictionary:
    """Read a file. Its languages are `pair`, else those that it or its name gives, else `usual`."""
    path = Path(path)
    format = format_of(path, format)
    if format not in _MODULES:
        raise InputError(f"{format} is read through the store", "Import the file.", path)
    read = importlib.import_module(f"lexforge.formats.dictionaries.{_MODULES[format]}").read
    return read_with(read, path, pair, format, usual)


def read_with(
    read: Callable[[Draft], None], path: Path, pair: Pair | None, format: str, usual: Pair | None
) -> Dictionary:
    """Fill a draft by a format's own reader, and check it."""
    named = pair_in_name(path, format, pair or usual)
    draft = Draft(path, pair, named or usual)
    read(draft)
    rows = _rows_in_pair(draft)
    stated = _languages(draft, named)
    dictionary = _checked(draft, stated, rows)
    if pair == stated.reversed() != stated and "id" not in dictionary.given:
        return _turned(dictionary)
    return dictionary


def _rows_in_pair(draft: Draft) -> Sequence[int] | None:
    """Where rows name their languages, choose a pair. None if all the rows are in it."""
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


def _score(text: str) -> float | None:
    if not text:
        return None
    score = float(text.replace(",", ".").rstrip("% ")) / (100 if text.endswith("%") else 1)
    if not 0 <= score <= 1:
        raise ValueError(text)
    return score


def _status(text: str) -> str:
    return _STATUSES[fold(text)] if text else CANDIDATE


def _frequency(text: str) -> int:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 16 else 0


def _items(text: str) -> tuple[str, ...]:
    return tuple(text.replace(",", " ").split())


def _converted(draft: Draft, name: str, convert: Callable[[str], T], remedy: str = "") -> list[T]:
    """A column's values. Each distinct text is converted once."""
    cells = draft.column(name)
    values = {}
    for text in dict.fromkeys(cells):
        try:
            values[text] = convert(text.strip())
        except (ValueError, KeyError):
            line = draft.lines[cells.index(text)] or None
            raise InputError(f"{text!r} is not a {name}", remedy, draft.path, line) from None
    return list(map(values.__getitem__, cells))


def _statuses(draft: Draft, exported: bool) -> list[str] | None:
    """None if the file has no status column, or one that means something else."""
    if not draft.has("status"):
        return None
    try:
        return _converted(draft, "status", _status, "Write accepted, rejected or candidate.")
    except InputError:
        if exported or {ACCEPTED, REJECTED} & {*draft.column("status")}:
            raise
        draft.notes.append("Its status column is not lexforge's, and is left out.")
        return None


def _checked(draft: Draft, pair: Pair, rows: Sequence[int] | None) -> Dictionary:
    ids = draft.column("id")
    methods = _converted(draft, "methods", lambda t: tuple(m for m in _items(t) if m in METHODS))
    exported = any(map(ENTRY_ID.fullmatch, ids))
    statuses = _statuses(draft, exported)
    sides = []
    for name in ("source", "target"):
        words = draft.column(name)
        if not (exported or any(methods)):
            words = [" ".join(text.split()) for text in words]
        sides.append(words)
    entries = list(
        map(
            Entry,
            *sides,
            _converted(draft, "pos", ud_tag),
            _converted(draft, "score", _score, "Write a number from 0 to 1."),
            methods,
            statuses or repeat(CANDIDATE),
            ids if exported else repeat(""),
            repeat(pair.source),
            repeat(pair.target),
            _ranks(sides[0]),
            _converted(draft, "other_pos", lambda t: tuple(filter(None, map(ud_tag, _items(t))))),
            _converted(draft, "frequency", _frequency),
            draft.column("note"),
            draft.column("reason"),
            _converted(draft, "parents", _items),
        )
    )
    states = draft.column("exported_as") if draft.has("exported_as") else None
    places = {"id": exported, "status": statuses is not None, "note": draft.has("note")}
    given = frozenset(name for name, there in places.items() if there)
    lines, details = draft.lines, draft.details
    if rows is not None or not all(_is_sound(words) for words in sides):
        kept = [row for row in rows or range(len(entries)) if _keeps(draft, entries[row])]
        entries, lines = [entries[row] for row in kept], [lines[row] for row in kept]
        details = {new: details[row] for new, row in enumerate(kept) if row in details}
        states = states and [states[row] for row in kept]
    counts = dict(+draft.counts)
    return Dictionary(entries, pair, lines, details, states, given, counts, draft.notes)


def _is_sound(words: Sequence[str]) -> bool:
    return all(words) and max(map(len, words), default=0) <= MAX_ENTRY


def _keeps(draft: Draft, entry: Entry) -> bool:
    if not (entry.source and entry.target):
        draft.skip("rows with an empty side")
    elif not (entry.id or _is_sound((entry.source, entry.target))):
        draft.skip(f"rows of over {MAX_ENTRY} characters")
    else:
        return True
    return False


def _ranks(sources: Sequence[str]) -> list[int]:
    """Each row's place among the rows of its source, from 1."""
    seen: dict[str, int] = {}
    ranks = []
    for source in sources:
        rank = seen[source] = seen.get(source, 0) + 1
        ranks.append(rank)
    return ranks


def _turned(dictionary: Dictionary) -> Dictionary:
    pair = dictionary.pair.reversed()
    ranks = _ranks([entry.target for entry in dictionary.entries])
    entries = [
        replace(
            entry, source=entry.target, target=entry.source, rank=rank, frequency=0,
            source_lang=pair.source, target_lang=pair.target,
        )
        for entry, rank in zip(dictionary.entries, ranks, strict=True)
    ]  # fmt: skip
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
        entries=entries,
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
) -> None:
    """Write a whole file or nothing. `credits` become `#` lines at the top of a TSV or CSV."""
    from lexforge.formats.dictionaries import natools, table
    from lexforge.formats.dictionaries.detection import format_to_write
    from lexforge.formats.dictionaries.probabilities import Probabilities
    from lexforge.records import entry_id

    path = Path(path)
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
    elif format == "natools":
        natools.write(path, entries, (Probabilities(), Probabilities()))
    elif format == "xlsx":
        table.write_xlsx(path, entries, pair)
    elif format in _MODULES:
        module = importlib.import_module(f"lexforge.formats.dictionaries.{_MODULES[format]}")
        module.write(path, entries, pair)
    else:
        raise InputError(f"{format} is written through the store", "Use export.", path)
