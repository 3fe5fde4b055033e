"""What the model may go by. Each clue is named so that it can be shown as a reason."""

from __future__ import annotations

import re

from lexforge.translate.counted.neighbours import is_word
from lexforge.translate.model.weights import ALWAYS
from lexforge.translate.tree import Node, Tree

_FEATURES = ("Gender", "Number", "Person", "Tense", "Mood", "VerbForm", "PronType", "Definite")
_CONTENT = ("NOUN", "VERB", "ADJ", "PROPN", "X", "")
_UNSIGNED = ("case", "det", "punct", "mark", "cc", "cop")
_OF_SIBLINGS = re.compile(r"(\S*) … ([^\s,]*)(?:,? (\w+))?")
_NEARBY = 6  # words on either side
_DISTANCES = "01234455566667"


def is_main(clue: str) -> bool:
    """Whether a clue of a word is about the word itself or its class, and not what is around."""
    return clue[:2].isupper() or clue.startswith((ALWAYS, "word ", "class ", "agreeing ", "rule "))


def is_context(clue: str) -> bool:
    """Whether it names another word, which is what tells one sense from another."""
    return clue.startswith(("near ", "after ", "before ", "head ", "with "))


class Clues:
    """The clues of one sentence."""

    def __init__(self, tree: Tree) -> None:
        self._tree = tree
        words = [node for node in tree.words if is_word(node)]
        self._words = words
        self._places = {node: place for place, node in enumerate(words, 2)}
        self.lemmas = [node.lemma for node in words]
        self._lemmas = ["^", "^", *self.lemmas, "$", "$"]
        self._paths: dict[Node, list[Node]] = {}

    def of_word(self, node: Node) -> list[str]:
        lemma, upos = node.lemma, node.upos
        clues = [ALWAYS, f"word {lemma}", f"ending -{lemma[-2:]}"]
        if place := self._places.get(node):
            far_left, left, _, right, far_right = self._lemmas[place - 2 : place + 3]
            clues += (
                f"form {node.text.lower()}",
                f"after {left}",
                f"before {right}",
                f"in {left} [{lemma}]",
                f"in [{lemma}] {right}",
                f"in {left} [{lemma}] {right}",
                f"two after {far_left}",
                f"two before {far_right}",
                f"in {far_left} {left} [{lemma}]",
                f"in [{lemma}] {right} {far_right}",
                f"place {_DISTANCES[min(place - 2, 13)]} in the sentence",
                f"sentence of about {min(len(self._words) // 4, 7) * 4 + 2} words",
            )
            if lemma in self._lemmas[2:place]:
                clues += "said before", f"{lemma} said before"
            if lemma in self._lemmas[place + 1 :]:
                clues.append("said again")
            near = self._words[max(0, place - 2 - _NEARBY) : place - 1 + _NEARBY]
            others = (n.lemma for n in near if n.upos in _CONTENT and n.lemma != lemma)
            clues += dict.fromkeys(f"near {other}" for other in others)
        if upos:
            clues += f"class {upos}", f"{upos} in -{lemma[-1:]}", f"{lemma} as {upos}"
            clues += (f"{upos} {k}={node.feats[k]}" for k in _FEATURES if k in node.feats)
            if upos != "NOUN" and "Gender" in node.feats and "Number" in node.feats:
                clues.append(f"agreeing as {node.feats['Gender']} {node.feats['Number']}")
            if upos == "PROPN" or len(lemma) < 5:
                clues.append(f"{upos} of {min(len(lemma), 8)} letters")
        if node.deprel:
            clues += self._of_syntax(node)
        return clues

    def _of_syntax(self, node: Node) -> list[str]:
        lemma, upos, head = node.lemma, node.upos, node.parent
        clues = [f"{upos} as {node.deprel}", f"{lemma} as {node.deprel}"]
        clues += (f"rule {rule}" for rule in node.rules)
        if head:
            clues += f"head {head.lemma}", f"{lemma} under {head.upos} {head.deprel}"
        for child in node.children:
            if child.upos != "PUNCT":
                clues += f"{upos} with {child.deprel}", f"with {child.lemma}"
                if child.upos == "PRON" and upos == "VERB":
                    person = node.feats.get("Person", "")
                    clues.append(f"person {person} with {child.deprel} {child.form}")
        clues.append(f"{upos} in a {self._tree.type} sentence")
        return list(dict.fromkeys(clues))

    def of_pair(self, first: Node, second: Node, apart: int) -> list[str]:
        """For two words of the sentence, with `apart` - 1 others likely to be signed between."""
        one, other, gap = first.lemma, second.lemma, _DISTANCES[min(apart, 13)]
        a, b = self._places.get(first, 2), self._places.get(second, 2)
        lemmas, near = self._lemmas, min(apart, 3)
        clues = [
            ALWAYS,
            f"{gap} apart",
            f"{_DISTANCES[min(abs(b - a), 13)]} words apart",
            f"{one} …",
            f"… {other}",
            f"{one} … {other}",
            f"{one} …, {near} apart",
            f"… {other}, {near} apart",
            f"{lemmas[a - 1]} [first] …",
            f"[first] {lemmas[a + 1]} …",
            f"… {lemmas[b - 1]} [second]",
            f"… [second] {lemmas[b + 1]}",
            f"{lemmas[a - 1]} {one} …",
            f"… {lemmas[b - 1]} {other}",
        ]
        if not first.upos:
            return clues + list(dict.fromkeys(f"{word} between" for word in lemmas[a + 1 : b]))
        classes = f"{first.upos} … {second.upos}"
        clues += f"{classes}, {near} apart", f"{one} … {second.upos}", f"{first.upos} … {other}"
        if first.deprel:
            top, left, right = self._under_ancestor(first, second)
            roles = f"{role_of(left, top)} … {role_of(right, top)}"
            own = (
                f"{'whole' if left is first else 'part'} … {'whole' if right is second else 'part'}"
            )
            between = self._tree.words[int(first.position) + 1 : int(second.position)]
            clues += (
                roles,
                f"{roles} of {top.upos if top else ''}",
                f"{roles} of {top.lemma if top else ''}",
                f"{roles}, {own}",
                f"{roles}, {classes}",
                f"{roles} in a {self._tree.type} sentence",
                f"{roles}, led by {left.lemma}",
                f"{roles}, ended by {right.lemma}",
                f"{roles}, second with {_marker(right)}",
                f"{first.deprel} … {second.deprel}",
                f"{roles}, {first.deprel} … {second.deprel}",
                f"{roles}, {own}, {near} apart",
                f"{roles}, {one} …",
                f"{roles}, … {other}",
                f"{roles} of {top.deprel if top else ''}, {own}",
                f"{roles}, {_kind(first)} … {_kind(second)}",
                f"{roles}, first with {_marker(left)}",
                f"{roles}, {_extent(left, top)} … {_extent(right, top)}",
                f"{roles}, {_end(first, left, top)} … {_end(second, right, top)}",
                f"{_kind(first)} with {_marker(first)} …, {near} apart",
                f"… {_kind(second)} with {_marker(second)}, {near} apart",
                f"{roles}, {min(a - 2, 2)} words before and {min(len(lemmas) - b - 3, 2)} after",
                f"{classes} with {' '.join(n.upos for n in between[:4]) or 'nothing'} between",
                f"{min(sum(n.upos == 'PUNCT' for n in between), 2)} stops between",
                f"{min(sum(n.upos == 'VERB' for n in between), 2)} verbs between",
            )
        return clues

    def _under_ancestor(self, first: Node, second: Node) -> tuple[Node | None, Node, Node]:
        """The lowest node over both, and for each the node just under it, or itself."""
        for node in (first, second):
            if node not in self._paths:
                self._paths[node] = [node, *node.ancestors()][::-1]
        left, right = self._paths[first], self._paths[second]
        depth = 0
        while depth < min(len(left), len(right)) and left[depth] is right[depth]:
            depth += 1
        top = left[depth - 1] if depth else None
        return top, left[min(depth, len(left) - 1)], right[min(depth, len(right) - 1)]


def role_of(node: Node, head: Node | None) -> str:
    return "head" if node is head else node.role or node.deprel


def _kind(node: Node) -> str:
    return f"{node.upos}{node.feats.get('VerbForm') or node.feats.get('PronType', '')}"


def _signed(phrase: Node, head: Node | None) -> list[Node]:
    """The words of a dependent's phrase that are likely to have signs, or else the head."""
    nodes = [phrase] if phrase is head else phrase.phrase()
    return [node for node in nodes if node.deprel not in _UNSIGNED or "Poss" in node.feats]


def _extent(phrase: Node, head: Node | None) -> int:
    return min(len(_signed(phrase, head)), 3)


def _end(node: Node, phrase: Node, head: Node | None) -> str:
    places = [other.position for other in _signed(phrase, head)] or [node.position]
    return (
        "first" * (node.position <= min(places)) + "last" * (node.position >= max(places))
        or "inner"
    )


def _marker(node: Node) -> str:
    return next((c.lemma for c in node.children if c.deprel in ("case", "mark")), "nothing")


def of_siblings(first: Node, second: Node, head: Node, sentence_type: str) -> list[str]:
    """For two of a head and its dependents, in the grammar's order."""
    roles = f"{role_of(first, head)} … {role_of(second, head)}"
    written = "as written" if first.position < second.position else "against the text"
    return [
        roles,
        f"{roles} of {head.upos}",
        f"{roles}, standing {written}",
        f"{roles}, being {first.upos} … {second.upos}",
        f"{roles} in a {sentence_type} sentence",
        f"{roles}, led by {first.lemma}",
        f"{roles}, ended by {second.lemma}",
        f"{roles}, sized {_size(first, head)} … {_size(second, head)}",
    ]


def sibling_parts(clue: str) -> tuple[str, str, str] | None:
    """The two roles in a clue of siblings, and its kind. A case has one clue of each kind."""
    found = _OF_SIBLINGS.match(clue)
    return (found[1], found[2], found[3] or "") if found else None


def _size(node: Node, head: Node) -> str:
    signed = [] if node is head else [child for child in node.children if not child.dropped]
    return "long" if any(not c.dropped for s in signed for c in s.children) else "short"


def of_rule(name: str, node: Node, sentence_type: str) -> list[str]:
    """For an optional rule that has matched a node."""
    return [
        name,
        f"{name} on {node.lemma}",
        f"{name} on {node.upos} as {node.deprel}",
        f"{name} in a {sentence_type} sentence",
    ]
