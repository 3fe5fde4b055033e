"""Finding words, counting, and users' own SQL."""

from __future__ import annotations

from typing import Any

import duckdb

from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.records import Entry
from lexforge.store import entries
from lexforge.store.entries import IN_PAIR, IS_USABLE
from lexforge.store.schema import Connection


def matching(db: Connection, word: str) -> list[Entry]:
    """The entries of every pair with this word on either side, case and accents aside."""
    return entries.select_few(db, "strip_accents(lower(?)) IN (source_key, target_key)", [word])


def near_spellings(db: Connection, word: str, pair: Pair | None, limit: int) -> list[str]:
    """The words on either side that share the most letters with `word`, for a finer sieve."""
    rows = db.execute(
        """
        WITH wanted AS NOT MATERIALIZED (
            FROM entries WHERE $2 IS NULL OR $2 IN (source_lang, target_lang)
                AND $3 IN (source_lang, target_lang)
        )
        SELECT spelling FROM (
            SELECT source AS spelling, source_key AS key FROM wanted WHERE rank = 1
            UNION ALL SELECT target, target_key FROM wanted
        ) WHERE abs(strlen(key) - strlen($1)) <= 4
            AND jaro_winkler_similarity(key, strip_accents(lower($1)), 0.7) > 0
        GROUP BY ALL
        ORDER BY max(jaro_winkler_similarity(key, strip_accents(lower($1)))) DESC, spelling LIMIT $4
        """,
        [word, *(pair or (None, None)), limit],
    ).fetchall()
    return [row[0] for row in rows]


def _dicts(db: Connection, sql: str, *parameters: object) -> list[dict[str, Any]]:
    cursor = db.execute(sql, list(parameters))
    names = [column[0] for column in cursor.description]
    return [dict(zip(names, row, strict=True)) for row in cursor.fetchall()]


def statistics(db: Connection, pair: Pair) -> dict[str, Any]:
    """A pair's totals, its entries by method, and its runs."""
    [totals] = _dicts(
        db,
        f"""
        SELECT count(*) AS entries, count(*) FILTER ({IS_USABLE}) AS usable,
            count(DISTINCT source) FILTER ({IS_USABLE}) AS usable_words,
            count(*) FILTER (status = 'accepted') AS accepted,
            count(*) FILTER (status = 'rejected') AS rejected,
            (SELECT count(*) FROM sentences WHERE {IN_PAIR}) AS sentences,
            (SELECT count(*) FROM rules WHERE {IN_PAIR}) AS rules
        FROM entries WHERE {IN_PAIR}
        """,
        *pair * 3,
    )
    methods = _dicts(
        db,
        f"""
        SELECT method, count(*) AS entries, count(*) FILTER ({IS_USABLE}) AS usable
        FROM (
            SELECT unnest(string_split(methods, ',')) AS method, status, score
            FROM entries WHERE {IN_PAIR}
        ) GROUP BY method ORDER BY usable DESC, method
        """,
        *pair,
    )
    runs = _dicts(
        db,
        "SELECT id, command, name, strftime(finished_at, '%Y-%m-%d %H:%M') AS finished_at"
        f" FROM runs WHERE {IN_PAIR} ORDER BY id",
        *pair,
    )
    return {"pair": str(pair), **totals, "methods": methods, "runs": runs}


def showcase(db: Connection, pair: Pair, each: int) -> list[Entry]:
    """The best few usable entries of each method."""
    best = f"""
        SELECT id FROM entries WHERE {IN_PAIR} AND {IS_USABLE} AND rank = 1
        QUALIFY row_number() OVER (
            PARTITION BY split_part(methods, ',', 1)
            ORDER BY source_key = target_key, score DESC, source
        ) <= ?
    """
    return entries.select(db, f"id IN ({best})", [*pair, each])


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
