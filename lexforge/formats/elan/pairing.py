"""From a recording's tiers to pairs: each translation with the glosses signed during it."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, groupby

from lexforge.formats.elan.tier_choice import Signer, TierChoice
from lexforge.formats.elan.tier_names import Hand
from lexforge.formats.elan.tiers import Recording, Tier
from lexforge.formats.elan.timeline import Annotation, Timeline, overlap
from lexforge.records import Glossed, Segment
from lexforge.text.glosses import read_annotation, read_spans
from lexforge.text.notation import Notation
from lexforge.text.sign_names import sign_key

_Sign = tuple[Annotation, Tier]
_Sentence = tuple[Tier, Annotation]


def _merged_hands(tiers: Sequence[Tier], notation: Notation | None) -> list[_Sign]:
    """One signer's glosses in order. The same gloss on both hands at once is one sign."""

    def key(annotation: Annotation) -> str:
        unit = read_annotation(annotation.value, notation)
        return sign_key(unit.text if unit else annotation.value).casefold()

    signs: list[_Sign] = []
    for number, tier in enumerate(tiers):
        # Where a tier sums up both hands, the strong hand's own only fills its gaps.
        whole = [t for t in tiers[:number] if not t.hand and tier.hand == Hand.STRONG]
        whole = [t for t in whole if tier.within(t) >= 0.5]
        for annotation in tier.annotations:
            twins = [twin for t in tiers[:number] for twin in t.timeline.during(annotation)]
            said = any(
                twin.value == annotation.value or key(twin) == key(annotation) for twin in twins
            )
            if not (said or any(t.timeline.beside(annotation) for t in whole)):
                signs.append((annotation, tier))
    return sorted(signs, key=lambda sign: sign[0].start)


def _stretched(texts: Sequence[Annotation], glosses_first: bool) -> list[Annotation]:
    """Each translation made to reach the next, for exports that give only an order."""
    joints = [text.end for text in texts[:-1]] if glosses_first else [t.start for t in texts[1:]]
    bounds = [-1e18, *joints, 1e18]
    return [text._replace(start=bounds[i], end=bounds[i + 1]) for i, text in enumerate(texts)]


def _label(role: str, span: Annotation, tier: Tier, signer: Signer) -> str:
    tiers = [t for t in signer.labels if t.role == role]
    tiers.sort(key=lambda t: (t.parent is not tier, t.hand != (tier.hand or Hand.STRONG)))
    if tiers and tiers[0].parent is tier and tier.hand:
        tiers = [t for t in tiers if t.parent is tier]  # the other hand has its own
    return next((found.value for t in tiers if (found := t.timeline.beside(span))), "")


def _home(gloss: Annotation, texts: Sequence[tuple[Tier, Timeline]]) -> _Sentence | None:
    """The translation that covers the most of a gloss."""
    found = [(tier, text) for tier, timeline in texts if (text := timeline.best(gloss))]
    return max(found, key=lambda home: overlap(home[1], gloss), default=None)


class _Pairing:
    def __init__(self, recording: Recording, choice: TierChoice, notation: Notation | None) -> None:
        self.recording, self.choice, self.notation = recording, choice, notation
        self.origin = recording.media[0].time_origin_ms if recording.media else 0

    def times(self, span: Annotation) -> tuple[int, int] | tuple[None, None]:
        """In the first video."""
        if not self.recording.timed:
            return None, None
        return max(round(span.start) + self.origin, 0), max(round(span.end) + self.origin, 0)

    def timelines(self) -> dict[Tier, Timeline]:
        signers = self.choice.signers
        texts = {tier: tier.timeline for signer in signers for tier in signer.texts}
        hands = [tier for signer in signers for tier in signer.hands]
        if self.recording.timed or any(tier.within(*texts) for tier in hands):
            return texts
        edges = [
            [tier.annotations[n].start for tier in side] for n in (0, -1) for side in (hands, texts)
        ]
        first = min(edges[0]) < min(edges[1]) and max(edges[2]) < max(edges[3])
        return {tier: Timeline(_stretched(tier.annotations, first)) for tier in texts}

    def unpaired(self, signs: Sequence[_Sign]) -> tuple[float, Segment]:
        first, glosses = signs[0][0], " ".join(annotation.value for annotation, _ in signs)
        return first.start, Segment("", glosses, first.line, self.recording.name)

    def segments(self) -> Iterator[tuple[float, Segment]]:
        timelines, signers = self.timelines(), self.choice.signers
        said: dict[_Sentence, dict[int, list[_Sign]]] = {
            (tier, text): defaultdict(list)
            for tier, timeline in timelines.items()
            for text in timeline.annotations
        }
        for number, signer in enumerate(signers):
            texts = [(tier, timelines[tier]) for tier in signer.texts]
            signs = _merged_hands(signer.hands, self.notation)
            for home, run in groupby(signs, key=lambda sign: _home(sign[0], texts)):
                if home:
                    said[home][number] += run
                else:
                    yield self.unpaired(list(run))
        for (_, text), by_signer in said.items():
            segment = Segment(text.value, "", text.line, self.recording.name, *self.times(text))
            # A translation tier that signers share goes with whoever signs for longest.
            turns = sorted(by_signer, key=lambda n: -sum(overlap(a, text) for a, _ in by_signer[n]))
            if turns:
                segment = self.glossed(segment, text, by_signer[turns[0]], signers[turns[0]])
            yield text.start, segment
            yield from (self.unpaired(by_signer[number]) for number in turns[1:])

    def glossed(
        self, segment: Segment, text: Annotation, signs: Sequence[_Sign], signer: Signer
    ) -> Segment:
        line = " ".join(annotation.value for annotation, _ in signs)
        ends = list(accumulate(len(annotation.value) + 1 for annotation, _ in signs))
        places: list[Glossed] = []
        for (annotation, tier), end in zip(signs, ends, strict=True):
            start = end - 1 - len(annotation.value)
            if tier in self.choice.lines:
                units = read_spans(annotation.value, None, self.notation)
                places += [Glossed(start + unit.start, start + unit.end) for unit in units]
            else:
                times = self.times(annotation) if tier.timed else (None, None)
                places.append(Glossed(start, end - 1, *times))
        if all(tier in self.choice.lines for _, tier in signs):
            places = []
        segment = replace(segment, target=line, signer=signer.name, glossed=tuple(places))
        if not signer.labels:
            return segment
        units = read_spans(line, [(place.start, place.end) for place in places], self.notation)
        owners = [signs[bisect_right(ends, unit.start)] for unit in units]

        def labels(role: str) -> tuple[str, ...]:
            found = tuple(_label(role, *owner, signer) for owner in owners)
            return found if any(found) else ()

        return replace(
            segment,
            classes=labels("classes"),
            constituents=labels("constituents"),
            sentence_type=_label("type", text, signs[0][1], signer),
        )


def pair_up(
    recording: Recording, choice: TierChoice, notation: Notation | None = None
) -> list[Segment]:
    """Text beside glosses, in order of time. What has no partner comes with an empty side."""
    found = sorted(_Pairing(recording, choice, notation).segments(), key=lambda item: item[0])
    return [segment for _, segment in found]
