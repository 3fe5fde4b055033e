"""From a name such as `spacy:en_core_web_sm` to an analyser."""

from __future__ import annotations

from pathlib import Path

from lexforge.errors import InputError
from lexforge.text.analysis import stanza_backend
from lexforge.text.analysis.interface import Analyser
from lexforge.text.analysis.plain import Lemmas, Tokens, has_lemmas
from lexforge.text.analysis.spacy_backend import Spacy


def load(
    language: str,
    spec: str | None = None,
    *,
    parse: bool = True,
    model: Path | None = None,
    stanza_models: Path | None = None,
) -> Analyser:
    """The analyser that `spec` names, or else the best that needs no download.

    `model` is the folder of the language's built-in model, if it has one. With `parse` off, an
    analyser may skip its parser.
    """
    name, _, argument = (spec or _best(language, parse, model, stanza_models)).partition(":")
    folder = Path(argument).expanduser() if argument else None
    match name.strip().lower():
        case "builtin":
            from lexforge.text.analysis.builtin import BuiltIn

            return BuiltIn.open(language, folder or model, parse)
        case "stanza":
            return stanza_backend.Stanza.open(language, folder or stanza_models, parse)
        case "spacy" if argument:
            return Spacy.open(language, argument, parse)
        case "lemmas" if not argument:
            return Lemmas(language)
        case "tokens" if not argument:
            return Tokens(language)
    raise InputError(
        f"{spec!r} is not an analyser",
        "Use builtin, stanza, spacy:NAME, conllu:FILE, lemmas or tokens.",
    )


def _best(language: str, parse: bool, model: Path | None, stanza_models: Path | None) -> str:
    if model is not None:
        return "builtin"
    lemmas = has_lemmas(language)
    # stanza is a hundred times slower than a dictionary, so it must bring something more.
    if (parse or not lemmas) and stanza_backend.is_ready(language, stanza_models):
        return "stanza"
    return "lemmas" if lemmas else "tokens"
