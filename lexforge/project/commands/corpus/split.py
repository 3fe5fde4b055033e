"""`corpus split`: from documents to sentences."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from lexforge import languages
from lexforge.formats.corpora.documents import read_paragraphs
from lexforge.project.resources.catalogue import given
from lexforge.project.workspace import Workspace, pair_of
from lexforge.text.sentence_breaks import sentence_tokens
from lexforge.text.unpacking import files_in


@dataclass(frozen=True, slots=True)
class SplitSentence:
    """A sentence of a document."""

    document: str
    paragraph: int  # from 1
    text: str
    tokens: tuple[str, ...]


def _name(file: Path, named: Path) -> str:
    return file.relative_to(named).as_posix() if named.is_dir() else file.name


def _split(file: Path, name: str, language: str) -> Iterator[SplitSentence]:
    for number, paragraph in enumerate(read_paragraphs(file), 1):
        for tokens in sentence_tokens(paragraph, language):
            text = paragraph[tokens[0].start : tokens[-1].end]
            yield SplitSentence(name, number, text, tuple(token.text for token in tokens))


def split_document(
    project: Workspace, path: str | Path, *, language: str | None = None, pair: str | None = None
) -> Iterator[SplitSentence]:
    """The sentences of a document, or of a folder of them, with their paragraphs and tokens.

    A document is plain text, HTML, .docx or .odt. `language` is by default the source of
    the pair, and decides the abbreviations.
    """
    code = languages.language(language or pair_of(project, pair).source)
    path = given(project, path)
    for file in files_in(path):
        yield from _split(file, _name(file, Path(path)), code)
