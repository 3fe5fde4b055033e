"""`review accept`, `review reject` and `review undo`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common import emit, format_option, pair_option, printable, project_options

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace
    from lexforge.records import Entry

_note_option = click.option("--note", default="", help="Words to keep with the decision.")


def _show(entry: Entry, output_format: str) -> None:
    if output_format == "json":
        emit(entry)
    else:
        click.echo(printable(f"{entry.source} → {entry.target}: {entry.status}"))


@click.group()
def review() -> None:
    """Accept or reject entries. Decisions outlive every rerun."""


@review.command()
@click.argument("source")
@click.argument("target")
@project_options
@pair_option
@_note_option
@click.option("--pos", default="", metavar="TAG", help="The part of speech, such as NOUN.")
@format_option()
def accept(
    project: Workspace,
    source: str,
    target: str,
    pair: str | None,
    note: str,
    pos: str,
    output_format: str,
) -> None:
    """Accept an entry, adding it if it is new."""
    from lexforge.project import reviewing

    _show(reviewing.accept(project, source, target, pair=pair, note=note, pos=pos), output_format)


@review.command()
@click.argument("source")
@click.argument("target")
@project_options
@pair_option
@_note_option
@format_option()
def reject(
    project: Workspace, source: str, target: str, pair: str | None, note: str, output_format: str
) -> None:
    """Reject an entry, and withdraw what was derived from it."""
    from lexforge.project import reviewing

    _show(reviewing.reject(project, source, target, pair=pair, note=note), output_format)


@review.command()
@click.argument("source", required=False)
@click.argument("target", required=False)
@project_options
@pair_option
@format_option()
def undo(
    project: Workspace, source: str | None, target: str | None, pair: str | None, output_format: str
) -> None:
    """Take back the latest act of review, or the latest decision on one entry."""
    from lexforge.project import reviewing

    if source is not None and target is None:
        raise click.UsageError("Give both SOURCE and TARGET, or neither.")
    undone = reviewing.undo(project, source, target, pair=pair)
    if output_format == "json":
        emit(undone)
        return
    for decision in undone:
        click.echo(printable(f"{decision.source} → {decision.target}: {decision.action} undone"))
