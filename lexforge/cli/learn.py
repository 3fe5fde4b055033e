"""`lexforge learn`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from lexforge.cli.common.options import (
    analyser_option,
    format_option,
    pair_option,
    project_options,
    tier_options,
)
from lexforge.cli.common.output import summarise

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


@click.command("learn")
@click.argument("files", metavar="[FILE | SRC TGT]", nargs=-1, type=click.Path(readable=False))
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Write the stored rules as a table; - is standard output. With no corpus named, rules"
    " already stored are written and nothing is learned.",
)
@click.option(
    "--trust",
    is_flag=True,
    help="Count every pair in full, and let the corpus overrule the grammar even if it is a free"
    " translation.",
)
@tier_options
@analyser_option
@format_option()
@pair_option
@project_options
def command(project: Workspace, files: tuple[str, ...], output_format: str, **options: Any) -> None:
    """Learn to translate from a parallel corpus, and from the corrected translations in the store.

    It learns which sign a word takes where, what is left out or added, the order, and how the
    corpus writes its glosses. `lexforge translate --explain` gives the reason for each choice.
    A table of rules with their counts sums it up: read it with `lexforge learn -o -`.
    """
    from lexforge.project.commands.learn import learn

    if options["output"] == "-" and output_format == "json":
        raise click.UsageError("The rules and the JSON summary cannot share standard output.")
    summarise(learn(project, *files, **options), output_format)
