"""A grammar's patterns, compiled into tests on the nodes of a tree.

Matching is the translator's hottest code, so each pattern becomes one Python function, the first
time that it is needed. Nothing from a grammar file enters the source of that function: its words
and regular expressions are passed in by name.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cached_property
from itertools import takewhile
from operator import attrgetter
from typing import Any

from lexforge.formats.grammar.patterns import Pattern
from lexforge.translate.lexical import Lexicon
from lexforge.translate.tree import ROOT, Node, Tree

Test = Callable[[Node, Tree], object]

_position = attrgetter("position")

# In these, {0} is the node.
_RELATED = {
    "child": "{0}.children",
    "sibling": "siblings({0})",
    "ancestor": "{0}.ancestors()",
    "descendant": "{0}.phrase()[1:]",
    "earlier": "{0}.earlier()",
    "later": "{0}.later()",
    "near": "tree.words",
}
_ATTRIBUTES = {
    "form": "{0}.form",
    "text": "{0}.text",
    "lemma": "{0}.lemma",
    "upos": "{0}.upos",
    "deprel": "{0}.deprel",
    "sentence": "tree.type",
    "name": "whole_name({0})",
    "sign": "lexicon.sign_for({0})",
}
_NEIGHBOURS = {"parent": "{0}.parent", "previous": "{0}.previous", "next": "{0}.next"}
_FLAGS = {
    "root": "{0}.parent is None",
    "before": "{0}.parent is not None and {0}.position < {0}.parent.position",
    "first": "is_first({0})",
    "touching": "{0}.next is not None and {0}.end == {0}.next.start",
    "kept": "{0}.keep",
    "cased": "tree.cased",
    "added": "{0}.added",
    "dropped": "{0}.dropped",
    "joined": "{0}.joined",
    "paraphrased": "{0}.paraphrased",
    "entry": "lexicon.entry_for({0})",
    "common": "lexicon.in_dictionary({0}.form)",
    "known": "lexicon.in_dictionary({0}.lemma)",
    "stated": "lexicon.is_stated({0})",
    "namesake": "lexicon.is_namesake({0})",
    "negative": "lexicon.is_negative(lexicon.sign_for({0}))",
}


class Matcher:
    """Finds the nodes that a pattern picks out."""

    def __init__(self, pattern: Pattern, lexicon: Lexicon) -> None:
        self._pattern, self._lexicon = pattern, lexicon
        keys = _index_keys(pattern)[1]
        # A tree whose index has none of these has no match. None where any tree may have one.
        self.keys = None if keys is None else frozenset(keys)

    @cached_property
    def test(self) -> Test:
        return _Compiler(self._lexicon).compiled(self._pattern)

    def find(self, tree: Tree) -> list[Node]:
        """The matching nodes, in source order."""
        nodes: Iterable[Node] = tree.nodes
        if self.keys is not None:
            keys = tree.keys & self.keys
            if not keys:
                return []
            nodes = {node for key in keys for node in tree.index[key]}
        test = self.test
        found = [node for node in nodes if test(node, tree)]
        return sorted(found, key=_position) if len(found) > 1 else found


def _index_keys(pattern: Pattern) -> tuple[int, set[str] | None]:
    """Keys of `Tree.index` that hold every match, after a rank: the lower, the fewer nodes."""
    if pattern.kind == "rule":
        return 0, {f"#{pattern.key}"}
    if pattern.kind == "is" and pattern.key in ("form", "lemma"):
        return 0, {f"{pattern.key}={value}" for value in pattern.values}
    if pattern.kind == "is" and pattern.key in ("upos", "deprel"):
        return 1, {value.partition(":")[0] for value in pattern.values}
    if pattern.kind == "root":
        return 0, {ROOT}
    if pattern.kind == "is" and pattern.key[0].isupper() and "" not in pattern.values:
        return 1, {pattern.key}
    parts = [_index_keys(part) for part in pattern.parts if pattern.kind in ("all", "any")]
    if pattern.kind == "all":
        return min(parts, key=lambda part: part[0])
    if parts and all(keys is not None for _, keys in parts):
        return max(rank for rank, _ in parts), {key for _, keys in parts for key in keys or ()}
    return 2, None


class _Compiler:
    def __init__(self, lexicon: Lexicon) -> None:
        self._functions: list[str] = []
        self._names: dict[str, Any] = {
            "lexicon": lexicon,
            "siblings": _siblings,
            "is_first": _is_first,
            "whole_name": _whole_name,
        }

    def compiled(self, pattern: Pattern) -> Test:
        body = self._expression(pattern, "node")
        source = "\n".join([*self._functions, f"def test(node, tree): return {body}"])
        exec(source, self._names)
        test: Test = self._names["test"]
        return test

    def _named(self, value: object) -> str:
        name = f"_{len(self._names)}"
        self._names[name] = value
        return name

    def _expression(self, pattern: Pattern, node: str) -> str:
        kind = pattern.kind
        if kind in ("is", "like"):
            return self._comparison(pattern, node)
        if kind == "rule":
            return f"{self._named(pattern.key)} in {node}.rules"
        if not pattern.parts:
            return f"({_FLAGS[kind].format(node)})"
        if kind in ("all", "any"):
            parts = (self._expression(part, node) for part in pattern.parts)
            return f"({(' and ' if kind == 'all' else ' or ').join(parts)})"
        if kind == "not":
            return f"not {self._expression(pattern.parts[0], node)}"
        name = self._named(None)
        if kind in _NEIGHBOURS:
            inner = self._expression(pattern.parts[0], name)
            return f"(({name} := {_NEIGHBOURS[kind].format(node)}) is not None and {inner})"
        inner = self._expression(pattern.parts[0], "node")
        self._functions.append(
            f"def {name}(nodes, tree):\n for node in nodes:\n  if {inner}: return True"
        )
        return f"{name}({_RELATED[kind].format(node)}, tree)"

    def _comparison(self, pattern: Pattern, node: str) -> str:
        key = pattern.key
        feature = key[0].isupper()
        value = (
            f"{node}.feats.get({self._named(key)}, '')"
            if feature
            else _ATTRIBUTES[key].format(node)
        )
        if pattern.regex:
            return f"{self._named(pattern.regex.search)}({value})"
        if feature or key == "deprel":
            return f"{self._named(_Verdicts(pattern.values, feature))}[{value}]"
        return f"{value} in {self._named(pattern.values)}"


class _Verdicts(dict[str, bool]):
    """Whether `Acc,Dat` has one of some values, or `obl:agent` is of one, worked out once."""

    def __init__(self, wanted: frozenset[str], feature: bool) -> None:
        self._wanted, self._feature = wanted, feature

    def __missing__(self, value: str) -> bool:
        parts = value.split(",") if self._feature else [value, value.partition(":")[0]]
        self[value] = verdict = not self._wanted.isdisjoint(parts)
        return verdict


def _siblings(node: Node) -> list[Node]:
    return [other for other in node.parent.children if other is not node] if node.parent else []


def _is_first(node: Node) -> bool:
    earlier = node.previous
    while earlier and not earlier.form[:1].isalnum():
        earlier = earlier.previous
    return earlier is None and not node.added


def _whole_name(node: Node) -> str:
    """The run of proper nouns that a word is part of."""
    before, after = (
        [other.form for other in takewhile(lambda other: other.upos == "PROPN", side)]
        for side in (node.earlier(), node.later())
    )
    return " ".join([*reversed(before), node.form, *after])
