"""Clauses: a verb in some person and tense, with its subject, complements and clitics."""

from __future__ import annotations

import random
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import wordfreq

from lexforge.formats.corpora.conllu import parse_features
from lexforge.records import Sentence, Word

from .nominals import (
    GENDERS,
    WORDS,
    Node,
    Phrases,
    adverb,
    agreement,
    governed,
    pronoun,
    subtree,
)
from .verbs import PERSONS, conjugate

I, YOU, HE, WE, THEY = range(5)  # noqa: E741
_SUBJECTS = ("eu", "tu", "ele ela ele ela você", "nós", "eles elas vocês")
_REFLEXIVES = (("me", "eu"), ("te", "tu"), ("se", "se"), ("nos", "nós"), ("se", "se"))
_PERSONAL = [("me", "eu", I), ("te", "tu", YOU)] * 2 + [("nos", "nós", WE)]
_ACCUSATIVES = [("o", "ele", HE), ("a", "ela", HE), ("os", "eles", THEY), ("as", "elas", THEY)]
_DATIVES = [("lhe", "ele", HE), ("lhe", "ele", HE), ("lhes", "eles", THEY)]
_INFINITIVES = ("ar", "er", "ir", "ôr", "or")
_TENSES = {"Ind Pres": 46, "Ind Past": 30, "Ind Imp": 11, "Ind Fut": 8, "Cnd": 5}
# Verbs that govern an infinitive, with the word between.
_CATENATIVES = (
    *("querer", "querer", "poder", "poder", "conseguir", "dever", "saber", "preferir", "costumar"),
    *("gostar de", "ter de", "ter que", "precisar de", "acabar de", "começar a", "aprender a"),
    *["estar a"] * 4,
)
# With no subject, "gosta" and its like are far more often statements than orders.
_STATES = (
    *("gostar", "precisar", "ter", "querer", "saber", "morar", "viver", "conhecer", "adorar"),
    *("odiar", "detestar", "preferir", "perder", "morrer", "nascer", "cair", "crescer", "amar"),
)


@dataclass
class Predicate:
    """A verb with what follows it. With a copula, `nominal` is the head."""

    verb: str
    rest: list[Node] = field(default_factory=list)
    clitic: Node | None = None
    nominal: Node | None = None


class Clauses(Phrases):
    def __init__(
        self, treebank: Sequence[Sentence], dictionary: Mapping[str, str], chance: random.Random
    ) -> None:
        words = [word for sentence in treebank for word in sentence.words]
        nouns = {
            (word.lemma, word.feats["Gender"])
            for word in words
            if word.upos == "NOUN" and word.form == word.lemma and word.form + "s" in dictionary
            if word.feats.get("Gender") in GENDERS
            and word.form[-1] in "aeo"
            and "ã" not in word.form
        }
        super().__init__(chance, sorted(nouns))
        self.frames = [(v, frame) for frame, verbs in WORDS["verbs"].items() for v in verbs.split()]
        listed = {verb for verb, _ in self.frames} | {c.split()[0] for c in _CATENATIVES}
        listed |= {"chover", "nevar"}
        listed |= {"evitar", "desejar"}
        common = [word for word in wordfreq.top_n_list("pt", 25_000) if word[-2:] in _INFINITIVES]
        verbs = listed | {word.lemma for word in words if word.upos in ("VERB", "AUX")}
        verbs |= {verb for verb in common if dictionary.get(verb) == verb}
        paradigms = {verb: conjugate(verb, dictionary, verb in listed) for verb in sorted(verbs)}
        self._forms = {verb: forms for verb, forms in paradigms.items() if forms}
        usable = [v for v in common if v in self._forms and v not in ("ser", "estar", "haver")]
        self.common_verbs = usable + usable[:400] * 3
        self.actions = [(verb, frame) for verb, frame in self.frames if verb not in _STATES]
        self._borrowed: dict[str, list[tuple[Sentence, Word]]] = {}
        for sentence in treebank:
            for word in sentence.words:
                verb = sentence.words[word.head - 1]
                if word.deprel in ("obj", "obl") and verb.upos == "VERB" and verb.id < word.id:
                    phrase = [node for node, _ in subtree(sentence, word).walk()]
                    plain = not {"PUNCT", "PRON", "VERB"} & {node.upos for node in phrase}
                    if plain and len(phrase) < 7 and verb.lemma in self._forms:
                        self._borrowed.setdefault(verb.lemma, []).append((sentence, word))
        self._borrowed_verbs = sorted(self._borrowed.keys() - {"haver", "ser", "estar"})

    def person(self) -> int:
        return self.chance.choices(range(5), (24, 28, 24, 12, 12))[0]

    def tense(self) -> str:
        return self.chance.choices(list(_TENSES), list(_TENSES.values()))[0]

    def verb(self, lemma: str, tense: str, person: int, relation: str = "root") -> Node:
        features = f"VerbForm={tense}"
        agrees = "Person={}|Number={}".format(*PERSONS[person])
        if tense == "Personal":
            features = f"VerbForm=Inf|{agrees}"
        elif tense not in ("Inf", "Ger", "Part"):
            mood, _, time = tense.partition(" ")
            features = f"VerbForm=Fin|{agrees}|Mood={mood}" + (f"|Tense={time}" if time else "")
        upos = "AUX" if relation in ("aux", "cop", "discourse") else "VERB"
        return Node(self._forms[lemma][tense][person], upos, relation, lemma, features)

    def subject(self, person: int, dropped: float = 0.5) -> Node | None:
        if person in (HE, THEY) and self.maybe(0.6):
            kind = self.pick("person person person animal thing")
            return self.noun_phrase(kind, "nsubj", person == THEY)
        if self.maybe(dropped):
            return None
        form = self.pick(_SUBJECTS[person])
        return pronoun(form, "você" if form == "vocês" else form, person, "nsubj", "Nom")

    def predicate(self, person: int, gender: str = "") -> Predicate:
        draw = self.chance.random()
        gender = gender or self.chance.choice(GENDERS)
        if draw < 0.17:
            return self._copular(person, gender)
        if draw < 0.2:
            state = self.adjective("xcomp", gender, person >= WE)
            return Predicate(self.pick("ficar ficar parecer andar"), [state])
        if draw < 0.215:
            return Predicate("chamar", [self.name("person", "xcomp")], self.reflexive(person))
        if draw < 0.24:
            feeling = self.pick("fome sede razão pressa sorte febre pena vergonha certeza")
            felt = Node(feeling, "NOUN", "obj", features=agreement("Fem", False))
            years = Node("anos", "NOUN", "obj", "ano", agreement("Masc", True), [self.number()])
            return Predicate("ter", [felt if self.maybe(0.6) else years])
        if draw < 0.44:
            verb = self.chance.choice(self._borrowed_verbs)
            phrase = subtree(*self.chance.choice(self._borrowed[verb]))
            return Predicate(verb, [phrase] if self.maybe(0.85) else [])
        return self.framed(*self.chance.choice(self.frames), person)

    def _copular(self, person: int, gender: str) -> Predicate:
        draw = self.chance.random()
        if draw < 0.55:
            state = self.adjective("root", gender, person >= WE)
            return Predicate(self.pick("ser estar"), nominal=state)
        if draw < 0.68:
            return Predicate("ser", nominal=self.noun("person", "root", person >= WE, gender))
        if draw < 0.8:
            kind = self.pick("person person thing animal")
            return Predicate("ser", nominal=self.noun_phrase(kind, "root", person >= WE))
        if draw < 0.86:
            return Predicate("estar", nominal=adverb(self.pick("bem mal aqui ali lá longe")))
        verb, preposition = self.chance.choice([("estar", "em"), ("estar", "em"), ("ser", "de")])
        return Predicate(verb, nominal=governed(preposition, self.noun_phrase("place", "root")))

    def reflexive(self, person: int) -> Node:
        return pronoun(*_REFLEXIVES[person], person, "expl", "Acc")

    def framed(self, verb: str, frame: str, person: int) -> Predicate:
        predicate = Predicate(verb)
        for slot in filter(None, frame.split(", ")):
            preposition, _, kind = slot.rpartition(" ")
            if kind == "se":
                predicate.clitic = self.reflexive(person)
            elif slot == "a person" and not predicate.clitic and self.maybe(0.6):
                dative = self.chance.choice(_PERSONAL + _DATIVES)
                predicate.clitic = pronoun(*dative, "iobj", "Dat")
            elif not preposition and self.maybe(0.4 if kind == "person" else 0.1):
                choices = _ACCUSATIVES + (_PERSONAL * 2 if kind == "person" else [])
                predicate.clitic = pronoun(*self.chance.choice(choices), "obj", "Acc")
            else:
                direct = not preposition or verb in ("gostar", "precisar")
                relation = "obj" if direct else "iobj" if slot == "a person" else "obl"
                predicate.rest.append(self._complement(preposition, kind, relation))
        return predicate

    def _complement(self, preposition: str, kind: str, relation: str) -> Node:
        if preposition and kind == "person" and self.maybe(0.35):
            return governed(preposition, self.stressed(relation))
        if kind != "place" and self.maybe(0.08):
            form = self.pick("alguém ninguém" if kind == "person" else "nada tudo isso isto aquilo")
            sort = "Dem" if form.startswith(("is", "aq")) else "Ind"
            features = f"{agreement('Masc', False)}|PronType={sort}"
            return governed(preposition, Node(form, "PRON", relation, features=features))
        return governed(preposition, self.noun_phrase(kind, relation))

    def clause(
        self,
        person: int,
        tense: str,
        subject: Node | None,
        predicate: Predicate | None = None,
        *,
        attracts: bool = False,
        negative: bool | None = None,
        inverted: bool = False,
    ) -> Node:
        """`attracts` says that an earlier word draws clitics in front of the verb."""
        gender = parse_features(subject.features).get("Gender", "") if subject else ""
        predicate = predicate or self.predicate(person, gender)
        adverbs = [adverb(self.word("before_verb"))] if self.maybe(0.08) and tense != "Imp" else []
        if self.maybe(0.17) if negative is None else negative:
            adverbs.append(adverb(self.pick("não não não não nunca")))
        draw = self.chance.random() if tense.startswith(("Ind", "Cnd")) else 1
        if draw < 0.14:
            lemma, _, link = self.chance.choice(_CATENATIVES).partition(" ")
            head = self.verb(lemma, tense, person)
            inner = self.verb_phrase(predicate, "Inf", person, link == "de" and self.maybe(0.5))
            inner.relation = "xcomp"
            inner.before[:0] = [Node(link, "SCONJ", "mark")] if link else []
            head.after.append(inner)
        elif draw < 0.24:
            lemma, form = self.chance.choice([("ir", "Inf")] * 6 + [("ter", "Part")])
            head = self.verb_phrase(predicate, form, person, form == "Part")
            tense = "Ind Imp" if form == "Part" else tense
            head.before.insert(0, self.verb(lemma, tense, person, "aux"))
        else:
            before = attracts or bool(adverbs) or (subject is not None and self.maybe(0.12))
            head = self.verb_phrase(predicate, tense, person, before)
        head.before[:0] = adverbs
        if subject and inverted and not predicate.nominal:
            head.after.insert(sum(node.enclitic for node in head.after), subject)
        elif subject:
            head.before.insert(0, subject)
        if self.maybe(0.12) and not predicate.nominal:
            place = sum(node.enclitic or node is subject for node in head.after)
            head.after.insert(place, adverb(self.word("how")))
        if self.maybe(0.16):
            head.after.append(self.time())
        elif self.maybe(0.07):
            head.after.append(governed("em", self.noun_phrase("place", "obl")))
        return head

    def verb_phrase(self, predicate: Predicate, tense: str, person: int, proclitic: bool) -> Node:
        if head := predicate.nominal:
            head.before.insert(0, self.verb(predicate.verb, tense, person, "cop"))
            return head
        head = self.verb(predicate.verb, tense, person)
        head.after = list(predicate.rest)
        if (clitic := predicate.clitic) and proclitic:
            head.before.append(clitic)
        elif clitic:
            clitic.enclitic = True
            head.after.insert(0, clitic)
            _sandhi(head, clitic, mesoclitic=tense in ("Ind Fut", "Cnd"))
        return head

    def plain(self, **options: bool) -> Node:
        person = self.person()
        return self.clause(person, self.tense(), self.subject(person), **options)


def _sandhi(verb: Node, clitic: Node, mesoclitic: bool) -> None:
    """Respell a verb and the pronoun after it: *comer o* is *comê-lo*."""
    if clitic.form == "nos" and not mesoclitic:
        verb.form = re.sub("mos$", "mo", verb.form)
    if clitic.form not in ("o", "a", "os", "as"):
        return
    if mesoclitic:  # the tokeniser gives the verb back whole
        clitic.form = "l" + clitic.form
    elif verb.form[-1] in "rsz":
        stem = verb.form[:-1]
        if verb.form[-1] != "s":
            stem = stem[:-1] + stem[-1].translate(str.maketrans("aeo", "áêô"))
        verb.form, clitic.form = re.sub("n$", "m", stem), "l" + clitic.form
    elif verb.form.endswith(("m", "ão", "õe")):
        clitic.form = "n" + clitic.form
