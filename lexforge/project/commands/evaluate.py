"""`evaluate`: translations, word links or a lexicon against gold."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

from lexforge.align.evaluation import LinkScores, Precision, score_lexicon, score_links
from lexforge.errors import InputError
from lexforge.formats.corpora.links import read_links
from lexforge.formats.tables.headings import is_header
from lexforge.formats.tables.sheets import read_table
from lexforge.languages import Pair
from lexforge.project.commands.translate import translations
from lexforge.project.resources.catalogue import given
from lexforge.project.workspace import Workspace, pair_of, reading
from lexforge.records import REJECTED
from lexforge.text.decoding import read_lines
from lexforge.translate.corrections import CORRECTED
from lexforge.translate.metrics import TranslationScores, score


def evaluate_links(
    project: Workspace, links: str | Path, gold: str | Path, *, start: int | None = None
) -> LinkScores:
    """Precision, recall and AER of a file of `i-j` links. In `gold`, `i?j` is a possible link.

    Where the gold is for a part of the corpus, `start` is the line of `links` at which it begins,
    counted from 1, or from the end if negative.
    """
    found, wanted = (list(read_links(given(project, file))) for file in (links, gold))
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
    from lexforge.formats.dictionaries.files import read_dictionary
    from lexforge.store import entries, sentences

    languages = pair_of(project, pair)
    right: dict[str, set[str]] = defaultdict(set)
    for entry in read_dictionary(given(project, gold), languages).entries:
        right[entry.source.lower()].add(entry.target.lower())
    with reading(project) as db:
        stored = [entry for entry in entries.of_pair(db, languages) if entry.status != REJECTED]
        uses = sentences.source_counts(db, languages)
    if not stored:
        raise InputError(f"has no {languages} entries", "Name another --pair.", project.db)
    return score_lexicon(stored, right, uses)


_SHAPE = "Give a text, a tab and its reference on each line."


def read_gold(path: str | Path, pair: Pair) -> list[tuple[str, list[str]]]:
    """Each text with its references, which are in further columns or separated by `; `."""
    gold = []
    for row in read_table(path, lambda cells: is_header(cells, pair)).rows:
        references = [r.strip() for cell in row.cells[1:] for r in cell.split("; ") if r.strip()]
        if not references:
            raise InputError("the text has no reference", _SHAPE, path, row.line)
        gold.append((" ".join(row.cell(0).split()), references))
    if not gold:
        raise InputError("holds no text to score", _SHAPE, path)
    return gold


def evaluate_translation(
    project: Workspace,
    gold: str | Path,
    *,
    hypotheses: str | Path | None = None,
    pair: str | None = None,
    order: str | None = None,
    unknown: str | None = None,
    analyser: str | None = None,
    grammar: str | Path | None = None,
    switches: Mapping[str, bool] | None = None,
    encoder: str | Path | None = None,
) -> TranslationScores:
    """BLEU, chrF and TER against `gold`, a table of texts and their references.

    `hypotheses` is a file with one translation a line. Without it the texts are translated,
    with the other options as in `translate`.
    """
    rows = read_gold(given(project, gold), pair_of(project, pair))
    if hypotheses is None:
        results = translations(
            project,
            (text for text, _ in rows),
            pair=pair,
            order=order,
            unknown=unknown,
            analyser=analyser,
            grammar=grammar,
            switches=switches,
            encoder=encoder,
        )
        found, corrected = [], 0
        for result in results:
            found.append(result.text)
            corrected += any(gloss.origin == CORRECTED for gloss in result.glosses)
        if corrected:
            project.reporter.note(
                f"{corrected:,} of the texts have a corrected translation, which is what is scored."
            )
    else:
        found = [line.strip() for line in read_lines(given(project, hypotheses))]
        if len(found) < len(rows) or any(found[len(rows) :]):
            raise InputError(
                f"has {len(found)} lines, but {gold} has {len(rows)} texts",
                "Give one translation for each text, in the same order.",
                hypotheses,
            )
    return score(found[: len(rows)], [references for _, references in rows])
