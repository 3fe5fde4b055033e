"""A line of glosses as units: each the name of a sign as written, and the marks on that use."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache

from lexforge.text.notation import Notation, usual_notation

_BRACKETS = r"(){}\[\]"
_PLAIN = rf'[^\s{_BRACKETS}"]'
_PIECE = re.compile(
    rf"""\[(?P<depicting>[^\[\]]{{0,500}})\]
      | \((?P<remark>[^{_BRACKETS}]{{0,200}})\)
      | (?P<brace>[{{}}])
      | (?P<word>{_PLAIN}+(?:"[^"]{{0,200}}"|\[\w{{1,9}}\]|\({_PLAIN}{{1,40}}\):{_PLAIN}+)?)""",
    re.VERBOSE,
)
_ARGUMENT = re.compile(rf"(\s*)\(([^{_BRACKETS}]{{0,200}})\)")
_LETTER_BY_LETTER = re.compile(r"[^\W\d_](?:-[^\W\d_])+")
_NUMBER = re.compile(r"\d+(?:[.,/-]\d+)*%?")
_DOUBT = re.compile(r"\?+|//+")


@dataclass(frozen=True, slots=True)
class Unit:
    """One use of a sign."""

    text: str  # its name as written, less any padding and marks: NÃO_SABER, IX(ele), AMIG@
    kind: str = "sign"  # one of `notation.KINDS`
    argument: str = ""  # what a label's brackets hold: `ele` in IX ( ele )
    marks: tuple[str, ...] = ()  # on this use alone: q, NÃO, 2M, loc
    doubtful: bool = False  # the annotator put a question mark on it
    start: int = 0  # characters into the line
    end: int = 0


def _is_named(text: str) -> bool:
    return any(map(str.isalnum, text))


def _closed_up(inside: str) -> str:
    """What brackets hold, without doubts and the spaces that pad its joints."""
    words = " ".join(word for word in _DOUBT.sub(" ", inside).split() if word not in "#!=")
    return re.sub(r" ?([_+,-]) ?", r"\1", words).strip("-_ ")


def _unmarked(written: str, notation: Notation) -> tuple[str, tuple[str, ...]]:
    marks = []
    for prefix in notation.prefix_marks:
        if written.startswith(prefix):
            marks.append(prefix.strip("-"))
            written = written.removeprefix(prefix)
    while ending := next((e for e in notation.suffix_marks if written.endswith(e)), None):
        marks.append(ending.strip("-"))
        written = written.removesuffix(ending)
    return written, tuple(dict.fromkeys(marks))


@lru_cache(maxsize=100_000)
def _word(written: str, notation: Notation) -> Unit | None:
    """A run of text as a unit, or None if it names no sign."""
    if notation.no_sign.fullmatch(written):
        return None
    written = written.strip(",;")
    for kind, form in notation.forms.items():
        if form.match(written):
            name = written if '"' in written else written.replace("?", "")
            return Unit(name, kind, doubtful=name != written)
    doubtful = "?" in written and '"' not in written
    doubt = notation.doubt.match(written)
    if doubt and doubt[0].islower() and written[doubt.end() :].isupper():  # xxxFINGIR
        written, doubtful = written[doubt.end() :], True
    bare = written.lstrip("?=/.!").rstrip("?=/.!")
    # The stops of an abbreviation are its own: I.R.
    text, marks = _unmarked(bare + "." * ("." in bare[:3] and written[-1] == "."), notation)
    # A final hyphen marks a false start.
    if not _is_named(text) or text.endswith("-") or notation.no_sign.fullmatch(text):
        return None
    kind = "spelled" if _LETTER_BY_LETTER.fullmatch(text) else "sign"
    return Unit(text, "number" if _NUMBER.fullmatch(text) else kind, "", marks, doubtful)


def _labelled(label: str, written: str, notation: Notation) -> Unit | None:
    """`IX ( ele )` and its like."""
    kind, doubtful, argument = notation.labels[label.upper()], "?" in written, _closed_up(written)
    if not _is_named(argument) or notation.no_sign.fullmatch(argument):
        return Unit(label, kind, doubtful=doubtful) if kind == "pointing" else None
    return Unit(f"{label}({argument})", kind, argument, doubtful=doubtful)


def _depicting(inside: str, notation: Notation) -> Unit | None:
    """`[ ABRIR_PORTA ]`: whatever the brackets hold is one unit. They stay around spaces."""
    parts = read_glosses(inside, notation)
    if len(parts) < 2:
        return (parts and (parts[0] if parts[0].kind != "sign" else _depicted(parts[0]))) or None
    text = _closed_up(re.sub(r"\( +", "(", re.sub(r" +([()])", r"\1", inside)))
    return Unit(f"[{text}]" if " " in text else text, "depicting", doubtful="?" in inside)


def _depicted(unit: Unit) -> Unit:
    return replace(unit, kind="depicting")


def _is_qualifier(inside: str, notation: Notation) -> bool:
    """Whether round brackets after a gloss tell it from another sign."""
    inside = inside.strip()
    others = notation.bracket_mark.fullmatch(inside) or _LETTER_BY_LETTER.fullmatch(inside)
    return _is_named(inside) and not others and not re.search("[?=]", inside)


def _pieces(line: str, notation: Notation) -> Iterator[tuple[Unit | str | None, int, int]]:
    """Units; braces and `(remarks)` as strings; None for what names no sign."""
    position = 0
    while found := _PIECE.search(line, position):
        position = found.end()
        piece: Unit | str | None = found[0]
        if found.lastgroup == "depicting":
            piece = _depicting(found["depicting"], notation)
        elif found.lastgroup == "remark":
            if _LETTER_BY_LETTER.fullmatch(letters := found["remark"].strip()):
                piece = Unit(f"({letters})", "spelled", letters)
        elif found.lastgroup == "word":
            word, after = found["word"], _ARGUMENT.match(line, position)
            piece = _word(word, notation)
            if after and word in notation.mouthings:
                piece, position = None, after.end()
            elif after and (label := word.lstrip("?-_=#")).upper() in notation.labels:
                piece, position = _labelled(label, after[2], notation), after.end()
            elif after and _takes_brackets(word, after[0], notation):
                piece, position = _word(word + after[0], notation), after.end()
            elif after and piece and _is_qualifier(after[2], notation):
                gap = " " * bool(after[1] and after[2] == after[2].strip())
                name = f"{piece.text}{gap}({' '.join(after[2].split())})"
                piece, position = replace(piece, text=name), after.end()
        yield piece, found.start(), position


def _takes_brackets(word: str, brackets: str, notation: Notation) -> bool:
    """Whether brackets belong to a form's name, as in B.L(3), and are no remark."""
    return not any(map(str.isspace, brackets)) and any(
        (found := form.match(word + brackets)) and found.end() > len(word)
        for form in notation.forms.values()
    )


def read_glosses(line: str, notation: Notation | None = None) -> list[Unit]:
    """The units of a line. Doubts, punctuation and stray brackets give none, and no line fails."""
    notation = notation or usual_notation()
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


def read_annotation(value: str, notation: Notation | None = None) -> Unit | None:
    """The one sign that an annotation names, whatever spaces it holds."""
    units = read_glosses(value, notation)
    if len(units) < 2:
        return next(iter(units), None)
    name, marks = _unmarked(" ".join(value.split()).strip("? "), notation or usual_notation())
    return Unit(name, units[0].kind, "", marks, any(unit.doubtful for unit in units))


def read_spans(
    line: str, spans: list[tuple[int, int]] | None, notation: Notation | None = None
) -> list[Unit]:
    """`read_glosses` for a line made of annotations, if `spans` says where each stands."""
    if not spans:
        return read_glosses(line, notation)
    found = ((read_annotation(line[start:end], notation), start, end) for start, end in spans)
    return [replace(unit, start=start, end=end) for unit, start, end in found if unit]


def gloss_words(line: str, notation: Notation | None = None) -> list[str]:
    """The names of a line's signs."""
    return [unit.text for unit in read_glosses(line, notation)]
