"""Training a model on a corpus: what became of each choice that the translator would have had."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from statistics import fmean, median
from typing import NamedTuple

from lexforge.heap import seldom_collected
from lexforge.progress import SILENT, Reporter
from lexforge.records import Rule
from lexforge.translate.counted.attestation import ANY_TYPE
from lexforge.translate.counted.learning import TrainingPair, words_of
from lexforge.translate.counted.trusted_links import Association
from lexforge.translate.lexical import is_stated
from lexforge.translate.model import templates
from lexforge.translate.model.features import Clues, of_siblings
from lexforge.translate.model.observation import Observed, anchor_additions, observe, unrepeated
from lexforge.translate.model.optional_rules import learn_firing
from lexforge.translate.model.options import Option, odds, weigh
from lexforge.translate.model.proposals import (
    ORDER_PRIOR,
    SIDES,
    Own,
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
from lexforge.translate.tree import Tree

WRITE = "write"  # a kind of rule

_MOST_COUNTED = 30_000  # pairs
_MOST_PAIRS = 10_000  # of those, that weights are fitted on
_LONGEST = 100  # words or glosses: a longer pair is no sentence
_LARGE = 1000  # pairs, from which some are held out
_MANY = 30_000  # cases of a choice
_CAUTION = 8.0  # with few cases, how much less the less likely clues are believed
_HELD_OUT = 600
_PENALTIES = {SIGN: (0.7, 7.0), ADDITION: (1.5, 10.0), ORDER: (1.5, 14.0)}  # with few, and many
_CLOSE = 0.66  # the least that a corpus's sides match on average, if it may overrule a grammar


class Trained(NamedTuple):
    model: LearnedModel
    rules: list[Rule]  # that sum up some of its choices
    match: float  # how far the corpus's two sides match, from 0 to 1
    is_free: bool  # a free translation, which may only settle what the grammar leaves open


def train(
    examples: Sequence[TrainingPair],
    knowledge: Knowledge,
    options: Options,
    *,
    trusted: bool = False,
    modest: bool = False,
    reporter: Reporter = SILENT,
) -> Trained:
    """A model that corrects `knowledge.model`.

    Unless the pairs are `trusted`, each counts only as far as its two sides match. A `modest`
    corpus is treated as a free translation, however well they do, and teaches no order.
    """
    with seldom_collected():
        return _Trainer(knowledge, options, trusted, reporter).train(examples, modest)


class _Trainer:
    def __init__(
        self, knowledge: Knowledge, options: Options, trusted: bool, reporter: Reporter
    ) -> None:
        self._knowledge, self._options = replace(knowledge, corrections={}), options
        self._trusted, self._reporter = trusted, reporter
        self._under_grammar, self._free = bool(knowledge.grammar.rules), False
        self._use(LearnedModel())

    def _use(self, model: LearnedModel) -> None:
        """Go on with a translator that has this model on top of the earlier ones."""
        both = stacked(self._knowledge.model, replace(model, weights={SIGN: {}} | model.weights))
        self._translator = Translator(replace(self._knowledge, model=both), self._options)
        self._chooser = self._translator.chooser

    def train(self, examples: Sequence[TrainingPair], modest: bool) -> Trained:
        name_of = self._translator.lexicon.name_of
        examples = [
            unrepeated(replace(example, glosses=list(map(name_of, example.glosses))))
            for example in examples
            if 0 < len(example.glosses) <= _LONGEST
            and 0 < len(words_of(example.sentences)) <= _LONGEST
        ]
        association = Association((words_of(e.sentences), e.glosses, e.links) for e in examples)
        examples = examples[:: len(examples) // _MOST_COUNTED + 1]
        pairs, model = self._pairs(examples, association), LearnedModel()
        match = fmean(pair.match for pair in pairs) if pairs else 0.0
        self._free = self._under_grammar and not self._trusted and (modest or match < _CLOSE)
        rules: list[Rule] = []
        if not self._free and any(rule.optional for rule in self._knowledge.grammar.rules):
            kept = [(e, pair.trust) for e, pair in zip(examples, pairs, strict=True) if pair.trust]
            firing, rules = learn_firing(kept, self._translator)
            model = LearnedModel({RULE: firing})
            self._use(model)
            pairs = self._pairs([example for example, _ in kept], association)
        pairs = [pair for pair in pairs if pair.trust]
        if not pairs:
            return Trained(LearnedModel(), [], match, self._free)
        model = replace(model, pairs=round(sum(pair.trust for pair in pairs), 1))
        if self._free:
            model = replace(model, templates=[templates.FORM])
        else:
            anchor_additions(pairs)
            written = self._chooser.proposals.written
            uses = [(pair.sign(node), *written(node)) for pair in pairs for node in pair.links]
            model = self._counted(pairs, replace(model, templates=templates.induce(uses)))
            rules += self._writing_rules(pairs, model.templates)
        model = self._fit(pairs, model)
        if modest and self._free:
            model = replace(model, weights=model.weights | {ORDER: {}})
        return Trained(model, rules, match, self._free)

    def _pairs(self, examples: Sequence[TrainingPair], association: Association) -> list[Observed]:
        pairs = []
        for example in examples:
            pairs.append(observe(example, self._translator, association, self._trusted))
            self._reporter.progress("Matching signs to words", len(pairs), len(examples))
        return pairs

    def _observed(self, pair: Observed) -> tuple[Own, Own]:
        """What a pair gives to the counts of signs, and to those of additions."""
        signs: Counter[tuple[str, str]] = Counter()
        additions: Counter[tuple[str, str]] = Counter()
        for node in pair.signed():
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

    def _counted(self, pairs: Sequence[Observed], model: LearnedModel) -> LearnedModel:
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

    def _fit(self, pairs: list[Observed], model: LearnedModel) -> LearnedModel:
        self._use(model)
        used = sorted(pairs, key=lambda pair: -pair.trust)[:_MOST_PAIRS]
        used = pairs if len(used) == len(pairs) else used
        cases = {choice: Cases() for choice in (SIGN, ADDITION, ORDER)}
        for number, pair in enumerate(used):
            self._collect(pair, number, cases)
            self._reporter.progress("Listing choices", number + 1, len(used))

        def fitted(steps: int, left_out: Sequence[int] = ()) -> LearnedModel:
            weights = dict(model.weights)
            for done, (choice, each) in enumerate(cases.items()):
                self._reporter.progress("Fitting weights", done, len(cases))
                # The more cases there are, the more clues agree with each by chance.
                growth, (few, many) = min(1.0, len(each) / _MANY), _PENALTIES[choice]
                caution = _CAUTION ** (1 - growth) if choice != ORDER else 1.0
                weights[choice] = each.fit(few + growth * (many - few), steps, left_out, caution)
            return replace(model, weights=weights)

        if self._under_grammar or len(pairs) < _LARGE:
            return fitted(60)
        held = range(0, len(used), max(7, len(used) // _HELD_OUT))
        out = {id(used[number]) for number in held}
        rest = self._counted([pair for pair in pairs if id(pair) not in out], fitted(45, held))
        # The lexicon may have been aligned from the held-out pairs, which must not have their say.
        known = self._knowledge.entries
        entries = [
            e for e in known if is_stated(e) or e.target in rest.signs.get(e.source.lower(), ())
        ]
        self._knowledge = replace(self._knowledge, entries=entries)
        self._use(rest)
        lattices = [
            (self._chooser.lattice(tree, pair.signed()), pair.glosses)
            for pair in (used[number] for number in held)
            if len(pair.trees) == 1
            for tree in pair.trees
        ]
        balance = tune(lattices, self._chooser.fluency) if lattices else model.balance
        return replace(fitted(15), balance=balance)

    def _collect(self, pair: Observed, number: int, cases: dict[str, Cases]) -> None:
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
                if self._free:
                    entries = self._translator.lexicon.rivals(node)
                    if len(entries) > 1 or proposals.may_agree(node):
                        options = proposals.distinct(node, proposals.modest(node, tree, entries))
                        case(SIGN, context.of_word(node), options, pair.sign(node))
                    continue
                clues = context.of_word(node)
                case(SIGN, clues, proposals.signs(node, tree, own_signs), pair.sign(node))
                for side in SIDES if node in pair.links else ():
                    options = proposals.additions(node, side, own_additions)
                    added = pair.added.get((node, side), "")
                    # One that cannot be foreseen is best not made.
                    added = added if any(option.text == added for option in options) else ""
                    case(ADDITION, clues, options, added)
            if self._translator.has_order(tree) or self._free:
                for clues, turned in self._among_siblings(tree, pair):
                    prior = odds(base.get(ORDER, {}), clues) - ORDER_PRIOR
                    cases[ORDER].ask(clues, prior, turned, pair.trust, number)
                continue
            for clues, taken in _placed(tree, pair, context):
                options = placings()
                if base.get(ORDER):
                    weigh(base[ORDER], clues, options)
                cases[ORDER].add(clues, options, taken, pair.trust, number)

    def _among_siblings(self, tree: Tree, pair: Observed) -> Iterator[tuple[list[str], bool]]:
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
                if not self._free or self._translator.ordering.leaves_open(head, first, second):
                    clues = of_siblings(first, second, head, tree.type)
                    yield clues, places[second] < places[first]

    def _writing_rules(self, pairs: Sequence[Observed], known: Sequence[str]) -> Iterator[Rule]:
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


def _placed(tree: Tree, pair: Observed, context: Clues) -> Iterator[tuple[list[str], int]]:
    """The clues of each two signed words, and which of `placings` the second had."""
    nodes = [node for node in tree.words if node in pair.links]
    ranks = {node: rank for rank, node in enumerate(sorted(nodes, key=pair.links.__getitem__))}
    for (i, first), (j, second) in combinations(enumerate(nodes), 2):
        if j - i <= REACH:
            step = ranks[second] - ranks[first]
            yield context.of_pair(first, second, j - i), {1: 1, -1: 2}.get(step, 3 * (step < 0))
