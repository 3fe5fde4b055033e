"""Which of the files that were named hold both sides, and which are one side of two."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from lexforge.errors import InputError
from lexforge.formats.corpora.folders import sides_across, sides_in
from lexforge.formats.corpora.subtitles import (
    SUBTITLES,
    is_subtitles,
    looks_like_subtitles,
    read_glossed_cues,
)
from lexforge.formats.elan import exports
from lexforge.formats.elan.transcripts import is_transcript
from lexforge.formats.tables.columns import chosen_tables, columns_of
from lexforge.formats.tables.headings import is_header
from lexforge.formats.tables.rows import Table
from lexforge.formats.tables.sheets import WORKBOOKS, read_sheets
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair, is_signed
from lexforge.text.decoding import read_lines
from lexforge.text.unpacking import PACKED_SUFFIXES, files_in, suffix

HTML = (".html", ".htm")
TRANSCRIPT = (
    ".textgrid"  # and ELAN's other exports as running text, which have no name of their own
)
_TWO_SIDED = (".tsv", ".csv", ".tab", ".eaf", ".tmx", TRANSCRIPT, *WORKBOOKS, *HTML)
_ROOTS = {"<ANNOTATION_DOCUMENT": ".eaf", "<tmx": ".tmx"}

Note = Callable[[str], None]


class Gathered(NamedTuple):
    """A file that holds both sides, or a file for each."""

    files: tuple[Path, ...]
    name: str
    is_stray: bool = False  # found among ELAN files, where a table may only list the signers


def kind_of(path: Path) -> str:
    """The format's usual extension, by the content where the name does not say."""
    kind = suffix(path)
    if kind in (*_TWO_SIDED, *SUBTITLES, ".docx", ".odt") or not path.is_file():
        return kind
    with suppress(InputError):  # which its reader will meet again
        top = [line[:2000] for line in islice(read_lines(path), 100)]
        if (start := "\n".join(top).lstrip()[:2000]).startswith("<"):
            return next((usual for root, usual in _ROOTS.items() if root in start), kind)
        if looks_like_subtitles(top):
            return SUBTITLES[0]
        return TRANSCRIPT if is_transcript(top) else kind
    return kind


def tables_in(path: Path, pair: Pair, wanted: Wanted, note: Note) -> list[Table]:
    def heads(cells: list[str]) -> bool:
        if sum(bool(exports.read_time(cell)) for cell in cells[:20]) > 1 and ":" in "".join(cells):
            return False  # an annotation on the tier "Glosses"
        return exports.is_export_header(cells) or is_header(cells, pair)

    return chosen_tables(read_sheets(path), wanted, path, heads, note, blanks=True)


def _first_table(path: Path, pair: Pair) -> Table | None:
    with suppress(InputError):
        return tables_in(path, pair, Wanted(), lambda _: None)[0] if path.is_file() else None
    return None


def _is_two_sided(path: Path, pair: Pair) -> bool:
    if (kind := kind_of(path)) in SUBTITLES:
        with suppress(InputError):
            return any(map(is_signed, pair)) and bool(read_glossed_cues(path, ""))
    if kind != ".txt" or (table := _first_table(path, pair)) is None:
        return kind in _TWO_SIDED
    sides = {c.looks.glossed for c in columns_of(table, pair) if c.is_wordy and not c.looks.codes}
    return exports.is_export(table) or (len(sides) == 2 and _has_columns(path, pair))


def _has_columns(path: Path, pair: Pair) -> bool:
    if (table := _first_table(path, pair)) is None:
        return True  # so that what is wrong with it is told
    wide = sum(len(row.cells) > 1 for row in table.sample)
    # Notes and lists have commas and colons too.
    plain = table.separator in ("\t", "|||", ";", "|") or table.header is not None
    glossed = any(column.looks.glossed for column in columns_of(table, pair)[:2])
    return 2 * wide > len(table.sample) and (plain or glossed)


def _bare(file: Path) -> Path:
    unpacked = file.with_suffix("") if file.suffix.lower() in PACKED_SUFFIXES else file
    return unpacked.with_suffix("") if unpacked.name else unpacked


def _among(files: Sequence[Path], folder: Path, pair: Pair, note: Note) -> Iterator[Gathered]:
    """What a folder's files hold. The folder may have others, which are no corpus."""
    originals = {_bare(file) for file in files if suffix(file) == ".eaf"}
    sides = sides_in(folder, [file for file in files if suffix(file) not in _TWO_SIDED], pair)
    sides = [both for both in sides if not _is_two_sided(both[0], pair)]
    paired = {file for both in sides for file in both}
    yield from (Gathered(both, both[0].relative_to(folder).as_posix()) for both in sides)
    unknown: Counter[str] = Counter()
    for file in (file for file in files if file not in paired):
        if (kind := suffix(file)) not in (*_TWO_SIDED, *SUBTITLES, ".txt"):
            unknown[kind or file.name] += 1
        elif kind != ".eaf" and _bare(file) in originals:
            note(f"Passed over {file}: it is an export of the .eaf file beside it.")
        elif kind_of(file) == ".txt" and not _has_columns(file, pair):
            note(f"Passed over {file}: it has no columns, and no partner file.")
        else:
            yield Gathered((file,), file.relative_to(folder).as_posix(), bool(originals))
    if unknown:
        kinds = ", ".join(f"{kind} ({count})" for kind, count in unknown.most_common(8))
        note(f"Passed over the files of other kinds in {folder}: {kinds}.")


def halves_among(files: Sequence[Path], folder: Path, pair: Pair) -> list[tuple[Path, Path]]:
    """The files that hold one side each, paired by their names, or as the only two there are."""
    kinds = (".txt", *SUBTITLES, *(f".{code}" for code in pair))
    halves = [file for file in files if suffix(file) in kinds and not _is_two_sided(file, pair)]
    if named := sides_in(folder, halves, pair):
        return named
    halves = [file for file in halves if suffix(file) != ".txt" or not _has_columns(file, pair)]
    return [(halves[0], halves[1])] if len(halves) == 2 else []


def _both_sides(paths: Sequence[Path], pair: Pair, note: Note) -> list[Gathered]:
    """Two files, or two folders whose files match by name."""
    if len(paths) != 2 or any(_is_two_sided(file, pair) for p in paths for file in files_in(p)):
        return []
    if not any(path.is_dir() for path in paths):
        return [Gathered(tuple(paths), paths[0].name)]
    if not all(path.is_dir() for path in paths):
        return []
    matched, alone = sides_across(paths[0], paths[1], pair)
    for file in alone if matched else ():
        note(f"Passed over {file}: no file in the other folder matches it.")
    return [Gathered(both, both[0].relative_to(paths[0]).as_posix()) for both in matched]


def _each(paths: Sequence[Path], pair: Pair, note: Note) -> Iterator[Gathered]:
    # A shell's *.srt names the files of both languages.
    cues = [path.absolute() for path in paths if is_subtitles(path)]
    sides = sides_in(Path(cues[0].anchor), cues, pair) if cues else []
    yield from (Gathered(both, both[0].name) for both in sides)
    for path in paths:
        if path.is_dir():
            yield from _among(files_in(path), path, pair, note)
        elif not any(path.absolute() in both for both in sides):
            yield Gathered((path,), path.name)


def sources_in(paths: Sequence[Path], pair: Pair, note: Note) -> list[Gathered]:
    """Each under a name of its own, since a recording's videos are found by it."""
    found = _both_sides(paths, pair, note) or list(_each(paths, pair, note))
    names = Counter(source.name for source in found)
    twice = [source.files[0].absolute().parent for source in found if names[source.name] > 1]
    with suppress(ValueError):  # none, or on several drives
        above = os.path.commonpath(twice)
        found = [
            s._replace(name=s.files[0].absolute().relative_to(above).as_posix())
            if names[s.name] > 1
            else s
            for s in found
        ]
    return found
