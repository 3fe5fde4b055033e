"""`stats`: what the store holds, how much of a text it covers, and which words to add next."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.formats.corpora.conllu import parse_conllu
from lexforge.formats.expansion_rules import read_morphology
from lexforge.project.lexicon import merged_lexicon
from lexforge.project.resources.analysers import analyser_for
from lexforge.project.resources.catalogue import given
from lexforge.project.workspace import Workspace, pair_of, reading, resource
from lexforge.records import CANDIDATE, OBSERVED_METHODS, Entry, Sentence, Word
from lexforge.text.decoding import read_lines
from lexforge.text.unpacking import files_in, suffix

_CONTENT = ("NOUN", "VERB", "ADJ", "ADV")
_LONGEST_PHRASE = 4  # words


@dataclass(frozen=True)
class MissingWord:
    """A lemma with no usable entry, and the store's best candidate for it, if any."""

    word: str
    pos: str
    count: int
    candidate: str = ""
    score: float | None = None


@dataclass(frozen=True)
class Coverage:
    """Counts of a text's content words. Each word counts once for every time that it occurs."""

    pair: str
    words: int
    covered: int
    percent: float
    methods: Mapping[str, int]  # the covered words, by the method of their first entry
    lemmas: int  # different ones
    covered_lemmas: int
    missing: Sequence[MissingWord]  # commonest first


def _sentences(project: Workspace, path: Path, language: str) -> Iterator[Sentence]:
    for file in files_in(path):
        lines = read_lines(file)
        opening = list(islice(lines, 50))
        first = next((line for line in opening if line.strip() and line[0] != "#"), "")
        if suffix(file) == ".conllu" or (first[:1] == "1" and first.count("\t") == 9):
            yield from parse_conllu(chain(opening, lines), file)
        else:
            analyser = analyser_for(project, language, parse=False)
            yield from chain.from_iterable(analyser.analyse(chain(opening, lines)))


def _lemma(word: Word) -> str:
    return (word.form if word.lemma in ("", "_") else word.lemma).lower()


def _is_content(word: Word, function_words: Collection[str]) -> bool:
    if word.upos:
        return word.upos in _CONTENT
    return word.form[:1].isalpha() and _lemma(word) not in function_words


def _entries(words: Sequence[Word], best: Mapping[str, Entry]) -> list[Entry | None]:
    """Each word's entry: its lemma's, or that of a phrase that it is in."""
    lemmas, forms = [_lemma(word) for word in words], [word.form.lower() for word in words]
    # A lemma found without a tag is only a guess, so the word as written may stand in for it.
    found = [
        best.get(lemma) or (None if word.upos else best.get(form))
        for word, lemma, form in zip(words, lemmas, forms, strict=True)
    ]
    for start in range(len(words)):
        for end in range(start + 2, min(start + _LONGEST_PHRASE, len(words)) + 1):
            phrase = best.get(" ".join(forms[start:end])) or best.get(" ".join(lemmas[start:end]))
            if phrase:
                found[start:end] = [entry or phrase for entry in found[start:end]]
    return found


def _method(entry: Entry) -> str:
    observed = (method for method in entry.methods if method in OBSERVED_METHODS)
    return next(chain(observed, entry.methods, ["import"]))


def _by_word(entries: Iterable[Entry]) -> dict[str, Entry]:
    """The first of each word's entries."""
    return {entry.source.lower(): entry for entry in reversed(list(entries))}


def coverage(
    project: Workspace, text: str | Path, *, pair: str | None = None, limit: int = 30
) -> Coverage:
    """Count the content words of a text that have a usable entry, and list those that have none.

    `text` is a file of plain text or CoNLL-U, or a folder of them. Content words are nouns, verbs,
    adjectives and adverbs, but not names. The `limit` commonest missing words are returned.
    """
    languages = pair_of(project, pair)
    best = _by_word(entry for entry in merged_lexicon(project, languages) if entry.usable)
    rules = resource(project, f"lexicons/derivation/{languages.source}.toml")
    function_words = read_morphology(rules).function_words if rules else frozenset()

    methods, missing, seen = Counter[str](), Counter[str](), set()
    tags: dict[str, str] = {}
    for sentence in _sentences(project, given(project, text), languages.source):
        for word, entry in zip(sentence.words, _entries(sentence.words, best), strict=True):
            if _is_content(word, function_words):
                seen.add(lemma := _lemma(word))
                if entry:
                    methods[_method(entry)] += 1
                else:
                    missing[lemma] += 1
                    tags.setdefault(lemma, word.upos)
    covered, total = methods.total(), methods.total() + missing.total()
    if not total:
        raise InputError("has no content words", f"Give a text in {languages.source}.", text)

    candidates: dict[str, Entry] = {}
    if project.db.exists():
        from lexforge.store import entries

        with reading(project) as db:
            candidates = _by_word(
                e for e in entries.of_pair(db, languages) if e.status == CANDIDATE
            )
    wanted = []
    for lemma, count in sorted(missing.items(), key=lambda item: (-item[1], item[0]))[:limit]:
        guess = candidates.get(lemma, Entry(lemma, ""))
        wanted.append(MissingWord(lemma, tags[lemma], count, guess.target, guess.score))
    return Coverage(
        str(languages),
        total,
        covered,
        round(100 * covered / total, 1),
        dict(methods.most_common()),
        len(seen),
        len(seen) - len(missing),
        wanted,
    )


def stats(project: Workspace, *, pair: str | None = None) -> list[dict[str, Any]]:
    """For one pair, or for each in the store: totals, entries by method, and runs."""
    from lexforge.store import entries
    from lexforge.store.stats import statistics

    with reading(project) as db:
        own = pair_of(project, pair)
        pairs = [own] if pair else sorted(entries.pairs(db), key=lambda p: p != own) or [own]
        return [statistics(db, each) for each in pairs]
