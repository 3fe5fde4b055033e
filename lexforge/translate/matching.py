"""A grammar's patterns, compiled into tests on the nodes of a tree.

Matching is the translator's hottest code, so each pattern becomes one Python function, the first
time that it is needed. Nothing from a grammar file enters the source of that function: its words
and regular expressions are passed in by name.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from functools import cached_property, lru_cache, reduce
from itertools import islice, takewhile
from operator import attrgetter, or_
from types import CodeType
from typing import Any

from lexforge.formats.grammar.patterns import RELATIONS, UNDER, Pattern
from lexforge.records import ACCEPTED, Entry
from lexforge.translate.lexical import Lexicon
from lexforge.translate.tree import DIGITS, ROOT, SYMBOL, Node, Tree, kind_of

Test = Callable[[Node, Tree], object]

_LONG_LIST = 300  # words; most sentences have one of so many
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
    "digits": "kind_of({0}.text) == DIGITS",
    "symbol": "kind_of({0}.text) == SYMBOL",
    "inferred": "is_inferred(lexicon.entry_for({0}))",
    "fused": "{0}.previous is not None and {0}.start == {0}.previous.start",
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
_INDEXED = {"root": ROOT, "digits": DIGITS, "symbol": SYMBOL}


class Matcher:
    """Finds the nodes that a pattern picks out."""

    def __init__(self, pattern: Pattern, lexicon: Lexicon) -> None:
        self._pattern, self._lexicon = pattern, lexicon

    @cached_property
    def test(self) -> Test:
        test: Test = _Compiler(self._lexicon).compiled("node", "{0}", self._pattern)
        return test

    @cached_property
    def _keys(self) -> Set[str] | None:
        return _index_keys(self._pattern)[1]

    @cached_property
    def _among(self) -> Callable[[Iterable[Node], Tree], list[Node]]:
        body = "[node for node in nodes if {0}]"
        among: Callable[..., list[Node]] = _Compiler(self._lexicon).compiled(
            "nodes", body, self._pattern
        )
        return among

    def find(self, tree: Tree) -> list[Node]:
        """The matching nodes, in source order."""
        nodes = tree.nodes
        if self._keys is not None:
            nodes = []
            for key in tree.keys & self._keys:
                nodes += tree.index[key]
        found = self._among(nodes, tree)
        return sorted(set(found), key=_position) if len(found) > 1 else found


class Sieve:
    """Passes over the patterns for which a tree lacks some word, class or relation."""

    def __init__(self, patterns: Iterable[Pattern]) -> None:
        bits: dict[frozenset[str], int] = {}  # one for each need
        self._wanted = [
            sum({bits.setdefault(keys, 1 << len(bits)) for _, keys in _needs(pattern)})
            for pattern in patterns
        ]
        self._meets: dict[str, int] = {}
        for keys, bit in bits.items():
            for key in keys:
                self._meets[key] = self._meets.get(key, 0) | bit

    def places(self, tree: Tree) -> Iterator[int]:
        """Those of the patterns that may match, each by the tree as it is when its turn comes."""
        index, meets = tree.index, self._meets.get
        unmet, seen = -1, 0
        for place, wanted in enumerate(self._wanted):
            if seen < len(index):
                unmet &= ~reduce(or_, filter(None, map(meets, islice(index, seen, None))), 0)
                seen = len(index)
            if not wanted & unmet:
                yield place


def first_fitting(patterns: Sequence[Pattern], lexicon: Lexicon) -> Callable[[Node, Tree], int]:
    """A function that gives the place of the first pattern to fit a node, or else their number."""
    body = "".join(f"{place} if {{{place}}} else " for place in range(len(patterns)))
    first: Callable[..., int] = _Compiler(lexicon).compiled(
        "node", f"{body}{len(patterns)}", *patterns
    )
    return first


@lru_cache(maxsize=2**13)
def _needs(pattern: Pattern) -> list[tuple[int, frozenset[str]]]:
    """Sets of index keys, each of which a tree must meet for a match, after a rank of rarity."""
    if pattern.kind == "all" or pattern.kind in RELATIONS:
        return [need for part in pattern.parts for need in _needs(part)]
    if pattern.kind == "any":
        options = list(map(_needs, pattern.parts))
        if not all(options):
            return []
        rarest = [min(needs, key=lambda need: need[0]) for needs in options]
        return [(max(rank for rank, _ in rarest), frozenset().union(*(k for _, k in rarest)))]
    if len(pattern.values) > _LONG_LIST:
        return []
    rank, keys = _index_keys(pattern)
    return [] if keys is None or ROOT in keys else [(rank, frozenset(keys))]


@lru_cache(maxsize=2**13)
def _index_keys(pattern: Pattern) -> tuple[int, Set[str] | None]:
    """Keys of `Tree.index` that hold every match, after a rank: the lower, the fewer nodes."""
    if pattern.kind == "rule":
        return 0, {f"#{pattern.key}"}
    if pattern.kind == "is" and pattern.key in ("form", "lemma"):
        return 0, {f"{pattern.key}={value}" for value in pattern.values}
    if pattern.kind == "is" and pattern.key in ("upos", "deprel"):
        return 1, {value.partition(":")[0] for value in pattern.values}
    if pattern.kind in _INDEXED:
        return 0, {_INDEXED[pattern.kind]}
    if pattern.kind == "is" and pattern.key[0].isupper() and "" not in pattern.values:
        return 1, {pattern.key}
    parts = [_index_keys(part) for part in pattern.parts if pattern.kind in ("all", "any")]
    if pattern.kind == "all":
        return min(parts, key=lambda part: part[0])
    if parts and all(keys is not None for _, keys in parts):
        return max(rank for rank, _ in parts), {key for _, keys in parts for key in keys or ()}
    return 2, None


@lru_cache(maxsize=4096)
def _code(source: str) -> CodeType:
    return compile(source, "<grammar>", "exec")


class _Compiler:
    def __init__(self, lexicon: Lexicon) -> None:
        self._functions: list[str] = []
        self._names: dict[str, Any] = {
            "lexicon": lexicon,
            "kind_of": kind_of,
            "DIGITS": DIGITS,
            "SYMBOL": SYMBOL,
            "is_inferred": _is_inferred,
            "is_under": _is_under,
            "siblings": _siblings,
            "is_first": _is_first,
            "whole_name": _whole_name,
        }

    def compiled(self, argument: str, body: str, *patterns: Pattern) -> Any:
        """A function of `argument` and the tree. `body` has a place for each pattern's test."""
        body = body.format(*(self._expression(pattern, "node") for pattern in patterns))
        exec(
            _code("\n".join([*self._functions, f"def run({argument}, tree): return {body}"])),
            self._names,
        )
        return self._names["run"]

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
        if kind == UNDER:
            return f"is_under(lexicon.entry_for({node}), {self._named(float(pattern.key))})"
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


def _is_inferred(entry: Entry | None) -> bool:
    return entry is not None and not entry.observed and entry.status != ACCEPTED


def _is_under(entry: Entry | None, score: float) -> bool:
    return entry is not None and (entry.score or 0) < score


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
