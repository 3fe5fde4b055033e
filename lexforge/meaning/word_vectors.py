"""The meanings of lone words as vectors, from an encoder or from a table made with one."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from lexforge.formats.vectors import read_vector_table
from lexforge.meaning.encoder import Encoder, Vectors, known, unit
from lexforge.text.unpacking import checksum


class WordVectors(Protocol):
    @property
    def signature(self) -> str:
        """What tells these vectors from others, for a run's inputs."""

    @property
    def is_table(self) -> bool:
        """Whether they cost nothing to get, and are centred already."""

    def encode(self, words: Iterable[str], /) -> Vectors:
        """A row of length 1 for each word, or of zeros for one that is unknown."""

    def release(self) -> None:
        """Give back the memory that `encode` took."""


@dataclass(frozen=True)
class EncodedWords:
    """Words put in a carrier phrase, since a model of sentences takes a lone word for a name."""

    encoder: Encoder
    carrier: str = ""  # with {} for the word
    is_table = False

    @property
    def signature(self) -> str:
        return f"{self.encoder.signature} {self.carrier}".strip()

    def encode(self, words: Iterable[str], /) -> Vectors:
        return self.encoder.encode((self.carrier or "{}").replace("{}", word) for word in words)

    def release(self) -> None:
        self.encoder.release()


@lru_cache(maxsize=2)
def _loaded(path: Path, modified: int) -> tuple[Mapping[str, int], NDArray[Any]]:
    words, rows = read_vector_table(path)
    return {word: row for row, word in enumerate(words)}, rows


@dataclass(frozen=True)
class VectorTable:
    """Vectors of a language's common lemmas, already centred. The file is read on first use."""

    path: Path
    is_table = True

    @property
    def signature(self) -> str:
        return checksum(self.path)

    def encode(self, words: Iterable[str], /) -> Vectors:
        places, rows = _loaded(self.path, self.path.stat().st_mtime_ns)
        found = np.array([places.get(word.lower(), -1) for word in words], np.intp)
        return unit(rows[found] * (found >= 0)[:, None])

    def release(self) -> None:
        _loaded.cache_clear()


def principal(vectors: Vectors, size: int = 256, evenness: float = 0.7) -> Vectors:
    """The vectors centred and cut down to their `size` main axes. Rows of zeros stay so.

    All of an encoder's vectors lean one way, which centring undoes. At an `evenness` of 1 every
    axis counts alike, and at 0 each keeps its length.
    """
    given = known(vectors)
    if given.sum() <= 4 * vectors.shape[1]:  # too few to tell the lean from their meanings
        return vectors
    centred = (vectors - vectors[given].mean(axis=0)) * given[:, None]
    spreads, axes = np.linalg.eigh(centred.T @ centred)
    spreads, axes = spreads[::-1][:size], axes[:, ::-1][:, :size]
    return unit(centred @ (axes * np.maximum(spreads, 1e-4 * spreads[0]) ** (-evenness / 2)))
