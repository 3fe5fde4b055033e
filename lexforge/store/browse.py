"""What the workbench asks of the store: searches, histories and the overview.

A page opens the file afresh, so nothing is cached, and a query costs what its columns cost to
unpack. Numbers are cheap and text is dear. Entries are stored in the order of `source_key`, so a
condition on that column skips most of the table.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import Literal, NamedTuple

from lexforge.languages import Pair
from lexforge.records import ACCEPTED, REJECTED, Entry
from lexforge.store.entries import (
    BEARS_ON_TRANSLATION,
    COLUMNS,
    IN_PAIR,
    as_entry,
    select,
    select_few,
)
from lexforge.store.schema import Connection

Side = Literal["source", "target"]

NO_LETTER = "#"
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


def filmed(db: Connection) -> frozenset[str]:
    """The names of the signs that have a clip, or a use in a recording with a video."""
    rows = db.execute(
        """
        WITH recorded AS MATERIALIZED (
            FROM sentences SEMI JOIN media USING (run_id, origin) WHERE start_ms IS NOT NULL
        )
        SELECT DISTINCT coalesce(name, written) FROM (
            SELECT lang, written FROM clips
            UNION SELECT target_lang, unnest(target_words) FROM recorded
            UNION SELECT source_lang, unnest(source_words) FROM recorded
        ) LEFT JOIN (FROM spellings WHERE whole) USING (lang, written)
        WHERE lang IN (SELECT lang FROM sign_names)
        """
    ).fetchall()
    return frozenset(name for (name,) in rows)


def recordings(db: Connection) -> frozenset[str]:
    """The recordings that name a video."""
    return frozenset(name for (name,) in db.execute("SELECT origin FROM media").fetchall())


def locations(db: Connection) -> frozenset[str]:
    """Every video that the store names."""
    rows = db.execute("SELECT location FROM clips UNION SELECT location FROM media").fetchall()
    return frozenset(location for (location,) in rows)


def runs_named(db: Connection, names: Sequence[str]) -> list[int]:
    """The ids of the runs that read one of these files or folders."""
    rows = db.execute("SELECT id FROM runs WHERE list_contains(?, name)", [list(names)]).fetchall()
    return [run for (run,) in rows]


def _collation(db: Connection, languages: Sequence[str]) -> str:
    """The first of the languages whose alphabetical order DuckDB knows."""
    known = {name for (name,) in db.execute("PRAGMA collations").fetchall()}
    return next((code for code in languages if code in known), "en")


def _pattern(key: str) -> str:
    """A regular expression for a search key with wildcards."""
    special = {"*": ".*", "?": ".", " ": "[ _-]", "_": "[ _-]", "-": "[ _-]"}
    return "".join(special.get(letter) or re.escape(letter) for letter in key)


def _words(side: Side, condition: str) -> str:
    if side == "source":
        return (
            f"SELECT source AS word, source_key AS key FROM entries WHERE rank = 1 AND {condition}"
        )
    return f"SELECT DISTINCT target AS word, target_key AS key FROM entries WHERE {condition}"


def search(
    db: Connection, pair: Pair, side: Side, spellings: Sequence[str], offset: int, limit: int
) -> tuple[list[tuple[str, bool]], int]:
    """A page of one side's words that match, each with whether it is all of a spelling.

    The first spelling is the query, which a word must contain, or match whole if it has `*` or
    `?`. The others, such as its lemmas, must be the whole word. Whole words come first, then those
    that start with the query, each in alphabetical order. Case and accents are ignored, and a
    space, a hyphen and an underscore stand for one another.
    """
    keys = db.execute("SELECT strip_accents(lower(unnest(?::VARCHAR[])))", [list(spellings)])
    query, *others = (key for (key,) in keys.fetchall())
    pattern, wild = _pattern(query), bool({"*", "?"} & {*query})
    whole = "|".join([re.escape(query) if wild else pattern, *map(re.escape, others)])
    wanted = f"^{pattern}$" if wild else pattern
    if others:
        wanted += f"|^(?:{whole})$"
    words = _words(side, f"{IN_PAIR} AND regexp_matches({side}_key, ?)")
    order = "regexp_matches(key, ?) DESC"
    return _page(db, pair, side, words, order, [*pair, wanted, whole, f"^{pattern}", limit, offset])


def _page(
    db: Connection, pair: Pair, side: Side, words: str, order: str, parameters: Sequence[object]
) -> tuple[list[tuple[str, bool]], int]:
    # Glosses sort as the spoken language that lends them its words.
    collation = _collation(db, pair if side == "source" else pair.reversed())
    rows = db.execute(
        f"""
        WITH words AS MATERIALIZED ({words})
        SELECT word, regexp_full_match(key, ?) AS whole, (SELECT count(*) FROM words) FROM words
        ORDER BY whole DESC, {order}, word COLLATE "{collation}", word LIMIT ? OFFSET ?
        """,
        list(parameters),
    ).fetchall()
    return [(word, whole) for word, whole, _ in rows], rows[0][2] if rows else 0


def starting_with(
    db: Connection, pair: Pair, side: Side, letter: str, offset: int, limit: int
) -> tuple[list[tuple[str, bool]], int]:
    """As `search`, for all the words, or those under one of `initials`."""
    pattern = r"^\PL" if letter == NO_LETTER else f"^{re.escape(letter)}"
    words = _words(side, f"{IN_PAIR} AND regexp_matches({side}_key, ?)")
    return _page(db, pair, side, words, "whole", [*pair, pattern, "", limit, offset])


def initials(db: Connection, pair: Pair, side: Side) -> list[str]:
    """The letters that one side's words start with, and `NO_LETTER` if some start otherwise."""
    rows = db.execute(
        f"SELECT DISTINCT unicode({side}_key) FROM entries WHERE {IN_PAIR} AND {side}_key <> ''",
        list(pair),
    ).fetchall()
    return sorted({chr(code) if chr(code).isalpha() else NO_LETTER for (code,) in rows})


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


def with_targets(db: Connection, pair: Pair, targets: Collection[str]) -> list[Entry]:
    """The entries for translation that have one of these targets."""
    among = f"target IN ({', '.join('?' * len(targets)) or 'NULL'})"
    return select_few(db, f"{IN_PAIR} AND {among} AND {BEARS_ON_TRANSLATION}", [*pair, *targets])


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


def glosses_at(db: Connection, lang: str, sentence: tuple[str, int]) -> list[str]:
    """The glosses of the sentences that start at this time of this recording."""
    rows = db.execute(
        "SELECT unnest(if(target_lang = $1, target_words, source_words)) FROM sentences"
        " WHERE origin = $2 AND start_ms = $3 AND $1 IN (source_lang, target_lang)",
        [lang, *sentence],
    ).fetchall()
    return [gloss for (gloss,) in rows]
