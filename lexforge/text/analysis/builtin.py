"""The built-in analyser: rules split the words, and a small network tags and parses them."""

from __future__ import annotations

import json
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice, pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np

from lexforge.errors import InputError
from lexforge.records import Sentence, Word
from lexforge.text.analysis.lemmatiser import Lemmatiser
from lexforge.text.analysis.network import Floats, Network
from lexforge.text.analysis.readings import Numbers, Readings, WordReading
from lexforge.text.analysis.splitting import LATER_PART, Split, short_parts, split
from lexforge.text.analysis.word_forms import JOINTS, WordForms, as_read, joints
from lexforge.text.analysis.word_tables import FILE, FORMER_FILE, read_tables
from lexforge.text.decoding import read_text
from lexforge.text.sentence_breaks import sentence_tokens
from lexforge.text.tokens import Token, words_of
from lexforge.version import __version__

FORMAT = 2  # the tables of format 1 were all JSON
_BATCH = 12000  # words; each step of a layer reads all its weights, however few sentences it has
_SKIMMED = 6000
_UNMET, _UNSURE = -1, -2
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
        if version not in (1, FORMAT):
            raise InputError("the model is for another version of lexforge", _TRAIN_AGAIN, folder)
        if trained_on != language:
            problem = f"the model is for {trained_on}, not {language}"
            raise InputError(problem, f"Name a model for {language}.", folder)
        return cls(language, folder.resolve(), checksum, parse)

    @property
    def signature(self) -> str:
        depth = "parse" if self.parses else "tag"
        return f"builtin|{self.language}|model:{self.checksum}|{depth}|lexforge:{__version__}"

    def reduce_with_files(self) -> tuple[Any, ...]:
        """For a cluster's workers, which need not have the model's folder."""
        names = "model.json", "weights.npz", FILE, FORMER_FILE
        files = {n: (self.folder / n).read_bytes() for n in names if (self.folder / n).is_file()}
        return _from_files, (vars(self), files)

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
                for part in short_parts(tokens, [token.text for token in tokens])
            ]
            waiting.append((text, sentences))
            size += sum(map(len, sentences)) or 1
            if size >= _BATCH:
                yield from self._finish(waiting)
                waiting, size = [], 0
        yield from self._finish(waiting)

    def skim(self, texts: Sequence[str]) -> Readings:
        """Word classes and lemmas alone, from the model's small tagger."""
        return _model(self.folder, self.checksum).skim(split(texts, self.language))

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


_received: dict[str, TemporaryDirectory[str]] = {}  # by checksum, until the process ends


def _from_files(fields: dict[str, Any], files: Mapping[str, bytes]) -> BuiltIn:
    if fields["checksum"] not in _received:
        folder = TemporaryDirectory(prefix="lexforge-")
        for name, content in files.items():
            Path(folder.name, name).write_bytes(content)
        _received.setdefault(fields["checksum"], folder)
    return replace(BuiltIn(**fields), folder=Path(_received[fields["checksum"]].name))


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
        tables = read_tables(folder, json.loads(read_text(folder / "model.json"))["format"])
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
        tagged = self._network.tag(vectors, states)
        best = self._network.scores("classes", tagged).argmax(1)
        bundle_scores = self._network.scores("bundles", tagged)
        classes = [self._classes[number] for number in best.tolist()]
        features = [self._features[n] for n in (bundle_scores + self._misfit[best]).argmax(1)]
        only = list(map(self._lemmatiser.only_lemma, forms, classes))
        scores = iter(self._network.scores("endings", tagged[[lemma is None for lemma in only]]))
        lemmas = [
            self._lemmatiser.lemma(form, upos, next(scores)) if lemma is None else lemma
            for lemma, form, upos in zip(only, forms, classes, strict=True)
        ]
        heads, relations = [0] * len(forms), [""] * len(forms)
        if parse:
            heads, by_relation = self._network.parse(states, lengths)
            by_relation[:, self._root] = np.where(heads, -np.inf, np.inf)
            relations = [self._relations[number] for number in by_relation.argmax(1).tolist()]
        return zip(lemmas, classes, features, heads, relations, strict=True)

    def skim(self, text: Split) -> Readings:
        """Lemmas are sought once for each word and class, unless the network must choose."""
        kinds, lengths = text.kinds, np.diff(text.sentences)
        # As in `as_read`, a sentence with no small letter is read in lower case.
        small = np.array([not f"{form}A".isupper() for _, form, _ in kinds], bool)[text.words]
        capitals = np.diff(np.append(0, np.cumsum(small))[text.sentences]) == 0
        met, words = np.unique(2 * text.words + np.repeat(capitals, lengths), return_inverse=True)
        kinds = [kinds[number] for number in (met // 2).tolist()]
        forms = [
            form.lower() if lowered else form
            for (_, form, _), lowered in zip(kinds, (met % 2).tolist(), strict=True)
        ]
        if not forms:
            return Readings([], words, text.starts)
        vectors = np.array(list(map(self._vector, forms)))
        vectors += self._joints[[part for _, _, part in kinds]]

        read: list[WordReading] = []
        chosen: dict[tuple[int, str], int] = {}
        width, result = len(self._classes), np.empty(len(words), np.int32)
        sure = np.full(len(kinds) * width, _UNMET, np.int32)  # the reading of each kind and class

        def reading(key: int, lemma: str) -> int:
            (token, form, part), upos = kinds[key // width], self._classes[key % width]
            if (number := chosen.setdefault((key, lemma), len(read))) == len(read):
                read.append(WordReading(token, form, part == LATER_PART, lemma, upos))
            return number

        for places, sizes in _of_like_length(text.sentences):
            own, rows = np.unique(words[places], return_inverse=True)
            skimmed = self._network.skim(vectors[own], rows, sizes)
            classes = self._network.skimmed_scores("classes", skimmed).argmax(1)
            keys = words[places] * width + classes
            for key in set(keys[sure[keys] == _UNMET].tolist()):
                lemma = self._lemmatiser.only_lemma(forms[key // width], self._classes[key % width])
                sure[key] = _UNSURE if lemma is None else reading(key, lemma)
            result[places], unsure = sure[keys], sure[keys] == _UNSURE
            scores = self._network.skimmed_scores("endings", skimmed[unsure])
            result[places[unsure]] = [
                reading(k, self._lemmatiser.lemma(forms[k // width], self._classes[k % width], row))
                for k, row in zip(keys[unsure].tolist(), scores, strict=True)
            ]
        return Readings(read, result, text.starts)


def _of_like_length(starts: Numbers) -> Iterator[tuple[Numbers, list[int]]]:
    """Batches of sentences, as their words' places and their lengths. These need fewest steps."""
    order = np.argsort(np.diff(starts), kind="stable")
    lengths = np.diff(starts)[order]
    ends = np.cumsum(lengths)
    places = np.repeat(starts[order] - (ends - lengths), lengths) + np.arange(ends[-1])
    cuts = np.unique(np.append(np.searchsorted(ends, range(0, ends[-1], _SKIMMED)), len(ends)))
    for first, last in pairwise(cuts.tolist()):
        yield places[ends[first] - lengths[first] : ends[last - 1]], lengths[first:last].tolist()
