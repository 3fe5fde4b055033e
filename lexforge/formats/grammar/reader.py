"""Grammar files: how the words and trees of one language become the glosses of another."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeVar

from lexforge.errors import InputError
from lexforge.formats.grammar.patterns import (
    Names,
    Pattern,
    parse_pattern,
    regular_expression,
    unknown_name,
)
from lexforge.formats.grammar.precedence import HEAD, Constraint, CycleFound, predecessors
from lexforge.formats.toml import parse_toml
from lexforge.text.decoding import read_text

ORDERS = ("sov", "svo", "learned", "source")
PLACEHOLDER = re.compile(r"<([\w-]+)>")

_SECTIONS = (
    "default_order", "switches", "notation", "marks", "negation", "learning", "words",
    "expressions", "derivations", "patterns", "rule", "roles", "order",
)  # fmt: skip
_FLAGS = ("drop", "spell", "guess", "join")
_TEXTS = ("gloss", "write", "before", "after")
_SETTINGS = ("set", "set_head", "add")
_RULE_KEYS = ("name", "match", "when", "base", "attach", "mark", "scope")
_SCOPES = ("word", "phrase", "sentence")
_SETTABLE = ("lemma", "upos", "deprel")
_KINDS = {str: "text in quotes", bool: "true or false", dict: "a table", list: "a list"}

T = TypeVar("T")


@dataclass(frozen=True)
class Derivation:
    """How to find the word that another was made from: *gatinho* from *gato*."""

    endings: Mapping[str, tuple[str, ...]]  # each with what may stand in its place
    irregular: Mapping[str, str]
    exceptions: frozenset[str]
    bases: frozenset[str]  # empty when any real word will do
    inflection: re.Pattern[str] | None  # taken off first


@dataclass(frozen=True)
class TransferRule:
    """What to do to each word that `match` picks out. docs/grammar.md describes the actions."""

    name: str
    match: Pattern
    when: tuple[str, ...] = ()
    drop: bool = False
    spell: bool = False
    guess: bool = False
    join: bool = False
    gloss: str = ""
    write: str = ""
    before: str = ""
    after: str = ""
    set: Mapping[str, str] = field(default_factory=dict)
    set_head: Mapping[str, str] = field(default_factory=dict)
    add: Mapping[str, str] = field(default_factory=dict)
    base: Derivation | None = None
    attach: Pattern | None = None
    mark: str = ""
    scope: str = "word"


@dataclass(frozen=True)
class Grammar:
    """A grammar file's content. The empty grammar changes nothing."""

    default_order: str = "learned"
    switches: Mapping[str, bool] = field(default_factory=dict)
    spelled: str = "<letters>"
    marks: Mapping[str, str] = field(default_factory=dict)
    negative_words: frozenset[str] = frozenset()
    negative_signs: re.Pattern[str] | None = None
    tables: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    expressions: Mapping[str, str] = field(default_factory=dict)
    rules: tuple[TransferRule, ...] = ()
    roles: Mapping[str, Pattern] = field(default_factory=dict)
    constraints: tuple[Constraint, ...] = ()
    fixed_roles: frozenset[str] = frozenset()  # no learned rule moves these
    trailing_roles: frozenset[str] = frozenset()  # these follow their head wherever it goes
    labels: Mapping[str, str] = field(default_factory=dict)  # a corpus's annotation, as ours
    path: Path | None = None


def holds(when: Collection[str], on: Collection[str]) -> bool:
    """Whether a rule's `when` is met, given the switches and the order that are on."""
    return all(name[1:] not in on if name[0] == "!" else name in on for name in when)


def read_grammar(path: str | Path) -> Grammar:
    """Read and check a grammar, down to the cycles that any `--order` would meet."""
    return parse_grammar(read_text(path), Path(path))


def parse_grammar(text: str, path: Path | None = None) -> Grammar:
    """`read_grammar` for text in hand; `path` is for error messages."""
    return _Reader(text, path).grammar(parse_toml(text, path))


def _typed(value: Any, kind: type[T], key: str) -> T:
    if not isinstance(value, kind):
        raise InputError(f"{key} cannot be {str(value)[:40]!r}", f"Give {_KINDS[kind]}.")
    return value


def _required(table: Mapping[str, Any], key: str) -> str:
    if not _typed(table.get(key, ""), str, key).strip():
        raise InputError(f"{key} is missing", f'Add {key} = "…".')
    return str(table[key])


def _choice(value: Any, known: Collection[str], what: str) -> str:
    if _typed(value, str, what) not in known:
        raise unknown_name(what, value, known)
    return str(value)


def _table(value: Any, name: str, keys: Collection[str]) -> dict[str, Any]:
    for key in _typed(value, dict, name):
        _choice(key, keys, "key")
    return dict(value)


def _texts(value: Any, key: str) -> dict[str, str]:
    return {name: _typed(text, str, name) for name, text in _typed(value, dict, key).items()}


def _words(value: Any, key: str) -> list[str]:
    """Words separated by white space, or a list, whose items may hold spaces."""
    if isinstance(value, list):
        return [word for item in value if (word := _typed(item, str, key).strip())]
    return _typed(value, str, key).split()


class _Reader:
    def __init__(self, text: str, path: Path | None) -> None:
        self.text, self.path = text, path
        self.lists: dict[str, Collection[str]] = {}
        self.names = Names(self.lists)
        self.tables: dict[str, dict[str, str]] = {}
        self.switches: dict[str, bool] = {}
        self.marks: dict[str, str] = {}
        self.derivations: dict[str, Derivation] = {}

    def line(self, section: str, name: str = "", number: int = 0) -> int | None:
        """Where a key of a section is, or the `number`th `[[section]]`, as far as text shows."""
        starts = list(re.finditer(rf"(?m)^[ \t\[]*{re.escape(section)}\b[ \t]*[\].=]", self.text))
        if not starts:
            return None
        start = starts[min(number, len(starts) - 1)].start()
        key = re.compile(rf"""(?m)^[ \t]*(\[\w+\.)?["']?{re.escape(name)}["']?[ \t]*[=\]]""")
        found = key.search(self.text, start) if name else None
        return self.text.count("\n", 0, found.start() if found else start) + 1

    @contextmanager
    def at(self, section: str, name: str = "", number: int | None = None) -> Iterator[None]:
        """Give the errors raised inside their place in the file."""
        try:
            yield
        except InputError as error:
            if error.line is not None:
                raise
            line = self.line(section, name) if number is None else self.line(section, "", number)
            problem = f"{section} {name}: {error.problem}" if name else error.problem
            raise InputError(problem, error.remedy, self.path, line or 1) from None

    def items(self, data: Mapping[str, Any], section: str) -> dict[str, Any]:
        with self.at(section):
            return _typed(data.get(section, {}), dict, section)

    def listed(self, data: Mapping[str, Any], section: str) -> Iterator[tuple[int, str, Any]]:
        with self.at(section):
            if not isinstance(data.get(section, []), list):
                raise InputError(f"{section} is not a list", f"Start each with [[{section}]].")
        for number, table in enumerate(data.get(section, [])):
            with self.at(section, number=number):
                name = _required(_typed(table, dict, section), "name")
            yield number, name, table

    def grammar(self, data: dict[str, Any]) -> Grammar:
        for section in data:
            with self.at(section):
                _choice(section, _SECTIONS, "section")
        self.vocabulary(data)
        rules = []
        self.names.rules = {name for _, name, _ in self.listed(data, "rule")}
        for name, text in self.items(data, "patterns").items():
            with self.at("patterns", name):
                self.names.patterns[name] = self.pattern(text)
        for number, name, table in self.listed(data, "rule"):
            with self.at("rule", name, number):
                rules.append(self.rule(table))
        roles = {}
        for name, text in self.items(data, "roles").items():
            with self.at("roles", name):
                if name == HEAD or not re.fullmatch(r"[\w-]+", name):
                    raise InputError("a role cannot have this name", "Choose another single word.")
                roles[name] = self.pattern(text)
        with self.at("default_order"):
            order = _choice(data.get("default_order", "sov"), ORDERS, "order")
        with self.at("notation"):
            notation = _table(data.get("notation", {}), "notation", ["spelled"])
            spelled = _template(notation.get("spelled", Grammar.spelled), ("letters", "word"))
        with self.at("negation"):
            negation = _table(data.get("negation", {}), "negation", ["words", "signs"])
            negative_words = self.word_set(negation, "words")
            signs = _typed(negation.get("signs", ""), str, "signs")
            negative_signs = regular_expression(signs) if signs else None
        with self.at("expressions"):
            expressions = _texts(data.get("expressions", {}), "expressions")
        with self.at("learning"):
            learning = _table(data.get("learning", {}), "learning", ["fixed", "trailing", "labels"])
            fixed, trailing = (
                frozenset(_choice(role, roles, "role") for role in _words(learning.get(k, ""), k))
                for k in ("fixed", "trailing")
            )
            labels = _texts(learning.get("labels", {}), "labels")
        return Grammar(
            default_order=order,
            switches=self.switches,
            spelled=spelled,
            marks=self.marks,
            negative_words=negative_words,
            negative_signs=negative_signs,
            tables=self.tables,
            expressions={words.lower(): gloss for words, gloss in expressions.items()},
            rules=tuple(rules),
            roles=roles,
            constraints=self.constraints(data, [HEAD, *roles]),
            fixed_roles=fixed,
            trailing_roles=trailing,
            labels=labels,
            path=self.path,
        )

    def vocabulary(self, data: Mapping[str, Any]) -> None:
        for name, value in self.items(data, "switches").items():
            with self.at("switches", name):
                if name in ORDERS:
                    raise InputError("this is the name of an order", "Choose another name.")
                self.switches[name] = _typed(value, bool, name)
        for name, value in self.items(data, "marks").items():
            with self.at("marks", name):
                self.marks[name] = _template(value, ["glosses"])
                if value.count("<glosses>") != 1:
                    raise InputError("a mark needs <glosses> once", 'Try "{<glosses>}(q)".')
        for name, value in self.items(data, "words").items():
            with self.at("words", name):
                if isinstance(value, dict):
                    self.tables[name] = {k.lower(): v for k, v in _texts(value, name).items()}
                self.lists[name] = self.tables[name] if name in self.tables else _words(value, name)
        for name, value in self.items(data, "derivations").items():
            with self.at("derivations", name):
                self.derivations[name] = self.derivation(value)

    def word_set(self, table: Mapping[str, Any], key: str) -> frozenset[str]:
        words: set[str] = set()
        for word in _words(table.get(key, ""), key):
            listed = word[0] == "@"
            words.update(self.lists[_choice(word[1:], self.lists, "list")] if listed else [word])
        return frozenset(word.lower() for word in words)

    def derivation(self, value: Any) -> Derivation:
        keys = ("endings", "irregular", "except", "bases", "inflection")
        table = _table(value, "a derivation", keys)
        endings = {
            ending: tuple(_typed(new, str, ending) for new in _typed(options, list, ending))
            for ending, options in _typed(table.get("endings", {}), dict, "endings").items()
        }
        inflection = _typed(table.get("inflection", ""), str, "inflection")
        return Derivation(
            dict(sorted(endings.items(), key=lambda item: -len(item[0]))),
            _texts(table.get("irregular", {}), "irregular"),
            self.word_set(table, "except"),
            self.word_set(table, "bases"),
            regular_expression(inflection) if inflection else None,
        )

    def pattern(self, text: Any) -> Pattern:
        return parse_pattern(_typed(text, str, "a pattern"), self.names)

    def when(self, table: Mapping[str, Any]) -> tuple[str, ...]:
        names = _words(table.get("when", ""), "when")
        for name in names:
            _choice(name.removeprefix("!"), [*self.switches, "sov", "svo"], "switch")
        return tuple(names)

    def rule(self, table: dict[str, Any]) -> TransferRule:
        _table(table, "rule", (*_RULE_KEYS, *_FLAGS, *_TEXTS, *_SETTINGS))
        known = ["form", "lemma", "gloss", *self.tables]
        actions: dict[str, Any] = {k: _typed(table[k], bool, k) for k in _FLAGS if k in table}
        actions |= {key: _template(table[key], known, True) for key in _TEXTS if key in table}
        for key in table.keys() & _SETTINGS:
            actions[key] = _texts(table[key], key)
            for name, text in actions[key].items():
                if not name[:1].isupper():
                    _choice(name, (*_SETTABLE, "gloss") if key == "add" else _SETTABLE, "attribute")
                _template(text, known, True)
        if "add" in actions and not (actions["add"].get("lemma") or actions["add"].get("gloss")):
            raise InputError("add names no word", "Give it a lemma or a gloss.")
        if "base" in table:
            base = _choice(table["base"], self.derivations, "derivation")
            actions["base"] = self.derivations[base]
        if "attach" in table:
            actions["attach"] = self.pattern(table["attach"])
        if "mark" in table:
            actions["mark"] = _choice(table["mark"], self.marks, "mark")
        scope = _choice(table.get("scope", "word"), _SCOPES, "scope")
        match = self.pattern(_required(table, "match"))
        return TransferRule(table["name"], match, self.when(table), scope=scope, **actions)

    def constraints(self, data: Mapping[str, Any], roles: list[str]) -> tuple[Constraint, ...]:
        found = []
        for number, name, table in self.listed(data, "order"):
            with self.at("order", name, number):
                _table(table, "order", ("name", "chain", "when"))
                steps = tuple(
                    tuple(_choice(role, roles, "role") for role in step.split())
                    for step in _required(table, "chain").split("<")
                )
                if len(steps) < 2 or not all(steps):
                    raise InputError("a chain needs roles on both sides of each <", "Mend it.")
                found.append(Constraint(name, steps, self.when(table)))
        on = {name for name, value in self.switches.items() if value}
        for order in ("sov", "svo"):
            try:
                predecessors(c for c in found if holds(c.when, {*on, order}))
            except CycleFound as cycle:
                last = max(n for n, c in enumerate(found) if c.name in cycle.rules)
                line = self.line("order", number=last)
                raise InputError(cycle.problem, cycle.remedy, self.path, line) from None
        return tuple(found)


def _template(value: Any, known: Collection[str], features: bool = False) -> str:
    for name in PLACEHOLDER.findall(_typed(value, str, "a template")):
        if not (features and name[0].isupper()):
            _choice(name, known, "placeholder")
    return str(value)
