"""`triangulate`: entries through a pivot language."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.languages import Pair, is_signed, language
from lexforge.project.lexicon import shipped_lexicon
from lexforge.project.resources.catalogue import all_given, located
from lexforge.project.resources.encoders import encoder_for
from lexforge.project.resources.nearness import nearness_for
from lexforge.project.runs import record, run_name, unchanged
from lexforge.project.workspace import EMBEDDED, Workspace, pair_of, reading, resource
from lexforge.records import OBSERVED_METHODS, USABLE, Link, Outcome, Run

if TYPE_CHECKING:
    from lexforge.project.resources.comparable import Comparable
    from lexforge.store.schema import Connection
    from lexforge.triangulate.triangulation import Known, Pivot

FILTERS = ("combined", "dice", "none")

Paths = str | Path | Iterable[str | Path]


class _Dictionaries:
    """The stored pairs, each read in either direction, and the starting lexicons."""

    def __init__(self, project: Workspace, db: Connection | None) -> None:
        from lexforge.store import pivoting

        self.project, self.db = project, db
        stored = pivoting.observed_pairs(db) if db else set()
        self.stored = stored | {pair.reversed() for pair in stored}

    def _starting(self, pair: Pair) -> list[Link]:
        return [
            Link(entry.source, entry.target, pos, entry.score or 1.0, entry.id)
            for entry in shipped_lexicon(self.project, pair)
            if entry.usable and set(entry.methods[:1]) <= set(OBSERVED_METHODS)
            for pos in (entry.pos, *entry.other_pos)
        ]

    def has(self, pair: Pair) -> bool:
        """Whether a corpus, a dictionary or a starting lexicon gives the pair."""
        files = (f"lexicons/{side}.tsv" for side in (pair, pair.reversed()))
        return pair in self.stored or any(resource(self.project, f) for f in files)

    def rejected(self, pair: Pair) -> set[tuple[str, str]]:
        from lexforge.store.pivoting import rejected

        if self.db is None:
            return set()
        return rejected(self.db, pair) | {(b, a) for a, b in rejected(self.db, pair.reversed())}

    def links(self, pair: Pair) -> list[Link]:
        """The store's, joined by the starting lexicon's if nothing was imported or aligned."""
        from lexforge.store.pivoting import links

        forward, backward = (
            (links(self.db, side) if self.db else [])
            + ([] if pair in self.stored else self._starting(side))
            for side in (pair, pair.reversed())
        )
        rejected = self.rejected(pair)
        both = (*forward, *(link.turned() for link in backward))
        return [link for link in both if (link.source, link.target) not in rejected]

    def known(self, pair: Pair) -> Known:
        from lexforge.store.pivoting import support
        from lexforge.triangulate.triangulation import Known

        found = {}
        if self.db:
            found = {(b, a): score for (a, b), score in support(self.db, pair.reversed()).items()}
            found |= support(self.db, pair)
        return Known(self.links(pair), found, frozenset(self.rejected(pair)))

    def missing(self, pair: Pair, pivot: str) -> Pair | None:
        """The leg to import before `pivot` can serve, if there is one."""
        first, second = Pair(pair.source, pivot), Pair(pivot, pair.target)
        if not self.has(first):
            return first
        return None if self.has(second) or self.has(pair) else second

    def available(self, pair: Pair) -> list[str]:
        others = {side.source for side in self.stored} - set(pair)
        return sorted(other for other in others if not self.missing(pair, other))

    def pivot(self, pair: Pair, name: str) -> Pivot:
        from lexforge.triangulate.triangulation import Pivot

        if name in pair:
            raise InputError(f"{name} is a language of {pair}", "Name a third one as the pivot.")
        if leg := self.missing(pair, name):
            others = ", ".join(self.available(pair)) or "none"
            raise InputError(
                f"there is no {leg} dictionary, which {pair} needs to go through {name}",
                f"Add one, in either direction: lexforge import FILE --pair {leg}."
                f" Pivots available for {pair}: {others}.",
            )
        second = Pair(name, pair.target)
        first = self.links(Pair(pair.source, name))
        return Pivot(name, first, self.links(second), back=not self.has(second))


def _import_missing(project: Workspace, pair: Pair, pivots: Sequence[str]) -> None:
    """Import the dictionaries that lexforge.toml gives for a leg that the store lacks."""
    from lexforge.project.commands.import_ import import_dictionary
    from lexforge.store.pivoting import observed_pairs

    stored: set[Pair] = set()
    if project.db.exists():
        with reading(project) as db:
            stored = observed_pairs(db)
    legs = {frozenset((end, pivot)) for end in pair for pivot in pivots}
    lacking = legs - set(map(frozenset, stored))
    if project.root == EMBEDDED and pair_of(project).target not in pair:
        return  # the sample's dictionary is no stand-in for a real one
    for item in project.config.dictionaries:
        if item.pair and frozenset(Pair.parse(item.pair)) in lacking:
            project.reporter.note(f"Importing the project's {item.file} first.")
            file = located(project, item.file)
            import_dictionary(
                project, file, pair=item.pair, format=item.format or None,
                text_column=item.text_column, gloss_column=item.gloss_column, sheet=item.sheet,
                skip_column=item.skip_column, score_scale=item.score_scale or None,
                whole_cells=item.whole_cells,
            )  # fmt: skip


def _read_store(
    project: Workspace, pair: Pair, names: Sequence[str]
) -> tuple[list[Pivot], Known, set[str], bool]:
    """The legs, the pair's own entries, the words that they serve, and whether all is sample."""
    from contextlib import nullcontext

    from lexforge.store import pivoting

    with reading(project) if project.db.exists() else nullcontext() as db:
        dictionaries = _Dictionaries(project, db)
        names = names or dictionaries.available(pair)
        if not names:
            raise InputError(
                f"no stored dictionary leads from {pair.source} to a pivot for {pair}",
                "Add one with `lexforge import`, then name its other language with --pivot.",
            )
        pivots = [dictionaries.pivot(pair, name) for name in names]
        known = dictionaries.known(pair)
        served = pivoting.words_served_otherwise(db, pair) if db else set()
        imported = pivoting.imported_names(db) if db else []
    own = {run_name(project, project.root / d.file) for d in project.config.dictionaries}
    return pivots, known, served | {link.source for link in known.links}, own >= set(imported)


def _corpora(
    project: Workspace, code: str, given: Mapping[str, Paths], use_own: bool
) -> list[Comparable]:
    """The named text, else that of lexforge.toml, else the project's folder for the language."""
    from lexforge.project.resources.comparable import comparable, texts_in

    folder = project.root / "comparable" / code
    if named := given.get(code):
        paths = all_given(project, named)
    elif configured := project.config.triangulate.corpora.get(code):
        paths = [located(project, name) for name in configured]
    else:
        paths = [folder] if use_own and folder.is_dir() and texts_in(folder) else []
    return [comparable(project, code, path) for path in dict.fromkeys(paths)]


def _without_contexts(lacking: Sequence[str]) -> str:
    if signed := [code for code in lacking if is_signed(code)]:
        return f"Contexts were not used: there is no parsed text in {signed[0]}."
    flags = " ".join(f"--corpus {code}=PATH" for code in lacking)
    return f"Contexts were not used: there is no corpus of {' or '.join(lacking)}. Add {flags}."


def _needed_corpora(
    project: Workspace, pair: Pair, pivots: Sequence[Pivot], given: Mapping[str, Paths], own: bool
) -> dict[str, list[Comparable]]:
    """The corpora that can be compared, with a note where contexts must go unused."""
    across, back = any(p.second for p in pivots), any(p.back for p in pivots)
    sides = pair if across else pair[:1]
    found = {code: _corpora(project, code, given, own) for code in sides}
    lacking = [code for code in sides if not found[code]]
    if lacking and (pair.source in lacking or not back):
        project.reporter.note(_without_contexts(lacking))
        return {}
    return found


def _checksum(items: Iterable[object]) -> str:
    return hashlib.sha256("\n".join(map(repr, items)).encode()).hexdigest()


def triangulate(
    project: Workspace,
    pivots: str | Iterable[str] = (),
    *,
    corpora: Mapping[str, Paths] | None = None,
    filter: str | None = None,
    top: int = 10,
    encoder: str | Path | None = None,
    pair: str | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
) -> Outcome:
    """Cross the stored dictionaries through pivot languages, in place of the earlier crossing.

    `pivots` are by default the project's, else all that can serve. Where nothing leads from a
    pivot to the target, words go there and back, to a source word that has an entry. `corpora`
    gives files or folders of text for each language. `filter` is `combined`, `dice` or `none`, and
    `top` is how many similar words `dice` admits. With `encoder`, a sentence-transformers model,
    `combined` weighs how near two words are in meaning. Text is read by `workers` processes, or on
    the dask cluster at `scheduler`.
    """
    languages, config = pair_of(project, pair), project.config.triangulate
    filter = (filter or config.filter or FILTERS[0]).lower()
    if filter not in FILTERS:
        raise InputError(f"{filter!r} is not a filter", f"Use {', '.join(FILTERS)}.")
    if top < 1:
        raise InputError(f"top cannot be {top}", "Give a number from 1.")
    given = {language(code): paths for code, paths in (corpora or {}).items()}
    for code in sorted(given.keys() - set(languages)):
        project.reporter.note(
            f"The {code} corpus is not read: only text in {languages} is compared."
        )
    names = [pivots] if isinstance(pivots, str) else list(pivots)
    if not names and str(languages) == project.config.pair:
        names = list(config.pivots)
    names = sorted({*map(language, names)})
    _import_missing(project, languages, names)
    legs, known, served, sample = _read_store(project, languages, names)
    # The sample's text is too small to say anything of real dictionaries.
    own = sample or project.root != EMBEDDED
    texts = {} if filter == "none" else _needed_corpora(project, languages, legs, given, own)

    inputs = {f"through {p.language}": _checksum((*p.first, *p.second)) for p in legs}
    inputs["entries"] = _checksum((*known.links, *known.support.items(), *sorted(known.rejected)))
    inputs |= {f"{c.language} {c.name}": c.checksum for side in texts.values() for c in side}
    options = {"pivots": [p.language for p in legs], "filter": filter, "top": top}
    model = encoder_for(project, encoder)
    across = any(leg.second for leg in legs) and not any(map(is_signed, languages))
    back = any(leg.back for leg in legs) and not is_signed(languages.source)
    compared = (languages, across), (Pair(languages.source, languages.source), back)
    nearness = [
        nearness_for(project, ends, model) if wanted and filter == "combined" else None
        for ends, wanted in compared
    ]
    if encoder and model and not any(nearness):
        project.reporter.note(
            "The encoder was not used: it serves the combined filter, between written languages."
        )
    inputs |= {f"vectors of {n.pair}": n.signature for n in nearness if n}
    run = Run("triangulate", languages, "pivots", options, inputs)
    if done := unchanged(project, run):
        return done

    from lexforge.project.resources.comparable import dependencies
    from lexforge.triangulate.triangulation import triangulate_entries
    from lexforge.workers import Workers

    for name in (leg.language for leg in legs if leg.back):
        project.reporter.note(
            f"There is no {name}-{languages.target} dictionary, so words go to {name} and back."
        )
    with Workers(workers, scheduler) as pool:
        source, target = (
            {corpus.name: dependencies(project, corpus, pool) for corpus in texts.get(code, ())}
            for code in languages
        )
    evidence, counts = triangulate_entries(
        legs,
        languages,
        known,
        source,
        target,
        filter=filter,
        top=top,
        cosines=(nearness[0], nearness[1]),
    )
    kept = [item for item in evidence if item.score >= USABLE]
    counts["kept"] = len(kept)
    counts["words with no other usable entry"] = len({item.source for item in kept} - served)
    return record(project, run, evidence, counts=counts)
