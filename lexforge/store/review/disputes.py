"""Where reviewers differ, and how far they agree."""

from __future__ import annotations

from typing import Any

from lexforge.languages import Pair
from lexforge.records import Decision
from lexforge.store.entries import IN_PAIR
from lexforge.store.schema import Connection

# Each reviewer's latest word on each entry, unless it was to take no side.
_OPINIONS = f"""
    SELECT * FROM (
        FROM current_decisions WHERE action IN ('accept', 'reject', 'reset') AND {IN_PAIR}
        QUALIFY uid = max(uid) OVER (PARTITION BY entry_id, reviewer)
    ) WHERE action <> 'reset'
"""


def _by_entry(db: Connection, pair: Pair, clause: str, *values: str) -> dict[str, list[Decision]]:
    rows = db.execute(
        f"""
        SELECT entry_id, source, target, action, note, pos, reviewer,
            strftime(decided_at, '%Y-%m-%d %H:%M:%S')
        FROM ({_OPINIONS}) {clause} ORDER BY source, target, uid
        """,
        [*pair, *values],
    ).fetchall()
    found: dict[str, list[Decision]] = {}
    for entry, *fields in rows:
        found.setdefault(entry, []).append(Decision(pair, *fields))
    return found


def disputed(db: Connection, pair: Pair) -> dict[str, list[Decision]]:
    """The entries that one reviewer accepts and another rejects, with each one's latest word."""
    return _by_entry(db, pair, "QUALIFY count(DISTINCT action) OVER (PARTITION BY entry_id) = 2")


def opinions(db: Connection, pair: Pair, entries: list[str]) -> dict[str, list[Decision]]:
    """Each reviewer's latest word on these entries, oldest first."""
    return _by_entry(db, pair, f"WHERE entry_id IN ({', '.join('?' * len(entries))})", *entries)


def agreement(db: Connection, pair: Pair) -> list[dict[str, Any]]:
    """For each two reviewers: the entries that both judged, the percent agreed, and Cohen's κ."""
    rows = db.execute(
        f"""
        WITH opinions AS MATERIALIZED ({_OPINIONS})
        SELECT a.reviewer, b.reviewer, count(*), avg((a.action = b.action)::INT),
            avg((a.action = 'accept')::INT), avg((b.action = 'accept')::INT)
        FROM opinions AS a JOIN opinions AS b ON a.entry_id = b.entry_id AND a.reviewer < b.reviewer
        GROUP BY ALL ORDER BY ALL
        """,
        list(pair),
    ).fetchall()
    found = []
    for first, second, count, agreed, ours, theirs in rows:
        chance = ours * theirs + (1 - ours) * (1 - theirs)
        kappa = round((agreed - chance) / (1 - chance), 2) if chance < 1 else None
        figures = {"entries": count, "percent": round(100 * agreed, 1), "kappa": kappa}
        found.append({"reviewers": [first, second], **figures})
    return found
