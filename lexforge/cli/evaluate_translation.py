"""`lexforge evaluate translation`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from lexforge.cli.common import emit, format_option, project_options, table
from lexforge.cli.translate import translation_options

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


@click.command()
@click.argument("files", metavar="[HYPOTHESES] GOLD", nargs=-1, required=True)
@translation_options
@format_option()
@project_options
def translation(
    project: Workspace, files: tuple[str, ...], output_format: str, **options: Any
) -> None:
    """Score translations with BLEU, chrF and TER.

    GOLD has a text and its reference on each line, with a tab between them. Further references
    follow after "; " or in more columns. HYPOTHESES has one translation a line; without it,
    lexforge translates the texts itself.
    """
    from lexforge.project.evaluating_translation import evaluate_translation

    if len(files) > 2:
        raise click.UsageError("Give GOLD, or HYPOTHESES and GOLD.")
    hypotheses = files[0] if len(files) == 2 else None
    scores = evaluate_translation(project, files[-1], hypotheses=hypotheses, **options)
    if output_format == "json":
        emit(scores)
        return
    figures = (scores.sentences, scores.bleu, scores.bleu_whole_glosses, scores.chrf, scores.ter)
    table(("sentences", "BLEU", "whole-gloss BLEU", "chrF", "TER"), [figures], plain=True)
    project.reporter.note(f"sacrebleu {scores.signature}")
