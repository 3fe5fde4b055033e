"""A grammar's precedence constraints, as a graph over roles."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise, product

from lexforge.errors import InputError

HEAD = "head"


@dataclass(frozen=True, slots=True)
class Constraint:
    """Every role of a step comes before every role of the steps after it."""

    name: str
    steps: tuple[tuple[str, ...], ...]
    when: tuple[str, ...] = ()


class CycleFound(InputError):
    """Constraints that contradict one another. `rules` names them."""

    rules: tuple[str, ...] = ()


def predecessors(constraints: Iterable[Constraint]) -> dict[str, dict[str, str]]:
    """For each role, all the roles that must precede it, each with a rule that says so."""
    direct: dict[str, dict[str, str]] = {}
    for constraint in constraints:
        for earlier, later in pairwise(constraint.steps):
            for first, second in product(earlier, later):
                direct.setdefault(second, {}).setdefault(first, constraint.name)
    try:
        roles = list(TopologicalSorter(direct).static_order())
    except CycleError as error:
        links = [(a, b, direct[b][a]) for a, b in pairwise(error.args[1])]
        cycle = CycleFound(
            "the order has a cycle: " + ", ".join(f"{a} < {b} (rule {by})" for a, b, by in links),
            "Remove or reverse one of these constraints.",
        )
        cycle.rules = tuple(by for _, _, by in links)
        raise cycle from None
    closed: dict[str, dict[str, str]] = {}
    for role in roles:
        nearest = direct.get(role, {})
        further = {far: by for near, by in nearest.items() for far in closed[near]}
        closed[role] = further | nearest
    return closed
