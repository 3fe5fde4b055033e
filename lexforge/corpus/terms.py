"""Terms of two to four words, with the translations that the word links give them."""

from __future__ import annotations

import tomllib
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, field
from pathlib import Path

from lexforge.corpus.runs_of_words import WrittenSide, best_window, sides
from lexforge.languages import Pair, is_signed
from lexforge.records import AlignedSegment, Evidence
from lexforge.text.decoding import read_text

LONGEST = 4  # words on either side
_NESTED = 0.85  # a run that goes on the same way this often is part of a longer one
_LEAST_COHESION = 0.04
_LEAST_SHARE = 0.2  # of a term's occurrences, for a translation to be kept

Words = tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Term:
    """A term and one translation."""

    source: str
    target: str
    score: float  # the estimated probability that the pair is right
    count: int  # how often the two are linked
    source_count: int
    target_count: int

    def evidence(self) -> Evidence:
        reason = f"linked as a whole in {self.count} of the term's {self.source_count} occurrences"
        counts = {"count": self.count, "target_count": self.target_count}
        return Evidence(
            self.source, self.target, "terms", self.score, reason, "", self.source_count, counts
        )


def function_words(language: str, sentences: Iterable[Sequence[str]]) -> set[str]:
    """The language's listed function words, or else a guess from its sentences."""
    listed = tomllib.loads(read_text(Path(__file__).with_name("function_words.toml")))
    if language in listed or is_signed(language):
        return set(listed.get(language, "").split())
    counts = Counter(word.lower() for words in sentences for word in words)
    return {word for word, _ in counts.most_common(100) if len(word) <= 3}


class _Monolingual:
    """One language's sentences, with the counts of their runs of words."""

    def __init__(self, sentences: Sequence[WrittenSide], minor: Set[str]) -> None:
        self._minor = minor
        self.counts: Counter[Words] = Counter()
        for side in sentences:
            self.counts.update(tuple(side.words[start:stop]) for start, stop in self.runs(side))

    def is_content(self, side: WrittenSide, position: int) -> bool:
        token = side.tokens[position].lower().replace("’", "'")
        return token not in self._minor and any(map(str.isalpha, token))

    def clauses(self, side: WrittenSide) -> Iterator[list[int]]:
        """The positions of content words, in stretches that no number or punctuation breaks."""
        clause: list[int] = []
        for position, token in enumerate(side.tokens):
            worded = any(map(str.isalpha, token))
            if clause and (not worded or side.pauses_before(position)):
                yield clause
                clause = []
            if worded and self.is_content(side, position):
                clause.append(position)
        yield clause

    def runs(self, side: WrittenSide) -> Iterator[tuple[int, int]]:
        """Each run that could be a term: short, unbroken, with a content word at both ends."""
        for clause in self.clauses(side):
            for index, first in enumerate(clause):
                for last in clause[index : index + LONGEST]:
                    if last - first < LONGEST:
                        yield first, last + 1

    def cohesion(self, words: Words) -> float:
        """At the run's weakest joint, the share of its rarer part's uses that are in the run."""
        heads = [k for k in range(1, len(words)) if words[:k] in self.counts]
        tails = [k for k in range(1, len(words)) if words[k:] in self.counts]
        parts = (
            min(self.counts[words[:head]], self.counts[words[tail:]])
            for head in heads
            for tail in [k for k in tails if k >= head][:1]
        )
        return self.counts[words] / max(parts, default=self.counts[words])


@dataclass
class _Uses:
    """What stands beside a run, and what it is linked to, wherever it occurs."""

    neighbours: Counter[tuple[int, Words]] = field(default_factory=Counter)
    translations: dict[Words, Counter[tuple[str, str]]] = field(
        default_factory=lambda: defaultdict(Counter)
    )  # each with the ways in which the pair is written


def _observe(
    aligned: AlignedSegment,
    both: tuple[WrittenSide, WrittenSide],
    texts: Sequence[_Monolingual],
    uses: dict[Words, _Uses],
) -> None:
    (source, target), links = both, aligned.linked()
    target_runs = set(texts[1].runs(target))
    for clause in texts[0].clauses(source):
        for index, start in enumerate(clause):
            for step, last in enumerate(clause[index + 1 : index + LONGEST], index + 1):
                stop = last + 1
                if (found := uses.get(tuple(source.words[start:stop]))) is None:
                    continue
                if index:
                    found.neighbours[-1, tuple(source.words[clause[index - 1] : start])] += 1
                if step + 1 < len(clause):
                    found.neighbours[1, tuple(source.words[stop : clause[step + 1] + 1])] += 1
                window = best_window(links, start, stop)
                if window is None or window[2] < 1:
                    continue
                content = [j for j in range(*window[:2]) if texts[1].is_content(target, j)]
                if content and (span := (content[0], content[-1] + 1)) in target_runs:
                    written = source.written(start, stop), target.written(*span)
                    found.translations[tuple(target.words[slice(*span)])][written] += 1


def find_terms(
    sentences: Sequence[AlignedSegment],
    pair: Pair,
    minor: tuple[Set[str], Set[str]],
    min_count: int,
) -> list[Term]:
    """Recurring runs of words that hang together and keep one translation, best attested first.

    `minor` holds each language's function words, which cannot begin or end a term.
    """
    signed = is_signed(pair.source), is_signed(pair.target)
    # A sentence that is repeated, as in a manual, says nothing new.
    distinct = {(tuple(s.source_words), tuple(s.target_words)): s for s in sentences if s.links}
    read = [(aligned, sides(aligned, signed)) for aligned in distinct.values()]
    texts = [_Monolingual([both[side] for _, both in read], minor[side]) for side in (0, 1)]
    uses = {
        words: _Uses()
        for words, count in texts[0].counts.items()
        if count >= min_count and len(set(words)) > 1
        if texts[0].cohesion(words) >= _LEAST_COHESION
    }
    for aligned, both in read:
        _observe(aligned, both, texts, uses)
    terms: dict[tuple[str, str], Term] = {}
    for words, found in uses.items():
        total = texts[0].counts[words]
        if max(found.neighbours.values(), default=0) >= _NESTED * total:
            continue
        for translation, spellings in found.translations.items():
            count, back = spellings.total(), texts[1].counts[translation]
            if count >= max(min_count, _LEAST_SHARE * total):
                lowered: Counter[tuple[str, str]] = Counter()
                for written, times in spellings.items():
                    left, right = (
                        w if s else w.lower() for w, s in zip(written, signed, strict=True)
                    )
                    lowered[left, right] += times
                cited = lowered.most_common(1)[0][0]
                score = _score(count, total, back, single=len(translation) == 1)
                if " " in cited[0] and (cited not in terms or terms[cited].count < count):
                    terms[cited] = Term(*cited, score, count, total, back)
    return sorted(terms.values(), key=lambda t: (-t.count * t.score, t.source, t.target))


def _score(count: int, source_count: int, target_count: int, *, single: bool) -> float:
    """High when each side mostly translates the other, and the pair is seen often."""
    forward, backward = count / source_count, count / target_count
    # One word that is mostly used without the term translates only a part of it.
    agreement = (forward * backward) ** 0.5 if single else (forward**2 * backward) ** (1 / 6)
    return round(float(agreement) * count / (count + 1), 4)
