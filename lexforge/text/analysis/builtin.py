"""The built-in analyser: rules split the words, and a small network tags and parses them."""

from __future__ import annotations

import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import islice
from pathlib import Path

import numpy as np

from lexforge.errors import InputError
from lexforge.records import Sentence, Word
from lexforge.text.analysis.lemmatiser import Lemmatiser
from lexforge.text.analysis.network import Floats, Network
from lexforge.text.analysis.word_forms import JOINTS, WordForms, as_read, joints
from lexforge.text.decoding import read_text
from lexforge.text.sentences import sentence_tokens
from lexforge.text.tokens import Token, words_of
from lexforge.version import __version__

FORMAT = 1
LONGEST = 200  # tokens; parsing is quadratic, so a longer sentence is cut
_BATCH = 3000  # words
_TRAIN_AGAIN = "Name a folder that translator/analyser/train.py wrote, or reinstall lexforge."

_Label = tuple[str, str, dict[str, str], int, str]  # lemma, class, features, head, relation


@dataclass(frozen=True)
class BuiltIn:
    """A model folder, as translator/analyser/train.py writes it."""

    language: str
    folder: Path
    checksum: str
    parses: bool = True
    tags = True

    @classmethod
    def open(cls, language: str, folder: Path | None, parse: bool = True) -> BuiltIn:
        if folder is None:
            raise InputError(
                f"there is no built-in model for {language}",
                f"Run `lexforge fetch stanza-{language}` and use the analyser stanza, or use"
                " spacy:NAME, lemmas or tokens.",
            )
        try:
            card = json.loads(read_text(folder / "model.json"))
            version, trained_on, checksum = card["format"], card["language"], card["checksum"]
        except (InputError, ValueError, KeyError, TypeError):
            raise InputError("holds no analyser model", _TRAIN_AGAIN, folder) from None
        if version != FORMAT:
            raise InputError("the model is for another version of lexforge", _TRAIN_AGAIN, folder)
        if trained_on != language:
            problem = f"the model is for {trained_on}, not {language}"
            raise InputError(problem, f"Name a model for {language}.", folder)
        return cls(language, folder.resolve(), checksum, parse)

    @property
    def signature(self) -> str:
        depth = "parse" if self.parses else "tag"
        return f"builtin|{self.language}|model:{self.checksum}|{depth}|lexforge:{__version__}"

    def is_lemma(self, word: str) -> bool:
        """Whether the model's dictionary has the word as a lemma."""
        return word in _model(self.folder, self.checksum).vocabulary.lemmas

    def analyse(self, texts: Iterable[str]) -> Iterator[list[Sentence]]:
        waiting: list[tuple[str, list[list[Token]]]] = []
        size = 0
        for text in texts:
            sentences = [
                list(words_of(part, self.language))
                for tokens in sentence_tokens(text, self.language)
                for part in _parts(tokens)
            ]
            waiting.append((text, sentences))
            size += sum(map(len, sentences)) or 1
            if size >= _BATCH:
                yield from self._finish(waiting)
                waiting, size = [], 0
        yield from self._finish(waiting)

    def _finish(self, texts: list[tuple[str, list[list[Token]]]]) -> Iterator[list[Sentence]]:
        labels = self._labels(words for _, sentences in texts for words in sentences)
        for text, sentences in texts:
            yield [_sentence(text, words, islice(labels, len(words))) for words in sentences]

    def _labels(self, sentences: Iterable[list[Token]]) -> Iterator[_Label]:
        batch: list[list[Token]] = []
        size = 0
        for words in sentences:
            batch.append(words)
            size += len(words)
            if size >= 2 * _BATCH:  # one text may be a whole book
                yield from _model(self.folder, self.checksum).label(batch, self.parses)
                batch, size = [], 0
        if batch:
            yield from _model(self.folder, self.checksum).label(batch, self.parses)


def _parts(tokens: list[Token]) -> Iterator[list[Token]]:
    """A sentence, or the pieces of one that is too long, cut after punctuation if possible."""
    start = 0
    while len(tokens) - start > LONGEST:
        limit = start + LONGEST
        pauses = (end for end in range(limit, start + 1, -1) if tokens[end - 1].text in ";:,")
        end = next(pauses, limit)
        yield tokens[start:end]
        start = end
    yield tokens[start:]


def _sentence(text: str, tokens: list[Token], labels: Iterable[_Label]) -> Sentence:
    offset = tokens[0].start
    words = (
        Word(number, form, *label, start - offset, end - offset)
        for number, ((form, start, end), label) in enumerate(zip(tokens, labels, strict=True), 1)
    )
    return Sentence(text[offset : tokens[-1].end], tuple(words), offset)


@lru_cache(maxsize=4)
def _model(folder: Path, checksum: str) -> _Model:
    """Load once a process. The checksum tells a model from one trained since in its place."""
    try:
        return _Model(folder)
    except (OSError, EOFError, ValueError, KeyError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"the model is damaged ({error})", _TRAIN_AGAIN, folder) from None


class _Model:
    def __init__(self, folder: Path) -> None:
        tables = json.loads(read_text(folder / "tables.json.gz"))
        with np.load(folder / "weights.npz") as arrays:
            self._network = Network(dict(arrays))
        self.vocabulary = WordForms(
            tables["endings"], tables["lemmas"], tables["irregular"], tables["accented"]
        )
        self._lemmatiser = Lemmatiser(self.vocabulary, tables["attested"])
        self._numbers = {name: number for number, name in enumerate(tables["features"])}
        self._classes: list[str] = tables["classes"]
        self._relations: list[str] = tables["relations"]
        self._root = self._relations.index("root")
        bundles = [bundle.split("|") for bundle in tables["bundles"]]
        self._features = [dict(item.split("=") for item in bundle[1:]) for bundle in bundles]
        fits = np.array(self._classes)[:, None] == np.array([bundle[0] for bundle in bundles])
        self._misfit = np.where(fits, 0, -np.inf).astype(np.float32)  # class by bundle
        self._joints = np.array([self._network.embed([self._numbers[name]]) for name in JOINTS])
        self._vector = lru_cache(maxsize=2**16)(self._embed)

    def _embed(self, form: str) -> Floats:
        names = self.vocabulary.features(form)
        return self._network.embed([self._numbers[n] for n in names if n in self._numbers])

    def label(self, sentences: Sequence[Sequence[Token]], parse: bool) -> Iterator[_Label]:
        """Label every word of every sentence."""
        lengths = [len(sentence) for sentence in sentences]
        forms = [form for words in sentences for form in as_read([word.text for word in words])]
        vectors = np.array([self._vector(form) for form in forms])
        vectors += self._joints[[j for words in sentences for j in joints([w[1:] for w in words])]]
        states = self._network.encode(vectors, lengths)
        class_scores, bundle_scores, ending_scores = self._network.tag(vectors, states)
        best = class_scores.argmax(1)
        classes = [self._classes[number] for number in best.tolist()]
        features = [self._features[n] for n in (bundle_scores + self._misfit[best]).argmax(1)]
        lemmas = map(self._lemmatiser.lemma, forms, classes, ending_scores)
        heads, relations = [0] * len(forms), [""] * len(forms)
        if parse:
            heads, scores = self._network.parse(states, lengths)
            scores[:, self._root] = np.where(heads, -np.inf, np.inf)
            relations = [self._relations[number] for number in scores.argmax(1).tolist()]
        return zip(lemmas, classes, features, heads, relations, strict=True)
