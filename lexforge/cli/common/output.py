"""Printing results, notes and progress."""

from __future__ import annotations

import dataclasses
import json
import sys
import time
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any

import click

from lexforge.progress import Reporter

if TYPE_CHECKING:
    from lexforge.records import Entry, Outcome


class TerminalReporter(Reporter):
    """Notes and progress on standard error: one changing line, or an odd line in a log."""

    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._shown_at = time.monotonic()
        self._pending = False

    def clear(self) -> None:
        if self._pending:
            click.echo("\r\x1b[K", nl=False, err=True)
            self._pending = False

    def note(self, message: str) -> None:
        self.clear()
        click.echo(message, err=True)

    def progress(self, task: str, done: int, total: int | None = None) -> None:
        if total is not None and done >= total:
            self.clear()
        elif time.monotonic() - self._shown_at >= (0.1 if self._live else 5):
            self._shown_at = time.monotonic()
            text = f"{task}: {done:,}" + (f" of {total:,} ({done / total:.0%})" if total else "")
            self.clear()
            click.echo(text, nl=not self._live, err=True)
            self._pending = self._live


def _plain(value: Any) -> Any:
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return {item.name: getattr(value, item.name) for item in dataclasses.fields(value)}
    return value.item() if hasattr(value, "item") else str(value)


def emit(value: Any) -> None:
    """Print records, lists and dictionaries as one line of JSON."""
    click.echo(json.dumps(value, ensure_ascii=False, default=_plain))


def printable(text: str) -> str:
    """Text from a user's file, with nothing in it that a terminal would act on."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "\ufffd" for c in text)


def standing(entry: Entry) -> str:
    """How far an entry can be trusted, in a word or two."""
    if entry.status != "candidate":
        return entry.status
    if not entry.usable:
        return "doubtful"
    return "usable" if entry.observed else "usable guess"


def _cell(value: object, plain: bool = False) -> str:
    if isinstance(value, float):
        return str(round(value, 6)) if plain else f"{value:.2f}"
    if isinstance(value, int) and not isinstance(value, bool) and not plain:
        return f"{value:,}"
    return "" if value is None else printable(str(value))


def table(
    header: Sequence[str],
    rows: Iterable[Sequence[object]],
    *,
    err: bool = False,
    plain: bool = False,
) -> None:
    """Print aligned columns. Unless `plain`, numbers get commas or two decimal places."""
    rows = list(rows)
    numeric = [any(type(row[i]) in (int, float) for row in rows) for i in range(len(header))]
    lines = [
        list(map(printable, header)),
        *([_cell(value, plain) for value in row] for row in rows),
    ]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for number, line in enumerate(lines):
        cells = zip(line, widths, numeric, strict=True)
        text = "  ".join(c.rjust(w) if right else c.ljust(w) for c, w, right in cells).rstrip()
        click.echo(click.style(text, bold=True) if number == 0 else text, err=err)


def summarise(outcomes: Outcome | Iterable[Outcome], output_format: str = "text") -> None:
    """Close a writing command: what each run did, on standard error or as JSON."""
    from lexforge.records import Outcome

    outcomes = [outcomes] if isinstance(outcomes, Outcome) else list(outcomes)
    if output_format == "json":
        emit(outcomes)
        return
    for outcome in outcomes:
        held = f"{outcome.proposed:,} entries, {outcome.usable:,} usable"
        if outcome.command == "learn":
            held = f"{outcome.rules:,} rules"
        elif not outcome.unchanged:
            held += f", {outcome.added:,} new"
            held += f", {outcome.removed:,} withdrawn" if outcome.removed else ""
        state = "unchanged, " if outcome.unchanged else ""
        click.echo(f"{outcome.command} {outcome.name} ({outcome.pair}): {state}{held}", err=True)
        if not outcome.unchanged:
            for label, count in outcome.counts.items():
                click.echo(f"  {label}: {_cell(count)}", err=True)
