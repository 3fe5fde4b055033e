"""From the text of a sentence to the words that entries are made of."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from lexforge.align.shards import Form, Words
from lexforge.align.vocabulary import is_punctuation
from lexforge.records import Glossed, Sentence
from lexforge.text.analysis import Analyser
from lexforge.text.glosses import read_annotation, read_spans
from lexforge.text.notation import Notation
from lexforge.text.signs import usual_spellings

Annotations = Sequence[Glossed]  # those that a line of glosses is made of, if any


@dataclass(frozen=True)
class Cutter:
    """Cuts one side: into lemmas with an analyser, glosses with a notation, else at spaces."""

    analyser: Analyser | None = None
    notation: Notation | None = None

    def cut(self, texts: Sequence[str], glossed: Sequence[Annotations] = ()) -> list[Words]:
        if self.notation is not None:
            lines = zip(texts, glossed or [()] * len(texts), strict=True)
            return [_glosses(text, annotations, self.notation) for text, annotations in lines]
        if self.analyser is not None:
            analysed = self.analyser.analyse(filter(None, texts))
            return [_lemmas(next(analysed) if text else ()) for text in texts]
        return [Words(text.split()) for text in texts]


def _glosses(text: str, annotations: Annotations, notation: Notation) -> Words:
    units = read_spans(text, [(a.start, a.end) for a in annotations], notation)
    return Words([u.text for u in units], [Form(text[u.start : u.end], u.kind) for u in units])


def _lemmas(sentences: Iterable[Sentence]) -> Words:
    lemmas, forms = [], []
    for sentence in sentences:
        before = None
        for word in sentence.words:
            if not is_punctuation(word.form):
                token, place = sentence.text[word.start : word.end], (word.start, word.end)
                lemmas.append((word.form if is_punctuation(word.lemma) else word.lemma).lower())
                forms.append(Form(token or word.form, word.upos, bool(token) and place == before))
                before = place
    return Words(lemmas, forms)


def cut_pairs(
    texts: tuple[Sequence[str], Sequence[str], Sequence[Annotations]],
    source: Cutter,
    target: Cutter,
) -> list[tuple[Words, Words]]:
    """The annotations are the target's, unless only the source is glosses."""
    ours = source.cut(texts[0], () if target.notation else texts[2])
    return list(zip(ours, target.cut(texts[1], texts[2]), strict=True))


def gloss_times(
    line: str, annotations: Annotations, signs: int, notation: Notation | None
) -> tuple[list[int], list[int]]:
    """When each of a line's `signs` starts and ends, or nothing unless that is known of all."""
    if len(annotations) > signs and notation:
        annotations = [a for a in annotations if read_annotation(line[a.start : a.end], notation)]
    starts = [a.start_ms for a in annotations if a.start_ms is not None]
    ends = [a.end_ms for a in annotations if a.end_ms is not None]
    return (starts, ends) if len(annotations) == len(starts) == len(ends) == signs else ([], [])


class Spelled(NamedTuple):
    """How a corpus writes one side's signs."""

    uses: Mapping[str, int]  # of each spelling
    usual: Mapping[str, str]  # each rarer spelling of a sign, with the commonest


def gloss_spellings(
    pairs: Iterable[tuple[Words, Words]], side: int, notation: Notation, other_is_written: bool
) -> Spelled:
    glosses: Counter[str] = Counter()
    written: set[str] = set()
    for pair in pairs:
        glosses.update(pair[side].words)
        if other_is_written:
            other = pair[1 - side]
            written.update(other.words, (form.token.lower() for form in other.forms))
    return Spelled(glosses, usual_spellings(glosses, notation, written.__contains__))


def respelled(
    pairs: Iterable[tuple[Words, Words]], side: int, usual: Mapping[str, str]
) -> Iterator[tuple[Words, Words]]:
    for pair in pairs:
        glosses = Words([usual.get(word, word) for word in pair[side].words], pair[side].forms)
        yield (pair[0], glosses) if side else (glosses, pair[1])
