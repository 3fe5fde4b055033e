"""From analysed sentences to glosses: lexical and structural transfer, order, then notation."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial

from lexforge.formats.grammar.reader import Grammar
from lexforge.records import Entry, Rule, Sentence
from lexforge.text.analysis import Analyser
from lexforge.text.notation import Notation
from lexforge.translate.corrections import Corrections
from lexforge.translate.counted.neighbours import WordRules
from lexforge.translate.counted.structures import Structures
from lexforge.translate.doubts import doubt_of, notices, ranked
from lexforge.translate.lexical import Lexicon
from lexforge.translate.marks import scopes_of, written
from lexforge.translate.model.chooser import Chooser, Chosen
from lexforge.translate.model.options import Option
from lexforge.translate.model.weights import LearnedModel
from lexforge.translate.ordering import Ordering
from lexforge.translate.paraphrase import Paraphraser
from lexforge.translate.sense_choice import Encode, Notes, SenseChooser
from lexforge.translate.transfer import PUNCTUATION, Fires, Transfer
from lexforge.translate.translation import Alternative, Gloss, Omission, Translation
from lexforge.translate.tree import Node, Tree

_WORTH_SHOWING = 0.05  # the probability from which an option with no entry is an alternative


@dataclass(frozen=True)
class Options:
    order: str = ""  # empty for the grammar's default
    unknown: str = "gloss"
    switches: Mapping[str, bool] = field(default_factory=dict)  # over the grammar's own
    capitals: bool = True  # how a word with no entry is written


@dataclass(frozen=True)
class Knowledge:
    """All that a translator goes by. Any part may be empty, and the whole can be pickled."""

    entries: Sequence[Entry] = ()
    grammar: Grammar = field(default_factory=Grammar)
    rules: Sequence[Rule] = ()
    in_dictionary: Callable[[str], bool] | None = None
    names: Mapping[str, str] = field(default_factory=dict)  # of signs now, by a spelling's key
    notes: Notes = field(default_factory=dict)
    corrections: Mapping[str, tuple[str, str]] = field(default_factory=dict)
    notation: Notation | None = None
    vectors: Encode | None = None  # of single words
    encoder: Encode | None = None
    model: LearnedModel = field(default_factory=LearnedModel)
    language: str = ""  # of the source


def switched_on(grammar: Grammar, options: Options) -> set[str]:
    """The switches that are on, with the order. Learned order rests on the grammar's default."""
    order = options.order if options.order in ("sov", "svo") else grammar.default_order
    on = {name for name, value in {**grammar.switches, **options.switches}.items() if value}
    return on | {"svo" if order == "svo" else "sov"}


class Translator:
    """Knowledge made ready for some options."""

    def __init__(self, knowledge: Knowledge, options: Options | None = None) -> None:
        self._grammar = grammar = knowledge.grammar
        options = options or Options()
        self._order = options.order or grammar.default_order
        self.lexicon = lexicon = Lexicon(
            knowledge.entries,
            grammar,
            capitals=options.capitals,
            spell_unknown=options.unknown == "spell",
            in_dictionary=knowledge.in_dictionary or (lambda word: False),
            names=knowledge.names,
        )
        on = switched_on(grammar, options)
        self._paraphraser = Paraphraser(grammar, lexicon.states)
        self._transfer = Transfer(grammar, lexicon, on)
        self._senses = SenseChooser(lexicon, knowledge.notes, knowledge.vectors, knowledge.encoder)
        self.under_grammar = bool(grammar.rules)
        self._word_rules = WordRules(knowledge.rules, lexicon, self.under_grammar)
        self.ordering = Ordering(grammar, on, Structures(knowledge.rules), self._order == "learned")
        self._reorders = not options.order
        model = knowledge.model.renamed(lambda text: " ".join(lexicon.signs_in(text)))
        self.chooser = Chooser(
            model, grammar, lexicon, self._senses, knowledge.language, options.switches
        )
        self._corrections = Corrections(
            knowledge.corrections, lexicon, grammar.marks, knowledge.notation
        )

    def analyse(self, analyser: Analyser, texts: Iterable[str]) -> Iterator[list[Sentence]]:
        """Each text's sentences, in the plain words that the grammar puts for fixed phrases."""
        return self._paraphraser.analyse(analyser, texts)

    def translate(self, text: str, sentences: Iterable[Sentence]) -> Translation:
        """Translate the sentences of one text, one after another."""
        if corrected := self._corrections.of(text):
            return corrected
        result = Translation(text, "", [], [], [], [])
        for sentence in sentences:
            corrected = self._corrections.of(sentence.text, sentence.offset)
            result.extend(corrected or self._sentence(sentence))
        result.doubts = ranked(result.glosses)
        return result

    def transferred(self, sentence: Sentence, fires: Fires | None = None) -> Tree:
        """A sentence's tree when the grammar has rewritten it. `fires` stands in for the model."""
        tree = Tree(sentence, self._grammar.negative_words)
        self._transfer.prepare(tree)
        self.lexicon.join_phrases(tree)
        self._transfer.apply(tree, fires or partial(self.chooser.fires, declined=[]))
        self._word_rules.apply(tree)
        return tree

    def has_order(self, tree: Tree) -> bool:
        """Whether it is for the grammar to order a sentence."""
        return tree.parsed and bool(self._grammar.rules or self._grammar.constraints)

    def plainly(self, tree: Tree) -> Iterator[str]:
        """A transferred tree's signs by the grammar and the lexicon alone."""
        for node in self.ordering.arrange(tree, []):
            if not node.dropped:
                yield from (sign for sign, _ in node.before)
                yield from self.lexicon.signs(node, self.lexicon.entry_for(node))[0]
                yield from (sign for sign, _ in node.after)

    def _sentence(self, sentence: Sentence) -> Translation:
        result = Translation(sentence.text, "", [], [], [], [])
        tree = self.transferred(sentence, partial(self.chooser.fires, declined=result.declined))
        offset, glosses = sentence.offset, result.glosses
        spans: dict[Node, tuple[int, int]] = {}
        for node, own in self._signed(tree, result.order_rules):
            if node.before or node.after:
                own = self._added(node, node.before, offset) + own
                own += self._added(node, node.after, offset)
            for gloss in own:
                gloss.doubt = doubt_of(gloss, node)
            spans[node] = len(glosses), len(glosses) + len(own)
            glosses += own
        result.dropped = [
            Omission(node.text, offset + node.start, offset + node.end, node.dropped)
            for node in tree.words
            if node.dropped and node.dropped != PUNCTUATION
        ]
        result.warnings, result.scopes = notices(tree), scopes_of(tree, spans)
        result.text = written(glosses, result.scopes, self._grammar.marks)
        tree.release()
        return result

    def _signed(self, tree: Tree, used: list[str]) -> Iterator[tuple[Node, list[Gloss]]]:
        """The nodes that are signed, in order, each with its own glosses."""
        nodes = [node for node in self._arrange(tree, used) if not node.dropped]
        if not self.chooser.model.signs:
            yield from ((node, self._by_lexicon(node, tree)) for node in nodes)
            return
        chosen: Iterable[Chosen]
        if self.has_order(tree):
            chosen = list(self.chooser.each_alone(tree, nodes))
        else:
            chosen = self.chooser.together(tree, nodes, self._order != "source", used)
        for node, sign, rivals, before, after in chosen:
            if not sign.text:
                node.dropped = sign.why or "learned"
                continue
            node.before = ((before.text, before.why), *node.before) if before else node.before
            node.after = (*node.after, (after.text, after.why)) if after else node.after
            yield node, self._glosses(node, tree, sign, rivals)

    def _arrange(self, tree: Tree, used: list[str]) -> list[Node]:
        ordered = self.has_order(tree) or (tree.parsed and not self.chooser.model.signs)
        if ordered and self._order != "source":
            reorder = self.chooser.reorder if self._reorders else None
            return self.ordering.arrange(tree, used, reorder)
        nodes = sorted(tree.nodes, key=lambda node: node.position)
        if self._order == "source":
            return nodes
        return self._word_rules.swapped(nodes, tree.type, used)

    def _by_lexicon(self, node: Node, tree: Tree) -> list[Gloss]:
        entries = self.lexicon.rivals(node)
        if node.withheld and not entries:
            return self._glosses(node, tree, Option("", 0.0, [], proposed=True), ())
        if len(entries) < 2 and not self.chooser.proposals.may_agree(node):
            return self.lexicon.glosses(node, tree.sentence.offset, next(iter(entries), None))
        _, sign, rivals, *_ = self.chooser.among(tree, node, entries)
        return self._glosses(node, tree, sign, rivals)

    def _glosses(
        self, node: Node, tree: Tree, sign: Option, rivals: Sequence[Option]
    ) -> list[Gloss]:
        offset = tree.sentence.offset
        if sign.proposed:
            glosses = self.lexicon.glosses(node, offset, sign.entry)
        else:
            place = (node.text, offset + node.start, offset + node.end, node.lemma)
            glosses = [
                Gloss(text, "rule", True, *place, rules=tuple(node.rules))
                for text in self.lexicon.signs_in(sign.text)
            ]
        if rivals and sign.text in (own := self.chooser.proposals.written(node)):
            # Another ending on the same word is no other sign, unless the lexicon has it as one.
            rivals = [rival for rival in rivals if rival.entry or rival.text not in own]
        alternatives = tuple(
            Alternative(rival.text, probability, *self._cited(rival.entry))
            for rival in rivals
            for probability in [round(math.exp(rival.score), 3)]
            if rival.text and (probability >= _WORTH_SHOWING or (rival.entry and probability))
        )
        if node.withheld and not sign.entry:
            alternatives += tuple(
                Alternative(entry.target, round((entry.score or 0) / 2, 3), *self._cited(entry))
                for entry in self.lexicon.withheld(node)
            )
        for gloss in glosses:
            gloss.choice, gloss.alternatives = sign.why, alternatives
            if sign.attested and not node.guess and gloss.unattested:
                gloss.origin, gloss.unattested = "rule", False
        return glosses

    def _cited(self, entry: Entry | None) -> tuple[str, str]:
        return (entry.id, self._senses.note(entry)) if entry else ("", "")

    def _added(self, node: Node, signs: Iterable[tuple[str, str]], offset: int) -> list[Gloss]:
        place = (node.text, offset + node.start, offset + node.end)
        return [
            Gloss(sign, "rule" if learned else "grammar", learned, *place, rules=(rule,))
            for text, rule in signs
            for learned in [rule not in node.rules]
            for sign in self.lexicon.signs_in(text)
        ]
