"""From the text of a sentence to the words that entries are made of."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from lexforge.align.sharding.pieces import Batch, Form, NumberedText, in_pieces, number, numbered
from lexforge.align.sharding.vocabulary import is_punctuation
from lexforge.records import Glossed
from lexforge.text.analysis import Analyser
from lexforge.text.analysis.readings import Readings, readings
from lexforge.text.glosses import read_annotation, read_spans
from lexforge.text.notation import Notation

Annotations = Sequence[Glossed]  # those that a line of glosses is made of, if any


@dataclass(frozen=True)
class Cutter:
    """Cuts one side: into lemmas with an analyser, glosses with a notation, else at spaces."""

    analyser: Analyser | None = None
    notation: Notation | None = None

    def cut(self, texts: Sequence[str], glossed: Sequence[Annotations] = ()) -> NumberedText:
        if self.notation is not None:
            return _glosses(texts, glossed or [()] * len(texts), self.notation)
        if self.analyser is not None:
            return _lemmas(readings(self.analyser, texts))
        from lexforge.align.sharding.spaced import (
            split_at_spaces,  # numba, which analysers do without
        )

        return split_at_spaces(texts)


def _glosses(
    texts: Sequence[str], glossed: Sequence[Annotations], notation: Notation
) -> NumberedText:
    names, forms = [], []
    for text, parts in zip(texts, glossed, strict=True):
        units = read_spans(text, [(part.start, part.end) for part in parts], notation)
        names.append([unit.text for unit in units])
        forms.append([Form(text[unit.start : unit.end], unit.kind) for unit in units])
    return number(names, forms)


def _lemmas(read: Readings) -> NumberedText:
    """Without punctuation."""
    is_word = [not is_punctuation(reading.form) for reading in read.kinds]
    kinds = [reading for reading, kept in zip(read.kinds, is_word, strict=True) if kept]
    words, word = numbered((r.form if is_punctuation(r.lemma) else r.lemma).lower() for r in kinds)
    forms, form = numbered(Form(r.token or r.form, r.upos, r.continues) for r in kinds)
    kept = np.array(is_word, bool)[read.words]
    kind = (np.cumsum(is_word, dtype=np.int64) - 1)[read.words[kept]]
    lengths = np.diff(np.append(0, np.cumsum(kept))[read.starts])
    return NumberedText(words, forms, word[kind], form[kind], lengths)


def cut_pairs(
    texts: tuple[Sequence[str], Sequence[str], Sequence[Annotations]],
    source: Cutter,
    target: Cutter,
    cells: int,
) -> Batch:
    """The annotations are the target's, unless only the source is glosses."""
    ours = source.cut(texts[0], () if target.notation else texts[2])
    return in_pieces(ours, target.cut(texts[1], texts[2]), cells)


def gloss_times(
    line: str, annotations: Annotations, signs: int, notation: Notation | None
) -> tuple[list[int], list[int]]:
    """When each of a line's `signs` starts and ends, or nothing unless that is known of all."""
    if len(annotations) > signs and notation:
        annotations = [a for a in annotations if read_annotation(line[a.start : a.end], notation)]
    starts = [a.start_ms for a in annotations if a.start_ms is not None]
    ends = [a.end_ms for a in annotations if a.end_ms is not None]
    return (starts, ends) if len(annotations) == len(starts) == len(ends) == signs else ([], [])
