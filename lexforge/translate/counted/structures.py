"""Learned order: how a head and its dependents are described, and the rule that fits them.

A pattern lists the parts in source order, as `subject:PRON head:VERB object:NOUN`. A result
lists the same parts, numbered, in signing order: `subject:PRON#1 object:NOUN#3 head:VERB#2`.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from lexforge.formats.grammar.precedence import HEAD
from lexforge.records import Rule
from lexforge.translate.counted.attestation import best_rules, describe, is_attested
from lexforge.translate.tree import Node

CONSTITUENTS, SUBJECT, PREDICATE, NOUN_PHRASE = KINDS = (
    "constituents", "subject", "predicate", "noun phrase",
)  # fmt: skip

# As in PE2LGP, a rule from another type of sentence is two edits further away.
_OTHER_TYPE_COST = 2
_LETTERS = {"nsubj": "S", "csubj": "S", "obj": "O", "iobj": "I"}
_CLAUSAL = {"cop", "aux", "mark", "obl", "advcl", "ccomp", "xcomp", *_LETTERS}
_APART = {"punct", "conj", "cc", "parataxis", "flat", "fixed", "discourse", "vocative"}
_NOMINAL = ("NOUN", "PROPN", "PRON", "NUM")

Part = tuple[str, Node]


def relation(node: Node) -> str:
    return node.deprel.partition(":")[0]


def structures(head: Node, items: Sequence[Node]) -> Iterator[tuple[str, list[Part]]]:
    """The kinds of structure that a head and its dependents form, each with its named parts."""
    live = [n for n in items if n is head or not (n.dropped or relation(n) in _APART)]
    if head.upos in _NOMINAL:
        inner = [n for n in live if n is head or relation(n) not in _CLAUSAL]
        yield SUBJECT if _LETTERS.get(relation(head)) == "S" else NOUN_PHRASE, _named(head, inner)
    else:
        inner = [n for n in live if n is head or _LETTERS.get(relation(n)) != "S"]
        yield PREDICATE, _named(head, inner)
    core = [n for n in live if n is head or relation(n) in _LETTERS]
    yield CONSTITUENTS, [("V" if n is head else _LETTERS[relation(n)], n) for n in core]


def _named(head: Node, nodes: Iterable[Node]) -> list[Part]:
    return [(f"{HEAD}:{n.upos}" if n is head else _symbol(n), n) for n in nodes]


def _symbol(node: Node) -> str:
    """The grammar's role and the word class. With no role, the relation and a subclass."""
    if node.role:
        return f"{node.role}:{node.upos}"
    subclass = node.lemma if node.upos == "ADV" else node.feats.get("PronType", "")
    subclass = "-".join(subclass.split())
    return f"{relation(node)}{'/' if subclass else ''}{subclass}:{node.upos}"


def written(symbols: Sequence[str], order: Iterable[int]) -> str:
    """A rule's result."""
    return " ".join(f"{symbols[place]}#{place + 1}" for place in order)


def _order_of(rule: Rule) -> list[int] | None:
    numbers = [part.rpartition("#")[2] for part in rule.result.split()]
    expected = [str(place + 1) for place in range(len(rule.pattern.split()))]
    return [int(n) - 1 for n in numbers] if sorted(numbers) == sorted(expected) else None


class Structures:
    """The learned order rules. A structure never seen takes the nearest by edit distance."""

    def __init__(self, rules: Iterable[Rule]) -> None:
        self._rules: dict[str, list[tuple[list[str], Rule]]] = {}
        for rule in best_rules(rule for rule in rules if rule.kind in KINDS):
            self._rules.setdefault(rule.kind, []).append((rule.pattern.split(), rule))
        self._found: dict[tuple[str, ...], tuple[str, list[int]] | None] = {}

    def rules_for(
        self, head: Node, items: Sequence[Node], sentence_type: str
    ) -> list[tuple[str, list[Node]]]:
        """Each rule that applies, in words, with the nodes that it orders."""
        applied = []
        for kind, parts in structures(head, items) if self._rules else ():
            if len(parts) > 1:
                key = (kind, sentence_type, *(symbol for symbol, _ in parts))
                if key not in self._found:
                    self._found[key] = self._nearest(kind, sentence_type, key[2:])
                if found := self._found[key]:
                    applied.append((found[0], [parts[place][1] for place in found[1]]))
        return applied

    def _nearest(
        self, kind: str, sentence_type: str, symbols: Sequence[str]
    ) -> tuple[str, list[int]] | None:
        from rapidfuzz.distance import LCSseq, Levenshtein

        def distance(known: tuple[list[str], Rule]) -> tuple[int, int, int, str]:
            pattern, rule = known
            edits = Levenshtein.distance(symbols, pattern)
            edits += _OTHER_TYPE_COST * (rule.sentence_type != sentence_type)
            return edits, -rule.count, -len(pattern), rule.pattern

        if kind not in self._rules:
            return None
        pattern, rule = min(self._rules[kind], key=distance)
        order = _order_of(rule)
        if order is None or not is_attested(rule):
            return None
        # Only parts with the same function take the rule's places: the others stay as they are.
        ours, theirs = ([s.partition(":")[0] for s in side] for side in (symbols, pattern))
        places = {
            block.b + step: block.a + step
            for block in LCSseq.editops(ours, theirs).as_matching_blocks()
            for step in range(block.size)
        }
        matched = [places[place] for place in order if place in places]
        return (describe(rule), matched) if len(matched) > 1 else None
