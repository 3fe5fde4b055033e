"""One way to read and write parallel text, whatever its format."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.corpora import subtitles
from lexforge.formats.corpora.accounts import (
    Layer,
    Preview,
    column_layers,
    example,
    quoted_names,
    tier_account,
    tier_layers,
)
from lexforge.formats.corpora.gathering import (
    HTML,
    TRANSCRIPT,
    Gathered,
    kind_of,
    sources_in,
    tables_in,
)
from lexforge.formats.corpora.parallel import read_sides
from lexforge.formats.corpora.table import FIELDS, read_pairs, write_pairs
from lexforge.formats.elan import exports
from lexforge.formats.elan.interlinear_html import read_html
from lexforge.formats.elan.linked_media import from_home, video_beside
from lexforge.formats.elan.pairing import pair_up
from lexforge.formats.elan.tier_choice import choose_tiers
from lexforge.formats.elan.tier_doubts import TierDoubtError
from lexforge.formats.elan.tiers import Recording
from lexforge.formats.elan.transcripts import read_transcript
from lexforge.formats.tables.columns import Layout, columns_of, lay_out, lay_out_all
from lexforge.formats.tables.looks import Looks, is_glossed
from lexforge.formats.tables.rows import Table
from lexforge.formats.tables.sheets import WORKBOOKS
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair, is_signed
from lexforge.progress import SILENT, Reporter
from lexforge.records import Media, Segment
from lexforge.text.notation import Notation
from lexforge.text.unpacking import suffix
from lexforge.text.writing import writing_text

__all__ = ["MAX_WORDS", "CorpusFiles", "Wanted", "read_corpus", "write_corpus"]

MAX_WORDS = 400  # on either side of a pair, counted at spaces
EMPTY, TOO_LONG = "with an empty side", f"longer than {MAX_WORDS} words"

_Segments = Iterable[Segment | None]  # None stands for a blank line


@dataclass(frozen=True, slots=True)
class _Part:
    """A recording, a sheet or a file: its pairs, or the reason that it gives none."""

    shown: Preview
    segments: _Segments = ()
    error: InputError | None = None


def _failed(shown: Preview, error: InputError) -> _Part:
    line = f"line {error.line}: " if error.line else ""
    shown = replace(shown, problem=line + error.problem, remedy=error.remedy)
    if isinstance(error, TierDoubtError):
        shown = replace(shown, text_tier=error.texts, gloss_tier=error.glosses)
    return _Part(shown, error=error)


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
    passed_over: dict[str, InputError] = field(default_factory=dict)  # files and recordings
    _told: dict[object, str] = field(default_factory=dict)

    def __iter__(self) -> Iterator[Segment]:
        self.kept, self.skipped, self.passed_over = 0, Counter(), {}
        for part in self._parts():
            error, before = part.error, self.kept
            try:
                yield from self._usable(part.segments)
            except InputError as late:
                if self.kept > before:  # its first pairs cannot be taken back
                    raise
                error = late
            if error:
                self.passed_over[part.shown.file] = error
        errors = list(self.passed_over.items())
        for name, error in errors[not self.kept :]:
            place = ":".join(str(part) for part in (name, error.line) if part)
            remedy = error.remedy.partition("\n")[0].partition(" The columns are")[0]
            self._tell(f"Passed over {place}: {error.problem}. {remedy}")
        if not self.kept and errors:
            raise errors[0][1]
        if not self.kept:
            raise self._no_pairs(self.paths[0])

    def _no_pairs(self, path: str | Path) -> InputError:
        found = "".join(f"; {count} {reason}" for reason, count in self.skipped.items())
        return InputError(
            f"holds no pair of sentences{found}",
            "Give texts with their translations. The manual's page on corpora has the formats.",
            path,
        )

    def _usable(self, segments: _Segments) -> Iterator[Segment]:
        short = 2 * MAX_WORDS  # characters, too few to be worth counting words in
        for segment in segments:
            if segment is None:
                if self.placeholders:
                    yield Segment("", "")
                continue
            source, target = segment.source, segment.target
            if not source or not target:
                self.skipped[EMPTY] += 1
            elif len(source) + len(target) > short and (_too_long(source) or _too_long(target)):
                self.skipped[TOO_LONG] += 1
            else:
                self.kept += 1
                yield segment
                continue
            if self.placeholders:
                yield Segment("", "", segment.line, segment.origin)

    def previews(self, rows: int) -> Iterator[Preview]:
        """How each recording, sheet or file would be read. What is wrong is told, not raised."""
        for part in self._parts():
            self.kept, self.skipped = 0, Counter()
            shown, first = part.shown, []
            try:
                pairs = self._usable(part.segments)
                first = list(islice(pairs, rows))
                for _ in pairs:
                    pass
                if not (self.kept or part.error):
                    raise self._no_pairs(shown.file)
            except InputError as error:
                shown = _failed(shown, error).shown
            notes = [*self._told.values(), *(f"Pairs {k}: {n:,}." for k, n in self.skipped.items())]
            self._told.clear()
            if not shown.problem:
                texts, glosses = (
                    tuple(dict.fromkeys(layer.name for layer in shown.layers if layer.use == use))
                    for use in ("text", "gloss")
                )
                shown = replace(shown, text_tier=texts, gloss_tier=glosses)
            yield replace(
                shown, rows=tuple(first), pairs=self.kept, notes=tuple(filter(None, notes))
            )

    def _tell(self, message: str, about: object = None) -> None:
        """Once for each subject, however many files or passes there are."""
        if (about or message) not in self._told:
            self._told[about or message] = message
            self.reporter.note(message)

    def _parts(self) -> Iterator[_Part]:
        for source in sources_in(self.paths, self.pair, self._tell):
            try:
                yield from self._sides(source) if len(source.files) > 1 else self._file(source)
            except InputError as error:
                if not all(file.exists() for file in source.files) and len(self.paths) > 1:
                    raise
                yield _failed(Preview(source.name), error)

    def _filmed(self, name: str, media: Iterable[Media]) -> Preview:
        if found := from_home(media, self.home):
            self.media[name] = found
        return Preview(name, media=found)

    def _sides(self, source: Gathered) -> Iterator[_Part]:
        first, second = source.files
        timed = [kind_of(file) in subtitles.SUBTITLES for file in source.files]
        if any(timed) and not all(timed):
            raise InputError(
                "holds subtitles, and the other file does not",
                "Give two files of subtitles, or two with a sentence a line.",
                source.files[timed.index(True)],
            )
        read = partial(subtitles.pair_cues, note=self._tell) if all(timed) else read_sides
        rest = read(first, second, source.name)
        top = list(islice(rest, 200))
        segments: Iterable[Segment] = chain(top, rest)
        if self._is_backwards(top):
            first, second, top = second, first, list(map(_turned, top))
            segments = map(_turned, segments)
        self._tell(
            f"Reading {first.name} as {self.pair.source} and {second.name} as {self.pair.target}"
            f"{', by their times' * all(timed)}{example(top)}.",
            ("sides", all(timed), first == source.files[0]),
        )
        videos = (video_beside(first) or video_beside(second)) if all(timed) else ()
        uses = ("gloss", "text") if self._glosses_first else ("text", "gloss")
        samples = tuple(s.source for s in top[:3]), tuple(s.target for s in top[:3])
        layers = tuple(map(Layer, (first.name, second.name), [len(top)] * 2, samples, uses))
        yield _Part(replace(self._filmed(source.name, videos), layers=layers), segments)

    @property
    def _glosses_first(self) -> bool:
        return is_signed(self.pair.source) and not is_signed(self.pair.target)

    def _is_backwards(self, top: Sequence[Segment]) -> bool:
        """Whether the file that should be text is plainly the glosses, and the other is not."""
        if is_signed(self.pair.source) == is_signed(self.pair.target):
            return False
        sides = [Looks.of(s.source for s in top), Looks.of(s.target for s in top)]
        text, glosses = sides[::-1] if is_signed(self.pair.source) else sides
        stops = [side.share(lambda value: value.endswith(".")) for side in (text, glosses)]
        # Old subtitles are in capitals too, but have their full stops.
        capitals = text.share(is_glossed) > 0.8 and glosses.share(is_glossed) < 0.2
        return capitals and stops[0] <= stops[1]

    def _file(self, source: Gathered) -> Iterator[_Part]:
        [path], name = source.files, source.name
        kind = kind_of(path)
        if kind == ".tmx":
            from lexforge.formats.corpora.tmx import read_tmx

            yield _Part(
                Preview(name), read_tmx(path, name, self.pair, self.tiers.regions, self._tell)
            )
        elif kind == ".eaf":
            from lexforge.formats.elan.eaf import read_eaf

            yield self._recording(read_eaf(path, name), path)
        elif kind in HTML:
            yield self._recording(read_html(path, name), path)
        elif kind == TRANSCRIPT:
            yield self._recording(read_transcript(path, name), path)
        elif kind in subtitles.SUBTITLES:
            cues = self._in_order(subtitles.read_glossed_cues(path, name))
            self._tell(f"Reading each cue's lines in capitals as its glosses{example(cues)}.", kind)
            yield _Part(self._filmed(name, video_beside(path)), cues)
        else:
            tables = tables_in(path, self.pair, self.tiers, self._tell)
            for table in filter(exports.is_export, tables):
                for recording in exports.read_export(table, path, name):
                    yield self._recording(recording, path)
            if not exports.is_export(tables[0]):
                yield from self._tables([t for t in tables if not exports.is_export(t)], source)

    def _tables(self, tables: list[Table], source: Gathered) -> Iterator[_Part]:
        [path], name = source.files, source.name
        if not tables[0].sample:
            yield _Part(Preview(name))
            return
        lay = partial(lay_out, pair=self.pair, wanted=self.tiers, path=path, words=False)
        try:
            layouts = list(lay_out_all(tables, lay, self.tiers, self._tell))
        except InputError as error:
            yield _failed(
                Preview(name, column_layers(columns_of(tables[0], self.pair), None)), error
            )
            return
        for layout in layouts:
            if source.is_stray and not _has_glosses(layout):
                problem = "it lies among ELAN files, and no column looks like glosses"
                yield _failed(Preview(name), InputError(problem, "To read it, name it.", path))
                continue
            account = layout.account(FIELDS)
            self._tell(account, account.partition(", such as")[0])
            shown = Preview(name, column_layers(layout.columns, layout))
            yield _Part(shown, read_pairs(layout, path, name))

    def _in_order(self, segments: list[Segment]) -> list[Segment]:
        """Pairs of text and glosses, turned if the glosses are the source."""
        return list(map(_turned, segments)) if self._glosses_first else segments

    def _recording(self, recording: Recording, path: Path) -> _Part:
        shown = self._filmed(recording.name, recording.media)
        try:
            choice = choose_tiers(recording, self.pair, self.tiers, path, self.notation)
            segments = self._in_order(pair_up(recording, choice, self.notation))
        except InputError as error:
            return _failed(replace(shown, layers=tier_layers(recording, None)), error)
        uses = choice.uses()
        self._tell(tier_account(choice, segments), tuple(tier.name for tier in uses))
        left = [tier.name for tier in recording.tiers if tier.annotations and tier not in uses]
        if new := [name for name in left if ("left", name) not in self._told]:
            self._tell(f"Left out the tiers {quoted_names(new)}.")
            self._told |= {("left", name): "" for name in new}
        for remark in choice.remarks:
            self._tell(f"{recording.name}: {remark}", remark)
        return _Part(replace(shown, layers=tier_layers(recording, choice)), segments)


def _has_glosses(layout: Layout) -> bool:
    sides = (layout.columns[places[0]] for places in (layout.sources, layout.targets))
    return any(c.looks.glossed or "gloss" in c.said.role or c.said.language for c in sides)


def _turned(segment: Segment) -> Segment:
    sides = segment.target, segment.source
    return replace(segment, source=sides[0], target=sides[1], classes=(), constituents=())


def _too_long(text: str) -> bool:
    return len(text.split(None, MAX_WORDS)) > MAX_WORDS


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
    if suffix(path) in (".eaf", *WORKBOOKS, *HTML, *subtitles.SUBTITLES):
        raise InputError("a corpus cannot be written so", "Name a .tsv, .csv or .tmx file.", path)
    with writing_text(path) as file:
        if suffix(path) == ".tmx":
            from lexforge.formats.corpora.tmx import write_tmx

            write_tmx(segments, pair, file)
        else:
            write_pairs(segments, pair, file, "," if suffix(path) == ".csv" else "\t")
