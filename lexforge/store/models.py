"""The translator's learned models, one for each run of `learn`."""

from __future__ import annotations

from lexforge.languages import Pair
from lexforge.store.schema import Connection


def add(db: Connection, run_id: int, pair: Pair, model: bytes) -> None:
    db.execute("INSERT INTO models VALUES (?, ?, ?, ?)", [run_id, *pair, model])


def of_pair(db: Connection, pair: Pair) -> dict[str, bytes]:
    """The pair's packed models, by the name of the run that made each."""
    rows = db.execute(
        "SELECT name, model FROM models JOIN runs ON id = run_id"
        " WHERE models.source_lang = ? AND models.target_lang = ? ORDER BY name",
        list(pair),
    ).fetchall()
    return dict(rows)
