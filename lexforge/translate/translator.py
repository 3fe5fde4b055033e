"""From analysed sentences to glosses: lexical and structural transfer, order, then notation."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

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
from lexforge.translate.ordering import Ordering
from lexforge.translate.paraphrase import Paraphraser
from lexforge.translate.senses import Encode, Notes, Senses
from lexforge.translate.transfer import PUNCTUATION, Transfer
from lexforge.translate.translation import Alternative, Gloss, Omission, Translation
from lexforge.translate.tree import Node, Tree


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
    encode: Encode | None = None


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
        self._lexicon = lexicon = Lexicon(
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
        self._senses = Senses(lexicon, knowledge.notes, knowledge.encode)
        self._word_rules = WordRules(knowledge.rules, lexicon, under_grammar=bool(grammar.rules))
        self._ordering = Ordering(
            grammar, on, Structures(knowledge.rules), self._order == "learned"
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

    def _sentence(self, sentence: Sentence) -> Translation:
        tree = Tree(sentence, self._grammar.negative_words)
        self._transfer.prepare(tree)
        self._lexicon.join_phrases(tree)
        self._transfer.apply(tree)
        self._word_rules.apply(tree)
        result = Translation(sentence.text, "", [], [], [], [], notices(tree))
        self._generate(tree, self._arrange(tree, result.order_rules), result)
        result.text = written(result.glosses, result.scopes, self._grammar.marks)
        return result

    def _arrange(self, tree: Tree, used: list[str]) -> list[Node]:
        if tree.parsed and self._order != "source":
            return self._ordering.arrange(tree, used)
        nodes = sorted(tree.nodes, key=lambda node: node.position)
        if self._order == "source":
            return nodes
        return self._word_rules.swapped(nodes, tree.type, used)

    def _generate(self, tree: Tree, nodes: Iterable[Node], result: Translation) -> None:
        offset, glosses = tree.sentence.offset, result.glosses
        spans: dict[Node, tuple[int, int]] = {}
        for node in nodes:
            if not node.dropped:
                own = self._added(node, node.before, offset) + self._own(node, tree)
                own += self._added(node, node.after, offset)
                for gloss in own:
                    gloss.doubt = doubt_of(gloss, node)
                spans[node] = len(glosses), len(glosses) + len(own)
                glosses += own
        result.dropped += [
            Omission(node.text, offset + node.start, offset + node.end, node.dropped)
            for node in tree.words
            if node.dropped and node.dropped != PUNCTUATION
        ]
        result.scopes = scopes_of(tree, spans)

    def _own(self, node: Node, tree: Tree) -> list[Gloss]:
        entries = self._lexicon.rivals(node)
        if len(entries) < 2:
            return self._lexicon.glosses(node, tree.sentence.offset, next(iter(entries), None))
        best, *rest = sorted(self._senses.weigh(node, tree, entries), key=lambda w: -w.score)
        total = sum(math.exp(each.score) for each in (best, *rest))
        glosses = self._lexicon.glosses(node, tree.sentence.offset, best.entry)
        for gloss in glosses:
            gloss.choice = best.why
            gloss.alternatives = tuple(
                Alternative(e.target, round(math.exp(score) / total, 3), e.id, self._senses.note(e))
                for e, score, _ in rest
            )
        return glosses

    def _added(self, node: Node, signs: Iterable[tuple[str, str]], offset: int) -> list[Gloss]:
        place = (node.text, offset + node.start, offset + node.end)
        return [
            Gloss(sign, "rule" if learned else "grammar", learned, *place, rules=(rule,))
            for text, rule in signs
            for learned in [rule not in node.rules]
            for sign in self._lexicon.signs_in(text)
        ]
