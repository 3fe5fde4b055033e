"""Learned rules for words among their neighbours: what is dropped, chosen, added or swapped.

A pattern has the word in brackets: `[es]`, `gibt [es]`, `^ [und] nun`. `^` and `$` are the ends
of the sentence. These rules need no parser, so with a lexicon they make a translator alone.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from lexforge.records import Rule
from lexforge.translate.counted.attestation import ANY_TYPE, best_rules, describe, is_attested
from lexforge.translate.lexical import Lexicon
from lexforge.translate.tree import Node, Tree

DROP, CHOOSE, ADD, SWAP = KINDS = ("drop", "choose", "add", "swap")
OWN_SIGN = "*"  # in the result of an add rule

FUNCTION_CLASSES = ("ADP", "AUX", "CCONJ", "DET", "PART", "SCONJ")
_FEATURES = ("Tense", "Number", "Gender", "Degree")

# An aligner misses links, and the more so in a noisy corpus, so a bare majority of unlinked
# cases does not show that a word is dropped. To drop or add against a grammar takes still more.
DROP_SHARE = 0.65
SHARE_UNDER_GRAMMAR = 0.95


def word_key(node: Node) -> str:
    return "_".join(node.lemma.split())


def contexts(words: Sequence[str], place: int) -> tuple[str, str, str, str]:
    """The patterns that a word fits, the narrowest first."""
    left = words[place - 1] if place else "^"
    right = words[place + 1] if place + 1 < len(words) else "$"
    word = f"[{words[place]}]"
    return f"{left} {word} {right}", f"{left} {word}", f"{word} {right}", word


def class_patterns(node: Node) -> list[str]:
    """Patterns for all words of a class and form, such as `[VERB Tense=Past]`."""
    return [f"[{node.upos} {name}={node.feats[name]}]" for name in _FEATURES if name in node.feats]


def is_word(node: Node) -> bool:
    return any(map(str.isalnum, node.text))


def holds_in(rule: Rule, share: float = DROP_SHARE) -> bool:
    return is_attested(rule) and rule.count > share * rule.total


class WordRules:
    """Applies the rules. With a grammar, only to what the grammar has nothing to say about."""

    def __init__(self, rules: Iterable[Rule], lexicon: Lexicon, under_grammar: bool) -> None:
        self._lexicon, self._under_grammar = lexicon, under_grammar
        self._rules: dict[str, dict[tuple[str, str], Rule]] = {kind: {} for kind in KINDS}
        for rule in best_rules(rule for rule in rules if rule.kind in KINDS):
            self._rules[rule.kind][rule.sentence_type, rule.pattern] = rule

    def _rule(self, kind: str, sentence_type: str, pattern: str) -> Rule | None:
        rules = self._rules[kind]
        return rules.get((sentence_type, pattern)) or rules.get((ANY_TYPE, pattern))

    def _narrowest(self, kind: str, sentence_type: str, patterns: Sequence[str]) -> Rule | None:
        """The rule for both neighbours, else the surer of those for one, else the word's own."""
        both, left, right, alone = (self._rule(kind, sentence_type, p) for p in patterns)
        if both or not (left and right):
            return both or left or right or alone
        if kind == DROP:
            return max(left, right, key=lambda r: abs((r.count + 1) / (r.total + 2) - DROP_SHARE))
        return max(left, right, key=lambda rule: rule.count / (rule.total + 1))

    def apply(self, tree: Tree) -> None:
        if not any(self._rules.values()):
            return
        nodes = [node for node in tree.words if is_word(node)]
        words = [word_key(node) for node in nodes]
        for place, node in enumerate(nodes):
            if node.dropped or node.joined or (self._under_grammar and node.rules):
                continue
            patterns = contexts(words, place)
            dropping = self._narrowest(DROP, tree.type, patterns)
            if dropping and self._drops(dropping, node):
                node.dropped = describe(dropping)
                continue
            choice = None if self._under_grammar else self._narrowest(CHOOSE, tree.type, patterns)
            if choice and is_attested(choice):
                node.learned = choice.result
                node.rules.append(describe(choice))
            adding = [self._narrowest(ADD, tree.type, patterns)]
            if not self._under_grammar:
                adding += [self._rule(ADD, tree.type, p) for p in class_patterns(node)]
            share = SHARE_UNDER_GRAMMAR if self._under_grammar else 0
            if addition := next((rule for rule in adding if rule and holds_in(rule, share)), None):
                self._add(addition, node)

    def _drops(self, rule: Rule, node: Node) -> bool:
        if node.feats.get("Polarity") == "Neg" or self._lexicon.is_stated(node):
            return False
        if not self._under_grammar:
            return holds_in(rule)
        negative = self._lexicon.is_negative(self._lexicon.sign_for(node))
        idle = node.upos in FUNCTION_CLASSES and not (negative or self._lexicon.entry_for(node))
        return idle and holds_in(rule, SHARE_UNDER_GRAMMAR)

    def _add(self, rule: Rule, node: Node) -> None:
        before, _, after = (side.split() for side in rule.result.partition(OWN_SIGN))
        lexicon, name = self._lexicon, describe(rule)
        if not any(lexicon.is_negative(s) or lexicon.is_rejected(node, s) for s in before + after):
            node.before += tuple((sign, name) for sign in before)
            node.after += tuple((sign, name) for sign in after)

    def swapped(self, nodes: Sequence[Node], sentence_type: str, used: list[str]) -> list[Node]:
        """The signed nodes, with neighbours exchanged where a rule says so."""
        result = [node for node in nodes if not node.dropped]
        place = 0
        while self._rules[SWAP] and place + 1 < len(result):
            first, second = result[place : place + 2]
            rule = self._rule(SWAP, sentence_type, f"{word_key(first)} {word_key(second)}")
            if rule and is_attested(rule):
                result[place : place + 2] = second, first
                used.append(describe(rule))
            place += 1
        return result
