"""dictd databases as FreeDict and WikDict make them: an index, and a file of articles."""

from __future__ import annotations

import re
import string
from collections.abc import Iterator
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats.dictionaries.draft import Draft, equivalents
from lexforge.text import decoding, pos, unpacking

_DIGITS = string.ascii_uppercase + string.ascii_lowercase + string.digits + "+/"
_INDEX_LINE = re.compile(r"([^\t]*)\t([A-Za-z0-9+/]{1,11})\t([A-Za-z0-9+/]{1,11})(\t.*|\s*)")
_MAX_ARTICLE = 2**16  # bytes
_PRONUNCIATION = re.compile(r"(?<!\S)//?[^/]*//?(?![^\s,])")
_NUMBERED = re.compile(r"(\d{1,3})\.(?: (.*)|$)")
_REMARK = re.compile(r'["“]|(see|see also|synonyms?|antonyms?|note)\s*:', re.IGNORECASE)


def files(path: Path) -> tuple[Path, Path]:
    """The index and the articles, given either."""
    stem = path.name[: path.name.lower().rfind(unpacking.suffix(path))].lower()

    def find(suffix: str) -> Path:
        if unpacking.suffix(path) == suffix:
            return path
        names = [stem + suffix + packing for packing in ("", *unpacking.PACKED_SUFFIXES)]
        beside = sorted(file for file in path.parent.iterdir() if file.name.lower() in names)
        if not beside:
            raise InputError(
                f"has no {stem}{suffix} beside it",
                "A dictd database is an .index and a .dict file: keep the two in one folder.",
                path,
            )
        return beside[0]

    return find(".index"), find(".dict")


def _number(digits: str) -> int:
    return sum(_DIGITS.index(digit) << 6 * place for place, digit in enumerate(reversed(digits)))


def _places(index: Path) -> dict[tuple[int, int], tuple[str, int]]:
    """Each article's offset and length, with a headword and its line in the index."""
    places: dict[tuple[int, int], tuple[str, int]] = {}
    for number, line in enumerate(decoding.read_lines(index), 1):
        if match := _INDEX_LINE.fullmatch(line):
            places.setdefault((_number(match[2]), _number(match[3])), (match[1], number))
        elif line.strip():
            raise InputError(
                "is not a line of a dictd index",
                "Each needs a headword, an offset and a length, with tabs between.",
                index,
                number,
            )
    return places


def _text(article: bytes) -> str:
    try:
        return decoding.normalise(article.decode())
    except UnicodeDecodeError:
        return decoding.normalise(article.decode("cp1252", "replace"))


def _wikdict_senses(lines: list[str]) -> Iterator[str]:
    """The lines that translate. The others define the headword, in its own language."""
    if not _NUMBERED.match(lines[0]):
        lines = ["1. " + lines[0]]
    expected, definition_follows = 1, False
    for line, following in zip(lines, [*lines[1:], ""], strict=True):
        match = _NUMBERED.match(line)
        # A definition may open with a number too, and then the true sense comes after it.
        repeated = expected > 1 and following.startswith(f"{expected}. ")
        if match and int(match[1]) == expected and not (definition_follows or repeated):
            expected += 1
            yield re.sub(r" \d+\.$", "", match[2] or "")
        definition_follows = re.search(r" \d+\.$", line) is not None


def _freedict_senses(lines: list[str]) -> Iterator[str]:
    for line in map(str.strip, lines):
        if not _REMARK.match(line):
            yield (match[2] or "") if (match := _NUMBERED.match(line)) else line


def read(draft: Draft) -> None:
    index, articles = files(draft.path)
    places, content = _places(index), unpacking.read_bytes(articles)
    senses = _freedict_senses
    found = []
    for (start, length), (headword, line) in sorted(places.items()):
        if start + length > len(content) or (start and content[start - 1] not in b"\r\n"):
            raise InputError(
                f"does not match {articles.name}",
                "Get both files again, and do not edit them: the index counts bytes.",
                index,
                line,
            )
        article = content[start : start + min(length, _MAX_ARTICLE)]
        if not re.match("00-?database", headword):
            found.append((line, _text(article)))
        elif b"WikDict" in article:
            senses = _wikdict_senses
    for line, text in found:
        head, *body = [row for row in text.split("\n") if row.strip()] or [""]
        label = re.search(r"<([^<>]*)>", head)
        tag = pos.ud_tag(label[1]) if label else ""
        sources = equivalents(_PRONUNCIATION.sub("", head))
        targets = [word for sense in senses(body or [""]) for word in equivalents(sense)]
        if not (sources and targets):
            draft.skip("entries with no translation")
        for source in sources[:20]:
            for target in targets:
                draft.add(line, {"source": source, "target": target, "pos": tag})
