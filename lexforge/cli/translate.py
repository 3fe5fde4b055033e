"""`lexforge translate`."""

from __future__ import annotations

import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import nullcontext
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, NamedTuple

import click

from lexforge.cli.common.options import (
    format_option,
    project_options,
    translation_options,
)
from lexforge.cli.common.output import emit, printable, table

if TYPE_CHECKING:
    from lexforge.formats.corpora.subtitles import Cue
    from lexforge.project.workspace import Workspace
    from lexforge.records import Sentence
    from lexforge.translate.translation import Translation

_CONLLU = re.compile(r"\d+(-\d+)?(\t[^\t]*){9}")
_SUBTITLES = re.compile(r"\.(srt|vtt|ass|ssa)(\.(gz|xz))?$", re.IGNORECASE)
_TIMING = re.compile(r"\s*\d+:\d\d[\d:.,]*\s*-->")
_SHOWN = 8  # glosses named in each line of the summary


@click.command("translate")
@click.argument("text", metavar="[TEXT | SUBTITLES]", nargs=-1)
@click.option(
    "--explain", is_flag=True, help="Show the entry, rules and alternatives of each gloss."
)
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Write the glosses to a file. Subtitles take the format that its name ends in.",
)
@click.option(
    "--workers",
    type=click.IntRange(1),
    metavar="N",
    help="How many processes share a long text.  [default: one a core]",
)
@translation_options
@format_option()
@project_options
def command(
    project: Workspace,
    text: tuple[str, ...],
    explain: bool,
    output: str | None,
    output_format: str,
    **options: Any,
) -> None:
    """Translate TEXT, a file of SUBTITLES, or standard input into glosses.

    Each line of input gives one line of output, or of JSON. Subtitles (SRT, VTT, ASS) give
    subtitles with the same cues, and CoNLL-U on standard input gives one line a sentence. Warnings,
    and the glosses that most need a signer's look, go to standard error; --explain and JSON mark
    every guess.
    """
    from lexforge.text.writing import writing_text

    if output == "-":
        output = None
    if output and output_format == "json":
        raise click.UsageError("JSON goes to standard output. Leave out -o, and use > instead.")
    texts, cues, kind = _input(project, text)
    if output and not cues and _kind(output):
        raise click.UsageError("Only subtitles can be translated into subtitles.")
    printer = _Printer(project, explain, output_format == "json")
    with writing_text(output) if output else nullcontext() as file:
        if cues:
            printer.subtitles(cues, _kind(output or "") or kind, file, options)
        else:
            printer.lines(texts, file, options)
    printer.close()


def _kind(name: str) -> str:
    return f".{found[1].lower()}" if (found := _SUBTITLES.search(name)) else ""


def _input(
    project: Workspace, words: tuple[str, ...]
) -> tuple[Iterable[str | Sentence], list[Cue], str]:
    """Texts, or else cues and their format."""
    from lexforge.text.decoding import normalise, read_lines
    from lexforge.text.unpacking import STDIN

    if len(words) == 1 and _kind(words[0]) and (" " not in words[0] or Path(words[0]).exists()):
        from lexforge.formats.corpora.subtitles import read_cues
        from lexforge.project.resources.catalogue import given

        return (), read_cues(given(project, words[0])), _kind(words[0])
    if words and words != (STDIN,):
        # Bytes that the terminal's encoding does not explain arrive as lone surrogates.
        return normalise(" ".join(words).encode(errors="replace").decode()).split("\n"), [], ""
    if sys.stdin.isatty():
        project.reporter.note("Type the text, then Ctrl-D on a line of its own.")
    return _piped(read_lines(STDIN))


def _piped(lines: Iterator[str]) -> tuple[Iterable[str | Sentence], list[Cue], str]:
    """Standard input is told by its first lines: subtitles, CoNLL-U or plain text."""
    top = []
    for line in lines:
        top.append(line)
        if line.strip() and not line.startswith("#") and not line.strip().isdecimal():
            break
    if top and (top[0].startswith("WEBVTT") or _TIMING.match(top[-1])):
        from lexforge.project.subtitling import piped_cues

        kind = ".vtt" if top[0].startswith("WEBVTT") else ".srt"
        return (), piped_cues("\n".join(chain(top, lines)), kind), kind
    if top and _CONLLU.fullmatch(top[-1]):
        from lexforge.formats.corpora.conllu import parse_conllu

        return parse_conllu(chain(top, lines), "-"), [], ""
    return chain(top, lines), [], ""


class _Brief(NamedTuple):
    """What is printed of a translation. It is sent back from a worker, so it is kept small."""

    text: str
    glosses: int
    guesses: list[str]
    expansions: list[str]
    doubts: list[tuple[str, float]]
    warnings: list[str]
    whole: Translation | None


def _brief(result: Translation, whole: bool) -> _Brief:
    glosses, doubts = result.glosses, []
    for gloss in (glosses[place] for place in result.doubts):
        rival = f" or {gloss.alternatives[0].text}" if gloss.alternatives else ""
        doubts.append((f"{gloss.text}{rival} for «{gloss.source}»", gloss.doubt))
    return _Brief(
        printable(result.text),
        len(glosses),
        [gloss.text for gloss in glosses if gloss.unattested],
        [gloss.text for gloss in glosses if gloss.origin == "expansion"],
        doubts,
        [f"warning: «{warning.source}»: {warning.message}" for warning in result.warnings],
        result if whole else None,
    )


class _Printer:
    """Results, and on standard error each warning at once and the doubts and guesses at the end."""

    def __init__(self, project: Workspace, explain: bool, json: bool) -> None:
        self._project, self._reporter = project, project.reporter
        self._json, self._whole = json, explain or json
        self._guesses: Counter[str] = Counter()
        self._expansions: Counter[str] = Counter()
        self._doubts: dict[str, tuple[float, int]] = {}  # the gravest of each, and its line
        self._total = self._texts = 0

    def lines(
        self, texts: Iterable[str | Sentence], file: IO[str] | None, options: dict[str, Any]
    ) -> None:
        from lexforge.project.commands.translate import shown

        results = shown(self._project, texts, partial(_brief, whole=self._whole), **options)
        for line, brief in enumerate(results, 1):
            self._add(brief, line)
            if file or not self._whole:
                click.echo(brief.text, file)

    def subtitles(
        self, cues: list[Cue], kind: str, file: IO[str] | None, options: dict[str, Any]
    ) -> None:
        from lexforge.formats.corpora.subtitles import format_cues
        from lexforge.project.subtitling import translate_cues

        glossed: list[Cue] = []
        for result, own in translate_cues(self._project, cues, **options):
            self._add(_brief(result, self._whole), own[0].line)
            glossed += (cue._replace(text=printable(cue.text)) for cue in own)
        if file or not self._whole:
            click.echo(format_cues(glossed, kind), file, nl=False)

    def _add(self, brief: _Brief, line: int) -> None:
        self._total += brief.glosses
        self._texts += 1
        self._guesses.update(brief.guesses)
        self._expansions.update(brief.expansions)
        for named, doubt in brief.doubts:
            self._doubts[named] = min(self._doubts.get(named, (0, 0)), (-doubt, line))
        for warning in brief.warnings:
            self._note(f"line {line}: {warning}")
        if brief.whole:
            (emit if self._json else _explain)(brief.whole)
        if self._texts > 1 and not sys.stdout.isatty():
            self._reporter.progress("Lines", self._texts)

    def close(self) -> None:
        gravest = sorted(self._doubts, key=self._doubts.__getitem__)
        if gravest:
            some = f", {_SHOWN} of {len(gravest):,}" if len(gravest) > _SHOWN else ""
            self._note(f"Check first{some}:")
        for named in gravest[:_SHOWN]:
            self._note(f"  line {self._doubts[named][1]}: {named}")
        kinds = (self._guesses, "Unattested guesses"), (self._expansions, "Inferred by expansion")
        for found, what in kinds:
            if found:
                shown = " ".join(gloss for gloss, _ in found.most_common(_SHOWN))
                shown += " …" if len(found) > _SHOWN else ""
                self._note(f"{what}, {found.total():,} of {self._total:,}: {shown}")

    def _note(self, message: str) -> None:
        self._reporter.note(printable(message))


def _explain(result: Translation) -> None:
    click.echo(printable(result.text))
    rows = []
    for gloss in result.glosses:
        rows.append((gloss.text, gloss.source, gloss.explanation, ", ".join(gloss.rules)))
        for other in gloss.alternatives:
            why = f"alternative, {other.probability:.0%}" + (
                f": {other.note}" if other.note else ""
            )
            rows.append((f"  or {other.text}", "", why, ""))
    rows += [("—", word.source, "no sign of its own", word.rule) for word in result.dropped]
    if rows:
        table(("gloss", "source", "why", "rules"), rows)
    for scope in result.scopes:
        held = " ".join(gloss.text for gloss in result.glosses[scope.start : scope.end])
        click.echo(printable(f"mark {scope.mark} over {held}: {scope.rule}"))
    for rule in result.order_rules:
        click.echo(printable(f"order: {rule}"))
    for rule in result.declined:
        click.echo(printable(rule))
    for warning in result.warnings:
        click.echo(printable(f"warning: «{warning.source}»: {warning.message}"))
    click.echo()
