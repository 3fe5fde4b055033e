"""Recordings and their tiers, and what a tier's annotations and times show of it."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from lexforge.formats.elan.tier_names import Hand, TierName, read_name
from lexforge.formats.elan.timeline import Annotation, Timeline, overlap
from lexforge.formats.tables.looks import Looks, are_alike
from lexforge.records import Media
from lexforge.text.language_names import WELL_KNOWN

_SAMPLE = 200  # annotations from which a tier is judged
_ASIDE = re.compile(r'\([^()]*\)|"[^"]*"|\[[^\[\]]*\]')
_STOP = re.compile(r"[.?!…。？！][\"”»]?$")


@dataclass(frozen=True, eq=False)
class Tier:
    """A layer of annotations in order of time, none of them empty."""

    name: str
    annotations: Sequence[Annotation]
    participant: str = ""
    parent: Tier | None = None
    language: str = ""
    kind: str = ""  # the name of its linguistic type
    timed: bool = True  # if not, its annotations only share out their parents' time

    @property
    def said(self) -> TierName:
        return read_name(self.name)

    @property
    def role(self) -> str:
        return self.said.role

    @property
    def hand(self) -> Hand:
        return self.said.hand or (self.parent.hand if self.parent else Hand.UNSAID)

    @property
    def signer(self) -> str:
        return self.said.signer or (self.parent.signer if self.parent else "")

    @property
    def person(self) -> str:
        return self.participant or (self.parent.person if self.parent else "")

    def ancestors(self) -> Iterator[Tier]:
        if self.parent:
            yield self.parent
            yield from self.parent.ancestors()

    @cached_property
    def languages(self) -> frozenset[str]:
        """Those that it says it is in. A name outranks what may be left from a template."""
        tags = self.said.rest & WELL_KNOWN
        return self.said.languages or tags or frozenset(filter(None, [self.language]))

    def is_in(self, code: str) -> bool:
        return code in self.languages or (code in self.said.words.split() and not self.languages)

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline(self.annotations)

    @cached_property
    def sample(self) -> Sequence[Annotation]:
        return self.annotations[:: len(self.annotations) // _SAMPLE + 1]

    @cached_property
    def looks(self) -> Looks:
        return Looks([annotation.value[:300] for annotation in self.sample])

    @cached_property
    def is_prose(self) -> bool:
        """Whether it holds sentences of a written language."""
        if self.looks.glossed or not self.looks.worded:
            return False
        return (
            self.looks.share(lambda v: len(_ASIDE.sub("", v).split()) > 2 or _STOP.search(v)) > 0.4
        )

    @cached_property
    def is_labels(self) -> bool:
        """Whether it holds numbers, word classes, or a few values again and again."""
        looks = self.looks
        return not looks.worded or looks.tags or (looks.repeats and len(looks.values) >= 8)

    def share(self, test: Callable[[Annotation], object]) -> float:
        return sum(bool(test(annotation)) for annotation in self.sample) / max(len(self.sample), 1)

    def within(self, *others: Tier) -> float:
        """The share of its annotations that lie beside one of the others'."""
        return self.share(lambda own: any(other.timeline.beside(own) for other in others))

    def mirrors(self, other: Tier) -> bool:
        """Whether it annotates the very stretches that the other does."""

        def is_matched(own: Annotation) -> bool:
            found = other.timeline.best(own)
            return bool(found and overlap(found, own) >= 0.8 * max(found.length, own.length))

        return self.share(is_matched) >= 0.7

    def repeats(self, other: Tier) -> float:
        """The share of its annotations that the other has at the same time."""
        during = other.timeline.during
        return self.share(lambda own: any(own.value == twin.value for twin in during(own)))

    def echoes(self, *texts: Tier) -> float:
        """The share of its annotations that are named for a word of a text at the same time."""
        return self.share(
            lambda own: any(
                are_alike(text.value, own.value)
                for tier in texts
                for text in tier.timeline.during(own)[:3]
            )
        )


@dataclass(frozen=True, slots=True)
class Recording:
    """The tiers of one video."""

    name: str
    tiers: Sequence[Tier]
    timed: bool = True  # if not, spans only give an order
    media: tuple[Media, ...] = ()  # each at its full path or address
