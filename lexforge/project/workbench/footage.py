"""The videos of signs: which there are, where their files are now, and which may be served."""

from __future__ import annotations

import os
import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from lexforge.project.workbench.surveys import survey
from lexforge.project.workspace import Workspace, reading
from lexforge.records import Clip, Use
from lexforge.store.inventory import names, signs
from lexforge.store.schema import Connection
from lexforge.store.workbench import filming
from lexforge.text.sign_names import sign_key, split_signs

MEDIA_FOLDER = "media"  # in the project
# A .mov is an MP4 in all but name, and browsers take it only under that name.
PLAYABLE = {
    ".mp4": "video/mp4", ".m4v": "video/mp4", ".mov": "video/mp4", ".webm": "video/webm",
    ".mkv": "video/webm", ".ogv": "video/ogg",
}  # fmt: skip
UNPLAYABLE = (".mpg", ".mpeg", ".avi", ".wmv", ".flv", ".mts", ".m2ts", ".dv", ".vob", ".3gp")

Moment = tuple[str, int]  # a sentence, by its recording and its start

_ADDRESS = re.compile(r"(?!file:)[a-z][a-z0-9+.-]+://", re.IGNORECASE)


@dataclass(frozen=True)
class Video:
    """What became of a location that the store names."""

    location: str
    state: Literal["ready", "remote", "unplayable", "missing"]
    path: Path | None = None
    sought: Sequence[Path] = ()

    @property
    def name(self) -> str:
        return re.split(r"[/\\]", self.location)[-1]

    @property
    def is_link(self) -> bool:
        return self.location.lower().startswith(("http://", "https://"))


@dataclass(frozen=True)
class Take:
    """One showing of a sign: a dictionary's clip, or a use in a corpus."""

    gloss: str
    video: Video | None = None  # none for a sign of a sequence that nobody has filmed
    clip: Clip | None = None  # none where only its sentence is timed
    sentence: Clip | None = None
    use: Use | None = None
    guess: bool = False  # in a translation


def _folders(project: Workspace) -> list[Path]:
    """Where videos may be: the project, then the folders that its owner set."""
    listed = (project.folder / Path(name).expanduser() for name in project.config.media)
    return [project.folder, *(Path(os.path.normpath(folder)) for folder in listed)]


def _places(project: Workspace, location: str) -> Iterator[Path]:
    """The place that the store names, then each ending of it under each folder of videos."""
    yield Path(os.path.normpath(project.folder / location))
    parts = [part for part in re.split(r"[/\\]", location) if part.strip(".") and ":" not in part]
    for folder in (project.folder / MEDIA_FOLDER, *_folders(project)[1:]):
        for length in range(min(len(parts), 4), 0, -1):
            yield folder.joinpath(*parts[-length:])


def _is_served(path: Path, folders: Sequence[Path]) -> bool:
    """The name is checked before the disk is, and what a link leads to after."""
    real = [folder.resolve() for folder in folders]
    if not any(path.is_relative_to(folder) for folder in (*folders, *real)):
        return False
    try:
        return path.is_file() and any(path.resolve().is_relative_to(folder) for folder in real)
    except OSError:  # a name too long, or a folder that is not ours to read
        return False


def find_video(project: Workspace, location: str) -> Video:
    """A location's file. One that browsers cannot play gives way to an MP4 or WebM of its name."""
    if _ADDRESS.match(location):
        return Video(location, "remote")
    folders, places = _folders(project), list(dict.fromkeys(_places(project, location)))
    suffix = places[0].suffix.lower()
    converted = [] if suffix in (".mp4", ".webm") else [".mp4", ".webm"]
    if suffix in (*PLAYABLE, *UNPLAYABLE):
        for place in places:
            for path in (*map(place.with_suffix, converted), place):
                if path.suffix.lower() in PLAYABLE and _is_served(path, folders):
                    return Video(location, "ready", path)
    if found := next((place for place in places if _is_served(place, folders)), None):
        return Video(location, "unplayable", found)
    beside = (folder / places[0].name for folder in (project.folder / MEDIA_FOLDER, *folders[1:]))
    return Video(location, "missing", sought=tuple(dict.fromkeys([places[0], *beside])))


def served_file(project: Workspace, location: str) -> Path | None:
    """The file to send for a location, if the store names it and it may be played."""
    if location not in survey(project).locations:
        return None
    video = find_video(project, location)
    return video.path if video.state == "ready" else None


def _of_uses(project: Workspace, gloss: str, uses: Sequence[Use]) -> Iterator[Take]:
    """Each use in the first of its recording's videos that can be played."""
    locations = {clip.location for use in uses for clip in use.sentence_clips}
    videos = {location: find_video(project, location) for location in locations}
    for use in uses:
        cameras = [videos[clip.location] for clip in use.sentence_clips]
        if cameras and use.sentence_clips[0].start_ms is not None:
            n = next((n for n, video in enumerate(cameras) if video.state == "ready"), 0)
            own = use.clips[n] if use.clips and use.clips[n].start_ms is not None else None
            yield Take(gloss, cameras[n], own, use.sentence_clips[n], use)


def _moment(use: Use) -> tuple[str, int | None]:
    return use.origin, use.sentence_clips[0].start_ms if use.sentence_clips else None


def _plays(take: Take) -> bool:
    return take.video is not None and take.video.state == "ready"


def _takes(
    project: Workspace, gloss: str, clips: Sequence[Clip], uses: Sequence[Use]
) -> list[Take]:
    """A sign's clips and then its uses. Those that play come first."""
    found = [Take(gloss, find_video(project, clip.location), clip) for clip in clips]
    found += _of_uses(project, gloss, uses)
    found.sort(key=lambda take: (not _plays(take), not take.clip))
    # A video that cannot be played says so once.
    told: dict[object, Take] = {}
    for n, take in enumerate(found):
        told.setdefault(n if _plays(take) else take.video, take)
    return list(told.values())


@dataclass(frozen=True)
class Reel:
    """What one player shows: the takes of one sign, or one take of each of several in a row."""

    glosses: str
    takes: Sequence[Take]
    sequence: bool = False


def reel(
    project: Workspace,
    db: Connection,
    lang: str,
    glosses: Sequence[str],
    first: Moment | None = None,
) -> Reel:
    """The reel for one gloss or several. One sign's uses start with the sentence `first`."""
    filmed = survey(project).filmed
    row = [sign for text in glosses for sign in ([text] if text in filmed else split_signs(text))]
    if not (shown := [sign for sign in dict.fromkeys(row) if sign in filmed]):
        return Reel(" ".join(row), [])
    clips = signs.clips(db, lang, shown)
    uses = filming.uses_at(db, lang, {place: sign for sign in shown for place in filmed[sign]})
    own = {sign: [uses[place] for place in filmed[sign]] for sign in shown}
    if first and len(row) == 1:
        [sign] = row
        there = [use for use in own[sign] if _moment(use) == first] or [
            replace(use, written=sign)
            for use in signs.uses(db, lang, names.writings_of(db, lang, sign), 2, first)
        ]
        own[sign] = list(dict.fromkeys([*there, *own[sign]]))
    takes = {sign: _takes(project, sign, clips.get(sign, ()), own[sign]) for sign in shown}
    if len(row) == 1:
        return Reel(row[0], takes[row[0]])
    best = [next((take for take in takes.get(sign, ()) if take.clip), Take(sign)) for sign in row]
    return Reel(" ".join(row), best if any(take.video for take in best) else [], sequence=True)


def reel_page(
    project: Workspace, lang: str, glosses: Sequence[str], guesses: Collection[str] = ()
) -> Reel:
    """`reel`, with the signs that a translation only guessed marked as such."""
    guessed = {s for g in guesses for s in (g, *split_signs(g))}
    with reading(project) as db:
        found = reel(project, db, lang, glosses)
    return replace(found, takes=[replace(t, guess=t.gloss in guessed) for t in found.takes])


def sentence_reel(project: Workspace, lang: str, glosses: str, sentence: Moment) -> Reel:
    """A sign as it was made in one sentence."""
    with reading(project) as db:
        words = filming.glosses_at(db, lang, sentence)
        uses = signs.uses(db, lang, words, None, sentence) if words else []
    wanted = {sign_key(sign).upper() for sign in (glosses, *split_signs(glosses))}
    own = [use for use in uses if sign_key(use.written).upper() in wanted]
    if takes := list(_of_uses(project, glosses, own)):
        return Reel(glosses, takes)
    whole = _of_uses(project, glosses, uses[:1])
    return Reel(glosses, [replace(take, clip=None) for take in whole])
