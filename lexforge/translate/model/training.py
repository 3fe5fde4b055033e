"""Training a model on a corpus: what became of each choice that the translator would have had."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, groupby
from statistics import median

from lexforge.progress import SILENT, Reporter
from lexforge.records import Entry, Rule
from lexforge.translate.counted.attestation import ANY_TYPE
from lexforge.translate.counted.learning import TrainingPair, words_of
from lexforge.translate.counted.neighbours import is_word
from lexforge.translate.counted.trusted_links import Association
from lexforge.translate.lexical import is_stated
from lexforge.translate.model import templates
from lexforge.translate.model.clues import Clues, of_siblings
from lexforge.translate.model.gloss_links import link
from lexforge.translate.model.optional_rules import learn_firing
from lexforge.translate.model.options import Option, odds, weigh
from lexforge.translate.model.proposals import (
    AFTER,
    BEFORE,
    ORDER_PRIOR,
    SIDES,
    form_key,
    placings,
    recalling,
)
from lexforge.translate.model.search import REACH
from lexforge.translate.model.softmax import Cases
from lexforge.translate.model.tuning import tune
from lexforge.translate.model.weights import (
    ADDITION,
    ORDER,
    RULE,
    SIGN,
    Counts,
    LearnedModel,
    stacked,
)
from lexforge.translate.translator import Knowledge, Options, Translator
from lexforge.translate.tree import Node, Tree

WRITE = "write"  # a kind of rule

_MOST_PAIRS = 10_000  # that weights are fitted on; all are counted
_LONGEST = 100  # words or glosses: a longer pair is no sentence
_LARGE = 1000  # pairs, from which some are held out
_LEAST = 2  # cases that a weight needs
_CAUTION = 8.0  # with few pairs, how much less the less likely clues are believed
_HELD_OUT = 500
_PENALTIES = {SIGN: 7.0, ADDITION: 10.0, ORDER: 14.0}
_FEW_PENALTIES = {SIGN: 0.7, ADDITION: 1.5, ORDER: 1.5}
# With the share of its words and glosses that are linked, a pair goes from no trust to full.
_UNTRUSTED, _TRUSTED = 0.3, 0.7


@dataclass
class _Pair:
    """A training pair as the grammar leaves it, with its glosses tied to its words."""

    trees: list[Tree]
    glosses: Sequence[str]
    links: dict[Node, list[int]]
    trust: float
    added: dict[tuple[Node, str], str] = field(default_factory=dict)  # by word and side
    free: list[int] = field(default_factory=list)  # glosses that may be additions

    def sign(self, node: Node) -> str:
        return " ".join(self.glosses[number] for number in self.links.get(node, ()))

    def signed(self) -> Iterator[tuple[Tree, Node]]:
        return ((tree, node) for tree in self.trees for node in tree.nodes if not node.dropped)


def train(
    examples: Sequence[TrainingPair],
    knowledge: Knowledge,
    options: Options,
    *,
    trusted: bool = False,
    reporter: Reporter = SILENT,
) -> tuple[LearnedModel, list[Rule]]:
    """A model that corrects `knowledge.model`, and the rules that sum up some of its choices.

    Unless the pairs are `trusted`, each counts only as far as its two sides match.
    """
    return _Trainer(knowledge, options, trusted, reporter).train(examples)


class _Trainer:
    def __init__(
        self, knowledge: Knowledge, options: Options, trusted: bool, reporter: Reporter
    ) -> None:
        self._knowledge, self._options = replace(knowledge, corrections={}), options
        self._trusted, self._reporter = trusted, reporter
        self._under_grammar = bool(knowledge.grammar.rules)
        self._use(LearnedModel())

    def _use(self, model: LearnedModel) -> None:
        """Go on with a translator that has this model on top of the earlier ones."""
        both = stacked(self._knowledge.model, replace(model, weights={SIGN: {}} | model.weights))
        self._translator = Translator(replace(self._knowledge, model=both), self._options)
        self._chooser = self._translator.chooser

    def train(self, examples: Sequence[TrainingPair]) -> tuple[LearnedModel, list[Rule]]:
        examples = [
            _unrepeated(example)
            for example in examples
            if 0 < len(example.glosses) <= _LONGEST
            and 0 < len(words_of(example.sentences)) <= _LONGEST
        ]
        self._association = Association(
            (words_of(e.sentences), e.glosses, e.links) for e in examples
        )
        pairs, model = self._pairs(examples), LearnedModel()
        rules: list[Rule] = []
        if any(rule.optional for rule in self._knowledge.grammar.rules):
            kept = [(e, pair.trust) for e, pair in zip(examples, pairs, strict=True) if pair.trust]
            firing, rules = learn_firing(kept, self._translator)
            model = LearnedModel({RULE: firing})
            self._use(model)
            pairs = self._pairs([example for example, _ in kept])
        pairs = [pair for pair in pairs if pair.trust]
        if not pairs:
            return LearnedModel(), []
        self._anchor_additions(pairs)
        uses = [
            (pair.sign(node), *self._chooser.proposals.written(node))
            for pair in pairs
            for node in pair.links
        ]
        model = replace(model, templates=templates.induce(uses))
        model = self._fit(pairs, replace(model, pairs=round(sum(p.trust for p in pairs), 1)))
        return model, rules + list(self._writing_rules(pairs, model.templates))

    def _pairs(self, examples: Sequence[TrainingPair]) -> list[_Pair]:
        pairs = []
        for example in examples:
            pairs.append(self._pair(example))
            self._reporter.progress("Matching signs to words", len(pairs), len(examples))
        return pairs

    def _pair(self, example: TrainingPair) -> _Pair:
        trees = [self._translator.transferred(sentence) for sentence in example.sentences]
        glosses, lexicon = example.glosses, self._translator.lexicon
        protection = self._chooser.protection
        written = [
            (node, (word.lemma or word.form).lower())
            for tree in trees
            for node, word in zip(tree.words, tree.sentence.words, strict=True)
            if any(map(str.isalnum, word.form))
        ]
        words = dict(written)
        aligned = {(_standing_for(written[i][0]), j) for i, j in example.links}
        nodes = [node for tree in trees for node in tree.nodes if not node.dropped]
        nodes.sort(key=lambda node: not is_word(node))
        names = {}
        for node in nodes:
            own = {node.lemma, node.form, node.gloss, protection.value(node)}
            own.update(self._chooser.proposals.written(node))
            names[node] = own - {""} | {e.target for e in lexicon.rivals(node) if self._is_sure(e)}
        taken: set[int] = set()
        for sign, _ in (added for node in nodes for added in node.before + node.after):
            taken.update([n for n, g in enumerate(glosses) if g == sign and n not in taken][:1])

        def association(node: Node, gloss: str) -> float:
            return self._association.dice(words.get(node, ""), gloss)

        links = link(nodes, glosses, names, aligned, association, taken)
        taken.update(number for numbers in links.values() for number in numbers)
        free = [
            number
            for number, gloss in enumerate(glosses)
            if number not in taken and number not in example.names
            if not (protection.is_negative(gloss) or protection.is_numeral(gloss))
        ]
        # With no grammar many words have no sign, so only the glosses tell how well sides match.
        share = len(taken) / len(glosses)
        if self._under_grammar:
            share = (len(taken) + len(links)) / (len(glosses) + len(nodes))
        trust = min(1.0, max(0.0, (share - _UNTRUSTED) / (_TRUSTED - _UNTRUSTED)))
        return _Pair(trees, glosses, links, 1.0 if self._trusted else trust, free=free)

    def _is_sure(self, entry: Entry) -> bool:
        return self._under_grammar or is_stated(entry)

    def _anchor_additions(self, pairs: Sequence[_Pair]) -> None:
        """Tie each gloss that no word gives to the neighbour that it is most often beside."""

        def neighbours(pair: _Pair) -> Iterator[tuple[str, list[tuple[Node, str]]]]:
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

    def _observed(self, pair: _Pair) -> tuple[Counter[tuple[str, str]], Counter[tuple[str, str]]]:
        """What a pair gives to the counts of signs, and to those of additions."""
        signs: Counter[tuple[str, str]] = Counter()
        additions: Counter[tuple[str, str]] = Counter()
        for _, node in pair.signed():
            sign, (lemma, form) = pair.sign(node), self._chooser.proposals.written(node)
            signs[node.lemma, templates.FORM if sign == form != lemma else sign] += 1
            signs[form_key(node), sign] += 1
            for side in SIDES if sign else ():
                added = pair.added.get((node, side), "")
                additions[f"{side}\t{node.lemma}", added] += 1
                if added:
                    additions[side, added] += 1
        if self._trusted:  # what somebody wrote on purpose counts twice
            return signs + signs, additions + additions
        return signs, additions

    def _counted(self, pairs: Sequence[_Pair], model: LearnedModel) -> LearnedModel:
        tables: tuple[Counts, Counts] = defaultdict(dict), defaultdict(dict)
        for pair in pairs:
            for table, observed in zip(tables, self._observed(pair), strict=True):
                for (key, text), times in observed.items():
                    table[key][text] = table[key].get(text, 0) + times
        sentences = [
            ([lemma for tree in pair.trees for lemma in Clues(tree).lemmas], pair.glosses)
            for pair in (() if self._under_grammar else pairs[: 2 * _MOST_PAIRS])
        ]
        return replace(model, signs=dict(tables[0]), additions=dict(tables[1]), sentences=sentences)

    def _fit(self, pairs: list[_Pair], model: LearnedModel) -> LearnedModel:
        model = self._counted(pairs, model)
        self._use(model)
        used = sorted(pairs, key=lambda pair: -pair.trust)[:_MOST_PAIRS]
        used = pairs if len(used) == len(pairs) else used
        cases = {choice: Cases() for choice in (SIGN, ADDITION, ORDER)}
        for number, pair in enumerate(used):
            self._collect(pair, number, cases)
            self._reporter.progress("Listing choices", number + 1, len(used))
        large = len(pairs) >= _LARGE
        # The more cases there are, the more clues each has that agree with it by chance.
        growth = min(1.0, len(pairs) / (3 * _LARGE))
        penalties = {c: few + growth * (_PENALTIES[c] - few) for c, few in _FEW_PENALTIES.items()}

        def fitted(steps: int, left_out: Sequence[int] = ()) -> LearnedModel:
            weights = dict(model.weights)
            for done, (choice, each) in enumerate(cases.items()):
                self._reporter.progress("Fitting weights", done, len(cases))
                caution = _CAUTION ** (1 - growth) if choice != ORDER else 1.0
                weights[choice] = each.fit(penalties[choice], _LEAST, steps, left_out, caution)
            return replace(model, weights=weights)

        if self._under_grammar or not large:
            return fitted(60)
        held = range(0, len(used), max(8, len(used) // _HELD_OUT))
        out = {id(used[number]) for number in held}
        self._use(self._counted([p for p in pairs if id(p) not in out], fitted(45, held)))
        lattices = [
            (self._chooser.lattice(tree, [node for _, node in pair.signed()]), pair.glosses)
            for pair in (used[number] for number in held)
            if len(pair.trees) == 1
            for tree in pair.trees
        ]
        balance = tune(lattices, self._chooser.fluency) if lattices else model.balance
        return replace(fitted(15), balance=balance)

    def _collect(self, pair: _Pair, number: int, cases: dict[str, Cases]) -> None:
        proposals, base = self._chooser.proposals, self._chooser.model.weights
        own_signs, own_additions = self._observed(pair)

        def case(choice: str, clues: list[str], options: list[Option], taken: str) -> None:
            texts = [option.text for option in options]
            if taken in texts and len(texts) > 1:
                recalling(options, like)
                if base.get(choice):
                    weigh(base[choice], clues, options)
                cases[choice].add(clues, options, texts.index(taken), pair.trust, number)

        for tree in pair.trees:
            context = Clues(tree)
            like = self._chooser.memory.recall(context.lemmas, pair.glosses).glosses
            for node in (node for node in tree.nodes if not node.dropped):
                clues = context.of_word(node)
                case(SIGN, clues, proposals.signs(node, tree, own_signs), pair.sign(node))
                for side in SIDES if node in pair.links else ():
                    options = proposals.additions(node, side, own_additions)
                    added = pair.added.get((node, side), "")
                    # One that cannot be foreseen is best not made.
                    added = added if any(option.text == added for option in options) else ""
                    case(ADDITION, clues, options, added)
            if self._translator.has_order(tree):
                for clues, turned in self._among_siblings(tree, pair):
                    prior = odds(base.get(ORDER, {}), clues) - ORDER_PRIOR
                    cases[ORDER].ask(clues, prior, turned, pair.trust, number)
                continue
            for clues, taken in _placed(tree, pair, context):
                options = placings()
                if base.get(ORDER):
                    weigh(base[ORDER], clues, options)
                cases[ORDER].add(clues, options, taken, pair.trust, number)

    def _among_siblings(self, tree: Tree, pair: _Pair) -> Iterator[tuple[list[str], bool]]:
        """The clues of each two that the grammar lets move, and whether the corpus turned them."""
        links = pair.links
        for head in (node for node in tree.nodes if node.children):
            places = {}
            for node in self._chooser.movable(head, self._translator.ordering.local(head)):
                own = links.get(node) or [
                    g for n in (() if node is head else node.phrase()) for g in links.get(n, ())
                ]
                if own:
                    places[node] = median(own)
            for first, second in combinations(places, 2):
                yield of_siblings(first, second, head, tree.type), places[second] < places[first]

    def _writing_rules(self, pairs: Sequence[_Pair], known: Sequence[str]) -> Iterator[Rule]:
        """For each word class, how often each template gave the gloss of a word that it fits."""
        fits: Counter[tuple[str, str]] = Counter()
        gave: Counter[tuple[str, str]] = Counter()
        for pair in pairs:
            for node in pair.links:
                lemma, form = self._chooser.proposals.written(node)
                value = self._chooser.protection.value(node)
                for template in known[1:]:
                    if (text := templates.filled(template, lemma, form, value)) not in ("", lemma):
                        fits[node.upos, template] += 1
                        gave[node.upos, template] += text == pair.sign(node)
        for (upos, template), count in sorted(gave.items()):
            if count > 2:
                yield Rule(
                    WRITE, ANY_TYPE, f"[{upos or 'word'}]", template, count, fits[upos, template]
                )


def _placed(tree: Tree, pair: _Pair, context: Clues) -> Iterator[tuple[list[str], int]]:
    """The clues of each two signed words, and which of `placings` the second had."""
    nodes = [node for node in tree.words if node in pair.links]
    ranks = {node: rank for rank, node in enumerate(sorted(nodes, key=pair.links.__getitem__))}
    for (i, first), (j, second) in combinations(enumerate(nodes), 2):
        if j - i <= REACH:
            step = ranks[second] - ranks[first]
            yield context.of_pair(first, second, j - i), {1: 1, -1: 2}.get(step, 3 * (step < 0))


def _standing_for(node: Node) -> Node:
    return node.parent if node.joined and node.dropped and node.parent else node


def _unrepeated(example: TrainingPair) -> TrainingPair:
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
