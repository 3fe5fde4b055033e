"""Runs, and the evidence, sentences and rules that each one holds."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from itertools import islice
from typing import Any

import duckdb
import orjson

from lexforge.heap import release
from lexforge.languages import Pair
from lexforge.records import (
    OBSERVED_METHODS,
    Evidence,
    Media,
    Outcome,
    Rule,
    Run,
    SentenceColumns,
    SignRecord,
)
from lexforge.store import scores
from lexforge.store.connection import is_shared
from lexforge.store.entries import IS_USABLE
from lexforge.store.inventory import names, signs
from lexforge.store.loading import SEPARATOR, Rows, load
from lexforge.store.schema import NOW, Connection, id_of, transaction
from lexforge.store.sentences import add_sentences
from lexforge.version import __version__
from lexforge.workers import cores

_ROWS = 4096  # at a time
_BYTES_A_THREAD = 40 * 2**20


def _plain(value: Any) -> Any:
    """What JSON lacks: numpy's numbers, and paths."""
    return value.item() if hasattr(value, "item") else str(value)


_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":"), default=_plain).encode


def _earlier(db: Connection, run: Run) -> dict[int, Mapping[str, int | float] | None]:
    """The runs that `run` replaces, each with its counts if it was the very same run.

    A file that was moved or copied is known by its checksum, so it is never counted twice.
    """
    rows = db.execute(
        "SELECT id, name, options, inputs, counts, version FROM runs"
        " WHERE command = ? AND source_lang = ? AND target_lang = ?",
        [run.command, *run.pair],
    ).fetchall()
    found = {}
    for run_id, name, options, inputs, counts, version in rows:
        same_inputs = list(json.loads(inputs).values()) == list(run.inputs.values())
        if name == run.name or (same_inputs and run.inputs):
            same = same_inputs and json.loads(options) == json.loads(_json(dict(run.options)))
            found[run_id] = json.loads(counts) if same and version == __version__ else None
    return found


def _outcome(db: Connection, run: Run, run_id: int, **fields: Any) -> Outcome:
    [(proposed, usable, rule_count)] = db.execute(
        f"""
        SELECT count(*), count(*) FILTER ({IS_USABLE}),
            (SELECT count(*) FROM rules WHERE run_id = $1)
        FROM entries WHERE id IN (SELECT entry_id FROM evidence WHERE run_id = $1)
        """,
        [run_id],
    ).fetchall()
    return Outcome(
        run.command,
        str(run.pair),
        run.name,
        proposed=proposed,
        usable=usable,
        rules=rule_count,
        **fields,
    )


def unchanged(db: Connection, run: Run) -> Outcome | None:
    """What this very run gave before, if the store holds it."""
    earlier = _earlier(db, run)
    for run_id, counts in earlier.items():
        if counts is not None and len(earlier) == 1:
            return _outcome(db, run, run_id, unchanged=True, counts=counts)
    return None


EVIDENCE = (
    "source pos target method score reason frequency details parents copied links sense qualifier"
)


def _batches(items: Iterable[Any], size: int) -> Iterator[list[Any]]:
    items = iter(items)
    return iter(lambda: list(islice(items, size)), [])


def _evidence_row(e: Evidence) -> tuple[Any, ...]:
    details = e.details
    return (
        e.source, e.pos, e.target, e.method, e.score, e.reason, e.frequency,
        orjson.dumps(details, _plain).decode(), SEPARATOR.join(e.parents), e.copied,
        details.get("count", -1.0), details.get("sense", 0), details.get("qualifier", ""),
    )  # fmt: skip


def _add_evidence(db: Connection, run_id: int, pair: Pair, rows: Rows) -> None:
    load(
        db,
        f"""
        INSERT INTO evidence
        SELECT {id_of("$2, $3")}, $1, $2, $3,
            source, pos, target, method, least(greatest(score, 0), 1), reason, frequency, details,
            parents, method IN {OBSERVED_METHODS}, copied, nullif(links, -1),
            nullif(sense, 0), nullif(qualifier, ''), NULL, NULL, NULL
        FROM batch
        """,
        EVIDENCE,
        rows,
        [run_id, *pair],
    )


@contextmanager
def _spilling(db: Connection, memory: int | None) -> Iterator[Callable[[], None]]:
    """A call after which DuckDB keeps what it holds past `memory` bytes on disk.

    That is safe for inserting and committing rows. A query with joins could run out of room.
    """
    limited = False

    def spill() -> None:
        nonlocal limited
        if memory and not is_shared(db):
            limited, threads = True, min(max(memory // _BYTES_A_THREAD, 1), cores())
            db.execute(f"SET threads = {threads}")
            with suppress(duckdb.OutOfMemoryException):  # it holds more already, and must
                db.execute(f"SET memory_limit = '{memory}B'")
            release()

    try:
        yield spill
    finally:
        if limited:
            with suppress(duckdb.Error):
                db.execute("RESET memory_limit; RESET threads")


def _delete(db: Connection, run_id: int) -> None:
    for table in ("evidence", "sentences", "rules", "sign_records", "clips", "media", "models"):
        db.execute(f"DELETE FROM {table} WHERE run_id = ?", [run_id])
    db.execute("DELETE FROM runs WHERE id = ?", [run_id])


def _refresh(db: Connection, pair: Pair) -> dict[str, int]:
    """Bring a pair's entries up to date, and count those that came and went."""
    ids = "SELECT id FROM entries WHERE source_lang = $1 AND target_lang = $2"
    db.execute(f"CREATE OR REPLACE TEMP TABLE earlier AS {ids}", list(pair))
    for each in {pair} | names.rename_all(db, pair):
        scores.refresh_pair(db, each)
    [(added, removed)] = db.execute(
        f"""
        SELECT count(*) FILTER (earlier.id IS NULL), count(*) FILTER (later.id IS NULL)
        FROM earlier FULL JOIN ({ids}) AS later ON earlier.id = later.id
        """,
        list(pair),
    ).fetchall()
    return {"added": added, "removed": removed}


def record(
    db: Connection,
    run: Run,
    evidence: Iterable[Evidence] = (),
    sentences: Iterable[SentenceColumns] = (),
    rules: Iterable[Rule] = (),
    counts: Mapping[str, int | float] | None = None,
    *,
    rows: Rows = (),  # more evidence, as the columns of EVIDENCE
    records: Sequence[SignRecord] = (),
    media: Mapping[str, Iterable[Media]] | None = None,
    memory: int | None = None,  # bytes of new rows to hold at a time
) -> Outcome:
    """Store a run in place of its earlier self, in one transaction."""
    with _spilling(db, memory) as spill, transaction(db):
        [(run_id,)] = db.execute("SELECT coalesce(max(id), 0) + 1 FROM runs").fetchall()
        for earlier in _earlier(db, run):
            _delete(db, earlier)
        for batch in _batches(map(_evidence_row, evidence), _ROWS):
            _add_evidence(db, run_id, run.pair, batch)
        _add_evidence(db, run_id, run.pair, rows)
        signs.add(db, run_id, records)
        signs.add_media(db, run_id, media or {})
        load(
            db,
            "INSERT INTO rules SELECT $1, $2, $3, * FROM batch",
            "kind sentence_type pattern result count total",
            ((r.kind, r.sentence_type, r.pattern, r.result, r.count, r.total) for r in rules),
            [run_id, *run.pair],
        )
        counts = dict(counts or {})
        db.execute(
            f"INSERT INTO runs VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, {NOW})",
            [
                run_id, run.command, *run.pair, run.name,
                _json(dict(run.options)), _json(dict(run.inputs)), _json(counts), __version__,
            ],
        )  # fmt: skip
        outcome = _outcome(db, run, run_id, counts=counts, **_refresh(db, run.pair))
        spill()
        add_sentences(db, run_id, run.pair, sentences)
        return outcome


def forget(db: Connection, run_id: int) -> Outcome | None:
    """Take a run out of the store with all that it gave, if there is such a run."""
    row = db.execute(
        "SELECT command, source_lang, target_lang, name FROM runs WHERE id = ?", [run_id]
    ).fetchone()
    if row is None:
        return None
    command, source, target, name = row
    with transaction(db):
        _delete(db, run_id)
        removed = _refresh(db, Pair(source, target))["removed"]
    return Outcome(command, str(Pair(source, target)), name, removed=removed)


def rules(db: Connection, pair: Pair) -> list[Rule]:
    """The pair's learned rules, with the counts of all runs added up."""
    rows = db.execute(
        """
        WITH own AS (SELECT * FROM rules WHERE source_lang = ? AND target_lang = ?),
        totals AS (
            SELECT kind, sentence_type, pattern, sum(total) AS total FROM (
                SELECT kind, sentence_type, pattern, run_id, max(total) AS total
                FROM own GROUP BY ALL
            ) GROUP BY ALL
        )
        SELECT kind, sentence_type, pattern, result, sum(count) AS cases, any_value(totals.total)
        FROM own JOIN totals USING (kind, sentence_type, pattern)
        GROUP BY ALL ORDER BY kind, sentence_type, pattern, cases DESC, result
        """,
        list(pair),
    ).fetchall()
    return [Rule(*row) for row in rows]
