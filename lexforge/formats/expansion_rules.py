"""The files that drive expansion: word formation, classifier nouns, weights and concepts."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn, TypeVar

from lexforge.errors import InputError
from lexforge.formats.lmf import INVERSES
from lexforge.formats.toml import parse_toml
from lexforge.text.decoding import read_lines, read_text

Change = tuple[str, str]  # what a base has, and what stands in its place
WEIGHT_TABLES = ("with_vectors", "without_vectors")
_T = TypeVar("_T")
_TAGS = ("NOUN", "VERB", "ADJ", "ADV")
_RELATIONS = tuple(dict.fromkeys([*INVERSES, *INVERSES.values()]))


@dataclass(frozen=True)
class SuffixRule:
    name: str
    base: str  # UD tags
    derived: str
    endings: tuple[Change, ...] = ()
    pairs: tuple[Change, ...] = ()  # whole words, where no ending fits
    score: float = 0.0  # how often the derived word can take the base's sign
    back: float = 0.0  # and the base the derived word's
    inflected: bool = False  # dictionaries list the derived words as forms, not as lemmas


@dataclass(frozen=True)
class VariantRule:
    name: str
    score: float
    letters: tuple[Change, ...] = ()  # anywhere in the word; `$` is its end
    pairs: tuple[Change, ...] = ()


@dataclass(frozen=True)
class Morphology:
    """How a language makes words from words."""

    suffixes: tuple[SuffixRule, ...] = ()
    variants: tuple[VariantRule, ...] = ()
    unrelated: frozenset[frozenset[str]] = frozenset()  # pairs that only look alike
    opposites: frozenset[frozenset[str]] = frozenset()
    negative_prefixes: tuple[str, ...] = ()
    verb_forms: tuple[Change, ...] = ()  # a form that every verb has
    plurals: tuple[Change, ...] = ()
    function_words: frozenset[str] = frozenset()
    too_general: frozenset[str] = frozenset()
    carrier: str = ""  # a phrase with {} in it, in which an encoder reads a word best


@dataclass(frozen=True)
class ClassifierRule:
    """A word is signed as `classifier` and then its base, found by ending, relation or list."""

    name: str
    classifier: str  # a source word, whose sign comes first
    score: float
    is_a: tuple[str, ...] = ()  # the word must be a kind of one of these
    base_is_a: tuple[str, ...] = ()
    bases: tuple[str, ...] = ()  # bases that need no wordnet to vouch for them
    endings: tuple[Change, ...] = ()
    relations: tuple[str, ...] = ()
    pairs: tuple[Change, ...] = ()
    unchecked: float = 0.0  # the score where only the ending speaks for it
    exceptions: tuple[str, ...] = ()


class _Table:
    """A TOML table whose values are checked as they are taken, and which has no others."""

    def __init__(self, values: Mapping[str, Any], path: Path, text: str, start: int = 0) -> None:
        self._values, self._path, self._text, self._start = dict(values), path, text, start

    def fail(self, near: str, problem: str, remedy: str) -> NoReturn:
        found = re.compile(near, re.MULTILINE).search(self._text, self._start)
        line = self._text.count("\n", 0, found.start() if found else self._start) + 1
        raise InputError(problem, remedy, self._path, line)

    def _take(self, key: str, default: Any, fits: Callable[[Any], bool], wanted: str) -> Any:
        value = self._values.pop(key, default)
        if value is None:
            self.fail("", f"this rule has no {key!r}", f"Add {key} = {wanted}.")
        if not fits(value):
            self.fail(rf"^[ \t]*{key}\b", f"{key} cannot be {value!r}", f"Give {wanted}.")
        return value

    def text(self, key: str) -> str:
        return str(self._take(key, None, lambda v: isinstance(v, str), "text in quotes"))

    def phrase(self, key: str) -> str:
        def fits(value: Any) -> bool:
            return isinstance(value, str) and "{}" in value

        return str(self._take(key, "{}", fits, 'a phrase with {} for the word, as "means {}"'))

    def tag(self, key: str) -> str:
        return str(self._take(key, None, lambda v: v in _TAGS, f"one of {', '.join(_TAGS)}"))

    def flag(self, key: str) -> bool:
        return bool(self._take(key, False, lambda v: isinstance(v, bool), "true or false"))

    def score(self, key: str, default: float | None = None) -> float:
        def fits(value: Any) -> bool:
            return type(value) in (int, float) and 0 <= value <= 1

        return float(self._take(key, default, fits, "a number from 0 to 1"))

    def number(self, key: str) -> float:
        def fits(value: Any) -> bool:
            return type(value) in (int, float) and abs(value) <= 100

        return float(self._take(key, 0.0, fits, "a number from -100 to 100"))

    def table(self, key: str) -> _Table:
        values = self._take(key, {}, lambda v: isinstance(v, dict), f"a table headed [{key}]")
        if not values:
            self.fail("", f"has no table [{key}]", "Copy it from the file that lexforge carries.")
        return _Table(values, self._path, self._text, max(0, self._text.find(f"[{key}]")))

    def words(self, key: str, among: tuple[str, ...] = ()) -> tuple[str, ...]:
        def fits(value: Any) -> bool:
            return isinstance(value, list) and all(
                isinstance(item, str) and (item in among or not among) for item in value
            )

        wanted = f"a list drawn from {', '.join(among)}" if among else "a list of words in quotes"
        return tuple(word.strip().lower() for word in self._take(key, [], fits, wanted))

    def changes(self, key: str, sign: str = ">") -> tuple[Change, ...]:
        found = []
        for item in self.words(key):
            before, _, after = (part.strip() for part in item.partition(sign))
            if item.count(sign) != 1 or before == after:
                remedy = f'Write two different sides, as "one {sign} other".'
                self.fail(f"(?i){re.escape(item)}", f"{item!r} is not a pair", remedy)
            found.append((before, after))
        return tuple(found)

    def rules(self, key: str, build: Callable[[_Table], _T]) -> tuple[_T, ...]:
        def fits(value: Any) -> bool:
            return isinstance(value, list) and all(isinstance(item, dict) for item in value)

        starts = (m.start() for m in re.finditer(rf"(?m)^[ \t]*\[\[{key}\]\]", self._text))
        return tuple(
            _Table(values, self._path, self._text, next(starts, 0)).read(build)
            for values in self._take(key, [], fits, f"tables headed [[{key}]]")
        )

    def read(self, build: Callable[[_Table], _T]) -> _T:
        result = build(self)
        for key in self._values:
            near = rf"^[ \t\[]*{re.escape(key)}"
            self.fail(near, f"unknown key {key!r}", "docs/expansion.md lists the keys.")
        return result


def _open(path: Path) -> _Table:
    text = read_text(path)
    return _Table(parse_toml(text, path), path, text)


def _suffix(rule: _Table) -> SuffixRule:
    return SuffixRule(
        rule.text("name"),
        rule.tag("base"),
        rule.tag("derived"),
        rule.changes("endings"),
        rule.changes("pairs"),
        score := rule.score("score"),
        rule.score("back", score),
        rule.flag("inflected"),
    )


def _variant(rule: _Table) -> VariantRule:
    return VariantRule(
        rule.text("name"),
        rule.score("score"),
        rule.changes("letters", "="),
        rule.changes("pairs", "="),
    )


def _morphology(file: _Table) -> Morphology:
    return Morphology(
        file.rules("suffix", _suffix),
        file.rules("variant", _variant),
        frozenset(map(frozenset, file.changes("unrelated", "/"))),
        frozenset(map(frozenset, file.changes("opposites", "/"))),
        file.words("negative_prefixes"),
        file.changes("verb_forms"),
        file.changes("plurals"),
        frozenset(file.words("function_words")),
        frozenset(file.words("too_general")),
        file.phrase("carrier"),
    )


def _classifier(rule: _Table) -> ClassifierRule:
    return ClassifierRule(
        rule.text("name"),
        rule.text("classifier").lower(),
        rule.score("score"),
        rule.words("is_a"),
        rule.words("base_is_a"),
        rule.words("bases"),
        rule.changes("endings"),
        rule.words("relations", _RELATIONS),
        rule.changes("pairs"),
        rule.score("unchecked", 0.0),
        rule.words("exceptions"),
    )


def read_morphology(path: Path) -> Morphology:
    """Read `lexicons/derivation/LANGUAGE.toml`."""
    return _open(path).read(_morphology)


def read_classifiers(path: Path) -> tuple[ClassifierRule, ...]:
    """Read `lexicons/classifiers/SRC-TGT.toml`."""
    return _open(path).read(lambda file: file.rules("rule", _classifier))


def read_weights(path: Path, names: Collection[str]) -> dict[str, dict[str, float]]:
    """Read `lexicons/expansion-weights.toml`: the weights of the named clues, in its two tables."""

    def weights(table: _Table) -> dict[str, float]:
        return {name: table.number(name) for name in names}

    return _open(path).read(lambda file: {k: file.table(k).read(weights) for k in WEIGHT_TABLES})


def read_concepts(path: Path) -> dict[str, float]:
    """Read how often each concept is meant, per million words: lines of `RATE<TAB>ILI ILI…`."""
    rates: dict[str, float] = {}
    for number, line in enumerate(read_lines(path), 1):
        if line.strip() and not line.startswith("#"):
            rate, *ilis = line.split()
            if not re.fullmatch(r"\d+(\.\d+)?", rate):
                raise InputError(f"{rate!r} is not a rate", "Start with a number.", path, number)
            rates.update(dict.fromkeys(ilis, float(rate)))
    return rates
