"""`export`: the lexicon as a file for people or for other tools."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.formats.dictionaries import probabilities
from lexforge.formats.dictionaries.detection import format_to_write
from lexforge.formats.dictionaries.entry_fields import FIELDS, Provenance, by_source, fields
from lexforge.formats.dictionaries.files import write_dictionary
from lexforge.formats.tables.xlsx_writer import MAX_ROWS
from lexforge.languages import Pair, is_signed
from lexforge.project.lexicon import turned
from lexforge.project.workspace import Workspace, pair_of, reading
from lexforge.records import ACCEPTED, CANDIDATE, METHODS, REJECTED, STATUSES, USABLE, Entry
from lexforge.text.decoding import fold
from lexforge.text.unpacking import STDIN

if TYPE_CHECKING:
    from lexforge.store.schema import Connection


def export(
    project: Workspace,
    output: str | Path,
    *,
    pair: str | None = None,
    format: str | None = None,
    min_score: float = 0.0,
    method: str | Iterable[str] = (),
    status: str | Iterable[str] = (),
) -> list[Entry]:
    """Write a pair's entries to `output`, or `-` for standard output, and return them.

    The format is guessed from the name. By default everything that is not rejected is written.
    `method` and `status` take one name or several, and `status` may be `all`. An accepted entry
    passes any `min_score`. Entries stored for the opposite direction are turned round.
    """
    from lexforge.store import exchange
    from lexforge.store.entries import count

    path = Path(output)
    format = format_to_write(path, format)
    methods = _choice(method, METHODS, "method")
    statuses = _choice(status, (*STATUSES, "all"), "status") or {CANDIDATE, ACCEPTED}
    if str(path) == STDIN and format in ("xlsx", "parquet"):
        raise InputError(f"{format} cannot go to standard output", "Name a file with -o.")
    if path.exists() and project.db.exists() and path.samefile(project.db):
        raise InputError("this is the store itself", "Name another file.", path)
    with reading(project) as db:
        chosen = _pair_to_export(project, db, pair)
        if format == "xlsx" and not (min_score or methods):
            _check_rows(count(db, chosen, statuses), path)
        stored = _both_directions(db, chosen)
        learned = _added(db, chosen) if format == "natools" else None
        came = _provenance(db, chosen, format)
    if format == "signbank":  # which has no place for a score, so a guess would pass for a fact
        min_score = min_score or USABLE
        statuses = {CANDIDATE, ACCEPTED} if "all" in statuses else statuses - {REJECTED}
    entries = [
        entry
        for entry in stored
        if statuses & {entry.status, "all"}
        and (not methods or methods.intersection(entry.methods))
        and ((entry.score or 0) >= min_score or entry.status == ACCEPTED)
    ]
    if not entries and format in ("tbx", "tei"):
        raise InputError(
            f"no entry passes the filters, and a {format} file cannot be empty", "Loosen them."
        )
    if format == "xlsx":
        _check_rows(len(entries), path)
    if learned:
        from lexforge.formats.dictionaries import natools

        natools.write(path, entries, learned)
    elif format == "parquet":
        exchange.write_parquet(path, FIELDS, map(fields, entries))
    elif format == "signbank":
        entries = _as_signbank(path, entries, chosen, came, whole=not (methods or status))
    else:
        write_dictionary(path, entries, chosen, format, came=came)
    summary = f"export {'' if str(path) == STDIN else f'{path} '}({chosen}, {format})"
    summary += f": {len(entries):,} of {len(stored):,} entries"
    if format == "signbank":
        summary += f"; only single signs, accepted or scored {min_score:g} or more, are written"
        summary += ", and no word that was only guessed from a sign's name"
    elif not status and (rejected := sum(entry.status == REJECTED for entry in stored)):
        summary += f"; --status all would add the {rejected:,} rejected"
    project.reporter.note(summary)
    return entries


def _provenance(db: Connection, pair: Pair, format: str) -> Provenance:
    """What other tools gave, and must get back."""
    from lexforge.store import exchange
    from lexforge.store.inventory import names, signs

    language = next(filter(is_signed, reversed(pair)), "")
    if format == "signbank" and not language:
        raise InputError(f"{pair} has no sign language", "Choose another --format or --pair.")
    if format not in ("ecv", "lift", "signbank"):
        return Provenance()
    return Provenance(
        names.origins(db, language),
        signs.listed(db, language) if format != "lift" else {},
        signs.notes(db, language),
        exchange.listed_details(db, pair, "lift") if format == "lift" else {},
    )


def _as_signbank(
    path: Path, entries: list[Entry], pair: Pair, came: Provenance, whole: bool
) -> list[Entry]:
    """A sign that came from Signbank goes back though it has no words, if the `whole` is wanted."""
    way = turned if not is_signed(pair.target) else lambda entry: entry
    entries, pair = list(map(way, entries)), pair if is_signed(pair.target) else pair.reversed()
    if not whole:
        came = replace(came, left_out=came.signs.keys() - {entry.target for entry in entries})
    return list(map(way, write_dictionary(path, entries, pair, "signbank", came=came)))


def _check_rows(count: int, path: Path) -> None:
    if count > MAX_ROWS:
        problem = f"a sheet cannot hold {count:,} entries"
        raise InputError(problem, "Choose fewer with --min-score.", path)


def _choice(given: str | Iterable[str], allowed: tuple[str, ...], what: str) -> set[str]:
    names = [given] if isinstance(given, str) else given
    chosen = {part.strip().lower() for name in names for part in name.split(",")} - {""}
    for unknown in sorted(chosen - {*allowed}):
        raise InputError(f"{unknown!r} is not a {what}", f"Use {', '.join(allowed)}.")
    return chosen


def _pair_to_export(project: Workspace, db: Connection, asked: str | None) -> Pair:
    """The pair asked for, else the project's, else the only one that the store has."""
    from lexforge.store import entries

    pair, stored = pair_of(project, asked), entries.pairs(db)
    if pair in stored or pair.reversed() in stored:
        return pair
    if len(stored) == 1 and not asked:
        return next(iter(stored))
    remedy = f"Choose {' or '.join(map(str, stored))} with --pair."
    raise InputError(
        f"the store has no {pair} entries",
        remedy if stored else "Add some with `lexforge build`, `align` or `import`.",
        project.db,
    )


def _both_directions(db: Connection, pair: Pair) -> list[Entry]:
    from lexforge.store import entries

    own = entries.of_pair(db, pair)
    opposite = entries.of_pair(db, pair.reversed()) if pair.source != pair.target else []
    if not opposite:
        return own
    merged = {(entry.source, entry.target): entry for entry in own}
    for entry in map(turned, opposite):
        other = merged.get((entry.source, entry.target))
        if other is None or other.status == CANDIDATE != entry.status:
            merged[entry.source, entry.target] = replace(entry, frequency=0)

    def order(entry: Entry) -> tuple[object, ...]:
        standing = (entry.status != ACCEPTED, entry.status == REJECTED, -(entry.score or 0))
        return (fold(entry.source), entry.source, *standing, entry.target)

    groups = by_source(sorted(merged.values(), key=order)).values()
    return [replace(entry, rank=rank) for group in groups for rank, entry in enumerate(group, 1)]


def _added(
    db: Connection, pair: Pair
) -> tuple[probabilities.Probabilities, probabilities.Probabilities]:
    """The sum of the dictionaries of every corpus and dump, from source to target and back."""
    from lexforge.store.exchange import learned

    runs = learned(db, pair) + [(back, there) for there, back in learned(db, pair.reversed())]
    return probabilities.add(run[0] for run in runs), probabilities.add(run[1] for run in runs)
