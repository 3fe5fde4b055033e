"""`query`: users' own SQL."""

from __future__ import annotations

from typing import Any

from lexforge.project.workspace import Workspace, reading


def query_table(project: Workspace, sql: str) -> tuple[list[str], list[tuple[Any, ...]]]:
    """The columns and rows of a read-only query."""
    from lexforge.store.query import query as run_query

    with reading(project) as db:
        return run_query(db, sql)


def query(project: Workspace, sql: str) -> list[dict[str, Any]]:
    """The rows of a read-only SQL query, each a dictionary by column name."""
    columns, rows = query_table(project, sql)
    return [dict(zip(columns, row, strict=True)) for row in rows]
