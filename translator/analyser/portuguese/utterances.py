"""Whole sentences: statements, orders, joined clauses and fragments, in everyday shares."""

from __future__ import annotations

from lexforge.formats.corpora.conllu import parse_features
from lexforge.records import Sentence

from .clauses import HE, THEY, I, Predicate
from .nominals import (
    GENDERS,
    WHICH,
    WORDS,
    Node,
    adverb,
    agreement,
    determiner,
    mark,
)
from .notices import Notices


class Grammar(Notices):
    def statement(self) -> Node:
        head = self.plain()
        if self.maybe(0.15):
            head.before[:0] = [self.time(), *([mark(",")] if self.maybe(0.3) else [])]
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
            return self.verb_phrase(Predicate("ser", nominal=hours), "Ind Pres", THEY, False)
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
            return self.verb_phrase(self.predicate(HE), "Inf", HE, False)
        if draw < 0.7:
            return self.adjective("root", self.chance.choice(GENDERS), False)
        return self.noun_phrase(kind, "root")

    def sentence(self) -> Sentence:
        make, stops = self.chance.choices(
            [
                (self.statement, ". . . . !"),
                (self.plain, "?"),
                (self.open_question, "?"),
                (self.order, "! . ."),
                (self.complex, ". . . . ?"),
                (self.fragment, ". !"),
                (self.modal, ". . . ?"),
                (self.passive, ". . . ?"),
                (self.relative, "."),
                (self.done_to_me, ". !"),
                (self.announcement, ". . . ?"),
            ],
            (20, 10, 14, 22, 13, 6, 4, 3, 3, 2, 10),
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
