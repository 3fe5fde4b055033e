"""Questions with a question word: fronted, cleft with *é que*, or left in place."""

from __future__ import annotations

from lexforge.formats.corpora.conllu import parse_features

from .clauses import HE, THEY, Clauses, Predicate
from .nominals import (
    GENDERS,
    HOW_MANY,
    WHICH,
    Node,
    adverb,
    agreement,
    determiner,
    governed,
)

_INTERROGATIVE = "PronType=Int"


class Questions(Clauses):
    def _question_word(self, person: int) -> tuple[Node, Predicate]:
        """A question word, and a predicate with a gap for it."""
        verb, frame = self.chance.choice(self.frames)
        preposition, _, kind = frame.split(", ")[0].rpartition(" ")
        if self.maybe(0.1):
            verb, preposition, kind = self.pick("fazer fazer querer dizer achar"), "", "thing"
        elif self.maybe(0.04):
            return adverb("como", _INTERROGATIVE), Predicate("chamar", [], self.reflexive(person))
        elif kind in ("", "se") or self.maybe(0.25):
            word = adverb(self.pick("quando quando como porque porque onde"), _INTERROGATIVE)
            return word, self.predicate(person)
        relation = "obj" if not preposition or verb in ("gostar", "precisar") else "obl"
        if kind == "place" and self.maybe(0.85):
            word = adverb("onde", _INTERROGATIVE)
            return governed("" if preposition in ("em", "a") else preposition, word), Predicate(
                verb
            )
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
        person = (
            self.person() if form in ("quem", "onde", "como") else self.chance.choice((HE, THEY))
        )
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
            subject = self.noun_phrase(
                self.pick("thing thing place person"), "nsubj", person == THEY
            )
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


def _what(relation: str, form: str) -> Node:
    """*quem*, or *o que*."""
    features = agreement("Masc", False)
    if form == "quem":
        return Node(form, "PRON", relation, features=f"Number=Sing|{_INTERROGATIVE}")
    article = Node("o", "PRON", "det", features=f"{features}|PronType=Dem")
    return Node(form, "PRON", relation, "", f"{features}|{_INTERROGATIVE}", [article])
