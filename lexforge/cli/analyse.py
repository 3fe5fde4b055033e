"""`lexforge analyse`."""

from __future__ import annotations

import sys
from typing import TYPE_CHECKING

import click

from lexforge import languages
from lexforge.cli.common.options import analyser_option, format_option, pair_option, project_options
from lexforge.cli.common.output import emit
from lexforge.errors import InputError

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace


def _language(ctx: click.Context, parameter: click.Parameter, value: str | None) -> str | None:
    try:
        return None if value is None else languages.language(value)
    except InputError as error:
        raise click.BadParameter(str(error)) from None


@click.command("analyse")
@click.argument("file", default="-", type=click.Path(allow_dash=True, readable=False))
@click.option(
    "--language",
    metavar="LANG",
    callback=_language,
    help="The text's language.  [default: the pair's source]",
)
@analyser_option
@format_option()
@pair_option
@project_options
def command(
    project: Workspace,
    file: str,
    language: str | None,
    analyser: str | None,
    output_format: str,
    pair: str | None,
) -> None:
    """Find the lemmas, word classes and syntax of a text, as CoNLL-U.

    Reads FILE, or standard input. A line may hold several sentences, but no sentence runs over
    a line's end. JSON has one sentence a line.
    """
    from lexforge.formats.corpora.conllu import format_conllu
    from lexforge.project.commands.analyse import analyse
    from lexforge.project.resources.catalogue import given
    from lexforge.project.workspace import pair_of
    from lexforge.text.decoding import read_lines

    language = language or pair_of(project, pair).source
    sentences = analyse(
        project, read_lines(given(project, file)), language=language, analyser=analyser
    )
    count = words = 0
    for count, sentence in enumerate(sentences, 1):
        words += len(sentence.words)
        if output_format == "json":
            emit(sentence)
        else:
            click.echo(format_conllu(sentence, count), nl=False)
        if not sys.stdout.isatty():
            project.reporter.progress("Sentences", count)
    project.reporter.note(f"analyse ({language}): sentences: {count:,}, words: {words:,}")
