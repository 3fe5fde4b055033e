"""Structural transfer: a grammar's rules, applied in turn to a dependency tree."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Iterator, Mapping

from lexforge.formats.grammar.reader import Grammar, Stripping, TransferRule, holds
from lexforge.formats.grammar.values import PLACEHOLDER
from lexforge.records import ACCEPTED
from lexforge.translate.idioms import Idioms
from lexforge.translate.lexical import Lexicon
from lexforge.translate.matching import Matcher, Sieve, first_fitting
from lexforge.translate.tree import Mark, Node, Tree

PUNCTUATION = "punctuation"

_LETTER_OR_DIGIT = re.compile(r"[^\W_]")
_OPENERS = ("cc", "mark", "punct", "vocative", "discourse")


Fires = Callable[[TransferRule, Node, Tree], bool]
_Step = tuple[TransferRule, Matcher, Matcher | None]
_Stage = tuple[Sieve, list[_Step]]


class Transfer:
    """A grammar made ready for the switches that are on."""

    def __init__(self, grammar: Grammar, lexicon: Lexicon, on: Collection[str]) -> None:
        self._grammar, self._lexicon = grammar, lexicon
        self._repairs, self._rules = (
            self._stage([rule for rule in rules if holds(rule.when, on)])
            for rules in (grammar.repairs, grammar.rules)
        )
        self._idioms = Idioms(grammar.paraphrases, lexicon)
        self._roles = (*grammar.roles, "")
        self._role_of = first_fitting(list(grammar.roles.values()), lexicon)

    def _stage(self, rules: list[TransferRule]) -> _Stage:
        return Sieve(rule.match for rule in rules), list(map(self._step, rules))

    def _step(self, rule: TransferRule) -> _Step:
        target = rule.attach or rule.attach_earlier or rule.attach_later
        place = Matcher(target, self._lexicon) if target else None
        return rule, Matcher(rule.match, self._lexicon), place

    def prepare(self, tree: Tree) -> None:
        """Repair the analysis, and put plain words for idioms. This comes before any lookup."""
        self._run(self._repairs, tree, None)
        self._idioms.apply(tree)

    def apply(self, tree: Tree, fires: Fires | None = None) -> None:
        """Run each rule over the whole tree, then give each node the first role that fits.

        `fires` may decline an optional rule for a node that it matches.
        """
        self._run(self._rules, tree, fires)
        for node in tree.nodes:
            if not (node.dropped or node.gloss or _LETTER_OR_DIGIT.search(node.text)):
                node.dropped = "" if node.paraphrased and node.form.isalpha() else PUNCTUATION
        for node in tree.nodes:
            if node.children or not node.dropped:
                node.role = self._roles[self._role_of(node, tree)]

    def _run(self, stage: _Stage, tree: Tree, fires: Fires | None) -> None:
        sieve, steps = stage
        for place in sieve.places(tree):
            rule, matcher, target = steps[place]
            for node in matcher.find(tree):
                if (node.joined and node.dropped) or self._is_settled(rule, node):
                    continue
                parent = _new_parent(rule, target, node, tree) if target else None
                if (rule.attach_earlier or rule.attach_later) and parent is None:
                    continue
                if fires and rule.optional and not fires(rule, node, tree):
                    continue
                if self._act(rule, node, parent, tree):
                    tree.label(node, rule.name)

    def _is_settled(self, rule: TransferRule, node: Node) -> bool:
        """Whether an entry has already said how a word is signed, and the rule would undo that."""
        if node.joined:
            return bool(rule.drop or rule.gloss or rule.write or rule.spell or rule.base)
        if rule.drop and not node.dropped:
            entry = self._lexicon.entry_for(node)
            return entry is not None and entry.status == ACCEPTED
        return False

    def _act(self, rule: TransferRule, node: Node, parent: Node | None, tree: Tree) -> bool:
        """Carry out a rule's actions, unless the word proves not to be one that it is for."""
        if rule.base:
            base = self._base(node.form, rule.base)
            if base is None:
                return False
            if "upos" in rule.set:  # a new analysis of the same form
                node.lemma = base
            elif self._lexicon.has_own_sign(node, base, rule.before or rule.after):
                return False
            else:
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
        if rule.warn:
            tree.warnings.append((rule.name, self._fill(rule.warn, node, False), node))
        if rule.add:
            self._add(rule, node, tree)
        else:
            node.guess |= rule.guess
            node.keep |= rule.keep
            node.doubt = max(node.doubt, rule.doubt)
        head = node.parent
        if rule.promote and head:
            tree.move(head, node)
        if parent:
            tree.move(node, parent)
        if rule.set_head and head:
            self._set(rule.set_head, node, head, tree)
        if rule.set:
            self._set(rule.set, node, node, tree)
        if rule.mark and not rule.add:
            tree.marks.append(Mark(rule.mark, node, rule.scope, rule.name))
        node.spell |= rule.spell
        node.withheld |= rule.withhold
        if rule.drop or (rule.absorb and not node.joined):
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
                # A reviewer's entry for the word as written is still found under its form.
                node.lemma = value.lower() or node.lemma
                node.form = node.form if self._lexicon.accepts(node.form) else node.lemma
            elif key != "place":
                setattr(node, key, value)
        tree.reindex(node)

    def _add(self, rule: TransferRule, head: Node, tree: Tree) -> None:
        """A new dependent, which in source order opens its head's phrase, or closes it."""
        inner = (n for c in head.children if c.deprel not in _OPENERS for n in c.phrase())
        places = [node.position for node in (head, *inner)]
        position = max(places) + 0.01 if rule.add.get("place") == "last" else min(places) - 0.01
        node = Node(head.text, "", "", "", "dep", {}, position, head.start, head.end)
        node.added, node.guess, node.keep, node.doubt = True, rule.guess, rule.keep, rule.doubt
        self._set(rule.add, head, node, tree)
        node.form = node.lemma = node.lemma or node.gloss.lower()
        node.attach(head)
        tree.add(node)
        tree.label(node, rule.name)
        if rule.mark:
            tree.marks.append(Mark(rule.mark, node, rule.scope, rule.name))

    def _base(self, form: str, derivation: Stripping) -> str | None:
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


def _new_parent(rule: TransferRule, target: Matcher, node: Node, tree: Tree) -> Node | None:
    if rule.attach:
        others = node.ancestors()
    else:
        others = node.earlier() if rule.attach_earlier else node.later()
    return next((other for other in others if target.test(other, tree)), None)


def _candidates(word: str, derivation: Stripping) -> Iterator[str]:
    for ending, replacements in derivation.endings.items():
        stem = word.removesuffix(ending)
        if stem != word and stem:
            yield from (stem + new for new in replacements if len(stem + new) > 1)
