"""A saved aligner: a NumPy .npz archive of whole numbers, with one member of JSON.

Nothing in it is pickled, so reading a model from someone else runs no code of theirs.
"""

from __future__ import annotations

import json
import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from lexforge.errors import InputError
from lexforge.text.unpacking import MAX_PACKING_RATIO
from lexforge.text.writing import replacing

FORMAT = 2  # the glosses of format 1 were rewritten, and these are as written
_FACTS = "lexforge.json"


def not_a_model(path: str | Path, why: object) -> InputError:
    return InputError(
        f"is not a saved aligner, or is damaged ({why})",
        "Make one with `lexforge align --save-model`.",
        path,
    )


def write_model(path: str | Path, facts: Mapping[str, Any], arrays: Mapping[str, Any]) -> None:
    """The same model always gives the same bytes."""

    def member(name: str) -> zipfile.ZipInfo:
        undated = zipfile.ZipInfo(name)
        undated.compress_type = zipfile.ZIP_DEFLATED
        return undated

    with replacing(path) as out, zipfile.ZipFile(out, "w") as archive:
        archive.writestr(member(_FACTS), json.dumps({"format": FORMAT, **facts}))
        for name, array in arrays.items():
            with archive.open(member(f"{name}.npy"), "w", force_zip64=True) as file:
                np.save(file, np.ascontiguousarray(array, np.int64), allow_pickle=False)


def read_model(path: str | Path) -> tuple[dict[str, Any], dict[str, Any]]:
    """A model's facts and arrays."""
    if not Path(path).is_file():
        raise InputError("no such file", "Check the name and the folder.", path)
    try:
        with zipfile.ZipFile(path) as archive:
            size = sum(member.file_size for member in archive.infolist())
            if size > 2**24 + MAX_PACKING_RATIO * Path(path).stat().st_size:
                raise ValueError("it unpacks to too much")
            facts = dict(json.loads(archive.read(_FACTS)))
            if facts["format"] > FORMAT:
                raise InputError("was saved by a newer lexforge", "Upgrade lexforge.", path)
            arrays = {}
            for name in archive.namelist():
                if name != _FACTS:
                    with archive.open(name) as file:
                        array = np.lib.format.read_array(file, allow_pickle=False)
                    if array.dtype != np.int64 or array.min(initial=0) < 0:
                        raise ValueError(f"{name} holds no counts")
                    arrays[name.removesuffix(".npy")] = array
    except (
        zipfile.BadZipFile, zlib.error, EOFError, KeyError, MemoryError, OSError, RuntimeError,
        TypeError, ValueError,
    ) as error:  # fmt: skip
        raise not_a_model(path, error) from None
    return facts, arrays
