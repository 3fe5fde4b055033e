"""Which files translate each other, going by their names."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from lexforge.languages import Pair
from lexforge.text.decoding import fold
from lexforge.text.language_names import language_named, language_tagged
from lexforge.text.unpacking import PACKED_SUFFIXES, files_in


def _shared_name(file: Path, folder: Path, code: str) -> tuple[str, bool]:
    """A file's name without the last mention of its language, and whether it had one."""
    name = file.relative_to(folder)
    name = name.with_suffix("") if name.suffix.lower() in PACKED_SUFFIXES else name
    parts = re.findall(r"[^\W_]+", fold(name.as_posix()).removesuffix(".txt"))
    for i in reversed(range(len(parts))):
        if code in (language_named(parts[i]), language_tagged(parts[i])):
            return " ".join(parts[:i] + parts[i + 1 :]), True
    return " ".join(parts), False


def sides_in(folder: Path, files: Iterable[Path], pair: Pair) -> list[tuple[Path, Path]]:
    """Files of one folder that differ only in their language: `news.pt` and `news.en`."""
    found: list[dict[str, Path]] = [{}, {}]
    for file in files:
        for side, code in enumerate(pair):
            name, marked = _shared_name(file, folder, code)
            if marked:
                found[side].setdefault(name, file)
    both = ((file, found[1].get(name, file)) for name, file in found[0].items())
    return [(source, target) for source, target in both if source != target]


def sides_across(
    source: Path, target: Path, pair: Pair
) -> tuple[list[tuple[Path, Path]], list[Path]]:
    """Files of two folders that have the same name, language apart; then those left alone."""
    found: dict[str, tuple[list[Path], list[Path]]] = defaultdict(lambda: ([], []))
    for side, (folder, code) in enumerate(zip((source, target), pair, strict=True)):
        other = (target, source)[side]
        for file in files_in(folder):
            relative = file.relative_to(folder)
            same = (other / relative).is_file()
            found[f"/{relative}" if same else _shared_name(file, folder, code)[0]][side].append(
                file
            )
    matched = [
        (left[0], right[0]) for left, right in found.values() if len(left) == len(right) == 1
    ]
    alone = [
        f
        for left, right in found.values()
        if not len(left) == len(right) == 1
        for f in left + right
    ]
    return matched, alone
