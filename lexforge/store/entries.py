"""Reading entries and their evidence."""

from __future__ import annotations

import json
from collections.abc import Collection, Sequence
from typing import Any

from lexforge.languages import Pair
from lexforge.records import LOOSE_METHODS, USABLE, Entry, Evidence
from lexforge.store.schema import Connection
from lexforge.store.scores import REJECTED_IDS

# Conditions on the table `entries`.
IS_USABLE = f"(status = 'accepted' OR status = 'candidate' AND score >= {USABLE})"
IS_ATTESTED = f"(status = 'accepted' OR status = 'candidate' AND observed_score >= {USABLE})"
_IS_LOOSE = f"regexp_matches(methods, '{'|'.join(LOOSE_METHODS)}')"
BEARS_ON_TRANSLATION = f"({IS_USABLE} OR status = 'rejected' OR {_IS_LOOSE})"
IN_PAIR = "source_lang = ? AND target_lang = ?"

COLUMNS = (
    "source, target, pos, score, methods, status, id, source_lang, target_lang, rank, other_pos,"
    " frequency, note, reason, parents, sense, qualifier"
)


def as_entry(row: Sequence[Any]) -> Entry:
    """The record for a row of `COLUMNS`."""
    source, target, pos, score, methods, status, id_, source_lang, target_lang, rank = row[:10]
    other_pos, frequency, note, reason, parents, sense, qualifier = row[10:17]
    return Entry(
        source, target, pos, score, tuple(methods.split(",")), status, id_,
        source_lang, target_lang, rank, tuple(other_pos.split(",")) if other_pos else (),
        frequency, note, reason, tuple(parents), sense, qualifier or "",
    )  # fmt: skip


def select(
    db: Connection, where: str, parameters: Sequence[object] = (), table: str = "entries"
) -> list[Entry]:
    """The entries that meet an SQL condition, by source and rank. For modules of the store."""
    rows = db.execute(
        f"SELECT {COLUMNS} FROM {table} WHERE {where}"
        " ORDER BY source_lang, target_lang, source_key, source, rank",
        list(parameters),
    ).fetchall()
    return [as_entry(row) for row in rows]


def select_few(db: Connection, where: str, parameters: Sequence[object]) -> list[Entry]:
    """`select` for a condition that few entries meet, whose other columns alone are then read."""
    rows = db.execute(f"SELECT rowid FROM entries WHERE {where}", list(parameters)).fetchall()
    return select(db, f"rowid IN ({', '.join(str(row) for (row,) in rows)})") if rows else []


def of_pair(db: Connection, pair: Pair) -> list[Entry]:
    """All of a pair's entries, rejected ones too."""
    return select(db, IN_PAIR, pair)


def for_translation(db: Connection, pair: Pair) -> list[Entry]:
    """The entries that are usable, rejected, or loose expansions: none other bears on a choice."""
    return select(db, f"{IN_PAIR} AND {BEARS_ON_TRANSLATION}", pair)


def attested(db: Connection, pair: Pair) -> list[Entry]:
    """The entries that inference may start from: accepted, or usable by observation alone.

    Each is scored by its observed evidence, or 1 if accepted, so guesses never feed on guesses.
    """
    scored = "(SELECT * REPLACE (if(status = 'accepted', 1, observed_score) AS score) FROM entries)"
    return select(db, f"{IN_PAIR} AND {IS_ATTESTED}", pair, scored)


def by_id(db: Connection, entry_id: str) -> Entry | None:
    """The entry that has this id, or had it before its sign was named otherwise."""
    now = db.execute("SELECT entry_id FROM former_ids WHERE id = ?", [entry_id]).fetchall()
    return next(iter(select_few(db, "id = ?", now[0] if now else [entry_id])), None)


def by_ids(db: Connection, ids: Collection[str]) -> list[Entry]:
    return select(db, "id IN (SELECT unnest(string_split(?, ' ')))", [" ".join(ids)])


def rejected_ids(db: Connection) -> set[str]:
    """The ids that the rejected entries of every pair have, or had."""
    former = f"SELECT id FROM former_ids WHERE entry_id IN ({REJECTED_IDS})"
    return {row[0] for row in db.execute(f"{REJECTED_IDS} UNION {former}").fetchall()}


def count(db: Connection, pair: Pair, statuses: Collection[str]) -> int:
    """How many of a pair's entries have one of the statuses, among which may be `all`."""
    query = f"SELECT count(*) FROM entries WHERE {IN_PAIR} AND list_has_any([status, 'all'], ?)"
    return int(db.execute(query, [*pair, list(statuses)]).fetchall()[0][0])


def pairs(db: Connection) -> dict[Pair, int]:
    """Each stored pair with its number of entries, largest first."""
    rows = db.execute(
        "SELECT source_lang, target_lang, count(*) AS n FROM entries"
        " GROUP BY ALL ORDER BY n DESC, 1, 2"
    ).fetchall()
    return {Pair(source, target): count for source, target, count in rows}


def fingerprint(db: Connection, pair: Pair) -> str:
    """A checksum of what was observed or decided for a pair, to put among a run's inputs."""
    [(count, total)] = db.execute(
        f"""
        SELECT count(*), sum(md5_number_lower(concat_ws(' ', id, status, observed_score)))
        FROM entries WHERE {IN_PAIR} AND (observed_score > 0 OR status <> 'candidate')
        """,
        list(pair),
    ).fetchall()
    return f"{count}:{total or 0:x}"


def evidence_for(db: Connection, entry_ids: Sequence[str]) -> dict[str, list[tuple[str, Evidence]]]:
    """For each entry, the evidence that counts, strongest first, with the name of its run."""
    rows = db.execute(
        f"""
        SELECT entry_id, runs.name, source, target, method, score, reason, pos, frequency,
            details, parents, copied
        FROM evidence JOIN runs ON runs.id = run_id
        WHERE entry_id IN (SELECT unnest(?::VARCHAR[]))
            AND NOT list_has_any(parents, ARRAY({REJECTED_IDS}))
        ORDER BY score DESC, run_id, evidence.rowid
        """,
        [list(entry_ids)],
    ).fetchall()
    found: dict[str, list[tuple[str, Evidence]]] = {entry_id: [] for entry_id in entry_ids}
    for entry_id, run, source, target, method, score, reason, pos, frequency, *rest in rows:
        details, parents, copied = json.loads(rest[0]), tuple(rest[1]), rest[2]
        evidence = Evidence(
            source, target, method, score, reason, pos, frequency, details, parents, copied
        )
        found[entry_id].append((run, evidence))
    return found
