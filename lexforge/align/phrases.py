"""Several words that together translate one: rainha as MULHER REI, não saber as NÃO-SABER.

A phrase shows itself in two ways. A linked word keeps having the same unlinked neighbour; or a
gloss made of several words finds them all, side by side, in the other sentence.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from lexforge.align.numerics.arrays import ONE
from lexforge.align.numerics.counts import Counts
from lexforge.align.sharding.pieces import Form
from lexforge.align.sharding.shards import Corpus
from lexforge.align.sharding.vocabulary import content, folded

Span = tuple[int, ...]  # word ids

FUNCTION_TAGS = frozenset(("ADP", "AUX", "CCONJ", "DET", "PRON", "SCONJ", "pointing", "possessive"))


class Phrase(NamedTuple):
    side: int  # 0 if the source has the several words, 1 if the target has
    words: Span
    other: int  # the one word on the other side


@dataclass
class Finding:
    """What is known of a phrase as the translation of its other word."""

    count: int
    spelled: bool  # the other word is made of the phrase's words
    # How the phrase is written wherever it occurs, with that translation or not.
    writings: Counter[tuple[Form, ...]] = field(default_factory=Counter)

    @property
    def occurrences(self) -> int:
        return self.writings.total()


@lru_cache(maxsize=100_000)
def parts(word: str) -> tuple[str, ...]:
    """The words that a gloss is made of."""
    return tuple(re.findall(r"[^\W_]+", folded(content(word))))


def _holds_its_namesake(phrase: Phrase, corpus: Corpus) -> bool:
    """Whether one of a phrase's words translates the other word alone.

    It does if it is spelled the same, or is all that the phrase has of a gloss that it heads.
    """
    several, one = (corpus.source, corpus.target)[:: 1 - 2 * phrase.side]
    spelled = {several.letters[word] for word in phrase.words}
    pieces = parts(one.words[phrase.other]) if one.glosses else ()
    heads = bool(pieces) and spelled.intersection(pieces) == {pieces[0]}
    return heads or one.letters[phrase.other] in spelled


def _inside(short: Span, long: Span) -> bool:
    return any(long[i : i + len(short)] == short for i in range(len(long) - len(short) + 1))


def choose(
    seen: Counter[Phrase], spelled: Counter[Phrase], counts: Counts, corpus: Corpus
) -> dict[Phrase, Finding]:
    """The spelled phrases, and the longest seen ones that account for most of their links."""
    chosen = {phrase: Finding(count, True) for phrase, count in sorted(spelled.items())}
    repeated = sorted(p for p, n in seen.items() if n > 1 and not _holds_its_namesake(p, corpus))
    if not repeated:
        return chosen
    cells = [
        (number, *((word, phrase.other) if phrase.side == 0 else (phrase.other, word)))
        for number, phrase in enumerate(repeated)
        for word in set(phrase.words)
    ]
    numbers, rows, columns = np.array(cells).T
    linked = np.bincount(numbers, counts[rows, columns] / ONE).tolist()
    rivals = defaultdict(list)
    for phrase in chosen:
        rivals[phrase.side, phrase.other].append(phrase)
    candidates = [p for p, links in zip(repeated, linked, strict=True) if seen[p] > 0.5 * links]
    for phrase in sorted(candidates, key=lambda phrase: -len(phrase.words)):
        others = rivals[phrase.side, phrase.other]
        overlaps = (
            _inside(phrase.words, rival.words) or _inside(rival.words, phrase.words)
            for rival in others
        )
        if len(set(phrase.words)) > 1 and not any(overlaps):
            others.append(phrase)
            chosen[phrase] = Finding(seen[phrase], False)
    return chosen
