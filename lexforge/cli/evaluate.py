"""`lexforge evaluate`."""

from __future__ import annotations

from dataclasses import astuple
from typing import TYPE_CHECKING, Any

import click

from lexforge.cli.common.options import (
    format_option,
    pair_option,
    project_options,
    translation_options,
)
from lexforge.cli.common.output import emit, table

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


@click.group("evaluate")
def command() -> None:
    """Score translations, word links or a lexicon against gold."""


@command.command()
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
    from lexforge.project.commands.evaluate import evaluate_translation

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


@command.command()
@click.argument("links")
@click.argument("gold")
@click.option(
    "--start",
    metavar="LINE",
    type=int,
    help="The line of LINKS at which GOLD begins; if negative, counted from the end.",
)
@format_option()
@project_options
def links(project: Workspace, links: str, gold: str, start: int | None, output_format: str) -> None:
    """Score word links with precision, recall and AER.

    Both files have a line of i-j links for each sentence pair, as `align --links` writes them. In
    GOLD, i?j is a link that is possible but not required.
    """
    from lexforge.project.commands.evaluate import evaluate_links

    scores = evaluate_links(project, links, gold, start=start)
    if output_format == "json":
        emit(scores)
    else:
        table(("sentences", "precision", "recall", "AER"), [astuple(scores)], plain=True)


@command.command()
@click.argument("gold")
@pair_option
@format_option()
@project_options
def lexicon(project: Workspace, gold: str, pair: str | None, output_format: str) -> None:
    """Score the store's entries against a dictionary.

    Shows how often a word's first entry is right, by the word's frequency, and how often entries
    are right in each band of scores. GOLD is in any format that `import` reads.
    """
    from lexforge.project.commands.evaluate import evaluate_lexicon

    scores = evaluate_lexicon(project, gold, pair=pair)
    if output_format == "json":
        emit(scores)
    else:
        table(("", "judged", "% right"), map(astuple, scores), plain=True)
