"""The language of notices, forms and leaflets: orders, doses, deadlines, passives and modals."""

from __future__ import annotations

from .clauses import HE, THEY, WE, YOU, Predicate
from .nominals import (
    ARTICLE,
    GENDERS,
    Node,
    adverb,
    agreement,
    determiner,
    governed,
    mark,
    plural_of,
    pronoun,
)
from .questions import Questions

_UNITS = [("hora", "Fem"), ("dia", "Masc"), ("minuto", "Masc"), ("semana", "Fem"), ("ano", "Masc")]


class Notices(Questions):
    def action(self, person: int) -> Predicate:
        """Something that can be asked of a person, with any verb of the language."""
        draw = self.chance.random()
        if draw < 0.45:
            return self.framed(*self.chance.choice(self.actions), person)
        verb = self.chance.choice(self.common_verbs)
        preposition = self.pick("a de em para com por")
        place = governed(preposition, self.noun_phrase(self.pick("place thing paper"), "obl"))
        if draw < 0.55:
            return Predicate(verb, [place] * self.maybe(0.7), self.reflexive(person))
        if draw < 0.6:
            inner = self.verb_phrase(self.action(person), "Inf", person, False)
            inner.relation = "xcomp"
            return Predicate(self.pick("evitar tentar procurar querer ir vir"), [inner])
        thing = self.noun_phrase(self.pick("thing paper paper"), "obj")
        return Predicate(verb, [thing] * self.maybe(0.85) + [place] * self.maybe(0.3))

    def amount(self, relation: str, prepositions: str = "") -> Node:
        unit, gender = self.chance.choice(_UNITS)
        noun = Node(unit + "s", "NOUN", relation, unit, agreement(gender, True), [self.number()])
        noun.before[:0] = [Node(word, "ADP", "case") for word in prepositions.split()]
        return noun

    def circumstance(self, person: int) -> Node:
        """When, how often, or before and after what."""
        draw = self.chance.random()
        if draw < 0.3:
            link = self.pick("antes depois antes depois após sem até")
            inner = self.verb_phrase(self.action(person), "Inf", person, self.maybe(0.5))
            inner.relation = "advcl"
            if link in ("antes", "depois"):
                inner.before.insert(
                    0, Node(link, "ADV", "mark", after=[Node("de", "ADP", "fixed")])
                )
            else:
                inner.before.insert(0, Node(link, "SCONJ", "mark"))
            return inner
        if draw < 0.45:
            head = adverb(self.pick("antes depois"))
            head.after = [governed("de", self.noun_phrase(self.pick("food paper"), "obl"))]
            return head
        if draw < 0.55:
            unit, gender = self.chance.choice(_UNITS)
            each = Node(unit, "NOUN", "obl", features=agreement(gender, False))
            return governed("por", each)
        if draw < 0.65:
            times = Node("vezes", "NOUN", "obl", "vez", agreement("Fem", True), [self.number()])
            day = Node("dia", "NOUN", "nmod", features=agreement("Masc", False))
            times.after = [governed("por", day)]
            return times
        if draw < 0.72:
            head = governed("de", adverb("aqui"))
            head.after = [self.amount("obl", "a")]
            return head
        return self.amount("obl", self.pick("durante em após até por"))

    def one_order(self, person: int) -> Node:
        negative = self.maybe(0.25)
        tense = "Imp" if person == YOU and not negative else "Sub Pres"
        predicate = self.action(person)
        head = self.clause(person, tense, None, predicate, negative=negative)
        head.features = head.features.replace("Mood=Sub|Tense=Pres", "Mood=Imp")
        if self.maybe(0.25):
            head.after.append(self.circumstance(person))
        return head

    def order(self) -> Node:
        person = self.chance.choices((YOU, HE, WE, THEY), (40, 50, 2, 8))[0]
        head = self.one_order(person)
        if self.maybe(0.2):
            other = self.one_order(person)
            other.relation = "conj"
            other.before[:0] = [adverb("depois")] * self.maybe(0.25)
            link = Node(self.pick("e e e ou mas"), "CCONJ", "cc")
            other.before.insert(0, link if self.maybe(0.8) else mark(","))
            head.after.append(other)
        draw = self.chance.random()
        if draw < 0.15:
            favour = Node("favor", "NOUN", "obl", features=agreement("Masc", False))
            governed("por", favour)
            if self.maybe(0.4):
                favour.after = [mark(",")] * self.maybe(0.7)
                head.before.insert(0, favour)
            else:
                favour.before[:0] = [mark(",")] * self.maybe(0.7)
                head.after.append(favour)
        elif draw < 0.3:
            condition = self.clause(person, "Sub Fut", None, attracts=True)
            condition.before.insert(0, Node(self.pick("se se quando"), "SCONJ", "mark"))
            condition.relation = "advcl"
            condition.after += [mark(",")] * self.maybe(0.85)
            head.before.insert(0, condition)
        elif draw < 0.38:
            case = governed(self.pick("em para com"), self.noun_phrase("paper", "obl"))
            case.after.append(mark(","))
            head.before.insert(0, case)
        return head

    def modal(self) -> Node:
        """*Deve trazer o cartão*, to a reader who is not named."""
        lemma, _, link = self.chance.choice(
            ("dever", "dever", "poder", "poder", "ter de", "precisar de", "querer", "desejar")
        ).partition(" ")
        head = self.verb(lemma, self.chance.choice(("Ind Pres",) * 4 + ("Ind Fut",)), HE)
        head.before = [adverb(self.pick("não não só já"))] * self.maybe(0.3)
        inner = self.verb_phrase(self.action(HE), "Inf", HE, False)
        inner.relation = "xcomp"
        inner.before[:0] = [Node(link, "SCONJ", "mark")] if link else []
        inner.after += [self.circumstance(HE)] if self.maybe(0.3) else []
        head.after = [inner]
        return head

    def passive(self) -> Node:
        gender, plural = self.chance.choice(GENDERS), self.maybe(0.3)
        subject = self.noun(self.pick("paper paper person thing"), "nsubj:pass", plural, gender)
        gender = "Fem" if "Fem" in subject.features else "Masc"
        subject.before = [determiner(ARTICLE, gender, plural)]
        head = self.verb(self.chance.choice(self.common_verbs), "Part", HE)
        head.form = head.form[:-1] + "a" if gender == "Fem" else head.form
        head.form = plural_of(head.form) if plural else head.form
        head.features = f"VerbForm=Part|Voice=Pass|{agreement(gender, plural)}"
        tense = self.chance.choice(("Ind Past", "Ind Past", "Ind Fut", "Ind Pres"))
        be = self.verb("ser", tense, THEY if plural else HE, "aux")
        be.relation = "aux:pass"
        head.before = [subject, *[adverb("não")] * self.maybe(0.2), be]
        if self.maybe(0.35):
            head.after.append(governed("por", self.noun_phrase("person", "obl:agent")))
        head.after += [self.time()] * self.maybe(0.3)
        return head

    def relative(self) -> Node:
        """A clause whose subject or object has a relative clause."""
        noun = self.noun(self.pick("person person thing paper"), "nsubj", False)
        gender = "Fem" if "Fem" in noun.features else "Masc"
        noun.before = [determiner(ARTICLE, gender, False)]
        that = Node("que", "PRON", "nsubj", features=f"{agreement(gender, False)}|PronType=Rel")
        if self.maybe(0.45):
            inner = self.clause(HE, self.tense(), None, attracts=True)
        else:
            that.relation, person = "obj", self.person()
            verb = self.chance.choice(
                [v for v, frame in self.frames if frame in ("thing", "person")]
            )
            inner = self.clause(person, self.tense(), self.subject(person), Predicate(verb))
        inner.before.insert(0, that)
        inner.relation = "acl:relcl"
        noun.after.append(inner)
        if self.maybe(0.6):
            return self.clause(HE, self.tense(), noun)
        noun.relation, person = "obj", self.person()
        predicate = Predicate(self.chance.choice(self.common_verbs), [noun])
        return self.clause(person, self.tense(), self.subject(person), predicate)

    def done_to_me(self) -> Node:
        """*Roubaram-me a carteira*: nobody is named, and the pronoun is not the subject."""
        form, lemma, person = self.chance.choice(
            [("me", "eu", 0)] * 3 + [("te", "tu", 1), ("lhe", "ele", 2), ("nos", "nós", 3)]
        )
        rest = [self.noun_phrase(self.pick("thing paper"), "obj")] * self.maybe(0.7)
        dative = bool(rest) or form == "lhe"
        clitic = pronoun(form, lemma, person, *(("iobj", "Dat") if dative else ("obj", "Acc")))
        predicate = Predicate(self.chance.choice(self.common_verbs), rest, clitic)
        return self.clause(THEY, "Ind Past", None, predicate)

    def announcement(self) -> Node:
        """Any common verb, said of an office, a paper or oneself."""
        if self.maybe(0.4):
            person = self.person()
            return self.clause(person, self.tense(), self.subject(person), self.action(person))
        plural = self.maybe(0.25)
        subject = self.noun_phrase(self.pick("paper paper place"), "nsubj", plural)
        person = THEY if plural else HE
        predicate = self.action(person) if self.maybe(0.7) else None
        return self.clause(person, self.tense(), subject, predicate)
