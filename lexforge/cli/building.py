"""`init`, `fetch`, `build` and `forget`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common import emit, format_option, pair_option, project_options, table

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


@click.command()
@click.argument("folder", metavar="DIR")
@pair_option
@click.option("--sample", is_flag=True, help="Start from a copy of the Portuguese–LGP sample.")
def init(folder: str, pair: str | None, sample: bool) -> None:
    """Start a project in a folder."""
    from lexforge.project import building

    settings = building.init(folder, pair=pair, sample=sample)
    first = "" if sample else "Name your files in it, then "
    click.echo(f"Made {settings}. {first}`lexforge build` in that folder runs it.", err=True)


@click.command()
@click.argument("name", required=False)
@project_options
@click.option("--from", "from_file", metavar="FILE", help="Take it from a file that you have.")
@format_option()
def fetch(project: Workspace, name: str | None, from_file: str | None, output_format: str) -> None:
    """Download a wordnet, corpus, dictionary or model, or list them.

    Prints where the resource now is. Its name can then stand for a file in lexforge.toml.
    """
    from lexforge.project import fetching

    if name is not None:
        item = fetching.fetch(project, name, from_file=from_file)
        click.echo(f"{item.description}. Licence: {item.licence}. Credit: {item.credit}.", err=True)
        if output_format == "json":
            emit(item)
        else:
            click.echo(item.path)
    elif from_file is not None:
        raise click.UsageError("Say which resource the file is: lexforge fetch NAME --from FILE")
    elif output_format == "json":
        emit(fetching.catalogue(project))
    else:
        rows = [
            (item.name, "yes" if item.path else "", item.licence, item.description)
            for item in fetching.catalogue(project)
        ]
        stanza = ("stanza-LANG", "", "That of each treebank", "Stanza's models, such as stanza-es")
        table(("name", "fetched", "licence", "what"), [*rows, stanza])


@click.command()
@project_options
@format_option()
def build(project: Workspace, output_format: str) -> None:
    """Run every step of the project whose inputs or options changed."""
    from lexforge.project import building, consulting

    outcomes = building.build(project)
    if output_format == "json":
        emit(outcomes)
        return
    table(
        ("source", "target", "score", "method", "why"),
        (
            (e.source, e.target, e.score, e.methods[0], e.reason)
            for e in consulting.showcase(project)
        ),
    )
    click.echo(err=True)
    table(
        ("step", "pair", "read", "entries", "usable", "rules", "added"),
        (
            (
                o.command, o.pair, o.name, o.proposed or None, o.usable if o.proposed else None,
                o.rules or None, "unchanged" if o.unchanged else o.added or o.rules,
            )
            for o in outcomes
        ),
        err=True,
    )  # fmt: skip
    click.echo(
        f"\nThe lexicon is in {project.db}. Read it with `lexforge lookup WORD`, and review it"
        " with `lexforge serve`.",
        err=True,
    )


@click.command()
@click.argument("run", type=click.IntRange(1, 2**31 - 1))
@project_options
def forget(project: Workspace, run: int) -> None:
    """Take a run out of the store, by the number that `stats` shows.

    Its evidence, sentences and rules go. Decisions stay.
    """
    from lexforge.project import building

    outcome = building.forget(project, run)
    click.echo(
        f"Forgot {outcome.command} {outcome.name} ({outcome.pair}): {outcome.removed:,} entries"
        " withdrawn. Run `expand` and `triangulate` again if they drew on it.",
        err=True,
    )
