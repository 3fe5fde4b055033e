"""Induce transfer rules from analysed sentences, their glosses and the links between them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import compress, pairwise
from statistics import median

from lexforge.formats.grammar.patterns import SENTENCE_TYPES
from lexforge.formats.grammar.reader import Grammar
from lexforge.records import Rule, Sentence
from lexforge.translate.counted import neighbours
from lexforge.translate.counted.attestation import ANY_TYPE, MIN_COUNT, is_attested
from lexforge.translate.counted.neighbours import ADD, CHOOSE, DROP, OWN_SIGN, SWAP, word_key
from lexforge.translate.counted.structures import CONSTITUENTS, Part, structures, written
from lexforge.translate.counted.trusted_links import Association
from lexforge.translate.lexical import Lexicon
from lexforge.translate.transfer import Transfer
from lexforge.translate.translator import Options, switched_on
from lexforge.translate.tree import Node, Tree

# The labels of the LGP reference corpus and other usual ones; a grammar may add its corpus's own.
LABELS = {
    "N": "NOUN", "V": "VERB", "PRO": "PRON", "CONJ": "CCONJ", "PREP": "ADP",
    "ARG_EXT": "S", "SUBJ": "S", "SUBJECT": "S", "ARG_INT": "O", "OBJ": "O", "OBJECT": "O",
    "PRED": "VERB", "CAN": "declarative", "NEG": "negative", "INT": "interrogative",
    "EXCL": "exclamative",
}  # fmt: skip

_SAME_CLASS = {"PROPN": "NOUN", "AUX": "VERB"}

Key = tuple[str, str, str]  # kind, sentence type, pattern


@dataclass(frozen=True)
class TrainingPair:
    """A segment of the corpus. Links join `words_of(sentences)` to `glosses`."""

    sentences: Sequence[Sentence]
    glosses: Sequence[str]
    links: Sequence[tuple[int, int]]
    classes: Sequence[str] = ()  # annotation: one label a gloss, or none
    constituents: Sequence[str] = ()
    sentence_type: str = ""
    names: frozenset[int] = frozenset()  # the glosses that spell or name someone
    repeated: int = 0  # how many glosses are marked with +


def words_of(sentences: Iterable[Sentence]) -> list[str]:
    """The lemmas to align, which leave out punctuation."""
    words = (word for sentence in sentences for word in sentence.words)
    return [(w.lemma or w.form).lower() for w in words if any(map(str.isalnum, w.form))]


def learn_rules(examples: Iterable[TrainingPair], grammar: Grammar | None = None) -> list[Rule]:
    """Count what became of each structure and word. A grammar lends its roles as subclasses."""
    corpus = [(words_of(example.sentences), example) for example in examples]
    association = Association((words, e.glosses, e.links) for words, e in corpus)
    learner = _Learner(grammar or Grammar(), _common_neighbours(words for words, _ in corpus))
    for words, example in corpus:
        links = association.sure(words, example.glosses, example.links)
        learner.count(replace(example, links=links))
    rules = [*learner.order_rules(), *learner.word_rules()]
    return sorted(rules, key=lambda r: (r.kind, r.sentence_type, -r.total, r.pattern, -r.count))


def _common_neighbours(texts: Iterable[Sequence[str]]) -> set[tuple[str, str]]:
    """The pairs of words that are side by side often enough to be a rule's context."""
    counts = Counter(pair for words in texts for pair in pairwise(words))
    return {pair for pair, count in counts.items() if count >= MIN_COUNT}


class _Learner:
    def __init__(self, grammar: Grammar, neighbours: set[tuple[str, str]]) -> None:
        self.grammar, self.neighbours = grammar, neighbours
        self.transfer = Transfer(grammar, Lexicon((), grammar), switched_on(grammar, Options()))
        self.labels = LABELS | {label.upper(): ours for label, ours in grammar.labels.items()}
        self.orders: dict[Key, Counter[str]] = defaultdict(Counter)
        # Results by pattern; None counts the cases in which the rule did not apply.
        self.words: dict[Key, Counter[str | None]] = defaultdict(Counter)

    def label(self, text: str) -> str:
        text = text.strip().upper()
        return self.labels.get(text) or self.labels.get(text.partition("_")[0], text)

    def count(self, example: TrainingPair) -> None:
        trees = [Tree(sentence, self.grammar.negative_words) for sentence in example.sentences]
        nodes = [node for tree in trees for node in tree.words if neighbours.is_word(node)]
        links: dict[Node, list[int]] = {}
        for word, gloss in sorted(example.links):
            links.setdefault(nodes[word], []).append(gloss)
        self.link_by_class(nodes, links, [self.label(label) for label in example.classes])
        stated = self.label(example.sentence_type).lower()
        for tree in trees:
            tree.type = stated if stated in SENTENCE_TYPES else tree.type
            if links:
                self.count_words(tree, links, example)
            if tree.parsed:
                self.transfer.prepare(tree)
                self.transfer.apply(tree)
                self.count_orders(tree, links)
        if len(trees) == 1 and trees[0].parsed and any(example.constituents):
            self.count_constituents(trees[0], links, example)
        else:
            for tree in trees:
                self.count_orders(tree, links, only=CONSTITUENTS)

    def link_by_class(
        self, nodes: Sequence[Node], links: dict[Node, list[int]], classes: Sequence[str]
    ) -> None:
        """Link a word to a gloss where each is the only unlinked one of its annotated class."""
        taken = {gloss for glosses in links.values() for gloss in glosses}
        for upos in filter(None, set(classes)):
            glosses = [n for n, label in enumerate(classes) if label == upos and n not in taken]
            words = [n for n in nodes if _SAME_CLASS.get(n.upos, n.upos) == upos and n not in links]
            if len(glosses) == len(words) == 1:
                links[words[0]] = glosses

    def count_orders(self, tree: Tree, links: Mapping[Node, list[int]], only: str = "") -> None:
        for head in tree.nodes:
            if head.children and head in links and not head.dropped:
                for kind, parts in _structures_of(head):
                    if (kind == CONSTITUENTS) == bool(only):
                        places = [_place(node, head, links) for _, node in parts]
                        self.count_order(kind, tree.type, parts, places)

    def count_constituents(
        self, tree: Tree, links: Mapping[Node, list[int]], example: TrainingPair
    ) -> None:
        """The main clause's order as its annotators gave it, which needs no links."""
        labels = [self.label(label) for label in example.constituents]
        verbs = [n for n, label in enumerate(labels) if label == "VERB"] or [
            n for n, label in enumerate(example.classes) if self.label(label) == "VERB"
        ]
        for root in tree.roots():
            parts = dict(_structures_of(root))[CONSTITUENTS]
            places: list[float | None] = []
            for symbol, node in parts:
                marked = verbs if node is root else [n for n, s in enumerate(labels) if s == symbol]
                linked = [n for n in links.get(node, ()) if n in marked]
                places.append(median(linked or marked) if marked else _place(node, root, links))
            self.count_order(CONSTITUENTS, tree.type, parts, places)

    def count_order(
        self, kind: str, sentence_type: str, parts: Sequence[Part], places: Sequence[float | None]
    ) -> None:
        seen = [
            (s, place) for (s, _), place in zip(parts, places, strict=True) if place is not None
        ]
        symbols = [symbol for symbol, _ in seen]
        if len(seen) > 1 and len({place for _, place in seen}) == len(seen):
            order = sorted(range(len(seen)), key=lambda number: seen[number][1])
            self.orders[kind, sentence_type, " ".join(symbols)][written(symbols, order)] += 1

    def count_words(
        self, tree: Tree, links: Mapping[Node, list[int]], example: TrainingPair
    ) -> None:
        nodes = [node for node in tree.words if neighbours.is_word(node)]
        words = [word_key(node) for node in nodes]
        taken = {gloss for glosses in links.values() for gloss in glosses}
        # Where a grammar and a tree do the work, rules are kept general: they then quote no text.
        general = tree.parsed and bool(self.grammar.rules)
        for place, node in enumerate(nodes):
            if node.upos == "PROPN":
                continue
            patterns = self.patterns(words, place)[-1 if general else 0 :]
            if not general or node.upos in neighbours.FUNCTION_CLASSES:
                self.note(DROP, tree.type, patterns, None if node in links else "")
            if own := links.get(node):
                addition = _addition(own, taken, example)
                self.note(ADD, tree.type, [*patterns, *neighbours.class_patterns(node)], addition)
                if not general:
                    signs = dict.fromkeys(example.glosses[gloss] for gloss in own)
                    self.note(CHOOSE, tree.type, patterns, " ".join(signs))
        if not tree.parsed:
            for first, second in pairwise(node for node in nodes if node in links):
                swapped = links[second][0] < links[first][0]
                pair = word_key(first), word_key(second)
                result = " ".join(reversed(pair)) if swapped else None
                self.note(SWAP, tree.type, [" ".join(pair)], result)

    def patterns(self, words: Sequence[str], place: int) -> list[str]:
        """A word's patterns, less those too rare to make a rule, which would only fill memory."""
        left = place == 0 or (words[place - 1], words[place]) in self.neighbours
        right = place + 1 == len(words) or (words[place], words[place + 1]) in self.neighbours
        wanted = (left and right, left, right, True)
        return list(compress(neighbours.contexts(words, place), wanted))

    def note(
        self, kind: str, sentence_type: str, patterns: Sequence[str], result: str | None
    ) -> None:
        for pattern in patterns:
            self.words[kind, ANY_TYPE, pattern][result] += 1
        self.words[kind, sentence_type, patterns[-1]][result] += 1

    def order_rules(self) -> Iterator[Rule]:
        for key, results in self.orders.items():
            yield from (Rule(*key, order, n, results.total()) for order, n in results.items())

    def word_rules(self) -> Iterator[Rule]:
        """Each word's own rule, and the narrower ones only where they say something else."""
        best = {k: _commonest(k, c) for k, c in self.words.items() if c.total() >= MIN_COUNT}
        kept: dict[Key, Rule] = {}
        for key in sorted(best, key=lambda key: (key[2].count(" "), key[1] != ANY_TYPE)):
            rule, wider = best[key], [kept[other] for other in _wider(key) if other in kept]
            effects = {_effect(other) for other in wider} or {None}
            if effects != {_effect(rule)} and (rule.kind != CHOOSE or is_attested(rule)):
                kept[key] = rule
        return iter(kept.values())


def _structures_of(head: Node) -> Iterator[tuple[str, list[Part]]]:
    items = [node for node in (head, *head.children) if not node.added]
    return structures(head, sorted(items, key=lambda node: node.position))


def _place(node: Node, head: Node, links: Mapping[Node, list[int]]) -> float | None:
    """Where a dependent's phrase, or the head's own word, lies among the glosses."""
    own = links.get(node)
    glosses = own if own or node is head else [g for n in node.phrase() for g in links.get(n, ())]
    return median(glosses) if glosses else None


def _addition(own: Sequence[int], taken: set[int], example: TrainingPair) -> str | None:
    """The unlinked gloss after a word's own, or else before, beside `*` for the word's."""
    for place, shape in ((own[-1] + 1, f"{OWN_SIGN} {{}}"), (own[0] - 1, f"{{}} {OWN_SIGN}")):
        free = place not in taken and place not in example.names
        if 0 <= place < len(example.glosses) and free:
            return shape.format(example.glosses[place])
    return None


def _commonest(key: Key, results: Counter[str | None]) -> Rule:
    ranked = ((result, n) for result, n in results.most_common() if result is not None)
    return Rule(*key, *next(ranked, ("", 0)), results.total())


def _effect(rule: Rule) -> str | None:
    acts = neighbours.holds_in(rule) if rule.kind == DROP else is_attested(rule)
    return rule.result if acts else None


def _wider(key: Key) -> list[Key]:
    """The keys whose rules would apply if this one had none."""
    kind, sentence_type, pattern = key
    if sentence_type != ANY_TYPE:
        return [(kind, ANY_TYPE, pattern)]
    words = pattern.split(" ")
    own = [word for word in words if word[0] == "[" and word[-1] == "]"]
    if kind == SWAP or not own or len(words) == 1:
        return []
    sides = [" ".join(words[:2]), " ".join(words[1:])] if len(words) == 3 else []
    return [(kind, ANY_TYPE, wider) for wider in (*sides, own[0])]
