"""The filters: Gamallo's validation by Dice, and one score from every signal."""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from lexforge.triangulate.contexts import Overlap
from lexforge.triangulate.crossing import Key
from lexforge.triangulate.signals import Signals

TOP = 10  # Gamallo's N

# The scores that the plain filters give: about the precision of each class, rounded down.
UNAMBIGUOUS, VALIDATED, UNFILTERED, FAILED = 0.9, 0.8, 0.6, 0.3


def validate(ambiguous: Iterable[Key], likeness: Mapping[Key, Overlap], top: int) -> set[Key]:
    """The ambiguous pairs in which either word is among the other's `top` most similar."""
    ranks = ((key, likeness[key].rank) for key in ambiguous if key in likeness)
    return {key for key, rank in ranks if rank is not None and rank <= top}


@dataclass(frozen=True)
class Scale:
    """Log-odds for each signal. Round numbers are set by hand rather than fitted."""

    doubt: float
    weights: Signals

    def chance(self, signals: Signals, support: float | None = None) -> float:
        """`support` is the score that alignment or a wordnet gave to the same pair, if any did."""
        odds = sum(w * s for w, s in zip(self.weights, signals, strict=True)) - self.doubt
        if support is not None:
            odds += 0.5 + 2 * support
        return 1 / (1 + math.exp(-odds))


ACROSS = Scale(
    1.4,
    Signals(
        dominance=1.5, consultation=0.5, unchosen=-1.5, spelling=2.5, kinship=0,
        words=0.5, languages=1.25, contexts=0.5, leads=0.25,
    ),
)  # fmt: skip

# With an encoder. Fitted on English–Portuguese through Spanish, but for `languages`, which one
# pivot cannot show. The doubt is then raised by 0.83, so that nine in ten kept pairs are right.
ACROSS_BY_MEANING = Scale(
    1.03,
    Signals(
        dominance=1.73, consultation=0.28, unchosen=-0.47, spelling=1.69, kinship=0,
        words=0.34, languages=1.25, contexts=0.37, leads=0.1, meaning=0.52, outdone=-1.4,
    ),
)  # fmt: skip

# Two words that share a translation are always rivals for it, so dominance ends at a half. They
# are also in one corpus, where contexts need no dictionary and say more.
BACK = Scale(
    2.2,
    Signals(
        dominance=3, consultation=1.5, unchosen=-1, spelling=1, kinship=1,
        words=0.75, languages=1.25, contexts=1.25, leads=0.25,
    ),
)  # fmt: skip

# With vectors. Among model-labelled Portuguese pairs, the near have 16 times the odds of the far.
BACK_BY_MEANING = Scale(2.7, BACK.weights._replace(meaning=1.4))
