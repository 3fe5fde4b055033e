"""From a recording's tiers to pairs: each translation with the glosses signed during it."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby

from lexforge.formats.elan.tiers import Annotation, Recording, Tier
from lexforge.records import Segment
from lexforge.text.glosses import gloss_words, read_glosses
from lexforge.text.notation import Notation

_Sign = tuple[Annotation, Tier]


class _Timeline:
    """Annotations that can be searched by time."""

    def __init__(self, annotations: Iterable[Annotation]) -> None:
        self.annotations = sorted(annotations)
        self._starts = [annotation.start for annotation in self.annotations]
        self._reach = list(accumulate((annotation.end for annotation in self.annotations), max))

    def during(self, span: Annotation) -> list[Annotation]:
        first, last = bisect_right(self._reach, span.start), bisect_left(self._starts, span.end)
        return [found for found in self.annotations[first:last] if _overlap(found, span) > 0]

    def best(self, span: Annotation) -> Annotation | None:
        return max(self.during(span), key=lambda found: _overlap(found, span), default=None)


def _overlap(one: Annotation, other: Annotation) -> float:
    return min(one.end, other.end) - max(one.start, other.start)


def _merged_hands(tiers: Sequence[Tier], notation: Notation | None) -> list[_Sign]:
    """One signer's glosses in order. The same gloss on both hands at once is one sign."""
    signs: list[_Sign] = []
    for tier in tiers:
        taken = _Timeline(annotation for annotation, _ in signs)
        for annotation in tier.annotations:
            twins = taken.during(annotation)
            words = gloss_words(annotation.value, notation) if twins else []
            if not any(gloss_words(twin.value, notation) == words for twin in twins):
                signs.append((annotation, tier))
    return sorted(signs, key=lambda sign: sign[0].start)


def _stretched(texts: Sequence[Annotation]) -> list[Annotation]:
    """Each translation made to last until the next, for exports that give only an order."""
    starts = [float("-inf"), *(text.start for text in texts[1:]), float("inf")]
    return [text._replace(start=starts[i], end=starts[i + 1]) for i, text in enumerate(texts)]


class _Labels:
    """The tiers that label glosses or sentences."""

    def __init__(self, recording: Recording) -> None:
        roles = ("classes", "constituents", "type")
        self._lines = {t: _Timeline(t.annotations) for t in recording.tiers if t.role in roles}

    def of(self, role: str, span: Annotation, tier: Tier) -> str:
        tiers = [t for t in self._lines if t.role == role and t.may_describe(tier)]
        tiers.sort(key=lambda t: (t.parent is not tier, t.hand != (tier.hand or 1)))
        if tiers and tiers[0].parent is tier and tier.hand:
            tiers = [t for t in tiers if t.parent is tier]  # the other hand has its own
        for candidate in tiers:
            if found := self._lines[candidate].best(span):
                shorter = min(found.end - found.start, span.end - span.start)
                if 2 * _overlap(found, span) >= shorter:
                    return found.value
        return ""


def pair_up(
    recording: Recording,
    texts: Sequence[Tier],
    signers: Sequence[Sequence[Tier]],
    notation: Notation | None = None,
) -> Iterator[Segment]:
    """Text beside glosses, in order of time. What has no partner comes with an empty side."""
    spans = {tier: sorted(tier.annotations) for tier in texts}
    signing = [_merged_hands(tiers, notation) for tiers in signers]
    if not recording.timed:
        glossed = _Timeline(annotation for signs in signing for annotation, _ in signs)
        if not any(glossed.during(text) for tier in texts for text in spans[tier]):
            spans = {tier: _stretched(spans[tier]) for tier in texts}
    labels = _Labels(recording)
    timelines = {tier: _Timeline(spans[tier]) for tier in texts}
    said: dict[tuple[Tier, Annotation], dict[int, list[_Sign]]] = {
        (tier, text): defaultdict(list) for tier in texts for text in spans[tier]
    }
    segments = []
    for signer, signs in enumerate(signing):
        own = [tier for tier in texts if tier.may_describe(signers[signer][0])]
        own = list(texts) if len(texts) == len(signers) == 1 else own
        homes = [_home(sign[0], own, timelines) for sign in signs]
        for home, run in groupby(zip(homes, signs, strict=True), key=lambda item: item[0]):
            together = [sign for _, sign in run]
            if home:
                said[home][signer] += together
            else:
                first, glosses = together[0][0], " ".join(sign[0].value for sign in together)
                segments.append((first.start, Segment("", glosses, first.line, recording.name)))
    for (tier, text), by_signer in said.items():
        # A translation tier that signers share goes with whoever signs for longest.
        signs = max(
            by_signer.values(), key=lambda s: sum(_overlap(a, text) for a, _ in s), default=[]
        )
        segment = Segment(text.value, "", text.line, recording.name)
        if recording.timed:
            segment = replace(segment, start_ms=round(text.start), end_ms=round(text.end))
        if signs:
            segment = _glossed(segment, signs, labels, notation)
            segment = replace(segment, sentence_type=labels.of("type", text, signs[0][1]))
        segments.append((text.start, replace(segment, signer=_signer(tier, signs))))
    yield from (segment for _, segment in sorted(segments, key=lambda item: item[0]))


def _home(
    gloss: Annotation, tiers: Sequence[Tier], timelines: dict[Tier, _Timeline]
) -> tuple[Tier, Annotation] | None:
    """The translation that covers the most of a gloss."""
    found = [(tier, text) for tier in tiers if (text := timelines[tier].best(gloss))]
    return max(found, key=lambda home: _overlap(home[1], gloss), default=None)


def _signer(text: Tier, signs: Sequence[_Sign]) -> str:
    tiers = [*(tier for _, tier in signs[:1]), text]
    return next(filter(None, [*(t.person for t in tiers), *(t.signer for t in tiers)]), "")


def _glossed(
    segment: Segment, signs: Sequence[_Sign], labels: _Labels, notation: Notation | None
) -> Segment:
    line = " ".join(annotation.value for annotation, _ in signs)
    ends = list(accumulate(len(annotation.value) + 1 for annotation, _ in signs))
    owners = [signs[bisect_right(ends, unit.start)] for unit in read_glosses(line, notation)]

    def tier(role: str) -> tuple[str, ...]:
        found = tuple(labels.of(role, *owner) for owner in owners)
        return found if any(found) else ()

    return replace(segment, target=line, classes=tier("classes"), constituents=tier("constituents"))
