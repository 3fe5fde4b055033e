"""A language's words on a graph of concepts, joined from one or more wordnets."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from lexforge.formats.lmf import INVERSES, LmfLexicon

Synset = int

_ROOT = -1  # above every verb, since verbs have hundreds of roots


@dataclass(frozen=True, slots=True)
class WordSense:
    """One meaning of a word."""

    lemma: str  # as the wordnet spells it, capitals included
    synset: Synset
    count: int = 0  # occurrences in a sense-tagged corpus


def _pairs(flat: Sequence[int]) -> Iterator[tuple[int, int]]:
    return zip(flat[::2], flat[1::2], strict=True)


def is_upside_down(lexicon: LmfLexicon) -> bool:
    """Whether hypernyms and hyponyms are swapped: a taxonomy has more children than parents."""
    flat = lexicon.synset_links.get("hypernym", [])
    children, parents = set(flat[::2]), set(flat[1::2])
    leaves, roots = len(children - parents), len(parents - children)
    return roots >= 3 and roots > 2 * leaves


class Wordnet:
    """Words come from the lexicons in `language`, and relations from all, matched by ILI.

    Words are looked up in lower case but with their accents: avó is not avô.
    """

    def __init__(self, language: str, lexicons: Sequence[LmfLexicon] = ()) -> None:
        self.language = language
        self.ilis: list[str] = []  # by synset, as are the next three
        self.tags: list[str] = []
        self.lexfiles: list[str] = []
        self.definitions: list[str] = []  # in `language`, and without their examples
        self.senses: dict[str, list[WordSense]] = {}  # by word, in the wordnet's order
        self._members: dict[Synset, list[str]] = {}
        self._by_ili: dict[str, Synset] = {}
        self._links: dict[str, dict[Synset, list[Synset]]] = defaultdict(dict)
        self._word_links: dict[str, dict[str, set[str]]] = defaultdict(dict)
        self._ancestors: dict[Synset, dict[Synset, int]] = {}
        self._depths: dict[Synset, int] = {}
        for lexicon in lexicons:
            places = self._add_synsets(lexicon)
            self._add_links(lexicon, places)
            if lexicon.language == language:
                self._add_words(lexicon, places)

    def _add_synsets(self, lexicon: LmfLexicon) -> list[Synset]:
        places = []
        for ili, tag, lexfile in zip(lexicon.ilis, lexicon.tags, lexicon.lexfiles, strict=True):
            synset = self._by_ili.setdefault(ili, len(self.ilis)) if ili else len(self.ilis)
            if synset == len(self.ilis):
                self.ilis.append(ili)
                self.tags.append(tag)
                self.lexfiles.append(lexfile)
                self.definitions.append("")
            elif lexfile:
                self.lexfiles[synset] = lexfile
            places.append(synset)
        return places

    def _add_links(self, lexicon: LmfLexicon, places: Sequence[Synset]) -> None:
        swapped = is_upside_down(lexicon)
        of_senses = [places[synset] for synset in lexicon.synsets]
        for links, ends in ((lexicon.synset_links, places), (lexicon.sense_links, of_senses)):
            for name, flat in links.items():
                forward, backward = self._links[name], self._links[INVERSES[name]]
                if swapped and name == "hypernym":
                    forward, backward = backward, forward
                for start, end in _pairs(flat):
                    here, there = ends[start], ends[end]
                    if here != there and there not in forward.get(here, ()):
                        forward.setdefault(here, []).append(there)
                        backward.setdefault(there, []).append(here)

    def _add_words(self, lexicon: LmfLexicon, places: Sequence[Synset]) -> None:
        for synset, text in zip(places, lexicon.definitions, strict=False):
            self.definitions[synset] = self.definitions[synset] or text.partition('"')[0]
        words = [lemma.lower() for lemma in lexicon.lemmas]
        for word, lemma, synset, count in zip(
            words, lexicon.lemmas, lexicon.synsets, lexicon.counts, strict=True
        ):
            members = self._members.setdefault(places[synset], [])
            senses = self.senses.setdefault(word, [])
            sense = WordSense(lemma, places[synset], count)
            if word not in members:
                members.append(word)
                senses.append(sense)
            elif word == lemma:  # listed both with a capital and without, so not a name
                senses[[known.synset for known in senses].index(sense.synset)] = sense
        for name, flat in lexicon.sense_links.items():
            linked = self._word_links[name]
            for start, end in _pairs(flat):
                if words[start] != words[end]:
                    linked.setdefault(words[start], set()).add(words[end])
                    linked.setdefault(words[end], set()).add(words[start])

    def __contains__(self, word: str) -> bool:
        return word.lower() in self.senses

    def synsets(self, word: str) -> list[Synset]:
        return [sense.synset for sense in self.senses.get(word.lower(), ())]

    def members(self, synset: Synset) -> Sequence[str]:
        """A synset's words, in lower case."""
        return self._members.get(synset, ())

    def linked(self, synset: Synset, relation: str) -> Sequence[Synset]:
        """The synsets one step away by a relation that `INVERSES` names, on either side."""
        return self._links[relation].get(synset, ())

    def links(self, relation: str) -> Mapping[Synset, Sequence[Synset]]:
        """`linked` for every synset that has any."""
        return self._links[relation]

    def linked_words(self, word: str, relation: str) -> set[str]:
        """The words that a sense of `word` is linked to: `derivation` or `antonym`."""
        return self._word_links[relation].get(word, set())

    @property
    def has_taxonomy(self) -> bool:
        return bool(self._links["hypernym"])

    @property
    def has_derivations(self) -> bool:
        return bool(self._links["derivation"])

    def _parents(self, synset: Synset) -> list[Synset]:
        return [*self.linked(synset, "hypernym"), *self.linked(synset, "instance")]

    def ancestors(self, synset: Synset) -> dict[Synset, int]:
        """The synset and all above it, nearest first, each with its distance in steps."""
        if synset not in self._ancestors:
            steps, queue = {synset: 0}, [synset]
            for lower in queue:
                for parent in self._parents(lower):
                    if parent not in steps:
                        steps[parent] = steps[lower] + 1
                        queue.append(parent)
            if self.tags[synset] == "VERB":
                roots = (steps[upper] for upper in queue if not self._parents(upper))
                steps[_ROOT] = min(roots, default=len(queue)) + 1
            self._ancestors[synset] = steps
        return self._ancestors[synset]

    def depth(self, synset: Synset) -> int:
        """The steps on the longest way up to a root."""
        stack = [synset]
        entered = set()
        while stack:
            lower = stack[-1]
            entered.add(lower)
            parents = self._parents(lower)
            # A parent that was entered and has no depth yet closes a cycle, and is passed over.
            if waiting := [p for p in parents if p not in self._depths and p not in entered]:
                stack += waiting
            else:
                above = max((self._depths.get(parent, -1) for parent in parents), default=-1)
                self._depths.setdefault(stack.pop(), above + 1)
        return self._depths[synset]

    def wu_palmer(self, synset: Synset, other: Synset) -> float:
        """Wu–Palmer similarity, from 0 to 1. It is 0 between parts of speech."""
        if self.tags[synset] != self.tags[other]:
            return 0.0
        ours, theirs = self.ancestors(synset), self.ancestors(other)
        best = (0, 0.0)
        for shared in ours.keys() & theirs.keys():
            level = self.depth(shared) + 1 if shared != _ROOT else 0
            twice = 2 * max(level, 1)
            best = max(best, (level, twice / (ours[shared] + theirs[shared] + twice)))
        return best[1] if synset != other else 1.0

    def similarity(self, word: str, other: str) -> float:
        """The Wu–Palmer similarity of two words' closest senses; 0 if either is unknown."""
        theirs = self.synsets(other)
        return max((self.wu_palmer(a, b) for a in self.synsets(word) for b in theirs), default=0.0)
