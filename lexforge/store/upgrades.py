"""What a step of migration does besides its SQL. It changes no entry's id, score or status."""

from __future__ import annotations

from lexforge.languages import Pair, is_signed, language
from lexforge.store import scores
from lexforge.store.inventory import names
from lexforge.store.schema import Connection

# Copies of one store give the decisions that they share the same uids. Each act is put after the
# one before it, even if the clock had gone back.
_UIDS = """
    UPDATE decisions SET format = 1, act = acts.act,
        uid = acts.act || '-' || lpad((id - first_id)::VARCHAR, 7, '0')
    FROM (
        SELECT batch, first_id,
            lpad((batch + max(moment - batch) OVER (ORDER BY batch))::VARCHAR, 17, '0')
                || '-' || left(md5(concat_ws(' ', batch, moment, content)), 10) AS act
        FROM (
            SELECT batch, min(id) AS first_id, epoch_us(min(decided_at)) AS moment,
                arg_min(concat_ws(' ', entry_id, action, reviewer), id) AS content
            FROM decisions GROUP BY batch
        )
    ) AS acts WHERE decisions.batch = acts.batch;
    UPDATE evidence SET links = TRY_CAST(details->>'count' AS DOUBLE) WHERE observed;
    UPDATE entries SET links = counted.links
    FROM (SELECT entry_id, sum(links) AS links FROM (
        SELECT entry_id, max(links) AS links FROM evidence GROUP BY entry_id, run_id
    ) GROUP BY entry_id) AS counted WHERE id = entry_id;
"""
_WITH_LANGUAGES = ("runs", "evidence", "decisions", "entries", "sentences", "rules")


def to_format_2(db: Connection) -> None:
    db.execute(_UIDS)
    rows = db.execute(
        "SELECT source_lang, target_lang FROM runs"
        " UNION SELECT source_lang, target_lang FROM decisions"
    ).fetchall()
    codes = {code for row in rows for code in row}
    for lang in sorted(filter(is_signed, codes)):
        for side in ("source", "target"):
            _gather_signs(db, lang, side)
        names.name_signs(db, lang, fold=False)
    names.resolve_decisions(db)
    # Format 1 knew few languages by their shortest code. Ids follow the code.
    if recoded := {code: language(code) for code in codes if language(code) != code}:
        for table in _WITH_LANGUAGES:
            for column in ("source_lang", "target_lang"):
                update = f"UPDATE {table} SET {column} = $2 WHERE {column} = $1"
                db.executemany(update, list(recoded.items()))
        names.follow(db)
        for row in rows:
            if recoded.keys() & row:
                scores.refresh_pair(db, Pair(*map(language, row)))


def _gather_signs(db: Connection, lang: str, side: str) -> None:
    db.execute(
        f"""
        INSERT INTO sign_records
        SELECT run_id, $1, word, word, count(*), false, '', '', '{{}}'
        FROM (SELECT run_id, unnest({side}_words) AS word FROM sentences WHERE {side}_lang = $1)
        GROUP BY run_id, word
        """,
        [lang],
    )
    db.execute(
        f"""
        INSERT INTO former_names
        SELECT $1, {side} FROM evidence WHERE {side}_lang = $1
        UNION SELECT $1, {side} FROM decisions WHERE {side}_lang = $1
        UNION SELECT $1, written FROM sign_records WHERE lang = $1
        EXCEPT FROM former_names
        """,
        [lang],
    )
