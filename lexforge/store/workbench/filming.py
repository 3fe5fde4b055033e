"""Which signs are on video, and where, in a form that the workbench can keep in memory."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from lexforge.records import Clip, Use
from lexforge.store.schema import Connection

MOST_USES = 24  # of one sign
# A place is one number: a run's id, a sentence's number, and in the last 12 bits a position.
_SENTENCE = "((run_id::BIGINT << 32) + number)"
_BITS = 12


def filmed(db: Connection) -> dict[str, list[int]]:
    """The signs that have a clip or a use on video, each with the places of its best such uses."""
    uses = " UNION ALL ".join(
        f"""
        SELECT {side}_lang, unnest({side}_words), merit,
            (sentence << {_BITS}) + generate_subscripts({side}_words, 1) - 1
        FROM recorded WHERE {side}_lang IN (SELECT lang FROM sign_names)
        """
        for side in ("source", "target")
    )
    rows = db.execute(
        f"""
        WITH recorded AS MATERIALIZED (
            SELECT source_lang, source_words, target_lang, target_words, {_SENTENCE} AS sentence,
                coalesce(quality, 0) + (gloss_starts_ms IS NOT NULL)::INT AS merit
            FROM sentences SEMI JOIN media USING (run_id, origin) WHERE start_ms IS NOT NULL
        )
        SELECT coalesce(name, written),
            (list(place ORDER BY merit DESC, place) FILTER (place IS NOT NULL))[:{MOST_USES}]
        FROM (SELECT lang, written, NULL AS merit, NULL AS place FROM clips UNION ALL {uses})
        LEFT JOIN (FROM spellings WHERE whole) USING (lang, written) GROUP BY 1
        """
    ).fetchall()
    return {name: places or [] for name, places in rows}


def _clips(videos: Sequence[tuple[str, int]], start: Any, end: Any) -> tuple[Clip, ...]:
    """One stretch in each video of a recording. Stored times are those of the first."""
    if start is None or end is None:
        return tuple(Clip(location) for location, _ in videos)
    shifts = ((location, origin - videos[0][1]) for location, origin in videos)
    return tuple(Clip(where, max(start + by, 0), max(end + by, 0)) for where, by in shifts)


def uses_at(db: Connection, lang: str, places: dict[int, str]) -> dict[int, Use]:
    """The uses at these places, which map to their signs.

    Unlike `signs.uses`, this reads no list of words, which is most of what a search costs.
    """
    if not places:
        return {}
    wanted = ", ".join(str(place >> _BITS) for place in places)
    rows = db.execute(
        f"""
        WITH chosen AS MATERIALIZED (
            SELECT {_SENTENCE} AS sentence, run_id, if(target_lang = $1, source, target) AS text,
                if(target_lang = $1, target, source) AS glosses, origin, line, signer, start_ms,
                end_ms, gloss_starts_ms, gloss_ends_ms
            FROM sentences WHERE {_SENTENCE} IN ({wanted})
        )
        SELECT chosen.* EXCLUDE (run_id), list((location, time_origin_ms) ORDER BY number)
        FROM chosen JOIN media USING (run_id, origin) GROUP BY ALL
        """,
        [lang],
    ).fetchall()
    sentences, found = {sentence: rest for sentence, *rest in rows}, {}
    for place, sign in places.items():
        *told, start, end, starts, ends, videos = sentences[place >> _BITS]
        text, glosses, origin, line, signer = told
        position = place % 2**_BITS
        own: tuple[Any, Any] = (starts[position], ends[position]) if starts else (None, None)
        alone, whole = _clips(videos, *own) if starts else (), _clips(videos, start, end)
        found[place] = Use(sign, text, glosses, origin, line, signer, *own, alone, whole)
    return found


def recordings(db: Connection) -> frozenset[str]:
    """The recordings that name a video."""
    return frozenset(name for (name,) in db.execute("SELECT origin FROM media").fetchall())


def locations(db: Connection) -> frozenset[str]:
    """Every video that the store names."""
    rows = db.execute("SELECT location FROM clips UNION SELECT location FROM media").fetchall()
    return frozenset(location for (location,) in rows)


def glosses_at(db: Connection, lang: str, sentence: tuple[str, int]) -> list[str]:
    """The glosses of the sentences that start at this time of this recording."""
    rows = db.execute(
        "SELECT unnest(if(target_lang = $1, target_words, source_words)) FROM sentences"
        " WHERE origin = $2 AND start_ms = $3 AND $1 IN (source_lang, target_lang)",
        [lang, *sentence],
    ).fetchall()
    return [gloss for (gloss,) in rows]
