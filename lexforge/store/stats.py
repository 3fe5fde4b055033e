"""Counting what the store holds."""

from __future__ import annotations

from typing import Any

from lexforge.languages import Pair
from lexforge.records import Entry
from lexforge.store import entries
from lexforge.store.entries import IN_PAIR, IS_USABLE
from lexforge.store.review import disputes
from lexforge.store.schema import Connection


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
            (SELECT count(*) FROM rules WHERE {IN_PAIR}) AS rules,
            (SELECT count(*) FROM sign_names WHERE lang IN (?, ?)) AS signs
        FROM entries WHERE {IN_PAIR}
        """,
        *pair * 4,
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
    team = {"disputed": len(disputes.disputed(db, pair)), "agreement": disputes.agreement(db, pair)}
    return {"pair": str(pair), **totals, "methods": methods, "runs": runs, **team}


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
