"""Any spaCy pipeline: an installed package, or a folder."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.records import Sentence, Word
from lexforge.text.analysis import clearnlp
from lexforge.text.unpacking import checksum

_ANY_LANGUAGE = ("xx", "mul")
# Relations that every parser of Universal Dependencies has.
_UNIVERSAL = {"nsubj", "obj", "case"}


@dataclass(frozen=True)
class Spacy:
    """A pipeline by name. It keeps its own tokens, so contractions stay whole."""

    language: str
    name: str
    parse: bool = True

    @classmethod
    def open(cls, language: str, name: str, parse: bool = True) -> Spacy:
        if find_spec("spacy") is None:
            raise InputError("spaCy is not installed", "Run `pip install spacy`.")
        folder = Path(name).expanduser()
        analyser = cls(language, str(folder.resolve()) if folder.is_dir() else name, parse)
        found = analyser._pipeline.lang
        if found != language and found not in _ANY_LANGUAGE:
            raise InputError(
                f"the spaCy pipeline {name} is for {found}, not {language}",
                f"Name a pipeline for {language}.",
            )
        return analyser

    @property
    def _pipeline(self) -> Any:
        return _load(self.name, self.parse)

    def _assigns(self, attribute: str) -> bool:
        pipeline = self._pipeline
        return any(attribute in pipeline.get_pipe_meta(n).assigns for n in pipeline.pipe_names)

    @property
    def tags(self) -> bool:
        return self._assigns("token.pos") or self._assigns("token.tag")

    @property
    def parses(self) -> bool:
        """A parser in a scheme that cannot be converted, such as German's TIGER, is as none."""
        return clearnlp.is_clearnlp(self._relations) or _UNIVERSAL.issubset(self._relations)

    @property
    def _relations(self) -> list[str]:
        pipeline = self._pipeline
        names = (n for n in pipeline.pipe_names if "token.dep" in pipeline.get_pipe_meta(n).assigns)
        return [label for name in names for label in pipeline.pipe_labels.get(name, ())]

    @property
    def signature(self) -> str:
        meta = self._pipeline.meta
        version = checksum(self.name)[:16] if Path(self.name).is_dir() else meta["version"]
        depth = "ud" if self.parses else "tag"
        return f"spacy|{self.language}|model:{meta['name']}-{version}|{depth}"

    def analyse(self, texts: Iterable[str]) -> Iterator[list[Sentence]]:
        parses, converted = self.parses, clearnlp.is_clearnlp(self._relations)
        for document in self._pipeline.pipe(map(self._fitting, texts), batch_size=200):
            text = document.text
            spans = ([token for token in span if not token.is_space] for span in document.sents)
            yield [_sentence(text, tokens, parses, converted) for tokens in spans if tokens]

    def _fitting(self, text: str) -> str:
        if len(text) > self._pipeline.max_length:
            raise InputError(
                f"a text of {len(text):,} characters is too long for spaCy",
                "Break it into paragraphs.",
            )
        return text


@lru_cache(maxsize=4)
def _load(name: str, parse: bool) -> Any:
    import spacy

    try:
        pipeline = spacy.load(name, exclude=["ner"] if parse else ["ner", "parser"])
    except (OSError, ValueError, ImportError, AttributeError, TypeError):
        raise InputError(
            f"spaCy cannot load a pipeline named {name}",
            f"Run `python -m spacy download {name}`, or name the folder that holds config.cfg.",
        ) from None
    if not any("doc.sents" in pipeline.get_pipe_meta(n).assigns for n in pipeline.pipe_names) and (
        "senter" not in pipeline.pipe_names
    ):
        pipeline.add_pipe("sentencizer", name="lexforge_sentences")
    return pipeline


def _sentence(text: str, tokens: list[Any], parses: bool, converted: bool) -> Sentence:
    offset = tokens[0].idx
    numbers = {token.i: number for number, token in enumerate(tokens, 1)}
    heads = [numbers.get(_head(token), 0) for token in tokens]
    # Where the parser made white space the root, its first dependant takes the place.
    root = heads.index(0) + 1
    words = []
    for number, (token, head) in enumerate(zip(tokens, heads, strict=True), 1):
        relation = ("root" if number == root else token.dep_) if parses and token.dep_ else ""
        start = token.idx - offset
        words.append(
            Word(
                number,
                token.text,
                token.lemma_ or token.lower_,
                token.pos_,
                token.morph.to_dict(),
                (head or root) if relation and number != root else 0,
                relation,
                start,
                start + len(token),
            )
        )
    words = clearnlp.universal(words) if converted else words
    return Sentence(text[offset : offset + words[-1].end], tuple(words), offset)


def _head(token: Any) -> int:
    """The place of the nearest ancestor that is not white space, or -1."""
    return next((above.i for above in token.ancestors if not above.is_space), -1)
