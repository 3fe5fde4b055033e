"""stanza's neural pipelines, for any of its languages. Needs the extra `lexforge[stanza]`."""

from __future__ import annotations

import json
import pickle
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from importlib.util import find_spec
from itertools import islice
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.records import Sentence, Word
from lexforge.text.decoding import read_text
from lexforge.text.unpacking import checksum

_PROCESSORS = ("tokenize", "mwt", "pos", "lemma", "depparse")
_BATCH = 200  # texts


def _require_stanza() -> None:
    if find_spec("stanza") is None:
        raise InputError(
            "stanza is not installed",
            "Install lexforge with its stanza extra: `pip install '.[stanza]'` in its folder.",
        )


def _offer(language: str, folder: Path) -> tuple[str, dict[str, str]]:
    """stanza's code for a language, and the default model of each processor that we use."""
    try:
        index = json.loads(read_text(folder / "resources.json"))
        while "alias" in index[language]:
            language = index[language]["alias"]
        models = index[language]["packages"]["default"]
    except (InputError, ValueError, KeyError, TypeError):
        return language, {}
    return language, {name: models[name] for name in _PROCESSORS if name in models}


def _has_model(language: str, folder: Path) -> bool:
    code, models = _offer(language, folder)
    return "tokenize" in models and all(
        model == "identity" or (folder / code / name / f"{model}.pt").is_file()
        for name, model in models.items()
    )


def is_ready(language: str, folder: Path | None) -> bool:
    """Whether stanza is installed, and the language's model is in `folder`."""
    return folder is not None and _has_model(language, folder) and find_spec("stanza") is not None


def download(language: str, folder: Path) -> None:
    """Fetch a language's tokeniser, tagger, lemmatiser and parser into `folder`."""
    _require_stanza()
    import stanza
    from stanza.resources.common import UnknownLanguageError

    try:
        # With no package and no processors, this fetches the index alone.
        stanza.download(language, str(folder), package=None, processors={}, verbose=False)
        code, models = _offer(language, folder)
        if "tokenize" not in models:
            raise UnknownLanguageError(language)
        files = {name: model for name, model in models.items() if model != "identity"}
        stanza.download(code, str(folder), package=None, processors=files, download_json=False)
    except UnknownLanguageError:
        raise InputError(
            f"stanza has no model for {language}", "Use the analyser lemmas or tokens."
        ) from None
    except Exception as error:  # stanza passes on the errors of several HTTP clients
        raise InputError(
            f"stanza's model for {language} could not be downloaded ({error})",
            "Check the connection and try again, or use a copied model with stanza:FOLDER.",
        ) from None


@dataclass(frozen=True)
class Stanza:
    """The default models of a language, from a folder that `download` filled."""

    language: str
    folder: Path
    processors: tuple[str, ...]

    @classmethod
    def open(cls, language: str, folder: Path | None, parse: bool = True) -> Stanza:
        _require_stanza()
        if folder is None or not _has_model(language, folder):
            raise InputError(
                f"stanza's model for {language} has not been downloaded",
                f"Run `lexforge fetch stanza-{language}`.",
                folder,
            )
        offered = _offer(language, folder)[1]
        return cls(language, folder, tuple(n for n in offered if parse or n != "depparse"))

    @property
    def tags(self) -> bool:
        return "pos" in self.processors

    @property
    def parses(self) -> bool:
        return "depparse" in self.processors

    @property
    def signature(self) -> str:
        from importlib.metadata import version

        models = checksum(self.folder / "resources.json")[:16]  # it holds each model's checksum
        steps = ",".join(self.processors)
        return f"stanza|{self.language}|model:{models}|{steps}|stanza:{version('stanza')}"

    def analyse(self, texts: Iterable[str]) -> Iterator[list[Sentence]]:
        texts = iter(texts)
        while batch := list(islice(texts, _BATCH)):
            documents = iter(_pipeline(self).bulk_process([t for t in batch if t.strip()]))
            for text in batch:
                sentences = next(documents).sentences if text.strip() else []
                yield [_sentence(text, sentence) for sentence in sentences]


@lru_cache(maxsize=4)
def _pipeline(analyser: Stanza) -> Any:
    import stanza

    try:
        return stanza.Pipeline(
            _offer(analyser.language, analyser.folder)[0],
            dir=str(analyser.folder),
            processors=",".join(analyser.processors),
            download_method=None,
            verbose=False,
        )
    except (OSError, EOFError, ValueError, KeyError, RuntimeError, pickle.PickleError) as error:
        reason = str(error).partition("\n")[0]
        raise InputError(
            f"stanza's model for {analyser.language} cannot be loaded ({reason})",
            f"Run `lexforge fetch stanza-{analyser.language}`.",
            analyser.folder,
        ) from None


def _sentence(text: str, sentence: Any) -> Sentence:
    offset = sentence.tokens[0].start_char
    words = (
        Word(
            word.id,
            word.text,
            word.lemma or word.text.lower(),
            word.upos or "",
            dict(item.split("=", 1) for item in (word.feats or "").split("|") if "=" in item),
            (word.head or 0) if word.deprel else 0,
            word.deprel or "",
            # The words of a split token may have no offsets of their own.
            token.start_char - offset,
            token.end_char - offset,
        )
        for token in sentence.tokens
        for word in token.words
    )
    return Sentence(text[offset : sentence.tokens[-1].end_char], tuple(words), offset)
