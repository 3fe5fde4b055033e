"""Word vectors: as text in word2vec's or GloVe's format, and in a packed table of our own."""

from __future__ import annotations

import zlib
from collections.abc import Container, Sequence
from pathlib import Path
from zipfile import BadZipFile

import numpy as np
from numpy.typing import NDArray

from lexforge.errors import InputError
from lexforge.text.decoding import read_lines
from lexforge.text.writing import writing_bytes

_STEPS = 24  # on either side of zero
_REMEDY = "Give word2vec's text format: on each line a word and its numbers."


def read_vectors(path: str | Path, wanted: Container[str]) -> dict[str, NDArray[np.float64]]:
    """The vectors of the wanted words, which are in lower case. Other lines are not parsed.

    A word that the file has in lower case takes that vector, and otherwise the first in any case.
    """
    vectors: dict[str, NDArray[np.float64]] = {}
    size = 0
    for number, line in enumerate(read_lines(path), 1):
        word, *rest = line.split(None, 1) or [""]
        if not word or (size and word.lower() not in wanted):
            continue
        numbers = rest[0].split() if rest else []
        if not size and len(numbers) == 1 and word.isdecimal() and numbers[0].isdecimal():
            size = int(numbers[0][:9])
            continue
        size = size or len(numbers)
        if len(numbers) < size or not size:
            problem = f"{word[:40]!r} has {len(numbers)} numbers"
            raise InputError(problem + (f", not {size}" if size else ""), _REMEDY, path, number)
        if len(numbers) > size and not _is_number(numbers[0]):
            continue  # a phrase that starts with the word
        if len(numbers) > size or not all(map(_is_number, numbers)):
            raise InputError(
                f"{word[:40]!r} is not followed by {size} numbers", _REMEDY, path, number
            )
        if word.lower() in wanted and (word.islower() or word.lower() not in vectors):
            vectors[word.lower()] = np.array([float(value) for value in numbers])
    if not size:
        raise InputError("holds no vectors", _REMEDY, path)
    return vectors


def _is_number(text: str) -> bool:
    try:
        return abs(float(text)) < 1e30
    except ValueError:
        return False


def read_vector_table(path: Path) -> tuple[list[str], NDArray[np.int8]]:
    """The words of a table, and a row for each. Only a row's direction has a meaning."""
    try:
        with np.load(path) as table:
            words, rows = table["words"].tobytes().decode().split("\n"), table["vectors"]
        if rows.ndim == 2 and len(words) == len(rows):
            return words, rows
    except (OSError, ValueError, KeyError, EOFError, TypeError, BadZipFile, zlib.error):
        pass
    raise InputError(
        "is not a table of vectors", "Make it again with lexicons/make_vectors.py.", path
    )


def write_vector_table(
    path: Path, words: Sequence[str], vectors: NDArray[np.float32], credit: str
) -> None:
    """Write NumPy's .npz, with the numbers rounded so that they pack into five bits or so."""
    largest = np.maximum(np.abs(vectors).max(axis=1, keepdims=True), 1e-12)
    with writing_bytes(path) as file:
        np.savez_compressed(
            file,
            words=np.frombuffer("\n".join(words).encode(), np.uint8),
            vectors=np.round(_STEPS * vectors / largest).astype(np.int8),
            credit=np.array(credit),
        )
