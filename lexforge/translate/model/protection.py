"""Negations, numbers and names: no corpus can teach the translator to lose one, or make one up."""

from __future__ import annotations

import re
import tomllib
from functools import cache, cached_property, lru_cache
from pathlib import Path
from typing import Any

from lexforge.formats.grammar.reader import Grammar
from lexforge.text.decoding import fold
from lexforge.translate.tree import Node, Tree

NEGATION, NUMBER, NAME, KEPT = "negation", "number", "name", "kept"

_ARTICLES = ("DET", "PRON")  # the word for one is often these too
_REACH = 2  # words before the one that a negation denies


@cache
def _listed() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("protected.toml").read_text("utf-8"))


def digits_in(text: str) -> str:
    return "".join(filter(str.isdigit, text))


class Protection:
    """Tells what must be kept from tags, from the grammar, and from a language's listed words."""

    def __init__(self, language: str, grammar: Grammar) -> None:
        self._language, self._grammar = language.partition("_")[0], grammar
        self._signs = grammar.negative_signs
        self.is_negative = lru_cache(maxsize=2**14)(self._is_negative)

    def _own(self, key: str) -> str:
        return str(_listed().get(self._language, {}).get(key, ""))

    @cached_property
    def _negations(self) -> set[str]:
        return {*self._own("negation").split(), *self._grammar.negative_words}

    @cached_property
    def _parts(self) -> set[str]:
        return {*map(fold, self._negations), *_listed()["any"]["negation"].split()}

    @cached_property
    def _numbers(self) -> re.Pattern[str]:
        return re.compile(self._own("numbers") or "(?!)")

    @cached_property
    def _values(self) -> dict[str, str]:
        counting = enumerate(self._own("counting").split())
        return {word: str(value) for value, forms in counting for word in forms.split("|")}

    def kind(self, node: Node, tree: Tree) -> str:
        """Why a word is protected, if it is."""
        feats = node.feats
        if "Neg" in (feats.get("Polarity"), feats.get("PronType")) or (
            not self._negations.isdisjoint((node.form, *node.lemma.split()))
        ):
            return NEGATION
        if node.upos == "NUM" or "NumType" in feats or digits_in(node.form):
            return NUMBER
        if node.upos not in _ARTICLES and self._is_number(node.form):
            return NUMBER
        inner_capital = node.text[:1].isupper() and tree.cased and node.previous is not None
        if node.upos == "PROPN" or node.spell or (inner_capital and not node.upos):
            return NAME
        return KEPT if node.keep else ""

    def _is_number(self, word: str) -> bool:
        return word in self._values or bool(self._numbers.fullmatch(word))

    def is_compound(self, number: Node) -> bool:
        """Whether a number is one that a corpus may write in several signs."""
        return number.form not in self._values

    def value(self, node: Node) -> str:
        """A small number in digits."""
        return self._values.get(node.form, "")

    def _is_negative(self, glosses: str) -> bool:
        if self._signs and self._signs.search(glosses):
            return True
        joined = re.sub(r"\b(\w)-(?=\w\b)", r"\1", glosses)  # N-U-N-C-A
        return not self._parts.isdisjoint(re.findall(r"[^\W\d_]+", fold(joined)))

    def is_numeral(self, glosses: str) -> bool:
        return any(w.isdigit() or self._is_number(w) for w in re.findall(r"\w+", glosses.lower()))

    def is_denied(self, node: Node, tree: Tree) -> bool:
        """Whether a word has a negation, so that its sign may be a negative of its own."""
        before = tree.words[max(0, int(node.position) - _REACH) : int(node.position)]
        return any(self.kind(other, tree) == NEGATION for other in before)
