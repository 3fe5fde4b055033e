"""Texts as vectors of their meaning, from a sentence-transformers model, kept on disk."""

from __future__ import annotations

import gc
import hashlib
import logging
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lexforge.errors import InputError
from lexforge.progress import SILENT, Reporter
from lexforge.text.writing import writing_bytes

Vectors = NDArray[np.float32]  # a row for each text

_BATCH = 128
_SAVED = 4096  # texts between two saves, so that an interrupted run loses little
_MOST_FILES = 40  # past this many, the cache's small files are joined
_REMEDY = "Give the hub name of a sentence-transformers model, or the folder that holds one."


def unit(vectors: NDArray[Any]) -> Vectors:
    """The rows scaled to length 1. A row of zeros stays as it is."""
    rows = np.asarray(vectors, np.float32)
    scaled: Vectors = rows / np.maximum(np.linalg.norm(rows, axis=-1, keepdims=True), 1e-12)
    return scaled


def known(vectors: Vectors) -> NDArray[np.bool_]:
    """Which rows are not all zeros."""
    return np.asarray(vectors.any(axis=1))


def _key(text: str) -> bytes:
    return hashlib.blake2b(text.encode(errors="surrogatepass"), digest_size=12).hexdigest().encode()


class _Cache:
    """Vectors by the hash of their text, in files that never change, so programs may share them."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self.rows: dict[bytes, NDArray[np.float16]] = {}
        small = {}
        for path in sorted(folder.glob("*.npy")) if folder else ():
            with suppress(OSError, ValueError, EOFError, IndexError):  # it is computed again
                table = np.asarray(np.load(path, mmap_mode="r"))
                self.rows.update(zip(table["key"].tolist(), table["vector"], strict=True))
                if len(table) < _SAVED:
                    small[path] = table
        if len(small) > _MOST_FILES and (joined := self._save(np.concatenate([*small.values()]))):
            for path in small.keys() - {joined}:
                with suppress(OSError):
                    path.unlink()

    def _save(self, table: NDArray[Any]) -> Path | None:
        if self._folder is None:
            return None
        path = self._folder / f"{hashlib.sha256(table['key'].tobytes()).hexdigest()[:24]}.npy"
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            with writing_bytes(path) as file:
                np.save(file, table)
        except (OSError, InputError):
            return None  # a cache that cannot be written costs only time
        return path

    def add(self, keys: Sequence[bytes], vectors: Vectors) -> None:
        table = np.empty(len(keys), [("key", "S24"), ("vector", "<f2", vectors.shape[1:])])
        table["key"], table["vector"] = keys, vectors
        self.rows.update(zip(keys, table["vector"], strict=True))
        self._save(table)


class Encoder:
    """A model by its hub name or folder. It is loaded only for a text that the cache lacks."""

    def __init__(self, name: str, cache: Path | None = None, reporter: Reporter = SILENT) -> None:
        self.name = name
        self._caches, self._reporter = cache, reporter

    @cached_property
    def signature(self) -> str:
        """What tells this model from another: for a run's inputs, and for the cache."""
        folder, parts = Path(self.name), [self.name]
        if folder.is_dir():
            files = sorted(path for path in folder.rglob("*") if path.is_file())
            parts = [
                f"{file.relative_to(folder)} {file.stat().st_size} {file.stat().st_mtime_ns}"
                for file in files
            ]
        return _key("\n".join(parts)).decode()

    @cached_property
    def _cache(self) -> _Cache:
        return _Cache(self._caches / self.signature if self._caches else None)

    @cached_property
    def _model(self) -> Any:
        try:
            from sentence_transformers import SentenceTransformer
            from transformers.utils import logging as transformers_logging
        except ImportError:
            raise InputError(
                f"the encoder {self.name} needs sentence-transformers, which is not installed",
                'Install the extra with `pip install ".[meaning]"` in lexforge\'s folder, or do'
                " without the encoder.",
            ) from None
        transformers_logging.disable_progress_bar()
        for library in ("sentence_transformers", "transformers", "huggingface_hub"):
            logging.getLogger(library).setLevel(logging.ERROR)
        # Each of the libraries underneath has errors of its own.
        try:
            if not Path(self.name).is_dir():
                with suppress(Exception):
                    return SentenceTransformer(self.name, local_files_only=True)
                self._reporter.note(f"Downloading the encoder {self.name}. This is done once.")
            return SentenceTransformer(self.name)
        except Exception as error:
            cause = (str(error).strip() or type(error).__name__).splitlines()[0][:200]
            problem = f"the encoder {self.name} could not be loaded ({cause.rstrip('.')})"
            raise InputError(problem, _REMEDY) from None

    def release(self) -> None:
        """Give back the model's memory. It is loaded again if it is needed again."""
        if self._caches:
            vars(self).pop("_cache", None)
        if vars(self).pop("_model", None) is not None:
            gc.collect()

    def compute(self, texts: Sequence[str]) -> Vectors:
        """The model's own vectors of some texts, with no cache."""
        model, sizes = self._model, np.zeros(len(texts))
        if callable(tokenizer := getattr(model, "tokenizer", None)):
            # A batch is padded to its longest text, which can double the work for lone words.
            tokens = tokenizer(list(texts), truncation=True)["input_ids"]
            sizes = np.round(6 * np.log([len(ids) + 1 for ids in tokens]))
        groups = [np.flatnonzero(sizes == size) for size in np.unique(sizes)]
        found = [
            model.encode(
                [texts[at] for at in group.tolist()], batch_size=_BATCH, show_progress_bar=False
            )
            for group in groups
        ]
        return np.concatenate(found, dtype=np.float32)[np.argsort(np.concatenate(groups))]

    def encode(self, texts: Iterable[str]) -> Vectors:
        """A row of length 1 for each text, so that the product of two rows is their cosine."""
        given = list(texts)
        keys, rows = [_key(text) for text in given], self._cache.rows
        missing = {key: text for key, text in zip(keys, given, strict=True) if key not in rows}
        waiting = sorted(missing, key=lambda key: len(missing[key]))  # like lengths pad least
        for start in range(0, len(waiting), _SAVED):
            part, found = waiting[start : start + _SAVED], []
            for at in range(0, len(part), 4 * _BATCH):
                if len(waiting) > _BATCH:
                    self._reporter.progress("Encoding meanings", start + at, len(waiting))
                found.append(self.compute([missing[key] for key in part[at : at + 4 * _BATCH]]))
            self._cache.add(part, unit(np.concatenate(found)))
        if len(waiting) > _BATCH:
            self._reporter.progress("Encoding meanings", len(waiting), len(waiting))
        if not keys:
            return self.encode([""])[:0]
        return unit(np.array([rows[key] for key in keys]))
