"""The workbench's translations: made from the few entries near the text, and tied back to them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from lexforge.languages import Pair
from lexforge.project.commands.translate import translations
from lexforge.project.lexicon import overlay, turned
from lexforge.project.resources.analysers import analyser_for
from lexforge.project.workbench import surveys
from lexforge.project.workbench.outline import Outline, outline_of
from lexforge.project.workbench.word_index import stem
from lexforge.project.workspace import Workspace, reading
from lexforge.records import ACCEPTED, REJECTED, USABLE, Entry, Sentence
from lexforge.store import entries
from lexforge.store.workbench import browse
from lexforge.store.workbench.browse import Brief, Side
from lexforge.text.decoding import fold
from lexforge.translate.translation import Gloss, Translation


@dataclass(frozen=True)
class GlossGroup:
    """The glosses that one word or phrase became for one reason, such as MULHER REI."""

    text: str
    gloss: Gloss  # the first of them
    marks: tuple[str, ...]  # the non-manual marks held over it
    # What a correction replaces: the entry used, or else the guess. None for a sign that the
    # grammar adds, which no word gives.
    entry: Entry | None
    doubted: bool  # worth a signer's look


@dataclass(frozen=True)
class Line:
    translation: Translation
    signs: Sequence[GlossGroup]

    @property
    def corrected(self) -> bool:
        """Whether a reviewer translated all of it."""
        return {sign.gloss.origin for sign in self.signs} == {"corrected"}


def _stems(words: Collection[str]) -> set[str]:
    """Every beginning of each word, so that the entry for *gato* is at hand for *gatinho*."""
    firsts = (fold(word).partition(" ")[0] for word in words)
    return {first[:end] for first in firsts for end in range(min(2, len(first)), len(first) + 1)}


@lru_cache(maxsize=2**16)
def _stem(source: str) -> str:
    return stem(fold(source))


def _is_usable(brief: Brief) -> bool:
    return brief.status == ACCEPTED or (brief.status != REJECTED and brief.score >= USABLE)


def _nearby(project: Workspace, pair: Pair, stems: set[str], words: Collection[str]) -> list[Entry]:
    """The part of `merged_lexicon` whose sources have one of these stems.

    With it come the other words of the signs among which one of `words` must choose.
    """
    every, keys = surveys.shipped(project, pair), set(map(fold, words))
    shipped = [e for e in every if _stem(e.source) in stems]
    signs = defaultdict(set)
    for entry in (entry for entry in shipped if fold(entry.source) in keys):
        signs[entry.source].add(entry.target)
    with reading(project) if project.db.exists() else nullcontext() as db:
        ways: list[tuple[Outline, Side, Side]] = []
        if db:
            if pair.reversed() in surveys.survey(project).pairs:
                ways.append((outline_of(project, db, pair.reversed()), "target", "source"))
            ways.append((outline_of(project, db, pair), "source", "target"))
        near = [outline.headwords(db, side).with_stems(stems) for outline, side, _ in ways if db]
        for (outline, side, other), found in zip(ways, near, strict=True):
            own = outline.translations(side, [word for word in found if fold(word) in keys])
            for word, briefs in own.items():
                signs[word] |= {getattr(brief, other) for brief in briefs if _is_usable(brief)}
        rivals = {sign for found in signs.values() if len(found) > 1 for sign in found}
        shipped += (e for e in every if e.target in rivals and _stem(e.source) not in stems)
        if not db:
            return overlay(shipped, [], set())
        stored: list[Entry] = []
        for (outline, side, other), found in zip(ways, near, strict=True):
            fellows = (b for briefs in outline.translations(other, rivals).values() for b in briefs)
            found += (getattr(b, side) for b in fellows if b.status == REJECTED or _is_usable(b))
            read = browse.for_translating(db, outline.pair, side, set(found))
            stored += read if side == "source" else map(turned, read)
        return overlay(shipped, stored, entries.rejected_ids(db))


def _signs(translation: Translation, known: Mapping[str, Entry]) -> Iterator[GlossGroup]:
    def cause(item: tuple[int, Gloss]) -> tuple[object, ...]:
        place, gloss = item
        # A reviewer's translation is tied to no word, so each of its signs stands alone.
        return (
            gloss.start,
            gloss.lemma,
            gloss.entry,
            gloss.origin,
            gloss.origin == "corrected" and place,
        )

    for _, group in groupby(enumerate(translation.glosses), cause):
        places, glosses = zip(*group, strict=True)
        first, text = glosses[0], " ".join(gloss.text for gloss in glosses)
        marks = (s.mark for s in translation.scopes if s.start <= places[-1] and places[0] < s.end)
        entry = known.get(first.entry) or (Entry(first.lemma, text) if first.lemma else None)
        doubted = any(place in translation.doubts for place in places)
        yield GlossGroup(text, first, tuple(marks), entry, doubted)


def translate_page(project: Workspace, pair: Pair, text: str, order: str | None) -> list[Line]:
    """A translation for each line that has words, the same as `translate` gives."""
    texts = [line for line in text.splitlines() if line.strip()]
    analyser = analyser_for(project, pair.source)
    sentences: list[Sentence] = [s for found in analyser.analyse(texts) for s in found]
    words = {
        spelling
        for sentence in sentences
        for word in sentence.words
        for spelling in (word.form, word.lemma, sentence.text[word.start : word.end])
    }
    stems: set[str] = set()
    # The grammar may bring in words that the text lacks, such as a restored subject.
    while True:
        stems |= _stems(words)
        # The entries and the learned rules are read through one connection.
        with reading(project) if project.db.exists() else nullcontext():
            nearby = _nearby(project, pair, stems, words)
            results = list(
                translations(
                    project, texts, pair=str(pair), order=order, analyser=analyser, entries=nearby
                )
            )
        words |= {gloss.lemma for result in results for gloss in result.glosses if gloss.lemma}
        if _stems(words) <= stems:
            known = {entry.id: entry for entry in nearby if entry.id}
            return [Line(result, list(_signs(result, known))) for result in results]
