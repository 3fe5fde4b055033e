"""`lexforge lookup`."""

from __future__ import annotations

from itertools import groupby
from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import format_option, pair_option, project_options
from lexforge.cli.common.output import emit, printable, standing

if TYPE_CHECKING:
    from lexforge.project.commands.lookup import Match
    from lexforge.project.workspace import Workspace


def _show(match: Match) -> None:
    entry = match.entry
    sense = f" [{entry.qualifier}]" if entry.qualifier else ""
    words = click.style(printable(f"{entry.source} → {entry.target}{sense}"), bold=entry.usable)
    click.echo(f"  {entry.score:.2f}  {words}  {entry.pos + ', ' if entry.pos else ''}", nl=False)
    click.echo(standing(entry))
    reasons = (
        f"{evidence.method} {evidence.score:.2f}: {evidence.reason} [{run}]"
        for evidence, run in zip(match.evidence, match.runs, strict=True)
    )
    for reason in [*dict.fromkeys(reasons), *([f"note: {entry.note}"] if entry.note else [])]:
        click.echo(click.style(f"        {printable(reason)}", dim=True))


@click.command("lookup")
@click.argument("word")
@project_options
@pair_option
@format_option()
def command(project: Workspace, word: str, pair: str | None, output_format: str) -> None:
    """Show a word's entries in both directions, with their evidence."""
    from lexforge.project.commands.lookup import lookup

    found = lookup(project, word, pair=pair)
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
