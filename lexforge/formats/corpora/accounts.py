"""What was read of a file and what was left: for a run to say, and for a page to show."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from lexforge.formats.elan.tier_choice import TierChoice
from lexforge.formats.elan.tiers import Recording
from lexforge.formats.tables.columns import Column, Layout
from lexforge.languages import is_signed
from lexforge.records import Media, Segment

_SAMPLE = 4
_MOST_NAMES = 12


@dataclass(frozen=True, slots=True)
class Layer:
    """A tier, or a column."""

    name: str  # as --text-tier and --gloss-tier take it
    size: int  # annotations; of a column, the filled cells among the first rows
    sample: tuple[str, ...]
    use: str = ""  # text, gloss or labels; empty if it is left out
    signer: str = ""


@dataclass(frozen=True, slots=True)
class Preview:
    """How a file would be read, or why it would not."""

    file: str
    layers: tuple[Layer, ...] = ()
    rows: tuple[Segment, ...] = ()  # the first pairs
    pairs: int = 0
    media: tuple[Media, ...] = ()
    notes: tuple[str, ...] = ()
    problem: str = ""
    remedy: str = ""
    text_tier: tuple[str, ...] = ()  # what is read, or with a problem the likeliest choice
    gloss_tier: tuple[str, ...] = ()


def tier_layers(recording: Recording, choice: TierChoice | None) -> tuple[Layer, ...]:
    uses = choice.uses() if choice else {}
    return tuple(
        Layer(
            tier.name,
            len(tier.annotations),
            tuple(annotation.value[:200] for annotation in tier.annotations[:_SAMPLE]),
            *uses.get(tier, ("", tier.person or tier.signer)),
        )
        for tier in recording.tiers
    )


def column_layers(columns: Iterable[Column], layout: Layout | None) -> tuple[Layer, ...]:
    uses = {}
    if layout:
        turned = is_signed(layout.pair.source) and not is_signed(layout.pair.target)
        sides = ("gloss", "text") if turned else ("text", "gloss")
        uses = dict(zip((layout.sources[0], layout.targets[0]), sides, strict=True))
    return tuple(
        Layer(
            column.title or str(column.place + 1),
            len(column.looks.values),
            tuple(value[:200] for value in column.looks.values[:_SAMPLE]),
            uses.get(column.place, ""),
        )
        for column in columns
    )


def quoted_names(names: Iterable[str]) -> str:
    listed = list(dict.fromkeys(names))
    more = f" and {len(listed) - _MOST_NAMES} more" * (len(listed) > _MOST_NAMES)
    return ", ".join(repr(name) for name in listed[:_MOST_NAMES]) + more


def example(segments: Iterable[Segment]) -> str:
    """The end of a sentence that says what is read."""
    for segment in segments:
        if segment.source and segment.target:
            sides = (
                s if len(s) <= 70 else f"{s[:64]}[…]" for s in (segment.source, segment.target)
            )
            return f", such as {' → '.join(sides)}"
    return ""


def tier_account(choice: TierChoice, segments: Sequence[Segment]) -> str:
    """Which tiers are read, with a pair as an example."""
    parts: list[str] = []
    for signer in choice.signers:
        lines = " (a line in each annotation)" * any(t in choice.lines for t in signer.hands)
        whose = f"for signer {signer.name or len(parts) + 1}, " * (len(choice.signers) > 1)
        parts.append(
            f"{whose}text from {quoted_names(tier.name for tier in signer.texts)}"
            f" and glosses from {quoted_names(tier.name for tier in signer.hands)}{lines}"
        )
    labels = quoted_names(tier.name for signer in choice.signers for tier in signer.labels)
    return f"Reading {'; '.join(parts)}{example(segments)}." + f" Labels: {labels}." * bool(labels)
