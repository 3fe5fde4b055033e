"""`lexforge stats`."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import click

from lexforge.cli.common.options import format_option, pair_option, project_options
from lexforge.cli.common.output import emit, table

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


def _show_pair(found: dict[str, Any]) -> None:
    click.echo(
        "{pair}: {entries:,} entries, {usable:,} usable, for {usable_words:,} words; "
        "{accepted:,} accepted, {rejected:,} rejected; "
        "{sentences:,} sentences, {rules:,} rules".format(**found)
        + (f"; {found['signs']:,} signs" if found["signs"] else "")
        + (f"; {found['disputed']:,} disputed" if found["disputed"] else "")
        + "\n"
    )
    agreement = [
        each | {"reviewers": " and ".join(each["reviewers"])} for each in found["agreement"]
    ]
    for header, rows in (
        (("method", "entries", "usable"), found["methods"]),
        (("run", "command", "read", "finished (UTC)"), found["runs"]),
        (("reviewers", "both judged", "agreement %", "kappa"), agreement),
    ):
        if rows:
            table(header, (list(row.values()) for row in rows))
            click.echo()


@click.command("stats")
@project_options
@pair_option
@click.option(
    "--coverage",
    metavar="TEXT",
    help="Show how much of a text file has entries, and the commonest words that have none.",
)
@format_option()
def command(project: Workspace, pair: str | None, coverage: str | None, output_format: str) -> None:
    """Count the entries by method, or measure coverage of a text."""
    from lexforge.project.commands.stats import stats

    if coverage is not None:
        show_coverage(project, coverage, pair, output_format)
    elif output_format == "json":
        emit(stats(project, pair=pair))
    else:
        for found in stats(project, pair=pair):
            _show_pair(found)


def show_coverage(project: Workspace, text_path: str, pair: str | None, output_format: str) -> None:
    """Print how much of a text has entries, by method, and the commonest words that have none."""
    from lexforge.project.commands.stats import coverage

    found = coverage(project, text_path, pair=pair)
    if output_format == "json":
        emit(found)
        return
    click.echo(
        f"{found.percent}% of the content words have a usable {found.pair} entry:"
        f" {found.covered:,} of {found.words:,}"
        f" ({found.covered_lemmas:,} of {found.lemmas:,} different lemmas).\n"
    )
    counts = [*found.methods.items(), ("none", found.words - found.covered)]
    table(("method", "words", "percent"), ((m, n, 100 * n / found.words) for m, n in counts))
    if found.missing:
        click.echo()
        table(
            ("missing", "pos", "count", "best candidate", "score"),
            ((m.word, m.pos, m.count, m.candidate, m.score) for m in found.missing),
        )
