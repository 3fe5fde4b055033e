"""`lexforge align`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from lexforge.cli.common.options import (
    analyser_option,
    encoder_option,
    format_option,
    pair_option,
    project_options,
    tier_options,
)
from lexforge.cli.common.output import summarise
from lexforge.errors import InputError

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


def _memory(ctx: click.Context, parameter: click.Parameter, value: str | None) -> str | None:
    if value is not None:
        from lexforge.project.commands.align import parse_memory

        try:
            parse_memory(value)
        except InputError as error:
            raise click.BadParameter(str(error)) from None
    return value


@click.command("align")
@click.argument("files", nargs=-1, metavar="[FILE | SRC TGT]")
@project_options
@pair_option
@click.option(
    "--model",
    type=click.Choice(["hmm", "natools", "similarity"], case_sensitive=False),
    help="How to align; similarity suits a few dozen pairs.  [default: hmm]",
)
@click.option("--tokenized", is_flag=True, help="Split at spaces, and keep tokens as they are.")
@click.option(
    "--documents", is_flag=True, help="SRC and TGT are texts: pair their sentences first."
)
@click.option("--links", metavar="OUT", help="Write a line of i-j links for each input pair.")
@analyser_option
@tier_options
@click.option(
    "--wordnet",
    "wordnets",
    metavar="FILE|ID",
    multiple=True,
    help="A wordnet, to relate words and glosses.  [default: the project's]",
)
@click.option(
    "--vectors", metavar="FILE", help="Vectors in word2vec's text format, for similarity."
)
@encoder_option
@click.option("--save-model", metavar="OUT", help="Keep the trained model in a file.")
@click.option("--load-model", metavar="FILE", help="Align with a saved model instead of training.")
@click.option(
    "--memory", metavar="SIZE", callback=_memory, help="The budget, such as 500M.  [default: 1G]"
)
@click.option(
    "--workers",
    metavar="N",
    type=click.IntRange(1, 1024),
    help="How many shards to work on at once.  [default: one a core]",
)
@click.option("--scheduler", metavar="ADDRESS", help="Work on this dask.distributed cluster.")
@format_option()
def command(project: Workspace, files: tuple[str, ...], output_format: str, **options: Any) -> None:
    """Learn entries from a parallel corpus.

    Name a table, an ELAN or TMX file, a folder of them, or a source and a target file with a
    sentence a line. With no file, the project's corpora are aligned. A corpus's new evidence
    replaces its old, and decisions stand.
    """
    from lexforge.project.commands.align import align

    summarise(align(project, *files, **options), output_format)
