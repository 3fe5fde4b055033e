"""From the trees of spaCy's English pipelines, in ClearNLP's scheme, to Universal Dependencies.

ClearNLP makes prepositions and copulas heads, where Universal Dependencies hangs them from the
content word. It also chains conjuncts, and hangs a conjunction from the conjunct before it.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from lexforge.records import Word

_RENAMED = {
    "dobj": "obj", "dative": "iobj", "nsubjpass": "nsubj:pass", "csubjpass": "csubj:pass",
    "auxpass": "aux:pass", "poss": "nmod:poss", "relcl": "acl:relcl", "neg": "advmod",
    "prt": "compound:prt", "attr": "xcomp", "acomp": "xcomp", "oprd": "xcomp", "npadvmod": "obl",
    "quantmod": "advmod", "predet": "det:predet", "preconj": "cc:preconj", "intj": "discourse",
    "meta": "dep", "nmod": "compound", "prep": "obl", "agent": "obl", "pobj": "obl",
    "pcomp": "advcl",
}  # fmt: skip
_NOMINAL = ("NOUN", "PROPN", "PRON", "NUM", "SYM", "DET")


def is_clearnlp(relations: Sequence[str]) -> bool:
    return "pobj" in relations


class _Tree:
    def __init__(self, words: Sequence[Word]) -> None:
        self.words = words
        self.heads = {word.id: word.head for word in words}
        self.relations = {word.id: word.deprel for word in words}

    def below(self, head: int, *relations: str) -> list[int]:
        return [n for n, h in self.heads.items() if h == head and self.relations[n] in relations]

    def tag(self, number: int) -> str:
        return self.words[number - 1].upos if number else ""

    def promote(self, word: int, relation: str) -> None:
        """Put a word in its head's place, and the head below it with this relation."""
        head = self.heads[word]
        self.heads |= {n: word for n, above in self.heads.items() if above == head}
        self.heads[word], self.relations[word] = self.heads[head], self.relations[head]
        self.heads[head], self.relations[head] = word, relation

    def prepositions(self) -> None:
        for word in reversed(self.words):  # so that "out of" finds "of" done
            number = word.id
            if word.upos in ("VERB", "AUX") and self.relations[number] not in ("prep", "pcomp"):
                continue
            if objects := self.below(number, "pobj"):
                self.promote(objects[0], "case")
            elif clauses := self.below(number, "pcomp"):
                self.promote(clauses[0], "case" if self.tag(clauses[0]) in _NOMINAL else "mark")
            elif word.upos == "ADP" and (inner := self.below(number, "prep")):
                self.promote(inner[0], "case")

    def copulas(self) -> None:
        for word in self.words:
            if word.lemma.lower() != "be" or word.upos not in ("AUX", "VERB"):
                continue
            named = self.below(word.id, "attr", "acomp")
            if self.below(word.id, "expl"):  # there is a cat
                self.relations |= dict.fromkeys(named[:1], "nsubj")
            elif predicates := named or [n for n in self.below(word.id, "prep") if n > word.id]:
                self.promote(predicates[0], "cop")

    def conjuncts(self) -> None:
        for number in [n for n, relation in self.relations.items() if relation == "cc"]:
            if later := [n for n in self.below(self.heads[number], "conj") if n > number]:
                self.heads[number] = later[0]
        for number, relation in self.relations.items():
            if relation == "conj" and self.relations.get(self.heads[number]) == "conj":
                self.heads[number] = self.heads[self.heads[number]]

    def relation(self, number: int) -> str:
        relation, head = self.relations[number], self.heads[number]
        of_noun = self.tag(head) in _NOMINAL and not self.below(head, "cop")
        if relation in ("prep", "agent", "dative") and self.below(number, "mark"):
            return "acl" if self.tag(head) in _NOMINAL else "advcl"
        if relation == "prep" and (of_noun or (self.tag(head) in _NOMINAL and number > head)):
            return "nmod"
        if relation == "dative" and self.below(number, "case"):
            return "obl"
        if relation == "aux" and self.tag(number) == "PART":  # to
            return "mark"
        return _RENAMED.get(relation, relation)


def universal(words: Sequence[Word]) -> list[Word]:
    """The same words, with Universal Dependencies' heads and relations."""
    tree = _Tree(words)
    tree.prepositions()
    tree.copulas()
    tree.conjuncts()
    return [replace(w, head=tree.heads[w.id], deprel=tree.relation(w.id)) for w in words]
