"""Sentences as numbers, a batch at a time, before the corpus's vocabulary is known.

The processes that analyse text import this, so it needs numpy alone.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Sequence
from itertools import chain, count, pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np

from lexforge.align.numerics.arrays import Ints
from lexforge.align.sharding.vocabulary import is_punctuation

Key = TypeVar("Key", bound=Hashable)

MAX_WORDS = 1000  # once cut; text with few spaces can pass the reader's limit and still be huge
_CELLS_PER_PAIR = 100  # what a pair costs besides its cells


class Form(NamedTuple):
    """How a word was written."""

    token: str
    tag: str = ""  # a part of speech, or a kind of gloss
    continues: bool = False  # it is a later part of the same token as the word before


class Words(NamedTuple):
    """One side of a sentence pair."""

    words: Sequence[str]  # as entries spell them
    forms: Sequence[Form] = ()  # one for each word, or none anywhere in the corpus


def listed(values: Sequence[Key], ids: Ints) -> list[Key]:
    return [values[number] for number in ids.tolist()]


def spelled_out(values: Sequence[Key], ids: Ints) -> list[Key]:
    """`listed`, and quicker where there are more ids than values."""
    result: list[Key] = np.fromiter(values, object, len(values))[ids].tolist()
    return result


class Text(NamedTuple):
    """One side of a shard. It numbers its own words and forms, in the order of the corpus's ids."""

    words: Ints  # each token's word
    forms: Ints  # each token's form; empty if the corpus has none
    starts: Ints  # each sentence's first token, and the end of the last sentence
    word_ids: Ints  # the corpus's id of each word
    form_ids: Ints

    def by_sentence(self, values: list[Key]) -> Iterator[list[Key]]:
        """Values for each token, cut into sentences."""
        return (values[a:b] for a, b in pairwise(self.starts.tolist()))

    def sentences(self, words: Sequence[str], forms: Sequence[Form]) -> Iterator[Words]:
        """Given the corpus's words and forms."""
        spelled = spelled_out(listed(words, self.word_ids), self.words)
        written = spelled_out(listed(forms, self.form_ids), self.forms)
        return map(Words, self.by_sentence(spelled), self.by_sentence(written))

    def renumbered(self, words: Ints, forms: Ints) -> Text:
        """With a new id for each of the corpus's words and forms. Several may become one."""
        word_ids, word = np.unique(words[self.word_ids], return_inverse=True)
        form_ids, form = np.unique(forms[self.form_ids], return_inverse=True)
        tokens = word.astype(np.int32)[self.words], form.astype(np.int32)[self.forms]
        return Text(*tokens, self.starts, word_ids, form_ids)


class NumberedText(NamedTuple):
    """One side of a batch of sentences."""

    words: list[str]  # each once
    forms: list[Form]
    token_words: Ints
    token_forms: Ints
    lengths: Ints  # of the sentences


def numbered(values: Iterable[Key]) -> tuple[list[Key], Ints]:
    """The different values, and each one's place among them."""
    ids: defaultdict[Key, int] = defaultdict(count().__next__)
    places = np.fromiter(map(ids.__getitem__, values), np.int32)
    return list(ids), places


def number(words: Sequence[Sequence[str]], forms: Iterable[Sequence[Form]] = ()) -> NumberedText:
    """Sentences, given as their words and perhaps their forms."""
    own_words, token_words = numbered(chain.from_iterable(words))
    own_forms, token_forms = numbered(chain.from_iterable(forms))
    lengths = np.fromiter(map(len, words), np.int64, len(words))
    return NumberedText(own_words, own_forms, token_words, token_forms, lengths)


class Side(NamedTuple):
    """One side of a batch, in pieces that will each be a shard's. Its ids are the batch's."""

    words: list[str]
    forms: list[tuple[Any, ...]]  # plain tuples pickle five times as fast as a Form
    totals: Ints  # a column for each word: its uses, openings and closings, as `Vocabulary` has
    pieces: list[Text]


class Batch(NamedTuple):
    source: Side
    target: Side
    usable: int  # pairs. The others are left with no words on either side


def _used(tokens: Ints) -> tuple[Ints, Ints]:
    """Each token's place among the ids that occur, and those ids."""
    occurs = np.bincount(tokens) > 0
    return (np.cumsum(occurs, dtype=np.int32) - 1)[tokens], np.flatnonzero(occurs).astype(np.int32)


def _totals(words: Sequence[str], tokens: Ints, starts: Ints) -> Ints:
    marks = np.fromiter(map(is_punctuation, words), bool, len(words))
    starts = starts[np.diff(starts, prepend=-1) > 0]
    closing = np.roll(marks[tokens], -1)
    closing[starts[1:] - 1] = True
    kinds = tokens, tokens[starts[:-1]], tokens[closing]
    totals = np.array([np.bincount(kind, minlength=len(words)) for kind in kinds])
    totals[1, marks] = 0
    return totals


def _side(side: NumberedText, usable: Ints, cuts: list[int]) -> Side:
    kept = np.repeat(usable, side.lengths)
    words, forms = side.token_words[kept], side.token_forms[kept[: len(side.token_forms)]]
    starts = np.append(0, np.cumsum(side.lengths * usable))
    pieces = []
    for first, last in pairwise(cuts):
        tokens = slice(starts[first], starts[last])
        (word, word_ids), (form, form_ids) = _used(words[tokens]), _used(forms[tokens])
        own_starts = starts[first : last + 1] - starts[first]
        pieces.append(Text(word, form, own_starts, word_ids, form_ids))
    return Side(
        side.words, list(map(tuple, side.forms)), _totals(side.words, words, starts), pieces
    )


def in_pieces(source: NumberedText, target: NumberedText, cells: int) -> Batch:
    """A batch of pairs, cut evenly into pieces of about `cells` at most."""
    lengths = np.stack((source.lengths, target.lengths))
    usable = np.asarray((lengths.min(axis=0) > 0) & (lengths.max(axis=0) <= MAX_WORDS))
    ends = np.cumsum(lengths.prod(axis=0) * usable + _CELLS_PER_PAIR)
    shares = np.linspace(0, ends[-1], -(-ends[-1] // cells) + 1)
    cuts = np.unique(np.searchsorted(ends, shares, "right")).tolist()
    return Batch(_side(source, usable, cuts), _side(target, usable, cuts), int(usable.sum()))
