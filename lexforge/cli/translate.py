"""`lexforge translate`."""

from __future__ import annotations

import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import TYPE_CHECKING, Any

import click

from lexforge.cli.common.options import (
    format_option,
    project_options,
    translation_options,
)
from lexforge.cli.common.output import emit, printable, table

if TYPE_CHECKING:
    from lexforge.project.workspace import Workspace
    from lexforge.records import Sentence
    from lexforge.translate.translation import Translation

_CONLLU = re.compile(r"\d+(-\d+)?(\t[^\t]*){9}")
_SHOWN = 8  # guesses named in the summary


@click.command("translate")
@click.argument("text", nargs=-1)
@click.option("--explain", is_flag=True, help="Show the entry and the rules behind each gloss.")
@translation_options
@format_option()
@project_options
def command(
    project: Workspace, text: tuple[str, ...], explain: bool, output_format: str, **options: Any
) -> None:
    """Translate TEXT, or standard input, into glosses.

    Each line of input gives one line of output, or of JSON. Standard input may also be CoNLL-U,
    which gives one line a sentence. Glosses that are guesses are listed at the end, on standard
    error; --explain and JSON mark each one.
    """
    from lexforge.project.commands.translate import translations
    from lexforge.text.decoding import normalise, read_lines
    from lexforge.text.unpacking import STDIN

    if text and text != (STDIN,):
        # Bytes that the terminal's encoding does not explain arrive as lone surrogates.
        typed = " ".join(text).encode(errors="replace").decode()
        texts: Iterable[str | Sentence] = normalise(typed).split("\n")
    else:
        if sys.stdin.isatty():
            project.reporter.note("Type the text, then Ctrl-D on a line of its own.")
        texts = _texts(read_lines(STDIN))
    guesses: Counter[str] = Counter()
    expansions: Counter[str] = Counter()
    total = 0
    for number, result in enumerate(translations(project, texts, **options), 1):
        total += len(result.glosses)
        guesses.update(gloss.text for gloss in result.glosses if gloss.unattested)
        expansions.update(g.text for g in result.glosses if g.origin == "expansion")
        for warning in result.warnings:
            project.reporter.note(printable(f"line {number}: {warning.source}: {warning.message}"))
        if output_format == "json":
            emit(result)
        else:
            click.echo(printable(result.text))
            if explain:
                _explain(result)
        if not sys.stdout.isatty():
            project.reporter.progress("Lines", number)
    for found, what in ((guesses, "Unattested guesses"), (expansions, "Inferred by expansion")):
        if found:
            shown = " ".join(gloss for gloss, _ in found.most_common(_SHOWN))
            shown += " …" if len(found) > _SHOWN else ""
            project.reporter.note(printable(f"{what}, {found.total():,} of {total:,}: {shown}"))


def _texts(lines: Iterator[str]) -> Iterable[str | Sentence]:
    """Lines of text, or the sentences of CoNLL-U if that is what they are."""
    from lexforge.formats.corpora.conllu import parse_conllu

    top = []
    for line in lines:
        top.append(line)
        if line.strip() and not line.startswith("#"):
            break
    is_conllu = top and _CONLLU.fullmatch(top[-1])
    return parse_conllu(chain(top, lines), "-") if is_conllu else chain(top, lines)


def _explain(result: Translation) -> None:
    rows = [(g.text, g.source, g.explanation, ", ".join(g.rules)) for g in result.glosses]
    rows += [("—", word.source, "no sign of its own", word.rule) for word in result.dropped]
    if rows:
        table(("gloss", "source", "why", "rules"), rows)
    for scope in result.scopes:
        held = " ".join(gloss.text for gloss in result.glosses[scope.start : scope.end])
        click.echo(printable(f"mark {scope.mark} over {held}: {scope.rule}"))
    for rule in result.order_rules:
        click.echo(printable(f"order: {rule}"))
    click.echo()
