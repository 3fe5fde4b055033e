"""When a grammar's optional rules fire: each is tried both ways against the corpus's glosses."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

from rapidfuzz.distance import Levenshtein

from lexforge.formats.grammar.reader import TransferRule
from lexforge.records import Rule
from lexforge.text.glosses import gloss_words
from lexforge.text.signs import named_for, sign_key
from lexforge.translate.counted.attestation import ANY_TYPE
from lexforge.translate.counted.learning import TrainingPair
from lexforge.translate.model.clues import of_rule
from lexforge.translate.model.options import odds
from lexforge.translate.model.proposals import RULE_PRIOR
from lexforge.translate.model.softmax import Cases
from lexforge.translate.model.weights import RULE, Table
from lexforge.translate.translator import Translator
from lexforge.translate.tree import Node, Tree

OPTION = "option"  # a kind of rule

_ENOUGH = 200  # trials of one rule, in the most trusted pairs
_PENALTY = 0.5

_Firing = tuple[str, int, float]  # a rule's name, and the sentence and word that it matched


def learn_firing(
    examples: Sequence[tuple[TrainingPair, float]], translator: Translator
) -> tuple[Table, list[Rule]]:
    """From pairs with their trust: weights, and how often each rule brought the glosses nearer."""
    cases, base = Cases(), translator.chooser.model.weights.get(RULE, {})
    tried: Counter[str] = Counter()
    verdicts: Counter[tuple[str, bool]] = Counter()
    for number, (example, trust) in enumerate(sorted(examples, key=lambda item: -item[1])):
        matched: dict[_Firing, list[str]] = {}
        with_all = _distance(example, translator, None, matched)
        for firing, clues in matched.items():
            name = firing[0]
            tried[name] += 1
            if tried[name] <= _ENOUGH:
                without = _distance(example, translator, firing, {})
                if without != with_all:
                    prior = RULE_PRIOR + odds(base, clues)
                    cases.ask(clues, prior, with_all < without, trust, number)
                    verdicts[name, with_all < without] += 1
    rules = [
        Rule(OPTION, ANY_TYPE, name, "fires", verdicts[name, True], total)
        for name in sorted(tried)
        if (total := verdicts[name, True] + verdicts[name, False])
    ]
    return cases.fit(_PENALTY, 1, 60), rules


def _distance(
    example: TrainingPair,
    translator: Translator,
    declined: _Firing | None,
    matched: dict[_Firing, list[str]],
) -> float:
    """How far from the corpus's glosses it is to fire every rule but one. Fills `matched`."""

    def fires(rule: TransferRule, node: Node, tree: Tree) -> bool:
        firing = rule.name, tree.sentence.offset, node.position
        matched.setdefault(firing, of_rule(rule.name, node, tree.type))
        return firing != declined

    trees = (translator.transferred(sentence, fires) for sentence in example.sentences)
    signs = [sign for tree in trees for sign in translator.plainly(tree)]
    found = [sign_key(name) for name in gloss_words(" ".join(signs))]
    wanted = [sign_key(name) for name in example.glosses]
    repeated = abs(sum(sign.endswith("+") for sign in signs) - example.repeated)
    # A corpus that has IX(eu) for the grammar's EU still bears out the rule that added it.
    loosely = _unmatched(list(map(named_for, found)), list(map(named_for, wanted)))
    return (
        2 * loosely
        + _unmatched(found, wanted)
        + (Levenshtein.distance(found, wanted) + repeated) / 4
    )


def _unmatched(found: Sequence[str], wanted: Sequence[str]) -> int:
    return len(found) + len(wanted) - 2 * (Counter(found) & Counter(wanted)).total()
