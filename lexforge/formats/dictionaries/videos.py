"""A folder of videos that are named by gloss, and where a dictionary's videos lie."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from functools import cached_property
from pathlib import Path, PureWindowsPath
from urllib.parse import unquote, urlsplit

from lexforge.records import Clip, SignRecord
from lexforge.text.decoding import normalise
from lexforge.text.unpacking import VIDEO_SUFFIXES, visible_files

# What a second take or a copy adds to a name: CASA (2), CASA_take2, CASA - frente.
_TAKE = re.compile(r"(?: \(\d+\)|[-_ ]+(?:take|v|cam)[-_ ]?\d+| - .+)$", re.IGNORECASE)


def videos_below(folder: Path) -> list[Path]:
    return [file for file in visible_files(folder) if file.suffix.lower() in VIDEO_SUFFIXES]


def location_of(file: Path, home: Path) -> str:
    """A path from the project's folder. Links are not followed, as they may be all that moves."""
    file = Path(os.path.abspath(file))  # noqa: PTH100
    file = file if file.is_relative_to(home) else file.parent.resolve() / file.name
    try:
        return Path(os.path.relpath(file, home)).as_posix()
    except ValueError:  # on another drive
        return file.as_posix()


def filmed_signs(
    files: list[Path], language: str, home: Path, known: Callable[[str], str | None]
) -> tuple[list[SignRecord], list[str]]:
    """A record for each sign that a file is named for, and the names that are new.

    `known` gives the lexicon's spelling of a name, if it has that sign.
    """
    clips: dict[str, list[Clip]] = {}
    new = {}
    for file in files:
        name = " ".join(normalise(file.stem).encode(errors="replace").decode().split())
        readings = (name, name.replace(" ", "-"), unquote(name), _TAKE.sub("", name))
        if not (sign := next(filter(None, map(known, readings)), None)):
            sign = new[name] = name
        clips.setdefault(sign, []).append(Clip(location_of(file, home)))
    return [SignRecord(language, sign, clips=own) for sign, own in clips.items()], list(new)


class Finder:
    """Finds the videos that a dictionary in `folder` names, wherever its author kept them."""

    def __init__(self, folder: Path, home: Path) -> None:
        self.folder, self.home = folder, home
        self.missing: list[str] = []

    @cached_property
    def _by_name(self) -> dict[str, list[Path]]:
        """The videos in the dictionary's folder and the project's, and two levels below them."""
        found: dict[str, list[Path]] = {}
        for base in dict.fromkeys((self.folder.resolve(), self.home)):
            for file in (file for depth in range(3) for file in base.glob("*/" * depth + "*")):
                if file.suffix.lower() in VIDEO_SUFFIXES:
                    for name in (file.name, file.stem):
                        same = found.setdefault(normalise(name).lower(), [])
                        same += [file] * (file not in same)
        return found

    def __call__(self, written: str) -> str:
        if re.match("https?://", written, re.IGNORECASE):
            return written
        if written.startswith("file:"):
            written = unquote(urlsplit(written).path)
        path = written.replace("\\", "/")
        places = [self.folder / path, self.home / path]
        if found := next(filter(os.path.isfile, places), None):
            return location_of(found, self.home)
        if len(alike := self._by_name.get(PureWindowsPath(path).name.lower(), [])) == 1:
            return location_of(alike[0], self.home)
        self.missing.append(written)
        elsewhere = PureWindowsPath(path).drive or path.startswith("/")
        return location_of(self.folder / Path(path).name if elsewhere else places[0], self.home)
