"""What the review queue is ordered by, and the entries that reviewers have put off."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple

from lexforge.languages import Pair
from lexforge.records import CANDIDATE, OBSERVED_METHODS
from lexforge.store.entries import IN_PAIR
from lexforge.store.schema import Connection

_KIND = "hash(pos, methods, status)"


class Kind(NamedTuple):
    """What many entries have in common, and a filter may ask for."""

    pos: str
    methods: tuple[str, ...]
    status: str

    @property
    def is_form(self) -> bool:
        """Whether it only guesses that a word is a form of another, whose entry settles it."""
        inferred = set(OBSERVED_METHODS).isdisjoint(self.methods)
        return "inflection" in self.methods and inferred and self.status == CANDIDATE


def key_of(entry_id: str) -> int:
    return int(entry_id[1:], 16)


def id_of(key: int) -> str:
    return f"e{key:016x}"


def standings(
    db: Connection, pair: Pair, words: Sequence[str] = ()
) -> tuple[dict[str, Any], dict[str, dict[int, Any]]]:
    """All of a pair's entries, or those of `words` and of words spelled like them, as columns.

    The columns source, target and kind hold hashes, and the second result says of what. `key` is
    as `key_of` gives it. `alike` is 2 if the sides are spelled the same, and 1 if they start so.
    """
    # A condition on `source_key` lets DuckDB skip most of the table.
    among = f"source_key IN ({', '.join(['strip_accents(lower(?))'] * len(words))})"
    db.execute(
        f"""
        CREATE OR REPLACE TEMP TABLE outlined AS
        SELECT id, source, target, pos, methods, status, score, rank, links, frequency,
            (source_key = target_key)::TINYINT + (source_key[:4] = target_key[:4])::TINYINT AS alike
        FROM entries WHERE {IN_PAIR} AND {among if words else "true"}
        """,
        [*pair, *words],
    )
    columns = db.execute(
        f"""
        SELECT ('0x' || id[2:])::UBIGINT AS key, hash(source) AS source, hash(target) AS target,
            {_KIND} AS kind, score, rank, round(coalesce(links, 0))::INT AS links,
            frequency::FLOAT AS frequency, coalesce(dependants, 0)::INT AS dependants, alike
        FROM outlined LEFT JOIN (
            SELECT parent AS id, count(DISTINCT source) AS dependants
            FROM (SELECT source, unnest(parents) AS parent FROM evidence WHERE joined_parents <> '')
            WHERE parent IN (SELECT id FROM outlined) GROUP BY parent
        ) USING (id)
        """
    ).fetchnumpy()
    names = {
        side: dict(db.execute(f"SELECT DISTINCT hash({side}), {side} FROM outlined").fetchall())
        for side in ("source", "target")
    }
    rows = db.execute(f"SELECT DISTINCT {_KIND}, pos, methods, status FROM outlined").fetchall()
    kinds = {k: Kind(pos, tuple(methods.split(",")), status) for k, pos, methods, status in rows}
    db.execute("DROP TABLE outlined")
    return dict(columns), {**names, "kind": kinds}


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
