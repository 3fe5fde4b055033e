"""What the review queue is ordered by, and the entries that reviewers have put off."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from lexforge.languages import Pair
from lexforge.store.browse import among
from lexforge.store.entries import IN_PAIR
from lexforge.store.schema import Connection

_KIND = "hash(pos, methods, status)"


class Kind(NamedTuple):
    """What many entries have in common, and a filter may ask for."""

    pos: str
    methods: tuple[str, ...]
    status: str


class Standings(NamedTuple):
    """Entries as columns of numbers, with the texts that some of those stand for."""

    # key (see `key_of`), word, kind, score, rank, links, frequency, dependants, and alike:
    # 2 if the two sides are spelled the same, 1 if they start so, or else 0
    columns: dict[str, Any]
    words: dict[int, str]
    kinds: dict[int, Kind]


def key_of(entry_id: str) -> int:
    return int(entry_id[1:], 16)


def standings(db: Connection, pair: Pair, words: Sequence[str] = ()) -> Standings:
    """All of a pair's entries, or those of `words` and of words spelled like them."""
    scope = f"entries WHERE {IN_PAIR} AND {among('source', words) if words else 'true'}"
    parameters = [*pair, *words]
    columns = db.execute(
        f"""
        SELECT ('0x' || id[2:])::UBIGINT AS key, hash(source) AS word, {_KIND} AS kind, score, rank,
            coalesce(links, 0) AS links, frequency, coalesce(dependants, 0) AS dependants,
            (source_key = target_key)::INT + (source_key[:4] = target_key[:4])::INT AS alike
        FROM (FROM {scope}) LEFT JOIN (
            SELECT parent AS id, count(DISTINCT source) AS dependants
            FROM (SELECT source, unnest(parents) AS parent FROM evidence WHERE joined_parents <> '')
            GROUP BY parent
        ) USING (id)
        """,
        parameters,
    ).fetchnumpy()
    named = db.execute(f"SELECT hash(source), source FROM {scope} AND rank = 1", parameters)
    sources = dict(named.fetchall())
    rows = db.execute(f"SELECT DISTINCT {_KIND}, pos, methods, status FROM {scope}", parameters)
    kinds = {k: Kind(pos, tuple(ms.split(",")), status) for k, pos, ms, status in rows.fetchall()}
    return Standings(columns, sources, kinds)


def hashes(db: Connection, words: Sequence[str]) -> list[int]:
    """What stands for these words in the column `word`."""
    rows = db.execute("SELECT hash(unnest(?::VARCHAR[]))", [list(words)])
    return [each for (each,) in rows.fetchall()]


def of_words(db: Connection, pair: Pair, words: Sequence[str]) -> dict[int, tuple[Any, ...]]:
    """By key, the id, source, target, pos, score, status and links of these words' entries."""
    if not words:
        return {}
    rows = db.execute(
        "SELECT id, source, target, pos, score, status, coalesce(links, 0) FROM entries"
        f" WHERE {IN_PAIR} AND {among('source', words)}",
        [*pair, *words],
    ).fetchall()
    return {key_of(row[0]): row for row in rows}


def skipped(db: Connection, reviewer: str) -> list[int]:
    """The keys of the entries that a reviewer has put off."""
    rows = db.execute(
        "SELECT coalesce(former_ids.entry_id, skips.entry_id)"
        " FROM skips LEFT JOIN former_ids ON id = skips.entry_id WHERE reviewer = ?",
        [reviewer],
    ).fetchall()
    return [key_of(entry_id) for (entry_id,) in rows]


def skip(db: Connection, reviewer: str, entry_id: str) -> None:
    db.execute("INSERT INTO skips SELECT ?, ? EXCEPT FROM skips", [reviewer, entry_id])


def clear_skips(db: Connection, reviewer: str) -> None:
    db.execute("DELETE FROM skips WHERE reviewer = ?", [reviewer])
