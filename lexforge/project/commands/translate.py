"""`translate`: a project's lexicon, grammar and learned rules, put to work on text."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache, partial
from itertools import tee
from pathlib import Path
from typing import overload

from lexforge.errors import InputError
from lexforge.formats.grammar.patterns import unknown_name
from lexforge.formats.grammar.reader import ORDERS, Grammar, read_grammar
from lexforge.formats.grammar.rules import read_rules
from lexforge.languages import Pair, is_signed
from lexforge.project.analysers import analyser_for
from lexforge.project.catalogue import given
from lexforge.project.lexicon import merged_lexicon
from lexforge.project.workspace import Workspace, pair_of, reading, resource
from lexforge.records import Entry, Rule, Sentence
from lexforge.text.analysis import Analyser
from lexforge.text.analysis.plain import has_lemmas
from lexforge.text.decoding import normalise
from lexforge.translate import UNKNOWN
from lexforge.translate.attestation import MIN_COUNT
from lexforge.translate.translation import Translation
from lexforge.translate.translator import Options, Translator

Text = str | Sentence


@lru_cache(maxsize=4)
def _grammar(path: Path, modified: int) -> Grammar:
    return read_grammar(path)


@lru_cache(maxsize=4)
def _rules(path: Path, modified: int) -> tuple[Rule, ...]:
    return tuple(read_rules(path))


def grammar_for(project: Workspace, pair: Pair, file: str | Path | None = None) -> Grammar | None:
    """The grammar in `file`, else the project's for the pair, else the embedded one."""
    configured = project.config.translate.grammar if pair == pair_of(project) else ""
    if file is None and configured:
        file = resource(project, configured) or project.root / configured
    path = given(project, file) if file else resource(project, f"translator/{pair}.grammar.toml")
    if path is None:
        return None
    return (
        _grammar(path.resolve(), path.stat().st_mtime_ns) if path.exists() else read_grammar(path)
    )


def stored_rules(project: Workspace, pair: Pair) -> list[Rule]:
    """The rules that the store holds for a pair, with the counts of all its corpora added up."""
    if not project.db.exists():
        return []
    from lexforge.store import runs

    with reading(project) as db:
        return runs.rules(db, pair)


def rules_for(project: Workspace, pair: Pair) -> list[Rule]:
    """The store's learned rules, and the shipped ones for patterns that the store hardly knows."""
    stored = stored_rules(project, pair)
    path = resource(project, f"translator/{pair}.rules.tsv")
    known = {(r.kind, r.sentence_type, r.pattern) for r in stored if r.total >= MIN_COUNT}
    shipped = _rules(path, path.stat().st_mtime_ns) if path else ()
    return stored + [r for r in shipped if (r.kind, r.sentence_type, r.pattern) not in known]


def _is_lemma(language: str, word: str) -> bool:
    """Whether simplemma's dictionary has the word as a lemma."""
    if not word or not has_lemmas(language):
        return False
    import simplemma

    return bool(simplemma.is_known(word, language) and simplemma.lemmatize(word, language) == word)


def _writes_capitals(pair: Pair, entries: list[Entry]) -> bool:
    """Glosses are capitals, whatever code the sign language goes by."""
    capitals = sum(entry.target.isupper() for entry in entries[:1000])
    return is_signed(pair.target) or 2 * capitals > len(entries[:1000])


def _translator(
    project: Workspace,
    pair: Pair,
    grammar: Grammar | None,
    options: Options,
    analyser: Analyser,
    given: list[Entry] | None,
) -> Translator:
    entries = merged_lexicon(project, pair) if given is None else given
    rules = rules_for(project, pair)
    if given is None and not (grammar or entries or rules):
        raise InputError(
            f"there is no lexicon, grammar or rule for {pair}",
            f"Run `lexforge align` and `lexforge learn` with --pair {pair} on a parallel corpus,"
            " or import a dictionary.",
        )
    options = replace(options, capitals=_writes_capitals(pair, entries))
    # The built-in model has its dictionary loaded already; simplemma's takes a second.
    is_lemma = getattr(analyser, "is_lemma", partial(_is_lemma, pair.source))
    return Translator(entries, grammar, rules, options, is_lemma)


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
    project: Workspace,
    texts: Iterable[Text],
    *,
    pair: str | None = None,
    order: str | None = None,
    unknown: str | None = None,
    analyser: str | Analyser | None = None,
    grammar: str | Path | None = None,
    switches: Mapping[str, bool] | None = None,
    entries: list[Entry] | None = None,
) -> Iterator[Translation]:
    """`translate` as a stream. `entries` is a part of the lexicon that will do for these texts."""
    languages = pair_of(project, pair)
    chosen = grammar_for(project, languages, grammar)
    options = _options(project, chosen, order, unknown, switches or {})
    if analyser is None or isinstance(analyser, str):
        analyser = analyser_for(project, languages.source, analyser)
    reader = analyser
    translator = _translator(project, languages, chosen, options, reader, entries)

    def analyse(raw: Iterable[str]) -> Iterator[list[Sentence]]:
        if chosen and chosen.rules and not reader.parses:
            project.reporter.note(
                f"The analyser does not parse {languages.source}, so little of the grammar can"
                f" apply. Run `lexforge fetch stanza-{languages.source}`, or give CoNLL-U."
            )
        yield from reader.analyse(raw)

    items, ahead = tee(normalise(text) if isinstance(text, str) else text for text in texts)
    analysed = analyse(text for text in ahead if isinstance(text, str))
    for item in items:
        if isinstance(item, str):
            yield translator.translate(item, next(analysed))
        else:
            yield translator.translate(item.text, [replace(item, offset=0)])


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
) -> Translation | list[Translation]:
    """Translate one text into a `Translation`, or several into a list of them.

    A text is a string, or a `Sentence` that is already analysed. `order` is `sov`, `svo`,
    `learned` or `source`, by default the grammar's. `unknown` is `gloss` or `spell`: what becomes
    of a word with no usable entry. `grammar` is a file to use in place of the pair's, and
    `switches` turns its optional phenomena on or off. Spans count characters of the text in
    composed form (NFC). No file is written.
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
    )
    return next(results) if isinstance(text, Text) else list(results)
