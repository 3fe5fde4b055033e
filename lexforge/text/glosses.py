"""Unit notation: a line of glosses as units, each with a kind and one spelling."""

from __future__ import annotations

import re
import tomllib
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

from lexforge.errors import InputError
from lexforge.languages import is_signed
from lexforge.text.decoding import fold, normalise, read_text

KINDS = (
    "sign", "pointing", "possessive", "spelled", "name", "classifier", "compound", "depicting",
    "number", "list", "gesture",
)  # fmt: skip

_BRACKETS = r"(){}\[\]"
_PIECE = re.compile(
    rf"""\[(?P<depicting>[^\[\]]{{0,500}})\]
      | \((?P<remark>[^{_BRACKETS}]{{0,200}})\)
      | (?P<brace>[{{}}])
      | (?P<word>[^\s{_BRACKETS}]+(?:\([^\s{_BRACKETS}]{{1,40}}\):[^\s{_BRACKETS}]+)?)""",
    re.VERBOSE,
)
_ARGUMENT = re.compile(rf"\s*\(([^{_BRACKETS}]{{0,200}})\)")
_CORE = re.compile(r"[^\W_](?:.*[^\W_])?%?")
_LETTER_BY_LETTER = re.compile(r"[^\W\d_](?:-[^\W\d_])+")
_NUMBER = re.compile(r"\d+(?:[.,/-]\d+)*%?")


@dataclass(frozen=True, slots=True)
class Unit:
    """One unit of a gloss line."""

    text: str  # as entries spell it, with no spaces: NÃO-SABER, IX(ele), DT(A-N-A)
    kind: str = "sign"  # one of KINDS
    argument: str = ""  # what a label's brackets hold: `ele` in IX ( ele )
    marks: tuple[str, ...] = ()  # non-manual marks and remarks: q, NÃO, 2M, loc
    doubtful: bool = False  # the annotator put a question mark on it
    start: int = 0  # characters into the line
    end: int = 0


class Notation:
    """A corpus's conventions for glosses; `notation.toml` beside this module explains them."""

    def __init__(self, settings: Mapping[str, Any]) -> None:
        self.labels = {label.upper(): kind for label, kind in settings["labels"].items()}
        self.forms = {kind: _any_of(starts) for kind, starts in settings["forms"].items()}
        self.doubt = _any_of(settings["doubts"])
        self.no_sign = _any_of([*settings["doubts"], *settings["events"]])
        self.mouthings = frozenset(settings["mouthings"])
        self.prefix_marks = tuple(filter(None, settings["prefix_marks"]))
        self.suffix_marks = tuple(filter(None, settings["suffix_marks"]))
        self.spelling_label = str(settings["spelling_label"])


def _any_of(patterns: list[str]) -> re.Pattern[str]:
    return re.compile("|".join(f"(?:{pattern})" for pattern in patterns) or "(?!)")


@cache
def _default_notation() -> Notation:
    return read_notation()


def read_notation(path: Path | None = None) -> Notation:
    """The usual conventions, overlaid by those of a file."""
    settings = tomllib.loads(read_text(Path(__file__).with_name("notation.toml")))
    remedy = "The manual's page on corpora lists the keys."
    try:
        for key, value in (tomllib.loads(read_text(path)) if path else {}).items():
            if key not in settings:
                raise InputError(f"unknown key {key!r}", remedy, path)
            if not _same_shape(value, settings[key]):
                raise InputError(f"{key!r} has the wrong type of value", remedy, path)
            settings[key] = settings[key] | value if isinstance(value, dict) else value
        notation = Notation(settings)
    except (tomllib.TOMLDecodeError, re.error) as error:
        raise InputError(f"is not a valid notation file ({error})", remedy, path) from None
    for kind in (*notation.labels.values(), *notation.forms):
        if kind not in KINDS:
            raise InputError(f"unknown kind {kind!r}", f"Use one of {', '.join(KINDS)}.", path)
    return notation


def _same_shape(value: object, model: object) -> bool:
    if isinstance(model, dict) and isinstance(value, dict):
        return all(_same_shape(item, next(iter(model.values()))) for item in value.values())
    if isinstance(model, list) and isinstance(value, list):
        return all(isinstance(item, str) for item in value)
    return isinstance(model, str) and isinstance(value, str)


def _hyphenated(text: str) -> str:
    """One spelling for the ways of joining words: spaces, `_` and `-`."""
    return re.sub(r"[\s_\-–?#=*]+", "-", text).strip("-")


@lru_cache(maxsize=100_000)
def _word(written: str, notation: Notation) -> Unit | None:
    """A run of text with no spaces as a unit, or None if it names no sign."""
    if notation.no_sign.fullmatch(written):
        return None
    written = written.strip(",;.!")
    for kind, form in notation.forms.items():
        if form.match(written):
            return Unit(written.replace("?", ""), kind, doubtful="?" in written)
    marks, doubtful = [], "?" in written
    doubt = notation.doubt.match(written)
    if doubt and doubt[0].islower() and written[doubt.end() :].isupper():  # xxxFINGIR
        written, doubtful = written[doubt.end() :], True
    for prefix in notation.prefix_marks:
        if written.startswith(prefix):
            marks.append(prefix.strip("-"))
            written = written.removeprefix(prefix)
    for ending in notation.suffix_marks:
        if written.endswith(ending):
            marks.append(ending.strip("-"))
            written = written.removesuffix(ending)
    core = _CORE.search(written)
    if core is None or written.endswith("-"):  # a final hyphen marks a false start
        return None
    if _NUMBER.fullmatch(core[0]):
        return Unit(core[0], "number", "", tuple(marks), doubtful)
    # APARECER/SURGIR is one sign with two glosses.
    text = _hyphenated(core[0].partition("/")[0].replace("+_", "_").rstrip("+"))
    if notation.no_sign.fullmatch(text):
        return None
    kind = "spelled" if _LETTER_BY_LETTER.fullmatch(text) else "sign"
    return Unit(text, kind, "", tuple(marks), doubtful)


def _labelled(label: str, written: str, notation: Notation) -> Unit | None:
    """`IX ( ele )` and its like."""
    kind, doubtful = notation.labels[label], "?" in written
    core = _CORE.search(written)
    if core is None or notation.no_sign.fullmatch(core[0]):
        return Unit(label, kind, doubtful=doubtful) if kind == "pointing" else None
    argument = _hyphenated(re.sub(r"\s*([+,])\s*", r"\1", core[0]).replace("//", " "))
    if kind == "number" and _NUMBER.fullmatch(argument):
        return Unit(argument, kind, argument, doubtful=doubtful)
    if kind == "spelled":
        argument = "-".join(filter(str.isalnum, argument.upper()))
    elif kind == "compound":
        argument = argument.upper()
    elif kind != "name":
        argument = argument.lower()
    return Unit(f"{label}({argument})", kind, argument, doubtful=doubtful)


def _depicting(inside: str, notation: Notation) -> Unit | None:
    """`[ ABRIR_PORTA ]`: whatever the brackets hold is one unit."""
    parts = read_glosses(inside, notation)
    if not parts:
        return None
    if len(parts) == 1 and parts[0].kind != "sign":
        return parts[0]
    text = "-".join(part.argument or part.text for part in parts)
    marks = tuple(mark for part in parts for mark in part.marks)
    return Unit(text, "depicting", "", marks, "?" in inside)


def _pieces(line: str, notation: Notation) -> Iterator[tuple[Unit | str | None, int, int]]:
    """Units; braces and `(remarks)` as strings; None for what names no sign."""
    position = 0
    while found := _PIECE.search(line, position):
        position = found.end()
        piece: Unit | str | None = found[0]
        if found.lastgroup == "depicting":
            piece = _depicting(found["depicting"], notation)
        elif found.lastgroup == "remark":
            if _LETTER_BY_LETTER.fullmatch(found["remark"].strip()):
                label = notation.spelling_label.upper()
                known = label in notation.labels
                piece = _labelled(label, found["remark"], notation) if known else piece
        elif found.lastgroup == "word":
            word, after = found["word"], _ARGUMENT.match(line, position)
            label = word.upper().lstrip("?-_=#")
            if after and word in notation.mouthings:
                piece, position = None, after.end()
            elif after and label in notation.labels:
                piece, position = _labelled(label, after[1], notation), after.end()
            elif after and _takes_brackets(word, after[0], notation):
                piece, position = _word(word + after[0], notation), after.end()
            else:
                piece = _word(word, notation)
        yield piece, found.start(), position


def _takes_brackets(word: str, brackets: str, notation: Notation) -> bool:
    """Whether brackets belong to a form's name, as in B.L(3), and are no remark."""
    return not any(map(str.isspace, brackets)) and any(
        (found := form.match(word + brackets)) and found.end() > len(word)
        for form in notation.forms.values()
    )


def read_glosses(line: str, notation: Notation | None = None) -> list[Unit]:
    """The units of a line. Doubts, punctuation and stray brackets give none, and no line fails."""
    notation = notation or _default_notation()
    units: list[Unit] = []
    opened = 0  # the first unit inside the latest brace
    scope = range(0)  # the units that a remark here would be about
    for piece, start, end in _pieces(line, notation):
        if isinstance(piece, Unit):
            units.append(
                Unit(
                    piece.text, piece.kind, piece.argument, piece.marks, piece.doubtful, start, end
                )
            )
            scope = range(len(units) - 1, len(units))
        elif piece == "{":
            opened, scope = len(units), range(0)
        elif piece == "}":
            opened, scope = len(units), range(opened, len(units))
        elif piece is None:
            scope = range(0)
        elif (mark := piece[1:-1].strip()) and "?" not in mark:
            for i in scope:
                units[i] = replace(units[i], marks=(*units[i].marks, mark))
            # A sign takes a few marks at most; the cap keeps a line of brackets linear.
            scope = scope if scope and len(units[scope[0]].marks) < 8 else range(0)
    return units


def gloss_words(line: str, notation: Notation | None = None) -> list[str]:
    """The units of a line as entries spell them."""
    return [gloss.text for gloss in read_glosses(line, notation)]


def canonical(text: str, language: str, notation: Notation | None = None) -> str:
    """What someone typed, as entries spell it. Glosses typed all in lower case are raised."""
    text = " ".join(normalise(text).split())
    if not is_signed(language):
        return text
    units = read_glosses(text, notation)
    # An id such as s2583 is no word, and keeps its case.
    raised = [u.kind == "sign" and u.text.islower() and not re.search(r"\d", u.text) for u in units]
    return " ".join(u.text.upper() if up else u.text for u, up in zip(units, raised, strict=True))


def respellings(counts: Mapping[str, int], words: Container[str]) -> dict[str, str]:
    """Glosses typed with wrong or missing accents, each with the spelling that was meant.

    `words` holds the lower-case words of the written language. A gloss that is such a word is
    never respelled, which keeps AVÔ from AVÓ and PAIS from PAÍS.
    """
    alike = defaultdict(list)
    for gloss in sorted(counts):
        alike[fold(gloss)].append(gloss)
    meant: dict[str, str] = {}
    for spellings in alike.values():
        real = [s for s in spellings if all(w in words for w in re.findall(r"\w+", s.lower()))]
        if len(spellings) > 1 and len({s.lower() for s in real}) == 1:
            best = max(real, key=lambda spelling: counts[spelling])
            meant |= {spelling: best for spelling in spellings if spelling != best}
    return meant
