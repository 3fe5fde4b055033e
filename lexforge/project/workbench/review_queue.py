"""The review queue: entries in the order of what a decision on each would gain."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from lexforge.corpus.terms import function_words
from lexforge.languages import Pair, is_signed
from lexforge.project.workbench.outline import Outline, outline_of
from lexforge.project.workspace import Workspace, writing
from lexforge.records import CANDIDATE, LOOSE_METHODS, entry_id
from lexforge.store.schema import Connection
from lexforge.store.workbench import queueing
from lexforge.store.workbench.queueing import Kind
from lexforge.text.analysis.plain import Lemmas, has_lemmas
from lexforge.text.sign_names import named_for

_CONTENT_TAGS = ("NOUN", "VERB", "ADJ", "ADV", "")
_MINOR = 0.01  # what is left of the gain for a function word, whose sign is the grammar's business
_RIVAL = 0.15  # and for each better entry of the same word, on whose card this one was shown
# and by how alike the two sides are spelled. With no entry, a word is glossed as itself anyway.
_ALIKE = np.array([1, 0.4, 0.05])
_COMMON_FORMS = 10_000


@dataclass(frozen=True, slots=True)
class Filter:
    """Which entries to review. An empty method, status or part of speech stands for any."""

    method: str = ""
    status: str = CANDIDATE
    min_score: float = 0.0
    max_score: float = 1.0
    pos: str = ""
    min_links: int = 0
    max_links: int | None = None
    skipped: bool = False  # those that the reviewer put off, rather than the others

    def admits(self, kind: Kind) -> bool:
        return (
            self.method in ("", *kind.methods)
            and self.status in ("", kind.status)
            and self.pos in ("", kind.pos)
        )


class Card(NamedTuple):
    """An entry in the queue."""

    id: str
    source: str
    target: str
    pos: str
    score: float
    status: str
    links: int
    dependants: int  # words whose entries were inferred from this one


class Stretch(NamedTuple):
    """A part of the queue."""

    entries: list[Card]
    previous: Card | None
    following: Card | None
    passed: int  # entries before this part
    total: int
    skipped: int  # entries that pass the filter, and that the reviewer put off


def _shares(language: str) -> dict[str, float]:
    """Each word's share of running text. A common form counts mostly for its lemma."""
    import wordfreq

    # Asked for a language that it lacks, wordfreq would answer for the nearest one.
    if language not in wordfreq.available_languages():
        return {}
    forms = wordfreq.get_frequency_dict(language)
    shares = dict(forms)
    if has_lemmas(language):
        lemmas = Lemmas(language)
        for form in wordfreq.top_n_list(language, _COMMON_FORMS):
            if (lemma := lemmas.lemma(form)) != form:
                shares[form] -= 0.95 * forms[form]
                shares[lemma] = shares.get(lemma, 0) + 0.95 * forms[form]
    return shares


@cache
def _commonness(language: str) -> Callable[[str], tuple[float, bool]]:
    """For a word, its rate per million words of running text, and whether it is a function word."""
    shares = _shares(language)
    minor, signed = function_words(language, ()), is_signed(language)

    def commonness(source: str) -> tuple[float, bool]:
        word = named_for(source) if signed else source.lower()
        if " " in word:  # nothing says how common a phrase is, but for the corpus
            return 0.0, minor.issuperset(word.split())
        lone = len(word) == 1 and word.isascii()  # a letter, where a character would be a word
        return 1e6 * shares.get(word, 0.0), word in minor or not word[:1].isalpha() or lone

    return commonness


def _worth(kind: Kind) -> float:
    """What is left of the gain for entries of this kind."""
    if kind.is_form:
        return _MINOR**4
    # No translation takes a loose entry for the word's own sign, so a wrong one misleads less.
    loose = set(LOOSE_METHODS).issuperset(kind.methods)
    return (1 if kind.pos in _CONTENT_TAGS else _MINOR) * (0.3 if loose else 1)


def gains(columns: dict[str, Any], rates: Any, worth: Any) -> Any:
    """How common the word is × how doubtful the entry × how much rests on it."""
    common = np.log2(2 + rates) * np.log2(4 + columns["frequency"])
    score = columns["score"]
    # Greatest a little above 0.5, where an entry is used in translations and may well be wrong.
    doubt = (0.0001 + score**3 * (1 - score) ** 2) * _ALIKE[columns["alike"]]
    resting = 1 + np.log2(1 + columns["dependants"]) / 4
    rival = _RIVAL ** np.minimum(columns["rank"] - 1, 20)
    # No two gains are equal, so that one entry names a place in the queue.
    apart = 1 + columns["key"] / 2.0**64 * 1e-6
    return common * doubt * resting * rival * worth * apart


def _gains(outline: Outline) -> Any:
    """Each entry's gain. It needs word frequencies, which the store lacks."""
    gain = outline.columns["gain"]
    if (new := np.isnan(gain)).any():
        columns = {name: column[new] for name, column in outline.columns.items()}
        words, of_word = np.unique(columns["source"], return_inverse=True)
        commonness = map(
            _commonness(outline.pair.source), outline.words("source", {"source": words})
        )
        rates, minor = np.array(list(commonness))[of_word].T
        worth = np.array([_worth(kind) for kind in outline.kinds])[columns["kind"]]
        gain[new] = gains(columns, rates, worth * np.where(minor, _MINOR, 1))
    return gain


def _passing(outline: Outline, wanted: Filter) -> Any:
    score, links = outline.columns["score"], outline.columns["links"]
    admitted = np.array([wanted.admits(kind) for kind in outline.kinds], bool)
    most = np.inf if wanted.max_links is None else wanted.max_links
    scored = (score >= wanted.min_score) & (score <= wanted.max_score)
    return (
        admitted[outline.columns["kind"]] & scored & (links >= wanted.min_links) & (links <= most)
    )


def _cards(outline: Outline, rows: list[int]) -> list[Card]:
    more = (outline.columns[name][rows].tolist() for name in ("key", "links", "dependants"))
    return [
        Card._make((queueing.id_of(key), *brief, links, dependants))
        for brief, key, links, dependants in zip(outline.briefs(rows), *more, strict=True)
    ]


def _best(gain: Any, among: Any, limit: int) -> list[int]:
    rows = np.flatnonzero(among)
    if len(rows) > limit:
        rows = rows[np.argpartition(-gain[rows], limit)[:limit]]
    return list(rows[np.argsort(-gain[rows])].tolist())


def _with_rivals(outline: Outline, rows: list[int], queued: Any, above: Any) -> list[int]:
    """These rows' words, each with its queued entries, less the words of earlier pages."""
    words, gain = outline.columns["source"], outline.columns["gain"]
    grouped: dict[int, list[int]] = {}
    for row in _best(gain, queued & np.isin(words, words[rows]), len(gain)):
        grouped.setdefault(words[row], []).append(row)
    fresh = [group for group in grouped.values() if not above[group[0]]] or [rows]
    return [row for group in fresh for row in group]


def stretch(
    project: Workspace,
    db: Connection,
    pair: Pair,
    wanted: Filter,
    reviewer: str,
    start: tuple[str, str] | None,
    limit: int,
    together: bool = False,
) -> Stretch:
    """The queue from the entry whose words are `start`, or from its head if nothing follows that.

    A place is kept by its words and not by counting, because decisions shorten the queue.
    With `together`, a word's entries all come where its first does.
    """
    outline = outline_of(project, db, pair)
    keys, gain = outline.columns["key"], _gains(outline)
    passing = _passing(outline, wanted)
    put_off = passing & np.isin(keys, np.array(queueing.skipped(db, reviewer), np.uint64))
    put_off &= _passing(outline, Filter()) if wanted.status != CANDIDATE else True
    queued = put_off.copy() if wanted.skipped else passing & ~put_off
    place = np.inf
    if start:
        for row in np.flatnonzero(keys == np.uint64(queueing.key_of(entry_id(pair, *start)))):
            place = gain[row]
            queued[row] = passing[row]  # going back reaches what was skipped
    if not (queued & (gain <= place)).any():
        place = np.inf
    rows = _best(gain, queued & (gain <= place), limit + 1)
    rows, after = rows[:limit], rows[limit:]
    above = gain > (gain[rows[0]] if rows else np.inf)
    before = _best(-gain, (put_off if wanted.skipped else passing) & above, 1)
    if together:
        rows = _with_rivals(outline, rows, queued, above)
    cards = _cards(outline, [*before, *rows, *after])
    previous, following = cards.pop(0) if before else None, cards.pop() if after else None
    counts = (int(np.count_nonzero(each)) for each in (queued & above, queued, put_off))
    return Stretch(cards, previous, following, *counts)


def skip(project: Workspace, pair: Pair, source: str, target: str, reviewer: str) -> None:
    """Keep an entry out of one reviewer's queue, until they ask for what they skipped."""
    with writing(project) as db:
        queueing.skip(db, reviewer, entry_id(pair, source, target))


def clear_skips(project: Workspace, reviewer: str) -> None:
    with writing(project) as db:
        queueing.clear_skips(db, reviewer)
