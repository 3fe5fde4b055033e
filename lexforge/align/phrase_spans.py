"""Finding, in a shard, the runs of words that may be phrases."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from lexforge.align.arrays import Floats, Ints
from lexforge.align.phrases import Phrase, Span, parts
from lexforge.align.shards import Corpus, Form, Shard, Text, Words
from lexforge.align.vocabulary import Vocabulary

LONGEST = 4
COMMON = 0.002  # a word with this share of the text, if it is often unlinked, is a function word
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
