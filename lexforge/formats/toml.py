"""TOML, the format of settings, grammars and rule files."""

from __future__ import annotations

import re
import tomllib
from pathlib import Path
from typing import Any

from lexforge.errors import InputError


def parse_toml(text: str, path: Path | None) -> dict[str, Any]:
    """The tables of a file's text; `path` is for error messages."""
    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        found = re.search(r"at line (\d+)", str(error))
        raise InputError(
            f"is not valid TOML ({error})",
            "Mend that line; text goes in quotes.",
            path,
            int(found[1]) if found else None,
        ) from None
