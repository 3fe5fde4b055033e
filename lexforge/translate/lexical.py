"""Lexical transfer: which entry a word takes, and what is written when it has none."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cached_property

from lexforge.formats.grammar.reader import Grammar
from lexforge.records import ACCEPTED, EXPANSION_METHODS, LOOSE_METHODS, REJECTED, Entry
from lexforge.text.sign_names import glosses_key, sign_key, split_signs
from lexforge.translate.translation import Gloss
from lexforge.translate.tree import Node, Tree

# A loose expansion is better than spelling from this score up.
LOOSE_ENOUGH = 0.3

_ALIKE = {"AUX": "VERB", "DET": "PRON", "SCONJ": "CCONJ"}
_MAJOR = ("NOUN", "PROPN", "VERB", "AUX")
_SMALL = ("ADP", "DET", "PRON", "CCONJ", "SCONJ")
_STEM = 4  # letters
_PHRASE_USES = 3  # rarer words in a row are as likely to be one sentence's as a phrase
_NAME_USES = 3  # a name that a corpus has less often is one person's, whom others do not know
_STATED = ("import", "manual")
_NUMBER = re.compile(r"[-+−]?[€$£]?\d[\d.,:/ -]*(\.?[ºª°]|[%€$£]|h\d*)?")
_NOTATION = re.compile(r"[\s(){}\[\]]+")


class Lexicon:
    """Entries by source word, best first, under a grammar's conventions."""

    def __init__(
        self,
        entries: Iterable[Entry],
        grammar: Grammar,
        *,
        capitals: bool = True,
        spell_unknown: bool = False,
        in_dictionary: Callable[[str], bool] = lambda word: False,
        names: Mapping[str, str] | None = None,
    ) -> None:
        """`names` gives the present name for the key of each spelling of a sign."""
        self._grammar, self._capitals, self._spell_unknown = grammar, capitals, spell_unknown
        self.in_dictionary = in_dictionary
        self._usable: dict[str, list[Entry]] = {}
        self._loose: dict[str, list[Entry]] = {}
        rejected = []
        for entry in sorted(entries, key=lambda entry: entry.status != ACCEPTED):
            source = entry.source.lower()
            if entry.status == REJECTED:
                rejected.append((source, entry.target))
            elif entry.usable and self._keeps_polarity(entry):
                self._usable.setdefault(source, []).append(entry)
            elif _is_loose(entry) and self._keeps_polarity(entry):
                self._loose.setdefault(source, []).append(entry)
        self._accepted_for = {
            word: [entry for entry in found if entry.status == ACCEPTED]
            for word, found in self._usable.items()
            if found[0].status == ACCEPTED
        }
        names = names or {}
        self._spaced = {key for key in names if " " in key}
        self._names = {
            sign_key(sign): sign
            for entries in self._usable.values()
            for entry in reversed(entries)
            if is_stated(entry)
            for sign in split_signs(entry.target, self._spaced)
        } | dict(names)
        self._rejected = {(source, self._spelling(target)) for source, target in rejected}
        self._beginnings = {
            " ".join(words[:length])
            for source in (*self._usable, *grammar.expressions)
            if len(words := source.split()) > 1
            for length in range(1, len(words) + 1)
        }
        self._openings: dict[str, set[str]] = {}  # the second words of phrases, by their first
        for beginning in self._beginnings:
            if beginning.count(" ") == 1:
                first, second = beginning.split(" ")
                self._openings.setdefault(first, set()).add(second)

    def _keeps_polarity(self, entry: Entry) -> bool:
        """An inferred entry may neither add a negation nor lose one; a person's may."""
        if is_stated(entry):
            return True
        negative = not self._grammar.negative_words.isdisjoint(entry.source.lower().split())
        return not self._grammar.negative_signs or negative == self.is_negative(entry.target)

    def is_negative(self, sign: str) -> bool:
        signs = self._grammar.negative_signs
        return bool(signs and signs.search(sign))

    def signs_in(self, glosses: str) -> list[str]:
        """The signs of a text, each under the name that the lexicon has for it."""
        if " " not in glosses:
            return [self.name_of(glosses)]
        return list(map(self.name_of, split_signs(glosses, self._spaced)))

    def name_of(self, sign: str) -> str:
        return self._names.get(sign_key(sign), sign)

    def _spelling(self, glosses: str) -> str:
        return glosses_key(" ".join(self.signs_in(glosses))).upper()

    def has(self, word: str) -> bool:
        return word in self._usable

    def states(self, words: str) -> bool:
        """Whether a reviewer or a dictionary gives a sign for a word or phrase in lower case."""
        return any(map(is_stated, self._usable.get(words, ())))

    def accepts(self, words: str) -> bool:
        return words in self._accepted_for

    def has_own_sign(self, node: Node, base: str, marker: str) -> bool:
        """Whether a word was seen with a sign other than that of the word it was made from.

        A corpus that also shows it with the grammar's `marker` bears the grammar out.
        """
        entry = self.entry_for(node)
        if entry is None or not (entry.observed or entry.status == ACCEPTED):
            return False
        marked = any(other.target == marker for other in self._fitting(node, self._usable))
        if marked and not is_stated(entry):
            return False
        signs = [self.as_gloss(base), *(other.target for other in self._usable.get(base, ()))]
        return entry.source.lower() != base and entry.target not in signs

    def is_stated(self, node: Node) -> bool:
        """Whether a reviewer or a dictionary gives the word a sign, which statistics respect."""
        return any(map(is_stated, self._fitting(node, self._usable)))

    def is_rejected(self, node: Node, sign: str) -> bool:
        if not self._rejected:
            return False
        words = (node.lemma, node.form, node.text.lower())
        return any((word, self._spelling(sign)) in self._rejected for word in words)

    def as_gloss(self, word: str) -> str:
        """A word written as a gloss, with nothing in it that could pass for notation."""
        if not word.isalpha():
            word = _NOTATION.sub("-", word).strip("-") or word
        return word.upper() if self._capitals else word

    def entries_of(self, sign: str) -> list[Entry]:
        """The usable entries of a sign."""
        return self._by_sign.get(sign, [])

    @cached_property
    def _by_sign(self) -> dict[str, list[Entry]]:
        found: dict[str, list[Entry]] = {}
        for entries in self._usable.values():
            for entry in entries:
                found.setdefault(entry.target, []).append(entry)
        return found

    def _fitting(self, node: Node, index: dict[str, list[Entry]]) -> Iterator[Entry]:
        for entry in index.get(node.lemma, ()):
            if self._fits(entry, node.upos):
                yield entry
        if node.form != node.lemma:
            for entry in index.get(node.form, ()):
                # An untagged entry spelled like an inflected verb is most often another word.
                if self._fits(entry, node.upos) and (entry.pos or node.upos != "VERB"):
                    yield entry

    def _fits(self, entry: Entry, upos: str) -> bool:
        if upos == "PROPN" and not entry.pos:  # Rosa is not a rose
            named = not entry.source.islower() or "(" in entry.target
            return named or entry.status == ACCEPTED or not self.in_dictionary(entry.source)
        if not entry.pos or not upos or upos == entry.pos or upos in entry.other_pos:
            return True
        return _ALIKE.get(upos, upos) == _ALIKE.get(entry.pos, entry.pos)

    def _accepted(self, node: Node) -> list[Entry]:
        """Those for the word as written come before those for its lemma.

        Taggers waver among the small classes, so there an entry of another class will do.
        """
        written = node.form if node.paraphrased or node.added else node.text.lower()
        for word in dict.fromkeys((written, node.form, node.lemma)):
            entries = self._accepted_for.get(word, ())
            if word != node.lemma and node.upos == "VERB":  # canto, of cantar, is no corner
                entries = [entry for entry in entries if entry.pos]
            elif word != node.form and word != node.lemma and (node.before or node.after):
                continue  # the grammar has taken it apart: MULHER GATO
            fitting = [entry for entry in entries if self._fits(entry, node.upos)]
            if not fitting and node.upos not in _MAJOR:
                fitting = [entry for entry in entries if entry.pos not in _MAJOR]
            if fitting:
                return fitting
        return []

    def rivals(self, node: Node) -> list[Entry]:
        """The entries that a word may take, first the one that it takes out of context.

        They are the accepted ones; else the one that a rule's sign agrees with; else all that fit.
        """
        if node.joined:
            if node.entry is None or node.gloss:
                return [node.entry] if node.entry else []
            others = self._usable.get(node.lemma, ())
            alike = (e for e in others if e.status == node.entry.status and e is not node.entry)
            return [node.entry, *alike]
        accepted = self._accepted(node) if self._accepted_for else []
        if not (accepted or node.lemma in self._usable or node.form in self._usable):
            return []
        if node.withheld and not (accepted or self._spell_unknown):  # a doubt beats spelling
            return []
        entries = accepted or [
            entry
            for entry in self._fitting(node, self._usable)
            if not self.is_rejected(node, entry.target) and _names_surely(entry, node)
        ]
        if not entries:
            return []
        if given := node.gloss or node.learned:
            if entries[0].target == given:
                return entries[:1]
            spelling = self._spelling(given)
            agreeing = [entry for entry in entries if self._spelling(entry.target) == spelling]
            if agreeing or not (accepted or self.is_rejected(node, given)):
                return agreeing[:1]
        if len(entries) == 1:
            return entries
        # Annotators gloss one sign as COISA or COISAS, as the sentence has it. And a grammar's
        # reader is safest with the word's own sign, where there is one.
        own, best = self.as_gloss(node.lemma), entries[0]
        if not is_stated(best) and (self._grammar.rules or best.target[:_STEM] == own[:_STEM]):
            best = next((entry for entry in entries if entry.target == own), best)
        by_sign: dict[str, Entry] = {}
        for entry in (best, *entries):
            by_sign.setdefault(entry.target, entry)
        return list(by_sign.values())

    def withheld(self, node: Node) -> list[Entry]:
        """The entries that the grammar found too doubtful to use."""
        return list(self._fitting(node, self._usable)) if node.withheld else []

    def entry_for(self, node: Node) -> Entry | None:
        return next(iter(self.rivals(node)), None)

    def sign_for(self, node: Node) -> str:
        """The node's sign as things stand, before any spelling."""
        entry = self.entry_for(node)
        return entry.target if entry else node.gloss or self.as_gloss(node.lemma)

    def is_namesake(self, node: Node) -> bool:
        """Whether the node's sign is glossed with the word itself."""
        return self.sign_for(node) in (self.as_gloss(node.lemma), self.as_gloss(node.form))

    def join_phrases(self, tree: Tree) -> None:
        """Make one node of each longest run of words that is an entry or an expression."""
        words, start = tree.words, 0
        while start < len(words):
            end = start + 1
            if end < len(words) and not self._may_open(words[start], words[end]):
                start = end
                continue
            for stop, phrase in reversed(self._phrases_at(tree, start)):
                if self._join(tree, words[start:stop], phrase):
                    end = stop
                    break
            start = end

    def _may_open(self, first: Node, second: Node) -> bool:
        """A quick test that most words fail. The parts of a contraction go the slow way."""
        if first.end >= second.start:
            return True
        for word in (first.lemma, first.form):
            if following := self._openings.get(word):
                contracted = second.next is not None and second.end >= second.next.start
                if contracted or second.lemma in following or second.form in following:
                    return True
        return False

    def _phrases_at(self, tree: Tree, start: int) -> list[tuple[int, str]]:
        """The beginnings of phrases that the words from `start` spell, as forms or lemmas."""
        found: list[tuple[int, str]] = []
        first, prefixes = tree.words[start], [""]
        for stop in range(start + 1, len(tree.words) + 1):
            node = tree.words[stop - 1]
            if node.dropped:
                break
            options = [prefix + word for prefix in prefixes for word in (node.lemma, node.form)]
            options.append(tree.sentence.text[first.start : node.end].lower())
            begun = [option for option in dict.fromkeys(options) if option in self._beginnings]
            if not begun:
                break
            if stop > start + 1:
                found += [(stop, phrase) for phrase in begun]
            prefixes = [phrase + " " for phrase in begun]
        return found

    def _join(self, tree: Tree, words: list[Node], phrase: str) -> bool:
        gloss = self._grammar.expressions.get(phrase, "")
        if (phrase, self._spelling(gloss)) in self._rejected:
            gloss = ""
        entries = self._usable.get(phrase, [])
        spelling = self._spelling(gloss)
        entry = next((e for e in entries if e.status == ACCEPTED), None) or next(
            (e for e in entries if not gloss or self._spelling(e.target) == spelling), None
        )
        if entry is None and not gloss:
            return False
        if not (gloss or (entry and is_stated(entry))):
            if entry and 0 < entry.frequency < _PHRASE_USES:
                return False
            spoken_for = any(n.keep or n.paraphrased or self.accepts(n.lemma) for n in words)
            if spoken_for or self._is_grammatical(words) or not _is_one_phrase(words):
                return False
        node = tree.join(words, f"part of {phrase}")
        node.entry, node.gloss = entry, gloss
        node.form = node.lemma = phrase
        node.rules.append("expression" if gloss else "longest match")
        tree.reindex(node)
        return True

    def _is_grammatical(self, words: list[Node]) -> bool:
        """Whether a run of words is the grammar's to sign: a negation, or small words alone."""
        if not self._grammar.rules:
            return False
        negated = any(node.form in self._grammar.negative_words for node in words)
        return negated or all(node.upos in _SMALL for node in words)

    def signs(self, node: Node, entry: Entry | None) -> tuple[list[str], str, bool, Entry | None]:
        """A node's own signs, their origin, whether they are a guess, and the entry behind them."""
        text, origin, guess = self._sign(node, entry)
        if origin == "unattested" and self._spell_unknown:
            entry = next(self._fitting(node, self._loose), None)
            text, origin = (entry.target, "expansion") if entry else self._spelled(node.lemma)
        units = split_signs(text, self._spaced) if entry else self.signs_in(text)
        of_form = entry is not None and entry.source.lower() != node.lemma  # inflected already
        if node.write and origin not in ("spelled", "number") and not of_form:
            written = node.write.replace("<gloss>", " ".join(units))
            units = units if self.is_rejected(node, written) else self.signs_in(written)
        return units, origin, guess, entry

    def glosses(self, node: Node, offset: int, entry: Entry | None) -> list[Gloss]:
        """`offset` is where the node's sentence starts in the text."""
        units, origin, guess, entry = self.signs(node, entry)
        place = (node.text, offset + node.start, offset + node.end, node.lemma)
        rules = tuple(node.rules)
        cited: tuple[str, str, float | None, str] = ("", "", None, "")
        if entry:
            method = ACCEPTED if entry.status == ACCEPTED else next(iter(entry.methods), "import")
            cited = (entry.id, method, entry.score, entry.reason)
        return [Gloss(unit, origin, guess or node.guess, *place, *cited, rules) for unit in units]

    def _sign(self, node: Node, entry: Entry | None) -> tuple[str, str, bool]:
        """The text, its origin, and whether it is a guess."""
        if entry:
            inferred = bool(entry.methods) and entry.methods[0] in EXPANSION_METHODS
            text = entry.target
            # As a dictionary's does, a grammar's spelling outranks that of the shipped corpus.
            if node.gloss and node.gloss != text and sign_key(node.gloss) == sign_key(text):
                text = self.name_of(node.gloss)
            return text, "expansion" if inferred and not entry.observed else "entry", False
        if node.gloss and not self.is_rejected(node, node.gloss):
            return node.gloss, "grammar", False
        if node.learned and not self.is_rejected(node, node.learned):
            return node.learned, "rule", True
        if _NUMBER.fullmatch(node.text):
            return node.text.replace(" ", "").upper(), "number", False
        if node.spell:
            return *self._spelled(node.text), False
        own = self.as_gloss(node.lemma if any(map(str.isalnum, node.lemma)) else node.form)
        if self.is_rejected(node, own):
            return *self._spelled(node.lemma), True
        return own, "unattested", True

    def _spelled(self, word: str) -> tuple[str, str]:
        letters = "-".join(letter for letter in word.upper() if letter.isalnum())
        notation = self._grammar.spelled.replace("<letters>", letters)
        return notation.replace("<word>", self.as_gloss(word)), "spelled"


def is_stated(entry: Entry) -> bool:
    return entry.status == ACCEPTED or any(method in _STATED for method in entry.methods)


def _names_surely(entry: Entry, node: Node) -> bool:
    """Whether an entry may keep a name from being spelled. The corpus's Paulo is not São Paulo."""
    if not node.spell or is_stated(entry):
        return True
    if any(other and other.spell for other in (node.previous, node.next)):
        return False
    return not entry.observed or entry.frequency >= _NAME_USES


def _is_loose(entry: Entry) -> bool:
    loose = any(method in LOOSE_METHODS for method in entry.methods)
    return loose and (entry.score or 0) >= LOOSE_ENOUGH


def _is_one_phrase(words: list[Node]) -> bool:
    """Whether the words hang together in the tree, rather than merely stand side by side."""
    if any(node.deprel in ("cop", "aux") for node in words):  # these are the grammar's to sign
        return False
    outer = [node for node in words if node.parent not in words]
    return len(outer) == 1 or not any(node.deprel for node in words)
