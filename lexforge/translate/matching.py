"""A grammar's patterns, compiled into tests on the nodes of a tree."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from operator import attrgetter

from lexforge.formats.grammar.patterns import Pattern
from lexforge.translate.lexical import Lexicon
from lexforge.translate.tree import ROOT, Node, Tree

Test = Callable[[Node, Tree], object]

_position = attrgetter("position")

_RELATED: dict[str, Callable[[Node], Iterable[Node]]] = {
    "child": attrgetter("children"),
    "sibling": lambda n: [c for c in n.parent.children if c is not n] if n.parent else (),
    "ancestor": Node.ancestors,
    "descendant": lambda n: n.phrase()[1:],
}


class Matcher:
    """Finds the nodes that a pattern picks out."""

    def __init__(self, pattern: Pattern, lexicon: Lexicon) -> None:
        self.test = _compile(pattern, lexicon)
        self._keys = _index_keys(pattern)[1]

    def find(self, tree: Tree) -> list[Node]:
        """The matching nodes, in source order."""
        nodes: Iterable[Node] = tree.nodes
        if self._keys is not None:
            keys = tree.index.keys() & self._keys
            if not keys:
                return []
            nodes = {node for key in keys for node in tree.index[key]}
        test = self.test
        return sorted([node for node in nodes if test(node, tree)], key=_position)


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


def _compile(pattern: Pattern, lexicon: Lexicon) -> Test:
    kind = pattern.kind
    if kind in ("is", "like"):
        return _comparison(pattern)
    if kind == "rule":
        name = pattern.key
        return lambda node, tree: name in node.rules
    if not pattern.parts:
        return _flag(kind, lexicon)
    parts = [_compile(part, lexicon) for part in pattern.parts]
    inner = parts[0]
    if kind == "not":
        return lambda node, tree: not inner(node, tree)
    if kind in ("all", "any"):
        return _every(parts) if kind == "all" else _some(parts)
    if kind in _RELATED:
        return _some_of(_RELATED[kind], inner)
    neighbour = attrgetter(kind)
    return lambda node, tree: (other := neighbour(node)) is not None and inner(other, tree)


# These are plain loops because they are the translator's hottest code, and generators cost double.
def _every(tests: list[Test]) -> Test:
    def every(node: Node, tree: Tree) -> bool:
        for test in tests:  # noqa: SIM110
            if not test(node, tree):
                return False
        return True

    return every


def _some(tests: list[Test]) -> Test:
    def some(node: Node, tree: Tree) -> bool:
        for test in tests:  # noqa: SIM110
            if test(node, tree):
                return True
        return False

    return some


def _some_of(related: Callable[[Node], Iterable[Node]], test: Test) -> Test:
    def some_of(node: Node, tree: Tree) -> bool:
        for other in related(node):  # noqa: SIM110
            if test(other, tree):
                return True
        return False

    return some_of


def _comparison(pattern: Pattern) -> Test:
    key, values, regex = pattern.key, pattern.values, pattern.regex
    if key == "sentence":
        return lambda node, tree: regex.search(tree.type) if regex else tree.type in values
    if key[0].isupper():
        if regex:
            return lambda node, tree: regex.search(node.feats.get(key, ""))
        return lambda node, tree: not values.isdisjoint(node.feats.get(key, "").split(","))
    value_of = attrgetter(key)
    if regex:
        return lambda node, tree: regex.search(value_of(node))
    if key == "deprel":
        return lambda node, tree: node.deprel in values or node.deprel.partition(":")[0] in values
    return lambda node, tree: value_of(node) in values


def _flag(name: str, lexicon: Lexicon) -> Test:
    flags: dict[str, Test] = {
        "root": lambda node, tree: node.parent is None,
        "before": lambda node, tree: node.parent and node.position < node.parent.position,
        "first": lambda node, tree: _is_first(node),
        "cased": lambda node, tree: tree.cased,
        "added": lambda node, tree: node.added,
        "dropped": lambda node, tree: node.dropped,
        "joined": lambda node, tree: node.joined,
        "entry": lambda node, tree: lexicon.entry_for(node),
        "common": lambda node, tree: lexicon.in_dictionary(node.form),
        "namesake": lambda node, tree: lexicon.is_namesake(node),
        "negative": lambda node, tree: lexicon.is_negative(lexicon.sign_for(node)),
    }
    return flags[name]


def _is_first(node: Node) -> bool:
    earlier = node.previous
    while earlier and not earlier.form[:1].isalnum():
        earlier = earlier.previous
    return earlier is None and not node.added
