"""Finding a word's entries, or words spelled like it."""

from __future__ import annotations

from lexforge.languages import Pair
from lexforge.records import Entry
from lexforge.store import entries
from lexforge.store.schema import Connection


def matching(db: Connection, words: list[str]) -> list[Entry]:
    """The entries of every pair with one of the words on either side, case and accents aside."""
    keys = "SELECT strip_accents(lower(unnest(?::VARCHAR[])))"
    [(wanted,)] = db.execute(f"SELECT list(k) FROM ({keys}) AS keys(k)", [words]).fetchall()
    among = ", ".join("?" * len(wanted))
    where = f"source_key IN ({among}) OR target_key IN ({among})"
    return entries.select_few(db, where, wanted * 2)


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
