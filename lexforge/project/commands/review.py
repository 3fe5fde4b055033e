"""`review`: accept, reject, undo, and where reviewers differ."""

from __future__ import annotations

import getpass
import os
from collections.abc import Iterable
from dataclasses import dataclass, replace

from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.project.lexicon import as_named, shipped_as_named, typed
from lexforge.project.workspace import Workspace, pair_of, reading, writing
from lexforge.records import MAX_NOTE, Decision, Entry, entry_id


@dataclass(frozen=True)
class Conflict:
    """An entry that one reviewer accepts and another rejects, with each one's latest word."""

    entry: Entry
    decisions: tuple[Decision, ...]  # the last one stands


def reviewer_name(given: str | None = None) -> str:
    """Who is deciding: the name given, or LEXFORGE_REVIEWER, or else the login name."""
    try:
        return typed(given or os.environ.get("LEXFORGE_REVIEWER") or getpass.getuser())
    except (KeyError, OSError):
        return ""


def decide(project: Workspace, decisions: Iterable[Decision], reviewer: str | None = None) -> str:
    """Store decisions, exactly as spelled, as one act that one undo takes back, and return it."""
    from lexforge.store.review import decisions as stored

    signed = [replace(d, reviewer=d.reviewer or reviewer_name(reviewer)) for d in decisions]
    if any(len(decision.note) > MAX_NOTE for decision in signed):
        raise InputError(f"a note has at most {MAX_NOTE:,} characters", "Shorten it.")
    with writing(project) as db:
        return stored.decide(db, signed)


def find_entry(project: Workspace, pair: Pair, source: str, target: str) -> tuple[Entry, bool]:
    """The entry that a reviewer means by these words, and whether the lexicon has it.

    It may be stored in the other direction, be in the shipped lexicon alone, or differ from what
    was typed in how a sign is spelled.
    """
    from lexforge.store import entries

    given = [typed(source), typed(target)]
    if not all(given):
        raise InputError("an entry needs a source and a target", "Give both.")
    spelled = [as_named(project, pair, *side) for side in zip(pair, given, strict=True)]
    ids = [
        found
        for first, second in (given, spelled)
        for found in (entry_id(pair, first, second), entry_id(pair.reversed(), second, first))
    ]
    if project.db.exists():
        with reading(project) as db:
            for known in ids:
                if entry := entries.by_id(db, known):
                    return entry, True
    for entry in shipped_as_named(project, pair):
        if entry.id in ids:
            return entry, True
    return Entry(
        spelled[0], spelled[1], id=ids[2], source_lang=pair.source, target_lang=pair.target
    ), False


def _judge(
    project: Workspace,
    action: str,
    words: tuple[str, str],
    pair: str | None,
    note: str,
    pos: str,
    reviewer: str | None,
) -> Entry:
    from lexforge.store import entries
    from lexforge.store.review import disputes
    from lexforge.text.pos import ud_tag

    if pos and not ud_tag(pos):
        raise InputError(f"{pos!r} is not a part of speech", "Use a tag such as NOUN or VERB.")
    entry, known = find_entry(project, pair_of(project, pair), *words)
    stored_as = Pair(entry.source_lang, entry.target_lang)
    with writing(project) as db:
        # An entry of the shipped lexicon brings its part of speech into the store.
        tag = ud_tag(pos) if pos else "" if entries.by_id(db, entry.id) else entry.pos
        decide(
            project, [Decision(stored_as, entry.source, entry.target, action, note, tag)], reviewer
        )
        result = entries.by_id(db, entry.id) or entry
        said = disputes.opinions(db, stored_as, [result.id]).get(result.id, [])
    for other in (d for d in said if d.action != action):
        project.reporter.note(
            f"{other.reviewer} had {other.action}ed this{f' ({other.note})' if other.note else ''}."
            " Yours stands, and `lexforge review conflicts` lists the entry."
        )
    if not known:
        project.reporter.note(
            f"{entry.source} → {entry.target} was not in the lexicon, and is added. If that is a"
            " slip, `lexforge review undo` takes it back."
        )
    return result


def accept(
    project: Workspace,
    source: str,
    target: str,
    *,
    pair: str | None = None,
    note: str = "",
    pos: str = "",
    reviewer: str | None = None,
) -> Entry:
    """Accept an entry, adding it if it is new. No score or rerun overrides this."""
    return _judge(project, "accept", (source, target), pair, note, pos, reviewer)


def reject(
    project: Workspace,
    source: str,
    target: str,
    *,
    pair: str | None = None,
    note: str = "",
    reviewer: str | None = None,
) -> Entry:
    """Reject an entry, and withdraw what was derived from it. No rerun brings it back."""
    return _judge(project, "reject", (source, target), pair, note, "", reviewer)


def undo(
    project: Workspace,
    source: str | None = None,
    target: str | None = None,
    *,
    pair: str | None = None,
    reviewer: str | None = None,
) -> list[Decision]:
    """Take back your latest act of review, or your latest decision on one entry, and return it."""
    from lexforge.store.review import decisions as stored

    with reading(project):  # refuses a missing store, where writing would make one
        entry = None
        if source is not None or target is not None:
            entry, _ = find_entry(project, pair_of(project, pair), source or "", target or "")
    name = reviewer_name(reviewer)
    with writing(project) as db:
        undone = stored.undo(db, name, stored.latest_act(db, name)[0], entry.id if entry else "")
        others = [] if undone else [other for other in stored.reviewers(db) if other != name]
    if not undone:
        about = f" on {entry.source} → {entry.target}" if entry else ""
        raise InputError(
            f"there is no decision{about} by {name} to undo",
            f"Each reviewer undoes their own. If you are {' or '.join(others)}, give --reviewer."
            if others
            else 'See them all with: lexforge query "SELECT * FROM decisions"',
            project.db,
        )
    return undone


def conflicts(project: Workspace, *, pair: str | None = None) -> list[Conflict]:
    """The entries that one reviewer accepts and another rejects, in one pair or in all."""
    from lexforge.store import entries
    from lexforge.store.review import disputes

    with reading(project) as db:
        wanted = set(pair_of(project, pair))
        pairs = [each for each in entries.pairs(db) if pair is None or set(each) == wanted]
        found = {id_: said for each in pairs for id_, said in disputes.disputed(db, each).items()}
        return [Conflict(entry, tuple(found[entry.id])) for entry in entries.by_ids(db, found)]
