"""What a tier's name says of it. `tier_names.toml` has the words."""

from __future__ import annotations

import re
import tomllib
from enum import IntEnum
from functools import cache, lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from lexforge.formats.tables.headings import column_name
from lexforge.text.decoding import fold
from lexforge.text.language_names import language_named


class Hand(IntEnum):
    """In the order in which signs that start together are written."""

    UNSAID = 0
    BOTH = 1
    STRONG = 2
    WEAK = 3


class TierName(NamedTuple):
    """A name, taken apart."""

    words: str
    role: str  # gloss, text, classes, constituents, type, other, or none
    hands: tuple[tuple[Hand, str], ...]  # each with the word for it, the plainest first
    manual: bool  # it has the word for a hand, though perhaps not one for which
    signer: str  # `1` in `GlossL S1`, `Ana` in `gloss@Ana`
    languages: frozenset[str]
    rest: frozenset[str]  # the words that are none of these, and so may name a signer

    @property
    def hand(self) -> Hand:
        return self.hands[0][0] if self.hands else Hand.UNSAID

    @property
    def by_letter(self) -> bool:
        """Whether only a letter names the hand."""
        return bool(self.hands) and self.hands[0][1] in self.rest

    def says(self, kind: str) -> bool:
        """Whether the name has a word of `identifiers`, `literal` or `narrow`."""
        return bool(_pattern(names_table(kind)).search(self.words))


@cache
def _words() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


def names_table(key: str) -> Any:
    return _words()[key]


@cache
def _pattern(text: str) -> re.Pattern[str]:
    return re.compile(fold(text), re.VERBOSE)


def _taken(table: str, words: str) -> tuple[str, str]:
    """The first key of a table whose words are in a name, and the name without them."""
    for key, text in names_table(table).items():
        rest, found = _pattern(text).subn(" ", words)
        if found:
            return key, " ".join(rest.split())
    return "", words


@lru_cache(maxsize=4096)
def read_name(name: str) -> TierName:
    name, _, signer = name[:200].partition("@")
    words = column_name(re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", name))
    words = re.sub(r"(?<=[a-z]{2})(?=\d)|(?<=\d)(?=[a-z]{2})", " ", words)
    role, rest = _taken("roles", words)
    if numbered := _pattern(names_table("signer")).search(rest):
        signer, rest = signer or numbered[1], rest.replace(numbered[0], " ")
    hands = []
    for hand, text in names_table("hands").items():
        hands += [(Hand[hand.upper()], found[0]) for found in _pattern(text).finditer(rest)]
        rest = _pattern(text).sub(" ", rest)
    rest, manual = _pattern(names_table("hand")).subn(" ", rest)
    left = [word for word in rest.split() if word not in names_table("fillers").split()]
    for hand, letters in names_table("hand_letters").items():
        hands += [(Hand[hand.upper()], word) for word in left if word in letters.split()]
    languages = {word: code for word in words.split() if (code := language_named(word))}
    return TierName(
        words,
        role,
        tuple(hands),
        bool(manual),
        signer,
        frozenset(languages.values()),
        frozenset(left).difference(languages),
    )
