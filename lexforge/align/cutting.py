"""From the text of a sentence to the words that entries are made of."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from lexforge.align.shards import Form, Words
from lexforge.align.vocabulary import is_punctuation
from lexforge.records import Sentence
from lexforge.text.analysis import Analyser
from lexforge.text.notation import Notation
from lexforge.text.glosses import read_glosses, respellings


@dataclass(frozen=True)
class Cutter:
    """Cuts one side: into lemmas with an analyser, glosses with a notation, else at spaces."""

    analyser: Analyser | None = None
    notation: Notation | None = None

    def cut(self, texts: Sequence[str]) -> list[Words]:
        if self.notation is not None:
            return [_glosses(text, self.notation) for text in texts]
        if self.analyser is not None:
            analysed = self.analyser.analyse(filter(None, texts))
            return [_lemmas(next(analysed) if text else ()) for text in texts]
        return [Words(text.split()) for text in texts]


def _glosses(text: str, notation: Notation) -> Words:
    units = read_glosses(text, notation)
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
    texts: tuple[Sequence[str], Sequence[str]], source: Cutter, target: Cutter
) -> list[tuple[Words, Words]]:
    return list(zip(source.cut(texts[0]), target.cut(texts[1]), strict=True))


def gloss_spellings(pairs: Iterable[tuple[Words, Words]], side: int) -> dict[str, str]:
    """The glosses of one side that were typed with the wrong accents, each with what was meant."""
    glosses: Counter[str] = Counter()
    written: set[str] = set()
    for pair in pairs:
        glosses.update(pair[side].words)
        written.update(pair[1 - side].words, (form.token.lower() for form in pair[1 - side].forms))
    return respellings(glosses, written)


def respelled(
    pairs: Iterable[tuple[Words, Words]], side: int, meant: Mapping[str, str]
) -> Iterator[tuple[Words, Words]]:
    for pair in pairs:
        glosses = Words([meant.get(word, word) for word in pair[side].words], pair[side].forms)
        yield (pair[0], glosses) if side else (glosses, pair[1])
