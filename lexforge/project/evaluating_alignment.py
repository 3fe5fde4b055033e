"""`evaluate links` and `evaluate lexicon`."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path

from lexforge.align.evaluation import LinkScores, Precision, score_lexicon, score_links
from lexforge.errors import InputError
from lexforge.formats.links import read_links
from lexforge.project.workspace import Workspace, pair_of, reading
from lexforge.records import REJECTED


def evaluate_links(
    project: Workspace, links: str | Path, gold: str | Path, *, start: int | None = None
) -> LinkScores:
    """Precision, recall and AER of a file of `i-j` links. In `gold`, `i?j` is a possible link.

    Where the gold is for a part of the corpus, `start` is the line of `links` at which it begins,
    counted from 1, or from the end if negative.
    """
    found, wanted = list(read_links(links)), list(read_links(gold))
    first = 0 if not start else start - 1 if start > 0 else len(found) + start
    fits = 0 <= first <= len(found) - len(wanted) if start else len(found) == len(wanted)
    if not (fits and wanted):
        raise InputError(
            f"has {len(found):,} lines, and {gold} has {len(wanted):,}",
            "Give the line at which the gold begins with --start.",
            links,
        )
    return score_links(zip(found[first:], wanted, strict=False))


def evaluate_lexicon(
    project: Workspace, gold: str | Path, *, pair: str | None = None
) -> list[Precision]:
    """The store's entries against a dictionary, in any format that `import` reads.

    Gives the precision of each word's first entry, by how often the aligned corpora use the word,
    and then that of the entries in each band of scores. Letter case is ignored.
    """
    from lexforge.formats.dictionary import read_dictionary
    from lexforge.store import concordance, entries

    languages = pair_of(project, pair)
    right: dict[str, set[str]] = defaultdict(set)
    for entry in read_dictionary(Path(gold), languages).entries:
        right[entry.source.lower()].add(entry.target.lower())
    with reading(project) as db:
        stored = [entry for entry in entries.of_pair(db, languages) if entry.status != REJECTED]
        uses = concordance.source_counts(db, languages)
    if not stored:
        raise InputError(f"has no {languages} entries", "Name another --pair.", project.db)
    return score_lexicon(stored, right, uses)
