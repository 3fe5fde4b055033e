"""Comparing the words of a pair's two sides by their vectors."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from lexforge.languages import Pair, is_signed
from lexforge.project.resources.encoders import word_vectors_for
from lexforge.project.workspace import Workspace

if TYPE_CHECKING:
    from lexforge.meaning.common_space import Speaker
    from lexforge.meaning.encoder import Encoder
    from lexforge.meaning.word_vectors import WordVectors


def speakers_for(project: Workspace, pair: Pair, encoder: Encoder) -> tuple[Speaker, Speaker]:
    """The encoder as it reads each side. Glosses are taken for words of the other side."""
    from lexforge.meaning.common_space import Speaker, common_words

    def speaker(language: str, other: str) -> Speaker:
        language = other if is_signed(language) else language
        vectors = word_vectors_for(project, language, encoder)
        assert vectors is not None
        return Speaker(vectors, common_words(language))

    return speaker(*pair), speaker(*pair.reversed())


@dataclass(frozen=True)
class Nearness:
    """Gives the cosines of source and target words, by a table, an encoder or the mean of both."""

    project: Workspace
    pair: Pair
    table: WordVectors | None
    encoder: Encoder | None

    @property
    def signature(self) -> str:
        return " ".join(source.signature for source in (self.table, self.encoder) if source)

    def __call__(self, sources: Sequence[str], targets: Sequence[str]) -> Sequence[float]:
        import numpy as np

        from lexforge.meaning.common_space import cosines, in_one_space

        (ours, rows), (theirs, columns) = (
            np.unique(np.array(words, object), return_inverse=True) for words in (sources, targets)
        )
        spaces = [(self.table.encode(ours), self.table.encode(theirs))] if self.table else []
        if self.encoder:
            speakers = speakers_for(self.project, self.pair, self.encoder)
            spaces.append(in_one_space(speakers, (ours.tolist(), theirs.tolist())))
        return list(cosines(spaces, rows, columns))


def nearness_for(project: Workspace, pair: Pair, encoder: Encoder | None) -> Nearness | None:
    """None if nothing can compare the two sides. A table serves within its language."""
    table = word_vectors_for(project, pair.source) if pair.source == pair.target else None
    return Nearness(project, pair, table, encoder) if table or encoder else None
