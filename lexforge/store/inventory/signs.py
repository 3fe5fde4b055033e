"""Signs: what runs say of them, and reading them back with their senses, clips and uses."""

from __future__ import annotations

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from lexforge.records import ACCEPTED, REJECTED, Clip, Entry, Media, Sense, SignRecord, Use
from lexforge.store import entries
from lexforge.store.loading import SEPARATOR, load
from lexforge.store.schema import Connection

_NAMED = "LEFT JOIN (SELECT lang, written, name FROM spellings WHERE whole) USING (lang, written)"


def add(db: Connection, run_id: int, records: Sequence[SignRecord]) -> None:
    load(
        db,
        "INSERT INTO sign_records SELECT $1, * FROM batch",
        "lang written gloss uses listed note ids fields",
        (
            (
                r.lang, r.written, r.usual or r.written, r.uses, r.listed, r.note,
                SEPARATOR.join(r.ids),
                json.dumps(r.fields, ensure_ascii=False) if r.fields else "{}",
            )
            for r in records
            if r.uses or r.listed
        ),
        [run_id],
    )  # fmt: skip
    load(
        db,
        "INSERT INTO clips SELECT $1, lang, written, location, nullif(start_ms, -1),"
        " nullif(end_ms, -1) FROM batch",
        "lang written location start_ms end_ms",
        (
            (
                r.lang,
                r.written,
                c.location,
                *(-1 if t is None else t for t in (c.start_ms, c.end_ms)),
            )
            for r in records
            for c in r.clips
        ),
        [run_id],
    )


def add_media(db: Connection, run_id: int, media: Mapping[str, Iterable[Media]]) -> None:
    rows = ((name, n, *m) for name, videos in media.items() for n, m in enumerate(videos, 1))
    columns = "origin number location time_origin_ms"
    load(db, "INSERT INTO media SELECT $1, * FROM batch", columns, rows, [run_id])


def _among(column: str, values: Sequence[str]) -> str:
    return f"{column} IN ({', '.join('?' * len(values)) or 'NULL'})"


def facts(db: Connection, lang: str, writings: Sequence[str]) -> tuple[str, int, str, list[str]]:
    """The origin, uses, note and other ids of the sign with these spellings, its name first."""
    named = db.execute(
        "SELECT origin, uses FROM sign_names WHERE lang = ? AND gloss = ?", [lang, writings[0]]
    ).fetchall()
    records = db.execute(
        f"SELECT note, ids FROM sign_records WHERE lang = ? AND {_among('written', writings)}"
        " AND listed ORDER BY run_id, written",
        [lang, *writings],
    ).fetchall()
    notes = db.execute(
        "SELECT note FROM sign_notes WHERE lang = ? AND gloss = ? AND sense IS NULL",
        [lang, writings[0]],
    ).fetchall()
    note = notes[0][0] if notes else "; ".join(sorted({note for note, _ in records if note}))
    origin, uses = named[0] if named else (writings[0], 0)
    return origin, uses, note, sorted({each for _, ids in records for each in ids})


def senses(db: Connection, lang: str, gloss: str | None = None) -> dict[str, list[Sense]]:
    """The senses of one sign, or of all, by its name."""
    rows = db.execute(
        "SELECT gloss, number, words, note FROM senses WHERE lang = ?"
        f"{'' if gloss is None else ' AND gloss = ?'} ORDER BY gloss, number",
        [lang] if gloss is None else [lang, gloss],
    ).fetchall()
    found: dict[str, list[Sense]] = {}
    for name, number, words, note in rows:
        found.setdefault(name, []).append(Sense(number, tuple(words), note))
    return found


def notes(db: Connection, lang: str) -> dict[str, str]:
    """The note of each sign that has one."""
    rows = db.execute(
        f"""
        SELECT coalesce(name, written), note, 0 AS own FROM sign_records {_NAMED}
        WHERE lang = $1 AND note <> ''
        UNION ALL SELECT gloss, note, 1 FROM sign_notes WHERE lang = $1 AND sense IS NULL
        ORDER BY own
        """,
        [lang],
    ).fetchall()
    return {gloss: note for gloss, note, _ in rows}


def clips(db: Connection, lang: str, glosses: Sequence[str]) -> dict[str, list[Clip]]:
    """The dictionary videos of these signs."""
    rows = db.execute(
        f"SELECT coalesce(name, written) AS gloss, location, start_ms, end_ms FROM clips {_NAMED}"
        f" WHERE lang = ? AND {_among('gloss', glosses)} GROUP BY ALL ORDER BY min(run_id), 2, 3",
        [lang, *glosses],
    ).fetchall()
    found: dict[str, list[Clip]] = {}
    for gloss, *clip in rows:
        found.setdefault(gloss, []).append(Clip(*clip))
    return found


def uses(
    db: Connection,
    lang: str,
    writings: Sequence[str],
    limit: int | None,
    sentence: tuple[str, int] | None = None,
) -> list[Use]:
    """A sign's uses in the corpora: those with a video first, in the best-scored sentences.

    `sentence` keeps to the one that has this origin and start.
    """
    sides = " UNION ALL ".join(
        f"""
        SELECT run_id, number, quality, {other} AS text, {side} AS glosses, origin, line, signer,
            start_ms, end_ms, {side}_words AS words, {side}_tokens AS tokens, gloss_starts_ms,
            gloss_ends_ms
        FROM sentences WHERE {side}_lang = $1 AND list_has_any({side}_words, $2)
            AND ($4 IS NULL OR origin = $4 AND start_ms = $5)
        """
        for side, other in (("target", "source"), ("source", "target"))
    )
    rows = db.execute(
        f"""
        SELECT * EXCLUDE (run_id, number, quality) FROM ({sides}) LEFT JOIN (
            SELECT run_id, origin, list((location, time_origin_ms) ORDER BY number) AS videos
            FROM media GROUP BY ALL
        ) USING (run_id, origin)
        ORDER BY videos IS NULL, quality DESC NULLS LAST, run_id, number LIMIT $3
        """,
        [lang, list(writings), limit, *(sentence or (None, None))],
    ).fetchall()
    return [use for row in rows for use in _uses_in(row, writings)][:limit]


def _uses_in(row: Sequence[Any], writings: Sequence[str]) -> Iterable[Use]:
    text, glosses, origin, line, signer, start, end, words, tokens, starts, ends, videos = row
    for place, word in enumerate(words):
        if word in writings:
            own: tuple[int | None, int | None] = None, None
            if starts:
                own = starts[place], ends[place]
            shifts = [(where, zero - videos[0][1]) for where, zero in videos or ()]

            def filmed(times: Sequence[Any], shifts: Any = shifts) -> tuple[Clip, ...]:
                known = None not in times
                return tuple(
                    Clip(where, *(max(t + by, 0) for t in times if known)) for where, by in shifts
                )

            yield Use(
                tokens[place] if tokens else word, text, glosses, origin, line, signer, *own,
                filmed(own) if starts else (), filmed((start, end)),
            )  # fmt: skip


def inventory(db: Connection, lang: str) -> dict[str, tuple[int, bool]]:
    """Each sign's name, with its uses and whether a dictionary or a reviewer vouches for it."""
    rows = db.execute(
        f"""
        SELECT gloss, uses, gloss <> written OR gloss IN (
            SELECT coalesce(name, written) FROM sign_records {_NAMED} WHERE lang = $1 AND listed
            UNION ALL SELECT target FROM evidence
            WHERE target_lang = $1 AND method = 'import' AND NOT copied
            UNION ALL SELECT gloss FROM sign_words WHERE lang = $1 AND status = 'accepted'
        ) FROM sign_names WHERE lang = $1
        """,
        [lang],
    ).fetchall()
    return {gloss: (count, vouched) for gloss, count, vouched in rows}


def listed(db: Connection, lang: str) -> dict[str, list[SignRecord]]:
    """What dictionaries said of each sign, by its present name. Its own record comes first."""
    rows = db.execute(
        f"""
        SELECT coalesce(name, written), written, note, ids, fields FROM sign_records {_NAMED}
        WHERE lang = ? AND listed ORDER BY name IS NOT NULL, run_id DESC, sign_records.rowid
        """,
        [lang],
    ).fetchall()
    found: dict[str, list[SignRecord]] = {}
    for gloss, written, note, ids, fields in rows:
        record = SignRecord(lang, written, note=note, ids=ids, fields=json.loads(fields))
        found.setdefault(gloss, []).append(record)
    return found


def entries_of(db: Connection, lang: str, gloss: str) -> list[Entry]:
    """A sign's entries in every pair, best first."""
    where = "target_lang = $1 AND target = $2 OR source_lang = $1 AND source = $2"
    found = entries.select_few(db, where, [lang, gloss])
    return sorted(
        found, key=lambda e: (e.status != ACCEPTED, e.status == REJECTED, -(e.score or 0))
    )


def linked_words(db: Connection, lang: str) -> dict[str, list[str]]:
    """For each sign, the words that it has an entry for that nobody has rejected."""
    query = "SELECT gloss, list(word) FROM sign_words WHERE lang = ? AND status <> ? GROUP BY 1"
    return dict(db.execute(query, [lang, REJECTED]).fetchall())


def written_words(db: Connection, written: str, lang: str) -> dict[str, bool]:
    """The words of corpora and dictionaries, with whether each is too well seen to be a slip."""
    sides = " UNION ALL ".join(
        f"""
        SELECT lower(word) AS word, count(*) > 2 AS sure FROM (
            SELECT unnest(coalesce({side}_tokens, {side}_words)) AS word FROM sentences
            WHERE {side}_lang = $1 AND {other}_lang = $2
        ) GROUP BY 1
        UNION ALL SELECT lower({side}), true FROM evidence
        WHERE {side}_lang = $1 AND {other}_lang = $2 AND method = 'import'
        """
        for side, other in (("source", "target"), ("target", "source"))
    )
    query = f"SELECT word, bool_or(sure) FROM ({sides}) GROUP BY word"
    return dict(db.execute(query, [written, lang]).fetchall())


def folded(db: Connection, lang: str) -> list[tuple[str, str, int]]:
    """Spellings that a corpus took for another, with that and their uses, unless it was renamed."""
    return db.execute(
        """
        SELECT written, any_value(gloss), sum(uses)::BIGINT AS n FROM sign_records
        WHERE lang = $1 AND written <> gloss AND gloss NOT IN (
            SELECT source || target FROM standing_decisions WHERE action = 'rename'
        ) GROUP BY written ORDER BY n DESC, written
        """,
        [lang],
    ).fetchall()
