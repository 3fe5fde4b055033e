"""What commands that read a corpus need from the project."""

from __future__ import annotations

from lexforge.project.workspace import Workspace, resource
from lexforge.text.glosses import Notation, read_notation


def notation_for(project: Workspace, language: str) -> Notation:
    """The conventions for a sign language's glosses: the usual ones, or the project's own."""
    return read_notation(resource(project, f"lexicons/{language}.notation.toml"))
