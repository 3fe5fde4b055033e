"""CoNLL-U, the file format of Universal Dependencies."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import groupby
from pathlib import Path

from lexforge.errors import InputError
from lexforge.records import Sentence, Word
from lexforge.text.decoding import read_lines

_COLUMNS = 10
_TEXT = re.compile(r"#\s*text\s*=(.*)")
_RANGE = re.compile(r"([0-9]{1,6})-([0-9]{1,6})")
_EMPTY_NODE = re.compile(r"[0-9]+\.[0-9]+")
_SEE_FORMAT = "Mend the line; universaldependencies.org/format.html describes the format."

_Row = tuple[int, list[str]]  # a line's number and columns


def read_conllu(path: str | Path) -> Iterator[Sentence]:
    """A file's sentences. Empty nodes and the XPOS, DEPS and MISC columns are left out."""
    return parse_conllu(read_lines(path), path)


def parse_conllu(lines: Iterable[str], path: str | Path | None = None) -> Iterator[Sentence]:
    """`read_conllu` for lines in hand; `path` is for error messages."""
    text = ""
    rows: list[_Row] = []
    for number, line in enumerate(lines, 1):
        if not line or line.isspace():
            if rows:
                yield _sentence(text, rows, path)
            text, rows = "", []
        elif line[0] == "#":
            if stated := _TEXT.match(line):
                text = stated[1].strip()
        else:
            columns = line.rstrip().split("\t")
            if len(columns) != _COLUMNS:
                problem = f"expected {_COLUMNS} tab-separated columns, found {len(columns)}"
                raise InputError(problem, _SEE_FORMAT, path, number)
            rows.append((number, columns))
    if rows:
        yield _sentence(text, rows, path)


@lru_cache(maxsize=4096)
def parse_features(column: str) -> Mapping[str, str]:
    """`Gender=Fem|Number=Sing` as a mapping, which words share and must not change."""
    return dict(item.split("=", 1) for item in column.split("|") if "=" in item)


def _sentence(text: str, rows: Sequence[_Row], path: str | Path | None) -> Sentence:
    words: list[_Row] = []
    tokens: list[list[str]] = []
    token_of_word: list[int] = []
    covered = 0
    for number, columns in rows:
        if columns[0] == str(len(words) + 1):
            words.append((number, columns))
            if len(words) > covered:
                tokens.append(columns)
            token_of_word.append(len(tokens) - 1)
        elif (span := _RANGE.fullmatch(columns[0])) and int(span[1]) == len(words) + 1:
            covered = int(span[2])
            tokens.append(columns)
        elif not _EMPTY_NODE.fullmatch(columns[0]):
            problem = f"expected word {len(words) + 1}, found {columns[0]!r}"
            raise InputError(problem, "Put a blank line after each sentence.", path, number)

    spans = _spans(text, tokens)
    if spans is None:
        text = "".join(t[1] + ("" if "SpaceAfter=No" in t[9] else " ") for t in tokens)
        spans = _spans(text, tokens) or []
        text = text.removesuffix(" ")

    heads = {str(head): head for head in range(len(words) + 1)} | {"_": 0}
    built: list[Word] = []
    for (number, columns), token in zip(words, token_of_word, strict=True):
        _, form, lemma, upos, _, features, head, deprel, _, _ = columns
        if head not in heads:
            problem = f"the head {head!r} is not a word of this sentence"
            raise InputError(problem, _SEE_FORMAT, path, number)
        built.append(
            Word(
                len(built) + 1,
                form,
                "" if lemma == "_" and form != "_" else lemma,
                "" if upos == "_" else upos,
                parse_features(features),
                heads[head],
                "" if deprel == "_" else deprel,
                *spans[token],
            )
        )
    return Sentence(text, tuple(built))


def _spans(text: str, tokens: Sequence[list[str]]) -> list[tuple[int, int]] | None:
    """Where each token lies in the text, or None if the text does not hold them all."""
    spans, end = [], 0
    for columns in tokens:
        start = text.find(columns[1], end)
        if start < 0:
            return None
        end = start + len(columns[1])
        spans.append((start, end))
    return spans


def format_conllu(sentence: Sentence, sentence_id: str | int) -> str:
    """One sentence, with its closing blank line."""
    text = sentence.text
    lines = [f"# sent_id = {sentence_id}", f"# text = {_cell(text)}"]
    # Words that share a span are the parts of one token. Words with no span stand alone.
    for _, group in groupby(sentence.words, lambda w: (w.start, w.end) if w.end else w.id):
        parts = list(group)
        start, end = parts[0].start, parts[0].end
        misc = "SpaceAfter=No" if end and text[end : end + 1].strip() else "_"
        if len(parts) > 1:
            token = [f"{parts[0].id}-{parts[-1].id}", _cell(text[start:end]), *"_" * 7, misc]
            lines.append("\t".join(token))
            misc = "_"
        lines.extend(_word_line(word, misc) for word in parts)
    return "\n".join(lines) + "\n\n"


def _word_line(word: Word, misc: str) -> str:
    names = sorted(word.feats, key=str.lower)
    features = "|".join(f"{name}={word.feats[name]}" for name in names)
    head = str(word.head) if word.deprel else ""
    columns = (word.form, word.lemma, word.upos, "", features, head, word.deprel, "", misc)
    return "\t".join((str(word.id), *map(_cell, columns)))


def _cell(value: str) -> str:
    return " ".join(value.split()) or "_"
