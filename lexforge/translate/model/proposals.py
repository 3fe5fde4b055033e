"""The options for a word: its entries, what the corpus had for it, ways to write it, or nothing."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from lexforge.records import ACCEPTED, Entry
from lexforge.text.decoding import fold
from lexforge.translate.lexical import Lexicon, is_stated
from lexforge.translate.model.options import Option
from lexforge.translate.model.protection import KEPT, NAME, NEGATION, NUMBER, Protection, digits_in
from lexforge.translate.model.templates import FORM, filled
from lexforge.translate.model.weights import JUST_BEFORE, NAMED, NEXT, YES, LearnedModel
from lexforge.translate.sense_choice import SenseChooser, is_homonym
from lexforge.translate.tree import Node, Tree

BEFORE, AFTER = SIDES = ("before", "after")
PRIOR = 2.5  # the log odds against an option that neither grammar nor lexicon proposes
RULE_PRIOR = 2.0  # those that an optional rule fires
ORDER_PRIOR = 2.0  # and that two signs stay in order
NOTHING, FIRST = "no sign", "first proposal"  # traits

_MOST_SEEN = 8
_MOST_ADDED = 6
_WELL_KNOWN = 12  # uses, after which a word is given only what it has been seen with
_ATTESTED = 3  # uses of a sign for a word, from which it is no guess
_LEFT_OUT = 4  # times, before a word that a grammar signs may have no sign

Own = Mapping[tuple[str, str], int]  # what the sentence in training itself gave to the counts
_NOT_TRAINING: Own = {}


def form_key(node: Node) -> str:
    return f"{node.lemma}\t{node.text.lower()}"


class Proposals:
    """Lists options, with their priors. Whatever is not listed can never be chosen."""

    def __init__(
        self,
        model: LearnedModel,
        lexicon: Lexicon,
        senses: SenseChooser,
        protection: Protection,
        under_grammar: bool,
    ) -> None:
        self._model, self._lexicon, self._senses = model, lexicon, senses
        self._protection, self._under_grammar = protection, under_grammar
        self._often_added = {
            side: dict(Counter(model.additions.get(side, {})).most_common(_MOST_ADDED))
            for side in SIDES
        }

    def written(self, node: Node) -> tuple[str, str]:
        """A word's lemma and form as glosses. A form that the grammar took apart is its lemma."""
        whole = not (node.added or node.paraphrased or node.before or node.after)
        whole &= node.feats.get("Case") not in ("Acc", "Dat") or not node.gloss  # me is EU
        lemma = self._lexicon.as_gloss(node.lemma)
        return lemma, self._lexicon.as_gloss(node.text.lower()) if whole else lemma

    def proposed(self, node: Node, entry: Entry | None) -> str:
        return " ".join(self._lexicon.signs(node, entry)[0])

    def signs(self, node: Node, tree: Tree, own: Own = _NOT_TRAINING) -> list[Option]:
        by_lemma = _less(self._model.signs, node.lemma, own)
        by_form = _less(self._model.signs, form_key(node), own)
        lemma, form = self.written(node)
        if FORM in by_lemma:
            by_lemma = dict(Counter({form: by_lemma[FORM]}) + Counter({**by_lemma, FORM: 0}))
        entries = self._lexicon.rivals(node)
        # An entry that rests on this very sentence would be right too often to learn from.
        entries = [
            entry
            for entry in entries
            if is_stated(entry) or entry.target in by_lemma or (node.lemma, entry.target) not in own
        ]
        options = self._of_lexicon(node, tree, entries)
        first, kind = next(iter(options)), self._protection.kind(node, tree)
        uses = sum(by_lemma.values())
        settled = kind == KEPT or node.learned or (entries and entries[0].status == ACCEPTED)
        if not settled:
            common = filter(None, _commonest(by_lemma, _MOST_SEEN))
            found: dict[str, list[str]] = {text: [] for text in common}
            for template in self._model.templates:
                text = filled(template, lemma, form, self._protection.value(node))
                text = text and " ".join(self._lexicon.signs_in(text))
                if text and (uses < _WELL_KNOWN or text in found or text in options):
                    found.setdefault(text, []).append(template)
            for text, templates in found.items():
                if text in options:
                    options[text].traits += templates
                elif self._allows(node, tree, kind, text, first, bool(templates), by_lemma):
                    options[text] = Option(text, -PRIOR, [NAMED + text, *templates])
            if not kind and self._may_drop(node, tree, entries, by_lemma):
                options[""] = Option("", -PRIOR, [NOTHING])
        _measure(options.values(), by_lemma, by_form)
        return list(options.values())

    def may_agree(self, node: Node) -> bool:
        """Whether a word agrees with another, and a corpus may write its gloss as it is written."""
        agrees = node.upos in ("ADJ", "DET")
        if not (agrees and FORM in self._model.templates) or node.keep or node.joined:
            return False
        lemma, form = self.written(node)
        # A grammar may have put another word for it, of which its form is no inflection.
        return lemma != form and lemma[:1] == form[:1] and not self._lexicon.is_stated(node)

    def modest(self, node: Node, tree: Tree, entries: Sequence[Entry]) -> list[Option]:
        """The options that a free translation may choose among: none changes what is said.

        They are the word's entries, and its form where that is a sign or any gloss is a guess.
        """
        options = self._of_lexicon(node, tree, entries)
        for option in options.values():
            option.traits, option.measures = option.traits[:1], {}
        if self.may_agree(node):
            form = self.written(node)[1]
            attested = bool(self._lexicon.entries_of(form))
            if (attested or not entries) and not self._lexicon.is_rejected(node, form):
                options.setdefault(form, Option(form, -PRIOR, [NAMED + form], attested=attested))
                options[form].traits.append(FORM)
        return list(options.values())

    def distinct(self, node: Node, options: list[Option]) -> list[Option]:
        """Those of `modest` that context can tell apart. Beside a word's own sign, an inferred
        one is a synonym or a slip, unless it is a homonym: BANK-2."""
        first = options[0]
        if first.text not in self.written(node):
            return options
        return [
            option
            for option in options
            if option is first
            or FORM in option.traits
            or (option.entry and is_stated(option.entry))
            or is_homonym(option.text, first.text)
        ]

    def _of_lexicon(self, node: Node, tree: Tree, entries: Sequence[Entry]) -> dict[str, Option]:
        options: dict[str, Option] = {}
        for entry, score, why in self._senses.weigh(node, tree, entries) if entries else ():
            text = self.proposed(node, entry)
            option = Option(text, score, [NAMED + text], {"entry": 1.0}, entry, True, why=why)
            options.setdefault(text, option)
        if not options:
            text = self.proposed(node, None)
            options[text] = Option(text, 0.0, [NAMED + text], proposed=True)
        if self._under_grammar:
            next(iter(options.values())).traits.append(FIRST)
        return options

    def _allows(
        self,
        node: Node,
        tree: Tree,
        kind: str,
        text: str,
        first: str,
        is_own_word: bool,
        seen: Mapping[str, int],
    ) -> bool:
        protection = self._protection
        if self._lexicon.is_rejected(node, text):
            return False
        count = seen.get(text, 0)
        usual = count >= 2 and 2 * count > max(n for other, n in seen.items() if other)
        if kind == NEGATION or protection.is_negative(first):
            if self._under_grammar or protection.is_negative(text):
                return protection.is_negative(text) and (is_own_word or usual)
            return usual and 2 * count > sum(seen.values())
        if protection.is_negative(text):
            return not self._under_grammar and protection.is_denied(node, tree)
        if kind == NUMBER:
            if digits := digits_in(node.form):
                return digits_in(text) == digits and is_own_word
            value = protection.value(node)
            wholes = (other for other, n in seen.items() if n >= 2 and 3 * n >= count)
            if any(set(text.split()) < set(whole.split()) for whole in wholes):
                usual = usual and not protection.is_compound(node)  # twenty is not twenty-five
            return is_own_word or (usual and (not value or digits_in(text) in ("", value)))
        if kind == NAME:
            letters = "".join(filter(str.isalnum, fold(text)))
            return is_own_word or usual or fold(node.form) in letters
        if protection.is_numeral(text) and not usual:
            return False
        # Against a grammar, a sign that one link alone gave to the word is not worth the risk.
        return is_own_word or count > self._under_grammar

    def _may_drop(
        self, node: Node, tree: Tree, entries: Sequence[Entry], seen: Mapping[str, int]
    ) -> bool:
        if any(map(is_stated, entries)):
            return False
        if not self._under_grammar:
            return True
        if node.added or node.before or node.after or any(mark.node is node for mark in tree.marks):
            return False
        # A free translation leaves out any word now and then, which is no reason to do so.
        left_out = seen.get("", 0)
        return left_out >= _LEFT_OUT and 3 * left_out >= 2 * sum(seen.values())

    def additions(self, node: Node, side: str, own: Own = _NOT_TRAINING) -> list[Option]:
        """Nothing, and the signs that the corpus put on this side of the word, or of any."""
        seen = _less(self._model.additions, f"{side}\t{node.lemma}", own)
        anywhere = self._often_added[side]
        least = 1 + self._under_grammar
        texts = [text for text in _commonest(seen, _MOST_ADDED + 1) if text and seen[text] >= least]
        texts += [text for text, count in anywhere.items() if count > 2 and text not in texts]
        options = [Option("", 0.0, [f"nothing {side}"], proposed=True)]
        options += [
            Option(text, -PRIOR, [NAMED + text])
            for text in texts
            if not self._lexicon.is_rejected(node, text)
        ]
        _measure(options, seen, {})
        return options


def _less(counts: Mapping[str, dict[str, int]], key: str, own: Own) -> dict[str, int]:
    row = counts.get(key, {})
    if not own:
        return row
    return {text: left for text, n in row.items() if (left := n - own.get((key, text), 0)) > 0}


def _commonest(counts: Mapping[str, int], most: int) -> list[str]:
    return sorted(counts, key=lambda text: (-counts[text], text))[:most]


def recalling(options: Iterable[Option], recalled: Mapping[str, float]) -> None:
    """Measure how many of the sentences like this one have each option's glosses."""
    for option in options if recalled else ():
        if option.text:
            share = min(recalled.get(gloss, 0.0) for gloss in option.text.split(" "))
            option.measures["in like sentences"] = math.sqrt(share)


def placings() -> list[Option]:
    """Where the second of two words may be signed: later, next, just before the first, earlier."""
    traits: list[list[str]] = [[], [NEXT], [YES, JUST_BEFORE], [YES]]
    return [Option("", -ORDER_PRIOR * (YES in each), each) for each in traits]


def _measure(
    options: Iterable[Option], by_lemma: Mapping[str, int], by_form: Mapping[str, int]
) -> None:
    uses, of_form = sum(by_lemma.values()), sum(by_form.values())
    for option in options:
        text, measures = option.text, option.measures
        count = by_lemma.get(text, 0)
        option.seen, option.attested = (count, uses), count >= _ATTESTED
        what = "sign" if text else "none"
        if count:
            measures[f"{what} seen"] = 1.0
            measures[f"{what} count"] = math.log(count)
            measures[f"{what} share"] = count / (uses + 0.5)
        if not text:
            measures["uses"] = math.log1p(uses)
            measures["never seen"] = float(not uses)
        if count := by_form.get(text, 0):
            measures[f"{what} count of form"] = math.log1p(count)
            measures[f"{what} share of form"] = count / (of_form + 0.5)
