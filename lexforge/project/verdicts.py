"""The reviewers' accepts and rejects, as an input of the commands whose scores they refit."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping

from lexforge.languages import Pair
from lexforge.project.workspace import Workspace, reading

Verdicts = Mapping[tuple[str, str], bool]  # whether each source and target were accepted


def verdicts_on(project: Workspace, pair: Pair) -> Verdicts:
    if not project.db.exists():
        return {}
    from lexforge.store.review.verdicts import verdicts

    with reading(project) as db:
        return verdicts(db, pair)


def verdicts_checksum(verdicts: Verdicts) -> str:
    """For a run's options, so that it is made again after a review. It is empty if they are."""
    return hashlib.sha256(repr(sorted(verdicts.items())).encode()).hexdigest() if verdicts else ""
