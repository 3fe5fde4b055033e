"""Which encoder, and which vectors of words, a command uses."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.project.config import FILE_NAME
from lexforge.project.workspace import Workspace, cache_dir, resource

if TYPE_CHECKING:
    from lexforge.meaning.encoder import Encoder
    from lexforge.meaning.word_vectors import WordVectors

_HUB_NAME = re.compile(r"\w[\w.-]*(/\w[\w.-]*)?")
_NONE = ("", "none")


def encoder_for(project: Workspace, name: str | Path | None = None) -> Encoder | None:
    """The encoder that was asked for, else the project's. The name `none` turns that one off."""
    chosen = project.config.encoder if name is None else str(name)
    if chosen.strip().lower() in _NONE:
        return None
    from lexforge.meaning.encoder import Encoder

    folder = (project.root if name is None else Path()) / Path(chosen).expanduser()
    if folder.is_dir() and any((folder / f).is_file() for f in ("modules.json", "config.json")):
        chosen = str(folder.resolve())
    elif folder.exists() or not _HUB_NAME.fullmatch(chosen):
        raise InputError(
            f"the encoder {chosen} is not a model's folder, nor its name on the hub",
            "Name a sentence-transformers model, such as"
            " sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2, or the folder with its"
            " modules.json.",
            project.root / FILE_NAME if name is None else None,
        )
    return Encoder(chosen, cache_dir() / "encodings", project.reporter)


def word_vectors_for(
    project: Workspace, language: str, encoder: Encoder | None = None
) -> WordVectors | None:
    """Vectors of a language's words: the encoder's, else those of `lexicons/vectors/`, if any."""
    from lexforge.formats.expansion_rules import read_morphology
    from lexforge.meaning.word_vectors import EncodedWords, VectorTable

    if encoder is None:
        table = resource(project, f"lexicons/vectors/{language}.npz")
        return VectorTable(table) if table else None
    rules = resource(project, f"lexicons/derivation/{language}.toml")
    return EncodedWords(encoder, read_morphology(rules).carrier if rules else "")
