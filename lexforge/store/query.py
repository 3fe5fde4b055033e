"""Users' own SQL."""

from __future__ import annotations

from typing import Any

import duckdb

from lexforge.errors import InputError
from lexforge.store.schema import Connection


def query(db: Connection, sql: str) -> tuple[list[str], list[tuple[Any, ...]]]:
    """The columns and rows of a user's query, on a read-only connection."""
    # A read-only connection could still COPY over any file, the store itself included.
    db.execute("SET enable_external_access = false")
    refusal = InputError(
        "`query` is read-only",
        "Write a SELECT. To change entries, use `lexforge review` or `lexforge import`.",
    )
    try:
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
