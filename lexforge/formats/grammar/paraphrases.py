"""A grammar's paraphrases: plain words for shorthand, fixed phrases and idioms."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from pathlib import Path
from typing import Any, NamedTuple

from lexforge.errors import InputError
from lexforge.formats.grammar.patterns import (
    UPOS,
    Names,
    Pattern,
    parse_pattern,
    regular_expression,
)
from lexforge.formats.grammar.values import choice, required, table_of, texts_of, typed, words_of
from lexforge.text.decoding import read_text

SHORT, PHRASE, SENSE, IDIOM = KINDS = ("short", "phrase", "sense", "idiom")
HEADER = ("kind", "phrase", "paraphrase", "where")
GROUP = re.compile(r"<(?:([\w-]+) )?(\d)>")  # <2>, or <table 2>

_LIST = re.compile(r"@([\w-]*\w)")
_BREAK = re.compile(r"\s*\n\s*")
_WHOLE_WORDS = r"(?!(?<=\w)\w)"
_MOST_VARIANTS = 1000  # of one row


@dataclass(frozen=True)
class Rewrite:
    """A regular expression over the text, tried only where one of its `cues` is found."""

    name: str
    expression: str
    put: str
    cues: frozenset[str]  # words, signs, or 0 for any digit
    word: str = ""  # it stands down if a person has given this a sign

    @cached_property
    def find(self) -> re.Pattern[str]:
        """Compiled on use, as a sentence needs few of a grammar's rewrites."""
        try:
            return re.compile(f"(?i){_WHOLE_WORDS}(?:{self.expression}){_WHOLE_WORDS}")
        except (re.error, OverflowError, RecursionError) as error:
            problem = f"rewrite {self.name}: {getattr(error, 'msg', error)}"
            raise InputError(problem, "Mend its find, or a list or shape in it.") from None


class Paraphrase(NamedTuple):
    kind: str
    phrase: str
    plain: str
    where: Pattern | None


@dataclass(frozen=True)
class Paraphrases:
    """docs/grammar.md describes the fields."""

    language: str = ""
    listed: tuple[Paraphrase, ...] = ()
    dependents: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # class and relation
    literal: Pattern | None = None
    warn: str = ""
    rewrites: list[Rewrite] = field(default_factory=list)


def expanded(text: str, lists: Mapping[str, Collection[str]], shapes: Mapping[str, str]) -> str:
    """A regular expression on one line, with each `@name` of a list or a shape written out."""

    def written_out(found: re.Match[str]) -> str:
        if choice(found[1], [*shapes, *lists], "list or shape") in shapes:
            return f"(?:{shapes[found[1]]})"
        words = sorted(lists[found[1]], key=len, reverse=True)
        return f"(?:{'|'.join(map(re.escape, words))})"

    return _LIST.sub(written_out, _BREAK.sub("", text))


def rewrite_of(
    table: Any,
    lists: Mapping[str, Collection[str]],
    shapes: Mapping[str, str],
    tables: Collection[str],
) -> Rewrite:
    table_of(table, "rewrite", ("name", "cues", "find", "put", "word"))
    written = required(table, "find")
    groups = regular_expression(_LIST.sub("_", _BREAK.sub("", written))).groups
    put = typed(table.get("put", ""), str, "put")
    for name, group in GROUP.findall(put):
        if name:
            choice(name, tables, "table")
        if int(group) > groups:
            raise InputError(f"find has no group {group}", "Put that part of it in brackets.")
    cues = frozenset(words_of(table.get("cues", ""), "cues"))
    word = typed(table.get("word", ""), str, "word")
    return Rewrite(table["name"], expanded(written, lists, shapes), put, cues, word)


def read_paraphrases(value: Any, beside: Callable[[str], Path], names: Names) -> Paraphrases:
    table = table_of(value, "paraphrase", ("language", "files", "dependents", "literal", "warn"))
    dependents: dict[str, tuple[str, str]] = {}
    for key, words in texts_of(table.get("dependents", {}), "dependents").items():
        upos, _, relation = key.partition(" ")
        dependents |= dict.fromkeys(words.split(), (choice(upos, UPOS, "class"), relation or "dep"))
    literal = typed(table.get("literal", ""), str, "literal")
    files = map(beside, words_of(table.get("files", []), "files"))
    return Paraphrases(
        typed(table.get("language", ""), str, "language"),
        tuple(row for file in files for row in _rows(file, names)),
        dependents,
        parse_pattern(literal, names) if literal else None,
        typed(table.get("warn", ""), str, "warn"),
    )


def _rows(file: Path, names: Names) -> Iterator[Paraphrase]:
    for number, line in enumerate(read_text(file).splitlines(), 1):
        cells = [cell.strip() for cell in line.split("\t")]
        if not any(cells) or cells[0].startswith("#") or tuple(cells[:3]) == HEADER[:3]:
            continue
        try:
            yield from _variants(cells, names)
        except InputError as error:
            raise InputError(error.problem, error.remedy, file, number) from None


def _variants(cells: list[str], names: Names) -> Iterator[Paraphrase]:
    kind, phrase, plain, where = (*cells, "", "", "")[:4]
    if not (any(map(str.isalnum, phrase)) and plain):
        remedy = f"Give the columns {', '.join(HEADER)}, with tabs between."
        raise InputError("a row needs a phrase and its paraphrase", remedy)
    if choice(kind, KINDS, "kind") in (SHORT, PHRASE) and where:
        raise InputError(f"a {kind} is replaced before any analysis", "Make it a sense.")
    pattern = parse_pattern(where, names) if where else None
    options = [word.split("|") for word in phrase.lower().split()]
    for count, words in enumerate(product(*options)):
        if count == _MOST_VARIANTS:
            raise InputError("a phrase has too many variants", "Split it into several rows.")
        if any(map(str.isalnum, "".join(words))):
            yield Paraphrase(kind, " ".join(filter(None, words)), plain, pattern)
