"""Dictionaries in sheets, documents and lists: from their rows to entries and signs."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, permutations, product
from operator import itemgetter

from lexforge.errors import InputError
from lexforge.formats.dictionaries.draft import UNDETERMINED, Draft, code
from lexforge.formats.dictionaries.entry_fields import ENTRY_ID, FIELDS
from lexforge.formats.dictionaries.table import from_cells
from lexforge.formats.dictionaries.tabular import signbank, status_cells
from lexforge.formats.dictionaries.tabular.alternatives import (
    MARKED,
    STARTS,
    Item,
    glosses_in,
    words_in,
)
from lexforge.formats.tables.columns import Layout, chosen_tables, lay_out, lay_out_all
from lexforge.formats.tables.headings import (
    GLOSS_ROLES,
    SIDE_ROLES,
    column_name,
    is_header,
    listed,
    meaning,
)
from lexforge.formats.tables.looks import are_alike, is_glossed, milliseconds, videos_in
from lexforge.formats.tables.rows import Row, Table
from lexforge.formats.tables.sheets import read_sheets
from lexforge.formats.tables.side_choice import UnsureError, named
from lexforge.languages import Pair, is_signed
from lexforge.records import CANDIDATE, Clip, SignRecord
from lexforge.text.sign_names import split_signs

_IN_DOUBT = 0.4  # the score of a row that its author marked with a doubt
_UNSEEN = " \u200b"  # text that is pasted from the web may end in a space of no width
_OF_ENTRIES = ("pos", "score", "status", "refusal", "note", "frequency", "sense", "qualifier")
_OF_SIGNS = ("id", "start", "end", "start_ms", "end_ms")


def tables_of(draft: Draft) -> list[Table]:
    def heads(cells: list[str]) -> bool:
        return signbank.is_header(cells) or is_header(cells, draft.expected)

    return chosen_tables(
        read_sheets(draft.path), draft.wanted, draft.path, heads, draft.notes.append
    )


def is_signbank(table: Table, draft: Draft) -> bool:
    asked = draft.wanted.text or draft.wanted.gloss
    return bool(table.header and signbank.is_header(table.header.cells) and not asked)


def read(draft: Draft) -> None:
    tables = tables_of(draft)
    if banks := [table for table in tables if is_signbank(table, draft)]:
        for table in tables:
            if table in banks:
                signbank.read(draft, table)
            else:
                draft.notes.append(f"Left out sheet {table.name!r}, which is not Signbank's.")
        return
    found = layouts_of(draft, tables)
    for layout in found:
        _Rows(draft, layout, several=len(found) > 1).add()


def _spaced(table: Table) -> Table:
    """Word lists such as MUSE's have a space between the two words of each line."""
    if not all(len(row.cells) == 1 and row.cells[0].count(" ") == 1 for row in table.sample):
        return table
    rows = (Row(row.line, " ".join(row.cells).split()) for row in table.rows)
    sample = [Row(row.line, row.cells[0].split()) for row in table.sample]
    return replace(table, rows=rows, sample=sample, separator=" ")


def _names(table: Table) -> list[str]:
    return [column_name(cell).replace(" ", "_") for cell in (table.header or Row(0, [])).cells]


def _laid_out(table: Table, draft: Draft, pair: Pair) -> Layout:
    names, wanted = _names(table), draft.wanted
    if {"source_lang", "target_lang"} <= {*names}:
        tags = (
            [r.cell(names.index(f"{side}_lang")) for side in Pair._fields] for r in table.sample
        )
        pair = next((Pair(*map(code, both)) for both in tags if all(both)), pair)
    stated = _is_export(table) or "source_lang" in names
    if stated and {"source", "target"} <= {*names} and not (wanted.text or wanted.gloss):
        text, gloss = ((str(names.index(side) + 1),) for side in Pair._fields)
        if is_signed(pair.source) and not is_signed(pair.target):
            text, gloss = gloss, text
        wanted = replace(wanted, text=text, gloss=gloss)
    return lay_out(_spaced(table), pair, wanted, draft.path, words=True)


def _is_export(table: Table) -> bool:
    """Whether lexforge wrote a table, whatever a reviewer has done to it since."""
    cells = (cell for row in table.sample[:20] for cell in row.cells)
    return bool({"methods", "exported_as"} & {*_names(table)}) or any(
        map(ENTRY_ID.fullmatch, cells)
    )


def layouts_of(draft: Draft, tables: Sequence[Table]) -> list[Layout]:
    """The sheets to read, in the pair that is expected, or else in the one that a header names."""

    def in_pair(pair: Pair) -> list[Layout]:
        lay = partial(_laid_out, draft=draft, pair=pair)
        return list(lay_out_all(tables, lay, draft.wanted, draft.notes.append))

    headers = (table.header.cells for table in tables if table.header)
    said = [meaning(cell, draft.expected) for cells in headers for cell in cells]
    codes = dict.fromkeys(m.language for m in said if m.language and m.role in ("", *SIDE_ROLES))
    offered = Counter(Pair(*two) for two in permutations(sorted(codes, key=is_signed), 2))
    if offered and UNDETERMINED in draft.expected:
        return in_pair(draft.choose(offered))
    try:
        layouts = in_pair(draft.expected)
    except UnsureError:
        if draft.asked or not offered or {*draft.expected} <= {*codes}:
            raise
        return in_pair(draft.choose(offered))
    if UNDETERMINED not in draft.expected:
        draft.pair = layouts[0].pair
    return layouts


def fields_read(draft: Draft, layout: Layout) -> dict[str, int]:
    """The columns that are read besides the sides, by role."""
    names = _names(layout.table)
    if _is_export(layout.table):
        found = {role: place for role, place in layout.fields.items() if role in FIELDS}
        found |= {name: names.index(name) for name in FIELDS if name in names}
        found |= {"reviewer": layout.fields["reviewer"]} if "reviewer" in layout.fields else {}
        found = {role: place for role, place in found.items() if role not in Pair._fields}
    else:
        roles = [*_OF_ENTRIES, "source_lang", "target_lang", "reason"]
        roles += ["reviewer"] * bool({"status", "refusal"} & layout.fields.keys())
        videos = [role for role in layout.fields if role.startswith("video")]
        if any(map(is_signed, layout.pair)):
            roles += [*videos, *(_OF_SIGNS if videos else _OF_SIGNS[:1])]
        found = {role: layout.fields[role] for role in roles if role in layout.fields}
        if "id" in found and layout.columns[found["id"]].said.rank > 2:  # the rows' numbers
            del found["id"]
    for name in draft.choices.skipped_columns:
        places = {column.place for column in named(layout.columns, name)}
        found = {role: place for role, place in found.items() if place not in places}
    return found


class _Rows:
    """One sheet on its way into a draft."""

    def __init__(self, draft: Draft, layout: Layout, several: bool) -> None:
        self.draft, self.layout, self.several = draft, layout, several
        self.fields = fields_read(draft, layout)
        self.exported = _is_export(layout.table)
        self.signed = is_signed(layout.pair[not layout.turned])
        header = layout.table.header.cells if layout.table.header else None
        self.rows = [
            row
            for row in layout.table.rows
            if row.cells != header and (row.cells[0][:1] != "#" or not _is_comment(row.cells))
        ]

    def cells(self, place: int) -> Sequence[str]:
        cells = [row[place] if place < len(row) else "" for _, row in self.rows]
        return from_cells(cells) if self.layout.table.separator else cells

    def side(self, places: list[int]) -> Sequence[str]:
        if len(places) == 1:
            return self.cells(places[0])
        return ["\n".join(filter(None, row)) for row in zip(*map(self.cells, places), strict=True)]

    def add(self) -> None:
        layout = self.layout
        sides = [self.side(layout.sources), self.side(layout.targets)]
        columns = {role: self.cells(place) for role, place in self.fields.items()}
        if self.exported:
            self.draft.notes.append(layout.account(self.fields))
            columns |= {"source": sides[0], "target": sides[1]}
            self.draft.extend([row.line for row in self.rows], columns)
            return
        words, glosses = map(list, sides[:: -1 if layout.turned else 1])
        self.mend_long_rows(words, glosses)
        account = len(self.draft.notes)
        picks, found = self.entries(words, glosses)
        lines = [self.rows[pick][0] for pick in picks]
        given = {role: [cells[pick] for pick in picks] for role, cells in columns.items()}
        self.convert(given, lines)
        first = found["word"][:1] + found["gloss"][:1]
        self.draft.notes.insert(account, layout.account(self.fields, first))
        if self.signed:
            self.warn_if_words()
            self.add_signs(glosses, picks, found["gloss"], columns)
        names = ("target", "source") if layout.turned else ("source", "target")
        entries = {names[0]: found.pop("word"), names[1]: found.pop("gloss")}
        entries |= {role: cells for role, cells in given.items() if role in (*FIELDS, "reviewer")}
        entries.pop("id", None)
        for role, cells in found.items():
            own = entries.get(role, cells)
            entries[role] = [one or other for one, other in zip(own, cells, strict=True)]
        if self.several:
            entries["sheet"] = [layout.table.name] * len(lines)
        self.draft.extend(lines, entries)

    def warn_if_words(self) -> None:
        """A list of two written languages has nothing to tell it from one of lower-case glosses."""
        glosses, examples = self.layout.glosses, list(islice(self.layout.examples(), 50))
        plain = not (glosses.looks.glossed or glosses.looks.codes or self.draft.asked)
        unnamed = glosses.said.role not in GLOSS_ROLES and not glosses.said.language
        if plain and unnamed and 3 * sum(are_alike(*both) for both in examples) < len(examples):
            self.draft.notes.append(
                f"Column {glosses.label} does not look like glosses. If the pair is not"
                f" {self.layout.pair}, take the file out with `lexforge forget`, and give --pair."
            )

    def mend_long_rows(self, words: list[str], glosses: list[str]) -> None:
        """In `casa, lar,CASA` a separator stands within a side, which the capitals show."""
        table, text, gloss = self.layout.table, self.layout.text, self.layout.glosses
        if table.separator not in (",", ";", " ", "\t"):
            return
        widths = Counter(len(row.cells) for row in table.sample)
        width = len(table.header.cells) if table.header else max(widths, key=widths.__getitem__)
        if max(map(len, map(itemgetter(1), self.rows)), default=0) <= width:
            return
        for index, (line, cells) in enumerate(self.rows):
            if len(cells) <= width or not any(cells[width:]):
                continue
            capitals = [cell for cell in cells if is_glossed(cell)]
            if width == 2 and capitals and self.layout.asides.glossed:
                start = cells.index(capitals[0]) if text.place < gloss.place else len(cells)
                words[index] = "\n".join(c for c in cells[:start] if c and c not in capitals)
                glosses[index] = "\n".join(capitals)
            elif table.separator in ", ":
                raise InputError(
                    f"the row has {len(cells)} cells where the others have {width}",
                    "Put quotation marks around a cell that has a comma, or use tabs.",
                    self.draft.path,
                    line,
                )

    def entries(
        self, words: list[str], glosses: list[str]
    ) -> tuple[list[int], dict[str, list[str]]]:
        """The row of each entry, and its word, its gloss and what their cells say of it."""
        is_aside = self.layout.asides
        odd = {*_marked(words), *_marked(glosses), *is_aside.suspects(words, glosses)}
        if is_aside.glossed:
            odd.update(index for index, gloss in enumerate(glosses) if not gloss.isupper())
        picks: list[int] = []
        found: dict[str, list[str]] = {"word": [], "gloss": []}
        said: dict[int, tuple[Item, Item]] = {}
        asides, halves, several, done = [], [], 0, 0
        for index in (*sorted(odd), len(words)):
            if index > done:  # the rows between are one entry each, as they stand
                picks += range(done, index)
                found["word"] += words[done:index]
                found["gloss"] += glosses[done:index]
            if (done := index + 1) > len(words):
                break
            word, gloss = words[index].strip(_UNSEEN), glosses[index].strip(_UNSEEN)
            if index and gloss and not word and are_alike(words[index - 1], gloss):
                word = words[index] = words[index - 1]  # a merged cell, saved as text
            if is_aside(word, gloss) or (done == len(words) and _ends_in_a_count(words, glosses)):
                asides.append(self.rows[index])
                glosses[index] = ""
                continue
            both = list(product(*self.items(word, gloss)))
            halves += [self.rows[index]] * bool((word or gloss) and not both)
            several += len(both) > 1
            for items in both:
                said[len(picks)] = items
                picks.append(index)
                found["word"].append(items[0].text)
                found["gloss"].append(items[1].text)
        for role in ("pos", "qualifier", "sense"):
            values = {n: getattr(a, role) or getattr(b, role) for n, (a, b) in said.items()}
            if any(values.values()) and (role != "sense" or self.signed):
                found[role] = [str(values.get(n) or "") for n in range(len(picks))]
        self.layout.tell_of(asides, "as no entries")
        self.layout.tell_of(halves, "with an empty side")
        self.draft.skip("rows with an empty side", len(halves))
        self.draft.counts["rows with several words or glosses"] += several
        return picks, found

    def items(self, word: str, gloss: str) -> tuple[list[Item], list[Item]]:
        if self.draft.choices.whole_cells:
            places = (self.layout.sources, self.layout.targets)[:: -1 if self.layout.turned else 1]
            first, second = (
                [Item(part) for part in (cell.split("\n") if len(own) > 1 else [cell]) if part]
                for cell, own in zip((word, gloss), places, strict=True)
            )
            return first, second
        if not self.signed:
            return words_in(word, gloss), words_in(gloss, word)
        return words_in(word, gloss), glosses_in(gloss, self.layout.glosses.said.role == "id_gloss")

    def convert(self, given: dict[str, list[str]], lines: list[int]) -> None:
        """Put scores, statuses and senses as exports write them. Each sheet has its own scale."""

        def refusal(role: str) -> status_cells.Refusal:
            column = self.layout.columns[self.fields[role]]
            sheet = f"in sheet {self.layout.table.name!r}, " if self.several else ""
            skip = f" To leave the column out, give --skip-column {column.place + 1}."
            return lambda cell, problem, remedy: InputError(
                sheet + problem, remedy + skip, self.draft.path, lines[given[role].index(cell)]
            )

        if "score" in given:
            title = self.layout.columns[self.fields["score"]].title
            scores = status_cells.scores(
                given["score"], refusal("score"), title, self.draft.choices.score_scale
            )
            texts = {cell: "" if score is None else repr(score) for cell, score in scores.items()}
            given["score"] = [texts[cell] for cell in given["score"]]
        judged = [CANDIDATE] * len(lines)
        for role in [role for role in ("status", "refusal") if role in given]:
            said = self.layout.columns[self.fields[role]].said
            strict = said.whole and said.rank > 2
            found = status_cells.statuses(given[role], refusal(role), strict, role == "refusal")
            cells = given.pop(role)
            if found is None or not any(cells):
                del self.fields[role]
                continue
            judged = [
                found[c] if found[c] != CANDIDATE else j for c, j in zip(cells, judged, strict=True)
            ]
        if self.fields.keys() & {"status", "refusal"}:
            given["status"] = [CANDIDATE if each == status_cells.DOUBT else each for each in judged]
        if status_cells.DOUBT in judged:
            old = given.get("score") or [""] * len(lines)
            given["score"] = [
                str(min(float(score or 1), _IN_DOUBT)) if each == status_cells.DOUBT else score
                for score, each in zip(old, judged, strict=True)
            ]
        if "sense" in given and not all(re.fullmatch(r"\d*\.?", cell) for cell in given["sense"]):
            given.setdefault("qualifier", given.pop("sense"))
        elif "sense" in given and (not self.signed or self.numbers_words(given["sense"])):
            del given["sense"], self.fields["sense"]

    def numbers_words(self, senses: list[str]) -> bool:
        """Whether a column numbers the senses of each word, as in Toolbox, and not of each sign."""
        glosses = self.cells(self.layout.glosses.place)
        numbers = self.cells(self.fields["sense"])
        first = {g for g, n in zip(glosses, numbers, strict=True) if n.rstrip(".") in ("", "1")}
        return any(senses) and not first >= set(filter(None, glosses))

    def add_signs(
        self, cells: list[str], picks: list[int], glosses: list[str], said: dict[str, Sequence[str]]
    ) -> None:
        """Keep the videos, ids and notes of the rows with the signs that they are about."""
        videos = [column for role, column in said.items() if role.startswith("video")]
        named_so = self.layout.glosses.said.role == "id_gloss"
        if not (videos or named_so or said.keys() & {"id", "note"}):
            return
        by_row: dict[int, dict[str, None]] = {}
        for pick, gloss in zip(picks, glosses, strict=True):
            by_row.setdefault(pick, {})[gloss] = None
        rows = Counter(gloss for own in by_row.values() for gloss in own)
        language, system = self.layout.pair[not self.layout.turned], self.system()
        for index, cell in enumerate(cells):
            row = {role: column[index] for role, column in said.items()}
            files = [file for column in videos for file in videos_in(column[index])]
            times = [
                milliseconds(row.get(f"{edge}_ms", ""), bare=True)
                or milliseconds(row.get(edge, ""))
                for edge in ("start", "end")
            ]
            span = (times[0] or 0, times[1]) if times[1] else (None, None)
            own = list(
                by_row.get(index) or (item.text for item in glosses_in(cell, named_so) if files)
            )
            ids = [f"{system}:{row['id']}"] if row.get("id") else []
            for place, gloss in enumerate(own):
                # Among several glosses, a video is one's only if each has its own.
                shown = (
                    files if len(own) == 1 else files[place : place + 1] * (len(files) == len(own))
                )
                alone = len(own) == 1 and rows[gloss] <= 1
                if shown or named_so or (alone and len(split_signs(gloss)) == 1):
                    self.draft.signs.append(
                        SignRecord(
                            language, gloss, listed=True,
                            note=row.get("note", "") * (alone and "status" not in row),
                            ids=ids if len(own) == 1 else (),
                            clips=[Clip(file, *span) for file in shown],
                        )
                    )  # fmt: skip

    def system(self) -> str:
        """Whose ids a sheet has: those that its header names, or else its own."""
        title = self.layout.columns[self.fields["id"]].title if "id" in self.fields else ""
        words = [
            word for word in column_name(title).split() if len(word) > 2 and not meaning(word).role
        ]
        return "-".join(words) or self.draft.path.name.partition(".")[0].replace(":", "-")


def _marked(cells: list[str]) -> list[int]:
    return [index for index, cell in enumerate(cells) if cell[:1] in STARTS or MARKED(cell)]


def _ends_in_a_count(words: list[str], glosses: list[str]) -> bool:
    """Whether the last row counts the others, under whatever label, and is no number's entry."""
    counts = [
        len(cells) > 2 and cells[-1] == str(sum(map(bool, cells)) - 1) and not cells[-2].isdigit()
        for cells in (words, glosses)
    ]
    label = words[-1][:1].isupper() and column_name(words[-1]) not in listed("numbers")
    return counts[1] and (counts[0] or label)


def _is_comment(cells: list[str]) -> bool:
    return cells[0].startswith("# ") or not any(cells[1:])
