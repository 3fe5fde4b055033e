"""Grow a bilingual dictionary where little exists, and translate with it.

The names in `__all__` are the public API, which docs/api.md describes. The rest is private.
"""

from typing import TYPE_CHECKING

from lexforge.errors import InputError, LexforgeError, StoreError
from lexforge.progress import Reporter
from lexforge.version import __version__

if TYPE_CHECKING:
    from lexforge.api import (
        Decision,
        Entry,
        Evidence,
        Gloss,
        Outcome,
        Project,
        Sentence,
        Translation,
        Word,
        init,
    )

__all__ = [
    "Decision",
    "Entry",
    "Evidence",
    "Gloss",
    "InputError",
    "LexforgeError",
    "Outcome",
    "Project",
    "Reporter",
    "Sentence",
    "StoreError",
    "Translation",
    "Word",
    "__version__",
    "init",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, so that the command line starts without it.
    if name not in __all__:
        raise AttributeError(f"module 'lexforge' has no attribute {name!r}")
    from lexforge import api

    return getattr(api, name)


def __dir__() -> list[str]:
    return __all__
