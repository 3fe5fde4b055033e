"""What speaks for or against a crossed pair."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Indel

from lexforge.languages import Pair, is_signed
from lexforge.text.decoding import fold
from lexforge.triangulate.contexts import Overlap
from lexforge.triangulate.crossing import Crossing, Key, Route

_CHANCE_RANK = 100  # a place in a word's list of similar words that says nothing either way
_ENOUGH = 10  # occurrences in seed contexts, past which a lack of likeness is informative
_FAR, _NEAR = 0.0, 0.7  # cosines

# The cosine of each source word with its target word, or NaN where either has no vector.
Cosines = Callable[[Sequence[str], Sequence[str]], Sequence[float]]


class Signals(NamedTuple):
    """The measures of one pair. Most run from 0, where they have nothing to say, to 1."""

    dominance: float  # how likely a walk through the pivot is to join the two words, both ways
    consultation: float  # inverse consultation
    unchosen: float  # the share of the route's four directions that a dictionary avoids
    spelling: float
    kinship: float  # spelling like the pivot word's: cognates tend to share their senses
    words: float  # further pivot words that give the pair, in one language: up to two
    languages: float  # further pivot languages that give it: up to two
    contexts: float  # from -1, for words that are seen often and never alike
    leads: float  # by Dice among the candidates: 1 if each is the other's best, -1 if neither
    meaning: float = 0.0  # by vectors, from -1 for unrelated words; 0 with no vectors
    outdone: float = 0.0  # how much nearer in meaning the two words' other candidates are


def spelling(one: str, other: str) -> float:
    """0 for the likeness of unrelated words, rising to 1 for plain cognates."""
    return min(1.0, max(0.0, (Indel.normalized_similarity(fold(one), fold(other)) - 0.45) / 0.45))


def _contexts(likeness: Overlap | None) -> float:
    if likeness is None:
        return 0.0
    standing = 1 - math.log(likeness.rank, _CHANCE_RANK) if likeness.rank else -1
    telling = math.sqrt(min(1, (likeness.seen - 1) / _ENOUGH))  # one sighting tells nothing
    return standing if standing > 0 else max(-1, standing) * telling


def _leads(likeness: Mapping[Key, Overlap]) -> dict[Key, float]:
    found: dict[Key, float] = defaultdict(float)
    for side in (0, 1):
        rivals = defaultdict(list)
        for key in likeness:
            rivals[key[side], key.pos].append(key)
        for keys in rivals.values():
            best = max(likeness[key].dice for key in keys)
            for key in keys if best and len(keys) > 1 else ():
                found[key] += likeness[key].dice / best - 0.5
    return found


def _meanings(keys: Sequence[Key], cosines: Cosines) -> dict[Key, tuple[float, float]]:
    """The signals `meaning` and `outdone`, for the pairs whose words both have vectors."""
    found = zip(keys, cosines([k.source for k in keys], [k.target for k in keys]), strict=True)
    known = {key: float(cosine) for key, cosine in found if not math.isnan(cosine)}
    best: dict[tuple[int, str, str], float] = {}
    for key, cosine in known.items():
        for side in (0, 1):
            best[side, key[side], key.pos] = max(cosine, best.get((side, key[side], key.pos), -1))
    return {
        key: (
            2 * min(1, max(0, (cosine - _FAR) / (_NEAR - _FAR))) - 1,
            sum(best[side, key[side], key.pos] - cosine for side in (0, 1)),
        )
        for key, cosine in known.items()
    }


def _unchosen(route: Route) -> float:
    ways = (route.first.forward, route.first.backward, route.second.forward, route.second.backward)
    return ways.count(False) / 4


def _by_language(routes: Sequence[Route]) -> list[list[Route]]:
    groups = defaultdict(list)
    for route in routes:
        groups[route.language].append(route)
    return list(groups.values())


def _spelling_along(route: Route, pair: Pair) -> float:
    """Between the outermost written words: the look of a gloss proves nothing."""
    steps = zip(
        (route.first.source, route.pivot, route.second.target),
        (pair.source, route.language, pair.target),
        strict=True,
    )
    written = [word for word, language in steps if not is_signed(language)]
    return spelling(written[0], written[-1]) if len(written) > 1 else 0.0


def _kinship(route: Route, pair: Pair) -> float:
    if is_signed(route.language):
        return 0.0
    ends = zip((route.first.source, route.second.target), pair, strict=True)
    return sum(spelling(word, route.pivot) for word, side in ends if not is_signed(side)) / 2


def measure(
    crossing: Crossing, likeness: Mapping[Key, Overlap], pair: Pair, cosines: Cosines | None = None
) -> dict[Key, Signals]:
    """Each pair's signals. `pair` names the languages at the two ends of the routes."""
    leads, meanings = _leads(likeness), _meanings(list(crossing), cosines) if cosines else {}
    found = {}
    for key, routes in crossing.items():
        groups, (meaning, outdone) = _by_language(routes), meanings.get(key, (0.0, 0.0))
        found[key] = Signals(
            dominance=max(
                math.sqrt(sum(r.forward for r in group) * sum(r.backward for r in group))
                for group in groups
            ),
            consultation=max(route.consultation for route in routes),
            unchosen=min(map(_unchosen, routes)),
            spelling=max(_spelling_along(route, pair) for route in routes),
            kinship=max(_kinship(route, pair) for route in routes),
            words=min(2, max(map(len, groups)) - 1),
            languages=min(2, len(groups) - 1),
            contexts=_contexts(likeness.get(key)),
            leads=leads.get(key, 0.0),
            meaning=meaning,
            outdone=outdone,
        )
    return found
