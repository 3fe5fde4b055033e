"""Non-manual marks: which glosses each is held over, and a line of glosses written with them."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from lexforge.translate.translation import Gloss, Scope
from lexforge.translate.tree import Mark, Node, Tree


def scopes_of(tree: Tree, spans: Mapping[Node, tuple[int, int]]) -> list[Scope]:
    """`spans` says where each signed node's glosses lie."""
    scopes: dict[tuple[str, int, int], Scope] = {}
    for mark in tree.marks:
        if held := [spans[node] for node in _under(mark, tree) if node in spans]:
            key = mark.name, min(held)[0], max(held)[1]
            scopes.setdefault(key, Scope(*key, mark.rule))
    return _nested(scopes.values())


def _under(mark: Mark, tree: Tree) -> list[Node]:
    if mark.scope == "word":
        return [mark.node]
    return mark.node.phrase() if mark.scope == "phrase" else tree.nodes


def _nested(scopes: Iterable[Scope]) -> list[Scope]:
    """Outer scopes first. One that crosses another is cut at its end, as brackets require."""
    kept: list[Scope] = []
    for scope in sorted(scopes, key=lambda scope: (scope.start, -scope.end)):
        around = [outer for outer in kept if outer.start <= scope.start < outer.end]
        scope.end = min([scope.end, *(outer.end for outer in around)])
        if all(outer.mark != scope.mark for outer in around):
            kept.append(scope)
    return kept


def written(glosses: Sequence[Gloss], scopes: Sequence[Scope], marks: Mapping[str, str]) -> str:
    texts = [gloss.text for gloss in glosses]
    for scope in reversed(scopes):
        opening, _, closing = marks[scope.mark].partition("<glosses>")
        texts[scope.start] = opening + texts[scope.start]
        texts[scope.end - 1] += closing
    return " ".join(texts)
