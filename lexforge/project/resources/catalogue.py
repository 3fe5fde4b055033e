"""The catalogue of real resources, and the files that their names stand for."""

from __future__ import annotations

import os
import tomllib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from glob import glob
from pathlib import Path

from lexforge.errors import InputError
from lexforge.project.config import FILE_NAME
from lexforge.project.workspace import EMBEDDED, Workspace, cache_dir
from lexforge.text.decoding import read_text

# Unlike other shells, those of Windows leave a pattern such as *.eaf to the program.
EXPANDS_PATTERNS = os.name == "nt"


@dataclass(frozen=True)
class Resource:
    """An item of the catalogue."""

    name: str
    description: str
    url: str
    licence: str
    credit: str
    sha256: str = ""
    file: str = ""
    members: Sequence[str] = ()
    path: Path | None = None  # where it is, once fetched
    more: Sequence[Sequence[str]] = ()  # the address and checksum of each further part of a corpus
    derivations: str = ""  # the language, if it lists derived words: these serve once fetched


def fetched_folder() -> Path:
    return cache_dir() / "fetched"


def fetched(name: str) -> Path | None:
    """Where a resource of the catalogue is, if it has been fetched."""
    if Path(name).name != name or name.startswith("."):
        return None
    return min((fetched_folder() / name).glob("*"), default=None)


def catalogue(project: Workspace) -> list[Resource]:
    """The resources that `fetch` knows, each with its licence, credit and place if fetched."""
    found = {}
    for path in (EMBEDDED / "catalogue.toml", project.root / "catalogue.toml"):
        try:
            items = tomllib.loads(read_text(path)) if path.exists() else {}
            for name, item in items.items():
                found[name] = Resource(name, **item, path=fetched(name))
        except (tomllib.TOMLDecodeError, TypeError) as error:
            raise InputError(
                f"is not a catalogue ({error})",
                "Give each [name] a description, url, licence and credit.",
                path,
            ) from None
    return list(found.values())


def _file_or_resource(project: Workspace, path: Path, name: str, named_in: Path | None) -> Path:
    if path.exists() or name == "-":
        return path
    if found := fetched(name):
        return found
    if any(item.name == name for item in catalogue(project)):
        raise InputError(f"{name} has not been fetched", f"Run: lexforge fetch {name}", named_in)
    return path


def located(project: Workspace, name: str) -> Path:
    """The file that lexforge.toml means by `name`: one in the project, or a fetched resource."""
    path = project.root / Path(name).expanduser()
    return _file_or_resource(project, path, name, project.root / FILE_NAME)


def given(project: Workspace, name: str | Path) -> Path:
    """The file that an argument means: the one of that name, or else a fetched resource."""
    return _file_or_resource(project, Path(name), str(name), None)


def all_given(project: Workspace, names: str | Path | Iterable[str | Path]) -> list[Path]:
    """`given` for one name or several."""
    found: list[Path] = []
    for name in [names] if isinstance(names, str | Path) else names:
        if EXPANDS_PATTERNS and not Path(name).exists():
            name = Path(name).expanduser()
            if matches := sorted(glob(str(name), recursive=True)):  # noqa: PTH207
                found += map(Path, matches)
                continue
        found.append(given(project, name))
    return found
