"""Annotations, and finding them by their times."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable
from itertools import accumulate
from typing import NamedTuple


class Annotation(NamedTuple):
    """A value and its span, in milliseconds."""

    start: float
    end: float
    value: str
    line: int = 0

    @property
    def length(self) -> float:
        return self.end - self.start


def overlap(one: Annotation, other: Annotation) -> float:
    return min(one.end, other.end) - max(one.start, other.start)


class Timeline:
    """Annotations that can be searched by time."""

    def __init__(self, annotations: Iterable[Annotation]) -> None:
        self.annotations = sorted(annotations)
        self._starts = [annotation.start for annotation in self.annotations]
        self._reach = list(accumulate((annotation.end for annotation in self.annotations), max))

    def during(self, span: Annotation) -> list[Annotation]:
        first, last = bisect_right(self._reach, span.start), bisect_left(self._starts, span.end)
        return [found for found in self.annotations[first:last] if overlap(found, span) > 0]

    def best(self, span: Annotation) -> Annotation | None:
        """The annotation that covers the most of a span."""
        return max(self.during(span), key=lambda found: overlap(found, span), default=None)

    def beside(self, span: Annotation) -> Annotation | None:
        """`best`, if the two share half of the shorter."""
        found = self.best(span)
        shared = found and 2 * overlap(found, span) >= min(found.length, span.length)
        return found if shared else None
