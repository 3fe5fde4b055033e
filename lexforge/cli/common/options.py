"""Options that several commands take."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import click

from lexforge.cli.common.output import TerminalReporter
from lexforge.errors import InputError
from lexforge.languages import Pair, regional_tags

Command = Callable[..., Any]


def project_options(command: Command) -> Command:
    """Add `--db`, and pass the command its `Workspace` as the first argument, `project`."""

    @click.option(
        "--db",
        metavar="FILE",
        type=click.Path(readable=False),
        help="The store.  [default: lexforge.duckdb]",
    )
    @functools.wraps(command)
    def with_project(db: str | None, **options: Any) -> Any:
        from lexforge.project.workspace import Workspace

        reporter = TerminalReporter()
        try:
            return command(Workspace(db=db, reporter=reporter), **options)
        finally:
            reporter.clear()

    return with_project


def _pair(ctx: click.Context, parameter: click.Parameter, value: str | None) -> str | None:
    try:
        pair = None if value is None else str(Pair.parse(value))
        return value if value and regional_tags(value) else pair
    except InputError as error:
        raise click.BadParameter(str(error)) from None


pair_option = click.option(
    "--pair",
    metavar="SRC-TGT",
    callback=_pair,
    help="The languages, such as pt-lgp.  [default: the project's]",
)

analyser_option = click.option(
    "--analyser",
    metavar="SPEC",
    help="What finds lemmas and syntax: builtin, stanza, spacy:NAME, lemmas or tokens.",
)


encoder_option = click.option(
    "--encoder",
    metavar="NAME|FOLDER",
    help="A sentence-transformers model that tells how near two meanings are. Needs "
    "lexforge[meaning].  [default: the project's]",
)

reviewer_option = click.option(
    "--reviewer",
    metavar="NAME",
    envvar="LEXFORGE_REVIEWER",
    help="Who decides.  [default: LEXFORGE_REVIEWER, or else your login name]",
)


def format_option(*more: str) -> Callable[[Command], Command]:
    """Add `--format text|json|…`, passed as `output_format`."""
    return click.option(
        "--format",
        "output_format",
        type=click.Choice(["text", "json", *more], case_sensitive=False),
        default="text",
        help="How to print the result.",
    )


def tier_options(command: Command) -> Command:
    """Add what says which part of a file to read: the tuples `text_tier`, `gloss_tier`, `sheet`."""
    command = click.option(
        "--sheet",
        metavar="NAME",
        multiple=True,
        help="A sheet to read, by name or number. May be repeated.  [default: all of like shape]",
    )(command)
    for side, holds in (("gloss", "glosses"), ("text", "the written text")):
        command = click.option(
            f"--{side}-tier",
            f"--{side}-column",
            f"{side}_tier",
            metavar="NAME",
            multiple=True,
            help=f"An ELAN tier or a column with {holds}. May be repeated.  [default: guessed]",
        )(command)
    return command


def _switches(ctx: click.Context, parameter: click.Parameter, values: tuple[str, ...]) -> object:
    switches = {}
    for value in values:
        name, _, state = value.partition("=")
        if state.lower() not in ("on", "off"):
            raise click.BadParameter(f"write {name}=on or {name}=off")
        switches[name] = state.lower() == "on"
    return switches


def translation_options(command: Command) -> Command:
    """Add the options that `Project.translate` takes, under its own names."""
    options = (
        click.option(
            "--order",
            type=click.Choice(["sov", "svo", "learned", "source"], case_sensitive=False),
            help="The order of signs.  [default: the grammar's; learned if there is none]",
        ),
        click.option(
            "--unknown",
            type=click.Choice(["gloss", "spell"], case_sensitive=False),
            help="What becomes of a word with no usable entry.  [default: gloss]",
        ),
        click.option("--grammar", metavar="FILE", help="A grammar to use in place of the pair's."),
        click.option(
            "--switch",
            "switches",
            metavar="NAME=on|off",
            multiple=True,
            callback=_switches,
            help="Turn one of the grammar's optional phenomena on or off. May be repeated.",
        ),
        analyser_option,
        encoder_option,
        pair_option,
    )
    for option in reversed(options):
        command = option(command)
    return command
