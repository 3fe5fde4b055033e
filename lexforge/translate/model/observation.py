"""A training pair as the grammar leaves it, with each of its glosses tied to a word."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby

from lexforge.translate.counted.learning import TrainingPair
from lexforge.translate.counted.trusted_links import Association
from lexforge.translate.lexical import is_stated
from lexforge.translate.model.gloss_links import link
from lexforge.translate.model.proposals import AFTER, BEFORE
from lexforge.translate.translator import Translator
from lexforge.translate.tree import Node, Tree

# With the share of its words and glosses that are linked, a pair goes from no trust to full.
_UNTRUSTED, _TRUSTED = 0.3, 0.7


@dataclass
class Observed:
    trees: list[Tree]
    glosses: Sequence[str]
    links: dict[Node, list[int]]
    match: float  # how far the two sides match, from 0 to 1
    trust: float
    free: list[int]  # glosses that may be additions
    added: dict[tuple[Node, str], str] = field(default_factory=dict)  # by word and side

    def sign(self, node: Node) -> str:
        return " ".join(self.glosses[number] for number in self.links.get(node, ()))

    def signed(self) -> list[Node]:
        return [node for tree in self.trees for node in tree.nodes if not node.dropped]


def observe(
    example: TrainingPair, translator: Translator, association: Association, trusted: bool
) -> Observed:
    trees = [translator.transferred(sentence) for sentence in example.sentences]
    glosses, chooser = example.glosses, translator.chooser
    written = [
        (node, (word.lemma or word.form).lower())
        for tree in trees
        for node, word in zip(tree.words, tree.sentence.words, strict=True)
        if any(map(str.isalnum, word.form))
    ]
    words, aligned = dict(written), {(_standing_for(written[i][0]), j) for i, j in example.links}
    nodes = [node for tree in trees for node in tree.nodes if not node.dropped]
    names = {}
    for node in nodes:
        own = {node.lemma, node.form, node.gloss, chooser.protection.value(node)}
        own.update(chooser.proposals.written(node))
        entries = translator.lexicon.rivals(node)
        own.update(e.target for e in entries if translator.under_grammar or is_stated(e))
        names[node] = own - {""}
    taken: set[int] = set()
    for sign, _ in (added for node in nodes for added in node.before + node.after):
        taken.update([n for n, gloss in enumerate(glosses) if gloss == sign and n not in taken][:1])
    links = link(
        nodes, glosses, names, aligned, lambda n, g: association.dice(words.get(n, ""), g), taken
    )
    taken.update(number for numbers in links.values() for number in numbers)
    free = [
        number
        for number, gloss in enumerate(glosses)
        if number not in taken and number not in example.names
        if not (chooser.protection.is_negative(gloss) or chooser.protection.is_numeral(gloss))
    ]
    # With no grammar many words have no sign, so only the glosses tell how well the sides match.
    match = len(taken) / len(glosses)
    if translator.under_grammar:
        match = (len(taken) + len(links)) / (len(glosses) + len(nodes))
    trust = min(1.0, max(0.0, (match - _UNTRUSTED) / (_TRUSTED - _UNTRUSTED)))
    return Observed(trees, glosses, links, match, 1.0 if trusted else trust, free)


def anchor_additions(pairs: Sequence[Observed]) -> None:
    """Tie each gloss that no word gives to the neighbour that it is most often beside."""

    def neighbours(pair: Observed) -> Iterator[tuple[str, list[tuple[Node, str]]]]:
        for number in pair.free:
            sides = [(n, AFTER) for n, own in pair.links.items() if own[-1] == number - 1]
            sides += [(n, BEFORE) for n, own in pair.links.items() if own[0] == number + 1]
            if sides:
                yield pair.glosses[number], sides

    uses = Counter(node.lemma for pair in pairs for node in pair.links)
    beside = Counter(
        (gloss, node.lemma, side)
        for pair in pairs
        for gloss, sides in neighbours(pair)
        for node, side in sides
    )
    for pair in pairs:
        for gloss, sides in neighbours(pair):
            shares = [(beside[gloss, n.lemma, s] - 1) / (uses[n.lemma] + 2) for n, s in sides]
            pair.added[sides[shares.index(max(shares))]] = gloss


def _standing_for(node: Node) -> Node:
    return node.parent if node.joined and node.dropped and node.parent else node


def unrepeated(example: TrainingPair) -> TrainingPair:
    """A sign made twice running is one sign: the text seldom says how often it was made."""
    places = [place for place, (_, run) in enumerate(groupby(example.glosses)) for _ in run]
    if places[-1] + 1 == len(places):
        return example
    return replace(
        example,
        glosses=[gloss for gloss, _ in groupby(example.glosses)],
        links=[(word, places[gloss]) for word, gloss in example.links],
        names=frozenset(places[gloss] for gloss in example.names),
    )
