"""Words and phrases for generated Portuguese sentences, annotated as Bosque would have them."""

from __future__ import annotations

import random
import re
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from lexforge.formats.corpora.conllu import parse_features
from lexforge.records import Sentence, Word
from lexforge.text import portuguese

WORDS = tomllib.loads(Path(__file__).with_name("words.toml").read_text("utf-8"))
GENDERS = ("Masc", "Fem")

# Masculine, feminine, and their plurals.
ARTICLE = "o a os as", "Definite=Def|PronType=Art"
INDEFINITE = "um uma uns umas", "Definite=Ind|PronType=Art"
HOW_MANY = "quanto quanta quantos quantas", "PronType=Int"
WHICH = "que que que que", "PronType=Int"
_POSSESSIVES = (
    *["meu minha meus minhas", "teu tua teus tuas"] * 2,
    *("seu sua seus suas", "nosso nossa nossos nossas", "vosso vossa vossos vossas"),
)
_DETERMINERS = (
    ("este esta estes estas", "PronType=Dem"),
    ("esse essa esses essas", "PronType=Dem"),
    ("aquele aquela aqueles aquelas", "PronType=Dem"),
    ("muito muita muitos muitas", "PronType=Ind"),
    ("algum alguma alguns algumas", "PronType=Ind"),
    ("outro outra outros outras", "PronType=Ind"),
)
_PLURALS = {"ão": "ões", "m": "ns", "r": "res", "z": "zes", "al": "ais", "el": "éis", "ul": "uis"}
_PLURALS |= {"il": "eis", "óvel": "óveis"}
_FUSED = {tuple(parts) for parts in portuguese.CONTRACTIONS.values()}


@dataclass
class Node:
    """A word with its dependants on either side."""

    form: str
    upos: str
    relation: str
    lemma: str = ""
    features: str = ""
    before: list[Node] = field(default_factory=list)
    after: list[Node] = field(default_factory=list)
    enclitic: bool = False
    raised_from: Node | None = None  # the true head, where that is not the word it stands beside

    def walk(self, head: Node | None = None) -> Iterator[tuple[Node, Node | None]]:
        for node in self.before:
            yield from node.walk(self)
        yield self, self.raised_from or head
        for node in self.after:
            yield from node.walk(self)

    def sentence(self) -> Sentence:
        """The words in order. Offsets only show which words make one token."""
        nodes = list(self.walk())
        numbers = {id(node): number for number, (node, _) in enumerate(nodes, 1)}
        words: list[Word] = []
        token = 0
        for number, (node, head) in enumerate(nodes, 1):
            fused = words and words[-1].upos == "ADP" and (words[-1].lemma, node.form) in _FUSED
            token += not (node.enclitic or (fused and not node.form.startswith("um")))
            words.append(
                Word(
                    number,
                    node.form[0].upper() + node.form[1:] if number == 1 else node.form,
                    node.lemma or node.form,
                    node.upos,
                    parse_features(node.features),
                    numbers.get(id(head), 0),
                    node.relation if head else "root",
                    token,
                    token + 1,
                )
            )
        return Sentence(" ".join(word.form for word in words), tuple(words))


def subtree(sentence: Sentence, word: Word) -> Node:
    """A treebank's phrase, to use again."""
    features = "|".join(f"{name}={value}" for name, value in word.feats.items())
    node = Node(word.form, word.upos, word.deprel, word.lemma, features)
    for child in sentence.words:
        if child.head == word.id:
            (node.before if child.id < word.id else node.after).append(subtree(sentence, child))
    return node


def plural_of(word: str) -> str:
    ending = max((ending for ending in _PLURALS if word.endswith(ending)), key=len, default="")
    return word.removesuffix(ending) + _PLURALS.get(ending, "s")


def agreement(gender: str, plural: bool) -> str:
    return f"Gender={gender}|Number={'Plur' if plural else 'Sing'}"


def determiner(kind: tuple[str, str], gender: str, plural: bool) -> Node:
    forms = kind[0].split()
    form = forms[GENDERS.index(gender) + 2 * plural]
    return Node(form, "DET", "det", forms[0], f"{agreement(gender, plural)}|{kind[1]}")


def adverb(form: str, features: str = "") -> Node:
    return Node(form, "ADV", "advmod", features="Polarity=Neg" if form == "não" else features)


def mark(form: str) -> Node:
    return Node(form, "PUNCT", "punct")


def governed(preposition: str, phrase: Node) -> Node:
    if preposition:
        phrase.before.insert(0, Node(preposition, "ADP", "case"))
    return phrase


def pronoun(form: str, lemma: str, person: int, relation: str, case: str = "") -> Node:
    """A personal pronoun. `person` is a place in `verbs.PERSONS`."""
    features = f"Number={'Plur' if person > 2 else 'Sing'}|Person={'12313'[person]}|PronType=Prs"
    if lemma.startswith("el"):
        features += f"|Gender={GENDERS[lemma.startswith('ela')]}"
    return Node(form, "PRON", relation, lemma, features + (f"|Case={case}" if case else ""))


class Phrases:
    """Draws noun phrases and adverbials."""

    def __init__(self, chance: random.Random, more_nouns: list[tuple[str, str]]) -> None:
        self.chance = chance
        self._more_nouns = more_nouns  # lemma and gender

    def maybe(self, probability: float) -> bool:
        return self.chance.random() < probability

    def pick(self, words: str) -> str:
        return self.chance.choice(words.split())

    def word(self, kind: str) -> str:
        return self.pick(WORDS["words"][kind])

    def name(self, kind: str, relation: str, article: bool = False) -> Node:
        gender = self.chance.choice(GENDERS)
        form = self.pick(WORDS["names"][kind][GENDERS.index(gender)])
        before = [determiner(ARTICLE, gender, False)] if article else []
        return Node(form, "PROPN", relation, features=agreement(gender, False), before=before)

    def noun(self, kind: str, relation: str, plural: bool, gender: str = "") -> Node:
        gender = gender or self.chance.choice(GENDERS)
        lemma, _, many = self.pick(WORDS["nouns"][kind][GENDERS.index(gender)]).partition("/")
        if kind in ("thing", "paper") and self.maybe(0.35):
            lemma, gender = self.chance.choice(self._more_nouns)
            many = ""
        elif self.maybe(0.04) and re.search(r"[^h][lrtmvs][oa]$", lemma):
            lemma = f"{lemma[:-1]}inh{lemma[-1]}"
        form = (many or plural_of(lemma)) if plural else lemma
        return Node(form, "NOUN", relation, lemma, agreement(gender, plural))

    def adjective(self, relation: str, gender: str, plural: bool) -> Node:
        lemma = self.word("adjectives")
        form = re.sub("o$", "a", lemma) if gender == "Fem" else lemma
        before = [adverb(self.pick("muito muito tão mais bastante"))] if self.maybe(0.2) else []
        form = plural_of(form) if plural else form
        return Node(form, "ADJ", relation, lemma, agreement(gender, plural), before)

    def number(self) -> Node:
        digits = str(self.chance.randint(2, self.chance.choice((12, 60, 999))))
        form = digits if self.maybe(0.25) else self.word("numbers")
        form = f"1-{form}" if form.isdigit() and self.maybe(0.05) else form
        return Node(form, "NUM", "nummod", features="NumType=Card")

    def noun_phrase(self, kind: str, relation: str, plural: bool | None = None) -> Node:
        plural = self.maybe(0.22) if plural is None else plural
        if kind in WORDS["names"] and not plural and self.maybe(0.25):
            return self.name(kind, relation, article=kind == "person" and self.maybe(0.85))
        noun = self.noun(kind, relation, plural)
        gender = parse_features(noun.features)["Gender"]
        draw = self.chance.random()
        if draw < 0.4:
            noun.before = [determiner(ARTICLE, gender, plural)]
        elif draw < 0.62:
            owner = self.chance.choice(_POSSESSIVES), "Poss=Yes|PronType=Prs"
            kinds = (ARTICLE, owner) if self.maybe(0.9) else (owner,)
            noun.before = [determiner(kind, gender, plural) for kind in kinds]
        elif draw < 0.76:
            noun.before = [self.number() if plural else determiner(INDEFINITE, gender, plural)]
        elif draw < 0.78 and not plural:
            half = "meia" if gender == "Fem" else "meio"
            noun.before = [Node(half, "ADJ", "amod", "meio", agreement(gender, False))]
        elif draw < 0.87 or relation == "nsubj":
            noun.before = [determiner(self.chance.choice(_DETERMINERS), gender, plural)]
        if self.maybe(0.14):
            noun.after.append(self.adjective("amod", gender, plural))
        if draw < 0.4 and self.maybe(0.18):
            owner = self.noun_phrase("person", "nmod") if self.maybe(0.7) else self.stressed("nmod")
            noun.after.append(governed("de", owner))
        elif self.maybe(0.04) and (plural or relation != "nsubj"):
            other = self.noun_phrase(kind, "conj")
            other.before.insert(0, Node("e", "CCONJ", "cc"))
            noun.after.append(other)
        return noun

    def stressed(self, relation: str) -> Node:
        """A pronoun as it stands after a preposition."""
        choices = [("ele", "ele", 2), ("ela", "ela", 2), ("eles", "eles", 4)]
        if relation != "nmod":
            choices += [("mim", "eu", 0), ("ti", "tu", 1)] * 2 + [("nós", "nós", 3)]
        return pronoun(*self.chance.choice(choices), relation)

    def time(self) -> Node:
        draw = self.chance.random()
        if draw < 0.55:
            return adverb(self.word("when"))
        preposition, form, gender, plural = self.chance.choice(
            [
                ("em", self.word("days"), "Masc", False),
                ("em", self.word("weekdays"), "Fem", False),
                ("a", self.pick("noite tarde"), "Fem", False),
                ("a", "hora", "Fem", True),
                ("", self.pick("dia ano mês"), "Masc", True),
                (self.pick("em em a"), self.pick("ano mês"), "Masc", False),
                ("de", self.pick("manhã noite tarde"), "Fem", False),
            ]
        )
        written = {"mês": "meses"}.get(form, form + "s") if plural else form
        noun = Node(written, "NOUN", "obl", form, agreement(gender, plural))
        if preposition != "de":
            noun.before.append(determiner(ARTICLE, gender, plural))
        if form == "hora":
            noun.before.append(self.number())
        elif plural:
            every = "todo toda todos todas", "PronType=Tot"
            noun.before.insert(0, determiner(every, gender, plural))
        elif form in ("ano", "mês"):
            preposition = "em"
            which = Node(self.pick("passado próximo"), "ADJ", "amod", "", agreement(gender, False))
            (noun.after if which.form == "passado" else noun.before).append(which)
        return governed(preposition, noun)
