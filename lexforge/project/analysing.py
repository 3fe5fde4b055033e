"""Choosing an analyser for a project, and `analyse`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path

from lexforge import languages
from lexforge.formats.conllu import read_conllu
from lexforge.project.workspace import Workspace, cache_dir, pair_of, resource
from lexforge.records import Sentence
from lexforge.text.analysis import Analyser, load
from lexforge.text.analysis.annotated import Annotated
from lexforge.text.decoding import normalise


def stanza_folder() -> Path:
    """Where `lexforge fetch stanza-LANG` puts models, and where they are sought."""
    return cache_dir() / "stanza"


def analyser_for(
    project: Workspace, language: str, spec: str | None = None, *, parse: bool = True
) -> Analyser:
    """The analyser that `spec` names, else the project's for the language, else the best at hand.

    With `parse` off it may skip the parser, which is quicker where lemmas and tags are enough.
    """
    language = languages.language(language)
    spec = spec or _configured(project, language)
    name, _, file = (spec or "").partition(":")
    if name.lower() == "conllu" and file:
        path = Path(file).expanduser()
        return Annotated(read_conllu(path), path)
    model = resource(project, f"translator/analyser/{language}")
    return load(language, spec, parse=parse, model=model, stanza_models=stanza_folder())


def _configured(project: Workspace, language: str) -> str | None:
    """The analyser in lexforge.toml, where a file is relative to the project's folder."""
    spec = project.config.analysers.get(language)
    name, _, argument = (spec or "").partition(":")
    if argument and (project.root / argument).exists():
        return f"{name}:{project.root / argument}"
    return spec


def analyse(
    project: Workspace,
    text: str | Iterable[str],
    *,
    language: str | None = None,
    analyser: str | None = None,
) -> Iterator[Sentence]:
    """Split text into sentences of Universal Dependencies words.

    `text` is one text, or several, such as the lines of a file; no sentence runs from one into
    the next. `language` is by default the project's source language. `analyser` is `builtin`,
    `stanza`, `spacy:NAME`, `conllu:FILE`, `lemmas` or `tokens`, by default the best at hand.
    Offsets count characters of the text in composed form (NFC).
    """
    chosen = analyser_for(project, language or pair_of(project).source, analyser)
    if analyser is None and not chosen.parses:
        code = languages.language(language or pair_of(project).source)
        hint = "" if languages.is_signed(code) else f" `lexforge fetch stanza-{code}` may add one."
        project.reporter.note(f"There is no parser for {code}, so words get no heads.{hint}")
    texts = map(normalise, [text] if isinstance(text, str) else text)
    return (sentence for sentences in chosen.analyse(texts) for sentence in sentences)
