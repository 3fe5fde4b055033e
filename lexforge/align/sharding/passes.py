"""Going through a corpus's shards, on whatever workers there are."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any, NamedTuple, Protocol, TypeVar

from lexforge.align.numerics.arrays import Floats
from lexforge.align.sharding.shards import Corpus, Extent, Shard
from lexforge.progress import Reporter
from lexforge.workers import Workers

Result = TypeVar("Result")

MOST_BUNDLED = 256  # shards in one task of a cluster, which is a million sentence pairs


class Posteriors(NamedTuple):
    """What a model believes of each cell of a shard."""

    forward: Floats  # that the target word chose the source word
    backward: Floats
    agreed: Floats  # what the link counts for


class Tables(Protocol):
    """What a shard function must know of words."""

    def part(self, extent: Extent) -> Tables:
        """The same for some words only, which are numbered by their places in the extent."""


class Unchanging(NamedTuple):
    """In place of tables, something that is the same for any words."""

    value: Any = None

    def part(self, extent: Extent) -> Unchanging:
        return self


def _on_shard(
    shard: Shard, function: Callable[..., Result], tables: Tables, *shared: Any
) -> Result:
    return function(shard, tables.part(shard.extent), *shared)


def _on_bundle(
    bundle: tuple[list[Shard], Extent, Tables],
    function: Callable[..., Result],
    join: Callable[[Iterable[Result]], Result] | None,
    *shared: Any,
) -> tuple[int, list[Result]]:
    shards, extent, tables = bundle
    results = (
        function(shard, tables.part(shard.extent.within(extent)), *shared) for shard in shards
    )
    return len(shards), [join(results)] if join else list(results)


def _bundles(
    shards: Iterator[Shard], size: int, tables: Tables
) -> Iterator[tuple[list[Shard], Extent, Tables]]:
    while bundle := list(islice(shards, size)):
        extent = Extent.of(bundle)
        yield bundle, extent, tables.part(extent)


def over_shards(
    workers: Workers,
    shards: Iterable[Shard],
    count: int,
    function: Callable[..., Result],
    tables: Tables,
    *shared: Any,
    join: Callable[[Iterable[Result]], Result] | None = None,
    advance: Callable[[int], None] = lambda shards: None,
) -> Iterator[Result]:
    """`function(shard, the shard's part of the tables, *shared)` for `count` shards, in order.

    A cluster's worker gets several shards at once, with the part of the tables for their words
    alone, and sends back one result for them all if `join` can make one.
    """
    if not (slots := workers.remote_slots()):
        for result in workers.map(_on_shard, shards, function, tables, *shared):
            advance(1)
            yield result
        return
    size = min(-(-count // (2 * slots)), MOST_BUNDLED)
    bundles = _bundles(iter(shards), size, tables)
    for done, results in workers.map(_on_bundle, bundles, function, join, *shared):
        advance(done)
        yield from results


@dataclass
class Passes:
    """Runs `planned` passes over a corpus, and reports them as one task."""

    corpus: Corpus
    workers: Workers
    reporter: Reporter
    planned: int
    done: int = 0  # shards

    def run(
        self,
        function: Callable[..., Result],
        tables: Tables,
        *shared: Any,
        join: Callable[[Iterable[Result]], Result] | None = None,
    ) -> Iterator[Result]:
        """`over_shards`, for the corpus."""
        shards = self.corpus.shards
        return over_shards(
            self.workers, shards, len(shards), function, tables, *shared,
            join=join, advance=self._advance,
        )  # fmt: skip

    def summed(
        self,
        function: Callable[..., Result],
        tables: Tables,
        *shared: Any,
        join: Callable[[Iterable[Result]], Result],
    ) -> Result:
        """All the shards' results, joined."""
        return join(self.run(function, tables, *shared, join=join))

    def _advance(self, shards: int) -> None:
        self.done += shards
        self.reporter.progress("Aligning", self.done, self.planned * len(self.corpus.shards))
