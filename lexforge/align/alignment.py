"""Aligning a corpus from end to end: train, link, find phrases, score the sentence pairs."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from lexforge.align import hmm, natools, phrase_spans, phrases
from lexforge.align.linking import links, translation_scores
from lexforge.align.model import Model, at, smoothed_weights
from lexforge.align.numerics.arrays import ONE, Floats, Ints
from lexforge.align.numerics.cells import Rows
from lexforge.align.numerics.counts import Counts, PairWeights, Sum, added, margin
from lexforge.align.numerics.tallies import NOTHING, Tally
from lexforge.align.phrase_spans import Spans
from lexforge.align.phrases import Finding, Phrase, Span
from lexforge.align.sharding.passes import Passes, Posteriors, Tables, Unchanging
from lexforge.align.sharding.pieces import Form, listed, numbered
from lexforge.align.sharding.shards import Corpus, Extent, Shard
from lexforge.align.sharding.spool import Spool
from lexforge.align.sharding.vocabulary import positions
from lexforge.align.trust import Trust, discount, trust_from
from lexforge.progress import SILENT, Reporter
from lexforge.workers import Workers

LEAST = 0.01  # a smaller posterior is no evidence for an entry


@dataclass(frozen=True, eq=False)
class Alignment:
    corpus: Corpus
    method: str
    model: Model | None  # None for `similarity`, which learns nothing
    glosses: tuple[bool, bool]  # whether each side is written in gloss notation
    counts: Counts
    tags: Counter[tuple[int, int, str]]  # links, by source word, target word and the source's tag
    phrases: dict[Phrase, Finding]
    _links: Spool[str]
    _scores: Spool[Floats]

    def links(self) -> Iterator[str]:
        """Each pair's links, as `0-0 1-2`."""
        return chain.from_iterable(map(str.splitlines, self._links))

    def scores(self) -> Iterator[float]:
        """Each pair's two-way translation score."""
        return chain.from_iterable(scores.round(4).tolist() for scores in self._scores)

    def dictionary(self, side: int) -> dict[str, dict[str, float]]:
        """Each source (0) or target (1) word's translations, likeliest first. The null is ""."""
        own, other = (self.corpus.source, self.corpus.target)[:: 1 - 2 * side]
        table = self.counts.T.tocsr() if side else self.counts
        shares = (table.data / ONE / np.repeat(own.counts, np.diff(table.indptr))).tolist()
        names = [other.words[column] for column in table.indices.tolist()]
        bounds, result = table.indptr.tolist(), {}
        for word, start, end in zip(own.words, bounds, bounds[1:], strict=False):
            row = dict(zip(names[start:end], shares[start:end], strict=True))
            if (null := 1 - sum(row.values())) > LEAST / 10:
                row[""] = null
            result[word] = dict(sorted(row.items(), key=lambda item: -item[1]))
        return result


class _Known(NamedTuple):
    """What linking needs of one side."""

    leaning: Ints  # by word
    ends: Ints
    lexical: Ints  # by form
    tags: Ints
    # Only where glosses may spell phrases of the other side.
    words: Sequence[str]
    forms: Sequence[Form]

    def among(self, words: Ints, forms: Ints) -> _Known:
        return _Known(
            self.leaning[words], self.ends[words], self.lexical[forms], self.tags[forms],
            self.words and listed(self.words, words), self.forms and listed(self.forms, forms),
        )  # fmt: skip


def _tags(forms: Sequence[Form]) -> tuple[list[str], Ints]:
    return numbered(form.tag for form in forms)


def _known(corpus: Corpus, side: int, leaning: Ints, linked: Floats) -> _Known:
    own, other = (corpus.source, corpus.target)[:: 1 - 2 * side]
    forms, mixed = corpus.forms[side], own.glosses != other.glosses
    return _Known(
        leaning, phrase_spans.can_end(own, linked), phrase_spans.is_lexical(forms), _tags(forms)[1],
        own.words if mixed else (), forms if mixed and other.glosses else (),
    )  # fmt: skip


class _Linker(NamedTuple):
    """What a worker needs to link a shard."""

    posteriors: Callable[[Shard, Rows, Any], Posteriors]
    weights: Tables
    source: _Known
    target: _Known
    trust: Trust | None = None

    def part(self, extent: Extent) -> _Linker:
        return _Linker(
            self.posteriors,
            self.weights.part(extent),
            self.source.among(extent.source, extent.source_forms),
            self.target.among(extent.target, extent.target_forms),
            self.trust and self.trust.part(extent),
        )


class _Linked(NamedTuple):
    lines: str
    spelled: Counter[Phrase]
    counts: Counts
    tags: Tally  # source word, target word, the source's tag
    spans: Tally


def _link(shard: Shard, linker: _Linker, shape: tuple[int, int]) -> _Linked:
    source, target, rows = shard.source, shard.target, shard.rows()
    known = ours, theirs = linker.source, linker.target
    posteriors = linker.posteriors(shard, rows, linker.weights)
    if linker.trust:
        discount(shard, posteriors, linker.trust)
    lines, *partners = links(shard, posteriors, (ours.leaning, theirs.leaning))
    spans, spelled = [], Counter[Phrase]()
    for side, own in enumerate(known):
        facts = partners[side], own.ends, (ours.lexical, theirs.lexical)
        spans.append(phrase_spans.spans_around_links(shard.texts, side, *facts))
        if own.forms:
            names = ours.words, theirs.words
            spelled.update(phrase_spans.spelled_phrases(shard.texts, side, names, own.forms))
    tokens = np.flatnonzero(partners[0][: len(source.forms)] >= 0)
    tagged = (
        source.word_ids[source.words[tokens]],
        target.word_ids[target.words[partners[0][tokens]]],
        ours.tags[source.forms[tokens]],
    )
    counts = shard.counted(posteriors.agreed, rows, shape, LEAST)
    tallies = Tally.of(np.column_stack(tagged)), Tally.of(np.vstack(spans))
    return _Linked(lines, spelled, counts, *tallies)


def _gathered(parts: Iterable[_Linked], keep: Callable[[str], None]) -> _Linked:
    """The parts added up, but for their lines, which go to `keep`."""
    spelled, sums = Counter[Phrase](), (Sum(added), Sum(), Sum())
    for part in parts:
        keep(part.lines)
        spelled.update(part.spelled)
        for so_far, more in zip(sums, (part.counts, part.tags, part.spans), strict=True):
            so_far.add(more)
    return _Linked("", spelled, *(so_far.result() for so_far in sums))


def _joined(parts: Iterable[_Linked]) -> _Linked:
    lines: list[str] = []
    return _gathered(parts, lines.append)._replace(lines="".join(lines))


class _Dictionaries(NamedTuple):
    counts: PairWeights
    occurrences: tuple[Ints, Ints]

    def part(self, extent: Extent) -> _Dictionaries:
        occurrences = self.occurrences[0][extent.source], self.occurrences[1][extent.target]
        return _Dictionaries(self.counts.among(extent.source, extent.target), occurrences)


def _review(shard: Shard, known: _Dictionaries, sought: list[Spans]) -> tuple[Floats, list[Tally]]:
    return translation_scores(shard, *known), list(map(Spans.occurrences, sought, shard.texts))


def _as_known(corpus: Corpus, model: Model) -> Corpus:
    """The corpus with its glosses spelled as the model learned them."""
    if model.known_as is None:
        return corpus
    source, target = (
        replace(own, words=model.known_as(side, own.words)) if own.glosses else own
        for side, own in enumerate((corpus.source, corpus.target))
    )
    return replace(corpus, source=source, target=target)


def _linker(corpus: Corpus, model: Model, lean: bool) -> _Linker:
    as_known = _as_known(corpus, model)
    lean = lean and model.method == "hmm" and model.mostly_linked
    sides = []
    for side, (words, known) in enumerate(
        ((as_known.source, model.source), (as_known.target, model.target))
    ):
        ids = positions(words.words, known.words)
        leaning = at(known.leaning * lean, ids, 0).astype(np.int8)
        share = at(margin(model.counts, side) / known.counts, ids, 1)
        sides.append(_known(corpus, side, leaning, share * words.counts))
    if model.method == "hmm":
        weights, trust = smoothed_weights(model, as_known), trust_from(model, as_known)
        return _Linker(hmm.posteriors, weights, sides[0], sides[1], trust)
    return _Linker(natools.posteriors, natools.weights_for(model, as_known), sides[0], sides[1])


def _reviewed(passes: Passes, counts: Counts, found: dict[Phrase, Finding]) -> Spool[Floats]:
    """Each pair's score. Each finding also learns how its phrase is written."""
    corpus = passes.corpus
    sought = [Spans.of(list({p.words for p in found if p.side == side})) for side in (0, 1)]
    known = _Dictionaries(PairWeights.of(counts), (corpus.source.counts, corpus.target.counts))
    scores, written = Spool[Floats](corpus.budget.held), (Sum(), Sum())
    for part, tallies in passes.run(_review, known, sought):
        scores.append(part)
        for so_far, tally in zip(written, tallies, strict=True):
            so_far.add(tally)
    writings: defaultdict[tuple[int, Span], Counter[tuple[Form, ...]]] = defaultdict(Counter)
    for side, own in enumerate(corpus.forms):
        for (number, *forms), count in written[side].result().items():
            writing = tuple(own[form] for form in forms if form != NOTHING)
            writings[side, sought[side].span(number)][writing] += count
    for (side, span, _), finding in found.items():
        finding.writings = writings[side, span]
    return scores


def _finish(
    passes: Passes, method: str, model: Model | None, linker: _Linker, glosses: tuple[bool, bool]
) -> Alignment:
    corpus = passes.corpus
    lines = Spool[str](corpus.budget.held)
    linked = _gathered(passes.run(_link, linker, corpus.shape, join=_joined), lines.append)
    counts, names = linked.counts, _tags(corpus.forms[0])[0]
    counts.sort_indices()
    tags = Counter({(s, t, names[tag]): count for (s, t, tag), count in linked.tags.items()})
    seen = Counter({phrase_spans.as_phrase(row): n for row, n in linked.spans.items(least=2)})
    found = phrases.choose(seen, linked.spelled, counts, corpus)
    scores = _reviewed(passes, counts, found)
    return Alignment(corpus, method, model, glosses, counts, tags, found, lines, scores)


def by_statistics(
    corpus: Corpus,
    model: Model | str,
    workers: Workers,
    reporter: Reporter = SILENT,
    *,
    glosses: tuple[bool, bool] = (False, False),
    lean: bool = True,
) -> Alignment:
    """Align with a trained model, or with the method of that name after training it.

    With `lean`, a spare article is linked to what translates the word after it.
    """
    passes = Passes(corpus, workers, reporter, planned=2)
    if isinstance(model, str):
        passes.planned += hmm.PASSES if model == "hmm" else natools.PASSES
        model = hmm.train(corpus, passes) if model == "hmm" else natools.train(corpus, passes)
    return _finish(passes, model.method, model, _linker(corpus, model, lean), glosses)


def by_rule(
    corpus: Corpus,
    method: str,
    posteriors: Callable[[Shard, Rows, Any], Posteriors],
    setting: object,
    reporter: Reporter = SILENT,
    *,
    glosses: tuple[bool, bool] = (False, False),
) -> Alignment:
    """Align with a method that needs no training, in this process."""
    source, target = (
        _known(corpus, side, np.zeros(size, np.int8), np.zeros(size))
        for side, size in enumerate(corpus.shape)
    )
    linker = _Linker(posteriors, Unchanging(setting), source, target)
    return _finish(Passes(corpus, Workers(1), reporter, planned=2), method, None, linker, glosses)
