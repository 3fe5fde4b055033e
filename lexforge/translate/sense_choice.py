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
_NEAR = 10.0  # for each unit of cosine between the sentence's words and a sense's

_CONTENT = ("NOUN", "VERB", "ADJ", "PROPN", "X", "")
_WORD = re.compile(r"[^\W\d_]{3,}")
_STEM = 6  # letters
_MOST_CUES = 40
_DESCRIBING = 6  # cues that stand in for a note

_Nearness = dict[int, tuple[float, str]]  # a cosine and what it is of, by the place of an entry


class Weighed(NamedTuple):
    entry: Entry
    score: float  # log odds against the word's other entries
    why: str  # what in the sentence speaks for it, if anything


@lru_cache(maxsize=2**14)
def _stem(word: str) -> str:
    """Notes are not analysed, so their words are matched without the usual endings."""
    return (re.sub(r"[aeo]?s?$", "", fold(word)) or word)[:_STEM]


def is_homonym(sign: str, word: str) -> bool:
    """Whether a gloss is a word's own with something that tells it apart: BANK2, BANK (river)."""
    return sign.startswith(word) and len(sign) > len(word) and not sign[len(word)].isalpha()


class SenseChooser:
    """Weighs a word's entries by the other words of its sentence."""

    def __init__(
        self,
        lexicon: Lexicon,
        notes: Notes,
        vectors: Encode | None = None,
        encoder: Encode | None = None,
    ) -> None:
        """`vectors` is for single words. An `encoder` takes any text, and is preferred."""
        self._lexicon, self._notes = lexicon, notes
        self._vectors, self._encoder = vectors, encoder
        self._described = lru_cache(maxsize=2**12)(self._vectors_of_notes)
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
            if is_stated(entry) or is_homonym(entry.target, self._lexicon.as_gloss(entry.source)):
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
            if context and not any(reasons) and sum(map(bool, cues)) > 1:
                if self._encoder:
                    nearness = self._by_sentence(tree.sentence.text, entries)
                else:
                    nearness = self._by_words(list(context.values()), cues)
                # A sense that nothing describes stands at the others' mean.
                mean = sum(cosine for cosine, _ in nearness.values()) / (len(nearness) or 1)
                for place, (cosine, why) in nearness.items():
                    scores[place] += _NEAR * (cosine - mean)
                    reasons[place] = why if cosine > mean else ""
        return list(map(Weighed, entries, scores, reasons))

    def _against_first(self, entry: Entry, first: Entry) -> float:
        if is_stated(entry):
            return -0.01
        ratio = min(1.0, (entry.score or 1) / (first.score or 1))
        return 2 * math.log(ratio) - _FIRST * (1 + (is_stated(first) or not entry.observed))

    def _by_words(self, context: list[str], cues: Sequence[list[str]]) -> _Nearness:
        """For each sense, the nearest two of the sentence's words and its own."""
        nearness: _Nearness = {}
        if self._vectors is None:
            return nearness
        around = self._vectors(context)
        for place, words in enumerate(cues):
            if words and (cosines := around @ self._described(tuple(words)).T).any():
                row, column = divmod(int(cosines.argmax()), len(words))
                nearness[place] = float(cosines.max()), f"{context[row]} is near {words[column]}"
        return nearness

    def _vectors_of_notes(self, words: tuple[str, ...]) -> Vectors:
        """A table has only lemmas, so a word that it lacks is sought with other endings."""
        assert self._vectors
        rows = self._vectors(words).copy()
        for place, word in enumerate(words):
            if not rows[place].any():
                stems = word[:-1], word[:-2]
                others = self._vectors([stem + end for end in ("", *"oae") for stem in stems])
                rows[place] = others[others.any(axis=1).argmax()]
        return rows

    def _by_sentence(self, text: str, entries: Sequence[Entry]) -> _Nearness:
        """For each sense, how near the whole sentence is to the word with its description."""
        assert self._encoder
        described = {
            place: self.note(entry) or ", ".join(self.cues(entry)[:_DESCRIBING])
            for place, entry in enumerate(entries)
            if self.cues(entry)
        }
        rows = self._encoder([text, *(f"{entries[p].source}: {d}" for p, d in described.items())])
        return {
            place: (float(rows[0] @ row), f"the sentence is near «{description}»")
            for (place, description), row in zip(described.items(), rows[1:], strict=True)
        }
