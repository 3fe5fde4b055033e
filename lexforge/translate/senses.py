"""Which of a word's signs a sentence means, as far as the lexicon's own words and notes tell."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from lexforge.records import Entry
from lexforge.text.decoding import fold
from lexforge.translate.lexical import Lexicon, is_stated
from lexforge.translate.tree import Node, Tree

if TYPE_CHECKING:
    from lexforge.meaning.encoder import Vectors

Encode = Callable[[Sequence[str]], "Vectors"]  # rows of length 1, or of zeros for unknown words
Notes = Mapping[tuple[str, int | None], str]  # by sign and sense; None is the whole sign

# In natural log odds.
_FIRST = 1.0  # for the lexicon's first entry, over one that nobody has stated
_SHARED = 3.0  # for a word of the sentence that describes one sense alone
_NEAR = 12.0  # for each unit of cosine between the sentence's words and a sense's

_CONTENT = ("NOUN", "VERB", "ADJ", "PROPN", "X", "")
_WORD = re.compile(r"[^\W\d_]{3,}")
_STEM = 6  # letters
_MOST_CUES = 40


class Weighed(NamedTuple):
    entry: Entry
    score: float  # log odds against the word's other entries
    why: str  # what in the sentence speaks for it, if anything


@lru_cache(maxsize=2**14)
def _stem(word: str) -> str:
    """Notes are not analysed, so their words are matched without the usual endings."""
    return (re.sub(r"[aeo]?s?$", "", fold(word)) or word)[:_STEM]


class Senses:
    """Weighs a word's entries by the other words of its sentence."""

    def __init__(self, lexicon: Lexicon, notes: Notes, encode: Encode | None = None) -> None:
        self._lexicon, self._notes, self._encode = lexicon, notes, encode
        self._cues: dict[tuple[str, str], list[str]] = {}

    def note(self, entry: Entry) -> str:
        """Which sense an entry is in, in the lexicon's own words."""
        of_sense = self._notes.get((entry.target, entry.sense), "") if entry.sense else ""
        return of_sense or entry.qualifier or self._notes.get((entry.target, None), entry.note)

    def cues(self, entry: Entry) -> list[str]:
        """The words that describe an entry's sense: its notes, its gloss and its fellow words."""
        key = entry.source, entry.target
        if key not in self._cues:
            fellows = [
                other.source
                for other in self._lexicon.entries_of(entry.target)
                if not (entry.sense and other.sense and other.sense != entry.sense)
            ]
            texts = [entry.qualifier, entry.note, self.note(entry)]
            texts.append(self._notes.get((entry.target, None), ""))
            # An aligner's wrong entry is often a neighbour's sign, which that word must not summon.
            if is_stated(entry) or entry.source.lower() in entry.target.lower():
                texts += [entry.target, *fellows]
            words = dict.fromkeys(_WORD.findall(" ".join(texts).lower()))
            own = set(map(_stem, entry.source.lower().split()))
            self._cues[key] = [word for word in words if _stem(word) not in own][:_MOST_CUES]
        return self._cues[key]

    def weigh(self, node: Node, tree: Tree, entries: Sequence[Entry]) -> list[Weighed]:
        """`entries` are the word's, the one that it would take out of context first."""
        scores = [0.0, *(self._against_first(entry, entries[0]) for entry in entries[1:])]
        reasons = [""] * len(entries)
        if len(entries) > 1:
            context = {
                _stem(other.lemma): other.lemma
                for other in tree.words
                if other.upos in _CONTENT and other.lemma != node.lemma and len(other.lemma) > 2
            }
            cues = [self.cues(entry) for entry in entries]
            stems = [set(map(_stem, words)) for words in cues]
            common = set.intersection(*stems)
            for place, own in enumerate(stems):
                if shared := [word for stem, word in context.items() if stem in own - common]:
                    scores[place] += _SHARED * math.sqrt(len(shared))
                    reasons[place] = f"its sense is described by {', '.join(shared)}"
            if context and not any(reasons):
                self._by_meaning(list(context.values()), entries, cues, scores, reasons)
        return list(map(Weighed, entries, scores, reasons))

    def _against_first(self, entry: Entry, first: Entry) -> float:
        if is_stated(entry):
            return -0.01
        ratio = min(1.0, (entry.score or 1) / (first.score or 1))
        return 2 * math.log(ratio) - _FIRST * (1 + (is_stated(first) or not entry.observed))

    def _by_meaning(
        self,
        context: list[str],
        entries: Sequence[Entry],
        cues: list[list[str]],
        scores: list[float],
        reasons: list[str],
    ) -> None:
        """Favour the sense whose words are nearest to the sentence's.

        A sense that nothing describes stands at the others' mean, since nothing is known of it.
        """
        if self._encode is None or sum(map(bool, cues)) < 2:
            return
        around, nearness = self._encode(context), {}
        for place, words in enumerate(cues):
            if words and (cosines := around @ self._encode(words).T).any():
                row, column = divmod(int(cosines.argmax()), len(words))
                nearness[place] = float(cosines.max()), f"{context[row]} is near {words[column]}"
        if len(nearness) > 1:
            mean = sum(cosine for cosine, _ in nearness.values()) / len(nearness)
            for place, (cosine, why) in nearness.items():
                scores[place] += _NEAR * (cosine - mean)
                reasons[place] = why if cosine > mean else ""
