"""Aligning a corpus from end to end: train, link, find phrases, score the sentence pairs."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from lexforge.align import hmm, natools, phrase_spans, phrases
from lexforge.align.arrays import ONE, Floats, Ints
from lexforge.align.cells import Rows
from lexforge.align.counts import Counts, PairWeights, counted, margin, total
from lexforge.align.linking import links, translation_scores
from lexforge.align.model import Model, at, smoothed_weights
from lexforge.align.passes import Passes, Posteriors
from lexforge.align.phrases import Finding, Phrase, Span
from lexforge.align.shards import Corpus, Form, Shard, Spool
from lexforge.align.trust import Trust, discount, trust_from
from lexforge.align.vocabulary import positions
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
    _links: Spool[list[str]]
    _scores: Spool[Floats]

    def links(self) -> Iterator[str]:
        """Each pair's links, as `0-0 1-2`."""
        return chain.from_iterable(self._links)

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


class _Linker(NamedTuple):
    """What a worker needs to link a shard."""

    posteriors: Callable[[Shard, Rows, Any], Posteriors]
    weights: Any
    leaning: tuple[Ints, Ints]
    ends: tuple[Ints, Ints]
    lexical: tuple[Ints, Ints]
    trust: Trust | None = None


class _Linked(NamedTuple):
    counts: Counts
    lines: list[str]
    forms: Counter[tuple[int, ...]]  # source word, target word, source form
    spans: Counter[Phrase]


def _link(shard: Shard, linker: _Linker, shape: tuple[int, int]) -> _Linked:
    source, target, rows = shard.source, shard.target, shard.rows()
    posteriors = linker.posteriors(shard, rows, linker.weights)
    if linker.trust:
        discount(shard, posteriors, linker.trust)
    lines, *partners = links(shard, posteriors, linker.leaning)
    spans: Counter[Phrase] = Counter()
    for side in (0, 1):
        spans.update(
            phrase_spans.spans_around_links(
                shard, side, partners[side], linker.ends[side], linker.lexical
            )
        )
    tokens = np.flatnonzero(partners[0][: len(source.forms)] >= 0)
    columns = source.words[tokens], target.words[partners[0][tokens]], source.forms[tokens]
    forms = Counter(map(tuple, np.column_stack(columns).tolist()))
    counts = counted(posteriors.agreed, rows, source.words, target.words, shape, LEAST)
    return _Linked(counts, lines, forms, spans)


def _review(
    shard: Shard, counts: PairWeights, occurrences: tuple[Ints, Ints], wanted: list[set[Span]]
) -> tuple[Floats, list[Counter[tuple[Span, Span]]]]:
    written = [
        Counter(phrase_spans.occurrences(*both)) for both in zip(shard.texts, wanted, strict=True)
    ]
    return translation_scores(shard, counts, occurrences), written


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
    corpus = _as_known(corpus, model)
    lean = lean and model.method == "hmm" and model.mostly_linked
    leaning, ends = [], []
    for side, (words, known) in enumerate(
        ((corpus.source, model.source), (corpus.target, model.target))
    ):
        ids = positions(words.words, known.words)
        leaning.append(at(known.leaning * lean, ids, 0).astype(np.int8))
        share = at(margin(model.counts, side) / known.counts, ids, 1)
        ends.append(phrase_spans.can_end(words, share * words.counts))
    lexical = phrase_spans.is_lexical(corpus.forms[0]), phrase_spans.is_lexical(corpus.forms[1])
    facts = (leaning[0], leaning[1]), (ends[0], ends[1]), lexical
    if model.method == "hmm":
        weights = smoothed_weights(model, corpus)
        return _Linker(hmm.posteriors, weights, *facts, trust_from(model, corpus))
    return _Linker(natools.posteriors, natools.weights_for(model, corpus), *facts)


def _finish(
    passes: Passes, method: str, model: Model | None, linker: _Linker, glosses: tuple[bool, bool]
) -> Alignment:
    corpus = passes.corpus
    lines: Spool[list[str]] = Spool(corpus.budget.held)
    tags: Counter[tuple[int, int, str]] = Counter()
    seen: Counter[Phrase] = Counter()

    def gathered() -> Iterator[Counts]:
        for part in passes.run(_link, linker, corpus.shape):
            lines.append(part.lines)
            seen.update(part.spans)
            for (source, target, form), count in part.forms.items():
                tags[source, target, corpus.forms[0][form].tag] += count
            yield part.counts

    counts = total(gathered(), corpus.shape)
    spelled: Counter[Phrase] = Counter()
    for side in (0, 1):
        if glosses[1 - side] and not glosses[side]:
            spelled += phrase_spans.spelled_phrases(corpus, side)
    found = phrases.choose(seen, spelled, counts, corpus)

    wanted = [{phrase.words for phrase in found if phrase.side == side} for side in (0, 1)]
    scores: Spool[Floats] = Spool(corpus.budget.held)
    writings: defaultdict[tuple[int, Span], Counter[tuple[Form, ...]]] = defaultdict(Counter)
    occurrences = corpus.source.counts, corpus.target.counts
    for part, written in passes.run(_review, PairWeights.of(counts), occurrences, wanted):
        scores.append(part)
        for side in (0, 1):
            for (span, forms), count in written[side].items():
                writings[side, span][tuple(corpus.forms[side][form] for form in forms)] += count
    for (side, span, _), finding in found.items():
        finding.writings = writings[side, span]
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
    ours, theirs = corpus.source, corpus.target
    linker = _Linker(
        posteriors,
        setting,
        (np.zeros(len(ours), np.int8), np.zeros(len(theirs), np.int8)),
        (
            phrase_spans.can_end(ours, ours.counts * 0.0),
            phrase_spans.can_end(theirs, theirs.counts * 0.0),
        ),
        (phrase_spans.is_lexical(corpus.forms[0]), phrase_spans.is_lexical(corpus.forms[1])),
    )
    return _finish(Passes(corpus, Workers(1), reporter, planned=2), method, None, linker, glosses)
