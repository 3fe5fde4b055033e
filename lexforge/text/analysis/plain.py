"""Analysers with no model: plain tokens, and lemmas from simplemma's dictionaries."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.records import Sentence, Word
from lexforge.text.analysis.interface import is_other_word
from lexforge.text.sentence_breaks import sentence_tokens
from lexforge.text.tokens import words_of
from lexforge.version import __version__

if TYPE_CHECKING:
    from lexforge.text.analysis.readings import Readings


@dataclass(frozen=True)
class Tokens:
    """Splits words, and takes each in lower case as its own lemma."""

    language: str
    tags = False
    parses = False

    @property
    def signature(self) -> str:
        return f"tokens|{self.language}|lexforge:{__version__}"

    def lemma(self, form: str) -> str:
        return form.lower()

    def analyse(self, texts: Iterable[str]) -> Iterator[list[Sentence]]:
        return (list(self._sentences(text)) for text in texts)

    def skim(self, texts: Sequence[str]) -> Readings:
        from lexforge.text.analysis.readings import Readings, WordReading
        from lexforge.text.analysis.splitting import LATER_PART, split

        kinds, words, _, starts = split(texts, self.language)
        read = [
            WordReading(t, form, part == LATER_PART, self.lemma(form), "")
            for t, form, part in kinds
        ]
        return Readings(read, words, starts)

    def _sentences(self, text: str) -> Iterator[Sentence]:
        for tokens in sentence_tokens(text, self.language):
            offset = tokens[0].start
            words = (
                Word(number, form, self.lemma(form), start=start - offset, end=end - offset)
                for number, (form, start, end) in enumerate(words_of(tokens, self.language), 1)
            )
            yield Sentence(text[offset : tokens[-1].end], tuple(words), offset)


@dataclass(frozen=True)
class Lemmas(Tokens):
    """Looks each word up on its own, so a form always has the same lemma."""

    def __post_init__(self) -> None:
        if not has_lemmas(self.language):
            raise InputError(
                f"there is no dictionary of lemmas for {self.language}",
                "Use the analyser tokens, stanza or spacy:NAME.",
            )

    @property
    def signature(self) -> str:
        import simplemma

        return f"lemmas|{self.language}|simplemma:{simplemma.__version__}|lexforge:{__version__}"

    def lemma(self, form: str) -> str:
        return _lemma(form, self.language)


def has_lemmas(language: str) -> bool:
    from simplemma.strategies.dictionaries.dictionary_factory import SUPPORTED_LANGUAGES

    return language in SUPPORTED_LANGUAGES


@lru_cache(maxsize=2**18)
def _lemma(form: str, language: str) -> str:
    import simplemma

    if not any(map(str.isalpha, form)):
        return form
    lemma: str = simplemma.lemmatize(form, language)
    return form.lower() if is_other_word(form.lower(), lemma.lower()) else lemma
