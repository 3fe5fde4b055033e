"""`lexforge build`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import format_option, project_options
from lexforge.cli.common.output import emit, table

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


@click.command("build")
@project_options
@format_option()
def command(project: Workspace, output_format: str) -> None:
    """Run every step of the project whose inputs or options changed."""
    from lexforge.project.commands.build import build, showcase

    outcomes = build(project)
    if output_format == "json":
        emit(outcomes)
        return
    table(
        ("source", "target", "score", "method", "why"),
        ((e.source, e.target, e.score, e.methods[0], e.reason) for e in showcase(project)),
    )
    click.echo(err=True)
    table(
        ("step", "pair", "read", "entries", "usable", "rules", "added"),
        (
            (
                o.command, o.pair, o.name, o.proposed or None, o.usable if o.proposed else None,
                o.rules or None, "unchanged" if o.unchanged else o.added or o.rules,
            )
            for o in outcomes
        ),
        err=True,
    )  # fmt: skip
    click.echo(
        f"\nThe lexicon is in {project.db}. Read it with `lexforge lookup WORD`, and review it"
        " with `lexforge serve`.",
        err=True,
    )
