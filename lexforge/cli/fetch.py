"""`lexforge fetch`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import format_option, project_options
from lexforge.cli.common.output import emit, table

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


@click.command("fetch")
@click.argument("name", required=False)
@project_options
@click.option("--from", "from_file", metavar="FILE", help="Take it from a file that you have.")
@format_option()
def command(
    project: Workspace, name: str | None, from_file: str | None, output_format: str
) -> None:
    """Download a wordnet, corpus, dictionary or model, or list them.

    Prints where the resource now is. Its name can then stand for a file.
    """
    from lexforge.project.commands.fetch import fetch
    from lexforge.project.resources.catalogue import catalogue

    if name is not None:
        item = fetch(project, name, from_file=from_file)
        click.echo(f"{item.description}. Licence: {item.licence}. Credit: {item.credit}.", err=True)
        if output_format == "json":
            emit(item)
        else:
            click.echo(item.path)
    elif from_file is not None:
        raise click.UsageError("Say which resource the file is: lexforge fetch NAME --from FILE")
    elif output_format == "json":
        emit(catalogue(project))
    else:
        rows = [
            (item.name, "yes" if item.path else "", item.licence, item.description)
            for item in catalogue(project)
        ]
        stanza = ("stanza-LANG", "", "That of each treebank", "Stanza's models, such as stanza-es")
        table(("name", "fetched", "licence", "what"), [*rows, stanza])
