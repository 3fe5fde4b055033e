"""What triangulation reads: dictionaries as links, and what other methods say of a pair."""

from __future__ import annotations

from lexforge.languages import Pair
from lexforge.records import USABLE, Link
from lexforge.store.entries import IN_PAIR, IS_ATTESTED, IS_USABLE
from lexforge.store.schema import Connection
from lexforge.store.scores import REJECTED_IDS


def links(db: Connection, pair: Pair) -> list[Link]:
    """The pair's accepted entries and those usable by observation, once for each tag."""
    rows = db.execute(
        f"""
        WITH attested AS (SELECT * FROM entries WHERE {IN_PAIR} AND {IS_ATTESTED}),
        seen AS (
            SELECT entry_id AS id, pos AS tag,
                bool_or(coalesce(details->>'direction', '') <> 'RL') AS forward,
                bool_or(coalesce(details->>'direction', '') <> 'LR') AS backward
            FROM evidence WHERE {IN_PAIR} AND observed GROUP BY ALL
        )
        SELECT source, target, coalesce(nullif(tag, ''), pos) AS part,
            max(if(status = 'accepted', 1, observed_score)), id,
            bool_or(coalesce(forward, true)), bool_or(coalesce(backward, true))
        FROM attested LEFT JOIN seen USING (id) GROUP BY ALL ORDER BY source, target, part
        """,
        [*pair, *pair],
    ).fetchall()
    return [Link(*row) for row in rows]


def observed_pairs(db: Connection) -> set[Pair]:
    """The pairs for which a corpus or a dictionary gave a usable entry."""
    rows = db.execute(
        f"SELECT DISTINCT source_lang, target_lang FROM entries WHERE observed_score >= {USABLE}"
    ).fetchall()
    return {Pair(*row) for row in rows}


def support(db: Connection, pair: Pair) -> dict[tuple[str, str], tuple[float, str]]:
    """The best score, with its method, that alignment or a wordnet gave to each pair of words."""
    rows = db.execute(
        f"""
        SELECT source, target, max(score), first(method ORDER BY score DESC, method) FROM evidence
        WHERE {IN_PAIR} AND method NOT IN ('pivot', 'import') AND NOT copied
            AND NOT list_has_any(parents, ARRAY({REJECTED_IDS}))
        GROUP BY ALL ORDER BY 1, 2
        """,
        list(pair),
    ).fetchall()
    return {(source, target): (score, method) for source, target, score, method in rows}


def rejected(db: Connection, pair: Pair) -> set[tuple[str, str]]:
    """The words of the pair's rejected entries."""
    query = f"SELECT source, target FROM entries WHERE {IN_PAIR} AND status = 'rejected'"
    return set(db.execute(query, list(pair)).fetchall())


def words_served_otherwise(db: Connection, pair: Pair) -> set[str]:
    """The source words that have a usable entry with no help from a pivot."""
    rows = db.execute(
        f"""
        SELECT DISTINCT source FROM entries WHERE {IN_PAIR} AND {IS_USABLE} AND (
            status = 'accepted' OR observed_score >= {USABLE}
            OR id IN (SELECT entry_id FROM evidence WHERE method <> 'pivot' AND score >= {USABLE})
        )
        """,
        list(pair),
    ).fetchall()
    return {source for (source,) in rows}


def imported_names(db: Connection) -> list[str]:
    """The names of the files that were imported."""
    return [
        row[0] for row in db.execute("SELECT name FROM runs WHERE command = 'import'").fetchall()
    ]
