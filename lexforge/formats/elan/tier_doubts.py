"""How a doubt about tiers is put to the user."""

from __future__ import annotations

import re
import shlex
from collections.abc import Iterable, Sequence

from lexforge.errors import InputError
from lexforge.formats.elan.tiers import Recording, Tier

_LISTED = 60


class TierDoubtError(InputError):
    """A recording whose tiers cannot be told, with the likeliest names for each flag."""

    texts: tuple[str, ...] = ()
    glosses: tuple[str, ...] = ()


def names_of(tiers: Iterable[Tier], joint: str = ", ") -> str:
    return joint.join(dict.fromkeys(repr(tier.name) for tier in tiers))


def flags(texts: Sequence[str], glosses: Sequence[str]) -> str:
    return " ".join(
        f"--{side}-tier {_quoted(name)}"
        for side, names in (("text", texts), ("gloss", glosses))
        for name in dict.fromkeys(names or ["NAME"])
    )


def _quoted(name: str) -> str:
    """Double quotes serve in the shells of Windows too."""
    if re.fullmatch(r"\w[\w.@-]*", name):
        return name
    return shlex.quote(name) if re.search(r'["$`\\!]', name) else f'"{name}"'


def listing(recording: Recording) -> str:
    filled = [tier for tier in recording.tiers if tier.annotations]
    lines = [f"The tiers of {recording.name} are:{' none.' * (not recording.tiers)}"]
    for tier in filled[:_LISTED]:
        sample = " | ".join(annotation.value[:70] for annotation in tier.annotations[:4])
        sample = "".join(filter(str.isprintable, sample))
        lines.append(f"  {tier.name!r} ({len(tier.annotations)}): {sample[:70]}")
    if len(filled) > _LISTED:
        lines.append(f"  and {len(filled) - _LISTED:,} more")
    if empty := [tier for tier in recording.tiers if not tier.annotations]:
        lines.append(f"  empty: {names_of(empty[:_LISTED])}")
    return "\n".join(lines)
