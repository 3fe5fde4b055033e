"""The catalogue of real resources, and the files that their names stand for."""

from __future__ import annotations

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.project.config import FILE_NAME
from lexforge.project.workspace import EMBEDDED, Workspace, cache_dir
from lexforge.text.decoding import read_text

if TYPE_CHECKING:
    pass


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


def fetched(name: str) -> Path | None:
    """Where a resource of the catalogue is, if it has been fetched."""
    if Path(name).name != name or name.startswith("."):
        return None
    return min((cache_dir() / "fetched" / name).glob("*"), default=None)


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


def located(project: Workspace, name: str) -> Path:
    """The file that lexforge.toml means by `name`: one in the project, or a fetched resource."""
    from lexforge.project.catalogue import catalogue, fetched

    path = project.root / Path(name).expanduser()
    if path.exists():
        return path
    if found := fetched(name):
        return found
    if any(item.name == name for item in catalogue(project)):
        raise InputError(
            f"{name} has not been fetched", f"Run: lexforge fetch {name}", project.root / FILE_NAME
        )
    return path
