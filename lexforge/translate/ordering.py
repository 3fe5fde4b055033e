"""Word order: each head and its dependents, sorted under precedence constraints."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from functools import lru_cache
from operator import attrgetter

from lexforge.errors import InputError
from lexforge.formats.grammar.precedence import HEAD, CycleFound, predecessors
from lexforge.formats.grammar.reader import Grammar, holds
from lexforge.translate.counted.structures import Structures
from lexforge.translate.tree import Node, Tree

# Given a head, it and its dependents, the sentence's type and a list for reasons: a new order.
Reorder = Callable[[Node, Sequence[Node], str, list[str]], list[Node]]

_position = attrgetter("position")


class Ordering:
    """The grammar's order. Learned rules settle what it leaves open, or overrule it if asked."""

    def __init__(
        self, grammar: Grammar, on: Collection[str], structures: Structures, overrule: bool
    ) -> None:
        try:
            self._before = predecessors(c for c in grammar.constraints if holds(c.when, on))
        except CycleFound as cycle:
            raise InputError(cycle.problem, cycle.remedy, grammar.path) from None
        self._grammar, self._structures, self._overrule = grammar, structures, overrule
        self._order_of = lru_cache(maxsize=2**14)(self._sort_roles)

    def arrange(self, tree: Tree, used: list[str], reorder: Reorder | None = None) -> list[Node]:
        """The nodes in signing order. The rules that moved any are added to `used`."""
        ordered: list[Node] = []
        pending = [(root, False) for root in reversed(tree.roots())]
        while pending:
            node, expanded = pending.pop()
            if expanded or not node.children:
                ordered.append(node)
                continue
            items = self._local(node, tree.type, used)
            if reorder and len(items) > 1 and (wanted := reorder(node, items, tree.type, used)):
                items = self._trailed(node, _permuted(items, wanted))
            pending += [(item, item is node) for item in reversed(items)]
        return ordered

    def local(self, head: Node) -> list[Node]:
        """A head and its dependents in the grammar's order."""
        return self._sorted(head, _items(head), [])

    def leaves_open(self, head: Node, first: Node, second: Node) -> bool:
        """Whether no constraint says that one of a head and its dependents precedes another."""
        earlier, later = (HEAD if node is head else node.role for node in (first, second))
        return earlier not in self._before.get(later, ())

    def _local(self, head: Node, sentence_type: str, used: list[str]) -> list[Node]:
        items = _items(head)
        if len(items) == 1:
            return items
        learned = self._structures.rules_for(head, items, sentence_type)
        plain = self._sorted(head, items, used)
        if not learned:
            return plain
        fixed = self._grammar.fixed_roles
        result = plain if self._overrule else items
        for _, wanted in learned:
            result = _permuted(result, [n for n in wanted if n is head or n.role not in fixed])
        result = self._trailed(head, result) if self._overrule else self._sorted(head, result, [])
        if result != plain:
            used += [name for name, _ in learned]
        return result

    def _trailed(self, head: Node, items: list[Node]) -> list[Node]:
        """The items, with those that follow their head wherever it goes put back after it."""
        roles = self._grammar.trailing_roles
        trailing = [node for node in items if node.role in roles and node is not head]
        result = [node for node in items if node not in trailing]
        place = result.index(head) + 1
        return result[:place] + trailing + result[place:]

    def _sorted(self, head: Node, items: list[Node], used: list[str]) -> list[Node]:
        roles = tuple([HEAD if node is head else node.role for node in items])
        places, rules = self._order_of(roles)
        used += rules
        return [items[place] for place in places]

    def _sort_roles(self, roles: tuple[str, ...]) -> tuple[list[int], list[str]]:
        """A topological sort that takes the earliest item with nothing left to wait for."""
        waiting = [(role, node) for node, role in enumerate(roles)]
        left = Counter(roles)
        result, used = [], []
        while waiting:
            for place, (role, node) in enumerate(waiting):
                before = self._before.get(role)
                if not before or before.keys().isdisjoint(left):
                    if place and (rule := self._before[waiting[0][0]].get(role)):
                        used.append(rule)
                    result.append(node)
                    del waiting[place]
                    left[role] -= 1
                    if not left[role]:
                        del left[role]
                    break
        return result, used


def _items(head: Node) -> list[Node]:
    items = [head, *[child for child in head.children if child.children or not child.dropped]]
    return sorted(items, key=_position)


def _permuted(items: list[Node], wanted: list[Node]) -> list[Node]:
    """`items`, with those that are in `wanted` taking one another's places in its order."""
    moved, following = set(wanted), iter(wanted)
    return [next(following) if node in moved else node for node in items]
