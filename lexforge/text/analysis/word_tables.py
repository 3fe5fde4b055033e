"""The built-in model's lists of words, in a file that opens in a few hundredths of a second."""

from __future__ import annotations

import gzip
import json
import zipfile
from bisect import bisect_right
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

FILE, FORMER_FILE = "tables.zip", "tables.json.gz"
_LARGE = ("lemmas", "irregular", "attested")
_SMALL = "lists.json"
_STRIDE = 2048  # bytes between two keys of the index


class SortedLines(Mapping[str, str]):
    """A dictionary that is searched as it is stored, since building one takes ten times as long.

    Each line is a key, a NUL and a value, and has a line break before and after it.
    """

    def __init__(self, lines: bytes) -> None:
        self._lines = lines
        breaks = {lines.index(b"\n", at) for at in range(0, len(lines), _STRIDE)}
        self._starts = sorted(breaks | {len(lines) - 1})
        self._keys = [lines[at : lines.index(b"\0", at) + 1] for at in self._starts[:-1]]

    def get(self, key: str, default: Any = None) -> Any:
        sought, lines = f"\n{key}\0".encode(errors="replace"), self._lines
        block = bisect_right(self._keys, sought)
        at = lines.find(sought, self._starts[block - 1], self._starts[block]) if block else -1
        return lines[at + len(sought) : lines.index(b"\n", at + 1)].decode() if at >= 0 else default

    def __getitem__(self, key: str) -> str:
        if (value := self.get(key)) is None:
            raise KeyError(key)
        return str(value)

    def __iter__(self) -> Iterator[str]:
        return iter(self.unpacked())

    def __len__(self) -> int:
        return self._lines.count(b"\0")

    def unpacked(self) -> dict[str, str]:
        cells = iter(self._lines.replace(b"\0", b"\n").decode().split("\n")[1:-1])
        return dict(zip(cells, cells, strict=True))


def write_tables(folder: Path, tables: Mapping[str, Any]) -> None:
    """The same tables always give the same bytes."""
    small = {name: table for name, table in tables.items() if name not in _LARGE}
    members = {_SMALL: json.dumps(small, ensure_ascii=False).encode()}
    for name in _LARGE:
        lines = sorted(f"\n{key}\0{value}".encode() for key, value in tables[name].items())
        members[name] = b"".join(lines) + b"\n"
    with zipfile.ZipFile(folder / FILE, "w") as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)


def read_tables(folder: Path, model_format: int) -> dict[str, Any]:
    if model_format == 1:
        return dict(json.loads(gzip.decompress((folder / FORMER_FILE).read_bytes())))
    with zipfile.ZipFile(folder / FILE) as archive:
        large = {name: SortedLines(archive.read(name)) for name in _LARGE}
        # Lemmas are looked up dozens of times for each word.
        return {**json.loads(archive.read(_SMALL)), **large, "lemmas": large["lemmas"].unpacked()}
