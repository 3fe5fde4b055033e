"""Where a project's files and store are, and how commands reach them."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager
from pathlib import Path
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.progress import SILENT, Reporter
from lexforge.project.config import FILE_NAME, read_config
from lexforge.records import AlignedSegment, Evidence, Outcome, Rule, Run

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


def located(project: Workspace, name: str) -> Path:
    """The file that lexforge.toml means by `name`: one in the project, or a fetched resource."""
    from lexforge.project.fetching import catalogue, fetched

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


def run_name(project: Workspace, *paths: str | Path) -> str:
    """A name for a run on these files, which stays the same when the project's folder moves."""

    def name(path: Path) -> str:
        for base in (project.root, project.db.parent.resolve()):
            if path.is_relative_to(base):
                embedded = "(embedded) " if base == EMBEDDED != project.db.parent.resolve() else ""
                return embedded + path.relative_to(base).as_posix()
        return path.as_posix()

    return " + ".join(name(Path(path).resolve()) for path in paths)


def reading(project: Workspace) -> AbstractContextManager[Connection]:
    """A read-only connection. It keeps writers out, so let it go before any long work."""
    from lexforge.store.connection import connect

    return connect(project.db, wait=project.lock_wait)


def writing(project: Workspace) -> AbstractContextManager[Connection]:
    """A connection that can write, to a store that is created if missing."""
    from lexforge.store.connection import connect

    return connect(project.db, write=True, wait=project.lock_wait)


def unchanged(project: Workspace, run: Run) -> Outcome | None:
    """The run's outcome if the store already holds it, with the same options and inputs.

    Call this before the work: it also refuses a file that could not take the result.
    """
    if not project.db.exists() and project.db.parent.is_dir():
        return None
    from lexforge.store import runs

    with reading(project) if project.db.exists() else writing(project) as db:
        return runs.unchanged(db, run)


def record(
    project: Workspace,
    run: Run,
    evidence: Iterable[Evidence] = (),
    sentences: Iterable[AlignedSegment] = (),
    rules: Iterable[Rule] = (),
    counts: Mapping[str, int | float] | None = None,
) -> Outcome:
    """Store a run's results in place of its earlier ones, all or nothing.

    The iterables are read while the store is locked, so they should only unpack finished work.
    """
    from lexforge.store import runs

    with writing(project) as db:
        return runs.unchanged(db, run) or runs.record(db, run, evidence, sentences, rules, counts)
