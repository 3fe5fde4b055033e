"""`fetch`: getting a resource of the catalogue into the cache."""

from __future__ import annotations

import difflib
import hashlib
import shutil
import tarfile
import tempfile
from dataclasses import replace
from pathlib import Path, PurePosixPath
from urllib.parse import urlsplit

from lexforge.errors import InputError
from lexforge.languages import language
from lexforge.progress import Reporter
from lexforge.project.catalogue import Resource, catalogue, fetched
from lexforge.project.workspace import Workspace, cache_dir
from lexforge.text.decoding import MAX_WHOLE_FILE, read_chunks, suffix

_STANZA = "stanza-"
_TIMEOUT = 30  # seconds of silence from a server


def _download(item: Resource, file: Path, reporter: Reporter) -> None:
    from http.client import HTTPException
    from urllib.request import urlopen

    try:
        with urlopen(item.url, timeout=_TIMEOUT) as response, file.open("wb") as out:
            total = int(response.headers.get("Content-Length") or 0)
            while chunk := response.read(2**16):
                out.write(chunk)
                reporter.progress(f"Downloading {item.name} (bytes)", out.tell(), total or None)
            if out.tell() < total:
                raise HTTPException(f"it stopped after {out.tell():,} of {total:,} bytes")
    except (OSError, HTTPException, ValueError) as error:
        raise InputError(
            f"could not download {item.url} ({getattr(error, 'reason', error)})",
            f"Try again, or get that file by other means and run: lexforge fetch {item.name}"
            " --from FILE",
        ) from None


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
    from lexforge.project.analysers import stanza_folder
    from lexforge.text.analysis.stanza_backend import download

    code, folder = language(name.removeprefix(_STANZA)), stanza_folder()
    if local is None:
        download(code, folder)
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

    Its name can then stand for a file in lexforge.toml.
    """
    if name.startswith(_STANZA):
        return _stanza(project, name, from_file)
    known = {item.name: item for item in catalogue(project)}
    if name not in known:
        near = "".join(f"Did you mean {n}? " for n in difflib.get_close_matches(name, known, 1))
        raise InputError(f"the catalogue has no {name!r}", f"{near}`lexforge fetch` lists it all.")
    item = known[name]
    if item.path and from_file is None:
        return item
    final = cache_dir() / "fetched" / name
    final.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=final.parent, prefix=".") as scratch:
        file = Path(from_file or Path(scratch, PurePosixPath(urlsplit(item.url).path).name))
        if from_file is None:
            _download(item, file, project.reporter)
        _verify(item, file, from_file or item.url)
        draft = Path(scratch, ".new")
        draft.mkdir()
        _install(item, file, draft)
        if final.exists():
            final.rename(Path(scratch, ".old"))
        draft.rename(final)
    return replace(item, path=fetched(name))
