"""What each page of the workbench shows. A function opens the store once, and lets it go."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from lexforge.languages import Pair
from lexforge.project.commands.concordance import Example, example
from lexforge.project.commands.lookup import SHIPPED
from lexforge.project.lexicon import overlay
from lexforge.project.workbench import footage, review_queue, surveys
from lexforge.project.workbench.footage import Reel
from lexforge.project.workbench.meanwhile import meanwhile
from lexforge.project.workbench.outline import outline_of
from lexforge.project.workbench.review_queue import Filter, Stretch
from lexforge.project.workbench.reviewer_acts import Done, latest
from lexforge.project.workbench.surveys import signed_side, survey
from lexforge.project.workspace import Workspace, reading
from lexforge.records import (
    ACCEPTED,
    CANDIDATE,
    METHODS,
    REJECTED,
    USABLE,
    Decision,
    Entry,
    Evidence,
    entry_id,
)
from lexforge.store import entries, sentences
from lexforge.store.review import disputes
from lexforge.store.schema import Connection
from lexforge.store.workbench import browse
from lexforge.store.workbench.browse import Act, Brief

_BACKS = 6  # back-translations shown with an entry
_BESIDE_A_CARD, _A_LIST = 12, 25  # entries of the queue; a list adds their rivals


@dataclass(frozen=True)
class Case:
    """All that bears on one entry. `entry.methods` is empty if no lexicon has it."""

    entry: Entry
    stored: bool
    rivals: Sequence[Entry]  # all translations of the source, by rank
    evidence: Sequence[tuple[str, Evidence]]  # each with the name of its run
    parents: dict[str, Brief]  # by id
    examples: Sequence[Example]
    examples_have_target: bool
    history: Sequence[Act]
    opinions: Sequence[Decision]  # each reviewer's latest word
    reel: Reel | None
    links: Mapping[str, int]  # for each rival, how often the corpora link it

    @property
    def note(self) -> str:
        """The latest note, which for an entry outside the store only its history holds."""
        notes = (a.note for a in self.history if not a.undone and (a.note or a.action == "note"))
        return next(notes, self.entry.note)


@dataclass(frozen=True)
class Growth:
    """The entries that a method proposed and that no method before it did."""

    method: str
    proposed: int
    usable: int


@dataclass(frozen=True)
class Overview:
    words: int
    sentences: int
    statuses: Counter[str]
    growth: Sequence[Growth]  # observation first, then inference
    scores: Sequence[int]  # entries in each tenth of the range, rejected ones aside
    days: Sequence[tuple[str, int, int]]  # day, accepted, rejected
    recent: Sequence[Act]


def _brief(entry: Entry) -> Brief:
    return Brief(entry.source, entry.target, entry.pos, entry.score or 0, entry.status)


def _by_id(
    project: Workspace, db: Connection | None, pair: Pair, ids: Sequence[str]
) -> dict[str, Brief]:
    found = {entry_id(pair, t.source, t.target): t for t in browse.with_ids(db, ids)} if db else {}
    if missing := set(ids) - set(found):
        found |= {e.id: _brief(e) for e in surveys.shipped(project, pair) if e.id in missing}
    return found


def entry_by_id(project: Workspace, pair: Pair, wanted: str) -> Entry | None:
    """An entry of the store, in any pair, or else of the pair's shipped lexicon."""
    if project.db.exists():
        with reading(project) as db:
            if entry := entries.by_id(db, wanted):
                return entry
    return next((e for e in surveys.shipped(project, pair) if e.id == wanted), None)


def _examples(
    db: Connection | None, pair: Pair, entry: Entry, limit: int
) -> tuple[list[Example], bool]:
    """Sentences with both words; failing those, sentences that show what became of the source."""
    if db is None:
        return [], False
    for target in dict.fromkeys((entry.target, "")):
        sought = browse.sought(db, pair, entry.source, target)
        if found := sentences.find(db, sought, limit):
            return [example(each, sought) for each in found], bool(target)
    return [], False


def _as_evidence(entry: Entry) -> Evidence:
    method, score = entry.methods[0] if entry.methods else "import", entry.score or 0
    return Evidence(entry.source, entry.target, method, score, entry.reason, parents=entry.parents)


def _case(
    project: Workspace, db: Connection | None, pair: Pair, source: str, target: str, examples: int
) -> Case:
    linked = browse.of_source(db, pair, source) if db else {}
    own, links = list(linked), {entry.target: count for entry, count in linked.items()}
    if db and target and all(e.target != target for e in own):  # a link from before a rename
        target = (entries.by_id(db, entry_id(pair, source, target)) or Entry(source, target)).target
    rivals = own
    if shipped := [e for e in surveys.shipped(project, pair) if e.source == source]:
        ranked = overlay(shipped, own, entries.rejected_ids(db) if db else set())
        # Where both have an entry, a reviewer of this store wants to see this store's figures.
        by_target = {e.target: e for e in own}
        rivals = [replace(by_target.get(e.target, e), rank=e.rank) for e in ranked]
    unknown = Entry(source, target, id=entry_id(pair, source, target))
    entry = next((e for e in rivals if target in (e.target, "")), unknown)
    stored = any(e.target == entry.target for e in own)

    with meanwhile(db, _examples, pair, entry, examples) as sought:
        evidence = entries.evidence_for(db, [entry.id])[entry.id] if db and stored else []
        if not any(why.copied for _, why in evidence):
            evidence += [(SHIPPED, _as_evidence(e)) for e in shipped if e.target == entry.target]
        parents = _by_id(project, db, pair, [p for _, why in evidence for p in why.parents])
        history = browse.history(db, entry.id, 100) if db else []
        opinions = (
            disputes.opinions(db, pair, [entry.id]).get(entry.id, []) if db and history else []
        )
    shown, with_target = sought.result()
    reel, known = None, survey(project)
    if db and known.filmed and (side := signed_side(pair)):
        # The first use to be played is one where the sign stands for this word.
        timed = (e for e in shown if with_target and e.origin in known.recordings)
        first = next(((e.origin, e.start_ms) for e in timed if e.start_ms is not None), None)
        lang, glosses = getattr(pair, side), getattr(entry, side)
        reel = footage.reel(project, db, lang, [glosses], first)
    return Case(
        entry, stored, rivals, evidence, parents, shown, with_target, history, opinions, reel, links
    )


def _back_translations(
    project: Workspace, db: Connection | None, pair: Pair, targets: Sequence[str]
) -> dict[str, list[Brief]]:
    """The best source words for each target, from the store in both directions and as shipped."""
    found = [_brief(e) for e in surveys.shipped(project, pair) if e.target in targets]
    if db:
        if pair.reversed() in survey(project).pairs:
            opposite = outline_of(project, db, pair.reversed()).translations("source", targets)
            found += (
                t._replace(source=t.target, target=t.source) for ts in opposite.values() for t in ts
            )
        own = outline_of(project, db, pair).translations("target", targets)
        found += (t for ts in own.values() for t in ts)
    latest = {(t.source, t.target): t for t in found}.values()
    ranked = sorted(latest, key=lambda t: (t.status != ACCEPTED, -t.score, t.source))
    return {
        target: [t for t in ranked if t.target == target and t.status != REJECTED][:_BACKS]
        for target in targets
    }


def entry_page(
    project: Workspace, pair: Pair, source: str, target: str
) -> tuple[Case, dict[str, list[Brief]]]:
    """An entry, or with no target the word's best, and each rival's back-translations.

    The shipped lexicon serves where the store has nothing, or is not there yet.
    """

    def page(db: Connection | None) -> tuple[Case, dict[str, list[Brief]]]:
        case = _case(project, db, pair, source, target, examples=8)
        return case, _back_translations(project, db, pair, [e.target for e in case.rivals])

    if not project.db.exists():
        return page(None)
    with reading(project) as db:
        return page(db)


def review_page(
    project: Workspace,
    pair: Pair,
    wanted: Filter,
    reviewer: str,
    start: tuple[str, str] | None,
    as_list: bool,
) -> tuple[Stretch, Case | None, Done | None]:
    """The queue from `start`, its first entry unless `as_list`, and what the reviewer did last."""
    size, case = _A_LIST if as_list else _BESIDE_A_CARD, None
    with reading(project) as db:
        stretch = review_queue.stretch(project, db, pair, wanted, reviewer, start, size, as_list)
        if stretch.entries and not as_list:
            first = stretch.entries[0]
            case = _case(project, db, pair, first.source, first.target, examples=3)
        return stretch, case, latest(db, reviewer)


def _stage(method: str) -> tuple[int, str]:
    """Where a method comes in the making of a lexicon."""
    order = ("import", *METHODS)
    return order.index(method) if method in order else len(order), method


def overview(project: Workspace, pair: Pair) -> Overview:
    with reading(project) as db:
        groups = browse.groups(db, pair)
        words, sentences = browse.sizes(db, pair)
        days, recent = browse.decisions_by_day(db, pair, 7), browse.recent(db, pair, 8)
    statuses: Counter[str] = Counter()
    proposed: Counter[str] = Counter()
    usable: Counter[str] = Counter()
    scores = [0] * 10
    for methods, status, tenth, size in groups:
        first = min(methods, key=_stage)
        statuses[status] += size
        proposed[first] += size
        if status == ACCEPTED or (status == CANDIDATE and tenth >= USABLE * 10):
            usable[first] += size
        if status != REJECTED:
            scores[tenth] += size
    growth = [Growth(m, proposed[m], usable[m]) for m in sorted(proposed, key=_stage)]
    return Overview(words, sentences, statuses, growth, scores, days, recent)
