"""`build`: run all of a project's steps."""

from __future__ import annotations

from lexforge.errors import InputError
from lexforge.project.config import FILE_NAME
from lexforge.project.workspace import Workspace, pair_of, reading
from lexforge.records import Entry, Outcome


def build(project: Workspace) -> list[Outcome]:
    """Run import, align, expand, triangulate and learn, as lexforge.toml sets them up.

    A step whose inputs and options are what they were is skipped, and marked `unchanged`.
    """
    from lexforge.project.commands.align import align
    from lexforge.project.commands.expand import expand
    from lexforge.project.commands.import_ import import_dictionary
    from lexforge.project.commands.learn import learn
    from lexforge.project.commands.triangulate import triangulate

    config = project.config
    if not (config.dictionaries or config.corpora):
        raise InputError(
            "names no corpus or dictionary",
            "Add a [[corpus]] or [[dictionary]] block, as its comments show.",
            project.root / FILE_NAME,
        )
    outcomes: list[Outcome] = []
    if config.dictionaries:
        outcomes += import_dictionary(project)
    if config.corpora:
        outcomes += align(project)
    outcomes.append(expand(project))
    if config.triangulate.pivots:
        outcomes.append(triangulate(project))
    if config.corpora:
        outcomes += learn(project)
    return outcomes


def showcase(project: Workspace) -> list[Entry]:
    """A few of the best entries from each method, to give an idea of the lexicon."""
    from lexforge.store import stats

    with reading(project) as db:
        found = stats.showcase(db, pair_of(project), 3)
    return sorted(found, key=lambda entry: (not entry.observed, entry.methods[0]))
