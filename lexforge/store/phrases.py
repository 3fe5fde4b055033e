"""Finding the sentence pairs in which a phrase is written."""

from __future__ import annotations

from lexforge.languages import Pair
from lexforge.records import AlignedSegment, Segment
from lexforge.store.entries import IN_PAIR
from lexforge.store.schema import Connection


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
