"""How an uploaded file would be read, by default or with a user's choices."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.corpora.accounts import Layer
from lexforge.formats.corpora.subtitles import SUBTITLES
from lexforge.formats.dictionaries.detection import SUFFIXES
from lexforge.formats.dictionaries.files import read_dictionary
from lexforge.formats.tables.sheets import WORKBOOKS
from lexforge.languages import Pair, is_signed
from lexforge.project import corpora
from lexforge.project.commands.import_ import import_dictionary
from lexforge.project.previews import is_table, preview_table
from lexforge.project.reviewed_sheets import Change
from lexforge.project.workbench import sources
from lexforge.project.workbench.footage import PLAYABLE, UNPLAYABLE, find_video
from lexforge.project.workspace import Workspace
from lexforge.text.unpacking import suffix

VIDEOS = (*PLAYABLE, *UNPLAYABLE)
_CORPORA = (".eaf", ".html", ".htm", ".tmx", *SUBTITLES)
_SHEETS = (".xls", ".ods", ".docx", ".sfm", ".db")  # beside those that are written too
_KNOWN = {*VIDEOS, *_CORPORA, *_SHEETS, *SUFFIXES} - {".pl", ".index", ".dict"}
_SAMPLE = 5


@dataclass(frozen=True)
class Reading:
    """How a file is to be read. What is left empty is worked out."""

    kind: str = ""  # corpus, dictionary, review, recording, clip; or none, to leave it out
    text: tuple[str, ...] = ()  # tiers or columns
    gloss: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()  # of a workbook

    def choices(self) -> list[set[str]]:
        return [set(self.text), set(self.gloss), set(self.sheets)]


@dataclass(frozen=True)
class Arrival:
    """A waiting file, as it would be read."""

    name: str
    kinds: Sequence[str]  # that it can be read as
    reading: Reading
    layers: Sequence[Layer] = ()
    rows: Sequence[tuple[str, str]] = ()
    count: int = 0  # sentence pairs or entries
    changes: Sequence[Change] = ()  # that a reviewed sheet makes
    absent: Sequence[str] = ()  # the videos that it names and that are not here
    sheets: Sequence[str] = ()  # all of them, if there are several
    line: int | None = None  # of the problem
    problem: str = ""
    remedy: str = ""
    chosen: bool = False  # its tiers or columns are not those that would be found unasked
    replaces: bool = False
    target_file: str = ""  # of a corpus in two files

    @property
    def names(self) -> list[str]:
        return list(filter(None, (self.name, self.target_file)))


def extensions(pair: Pair) -> list[str]:
    """Of the files that can be read. One side of a corpus may end in its language's code."""
    return sorted({*_KNOWN, *(f".{code}" for code in pair)})


def _as_corpus(project: Workspace, pair: Pair, files: Sequence[Path], asked: Reading) -> Arrival:
    found = corpora.preview(
        project, files, str(pair), asked.text, asked.gloss, asked.sheets, _SAMPLE
    )
    first = next((each for each in found if not each.problem), found[0])
    videos = (find_video(project, media.location) for media in first.media[:1])
    return Arrival(
        files[0].name, (), Reading("corpus", first.text_tier, first.gloss_tier), first.layers,
        [(row.source, row.target) for row in first.rows], sum(each.pairs for each in found),
        absent=[video.name for video in videos if video.state == "missing"],
        problem=first.problem, remedy=first.remedy,
    )  # fmt: skip


def _as_dictionary(project: Workspace, pair: Pair, path: Path, asked: Reading) -> Arrival:
    arrival = Arrival(path.name, (), Reading("dictionary"))
    if is_table(path):
        table = preview_table(
            project,
            path,
            pair=str(pair),
            text_column=asked.text,
            gloss_column=asked.gloss,
            sheet=asked.sheets,
        )
        sheet = next((each for each in table.sheets if each.read), table.sheets[0])
        layers = [
            Layer(c.title or str(c.number), 0, tuple(c.values), c.role) for c in sheet.columns
        ]
        text, gloss = (tuple(x.name for x in layers if x.use == use) for use in ("text", "gloss"))
        reading = Reading("corpus" if table.sentences else "dictionary", text, gloss)
        arrival = Arrival(path.name, (), reading, layers, sheet.rows, problem=table.doubt)
        if table.doubt or (table.sentences and not asked.kind):
            return arrival
    elif suffix(path) != ".parquet":
        entries = read_dictionary(path, None, usual=pair).entries[:_SAMPLE]
        arrival = replace(arrival, rows=[(entry.source, entry.target) for entry in entries])
    changes: list[Change] = []
    outcomes = import_dictionary(
        project, path, pair=str(pair) if is_table(path) else None, dry_run=True,
        text_column=asked.text, gloss_column=asked.gloss, sheet=asked.sheets,
        confirm=lambda found: bool(changes.extend(found)),  # type: ignore[func-returns-value]
    )  # fmt: skip
    reading = replace(arrival.reading, kind="review" if changes else "dictionary")
    count = sum(outcome.proposed for outcome in outcomes)
    return replace(arrival, reading=reading, count=count, changes=changes)


def _with_sheets(
    project: Workspace, pair: Pair, path: Path, asked: Reading, arrival: Arrival
) -> Arrival:
    """The arrival, with a workbook's sheets and which of them are read."""
    if suffix(path) not in WORKBOOKS:
        return arrival
    sheets = preview_table(
        project, path, corpus=arrival.reading.kind == "corpus", pair=str(pair),
        text_column=asked.text, gloss_column=asked.gloss, sheet=asked.sheets,
    ).sheets  # fmt: skip
    if len(sheets) < 2:
        return arrival
    reading = replace(arrival.reading, sheets=tuple(sheet.name for sheet in sheets if sheet.read))
    return replace(arrival, reading=reading, sheets=[sheet.name for sheet in sheets])


def _read(project: Workspace, pair: Pair, path: Path, asked: Reading) -> Arrival:
    corpus = suffix(path) in _CORPORA or suffix(path) not in _KNOWN
    try:
        if corpus:
            return _as_corpus(project, pair, [path], asked)
        if asked.kind != "corpus":
            arrival = _as_dictionary(project, pair, path, asked)
        if asked.kind == "corpus" or (not asked.kind and arrival.reading.kind == "corpus"):
            arrival = _as_corpus(project, pair, [path], asked)
        return _with_sheets(project, pair, path, asked, arrival)
    except InputError as error:
        reading = replace(asked, kind=asked.kind or ("corpus" if corpus else "dictionary"))
        return Arrival(
            path.name, (), reading, line=error.line, problem=error.problem, remedy=error.remedy
        )


def of_file(project: Workspace, pair: Pair, path: Path, asked: Reading) -> Arrival:
    if suffix(path) in VIDEOS:
        kinds = ("recording", "clip") if any(map(is_signed, pair)) else ("recording",)
        kind = asked.kind if asked.kind in kinds else sources.kind_of_video(project, path, kinds)
        return Arrival(path.name, kinds, Reading(kind))
    kind = asked.kind if asked.kind in ("corpus", "dictionary") else ""
    found = _read(project, pair, path, Reading(kind))
    usual = found
    if any(asked.choices()) and (usual.problem or asked.choices() != usual.reading.choices()):
        # Other sheets have other columns, which are then worked out unless they were changed too.
        if (
            asked.choices()[:2] == usual.reading.choices()[:2]
            and asked.choices()[2] != usual.reading.choices()[2]
        ):
            asked = replace(asked, text=(), gloss=())
        found = _read(project, pair, path, replace(asked, kind=kind or usual.reading.kind))
        shown = (
            replace(asked, kind=found.reading.kind) if asked.text or asked.gloss else found.reading
        )
        found = replace(
            found,
            reading=shown,
            layers=found.layers or usual.layers,
            sheets=usual.sheets,
            chosen=True,
        )
    both = (
        suffix(path) in _KNOWN.difference(_CORPORA)
        and is_table(path)
        and found.reading.kind != "review"
    )
    return replace(found, kinds=("corpus", "dictionary") if both else (found.reading.kind,))


def of_halves(project: Workspace, pair: Pair, files: Sequence[Path], asked: Reading) -> Arrival:
    """A corpus with a file for each side. The user's ticks may turn them round."""
    found = _as_corpus(project, pair, files, Reading())
    if asked.text and (asked.gloss, asked.text) == (found.reading.text, found.reading.gloss):
        files = files[::-1]
        found = _as_corpus(project, pair, files, Reading())
    kinds = ("corpus", "dictionary") if suffix(files[0]) == ".txt" else ("corpus",)
    return replace(found, kinds=kinds, target_file=files[1].name)
