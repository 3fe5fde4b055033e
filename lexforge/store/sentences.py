"""Keeping sentence pairs, and finding those that hold a word or a phrase."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from lexforge.languages import Pair, is_signed
from lexforge.records import AlignedSegment, Segment, SentenceColumns
from lexforge.store.entries import IN_PAIR
from lexforge.store.inventory import names
from lexforge.store.loading import load
from lexforge.store.schema import Connection

# Each of SentenceColumns as the table holds it, in the table's order.
_STORED = {
    "source": "source",
    "target": "target",
    "source_words": "nullif(source_words, replace(source, ' ', chr(31)))",
    "target_words": "nullif(target_words, replace(target, ' ', chr(31)))",
    "source_tokens": "nullif(source_tokens, '')",
    "target_tokens": "nullif(target_tokens, '')",
    "links": "links",
    "quality": "quality",
    "origin": "origin",
    "line": "line",
    "start_ms": "nullif(start_ms, -1)",
    "end_ms": "nullif(end_ms, -1)",
    "signer": "signer",
    "starts_ms": "nullif(starts_ms, '')",
    "ends_ms": "nullif(ends_ms, '')",
}
_LEFT_OUT = {"origin": "''", "line": "0", "signer": "''"}  # any other is NULL


def add_sentences(
    db: Connection, run_id: int, pair: Pair, batches: Iterable[SentenceColumns]
) -> None:
    first = 1
    for batch in batches:
        given: dict[str, Any] = {name: each for name, each in batch._asdict().items() if each}
        for name in given.keys() & {"start_ms", "end_ms"}:
            given[name] = [-1 if time is None else time for time in given[name]]
        given["number"] = range(first, first := first + len(batch.source))
        values = ", ".join(
            sql if name in given else _LEFT_OUT.get(name, "NULL") for name, sql in _STORED.items()
        )
        statement = f"INSERT INTO sentences SELECT $1, number, $2, $3, {values} FROM batch"
        load(db, statement, " ".join(given), given, [run_id, *pair])


class Sought(NamedTuple):
    """Words that a sentence pair must hold, as entries spell them. One side may be empty."""

    pair: Pair
    source: str
    target: str
    loose: bool = False  # also as the sentence writes them, whatever their case and accents
    # The other ways in which the corpora spell the source and the target, if they are glosses.
    spellings: tuple[Sequence[str], Sequence[str]] = ((), ())

    def phrases(self, side: int) -> list[str]:
        phrase = self.target if side else self.source
        return [phrase, *self.spellings[side]] if phrase else []


def seeking(db: Connection, pair: Pair, source: str, target: str, loose: bool = False) -> Sought:
    """What to seek for these words, where a gloss stands for every spelling of its sign."""
    sides = [
        names.writings_of(db, lang, names.as_named(db, lang, text))
        if text and is_signed(lang)
        else [text]
        for lang, text in zip(pair, (source, target), strict=True)
    ]
    return Sought(pair, sides[0][0], sides[1][0], loose, (sides[0][1:], sides[1][1:]))


def _holds(side: str, phrase: str, loose: bool) -> tuple[str, list[object]]:
    """The condition that a side holds the phrase as consecutive words, and its parameters."""

    words = f"coalesce(joined_{side}_words, {side})"

    def spaced(joined: str) -> str:
        return f"' ' || replace({joined}, chr(31), ' ') || ' '"

    if loose:
        text = f"{spaced(words)} || coalesce(chr(9) || {spaced(f'joined_{side}_tokens')}, '')"
        return f"contains(strip_accents(lower({text})), strip_accents(lower(?)))", [f" {phrase} "]
    # CASE keeps the parting of words, which is slow, to the rows that could match.
    longest, holds = max(phrase.split(" "), key=len), f"list_contains({side}_words, ?)"
    if " " not in phrase:
        return f"CASE WHEN contains({words}, ?) THEN {holds} END", [phrase, phrase]
    within = f"CASE WHEN {holds} THEN contains({spaced(words)}, ?) ELSE {holds} END"
    return f"CASE WHEN contains({words}, ?) THEN {within} END", [
        longest, longest, f" {phrase} ", phrase,
    ]  # fmt: skip


def _where(sought: Sought) -> tuple[str, list[object]]:
    where = IN_PAIR
    parameters: list[object] = [*sought.pair]
    for number, side in enumerate(("source", "target")):
        if either := [_holds(side, phrase, sought.loose) for phrase in sought.phrases(number)]:
            where += f" AND ({' OR '.join(condition for condition, _ in either)})"
            parameters += (value for _, values in either for value in values)
    return where, parameters


def find(
    db: Connection, sought: Sought, limit: int | None, offset: int = 0
) -> list[AlignedSegment]:
    """The sentence pairs that hold the words, best scored first."""
    where, parameters = _where(sought)
    rows = db.execute(
        f"""
        SELECT source, target, line, origin, start_ms, end_ms, signer, source_words, target_words,
            links, coalesce(source_tokens, []), coalesce(target_tokens, []), quality
        FROM sentences WHERE {where}
        ORDER BY quality DESC NULLS LAST, run_id, number LIMIT ? OFFSET ?
        """,
        [*parameters, limit, offset],
    ).fetchall()
    return [AlignedSegment(Segment(*row[:7]), *row[7:]) for row in rows]


def count(db: Connection, sought: Sought) -> int:
    where, parameters = _where(sought)
    [(total,)] = db.execute(f"SELECT count(*) FROM sentences WHERE {where}", parameters).fetchall()
    return int(total)


def pairs(db: Connection) -> list[Pair]:
    """The pairs that have sentences."""
    rows = db.execute("SELECT DISTINCT source_lang, target_lang FROM sentences ORDER BY ALL")
    return [Pair(*row) for row in rows.fetchall()]


def source_counts(db: Connection, pair: Pair) -> dict[str, int]:
    """How often the pair's sentences use each source word, in lower case."""
    rows = db.execute(
        """
        SELECT lower(word), count(*) FROM (
            SELECT unnest(source_words) AS word FROM sentences
            WHERE source_lang = ? AND target_lang = ?
        ) GROUP BY ALL
        """,
        list(pair),
    )
    return dict(rows.fetchall())


def written(
    db: Connection, pair: Pair, side: int, pieces: list[str], limit: int
) -> list[AlignedSegment]:
    """The best-scored pairs whose side 0 or 1 has these runs of letters and digits in a row."""
    column, gap = ("source", "target")[side], r"[^\pL\pN]"
    rows = db.execute(
        f"""
        SELECT source, target, source_words, target_words, links,
            coalesce(source_tokens, []), coalesce(target_tokens, []), quality
        FROM sentences WHERE {IN_PAIR} AND regexp_matches({column}, ?, 'i')
        ORDER BY quality DESC NULLS LAST, run_id, number LIMIT ?
        """,
        [*pair, f"(^|{gap}){f'{gap}+'.join(pieces)}({gap}|$)", limit],
    ).fetchall()
    return [AlignedSegment(Segment(*row[:2]), *row[2:]) for row in rows]
