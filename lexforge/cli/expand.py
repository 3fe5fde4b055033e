"""`lexforge expand`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import encoder_option, format_option, pair_option, project_options
from lexforge.cli.common.output import summarise
from lexforge.records import EXPANSION_METHODS

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


def _methods(ctx: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> list[str]:
    choice = click.Choice(EXPANSION_METHODS, case_sensitive=False)
    return [choice.convert(m.strip(), parameter, ctx) for value in values for m in value.split(",")]


@click.command("expand")
@project_options
@pair_option
@click.option(
    "--wordnet",
    "wordnets",
    metavar="FILE|ID",
    multiple=True,
    help="A WN-LMF file, or an id such as wordnet-pt or omw-pt:1.4. Repeat it to add a wordnet"
    " that holds the first one's relations.  [default: the project's]",
)
@click.option(
    "--method",
    "methods",
    metavar="NAME",
    multiple=True,
    callback=_methods,
    help=f"One of {', '.join(EXPANSION_METHODS)}. May be repeated.  [default: all]",
)
@click.option(
    "--text",
    "texts",
    metavar="PATH",
    multiple=True,
    help="A file or folder of source-language text, to learn its words and their frequencies.",
)
@encoder_option
@click.option(
    "--derivations",
    metavar="FILE|NAME",
    multiple=True,
    help="A list of attested derivations, such as nomlex-pt. May be repeated.  [default: the"
    " project's, else the fetched ones]",
)
@click.option(
    "--words",
    metavar="FILE",
    multiple=True,
    help="Words and phrases that want a sign, one on a line. Each gets its best lead.",
)
@format_option()
def command(
    project: Workspace,
    pair: str | None,
    wordnets: tuple[str, ...],
    methods: list[str],
    texts: tuple[str, ...],
    encoder: str | None,
    derivations: tuple[str, ...],
    words: tuple[str, ...],
    output_format: str,
) -> None:
    """Propose entries for words that have none.

    A word may take the sign of its variant, of a word of its family or of a synonym. Looser
    proposals (a neighbour in meaning, an inflected form, a hypernym, a list of hyponyms, a
    classifier noun) wait for review. The proposals replace those of the pair's last expansion.
    Decisions on them stand, and refit the scores of the rest.
    """
    from lexforge.project.commands.expand import expand

    outcome = expand(
        project,
        wordnets=wordnets,
        methods=methods,
        texts=texts,
        pair=pair,
        encoder=encoder,
        derivations=derivations,
        words=words,
    )
    summarise(outcome, output_format)
