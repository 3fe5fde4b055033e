"""`import`: dictionaries become evidence, and reviewed exports become decisions."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from statistics import median
from typing import Any

from lexforge.errors import InputError
from lexforge.formats.dictionaries import videos
from lexforge.formats.dictionaries.detection import SUFFIXES, TABLES, format_of, pair_in_name
from lexforge.formats.dictionaries.draft import Choices, Draft
from lexforge.formats.dictionaries.files import Dictionary, draft_of, read_dictionary, read_with
from lexforge.formats.wanted import Names, Wanted
from lexforge.heap import seldom_collected
from lexforge.languages import Pair, is_signed
from lexforge.project.commands.review import reviewer_name
from lexforge.project.importing import listed
from lexforge.project.importing.edits import Stored
from lexforge.project.importing.filmed import import_videos
from lexforge.project.lexicon import Spellings, typed
from lexforge.project.resources.catalogue import all_given, located
from lexforge.project.reviewed_sheets import Change, Review, reconcile
from lexforge.project.runs import record, run_name
from lexforge.project.workspace import Workspace, pair_of, reading, writing
from lexforge.records import Entry, Evidence, Outcome, Run, entry_id
from lexforge.text import unpacking

Confirm = bool | Callable[[Sequence[Change]], bool]


@dataclass(frozen=True, slots=True)
class _Job:
    """A file or folder, and how it is to be read."""

    path: Path
    asked: Pair | None
    format: str | None
    choices: Choices


@dataclass(frozen=True, slots=True)
class _Terms:
    """What holds for every file of one command."""

    confirm: Confirm
    dry_run: bool
    named: bool  # on the command line, and not by lexforge.toml
    reviewer: str


def import_dictionary(
    project: Workspace,
    *files: str | Path,
    pair: str | None = None,
    format: str | None = None,
    text_column: Names = (),
    gloss_column: Names = (),
    sheet: Names = (),
    skip_column: Names = (),
    score_scale: float | None = None,
    whole_cells: bool = False,
    reviewer: str | None = None,
    confirm: Confirm = False,
    dry_run: bool = False,
) -> list[Outcome]:
    """Add dictionaries or videos of signs to the store, or apply a reviewer's edits to an export.

    With no `files`, those of lexforge.toml are read. A file's languages are `pair`, else those
    that the file or its name gives, else the project's. Importing a file again replaces what it
    gave before. Columns and sheets are worked out, unless they are given by name or number.

    Edits to statuses, notes and words become decisions only if `confirm` is true, or is a function
    that is given the list of changes and returns true. Otherwise a named file is left unimported,
    and one of the project's gives its entries alone. They are signed by `reviewer`, or else by the
    file's name. With `dry_run` the store is not touched.
    """

    def job(path: Path, pair: str | None, format: str | None, choices: Choices) -> _Job:
        return _Job(path, Pair.parse(pair) if pair else None, format, choices)

    asked = Choices.of(
        Wanted.of(text_column, gloss_column, sheet), skip_column, score_scale, whole_cells
    )
    jobs = [job(file, pair, format, asked) for file in all_given(project, files)] or [
        job(
            located(project, item.file), item.pair or pair, item.format or format,
            Choices.of(
                asked.wanted.over(Wanted.of(item.text_column, item.gloss_column, item.sheet)),
                skip_column or item.skip_column, score_scale or item.score_scale or None,
                whole_cells or item.whole_cells,
            ),
        )
        for item in project.config.dictionaries
        if not (pair and item.pair) or {*Pair.parse(pair)} == {*Pair.parse(item.pair)}
    ]  # fmt: skip
    terms = _Terms(confirm, dry_run, bool(files), typed(reviewer or ""))
    done: set[object] = set()
    with seldom_collected():
        return [outcome for each in jobs for outcome in _imported(project, each, terms, done)]


def _imported(project: Workspace, job: _Job, terms: _Terms, done: set[object]) -> list[Outcome]:
    """The dictionaries of a file or folder, and then its videos. A folder outlives a bad file."""
    path = job.path
    if unpacking.is_stream(path):
        raise InputError("a dictionary cannot be read from a pipe", "Save it as a file.", path)
    if path.is_dir():
        clips = videos.videos_below(path)
        files = [file for file in unpacking.files_in(path) if unpacking.suffix(file) in SUFFIXES]
        # Beside anything else, a text file is more likely a note than a list.
        files = [f for f in files if unpacking.suffix(f) != ".txt"] or files * (not clips)
        if not (files or clips):
            raise InputError("the folder holds no dictionary or video", "Name the files.", path)
    else:
        is_video = path.suffix.lower() in unpacking.VIDEO_SUFFIXES and path.exists()
        files, clips = ([], [path]) if is_video else ([path], [])
    outcomes, errors, shown = [], [], set()
    for file in files:
        try:
            one = _Import(project, replace(job, path=file), terms)
            if (one.name, one.job.asked, job.choices) in done:  # both halves of a dictd database
                continue
            done.add((one.name, one.job.asked, job.choices))
            dictionary = None if (earlier := one.unchanged()) and not clips else one.read()
        except InputError as error:
            errors.append(error)
            continue
        shown |= {
            c.location for sign in (dictionary.signs if dictionary else ()) for c in sign.clips
        }
        outcomes += [earlier] if earlier else [one.run(dictionary)] if dictionary else []
    if clips := [file for file in clips if videos.location_of(file, project.folder) not in shown]:
        pair = pair_of(project, job.asked)
        outcomes.append(import_videos(project, path, clips, pair, terms.dry_run))
    for failure in errors[not outcomes :]:
        project.reporter.note(f"Passed over {str(failure).partition(' The columns are')[0]}")
    if errors and not outcomes:
        raise errors[0]
    return outcomes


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

    def __init__(self, project: Workspace, job: _Job, terms: _Terms) -> None:
        self.project, self.job, self.path, self.terms = project, job, job.path, terms
        self.format = format_of(job.path, job.format)
        parts: Sequence[Path] = [job.path]
        if self.format == "dictd":
            from lexforge.formats.dictionaries.dictd import files

            parts = files(job.path)
        self.name = run_name(project, parts[0])
        self.inputs = {run_name(project, p): unpacking.checksum(p) for p in parts}
        self.usual = pair_of(project)
        self.missing: list[str] = []  # videos, which may be there the next time

    def as_run(self, pair: Pair, reviewed: bool) -> Run:
        asked = self.job.asked
        options: dict[str, Any] = {"pair": str(asked)} if asked else {"project": str(self.usual)}
        # A run of format 1 rewrote its glosses, and must not pass for this one.
        options |= {"format": self.format, "reviewed": reviewed, "glosses": "as written"}
        options |= {"videos_missing": len(self.missing)} if self.missing else {}
        return Run("import", pair, self.name, options | self.job.choices.options(), self.inputs)

    def unchanged(self) -> Outcome | None:
        """The earlier outcome, without reading the file. A named review is always compared."""
        if not self.project.db.exists():
            return None
        from lexforge.store import exchange, runs

        hinted = pair_in_name(self.path, self.format, self.usual)
        with reading(self.project) as db:
            for pair in exchange.imported_pairs(db):
                if hinted and not self.job.asked and {*hinted} != {*pair}:
                    continue  # the same bytes under the name of another pair
                for reviewed in (False,) if self.terms.named else (False, True):
                    if done := runs.unchanged(db, self.as_run(pair, reviewed)):
                        return done
        return None

    def read(self) -> Dictionary:
        job = self.job
        if self.format == "parquet":
            dictionary = read_with(_read_parquet, draft_of(job.path, job.asked, "", self.usual))
        else:
            dictionary = read_dictionary(
                job.path, job.asked, self.format, usual=self.usual, choices=job.choices
            )
        sources = dictionary.columns["source"]
        if not (sources or any(sign.clips for sign in dictionary.signs)):
            skipped = "".join(f"; {label}: {n:,}" for label, n in dictionary.counts.items())
            raise InputError(
                f"holds no {dictionary.pair} entries when read as {self.format}{skipped}",
                "Check the file, or give --format and --pair.",
                self.path,
            )
        if not (job.format or "id" in dictionary.columns) and _are_sentences(sources):
            raise InputError(
                "holds sentences rather than words",
                f"Give it to `lexforge align`, or import it anyway with --format {self.format}.",
                self.path,
            )
        for note in dictionary.notes:
            self.note(note)
        if job.choices.options() and self.format not in TABLES:
            self.note("It is no table, so what was said of sheets and columns does not bear on it.")
        return self.with_videos(dictionary)

    def with_videos(self, dictionary: Dictionary) -> Dictionary:
        """The dictionary, with each video's location given from the project's folder."""
        find = videos.Finder(self.path.parent, self.project.folder)
        signs = [
            replace(
                sign, clips=[replace(clip, location=find(clip.location)) for clip in sign.clips]
            )
            if sign.clips
            else sign
            for sign in dictionary.signs
        ]
        self.missing = find.missing
        if self.missing:
            self.note(
                f"Videos not found: {len(self.missing):,}, such as {self.missing[0]}. Put them"
                " beside the file or in the project, and import it again."
            )
        counts = {"videos": count} if (count := sum(len(sign.clips) for sign in signs)) else {}
        return replace(dictionary, signs=signs, counts={**dictionary.counts, **counts})

    def note(self, message: str) -> None:
        self.project.reporter.note(f"{self.path.name}: {message}")

    def stored(self, run: Run) -> tuple[Stored, set[str]]:
        """The store's entries, and the ids of those that this file gave evidence for before."""
        signed = filter(is_signed, run.pair)
        spellings = {
            language: Spellings.of(self.project, run.pair, language) for language in signed
        }
        if not self.project.db.exists():
            return Stored(spellings=spellings), set()
        from lexforge.store import entries, exchange

        with reading(self.project) as db:
            both = entries.of_pair(db, run.pair.reversed()) + entries.of_pair(db, run.pair)
            by_id = {entry.id: entry for entry in both}
            stored = Stored(by_id, exchange.former_ids(db), exchange.histories(db), spellings)
            return stored, exchange.held_by(db, run)

    def run(self, dictionary: Dictionary) -> Outcome:
        run, dry_run = self.as_run(dictionary.pair, dictionary.is_judged), self.terms.dry_run
        stored, held = self.stored(run) if dictionary.is_judged or dry_run else (Stored(), set())
        review, rows = Review(), list(range(len(dictionary.lines)))
        if dictionary.is_judged:
            review = reconcile(
                dictionary, stored, str(self.path), self.path.name, self.terms.reviewer
            )
            if not self.agreed(review):
                if self.terms.named and not dry_run:
                    return Outcome("import", str(run.pair), run.name, unchanged=True)
                review.decisions, review.overruled = [], []
            rows = self.news(dictionary, review, held)
        methods = dictionary.columns.get("methods")
        plain = [row for row in rows if not methods[row]] if methods else rows
        columns = listed.listed(dictionary, plain, self.path.name)
        copies = [
            evidence
            for row in (rows if methods else ())
            if (entry := dictionary.entries[row]).methods
            for evidence in listed.copies(entry, dictionary.details.get(row, {}), self.path.name)
        ]
        if dry_run:
            words = {*zip(columns["source"], columns["target"], strict=True)}
            words |= {(evidence.source, evidence.target) for evidence in copies}
            new = {entry_id(run.pair, *both) for both in words} - stored.entries.keys()
            return replace(_forecast(run, dictionary), added=len(new - stored.former_ids.keys()))
        return self.store(run, dictionary, columns, copies, review, replaces=bool(held))

    def news(self, dictionary: Dictionary, review: Review, held: set[str]) -> list[int]:
        """The rows that tell the store more than its other runs did.

        Any other is no evidence: a copy would keep an entry alive after its corpus was mended.
        """
        rows, known = (
            dictionary.entries,
            {row: entry for row, entry in review.entries.items() if entry and entry.id not in held},
        )
        own = 2 * sum(_is_as_stored(rows[row], entry) for row, entry in known.items()) > len(rows)
        if self.format == "natools" and not own:
            return list(review.entries)  # the sum of dictionaries needs all of a dump's numbers
        returned = review.edited and 2 * len(known) >= len(review.entries)

        def is_news(row: Entry, entry: Entry | None) -> bool:
            if not (row.id or row.methods):
                return True
            if entry is None:
                return not returned
            better = (row.score or 0) > (entry.score or 0) + 0.005
            return better and entry.source_lang == dictionary.pair.source and not (own or returned)

        return [
            row
            for row, entry in review.entries.items()
            if (entry and entry.id in held) or is_news(rows[row], entry)
        ]

    def agreed(self, review: Review) -> bool:
        confirm = self.terms.confirm
        if review.outdated:
            self.note(f"{review.outdated:,} rows are older than the store's decisions, which stay.")
        if not review.changes:
            return True
        if review.absent and review.edited:
            self.note(
                f"{review.absent:,} entries of the store are not in the file, and stay as they are."
                " To remove an entry, mark it rejected."
            )
        signed = any(decision.reviewer == review.reviewer for decision in review.decisions)
        if signed and review.reviewer not in (self.terms.reviewer, f"file {self.path.name}"):
            self.note(
                f"Another sheet of this name came before it, so it is signed {review.reviewer!r}."
                " To say whose it is, give --reviewer."
            )
        agreed = confirm(review.changes) if callable(confirm) else confirm
        if review.decisions and not (agreed or callable(confirm) or self.terms.dry_run):
            self.note(
                f"its {len(review.decisions):,} decisions are not applied."
                f" See them with `lexforge import {self.path}`."
            )
        return agreed or not review.decisions

    def store(
        self,
        run: Run,
        dictionary: Dictionary,
        columns: Mapping[str, Sequence[Any]],
        copies: list[Evidence],
        review: Review,
        replaces: bool,
    ) -> Outcome:
        from lexforge.store import exchange
        from lexforge.store.review import decisions

        decided = [*(each for each, _ in review.overruled), *review.restored, *review.decisions]
        gives = bool(columns["source"] or copies or replaces or not dictionary.is_judged)
        outcome = Outcome("import", str(run.pair), run.name, unchanged=True)
        if gives or decided:
            with writing(self.project) as db:
                if gives:
                    outcome = record(
                        self.project, run, copies, counts=dictionary.counts,
                        rows=exchange.listed_rows(columns), records=dictionary.signs,
                    )  # fmt: skip
                if decided:
                    before = {place: uid for place, (_, uid) in enumerate(review.overruled)}
                    decisions.decide(db, decided, reviewer_name(), before)
        if not dictionary.is_judged:
            return outcome
        tally = {
            "decisions applied": len(review.decisions),
            "earlier decisions restored": len(review.restored),
            "conflicts left as in the store": sum(c.action == "conflict" for c in review.changes),
        }
        return replace(
            _forecast(run, dictionary),
            unchanged=outcome.unchanged and not decided,
            added=(0 if outcome.unchanged else outcome.added),
            removed=outcome.removed,
            counts={**dictionary.counts, **{label: n for label, n in tally.items() if n}},
        )


def _are_sentences(sources: Sequence[str]) -> bool:
    """A few rows may be phrases, so a short file must have its full stops too."""
    sample = sources[:: len(sources) // 1000 + 1]
    if len(sample) < 5 or median(text.count(" ") for text in sample) < 3:
        return False
    stops = sum(text[-1] in ".?!" for text in sample)
    long = len(sample) >= 20 and median(text.count(" ") for text in sample) >= 4
    return long or stops >= 0.8 * len(sample)


def _forecast(run: Run, dictionary: Dictionary) -> Outcome:
    """The outcome as the file alone tells it."""
    usable: dict[tuple[str, str], bool] = {}
    for entry in dictionary.entries:
        unscored = entry.score is None and entry.status == "candidate"
        key = (entry.source, entry.target)
        usable[key] = usable.get(key, False) or unscored or entry.usable
    return Outcome(
        "import", str(run.pair), run.name,
        proposed=len(usable), usable=sum(usable.values()), counts=dictionary.counts,
    )  # fmt: skip


def _is_as_stored(row: Entry, entry: Entry) -> bool:
    """Whether a row has the score and frequency that the store gives it."""
    return entry.frequency == row.frequency and abs((entry.score or 0) - (row.score or 0)) < 0.005
