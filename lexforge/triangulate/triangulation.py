"""From dictionaries and corpora to evidence: cross, compare contexts, filter."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Any

from lexforge.languages import Pair
from lexforge.records import USABLE, Evidence, Link
from lexforge.triangulate import filters, reasons
from lexforge.triangulate.contexts import Overlap, compare, profiles
from lexforge.triangulate.crossing import (
    Crossing,
    Key,
    Route,
    cross,
    joined,
    there_and_back,
    unambiguous,
)
from lexforge.triangulate.dependencies import CONTENT, Dependency
from lexforge.triangulate.signals import Cosines, Signals, measure, spelling

Corpora = Mapping[str, Counter[Dependency]]  # one language's, by name

_SURE = 0.9  # a link of this score takes nothing from what rests on it
_MOST = 0.95  # no crossed pair is surer than a dictionary's own
_RETURNING = (*CONTENT, "ADV", "")  # function words and names have no synonyms to lend them a sign


@dataclass(frozen=True)
class Pivot:
    """The dictionaries to a pivot language and from it."""

    language: str
    first: Sequence[Link]
    second: Sequence[Link]
    back: bool = False  # whether to return to the source language, for want of a second leg


@dataclass(frozen=True)
class Known:
    """What the lexicon already holds for the pair."""

    links: Sequence[Link] = ()  # its observed and accepted entries
    support: Mapping[tuple[str, str], tuple[float, str]] = field(default_factory=dict)
    rejected: frozenset[tuple[str, str]] = frozenset()


@dataclass(frozen=True)
class _Judged:
    """A crossing with all that the filter found out about it."""

    crossing: Crossing
    scale: filters.Scale
    filter: str
    compared: bool  # whether there was text to compare contexts in
    one_to_one: set[Key]
    validated: set[Key]
    likeness: dict[Key, Overlap]
    signals: dict[Key, Signals]


def _pooled(corpora: Corpora) -> Corpora:
    return {" + ".join(corpora): sum(corpora.values(), Counter())} if corpora else {}


def _comparisons(
    crossing: Crossing, source: Corpora, target: Corpora | None
) -> Iterator[tuple[str, dict[Key, Overlap]]]:
    """Likeness in each pair of corpora; or in each corpus, where there is no other language."""
    left = {name: profiles(counts) for name, counts in source.items()}
    if target is None:
        yield from ((name, compare(one, one, crossing, None)) for name, one in left.items())
        return
    right = {name: profiles(counts) for name, counts in target.items()}
    for a, c in product(left, right):
        yield f"{a} with {c}", compare(left[a], right[c], crossing, crossing)


def _judge(
    crossing: Crossing,
    pair: Pair,
    source: Corpora,
    target: Corpora | None,
    filter: str,
    top: int,
    cosines: Cosines | None,
    counts: dict[str, int | float],
) -> _Judged:
    """Compare and validate, adding Gamallo's table to `counts`."""
    back = target is None
    one_to_one = set() if back else unambiguous(crossing)
    ambiguous = crossing.keys() - one_to_one
    if back:
        counts["pairs there and back"] = len(crossing)
    else:
        counts["crossed pairs"] = len(crossing)
        counts["unambiguous"], counts["ambiguous"] = len(one_to_one), len(ambiguous)
    if filter == "combined":
        source, target = _pooled(source), None if target is None else _pooled(target)
    validated: set[Key] = set()
    best: dict[Key, Overlap] = {}
    compared = False
    for name, likeness in _comparisons(crossing, source, target):
        compared = True
        passed = filters.validate(ambiguous, likeness, top)
        validated |= passed
        for key, found in likeness.items():
            if key not in best or (found.rank or float("inf")) < (best[key].rank or float("inf")):
                best[key] = found
        if filter == "dice":
            counts[f"validated by {name}"] = len(passed)
            counts[f"accumulated after {name}"] = len(validated)
    if compared and filter == "dice":
        counts["validated, % of the ambiguous"] = 100 * len(validated) / max(1, len(ambiguous))
    elif compared:
        counts[f"compared by contexts{', there and back' * back}"] = len(best)
    ends = Pair(pair.source, pair.source) if back else pair
    signals = measure(crossing, best, ends, cosines) if filter == "combined" else {}
    scale = filters.BACK if back else filters.ACROSS
    if cosines:
        scale = filters.BACK_BY_MEANING if back else filters.ACROSS_BY_MEANING
    return _Judged(crossing, scale, filter, compared, one_to_one, validated, best, signals)


def _verdict(
    judged: _Judged, key: Key, links: Sequence[Link], support: tuple[float, str] | None
) -> tuple[float, list[str]]:
    """The score of a pair that rests on `links`, and the grounds for it."""
    contexts = reasons.by_contexts(judged.likeness.get(key), judged.compared)
    weakest = min(link.score for link in links)
    if judged.filter == "combined":
        signals = judged.signals[key]
        grounds = list(reasons.by_signals(signals, key in judged.one_to_one))
        grounds += [contexts] if key in judged.likeness else []
        grounds += [f"also proposed by {support[1]}"] if support else []
        grounds += ["it rests on an uncertain entry"] if weakest < 0.7 else []
        chance = judged.scale.chance(signals, support[0] if support else None)
        return min(_MOST, chance * min(1, weakest / _SURE)), grounds
    if key in judged.one_to_one:
        return min(weakest, filters.UNAMBIGUOUS), ["one to one"]
    if judged.filter == "none":
        return min(weakest, filters.UNFILTERED), ["ambiguous, and not filtered"]
    score = filters.VALIDATED if key in judged.validated else filters.FAILED
    return min(weakest, score), ["ambiguous", contexts]


def _details(judged: _Judged, key: Key, routes: Sequence[Route]) -> dict[str, Any]:
    details: dict[str, Any] = {
        "filter": judged.filter,
        "pivots": [[route.language, route.pivot] for route in routes],
        "ambiguous": key not in judged.one_to_one,
    }
    if likeness := judged.likeness.get(key):
        details |= {"dice": round(likeness.dice, 4), "dice_rank": likeness.rank}
    if signals := judged.signals.get(key):
        details |= {name: round(value, 3) for name, value in signals._asdict().items() if value}
    return details


def _evidence(judged: _Judged, key: Key, known: Known, onward: Link | None = None) -> Evidence:
    routes = sorted(judged.crossing[key], key=lambda route: -route.forward * route.backward)
    links = [routes[0].first, routes[0].second, *([onward] if onward else [])]
    target = links[-1].target
    score, grounds = _verdict(judged, key, links, known.support.get((key.source, target)))
    score = round(score, 4)
    way = reasons.way(routes) + (f" → {target}" if onward else "")
    verdict = "" if score >= USABLE else "not confirmed: "
    details = _details(judged, key, routes) | ({"through": key.target} if onward else {})
    return Evidence(
        key.source, target, "pivot", score, f"{way}; {verdict}{', '.join(grounds)}", key.pos,
        details=details, parents=tuple(dict.fromkeys(link.id for link in links if link.id)),
    )  # fmt: skip


def _onward_links(links: Sequence[Link]) -> Callable[[Key], Link | None]:
    """Finds the best entry of the word that a way back ends at, unless its start has one too."""
    alike = [spelling(link.source, link.target) >= 0.5 for link in links]
    named = 2 * sum(alike) > len(links)
    by_word = defaultdict(list)
    for link, namesake in zip(links, alike, strict=True):
        # Where signs are named after words, one with another name serves one use of its word.
        renamed = named and not namesake and link.score < 1
        by_word[link.source].append(replace(link, score=0.7 * link.score) if renamed else link)

    def onward(key: Key) -> Link | None:
        if key.source in by_word or key.pos not in _RETURNING:
            return None
        found = by_word.get(key.target, ())
        fitting = (link for link in found if link.pos == key.pos or not (link.pos and key.pos))
        return max(fitting, key=lambda link: link.score, default=None)

    return onward


def triangulate_entries(
    pivots: Sequence[Pivot],
    pair: Pair,
    known: Known,
    source: Corpora,
    target: Corpora,
    *,
    filter: str = "combined",
    top: int = filters.TOP,
    cosines: tuple[Cosines | None, Cosines | None] = (None, None),
) -> tuple[list[Evidence], dict[str, int | float]]:
    """Evidence for every crossed pair, kept or not, and the counts of each stage.

    `cosines` compare a source word with a target word, and with another source word.
    """
    evidence: list[Evidence] = []
    counts: dict[str, int | float] = {}
    if across := [pivot for pivot in pivots if pivot.second]:
        crossing = joined(cross(p.first, p.second, p.language) for p in across)
        judged = _judge(crossing, pair, source, target, filter, top, cosines[0], counts)
        evidence += (_evidence(judged, key, known) for key in crossing)
    if returning := [pivot for pivot in pivots if pivot.back]:
        onward = _onward_links(known.links)
        crossing = joined(there_and_back(p.first, p.language) for p in returning)
        crossing = {key: routes for key, routes in crossing.items() if onward(key)}
        judged = _judge(crossing, pair, source, None, filter, top, cosines[1], counts)
        evidence += (_evidence(judged, key, known, onward(key)) for key in crossing)
    return [item for item in evidence if (item.source, item.target) not in known.rejected], counts
