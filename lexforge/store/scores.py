"""From evidence and decisions to entries: one score, one status and one rank for each.

A run's score for an entry is that of its best evidence. The best run sets the entry's score, and
each other run, of score s, removes s²/2 of the doubt that is left. Runs are not independent, and
two weak guesses must not add up to a usable entry, so this is less than a noisy-or would give.
Evidence copied from an export can be the best, but never corroborates.
"""

from __future__ import annotations

from lexforge.languages import Pair
from lexforge.records import USABLE
from lexforge.store.schema import Connection

STATUSES = """
    SELECT entry_id, any_value(source_lang) AS source_lang, any_value(target_lang) AS target_lang,
        any_value(source) AS source, any_value(target) AS target,
        CASE arg_max(action, uid) FILTER (action IN ('accept', 'reject', 'reset'))
            WHEN 'accept' THEN 'accepted' WHEN 'reject' THEN 'rejected' ELSE 'candidate'
        END AS status,
        arg_max(note, uid) FILTER (note <> '' OR action = 'note') AS note,
        arg_max(pos, uid) FILTER (pos <> '') AS pos,
        arg_max(coalesce(sense, 0), uid) FILTER (action = 'sense') AS sense
    FROM current_decisions WHERE entry_id <> '' GROUP BY entry_id
"""
_PARENT = "unnest(string_split(joined_parents, chr(31))) AS parent"
REJECTED_IDS = f"SELECT entry_id FROM ({STATUSES}) WHERE status = 'rejected'"


def _merged(score: str) -> str:
    """SQL that merges the runs' scores. The best run's own factor is divided out again."""
    best = f"max({score})"
    return f"1 - (1 - {best}) * product(1 - pow({score}, 2) / 2) / (1 - pow({best}, 2) / 2)"


def _insert(scope: str) -> str:
    return f"""
    INSERT INTO entries
    WITH statuses AS MATERIALIZED ({STATUSES}),
    -- An entry with one plain piece of evidence and no decision is spared all but the ranking.
    involved AS MATERIALIZED (
        SELECT entry_id FROM evidence WHERE {scope} GROUP BY entry_id
        HAVING count(*) > 1
            OR bool_or(joined_parents <> '' OR sense IS NOT NULL OR qualifier IS NOT NULL)
        UNION SELECT entry_id FROM statuses
    ),
    scoped AS MATERIALIZED (
        SELECT evidence.rowid AS row, * EXCLUDE (details, parents)
        FROM evidence SEMI JOIN involved USING (entry_id) WHERE {scope}
    ),
    withdrawn AS (
        SELECT row FROM (SELECT row, {_PARENT} FROM scoped WHERE joined_parents <> '')
        WHERE parent IN (SELECT entry_id FROM statuses WHERE status = 'rejected')
    ),
    live AS MATERIALIZED (
        SELECT *, row_number() OVER (
            PARTITION BY entry_id ORDER BY score DESC, copied, frequency DESC, row
        ) AS place
        FROM scoped ANTI JOIN withdrawn USING (row)
    ),
    by_run AS (
        SELECT entry_id, max(frequency) AS frequency, max(links) AS links,
            max(if(copied, 0, score)) AS own, max(if(copied, score, 0)) AS copy,
            max(if(observed AND NOT copied, score, 0)) AS own_seen,
            max(if(observed AND copied, score, 0)) AS copy_seen
        FROM live GROUP BY entry_id, run_id
    ),
    scores AS (
        SELECT entry_id, max(frequency) AS frequency, sum(links) AS links,
            round(greatest({_merged("own")}, max(copy)), 4) AS score,
            round(greatest({_merged("own_seen")}, max(copy_seen)), 4) AS observed_score
        FROM by_run GROUP BY entry_id
    ),
    lists AS (
        SELECT entry_id,
            list(method ORDER BY place) AS methods,
            coalesce(list(pos ORDER BY place) FILTER (pos <> ''), []) AS tags
        FROM live WHERE entry_id IN (SELECT entry_id FROM live WHERE place = 2) GROUP BY entry_id
    ),
    grouped AS (
        SELECT entry_id, arg_min(sense + coalesce(sense_offset, 0), place) AS listed_sense,
            arg_min(qualifier, place) AS qualifier
        FROM live LEFT JOIN spellings ON whole AND lang IN (source_lang, target_lang)
            AND written = coalesce(written_target, written_source)
        WHERE sense IS NOT NULL OR qualifier IS NOT NULL GROUP BY entry_id
    ),
    proposed AS (
        SELECT best.entry_id, source_lang, target_lang, source, target, reason, joined_parents,
            scores.score, observed_score, scores.frequency, scores.links, listed_sense,
            grouped.qualifier,
            coalesce(array_to_string(
                list_filter(methods, lambda m, i: list_position(methods, m) = i), ','
            ), method) AS methods,
            coalesce(list_filter(tags, lambda t, i: list_position(tags, t) = i), [pos]) AS tags
        FROM live AS best JOIN scores USING (entry_id) LEFT JOIN lists USING (entry_id)
            LEFT JOIN grouped USING (entry_id)
        WHERE place = 1
    ),
    judged AS (
        SELECT entry_id, source_lang, target_lang, source, target,
            coalesce(decided.pos, tags[1], '') AS tag, tags, links, qualifier,
            nullif(coalesce(sense, listed_sense), 0) AS sense,
            coalesce(score, (status = 'accepted')::DOUBLE) AS score,
            coalesce(observed_score, 0) AS observed_score,
            coalesce(methods, 'manual') AS methods, coalesce(status, 'candidate') AS status,
            coalesce(frequency, 0) AS frequency, coalesce(note, '') AS note,
            coalesce(reason, status || ' by a reviewer') AS reason,
            coalesce(joined_parents, '') AS parents
        FROM proposed FULL JOIN (SELECT * FROM statuses WHERE {scope}) AS decided
            USING (entry_id, source_lang, target_lang, source, target)
        WHERE proposed.methods IS NOT NULL OR decided.status <> 'candidate'
        UNION ALL
        SELECT entry_id, source_lang, target_lang, source, target, pos, NULL, links, NULL, NULL,
            round(score, 4), if(observed, round(score, 4), 0), method, 'candidate', frequency, '',
            reason, ''
        FROM evidence ANTI JOIN involved USING (entry_id) WHERE {scope}
    )
    SELECT entry_id, source_lang, target_lang, source, tag, target, score,
        row_number() OVER (
            PARTITION BY source_lang, target_lang, source
            ORDER BY status = 'accepted' DESC, status = 'rejected',
                observed_score >= {USABLE} DESC, score DESC, target
        ) AS rank,
        methods, status, observed_score,
        coalesce(array_to_string(list_filter(tags, lambda t: t NOT IN (tag, '')), ','), ''),
        frequency, note, reason, parents,
        strip_accents(lower(source)) AS source_key, strip_accents(lower(target)),
        sense, qualifier, links
    FROM judged
    ORDER BY source_lang, target_lang, source_key, source, rank
    """


def refresh_pair(db: Connection, pair: Pair) -> None:
    """Compute a pair's entries again."""
    scope = "source_lang = $1 AND target_lang = $2"
    db.execute(f"DELETE FROM entries WHERE {scope}", list(pair))
    db.execute(_insert(scope), list(pair))


def refresh_decided(db: Connection, last: int) -> None:
    """Compute again the words that decisions after `last` touch, and those derived from them."""
    db.execute(
        f"""
        CREATE OR REPLACE TEMP TABLE touched AS
        WITH own AS (
            FROM decided WHERE decision_id > $1
                OR decision_id IN (SELECT undoes FROM decisions WHERE id > $1)
        )
        SELECT source FROM own
        UNION
        SELECT source FROM (SELECT source, {_PARENT} FROM evidence WHERE joined_parents <> '')
        WHERE parent IN (SELECT entry_id FROM own)
        """,
        [last],
    )
    scope = "source IN (SELECT source FROM touched)"
    db.execute(f"DELETE FROM entries WHERE {scope}")
    db.execute(_insert(scope))
