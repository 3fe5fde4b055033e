"""Files that arrive from the browser: waiting in the project, previewed, then taken in."""

from __future__ import annotations

import re
import secrets
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import IO

from lexforge.errors import InputError
from lexforge.formats.corpora.gathering import halves_among
from lexforge.languages import Pair
from lexforge.project.commands.import_ import import_dictionary
from lexforge.project.previews import is_table
from lexforge.project.workbench import arrivals, sources
from lexforge.project.workbench.arrivals import VIDEOS, Arrival, Reading
from lexforge.project.workbench.footage import MEDIA_FOLDER
from lexforge.project.workbench.sources import UPLOADS, inside
from lexforge.project.workspace import Workspace
from lexforge.text.decoding import normalise
from lexforge.text.unpacking import suffix

_WAITING = f"{UPLOADS}/.waiting"
_CLIPS = f"{MEDIA_FOLDER}/signs"


def _name(given: str, pair: Pair) -> str:
    """A file's own name, whatever folders the browser put before it."""
    name = normalise(re.split(r"[/\\]", given)[-1]).strip()
    if not re.fullmatch(r'[^.:"\x00-\x1f][^:"\x00-\x1f]*', name) or len(name.encode()) > 200:
        raise InputError(f"{given!r} will not do as a file's name", "Rename the file.")
    if suffix(name) not in arrivals.extensions(pair):
        raise InputError(
            f"{name} is no kind of file that lexforge reads",
            "Give ELAN files, sheets, texts, subtitles, dictionaries or videos.",
        )
    return name


def _batch(project: Workspace, token: str) -> Path:
    if not re.fullmatch("[0-9a-f]{16}", token) or not (project.folder / _WAITING / token).is_dir():
        raise InputError("these files are no longer waiting", "Drop them in again.")
    return inside(project, f"{_WAITING}/{token}")


def receive(project: Workspace, pair: Pair, files: Iterable[tuple[str, IO[bytes]]]) -> str:
    """Keep the files where no build reads them, and give the token that they go by."""
    if not (named := [(_name(name, pair), content) for name, content in files if name]):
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


def _each(
    project: Workspace, pair: Pair, files: Sequence[Path], readings: Mapping[str, Reading]
) -> Iterator[Arrival]:
    """The two files of one corpus are one arrival, unless the user says that one is a list."""
    own, paired = dict(readings), set[Path]()
    texts = [file for file in files if suffix(file) not in VIDEOS]
    for both in halves_among(texts, files[0].parent, pair):
        names = [file.name for file in both]
        asked = next((own[name] for name in names if name in own), Reading())
        if asked.kind != "dictionary":
            paired.update(both)
            yield arrivals.of_halves(project, pair, both, asked)
        elif {*asked.text, *asked.gloss} <= set(names):  # these ticks are no columns
            own |= {name: Reading(own[name].kind) for name in names if name in own}
    for path in (file for file in files if file not in paired):
        yield arrivals.of_file(project, pair, path, own.get(path.name, Reading()))


def previews(
    project: Workspace, pair: Pair, token: str, readings: Mapping[str, Reading]
) -> list[Arrival]:
    """How each waiting file would be read. `readings` has the user's choices, by file name."""
    found = []
    files = sorted(_batch(project, token).iterdir(), key=lambda f: (suffix(f) in VIDEOS, f.name))
    stems, taken = {f.stem for f in files if suffix(f) in VIDEOS}, sources.names_taken(project)
    for arrival in _each(project, pair, files, readings):
        if any(readings[name].kind == "none" for name in arrival.names if name in readings):
            arrival = replace(arrival, reading=replace(arrival.reading, kind="none"), problem="")
        absent = [name for name in arrival.absent if Path(name).stem not in stems]
        found.append(replace(arrival, absent=absent, replaces=not taken.isdisjoint(arrival.names)))
    return found


def take_in(
    project: Workspace, pair: Pair, token: str, confirmed: Sequence[Arrival], reviewer: str
) -> None:
    """Move the files into the project and name them in lexforge.toml, or apply their reviews."""
    folder = _batch(project, token)
    for arrival in confirmed:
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
        elif kind == "corpus" and arrival.target_file:
            sources.add_halves(project, path, folder / arrival.target_file, pair)
        elif kind != "none":
            keys = (
                ("text_tier", "gloss_tier") if kind == "corpus" else ("text_column", "gloss_column")
            )
            choices = dict(zip(keys, (reading.text, reading.gloss), strict=True))
            sources.add(project, path, kind, pair, {**choices, "sheet": reading.sheets})
    shutil.rmtree(folder)
