"""The compiled and vectorised steps, against plain Python."""

from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from rapidfuzz.distance import LCSseq

from lexforge.align.numerics.tallies import Tally
from lexforge.align.phrase_spans import Spans, as_phrase, spans_around_links
from lexforge.align.sharding.budget import Budget
from lexforge.align.sharding.encoding import encode
from lexforge.align.sharding.pieces import in_pieces, number
from lexforge.align.sharding.spaced import split_at_spaces
from lexforge.project.commands.align import align_words
from lexforge.workers import Workers


def corpus_of(pairs, cells=10**6):
    sides = (number(side) for side in zip(*pairs, strict=True))
    return encode([in_pieces(*sides, cells)], Budget.of(2**20, 1), Workers(1))[0]


def sentence_pairs(words):
    sentence = st.lists(words, min_size=1, max_size=7)
    return st.lists(st.tuples(sentence, sentence), min_size=1, max_size=5)


@given(st.lists(st.text("ab ç😀\t\n\x1f\x85\xa0\u2003\u200b\u3000\u3001", max_size=12)))
def test_tokenised_text_is_cut_where_python_cuts_it(texts):
    found, expected = split_at_spaces(texts), number([text.split() for text in texts])
    assert [list(column) for column in found] == [list(column) for column in expected]


@given(sentence_pairs(st.text("abc", min_size=1, max_size=7)), st.integers(100, 400))
def test_shards_hold_the_corpus_and_its_like_spellings(pairs, cells):
    corpus = corpus_of(pairs, cells)
    assert [(source.words, target.words) for source, target in corpus.pairs()] == pairs
    found = []
    for shard in corpus.shards:
        found += [0] * shard.size
        for cell, likeness in zip(shard.alike, shard.likeness, strict=True):
            found[cell - shard.size] = likeness
    both = [(a, b) for source, target in pairs for a in source for b in target]
    alike = (
        LCSseq.normalized_similarity(a, b) * (a == b or min(len(a), len(b)) >= 4) for a, b in both
    )
    assert found == pytest.approx([value * (value > 0.5) for value in alike])


@given(sentence_pairs(st.sampled_from("abc")))
def test_phrases_are_counted_within_sentences(pairs):
    corpus = corpus_of(pairs)
    [shard], words = corpus.shards, corpus.source.words
    sought = Spans.of([(0, 1), (0, 1, 0), (1, 1), (2, 0, 0, 1)])
    found = {sought.span(row[0]): n for row, n in sought.occurrences(shard.source).items()}
    runs = Counter(
        tuple(map(words.index, source[start:end]))
        for source, _ in pairs
        for end in range(len(source) + 1)
        for start in range(end)
    )
    assert found == {span: runs[span] for span in map(sought.span, range(4)) if runs[span]}


def test_a_phrase_longer_than_the_sieve_is_deep_is_found():
    long = list("abcdefghij")
    corpus = corpus_of([(long, ["x"]), ([*long[:9], "a"], ["x"]), (["j", *long], ["x"])])
    [shard] = corpus.shards
    sought = Spans.of([tuple(map(corpus.source.words.index, long))])
    assert [count for _, count in sought.occurrences(shard.source).items()] == [2]


def test_a_span_has_one_link_and_crosses_no_stop_or_sentence_end():
    corpus = corpus_of([(["a", "b", "c", ",", "d"], ["x", "y"]), (["e", "f"], ["z"])])
    [shard], words = corpus.shards, corpus.source.words
    partners = np.array([-1, 0, 1, -1, -1, -1, 2])
    ends = np.where(corpus.source.punctuation, -1, 1)
    rows = spans_around_links(shard.texts, 0, partners, ends, (ends[:0], ends[:0]))
    assert {
        ("".join(words[w] for w in phrase.words), corpus.target.words[phrase.other])
        for phrase in map(as_phrase, rows.tolist())
    } == {("ab", "x"), ("ef", "z")}


@given(st.lists(st.tuples(st.integers(-1, 2), st.integers(-1, 2))), st.integers(0, 9))
def test_tallies_add_up_as_counters_do(rows, cut):
    first, second = (Tally.of(np.reshape(part, (-1, 2))) for part in (rows[:cut], rows[cut:]))
    assert [(tuple(row), n) for row, n in sorted((first + second).items())] == sorted(
        Counter(rows).items()
    )


def test_long_sentences_are_linked_and_longer_ones_skipped():
    words = [f"w{n:04}x" for n in range(1001)]
    long, skipped = align_words([(words[:1000], words[:1000]), (words, words)]).sentences
    assert (999, 999) in long.linked() and (skipped.links, skipped.source_words) == ("", [])


@pytest.mark.parametrize("pairs", [[], [([], ["a"])]])
def test_no_words_give_no_entries(pairs):
    text = align_words(pairs)
    assert text.evidence == [] and len(text.sentences) == len(pairs)
