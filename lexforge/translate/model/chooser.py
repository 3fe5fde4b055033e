"""A model put to work on a tree: which optional rules fire, the order, and the signs."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from lexforge.formats.grammar.reader import Grammar, TransferRule
from lexforge.translate.lexical import Lexicon
from lexforge.translate.model.clues import Clues, of_rule, of_siblings
from lexforge.translate.model.fluency import Fluency
from lexforge.translate.model.options import Option, chance, odds, rank, telling, weigh
from lexforge.translate.model.proposals import AFTER, BEFORE, Proposals
from lexforge.translate.model.protection import NEGATION, Protection
from lexforge.translate.model.search import REACH, Path, Way, search
from lexforge.translate.model.weights import ADDITION, ORDER, RULE, SIGN, YES, LearnedModel
from lexforge.translate.senses import Senses
from lexforge.translate.tree import Node, Tree

# The log odds, before any learning, that an optional rule fires and that two signs stay in order.
RULE_PRIOR, ORDER_PRIOR = 2.0, 2.0

_UNLIKELY = -2.5  # against a word's likeliest way, in log odds: worse ways are not searched
_MOST_WAYS = 5


class Chosen(NamedTuple):
    """How a word is signed, with the options that were passed over."""

    node: Node
    sign: Option
    rivals: Sequence[Option]
    before: Option | None = None
    after: Option | None = None


class Lattice(NamedTuple):
    """A sentence's choices, weighed and ready for the search."""

    nodes: list[Node]
    ways: list[list[Way]]
    against: list[dict[int, float]]


class Chooser:
    def __init__(
        self,
        model: LearnedModel,
        grammar: Grammar,
        lexicon: Lexicon,
        senses: Senses,
        language: str,
        insisted: Collection[str] = (),
    ) -> None:
        """Rules that need one of the `insisted` switches are not for the model to decline."""
        self.model, self._grammar, self._lexicon = model, grammar, lexicon
        self._senses, self._language, self._insisted = senses, language, set(insisted)
        self._rules, self._signs, self._additions, self._orders = (
            model.weights.get(choice, {}) for choice in (RULE, SIGN, ADDITION, ORDER)
        )

    @cached_property
    def protection(self) -> Protection:
        return Protection(self._language, self._grammar)

    @cached_property
    def proposals(self) -> Proposals:
        under_grammar = bool(self._grammar.rules)
        return Proposals(self.model, self._lexicon, self._senses, self.protection, under_grammar)

    @cached_property
    def fluency(self) -> Fluency:
        return Fluency(self.model.following)

    def fires(self, rule: TransferRule, node: Node, tree: Tree, declined: list[str]) -> bool:
        if rule.name not in self._rules or self._insisted & {w.lstrip("!") for w in rule.when}:
            return True
        score = RULE_PRIOR + odds(self._rules, of_rule(rule.name, node, tree.type))
        if score < 0:
            declined.append(f"learned: no {rule.name} for {node.text} ({chance(-score):.0%})")
        return score >= 0

    def movable(self, head: Node, items: Sequence[Node]) -> list[Node]:
        fixed = self._grammar.fixed_roles
        return [n for n in items if (n is head or n.role not in fixed) and not n.dropped]

    def reorder(self, head: Node, items: Sequence[Node], kind: str, used: list[str]) -> list[Node]:
        """Those of a head and its dependents that may move, if the model would move any."""
        nodes = self.movable(head, items) if self._orders else []
        gains = {
            (a, b): odds(self._orders, of_siblings(a, b, head, kind)) - ORDER_PRIOR
            for a, b in combinations(nodes, 2)
        }
        if not gains or max(gains.values()) <= 0:
            return []
        order = _by_reinsertion(nodes, gains)
        for (a, b), gain in gains.items():
            if gain > 0 and order.index(b) < order.index(a):
                why = telling(self._orders, of_siblings(a, b, head, kind), [YES], [])
                used.append(f"learned: {b.lemma} before {a.lemma} ({chance(gain):.0%}; {why})")
        return order if order != nodes else []

    def _weighed(self, node: Node, tree: Tree, clues: Sequence[str]) -> list[Option]:
        options = self.proposals.signs(node, tree)
        weigh(self._signs, clues, options)
        rank(options)
        return options

    def _beside(self, node: Node, side: str, clues: Sequence[str]) -> list[Option]:
        options = self.proposals.additions(node, side)
        weigh(self._additions, clues, options)
        rank(options)
        return options

    def each_alone(self, tree: Tree, nodes: Sequence[Node]) -> Iterator[Chosen]:
        """The likeliest sign of each word, where the order is settled."""
        context = Clues(tree)
        for node in nodes:
            clues = context.of_word(node)
            best, *rivals = self._weighed(node, tree, clues)
            sides: list[Option | None] = [None, None]
            if self._additions and best.text:
                added = (self._beside(node, side, clues)[0] for side in (BEFORE, AFTER))
                sides = [option if option.text else None for option in added]
            yield self._explained(Chosen(node, best, rivals, *sides), clues)

    def lattice(self, tree: Tree, nodes: Sequence[Node], reorders: bool = True) -> Lattice:
        return self._lattice(tree, nodes, reorders)[0]

    def _lattice(
        self, tree: Tree, nodes: Sequence[Node], reorders: bool
    ) -> tuple[Lattice, dict[Node, list[Option]], Clues]:
        context, options = Clues(tree), {}
        lattice, signed = Lattice([], [], []), []
        for node in nodes:
            clues = context.of_word(node)
            options[node] = self._weighed(node, tree, clues)
            if ways := self._ways(node, options[node], clues):
                lattice.nodes.append(node)
                lattice.ways.append(ways)
                lattice.against.append({})
                signed.append(sum(math.exp(o.score) for o in options[node] if o.text))
        for first in range(len(signed) if reorders else 0):
            for second in range(first + 1, min(len(signed), first + REACH + 1)):
                apart = 1 + round(sum(signed[first + 1 : second]))
                pair = context.of_pair(lattice.nodes[first], lattice.nodes[second], apart)
                turned = odds(self._orders, pair) - ORDER_PRIOR
                lattice.against[second][first] = min(0.0, turned) * signed[first]
                lattice.against[first][second] = min(0.0, -turned) * signed[second]
        return lattice, options, context

    def _ways(self, node: Node, options: Sequence[Option], clues: Sequence[str]) -> list[Way]:
        """A word's likely ways, or none if it is surely left out."""
        likely = [o for o in options if o.score - options[0].score > _UNLIKELY]
        if not any(option.text for option in likely):
            return []
        sides = [
            [(o.score - found[0].score, o) for o in found if o.score - found[0].score > _UNLIKELY]
            for found in (self._beside(node, side, clues) for side in (BEFORE, AFTER))
        ]
        ways, split = [], self._lexicon.signs_in
        for sign in likely:
            own = sign.score - options[0].score
            if not sign.text:
                ways.append(Way(own, (), 0, (None, sign, None)))
                continue
            for (left, before), (right, after) in product(*sides):
                parts = [split(o.text) if o.text else [] for o in (before, sign, after)]
                chosen = (before if before.text else None, sign, after if after.text else None)
                glosses = (*parts[0], *parts[1], *parts[2])
                ways.append(Way(own + left + right, glosses, len(glosses) - len(parts[1]), chosen))
        return sorted(ways, key=lambda way: -way.score)[:_MOST_WAYS]

    def together(
        self, tree: Tree, nodes: Sequence[Node], reorders: bool, used: list[str]
    ) -> list[Chosen]:
        """Signs and order by one search, where no grammar gives an order."""
        lattice, options, context = self._lattice(tree, nodes, reorders)
        path: Path = search(lattice.ways, lattice.against, self.fluency, self.model.balance)[0]
        taken = {lattice.nodes[place]: way.options for place, way in path.steps}
        taken |= {node: (None, options[node][0], None) for node in nodes if node not in taken}
        chosen = []
        for node, (before, sign, after) in taken.items():
            rivals = [option for option in options[node] if option is not sign]
            each = Chosen(node, sign, rivals, before, after)
            chosen.append(self._explained(each, context.of_word(node)))
        signed = [each.node for each in chosen if each.sign.text]
        for place, node in enumerate(signed):
            passed = [other for other in signed[place + 1 :] if other.position < node.position]
            if passed:
                why = telling(self._orders, context.of_pair(passed[0], node, 1), [YES], [])
                words = " ".join(other.text for other in passed)
                used.append(f"learned: {node.text} before {words} ({why or 'fluency'})")
        return self._negating_once(tree, chosen)

    def _negating_once(self, tree: Tree, chosen: list[Chosen]) -> list[Chosen]:
        """A negation that its verb's sign holds, as TER-NÃO does, is not signed again."""
        protection, absorbed = self.protection, {}
        for node, sign, *_ in chosen:
            if protection.is_negative(sign.text) and protection.kind(node, tree) != NEGATION:
                absorbed[protection.negation_of(node, tree)] = sign.text
        return [
            Chosen(each.node, Option("", 0.0, [], why=f"part of {absorbed[each.node]}"), ())
            if each.node in absorbed and protection.is_part(each.node, absorbed[each.node])
            else each
            for each in chosen
        ]

    def _explained(self, chosen: Chosen, clues: Sequence[str]) -> Chosen:
        sign, rivals = chosen.sign, chosen.rivals
        if rivals and (not sign.proposed or any(rival.proposed for rival in rivals)):
            why = telling(self._signs, clues, sign.traits, rivals[0].traits)
            sign.why = "; ".join(filter(None, (sign.why, _learned(sign, why))))
        for added in filter(None, (chosen.before, chosen.after)):
            added.why = _learned(added, telling(self._additions, clues, added.traits, []))
        return chosen


def _learned(option: Option, clues: str) -> str:
    count, uses = option.seen
    template = next((f"as {trait}" for trait in option.traits[1:] if "<" in trait), "")
    facts = f"{math.exp(option.score):.0%}", f"{count} of {uses} uses" if count else template, clues
    return f"learned ({'; '.join(filter(None, facts))})" if any(facts[1:]) else ""


def _by_reinsertion(nodes: Sequence[Node], gains: dict[tuple[Node, Node], float]) -> list[Node]:
    """Move one node at a time to its best place, until no move gains."""

    def passing(node: Node, other: Node) -> float:  # of putting `node` before `other`
        return gains[other, node] if (other, node) in gains else -gains[node, other]

    order, moved = list(nodes), True
    while moved:
        moved = False
        for node in nodes:
            rest, now = [other for other in order if other is not node], order.index(node)
            worth = [0.0]
            for other in rest:
                worth.append(worth[-1] - passing(node, other))
            best = max(range(len(worth)), key=worth.__getitem__)
            if worth[best] > worth[now] + 1e-9:
                order, moved = [*rest[:best], node, *rest[best:]], True
    return order
