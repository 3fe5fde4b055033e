"""`lookup`, `stats` and `query`."""

from __future__ import annotations

from itertools import groupby
from typing import TYPE_CHECKING, Any

import click

from lexforge.cli.common import (
    emit,
    format_option,
    pair_option,
    printable,
    project_options,
    table,
)

if TYPE_CHECKING:
    from lexforge.project.consulting import Match
    from lexforge.project.workspace import Workspace
    from lexforge.records import Entry


def standing(entry: Entry) -> str:
    """How far an entry can be trusted, in a word or two."""
    if entry.status != "candidate":
        return entry.status
    if not entry.usable:
        return "doubtful"
    return "usable" if entry.observed else "usable guess"


def _show(match: Match) -> None:
    entry = match.entry
    words = click.style(printable(f"{entry.source} → {entry.target}"), bold=entry.usable)
    click.echo(f"  {entry.score:.2f}  {words}  {entry.pos + ', ' if entry.pos else ''}", nl=False)
    click.echo(standing(entry))
    reasons = (
        f"{evidence.method} {evidence.score:.2f}: {evidence.reason} [{run}]"
        for evidence, run in zip(match.evidence, match.runs, strict=True)
    )
    for reason in [*dict.fromkeys(reasons), *([f"note: {entry.note}"] if entry.note else [])]:
        click.echo(click.style(f"        {printable(reason)}", dim=True))


@click.command()
@click.argument("word")
@project_options
@pair_option
@format_option()
def lookup(project: Workspace, word: str, pair: str | None, output_format: str) -> None:
    """Show a word's entries in both directions, with their evidence."""
    from lexforge.project import consulting

    found = consulting.lookup(project, word, pair=pair)
    if output_format == "json":
        emit(found)
        return
    groups = groupby(found.matches, lambda m: (m.side, m.entry.source_lang, m.entry.target_lang))
    for (side, source, target), matches in groups:
        heading = "Translations of" if side == "source" else "Words translated as"
        click.echo(f"{heading} {printable(found.word)} ({source}-{target})")
        for match in matches:
            _show(match)
    if not found.matches:
        near = f" Did you mean {', '.join(found.suggestions)}?" if found.suggestions else ""
        click.echo(printable(f"No entry for {found.word}.{near}"))


def _show_pair(found: dict[str, Any]) -> None:
    click.echo(
        "{pair}: {entries:,} entries, {usable:,} usable, for {usable_words:,} words; "
        "{accepted:,} accepted, {rejected:,} rejected; "
        "{sentences:,} sentences, {rules:,} rules\n".format(**found)
    )
    for header, rows in (
        (("method", "entries", "usable"), found["methods"]),
        (("run", "command", "read", "finished (UTC)"), found["runs"]),
    ):
        if rows:
            table(header, (list(row.values()) for row in rows))
            click.echo()


@click.command()
@project_options
@pair_option
@click.option(
    "--coverage",
    metavar="TEXT",
    help="Show how much of a text file has entries, and the commonest words that have none.",
)
@format_option()
def stats(project: Workspace, pair: str | None, coverage: str | None, output_format: str) -> None:
    """Count the entries by method, or measure coverage of a text."""
    from lexforge.project import consulting

    if coverage is not None:
        from lexforge.cli.coverage import show_coverage

        show_coverage(project, coverage, pair, output_format)
    elif output_format == "json":
        emit(consulting.stats(project, pair=pair))
    else:
        for found in consulting.stats(project, pair=pair):
            _show_pair(found)


@click.command()
@click.argument("sql")
@project_options
@format_option("tsv", "csv")
def query(project: Workspace, sql: str, output_format: str) -> None:
    """Run a read-only SQL query on the store.

    \b
    Example:
      lexforge query "SELECT * FROM lexicon WHERE score >= 0.5 LIMIT 10"
    """
    from lexforge.project import consulting

    if output_format == "json":
        emit(consulting.query(project, sql))
        return
    columns, rows = consulting.query_table(project, sql)
    if output_format == "text":
        table(columns, rows, plain=True)
        return
    import csv
    import sys

    from lexforge.formats.delimited import as_cell

    writer = csv.writer(
        sys.stdout, delimiter="\t" if output_format == "tsv" else ",", lineterminator="\n"
    )
    for row in (columns, *rows):
        writer.writerow(as_cell(value) if isinstance(value, str) else value for value in row)
