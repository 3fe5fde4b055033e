"""Runs of words in aligned sentences: how they are written, and what they are linked to."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lexforge.records import AlignedSegment

Span = tuple[int, int]

_WRITTEN_WORD = re.compile(r"[^\W_]+(?:[-'’][^\W_]+)*")
_PAUSE = re.compile(r"[^\w\s'’-]|\s-|-\s")
_SLACK = 3  # words by which a translation may be longer than twice its phrase


def locate(text: str, tokens: Sequence[str]) -> list[Span] | None:
    """Where each token stands, if that can be told. The parts of *do* = *de o* share one span."""
    lowered = text.lower()
    if len(lowered) != len(text):
        return None
    spans: list[Span] = []
    cursor, parts, previous = 0, 0, ""
    for token in map(str.lower, tokens):
        start = lowered.find(token, cursor)
        end = start + len(token)
        word = _WRITTEN_WORD.search(lowered, cursor)
        is_next = start >= 0 and (word is None or start <= word.start())
        if parts != 1 and is_next and not (token[-1:] + lowered[end : end + 1] + "!")[:2].isalnum():
            cursor, parts = end, 0
            spans.append((start, end))
        elif parts in (1, 2) or (spans and token == previous):
            parts += parts > 0
            spans.append(spans[-1])
        elif word and parts == 0:
            cursor, parts = word.end(), 1
            spans.append(word.span())
        else:
            return None
        previous = token
    return None if _WRITTEN_WORD.search(lowered, cursor) else spans


class WrittenSide:
    """One side of an aligned segment."""

    __slots__ = ("spans", "text", "tokens", "words")

    def __init__(
        self, text: str, words: Sequence[str], tokens: Sequence[str], signed: bool
    ) -> None:
        self.text, self.words = text, words
        self.tokens = words if signed else tokens or words
        self.spans = None if signed else locate(text, self.tokens)

    def written(self, start: int, stop: int) -> str:
        """The words as the sentence writes them; glosses as entries spell them."""
        if self.spans is None:
            return " ".join(self.tokens[start:stop])
        return " ".join(self.text[self.spans[start][0] : self.spans[stop - 1][1]].split())

    def pauses_before(self, position: int) -> bool:
        """Whether punctuation parts a word from the one before."""
        if self.spans is None:
            return False
        return bool(_PAUSE.search(self.text, self.spans[position - 1][1], self.spans[position][0]))


def sides(aligned: AlignedSegment, signed: tuple[bool, bool]) -> tuple[WrittenSide, WrittenSide]:
    return (
        WrittenSide(aligned.segment.source, aligned.source_words, aligned.source_tokens, signed[0]),
        WrittenSide(aligned.segment.target, aligned.target_words, aligned.target_tokens, signed[1]),
    )


def best_window(links: Sequence[Span], start: int, stop: int) -> tuple[int, int, float] | None:
    """The run of the other side that best answers to the words from `start` up to `stop`.

    The number is Dice's measure between the links of the two runs: 1 when they share them all.
    """
    own = [j for i, j in links if start <= i < stop]
    ends, best = sorted(set(own)), None
    for index, first in enumerate(ends):
        for last in ends[index:]:
            if last - first >= 2 * (stop - start) + _SLACK:
                break
            shared = sum(first <= j <= last for j in own)
            agreement = 2 * shared / (len(own) + sum(first <= j <= last for _, j in links))
            if best is None or agreement > best[2]:
                best = first, last + 1, agreement
    return best


class Occurrence(NamedTuple):
    """A phrase in a sentence, with links from its side to the other."""

    start: int
    stop: int
    links: Sequence[Span]
    own: WrittenSide
    other: WrittenSide
    quality: float


@dataclass(frozen=True, slots=True)
class PhraseTranslation:
    """One way in which a corpus translates a phrase."""

    text: str
    score: float  # its share of the occurrences, less what the links leave in doubt
    count: int
    example: str  # a sentence with the phrase
    example_translation: str


def rank_translations(occurrences: Iterable[Occurrence]) -> list[PhraseTranslation]:
    """What the occurrences of a phrase are translated as, best first."""
    found: dict[str, list[tuple[float, str, Occurrence]]] = defaultdict(list)
    total = 0
    for occurrence in occurrences:
        total += 1
        start, stop, links = occurrence[:3]
        if window := best_window(links, start, stop):
            first, last, agreement = window
            linked = {i for i, j in links if start <= i < stop and first <= j < last}
            # Words such as articles often have no partner, so they cost only half.
            weight = agreement * (1 + len(linked) / (stop - start)) / 2
            text = occurrence.other.written(first, last)
            found[text.lower()].append((weight, text, occurrence))
    ranked = []
    for uses in found.values():
        *_, best = max(uses, key=lambda use: (use[0], use[2].quality))
        text = Counter(text for _, text, _ in uses).most_common(1)[0][0]
        score = sum(weight for weight, _, _ in uses) / total
        ranked.append(PhraseTranslation(text, score, len(uses), best.own.text, best.other.text))
    return sorted(ranked, key=lambda each: (-each.score, each.text))
