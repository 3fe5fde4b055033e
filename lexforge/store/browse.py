"""What the workbench asks of the store: searches, the review queue and the overview.

A page opens the file afresh, so nothing is cached, and a query costs what its columns cost to
unpack. Numbers are cheap and text is dear. Entries are stored in the order of `source_key`, so a
condition on that column skips most of the table.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from lexforge.languages import Pair
from lexforge.records import CANDIDATE, Entry
from lexforge.store.entries import BEARS_ON_TRANSLATION, COLUMNS, IN_PAIR, as_entry, select
from lexforge.store.schema import Connection

Side = Literal["source", "target"]

# Frequent and uncertain: the doubt s(1 - s) peaks at the score where an entry becomes usable.
_USEFULNESS = "ln(2 + frequency) * score * (1 - score)"
_BRIEF = "source, target, pos, score, status"


class Brief(NamedTuple):
    """As much of an entry as a list of words shows."""

    source: str
    target: str
    pos: str
    score: float
    status: str


class Stretch(NamedTuple):
    """A part of the review queue."""

    entries: list[Brief]
    previous: Brief | None
    passed: int  # entries before this part
    total: int


@dataclass(frozen=True, slots=True)
class Filter:
    """Which entries to review. An empty method or status stands for any."""

    method: str = ""
    status: str = CANDIDATE
    min_score: float = 0.0
    max_score: float = 1.0


class Group(NamedTuple):
    """A count of the entries that share their methods, status and tenth of the score range."""

    methods: tuple[str, ...]
    status: str
    tenth: int
    size: int


class Act(NamedTuple):
    """A decision as a history shows it."""

    pair: Pair
    source: str
    target: str
    action: str
    note: str
    reviewer: str
    decided_at: str
    undone: bool


def pairs(db: Connection) -> list[Pair]:
    """The pairs that a run or a reviewer has worked on."""
    rows = db.execute(
        "SELECT source_lang, target_lang FROM runs"
        " UNION SELECT source_lang, target_lang FROM standing_decisions ORDER BY ALL"
    ).fetchall()
    return [Pair(*row) for row in rows]


def _collation(db: Connection, languages: Sequence[str]) -> str:
    """The first of the languages whose alphabetical order DuckDB knows."""
    known = {name for (name,) in db.execute("PRAGMA collations").fetchall()}
    return next((code for code in languages if code in known), "en")


def search(
    db: Connection, pair: Pair, side: Side, query: str, offset: int, limit: int
) -> tuple[list[tuple[str, bool]], int]:
    """A page of one side's words that contain `query`, each with whether it is all of the word.

    Whole words come first, then those that start with it, each in alphabetical order. Case and
    accents are ignored, and a space, a hyphen and an underscore stand for one another.
    """
    [(key,)] = db.execute("SELECT strip_accents(lower(?))", [query]).fetchall()
    pattern = "[ _-]".join(re.escape(part) for part in re.split("[ _-]", key))
    # Glosses sort as the spoken language that lends them its words.
    collation = _collation(db, pair if side == "source" else pair.reversed())
    matching = f"{IN_PAIR} AND regexp_matches({side}_key, ?)"
    if side == "source":
        words = (
            f"SELECT source AS word, source_key AS key FROM entries WHERE rank = 1 AND {matching}"
        )
    else:
        words = f"SELECT DISTINCT target AS word, target_key AS key FROM entries WHERE {matching}"
    rows = db.execute(
        f"""
        WITH words AS MATERIALIZED ({words})
        SELECT word, regexp_full_match(key, ?) AS whole, (SELECT count(*) FROM words) FROM words
        ORDER BY whole DESC, regexp_matches(key, ?) DESC, word COLLATE "{collation}", word
        LIMIT ? OFFSET ?
        """,
        [*pair, pattern, pattern, f"^{pattern}", limit, offset],
    ).fetchall()
    return [(word, whole) for word, whole, _ in rows], rows[0][2] if rows else 0


def translations(
    db: Connection, pair: Pair, side: Side, words: Sequence[str], limit: int
) -> dict[str, tuple[list[Brief], int]]:
    """For each word of one side, its best translations and how many it has in all."""
    if not words:
        return {}
    order = (
        "rank"
        if side == "source"
        else "status = 'accepted' DESC, status = 'rejected', score DESC, source"
    )
    rows = db.execute(
        f"""
        SELECT {side}, {_BRIEF}, count(*) OVER (PARTITION BY {side}),
            row_number() OVER (PARTITION BY {side} ORDER BY {order}) AS place
        FROM entries WHERE {IN_PAIR} AND {side} IN ({", ".join("?" * len(words))})
        QUALIFY place <= ? ORDER BY place
        """,
        [*pair, *words, limit],
    ).fetchall()
    found: dict[str, tuple[list[Brief], int]] = {}
    for word, *fields, count, _ in rows:
        found.setdefault(word, ([], count))[0].append(Brief(*fields))
    return found


def of_source(db: Connection, pair: Pair, source: str) -> list[Entry]:
    """A word's entries, by rank."""
    rows = db.execute(
        f"SELECT {COLUMNS} FROM entries"
        f" WHERE {IN_PAIR} AND source_key = strip_accents(lower(?)) ORDER BY rank",
        [*pair, source],
    ).fetchall()
    return [as_entry(row) for row in rows if row[0] == source]


def stem(key: str) -> str:
    """The first word of a search key, less the two letters that a suffix may have replaced."""
    first = key.partition(" ")[0]
    return first[: max(len(first) - 2, 2)]


def with_stems(db: Connection, pair: Pair, side: Side, stems: Collection[str]) -> list[Entry]:
    """The entries for translation whose word on one side has one of the stems of `stem`."""
    first = f"split_part({side}_key, ' ', 1)"
    return select(
        db,
        f"{IN_PAIR} AND left({first}, greatest(length({first}) - 2, 2))"
        f" IN (SELECT unnest(?::VARCHAR[])) AND {BEARS_ON_TRANSLATION}",
        [*pair, list(stems)],
    )


def with_ids(db: Connection, ids: Sequence[str]) -> list[Brief]:
    if not ids:
        return []
    rows = db.execute(
        f"SELECT {_BRIEF} FROM entries WHERE id IN ({', '.join('?' * len(ids))}) ORDER BY source",
        list(ids),
    ).fetchall()
    return [Brief(*row) for row in rows]


def queue(
    db: Connection, pair: Pair, wanted: Filter, start: tuple[str, str] | None, limit: int
) -> Stretch:
    """The entries to review, most useful first, from the one whose words are `start`.

    A place is kept by its words and not by counting, because decisions shorten the queue.
    """
    where = f"{IN_PAIR} AND score BETWEEN ? AND ?"
    parameters: list[object] = [*pair, wanted.min_score, wanted.max_score]
    if wanted.status:
        where += " AND status = ?"
        parameters.append(wanted.status)
    if wanted.method:
        where += " AND contains(',' || methods || ',', ?)"
        parameters.append(f",{wanted.method},")
    queued = f"(SELECT {_BRIEF}, {_USEFULNESS} AS use FROM entries WHERE {where})"

    use, words = float("inf"), start or ("", "")
    if start and (
        known := db.execute(
            f"SELECT {_USEFULNESS} FROM entries WHERE {IN_PAIR}"
            " AND source_key = strip_accents(lower(?)) AND source = ? AND target = ?",
            [*pair, start[0], *start],
        ).fetchone()
    ):
        [use] = known
    # Numbers alone narrow the stretch down, so that words are read only to settle ties.
    [(total, above, high, lower)] = db.execute(
        "SELECT count(*), count(*) FILTER (use > ?), min(use) FILTER (use > ?),"
        f" max(use, ?) FILTER (use < ?) FROM {queued}",
        [use, use, limit, use, *parameters],
    ).fetchall()
    rows = db.execute(
        f"""
        WITH near AS MATERIALIZED (
            SELECT *, use > ? OR use = ? AND (source < ? OR source = ? AND target < ?) AS passed
            FROM {queued} WHERE use BETWEEN ? AND ?
        )
        SELECT {_BRIEF}, passed, (SELECT count(*) FROM near WHERE passed AND use = ?) FROM (
            (FROM near WHERE passed ORDER BY use, source DESC, target DESC LIMIT 1)
            UNION ALL
            (FROM near WHERE NOT passed ORDER BY use DESC, source, target LIMIT ?)
        ) ORDER BY use DESC, source, target
        """,
        [
            use, use, words[0], *words, *parameters,
            min(lower or [use]), use if high is None else high, use, limit,
        ],
    ).fetchall()  # fmt: skip
    return Stretch(
        [Brief(*row[:5]) for row in rows if not row[5]],
        next((Brief(*row[:5]) for row in rows if row[5]), None),
        above + (rows[0][6] if rows else 0),
        total,
    )


def groups(db: Connection, pair: Pair) -> list[Group]:
    rows = db.execute(
        "SELECT methods, status, least(floor(score * 10 + 1e-9), 9)::INTEGER, count(*)"
        f" FROM entries WHERE {IN_PAIR} GROUP BY ALL",
        list(pair),
    ).fetchall()
    return [Group(tuple(methods.split(",")), *rest) for methods, *rest in rows]


def sizes(db: Connection, pair: Pair) -> tuple[int, int]:
    """How many source words and how many sentence pairs there are."""
    [(words, sentences)] = db.execute(
        f"SELECT (SELECT count(*) FROM entries WHERE {IN_PAIR} AND rank = 1),"
        f" (SELECT count(*) FROM sentences WHERE {IN_PAIR})",
        [*pair, *pair],
    ).fetchall()
    return words, sentences


def _acts(db: Connection, where: str, parameters: Sequence[object], limit: int) -> list[Act]:
    rows = db.execute(
        f"""
        SELECT source_lang, target_lang, source, target, action, note, reviewer,
            strftime(decided_at, '%Y-%m-%d %H:%M'),
            id IN (SELECT undoes FROM decisions WHERE undoes IS NOT NULL)
        FROM decisions WHERE {where} ORDER BY uid DESC LIMIT ?
        """,
        [*parameters, limit],
    ).fetchall()
    return [Act(Pair(*row[:2]), *row[2:]) for row in rows]


def history(db: Connection, entry_id: str, limit: int) -> list[Act]:
    """What was done to an entry, newest first."""
    return _acts(db, "coalesce(undoes, id) IN (SELECT decision_id FROM decided WHERE entry_id = ?)", [entry_id], limit)


def recent(db: Connection, pair: Pair, limit: int) -> list[Act]:
    """A pair's latest decisions, with those since undone marked."""
    return _acts(db, f"{IN_PAIR} AND action <> 'undo'", pair, limit)


def decisions_by_day(db: Connection, pair: Pair, days: int) -> list[tuple[str, int, int]]:
    """The latest days of review, oldest first, with the numbers accepted and rejected."""
    rows = db.execute(
        f"""
        SELECT strftime(decided_at, '%Y-%m-%d') AS day,
            count(*) FILTER (action = 'accept'), count(*) FILTER (action = 'reject')
        FROM standing_decisions WHERE {IN_PAIR} AND action IN ('accept', 'reject')
        GROUP BY day ORDER BY day DESC LIMIT ?
        """,
        [*pair, days],
    ).fetchall()
    return rows[::-1]
