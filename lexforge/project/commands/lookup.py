"""`lookup`: a word's entries, with their evidence."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from lexforge.languages import Pair, is_signed
from lexforge.project.lexicon import as_named, shipped_as_named
from lexforge.project.workspace import Workspace, pair_of, reading
from lexforge.records import MAX_ENTRY, Entry, Evidence
from lexforge.text.decoding import fold, normalise

SHIPPED = "shipped lexicon"


@dataclass(frozen=True)
class Match:
    """An entry that a lookup found, and why it was proposed."""

    entry: Entry
    side: str  # "source" or "target": where the word stands in the entry
    evidence: tuple[Evidence, ...]  # strongest first
    runs: tuple[str, ...]  # for each piece of evidence, what its run read


@dataclass(frozen=True)
class Lookup:
    """What the lexicon has for a word; failing that, words spelled nearly like it."""

    word: str
    matches: tuple[Match, ...]
    suggestions: tuple[str, ...] = ()


def _closest(words: Sequence[str], entries: Iterable[Entry]) -> list[tuple[Entry, str]]:
    """The entries with a word on a side. Accents are ignored only if no entry has the same ones."""
    entries = list(entries)
    for key in (str.lower, fold):
        wanted = set(map(key, words))
        forward = [e for e in entries if key(e.source) in wanted]
        backward = [e for e in entries if key(e.target) in wanted and e not in forward]
        backward.sort(key=lambda e: (not e.usable, -(e.score or 0)))
        if forward or backward:
            return [(e, "source") for e in forward] + [(e, "target") for e in backward]
    return []


def _suggestions(word: str, words: Iterable[str]) -> tuple[str, ...]:
    from rapidfuzz import fuzz, process

    # A gloss that only repeats a word in capitals is no further suggestion.
    spellings = list({spelling.lower(): spelling for spelling in sorted(words)}.values())
    near = process.extract(word, spellings, scorer=fuzz.ratio, processor=fold, score_cutoff=70)
    return tuple(spelling for spelling, *_ in near)


def _stored(project: Workspace, words: list[str], pair: Pair | None) -> list[Match]:
    from lexforge.store import entries
    from lexforge.store.lookup import matching

    with reading(project) as db:
        found = _closest(
            words,
            (
                entry
                for entry in matching(db, words)
                if pair is None or {entry.source_lang, entry.target_lang} == set(pair)
            ),
        )
        evidence = entries.evidence_for(db, [entry.id for entry, _ in found]) if found else {}
    return [
        Match(e, side, tuple(why for _, why in evidence[e.id]), tuple(r for r, _ in evidence[e.id]))
        for e, side in found
    ]


def _shipped(project: Workspace, words: list[str], pair: Pair, rejected: set[str]) -> list[Match]:
    live = (e for e in shipped_as_named(project, pair) if rejected.isdisjoint(e.parents))
    return [
        Match(
            e,
            side,
            (Evidence(e.source, e.target, ",".join(e.methods), e.score or 0, e.reason, e.pos),),
            (SHIPPED,),
        )
        for e, side in _closest(words, live)
    ]


def _signs_meant(project: Workspace, word: str, pair: Pair) -> list[str]:
    """The present names of the signs that are or were spelled like the word."""
    if len(word) > MAX_ENTRY or not any(map(is_signed, pair)):
        return []
    lang = next(filter(is_signed, pair[::-1]))
    found = [as_named(project, pair, lang, word)]
    if project.db.exists():
        from lexforge.store.inventory import names

        with reading(project) as db:
            found += names.meant(db, lang, word)
    return found


def lookup(project: Workspace, word: str, *, pair: str | None = None) -> Lookup:
    """A word's entries in both directions, with their evidence.

    Where the store has none for the pair, the shipped lexicon answers; then, if no pair was
    named, the store's other pairs.
    """
    from lexforge.store import entries
    from lexforge.store.lookup import near_spellings

    word, languages = " ".join(normalise(word).split()), pair_of(project, pair)
    sought = [word, *_signs_meant(project, word, languages)]
    matches: list[Match] = []
    elsewhere: list[Match] = []
    rejected: set[str] = set()
    words: list[str] = []
    if project.db.exists() or project.db_is_named:
        with reading(project) as db:
            matches = _stored(project, sought, languages)
            if not matches:
                rejected = entries.rejected_ids(db)
                elsewhere = [] if pair else _stored(project, sought, None)
                words = near_spellings(db, word, languages if pair else None, 200)
    if matches := matches or _shipped(project, sought, languages, rejected) or elsewhere:
        return Lookup(word, tuple(matches))
    words += (side for e in shipped_as_named(project, languages) for side in (e.source, e.target))
    return Lookup(word, (), _suggestions(word, words))
