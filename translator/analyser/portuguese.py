"""What the Portuguese treebanks lack: sentences as people type them.

News has almost no *tu*, few questions and fewer orders. A small grammar makes such sentences from
everyday words, and from the verbs and phrases of the first treebank. They need not make sense.
"""

from __future__ import annotations

import random
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from portuguese_phrases import (
    GENDERS,
    HOW_MANY,
    WHICH,
    WORDS,
    Node,
    Phrases,
    adverb,
    agreement,
    determiner,
    governed,
    mark,
    pronoun,
    subtree,
)
from portuguese_verbs import PERSONS, conjugate

from lexforge.formats.conllu import parse_features
from lexforge.records import Sentence, Word

I, YOU, HE, WE, THEY = range(5)  # noqa: E741
_SUBJECTS = ("eu", "tu", "ele ela ele ela você", "nós", "eles elas vocês")
_REFLEXIVES = (("me", "eu"), ("te", "tu"), ("se", "se"), ("nos", "nós"), ("se", "se"))
_PERSONAL = [("me", "eu", I), ("te", "tu", YOU)] * 2 + [("nos", "nós", WE)]
_ACCUSATIVES = [("o", "ele", HE), ("a", "ela", HE), ("os", "eles", THEY), ("as", "elas", THEY)]
_DATIVES = [("lhe", "ele", HE), ("lhe", "ele", HE), ("lhes", "eles", THEY)]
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
_INTERROGATIVE = "PronType=Int"


def repaired(sentence: Sentence) -> Sentence:
    """Bosque's features, made fit for translation."""

    def repair(word: Word) -> Word:
        features = dict(word.feats)
        if features.get("Mood") == "Ind" and word.form.endswith("ram"):
            features.setdefault("Tense", "Past")  # Bosque leaves it open; the pluperfect is rare
        if word.lemma in ("meu", "teu", "seu", "nosso", "vosso") and word.upos in ("DET", "PRON"):
            features |= {"Poss": "Yes", "PronType": "Prs"}
        elif word.upos == "PRON" and features.get("Person") in ("1", "2"):
            features.pop("Gender", None)  # the speaker's, which the word does not show
        return replace(word, feats=features)

    return replace(sentence, words=tuple(map(repair, sentence.words)))


@dataclass
class Predicate:
    """A verb with what follows it. With a copula, `nominal` is the head."""

    verb: str
    rest: list[Node] = field(default_factory=list)
    clitic: Node | None = None
    nominal: Node | None = None


class Grammar(Phrases):
    def __init__(
        self, treebank: Sequence[Sentence], dictionary: Mapping[str, str], chance: random.Random
    ) -> None:
        words = [word for sentence in treebank for word in sentence.words]
        nouns = {
            (word.lemma, word.feats["Gender"])
            for word in words
            if word.upos == "NOUN" and word.form == word.lemma and word.form + "s" in dictionary
            if word.feats.get("Gender") in GENDERS and word.form[-1] in "aeo" and "ã" not in word.form
        }
        super().__init__(chance, sorted(nouns))
        self._frames = [(v, frame) for frame, verbs in WORDS["verbs"].items() for v in verbs.split()]
        verbs = {word.lemma for word in words if word.upos in ("VERB", "AUX")}
        verbs |= {verb for verb, _ in self._frames} | {c.split()[0] for c in _CATENATIVES}
        verbs |= {"chover", "nevar"}
        self._forms = {v: forms for v in sorted(verbs) if (forms := conjugate(v, dictionary))}
        self._frames = [(verb, frame) for verb, frame in self._frames if verb in self._forms]
        self._actions = [(verb, frame) for verb, frame in self._frames if verb not in _STATES]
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
            return Predicate("chamar", [self.name("person", "xcomp")], self._reflexive(person))
        if draw < 0.24:
            feeling = self.pick("fome sede razão pressa sorte febre pena vergonha certeza")
            felt = Node(feeling, "NOUN", "obj", features=agreement("Fem", False))
            years = Node("anos", "NOUN", "obj", "ano", agreement("Masc", True), [self.number()])
            return Predicate("ter", [felt if self.maybe(0.6) else years])
        if draw < 0.44:
            verb = self.chance.choice(self._borrowed_verbs)
            phrase = subtree(*self.chance.choice(self._borrowed[verb]))
            return Predicate(verb, [phrase] if self.maybe(0.85) else [])
        return self._framed(*self.chance.choice(self._frames), person)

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

    def _reflexive(self, person: int) -> Node:
        return pronoun(*_REFLEXIVES[person], person, "expl", "Acc")

    def _framed(self, verb: str, frame: str, person: int) -> Predicate:
        predicate = Predicate(verb)
        for slot in filter(None, frame.split(", ")):
            preposition, _, kind = slot.rpartition(" ")
            if kind == "se":
                predicate.clitic = self._reflexive(person)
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
            inner = self._verb_phrase(predicate, "Inf", person, link == "de" and self.maybe(0.5))
            inner.relation = "xcomp"
            inner.before[:0] = [Node(link, "SCONJ", "mark")] if link else []
            head.after.append(inner)
        elif draw < 0.24:
            lemma, form = self.chance.choice([("ir", "Inf")] * 6 + [("ter", "Part")])
            head = self._verb_phrase(predicate, form, person, form == "Part")
            tense = "Ind Imp" if form == "Part" else tense
            head.before.insert(0, self.verb(lemma, tense, person, "aux"))
        else:
            before = attracts or bool(adverbs) or (subject is not None and self.maybe(0.12))
            head = self._verb_phrase(predicate, tense, person, before)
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

    def _verb_phrase(self, predicate: Predicate, tense: str, person: int, proclitic: bool) -> Node:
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

    def statement(self) -> Node:
        head = self.plain()
        if self.maybe(0.15):
            head.before[:0] = [self.time(), *([mark(",")] if self.maybe(0.3) else [])]
        return head

    def order(self) -> Node:
        person = self.chance.choices((YOU, HE, WE, THEY), (70, 18, 3, 9))[0]
        negative = self.maybe(0.28)
        tense = "Imp" if person == YOU and not negative else "Sub Pres"
        predicate = self._framed(*self.chance.choice(self._actions), person)
        head = self.clause(person, tense, None, predicate, negative=negative)
        if self.maybe(0.15):
            favour = Node("favor", "NOUN", "obl", features=agreement("Masc", False))
            governed("por", favour).before[:0] = [mark(",")] if self.maybe(0.7) else []
            head.after.append(favour)
        return head

    def _question_word(self, person: int) -> tuple[Node, Predicate]:
        """A question word, and a predicate with a gap for it."""
        verb, frame = self.chance.choice(self._frames)
        preposition, _, kind = frame.split(", ")[0].rpartition(" ")
        if self.maybe(0.1):
            verb, preposition, kind = self.pick("fazer fazer querer dizer achar"), "", "thing"
        elif self.maybe(0.04):
            return adverb("como", _INTERROGATIVE), Predicate("chamar", [], self._reflexive(person))
        elif kind in ("", "se") or self.maybe(0.25):
            word = adverb(self.pick("quando quando como porque porque onde"), _INTERROGATIVE)
            return word, self.predicate(person)
        relation = "obj" if not preposition or verb in ("gostar", "precisar") else "obl"
        if kind == "place" and self.maybe(0.85):
            word = adverb("onde", _INTERROGATIVE)
            return governed("" if preposition in ("em", "a") else preposition, word), Predicate(verb)
        if self.maybe(0.35):
            counted = self.maybe(0.5)
            word = self.noun(kind, relation, counted)
            gender = parse_features(word.features)["Gender"]
            if counted and self.maybe(0.2):
                word = Node("anos", "NOUN", "obj", "ano", agreement("Masc", True))
                verb, preposition, gender = "ter", "", "Masc"
            word.before.append(determiner(HOW_MANY if counted else WHICH, gender, counted))
        else:
            word = _what(relation, "quem" if kind == "person" else "que")
            word.before *= not preposition and self.maybe(0.85)
        return governed(preposition, word), Predicate(verb)

    def open_question(self) -> Node:
        draw = self.chance.random()
        if draw < 0.2:
            return self._copular_question() if draw > 0.035 else self._measuring_question()
        cleft, in_place = self.maybe(0.3), draw > 0.92
        if draw < 0.3:
            word = _what("nsubj", self.pick("quem quem quem que"))
            head = self.clause(HE, self.tense(), None, attracts=True)
        else:
            person = self.chance.choices(range(5), (8, 46, 28, 8, 10))[0]
            word, predicate = self._question_word(person)
            head = self.clause(
                person,
                self.tense(),
                self.subject(person, 0.65),
                predicate,
                attracts=not in_place,
                negative=self.maybe(0.4 if word.form == "porque" else 0.04),
                inverted=not (cleft or in_place) and self.maybe(0.75),
            )
        inner = next((node for node in head.after if node.relation == "xcomp"), None)
        if in_place:
            word.form = word.lemma = {"que": "quê", "porque": "porquê"}.get(word.form, word.form)
            (inner or head).after.append(word)
            return head
        if cleft:
            cleaver = self.verb("ser", "Ind Pres", HE, "discourse")
            cleaver.after.append(Node("que", "SCONJ", "fixed"))
            head.before.insert(0, cleaver)
        head.before.insert(0, word)
        # "O que queres comer?" asks about eating, though the words are not side by side.
        word.raised_from = inner if word.relation in ("obj", "obl") else None
        return head

    def _copular_question(self) -> Node:
        form = self.pick("qual qual quem onde onde como como quando que")
        person = self.person() if form in ("quem", "onde", "como") else self.chance.choice((HE, THEY))
        if form in ("quem", "que"):
            head = _what("root", form)
        elif form == "qual":
            features = f"{agreement('Masc', person == THEY)}|{_INTERROGATIVE}"
            head = Node("quais" if person == THEY else form, "PRON", "root", form, features)
        else:
            head = adverb(form, _INTERROGATIVE)
        verb = self.pick("estar estar ser") if form in ("onde", "como") else "ser"
        if (form, verb) == ("onde", "ser"):
            governed("de", head)
        tense = self.chance.choice(["Ind Pres"] * 5 + ["Ind Past", "Ind Imp"])
        subject = self.subject(person)
        if person in (HE, THEY) and (form in ("qual", "que", "quando") or self.maybe(0.5)):
            subject = self.noun_phrase(self.pick("thing thing place person"), "nsubj", person == THEY)
        head.after = [self.verb(verb, tense, person, "cop"), *([subject] if subject else [])]
        return head

    def _measuring_question(self) -> Node:
        person = self.chance.choice((HE, THEY))
        if self.maybe(0.5):
            head = self.verb(self.pick("custar custar pesar demorar valer"), self.tense(), person)
            features = f"{agreement('Masc', False)}|{_INTERROGATIVE}"
            head.before = [Node("quanto", "PRON", "obj", features=features)]
            head.after = [self.noun_phrase(self.pick("thing food"), "nsubj", person == THEY)]
            return head
        form, lemma = ("horas", "hora") if person == THEY else (self.pick("dia mês ano"), "")
        gender = GENDERS[person == THEY]
        head = Node(form, "NOUN", "root", lemma, agreement(gender, person == THEY))
        head.before = [determiner(WHICH, gender, person == THEY)]
        head.after = [self.verb("ser", "Ind Pres", person, "cop")]
        head.after += [adverb(self.pick("hoje agora"))] * self.maybe(0.3)
        return head

    def complex(self) -> Node:
        """Two clauses."""
        draw, person = self.chance.random(), self.person()
        if draw < 0.35:
            tense = self.tense()
            head = self.clause(person, tense, self.subject(person))
            other = self.clause(person, tense, None) if self.maybe(0.55) else self.plain()
            other.relation = "conj"
            other.before.insert(0, Node(self.pick("e e e mas mas ou"), "CCONJ", "cc"))
            other.before[:0] = [mark(",")] if self.maybe(0.25) else []
            head.after.append(other)
            return head
        if draw < 0.65:
            verb = self.pick("achar achar dizer saber pensar querer querer esperar perguntar")
            tense = "Sub Pres" if verb in ("querer", "esperar") else self.tense()
            outer, link, relation = self.person(), "se" if verb == "perguntar" else "que", "ccomp"
            time = "Ind Pres" if tense == "Sub Pres" or self.maybe(0.5) else "Ind Past"
            head = self.verb(verb, time, outer)
            head.before = [*filter(None, [self.subject(outer)]), *[adverb("não")] * self.maybe(0.2)]
        else:
            link, relation = self.pick("porque porque quando quando se se para enquanto"), "advcl"
            tense = "Personal" if link == "para" else self.tense()
            if link in ("se", "quando") and self.maybe(0.6):
                tense = self.chance.choice(("Sub Fut", "Sub Fut", "Sub Imp"))
            head = self.plain()
        if tense == "Personal" and person in (I, HE):
            other = self.clause(person, "Inf", None, attracts=True)
        else:
            other = self.clause(person, tense, self.subject(person, 0.65), attracts=True)
        other.relation = relation
        other.before.insert(0, Node(link, "SCONJ", "mark"))
        if relation == "advcl" and link != "porque" and self.maybe(0.5):
            other.after += [mark(",")] if self.maybe(0.7) else []
            head.before.insert(0, other)
        else:
            head.after.append(other)
        return head

    def fragment(self) -> Node:
        """A greeting, an exclamation, a bare phrase, or a clause with no subject at all."""
        draw, kind = self.chance.random(), self.chance.choice(list(WORDS["nouns"]))
        if draw < 0.12:
            return Node(self.word("interjections"), "INTJ", "root")
        if draw < 0.22:
            form = self.pick("dia dia tarde noite viagem sorte apetite ano")
            gender = GENDERS[form not in ("dia", "apetite", "ano")]
            features = agreement(gender, False)
            good = Node("boa" if gender == "Fem" else "bom", "ADJ", "amod", "bom", features)
            return Node(form, "NOUN", "root", features=features, before=[good])
        if draw < 0.26:
            return self.clause(HE, self.tense(), None, Predicate(self.pick("chover chover nevar")))
        if draw < 0.3:
            hours = Node("horas", "NOUN", "root", "hora", agreement("Fem", True), [self.number()])
            return self._verb_phrase(Predicate("ser", nominal=hours), "Ind Pres", THEY, False)
        if draw < 0.44:
            head = self.verb("haver", self.tense(), HE)
            head.before = [adverb("não")] * self.maybe(0.3)
            head.after = [self.noun_phrase(kind, "obj")]
            return head
        if draw < 0.5:
            head = self.noun(kind, "root", False)
            gender = parse_features(head.features)["Gender"]
            head.before = [determiner((WHICH[0], "PronType=Ind"), gender, False)]
            head.after = [self.adjective("amod", gender, False), mark("!")]
            return head
        if draw < 0.62:
            return self._verb_phrase(self.predicate(HE), "Inf", HE, False)
        if draw < 0.7:
            return self.adjective("root", self.chance.choice(GENDERS), False)
        return self.noun_phrase(kind, "root")

    def sentence(self) -> Sentence:
        make, stops = self.chance.choices(
            [
                (self.statement, ". . . . !"),
                (self.plain, "?"),
                (self.open_question, "?"),
                (self.order, "! ! ."),
                (self.complex, ". . . . ?"),
                (self.fragment, ". !"),
            ],
            (30, 14, 19, 10, 18, 9),
        )[0]
        head = make()
        closed = bool(head.after) and head.after[-1].upos == "PUNCT"
        draw = self.chance.random()
        if draw < 0.04:
            opening = Node(self.word("interjections"), "INTJ", "discourse")
        elif draw < 0.08:
            opening = self.name("person", "vocative")
        elif draw < 0.095:
            opening = self.noun("person", "vocative", False)
        else:
            opening = adverb(self.pick("sim não então depois"))
        if draw < 0.05 or (draw < 0.13 and self.maybe(0.6)):
            opening.after.append(mark(","))
            head.before.insert(0, opening)
        elif draw < 0.095 and not closed:
            opening.before.append(mark(","))
            head.after.append(opening)
        elif draw > 0.94:
            head.before.insert(0, Node(self.pick("e e mas"), "CCONJ", "cc"))
        head.after += [] if closed else [mark(self.pick(stops))]
        return head.sentence()


def _what(relation: str, form: str) -> Node:
    """*quem*, or *o que*."""
    features = agreement("Masc", False)
    if form == "quem":
        return Node(form, "PRON", relation, features=f"Number=Sing|{_INTERROGATIVE}")
    article = Node("o", "PRON", "det", features=f"{features}|PronType=Dem")
    return Node(form, "PRON", relation, "", f"{features}|{_INTERROGATIVE}", [article])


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


def generated(
    treebank: Sequence[Sentence], dictionary: Mapping[str, str], count: int, seed: int
) -> list[Sentence]:
    grammar = Grammar(treebank, dictionary, random.Random(seed))
    return [grammar.sentence() for _ in range(count)]
