"""What every page must know of the store, kept until the file changes."""

from __future__ import annotations

import copy
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from lexforge.languages import Pair, is_signed
from lexforge.project.config import FILE_NAME, Config, read_config
from lexforge.project.lexicon import shipped_as_named, shipped_lexicon
from lexforge.project.workspace import Workspace, pair_of, reading
from lexforge.records import Entry
from lexforge.store.workbench import browse, filming
from lexforge.store.workbench.browse import Side
from lexforge.text.sign_names import split_signs

Filmed = Mapping[str, Sequence[int]]  # the signs that have video, with the places of their uses


@dataclass(frozen=True)
class Survey:
    """A store's pairs, and what it has video of."""

    pairs: Sequence[Pair] = ()
    filmed: Filmed = field(default_factory=dict)
    recordings: frozenset[str] = frozenset()
    locations: frozenset[str] = frozenset()  # of the videos
    runs: tuple[object, ...] = ()
    written: tuple[object, ...] = ()

    def has_video(self, glosses: str) -> bool:
        return glosses in self.filmed or any(sign in self.filmed for sign in split_signs(glosses))


_latest: dict[Path, Survey] = {}


def _stamp(file: Path) -> tuple[int, ...]:
    try:
        status = file.stat()
    except OSError:
        return ()
    return status.st_ino, status.st_size, status.st_mtime_ns


@lru_cache(maxsize=4)
def _config(file: Path, stamp: tuple[int, ...]) -> Config:
    return read_config(file)


def as_it_stands(project: Workspace) -> Workspace:
    """The project with today's lexforge.toml, which may change while the workbench runs."""
    if not (stamp := _stamp(project.folder / FILE_NAME)):
        return project
    now = copy.copy(project)
    now.root, now.config = project.folder, _config(project.folder / FILE_NAME, stamp)
    return now


def survey(project: Workspace, *, fresh: bool = True) -> Survey:
    """Opening the store is a good part of a page's time. Unless `fresh`, it is never opened."""
    if not project.db.exists():
        return Survey()
    known = _latest.get(project.db, Survey())
    files = (project.db, project.db.with_name(f"{project.db.name}.wal"))
    written = tuple(map(_stamp, files))
    if fresh and known.written != written:
        with reading(project) as db:
            runs, _ = browse.version(db)
            videos = known.filmed, known.recordings, known.locations
            if runs != known.runs:
                videos = filming.filmed(db), filming.recordings(db), filming.locations(db)
            known = _latest[project.db] = Survey(browse.pairs(db), *videos, runs, written)
    return known


_named: dict[tuple[Path, Pair], tuple[object, Sequence[Entry], Sequence[Entry]]] = {}


def shipped(project: Workspace, pair: Pair) -> Sequence[Entry]:
    """`shipped_as_named`, which is worked out again only when a name may have changed."""
    runs, file = survey(project).runs, shipped_lexicon(project, pair)
    known = _named.get((project.db, pair))
    if known is None or known[0] != runs or known[1] is not file:
        known = _named[project.db, pair] = (runs, file, shipped_as_named(project, pair))
    return known[2]


def home_pair(project: Workspace, stored: Sequence[Pair]) -> Pair:
    """The pair to open on: the project's, unless the store has only others."""
    own = pair_of(project)
    return own if own in stored or not stored else stored[0]


def signed_side(pair: Pair) -> Side | None:
    """The side that is written in glosses; the target if both are."""
    return "target" if is_signed(pair.target) else "source" if is_signed(pair.source) else None
