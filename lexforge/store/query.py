"""Users' own SQL."""

from __future__ import annotations

from typing import Any

import duckdb

from lexforge.errors import InputError
from lexforge.store.connection import is_shared
from lexforge.store.schema import Connection

# Where the user's own connection shares the database, its settings are theirs, and stay. A PIVOT
# starts with a CREATE, which a read-only transaction allows only of what is temporary.
_READING = ("SELECT", "EXPLAIN", "CREATE", "MULTI")


def query(db: Connection, sql: str) -> tuple[list[str], list[tuple[Any, ...]]]:
    """The columns and rows of a user's query, on a read-only connection."""
    refusal = InputError(
        "`query` is read-only",
        "Write a SELECT. To change entries, use `lexforge review` or `lexforge import`.",
    )
    try:
        # A read-only connection could still COPY over any file, the store itself included.
        if not is_shared(db):
            db.execute("SET enable_external_access = false")
        elif any(s.type.name not in _READING for s in db.extract_statements(sql)):
            raise refusal
        else:
            db.execute("BEGIN TRANSACTION READ ONLY")
        relation = db.sql(sql)
        if relation is None:
            raise refusal
        # Python needs a further package for time zones, so such values come as text.
        values = (
            f"#{number}::VARCHAR" if "TIME ZONE" in str(kind) else f"#{number}"
            for number, kind in enumerate(relation.types, 1)
        )
        return relation.columns, relation.project(", ".join(values)).fetchall()
    except duckdb.Error as error:
        if "read-only mode" in str(error):
            raise refusal from None
        raise InputError(
            "the query failed: " + " ".join(str(error).split("\nLINE ")[0].split()),
            'To see the columns, try: lexforge query "DESCRIBE lexicon"',
        ) from None
