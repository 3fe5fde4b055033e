"""Several words that together translate one: rainha as MULHER REI, não saber as NÃO-SABER.

A phrase shows itself in two ways. A linked word keeps having the same unlinked neighbour; or a
gloss made of several words finds them all, side by side, in the other sentence.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from lexforge.align.arrays import ONE, Floats, Ints
from lexforge.align.counts import Counts
from lexforge.align.shards import Corpus, Form, Shard, Text, Words
from lexforge.align.vocabulary import Vocabulary, content, folded

LONGEST = 4
COMMON = 0.002  # a word with this share of the text, if it is often unlinked, is a function word
_FUNCTION_TAGS = frozenset(
    ("ADP", "AUX", "CCONJ", "DET", "PRON", "SCONJ", "pointing", "possessive")
)

Span = tuple[int, ...]  # word ids


class Phrase(NamedTuple):
    side: int  # 0 if the source has the several words, 1 if the target has
    words: Span
    other: int  # the one word on the other side


@dataclass
class Finding:
    """What is known of a phrase as the translation of its other word."""

    count: int
    spelled: bool  # the other word is made of the phrase's words
    occurrences: int = 0  # of the phrase, with that translation or not
    name: str = ""


def can_end(words: Vocabulary, linked: Floats) -> Ints:
    """Whether each word may stand, unlinked, at the end of a phrase. Punctuation is -1."""
    common = words.counts > max(COMMON * words.counts.sum(), 30)
    ends = (~common | (linked > 0.75 * words.counts)).astype(np.int8)
    ends[words.punctuation] = -1
    return ends


def is_lexical(forms: Sequence[Form]) -> Ints:
    return np.array([form.tag not in _FUNCTION_TAGS for form in forms], np.int8)


def spans_around_links(
    shard: Shard, side: int, partners: Ints, ends: Ints, lexical: tuple[Ints, Ints]
) -> Counter[Phrase]:
    """Each linked word with the unlinked words beside it, as a translation of its partner."""
    text, other = shard.texts[side], shard.texts[1 - side]
    sentence = np.repeat(np.arange(len(text.starts) - 1), np.diff(text.starts))
    able = ends[text.words] > 0
    if len(text.forms):
        able &= lexical[side][text.forms] > 0
        # A content word that is linked to a function word only stood opposite it, as MULHER does
        # to the article in: a rainha, MULHER REI.
        idle = np.append(lexical[1 - side][other.forms] == 0, False)
        partners = np.where(able & idle[partners], -1, partners)
    free, anchor = (partners < 0) & (ends[text.words] >= 0), partners >= 0
    found: Counter[Phrase] = Counter()
    for length in range(2, min(LONGEST, len(sentence)) + 1):
        count = len(sentence) - length + 1
        first = np.flatnonzero(
            able[:count] & able[-count:] & (sentence[:count] == sentence[-count:])
        )
        tokens = first[:, None] + np.arange(length)
        tokens = tokens[(free[tokens].sum(axis=1) == length - 1) & anchor[tokens].any(axis=1)]
        others = other.words[partners[tokens].max(axis=1)]
        spans = map(tuple, text.words[tokens].tolist())
        found.update(Phrase(side, *pair) for pair in zip(spans, others.tolist(), strict=True))
    return found


@lru_cache(maxsize=100_000)
def parts(word: str) -> tuple[str, ...]:
    """The words that a gloss is made of."""
    return tuple(re.findall(r"[^\W_]+", folded(content(word))))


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


def spelled_phrases(corpus: Corpus, side: int) -> Counter[Phrase]:
    """The phrases of one side that the other side's glosses spell."""
    vocabularies = corpus.source, corpus.target
    ids = [{word: number for number, word in enumerate(v.words)} for v in vocabularies]
    found: Counter[Phrase] = Counter()
    for pair in corpus.pairs():
        sentence, glosses = pair[side], pair[1 - side]
        for gloss in dict.fromkeys(word for word in glosses.words if len(parts(word)) > 1):
            # Of two words either may come first: PODER-NÃO.
            orders = [parts(gloss), parts(gloss)[::-1]][: 1 + (len(parts(gloss)) == 2)]
            spans = (
                sentence.words[start:end]
                for order in orders
                for start in range(len(sentence.words))
                if (end := _spelled_out(order, sentence, start))
            )
            if span := next(spans, None):
                found[Phrase(side, tuple(ids[side][w] for w in span), ids[1 - side][gloss])] += 1
    return found


def _holds_its_namesake(phrase: Phrase, corpus: Corpus) -> bool:
    """Whether one of a phrase's words is spelled as the other word, and so translates it alone."""
    several, one = (corpus.source, corpus.target)[:: 1 - 2 * phrase.side]
    return any(several.letters[word] == one.letters[phrase.other] for word in phrase.words)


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


def occurrences(text: Text, wanted: Iterable[Span]) -> Iterator[tuple[Span, Span]]:
    """Each occurrence of the wanted spans, with its forms."""
    by_start = defaultdict(list)
    for span in wanted:
        by_start[span[0] << 32 | span[1]].append(span)
    words = text.words.astype(np.int64)
    starts = words[:-1] << 32 | words[1:]
    tokens = np.flatnonzero(np.isin(starts, list(by_start)))
    limits = text.starts[np.searchsorted(text.starts, tokens, "right")]
    for token, start, limit in np.column_stack((tokens, starts[tokens], limits)).tolist():
        for span in by_start[start]:
            end = token + len(span)
            if end <= limit and tuple(text.words[token:end].tolist()) == span:
                yield span, tuple(text.forms[token:end].tolist())


def name(lemmas: Sequence[str], writings: Counter[tuple[Form, ...]], glosses: bool) -> str:
    """A phrase as an entry spells it: as it is mostly written (às vezes), but for its verbs."""
    if glosses or not any(writings):
        return " ".join(lemmas)
    spellings: Counter[str] = Counter()
    for forms, count in writings.items():
        words = []
        for lemma, (form, following) in zip(lemmas, pairwise((*forms, Form(""))), strict=True):
            split = form.continues or following.continues
            if form.tag in ("VERB", "AUX") and not split:
                words.append(lemma)
            elif not (form.continues and words):
                words.append(form.token.lower() if not split or following.continues else lemma)
        spellings[" ".join(words)] += count
    return min(spellings, key=lambda spelling: (-spellings[spelling], spelling))
