"""Files that arrive from the browser: waiting in the project, previewed, then taken in."""

from __future__ import annotations

import re
import secrets
import shutil
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO

from lexforge.errors import InputError
from lexforge.formats.corpora.accounts import Layer
from lexforge.formats.dictionaries.detection import SUFFIXES
from lexforge.formats.dictionaries.files import read_dictionary
from lexforge.formats.tables.sheets import WORKBOOKS
from lexforge.languages import Pair, is_signed
from lexforge.project import corpora
from lexforge.project.commands.import_ import import_dictionary
from lexforge.project.previews import is_table, preview_table
from lexforge.project.reviewed_sheets import Change
from lexforge.project.workbench import sources
from lexforge.project.workbench.footage import MEDIA_FOLDER, PLAYABLE, UNPLAYABLE, find_video
from lexforge.project.workbench.sources import UPLOADS, inside
from lexforge.project.workspace import Workspace
from lexforge.text.decoding import normalise
from lexforge.text.unpacking import suffix

_WAITING = f"{UPLOADS}/.waiting"
_CLIPS = f"{MEDIA_FOLDER}/signs"
_VIDEOS = (*PLAYABLE, *UNPLAYABLE)
_CORPORA = (".eaf", ".html", ".htm", ".tmx")
_SHEETS = (".xls", ".ods", ".docx", ".sfm", ".db")  # beside those that are written too
TAKEN = tuple(sorted({*_VIDEOS, *_CORPORA, *_SHEETS, *SUFFIXES} - {".pl", ".index", ".dict"}))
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


def _name(given: str) -> str:
    """A file's own name, whatever folders the browser put before it."""
    name = normalise(re.split(r"[/\\]", given)[-1]).strip()
    if not re.fullmatch(r'[^.:"\x00-\x1f][^:"\x00-\x1f]*', name) or len(name.encode()) > 200:
        raise InputError(f"{given!r} will not do as a file's name", "Rename the file.")
    if suffix(name) not in TAKEN:
        raise InputError(
            f"{name} is no kind of file that lexforge reads",
            "Give ELAN files, sheets, dictionaries or videos.",
        )
    return name


def _batch(project: Workspace, token: str) -> Path:
    if not re.fullmatch("[0-9a-f]{16}", token) or not (project.folder / _WAITING / token).is_dir():
        raise InputError("these files are no longer waiting", "Drop them in again.")
    return inside(project, f"{_WAITING}/{token}")


def receive(project: Workspace, files: Iterable[tuple[str, IO[bytes]]]) -> str:
    """Keep the files where no build reads them, and give the token that they go by."""
    if not (named := [(_name(name), content) for name, content in files if name]):
        raise InputError("no file was chosen", "Choose one or more.")
    if len(dict(named)) < len(named):
        raise InputError("two of the files have the same name", "Rename one of them.")
    folder = inside(project, f"{_WAITING}/{secrets.token_hex(8)}")
    try:
        folder.mkdir(parents=True)
        for name, content in named:
            with (folder / name).open("wb") as file:
                shutil.copyfileobj(content, file)
    except OSError as error:
        shutil.rmtree(folder, ignore_errors=True)
        raise InputError(
            f"the files cannot be saved ({error.strerror})",
            "Check that the project's folder is writable and has room.",
        ) from None
    return folder.name


def waiting(project: Workspace) -> dict[str, list[str]]:
    """By token, the files that were neither confirmed nor discarded."""
    batches = sorted((project.folder / _WAITING).glob("?" * 16))
    return {batch.name: sorted(file.name for file in batch.iterdir()) for batch in batches}


def discard(project: Workspace, token: str) -> None:
    shutil.rmtree(_batch(project, token))


def _as_corpus(project: Workspace, pair: Pair, path: Path, asked: Reading) -> Arrival:
    found = corpora.preview(
        project, [path], str(pair), asked.text, asked.gloss, asked.sheets, _SAMPLE
    )
    first = next((each for each in found if not each.problem), found[0])
    videos = (find_video(project, media.location) for media in first.media[:1])
    return Arrival(
        path.name, (), Reading("corpus", first.text_tier, first.gloss_tier), first.layers,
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
    corpus = suffix(path) in _CORPORA
    try:
        if corpus:
            return _as_corpus(project, pair, path, asked)
        if asked.kind != "corpus":
            arrival = _as_dictionary(project, pair, path, asked)
        if asked.kind == "corpus" or (not asked.kind and arrival.reading.kind == "corpus"):
            arrival = _as_corpus(project, pair, path, asked)
        return _with_sheets(project, pair, path, asked, arrival)
    except InputError as error:
        reading = replace(asked, kind=asked.kind or ("corpus" if corpus else "dictionary"))
        return Arrival(
            path.name, (), reading, line=error.line, problem=error.problem, remedy=error.remedy
        )


def _arrival(project: Workspace, pair: Pair, path: Path, asked: Reading) -> Arrival:
    if suffix(path) in _VIDEOS:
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
    both = suffix(path) not in _CORPORA and is_table(path) and found.reading.kind != "review"
    return replace(found, kinds=("corpus", "dictionary") if both else (found.reading.kind,))


def previews(
    project: Workspace, pair: Pair, token: str, readings: Mapping[str, Reading]
) -> list[Arrival]:
    """How each waiting file would be read. `readings` has the user's choices, by file name."""
    found = []
    files = sorted(_batch(project, token).iterdir(), key=lambda f: (suffix(f) in _VIDEOS, f.name))
    stems, taken = {f.stem for f in files if suffix(f) in _VIDEOS}, sources.names_taken(project)
    for path in files:
        asked = readings.get(path.name, Reading())
        arrival = _arrival(project, pair, path, asked)
        if asked.kind == "none":
            arrival = replace(arrival, reading=replace(arrival.reading, kind="none"), problem="")
        absent = [name for name in arrival.absent if Path(name).stem not in stems]
        found.append(replace(arrival, absent=absent, replaces=path.name in taken))
    return found


def take_in(
    project: Workspace, pair: Pair, token: str, arrivals: Sequence[Arrival], reviewer: str
) -> None:
    """Move the files into the project and name them in lexforge.toml, or apply their reviews."""
    folder = _batch(project, token)
    for arrival in arrivals:
        path, kind = folder / arrival.name, arrival.reading.kind
        reading = arrival.reading if arrival.chosen else Reading()
        if kind == "review":
            kept = sources.put(project, path, f"{UPLOADS}/reviewed")
            import_dictionary(
                project, kept, pair=str(pair) if is_table(kept) else None, confirm=True,
                reviewer=reviewer, text_column=reading.text, gloss_column=reading.gloss,
                sheet=reading.sheets,
            )  # fmt: skip
        elif kind == "recording":
            sources.put(project, path, MEDIA_FOLDER)
        elif kind == "clip":
            sources.put(project, path, _CLIPS)
            sources.enlist(project, "dictionary", _CLIPS, pair, {})
        elif kind != "none":
            keys = (
                ("text_tier", "gloss_tier") if kind == "corpus" else ("text_column", "gloss_column")
            )
            choices = dict(zip(keys, (reading.text, reading.gloss), strict=True))
            sources.add(project, path, kind, pair, {**choices, "sheet": reading.sheets})
    shutil.rmtree(folder)
