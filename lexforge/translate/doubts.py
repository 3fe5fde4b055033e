"""What a translation may have got wrong: warnings, and its doubtful glosses in order.

A guess that only writes the word in capitals keeps its meaning, and most guesses are such. A gloss
can mislead when it is another word, when a rival was nearly chosen, or when the grammar says so.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from lexforge.records import ACCEPTED
from lexforge.text.decoding import fold
from lexforge.translate.translation import Gloss, Notice
from lexforge.translate.tree import Node, Tree

WORTH_A_LOOK = 0.4  # the least doubt that is reported

_STATED = ("import", "manual")
_CONTENT = ("NOUN", "VERB", "ADJ", "PROPN", "X", "")
_STEM = 4  # letters


def doubt_of(gloss: Gloss, node: Node) -> float:
    """From 0 to 1. Independent reasons for doubt add up as chances do."""
    if gloss.method == ACCEPTED:
        return 0.0
    rival = gloss.alternatives[0].probability if gloss.alternatives and not node.withheld else 0.0
    added = gloss.origin == "grammar" and not gloss.lemma
    sure = (1 - _of_origin(gloss, node)) * (1 - rival) * (1 if added else 1 - node.doubt)
    return round(1 - sure, 2)


def _of_origin(gloss: Gloss, node: Node) -> float:
    if gloss.origin in ("entry", "expansion"):
        if gloss.method in _STATED:
            return 0.0
        unsure = 1 - (gloss.score or 0)
        if _is_own_word(gloss.text, node.lemma):
            return 0.1 * unsure
        return (0.5 if gloss.origin == "expansion" else 0.25) + 0.5 * unsure
    if gloss.origin == "rule":
        return 0.15 if _is_own_word(gloss.text, node.lemma) else 0.4
    if gloss.origin == "unattested":
        return 0.25 if node.upos in _CONTENT else 0.1
    return 0.3 if gloss.unattested else 0.0


@lru_cache(maxsize=2**14)
def _is_own_word(sign: str, word: str) -> bool:
    return fold(word)[:_STEM] in fold(sign)


def ranked(glosses: Sequence[Gloss]) -> list[int]:
    """The places of the glosses that are worth a signer's look, the gravest first."""
    places = [place for place, gloss in enumerate(glosses) if gloss.doubt >= WORTH_A_LOOK]
    return sorted(places, key=lambda place: -glosses[place].doubt)


def notices(tree: Tree) -> list[Notice]:
    """The grammar's warnings about a sentence, in the order of the text."""
    offset, text = tree.sentence.offset, tree.sentence.text
    found = {(node.start, node.end, kind): message for kind, message, node in tree.warnings}
    return [
        Notice(kind, message, text[start:end], offset + start, offset + end)
        for (start, end, kind), message in sorted(found.items())
    ]
