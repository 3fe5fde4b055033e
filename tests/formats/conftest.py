import pytest

from lexforge.project.consulting import query
from lexforge.project.workspace import Workspace


@pytest.fixture
def lexicon():
    """Columns of a store's `entries`, by source and target."""

    def lexicon(columns="status", db="lexforge.duckdb"):
        rows = query(Workspace(db=db), f"SELECT source, target, {columns} FROM entries")
        values = [list(row.values()) for row in rows]
        return {(s, t): rest[0] if len(rest) == 1 else tuple(rest) for s, t, *rest in values}

    return lexicon
