"""What reviewers have accepted and rejected, for the methods that learn from it."""

from __future__ import annotations

from lexforge.languages import Pair
from lexforge.store.entries import IN_PAIR
from lexforge.store.schema import Connection


def verdicts(db: Connection, pair: Pair) -> dict[tuple[str, str], bool]:
    """Whether each decided entry was accepted, under every spelling that a run gave it."""
    rows = db.execute(
        f"""
        WITH judged AS (FROM entries WHERE {IN_PAIR} AND status <> 'candidate')
        SELECT source, target, status = 'accepted' FROM judged
        UNION
        SELECT coalesce(written_source, judged.source), coalesce(written_target, judged.target),
            status = 'accepted'
        FROM judged JOIN evidence ON entry_id = judged.id
        ORDER BY ALL
        """,
        list(pair),
    ).fetchall()
    return {(source, target): accepted for source, target, accepted in rows}
