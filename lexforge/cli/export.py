"""`lexforge export`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import pair_option, project_options
from lexforge.formats.dictionaries.detection import WRITABLE
from lexforge.records import METHODS, STATUSES

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


@click.command("export")
@project_options
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    default="-",
    type=click.Path(readable=False, allow_dash=True),
    help="The file to write.  [default: standard output]",
)
@pair_option
@click.option(
    "--format",
    type=click.Choice(WRITABLE, case_sensitive=False),
    help="The file's format.  [default: guessed from its name]",
)
@click.option(
    "--min-score",
    metavar="X",
    type=click.FloatRange(0, 1),
    default=0.0,
    help="Leave out entries scored lower, unless accepted. 0.5 gives the usable ones.",
)
@click.option(
    "--method",
    multiple=True,
    type=click.Choice(METHODS, case_sensitive=False),
    help="Only entries that this method proposed. May be repeated.",
)
@click.option(
    "--status",
    multiple=True,
    type=click.Choice([*STATUSES, "all"], case_sensitive=False),
    help="Only entries of this status. May be repeated.  [default: all but rejected]",
)
def command(
    project: Workspace,
    output: str,
    pair: str | None,
    format: str | None,
    min_score: float,
    method: tuple[str, ...],
    status: tuple[str, ...],
) -> None:
    """Write the lexicon for a reviewer or another tool.

    Every format but signbank keeps ids, scores, statuses and notes, so `lexforge import` reads it
    back without loss. Use xlsx for review in a spreadsheet, and ecv for ELAN.
    """
    from lexforge.project.commands.export import export

    export(
        project, output, pair=pair, format=format, min_score=min_score, method=method, status=status
    )
