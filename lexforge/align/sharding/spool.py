"""Lists that wait on disk."""

from __future__ import annotations

import pickle
import tempfile
import weakref
from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from lexforge.errors import InputError

Item = TypeVar("Item")


class Spool(Generic[Item]):
    """A list that can only grow and be read through, kept in a nameless temporary file."""

    def __init__(self, held: int, items: Iterable[Item] = ()) -> None:
        self._file = tempfile.SpooledTemporaryFile(held)  # noqa: SIM115
        self._ends = [0]
        weakref.finalize(self, self._file.close)
        for item in items:
            self.append(item)

    def append(self, item: Item) -> None:
        try:
            self._file.seek(self._ends[-1])
            self._file.write(pickle.dumps(item, pickle.HIGHEST_PROTOCOL))
            self._file.flush()
        except OSError as error:
            raise InputError(
                f"cannot hold the corpus's shards ({error.strerror})",
                "Make room, or set TMPDIR to a larger disk.",
                tempfile.gettempdir(),
            ) from None
        self._ends.append(self._file.tell())

    def __len__(self) -> int:
        return len(self._ends) - 1

    def __iter__(self) -> Iterator[Item]:
        for start in self._ends[:-1]:
            self._file.seek(start)
            yield pickle.load(self._file)
