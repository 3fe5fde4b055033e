"""The lists of words: what matches a query, and what starts with a letter."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from lexforge.languages import Pair, is_signed
from lexforge.project.analysers import analyser_for
from lexforge.project.commands.lookup import Lookup, lookup
from lexforge.project.workspace import Workspace, reading
from lexforge.store import browse, names
from lexforge.store.browse import Brief, Side
from lexforge.store.schema import Connection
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


def _results(
    db: Connection, pair: Pair, side: Side, page: tuple[list[tuple[str, bool]], int]
) -> Results:
    words, total = page
    found = browse.translations(db, pair, side, [word for word, _ in words], _OF_ONE_WORD)
    headwords = [
        Headword(word, whole, found[word][0][: None if whole else _BESIDE_A_WORD], found[word][1])
        for word, whole in words
    ]
    return Results(side, headwords, total)


def lemmas(project: Workspace, pair: Pair, query: str) -> list[str]:
    """What the query may be a form of. A lone word has no context, so a dictionary helps."""
    found = []
    for language in (code for code in pair if not is_signed(code)):
        [sentences] = analyser_for(project, language, parse=False).analyse([query])
        found.append(" ".join(word.lemma for each in sentences for word in each.words))
        if has_lemmas(language):
            found.append(" ".join(map(Lemmas(language).lemma, query.lower().split())))
    return [lemma for lemma in dict.fromkeys(found) if lemma and fold(lemma) != fold(query)]


def search(
    project: Workspace, pair: Pair, query: str, sides: Sequence[Side], page: int
) -> tuple[list[Results], Lookup | None]:
    """Each side's matches; or, where there are none, what `lookup` can suggest.

    A word is also found by its forms, and a sign by its other spellings and former names.
    """
    plain = not {"*", "?"} & {*query}
    others = lemmas(project, pair, query) if plain else []
    results = []
    with reading(project) as db:
        for side in sides:
            language = getattr(pair, side)
            named = names.meant(db, language, query) if plain and is_signed(language) else []
            spellings, offset = [query, *others, *named], (page - 1) * WORDS_A_PAGE
            found = browse.search(db, pair, side, spellings, offset, WORDS_A_PAGE)
            results.append(_results(db, pair, side, found))
        nothing = plain and page == 1 and not any(result.total for result in results)
        return results, lookup(project, query) if nothing else None


def word_list(
    project: Workspace, pair: Pair, side: Side, letter: str, page: int
) -> tuple[Results, list[str]]:
    """All of one side's words, or those under a letter, and the letters of the index."""
    offset = (page - 1) * WORDS_A_PAGE
    with reading(project) as db:
        found = browse.starting_with(db, pair, side, letter, offset, WORDS_A_PAGE)
        return _results(db, pair, side, found), browse.initials(db, pair, side)
