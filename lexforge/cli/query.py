"""`lexforge query`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import format_option, project_options
from lexforge.cli.common.output import emit, table

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


@click.command("query")
@click.argument("sql")
@project_options
@format_option("tsv", "csv")
def command(project: Workspace, sql: str, output_format: str) -> None:
    """Run a read-only SQL query on the store.

    \b
    Example:
      lexforge query "SELECT * FROM lexicon WHERE score >= 0.5 LIMIT 10"
    """
    from lexforge.project.commands.query import query, query_table

    if output_format == "json":
        emit(query(project, sql))
        return
    columns, rows = query_table(project, sql)
    if output_format == "text":
        table(columns, rows, plain=True)
        return
    import csv
    import sys

    from lexforge.formats.dictionaries.table import as_cell

    writer = csv.writer(
        sys.stdout, delimiter="\t" if output_format == "tsv" else ",", lineterminator="\n"
    )
    for row in (columns, *rows):
        writer.writerow(as_cell(value) if isinstance(value, str) else value for value in row)
