"""Grammar files: how the words and trees of one language become the glosses of another."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.formats.grammar.paraphrases import Paraphrases, expanded, read_paraphrases, rewrite_of
from lexforge.formats.grammar.patterns import (
    Names,
    Pattern,
    parse_pattern,
    regular_expression,
)
from lexforge.formats.grammar.precedence import HEAD, Constraint, CycleFound, predecessors
from lexforge.formats.grammar.values import (
    choice,
    required,
    share_of,
    table_of,
    template_of,
    texts_of,
    typed,
    words_of,
)
from lexforge.formats.toml import parse_toml
from lexforge.text.decoding import read_text

ORDERS = ("sov", "svo", "learned", "source")

_SHARED = (
    "switches", "marks", "words", "derivations", "patterns", "shapes", "rewrite", "paraphrase",
    "repair", "rule",
)  # fmt: skip
_SECTIONS = (
    *_SHARED, "include", "default_order", "notation", "negation", "learning", "expressions",
    "roles", "order",
)  # fmt: skip
_FLAGS = ("drop", "absorb", "spell", "guess", "join", "promote", "keep", "optional", "withhold")
_TEXTS = ("gloss", "write", "before", "after", "warn")
_PLACES = ("attach", "attach_earlier", "attach_later")
_SETTINGS = ("set", "set_head", "add")
_RULE_KEYS = ("name", "match", "when", "base", "mark", "scope", "doubt")
_SCOPES = ("word", "phrase", "sentence")
_SETTABLE = ("lemma", "upos", "deprel")


@dataclass(frozen=True)
class Stripping:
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
    optional: bool = False  # a learned model may decline it
    drop: bool = False
    absorb: bool = False
    keep: bool = False
    withhold: bool = False
    promote: bool = False
    warn: str = ""
    doubt: float = 0.0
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
    base: Stripping | None = None
    attach: Pattern | None = None
    attach_earlier: Pattern | None = None
    attach_later: Pattern | None = None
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
    paraphrases: Paraphrases = field(default_factory=Paraphrases)
    repairs: tuple[TransferRule, ...] = ()  # of the analysis, before any phrase is sought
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


class _Reader:
    def __init__(self, text: str, path: Path | None) -> None:
        self.text, self.path = text, path
        self.lists: dict[str, Collection[str]] = {}
        self.names = Names(self.lists)
        self.tables: dict[str, dict[str, str]] = {}
        self.shapes: dict[str, str] = {}
        self.switches: dict[str, bool] = {}
        self.marks: dict[str, str] = {}
        self.derivations: dict[str, Stripping] = {}
        self.paraphrases = Paraphrases()
        self.rules: dict[str, list[TransferRule]] = {"repair": [], "rule": []}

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
            return typed(data.get(section, {}), dict, section)

    def listed(self, data: Mapping[str, Any], section: str) -> Iterator[tuple[int, str, Any]]:
        with self.at(section):
            if not isinstance(data.get(section, []), list):
                raise InputError(f"{section} is not a list", f"Start each with [[{section}]].")
        for number, table in enumerate(data.get(section, [])):
            with self.at(section, number=number):
                name = required(typed(table, dict, section), "name")
            yield number, name, table

    def beside(self, name: str) -> Path:
        file = (self.path.parent if self.path else Path()) / name
        if not os.path.isfile(file):  # noqa: PTH113, as this takes any name
            raise InputError(f"there is no file {name!r}", "Put it beside the grammar.")
        return file

    def include(self, data: Mapping[str, Any]) -> None:
        with self.at("include"):
            files = [self.beside(name) for name in words_of(data.get("include", []), "include")]
        own = self.text, self.path
        for file in files:
            self.text, self.path = read_text(file), file
            self.shared(parse_toml(self.text, file), _SHARED)
        self.text, self.path = own

    def shared(self, data: Mapping[str, Any], sections: Collection[str]) -> None:
        """The sections that an included file may hold too."""
        for section in data:
            with self.at(section):
                choice(section, sections, "section")
        self.vocabulary(data)
        self.names.rules |= {name for kind in self.rules for _, name, _ in self.listed(data, kind)}
        for name, text in self.items(data, "patterns").items():
            with self.at("patterns", name):
                self.names.patterns[name] = self.pattern(text)
        for name, text in self.items(data, "shapes").items():
            with self.at("shapes", name):
                self.shapes[name] = expanded(typed(text, str, name), self.lists, self.shapes)
                if regular_expression(
                    expanded(text, {}, dict.fromkeys([*self.lists, *self.shapes], "_"))
                ).groups:
                    raise InputError("a shape cannot hold a group", "Open its brackets with (?:.")
        if "paraphrase" in data:
            with self.at("paraphrase"):
                listed = read_paraphrases(data["paraphrase"], self.beside, self.names)
                self.paraphrases = replace(listed, rewrites=self.paraphrases.rewrites)
        for number, name, table in self.listed(data, "rewrite"):
            with self.at("rewrite", name, number):
                self.paraphrases.rewrites.append(
                    rewrite_of(table, self.lists, self.shapes, self.tables)
                )
        for section, rules in self.rules.items():
            for number, name, table in self.listed(data, section):
                with self.at(section, name, number):
                    rules.append(self.rule(table))

    def grammar(self, data: dict[str, Any]) -> Grammar:
        self.settings(data)
        self.include(data)
        self.shared(data, _SECTIONS)
        roles = {}
        for name, text in self.items(data, "roles").items():
            with self.at("roles", name):
                if name == HEAD or not re.fullmatch(r"[\w-]+", name):
                    raise InputError("a role cannot have this name", "Choose another single word.")
                roles[name] = self.pattern(text)
        with self.at("default_order"):
            order = choice(data.get("default_order", "sov"), ORDERS, "order")
        with self.at("notation"):
            notation = table_of(data.get("notation", {}), "notation", ["spelled"])
            spelled = template_of(notation.get("spelled", Grammar.spelled), ("letters", "word"))
        with self.at("negation"):
            negation = table_of(data.get("negation", {}), "negation", ["words", "signs"])
            negative_words = self.word_set(negation, "words")
            signs = typed(negation.get("signs", ""), str, "signs")
            negative_signs = regular_expression(signs) if signs else None
        with self.at("expressions"):
            expressions = texts_of(data.get("expressions", {}), "expressions")
        with self.at("learning"):
            learning = table_of(
                data.get("learning", {}), "learning", ["fixed", "trailing", "labels"]
            )
            fixed, trailing = (
                frozenset(choice(role, roles, "role") for role in words_of(learning.get(k, ""), k))
                for k in ("fixed", "trailing")
            )
            labels = texts_of(learning.get("labels", {}), "labels")
        return Grammar(
            default_order=order,
            switches=self.switches,
            spelled=spelled,
            marks=self.marks,
            negative_words=negative_words,
            negative_signs=negative_signs,
            tables=self.tables,
            expressions={words.lower(): gloss for words, gloss in expressions.items()},
            paraphrases=self.paraphrases,
            repairs=tuple(self.rules["repair"]),
            rules=tuple(self.rules["rule"]),
            roles=roles,
            constraints=self.constraints(data, [HEAD, *roles]),
            fixed_roles=fixed,
            trailing_roles=trailing,
            labels=labels,
            path=self.path,
        )

    def settings(self, data: Mapping[str, Any]) -> None:
        for name, value in self.items(data, "switches").items():
            with self.at("switches", name):
                if name in ORDERS:
                    raise InputError("this is the name of an order", "Choose another name.")
                self.switches[name] = typed(value, bool, name)
        for name, value in self.items(data, "marks").items():
            with self.at("marks", name):
                self.marks[name] = template_of(value, ["glosses"])
                if value.count("<glosses>") != 1:
                    raise InputError("a mark needs <glosses> once", 'Try "{<glosses>}(q)".')

    def vocabulary(self, data: Mapping[str, Any]) -> None:
        self.settings(data)
        for name, value in self.items(data, "words").items():
            with self.at("words", name):
                if isinstance(value, dict):
                    self.tables[name] = {k.lower(): v for k, v in texts_of(value, name).items()}
                self.lists[name] = (
                    self.tables[name] if name in self.tables else words_of(value, name)
                )
        for name, value in self.items(data, "derivations").items():
            with self.at("derivations", name):
                self.derivations[name] = self.derivation(value)

    def word_set(self, table: Mapping[str, Any], key: str) -> frozenset[str]:
        words: set[str] = set()
        for word in words_of(table.get(key, ""), key):
            listed = word[0] == "@"
            words.update(self.lists[choice(word[1:], self.lists, "list")] if listed else [word])
        return frozenset(word.lower() for word in words)

    def derivation(self, value: Any) -> Stripping:
        keys = ("endings", "irregular", "except", "bases", "inflection")
        table = table_of(value, "a derivation", keys)
        endings = {
            ending: tuple(typed(new, str, ending) for new in typed(options, list, ending))
            for ending, options in typed(table.get("endings", {}), dict, "endings").items()
        }
        inflection = typed(table.get("inflection", ""), str, "inflection")
        return Stripping(
            dict(sorted(endings.items(), key=lambda item: -len(item[0]))),
            texts_of(table.get("irregular", {}), "irregular"),
            self.word_set(table, "except"),
            self.word_set(table, "bases"),
            regular_expression(inflection) if inflection else None,
        )

    def pattern(self, text: Any) -> Pattern:
        return parse_pattern(typed(text, str, "a pattern"), self.names)

    def when(self, table: Mapping[str, Any]) -> tuple[str, ...]:
        names = words_of(table.get("when", ""), "when")
        for name in names:
            choice(name.removeprefix("!"), [*self.switches, "sov", "svo"], "switch")
        return tuple(names)

    def rule(self, table: dict[str, Any]) -> TransferRule:
        table_of(table, "rule", (*_RULE_KEYS, *_PLACES, *_FLAGS, *_TEXTS, *_SETTINGS))
        known = ["form", "lemma", "gloss", *self.tables]
        actions: dict[str, Any] = {k: typed(table[k], bool, k) for k in _FLAGS if k in table}
        actions |= {key: template_of(table[key], known, True) for key in _TEXTS if key in table}
        for key in table.keys() & _SETTINGS:
            actions[key] = texts_of(table[key], key)
            for name, text in actions[key].items():
                if not name[:1].isupper():
                    choice(
                        name,
                        (*_SETTABLE, "gloss", "place") if key == "add" else _SETTABLE,
                        "attribute",
                    )
                template_of(text, known, True)
        if "add" in actions and not (actions["add"].get("lemma") or actions["add"].get("gloss")):
            raise InputError("add names no word", "Give it a lemma or a gloss.")
        choice(actions.get("add", {}).get("place", "first"), ("first", "last"), "place")
        if "doubt" in table:
            actions["doubt"] = share_of(table["doubt"], "doubt")
        if "base" in table:
            base = choice(table["base"], self.derivations, "derivation")
            actions["base"] = self.derivations[base]
        actions |= {key: self.pattern(table[key]) for key in _PLACES if key in table}
        if "mark" in table:
            actions["mark"] = choice(table["mark"], self.marks, "mark")
        scope = choice(table.get("scope", "word"), _SCOPES, "scope")
        match = self.pattern(required(table, "match"))
        return TransferRule(table["name"], match, self.when(table), scope=scope, **actions)

    def constraints(self, data: Mapping[str, Any], roles: list[str]) -> tuple[Constraint, ...]:
        found = []
        for number, name, table in self.listed(data, "order"):
            with self.at("order", name, number):
                table_of(table, "order", ("name", "chain", "when"))
                steps = tuple(
                    tuple(choice(role, roles, "role") for role in step.split())
                    for step in required(table, "chain").split("<")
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
