"""A choice among options, each scored by what its traits weigh beside the clues of the case."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

from lexforge.records import Entry
from lexforge.translate.model.weights import ALWAYS, YES, Table

_NO_ROW: dict[str, float] = {}


@dataclass(slots=True, eq=False)
class Option:
    """One way to sign a word, or to add a sign beside it."""

    text: str  # glosses; none if it is empty
    score: float  # log odds before any learning, and log probability once it is weighed
    traits: list[str]
    measures: dict[str, float] = field(default_factory=dict)
    entry: Entry | None = None
    proposed: bool = False  # by the grammar or the lexicon, and not by the model alone
    seen: tuple[int, int] = (0, 0)  # how often the word was signed so, and of how many times
    attested: bool = False  # enough to be no guess, though it has no entry
    why: str = ""


def weigh(table: Table, clues: Sequence[str], options: Sequence[Option]) -> None:
    """Add what was learned to each option's score."""
    rows = [row for clue in clues if (row := table.get(clue))]
    general = table.get(ALWAYS, _NO_ROW)
    for option in options:
        score = option.score
        for trait in option.traits:
            for row in rows:
                if trait in row:
                    score += row[trait]
        for name, value in option.measures.items():
            score += general.get(name, 0.0) * value
        option.score = score


def rank(options: list[Option]) -> None:
    """Put the likeliest first, and make the scores log probabilities."""
    options.sort(key=lambda option: -option.score)
    best = options[0].score
    total = best + math.log(sum(math.exp(option.score - best) for option in options))
    for option in options:
        option.score -= total


def odds(table: Table, clues: Sequence[str]) -> float:
    """The learned log odds of a choice between yes and no."""
    return sum([row.get(YES, 0.0) for clue in clues if (row := table.get(clue))])


def chance(log_odds: float) -> float:
    return 0.5 + 0.5 * math.tanh(log_odds / 2)


def telling(table: Table, clues: Sequence[str], won: Sequence[str], lost: Sequence[str]) -> str:
    """The two clues that did most for one option's traits against another's."""
    gains = {
        clue: sum(row.get(t, 0.0) for t in won) - sum(row.get(t, 0.0) for t in lost)
        for clue in clues
        if clue != ALWAYS and (row := table.get(clue))
    }
    best = sorted(gains, key=lambda clue: -gains[clue])[:2]
    return ", ".join(clue for clue in best if gains[clue] > 0.05)
