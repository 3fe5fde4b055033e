"""What the translator reads beside the lexicon: a model for each run of `learn`, and notes."""

from __future__ import annotations

from lexforge.languages import Pair
from lexforge.store import signs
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


def sense_notes(db: Connection, lang: str) -> dict[tuple[str, int | None], str]:
    """What is noted of each sense of a sign, and under None, of the whole sign."""
    of_senses = db.execute(
        "SELECT gloss, sense, note FROM sign_notes WHERE lang = ? AND sense IS NOT NULL", [lang]
    ).fetchall()
    notes = {(gloss, sense): note for gloss, sense, note in of_senses}
    return notes | {(gloss, None): note for gloss, note in signs.notes(db, lang).items()}
