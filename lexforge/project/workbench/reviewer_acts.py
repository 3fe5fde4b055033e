"""The decisions that the workbench's forms mean, who has said otherwise, and taking them back."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.project.commands.review import decide, find_entry
from lexforge.project.workbench import surveys
from lexforge.project.workspace import Workspace, reading, writing
from lexforge.records import Decision, entry_id
from lexforge.store.review import decisions, disputes
from lexforge.store.schema import Connection
from lexforge.store.workbench import browse

MOST_AT_ONCE = 200  # decisions. An act of more is a whole spreadsheet: too much for one key to undo


class Done(NamedTuple):
    """One act of a reviewer's."""

    act: str
    decisions: Sequence[Decision]


def addition(
    project: Workspace, pair: Pair, source: str, target: str, pos: str, note: str
) -> Decision:
    """Accepting the entry that the typed words mean, whether or not the lexicon has it."""
    entry, _ = find_entry(project, pair, source, target)
    stored_as = Pair(entry.source_lang, entry.target_lang)
    return Decision(stored_as, entry.source, entry.target, "accept", note, pos or entry.pos)


def correction(
    project: Workspace, pair: Pair, source: str, wrong: str, right: str, pos: str, note: str
) -> list[Decision]:
    """Rejecting one translation and accepting another.

    What was wrong may be no entry but a translator's guess, and then there is nothing to reject.
    """
    accepted = addition(project, pair, source, right, pos, note)
    entry, known = find_entry(project, pair, source, wrong)
    if known and entry.id != entry_id(accepted.pair, accepted.source, accepted.target):
        stored_as = Pair(entry.source_lang, entry.target_lang)
        return [Decision(stored_as, entry.source, entry.target, "reject"), accepted]
    return [accepted]


def verdicts(project: Workspace, pair: Pair, ids: Sequence[str], action: str) -> list[Decision]:
    """One verdict on several entries, of the store or of the shipped lexicon."""
    if not 0 < len(ids) <= MOST_AT_ONCE:
        raise InputError("no entry is chosen, or too many are", f"Tick from 1 to {MOST_AT_ONCE}.")
    shipped = (entry for entry in surveys.shipped(project, pair) if entry.id in ids)
    found = {e.id: Decision(pair, e.source, e.target, action, pos=e.pos) for e in shipped}
    if project.db.exists():
        with reading(project) as db:
            for e in browse.with_ids(db, ids):
                found[entry_id(pair, e.source, e.target)] = Decision(
                    pair, e.source, e.target, action
                )
    if not found.keys() >= set(ids):
        raise InputError("some of these entries have changed", "Load the page again.")
    return [found[each] for each in dict.fromkeys(ids)]


def whole_translation(pair: Pair, text: str, translation: str) -> Decision:
    """What a text is to be translated as from now on."""
    text, translation = (" ".join(side.split()) for side in (text, translation))
    if not (text and translation):
        raise InputError("a correction needs a text and its translation", "Give both.")
    return Decision(pair, text, translation, "translation")


def opposed(project: Workspace, wanted: Sequence[Decision], reviewer: str) -> list[Decision]:
    """What colleagues have said that these decisions go against."""
    judged = {
        entry_id(d.pair, d.source, d.target): d
        for d in wanted
        if d.action in ("accept", "reject", "reset")
    }
    if not (judged and project.db.exists()):
        return []
    with reading(project) as db:
        return [
            said
            for pair in dict.fromkeys(d.pair for d in judged.values())
            for entry, opinions in disputes.opinions(db, pair, list(judged)).items()
            for said in opinions
            if said.reviewer != reviewer and said.action != judged[entry].action
        ]


def store(project: Workspace, wanted: Sequence[Decision], reviewer: str) -> Done:
    """Make the decisions, as one act of the reviewer's."""
    signed = [replace(decision, reviewer=reviewer) for decision in wanted]
    return Done(decide(project, signed), signed)


def done_by(project: Workspace, reviewer: str, command: Callable[[], object]) -> Done:
    """Run a command that decides, and give its act, with nobody let in between."""
    with writing(project) as db:
        command()
        return latest(db, reviewer) or Done("", ())


def latest(db: Connection, reviewer: str) -> Done | None:
    """The reviewer's latest act that stands, if it is small enough to undo here."""
    act, size = decisions.latest_act(db, reviewer)
    if not 0 < size <= MOST_AT_ONCE:
        return None
    return Done(act, decisions.select(db, "WHERE act = ? ORDER BY uid", [act]))


def take_back(project: Workspace, reviewer: str, act: str = "", entry: str = "") -> list[Decision]:
    """Undo the reviewer's own act, or their latest decision on an entry, or their latest act."""
    with reading(project) as db:  # refuses a missing store, where writing would make one
        if not (act or entry):
            act, size = decisions.latest_act(db, reviewer)
            if size > MOST_AT_ONCE:
                raise InputError(
                    f"the latest act made {size:,} decisions at once",
                    "To take them all back, run `lexforge review undo`.",
                )
    with writing(project) as db:
        undone = decisions.undo(db, reviewer, act, entry)
    if not undone:
        raise InputError(
            "there is nothing of yours to undo here",
            "It was undone already, or it is a colleague's decision.",
        )
    return undone
