"""The catalogue of real resources, and getting them into the cache."""

from __future__ import annotations

from pathlib import Path


def fetched(name: str) -> Path | None:
    """Where a resource of the catalogue is, if it has been fetched."""
    from lexforge.project.workspace import cache_dir

    return next((cache_dir() / "fetched" / name).glob("[!.]*"), None)
