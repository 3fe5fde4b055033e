"""The lexicon that translation reads: a starting lexicon, overlaid by the store."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, lru_cache
from itertools import groupby
from operator import attrgetter
from pathlib import Path

from lexforge.errors import InputError
from lexforge.languages import Pair, is_signed
from lexforge.project.workspace import Workspace, reading, resource
from lexforge.records import ACCEPTED, CANDIDATE, MAX_ENTRY, REJECTED, Entry, entry_id
from lexforge.text.decoding import normalise
from lexforge.text.sign_names import sign_key, split_signs


@lru_cache(maxsize=4)
def _read(path: Path, modified: int, pair: Pair) -> tuple[Entry, ...]:
    from lexforge.formats.dictionaries.files import read_dictionary

    return tuple(read_dictionary(path, pair).entries)


def shipped_lexicon(project: Workspace, pair: Pair) -> tuple[Entry, ...]:
    """The entries of `lexicons/SRC-TGT.tsv`, the project's own or the one that lexforge carries."""
    path = resource(project, f"lexicons/{pair}.tsv")
    return _read(path, path.stat().st_mtime_ns, pair) if path else ()


def _signed_side(pair: Pair) -> str:
    return next((side for side in ("target", "source") if is_signed(getattr(pair, side))), "")


def present_names(project: Workspace, pair: Pair) -> dict[str, str]:
    """By `sign_key`, the store's name for each sign that a file may spell otherwise."""
    if not (side := _signed_side(pair)) or not project.db.exists():
        return {}
    from lexforge.store.inventory import names

    with reading(project) as db:
        return names.present_names(db, getattr(pair, side))


def shipped_as_named(project: Workspace, pair: Pair) -> Sequence[Entry]:
    """The shipped lexicon, with each sign under the name that the store has for it."""
    shipped, names = shipped_lexicon(project, pair), present_names(project, pair)
    if not shipped or not names:
        return shipped
    side, moved = _signed_side(pair), {}
    now = {
        glosses: " ".join(names.get(sign_key(sign), sign) for sign in split_signs(glosses, names))
        for glosses in set(map(attrgetter(side), shipped))
    }
    if all(glosses == named for glosses, named in now.items()):
        return shipped
    for entry in shipped:
        if (named := now[getattr(entry, side)]) != getattr(entry, side):
            words = (entry.source, named) if side == "target" else (named, entry.target)
            moved[entry.id] = replace(
                entry, source=words[0], target=words[1], id=entry_id(pair, *words)
            )

    def followed(entry: Entry) -> Entry:
        if moved.keys().isdisjoint(entry.parents):
            return entry
        return replace(
            entry, parents=tuple(moved[p].id if p in moved else p for p in entry.parents)
        )

    renamed = [followed(moved.get(entry.id, entry)) for entry in shipped]
    # Two signs that were merged may have had the same word.
    best = {entry.id: entry for entry in sorted(renamed, key=lambda entry: entry.score or 0)}
    return [entry for entry in renamed if best[entry.id] is entry]


def typed(text: str, signed: bool = False) -> str:
    """One side of an entry as somebody typed it, less any padding."""
    text = " ".join(normalise(text).split())
    if len(text) > MAX_ENTRY:
        raise InputError(f"a side of an entry has at most {MAX_ENTRY} characters", "Shorten it.")
    return re.sub(r" ?\( ([^()]*) \)", r"(\1)", text) if signed else text


def as_named(project: Workspace, pair: Pair, language: str, text: str) -> str:
    """What was typed in one of the pair's languages, with each known sign under its name.

    Case and `_` against `-` are put right. A sign that nothing knows stays as it was typed.
    """
    text = typed(text, is_signed(language))
    if not is_signed(language):
        return text
    side = "target" if language == pair.target else "source"

    def shipped_name(sign: str) -> str:
        sides = {getattr(entry, side) for entry in shipped_as_named(project, pair)}
        known = {name for glosses in sides for name in split_signs(glosses)}
        alike = [name for name in known if sign_key(name).lower() == sign_key(sign).lower()]
        return alike[0] if len(alike) == 1 else sign

    if not project.db.exists():
        return " ".join(map(shipped_name, split_signs(text)))
    from lexforge.store.inventory import names

    with reading(project) as db:
        return names.as_named(db, language, text, shipped_name)


class Spellings:
    """A language's signs, for glosses that people typed or named files by.

    Case and `_` against `-` are put right, but never accents: AVO may be neither AVÔ nor AVÓ.
    """

    def __init__(self, names: Mapping[str, str]) -> None:
        self._names = names  # of each spelling

    @classmethod
    def of(cls, project: Workspace, pair: Pair, language: str) -> Spellings:
        """Those of the store and of the shipped lexicon."""
        pair = pair if pair.target == language else pair.reversed()
        shipped = {entry.target for entry in shipped_as_named(project, pair)}
        names = {name: name for glosses in sorted(shipped) for name in split_signs(glosses)}
        if project.db.exists():
            from lexforge.store import exchange

            with reading(project) as db:
                names |= exchange.spellings(db, language)
        return cls(names)

    @cached_property
    def _alike(self) -> dict[str, dict[str, str]]:
        """By key, and by key in lower case, a spelling of each sign."""
        found: dict[str, dict[str, str]] = {}
        for written, name in self._names.items():
            for key in (sign_key(written), "\t" + sign_key(written).lower()):
                found.setdefault(key, {}).setdefault(name, written)
        return found

    def spelled(self, sign: str) -> str | None:
        """A known spelling of the one sign that can be meant."""
        if sign in self._names:
            return sign
        found = self._alike.get(sign_key(sign)) or self._alike.get(
            "\t" + sign_key(sign).lower(), {}
        )
        return next(iter(found.values())) if len(found) == 1 else None

    def named(self, glosses: str) -> str:
        """Glosses with each known sign under its name."""
        signs = [glosses] if self.spelled(glosses) else split_signs(glosses)
        return " ".join(self._names.get(self.spelled(sign) or "", sign) for sign in signs)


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
    return overlay(shipped_as_named(project, pair), stored, rejected)
