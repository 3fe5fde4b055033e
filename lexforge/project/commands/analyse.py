"""`analyse`: text to Universal Dependencies words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from lexforge import languages
from lexforge.project.resources.analysers import analyser_for
from lexforge.project.workspace import Workspace, pair_of
from lexforge.records import Sentence
from lexforge.text.decoding import normalise


def analyse(
    project: Workspace,
    text: str | Iterable[str],
    *,
    language: str | None = None,
    analyser: str | None = None,
    pair: str | None = None,
) -> Iterator[Sentence]:
    """Split text into sentences of Universal Dependencies words.

    `text` is one text, or several, such as the lines of a file; no sentence runs from one into
    the next. `language` is by default the pair's source language. `analyser` is `builtin`,
    `stanza`, `spacy:NAME`, `conllu:FILE`, `lemmas` or `tokens`, by default the best at hand.
    Offsets count characters of the text in composed form (NFC).
    """
    language = language or pair_of(project, pair).source
    chosen = analyser_for(project, language, analyser)
    if analyser is None and not chosen.parses:
        code = languages.language(language)
        hint = "" if languages.is_signed(code) else f" `lexforge fetch stanza-{code}` may add one."
        project.reporter.note(f"There is no parser for {code}, so words get no heads.{hint}")
    texts = map(normalise, [text] if isinstance(text, str) else text)
    return (sentence for sentences in chosen.analyse(texts) for sentence in sentences)
