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
@tier_options
@analyser_option
@format_option()
@pair_option
@project_options
def command(project: Workspace, files: tuple[str, ...], output_format: str, **options: Any) -> None:
    """Learn transfer rules from a parallel corpus: order, and what is dropped or added.

    The rules are stored with their counts, and `lexforge translate` uses those that are well
    attested. Read them with `lexforge learn -o -`, or in the table `rules`.
    """
    from lexforge.project.commands.learn import learn

    if options["output"] == "-" and output_format == "json":
        raise click.UsageError("The rules and the JSON summary cannot share standard output.")
    summarise(learn(project, *files, **options), output_format)
