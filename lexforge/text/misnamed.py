"""Signs whose names look like slips, or like second names for another sign."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass

from lexforge.text.decoding import fold
from lexforge.text.sign_names import sign_key

# Digits, symbols and brackets are put in a name on purpose, to tell it from its like.
_WORDS = re.compile(r"[^\W\d_]{2,}(?:[-_ ][^\W\d_]+)*")
_SHORTEST_TYPO = 5  # letters; a shorter name is one slip away from too many others
KINDS = ("accents", "joined", "typo", "inflected", "folded")  # from the surest


@dataclass(frozen=True, slots=True)
class Doubt:
    """A sign that is probably `proposed` under another name."""

    gloss: str
    proposed: str
    kind: str  # accents, joined, typo, inflected, or folded if it is already read as `proposed`
    reason: str
    uses: int
    proposed_uses: int


@dataclass(frozen=True, slots=True)
class Inventory:
    """What is known of a language's signs, by name."""

    uses: Mapping[str, int]
    vouched: Collection[str]  # by a dictionary or a reviewer
    words: Mapping[str, Collection[str]]  # that each was linked to
    in_text: Collection[str]  # the words of the corpora's written side, names and slips too
    is_word: Callable[[str], bool]  # of the written language
    lemma: Callable[[str], str]

    def is_spelled_right(self, name: str) -> bool:
        return all(map(self.is_word, re.split(r"[-_ ]", name.lower())))

    def standing(self, name: str) -> tuple[bool, bool, bool, int, str]:
        right = self.is_spelled_right(name)
        return name in self.vouched, right, name.isupper(), self.uses[name], name

    def doubt(self, name: str, proposed: str, kind: str, reason: str) -> Doubt:
        return Doubt(name, proposed, kind, reason, self.uses[name], self.uses.get(proposed, 0))


def _same_letters(signs: Inventory, names: Iterable[str]) -> Iterator[Doubt]:
    alike = defaultdict(list)
    for name in names:
        alike[re.sub("[-_ ]", "", fold(name))].append(name)
    for group in (group for group in alike.values() if len(group) > 1):
        best = max(group, key=signs.standing)
        for name in (name for name in group if name != best):
            if fold(sign_key(name)) != fold(sign_key(best)):
                yield signs.doubt(name, best, "joined", "the same letters, joined otherwise")
            # AVÓ and AVÔ are both words, and so two signs.
            elif name.lower() == best.lower() or not signs.is_spelled_right(name):
                yield signs.doubt(name, best, "accents", "only the accents or capitals differ")


def _typos(signs: Inventory, names: Collection[str]) -> Iterator[Doubt]:
    """A name that is no word, and is one slip from a commoner sign or from its own word."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    # A last part of one letter numbers a variant: CASA-A and CASA-B.
    names = [name for name in names if not re.search(r"[-_ ].$", name)]
    right = sorted(filter(signs.is_spelled_right, names))
    keys = [fold(sign_key(name)) for name in right]
    for name in sorted(set(names).difference(right, signs.vouched)):
        if len(name) < _SHORTEST_TYPO or name.lower() in signs.in_text:
            continue
        key = fold(sign_key(name))
        near = (
            right[i] for *_, i in process.extract(key, keys, scorer=OSA.distance, score_cutoff=1)
        )
        others = [n for n in near if signs.uses[n] >= signs.uses[name] or n in signs.vouched]
        words = [word for word in (*sorted(signs.words.get(name, ())), key) if signs.is_word(word)]
        if same := [word.upper() for word in words if fold(word) == key]:
            yield signs.doubt(name, same[0], "accents", f"no word, and “{same[0].lower()}” is one")
        elif others:
            best = max(others, key=signs.standing)
            yield signs.doubt(name, best, "typo", f"no word, and one letter from {best}")
        elif own := [word for word in words if OSA.distance(fold(word), key) == 1]:
            yield signs.doubt(name, own[0].upper(), "typo", f"no word, and stands for “{own[0]}”")


def _inflected(signs: Inventory, names: Collection[str]) -> Iterator[Doubt]:
    """A longer form of another sign's word, where the corpus links both to that one word."""
    by_word = {name.lower(): name for name in sorted(names, key=signs.standing)}
    for name in names:
        word = name.lower()
        lemma = signs.lemma(word)
        base = by_word.get(lemma)
        if base and len(word) > len(lemma) and word.startswith(lemma[:-2]):
            own = signs.words.get(name, ())
            linked = lemma in own and word not in own and lemma in signs.words.get(base, ())
            if linked and not (name in signs.vouched and base in signs.vouched):
                yield signs.doubt(name, base, "inflected", f"both stand for “{lemma}”")


def doubts(signs: Inventory) -> list[Doubt]:
    """One doubt at most for each sign, the surest kinds and the commonest signs first."""
    names = [name for name in signs.uses if _WORDS.fullmatch(name)]
    found: dict[str, Doubt] = {}
    for finder in (_same_letters, _typos, _inflected):
        for doubt in finder(signs, names):
            found.setdefault(doubt.gloss, doubt)
    return sorted(found.values(), key=lambda d: (KINDS.index(d.kind), -d.uses, d.gloss))
