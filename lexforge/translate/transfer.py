"""Structural transfer: a grammar's rules, applied in turn to a dependency tree."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping

from lexforge.formats.grammar.reader import PLACEHOLDER, Derivation, Grammar, TransferRule, holds
from lexforge.translate.lexical import Lexicon
from lexforge.translate.matching import Matcher
from lexforge.translate.tree import Mark, Node, Tree

PUNCTUATION = "punctuation"

_LETTER_OR_DIGIT = re.compile(r"[^\W_]")
_OPENERS = ("cc", "mark", "punct", "vocative", "discourse")


class Transfer:
    """A grammar made ready for the switches that are on."""

    def __init__(self, grammar: Grammar, lexicon: Lexicon, on: Collection[str]) -> None:
        self._grammar, self._lexicon = grammar, lexicon
        self._rules = [
            (rule, Matcher(rule.match, lexicon), rule.attach and Matcher(rule.attach, lexicon))
            for rule in grammar.rules
            if holds(rule.when, on)
        ]
        self._roles = {role: Matcher(match, lexicon) for role, match in grammar.roles.items()}

    def apply(self, tree: Tree) -> None:
        """Run each rule over the whole tree, then give each node the first role that fits."""
        for rule, matcher, target in self._rules:
            for node in matcher.find(tree):
                if not (node.joined and node.dropped) and self._act(rule, node, tree):
                    if target and node.parent:
                        above = (n for n in node.ancestors() if target.test(n, tree))
                        node.attach(next(above, node.parent))
                    if rule.name not in node.rules:
                        node.rules.append(rule.name)
                        tree.index.setdefault(f"#{rule.name}", []).append(node)
        for node in tree.nodes:
            if not (node.dropped or node.gloss or _LETTER_OR_DIGIT.search(node.text)):
                node.dropped = PUNCTUATION
        for role, matcher in self._roles.items():
            for node in matcher.find(tree):
                node.role = node.role or role

    def _act(self, rule: TransferRule, node: Node, tree: Tree) -> bool:
        """Carry out a rule's actions, unless the word proves not to be one that it is for."""
        # An entry for several words says how they are signed, and no rule for one undoes that.
        if node.joined and (rule.drop or rule.gloss or rule.write or rule.spell or rule.base):
            return False
        if rule.base:
            base = self._base(node.form, rule.base)
            if base is None or self._lexicon.has_own_sign(node, base, rule.before or rule.after):
                return False
            node.form = node.lemma = base
            tree.reindex(node)
        if rule.join and node.previous and not node.previous.dropped:
            node = tree.join([node.previous, node], rule.name)
            node.form = node.lemma = node.text.lower()
        if rule.gloss:
            node.gloss = self._fill(rule.gloss, node)
        if rule.write:
            node.write = self._fill(rule.write, node, keep="gloss")
        if rule.before:
            node.before = ((self._fill(rule.before, node), rule.name), *node.before)
        if rule.after:
            node.after = (*node.after, (self._fill(rule.after, node), rule.name))
        if rule.add:
            self._add(rule, node, tree)
        else:
            node.guess |= rule.guess
        if rule.set_head and node.parent:
            self._set(rule.set_head, node, node.parent, tree)
        if rule.set:
            self._set(rule.set, node, node, tree)
        if rule.mark and not rule.add:
            tree.marks.append(Mark(rule.mark, node, rule.scope, rule.name))
        node.spell |= rule.spell
        if rule.drop:
            node.dropped = node.dropped or rule.name
        return True

    def _fill(self, template: str, node: Node, as_gloss: bool = True, keep: str = "") -> str:
        def value(found: re.Match[str]) -> str:
            name = found[1]
            if name == keep:
                return found[0]
            if name == "gloss":
                return self._lexicon.sign_for(node)
            if name in ("form", "lemma"):
                word = node.form if name == "form" else node.lemma
                return self._lexicon.as_gloss(word) if as_gloss else word
            if table := self._grammar.tables.get(name):
                return table.get(node.form) or table.get(node.lemma, "")
            return node.feats.get(name, "")

        return PLACEHOLDER.sub(value, template) if "<" in template else template

    def _set(self, values: Mapping[str, str], source: Node, node: Node, tree: Tree) -> None:
        filled = {key: self._fill(text, source, key == "gloss") for key, text in values.items()}
        for key, value in filled.items():
            if key[0].isupper():
                node.feats = {**node.feats, key: value}
            elif key == "lemma":
                node.form = node.lemma = value.lower() or node.lemma
            else:
                setattr(node, key, value)
        tree.reindex(node)

    def _add(self, rule: TransferRule, head: Node, tree: Tree) -> None:
        """A new dependent, which in source order opens its head's phrase."""
        inner = (n for c in head.children if c.deprel not in _OPENERS for n in c.phrase())
        position = min(node.position for node in (head, *inner)) - 0.001
        node = Node(head.text, "", "", "", "dep", {}, position, head.start, head.end)
        node.added, node.guess = True, rule.guess
        self._set(rule.add, head, node, tree)
        node.form = node.lemma = node.lemma or node.gloss.lower()
        node.attach(head)
        node.rules.append(rule.name)
        tree.add(node)
        tree.index.setdefault(f"#{rule.name}", []).append(node)
        if rule.mark:
            tree.marks.append(Mark(rule.mark, node, rule.scope, rule.name))

    def _base(self, form: str, derivation: Derivation) -> str | None:
        word = derivation.inflection.sub("", form) if derivation.inflection else form
        if irregular := derivation.irregular.get(form) or derivation.irregular.get(word):
            return irregular
        if word in derivation.exceptions:
            return None
        bases = list(_candidates(word, derivation))
        if derivation.bases:
            return next((base for base in bases if base in derivation.bases), None)
        # The lexicon is asked first: its words are the common ones, and it is already loaded.
        tests = (self._lexicon.has, self._lexicon.in_dictionary)
        return next((base for test in tests for base in bases if test(base)), None)


def _candidates(word: str, derivation: Derivation) -> Iterator[str]:
    for ending, replacements in derivation.endings.items():
        stem = word.removesuffix(ending)
        if stem != word and stem:
            yield from (stem + new for new in replacements if len(stem + new) > 1)
