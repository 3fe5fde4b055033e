"""Signbank's sheets: one sign a row, with its ID gloss and meanings in one or more languages."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.dictionaries.draft import Draft, glossed_word
from lexforge.formats.dictionaries.entry_fields import Provenance
from lexforge.formats.dictionaries.table import from_cells
from lexforge.formats.dictionaries.tabular.alternatives import Item, words_in
from lexforge.formats.tables.headings import column_name, meaning
from lexforge.formats.tables.looks import videos_in
from lexforge.formats.tables.rows import Row, Table
from lexforge.languages import Pair, is_signed
from lexforge.records import CANDIDATE, Clip, Entry, SignRecord
from lexforge.text.language_names import english_name
from lexforge.text.sign_names import split_signs
from lexforge.text.writing import writing_text

SYSTEM = "signbank"

_GLOSS = re.compile(r"annotation id ?gloss ?(.*)|(?!id)([a-z]{2}) gloss")
_MEANINGS = re.compile(r"(?:senses|keywords|meanings?|translations)\b ?(.*)")
_FROM_GLOSS = 0.8  # the score of a word that only names the sign
_NAMES_THE_SIGN = "as the word that names the sign"
_MAX_WORDS = 6  # in a translation; more make a definition


def _columns(header: Sequence[str], pattern: re.Pattern[str]) -> dict[str, int]:
    """The columns of a kind, by the language that each names, which may be none."""
    found: dict[str, int] = {}
    for column, cell in enumerate(header):
        if match := pattern.fullmatch(column_name(cell[:100])):
            found.setdefault(meaning(match[match.lastindex or 1]).language, column)
    return found


def _place(header: Sequence[str], *names: str) -> int | None:
    return next((i for i, cell in enumerate(header) if column_name(cell) in names), None)


def is_header(cells: list[str]) -> bool:
    glosses = _columns(cells, _GLOSS)
    others = _columns(cells, _MEANINGS) or _place(cells, "signbank id") is not None
    worded = any(meaning(cell).role == "word" and meaning(cell).whole for cell in cells)
    return bool(glosses and (others or (len(glosses) > 1 and not worded)))


def sides(header: Sequence[str], language: str) -> tuple[int | None, int]:
    """The column of a language's words, if there is one, and that of the ID glosses."""
    glosses, meanings = _columns(header, _GLOSS), _columns(header, _MEANINGS)
    main = next(iter(glosses))
    return meanings.get(language, meanings.get("") if main in (language, "") else None), glosses[
        main
    ]


def pair_of(draft: Draft, table: Table) -> Pair:
    """A written language of the sheet, and the sign language that the user or the sheet names."""
    header = table.header.cells if table.header else []
    written = [*filter(None, _columns(header, _GLOSS) | _columns(header, _MEANINGS))]
    clues = [row.cell(_place(header, "dataset")) for row in table.sample[:1]]
    clues += re.findall(r"[a-z]+", draft.path.name.lower())
    signed = [name for clue in clues if is_signed(name := meaning(clue).language)]
    if (wanted := draft.asked or draft.usual) and any(map(is_signed, wanted)):
        wanted = wanted.reversed() if is_signed(wanted.source) else wanted
        fits = not written or wanted.source in written
        if fits and (draft.asked or not signed or wanted.target in signed):
            return wanted
    if signed and written and not draft.asked:
        return Pair(written[0], signed[0])
    raise InputError(
        f"is a Signbank sheet, with words in {' and '.join(written) or 'one language'}",
        "Give its written and signed languages with --pair, such as en-bfi.",
        draft.path,
    )


def _is_word(item: Item) -> bool:
    return item.text.count(" ") < _MAX_WORDS and any(map(str.isalnum, item.text))


def read(draft: Draft, table: Table) -> None:
    header = table.header.cells if table.header else []
    pair = draft.pair = pair_of(draft, table)
    senses, main = sides(header, pair.source)
    glosses = _columns(header, _GLOSS)
    naming = glosses.get(pair.source, glosses.get(""))
    ids, notes = _place(header, "signbank id", "id"), _place(header, "notes", "note", "remarks")
    videos = [i for i, cell in enumerate(header) if meaning(cell).role == "video"]
    first = len(draft.lines)
    for line, cells in table.rows:
        row = Row(line, list(from_cells(cells, formulas_only=True)))
        if not (gloss := row.cell(main)) or cells == header:
            draft.skip("rows with no gloss", not gloss)
            continue
        words = list(filter(_is_word, words_in(row.cell(senses))))
        for word in words:
            said = {"pos": word.pos, "qualifier": word.qualifier, "sense": str(word.sense or "")}
            draft.add(line, {"source": word.text, "target": gloss} | said)
        named = glossed_word(row.cell(naming))
        if named and named not in {word.text.lower() for word in words}:
            guess = {"score": str(_FROM_GLOSS), "reason": _NAMES_THE_SIGN}
            draft.add(line, {"source": named, "target": gloss} | guess)
        draft.counts["signs with no word"] += not (words or named)
        draft.signs.append(
            SignRecord(
                pair.target, gloss, listed=True, note=row.cell(notes),
                ids=[f"{SYSTEM}:{row.cell(ids)}"] if row.cell(ids) else (),
                fields={title: row.cell(i) for i, title in enumerate(header) if title},
                clips=[Clip(file) for i in videos for file in videos_in(row.cell(i))],
            )
        )  # fmt: skip
    worded = header[senses] if senses is not None else header[naming or main]
    example = "".join(
        f", such as {draft.column('source')[n]} → {draft.column('target')[n]}"
        for n in range(first, len(draft.lines))[:1]
    )
    draft.notes.append(
        f"Reading a Signbank sheet, column {worded!r} as {pair.source} and {header[main]!r} as"
        f" {pair.target}{example}. The other columns are kept for `export --format signbank`."
    )


def _senses(entries: Sequence[Entry], cell: str) -> str:
    """A sign's words by sense. What its own cell said stays as it was, where it still holds."""
    before = words_in(cell)
    now = {entry.source: entry for entry in entries}
    usual = {item.text: item.sense for item in reversed(before)}
    moved = {word for word, e in now.items() if (e.sense or 0) != usual.get(word, e.sense or 0)}
    moved -= {
        item.text for item in before if item.text in now and item.sense == now[item.text].sense
    }
    kept = [i for i in before if (i.text in now and i.text not in moved) or not _is_word(i)]
    added = [entry for word, entry in now.items() if word not in usual or word in moved]
    if kept == before and not added:
        return cell
    groups: dict[int, list[str]] = {}
    for item in kept:
        groups.setdefault(item.sense, []).append(item.written)
    for entry in added:
        qualified = f"{entry.source} ({entry.qualifier})" if entry.qualifier else entry.source
        groups.setdefault(entry.sense or 0, []).append(qualified)
    if before and groups.keys() == {0} and not before[0].sense:
        return ", ".join(groups[0])
    # Signbank has no word outside a sense, so those that nobody grouped make a last one.
    groups[max(groups, default=0) + 1] = groups.pop(0, [])
    return " | ".join(f"{n}. {', '.join(words)}" for n, words in sorted(groups.items()) if words)


def _header(records: Iterable[SignRecord], language: str) -> list[str]:
    name = english_name(language)
    titles = list(dict.fromkeys(title for record in records for title in record.fields)) or [
        "Signbank ID", "Dataset", f"Lemma ID Gloss ({name})", f"Annotation ID Gloss ({name})",
    ]  # fmt: skip
    return titles + [f"Senses ({name})"] * (sides(titles, language)[0] is None)


def write(path: Path, entries: Sequence[Entry], pair: Pair, came: Provenance) -> list[Entry]:
    """Write a row for each sign, and return the entries that the rows hold."""
    records: Mapping[str, SignRecord] = {
        gloss: first
        for gloss, listed in came.signs.items()
        if (first := next((record for record in listed if is_header([*record.fields])), None))
    }
    by_sign: dict[str, list[Entry]] = {gloss: [] for gloss in records if gloss not in came.left_out}
    for entry in sorted(entries, key=lambda entry: (entry.target, -(entry.score or 0))):
        guessed = entry.status == CANDIDATE and entry.reason.endswith(_NAMES_THE_SIGN)
        if not guessed and (entry.target in came.origins or len(split_signs(entry.target)) == 1):
            by_sign.setdefault(entry.target, []).append(entry)
    header = _header(records.values(), pair.source)
    senses, main = sides(header, pair.source)
    notes, dataset = _place(header, "notes", "note", "remarks"), _place(header, "dataset")
    datasets = Counter(r.fields.get(header[dataset or 0], "") for r in records.values())
    with writing_text(path) as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(header)
        for gloss, own in by_sign.items():
            before = records[gloss].fields if gloss in records else {}
            row = [before.get(title, "") for title in header]
            if not before:
                lemmas = (i for i, title in enumerate(header) if "lemma id" in column_name(title))
                row[next(lemmas, main)] = gloss
                if dataset is not None:
                    row[dataset] = max(
                        datasets, key=datasets.__getitem__, default=pair.target.upper()
                    )
            row[main], row[senses or 0] = gloss, _senses(own, row[senses or 0])
            if notes is not None:
                row[notes] = came.notes.get(gloss, row[notes])
            writer.writerow(map(_as_text, row, (before.get(title) for title in header)))
    return [entry for own in by_sign.values() for entry in own]


def _as_text(cell: str, before: str | None) -> str:
    """No formula. Signbank's own values may start with a plus or a minus, and must go back so."""
    return "'" + cell if re.match("'*[=@]." if cell == before else "'*[=@+-].", cell) else cell
