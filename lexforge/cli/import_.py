"""`lexforge import`."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import click

from lexforge.cli.common.options import pair_option, project_options
from lexforge.cli.common.output import summarise, table
from lexforge.errors import InputError
from lexforge.formats.dictionaries.detection import READABLE

if TYPE_CHECKING:
    from lexforge.project.reviewed_sheets import Change
    from lexforge.project.workspace import Workspace

_SHOWN = 40  # changes in a preview, unless it is a dry run


def _at_terminal() -> bool:
    return sys.stdin.isatty()


def _preview(changes: Sequence[Change], whole: bool) -> None:
    conflicts = [change for change in changes if change.action == "conflict"]
    others = [change for change in changes if change.action != "conflict"]
    shown = [*(others if whole else others[:_SHOWN]), *conflicts]
    rows = ((c.line or None, c.action, c.source, c.target, c.detail) for c in shown)
    table(("line", "change", "source", "target", "detail"), rows)
    if len(shown) < len(changes):
        click.echo(f"… and {len(changes) - len(shown):,} more, which --dry-run lists.")
    tally = Counter(change.action for change in changes)
    click.echo(", ".join(f"{action}: {n:,}" for action, n in tally.items()), err=True)
    if conflicts:
        click.echo("In a conflict the store's decision stays. See `review conflicts`.", err=True)


@click.command("import")
@project_options
@click.argument("files", nargs=-1, metavar="[FILE]...", type=click.Path(readable=False))
@pair_option
@click.option(
    "--format",
    type=click.Choice(READABLE, case_sensitive=False),
    help="The files' format.  [default: guessed from each file]",
)
@click.option(
    "--text-column",
    metavar="NAME",
    multiple=True,
    help="A column of written words, by header, number or letter. With no sign language, the "
    "source's. May be repeated.  [default: guessed]",
)
@click.option(
    "--gloss-column",
    metavar="NAME",
    multiple=True,
    help="A column of glosses, or the target's. May be repeated.  [default: guessed]",
)
@click.option(
    "--sheet",
    metavar="NAME",
    multiple=True,
    help="A sheet to read, by name or number. May be repeated.  [default: all of like shape]",
)
@click.option(
    "--skip-column",
    metavar="NAME",
    multiple=True,
    help="A column not to read as scores, statuses, notes or the like. May be repeated.",
)
@click.option(
    "--score-scale",
    metavar="TOP",
    type=click.FloatRange(0, min_open=True),
    help="The best score that a table can give, such as 5.  [default: 1 or 100]",
)
@click.option(
    "--whole-cells", is_flag=True, help="Take each cell as one word or gloss, not a list."
)
@click.option(
    "--reviewer", metavar="NAME", help="Who edited the sheet.  [default: its file's name]"
)
@click.option("-y", "--yes", is_flag=True, help="Apply a reviewer's edits without asking.")
@click.option("--dry-run", is_flag=True, help="Show what would change, and change nothing.")
def command(
    project: Workspace,
    files: tuple[str, ...],
    yes: bool,
    dry_run: bool,
    **options: Any,
) -> None:
    """Add dictionaries or videos of signs, or apply a reviewed export.

    Without --pair, a file's languages are those that it or its name gives (es-pt.dix), or else
    the project's. With no FILE, the dictionaries of lexforge.toml are read. A folder gives
    its dictionaries, and the videos in it that are named by gloss.

    What a reviewer changed in an export (statuses, notes, corrected words, new rows) is shown
    first, and becomes decisions once you agree. `lexforge review undo` takes them all back.
    """
    from lexforge.project.commands.import_ import import_dictionary

    def confirm(changes: Sequence[Change]) -> bool:
        _preview(changes, whole=dry_run)
        if yes or dry_run or all(change.action == "conflict" for change in changes):
            return True
        if not _at_terminal():
            raise InputError(
                "these changes were not applied, as there is no terminal to ask at",
                "Run the command again with --yes to apply them.",
            )
        return click.confirm("Apply these changes?", abort=True, err=True)

    if not (files or project.config.dictionaries):
        raise click.UsageError("Name a file to import: lexforge.toml lists no [[dictionary]].")
    summarise(import_dictionary(project, *files, confirm=confirm, dry_run=dry_run, **options))
    if dry_run:
        click.echo("This was a dry run: nothing was changed.", err=True)
