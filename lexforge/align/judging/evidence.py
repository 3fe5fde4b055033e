"""From an alignment's counts to evidence for entries."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from lexforge.align.alignment import Alignment
from lexforge.align.judging import candidates, scoring
from lexforge.align.judging.candidates import Candidates
from lexforge.align.judging.grounds import ground_codes, grounds_of
from lexforge.align.meanings import Relations
from lexforge.align.numerics.arrays import Floats, Ints
from lexforge.align.numerics.counts import margin
from lexforge.align.similarity import Cascade, Likeness
from lexforge.align.spelling import ALIKE
from lexforge.meaning.fitting import Signals, Weights
from lexforge.records import Evidence

LEAST_SCORE = 0.15  # a weaker pair is proposed only as the best that its source word has
LEAST_PROBABILITY = 0.1  # or if it is this much of a `natools` dictionary's row, either way
TAG_SHARE = 0.3  # of a pair's links, for a second part of speech to be named
_BATCH = 4096

_STEPS = {
    "lemma": "the same lemma",
    "wu_palmer": "near in the wordnet (Wu–Palmer {:.2f})",
    "jaro_winkler": "spelled alike (Jaro–Winkler {:.2f})",
    "cosine": "near as word vectors (cosine {:.2f})",
}


Verdicts = Mapping[tuple[str, str], bool]  # whether reviewers accepted each entry that they judged


@dataclass(frozen=True, eq=False)
class Possibles:
    """All that an alignment could propose, with the clues to each, ready to be weighed."""

    alignment: Alignment
    words: Candidates
    phrases: Candidates
    phrase_sides: list[tuple[str, str]]
    matches: list[Likeness]  # how the cascade matched each of `words`, if it made the links

    @classmethod
    def of(cls, alignment: Alignment, relations: Relations, cascade: Cascade | None) -> Possibles:
        words, matches = candidates.word_pairs(alignment, relations), []
        if cascade:
            matches = [cascade.match(*sides) for sides in _sides(alignment, words)]
            _add_matches(words, matches)
        return cls(alignment, words, *candidates.phrase_pairs(alignment, words), matches)

    @cached_property
    def clues(self) -> tuple[Signals, Signals]:
        """Of the words, and of the phrases."""
        rate, turned = candidates.link_rate(self.alignment), self.alignment.glosses == (True, False)
        return scoring.clues(self.words, rate, turned), scoring.clues(self.phrases, rate, turned)

    @cached_property
    def sides(self) -> tuple[list[tuple[str, str]], list[tuple[str, str]]]:
        return _sides(self.alignment, self.words), self.phrase_sides

    def weights(self, verdicts: Verdicts) -> Weights:
        named = candidates.namesakes(self.alignment, self.words)
        weights = scoring.weights_for(self.alignment.method, named)
        if not verdicts:
            return weights
        judged = []
        for clues, sides in zip(self.clues, self.sides, strict=True):
            rows = [row for row, entry in enumerate(sides) if entry in verdicts]
            accepted = np.array([verdicts[sides[row]] for row in rows], bool)
            judged.append(({name: column[rows] for name, column in clues.items()}, accepted))
        return scoring.refitted(weights, judged)


def _sides(alignment: Alignment, pairs: Candidates) -> list[tuple[str, str]]:
    ours, theirs = alignment.corpus.source.words, alignment.corpus.target.words
    ids = zip(pairs.source.tolist(), pairs.target.tolist(), strict=True)
    return [(ours[i], theirs[j]) for i, j in ids]


def _add_matches(pairs: Candidates, matches: Sequence[Likeness]) -> None:
    """What the cascade found in a wordnet or in the user's vectors, as facts like any other."""
    steps, values = np.array([m.step for m in matches]), np.array([m.value for m in matches])
    for name, found in (("synonym", values == 1), ("kindred", values < 1)):
        pairs.facts[name] = np.maximum(pairs.facts.get(name, 0), (steps == "wu_palmer") & found)
    pairs.facts["cosine"] = np.where(steps == "cosine", values, pairs.facts.get("cosine", np.nan))


def evidence(proposals: Possibles, verdicts: Verdicts) -> Iterator[Evidence]:
    """Word pairs, then phrases, scored with weights that the `verdicts` have moved."""
    alignment, words, matches = proposals.alignment, proposals.words, proposals.matches
    weights, describe = proposals.weights(verdicts), _Describer(alignment)
    scores = scoring.scores(words, proposals.clues[0], weights)
    best = candidates.maxima(scores, words.source, len(alignment.corpus.source))
    wanted = (scores >= LEAST_SCORE) | (scores == best)
    if alignment.method != "hmm":
        rarer = np.minimum(words.source_count, words.target_count)
        wanted |= words.links >= LEAST_PROBABILITY * rarer
    chosen, codes = np.flatnonzero(wanted), ground_codes(words, proposals.clues[0], weights)
    for start in range(0, len(chosen), _BATCH):
        batch = chosen[start : start + _BATCH]
        steps = [matches[k] if matches else None for k in batch.tolist()]
        yield from describe.words(words.only(batch), scores[batch], codes[batch], steps)

    phrases, clues = proposals.phrases, proposals.clues[1]
    scores, codes = scoring.scores(phrases, clues, weights), ground_codes(phrases, clues, weights)
    yield from describe.phrases(phrases, proposals.phrase_sides, scores, codes)


def _times(count: int) -> str:
    return "its only use" if count == 1 else f"its {count:,} uses"


def _linked(links: float, uses: int) -> str:
    if links < 0.75:
        return f"possibly linked (chance {links:.0%}) in {'one of ' * (uses > 1)}{_times(uses)}"
    return f"linked in {f'{round(links):,} of ' * (uses > 1)}{_times(uses)}"


class _Describer:
    """Puts scored pairs into words and numbers that a lexicographer can check."""

    def __init__(self, alignment: Alignment) -> None:
        self._alignment = alignment
        self._sides = alignment.corpus.source, alignment.corpus.target
        self._nulls = [
            np.maximum(1 - margin(alignment.counts, side) / words.counts, 0)
            for side, words in enumerate(self._sides)
        ]
        self._tags: defaultdict[tuple[int, int], Counter[str]] = defaultdict(Counter)
        self._usual_tags: defaultdict[int, Counter[str]] = defaultdict(Counter)
        for (source, target, tag), count in sorted(alignment.tags.items()):
            if tag.isupper():  # kinds of gloss are in lower case
                self._tags[source, target][tag] += count
                self._usual_tags[source][tag] += count

    def _tags_of(self, source: int, target: int) -> list[str]:
        if tags := self._tags.get((source, target)):
            (first, _), *rest = tags.most_common()
            return [first, *(t for t, n in rest if n > 1 and n >= TAG_SHARE * tags.total())]
        usual = self._usual_tags.get(source)
        return [usual.most_common(1)[0][0] if usual else ""]

    def words(
        self, pairs: Candidates, scores: Floats, codes: Ints, matches: list[Likeness | None]
    ) -> Iterator[Evidence]:
        ours, theirs = (side.words for side in self._sides)
        method = self._alignment.method
        columns = (
            pairs.source, pairs.target, scores, pairs.links.round(2),
            np.minimum(pairs.links / pairs.source_count, 1).round(4),
            np.minimum(pairs.links / pairs.target_count, 1).round(4),
            pairs.source_count, pairs.target_count,
            self._nulls[0][pairs.source].round(4), self._nulls[1][pairs.target].round(4),
            pairs.likeness.round(2), codes,
            np.nan_to_num(pairs.facts.get("cosine", np.zeros(len(pairs)))).astype(float).round(2),
        )  # fmt: skip
        for (
            match, i, j, score, links, p_target, p_source, uses, target_uses, null, target_null,
            likeness, code, cosine,
        ) in zip(matches, *(column.tolist() for column in columns), strict=True):  # fmt: skip
            grounds = grounds_of(code)
            details: dict[str, Any] = {
                "count": links, "p_target": p_target, "p_source": p_source,
                "source_count": uses, "target_count": target_uses,
                "null": null, "target_null": target_null, **grounds.details,
            }  # fmt: skip
            reason = _linked(links, uses) + grounds.saying
            if match:
                reason = f"{_STEPS[match.step].format(match.value)}, and {_linked(links, uses)}"
                details |= {"step": match.step, "similarity": round(match.value, 4)}
            elif likeness > ALIKE:
                details["spelling"] = likeness
            if cosine:
                details["cosine"] = cosine
            for tag in self._tags_of(i, j) if self._tags else ("",):
                yield Evidence(ours[i], theirs[j], method, score, reason, tag, uses, details)

    def phrases(
        self, pairs: Candidates, sides: list[tuple[str, str]], scores: Floats, codes: Ints
    ) -> Iterator[Evidence]:
        columns = pairs.source, pairs.links, pairs.source_count, pairs.target_count, scores, codes
        for (source, target), word, links, uses, target_uses, score, code in zip(
            sides, *(column.tolist() for column in columns), strict=True
        ):
            if score >= LEAST_SCORE:
                grounds, usual = grounds_of(code), self._usual_tags.get(word)
                reason = f"as a whole, {_linked(links, uses)}{grounds.saying}"
                tag = usual.most_common(1)[0][0] if usual else ""
                details = {
                    "count": round(links), "source_count": uses, "target_count": target_uses,
                    **grounds.details,
                }  # fmt: skip
                method = self._alignment.method
                yield Evidence(source, target, method, score, reason, tag, uses, details)
