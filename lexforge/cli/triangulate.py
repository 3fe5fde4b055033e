"""`lexforge triangulate`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import encoder_option, format_option, pair_option, project_options
from lexforge.cli.common.output import summarise, table
from lexforge.errors import InputError
from lexforge.languages import language

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace
    from lexforge.records import Outcome


def _corpora(
    ctx: click.Context, parameter: click.Parameter, values: tuple[str, ...]
) -> dict[str, list[str]]:
    corpora: dict[str, list[str]] = {}
    for value in values:
        code, _, path = value.partition("=")
        if not path:
            raise click.BadParameter(f"write LANG=PATH, as in pt={value}")
        try:
            corpora.setdefault(language(code), []).append(path)
        except InputError as error:
            raise click.BadParameter(str(error)) from None
    return corpora


def _summarise_validation(outcome: Outcome) -> None:
    """The counts, with those of each corpus as Gamallo's table."""
    from dataclasses import replace

    counts = dict(outcome.counts)
    ambiguous = counts.get("ambiguous", 0) + counts.get("pairs there and back", 0) or 1
    rows = []
    for label in outcome.counts:
        if (name := label.removeprefix("validated by ")) != label:
            own, total = counts.pop(label), counts.pop(f"accumulated after {name}")
            rows.append((name, *(f"{n:,} ({n / ambiguous:.0%})" for n in (own, total))))
    summarise(replace(outcome, counts=counts))
    if rows and not outcome.unchanged:
        table(("corpus", "ambiguous pairs validated", "accumulated"), rows, err=True)


@click.command("triangulate")
@project_options
@pair_option
@click.option(
    "--pivot",
    "pivots",
    metavar="LANG",
    multiple=True,
    help="The language to go through. May be repeated.  [default: the project's, else all]",
)
@click.option(
    "--corpus",
    "corpora",
    metavar="LANG=PATH",
    multiple=True,
    callback=_corpora,
    help="A file or folder of CoNLL-U or raw text. May be repeated.  [default: comparable/LANG]",
)
@click.option(
    "--filter",
    "chosen",
    type=click.Choice(["combined", "dice", "none"], case_sensitive=False),
    help="One score from every signal, Gamallo's method, or no filter.  [default: combined]",
)
@click.option(
    "--top",
    metavar="N",
    type=click.IntRange(1),
    default=10,
    show_default=True,
    help="With --filter dice, how many of a word's most similar words are admitted.",
)
@encoder_option
@click.option(
    "--workers", metavar="N", type=click.IntRange(1), help="Cores to use.  [default: all]"
)
@click.option("--scheduler", metavar="ADDRESS", help="Read and parse on this dask cluster.")
@format_option()
def command(
    project: Workspace,
    pair: str | None,
    pivots: tuple[str, ...],
    corpora: dict[str, list[str]],
    chosen: str | None,
    top: int,
    encoder: str | None,
    workers: int | None,
    scheduler: str | None,
    output_format: str,
) -> None:
    """Cross the stored dictionaries through a pivot language, and filter the result.

    Where nothing leads from the pivot to the target, words go there and back, to another source
    word that has an entry. Pairs that fail the filter are stored below 0.5, with the reason. The
    result replaces that of the pair's last triangulation; decisions on it stand.
    """
    from lexforge.project.commands.triangulate import triangulate

    outcome = triangulate(
        project, pivots, corpora=corpora, filter=chosen, top=top, encoder=encoder, pair=pair,
        workers=workers, scheduler=scheduler,
    )  # fmt: skip
    if output_format == "json":
        summarise(outcome, output_format)
    else:
        _summarise_validation(outcome)
