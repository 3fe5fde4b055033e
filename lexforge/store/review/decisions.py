"""Reviewers' decisions. Rows are only ever added: an undo is one more row.

A decision's `uid` starts with a time that is later than that of any decision already in the store,
whatever the clock says. So logs merge by union, and the standing decisions follow from the uids
alone.
"""

from __future__ import annotations

import secrets
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from lexforge.languages import Pair, is_signed
from lexforge.records import Decision, entry_id
from lexforge.store import scores
from lexforge.store.inventory import names
from lexforge.store.loading import load
from lexforge.store.schema import FORMAT, NOW, Connection, transaction
from lexforge.text.sign_names import split_signs

ON_ENTRIES = ("accept", "reject", "reset", "note", "sense")
_SHARED = (
    "uid, act, entry_id, source_lang, target_lang, source, pos, target, action, note, reviewer,"
    " decided_at, entered_by, value, number, anchor, format"
)
_OWN = "$reviewer IN (reviewer, coalesce(entered_by, reviewer))"


def select(db: Connection, clauses: str, parameters: Any) -> list[Decision]:
    rows = db.execute(
        "SELECT source_lang, target_lang, source, target, action, note, pos, reviewer,"
        " strftime(decided_at, '%Y-%m-%d %H:%M:%S'), coalesce(value, ''),"
        f" if(action = 'rename', NULL, number) FROM decisions {clauses}",
        parameters,
    ).fetchall()
    return [Decision(Pair(*row[:2]), *row[2:]) for row in rows]


def _next(db: Connection) -> tuple[int, int, str]:
    """The last decision's id, and the next batch's number and act."""
    [(last, batch, latest)] = db.execute(
        "SELECT coalesce(max(id), 0), coalesce(max(batch), 0) + 1, max(uid) FROM decisions"
    ).fetchall()
    moment = max(time.time_ns() // 1000, int((latest or "0")[:17]) + 1)
    return last, batch, f"{moment:017}-{secrets.token_hex(5)}"


def _glosses(decision: Decision) -> tuple[str, str]:
    """The language and text of the side that has glosses, if either has."""
    sides = zip(decision.pair[::-1], (decision.target, decision.source), strict=True)
    return next(((lang, text) for lang, text in sides if is_signed(lang)), ("", ""))


def _rows(
    db: Connection, decisions: Iterable[Decision], act: str, before: Mapping[int, str]
) -> Iterator[tuple[str | int, ...]]:
    known: dict[str, dict[str, str]] = {"": {}}
    for place, d in enumerate(decisions):
        lang, glosses = _glosses(d)
        if lang not in known:
            known[lang] = names.anchors(db, lang)
        anchor, number = "", d.sense
        if d.action == "rename":
            anchor, number = _merging(db, lang, glosses, d.value)
        elif known[lang] and d.action != "translation":
            anchor = " ".join(known[lang].get(s, s) for s in split_signs(glosses, known[lang]))
            anchor *= anchor != glosses
        # One that was made before a decision in the store, and reached it later, sorts before it.
        uid = f"{int(before[place][:17]) - 1:017}{act[17:]}" if place in before else act
        yield (
            place + 1, f"{uid}-{place:07}",
            entry_id(d.pair, d.source, d.target) if d.action in ON_ENTRIES else "",
            *d.pair, d.source, d.pos, d.target, d.action, d.note, d.reviewer, d.value,
            -1 if number is None else number, anchor,
        )  # fmt: skip


def _merging(db: Connection, lang: str, old: str, new: str) -> tuple[str, int]:
    """The origin that a sign has after a rename, and how many senses the new name has already."""
    origins = names.origins(db, lang)
    if new not in origins:
        return origins.get(old, old), 0
    [(senses,)] = db.execute(
        "SELECT coalesce(max(sense), 0) FROM sign_words WHERE lang = ? AND gloss = ?", [lang, new]
    ).fetchall()
    return origins[new], senses


def _apply(db: Connection, last: int, rename: bool) -> None:
    """Bring the lexicon up to date with the decisions after `last`."""
    pairs = db.execute(
        "SELECT DISTINCT source_lang, target_lang FROM decisions WHERE id > ?", [last]
    ).fetchall()
    renamed = names.rename_all(db, (c for pair in pairs for c in pair)) if rename else set()
    names.resolve_decisions(db, last)
    for pair in renamed:
        scores.refresh_pair(db, pair)
    scores.refresh_decided(db, last)


def _names_change(db: Connection, decisions: Sequence[Decision]) -> bool:
    """Naming goes through all of a language's signs, so it waits for an act that bears on it."""
    if any(decision.action == "rename" for decision in decisions):
        return True
    signs: dict[str, set[str]] = {}
    for decision in (d for d in decisions if d.action != "translation"):
        for lang, text in zip(decision.pair, (decision.source, decision.target), strict=True):
            if text and is_signed(lang):
                signs.setdefault(lang, set()).update(split_signs(text))
    return not all(names.all_named(db, lang, wanted) for lang, wanted in signs.items())


def decide(
    db: Connection,
    decisions: Iterable[Decision],
    entered_by: str = "",
    before: Mapping[int, str] | None = None,
) -> str:
    """Add decisions as one act, and return the act. Judging an unknown entry creates it.

    `before` gives, by their places, decisions that count as made before the one with this uid.
    """
    decisions = list(decisions)
    with transaction(db):
        last, batch, act = _next(db)
        load(
            db,
            f"""
            INSERT INTO decisions BY NAME
            SELECT * EXCLUDE (place, value, number, anchor), $1 + place AS id, $2 AS batch,
                $3 AS act, {NOW} AS decided_at, nullif($4, '') AS entered_by, {FORMAT} AS format,
                nullif(value, '') AS value, nullif(number, -1) AS number,
                nullif(anchor, '') AS anchor
            FROM batch
            """,
            "place uid entry_id source_lang target_lang source pos target action note reviewer"
            " value number anchor",
            list(_rows(db, decisions, act, before or {})),
            [last, batch, act, entered_by],
        )
        _apply(db, last, _names_change(db, decisions))
    return act


def latest_act(db: Connection, reviewer: str) -> tuple[str, int]:
    """A reviewer's latest act that stands, if any, and how many decisions it holds."""
    rows = db.execute(
        f"SELECT act, count(*) FROM standing_decisions WHERE {_OWN}"
        " GROUP BY act ORDER BY act DESC LIMIT 1",
        {"reviewer": reviewer},
    ).fetchall()
    return rows[0] if rows else ("", 0)


def reviewers(db: Connection) -> list[str]:
    """Who has standing decisions, the latest to decide first."""
    query = "SELECT reviewer FROM standing_decisions GROUP BY 1 ORDER BY max(uid) DESC"
    return [name for (name,) in db.execute(query).fetchall()]


def undo(db: Connection, reviewer: str, act: str = "", entry: str = "") -> list[Decision]:
    """Take back an act of the reviewer's, or their latest decision on an entry, and return it."""
    which = (
        f"""uid = (
            SELECT max(uid) FROM standing_decisions
            WHERE {_OWN} AND id IN (SELECT decision_id FROM decided WHERE entry_id = $which)
        )"""
        if entry
        else f"act = $which AND {_OWN}"
    )
    with transaction(db):
        last, batch, undoing = _next(db)
        db.execute(
            f"""
            INSERT INTO decisions BY NAME
            SELECT $last + row_number() OVER (ORDER BY uid) AS id, $batch AS batch, $act AS act,
                $act || '-' || lpad((row_number() OVER (ORDER BY uid))::VARCHAR, 7, '0') AS uid,
                entry_id, source_lang, target_lang, source, '' AS pos, target, 'undo' AS action,
                standing.id AS undoes, '' AS note, $reviewer AS reviewer, {NOW} AS decided_at,
                {FORMAT} AS format
            FROM standing_decisions AS standing WHERE {which}
            """,
            {"last": last, "batch": batch, "act": undoing, "reviewer": reviewer}
            | {"which": entry or act},
        )
        taken = "WHERE id IN (SELECT undoes FROM decisions WHERE id > ?) ORDER BY uid"
        if undone := select(db, taken, [last]):
            _apply(db, last, _names_change(db, undone) or _made_signs(db, last))
        return undone


def _made_signs(db: Connection, last: int) -> bool:
    """Whether what was just undone had made an entry, whose sign may have no other."""
    rows = db.execute(
        """
        FROM entries WHERE methods = 'manual' AND status = 'accepted'
            AND id IN (SELECT entry_id FROM decisions WHERE id > ?) LIMIT 1
        """,
        [last],
    ).fetchall()
    return bool(rows)


def whole_log(db: Connection) -> tuple[list[tuple[Any, ...]], list[tuple[str, str]]]:
    """What `add_log` takes: every decision as all copies know it, and the names of format 1."""
    rows = db.execute(
        f"""
        SELECT {_SHARED.replace("decided_at", "epoch_us(decided_at)")},
            (SELECT uid FROM decisions AS undone WHERE undone.id = d.undoes)
        FROM decisions AS d ORDER BY uid
        """
    ).fetchall()
    return rows, db.execute("FROM former_names").fetchall()


def add_log(
    db: Connection, log: Sequence[Sequence[Any]], former: Sequence[tuple[str, str]]
) -> list[Decision]:
    """Add those of another copy's decisions that this one lacks, and return them."""
    known = {uid for (uid,) in db.execute("SELECT uid FROM decisions").fetchall()}
    blanks = [*[""] * 14, -1, "", 0, ""]
    new: list[list[Any]] = [
        [place, *(blank if v is None else v for v, blank in zip(row, blanks, strict=True))]
        for place, row in enumerate((row for row in log if row[0] not in known), 1)
    ]
    if not new:
        return []
    with transaction(db):
        last, batch, _ = _next(db)
        db.execute(
            f"CREATE OR REPLACE TEMP TABLE arrived AS SELECT 0 AS place, {_SHARED}, '' AS undone"
            " FROM decisions LIMIT 0"
        )
        load(
            db,
            """
            INSERT INTO arrived SELECT * REPLACE (
                make_timestamp(decided_at) AS decided_at, nullif(entered_by, '') AS entered_by,
                nullif(value, '') AS value, nullif(number, -1) AS number,
                nullif(anchor, '') AS anchor
            ) FROM batch
            """,
            f"place {_SHARED.replace(',', '')} undone",
            new,
        )
        db.execute(
            """
            INSERT INTO decisions BY NAME
            SELECT arrived.* EXCLUDE (place, undone), $1 + place AS id,
                $2 - 1 + dense_rank() OVER (ORDER BY act) AS batch, ids.id AS undoes
            FROM arrived LEFT JOIN (
                SELECT uid, id FROM decisions UNION ALL SELECT uid, $1 + place FROM arrived
            ) AS ids ON ids.uid = undone ORDER BY place
            """,
            [last, batch],
        )
        insert = "INSERT INTO former_names FROM batch EXCEPT FROM former_names"
        load(db, insert, "lang name", former)
        _apply(db, last, rename=True)
        return select(db, "WHERE id > ? ORDER BY id", [last])


def corrected_translations(db: Connection, pair: Pair) -> dict[str, tuple[str, str]]:
    """Each text that a reviewer translated, with the latest translation and who gave it."""
    rows = db.execute(
        "SELECT source, target, reviewer FROM standing_decisions"
        " WHERE action = 'translation' AND source_lang = ? AND target_lang = ? ORDER BY uid",
        list(pair),
    ).fetchall()
    return {source: (target, reviewer) for source, target, reviewer in rows}
