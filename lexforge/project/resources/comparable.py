"""Comparable text as counts of dependencies: read or parsed in parallel, and cached."""

from __future__ import annotations

import gzip
import hashlib
import json
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from lexforge.errors import InputError, LexforgeError
from lexforge.formats.corpora.conllu import parse_conllu
from lexforge.project.resources.analysers import analyser_for
from lexforge.project.runs import run_name
from lexforge.project.workspace import Workspace, cache_dir
from lexforge.text.analysis import Analyser
from lexforge.text.decoding import read_lines
from lexforge.text.unpacking import checksum, files_in, suffix
from lexforge.text.writing import replacing
from lexforge.triangulate.dependencies import Dependency, count_dependencies
from lexforge.version import __version__
from lexforge.workers import Workers

_SHARD_LINES = 40_000  # of CoNLL-U
_SHARD_CHARACTERS = 100_000  # of raw text
_TEXT = ("", ".txt", ".text")

Shard = tuple[int, list[str]]  # how many lines come before these


@dataclass(frozen=True)
class Comparable:
    """A monolingual corpus, not yet read."""

    language: str
    name: str
    files: dict[Path, str]  # each with a checksum of its bytes and of what parses it
    analyser: Analyser | None

    @property
    def checksum(self) -> str:
        return hashlib.sha256(" ".join(self.files.values()).encode()).hexdigest()


def _is_parsed(file: Path) -> bool:
    if suffix(file) in (".conllu", ".conll"):
        return True
    first = next((line for line in read_lines(file) if line.strip() and line[0] != "#"), "")
    return first.rstrip().count("\t") == 9


def texts_in(path: Path) -> list[Path]:
    """The file itself, or a folder's text and CoNLL-U files, without their notes and licences."""
    if not path.is_dir():
        return [path]
    return [
        file
        for file in files_in(path)
        if suffix(file) in (*_TEXT, ".conllu", ".conll")
        and not file.name.upper().startswith(("README", "LICENSE", "LICENCE", "SOURCE.", "COPYING"))
    ]


def comparable(project: Workspace, language: str, path: Path) -> Comparable:
    """The corpus in a file or folder. Raw text is refused if nothing can parse its language."""
    sums = {file: checksum(file) for file in texts_in(path)}
    if not sums:
        raise InputError("holds no text", "Put .txt or .conllu files in it.", path)
    raw = [file for file in sums if not _is_parsed(file)]
    analyser = analyser_for(project, language) if raw else None
    if analyser:
        if not analyser.parses:
            raise InputError(
                f"is raw text, and there is no parser for {language}",
                f"Give it as CoNLL-U, or run: lexforge fetch stanza-{language}",
                raw[0],
            )
        sums |= {file: f"{sums[file]} {analyser.signature}" for file in raw}
    return Comparable(language, run_name(project, path), sums, analyser)


def _shards(file: Path, parsed: bool) -> Iterator[Shard]:
    """CoNLL-U is cut between sentences, and raw text between lines."""
    lines: list[str] = []
    before = size = 0
    for line in read_lines(file):
        lines.append(line)
        size += len(line)
        if (len(lines) >= _SHARD_LINES and not line) if parsed else size >= _SHARD_CHARACTERS:
            yield before, lines
            before, lines, size = before + len(lines), [], 0
    yield before, lines


def _count_parsed(shard: Shard, file: Path) -> Counter[Dependency]:
    try:
        return count_dependencies(parse_conllu(shard[1], file))
    except InputError as error:
        raise InputError(error.problem, error.remedy, file, shard[0] + (error.line or 0)) from None


def _count_raw(shard: Shard, analyser: Analyser) -> Counter[Dependency]:
    texts = analyser.analyse(line for line in shard[1] if line.strip())
    return count_dependencies(sentence for sentences in texts for sentence in sentences)


def _count(
    project: Workspace, file: Path, analyser: Analyser | None, workers: Workers
) -> Counter[Dependency]:
    parsed = analyser is None or _is_parsed(file)
    shards = _shards(file, parsed)
    if parsed:
        parts = workers.map(_count_parsed, shards, file, processes=True)
    else:
        parts = workers.map(_count_raw, shards, analyser, processes=True)
    counts: Counter[Dependency] = Counter()
    task, found = f"Dependencies in {file.name}", 0
    for part in parts:
        counts.update(part)
        project.reporter.progress(task, found := found + part.total())
    project.reporter.progress(task, found, found)
    return counts


def dependencies(project: Workspace, corpus: Comparable, workers: Workers) -> Counter[Dependency]:
    """The corpus's dependencies. Each file's are kept in the cache, where that can be written."""
    total: Counter[Dependency] = Counter()
    for file, signature in corpus.files.items():
        key = hashlib.sha256(f"{__version__} {signature}".encode()).hexdigest()[:32]
        cached = cache_dir() / "dependencies" / f"{key}.json.gz"
        try:
            rows = json.loads(gzip.decompress(cached.read_bytes()))
            counts = Counter({tuple(words): count for *words, count in rows})
        except (OSError, EOFError, ValueError):
            counts = _count(project, file, corpus.analyser, workers)
            content = json.dumps([(*words, count) for words, count in counts.items()])
            with suppress(OSError, LexforgeError):
                cached.parent.mkdir(parents=True, exist_ok=True)
                with replacing(cached) as out:
                    out.write(gzip.compress(content.encode(), 1))
        total.update(counts)
    return total
