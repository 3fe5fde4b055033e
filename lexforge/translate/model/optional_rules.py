"""When a grammar's optional rules fire: each is tried both ways against the corpus's glosses."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from lexforge.formats.grammar.reader import TransferRule
from lexforge.records import Rule
from lexforge.text.glosses import gloss_words
from lexforge.text.sign_names import named_for, sign_key
from lexforge.translate.counted.attestation import ANY_TYPE
from lexforge.translate.counted.learning import TrainingPair
from lexforge.translate.model.features import of_rule
from lexforge.translate.model.options import odds
from lexforge.translate.model.proposals import RULE_PRIOR
from lexforge.translate.model.softmax import Cases
from lexforge.translate.model.weights import RULE, Table
from lexforge.translate.translator import Translator
from lexforge.translate.tree import Node, Tree

OPTION = "option"  # a kind of rule

_ENOUGH = 200  # trials of one rule, in the most trusted pairs
_MOST_PAIRS = 1500
_PENALTY = 0.5

_Firing = tuple[str, int, float]  # a rule's name, and the sentence and word that it matched
_Matched = dict[_Firing, tuple[list[str], bool]]  # the clues of each, and whether it fires


def learn_firing(
    examples: Sequence[tuple[TrainingPair, float]], translator: Translator
) -> tuple[Table, list[Rule]]:
    """From pairs with their trust: weights, and how often each rule brought the glosses nearer."""
    base = translator.chooser.model.weights.get(RULE, {})
    best_first = sorted(examples, key=lambda item: -item[1])
    # A rule that is held back may let another match, which only a second round can try.
    first, _ = _trials(best_first, translator, base, {})
    return _trials(best_first, translator, base, first)


def _trials(
    examples: Sequence[tuple[TrainingPair, float]], translator: Translator, base: Table, own: Table
) -> tuple[Table, list[Rule]]:
    """Turn each firing in turn, while the others are as the weights `base` and `own` have them."""
    cases = Cases()
    tried: Counter[str] = Counter()
    verdicts: Counter[tuple[str, bool]] = Counter()
    for number, (example, trust) in enumerate(examples[:_MOST_PAIRS]):
        matched: _Matched = {}
        as_it_is = _distance(example, translator, (base, own), None, matched)
        for firing, (clues, fired) in matched.items():
            name = firing[0]
            tried[name] += 1
            if tried[name] <= _ENOUGH:
                turned = _distance(example, translator, (base, own), firing, {})
                if turned != as_it_is:
                    helps = fired == (as_it_is < turned)
                    cases.ask(clues, RULE_PRIOR + odds(base, clues), helps, trust, number)
                    verdicts[name, helps] += 1
    rules = [
        Rule(OPTION, ANY_TYPE, name, "fires", verdicts[name, True], total)
        for name in sorted(tried)
        if (total := verdicts[name, True] + verdicts[name, False])
    ]
    return cases.fit(_PENALTY, 60), rules


def _distance(
    example: TrainingPair,
    translator: Translator,
    tables: Sequence[Table],
    turned: _Firing | None,
    matched: _Matched,
) -> float:
    """How far the translation is from the corpus's glosses. Fills `matched`."""

    def fires(rule: TransferRule, node: Node, tree: Tree) -> bool:
        firing = rule.name, tree.sentence.offset, node.position
        clues = of_rule(rule.name, node, tree.type)
        likely = RULE_PRIOR + sum(odds(table, clues) for table in tables) >= 0
        return matched.setdefault(firing, (clues, likely))[1] != (firing == turned)

    trees = (translator.transferred(sentence, fires) for sentence in example.sentences)
    signs = [sign for tree in trees for sign in translator.plainly(tree)]
    found = [sign_key(name) for name in gloss_words(" ".join(signs))]
    wanted = [sign_key(name) for name in example.glosses]
    repeated = abs(sum(sign.endswith("+") for sign in signs) - example.repeated)
    # A corpus that has IX(eu) for the grammar's EU still bears out the rule that added it.
    loosely = _unmatched(list(map(named_for, found)), list(map(named_for, wanted)))
    finer = Levenshtein.distance(found, wanted) + repeated
    return 2 * loosely + _unmatched(found, wanted) + finer / 4


def _unmatched(found: Sequence[str], wanted: Sequence[str]) -> int:
    return len(found) + len(wanted) - 2 * (Counter(found) & Counter(wanted)).total()
