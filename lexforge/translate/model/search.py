"""With no grammar: a beam search for the signs of a sentence and their order together."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nlargest
from operator import itemgetter
from typing import NamedTuple

from lexforge.translate.model.fluency import EDGE, Fluency
from lexforge.translate.model.options import Option
from lexforge.translate.model.weights import Balance

BEAM = 12
REACH = 9  # words likely to be signed that one may pass
_HOPELESS = -5.0  # a move that costs more is not tried


class Way(NamedTuple):
    """A word's sign with what is added on either side."""

    score: float  # against the word's likeliest way
    glosses: tuple[str, ...]
    added: int
    options: tuple[Option | None, Option, Option | None]


class Path(NamedTuple):
    score: float
    glosses: tuple[str, ...]
    steps: tuple[tuple[int, Way], ...]  # each word's place, in signing order
    waiting: tuple[int, ...]
    signs: float  # the sum of its ways' scores
    order: float
    fluency: float
    added: int


def search(
    ways: Sequence[Sequence[Way]],
    against: Sequence[dict[int, float]],
    fluency: Fluency,
    balance: Balance,
    beam: int = BEAM,
) -> list[Path]:
    """The best translations, the best first.

    `against[j][i]` is what it costs to sign word j while word i still waits. A word may pass only
    those for which it has a cost.
    """
    paths = [Path(0.0, (EDGE, EDGE), (), tuple(range(len(ways))), 0.0, 0.0, 0.0, 0)]
    gain = fluency.gain
    for left in reversed(range(len(ways))):
        found = []
        for path in paths:
            near = path.waiting[: REACH + 1]
            for place in near:
                costs = against[place]
                if place != near[0] and near[0] not in costs:
                    break
                order = sum([costs.get(other, 0.0) for other in near])
                if place != near[0] and order * balance.order < _HOPELESS:
                    continue
                for way in ways[place]:
                    if not way.glosses and place != near[0]:
                        continue  # a word is left out only in its turn
                    first, second = path.glosses[-2:]
                    flow = 0.0
                    for gloss in way.glosses if left else (*way.glosses, EDGE):
                        flow += _REPEATED if gloss == second else gain(first, second, gloss)
                        first, second = second, gloss
                    moved = order if way.glosses else 0.0
                    score = path.score + way.score + balance.order * moved + balance.fluency * flow
                    score += balance.length * len(way.glosses) + balance.additions * way.added
                    found.append((score, path, place, way, moved, flow))
        paths = _best(found, beam if left else 3 * beam)
    return [path._replace(glosses=path.glosses[2:]) for path in paths]


_REPEATED = -4.0  # the fluency of a sign straight after itself


def _best(found: list[tuple[float, Path, int, Way, float, float]], beam: int) -> list[Path]:
    kept: dict[tuple[object, ...], Path] = {}
    for score, path, place, way, moved, flow in nlargest(3 * beam, found, itemgetter(0)):
        glosses = path.glosses + way.glosses
        waiting = tuple([other for other in path.waiting if other != place])
        if (glosses, waiting) not in kept:
            kept[glosses, waiting] = Path(
                score,
                glosses,
                (*path.steps, (place, way)),
                waiting,
                path.signs + way.score,
                path.order + moved,
                path.fluency + flow,
                path.added + way.added,
            )
            if len(kept) == beam:
                break
    return list(kept.values())
