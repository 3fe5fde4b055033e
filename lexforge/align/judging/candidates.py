"""The pairs that an alignment could propose as entries, with all that is known of each."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from rapidfuzz.distance import LCSseq
from rapidfuzz.process import cpdist

from lexforge.align.alignment import Alignment
from lexforge.align.judging.circumstances import Circumstances, circumstances
from lexforge.align.judging.headwords import citation_form, is_slip
from lexforge.align.meanings import Relations, names
from lexforge.align.numerics.arrays import ONE, Floats, Ints
from lexforge.align.numerics.counts import margin
from lexforge.align.phrases import Finding, Phrase, parts
from lexforge.align.spelling import SHORT
from lexforge.text.sign_names import qualifier

FEWEST_LINKS = 0.1  # below this, only a source word's best pair is a candidate
KEPT_BY_PARTS = 0.1  # the share of its links that a word keeps when a phrase explains them all
SLIPS = 2  # how often one mistyping may occur, since corpora repeat their sentences
MOSTLY = 0.75

Flags = NDArray[np.bool_]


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
    facts: dict[str, NDArray[Any]] = field(default_factory=dict)  # those that apply to this corpus

    def __len__(self) -> int:
        return len(self.links)

    def only(self, chosen: Ints | Flags) -> Candidates:
        columns = {f.name: getattr(self, f.name)[chosen] for f in fields(self)[:-1]}
        return replace(self, **columns, facts={k: v[chosen] for k, v in self.facts.items()})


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


def word_pairs(alignment: Alignment, relations: Relations) -> Candidates:
    """The pairs of one word with one, in the order of their ids, less punctuation and slips."""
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
    facts: dict[str, NDArray[Any]] = relations.between(source, target)
    if alignment.glosses[0] != alignment.glosses[1]:
        seen = circumstances(alignment, source, target)
        part, qualified, only = _parts_of_glosses(alignment, source, target, links, seen)
        facts["recast"] = _recast(source if alignment.glosses[0] else target, likeness, seen)
        likeness[part], in_phrases[part] = 0, 1
        likeness[only], in_phrases[qualified] = 1, 0
        facts |= seen._asdict() | _looks(alignment, source, target)
        facts |= {"part": part & ~qualified, "qualified": qualified}
    own = links * np.maximum(1 - in_phrases, KEPT_BY_PARTS)
    pairs = Candidates(
        source, target, links, own, ours.counts[source], theirs.counts[target],
        maxima(own, source, len(ours)), maxima(own, target, len(theirs)), likeness, facts,
    )  # fmt: skip
    return _without_slips(pairs, alignment, relations)


def _likeness(ours: list[str], theirs: list[str]) -> Floats:
    if not ours:
        return np.empty(0)
    likeness: Floats = cpdist(ours, theirs, scorer=LCSseq.normalized_similarity, dtype=np.float64)
    short = np.minimum(list(map(len, ours)), list(map(len, theirs))) < SHORT
    number = np.array([word[:1].isdigit() for word in ours])  # 2005 is nothing like 2006
    likeness[(short | number) & (likeness < 1)] = 0
    return likeness


def _looks(alignment: Alignment, source: Ints, target: Ints) -> dict[str, Flags]:
    """Whether the two begin alike, and whether just one of them is written in figures."""
    ours, theirs = (
        np.array([word[:SHORT] for word in words.letters])[ids]
        for words, ids in ((alignment.corpus.source, source), (alignment.corpus.target, target))
    )
    figures = np.char.isdigit(ours), np.char.isdigit(theirs)
    return {"stem": (ours == theirs) & ~figures[0], "figure": figures[0] != figures[1]}


def _recast(glosses: Ints, likeness: Floats, seen: Circumstances) -> Flags:
    """Whether each word is of another class than its gloss's namesake: noun, verb or neither."""
    classes = 1 + (seen.noun > 0.5) + 2 * (seen.verb > 0.5)
    own, named = np.zeros(glosses.max(initial=0) + 1, int), (likeness == 1) & (seen.echoes > 0)
    own[glosses[named]] = classes[named]
    return np.asarray((own[glosses] > 0) & (seen.echoes > 0) & (own[glosses] != classes))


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


def _parts_of_glosses(
    alignment: Alignment, source: Ints, target: Ints, links: Floats, seen: Circumstances
) -> tuple[Flags, Flags, Flags]:
    """Whether each word is a part of its gloss, is qualified by the rest, and has no plainer gloss.

    In NÃO-SABER and ABRIR_PORTA the rest stands for other words of the text. In BANCO_JARDIM it
    only says which sign for banco is meant.
    """
    way = -1 if alignment.glosses[0] else 1
    words, glosses = (alignment.corpus.source, alignment.corpus.target)[::way]
    ours, theirs = (source, target)[::way]
    part, heads = np.zeros((2, len(links)), bool)
    for number, (i, j) in enumerate(zip(ours.tolist(), theirs.tolist(), strict=True)):
        word, gloss = parts(words.words[i]), parts(glosses.words[j])
        if len(word) == 1 < len(set(gloss)) and word[0] in gloss:
            named = words.letters[i] == glosses.letters[j]  # BANCO_1, BANCO (jardim)
            part[number] = not named
            heads[number] = not named and word[0] == gloss[0] and bool(qualifier(glosses.words[j]))
    heads &= (seen.depicting + seen.function < 0.5) & (links > 0.5 * glosses.counts[theirs])
    plain = set(glosses.letters)
    only = heads & np.array([words.letters[i] not in plain for i in ours.tolist()], bool)
    ways = np.bincount(ours[only], minlength=len(words))[ours]
    homonym = only & (ways > 1) & (seen.noun > 0.5)
    qualified = homonym | (heads & (seen.rest_said < MOSTLY))
    return part, qualified, qualified & only & ((ways > 1) | (links > 1.5))


def _slips(pairs: Candidates, alignment: Alignment, side: int, relations: Relations) -> Flags:
    """The words of one side that are mistypings of their translation's name or usual partner."""
    vocabularies = alignment.corpus.source, alignment.corpus.target
    own, other = vocabularies[side], vocabularies[1 - side]
    ours, theirs = (pairs.source, pairs.target)[:: 1 - 2 * side]
    known, spelled = relations.meanings.known, names(own)
    usual = np.zeros(len(other), np.int64)
    order = np.lexsort((own.counts[ours], pairs.links))
    usual[theirs[order]] = ours[order]
    rare = (own.counts[ours] <= (1 if known is None else SLIPS)) & (pairs.links > 0.25)
    outnumbered = own.counts[usual[theirs]] > own.counts[ours] + (known is None)
    if not own.glosses:  # a typo seldom changes a word's length by more than a letter or two
        sizes = np.array(list(map(len, spelled)))
        outnumbered &= np.abs(sizes[usual[theirs]] - sizes[ours]) <= 2
    rivals = zip(ours[rare & outnumbered].tolist(), usual[theirs[rare & outnumbered]], strict=True)
    found = {i for i, k in rivals if is_slip(spelled[i], spelled[k], known)}
    if other.glosses and not own.glosses and known is not None:
        signs = names(other)
        linked = zip(ours[rare].tolist(), theirs[rare].tolist(), strict=True)
        found |= {i for i, j in linked if is_slip(spelled[i], signs[j], known)}
    return np.isin(ours, list(found))


def _without_slips(pairs: Candidates, alignment: Alignment, relations: Relations) -> Candidates:
    """A word that a word list shows to be mistyped is dropped, and any other slip is marked."""
    glosses, known = alignment.glosses, relations.meanings.known
    side = int(glosses[0] and not glosses[1])
    if known is None and not alignment.corpus.forms[side]:  # tokens are kept as they are
        return pairs
    mistyped = _slips(pairs, alignment, side, relations)
    pairs.facts["slip"] = mistyped
    if glosses[0] != glosses[1]:
        pairs.facts["slip"] = mistyped | _slips(pairs, alignment, 1 - side, relations)
        if known is not None:
            words = (alignment.corpus.source, alignment.corpus.target)[side].words
            unlisted = np.array([word not in known for word in words], bool)
            pairs.facts["unlisted"] = unlisted[pairs.target if side else pairs.source]
    return pairs if known is None else pairs.only(~mistyped)


def phrase_pairs(
    alignment: Alignment, words: Candidates
) -> tuple[Candidates, list[tuple[str, str]]]:
    """The pairs of several words with one, each with the two sides of its entry."""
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

    def entry(phrase: Phrase, finding: Finding) -> tuple[str, str]:
        own, other = vocabularies[phrase.side], vocabularies[1 - phrase.side]
        one, lemmas = other.words[phrase.other], [own.words[word] for word in phrase.words]
        writings = Counter() if own.glosses else finding.writings
        several = citation_form(lemmas, writings, one * other.glosses)
        return (one, several) if phrase.side else (several, one)

    named = [(entry(*found), found) for found in alignment.phrases.items()]
    named = [(sides, found) for sides, found in named if all(sides)]
    columns = np.array([row(*found) for _, found in named]).reshape(-1, 8).T
    source, target, source_count, target_count = columns[:4].astype(np.int64)
    links, source_best, target_best, likeness = columns[4:]
    pairs = Candidates(
        source, target, links, links, source_count, target_count, source_best, target_best, likeness
    )
    return pairs, [sides for sides, _ in named]
