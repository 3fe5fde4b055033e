"""`review`: accept, reject and undo."""

from __future__ import annotations

import getpass
import os
from collections.abc import Iterable
from dataclasses import replace

from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.project.corpora import notation_for
from lexforge.project.lexicon import shipped_lexicon
from lexforge.project.workspace import Workspace, pair_of, reading, writing
from lexforge.records import MAX_ENTRY, MAX_NOTE, Decision, Entry, entry_id
from lexforge.text.decoding import normalise
from lexforge.text.glosses import canonical


def reviewer_name() -> str:
    """Who is deciding: LEXFORGE_REVIEWER, or else the login name."""
    try:
        return os.environ.get("LEXFORGE_REVIEWER") or getpass.getuser()
    except (KeyError, OSError):
        return ""


def decide(project: Workspace, decisions: Iterable[Decision]) -> None:
    """Store decisions, exactly as spelled, as one act that one undo takes back."""
    from lexforge.store import decisions as stored

    signed = [replace(d, reviewer=d.reviewer or reviewer_name()) for d in decisions]
    if any(len(decision.note) > MAX_NOTE for decision in signed):
        raise InputError(f"a note has at most {MAX_NOTE:,} characters", "Shorten it.")
    with writing(project) as db:
        stored.decide(db, signed)


def find_entry(project: Workspace, pair: Pair, source: str, target: str) -> tuple[Entry, bool]:
    """The entry that a reviewer means by these words, and whether the lexicon has it.

    It may be stored in the other direction, be in the shipped lexicon alone, or differ from what
    was typed in the case and spacing of a gloss.
    """
    from lexforge.store import entries

    typed = [" ".join(normalise(text).split()) for text in (source, target)]
    if not all(typed):
        raise InputError("an entry needs a source and a target", "Give both.")
    if max(map(len, typed)) > MAX_ENTRY:
        raise InputError(f"a side of an entry has at most {MAX_ENTRY} characters", "Shorten it.")
    spelled = [
        canonical(text, language, notation_for(project, language)) or text
        for text, language in zip(typed, pair, strict=True)
    ]
    ids = [
        found
        for first, second in (typed, spelled)
        for found in (entry_id(pair, first, second), entry_id(pair.reversed(), second, first))
    ]
    if project.db.exists():
        with reading(project) as db:
            for known in ids:
                if entry := entries.by_id(db, known):
                    return entry, True
    for entry in shipped_lexicon(project, pair):
        if entry.id in ids:
            return entry, True
    return Entry(
        spelled[0], spelled[1], id=ids[2], source_lang=pair.source, target_lang=pair.target
    ), False


def _judge(
    project: Workspace, action: str, words: tuple[str, str], pair: str | None, note: str, pos: str
) -> Entry:
    from lexforge.store import entries
    from lexforge.text.pos import ud_tag

    if pos and not ud_tag(pos):
        raise InputError(f"{pos!r} is not a part of speech", "Use a tag such as NOUN or VERB.")
    entry, known = find_entry(project, pair_of(project, pair), *words)
    stored_as = Pair(entry.source_lang, entry.target_lang)
    with writing(project) as db:
        # An entry of the shipped lexicon brings its part of speech into the store.
        tag = ud_tag(pos) if pos else "" if entries.by_id(db, entry.id) else entry.pos
        decide(project, [Decision(stored_as, entry.source, entry.target, action, note, tag)])
        [result] = entries.select(db, "id = ?", [entry.id])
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
) -> Entry:
    """Accept an entry, adding it if it is new. No score or rerun overrides this."""
    return _judge(project, "accept", (source, target), pair, note, pos)


def reject(
    project: Workspace, source: str, target: str, *, pair: str | None = None, note: str = ""
) -> Entry:
    """Reject an entry, and withdraw what was derived from it. No rerun brings it back."""
    return _judge(project, "reject", (source, target), pair, note, "")


def undo(
    project: Workspace,
    source: str | None = None,
    target: str | None = None,
    *,
    pair: str | None = None,
) -> list[Decision]:
    """Take back the latest act of review, or the latest decision on one entry, and return it."""
    from lexforge.store import decisions as stored

    with reading(project):  # refuses a missing store, where writing would make one
        entry = None
        if source is not None or target is not None:
            entry, _ = find_entry(project, pair_of(project, pair), source or "", target or "")
    with writing(project) as db:
        undone = stored.undo(db, entry.id if entry else None, reviewer_name())
    if not undone:
        about = f" on {entry.source} → {entry.target}" if entry else ""
        raise InputError(
            f"there is no decision{about} to undo",
            'See them all with: lexforge query "SELECT * FROM decisions"',
            project.db,
        )
    return undone
