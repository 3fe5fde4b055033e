"""Which word each gloss of a training pair stands for.

Most glosses are named after their words, which tells more than an aligner can, and is all that
there is to go by in a hundred corrected sentences.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import lru_cache

from rapidfuzz.distance import Prefix

from lexforge.text.decoding import fold
from lexforge.translate.tree import Node

_ALIGNED = 0.3  # for the aligner's link, beside a likeness and an association of up to 1 each
_ENOUGH = 0.33
_DISTANT = 0.1  # against a link from one end of the sentence to the other


@lru_cache(maxsize=2**16)
def _pieces(gloss: str) -> tuple[str, ...]:
    """A gloss's letters as a whole, and then each of its parts: SEND3s, NOT-KNOW, IX(me)."""
    spelled = re.sub(r"\b(\w)-(?=\w\b)", r"\1", gloss)
    parts = re.findall(
        r"[^\W_]+", re.sub(r"(?<=[A-ZÀ-Þ@])(?=[a-z\d])|(?<=[a-z])(?=[A-Z])", " ", spelled)
    )
    return tuple(map(_letters, ("".join(parts), *parts)))


@lru_cache(maxsize=2**16)
def _letters(word: str) -> str:
    """Without accents, and so without the e that glosses write for an umlaut."""
    return re.sub(r"(?<=[aou])e(?=.)", "", "".join(filter(str.isalnum, fold(word))))


def likeness(word: str, gloss: str) -> float:
    """From 0 to 1: how plainly a gloss is named after a word."""
    letters, (whole, *parts) = _letters(word), _pieces(gloss)
    if letters == whole:
        return 1.0
    if len(letters) > 2 and letters in parts:
        return 0.8 if letters == max(parts, key=len) else 0.6
    if len(letters) > 1 and f"({word.lower()})" in gloss.lower():
        return 0.8
    best = 0.0
    for part in parts:
        if len(part) >= 4 and len(letters) >= len(part) + 4 and part in letters:  # a compound
            best = max(best, 0.45)
        if part[:2] == letters[:2] and part.isalpha():
            shared, longer = Prefix.similarity(part, letters), max(len(part), len(letters))
            if shared >= 4 and 2 * shared >= longer:
                best = max(best, 0.3 + 0.5 * shared / longer)
            elif shared == len(part) == len(letters) - 1:  # a final vowel is left open: EL@
                best = max(best, 0.6 if not gloss.isalpha() else 0.2)
    return best


def link(
    nodes: Sequence[Node],
    glosses: Sequence[str],
    names: Mapping[Node, Collection[str]],
    aligned: Collection[tuple[Node, int]],
    association: Callable[[Node, str], float],
    taken: Collection[int] = (),
) -> dict[Node, list[int]]:
    """Each word's glosses, which are side by side. `names` are words and signs that it goes by."""
    scores = {}
    for place, node in enumerate(nodes):
        for number, gloss in enumerate(glosses):
            score = max(likeness(name, gloss) for name in names[node]) + association(node, gloss)
            score += _ALIGNED * ((node, number) in aligned)
            if score >= _ENOUGH and number not in taken:
                apart = abs((place + 0.5) / len(nodes) - (number + 0.5) / len(glosses))
                scores[place, number] = score - _DISTANT * apart
    links: dict[Node, list[int]] = {}
    free = set(range(len(glosses)))
    ranked = sorted(scores, key=lambda link: -scores[link])
    for place, number in ranked:
        if number in free and nodes[place] not in links:
            links[nodes[place]] = [number]
            free.remove(number)
    for place, number in ranked * 2:
        own = links.get(nodes[place], [])
        if number in free and 0 < len(own) < 3 and number in (own[0] - 1, own[-1] + 1):
            own[:] = sorted([*own, number])
            free.remove(number)
    return links
