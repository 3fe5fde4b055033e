"""Finding, in a shard, the runs of words that may be phrases."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from lexforge.align.numerics.arrays import Floats, Ints
from lexforge.align.numerics.tallies import NOTHING, Tally, hashed
from lexforge.align.phrases import Phrase, Span, parts
from lexforge.align.sharding.pieces import Form, Text, Words, spelled_out
from lexforge.align.sharding.vocabulary import Vocabulary

LONGEST = 4
COMMON = 0.002  # a word with this share of the text, if it is often unlinked, is a function word
_SIEVED = 8  # words of a span, one for each bit of a byte
_FUNCTION_TAGS = frozenset(
    ("ADP", "AUX", "CCONJ", "DET", "PRON", "SCONJ", "pointing", "possessive")
)


def can_end(words: Vocabulary, linked: Floats) -> Ints:
    """Whether each word may stand, unlinked, at the end of a phrase. Punctuation is -1."""
    common = words.counts > max(COMMON * words.counts.sum(), 30)
    ends = (~common | (linked > 0.75 * words.counts)).astype(np.int8)
    ends[words.punctuation] = -1
    return ends


def is_lexical(forms: Sequence[Form]) -> Ints:
    return np.array([form.tag not in _FUNCTION_TAGS for form in forms], np.int8)


def spans_around_links(
    texts: tuple[Text, Text], side: int, partners: Ints, ends: Ints, lexical: tuple[Ints, Ints]
) -> Ints:
    """Each linked word with the unlinked words beside it, as a translation of its partner.

    There is a row for each, which `as_phrase` reads.
    """
    text, other = texts[side], texts[1 - side]
    ends = ends.take(text.words)
    able = ends > 0
    if len(text.forms):
        able &= lexical[side].take(text.forms) > 0
        # A content word that is linked to a function word only stood opposite it, as MULHER does
        # to the article in: a rainha, MULHER REI.
        idle = np.append(lexical[1 - side].take(other.forms) == 0, False)
        partners = np.where(able & idle[partners], -1, partners)
    # A span's words must add up to 1 in this: one is linked, and none is a barrier.
    cost = np.where(partners >= 0, 1, 2 * (ends < 0)).astype(np.int8)
    opens = np.zeros(len(cost) + 1, np.int8)
    opens[text.starts] = 2
    found, spent = [np.empty((0, 2 + LONGEST), np.int32)], cost
    for length in range(2, min(LONGEST, len(cost)) + 1):
        spent = spent[:-1] + cost[length - 1 :] + opens[length - 1 : -1]
        first = np.flatnonzero(able[: len(spent)] & able[length - 1 :] & (spent == 1))
        rows = np.full((2 + LONGEST, len(first)), NOTHING, np.int32)
        tokens = first + np.arange(length)[:, None]
        rows[0], rows[1] = side, other.word_ids[other.words[partners[tokens].max(axis=0)]]
        rows[2 : 2 + length] = text.word_ids[text.words[tokens]]
        found.append(rows.T)
    return np.vstack(found)


def as_phrase(row: Sequence[int]) -> Phrase:
    side, other, *words = row
    return Phrase(side, tuple(word for word in words if word != NOTHING), other)


def _spelled_out(wanted: Sequence[str], sentence: Words, start: int) -> int | None:
    """Where the words from `start` end, if they spell the wanted ones as lemmas or as written."""
    end = start
    for part in wanted:
        if end == len(sentence.words):
            return None
        form = sentence.forms[end]
        if parts(form.token) == (part,) and not form.continues:
            end += 1
            while end < len(sentence.words) and sentence.forms[end].continues:
                end += 1
        elif parts(sentence.words[end]) == (part,):
            end += 1
        else:
            return None
    return end


def spelled_phrases(
    texts: tuple[Text, Text], side: int, words: Sequence[Sequence[str]], forms: Sequence[Form]
) -> Iterator[Phrase]:
    """The phrases of one side that the other side's glosses spell.

    `words` are each side's, and `forms` this side's, by the texts' own numbers.
    """
    text, other = texts[side], texts[1 - side]
    compound = np.array([len(parts(gloss)) > 1 for gloss in words[1 - side]], bool)
    tokens = np.flatnonzero(compound[other.words])
    pairs = np.searchsorted(other.starts, tokens, "right") - 1
    spelled, written = spelled_out(words[side], text.words), spelled_out(forms, text.forms)
    for pair, gloss in dict.fromkeys(
        zip(pairs.tolist(), other.words[tokens].tolist(), strict=True)
    ):
        first, last = text.starts[pair : pair + 2].tolist()
        sentence, named = Words(spelled[first:last], written[first:last]), words[1 - side][gloss]
        # Of two words either may come first: PODER-NÃO.
        orders = [parts(named), parts(named)[::-1]][: 1 + (len(parts(named)) == 2)]
        spans = (
            text.words[first + start : first + end]
            for order in orders
            for start in range(last - first)
            if (end := _spelled_out(order, sentence, start))
        )
        if (span := next(spans, None)) is not None:
            yield Phrase(side, tuple(text.word_ids[span].tolist()), int(other.word_ids[gloss]))


def _in_sieve(sieve: Ints, rows: Ints) -> tuple[Ints, np.uint8]:
    """Where a sieve, whose length is a power of two, notes each row's first words, and the bit."""
    rows = rows[:, :_SIEVED]
    return hashed(rows) & np.uint64(len(sieve) - 1), np.uint8(1 << rows.shape[1] - 1)


class Spans(NamedTuple):
    """Spans to look for in shards."""

    spans: Ints  # a padded row for each, in the order of their keys
    keys: Ints
    sieve: Ints  # by hash: bit n is set for the first n + 1 words of each span

    @classmethod
    def of(cls, spans: Sequence[Span]) -> Spans:
        rows = np.full((len(spans), max(map(len, spans), default=2)), NOTHING, np.int32)
        for row, span in zip(rows, spans, strict=True):
            row[: len(span)] = span
        keys, sieve = hashed(rows), np.zeros(16 << len(rows).bit_length(), np.uint8)
        for place in range(min(rows.shape[1], _SIEVED)):
            slots, bit = _in_sieve(sieve, rows[rows[:, place] != NOTHING, : place + 1])
            sieve[slots] |= bit
        return cls(rows[np.argsort(keys)], np.sort(keys), sieve)

    def _may_start(self, rows: Ints) -> Ints:
        """Whether some span may start with each row's words. It is never wrongly denied."""
        slots, bit = _in_sieve(self.sieve, rows)
        return np.asarray(self.sieve[slots] & bit > 0)

    def span(self, number: int) -> Span:
        return tuple(word for word in self.spans[number].tolist() if word != NOTHING)

    def occurrences(self, text: Text) -> Tally:
        """Rows of a span's number and, if the text has forms, those of the span's words."""
        width = self.spans.shape[1]
        found = [np.empty((0, 1 + width), np.int32)]
        starts = np.flatnonzero(self._may_start(text.word_ids[:, None]).take(text.words))
        words = text.word_ids.take(text.words)
        room = np.repeat(text.starts[1:], np.diff(text.starts))[starts] - starts
        for length in range(2, width + 1):
            ahead = words.take(starts + np.arange(length)[:, None], mode="clip").T
            kept = (room >= length) & self._may_start(ahead)
            starts, room = starts[kept], room[kept]
            tokens = starts[:, None] + np.arange(length)
            rows = np.full((len(starts), width), NOTHING, np.int32)
            rows[:, :length] = ahead[kept]
            numbers = np.searchsorted(self.keys[:-1], hashed(rows))
            same = (self.spans[numbers] == rows).all(axis=1)
            rows[:, :length] = text.form_ids[text.forms[tokens]] if len(text.forms) else NOTHING
            found.append(np.column_stack((numbers, rows))[same])
        return Tally.of(np.vstack(found))
