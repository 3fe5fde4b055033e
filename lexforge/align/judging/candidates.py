"""The pairs that an alignment could propose as entries, with all that is known of each."""

from __future__ import annotations

from dataclasses import dataclass, fields, replace

import numpy as np
from rapidfuzz.distance import LCSseq
from rapidfuzz.process import cpdist

from lexforge.align.alignment import Alignment
from lexforge.align.arrays import ONE, Floats, Ints
from lexforge.align.counts import margin
from lexforge.align.phrases import Finding, Phrase, parts
from lexforge.align.spelling import SHORT

FEWEST_LINKS = 0.1  # below this, only a source word's best pair is a candidate
KEPT_BY_PARTS = 0.1  # the share of its links that a word keeps when a phrase explains them all


@dataclass(frozen=True, eq=False)
class Candidates:
    """Columns with a value for each pair."""

    source: Ints  # word ids, or -1 on the side that is a phrase
    target: Ints
    links: Floats  # the expected number
    own_links: Floats  # those that no phrase accounts for
    source_count: Ints
    target_count: Ints
    source_best: Floats  # the links of the source's likeliest translation
    target_best: Floats
    likeness: Floats  # of spelling, from 0 to 1

    def only(self, chosen: Ints) -> Candidates:
        return replace(self, **{f.name: getattr(self, f.name)[chosen] for f in fields(self)})


def maxima(values: Floats, words: Ints, size: int) -> Floats:
    """For each value, the largest that its word has."""
    largest = np.zeros(size)
    np.maximum.at(largest, words, values)
    return largest[words]


def link_rate(alignment: Alignment) -> float:
    """The share of the corpus's words that are linked, which is low where translation is loose."""
    corpus = alignment.corpus
    tokens = corpus.source.counts.sum() + corpus.target.counts.sum()
    return float(2 * margin(alignment.counts, 0).sum() / max(tokens, 1))


def namesakes(alignment: Alignment, pairs: Candidates) -> float:
    """In a gloss corpus, the share of the links whose gloss is spelled like its word."""
    if alignment.glosses[0] == alignment.glosses[1]:
        return 0.0
    return float(pairs.links[pairs.likeness == 1].sum() / max(pairs.links.sum(), 1))


def word_pairs(alignment: Alignment) -> Candidates:
    """The pairs of one word with one, in the order of their ids. Punctuation is left out."""
    ours, theirs = alignment.corpus.source, alignment.corpus.target
    table = alignment.counts.tocoo()
    words = ~(ours.punctuation[table.row] | theirs.punctuation[table.col])
    source, target, links = table.row[words], table.col[words], table.data[words] / ONE
    kept = (links >= FEWEST_LINKS) | (links == maxima(links, source, len(ours)))
    source, target, links = source[kept], target[kept], links[kept]

    likeness = _likeness(
        [ours.letters[word] for word in source.tolist()],
        [theirs.letters[word] for word in target.tolist()],
    )
    in_phrases = _in_phrases(alignment, source, target, links)
    if alignment.glosses[0] != alignment.glosses[1]:
        partial = _parts_of_glosses(alignment, source, target)
        likeness[partial], in_phrases[partial] = 0, 1
    own = links * np.maximum(1 - in_phrases, KEPT_BY_PARTS)
    return Candidates(
        source, target, links, own, ours.counts[source], theirs.counts[target],
        maxima(own, source, len(ours)), maxima(own, target, len(theirs)), likeness,
    )  # fmt: skip


def _likeness(ours: list[str], theirs: list[str]) -> Floats:
    if not ours:
        return np.empty(0)
    likeness: Floats = cpdist(ours, theirs, scorer=LCSseq.normalized_similarity, dtype=np.float64)
    short = np.minimum(list(map(len, ours)), list(map(len, theirs))) < SHORT
    number = np.array([word[:1].isdigit() for word in ours])  # 2005 is nothing like 2006
    likeness[(short | number) & (likeness < 1)] = 0
    return likeness


def _in_phrases(alignment: Alignment, source: Ints, target: Ints, links: Floats) -> Floats:
    """The share of each pair's links that were made within a phrase which is itself an entry."""
    width = len(alignment.corpus.target)
    keys, shares = source.astype(np.int64) * width + target, np.zeros(len(links))
    members = [
        (number, word * width + other if side == 0 else other * width + word)
        for number, (side, span, other) in enumerate(alignment.phrases)
        for word in set(span)
    ]
    if members and len(keys):
        phrase, wanted = np.array(members).T
        pair = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        phrase, pair = phrase[keys[pair] == wanted], pair[keys[pair] == wanted]
        counts = np.array([finding.count for finding in alignment.phrases.values()])
        np.add.at(shares, pair, counts[phrase] / np.bincount(phrase, links[pair])[phrase])
    return shares


def _parts_of_glosses(alignment: Alignment, source: Ints, target: Ints) -> Ints:
    """The pairs whose word is only a part of its gloss: saber is not NÃO-SABER."""
    ours, theirs = alignment.corpus.source.words, alignment.corpus.target.words
    found = []
    for number, (i, j) in enumerate(zip(source.tolist(), target.tolist(), strict=True)):
        gloss, word = (ours[i], theirs[j]) if alignment.glosses[0] else (theirs[j], ours[i])
        if len(parts(word)) == 1 < len(set(parts(gloss))) and parts(word)[0] in parts(gloss):
            found.append(number)
    return np.array(found, np.int64)


def phrase_pairs(alignment: Alignment, words: Candidates) -> Candidates:
    """The pairs of several words with one, in the order of `alignment.phrases`."""
    vocabularies = alignment.corpus.source, alignment.corpus.target
    rivals = [np.zeros(len(vocabulary)) for vocabulary in vocabularies]
    rivals[0][words.source], rivals[1][words.target] = words.source_best, words.target_best

    def row(phrase: Phrase, finding: Finding) -> tuple[float, ...]:
        side, links = 1 - phrase.side, finding.count
        several = -1, max(finding.occurrences, links), links
        one = (
            phrase.other,
            max(vocabularies[side].counts[phrase.other], links),
            max(rivals[side][phrase.other], links),
        )
        ours, theirs = (several, one) if side else (one, several)
        return ours[0], theirs[0], ours[1], theirs[1], links, ours[2], theirs[2], finding.spelled

    columns = np.array([row(*found) for found in alignment.phrases.items()]).reshape(-1, 8).T
    source, target, source_count, target_count = columns[:4].astype(np.int64)
    links, source_best, target_best, likeness = columns[4:]
    return Candidates(
        source, target, links, links, source_count, target_count, source_best, target_best, likeness
    )
