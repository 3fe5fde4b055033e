"""The lexicon that translation reads: a starting lexicon, overlaid by the store."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from functools import lru_cache
from itertools import groupby
from pathlib import Path

from lexforge.languages import Pair
from lexforge.project.workspace import Workspace, reading, resource
from lexforge.records import ACCEPTED, CANDIDATE, REJECTED, Entry


@lru_cache(maxsize=4)
def _read(path: Path, modified: int, pair: Pair) -> tuple[Entry, ...]:
    from lexforge.formats.dictionaries.files import read_dictionary

    return tuple(read_dictionary(path, pair).entries)


def shipped_lexicon(project: Workspace, pair: Pair) -> tuple[Entry, ...]:
    """The entries of `lexicons/SRC-TGT.tsv`, the project's own or the one that lexforge carries."""
    path = resource(project, f"lexicons/{pair}.tsv")
    return _read(path, path.stat().st_mtime_ns, pair) if path else ()


def turned(entry: Entry) -> Entry:
    """The entry read from target to source. It keeps the id under which it is stored."""
    return replace(
        entry,
        source=entry.target,
        target=entry.source,
        source_lang=entry.target_lang,
        target_lang=entry.source_lang,
    )


def overlay(shipped: Iterable[Entry], stored: Iterable[Entry], rejected: set[str]) -> list[Entry]:
    """Both lexicons as one, ranked again, the store's entries before the shipped ones.

    A shipped entry goes when one that it rests on is rejected. It gives way to the store's entry
    for the same words, unless that is a weaker candidate.
    """
    merged = {
        (entry.source, entry.target): (entry, False)
        for entry in shipped
        if rejected.isdisjoint(entry.parents)
    }
    for entry in stored:
        other, _ = merged.get((entry.source, entry.target), (None, False))
        if other and other.id != entry.id and other.id in rejected:  # in the other direction
            continue
        if other is None or entry.status != CANDIDATE or entry.usable or not other.usable:
            merged[entry.source, entry.target] = (entry, True)

    def order(item: tuple[Entry, bool]) -> tuple[object, ...]:
        entry, own = item
        standing = (entry.status != ACCEPTED, entry.status == REJECTED, not entry.usable)
        return (entry.source, *standing, not entry.observed, not own, entry.rank, entry.target)

    entries = (entry for entry, _ in sorted(merged.values(), key=order))
    return [
        entry if entry.rank == rank else replace(entry, rank=rank)
        for _, group in groupby(entries, lambda entry: entry.source)
        for rank, entry in enumerate(group, 1)
    ]


def merged_lexicon(project: Workspace, pair: Pair) -> list[Entry]:
    """The pair's entries by source and rank, for callers to choose from. No file is created.

    Rejected entries and loose expansions are there beside the usable ones; the store's other
    weak candidates are not. Entries stored for the opposite direction serve too.
    """
    stored: list[Entry] = []
    rejected: set[str] = set()
    if project.db.exists():
        from lexforge.store import entries

        with reading(project) as db:
            opposite = entries.for_translation(db, pair.reversed())
            stored = [*map(turned, opposite), *entries.for_translation(db, pair)]
            rejected = entries.rejected_ids(db)
    elif project.db_is_named:
        project.reporter.note(f"There is no store at {project.db}, so none is used.")
    return overlay(shipped_lexicon(project, pair), stored, rejected)
