"""`lexforge concordance`."""

from __future__ import annotations

import sys
from collections.abc import Iterable
from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import format_option, pair_option, project_options
from lexforge.cli.common.output import emit, printable

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


def _marked(stretches: Iterable[tuple[str, bool]]) -> str:
    """Colour on a terminal; elsewhere guillemets, since glosses have their own use for brackets."""
    mark = click.style("{}", fg="yellow", bold=True) if sys.stdout.isatty() else "«{}»"
    return "".join((mark if chosen else "{}").format(printable(text)) for text, chosen in stretches)


@click.command("concordance")
@click.argument("word")
@click.argument("target", required=False)
@click.option(
    "--limit",
    type=click.IntRange(0, 10**9),
    metavar="N",
    default=20,
    show_default=True,
    help="How many sentence pairs to show; 0 for all.",
)
@project_options
@pair_option
@format_option()
def command(
    project: Workspace,
    word: str,
    target: str | None,
    limit: int,
    pair: str | None,
    output_format: str,
) -> None:
    """Show a word in its sentences, best-scored pairs first.

    WORD may be of either language. It is marked, and so are the words linked to it. With TARGET,
    only the pairs that hold both are shown.
    """
    from lexforge.project.commands.concordance import concordance, stretches

    found = concordance(project, word, target, pair=pair, limit=limit or None)
    if output_format == "json":
        emit(found)
        return
    for example in found.examples:
        quality = "" if example.quality is None else f"score {example.quality:.2f}"
        facts = (printable(example.place), quality, "" if example.linked else "not linked")
        click.secho("  ".join(filter(None, facts)), dim=True)
        click.echo("  " + _marked(stretches(example.source, example.source_spans)))
        click.echo("  " + _marked(stretches(example.target, example.target_spans)))
        click.echo()
    words = printable(" and ".join(filter(None, (word, target))))
    if not found.total:
        project.reporter.note(f"No {found.pair} sentence pair holds {words}.")
    else:
        more = "; --limit 0 shows all" if found.total > len(found.examples) else ""
        project.reporter.note(
            f"{len(found.examples):,} of {found.total:,} sentence pairs with {words}{more}."
        )
