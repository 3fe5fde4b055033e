"""Naming a command's run, and putting its results in the store."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from lexforge.project.resources.catalogue import fetched_folder
from lexforge.project.workspace import EMBEDDED, Workspace, reading, writing
from lexforge.records import Evidence, Outcome, Rule, Run, SentenceColumns


def run_name(project: Workspace, *paths: str | Path) -> str:
    """A name for a run on these files, which stays the same when the project's folder moves."""

    def name(path: Path) -> str:
        if path.parent.parent == fetched_folder().resolve():
            return path.parent.name
        for base in (project.root, project.db.parent.resolve()):
            if path.is_relative_to(base):
                embedded = "(embedded) " if base == EMBEDDED != project.db.parent.resolve() else ""
                return embedded + path.relative_to(base).as_posix()
        return path.as_posix()

    return " + ".join(name(Path(path).resolve()) for path in paths)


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
    sentences: Iterable[SentenceColumns] = (),
    rules: Iterable[Rule] = (),
    counts: Mapping[str, int | float] | None = None,
    **more: Any,
) -> Outcome:
    """Store a run's results in place of its earlier ones, all or nothing.

    The iterables are read while the store is locked, so they should only unpack finished work.
    """
    from lexforge.store import runs

    with writing(project) as db:
        return runs.unchanged(db, run) or runs.record(
            db, run, evidence, sentences, rules, counts, **more
        )
