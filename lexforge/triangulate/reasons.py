"""Why a crossed pair was kept or failed, in plain words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lexforge.triangulate.contexts import Overlap
from lexforge.triangulate.crossing import Route
from lexforge.triangulate.signals import Signals

_SHOWN = 4  # pivot words


def way(routes: Sequence[Route]) -> str:
    """`answer → contestar, responder (es) → responder`."""
    pivots: dict[str, list[str]] = {}
    for route in routes[:_SHOWN]:
        pivots.setdefault(route.language, []).append(route.pivot)
    through = ", ".join(f"{', '.join(words)} ({language})" for language, words in pivots.items())
    more = f" and {len(routes) - _SHOWN} more" if len(routes) > _SHOWN else ""
    return f"{routes[0].first.source} → {through}{more} → {routes[0].second.target}"


def by_contexts(likeness: Overlap | None, compared: bool) -> str:
    if likeness is None:
        return "too rare in the corpus to compare" if compared else "contexts were not used"
    if likeness.rank is None:
        return "no context in common"
    return f"number {likeness.rank} by contexts (Dice {likeness.dice:.2f})"


def by_signals(signals: Signals, one_to_one: bool) -> Iterator[str]:
    if one_to_one:
        yield "one to one"
    elif signals.consultation == 1:
        yield "the same translations in the pivot"
    else:
        yield f"{signals.consultation:.0%} of their translations in the pivot are shared"
    if signals.languages:
        yield "the pivot languages agree"
    if signals.spelling >= 0.5:
        yield "spelled alike"
    if abs(signals.meaning) >= 0.5:
        yield "near in meaning" if signals.meaning > 0 else "far apart in meaning"
    if signals.outdone >= 0.25:
        yield "another candidate is nearer in meaning"
    if signals.unchosen:
        yield "a dictionary prefers another translation"
