"""What the translator reads beside the lexicon: a model for each run of `learn`, and notes."""

from __future__ import annotations

from lexforge.languages import Pair
from lexforge.records import Rule
from lexforge.store.inventory import signs
from lexforge.store.schema import Connection

_LEARNED = "command = 'learn' AND runs.source_lang = $1 AND runs.target_lang = $2"


def add(db: Connection, pair: Pair, model: bytes) -> None:
    """Give a model to the pair's latest run of `learn`, unless it has one."""
    db.execute(
        f"""
        INSERT INTO models SELECT max(id), $1, $2, $3 FROM runs WHERE {_LEARNED}
        HAVING max(id) NOT IN (SELECT run_id FROM models)
        """,
        [*pair, model],
    )


def of_pair(db: Connection, pair: Pair) -> dict[str, bytes]:
    """The pair's packed models, by the name of the run that made each."""
    rows = db.execute(
        f"SELECT name, model FROM models JOIN runs ON id = run_id WHERE {_LEARNED} ORDER BY name",
        list(pair),
    ).fetchall()
    return dict(rows)


def runs_of(db: Connection, pair: Pair) -> list[tuple[int, str, bool]]:
    """Each run of `learn` by id and name, and whether it was cut off before its model was kept."""
    return db.execute(
        f"""
        SELECT id, name, (options->>'model') IS NOT NULL AND id NOT IN (SELECT run_id FROM models)
        FROM runs WHERE {_LEARNED}
        """,
        list(pair),
    ).fetchall()


def rules_alone(db: Connection, pair: Pair) -> list[Rule]:
    """The rules of the runs that have no model, such as those of format 1, their counts added."""
    rows = db.execute(
        """
        WITH own AS (
            SELECT * FROM rules ANTI JOIN models USING (run_id)
            WHERE source_lang = $1 AND target_lang = $2
        ), totals AS (
            SELECT kind, sentence_type, pattern, sum(total) AS cases FROM (
                SELECT kind, sentence_type, pattern, run_id, max(total) AS total
                FROM own GROUP BY ALL
            ) GROUP BY ALL
        )
        SELECT kind, sentence_type, pattern, result, sum(count), cases
        FROM own JOIN totals USING (kind, sentence_type, pattern)
        GROUP BY ALL ORDER BY 1, 2, 3, 5 DESC, 4
        """,
        list(pair),
    ).fetchall()
    return [Rule(*row) for row in rows]


def sense_notes(db: Connection, lang: str) -> dict[tuple[str, int | None], str]:
    """What is noted of each sense of a sign, and under None, of the whole sign."""
    of_senses = db.execute(
        "SELECT gloss, sense, note FROM sign_notes WHERE lang = ? AND sense IS NOT NULL", [lang]
    ).fetchall()
    notes = {(gloss, sense): note for gloss, sense, note in of_senses}
    return notes | {(gloss, None): note for gloss, note in signs.notes(db, lang).items()}
