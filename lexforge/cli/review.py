"""`lexforge review`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import format_option, pair_option, project_options, reviewer_option
from lexforge.cli.common.output import emit, printable

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace
    from lexforge.records import Decision, Entry

_note_option = click.option("--note", default="", help="Words to keep with the decision.")


def _show(entry: Entry, output_format: str) -> None:
    if output_format == "json":
        emit(entry)
    else:
        click.echo(printable(f"{entry.source} → {entry.target}: {entry.status}"))


def _subject(decision: Decision) -> str:
    return " → ".join(filter(None, (decision.source, decision.target, decision.value)))


@click.group("review")
def command() -> None:
    """Accept or reject entries. Decisions outlive every rerun."""


@command.command("accept")
@click.argument("source")
@click.argument("target")
@project_options
@pair_option
@_note_option
@click.option("--pos", default="", metavar="TAG", help="The part of speech, such as NOUN.")
@reviewer_option
@format_option()
def accept_command(
    project: Workspace,
    source: str,
    target: str,
    pair: str | None,
    note: str,
    pos: str,
    reviewer: str | None,
    output_format: str,
) -> None:
    """Accept an entry, adding it if it is new."""
    from lexforge.project.commands.review import accept

    _show(
        accept(project, source, target, pair=pair, note=note, pos=pos, reviewer=reviewer),
        output_format,
    )


@command.command("reject")
@click.argument("source")
@click.argument("target")
@project_options
@pair_option
@_note_option
@reviewer_option
@format_option()
def reject_command(
    project: Workspace,
    source: str,
    target: str,
    pair: str | None,
    note: str,
    reviewer: str | None,
    output_format: str,
) -> None:
    """Reject an entry, and withdraw what was derived from it."""
    from lexforge.project.commands.review import reject

    _show(reject(project, source, target, pair=pair, note=note, reviewer=reviewer), output_format)


@command.command("undo")
@click.argument("source", required=False)
@click.argument("target", required=False)
@project_options
@pair_option
@reviewer_option
@format_option()
def undo_command(
    project: Workspace,
    source: str | None,
    target: str | None,
    pair: str | None,
    reviewer: str | None,
    output_format: str,
) -> None:
    """Take back your latest act of review, or your latest decision on one entry."""
    from lexforge.project.commands.review import undo

    if source is not None and target is None:
        raise click.UsageError("Give both SOURCE and TARGET, or neither.")
    undone = undo(project, source, target, pair=pair, reviewer=reviewer)
    if output_format == "json":
        emit(undone)
        return
    for decision in undone:
        click.echo(printable(f"{_subject(decision)}: {decision.action} undone"))


@command.command("conflicts")
@project_options
@pair_option
@format_option()
def conflicts_command(project: Workspace, pair: str | None, output_format: str) -> None:
    """List the entries that one reviewer accepts and another rejects."""
    from lexforge.project.commands.review import conflicts

    found = conflicts(project, pair=pair)
    if output_format == "json":
        emit(found)
        return
    for conflict in found:
        _show(conflict.entry, output_format)
        for said in conflict.decisions:
            line = f"  {said.decided_at}  {said.reviewer}: {said.action}"
            click.echo(printable(f"{line}, {said.note}" if said.note else line))
    if not found:
        click.echo("No entry is disputed.")
