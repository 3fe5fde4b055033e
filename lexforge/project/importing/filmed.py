"""Importing a folder of videos, each named for the sign that it shows."""

from __future__ import annotations

import hashlib
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.dictionaries.videos import filmed_signs
from lexforge.languages import Pair, is_signed
from lexforge.project.lexicon import Spellings
from lexforge.project.runs import record, run_name
from lexforge.project.workspace import Workspace, reading
from lexforge.records import Outcome, Run

_SHOWN = 8


def _numbered(project: Workspace, language: str) -> dict[str, str]:
    """The signs by the names that Signbank gives their videos: the gloss and its id."""
    if not project.db.exists():
        return {}
    from lexforge.store.inventory import signs

    with reading(project) as db:
        records = [each for own in signs.listed(db, language).values() for each in own]
    return {f"{r.written}-{name.partition(':')[2]}": r.written for r in records for name in r.ids}


def import_videos(
    project: Workspace, path: Path, files: list[Path], pair: Pair, dry_run: bool
) -> Outcome:
    """Give signs the videos in a folder, or the one at `path`, in place of those that it gave."""
    language = next(filter(is_signed, reversed(pair)), None)
    if language is None:
        problem = f"holds videos of signs, and {pair} has no sign language"
        raise InputError(problem, "Give --pair, such as pt-lgp.", path)
    spellings, numbered = Spellings.of(project, pair, language), _numbered(project, language)
    records, new = filmed_signs(
        files, language, project.folder, lambda name: spellings.spelled(name) or numbered.get(name)
    )
    name = run_name(project, path)
    listing = repr([(each.written, each.clips) for each in records]).encode(errors="replace")
    run = Run(
        "import", pair, name, {"format": "videos"}, {name: hashlib.sha256(listing).hexdigest()}
    )
    counts = {
        "videos": len(files),
        "signs filmed": len(records),
        "signs new to the lexicon": len(new),
    }
    example = f"{records[0].clips[0].location} as {records[0].written}"
    project.reporter.note(
        f"{path.name}: Reading each video's name as its gloss, such as {example}."
    )
    if new:
        more = f" and {len(new) - _SHOWN:,} more" if len(new) > _SHOWN else ""
        project.reporter.note(
            f"{path.name}: No entry has these signs yet: {', '.join(new[:_SHOWN])}{more}."
            " If one is a known sign, join the two with `lexforge sign rename`."
        )
    counts = {label: count for label, count in counts.items() if count}
    if dry_run:
        return Outcome("import", str(pair), name, counts=counts)
    return record(project, run, counts=counts, records=records)
