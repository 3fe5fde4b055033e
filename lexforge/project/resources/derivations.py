"""Which lists of attested derivations a command uses."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from lexforge.formats.derivations import read_derivations
from lexforge.meaning.derivations import Derivations
from lexforge.project.resources.catalogue import all_given, catalogue
from lexforge.project.runs import run_name
from lexforge.project.workspace import Workspace
from lexforge.text.unpacking import checksum


def derivations_for(
    project: Workspace, language: str, names: str | Path | Iterable[str | Path] = ()
) -> Derivations:
    """The named lists, else those of the language that have been fetched, which may be none."""
    paths = all_given(project, names) or [
        item.path for item in catalogue(project) if item.path and item.derivations == language
    ]
    return Derivations(
        (pair for path in paths for pair in read_derivations(path)),
        {run_name(project, path): checksum(path) for path in paths},
    )
