"""From analysed sentences to glosses: lexical and structural transfer, order, then notation."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from lexforge.formats.grammar.reader import Grammar
from lexforge.records import Entry, Rule, Sentence
from lexforge.translate.lexical import Lexicon
from lexforge.translate.neighbours import WordRules
from lexforge.translate.ordering import Ordering
from lexforge.translate.structures import Structures
from lexforge.translate.transfer import PUNCTUATION, Transfer
from lexforge.translate.translation import Gloss, Omission, Scope, Translation
from lexforge.translate.tree import Mark, Node, Tree


@dataclass(frozen=True)
class Options:
    order: str = ""  # empty for the grammar's default
    unknown: str = "gloss"
    switches: Mapping[str, bool] = field(default_factory=dict)  # over the grammar's own
    capitals: bool = True  # how a word with no entry is written


def switched_on(grammar: Grammar, options: Options) -> set[str]:
    """The switches that are on, with the order. Learned order rests on the grammar's default."""
    order = options.order if options.order in ("sov", "svo") else grammar.default_order
    on = {name for name, value in {**grammar.switches, **options.switches}.items() if value}
    return on | {"svo" if order == "svo" else "sov"}


class Translator:
    """A lexicon, a grammar and learned rules, any of which may be empty."""

    def __init__(
        self,
        entries: Iterable[Entry] = (),
        grammar: Grammar | None = None,
        rules: Sequence[Rule] = (),
        options: Options | None = None,
        in_dictionary: Callable[[str], bool] = lambda word: False,
        names: Mapping[str, str] | None = None,
    ) -> None:
        self._grammar = grammar = grammar or Grammar()
        options = options or Options()
        self._order = options.order or grammar.default_order
        self._lexicon = Lexicon(
            entries,
            grammar,
            capitals=options.capitals,
            spell_unknown=options.unknown == "spell",
            in_dictionary=in_dictionary,
            names=names,
        )
        on = switched_on(grammar, options)
        self._transfer = Transfer(grammar, self._lexicon, on)
        self._word_rules = WordRules(rules, self._lexicon, under_grammar=bool(grammar.rules))
        self._ordering = Ordering(grammar, on, Structures(rules), self._order == "learned")

    def translate(self, text: str, sentences: Iterable[Sentence]) -> Translation:
        """Translate the sentences of one text, one after another."""
        result = Translation(text, "", [], [], [], [])
        for sentence in sentences:
            tree = Tree(sentence, self._grammar.negative_words)
            self._lexicon.join_phrases(tree)
            self._transfer.apply(tree)
            self._word_rules.apply(tree)
            self._generate(tree, self._arrange(tree, result.order_rules), result)
        result.order_rules = list(dict.fromkeys(result.order_rules))
        result.text = _written(result.glosses, result.scopes, self._grammar.marks)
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
                start = len(glosses)
                glosses += self._added(node, node.before, offset)
                glosses += self._lexicon.glosses(node, offset)
                glosses += self._added(node, node.after, offset)
                spans[node] = start, len(glosses)
        result.dropped += [
            Omission(node.text, offset + node.start, offset + node.end, node.dropped)
            for node in tree.words
            if node.dropped and node.dropped != PUNCTUATION
        ]
        scopes: dict[tuple[str, int, int], Scope] = {}
        for mark in tree.marks:
            if held := [spans[node] for node in _under(mark, tree) if node in spans]:
                key = mark.name, min(held)[0], max(held)[1]
                scopes.setdefault(key, Scope(*key, mark.rule))
        result.scopes += _nested(scopes.values())

    def _added(self, node: Node, signs: Iterable[tuple[str, str]], offset: int) -> list[Gloss]:
        place = (node.text, offset + node.start, offset + node.end)
        return [
            Gloss(sign, "rule" if learned else "grammar", learned, *place, rules=(rule,))
            for text, rule in signs
            for learned in [rule not in node.rules]
            for sign in self._lexicon.signs_in(text)
        ]


def _under(mark: Mark, tree: Tree) -> list[Node]:
    if mark.scope == "word":
        return [mark.node]
    return mark.node.phrase() if mark.scope == "phrase" else tree.nodes


def _nested(scopes: Iterable[Scope]) -> list[Scope]:
    """Outer scopes first. One that crosses another is cut at its end, as brackets require."""
    kept: list[Scope] = []
    for scope in sorted(scopes, key=lambda scope: (scope.start, -scope.end)):
        around = [outer for outer in kept if outer.start <= scope.start < outer.end]
        scope.end = min([scope.end, *(outer.end for outer in around)])
        if all(outer.mark != scope.mark for outer in around):
            kept.append(scope)
    return kept


def _written(glosses: Sequence[Gloss], scopes: Sequence[Scope], marks: Mapping[str, str]) -> str:
    texts = [gloss.text for gloss in glosses]
    for scope in reversed(scopes):
        opening, _, closing = marks[scope.mark].partition("<glosses>")
        texts[scope.start] = opening + texts[scope.start]
        texts[scope.end - 1] += closing
    return " ".join(texts)
