"""The entry that each row of a reviewed sheet is about, and the words that were corrected."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.formats.dictionaries.entry_fields import State, checksum
from lexforge.formats.dictionaries.files import Dictionary, as_written
from lexforge.formats.dictionaries.tabular.alternatives import glosses_in
from lexforge.languages import Pair, is_signed
from lexforge.project.lexicon import Spellings
from lexforge.records import ACCEPTED, MAX_NOTE, REJECTED, Entry, entry_id
from lexforge.text.sign_names import former_key

if TYPE_CHECKING:
    from lexforge.store.exchange import Said

# What a spreadsheet leaves of a cell that it took for a date, a number, a truth or a formula.
_MANGLED = re.compile(
    r"[\d\s.,:/%-]+(E[-+]\d+|[AP]M)?|\d+[-/]\w{3}([-/]\d+)?|[A-Za-z][a-z]{2}[-/]\d+"
    r"|#(N/[AD]|\w+(/0)?[?!])|Err:\d+"
)
_TRUTHS = ("TRUE", "FALSE", "VERDADEIRO", "FALSO", "VERDADERO", "WAHR", "FALSCH", "VRAI", "FAUX")


@dataclass
class Stored:
    """The store's side of the comparison."""

    entries: Mapping[str, Entry] = field(default_factory=dict)  # of both directions, by id
    former_ids: Mapping[str, str] = field(default_factory=dict)
    histories: Mapping[str, Sequence[Said]] = field(default_factory=dict)  # by id, oldest first
    spellings: Mapping[str, Spellings] = field(default_factory=dict)  # by sign language


@dataclass(frozen=True, slots=True)
class Edit:
    """What a row says of an entry."""

    line: int
    row: Entry
    entry: Entry | None  # in the store
    exported: State | None  # None if it is not known
    reviewer: str  # if the row names one
    why: str = ""  # for a row that was added or corrected
    needs: Edit | None = None  # a correction needs its old words rejected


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


class Edits:
    """Finds the entry that each row is about."""

    def __init__(self, dictionary: Dictionary, stored: Stored) -> None:
        self.dictionary, self.pair, self.stored = dictionary, dictionary.pair, stored
        # The rows whose words are as they were, by index, each with its entry in the store.
        self.intact: dict[int, Entry | None] = {}
        self.rewritten = False  # whether any others are there
        self._by_former: dict[tuple[str, str], list[Entry]] | None = None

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
        if self._by_former is None:
            self._by_former = {}
            for entry in self.stored.entries.values():
                if is_signed(entry.target_lang) and not entry.target.isalpha():
                    key = entry.source, former_key(entry.target)
                    self._by_former.setdefault(key, []).append(entry)
        found = self._by_former.get((row.source, former_key(row.target)), [])
        return found[0] if len(found) == 1 else None

    def __iter__(self) -> Iterator[Edit]:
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
                self.intact[index] = entry
                yield Edit(line, row, entry, exported, reviewer)
            else:
                # A row that repeats another's id was copied to make a new entry.
                old = None if row.id in present else self.by_id(row.id)
                self.rewritten = True
                yield from self.corrected(Edit(line, row, old, exported, reviewer))

    def corrected(self, edit: Edit) -> Iterator[Edit]:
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
            yield Edit(edit.line, new, entry, State(), edit.reviewer, why, wrong)


def distinct(edits: Edits, name: str) -> dict[str, Edit]:
    """By entry, the row that says most. Two rows may not contradict each other."""
    found: dict[str, Edit] = {}
    for edit in edits:
        row = edit.row
        key = edit.entry.id if edit.entry else entry_id(edits.pair, row.source, row.target)
        if first := found.get(key):
            if not judges(edit) and (judges(first) or not notes(edit)):
                continue
            if judges(first) and {first.row.status, row.status} == {ACCEPTED, REJECTED}:
                raise InputError(
                    f"{row.source} → {row.target} is {row.status} here and {first.row.status} on"
                    f" line {first.line}",
                    "Keep one of the two rows.",
                    name,
                    edit.line or None,
                )
            if first.row.status == row.status and not notes(edit):
                continue
        if len(row.note) > MAX_NOTE:
            problem = f"the note has more than {MAX_NOTE:,} characters"
            raise InputError(problem, "Shorten it.", name, edit.line or None)
        found[key] = edit
    return found


def judges(edit: Edit) -> bool:
    return edit.row.status != (edit.exported or State()).status


def notes(edit: Edit) -> bool:
    return checksum(edit.row.note) != (edit.exported or State()).note
