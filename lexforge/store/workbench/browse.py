"""What the workbench asks of the store: searches, histories and the overview.

A page opens the file afresh, so nothing is cached, and a query costs what its columns cost to
unpack. Numbers are cheap and text is dear. Entries are stored in the order of `source_key`, so a
condition on that column skips most of the table.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple

from lexforge.languages import Pair, is_signed
from lexforge.records import ACCEPTED, REJECTED, Entry
from lexforge.store.entries import (
    BEARS_ON_TRANSLATION,
    COLUMNS,
    IN_PAIR,
    as_entry,
    select,
    select_few,
)
from lexforge.store.inventory import names
from lexforge.store.schema import Connection
from lexforge.store.sentences import Sought

Side = Literal["source", "target"]
SIDES: tuple[Side, ...] = ("source", "target")

_BRIEF = "source, target, pos, score, status"


class Brief(NamedTuple):
    """As much of an entry as a list of words shows."""

    source: str
    target: str
    pos: str
    score: float
    status: str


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
    value: str
    sense: int | None
    act: str
    size: int  # the decisions that were made in that act


def pairs(db: Connection) -> list[Pair]:
    """The pairs that a run or a reviewer has worked on."""
    rows = db.execute(
        "SELECT source_lang, target_lang FROM runs"
        " UNION SELECT source_lang, target_lang FROM standing_decisions ORDER BY ALL"
    ).fetchall()
    return [Pair(*row) for row in rows]


def version(db: Connection) -> tuple[tuple[object, ...], int]:
    """What changes with each run and each new name of a sign; and the latest decision's id."""
    [(*runs, last)] = db.execute(
        """
        SELECT (SELECT bit_xor(hash(id, finished_at, inputs)) FROM runs),
            (SELECT bit_xor(hash(written, name)) FROM spellings),
            (SELECT coalesce(max(id), 0) FROM decisions)
        """
    ).fetchall()
    return tuple(runs), last


def runs_named(db: Connection, files: Sequence[str]) -> list[int]:
    """The ids of the runs that read one of these files or folders."""
    rows = db.execute("SELECT id FROM runs WHERE list_contains(?, name)", [list(files)]).fetchall()
    return [run for (run,) in rows]


def _collation(db: Connection, languages: Sequence[str]) -> str:
    """The first of the languages whose alphabetical order DuckDB knows."""
    known = {name for (name,) in db.execute("PRAGMA collations").fetchall()}
    return next((code for code in languages if code in known), "en")


def keys_of(db: Connection, texts: Sequence[str]) -> list[str]:
    """Texts as `source_key` and `target_key` would have them."""
    rows = db.execute("SELECT strip_accents(lower(unnest(?::VARCHAR[])))", [list(texts)])
    return [key for (key,) in rows.fetchall()]


def headwords(db: Connection, pair: Pair, side: Side) -> list[tuple[str, str]]:
    """One side's words with their keys, in alphabetical order."""
    # Glosses sort as the spoken language that lends them its words.
    collation = _collation(db, pair if side == "source" else pair.reversed())
    return db.execute(
        f"""
        SELECT word, strip_accents(lower(word))
        FROM (SELECT DISTINCT {side} AS word FROM entries WHERE {IN_PAIR})
        ORDER BY word COLLATE "{collation}", word
        """,
        list(pair),
    ).fetchall()


def touched(db: Connection, after: int) -> list[str]:
    """The source words whose entries the decisions after this id may have changed."""
    rows = db.execute(
        """
        WITH own AS MATERIALIZED (
            FROM decided WHERE entry_id <> '' AND (
                decision_id > $1 OR decision_id IN (SELECT undoes FROM decisions WHERE id > $1))
        )
        SELECT source FROM own UNION SELECT source
        FROM (SELECT source, unnest(parents) AS parent FROM evidence WHERE joined_parents <> '')
        WHERE parent IN (SELECT entry_id FROM own)
        """,
        [after],
    )
    return [word for (word,) in rows.fetchall()]


def renamed(db: Connection, lang: str, spelling: str) -> list[str]:
    """The names of the signs that have been written so, whatever the case and accents."""
    key = "replace(strip_accents(lower({})), '_', '-')".format
    query = f"SELECT DISTINCT name FROM spellings WHERE lang = ? AND {key('written')} = {key('?')}"
    return [name for (name,) in db.execute(query, [lang, spelling]).fetchall()]


def in_other_pairs(db: Connection, pair: Pair, word: str) -> list[Entry]:
    """The entries of the store's other pairs that have the word on either side."""
    either = "(source_key = strip_accents(lower(?)) OR target_key = strip_accents(lower(?)))"
    return select_few(db, f"NOT ({IN_PAIR}) AND {either}", [*pair, word, word])


def of_source(db: Connection, pair: Pair, source: str) -> dict[Entry, int]:
    """A word's entries by rank, each with how often the corpora link it."""
    rows = db.execute(
        f"SELECT {COLUMNS}, round(coalesce(links, 0))::BIGINT FROM entries"
        f" WHERE {IN_PAIR} AND source_key = strip_accents(lower(?)) ORDER BY rank",
        [*pair, source],
    ).fetchall()
    return {as_entry(row[:-1]): row[-1] for row in rows if row[0] == source}


def of_sign(db: Connection, pair: Pair, side: Side, gloss: str, limit: int) -> list[Entry]:
    """The entries that have this sign alone on one side, best first."""
    where = f"{IN_PAIR} AND {side} = ?"
    best = f"{where} ORDER BY sense IS NULL, status = 'accepted' DESC, score DESC LIMIT {limit}"
    found = select_few(db, best, [*pair, gloss])
    return sorted(
        found, key=lambda e: (e.status != ACCEPTED, e.status == REJECTED, -(e.score or 0))
    )


def for_translating(db: Connection, pair: Pair, side: Side, words: Collection[str]) -> list[Entry]:
    """The entries that bear on a translation and have one of these words on one side."""
    among = f"{side} IN (SELECT unnest(string_split(?, chr(31))))"
    where = f"{IN_PAIR} AND {among} AND {BEARS_ON_TRANSLATION}"
    return select(db, where, [*pair, "\x1f".join(words)]) if words else []


def sought(db: Connection, pair: Pair, source: str, target: str) -> Sought:
    """`sentences.seeking`, for words that are known to be spelled as entries spell them."""
    ours, theirs = (
        names.writings_of(db, lang, text)[1:] if text and is_signed(lang) else []
        for lang, text in zip(pair, (source, target), strict=True)
    )
    return Sought(pair, source, target, spellings=(ours, theirs))


def with_ids(db: Connection, ids: Sequence[str]) -> list[Brief]:
    if not ids:
        return []
    rows = db.execute(
        f"SELECT {_BRIEF} FROM entries WHERE id IN ({', '.join('?' * len(ids))}) ORDER BY source",
        list(ids),
    ).fetchall()
    return [Brief(*row) for row in rows]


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
            id IN (SELECT undoes FROM decisions WHERE undoes IS NOT NULL),
            coalesce(value, ''), number, act, size
        FROM decisions JOIN (SELECT batch, count(*) AS size FROM decisions GROUP BY 1) USING (batch)
        WHERE {where} ORDER BY uid DESC LIMIT ?
        """,
        [*parameters, limit],
    ).fetchall()
    return [Act(Pair(*row[:2]), *row[2:]) for row in rows]


def _history(db: Connection, condition: str, parameters: Sequence[object], limit: int) -> list[Act]:
    decided = f"coalesce(undoes, id) IN (SELECT decision_id FROM decided WHERE {condition})"
    return _acts(db, decided, parameters, limit)


def history(db: Connection, entry_id: str, limit: int) -> list[Act]:
    """What was done to an entry, newest first."""
    return _history(db, "entry_id = ?", [entry_id], limit)


def sign_history(db: Connection, side: Side, gloss: str, limit: int) -> list[Act]:
    """What was done to a sign and its entries, under any of its names."""
    return [act for act in _history(db, f"{side} = ?", [gloss], limit) if act.action != "undo"]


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
