"""The lists of words: what matches a query, and what starts with a letter."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from lexforge.languages import Pair, is_signed
from lexforge.project.resources.analysers import analyser_for
from lexforge.project.workbench import surveys
from lexforge.project.workbench.outline import Outline, outline_of
from lexforge.project.workspace import Workspace, reading
from lexforge.records import Entry
from lexforge.store.schema import Connection
from lexforge.store.workbench import browse
from lexforge.store.workbench.browse import SIDES, Brief, Side
from lexforge.text.analysis.plain import Lemmas, has_lemmas
from lexforge.text.decoding import fold

__all__ = ["Side"]

WORDS_A_PAGE = 25
_BESIDE_A_WORD = 6  # translations shown with a word in a list
_OF_ONE_WORD = 60  # and with the word that was asked for


@dataclass(frozen=True)
class Headword:
    word: str
    whole: bool  # the query, or a lemma of it, is all of it
    translations: Sequence[Brief]
    count: int


@dataclass(frozen=True)
class Results:
    """A page of the words of one language."""

    side: Side
    words: Sequence[Headword]
    total: int


@dataclass(frozen=True)
class Elsewhere:
    """For a word that the pair lacks: its entries as shipped or in other pairs, or near words."""

    entries: Sequence[Entry] = ()
    shipped: bool = False
    suggestions: Sequence[str] = ()


_key = lru_cache(maxsize=2**16)(fold)


def _results(outline: Outline, side: Side, words: Sequence[str], exact: int, page: int) -> Results:
    """One page of the words, of which the first `exact` are all of what was sought."""
    shown = {
        words[n]: n < exact for n in range(len(words))[(page - 1) * WORDS_A_PAGE :][:WORDS_A_PAGE]
    }
    found = outline.translations(side, shown)
    headwords = [
        Headword(
            word, whole, found[word][: _OF_ONE_WORD if whole else _BESIDE_A_WORD], len(found[word])
        )
        for word, whole in shown.items()
    ]
    return Results(side, headwords, len(words))


def lemmas(project: Workspace, pair: Pair, query: str) -> list[str]:
    """What the query may be a form of. A lone word has no context, so a dictionary helps."""
    found = []
    for language in (code for code in pair if not is_signed(code)):
        [sentences] = analyser_for(project, language, parse=False).analyse([query])
        found.append(" ".join(word.lemma for each in sentences for word in each.words))
        if has_lemmas(language):
            found.append(" ".join(map(Lemmas(language).lemma, query.lower().split())))
    return [lemma for lemma in dict.fromkeys(found) if lemma and fold(lemma) != fold(query)]


def _elsewhere(project: Workspace, db: Connection, outline: Outline, query: str) -> Elsewhere:
    from rapidfuzz import fuzz, process

    pair = outline.pair
    key, shipped = fold(query), surveys.shipped(project, pair)
    spellings = {_key(word): word for entry in shipped for word in (entry.target, entry.source)}
    if found := [entry for entry in shipped if key in (_key(entry.source), _key(entry.target))]:
        return Elsewhere(found, shipped=True)
    if len(surveys.survey(project).pairs) > 1 and (found := browse.in_other_pairs(db, pair, query)):
        return Elsewhere(found)
    lists = [outline.headwords(db, side) for side in SIDES]
    choices = [*((each.keys, each.words) for each in lists), ([*spellings], [*spellings.values()])]
    near = [
        (-likeness, words[place])
        for keys, words in choices
        for _, likeness, place in process.extract(key, keys, scorer=fuzz.ratio, score_cutoff=70)
    ]
    # A gloss that only repeats a word in capitals is no further suggestion.
    ranked = [word for _, word in sorted(near, key=lambda each: each[0])]
    first = {word.lower(): word for word in reversed(ranked)}
    return Elsewhere(suggestions=[w for w in dict.fromkeys(ranked) if first[w.lower()] == w][:5])


def search(
    project: Workspace, pair: Pair, query: str, sides: Sequence[Side], page: int
) -> tuple[list[Results], Elsewhere | None]:
    """Each side's matches; or, where there are none, what else may be meant.

    A word is also found by its forms, and a sign by its other spellings and former names.
    """
    plain = not {"*", "?"} & {*query}
    others = lemmas(project, pair, query) if plain else []
    results = []
    with reading(project) as db:
        outline = outline_of(project, db, pair)
        for side in sides:
            language = getattr(pair, side)
            named = browse.renamed(db, language, query) if plain and is_signed(language) else []
            key, *whole = browse.keys_of(db, [query, *others, *named])
            listed = outline.headwords(db, side)
            found, exact = listed.matching(key, whole) if plain else (listed.fitting(key), 0)
            results.append(_results(outline, side, found, exact, page))
        nothing = plain and page == 1 and not any(result.total for result in results)
        return results, _elsewhere(project, db, outline, query) if nothing else None


def word_list(
    project: Workspace, pair: Pair, side: Side, letter: str, page: int
) -> tuple[Results, list[str]]:
    """All of one side's words, or those under a letter, and the letters of the index."""
    with reading(project) as db:
        outline = outline_of(project, db, pair)
        listed = outline.headwords(db, side)
        return _results(outline, side, listed.under(letter.lower()), 0, page), listed.letters()
