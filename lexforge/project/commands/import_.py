"""`import`: dictionaries become evidence, and reviewed exports become decisions."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from statistics import median
from typing import Any

from lexforge.errors import InputError
from lexforge.formats.dictionaries.detection import format_of
from lexforge.formats.dictionaries.draft import Draft
from lexforge.formats.dictionaries.files import Dictionary, read_dictionary, read_with
from lexforge.languages import Pair
from lexforge.project.catalogue import all_given, located
from lexforge.project.reviewed_sheets import Change, Review, Stored, reconcile
from lexforge.project.runs import record, run_name
from lexforge.project.workspace import Workspace, pair_of, reading, writing
from lexforge.records import OBSERVED_METHODS, Entry, Evidence, Outcome, Run, entry_id
from lexforge.text import unpacking

# Scores for a dictionary that gives none. Each later translation of a word gets a step less, so
# that the dictionary's order decides the rank.
_LISTED, _STEP, _STEPS = 0.95, 0.005, 8
_ONE_WAY = {"LR": 0.02, "RL": 0.12}  # taken off a pair that Apertium uses in one direction only
_OTHER_VARIANT = 0.07

Confirm = bool | Callable[[Sequence[Change]], bool]


def import_dictionary(
    project: Workspace,
    *files: str | Path,
    pair: str | None = None,
    format: str | None = None,
    confirm: Confirm = False,
    dry_run: bool = False,
) -> list[Outcome]:
    """Add dictionaries to the store, or apply a reviewer's edits to an export.

    With no `files`, those of lexforge.toml are read. A file's languages are `pair`, else those
    that the file or its name gives, else the project's. Importing a file again replaces what it
    gave before.

    Edits to statuses, notes and words become decisions only if `confirm` is true, or is a function
    that is given the list of changes and returns true. Otherwise a named file is left unimported,
    and one of the project's gives its entries alone. With `dry_run` the store is not touched.
    """
    jobs = [(file, pair, format) for file in all_given(project, files)] or [
        (located(project, item.file), item.pair or pair, item.format or format)
        for item in project.config.dictionaries
        if not (pair and item.pair) or {*Pair.parse(pair)} == {*Pair.parse(item.pair)}
    ]
    outcomes, done = [], set()
    for given, languages, kind in jobs:
        for path in _dictionaries_in(given):
            job = _Import(project, path, Pair.parse(languages) if languages else None, kind)
            if (job.name, job.asked) not in done:  # both halves of a dictd database may be named
                done.add((job.name, job.asked))
                outcomes.append(job.run(confirm, dry_run, named=bool(files)))
    return outcomes


def _dictionaries_in(path: Path) -> list[Path]:
    if str(path) == unpacking.STDIN or (path.exists() and not (path.is_file() or path.is_dir())):
        raise InputError("a dictionary cannot be read from a pipe", "Save it as a file.", path)
    if not path.is_dir():
        return [path]
    from lexforge.formats.dictionaries.detection import SUFFIXES

    found = [file for file in unpacking.files_in(path) if unpacking.suffix(file) in SUFFIXES]
    if found := [file for file in found if unpacking.suffix(file) != ".txt"]:
        return found
    raise InputError("the folder holds no dictionary", "Name the files to import.", path)


def _read_parquet(draft: Draft) -> None:
    from lexforge.formats.dictionaries.json import as_text
    from lexforge.store.exchange import read_parquet

    for row in read_parquet(draft.path):
        if not {"source", "target"} <= row.keys():
            raise InputError(
                f"has the columns {', '.join(row)}",
                "Name two of them `source` and `target`.",
                draft.path,
            )
        draft.add(0, as_text(row))


class _Import:
    """One file on its way into the store."""

    def __init__(
        self, project: Workspace, path: Path, asked: Pair | None, format: str | None
    ) -> None:
        self.project, self.path, self.asked = project, path, asked
        self.format, self.forced = format_of(path, format), bool(format)
        parts: Sequence[Path] = [path]
        if self.format == "dictd":
            from lexforge.formats.dictionaries.dictd import files

            parts = files(path)
        self.name = run_name(project, parts[0])
        self.inputs = {run_name(project, p): unpacking.checksum(p) for p in parts}
        self.usual = pair_of(project)

    def as_run(self, pair: Pair, reviewed: bool) -> Run:
        languages = {"pair": str(self.asked)} if self.asked else {"project": str(self.usual)}
        options = {"format": self.format, **languages, "reviewed": reviewed}
        return Run("import", pair, self.name, options, self.inputs)

    def unchanged(self, named: bool) -> Outcome | None:
        """The earlier outcome, without reading the file. A named review is always compared."""
        if not self.project.db.exists():
            return None
        from lexforge.formats.dictionaries.detection import pair_in_name
        from lexforge.store import exchange, runs

        hinted = pair_in_name(self.path, self.format, self.usual)
        with reading(self.project) as db:
            for pair in exchange.imported_pairs(db):
                if hinted and not self.asked and {*hinted} != {*pair}:
                    continue  # the same bytes under the name of another pair
                for reviewed in (False,) if named else (False, True):
                    if done := runs.unchanged(db, self.as_run(pair, reviewed)):
                        return done
        return None

    def read(self) -> Dictionary:
        if self.format == "parquet":
            dictionary = read_with(_read_parquet, self.path, self.asked, self.format, self.usual)
        else:
            dictionary = read_dictionary(self.path, self.asked, self.format, usual=self.usual)
        entries = dictionary.entries
        if not entries:
            skipped = "".join(f"; {label}: {n:,}" for label, n in dictionary.counts.items())
            raise InputError(
                f"holds no {dictionary.pair} entries when read as {self.format}{skipped}",
                "Check the file, or give --format and --pair.",
                self.path,
            )
        spaces = (entry.source.count(" ") for entry in entries)
        if len(entries) >= 20 and not self.forced and median(spaces) >= 4:
            raise InputError(
                "holds sentences rather than words",
                f"Give it to `lexforge align`, or import it anyway with --format {self.format}.",
                self.path,
            )
        for note in dictionary.notes:
            self.note(note)
        return dictionary

    def note(self, message: str) -> None:
        self.project.reporter.note(f"{self.path.name}: {message}")

    def stored(self, run: Run) -> tuple[Stored, set[str]]:
        """The store's entries, and the ids of those that this file gave evidence for before."""
        if not self.project.db.exists():
            return Stored(), set()
        from lexforge.store import entries, exchange

        with reading(self.project) as db:
            both = entries.of_pair(db, run.pair.reversed()) + entries.of_pair(db, run.pair)
            reviewers = {
                entry: (
                    by["status"].reviewer if "status" in by else None,
                    by["note"].reviewer if "note" in by else None,
                )
                for entry, by in exchange.last_touches(db).items()
            }
            stored = Stored({entry.id: entry for entry in both}, reviewers)
            return stored, exchange.held_by(db, run)

    def run(self, confirm: Confirm, dry_run: bool, named: bool) -> Outcome:
        if done := self.unchanged(named):
            return done
        dictionary = self.read()
        reviewed = bool(dictionary.given & {"id", "status"})
        run = self.as_run(dictionary.pair, reviewed)
        stored, held = self.stored(run) if reviewed or dry_run else (Stored(), set())
        review = Review(list(enumerate(dictionary.entries)))
        if reviewed:
            reviewer = f"file {self.path.name}"
            review = reconcile(dictionary, stored, str(self.path), reviewer)
            if not self.agreed(review, confirm, dry_run):
                if named and not dry_run:
                    return Outcome("import", str(run.pair), run.name, unchanged=True)
                review.decisions = []
        rows = review.entries
        # Another project's dump is added whole: the sum of dictionaries needs all its numbers.
        if self.format != "natools" or _is_own_export(dictionary, stored.entries):
            rows = [
                (i, r) for i, r in rows if not _repeats_store(r, stored.entries, held, run.pair)
            ]
        evidence = list(_evidence(dictionary, rows, self.path.name))
        if dry_run:
            return _forecast(run, dictionary, evidence, stored)
        return self.store(run, dictionary, evidence, review, replaces=bool(held))

    def agreed(self, review: Review, confirm: Confirm, dry_run: bool) -> bool:
        if review.outdated:
            self.note(f"{review.outdated:,} rows are older than the store's decisions, which stay.")
        if review.changes and review.absent:
            self.note(
                f"{review.absent:,} entries of the store are not in the file, and stay as they are."
                " To remove an entry, mark it rejected."
            )
        if not review.changes:
            return True
        agreed = confirm(review.changes) if callable(confirm) else confirm
        if review.decisions and not (agreed or callable(confirm) or dry_run):
            self.note(
                f"its {len(review.decisions):,} decisions are not applied."
                f" See them with `lexforge import {self.path}`."
            )
        return agreed or not review.decisions

    def store(
        self,
        run: Run,
        dictionary: Dictionary,
        evidence: list[Evidence],
        review: Review,
        replaces: bool,
    ) -> Outcome:
        from lexforge.store import decisions

        decided = review.restored + review.decisions
        outcome = replace(_forecast(run, dictionary, [], Stored()), unchanged=True)
        if evidence or replaces or decided:
            with writing(self.project) as db:
                if evidence or replaces:
                    outcome = record(self.project, run, evidence, counts=dictionary.counts)
                if decided:
                    decisions.decide(db, decided)
        if not dictionary.given & {"id", "status"}:
            return outcome
        tally = {
            "decisions applied": len(review.decisions),
            "earlier decisions restored": len(review.restored),
            "conflicts left as in the store": sum(c.action == "conflict" for c in review.changes),
        }
        whole = _forecast(run, dictionary, [], Stored())
        return replace(
            whole,
            unchanged=outcome.unchanged and not decided,
            added=(0 if outcome.unchanged else outcome.added),
            removed=outcome.removed,
            counts={**whole.counts, **{label: n for label, n in tally.items() if n}},
        )


def _forecast(
    run: Run, dictionary: Dictionary, evidence: list[Evidence], stored: Stored
) -> Outcome:
    """The outcome as the file alone tells it."""
    usable: dict[tuple[str, str], bool] = {}
    for entry in dictionary.entries:
        scored = entry if entry.score is not None else replace(entry, score=_LISTED)
        key = (entry.source, entry.target)
        usable[key] = usable.get(key, False) or scored.usable
    new = {
        entry_id(run.pair, item.source, item.target) for item in evidence
    } - stored.entries.keys()
    return Outcome(
        "import", str(run.pair), run.name,
        proposed=len(usable), usable=sum(usable.values()), added=len(new), counts=dictionary.counts,
    )  # fmt: skip


def _is_own_export(dictionary: Dictionary, stored: Mapping[str, Entry]) -> bool:
    """Whether most of a file's rows have the score and frequency that the store gives them."""
    same = sum(
        entry.frequency == row.frequency and abs((entry.score or 0) - (row.score or 0)) < 0.005
        for row in dictionary.entries
        if (entry := stored.get(row.id))
    )
    return 2 * same > len(dictionary.entries)


def _repeats_store(row: Entry, stored: Mapping[str, Entry], held: set[str], pair: Pair) -> bool:
    """Whether an exported row only tells the store what other runs told it.

    Such a row is no evidence: a copy would keep the entry alive after its corpus was mended.
    """
    if not row.methods:
        return False
    entry = stored.get(row.id) or stored.get(entry_id(pair, row.source, row.target))
    if entry is None or entry.id in held:
        return False
    return (row.score or 0) <= (entry.score or 0) + 0.005 or entry.source_lang != pair.source


def _listed_score(row: Entry, details: Mapping[str, Any], pair: Pair) -> tuple[float, str]:
    """The score of a pair that a dictionary lists, with any reservation in words."""
    score, remark = _LISTED - _STEP * min(row.rank - 1, _STEPS), ""
    if direction := details.get("direction"):
        start, end = pair if direction == "LR" else pair.reversed()
        score, remark = score - _ONE_WAY[direction], f", only from {start} to {end}"
    if variants := details.get("variants"):
        score -= 0 if {*pair} & {*variants} else _OTHER_VARIANT
        remark += f", for the variant {' or '.join(variants)}"
    return round(score, 4), remark


def _evidence(
    dictionary: Dictionary, rows: list[tuple[int, Entry]], file: str
) -> Iterator[Evidence]:
    best: dict[tuple[str, str, str], Evidence] = {}
    for index, row in rows:
        details = dictionary.details.get(index, {})
        if row.methods:
            yield from _copies(row, details, file)
            continue
        score, remark = _listed_score(row, details, dictionary.pair)
        remark += f", {row.reason}" if row.reason else ""
        remark += f" ({row.note})" if row.note and not row.id else ""
        line = dictionary.lines[index]
        item = Evidence(
            row.source, row.target, "import", score if row.score is None else row.score,
            f"listed in {file}{remark}", row.pos, row.frequency,
            {**details, "line": line} if line else details, copied=bool(row.id),
        )  # fmt: skip
        key = (row.source, row.target, row.pos)
        if key not in best or item.score > best[key].score:
            best[key] = item
    yield from best.values()


def _copies(row: Entry, details: Mapping[str, Any], file: str) -> Iterator[Evidence]:
    """Evidence that gives an exported entry back its score, methods and parts of speech."""
    first, *others = row.methods
    if first == "manual" and row.status != "candidate":
        return  # its decision makes the entry
    score = _LISTED if row.score is None else row.score
    best = Evidence(
        row.source, row.target, first, score, row.reason or f"exported to {file}", row.pos,
        row.frequency, details, parents=row.parents, copied=True,
    )  # fmt: skip
    yield best
    for tag in row.other_pos:
        yield replace(best, pos=tag)
    for method in others:
        # An export has only the merged score. A guess must not come back as an observation.
        promoted = method in OBSERVED_METHODS and first not in OBSERVED_METHODS
        reason = f"also found by this method, according to {file}"
        yield replace(best, method=method, score=0.0 if promoted else score, reason=reason)
