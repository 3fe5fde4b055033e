"""With no grammar: a beam search for the signs of a sentence and their order together."""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nlargest
from itertools import pairwise
from operator import itemgetter
from typing import NamedTuple

from lexforge.translate.model.fluency import EDGE, Fluency
from lexforge.translate.model.memory import Recalled
from lexforge.translate.model.options import Option
from lexforge.translate.model.weights import Balance
from lexforge.translate.tree import Node

BEAM = 10
REACH = 9  # words likely to be signed that one may pass
_HOPELESS = -4.0  # a move with worse log odds is not tried


class Way(NamedTuple):
    """A word's sign with what is added on either side."""

    score: float  # log odds against the word's likeliest way
    glosses: tuple[str, ...]
    added: int
    expected: float  # how many of the glosses are right
    options: tuple[Option | None, Option, Option | None]


class Lattice(NamedTuple):
    """A sentence's choices, weighed and ready for the search."""

    nodes: list[Node]
    ways: list[list[Way]]
    # By word and other word: the cost of signing it while the other waits, which it may do only
    # if there is one; and the chance that the other is signed next.
    against: list[dict[int, float]]
    following: list[dict[int, float]]
    recalled: Recalled


class Path(NamedTuple):
    score: float
    glosses: tuple[str, ...]
    steps: tuple[tuple[int, Way], ...]  # each word's place, in signing order
    waiting: tuple[int, ...]
    last: int  # the place of the latest word that was signed


def search(lattice: Lattice, fluency: Fluency, balance: Balance, beam: int = BEAM) -> list[Path]:
    """The best translations, the best first."""
    gain, recalled = fluency.gain, lattice.recalled.pairs
    ways = [
        [(way, way.score + _of_way(way, balance)) for way in options] for options in lattice.ways
    ]
    paths = [Path(0.0, (EDGE, EDGE), (), tuple(range(len(ways))), -1)]
    for left in reversed(range(len(ways))):
        found = []
        for path in paths:
            near, before = path.waiting[: REACH + 1], path.glosses
            following = lattice.following[path.last] if path.last >= 0 else {}
            for place in near:
                costs, in_turn = lattice.against[place], place == near[0]
                if not in_turn and near[0] not in costs:
                    break
                order = sum([costs.get(other, 0.0) for other in near])
                if not in_turn and order < _HOPELESS:
                    continue
                moved = balance.order * order + balance.neighbours * following.get(place, 0.0)
                for way, score in ways[place]:
                    if way.glosses:
                        score += moved
                    elif not in_turn:  # a word is left out only in its turn
                        continue
                    first, second = before[-2:]
                    for gloss in way.glosses if left else (*way.glosses, EDGE):
                        score += balance.fluency * gain(first, second, gloss)
                        score += balance.recall * recalled.get((second, gloss), 0.0)
                        if gloss and gloss in before:
                            score += balance.repeats * (1 + 3 * (gloss == second))
                        first, second = second, gloss
                    found.append((path.score + score, path, place, way))
        paths = _best(found, beam if left else 3 * beam)
    return [path._replace(glosses=path.glosses[2:]) for path in paths]


def _of_way(way: Way, balance: Balance) -> float:
    length = balance.length * len(way.glosses) + balance.additions * way.added
    return length + balance.matches * way.expected


def _best(found: list[tuple[float, Path, int, Way]], beam: int) -> list[Path]:
    kept: dict[tuple[object, ...], Path] = {}
    for score, path, place, way in nlargest(3 * beam, found, itemgetter(0)):
        glosses = path.glosses + way.glosses
        waiting = tuple([other for other in path.waiting if other != place])
        if (glosses, waiting) not in kept:
            steps, last = (*path.steps, (place, way)), place if way.glosses else path.last
            kept[glosses, waiting] = Path(score, glosses, steps, waiting, last)
            if len(kept) == beam:
                break
    return list(kept.values())


def measured(path: Path, lattice: Lattice, fluency: Fluency) -> tuple[float, Balance]:
    """The parts of a path's score: that of its signs, and what each weight multiplies."""
    ways = [way for _, way in path.steps]
    places = [place for place, _ in path.steps]
    signed = [place for place, way in path.steps if way.glosses]
    line: Sequence[str] = (EDGE, EDGE, *path.glosses, EDGE)
    return sum(way.score for way in ways), Balance(
        order=sum(
            lattice.against[place].get(other, 0.0)
            for step, place in enumerate(places)
            if ways[step].glosses
            for other in places[step + 1 :]
        ),
        neighbours=sum(lattice.following[a].get(b, 0.0) for a, b in pairwise(signed)),
        fluency=sum(map(fluency.gain, line, line[1:], line[2:])),
        recall=sum(lattice.recalled.pairs.get(pair, 0.0) for pair in pairwise(line[1:])),
        repeats=len(path.glosses)
        - len(set(path.glosses))
        + 3 * sum(a == b for a, b in pairwise(path.glosses)),
        matches=sum(way.expected for way in ways),
        length=len(path.glosses),
        additions=sum(way.added for way in ways),
    )
