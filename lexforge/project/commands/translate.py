"""`translate`: a project's lexicon, grammar and what it has learned, put to work on text."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice
from pathlib import Path
from typing import Any, Generic, TypeVar, overload

from lexforge.errors import InputError
from lexforge.formats.grammar.patterns import unknown_name
from lexforge.formats.grammar.reader import ORDERS, Grammar
from lexforge.heap import seldom_collected
from lexforge.project.resources.analysers import analyser_for
from lexforge.project.resources.encoders import encoder_for, word_vectors_for
from lexforge.project.translators import grammar_for, knowledge_of, writes_capitals
from lexforge.project.workspace import Workspace, pair_of
from lexforge.records import Entry, Sentence
from lexforge.text.analysis import Analyser
from lexforge.text.decoding import normalise
from lexforge.translate import UNKNOWN
from lexforge.translate.translation import Translation
from lexforge.translate.translator import Knowledge, Options, Translator

Text = str | Sentence

Shown = TypeVar("Shown")

_SHARD = 40_000  # characters
_WORTH_WORKERS = 3  # shards, which take longer than starting other processes does


@dataclass
class _Job(Generic[Shown]):
    """All that a worker needs. Each makes its own translator, since one does not pickle."""

    knowledge: Knowledge
    options: Options
    analyser: Analyser
    show: Callable[[Translation], Shown]

    @cached_property
    def translator(self) -> Translator:
        return Translator(self.knowledge, self.options)


def _translate_shard(texts: Sequence[Text], job: _Job[Shown]) -> list[Shown]:
    translator, results = job.translator, []
    items = [normalise(text) if isinstance(text, str) else text for text in texts]
    analysed = translator.analyse(job.analyser, [text for text in items if isinstance(text, str)])
    with seldom_collected():
        for item in items:
            if isinstance(item, str):
                result = translator.translate(item, next(analysed))
            else:
                result = translator.translate(item.text, [replace(item, offset=0)])
            results.append(job.show(result))
    return results


def _shards(texts: Iterable[Text]) -> Iterator[list[Text]]:
    """Of like size, whether the texts are short messages or whole paragraphs."""
    shard: list[Text] = []
    size = 0
    for text in texts:
        shard.append(text)
        size += 1 + len(text if isinstance(text, str) else text.text)
        if size >= _SHARD:
            yield shard
            shard, size = [], 0
    if shard:
        yield shard


def _run(job: _Job[Shown], texts: Iterator[Text], workers: int | None) -> Iterator[Shown]:
    rest = _shards(texts)
    first = list(islice(rest, _WORTH_WORKERS if workers != 1 else 0))
    shards = chain(first, rest)
    if len(first) < _WORTH_WORKERS:
        for shard in shards:
            yield from _translate_shard(shard, job)
        return
    from lexforge.workers import Workers

    with Workers(workers) as pool:
        for results in pool.map(_translate_shard, shards, job, processes=True):
            yield from results


def _options(
    project: Workspace,
    grammar: Grammar | None,
    order: str | None,
    unknown: str | None,
    switches: Mapping[str, bool],
) -> Options:
    settings = project.config.translate
    order, unknown = order or settings.order, unknown or settings.unknown or UNKNOWN[0]
    if order and order not in ORDERS:
        raise unknown_name("order", order, ORDERS)
    if unknown not in UNKNOWN:
        raise unknown_name("treatment of unknown words", unknown, UNKNOWN)
    for name in switches:
        if grammar is None or not grammar.switches:
            raise InputError(f"there is no grammar with a switch {name!r}", "Leave it out.")
        if name not in grammar.switches:
            raise unknown_name("switch", name, grammar.switches)
    if order in ("sov", "svo") and not (grammar and grammar.constraints):
        project.reporter.note(f"Only a grammar can give {order} order, so learned order is used.")
        order = "learned"
    return Options(order, unknown, switches)


def translations(
    project: Workspace, texts: Iterable[Text], **options: Any
) -> Iterator[Translation]:
    """`translate` as a stream. The options are those of `shown`."""
    return shown(project, texts, _whole, **options)


def _whole(result: Translation) -> Translation:
    return result


def shown(
    project: Workspace,
    texts: Iterable[Text],
    show: Callable[[Translation], Shown],
    *,
    pair: str | None = None,
    order: str | None = None,
    unknown: str | None = None,
    analyser: str | Analyser | None = None,
    grammar: str | Path | None = None,
    switches: Mapping[str, bool] | None = None,
    encoder: str | Path | None = None,
    workers: int | None = None,
    entries: list[Entry] | None = None,
) -> Iterator[Shown]:
    """What `show` makes of each translation, on the worker, so that no more need be sent back.

    `entries` is a part of the lexicon that will do for these texts.
    """
    languages = pair_of(project, pair)
    chosen = grammar_for(project, languages, grammar)
    options = _options(project, chosen, order, unknown, switches or {})
    if analyser is None or isinstance(analyser, str):
        analyser = analyser_for(project, languages.source, analyser)
    knowledge = knowledge_of(project, languages, chosen, analyser, entries, options.order)
    known = (knowledge.entries, knowledge.rules, knowledge.corrections, knowledge.model)
    if entries is None and not (chosen or any(known)):
        raise InputError(
            f"there is no lexicon, grammar or rule for {languages}",
            f"Run `lexforge align` and `lexforge learn` with --pair {languages} on a parallel"
            " corpus, or import a dictionary.",
        )
    if model := encoder_for(project, encoder):
        knowledge = replace(knowledge, encoder=model.encode)
    elif vectors := word_vectors_for(project, languages.source):
        knowledge = replace(knowledge, vectors=vectors.encode)
    options = replace(options, capitals=writes_capitals(languages, knowledge))
    job, waiting = _Job(knowledge, options, analyser, show), iter(texts)
    first = list(islice(waiting, 1))
    if first and isinstance(first[0], str) and chosen and chosen.rules and not analyser.parses:
        project.reporter.note(
            f"The analyser does not parse {languages.source}, so little of the grammar can"
            f" apply. Run `lexforge fetch stanza-{languages.source}`, or give CoNLL-U."
        )
    # A neural model uses every core by itself, and would fill the memory once for each worker.
    heavy = model or analyser.signature.startswith(("stanza", "spacy"))
    yield from _run(job, chain(first, waiting), workers or (1 if heavy else None))


@overload
def translate(
    project: Workspace,
    text: Text,
    *,
    pair: str | None = ...,
    order: str | None = ...,
    unknown: str | None = ...,
    analyser: str | Analyser | None = ...,
    grammar: str | Path | None = ...,
    switches: Mapping[str, bool] | None = ...,
    encoder: str | Path | None = ...,
    workers: int | None = ...,
) -> Translation: ...
@overload
def translate(
    project: Workspace,
    text: list[str] | list[Sentence] | tuple[Text, ...] | Iterator[Text],
    *,
    pair: str | None = ...,
    order: str | None = ...,
    unknown: str | None = ...,
    analyser: str | Analyser | None = ...,
    grammar: str | Path | None = ...,
    switches: Mapping[str, bool] | None = ...,
    encoder: str | Path | None = ...,
    workers: int | None = ...,
) -> list[Translation]: ...
def translate(
    project: Workspace,
    text: Text | Iterable[Text],
    *,
    pair: str | None = None,
    order: str | None = None,
    unknown: str | None = None,
    analyser: str | Analyser | None = None,
    grammar: str | Path | None = None,
    switches: Mapping[str, bool] | None = None,
    encoder: str | Path | None = None,
    workers: int | None = None,
) -> Translation | list[Translation]:
    """Translate one text into a `Translation`, or several into a list of them.

    A text is a string, or a `Sentence` that is already analysed. `order` is `sov`, `svo`,
    `learned` or `source`, by default the grammar's. `unknown` is `gloss` or `spell`: what becomes
    of a word with no usable entry. `grammar` is a file to use in place of the pair's, and
    `switches` turns its optional phenomena on or off. `encoder` helps to choose among a word's
    signs. Many texts are shared among `workers`, by default one a core. Spans count characters of
    the text in composed form (NFC). No file is written.
    """
    results = translations(
        project,
        [text] if isinstance(text, Text) else text,
        pair=pair,
        order=order,
        unknown=unknown,
        analyser=analyser,
        grammar=grammar,
        switches=switches,
        encoder=encoder,
        workers=workers,
    )
    return next(results) if isinstance(text, Text) else list(results)
