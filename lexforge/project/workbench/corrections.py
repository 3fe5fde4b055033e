"""The acts of review that take typed words: correcting a translation and adding an entry."""

from __future__ import annotations

from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.project.commands.review import decide, find_entry, undo
from lexforge.project.workspace import Workspace, reading
from lexforge.records import Decision, entry_id
from lexforge.store import browse


def _acceptance(
    project: Workspace, pair: Pair, source: str, target: str, pos: str, note: str
) -> Decision:
    entry, _ = find_entry(project, pair, source, target)
    stored_as = Pair(entry.source_lang, entry.target_lang)
    return Decision(stored_as, entry.source, entry.target, "accept", note, pos or entry.pos)


def add(project: Workspace, pair: Pair, source: str, target: str, pos: str, note: str) -> Decision:
    """Accept the entry that the typed words mean, whether or not the lexicon has it."""
    added = _acceptance(project, pair, source, target, pos, note)
    decide(project, [added])
    return added


def correct(
    project: Workspace, pair: Pair, source: str, wrong: str, right: str, pos: str, note: str
) -> Decision:
    """Reject one translation and accept another, as one act.

    What was wrong may be no entry but a translator's guess, and then there is nothing to reject.
    """
    accepted = _acceptance(project, pair, source, right, pos, note)
    entry, known = find_entry(project, pair, source, wrong)
    if known and entry.id != entry_id(accepted.pair, accepted.source, accepted.target):
        stored_as = Pair(entry.source_lang, entry.target_lang)
        decide(project, [Decision(stored_as, entry.source, entry.target, "reject"), accepted])
    else:
        decide(project, [accepted])
    return accepted


def undo_last(project: Workspace) -> list[Decision]:
    """Take back the latest act, unless it is a whole spreadsheet: too much for one key."""
    with reading(project) as db:
        size = browse.last_batch_size(db)
    if not size:
        raise InputError("there is nothing to undo")
    if size > 2:
        raise InputError(
            f"the latest act made {size:,} decisions at once",
            "To take them all back, run `lexforge review undo`.",
        )
    return undo(project)
