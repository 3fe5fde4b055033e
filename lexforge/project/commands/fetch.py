"""`fetch`: getting a resource of the catalogue into the cache."""

from __future__ import annotations

import difflib
import hashlib
import re
import shutil
import tarfile
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit

from lexforge.errors import InputError
from lexforge.languages import language
from lexforge.project.resources.catalogue import Resource, catalogue, fetched, fetched_folder
from lexforge.project.resources.downloads import download
from lexforge.project.workspace import Workspace
from lexforge.text.decoding import read_lines
from lexforge.text.unpacking import MAX_WHOLE_FILE, PACKED_SUFFIXES, read_chunks, suffix

_STANZA = "stanza-"


def _verify(item: Resource, file: Path, origin: str | Path) -> None:
    """Read the whole file, which also finds a packed one that was cut short."""
    digest = hashlib.sha256()
    for chunk in read_chunks(file):
        digest.update(chunk)
    if item.sha256 and digest.hexdigest() != item.sha256:
        raise InputError(
            f"is not {item.name}: its SHA-256 checksum differs from the catalogue's",
            f"Get it again from {item.url}, or give your own file straight to the command.",
            origin,
        )


def _parts(
    project: Workspace, item: Resource, local: str | Path | None, downloaded: list[Path]
) -> Iterator[Path]:
    """The resource's files, each checked. Further parts of a local one are sought beside it."""
    for number, (url, checksum) in enumerate([(item.url, item.sha256), *item.more]):
        if local is None:
            remedy = f"Try again, or get that file and run: lexforge fetch {item.name} --from FILE"
            downloaded.append(file := download(url, item.name, remedy, project.reporter))
        elif number:
            plain = Path(local).with_name(PurePosixPath(urlsplit(url).path).name)
            packed = (Path(f"{plain}{ending}") for ending in PACKED_SUFFIXES)
            if not (file := next(filter(Path.exists, packed), plain)).exists():
                project.reporter.note(f"{plain} is not there, so {item.name} lacks its rows.")
                continue
        else:
            file = Path(local)
        _verify(replace(item, url=url, sha256=checksum), file, url if local is None else file)
        yield file


def _join(parts: Sequence[Path], whole: Path) -> None:
    """The first part, then the others' rows that have a new text, and glosses that it lacks."""

    def sides(line: str) -> list[str]:
        return [re.sub(r"\W", "", side.lower()) for side in line.partition("\t")[::2]]

    lines = list(read_lines(parts[0]))
    texts, glosses = map(set, zip(*map(sides, lines), strict=True))
    for part in parts[1:]:
        lines.append(f"File: {part.name.partition('.')[0]}")
        for line in read_lines(part):
            text, gloss = sides(line)
            if text not in texts and gloss not in glosses:
                texts.add(text)
                lines.append(line)
    whole.write_text("\n".join(lines) + "\n", "utf-8")


def _unpack(item: Resource, archive: Path, folder: Path) -> None:
    with tarfile.open(archive) as tar:
        for member in tar:
            name = PurePosixPath(member.name)
            wanted = any(name.match(pattern) for pattern in item.members)
            if wanted and member.isfile() and member.size <= MAX_WHOLE_FILE:
                source = tar.extractfile(member)
                assert source is not None
                with (folder / name.name).open("wb") as out:
                    shutil.copyfileobj(source, out)
    if not any(folder.iterdir()):
        raise InputError(
            f"the archive for {item.name} holds no {' or '.join(item.members)} file",
            f"Get it again from {item.url}",
        )


def _install(item: Resource, file: Path, folder: Path) -> None:
    if item.members and tarfile.is_tarfile(file):
        _unpack(item, file, folder)
    elif suffix(file) in (".dict", ".index"):  # a dictd dictionary is two files
        for half in file.parent.iterdir():
            if half.name.split(".")[0] == file.name.split(".")[0]:
                shutil.copyfile(half, folder / half.name)
    else:
        same_kind = item.sha256 or suffix(file) == suffix(item.file)
        shutil.copyfile(file, folder / (item.file if item.file and same_kind else file.name))


def _stanza(project: Workspace, name: str, local: str | Path | None) -> Resource:
    from lexforge.project.resources.analysers import stanza_folder
    from lexforge.text.analysis import stanza_backend

    code, folder = language(name.removeprefix(_STANZA)), stanza_folder()
    if local is None:
        stanza_backend.download(code, folder)
    elif (Path(local) / "resources.json").is_file() and (Path(local) / code).is_dir():
        shutil.copytree(Path(local) / code, folder / code, dirs_exist_ok=True)
        shutil.copyfile(Path(local) / "resources.json", folder / "resources.json")
    else:
        raise InputError(
            f"is not a folder with resources.json and {code}/",
            "Name a copy of stanza's resources folder.",
            local,
        )
    about = "Stanza's models", "https://stanfordnlp.github.io/stanza/"
    return Resource(name, *about, "That of each treebank", "The Stanford NLP Group", path=folder)


def fetch(project: Workspace, name: str, *, from_file: str | Path | None = None) -> Resource:
    """Download a resource of the catalogue, or take it from a local file, whole or not at all.

    Its name can then stand for a file, in any command and in lexforge.toml.
    """
    if name.startswith(_STANZA):
        return _stanza(project, name, from_file)
    known = {item.name: item for item in catalogue(project)}
    if name not in known:
        near = "".join(f"Did you mean {n}? " for n in difflib.get_close_matches(name, known, 1))
        raise InputError(f"the catalogue has no {name!r}", f"{near}`lexforge fetch` lists it all.")
    item = known[name]
    # A corpus that was fetched with parts missing goes by another file name.
    if item.path and from_file is None and (not item.more or item.path.name == item.file):
        return item
    final = fetched_folder() / name
    final.parent.mkdir(parents=True, exist_ok=True)
    downloaded: list[Path] = []
    with tempfile.TemporaryDirectory(dir=final.parent, prefix=".") as scratch:
        try:
            parts = list(_parts(project, item, from_file, downloaded))
            (draft := Path(scratch, ".new")).mkdir()
            if len(parts) > 1:
                whole = len(parts) > len(item.more)
                _join(parts, draft / (item.file if whole else f"part-of-{item.file}"))
            else:
                _install(replace(item, file="") if item.more else item, parts[0], draft)
        finally:
            for file in downloaded:
                file.unlink()
        if final.exists():
            final.rename(Path(scratch, ".old"))
        draft.rename(final)
    return replace(item, path=fetched(name))
