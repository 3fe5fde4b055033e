"""`forget`: take a run out of the store."""

from __future__ import annotations

from lexforge.errors import InputError
from lexforge.project.workspace import Workspace, reading, writing
from lexforge.records import Outcome


def forget(project: Workspace, run: int) -> Outcome:
    """Take a run's evidence, sentences and rules out of the store. Decisions stay."""
    from lexforge.store import runs

    with reading(project):  # refuses a missing store, where writing would make one
        pass
    with writing(project) as db:
        outcome = runs.forget(db, run)
    if outcome is None:
        raise InputError(f"has no run {run}", "`lexforge stats` lists the runs.", project.db)
    return outcome
