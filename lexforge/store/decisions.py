"""Reviewers' decisions. Rows are only ever added: an undo is one more row."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from lexforge.languages import Pair
from lexforge.records import Decision, entry_id
from lexforge.store import scores
from lexforge.store.loading import load
from lexforge.store.schema import NOW, Connection, transaction


def _select(db: Connection, clauses: str, parameters: Sequence[object]) -> list[Decision]:
    rows = db.execute(
        "SELECT source_lang, target_lang, source, target, action, note, pos, reviewer,"
        f" strftime(decided_at, '%Y-%m-%d %H:%M:%S') FROM decisions {clauses}",
        list(parameters),
    ).fetchall()
    return [Decision(Pair(*row[:2]), *row[2:]) for row in rows]


def _next(db: Connection) -> tuple[int, int]:
    """The last decision's id, and the next batch's number."""
    [(last, batch)] = db.execute(
        "SELECT coalesce(max(id), 0), coalesce(max(batch), 0) + 1 FROM decisions"
    ).fetchall()
    return last, batch


def decide(db: Connection, decisions: Iterable[Decision]) -> None:
    """Add decisions as one batch. Accepting or rejecting an unknown entry creates it."""
    with transaction(db):
        last, batch = _next(db)
        load(
            db,
            f"""
            INSERT INTO decisions SELECT id, $1, entry_id, source_lang, target_lang, source, pos,
                target, action, NULL, note, reviewer, {NOW}
            FROM batch
            """,
            "id entry_id source_lang target_lang source pos target action note reviewer",
            (
                (
                    number, entry_id(d.pair, d.source, d.target), *d.pair,
                    d.source, d.pos, d.target, d.action, d.note, d.reviewer,
                )
                for number, d in enumerate(decisions, last + 1)
            ),
            [batch],
        )  # fmt: skip
        scores.refresh_batch(db, batch)


def undo(db: Connection, entry: str | None = None, reviewer: str = "") -> list[Decision]:
    """Take back the latest batch that stands, or one entry's latest decision, and return it."""
    which = (
        "id = (SELECT max(id) FROM standing_decisions WHERE entry_id = $4)"
        if entry
        else "batch = (SELECT max(batch) FROM standing_decisions)"
    )
    with transaction(db):
        last, batch = _next(db)
        db.execute(
            f"""
            INSERT INTO decisions
            SELECT $1 + row_number() OVER (ORDER BY id), $2, entry_id, source_lang, target_lang,
                source, '', target, 'undo', id, '', $3, {NOW}
            FROM standing_decisions WHERE {which}
            """,
            [last, batch, reviewer, *([entry] if entry else [])],
        )
        scores.refresh_batch(db, batch)
        return _select(
            db, "WHERE id IN (SELECT undoes FROM decisions WHERE batch = ?) ORDER BY id", [batch]
        )


def history(db: Connection, entry: str) -> list[Decision]:
    """All that was done to an entry, oldest first."""
    return _select(db, "WHERE entry_id = ? ORDER BY id", [entry])


def recent(db: Connection, pair: Pair, limit: int) -> list[Decision]:
    """A pair's latest decisions, newest first."""
    return _select(
        db, "WHERE source_lang = ? AND target_lang = ? ORDER BY id DESC LIMIT ?", [*pair, limit]
    )
