"""The options of every command that reads a corpus."""

from __future__ import annotations

import click

from lexforge.cli.common import Command


def tier_options(command: Command) -> Command:
    """Add `--text-tier` and `--gloss-tier`, passed as the tuples `text_tier` and `gloss_tier`."""
    for flag, holds in (("--gloss-tier", "glosses"), ("--text-tier", "the written text")):
        command = click.option(
            flag,
            metavar="NAME",
            multiple=True,
            help=f"An ELAN tier or a column with {holds}. May be repeated.  [default: guessed]",
        )(command)
    return command
