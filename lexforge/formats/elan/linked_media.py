"""Finding the videos that an annotation file names, which seldom are where its author had them."""

from __future__ import annotations

import os
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import islice
from pathlib import Path, PurePosixPath
from typing import NamedTuple
from urllib.parse import unquote

from lexforge.records import Media
from lexforge.text.unpacking import VIDEO_SUFFIXES

_SOUND = (".wav", ".mp3", ".m4a", ".aif", ".aiff", ".flac", ".ogg")
_MOST = 32  # cameras


class Linked(NamedTuple):
    """A media file as ELAN describes it."""

    url: str
    relative_url: str = ""
    mime_type: str = ""
    time_origin_ms: int = 0


def _is_address(url: str) -> bool:
    return url.lower().startswith(("http://", "https://"))


def _local(url: str) -> str:
    """`file:///C:/a.mp4` is `C:/a.mp4`, and `file:./a.mp4` is `./a.mp4`."""
    path = re.sub(r"(?i)^file:(//(localhost)?(?=/))?", "", url.strip().replace("\\", "/"))
    return re.sub(r"^/+(?=[A-Za-z]:/|\.\.?/)", "", path)


def _key(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


class _Contents(NamedTuple):
    videos: dict[str, list[Path]]  # by the key of the name without its extension
    folders: list[Path]


def _contents(folder: Path) -> _Contents:
    try:
        return _listed(folder, folder.stat().st_mtime_ns)
    except OSError:
        return _Contents({}, [])


@lru_cache(maxsize=64)  # a folder of thousands of recordings is asked once for each
def _listed(folder: Path, version: int) -> _Contents:
    found = _Contents({}, [])
    for entry in sorted(entry for entry in folder.iterdir() if entry.name[0] != "."):
        if entry.suffix.lower() in VIDEO_SUFFIXES:
            found.videos.setdefault(_key(entry.stem), []).append(entry)
        elif not entry.suffix and entry.is_dir():
            found.folders.append(entry)
    return found


def _nearby(name: str, folder: Path) -> Path | None:
    """A video of this name in or just below a folder, or one converted to another format."""
    stem, places = _key(PurePosixPath(name).stem), [folder, *_contents(folder).folders[:20]]
    found = [_contents(place).videos.get(stem, []) for place in places]
    # Cameras name their files alike, so several folders with the name tell nothing.
    homes = [files for files in found[1:] if files]
    files = found[0] or (homes[0] if len(homes) == 1 else [])
    return min(
        files,
        key=lambda e: (_key(e.name) != _key(name), VIDEO_SUFFIXES.index(e.suffix.lower())),
        default=None,
    )


def _location(linked: Linked, folder: Path) -> str:
    urls = [url for url in (linked.relative_url, linked.url) if url.strip()]
    paths = [form for url in urls if not _is_address(url) for form in (unquote(url), url)]
    paths = [path for path in map(_local, paths) if "\0" not in path]
    # To look for a file on a share would call on a machine that only this file vouches for.
    places = [Path(os.path.normpath(folder / p)) for p in paths if not p.startswith("//")]
    found = next(filter(os.path.isfile, places), None)
    name = PurePosixPath(paths[0] if paths else unquote(urls[0].partition("?")[0])).name
    if found := found or _nearby(name, folder):
        return found.as_posix()
    if address := next(filter(_is_address, urls), None):
        return address.strip()
    # Where it will be found, once it is copied there.
    relative = bool(paths) and not re.match(r"/|[A-Za-z]:|\w+://", paths[0])
    return (places[0] if relative else folder / name).as_posix()


def videos(links: Iterable[Linked], beside: Path) -> tuple[Media, ...]:
    """The videos among a file's media, each at its full path, or at its address."""
    folder = beside.absolute().parent
    found: dict[str, int] = {}
    for linked in islice(links, _MOST):
        url = (linked.relative_url or linked.url).strip()
        if url and not (linked.mime_type.startswith("audio") or url.lower().endswith(_SOUND)):
            found.setdefault(_location(linked, folder), linked.time_origin_ms)
    return tuple(Media(*item) for item in found.items())


def video_beside(path: Path) -> tuple[Media, ...]:
    """The video that shares a file's name, as `talk.mp4` does that of `talk.pt.srt`."""
    parts = path.name.split(".")
    names = (".".join([*parts[:count], "mp4"]) for count in range(len(parts) - 1, 0, -1))
    found = next(filter(None, (_nearby(name, path.absolute().parent) for name in names)), None)
    return (Media(found.as_posix()),) if found else ()


def from_home(media: Iterable[Media], home: Path | None) -> tuple[Media, ...]:
    """With paths from the project's folder for those that lie in it, so that it can be moved."""

    def shortened(location: str) -> str:
        if home is None or _is_address(location):
            return location
        path = Path(os.path.normpath(location))
        forms = (path, Path(os.path.realpath(path.parent), path.name))
        inside = (form.relative_to(home) for form in forms if form.is_relative_to(home))
        return next(inside, path).as_posix()

    return tuple(Media(shortened(location), origin) for location, origin in media)
