"""`lexforge evaluate links` and `lexforge evaluate lexicon`."""

from __future__ import annotations

from dataclasses import astuple
from typing import TYPE_CHECKING

import click

from lexforge.cli.common import emit, format_option, pair_option, project_options, table

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


@click.command()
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
    from lexforge.project.evaluating_alignment import evaluate_links

    scores = evaluate_links(project, links, gold, start=start)
    if output_format == "json":
        emit(scores)
    else:
        table(("sentences", "precision", "recall", "AER"), [astuple(scores)], plain=True)


@click.command()
@click.argument("gold")
@pair_option
@format_option()
@project_options
def lexicon(project: Workspace, gold: str, pair: str | None, output_format: str) -> None:
    """Score the store's entries against a dictionary.

    Shows how often a word's first entry is right, by the word's frequency, and how often entries
    are right in each band of scores. GOLD is in any format that `import` reads.
    """
    from lexforge.project.evaluating_alignment import evaluate_lexicon

    scores = evaluate_lexicon(project, gold, pair=pair)
    if output_format == "json":
        emit(scores)
    else:
        table(("", "judged", "% right"), map(astuple, scores), plain=True)
