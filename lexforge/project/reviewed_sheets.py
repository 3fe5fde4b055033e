"""What a reviewer changed in an exported file, set against what the store now holds.

Three states are compared: the row as it was exported, the row now, and the store's entry. Only
what the reviewer changed becomes a decision, so an old file never takes back a newer decision.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from lexforge.errors import InputError
from lexforge.formats.dictionaries.fields import state
from lexforge.formats.dictionaries.files import Dictionary
from lexforge.languages import Pair
from lexforge.records import ACCEPTED, CANDIDATE, REJECTED, Decision, Entry, entry_id

_ACTIONS = {ACCEPTED: "accept", REJECTED: "reject", CANDIDATE: "reset"}
# What a spreadsheet leaves of a cell that it took for a date, a number, a truth or a formula.
_MANGLED = re.compile(
    r"[\d\s.,:/%-]+(E[-+]\d+|[AP]M)?|\d+[-/]\w{3}([-/]\d+)?|[A-Za-z][a-z]{2}[-/]\d+"
    r"|#[\w/]+[?!]?|Err:\d+"
)
_TRUTHS = ("TRUE", "FALSE", "VERDADEIRO", "FALSO", "VERDADERO", "WAHR", "FALSCH", "VRAI", "FAUX")


@dataclass(frozen=True, slots=True)
class Change:
    """One thing that importing a reviewed file would do, or would decline to do."""

    line: int
    action: str  # accept, reject, reset or note; or conflict, where the store's decision stays
    source: str
    target: str
    detail: str = ""


@dataclass
class Review:
    """A reviewed file's effect on the store."""

    entries: list[tuple[int, Entry]] = field(default_factory=list)  # to be evidence, by index
    restored: list[Decision] = field(default_factory=list)  # came with entries new to the store
    decisions: list[Decision] = field(default_factory=list)  # the reviewer's, to be confirmed
    changes: list[Change] = field(default_factory=list)  # those, and the conflicts, for a preview
    outdated: int = 0  # untouched rows on which the store has decided since
    absent: int = 0  # entries of the store that the file lacks


@dataclass
class Stored:
    """The store's side of the comparison."""

    entries: Mapping[str, Entry] = field(default_factory=dict)  # of both directions, by id
    # Who last touched the status and the note of each entry that has a history.
    reviewers: Mapping[str, tuple[str | None, str | None]] = field(default_factory=dict)


def _ids(entry: Entry, pair: Pair) -> tuple[str, str]:
    """The ids that these words have in either direction."""
    forward = entry_id(pair, entry.source, entry.target)
    return forward, entry_id(pair.reversed(), entry.target, entry.source)


def _is_mangled(now: str, before: str) -> bool:
    if now in _TRUTHS:
        return before.upper() in _TRUTHS
    was_at_risk = any(map(str.isdigit, before)) or before.startswith(("=", "+", "-", "@"))
    same_kind = now.isdigit() and before.isdigit() and int(now[:99]) != int(before[:99])
    return was_at_risk and not same_kind and _MANGLED.fullmatch(now) is not None


class _Comparison:
    def __init__(self, dictionary: Dictionary, stored: Stored, name: str, reviewer: str) -> None:
        self.dictionary, self.pair, self.stored = dictionary, dictionary.pair, stored
        self.name, self.reviewer = name, reviewer
        self.review = Review()
        self.seen: dict[str, tuple[int, str]] = {}  # each entry's first line and status

    def run(self) -> Review:
        dictionary = self.dictionary
        intact = [bool(row.id) and row.id in _ids(row, self.pair) for row in dictionary.entries]
        present = {row.id for row, same in zip(dictionary.entries, intact, strict=True) if same}
        for index, row in enumerate(dictionary.entries):
            before = dictionary.exported_as[index] if dictionary.exported_as else None
            if intact[index] or "id" not in dictionary.given:
                self.review.entries.append((index, row))
                self.compare(index, row, before)
            else:
                # A row that repeats another's id was copied to make a new entry.
                old = None if row.id in present else self.stored.entries.get(row.id)
                self.rewritten(index, row, old, before)
        return self.review

    def rewritten(self, index: int, row: Entry, old: Entry | None, before: str | None) -> None:
        """A row that was added, or whose words were corrected."""
        source, target = (" ".join(text.split()) for text in (row.source, row.target))
        if old:
            words = (old.source, old.target)[:: 1 if old.source_lang == self.pair.source else -1]
            source, target = (
                was if typed == was or _is_mangled(typed, was) else now
                for typed, now, was in zip(
                    (row.source, row.target), (source, target), words, strict=True
                )
            )
            if (source, target) == words or row.status == REJECTED:
                self.compare(index, replace(row, source=words[0], target=words[1]), before)
                return
            wrong = replace(row, source=words[0], target=words[1], status=REJECTED, note=old.note)
            if not self.compare(index, wrong, before, f"corrected to {source} → {target}"):
                return
        if source and target:
            status = REJECTED if row.status == REJECTED else ACCEPTED
            new = Entry(source, target, row.pos, status=status, note=row.note)
            self.compare(index, new, "", "the correction" if old else "a new row")

    def compare(self, index: int, row: Entry, before: str | None, why: str = "") -> bool:
        """Add the decision that a row calls for. False if it conflicts with the store."""
        line, given = self.dictionary.lines[index], self.dictionary.given
        ids = _ids(row, self.pair)
        known = (self.stored.entries.get(name) for name in sorted(ids, key=row.id.__ne__))
        entry = next(filter(None, known), None)
        pair = Pair(entry.source_lang, entry.target_lang) if entry else self.pair
        now = entry or Entry(row.source, row.target, id=ids[0])
        if self.repeats(line, now.id, row):
            return True
        status_by, note_by = self.stored.reviewers.get(now.id, (None, None))
        old_status, _, old_note = (before or CANDIDATE).partition(" ")
        old = (old_status, old_note) if before is not None else (None, None)
        ours, theirs = (state("", text).strip() for text in (row.note, now.note))

        status = "same"
        if "status" in given or why:
            status = self.verdict(row.status, now.status, old[0], status_by, CANDIDATE)
        note = self.verdict(ours, theirs, old[1], note_by, "") if "note" in given else "same"
        if "id" not in given and status != "apply":
            note = "same"  # in a plain dictionary a note is part of the evidence
        retagged = bool(entry and row.id and row.pos and row.pos != now.pos) and (
            row.pos in row.other_pos or row.pos not in now.other_pos
        )
        self.review.outdated += "outdated" in (status, note)
        for verdict, mine, theirs in ((status, row.status, now.status), (note, row.note, now.note)):
            if verdict == "conflict":
                detail = f"the file says {mine!r}, but since the export the store says {theirs!r}"
                self.review.changes.append(Change(line, "conflict", row.source, row.target, detail))
        if "apply" not in (status, note) and not retagged:
            return status != "conflict"

        # A tag is stated only if it was edited, or if no evidence will bring it.
        bare = not entry and row.methods in ((), ("manual",))
        action = _ACTIONS[row.status] if status == "apply" else "note"
        text = row.note if note == "apply" else now.note if action == "note" else ""
        tag = row.pos if retagged or bare else ""
        made = [Decision(pair, now.source, now.target, action, text, tag, self.reviewer)]
        if note == "apply" and not text and action != "note":
            made.append(replace(made[0], action="note"))
        if not entry and not why and before == state(row.status, row.note) and not status_by:
            self.review.restored += made
            return True
        self.review.decisions += made
        details = (
            why or (status == "apply" and (f"was {now.status}" if entry else "new")),
            note == "apply" and (f"note: {row.note}" if row.note else "note removed"),
            retagged and f"part of speech: {row.pos}",
        )
        detail = "; ".join(part for part in details if part)
        self.review.changes.append(Change(line, action, row.source, row.target, detail))
        return status != "conflict"

    def repeats(self, line: int, name: str, row: Entry) -> bool:
        """Whether an earlier row has said all that this one says of the same entry."""
        first, status = self.seen.get(name, (0, ""))
        if {status, row.status} == {ACCEPTED, REJECTED}:
            raise InputError(
                f"{row.source} → {row.target} is {row.status} here and {status} on line {first}",
                "Keep one of the two rows.",
                self.name,
                line or None,
            )
        if status and row.status in (status, CANDIDATE):
            return True
        self.seen[name] = (line, row.status)
        return False

    def verdict(
        self, in_file: str, in_store: str, exported: str | None, by: str | None, blank: str
    ) -> str:
        """Whose value stands. `by` made the store's, and `exported` is None if it is not known."""
        if in_file == in_store:
            return "same"
        if by is None or by == self.reviewer:
            # Nobody has decided, or this very file did and has been edited again.
            return "same" if by is None and in_file == blank else "apply"
        if exported is None:
            return "outdated" if in_file == blank else "apply"
        if in_file == exported:
            return "outdated"
        return "apply" if in_store in (exported, blank) else "conflict"


def reconcile(dictionary: Dictionary, stored: Stored, name: str, reviewer: str) -> Review:
    """Compare a file that has ids or statuses with the store. `reviewer` signs its decisions."""
    comparison = _Comparison(dictionary, stored, name, reviewer)
    review = comparison.run()
    review.absent = sum(
        entry.status != REJECTED and entry.id not in comparison.seen
        for entry in stored.entries.values()
    )
    return review
