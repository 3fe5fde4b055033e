"""`evaluate translation`: translations against a file of references."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.columns import is_header
from lexforge.formats.tables import read_table
from lexforge.formats.tiers import Tiers
from lexforge.languages import Pair
from lexforge.project.translating import translations
from lexforge.project.workspace import Workspace, pair_of
from lexforge.text.decoding import read_lines
from lexforge.translate.scoring import TranslationScores, score

_SHAPE = "Give a text, a tab and its reference on each line."


def read_gold(path: str | Path, pair: Pair) -> list[tuple[str, list[str]]]:
    """Each text with its references, which are in further columns or separated by `; `."""
    gold = []
    for row in read_table(path, lambda cells: is_header(cells, pair, Tiers())).rows:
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
) -> TranslationScores:
    """BLEU, chrF and TER against `gold`, a table of texts and their references.

    `hypotheses` is a file with one translation a line. Without it the texts are translated,
    with the other options as in `translate`.
    """
    rows = read_gold(gold, pair_of(project, pair))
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
        )
        found = [result.text for result in results]
    else:
        found = [line.strip() for line in read_lines(hypotheses)]
        if len(found) < len(rows) or any(found[len(rows) :]):
            raise InputError(
                f"has {len(found)} lines, but {gold} has {len(rows)} texts",
                "Give one translation for each text, in the same order.",
                hypotheses,
            )
    return score(found[: len(rows)], [references for _, references in rows])
