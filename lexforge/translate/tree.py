"""The dependency tree that transfer rewrites."""

from __future__ import annotations

import re
import unicodedata
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache

from lexforge.records import Entry, Sentence, Word

ROOT, DIGITS, SYMBOL = "(root)", "(digits)", "(symbol)"  # keys of the index
PARAPHRASE = "Paraphrase"  # a feature of a word that was not in the text: what put it there

_QUESTION = re.compile(r"[?？؟][\W_]*$")
_EXCLAMATION = re.compile(r"[!！][\W_]*$")


@dataclass(slots=True, eq=False)
class Node:
    """A word, or a sign that a rule added. A dropped word keeps its place and its dependents."""

    text: str  # as written
    form: str  # in lower case, like the lemma
    lemma: str
    upos: str
    deprel: str
    feats: Mapping[str, str]
    position: float  # in the source; an added node lies between two words
    start: int
    end: int
    parent: Node | None = None
    children: list[Node] = field(default_factory=list)
    previous: Node | None = None
    next: Node | None = None
    rules: list[str] = field(default_factory=list)  # those that matched it
    role: str = ""
    added: bool = False
    dropped: str = ""  # the rule that dropped it
    joined: bool = False  # it stands for several words
    entry: Entry | None = None  # of those words
    gloss: str = ""  # the grammar's own sign for it
    learned: str = ""  # a learned rule's
    write: str = ""
    spell: bool = False
    guess: bool = False
    doubt: float = 0.0  # how much a guess matters, where the grammar knows
    keep: bool = False  # it carries meaning, so no learned model may drop it
    withheld: bool = False  # its unreviewed entries are offered, and not used
    paraphrased: bool = False
    before: tuple[tuple[str, str], ...] = ()  # added signs, each with its rule
    after: tuple[tuple[str, str], ...] = ()

    def attach(self, parent: Node | None) -> None:
        if self.parent:
            self.parent.children.remove(self)
        self.parent = parent
        if parent:
            parent.children.append(self)

    def ancestors(self) -> Iterator[Node]:
        node = self.parent
        while node:
            yield node
            node = node.parent

    def earlier(self) -> Iterator[Node]:
        """The words before it, nearest first."""
        node = self.previous
        while node:
            yield node
            node = node.previous

    def later(self) -> Iterator[Node]:
        node = self.next
        while node:
            yield node
            node = node.next

    def phrase(self) -> list[Node]:
        """The node and all below it, heads before their dependents."""
        nodes = [self]
        for node in nodes:
            nodes += node.children
        return nodes


@dataclass(frozen=True, slots=True)
class Mark:
    """A non-manual mark on a node's word, phrase or sentence."""

    name: str
    node: Node
    scope: str
    rule: str


class Tree:
    """A sentence's nodes, indexed so that a rule visits only those that it might match."""

    def __init__(self, sentence: Sentence, negative_words: Collection[str] = ()) -> None:
        self.sentence = sentence
        self.words = [_node(position, word) for position, word in enumerate(sentence.words)]
        self.nodes: list[Node] = []
        self.index: defaultdict[str, list[Node]] = defaultdict(list)
        self.keys: set[str] = set()  # of the index; sets intersect faster than its own view
        self.marks: list[Mark] = []
        self.warnings: list[tuple[str, str, Node]] = []  # each with its kind and its message
        self.parsed = any(word.deprel for word in sentence.words)
        self.cased = not (sentence.text.islower() or sentence.text.isupper())
        self.type = _sentence_type(sentence.text, self.words, negative_words)
        previous = None
        for node, word in zip(self.words, sentence.words, strict=True):
            node.previous = previous
            if previous:
                previous.next = node
            previous = node
            if 0 < word.head <= len(self.words):
                head = self.words[word.head - 1]
                # A file may give heads that go round in a circle; its last arc is left out.
                if head is not node and not (node.children and node in head.ancestors()):
                    node.attach(head)
            self.add(node)

    def add(self, node: Node) -> None:
        self.nodes.append(node)
        self.reindex(node)

    def reindex(self, node: Node) -> None:
        """Call after changing a node. Its old keys stay, which costs a test and no more."""
        keys = _keys(node.text, node.form, node.lemma, node.upos, node.deprel)
        keys += tuple(node.feats) if node.parent else (*node.feats, ROOT)
        self.keys.update(keys)
        index = self.index
        for key in keys:
            index[key].append(node)

    def label(self, node: Node, rule: str) -> None:
        """Record that a rule has matched a node."""
        if rule not in node.rules:
            node.rules.append(rule)
            self.keys.add(f"#{rule}")
            self.index[f"#{rule}"].append(node)

    def move(self, node: Node, parent: Node) -> None:
        """Attach a node anywhere. A parent from within its own phrase first takes its place."""
        if node in parent.ancestors():
            parent.attach(node.parent)
            parent.deprel = node.deprel
            self.reindex(parent)
        node.attach(parent)

    def release(self) -> None:
        """Undo the cycles, so that the nodes are freed at once and need no garbage collector."""
        for node in self.nodes:
            node.parent = node.previous = node.next = None

    def roots(self) -> list[Node]:
        return [node for node in self.nodes if node.parent is None]

    def join(self, words: list[Node], rule: str) -> Node:
        """Make neighbouring words one node: the highest of them, which takes their dependents."""
        kept = min(words, key=lambda node: sum(1 for _ in node.ancestors()))
        for node in words:
            if node is not kept:
                node.dropped = rule
                node.joined = True
                for child in list(node.children):
                    child.attach(kept)
                node.attach(kept)
                node.deprel = "fixed"
        kept.previous, kept.next = words[0].previous, words[-1].next
        if kept.previous:
            kept.previous.next = kept
        if kept.next:
            kept.next.previous = kept
        kept.start, kept.end, kept.joined = words[0].start, words[-1].end, True
        kept.text = self.sentence.text[kept.start : kept.end]
        return kept


def kind_of(text: str) -> str:
    """`DIGITS` for a word with a digit, `SYMBOL` for a sign that is not punctuation, or nothing."""
    if text.isalpha():
        return ""
    if any(map(str.isdigit, text)):
        return DIGITS
    return SYMBOL if any(unicodedata.category(c)[0] == "S" or c in "%‰#@§" for c in text) else ""


@lru_cache(maxsize=2**15)
def _keys(text: str, form: str, lemma: str, upos: str, deprel: str) -> tuple[str, ...]:
    keys = f"form={form}", f"lemma={lemma}", upos, deprel.partition(":")[0], kind_of(text)
    return tuple(filter(None, keys))


def _node(position: int, word: Word) -> Node:
    form = word.form.lower()
    lemma = word.lemma.lower() or form
    node = Node(
        word.form, form, lemma, word.upos, word.deprel, word.feats, position, word.start, word.end
    )
    if PARAPHRASE in word.feats:
        node.paraphrased = True
        node.rules.append(word.feats[PARAPHRASE])
    return node


def _sentence_type(text: str, words: list[Node], negative_words: Collection[str]) -> str:
    if _QUESTION.search(text[-12:]) or text.lstrip('"«“-— ').startswith("¿"):
        return "interrogative"
    if any(w.form in negative_words or w.feats.get("Polarity") == "Neg" for w in words):
        return "negative"
    return "exclamative" if _EXCLAMATION.search(text[-12:]) else "declarative"
