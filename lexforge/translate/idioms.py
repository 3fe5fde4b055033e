"""Idioms and senses: phrases that inflect, found in the tree and replaced by plain words."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lexforge.formats.grammar.paraphrases import IDIOM, SENSE, Paraphrase, Paraphrases
from lexforge.text.tokens import tokenise, words_of
from lexforge.translate.lexical import Lexicon
from lexforge.translate.matching import Matcher
from lexforge.translate.tree import Node, Tree

OBJECT = "*"  # in a phrase, where the verb's object may stand

_VERBS = ("VERB", "AUX")
_LONGEST_GAP = 4  # words
_ENDS_GAP = ("PUNCT", "CCONJ", "SCONJ")


class Idioms:
    """Words may come between a phrase's verb and the rest of it, and nowhere else."""

    def __init__(self, paraphrases: Paraphrases, lexicon: Lexicon) -> None:
        self._paraphrases, self._lexicon = paraphrases, lexicon
        self._literal = paraphrases.literal and Matcher(paraphrases.literal, lexicon)
        self._by_first: dict[str, list[Paraphrase]] = {}
        for row in paraphrases.listed:
            if row.kind in (SENSE, IDIOM):
                self._by_first.setdefault(row.phrase.partition(" ")[0], []).append(row)
        self._split: dict[str, list[tuple[list[str], Paraphrase]]] = {}
        self._conditions: dict[int, Matcher] = {}

    def apply(self, tree: Tree) -> None:
        present: set[str] = set()
        for node in tree.words:
            if node.dropped:
                continue
            for first in dict.fromkeys((node.form, node.lemma)):
                if first in self._by_first:
                    present = present or {w for n in tree.words for w in (n.form, n.lemma)}
                    if self._replace_at(tree, node, first, present):
                        break

    def _rows(self, first: str) -> list[tuple[list[str], Paraphrase]]:
        """The phrases that begin with a word, longest first, with their contractions split."""
        if first not in self._split:
            language = self._paraphrases.language
            rows = [
                ([word.text for word in words_of(tokenise(row.phrase, language), language)], row)
                for row in self._by_first[first]
            ]
            self._split[first] = sorted(rows, key=lambda item: -len(item[0]))
        return self._split[first]

    def _replace_at(self, tree: Tree, node: Node, first: str, present: set[str]) -> bool:
        for wanted, row in self._rows(first):
            if wanted[-1] in present:
                for words in _runs([node], wanted[1:]):
                    if self._holds(tree, words, row):
                        self._replace(tree, words, row)
                        return True
        return False

    def _holds(self, tree: Tree, words: list[Node], row: Paraphrase) -> bool:
        if self._lexicon.states(row.phrase.replace(f" {OBJECT}", "")):
            return False
        governed = (c for node in words[1:] if node.upos == "NOUN" for c in node.children)
        if any(c.deprel == "case" and c not in words for c in governed):
            return False  # feita por falta de saldo is not fazer falta
        if self._literal and row.kind == IDIOM:
            own = (c for n in words if n.upos == "NOUN" for c in n.children if c not in words)
            complements = {node.parent for node in words if node.upos == "ADP"}
            if any(c not in complements and self._literal.test(c, tree) for c in own):
                return False
        if row.where is None:
            return True
        if id(row.where) not in self._conditions:
            self._conditions[id(row.where)] = Matcher(row.where, self._lexicon)
        return bool(self._conditions[id(row.where)].test(_top(words), tree))

    def _replace(self, tree: Tree, words: list[Node], row: Paraphrase) -> None:
        """The highest word becomes the paraphrase's head, inflected as the phrase's verb was."""
        reason = f"paraphrase: {row.phrase} → {row.plain}"
        head, dependents = _top(words), self._paraphrases.dependents
        verb = next((node for node in words if node.upos in _VERBS), None)
        plain = row.plain.lower().split()
        own = next((n for n, word in enumerate(plain) if word not in dependents), 0)
        _collapse(tree, words, head, reason)
        if verb and verb is not head:
            head.upos, head.feats = "VERB", verb.feats
        elif verb and len(words) > 1 and head.deprel != "aux":
            head.upos = "VERB"
        head.form = head.lemma = plain[own]
        head.paraphrased = head.keep = True
        head.rules.append(reason)
        tree.reindex(head)
        for place, word in enumerate(plain):
            if place != own:
                upos, relation = dependents.get(word, ("", "obj" if verb else "amod"))
                position = head.position + (place - own) / 1000
                node = Node(
                    head.text, word, word, upos, relation, {}, position, head.start, head.end
                )
                node.added = node.paraphrased = node.keep = True
                node.rules.append(reason)
                node.attach(head)
                tree.add(node)
        if row.kind == IDIOM and self._paraphrases.warn:
            message = self._paraphrases.warn.replace("<paraphrase>", row.plain)
            tree.warnings.append((IDIOM, message, head))


def _runs(found: list[Node], wanted: Sequence[str], loose: bool = False) -> Iterator[list[Node]]:
    """Each way in which the words after `found` go on with `wanted`."""
    if not wanted:
        yield found
        return
    if wanted[0] == OBJECT:
        yield from _runs(found, wanted[1:], True)
        return
    last = found[-1]
    for gap, node in enumerate(last.later()):
        if wanted[0] in (node.form, node.lemma) and not node.dropped:
            after_verb = last.upos in _VERBS and _is_near(node, last)
            if not gap or after_verb or node.upos in _VERBS:
                yield from _runs([*found, node], wanted[1:])
        another = node.upos == "VERB" and last.upos in _VERBS
        is_object = node.upos == "NOUN" and node.deprel == "obj" and not loose
        if gap == _LONGEST_GAP or node.upos in _ENDS_GAP or another or is_object:
            return


def _is_near(node: Node, verb: Node) -> bool:
    """Whether a word, or the one that it introduces, is in the verb's own clause."""
    clause = verb.parent if verb.deprel in ("cop", "aux") else verb
    above = [node, *node.ancestors()][:4]
    return clause in above


def _top(words: list[Node]) -> Node:
    """The highest word. A preposition's own head is not part of the phrase."""
    content = [node for node in words if node.deprel not in ("case", "mark", "det", "fixed")]
    return min(content or words, key=lambda node: sum(1 for _ in node.ancestors()))


def _collapse(tree: Tree, words: list[Node], head: Node, reason: str) -> None:
    last = words[-1]
    governed = last.parent if last.deprel in ("case", "mark") and last.parent not in words else None
    for node in words:
        if node is head:
            continue
        node.dropped, node.joined, node.deprel = reason, True, "fixed"
        for child in [child for child in node.children if child is not head]:
            child.deprel = "obl" if child.deprel == "nmod" else child.deprel
            child.attach(head)
            tree.reindex(child)
        node.attach(head)
        if node.previous:
            node.previous.next = node.next
        if node.next:
            node.next.previous = node.previous
    if governed and governed.parent is head:  # dar cabo do carro: estragar o carro
        governed.deprel = "xcomp" if governed.upos == "VERB" else "obj"
        tree.reindex(governed)
    head.start, head.end = words[0].start, words[-1].end
    head.text = tree.sentence.text[head.start : head.end]
