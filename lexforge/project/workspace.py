"""Where a project's files and store are, and how commands reach them."""

from __future__ import annotations

import os
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.progress import SILENT, Reporter
from lexforge.project.config import FILE_NAME, read_config

if TYPE_CHECKING:
    from lexforge.store.schema import Connection

STORE_NAME = "lexforge.duckdb"

_PACKAGE = Path(__file__).resolve().parents[1]
# The wheel carries the default project inside the package; a checkout is that project.
EMBEDDED = _PACKAGE / "default" if (_PACKAGE / "default").is_dir() else _PACKAGE.parent


class Workspace:
    """A project's folder, settings and store. Making one opens and creates nothing."""

    lock_wait = 15.0  # seconds to wait for another program to let go of the store

    def __init__(
        self,
        folder: str | Path | None = None,
        *,
        db: str | Path | None = None,
        reporter: Reporter = SILENT,
    ) -> None:
        if folder is None:
            here = Path.cwd()
            folder = next((f for f in (here, *here.parents) if (f / FILE_NAME).is_file()), here)
        elif not Path(folder).is_dir():
            raise InputError("no such folder", "Start a project with `lexforge init`.", folder)
        folder = Path(folder).resolve()
        self.folder = folder  # paths in the store start here
        self.root = folder if (folder / FILE_NAME).is_file() else EMBEDDED
        self.config = read_config(self.root / FILE_NAME)
        self.db = Path(db).absolute() if db is not None else folder / STORE_NAME
        self.db_is_named = db is not None
        self.reporter = reporter


def pair_of(project: Workspace, pair: str | Pair | None = None) -> Pair:
    """The pair that was asked for, or else the project's."""
    return pair if isinstance(pair, Pair) else Pair.parse(pair or project.config.pair)


def resource(project: Workspace, relative: str) -> Path | None:
    """A data file or folder: the project's own, else the one that lexforge carries."""
    places = (project.root / relative, EMBEDDED / relative)
    return next((place for place in places if place.exists()), None)


def cache_dir() -> Path:
    """Where downloads and results that can be computed again are kept. May not exist yet."""
    if chosen := os.environ.get("LEXFORGE_CACHE"):
        return Path(chosen)
    import platformdirs

    return platformdirs.user_cache_path("lexforge")


def reading(project: Workspace) -> AbstractContextManager[Connection]:
    """A read-only connection. It keeps writers out, so let it go before any long work."""
    from lexforge.store.connection import connect

    return connect(project.db, wait=project.lock_wait, reporter=project.reporter)


def writing(project: Workspace) -> AbstractContextManager[Connection]:
    """A connection that can write, to a store that is created if missing."""
    from lexforge.store.connection import connect

    return connect(project.db, write=True, wait=project.lock_wait, reporter=project.reporter)
