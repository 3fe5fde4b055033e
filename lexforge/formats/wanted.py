"""What a user asked to be read of a file. What is not named is worked out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from lexforge.languages import regional_tags

Names = str | Sequence[str]


@dataclass(frozen=True, slots=True)
class Wanted:
    """Tiers or columns, sheets, and regional variants such as pt-BR."""

    text: tuple[str, ...] = ()  # of a pair with no sign language, the source
    gloss: tuple[str, ...] = ()
    sheets: tuple[str, ...] = ()
    regions: tuple[str, ...] = ()

    @classmethod
    def of(cls, text: Names, gloss: Names, sheets: Names = (), pair: str | None = None) -> Wanted:
        """From a name or several for each. An empty name is none."""
        lists = ([names] if isinstance(names, str) else names for names in (text, gloss, sheets))
        text, gloss, sheets = (tuple(filter(None, names)) for names in lists)
        return cls(text, gloss, sheets, regional_tags(pair or ""))

    def over(self, usual: Wanted) -> Wanted:
        """These choices, and the usual ones where none was made."""
        return Wanted(*(getattr(self, name) or getattr(usual, name) for name in self.__slots__))

    def options(self) -> dict[str, Any]:
        """As a run records them."""
        names = ("text_tier", "gloss_tier", "sheet", "regions")
        values = (self.text, self.gloss, self.sheets, self.regions)
        return {name: list(value) for name, value in zip(names, values, strict=True) if value}
