"""Translations that a reviewer wrote, which are given in place of the translator's own."""

from __future__ import annotations

from collections.abc import Mapping
from itertools import groupby

from lexforge.text.glosses import read_glosses
from lexforge.text.notation import Notation
from lexforge.translate.lexical import Lexicon
from lexforge.translate.translation import Gloss, Scope, Translation

CORRECTED = "corrected"


def _key(text: str) -> str:
    """Spacing, capitals and a final full stop make no other sentence. A question mark does."""
    words = " ".join(text.split())
    return (words[:1].lower() + words[1:]).removesuffix(".").rstrip()


class Corrections:
    """`written` has each text's glosses and who gave them, the latest last."""

    def __init__(
        self,
        written: Mapping[str, tuple[str, str]],
        lexicon: Lexicon,
        marks: Mapping[str, str],
        notation: Notation | None = None,
    ) -> None:
        self._written = {_key(text): given for text, given in written.items()}
        self._lexicon, self._marks, self._notation = lexicon, marks, notation

    def of(self, text: str, offset: int = 0) -> Translation | None:
        """The text as it was corrected, with each sign under the name that it has now."""
        if not self._written or _key(text) not in self._written:
            return None
        line, reviewer = self._written[_key(text)]
        units = read_glosses(line, self._notation)
        names = [" ".join(self._lexicon.signs_in(unit.text)) for unit in units]
        for unit, name in zip(reversed(units), reversed(names), strict=True):
            use = line[unit.start : unit.end].replace(unit.text, name, 1)
            line = line[: unit.start] + use + line[unit.end :]
        place = text, offset, offset + len(text)
        glosses = [Gloss(name, CORRECTED, False, *place, reason=reviewer) for name in names]
        scopes = []
        for name, template in self._marks.items():
            marked = (any(f"({mark})" in template for mark in unit.marks) for unit in units)
            for held, run in groupby(enumerate(marked), lambda item: item[1]):
                if held and (places := [place for place, _ in run]):
                    scopes.append(Scope(name, places[0], places[-1] + 1, CORRECTED))
        return Translation(text, line, glosses, scopes, [], [])
