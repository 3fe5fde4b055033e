"""`merge`: bringing over the decisions of another copy of the store."""

from __future__ import annotations

from pathlib import Path

from lexforge.errors import InputError
from lexforge.project.workspace import Workspace, writing
from lexforge.records import Decision


def merge(project: Workspace, other: str | Path) -> list[Decision]:
    """Add the decisions that another store has and this one lacks, and return them.

    They keep their reviewers and times. Runs are not brought over, and `other` is left as it was.
    """
    from lexforge.store import connection
    from lexforge.store.review import decisions, disputes

    path = Path(other).resolve()
    if path == project.db.resolve():
        raise InputError("is the store itself", "Name your colleague's copy.", other)
    with connection.untouched(path, project.lock_wait) as db:
        log, former = decisions.whole_log(db)
    with writing(project) as db:
        added = decisions.add_log(db, log, former)
        for pair in sorted({decision.pair for decision in added}):
            if count := len(disputes.disputed(db, pair)):
                project.reporter.note(
                    f"Disputed {pair} entries: {count:,}. `lexforge review conflicts` lists them."
                )
    return added
