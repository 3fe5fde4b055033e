"""What a reviewer changed in an exported file, set against what the store now holds.

Three states are compared: the row as it was exported, the row now, and the store's entry. Only
what the reviewer changed becomes a decision, so a row that was left alone takes nothing back.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.formats.dictionaries.fields import State, checksum
from lexforge.formats.dictionaries.files import Dictionary, as_written
from lexforge.formats.dictionaries.tabular.alternatives import glosses_in
from lexforge.languages import Pair, is_signed
from lexforge.project.lexicon import Spellings
from lexforge.records import ACCEPTED, CANDIDATE, MAX_NOTE, REJECTED, Decision, Entry, entry_id
from lexforge.text.signs import former_key

if TYPE_CHECKING:
    from lexforge.store.exchange import Said

_ACTIONS = {ACCEPTED: "accept", REJECTED: "reject", CANDIDATE: "reset"}
# What a spreadsheet leaves of a cell that it took for a date, a number, a truth or a formula.
_MANGLED = re.compile(
    r"[\d\s.,:/%-]+(E[-+]\d+|[AP]M)?|\d+[-/]\w{3}([-/]\d+)?|[A-Za-z][a-z]{2}[-/]\d+"
    r"|#(N/[AD]|\w+(/0)?[?!])|Err:\d+"
)
_TRUTHS = ("TRUE", "FALSE", "VERDADEIRO", "FALSO", "VERDADERO", "WAHR", "FALSCH", "VRAI", "FAUX")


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


@dataclass
class Stored:
    """The store's side of the comparison."""

    entries: Mapping[str, Entry] = field(default_factory=dict)  # of both directions, by id
    former_ids: Mapping[str, str] = field(default_factory=dict)
    histories: Mapping[str, Sequence[Said]] = field(default_factory=dict)  # by id, oldest first
    spellings: Mapping[str, Spellings] = field(default_factory=dict)  # by sign language


@dataclass(frozen=True, slots=True)
class _Edit:
    """What a row says of an entry."""

    line: int
    row: Entry
    entry: Entry | None  # in the store
    exported: State | None  # None if it is not known
    reviewer: str  # if the row names one
    why: str = ""  # for a row that was added or corrected
    needs: _Edit | None = None  # a correction needs its old words rejected


def _ids(source: str, target: str, pair: Pair) -> Iterator[str]:
    """The ids that these words have in either direction."""
    yield entry_id(pair, source, target)
    yield entry_id(pair.reversed(), target, source)


def _is_mangled(now: str, before: str) -> bool:
    if now in _TRUTHS:
        return before.upper() in _TRUTHS
    was_at_risk = any(map(str.isdigit, before)) or before.startswith(("=", "+", "-", "@"))
    same_kind = now.isdigit() and before.isdigit() and int(now[:99]) != int(before[:99])
    return was_at_risk and not same_kind and _MANGLED.fullmatch(now) is not None


class _Edits:
    """Finds the entry that each row is about."""

    def __init__(self, dictionary: Dictionary, stored: Stored, review: Review) -> None:
        self.dictionary, self.pair, self.stored, self.review = (
            dictionary,
            dictionary.pair,
            stored,
            review,
        )
        self._rewritten: dict[tuple[str, str], list[Entry]] | None = None

    def by_id(self, name: str) -> Entry | None:
        entries = self.stored.entries
        return entries.get(name) or entries.get(self.stored.former_ids.get(name, ""))

    def named(self, *words: str) -> tuple[str, ...]:
        """Two sides, with each known sign under the name that it has now."""
        spellings = self.stored.spellings
        sides = zip(self.pair, words, strict=True)
        return tuple(
            spellings[lang].named(text) if lang in spellings else text for lang, text in sides
        )

    def by_words(self, *words: str) -> Entry | None:
        spelled = (spell(*words) for spell in (lambda *same: same, self.named))
        ids = (name for source, target in spelled for name in _ids(source, target, self.pair))
        return next(filter(None, map(self.by_id, ids)), None)

    def by_former_gloss(self, row: Entry) -> Entry | None:
        """The one entry whose gloss format 1 would have rewritten as this row has it."""
        if self._rewritten is None:
            self._rewritten = {}
            for entry in self.stored.entries.values():
                if is_signed(entry.target_lang) and not entry.target.isalpha():
                    key = entry.source, former_key(entry.target)
                    self._rewritten.setdefault(key, []).append(entry)
        found = self._rewritten.get((row.source, former_key(row.target)), [])
        return found[0] if len(found) == 1 else None

    def __iter__(self) -> Iterator[_Edit]:
        columns, rows = self.dictionary.columns, self.dictionary.entries
        blank = [""] * len(rows)
        states = {text: State.parse(text) for text in set(columns.get("exported_as", ()))}
        intact = [
            bool(row.id) and row.id in _ids(row.source, row.target, self.pair) for row in rows
        ]
        present = {row.id for row, same in zip(rows, intact, strict=True) if same}
        more = (
            self.dictionary.lines,
            columns.get("exported_as", blank),
            columns.get("reviewer", blank),
        )
        for index, (row, line, state, reviewer) in enumerate(zip(rows, *more, strict=True)):
            exported = states.get(state)
            if intact[index] or "id" not in columns:
                entry = self.by_id(row.id) or self.by_words(row.source, row.target)
                if not entry and row.id and exported and exported.pos is None:
                    entry = self.by_former_gloss(row)
                self.review.entries[index] = entry
                yield _Edit(line, row, entry, exported, reviewer)
            else:
                # A row that repeats another's id was copied to make a new entry.
                old = None if row.id in present else self.by_id(row.id)
                self.review.edited = True
                yield from self.corrected(_Edit(line, row, old, exported, reviewer))

    def corrected(self, edit: _Edit) -> Iterator[_Edit]:
        """A row that was added, or whose words were changed."""
        row, old, wrong = edit.row, edit.entry, None
        typed = [row.source, row.target]
        words = (
            (old.source, old.target)[:: 1 if old.source_lang == self.pair.source else -1]
            if old
            else ("", "")
        )
        sides = []
        for language, now, was in zip(self.pair, typed, words, strict=True):
            if was and (now == was or _is_mangled(now, was)):
                sides.append([was])
            elif is_signed(language):
                sides.append(
                    [as_written(item.text, True) for item in glosses_in(now, is_name=True)]
                )
            else:
                sides.append([as_written(now, False)])
        right = [self.named(*both) for both in product(*sides) if all(both)]
        if old:
            same = replace(row, source=words[0], target=words[1])
            if words in right or row.status == REJECTED:
                yield replace(edit, row=same)
                right = [both for both in right if both != words] * (row.status != REJECTED)
            elif right:
                why = "corrected to " + ", ".join(" → ".join(both) for both in right)
                kept = replace(same, status=REJECTED, note=old.note, pos=old.pos, sense=old.sense)
                state = State.of(old)._replace(status=(edit.exported or State.of(old)).status)
                yield (wrong := replace(edit, row=kept, exported=state, why=why))
        for source, target in right:
            status = REJECTED if row.status == REJECTED else ACCEPTED
            new = Entry(source, target, row.pos, status=status, note=row.note, sense=row.sense)
            why = "the correction" if wrong else "a new row"
            entry = self.by_words(source, target)
            yield _Edit(edit.line, new, entry, State(), edit.reviewer, why, wrong)


def _distinct(edits: _Edits, name: str) -> dict[str, _Edit]:
    """By entry, the row that says most. Two rows may not contradict each other."""
    found: dict[str, _Edit] = {}
    for edit in edits:
        row = edit.row
        key = edit.entry.id if edit.entry else entry_id(edits.pair, row.source, row.target)
        if first := found.get(key):
            if not _judges(edit) and (_judges(first) or not _notes(edit)):
                continue
            if _judges(first) and {first.row.status, row.status} == {ACCEPTED, REJECTED}:
                raise InputError(
                    f"{row.source} → {row.target} is {row.status} here and {first.row.status} on"
                    f" line {first.line}",
                    "Keep one of the two rows.",
                    name,
                    edit.line or None,
                )
            if first.row.status == row.status and not _notes(edit):
                continue
        if len(row.note) > MAX_NOTE:
            problem = f"the note has more than {MAX_NOTE:,} characters"
            raise InputError(problem, "Shorten it.", name, edit.line or None)
        found[key] = edit
    return found


def _judges(edit: _Edit) -> bool:
    return edit.row.status != (edit.exported or State()).status


def _notes(edit: _Edit) -> bool:
    return checksum(edit.row.note) != (edit.exported or State()).note


def _sheet_reviewer(file: str, edits: Mapping[str, _Edit], stored: Stored) -> str:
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
        return edit is not None and (edit.row.status == status if status else _notes(edit))

    for reviewer, own in sorted(said.items(), key=lambda item: -len(item[1])):
        if all(repeats(*each) for each in own.items()):
            return reviewer
    names = (f"{usual} ({number})" if number > 1 else usual for number in range(1, len(said) + 2))
    return next(name for name in names if name not in said)


class _Judge:
    """Turns one row into decisions."""

    def __init__(self, edit: _Edit, history: Sequence[Said], given: Mapping[str, object], by: str):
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
        if made and not (edit.entry or edit.why or self.history or _judges(edit) or _notes(edit)):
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
    review = Review(edited="id" in dictionary.columns and "exported_as" not in dictionary.columns)
    edits = _distinct(_Edits(dictionary, stored, review), path)
    review.reviewer = reviewer or _sheet_reviewer(file, edits, stored)
    refused = set()
    for name, edit in edits.items():
        history = stored.histories.get(name, ())
        row, now = edit.row, edit.entry
        if now and not (history or edit.why or row.note or _judges(edit)):
            # Most rows of a large sheet say nothing that the store does not.
            same = (row.status, row.pos, row.sense) == (now.status, now.pos, now.sense)
            if same and not _notes(edit):
                continue
        review.edited = review.edited or bool(edit.exported and (_judges(edit) or _notes(edit)))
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
