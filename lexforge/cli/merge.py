"""`lexforge merge`."""

from __future__ import annotations

from collections import Counter
from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import format_option, project_options
from lexforge.cli.common.output import emit, printable

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


@click.command("merge")
@click.argument("other", metavar="OTHER.duckdb", type=click.Path(readable=False))
@project_options
@format_option()
def command(project: Workspace, other: str, output_format: str) -> None:
    """Bring over the decisions of a colleague's copy of the store.

    Accepts, rejects, notes, senses, renames and manual entries come with their reviewers and times.
    Merging again adds nothing, and either direction gives the same standing decisions.
    """
    from lexforge.project.commands.merge import merge

    added = merge(project, other)
    if output_format == "json":
        emit(added)
        return
    counts = Counter(decision.reviewer or "nobody named" for decision in added)
    by = ", ".join(f"{count:,} by {name}" for name, count in counts.most_common())
    click.echo(printable(f"New decisions from {other}: {by or 'none'}"))
