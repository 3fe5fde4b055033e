"""Choosing an analyser for a project."""

from __future__ import annotations

from pathlib import Path

from lexforge import languages
from lexforge.formats.corpora.conllu import read_conllu
from lexforge.project.resources.catalogue import given
from lexforge.project.workspace import Workspace, cache_dir, resource
from lexforge.text.analysis import Analyser, load
from lexforge.text.analysis.annotated import Annotated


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
        path = given(project, Path(file).expanduser())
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
