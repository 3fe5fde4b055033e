"""A sign's own page, and the lists of likely duplicates and disputed entries."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from lexforge.errors import InputError, LexforgeError
from lexforge.languages import Pair
from lexforge.project.commands.concordance import Example, example
from lexforge.project.commands.sign import every_doubt
from lexforge.project.workbench import footage
from lexforge.project.workbench.footage import Reel
from lexforge.project.workbench.meanwhile import meanwhile
from lexforge.project.workbench.surveys import signed_side, survey
from lexforge.project.workspace import Workspace, reading
from lexforge.records import Decision, Entry, Sense
from lexforge.store import sentences
from lexforge.store.inventory import names, signs
from lexforge.store.review import disputes
from lexforge.store.workbench import browse
from lexforge.store.workbench.browse import Act, Side
from lexforge.text.misnamed import Doubt

_WORDS, _SENTENCES, _ACTS = 200, 8, 50  # the most that a sign's page shows
_PATIENCE = 0.05  # seconds that a page waits for the search for duplicates


@dataclass(frozen=True)
class SignPage:
    gloss: str
    spellings: Sequence[str]
    uses: int
    note: str
    other_ids: Sequence[str]
    reel: Reel
    senses: Sequence[Sense]
    entries: Sequence[Entry]
    examples: Sequence[Example]
    history: Sequence[Act]


def side_of_signs(pair: Pair) -> Side:
    if side := signed_side(pair):
        return side
    raise InputError("this pair has no sign language", "Choose another pair.")


def sign_page(project: Workspace, pair: Pair, typed: str) -> SignPage | None:
    """The sign that has or had this name, if the store has one."""
    side = side_of_signs(pair)
    lang = getattr(pair, side)
    with reading(project) as db:
        if not (meant := names.meant(db, lang, typed)):
            return None
        gloss, *spellings = writings = names.writings_of(db, lang, meant[0])
        _, uses, note, other_ids = signs.facts(db, lang, writings)
        sought = browse.sought(db, pair, *(("", gloss) if side == "target" else (gloss, "")))
        with meanwhile(db, sentences.find, sought, _SENTENCES) as found:
            entries = browse.of_sign(db, pair, side, gloss, _WORDS)
            grouped = any(entry.sense for entry in entries)
            return SignPage(
                gloss, spellings, uses, note, other_ids,
                footage.reel(project, db, lang, [gloss]),
                signs.senses(db, lang, gloss).get(gloss, []) if grouped else [],
                entries,
                [example(each, sought) for each in found.result()],
                browse.sign_history(db, side, gloss, _ACTS),
            )  # fmt: skip


def sign_named(project: Workspace, pair: Pair, gloss: str) -> str:
    """The name of the sign that a rename to `gloss` would merge with, if there is one."""
    with reading(project) as db:
        return next(iter(names.meant(db, getattr(pair, side_of_signs(pair)), gloss, False)), "")


class _Search:
    """The search for duplicates in one state of the signs. Among many signs it takes a while."""

    def __init__(self, project: Workspace, pair: Pair, runs: object, known: list[Doubt] | None):
        self.runs, self.doubts = runs, known
        self.error: LexforgeError | None = None
        self.thread = threading.Thread(target=self._run, args=(project, pair), daemon=False)
        self.thread.start()

    def _run(self, project: Workspace, pair: Pair) -> None:
        try:
            self.doubts = every_doubt(project, pair)
        except LexforgeError as error:
            self.error = error


_searches: dict[tuple[Path, Pair], _Search] = {}


def duplicates(project: Workspace, pair: Pair) -> tuple[list[Doubt] | None, bool]:
    """The likely duplicates, and whether they are being sought again.

    Meanwhile the last list serves, less the signs renamed since. The first time there is none.
    """
    lang, runs = getattr(pair, side_of_signs(pair)), survey(project).runs
    with reading(project) as db:
        renamed = {rename.old for rename in names.renames(db, lang)}
        kept = names.kept(db, lang)
    search = _searches.get((project.db, pair))
    if search is None or (search.runs != runs and not search.thread.is_alive()):
        known = search.doubts if search else None
        search = _searches[project.db, pair] = _Search(project, pair, runs, known)
        search.thread.join(_PATIENCE)
    if search.error:
        del _searches[project.db, pair]
        raise search.error
    seeking = search.thread.is_alive() or search.runs != runs
    settled = kept | renamed if seeking else kept
    return search.doubts and [d for d in search.doubts if d.gloss not in settled], seeking


def disputed(project: Workspace, pair: Pair) -> list[list[Decision]]:
    """For each disputed entry, each reviewer's latest word, oldest first."""
    with reading(project) as db:
        return list(disputes.disputed(db, pair).values())
