"""`corpus segment`: translating a phrase by example, from the sentences in the store."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from lexforge.corpus.runs_of_words import (
    Occurrence,
    PhraseTranslation,
    WrittenSide,
    rank_translations,
    sides,
)
from lexforge.errors import InputError
from lexforge.languages import Pair, is_signed
from lexforge.project.lexicon import typed
from lexforge.project.workspace import Workspace, pair_of, reading
from lexforge.records import AlignedSegment
from lexforge.store import sentences
from lexforge.store.schema import Connection
from lexforge.text.decoding import fold, normalise

SAMPLE = 500  # the best-scored sentence pairs that are read
MAX_PHRASE = 300  # characters


@dataclass(frozen=True, slots=True)
class PhraseTranslations:
    """The translations of a phrase, best first."""

    phrase: str
    pair: str  # from the phrase's language
    occurrences: int  # that were read
    translations: tuple[PhraseTranslation, ...]


def _stored_pair(project: Workspace, db: Connection, pair: str | None) -> tuple[Pair, bool]:
    """The pair under which the sentences are stored, and whether it is the other way round."""
    wanted, stored = pair_of(project, pair), sentences.pairs(db)
    if wanted in stored or wanted.reversed() in stored:
        return (wanted, False) if wanted in stored else (wanted.reversed(), True)
    if pair is None and len(stored) == 1:
        return stored[0], False
    others = f" It has {', '.join(map(str, stored))}." if stored else ""
    remedy = f"Align a corpus with `lexforge align`.{others}"
    raise InputError(f"the store has no {wanted} sentences", remedy, project.db)


def _places(
    side: WrittenSide, phrase: str, pattern: re.Pattern[str] | None
) -> Iterator[tuple[int, int]]:
    """The runs of words that the pattern covers in the text, or that spell the phrase."""
    if pattern and side.spans:
        for found in pattern.finditer(side.text):
            start, end = found.span()
            inside = [i for i, span in enumerate(side.spans) if span[0] < end and span[1] > start]
            if inside:
                yield inside[0], inside[-1] + 1
        return
    wanted = fold(phrase).split()
    spellings = [list(map(fold, side.words)), list(map(fold, side.tokens))]
    for start in range(len(side.words) - len(wanted) + 1):
        if any(words[start : start + len(wanted)] == wanted for words in spellings):
            yield start, start + len(wanted)


def _occurrences(
    found: Sequence[AlignedSegment], pair: Pair, side: int, phrase: str, pieces: list[str]
) -> Iterator[Occurrence]:
    as_written = r"(?<![^\W_])" + r"[\W_]+".join(pieces) + r"(?![^\W_])"
    pattern = re.compile(as_written, re.IGNORECASE) if pieces else None
    for aligned in found:
        both = sides(aligned, (is_signed(pair.source), is_signed(pair.target)))
        links = [(link[side], link[1 - side]) for link in aligned.linked()]
        for start, stop in _places(both[side], phrase, pattern):
            yield Occurrence(start, stop, links, both[side], both[1 - side], aligned.quality or 0)


def _search(db: Connection, pair: Pair, side: int, phrase: str, loose: bool) -> list[Occurrence]:
    """A phrase as sentences write it, or else as entries spell it; if `loose`, without accents."""
    phrase, pieces = typed(phrase, is_signed(pair[side])), re.findall(r"[^\W_]+", phrase)
    as_written = not loose and not is_signed(pair[side])
    if as_written and (found := sentences.written(db, pair, side, pieces, SAMPLE)):
        return list(_occurrences(found, pair, side, phrase, pieces))
    if not phrase:
        return []
    sought = sentences.seeking(db, pair, *((phrase, ""), ("", phrase))[side], loose)
    found = sentences.find(db, sought, SAMPLE)
    spellings = {fold(spelling): spelling for spelling in sought.phrases(side)}.values()
    return [place for each in spellings for place in _occurrences(found, pair, side, each, [])]


def translate_phrase(
    project: Workspace, phrase: str, *, pair: str | None = None, limit: int | None = 10
) -> PhraseTranslations:
    """How the aligned corpora translate a phrase of either language.

    The phrase is sought as sentences write it, then as lemmas, then without its accents. Each of
    the 500 best-scored pairs that hold it votes for the run of words that it is linked to.
    """
    phrase = " ".join(normalise(phrase).split())
    if not re.search(r"[^\W_]", phrase) or len(phrase) > MAX_PHRASE:
        raise InputError("that is no phrase", f"Give some words, in up to {MAX_PHRASE} characters.")
    with reading(project) as db:
        stored, turned = _stored_pair(project, db, pair)
        # Capitals are how glosses are written.
        first = int(turned)
        first = 1 - first if phrase.isupper() and is_signed(stored[1 - first]) else first
        for loose in (False, True):
            # A phrase that one language merely quotes belongs to the other.
            both = [(s, _search(db, stored, s, phrase, loose)) for s in (first, 1 - first)]
            side, found = max(both, key=lambda item: len(item[1]))
            if found:
                break
    ranked = tuple(rank_translations(found)[:limit])
    return PhraseTranslations(
        phrase, str(stored.reversed() if side else stored), len(found), ranked
    )
