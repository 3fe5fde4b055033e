"""One way to read and write parallel text, whatever its format."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.corpora.folders import sides_across, sides_in
from lexforge.formats.corpora.parallel import read_sides
from lexforge.formats.corpora.table import FIELDS, read_pairs, write_pairs
from lexforge.formats.elan import exports
from lexforge.formats.elan.pairing import pair_up
from lexforge.formats.elan.tiers import NoSuchTiersError, Recording, choose_tiers
from lexforge.formats.tables.columns import chosen_tables, lay_out, lay_out_all
from lexforge.formats.tables.headings import is_header
from lexforge.formats.tables.rows import Table
from lexforge.formats.tables.sheets import WORKBOOKS, read_sheets
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair, is_signed
from lexforge.progress import SILENT, Reporter
from lexforge.records import Media, Segment
from lexforge.text.notation import Notation
from lexforge.text.unpacking import files_in, read_chunks, suffix
from lexforge.text.writing import writing_text

__all__ = ["MAX_WORDS", "CorpusFiles", "Wanted", "read_corpus", "write_corpus"]

MAX_WORDS = 400  # on either side of a pair, counted at spaces
EMPTY, TOO_LONG = "with an empty side", f"longer than {MAX_WORDS} words"

_HTML = (".html", ".htm")
_TWO_SIDED = (".tsv", ".csv", ".tab", ".eaf", ".tmx", *WORKBOOKS, *_HTML)

_Segments = Iterator[Segment | None]  # None stands for a blank line


@dataclass
class CorpusFiles:
    """Parallel text that streams from disk at each pass. The counts are of the latest."""

    paths: tuple[Path, ...]
    pair: Pair
    tiers: Wanted
    placeholders: bool
    notation: Notation | None
    reporter: Reporter
    home: Path | None = None  # from which the locations of videos are given
    kept: int = 0
    media: dict[str, tuple[Media, ...]] = field(default_factory=dict)  # by a segment's origin
    skipped: Counter[str] = field(default_factory=Counter)  # pairs, by the reason
    _told: set[str] = field(default_factory=set)
    _passed_over: list[InputError] = field(default_factory=list)

    def __iter__(self) -> Iterator[Segment]:
        self.kept, self.skipped = 0, Counter()
        for segment in self._segments():
            if segment is None:
                if self.placeholders:
                    yield Segment("", "")
                continue
            source, target = segment.source, segment.target
            if not source or not target:
                self.skipped[EMPTY] += 1
            elif _too_long(source) or _too_long(target):
                self.skipped[TOO_LONG] += 1
            else:
                self.kept += 1
                yield segment
                continue
            if self.placeholders:
                yield Segment("", "", segment.line, segment.origin)
        if not self.kept and self._passed_over:
            raise self._passed_over[0]
        if not self.kept:
            found = "".join(f"; {count} {reason}" for reason, count in self.skipped.items())
            raise InputError(
                f"holds no pair of sentences{found}",
                "Give texts with their translations. The manual's page on corpora has the formats.",
                self.paths[0],
            )
        for error in self._passed_over:
            self._tell(f"Passed over {error.path}: {error.problem}.")

    def _tell(self, message: str) -> None:
        if message not in self._told:
            self._told.add(message)
            self.reporter.note(message)

    def _segments(self) -> _Segments:
        paths = self.paths
        if len(paths) == 2 and not any(suffix(f) in _TWO_SIDED for p in paths for f in files_in(p)):
            if not any(path.is_dir() for path in paths):
                yield from read_sides(paths[0], paths[1], paths[0].name)
                return
            if all(path.is_dir() for path in paths):
                matched, alone = sides_across(paths[0], paths[1], self.pair)
                if matched:
                    for file in alone:
                        self._tell(f"Passed over {file}: no file in the other folder matches it.")
                    for source, target in matched:
                        yield from read_sides(source, target, _name(source, paths[0]))
                    return
        for path in paths:
            yield from self._folder(path) if path.is_dir() else self._file(path, path.name)

    def _folder(self, folder: Path) -> _Segments:
        files = files_in(folder)
        sides = sides_in(folder, [f for f in files if suffix(f) not in _TWO_SIDED], self.pair)
        for source, target in sides:
            yield from read_sides(source, target, _name(source, folder))
        paired = {file for both in sides for file in both}
        originals = {file.with_suffix("") for file in files if suffix(file) == ".eaf"}
        for file in files:
            kind = suffix(file)
            if file in paired or kind not in (*_TWO_SIDED, ".txt"):
                continue
            if kind != ".eaf" and file.with_suffix("") in originals:
                self._tell(f"Passed over {file}: it is an export of the .eaf file beside it.")
            elif kind == ".txt" and not _has_columns(self._tables(file)[0]):
                self._tell(f"Passed over {file}: it has no columns, and no partner file.")
            else:
                try:
                    yield from self._file(file, _name(file, folder))
                except NoSuchTiersError as error:
                    self._passed_over.append(error)

    def _tables(self, path: Path) -> list[Table]:
        def heads(cells: list[str]) -> bool:
            return exports.is_export_header(cells) or is_header(cells, self.pair)

        return chosen_tables(read_sheets(path), self.tiers, path, heads, self._tell, blanks=True)

    def _file(self, path: Path, name: str) -> _Segments:
        kind = _kind(path)
        if kind == ".tmx":
            from lexforge.formats.corpora.tmx import read_tmx

            yield from read_tmx(path, name, self.pair)
        elif kind == ".eaf":
            from lexforge.formats.elan.eaf import read_eaf

            yield from self._recording(read_eaf(path, name), path)
        elif kind in _HTML:
            yield from self._recording(exports.read_html(path, name), path)
        elif exports.is_export((tables := self._tables(path))[0]):
            for recording in exports.read_export(tables[0], path, name):
                try:
                    yield from self._recording(recording, path)
                except NoSuchTiersError as error:
                    self._passed_over.append(error)
        elif tables[0].sample:
            lay = partial(lay_out, pair=self.pair, wanted=self.tiers, path=path, words=False)
            for layout in lay_out_all(tables, lay, self.tiers, self._tell):
                self._tell(layout.account(FIELDS))
                yield from read_pairs(layout, path, name)

    def _recording(self, recording: Recording, path: Path) -> _Segments:
        texts, signers = choose_tiers(recording, self.pair, self.tiers, path)
        self._tell(
            f"Reading text from {', '.join(repr(tier.name) for tier in texts)} and glosses from "
            f"{', '.join(repr(tier.name) for tiers in signers for tier in tiers)}."
        )
        for segment in pair_up(recording, texts, signers, self.notation):
            if is_signed(self.pair.source):
                sides = segment.target, segment.source
                segment = replace(
                    segment, source=sides[0], target=sides[1], classes=(), constituents=()
                )
            yield segment


def _name(file: Path, folder: Path) -> str:
    return file.relative_to(folder).as_posix()


def _kind(path: Path) -> str:
    """The format's usual extension, by the content where the name does not say."""
    kind = suffix(path)
    if kind in _TWO_SIDED or not path.is_file():
        return kind
    start = next(read_chunks(path), b"")[:2000].replace(b"\0", b"").lstrip(b"\xef\xbb\xbf\xff\xfe")
    roots = {b"<ANNOTATION_DOCUMENT": ".eaf", b"<tmx": ".tmx"}
    found = (usual for root, usual in roots.items() if root in start)
    return next(found, kind) if start.lstrip().startswith(b"<") else kind


def _has_columns(table: Table) -> bool:
    wide = sum(len(row.cells) > 1 for row in table.sample)
    return 2 * wide > len(table.sample) and (table.separator != "," or table.header is not None)


def _too_long(text: str) -> bool:
    return len(text) > 2 * MAX_WORDS and len(text.split(None, MAX_WORDS)) > MAX_WORDS


def read_corpus(
    paths: Sequence[str | Path],
    pair: Pair,
    tiers: Wanted | None = None,
    *,
    placeholders: bool = False,
    notation: Notation | None = None,
    reporter: Reporter = SILENT,
    home: Path | None = None,
) -> CorpusFiles:
    """Parallel text from files, folders, or a source file and its target file.

    A pair with an empty side or over `MAX_WORDS` is skipped and counted. With `placeholders`,
    it and each blank line give a Segment with two empty sides, which keeps the input's numbering.
    `reporter` hears which tiers were read and which files were passed over.
    """
    return CorpusFiles(
        tuple(map(Path, paths)), pair, tiers or Wanted(), placeholders, notation, reporter, home
    )


def write_corpus(segments: Sequence[Segment], pair: Pair, path: str | Path) -> None:
    """Write pairs as TMX or CSV if the name says so, and otherwise as TSV."""
    if suffix(path) in (".eaf", *WORKBOOKS, *_HTML):
        raise InputError("a corpus cannot be written so", "Name a .tsv, .csv or .tmx file.", path)
    with writing_text(path) as file:
        if suffix(path) == ".tmx":
            from lexforge.formats.corpora.tmx import write_tmx

            write_tmx(segments, pair, file)
        else:
            write_pairs(segments, pair, file, "," if suffix(path) == ".csv" else "\t")
