"""From an alignment's counts to evidence for entries."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from lexforge.align.alignment import Alignment
from lexforge.align.arrays import Floats
from lexforge.align.counts import margin
from lexforge.align.judging import candidates, scoring
from lexforge.align.judging.candidates import Candidates
from lexforge.align.phrases import name
from lexforge.align.similarity import Cascade, Likeness
from lexforge.align.spelling import ALIKE
from lexforge.records import Evidence

LEAST_SCORE = 0.15  # a weaker pair is proposed only as the best that its source word has
LEAST_PROBABILITY = 0.1  # or if it is this much of a `natools` dictionary's row, either way
TAG_SHARE = 0.3  # of a pair's links, for a second part of speech to be named
_BATCH = 50_000

_STEPS = {
    "lemma": "the same lemma",
    "wu_palmer": "near in the wordnet (Wu–Palmer {:.2f})",
    "jaro_winkler": "spelled alike (Jaro–Winkler {:.2f})",
    "cosine": "near as word vectors (cosine {:.2f})",
}


def evidence(alignment: Alignment, cascade: Cascade | None = None) -> Iterator[Evidence]:
    """Word pairs, then phrases. `cascade` is what made the links, if no model did."""
    ours, theirs = alignment.corpus.source.words, alignment.corpus.target.words
    words, rate = candidates.word_pairs(alignment), candidates.link_rate(alignment)
    describe, named = _Describer(alignment), candidates.namesakes(alignment, words)

    matches: list[Likeness] = []
    if cascade:
        ids = zip(words.source.tolist(), words.target.tolist(), strict=True)
        matches = [cascade.match(ours[i], theirs[j]) for i, j in ids]
        scores = scoring.by_similarity(words, matches)
    else:
        scores = scoring.statistical(words, alignment.method, rate, named)
    wanted = (scores >= LEAST_SCORE) | (
        scores == candidates.maxima(scores, words.source, len(ours))
    )
    if alignment.method != "hmm":
        wanted |= words.links >= LEAST_PROBABILITY * np.minimum(
            words.source_count, words.target_count
        )
    chosen = np.flatnonzero(wanted)
    for start in range(0, len(chosen), _BATCH):
        batch = chosen[start : start + _BATCH]
        steps = [matches[k] if matches else None for k in batch.tolist()]
        yield from describe.words(words.only(batch), scores[batch], steps)

    phrases = candidates.phrase_pairs(alignment, words)
    yield from describe.phrases(phrases, scoring.statistical(phrases, "hmm", rate, named))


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
        self, pairs: Candidates, scores: Floats, matches: list[Likeness | None]
    ) -> Iterator[Evidence]:
        ours, theirs = (side.words for side in self._sides)
        method = self._alignment.method
        columns = (
            pairs.source, pairs.target, scores, pairs.links.round(2),
            np.minimum(pairs.links / pairs.source_count, 1).round(4),
            np.minimum(pairs.links / pairs.target_count, 1).round(4),
            pairs.source_count, pairs.target_count,
            self._nulls[0][pairs.source].round(4), self._nulls[1][pairs.target].round(4),
            pairs.likeness.round(2), pairs.own_links < pairs.links / 2,
        )  # fmt: skip
        for (
            match, i, j, score, links, p_target, p_source, uses, target_uses, null, target_null,
            likeness, partial,
        ) in zip(matches, *(column.tolist() for column in columns), strict=True):  # fmt: skip
            details: dict[str, Any] = {
                "count": links, "p_target": p_target, "p_source": p_source,
                "source_count": uses, "target_count": target_uses,
                "null": null, "target_null": target_null,
            }  # fmt: skip
            reason = _linked(links, uses)
            if match:
                reason = f"{_STEPS[match.step].format(match.value)}, and {reason}"
                details |= {"step": match.step, "similarity": round(match.value, 4)}
            elif likeness > ALIKE:
                reason += ", and spelled the same" if likeness == 1 else ", and spelled alike"
                details["spelling"] = likeness
            if partial:
                reason += ", but mostly as part of a phrase"
            for tag in self._tags_of(i, j) if self._tags else ("",):
                yield Evidence(ours[i], theirs[j], method, score, reason, tag, uses, details)

    def phrases(self, pairs: Candidates, scores: Floats) -> Iterator[Evidence]:
        for (phrase, finding), score, uses, target_uses in zip(
            self._alignment.phrases.items(), scores.tolist(),
            pairs.source_count.tolist(), pairs.target_count.tolist(), strict=True,
        ):  # fmt: skip
            word = self._sides[1 - phrase.side].words[phrase.other]
            lemmas = [self._sides[phrase.side].words[w] for w in phrase.words]
            several = name(lemmas, finding.writings, self._alignment.glosses[phrase.side])
            source, target = (word, several) if phrase.side else (several, word)
            reason = f"as a whole, {_linked(finding.count, uses)}"
            reason += ", and the gloss spells the phrase" * finding.spelled
            usual = self._usual_tags.get(phrase.other) if phrase.side else None
            tag = usual.most_common(1)[0][0] if usual else ""
            details = {"count": finding.count, "source_count": uses, "target_count": target_uses}
            if score >= LEAST_SCORE:
                yield Evidence(
                    source, target, self._alignment.method, score, reason, tag, uses, details
                )
