"""`lexforge init`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import pair_option

if TYPE_CHECKING:
    pass


@click.command("init")
@click.argument("folder", metavar="DIR")
@pair_option
@click.option("--sample", is_flag=True, help="Start from a copy of the Portuguese–LGP sample.")
def command(folder: str, pair: str | None, sample: bool) -> None:
    """Start a project in a folder."""
    from lexforge.project.commands.init import init

    settings = init(folder, pair=pair, sample=sample)
    first = "" if sample else "Name your files in it, then "
    click.echo(f"Made {settings}. {first}`lexforge build` in that folder runs it.", err=True)
