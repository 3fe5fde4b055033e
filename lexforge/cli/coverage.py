"""The report of `lexforge stats --coverage`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common import emit, table

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


def show_coverage(project: Workspace, text_path: str, pair: str | None, output_format: str) -> None:
    """Print how much of a text has entries, by method, and the commonest words that have none."""
    from lexforge.project.coverage import coverage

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
