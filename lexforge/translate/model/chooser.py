"""A model put to work on a tree: which optional rules fire, the order, and the signs."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations, product
from typing import NamedTuple

from lexforge.formats.grammar.reader import Grammar, TransferRule
from lexforge.records import Entry
from lexforge.text.decoding import fold
from lexforge.translate.lexical import Lexicon
from lexforge.translate.model.features import Clues, of_rule, of_siblings, role_of, sibling_parts
from lexforge.translate.model.fluency import Fluency
from lexforge.translate.model.memory import Memory
from lexforge.translate.model.options import Option, chance, odds, rank, telling, weigh
from lexforge.translate.model.proposals import (
    AFTER,
    BEFORE,
    ORDER_PRIOR,
    RULE_PRIOR,
    Proposals,
    placings,
    recalling,
)
from lexforge.translate.model.protection import Protection
from lexforge.translate.model.search import REACH, Lattice, Way, search
from lexforge.translate.model.weights import ADDITION, ORDER, RULE, SIGN, YES, LearnedModel
from lexforge.translate.sense_choice import SenseChooser
from lexforge.translate.tree import Node, Tree

_UNLIKELY = -2.5  # against a word's likeliest way, in log odds: worse ways are not searched
_MOST_WAYS = 6
_COMPOUND = 2  # words between which one sign may stand for both

Shares = Mapping[str, float]  # of like sentences that have each gloss


class Chosen(NamedTuple):
    """How a word is signed, with the options that were passed over."""

    node: Node
    sign: Option
    rivals: Sequence[Option]
    before: Option | None = None
    after: Option | None = None


class Chooser:
    def __init__(
        self,
        model: LearnedModel,
        grammar: Grammar,
        lexicon: Lexicon,
        senses: SenseChooser,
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
        return Fluency([glosses for _, glosses in self.model.sentences])

    @cached_property
    def memory(self) -> Memory:
        return Memory(self.model.sentences)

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

    @cached_property
    def _turnable(self) -> set[tuple[str, str]]:
        """The pairs of roles whose weights could outweigh the grammar, which few do."""
        most: dict[tuple[str, str], dict[str, float]] = defaultdict(dict)
        for clue, row in self._orders.items():
            if (parts := sibling_parts(clue)) and (weight := row.get(YES, 0.0)) > 0:
                kinds = most[parts[:2]]
                kinds[parts[2]] = max(weight, kinds.get(parts[2], 0.0))
        return {roles for roles, kinds in most.items() if sum(kinds.values()) > ORDER_PRIOR}

    def reorder(self, head: Node, items: Sequence[Node], kind: str, used: list[str]) -> list[Node]:
        """Those of a head and its dependents that may move, if the model would move any."""
        nodes = self.movable(head, items) if self._turnable else []
        if self._turnable.isdisjoint(combinations([role_of(node, head) for node in nodes], 2)):
            return []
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

    def _weighed(self, node: Node, tree: Tree, clues: Sequence[str], like: Shares) -> list[Option]:
        options = self.proposals.signs(node, tree)
        recalling(options, like)
        weigh(self._signs, clues, options)
        rank(options)
        return options

    def _beside(self, node: Node, side: str, clues: Sequence[str], like: Shares) -> list[Option]:
        options = self.proposals.additions(node, side)
        recalling(options, like)
        weigh(self._additions, clues, options)
        rank(options)
        return options

    def among(self, tree: Tree, node: Node, entries: Sequence[Entry]) -> Chosen:
        """The likeliest of a word's entries, where no corpus has given it other options."""
        options = self.proposals.modest(node, tree, entries)
        distinct = self.proposals.distinct(node, options)
        clues = Clues(tree).of_word(node) if self._signs and len(distinct) > 1 else []
        weigh(self._signs, clues, distinct)
        rank(options)
        return self._explained(Chosen(node, options[0], options[1:]), clues)

    def each_alone(self, tree: Tree, nodes: Sequence[Node]) -> Iterator[Chosen]:
        """The likeliest sign of each word, where the order is settled."""
        context = Clues(tree)
        for node in nodes:
            clues = context.of_word(node)
            best, *rivals = self._weighed(node, tree, clues, {})
            sides: list[Option | None] = [None, None]
            if self._additions and best.text:
                added = (self._beside(node, side, clues, {})[0] for side in (BEFORE, AFTER))
                sides = [option if option.text else None for option in added]
            yield self._explained(Chosen(node, best, rivals, *sides), clues)

    def lattice(self, tree: Tree, nodes: Sequence[Node], reorders: bool = True) -> Lattice:
        return self._lattice(tree, nodes, reorders)[0]

    def _lattice(
        self, tree: Tree, nodes: Sequence[Node], reorders: bool
    ) -> tuple[Lattice, dict[Node, list[Option]], Clues]:
        context, options, signed = Clues(tree), {}, []
        lattice = Lattice([], [], [], [], self.memory.recall(context.lemmas))
        like = lattice.recalled.glosses
        for node in nodes:
            clues = context.of_word(node)
            options[node] = self._weighed(node, tree, clues, like)
            if ways := self._ways(node, options[node], clues, like):
                lattice.nodes.append(node)
                lattice.ways.append(ways)
                lattice.against.append({})
                lattice.following.append({})
                signed.append(sum(math.exp(o.score) for o in options[node] if o.text))
        for first in range(len(signed) if reorders else 0):
            for second in range(first + 1, min(len(signed), first + REACH + 1)):
                apart = 1 + round(sum(signed[first + 1 : second]))
                pair = context.of_pair(lattice.nodes[first], lattice.nodes[second], apart)
                places = placings()
                weigh(self._orders, pair, places)
                later, following, leading, earlier = (math.exp(each.score) for each in places)
                turned = math.log((leading + earlier) / (later + following))
                both = signed[first] * signed[second] / (later + following + leading + earlier)
                lattice.against[second][first] = min(0.0, turned) * signed[first]
                lattice.against[first][second] = min(0.0, -turned) * signed[second]
                lattice.following[first][second] = following * both
                lattice.following[second][first] = leading * both
        return lattice, options, context

    def _ways(
        self, node: Node, options: Sequence[Option], clues: Sequence[str], like: Shares
    ) -> list[Way]:
        """A word's likely ways, or none if it is surely left out."""
        if not any(option.text for _, option in _likely(options)):
            return []
        sides = [_likely(self._beside(node, side, clues, like)) for side in (BEFORE, AFTER)]
        ways, split = [], self._lexicon.signs_in
        for own, sign in _likely(options):
            if not sign.text:
                ways.append(Way(own, (), 0, 0.0, (None, sign, None)))
                continue
            for (left, before), (right, after) in product(*sides):
                parts = {o: split(o.text) for o in (before, sign, after) if o.text}
                glosses = tuple(gloss for part in parts.values() for gloss in part)
                expected = sum(math.exp(o.score) * len(part) for o, part in parts.items())
                chosen = (before if before.text else None, sign, after if after.text else None)
                added = len(glosses) - len(parts[sign])
                ways.append(Way(own + left + right, glosses, added, expected, chosen))
        return sorted(ways, key=lambda way: -way.score)[:_MOST_WAYS]

    def together(
        self, tree: Tree, nodes: Sequence[Node], reorders: bool, used: list[str]
    ) -> list[Chosen]:
        """Signs and order by one search, where no grammar gives an order."""
        lattice, options, context = self._lattice(tree, nodes, reorders)
        path = search(lattice, self.fluency, self.model.balance)[0]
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
        return _once_each(chosen)

    def _explained(self, chosen: Chosen, clues: Sequence[str]) -> Chosen:
        sign, rivals = chosen.sign, chosen.rivals
        if rivals and (not sign.proposed or any(rival.proposed for rival in rivals)):
            usual = sign.seen[0] > 0.9 * sign.seen[1] > 2  # which is reason enough
            why = "" if usual else telling(self._signs, clues, sign.traits, rivals[0].traits)
            sign.why = "; ".join(filter(None, (sign.why, _learned(sign, why))))
        for added in filter(None, (chosen.before, chosen.after)):
            added.why = _learned(added, telling(self._additions, clues, added.traits, []))
        return chosen


def _once_each(chosen: list[Chosen]) -> list[Chosen]:
    """A sign that is a part of its neighbour's, as NÃO is of TER-NÃO, is not made again."""
    result = list(chosen)
    for node, sign, *_ in chosen:
        # A digit counts those that a pronoun stands for, as in WE-2. Elsewhere it tells a homonym.
        pieces = re.split(r"[-_^]", sign.text)
        parts = [p for p in pieces if (node.upos == "PRON" if p.isdigit() else len(p) > 1)]
        others = [part for part in parts if not fold(part).startswith(fold(node.lemma)[:3])]
        for place, each in enumerate(result if len(parts) > 1 else ()):
            near = 0 < abs(each.node.position - node.position) <= _COMPOUND
            if near and each.sign.text in others:
                others.remove(each.sign.text)
                result[place] = Chosen(
                    each.node, Option("", 0.0, [], why=f"part of {sign.text}"), ()
                )
    return result


def _likely(ranked: Sequence[Option]) -> list[tuple[float, Option]]:
    """Each option that is worth searching, with its log odds against the first."""
    return [
        (gap, option) for option in ranked if (gap := option.score - ranked[0].score) > _UNLIKELY
    ]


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
