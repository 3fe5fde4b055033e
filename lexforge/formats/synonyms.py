"""Tables of synonyms: on each line two words, then a score from 0 to 1 or `derived`, with tabs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

from lexforge.errors import InputError
from lexforge.text.decoding import read_lines
from lexforge.text.writing import writing_text

_DERIVED = "derived"


def read_synonyms(path: Path) -> tuple[dict[str, dict[str, float]], dict[str, set[str]]]:
    """Each word's scored synonyms, and its derivations. A line serves in both directions."""
    derived: defaultdict[str, set[str]] = defaultdict(set)
    found: defaultdict[str, dict[str, float]] = defaultdict(dict)
    for number, line in enumerate(read_lines(path), 1):
        if line.strip() and not line.startswith("#"):
            try:
                word, other, written = line.lower().split("\t")
                if written == _DERIVED:
                    derived[word].add(other)
                    derived[other].add(word)
                    continue
                if not 0 <= (score := float(written)) <= 1:
                    raise ValueError(written)
            except ValueError:
                remedy = "Write two words and a score from 0 to 1 or `derived`, with tabs."
                raise InputError("is not a pair of synonyms", remedy, path, number) from None
            found[word][other] = found[other][word] = score
    return dict(found), dict(derived)


def write_synonyms(path: Path, pairs: Iterable[tuple[str, str, float | None]], credit: str) -> None:
    """A pair with no score is a derivation."""
    with writing_text(path) as file:
        file.write(f"# {credit}\n")
        for word, other, score in pairs:
            file.write(f"{word}\t{other}\t{_DERIVED if score is None else round(score, 2)}\n")
