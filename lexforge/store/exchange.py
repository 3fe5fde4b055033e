"""What importing and exporting ask of the store, and Parquet files, which DuckDB reads for us."""

from __future__ import annotations

import json
import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import duckdb

from lexforge.errors import InputError
from lexforge.formats.dictionaries.probabilities import NULL, Probabilities
from lexforge.languages import Pair
from lexforge.records import Run
from lexforge.store import runs
from lexforge.store.interrupts import interruptible
from lexforge.store.loading import load
from lexforge.store.schema import Connection
from lexforge.text import unpacking, writing

MAX_PARQUET_ROWS = 5_000_000


def imported_pairs(db: Connection) -> list[Pair]:
    rows = db.execute("SELECT DISTINCT source_lang, target_lang FROM runs WHERE command = 'import'")
    return [Pair(*row) for row in rows.fetchall()]


def held_by(db: Connection, run: Run) -> set[str]:
    """The entries with evidence from the runs that `run` would replace."""
    rows = db.execute(
        "SELECT entry_id FROM evidence WHERE run_id IN (SELECT unnest(?::INTEGER[]))",
        [list(runs._earlier(db, run))],
    )
    return {row[0] for row in rows.fetchall()}


class Said(NamedTuple):
    """A decision on an entry."""

    reviewer: str
    uid: str
    action: str
    status: str  # that it gives, if any
    note: str | None  # None if it leaves the note alone
    pos: str
    sense: int | None
    in_sheet: bool
    stands: bool  # it has not been undone


def histories(db: Connection) -> dict[str, list[Said]]:
    """The decisions on each entry that has any, oldest first."""
    rows = db.execute(
        """
        SELECT decided.entry_id, reviewer, uid, action,
            CASE action WHEN 'accept' THEN 'accepted' WHEN 'reject' THEN 'rejected'
                WHEN 'reset' THEN 'candidate' ELSE '' END,
            if(note <> '' OR action = 'note', note, NULL), pos, sense,
            entered_by IS NOT NULL OR starts_with(reviewer, 'file '),
            id IN (SELECT id FROM standing_decisions)
        FROM decisions JOIN decided ON decision_id = id WHERE decided.entry_id <> '' ORDER BY uid
        """
    ).fetchall()
    found: dict[str, list[Said]] = {}
    for entry, *said in rows:
        found.setdefault(entry, []).append(Said(*said))
    return found


def spellings(db: Connection, lang: str) -> dict[str, str]:
    """Each way in which a sign has been written, with its name."""
    rows = db.execute(
        "SELECT gloss, gloss FROM sign_names WHERE lang = $1"
        " UNION ALL SELECT written, name FROM spellings WHERE lang = $1 AND whole",
        [lang],
    )
    return dict(rows.fetchall())


def listed_rows(columns: Mapping[str, Sequence[Any]]) -> dict[str, Sequence[Any]]:
    """Imported evidence, with the other columns that `runs.record` takes."""
    same = {"method": "import", "parents": "", "links": -1.0}
    return {**columns, **{name: [value] * len(columns["source"]) for name, value in same.items()}}


def former_ids(db: Connection) -> dict[str, str]:
    return dict(db.execute("FROM former_ids").fetchall())


def listed_details(db: Connection, pair: Pair, key: str) -> dict[str, list[dict[str, Any]]]:
    """For each imported entry, in either direction, the details that have this key."""
    rows = db.execute(
        """
        SELECT entry_id, details FROM evidence
        WHERE source_lang IN ($1, $2) AND target_lang IN ($1, $2) AND (method = 'import' OR copied)
            AND contains(details::VARCHAR, $3) ORDER BY run_id DESC, rowid
        """,
        [*pair, json.dumps(key) + ":"],
    ).fetchall()
    found: dict[str, list[dict[str, Any]]] = {}
    for entry, details in rows:
        found.setdefault(entry, []).append(json.loads(details))
    return found


def learned(db: Connection, pair: Pair) -> list[tuple[Probabilities, Probabilities]]:
    """Both probabilistic dictionaries of each aligned corpus and each imported NATools dump."""
    found: dict[int, tuple[Probabilities, Probabilities]] = {}
    rows = db.execute(
        """
        SELECT run_id, source, target, details FROM evidence
        WHERE source_lang = ? AND target_lang = ? AND method <> 'terms'
            AND (json_exists(details, 'p_target') OR json_exists(details, 'p_source'))
        """,
        list(pair),
    ).fetchall()
    keys = (("p_target", "source_count", "null"), ("p_source", "target_count", "target_null"))
    for run_id, source, target, text in rows:
        details = json.loads(text)
        both = found.setdefault(run_id, (Probabilities(), Probabilities()))
        for way, word, other, (p, count, null) in zip(
            both, (source, target), (target, source), keys, strict=True
        ):
            if details.get(p) is not None and details.get(count):
                way.counts[word] = int(details[count])
                row = way.translations.setdefault(word, {})
                row[other] = details[p]
                if details.get(null):
                    row[NULL] = details[null]
    for run_id, both in found.items():
        for way, side in zip(both, ("source", "target"), strict=True):
            _count_corpus(db, run_id, side, way)
    return list(found.values())


def _count_corpus(db: Connection, run_id: int, side: str, way: Probabilities) -> None:
    """Add the corpus's size, and the words that it has but found no translation for."""
    counts = dict(
        db.execute(
            f"SELECT word, count(*) FROM (SELECT unnest({side}_words) AS word FROM sentences"
            " WHERE run_id = ?) GROUP BY word",
            [run_id],
        ).fetchall()
    )
    [(summary,)] = db.execute("SELECT counts FROM runs WHERE id = ?", [run_id]).fetchall()
    way.size = sum(counts.values()) or json.loads(summary).get(f"{side} words in the corpus", 0)
    way.counts = counts | way.counts


@contextmanager
def _scratch(path: Path, problem: str, remedy: str) -> Iterator[tuple[Connection, Path]]:
    """A database in memory, and a plain name to give it: it takes others for globs or addresses."""
    with (
        tempfile.TemporaryDirectory() as folder,
        duckdb.connect(config={"autoinstall_known_extensions": False}) as db,
        interruptible(db),
    ):
        scratch = Path(folder) / "entries.parquet"
        try:
            yield db, scratch
        except (duckdb.Error, UnicodeError) as error:
            cause = str(error).splitlines()[0].replace(str(scratch), path.name)
            raise InputError(f"{problem} ({cause})", remedy, path) from None


def read_parquet(path: Path) -> list[dict[str, Any]]:
    with _scratch(path, "cannot be read as Parquet", "Export it again.") as (db, scratch):
        scratch.write_bytes(unpacking.read_bytes(path))
        [(count, size)] = db.execute(
            "SELECT sum(num_values) FILTER (column_id = 0), sum(total_uncompressed_size)"
            " FROM parquet_metadata(?)",
            [str(scratch)],
        ).fetchall()
        if (count or 0) > MAX_PARQUET_ROWS or (size or 0) > unpacking.MAX_WHOLE_FILE:
            raise InputError(
                f"holds more than {MAX_PARQUET_ROWS:,} rows or"
                f" {unpacking.MAX_WHOLE_FILE // 2**20} MB",
                "Split it into parts.",
                path,
            )
        rows = db.execute("SELECT to_json(row) FROM read_parquet(?) AS row", [str(scratch)])
        return [
            {name.lower(): value for name, value in json.loads(text).items()}
            for (text,) in rows.fetchall()
        ]


def write_parquet(path: Path, names: Sequence[str], rows: Iterable[Mapping[str, str]]) -> None:
    """Write rows of text. Scores and frequencies become numbers."""
    with _scratch(path, "cannot be written", "Check that the disk has room.") as (db, scratch):
        kinds = {"score": "DOUBLE", "frequency": "BIGINT"}
        columns = ", ".join(f"{name} {kinds.get(name, 'VARCHAR')}" for name in names)
        db.execute(f"CREATE TABLE export ({columns})")
        values = (list(row.values()) for row in rows)
        load(db, "INSERT INTO export SELECT * FROM batch", " ".join(names), values)
        db.table("export").write_parquet(str(scratch), compression="zstd")
        with scratch.open("rb") as content, writing.writing_bytes(path) as file:
            shutil.copyfileobj(content, file)
