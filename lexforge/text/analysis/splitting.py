"""Much text into sentences and words at once, with each different token looked at only once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, count
from typing import NamedTuple, TypeVar

import numpy as np

from lexforge.text.analysis.readings import Numbers
from lexforge.text.sentence_breaks import sentence_tokens
from lexforge.text.tokens import forms_alone, forms_between, plain_tokens

LONGEST = 200  # tokens; parsing is quadratic, so a longer sentence is cut
WHOLE, FIRST_PART, LATER_PART = range(3)  # as `word_forms.JOINTS`

Item = TypeVar("Item")


class Split(NamedTuple):
    """The words that `sentence_tokens` and `words_of` would give."""

    kinds: list[tuple[str, str, int]]  # a token, a word in it, and which part of it that is
    words: Numbers  # each word's kind
    sentences: Numbers  # each sentence's first word, and the end of the last
    starts: Numbers  # the same for each text


def short_parts(tokens: list[Item], texts: Sequence[str]) -> Iterator[list[Item]]:
    """A sentence, or the pieces of one that is too long, cut after punctuation if possible."""
    start = 0
    while len(tokens) - start > LONGEST:
        limit = start + LONGEST
        end = next((end for end in range(limit, start + 1, -1) if texts[end - 1] in ";:,"), limit)
        yield tokens[start:end]
        start = end
    yield tokens[start:]


def _sentences(text: str, language: str) -> list[list[str]]:
    if (plain := plain_tokens(text, language)) is not None and len(plain) <= LONGEST:
        return [plain] if plain else []
    whole = ([token.text for token in tokens] for tokens in sentence_tokens(text, language))
    return [part for tokens in whole for part in short_parts(tokens, tokens)]


def _starts(lengths: Sequence[int] | Numbers) -> Numbers:
    return np.append(0, np.cumsum(lengths, dtype=np.int64))


def split(texts: Sequence[str], language: str) -> Split:
    by_text = [_sentences(text, language) for text in texts]
    sentences = list(chain.from_iterable(by_text))
    tokens, bounds = list(chain.from_iterable(sentences)), _starts(list(map(len, sentences)))
    numbers: defaultdict[str, int] = defaultdict(count().__next__)
    ids = np.fromiter(map(numbers.__getitem__, tokens), np.int64, len(tokens))

    ways = [(token, forms_alone(token, language) or ()) for token in numbers]
    in_context: defaultdict[tuple[str, tuple[str, ...]], int]
    in_context, edges = defaultdict(count(len(ways)).__next__), set(bounds.tolist())
    for at in np.flatnonzero(np.array([not forms for _, forms in ways], bool)[ids]).tolist():
        before = "" if at in edges else tokens[at - 1]
        after = "" if at + 1 in edges else tokens[at + 1]
        ids[at] = in_context[tokens[at], forms_between(before, tokens[at], after, language)]
    ways += in_context

    kinds = [
        (token, form, LATER_PART if place else FIRST_PART if len(forms) > 1 else WHOLE)
        for token, forms in ways
        for place, form in enumerate(forms)
    ]
    sizes = np.array([len(forms) for _, forms in ways], np.int64)
    firsts = _starts(sizes[ids])
    words = np.repeat(_starts(sizes)[ids] - firsts[:-1], sizes[ids]) + np.arange(firsts[-1])
    return Split(kinds, words, firsts[bounds], firsts[bounds[_starts(list(map(len, by_text)))]])
