"""`lexforge sign`."""

from __future__ import annotations

from typing import TYPE_CHECKING

import click

from lexforge.cli.common.options import (
    format_option,
    pair_option,
    project_options,
    reviewer_option,
)
from lexforge.cli.common.output import emit, printable, standing, table

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lexforge.project.commands.sign import Sign
    from lexforge.project.workspace import Workspace
    from lexforge.records import Clip, Entry

_WEAK = 5  # doubtful entries that are shown


def _clip(clip: Clip) -> str:
    from lexforge.records import clock

    times = "–".join(clock(ms) for ms in (clip.start_ms, clip.end_ms) if ms is not None)
    return f"{clip.location} {times}".rstrip()


def _word(sign: Sign, entry: Entry) -> str:
    word = entry.target if entry.source_lang == sign.lang else entry.source
    word += f" ({entry.qualifier})" if entry.qualifier else ""
    return f"    {entry.score or 0:.2f}  {word}  {standing(entry)}"


def _lines(sign: Sign) -> Iterator[str]:
    from lexforge.records import Clip

    for label, values in (
        ("Also written", sign.spellings),
        ("Note", filter(None, [sign.note])),
        ("Elsewhere", sign.other_ids),
    ):
        if text := ", ".join(values):
            yield f"  {label}: {text}"
    for sense in sign.senses:
        yield f"  Sense {sense.number}{': ' + sense.note if sense.note else ''}"
        yield from (_word(sign, e) for e in sign.entries if e.sense == sense.number)
    numbers = {sense.number for sense in sign.senses}
    if loose := [entry for entry in sign.entries if entry.sense not in numbers]:
        yield "  Other words" if numbers else "  Words"
        weak = [entry for entry in loose if not entry.usable]
        yield from (_word(sign, e) for e in (*(e for e in loose if e.usable), *weak[:_WEAK]))
        if weak[_WEAK:]:
            yield f"    and {len(weak) - _WEAK:,} more that are not usable"
    yield from (f"  Clip: {_clip(clip)}" for clip in sign.clips)
    if sign.uses:
        yield f"  Uses in the corpora: {sign.uses:,}"
    for use in sign.examples:
        place = f"{use.origin}:{use.line}" if use.line and use.start_ms is None else use.origin
        clip = next(iter(use.clips or use.sentence_clips), Clip(place, use.start_ms, use.end_ms))
        yield f"    {_clip(clip)}{f' ({use.signer})' if use.signer else ''}"
        yield from (f"      {use.text}", f"      {use.glosses}")


def _show(sign: Sign, output_format: str) -> None:
    if output_format == "json":
        emit(sign)
        return
    click.echo(f"{click.style(printable(sign.gloss), bold=True)} ({sign.lang})")
    for line in _lines(sign):
        click.echo(printable(line))


@click.group("sign")
def command() -> None:
    """Show, rename and merge signs, and group their words into senses."""


@command.command("show")
@click.argument("gloss")
@project_options
@pair_option
@click.option(
    "--limit", type=click.IntRange(0, 10**9), default=5, show_default=True, help="Uses to show."
)
@format_option()
def show_command(
    project: Workspace, gloss: str, pair: str | None, limit: int, output_format: str
) -> None:
    """Show a sign's spellings, senses, words, clips and uses."""
    from lexforge.project.commands.sign import show_sign

    _show(show_sign(project, gloss, pair=pair, limit=limit), output_format)


@command.command("rename")
@click.argument("old")
@click.argument("new")
@project_options
@pair_option
@click.option("--note", default="", help="Words to keep with the decision.")
@reviewer_option
@format_option()
def rename_command(
    project: Workspace,
    old: str,
    new: str,
    pair: str | None,
    note: str,
    reviewer: str | None,
    output_format: str,
) -> None:
    """Rename a sign, or merge it into NEW if that exists.

    This is a decision: it outlives every rerun, and `review undo` takes it back.
    """
    from lexforge.project.commands.sign import rename_sign

    sign = rename_sign(project, old, new, pair=pair, note=note, reviewer=reviewer)
    if output_format == "json":
        emit(sign)
    else:
        click.echo(printable(f"{old} is now {sign.gloss}"))


@command.command("annotate")
@click.argument("gloss")
@click.argument("words", nargs=-1)
@project_options
@pair_option
@click.option(
    "--sense", type=int, metavar="N", help="The sense; 0 for none.  [default: a new one for WORDS]"
)
@click.option("--note", help="A note on the sense, or with no sense, on the sign.")
@reviewer_option
@format_option()
def annotate_command(
    project: Workspace,
    gloss: str,
    words: tuple[str, ...],
    pair: str | None,
    sense: int | None,
    note: str | None,
    reviewer: str | None,
    output_format: str,
) -> None:
    """Accept some of a sign's words as one sense, or write a note on a sign."""
    from lexforge.project.commands.sign import annotate_sign

    sign = annotate_sign(
        project, gloss, words=words, sense=sense, note=note, pair=pair, reviewer=reviewer
    )
    _show(sign, output_format)


@command.command("doubts")
@project_options
@pair_option
@format_option()
def doubts_command(project: Workspace, pair: str | None, output_format: str) -> None:
    """List likely typos and duplicates, each with the rename that would mend it."""
    from lexforge.project.commands.sign import sign_doubts

    found = sign_doubts(project, pair=pair)
    if output_format == "json":
        emit(found)
    elif found:
        table(
            ("sign", "uses", "rename to", "uses", "why"),
            ((d.gloss, d.uses, d.proposed, d.proposed_uses, d.reason) for d in found),
        )
        click.echo("\nWhere the video agrees: lexforge sign rename SIGN NEW", err=True)
        click.echo("Where the name is right: lexforge sign keep SIGN", err=True)
    else:
        click.echo("No sign's name looks doubtful.")


@command.command("keep")
@click.argument("gloss")
@project_options
@pair_option
@click.option("--note", default="", help="Words to keep with the decision.")
@reviewer_option
@format_option()
def keep_command(
    project: Workspace,
    gloss: str,
    pair: str | None,
    note: str,
    reviewer: str | None,
    output_format: str,
) -> None:
    """Say that a sign's name is right, so that `sign doubts` leaves it out.

    This is a decision: it outlives every rerun, and `review undo` takes it back.
    """
    from lexforge.project.commands.sign import keep_sign

    sign = keep_sign(project, gloss, pair=pair, note=note, reviewer=reviewer)
    if output_format == "json":
        emit(sign)
    else:
        click.echo(printable(f"{sign.gloss} keeps its name"))
