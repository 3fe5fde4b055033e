"""Crossing two dictionaries by transitivity (Gamallo, §4.1)."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lexforge.records import Link

# The weight of a translation that a dictionary knows but would not choose in this direction.
_UNCHOSEN = 0.2


class Key(NamedTuple):
    """A crossed pair."""

    source: str
    target: str
    pos: str


@dataclass(frozen=True, slots=True)
class Route:
    """One way from a source word to a target word."""

    language: str  # the pivot's
    first: Link
    second: Link
    unambiguous: bool  # the pivot word has one translation on each side
    forward: float  # the chance that a walk from the source word takes this way
    backward: float  # and that one from the target word does
    consultation: float  # the share of the two words' pivot translations that they have in common

    @property
    def pivot(self) -> str:
        return self.first.target


Crossing = dict[Key, list[Route]]


class _Leg:
    """A dictionary, read from its source words."""

    def __init__(self, links: Iterable[Link]) -> None:
        self._links: dict[str, list[Link]] = defaultdict(list)
        for link in links:
            self._links[link.source].append(link)

    def of(self, word: str, pos: str) -> list[Link]:
        """The word's translations. An unknown part of speech agrees with any."""
        found = self._links.get(word, ())
        return [link for link in found if link.pos == pos or not (pos and link.pos)]

    def chances(self, word: str, pos: str) -> dict[str, float]:
        weights: dict[str, float] = {}
        for link in self.of(word, pos):
            weight = link.score * (1 if link.forward else _UNCHOSEN)
            weights[link.target] = max(weight, weights.get(link.target, 0))
        total = sum(weights.values())
        return {target: weight / total for target, weight in weights.items()}


def cross(first: Sequence[Link], second: Sequence[Link], language: str) -> Crossing:
    """Each A–C pair that A–B and B–C give with one part of speech, once, with its routes."""
    a_b, b_c = _Leg(first), _Leg(second)
    b_a, c_b = (_Leg(link.turned() for link in leg) for leg in (first, second))
    crossing: Crossing = defaultdict(list)
    for one in first:
        for two in b_c.of(one.target, one.pos):
            a, b, c, pos = one.source, one.target, two.target, one.pos or two.pos
            routes = crossing[Key(a, c, pos)]
            if any(route.pivot == b for route in routes):
                continue
            from_a, from_c = a_b.chances(a, pos), c_b.chances(c, pos)
            to_a, to_c = b_a.chances(b, pos), b_c.chances(b, pos)
            shared = 2 * len(from_a.keys() & from_c.keys()) / (len(from_a) + len(from_c))
            forward, backward = from_a[b] * to_c[c], from_c[b] * to_a[a]
            alone = len(to_a) == len(to_c) == 1
            routes.append(Route(language, one, two, alone, forward, backward, shared))
    return dict(crossing)


def there_and_back(leg: Sequence[Link], language: str) -> Crossing:
    """The pairs of different source words that share a translation."""
    crossing = cross(leg, [link.turned() for link in leg], language)
    return {key: routes for key, routes in crossing.items() if key.source != key.target}


def joined(crossings: Iterable[Crossing]) -> Crossing:
    """Several pivots' crossings as one. A pair of unknown part of speech joins its tagged self."""
    whole: Crossing = defaultdict(list)
    for crossing in crossings:
        for key, routes in crossing.items():
            whole[key] += routes
    tagged = defaultdict(list)
    for key in whole:
        if key.pos:
            tagged[key._replace(pos="")].append(key)
    for untagged in tagged.keys() & whole.keys():
        routes = whole.pop(untagged)
        for key in tagged[untagged]:
            known = {(route.language, route.pivot) for route in whole[key]}
            whole[key] += [route for route in routes if (route.language, route.pivot) not in known]
    return dict(sorted(whole.items()))


def unambiguous(crossing: Crossing) -> set[Key]:
    """The one-to-one pairs: neither word is in any other pair."""
    sources = Counter((key.source, key.pos) for key in crossing)
    targets = Counter((key.target, key.pos) for key in crossing)
    return {k for k in crossing if sources[k.source, k.pos] == targets[k.target, k.pos] == 1}
