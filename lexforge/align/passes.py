"""Going through a corpus's shards, on whatever workers there are."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

from lexforge.align.arrays import Floats
from lexforge.align.shards import Corpus
from lexforge.progress import Reporter
from lexforge.workers import Workers

Result = TypeVar("Result")


class Posteriors(NamedTuple):
    """What a model believes of each cell of a shard."""

    forward: Floats  # that the target word chose the source word
    backward: Floats
    agreed: Floats  # what the link counts for


@dataclass
class Passes:
    """Runs `planned` passes over a corpus, and reports them as one task."""

    corpus: Corpus
    workers: Workers
    reporter: Reporter
    planned: int
    done: int = 0  # shards

    def run(self, function: Callable[..., Result], *shared: Any) -> Iterator[Result]:
        """`function(shard, *shared)` for each shard, in order."""
        for result in self.workers.map(function, self.corpus.shards, *shared):
            self.done += 1
            self.reporter.progress("Aligning", self.done, self.planned * len(self.corpus.shards))
            yield result
