"""The files that a project is built from: listing them, and adding or removing uploaded ones."""

from __future__ import annotations

import hashlib
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import tomlkit

from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.project.commands.init import init
from lexforge.project.config import FILE_NAME
from lexforge.project.workbench.footage import MEDIA_FOLDER
from lexforge.project.workbench.surveys import survey
from lexforge.project.workspace import Workspace, writing
from lexforge.store import runs
from lexforge.store.workbench import browse
from lexforge.text.decoding import read_text
from lexforge.text.unpacking import suffix
from lexforge.text.writing import writing_text

UPLOADS = "uploads"  # in the project
FORMER = f"{UPLOADS}/former"  # what was replaced or removed, which is never deleted

Choices = Mapping[str, Sequence[str]]  # tiers or columns, by their keys in lexforge.toml


class ListedFile(NamedTuple):
    """A corpus or dictionary of lexforge.toml, or one file of an uploaded folder."""

    kind: str
    file: str
    uploaded: bool
    target_file: str = ""  # of a corpus in two files

    @property
    def files(self) -> list[str]:
        return list(filter(None, (self.file, self.target_file)))

    @property
    def names(self) -> list[str]:
        return [Path(file).name for file in self.files]


def inside(project: Workspace, relative: str) -> Path:
    """A place to write, which no link may lead out of the project."""
    path = project.folder / relative
    if not path.resolve().is_relative_to(project.folder):
        raise InputError(f"{relative} leads out of the project", "Make it a folder, not a link.")
    return path


def _is_uploaded(file: str) -> bool:
    return file.startswith(f"{UPLOADS}/") and ".." not in Path(file).parts


def listed(project: Workspace) -> list[ListedFile]:
    found: list[ListedFile] = []
    blocks = [("corpus", block.file, block.target_file) for block in project.config.corpora]
    blocks += (("dictionary", block.file, "") for block in project.config.dictionaries)
    for kind, file, other in blocks:
        uploaded = _is_uploaded(file) and _is_uploaded(other or file)
        within = sorted((project.folder / file).glob("*")) if uploaded and not other else []
        files = [f"{file}/{path.name}" for path in within] or [file]
        found += (ListedFile(kind, each, uploaded, other) for each in files)
    return found


def names_taken(project: Workspace) -> set[str]:
    """The names of the files that an upload of the same name would take the place of."""
    media = project.folder / MEDIA_FOLDER
    videos = (*media.glob("*.*"), *media.glob("signs/*"))
    uploaded = {name for source in listed(project) if source.uploaded for name in source.names}
    return uploaded | {file.name for file in videos}


def kind_of_video(project: Workspace, path: Path, kinds: Sequence[str]) -> str:
    """A recording, if an ELAN file comes with it or names it. Otherwise it shows one sign."""
    named = (Path(place) for place in survey(project).locations)
    known = any(each.stem == path.stem and each.parent.name != "signs" for each in named)
    with_elan = any(suffix(file) == ".eaf" for file in path.parent.iterdir())
    return "recording" if known or with_elan else kinds[-1]


@contextmanager
def _settings(project: Workspace, pair: Pair | None = None) -> Iterator[Any]:
    """lexforge.toml, to be changed with its comments kept. A bare folder becomes a project."""
    file = project.folder / FILE_NAME
    if not file.exists():
        init(project.folder, pair=str(pair))
    document = tomlkit.parse(read_text(file))
    yield document
    with writing_text(file) as out:
        out.write(tomlkit.dumps(document))


def _set_aside(project: Workspace, path: Path) -> None:
    if path.exists():
        folder = inside(project, f"{FORMER}/{time.strftime('%Y%m%d-%H%M%S')}")
        folder.mkdir(parents=True, exist_ok=True)
        path.replace(folder / path.name)


def put(project: Workspace, path: Path, folder: str) -> Path:
    """Move a file into a folder of the project."""
    place = inside(project, f"{folder}/{path.name}")
    _set_aside(project, place)
    place.parent.mkdir(parents=True, exist_ok=True)
    return path.replace(place)


def enlist(project: Workspace, kind: str, file: str, pair: Pair, choices: Choices) -> None:
    """Give a file its block in lexforge.toml, in place of any that it had."""
    with _settings(project, pair) as settings:
        block: dict[str, object] = {"file": file}
        if Pair.parse(settings["pair"]) != pair:
            block["pair"] = str(pair)
        block |= {key: list(n) if n[1:] else n[0] for key, n in choices.items() if n}
        blocks = settings.setdefault(kind, tomlkit.aot())
        if block not in blocks:
            for other in [other for other in blocks if other.get("file") == file]:
                blocks.remove(other)
            blocks.append(block)


def add(project: Workspace, path: Path, kind: str, pair: Pair, choices: Choices) -> None:
    """Take in a corpus or a dictionary, in place of an uploaded one of the same name.

    ELAN files that are read alike share a folder, so that they are aligned as one corpus.
    """
    folder, file = UPLOADS, f"{UPLOADS}/{path.name}"
    if suffix(path) == ".eaf":
        tiers = hashlib.sha256(repr(sorted(choices.items())).encode()).hexdigest()[:6]
        folder = file = f"{UPLOADS}/elan-{pair}{f'-{tiers}' if any(choices.values()) else ''}"
    _make_room(project, ListedFile(kind, f"{folder}/{path.name}", True))
    put(project, path, folder)
    enlist(project, kind, file, pair, choices)


def add_halves(project: Workspace, source: Path, target: Path, pair: Pair) -> None:
    """Take in a corpus that has a file for each side."""
    new = ListedFile("corpus", f"{UPLOADS}/{source.name}", True, f"{UPLOADS}/{target.name}")
    _make_room(project, new)
    for path in (source, target):
        put(project, path, UPLOADS)
    enlist(project, new.kind, new.file, pair, {"target_file": [new.target_file]})


def _make_room(project: Workspace, new: ListedFile) -> None:
    """Remove the uploads that share a name with a new one, and are not merely its last version."""
    for old in listed(project):
        if old.uploaded and old != new and not set(old.names).isdisjoint(new.names):
            remove(project, old.file)


def remove(project: Workspace, file: str) -> None:
    """Set an uploaded file aside. If its corpus or dictionary is then gone, so is its evidence."""
    if not (source := next((s for s in listed(project) if s.file == file and s.uploaded), None)):
        raise InputError(f"{file} is not an uploaded file of this project", "Load the page again.")
    path = inside(project, file)
    folder = path.parent.relative_to(project.folder).as_posix()
    last = folder != UPLOADS and not any(other != path for other in path.parent.glob("*"))
    gone = (file, folder) if last else (file,)
    if project.db.exists():
        with writing(project) as db:
            for run in browse.runs_named(db, [*gone, " + ".join(source.files)]):
                runs.forget(db, run)
    with _settings(project) as settings:
        for block in [block for block in settings.get(source.kind, ()) if block["file"] in gone]:
            settings[source.kind].remove(block)
    for each in source.files:
        _set_aside(project, inside(project, each))
