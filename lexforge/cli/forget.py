"""`lexforge forget`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import project_options

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


@click.command("forget")
@click.argument("run", type=click.IntRange(1, 2**31 - 1))
@project_options
def command(project: Workspace, run: int) -> None:
    """Take a run out of the store, by the number that `stats` shows.

    Its evidence, sentences and rules go. Decisions stay.
    """
    from lexforge.project.commands.forget import forget

    outcome = forget(project, run)
    click.echo(
        f"Forgot {outcome.command} {outcome.name} ({outcome.pair}): {outcome.removed:,} entries"
        " withdrawn. Run `expand` and `triangulate` again if they drew on it.",
        err=True,
    )
