"""Exports that the browser downloads."""

from __future__ import annotations

import tempfile
from pathlib import Path

from lexforge.formats.dictionaries.detection import WRITABLE
from lexforge.languages import Pair
from lexforge.project.commands.export import export
from lexforge.project.workspace import Workspace

FORMATS = ("xlsx", *(name for name in WRITABLE if name != "xlsx"))  # the first is the usual one
_ENDINGS = {"signbank": "signbank.csv", "natools": "dmp"}


def exported(
    project: Workspace, pair: Pair, format: str, status: str, min_score: float
) -> tuple[str, bytes]:
    """A file's name, and what `export` writes to it."""
    name = f"{pair}.{_ENDINGS.get(format, format)}"
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, name)
        export(project, path, pair=str(pair), format=format, status=status, min_score=min_score)
        return name, path.read_bytes()
