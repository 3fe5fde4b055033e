"""NATools' dumps of probabilistic dictionaries. They are Perl, and are parsed but never run."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lexforge.errors import InputError
from lexforge.formats.dictionaries.draft import Draft
from lexforge.formats.dictionaries.entry_fields import by_source, packed, unpacked
from lexforge.formats.dictionaries.probabilities import NULL, Probabilities
from lexforge.records import REJECTED, Entry
from lexforge.text.decoding import normalise, read_text
from lexforge.text.writing import writing_text

MAX_TRANSLATIONS = 8  # of a word, the null one among them
_MAX_DEPTH = 3  # a dictionary, a word, its translations
_TOKEN = re.compile(
    r"""(?P<space>\s+)
      | (?P<comment>\#.*)
      | (?P<string>"(?:[^"\\\n]|\\.)*+" | '(?:[^'\\\n]|\\.)*+')
      | (?P<word>[-+]?[\w.]+(?:(?<=[eE])[-+]\d+)?)
      | (?P<variable>\$\w+)
      | (?P<mark>=>|.)""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r"\\(?:x\{([0-9a-fA-F]{1,6})\}|x([0-9a-fA-F]{2})|([0-7]{3})|(.))")
_REMEDY = "A dump holds only strings, numbers and braces. Write it again with nat-dumpDicts."


class _Token(NamedTuple):
    kind: str
    text: str
    line: int


def _unescaped(found: re.Match[str]) -> str:
    if found[4]:
        return " " if found[4] in "tnr" else found[4]
    point = int(found[3], 8) if found[3] else int(found[1] or found[2], 16)
    return "\ufffd" if point > 0x10FFFF or 0xD800 <= point <= 0xDFFF else chr(point)


def _string(token: _Token) -> str:
    if token.kind == "word":
        return token.text
    if token.text[0] == "'":
        return re.sub(r"\\([\\'])", r"\1", token.text[1:-1])
    body = token.text[1:-1]
    return normalise(_ESCAPE.sub(_unescaped, body)) if "\\" in body else body


class _Parser:
    """`$NAME = { key => value, … };` any number of times, where a value is a number or a hash."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.own: dict[int, dict[str, str]] = {}  # the fields in lexforge's comments, by line
        self._tokens = self._scan(read_text(path))
        self.token = next(self._tokens)

    def _scan(self, text: str) -> Iterator[_Token]:
        line = 1
        for found in _TOKEN.finditer(text):
            if found.lastgroup == "space":
                line += found[0].count("\n")
            elif found.lastgroup != "comment":
                yield _Token(found.lastgroup or "", found[0], line)
            elif own := unpacked(found[0].removeprefix("# ")):
                self.own[line] = own
        while True:
            yield _Token("end", "", line)

    def take(self, what: str, *allowed: str) -> _Token:
        """The next token, which must be of one of these kinds or be one of these marks."""
        token = self.token
        if (token.text if token.kind == "mark" else token.kind) not in allowed:
            found = repr(token.text[:30]) if token.text else "the end of the file"
            raise InputError(f"expected {what}, found {found}", _REMEDY, self.path, token.line)
        self.token = next(self._tokens)
        return token

    def hashes(self) -> Iterator[dict[str, tuple[int, Any]]]:
        while self.token.kind != "end":
            if self.token.text in ("use", "no"):  # use utf8;
                while self.token.kind == "word":
                    self.take("a word", "word")
            elif self.token.text == "1":
                self.take("1", "word")
            else:
                if self.token.text in ("our", "my"):
                    self.take("our", "word")
                self.take("a dictionary such as $DIC1", "variable")
                self.take("=", "=")
                yield self.hash(1)
            self.take(";", ";", "end")

    def hash(self, depth: int) -> dict[str, tuple[int, Any]]:
        """Each key with its line and its value."""
        self.take("{", "{")
        items: dict[str, tuple[int, Any]] = {}
        while self.token.text != "}":
            key = self.take("a word in quotation marks", "string", "word")
            self.take("=>", "=>")
            nested = self.token.text == "{" and depth < _MAX_DEPTH
            items[_string(key)] = (key.line, self.hash(depth + 1) if nested else self.number())
            if self.token.text != "}":
                self.take("a comma", ",")
        self.take("}", "}")
        return items

    def number(self) -> float:
        token = self.take("a number", "word", "string")
        try:
            if 0 <= (value := float(_string(token))) < 2**53:
                return value
        except ValueError:
            pass
        raise InputError(
            f"{token.text[:30]} is not a count or a probability", _REMEDY, self.path, token.line
        )


def _direction(
    words: dict[str, tuple[int, Any]], path: Path
) -> tuple[Probabilities, dict[tuple[str, str], int]]:
    """One of the dump's dictionaries, and the line of each pair."""
    found, lines = Probabilities(), {}
    for word, (line, body) in words.items():
        parts = {key: value for key, (_, value) in body.items()} if isinstance(body, dict) else {}
        count, translations = parts.get("count"), parts.get("trans", {})
        if not (isinstance(count, float) and isinstance(translations, dict)):
            raise InputError(f"{word!r} needs a `count` and a `trans`", _REMEDY, path, line)
        found.counts[word] = int(count)
        row = found.translations[word] = {}
        for translation, (line, p) in translations.items():
            if p > 1.001:
                raise InputError(f"{p:g} is not a probability", _REMEDY, path, line)
            row[NULL if translation == "(null)" else translation] = min(p, 1.0)
            lines[word, translation] = line
    return found, lines


def _score(probabilities: Sequence[float], count: int) -> float:
    """The mean of the known directions, held back so that a word seen once is never usable."""
    return math.fsum(probabilities) / len(probabilities) * count / (count + 1.5)


def read(draft: Draft) -> None:
    parser = _Parser(draft.path)
    directions = [_direction(words, draft.path) for words in parser.hashes()]
    if len(directions) > 2:
        raise InputError(
            "holds more than two dictionaries", "Keep each dump in a file of its own.", draft.path
        )
    empty: tuple[Probabilities, dict[tuple[str, str], int]] = (Probabilities(), {})
    (forward, lines), (backward, back_lines) = [*directions, empty, empty][:2]
    draft.counts["source words in the corpus"] = sum(forward.counts.values())
    draft.counts["target words in the corpus"] = sum(backward.counts.values())
    if parser.own:
        back_lines = {}  # an export's second dictionary only mirrors its first
    lines = {(source, target): line for (target, source), line in back_lines.items()} | lines
    for (source, target), line in sorted(lines.items(), key=lambda item: item[1]):
        row = {"source": source, "target": target}
        there, back = forward.translations.get(source, {}), backward.translations.get(target, {})
        facts = {
            "p_target": there.get(target),
            "p_source": back.get(source),
            "source_count": forward.counts.get(source),
            "target_count": backward.counts.get(target),
            "null": there.get(NULL),
            "target_null": back.get(NULL),
        }
        details = {name: value for name, value in facts.items() if value is not None}
        if own := parser.own.pop(line, None):
            draft.add(line, own | row, **details)
        elif {source, target}.isdisjoint((NULL, "(null)", "")):
            known = [there.get(target, 0.0), *([back.get(source, 0.0)] if back else [])]
            count = forward.counts.get(source, 0)
            row |= {
                "score": f"{_score(known, count):.4f}",
                "frequency": str(count),
                "reason": f"with probability {known[0]:.2f} in {count:,} uses of the word",
            }
            draft.add(line, row, **details)
    for line, own in parser.own.items():
        if "source" in own:
            draft.add(line, own)


def _quoted(word: str) -> str:
    return '"' + re.sub(r'([\\$@"])', r"\\\1", word) + '"'


def _row(word: str, scores: Mapping[str, float], learned: Probabilities) -> list[tuple[str, float]]:
    """A word's likeliest translations. Where no corpus gave probabilities, scores share out 1."""
    known = learned.translations.get(word, {})
    row = {other: p for other, p in known.items() if other in scores or other == NULL}
    rest = {other: score for other, score in scores.items() if other not in row}
    spare = max(0.0, 1 - sum(known.values())) / max(1.0, sum(rest.values()))
    row |= {other: score * spare for other, score in rest.items()}
    return sorted(row.items(), key=lambda item: (-item[1], item[0]))[:MAX_TRANSLATIONS]


def write(
    path: Path, entries: Sequence[Entry], learned: tuple[Probabilities, Probabilities]
) -> None:
    """Write both directions. Comments hold the other fields, and entries that have no room."""
    forward: dict[str, dict[str, float]] = {}
    backward: dict[str, dict[str, float]] = {}
    for entry in entries:
        if entry.status != REJECTED:
            forward.setdefault(entry.source, {})[entry.target] = entry.score or 0.0
            backward.setdefault(entry.target, {})[entry.source] = entry.score or 0.0
    unwritten = {(entry.source, entry.target): entry for entry in entries}
    frequencies = {
        word: max(e.frequency for e in group) for word, group in by_source(entries).items()
    }
    with writing_text(path) as file:
        file.write("use utf8;\n")
        for number, (words, probabilities) in enumerate(
            zip((forward, backward), learned, strict=True), 1
        ):
            file.write(f"$DIC{number} = {{\n")
            for word, scores in words.items():
                count = probabilities.counts.get(word) or (number == 1 and frequencies[word]) or 1
                file.write(f"  {_quoted(word)} => {{\n    count => {count},\n    trans => {{\n")
                for other, p in _row(word, scores, probabilities):
                    own = unwritten.pop((word, other), None) if number == 1 else None
                    comment = f"  # {packed(own, 'source', 'target')}" if own else ""
                    file.write(f"      {_quoted(other)} => {p:.6f},{comment}\n")
                file.write("    },\n  },\n")
            file.write("};\n")
        file.writelines(f"# {packed(entry)}\n" for entry in unwritten.values())
