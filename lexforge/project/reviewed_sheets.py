"""What a reviewer changed in an exported file, set against what the store now holds.

Three states are compared: the row as it was exported, the row now, and the store's entry. Only
what the reviewer changed becomes a decision, so a row that was left alone takes nothing back.
"""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from lexforge.formats.dictionaries.entry_fields import checksum
from lexforge.formats.dictionaries.files import Dictionary
from lexforge.languages import Pair
from lexforge.project.importing.edits import Edit, Edits, Stored, distinct, judges, notes
from lexforge.records import ACCEPTED, CANDIDATE, REJECTED, Decision, Entry

if TYPE_CHECKING:
    from lexforge.store.exchange import Said

_ACTIONS = {ACCEPTED: "accept", REJECTED: "reject", CANDIDATE: "reset"}


@dataclass(frozen=True, slots=True)
class Change:
    """One thing that importing a reviewed file would do, or would decline to do."""

    line: int
    action: str  # accept, reject, reset, note or sense; or conflict, where the store's stays
    source: str
    target: str
    detail: str = ""


@dataclass
class Review:
    """A reviewed file's effect on the store."""

    reviewer: str = ""
    # The rows whose words are as they were, by index, each with its entry in the store.
    entries: dict[int, Entry | None] = field(default_factory=dict)
    restored: list[Decision] = field(default_factory=list)  # came with entries new to the store
    decisions: list[Decision] = field(default_factory=list)  # the reviewer's, to be confirmed
    # Those that lost a conflict, each with the uid of the decision that stands.
    overruled: list[tuple[Decision, str]] = field(default_factory=list)
    changes: list[Change] = field(default_factory=list)  # both kinds, for a preview
    edited: bool = False  # since it was exported
    outdated: int = 0  # untouched rows on which the store has decided since
    absent: int = 0  # entries of the store that the file lacks


def _sheet_reviewer(file: str, edits: Mapping[str, Edit], stored: Stored) -> str:
    """Who edited a file: the sender of an earlier one of its name, if it repeats all of that."""
    usual = f"file {file}"
    said: dict[str, dict[str, str]] = {}
    for name, history in stored.histories.items():
        for each in history:
            if each.stands and re.sub(r" \(\d+\)$", "", each.reviewer) == usual:
                own = said.setdefault(each.reviewer, {})
                own[name] = each.status or own.get(name, "")

    def repeats(name: str, status: str) -> bool:
        edit = edits.get(name)
        return edit is not None and (edit.row.status == status if status else notes(edit))

    for reviewer, own in sorted(said.items(), key=lambda item: -len(item[1])):
        if all(repeats(*each) for each in own.items()):
            return reviewer
    names = (f"{usual} ({number})" if number > 1 else usual for number in range(1, len(said) + 2))
    return next(name for name in names if name not in said)


class _Judge:
    """Turns one row into decisions."""

    def __init__(self, edit: Edit, history: Sequence[Said], given: Mapping[str, object], by: str):
        self.edit, self.row, self.given, self.by = edit, edit.row, given, edit.reviewer or by
        self.now = edit.entry or Entry(edit.row.source, edit.row.target)
        self.history, self.standing = history, [each for each in history if each.stands]

    def verdict(self, field: str, ours: str, theirs: str, exported: str | None, blank: str) -> str:
        """Whose status or note stands: `same`, `apply`, `outdated` or `conflict`."""
        past = [
            (each, each.status if field == "status" else checksum(each.note or ""))
            for each in self.standing
            if (each.status if field == "status" else each.note is not None)
        ]
        if exported is None:  # a value that the entry once had is what an export would have held
            seen = self.row.id and any(value == ours for _, value in past)
            exported = ours if seen or ours == blank else None
        if ours == exported:
            if ours == theirs:
                return "same"
            # An export of another store brings the decisions that were made there.
            return "apply" if not self.history and ours != blank else "outdated"
        if [value for each, value in past if each.reviewer == self.by][-1:] == [ours]:
            return "same"
        if ours == theirs:
            return "apply" if field == "status" and ours != blank else "same"
        last = past[-1][0] if past else None
        if not last or last.reviewer == self.by or exported is None or theirs in (exported, blank):
            return "apply"
        # Which of two sheets was edited last is not known, so the last to come in is the latest.
        return "apply" if last.in_sheet and ours != blank else "conflict"

    def is_retagged(self) -> bool:
        row, now, exported = self.row, self.now, self.edit.exported
        if not (self.edit.entry and row.id and row.pos) or row.pos == now.pos:
            return False
        if any(each.pos == row.pos and each.reviewer == self.by for each in self.standing):
            return False
        if exported and exported.pos is not None:
            return row.pos != exported.pos
        # Format 1 did not say what it exported, but nothing else has changed if the reason has not.
        untagged = not any(each.pos for each in self.history)
        return row.pos in row.other_pos or (untagged and row.reason in ("", now.reason))

    def is_regrouped(self) -> bool:
        row, exported = self.row, self.edit.exported
        if "sense" not in self.given or row.sense == self.now.sense:
            return False
        if any(each.action == "sense" and each.reviewer == self.by for each in self.standing):
            return not any(
                each.sense == row.sense for each in self.standing if each.action == "sense"
            )
        if self.edit.why or (not self.edit.entry and row.methods == ("manual",)):
            return row.sense is not None
        return bool(exported and exported.sense not in (None, str(row.sense or "")))

    def last(self, field: str) -> Said:
        touching = (
            s for s in self.standing if (s.status if field == "status" else s.note is not None)
        )
        return [*touching][-1]

    def add_to(self, review: Review, pair: Pair) -> bool:
        """Add the decisions that the row calls for. False if its status is overruled."""
        edit, row, now, exported = self.edit, self.row, self.now, self.edit.exported
        status = note = "same"
        if "status" in self.given or edit.why:
            before = exported.status if exported else None
            status = self.verdict("status", row.status, now.status, before, CANDIDATE)
        # In a plain dictionary a note is part of the evidence, unless it goes with a verdict.
        if "note" in self.given and ("id" in self.given or row.status != CANDIDATE):
            before = exported.note if exported else None
            note = self.verdict("note", checksum(row.note), checksum(now.note), before, "")
        retagged, regrouped = self.is_retagged(), self.is_regrouped()
        review.outdated += "outdated" in (status, note)
        if status == note == "same" and not (retagged or regrouped):
            return True
        pair = Pair(now.source_lang, now.target_lang) if edit.entry else pair
        base = Decision(pair, now.source, now.target, "note", reviewer=self.by)
        if status == "conflict":
            self.lose(review, "status", replace(base, action=_ACTIONS[row.status]))
        if note == "conflict":
            self.lose(review, "note", replace(base, note=row.note))
        # A tag is stated only if it was edited, or if no evidence will bring it.
        bare = not edit.entry and row.methods in ((), ("manual",))
        tag, made = row.pos if retagged or bare else "", []
        if status == "apply":
            text = row.note if note == "apply" else ""
            made.append(replace(base, action=_ACTIONS[row.status], note=text, pos=tag))
        if (note == "apply" and not (made and row.note)) or (retagged and not made):
            made.append(replace(base, note=row.note if note == "apply" else now.note, pos=tag))
        if regrouped:
            made.append(replace(base, action="sense", sense=row.sense or 0))
        if made and not (edit.entry or edit.why or self.history or judges(edit) or notes(edit)):
            review.restored += made
        elif made:
            review.decisions += made
            details = (
                edit.why or (status == "apply" and self.against()),
                note == "apply" and (f"note: {row.note}" if row.note else "note removed"),
                retagged and f"part of speech: {row.pos}",
                regrouped and f"sense: {row.sense or 'none'}",
            )
            detail = "; ".join(part for part in details if part)
            review.changes.append(Change(edit.line, made[0].action, row.source, row.target, detail))
        return status != "conflict"

    def against(self) -> str:
        """What a new status takes the place of."""
        if self.now.status == CANDIDATE:
            return "was candidate" if self.edit.entry else "new"
        other = self.last("status").reviewer
        if other == self.by:
            return f"was {self.now.status}"
        if self.row.status == self.now.status:
            return f"agrees with {other}"
        return f"was {self.now.status} by {other}"

    def lose(self, review: Review, field: str, decision: Decision) -> None:
        """The store's value stays. The reviewer's is logged as earlier, to show the dispute."""
        ours, theirs = (getattr(entry, field) for entry in (self.row, self.now))
        last = self.last(field)
        detail = f"the file says {ours!r}, but since the export {last.reviewer} has said {theirs!r}"
        review.changes.append(
            Change(self.edit.line, "conflict", self.row.source, self.row.target, detail)
        )
        if ours not in ("", CANDIDATE):
            review.overruled.append((decision, last.uid))


def reconcile(
    dictionary: Dictionary, stored: Stored, path: str, file: str, reviewer: str
) -> Review:
    """Compare a file that has ids or statuses with the store.

    Its decisions are signed by a row's own reviewer, else by `reviewer`, else by the `file`'s name.
    """
    rows = Edits(dictionary, stored)
    edits = distinct(rows, path)
    cut_down = "id" in dictionary.columns and "exported_as" not in dictionary.columns
    review = Review(entries=rows.intact, edited=rows.rewritten or cut_down)
    review.reviewer = reviewer or _sheet_reviewer(file, edits, stored)
    refused = set()
    for name, edit in edits.items():
        history = stored.histories.get(name, ())
        row, now = edit.row, edit.entry
        if now and not (history or edit.why or row.note or judges(edit)):
            # Most rows of a large sheet say nothing that the store does not.
            same = (row.status, row.pos, row.sense) == (now.status, now.pos, now.sense)
            if same and not notes(edit):
                continue
        review.edited = review.edited or bool(edit.exported and (judges(edit) or notes(edit)))
        if edit.needs is not None and id(edit.needs) in refused:
            continue
        if not _Judge(edit, history, dictionary.columns, review.reviewer).add_to(
            review, dictionary.pair
        ):
            refused.add(id(edit))
    review.absent = sum(
        entry.status != REJECTED and name not in edits for name, entry in stored.entries.items()
    )
    return review
