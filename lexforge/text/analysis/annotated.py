"""Analyses made beforehand, by another tool or by hand, and read from CoNLL-U."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from lexforge.errors import InputError
from lexforge.records import Sentence
from lexforge.text.unpacking import checksum


def _letters(text: str) -> str:
    return "".join(text.split())


class Annotated:
    """Finds each text among a file's sentences, whatever its spacing."""

    def __init__(self, sentences: Iterable[Sentence], path: Path) -> None:
        self._path = path
        self._sentences = {_letters(s.text): s for s in sentences if s.text.strip()}
        self._lengths = sorted(set(map(len, self._sentences)), reverse=True)
        self.tags = any(w.upos for s in self._sentences.values() for w in s.words)
        self.parses = any(w.deprel for s in self._sentences.values() for w in s.words)
        self.signature = f"conllu|{checksum(path)[:16]}"

    def analyse(self, texts: Iterable[str]) -> Iterator[list[Sentence]]:
        return (list(self._find(text)) for text in texts)

    def _find(self, text: str) -> Iterator[Sentence]:
        letters = _letters(text)
        places = [place for place, letter in enumerate(text) if not letter.isspace()]
        done = 0
        while done < len(letters):
            beginnings = (letters[done : done + length] for length in self._lengths)
            key = next((key for key in beginnings if key in self._sentences), None)
            if key is None:
                raise InputError(
                    f"has no sentence {text[places[done] :][:60]!r}",
                    "Add its analysis to the file, or use another analyser.",
                    self._path,
                )
            yield _moved(self._sentences[key], text, places[done : done + len(key)])
            done += len(key)


def _moved(sentence: Sentence, text: str, places: list[int]) -> Sentence:
    """The sentence as it is spaced in `text`, where its letters stand at `places`."""
    offset = places[0]
    own = (place for place, letter in enumerate(sentence.text) if not letter.isspace())
    moved = {old: new - offset for old, new in zip(own, places, strict=True)}
    words = (
        replace(word, start=moved.get(word.start, 0), end=moved.get(word.end - 1, -1) + 1)
        for word in sentence.words
    )
    return Sentence(text[offset : places[-1] + 1], tuple(words), offset)
