"""Which language a text is in, by how common its words are."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable

from lexforge.text.language_names import WELL_KNOWN

_RAREST = 1e-7
_FAMILIAR = -4.0  # a language's own text has about -3.3, and a neighbour's about -5
_PLAINLY = 1.0
_ENOUGH = 10  # words


def _words(texts: Iterable[str]) -> list[str]:
    return re.findall(r"[^\W\d_]+", " ".join(texts).lower())[:2000]


def _familiarity(words: list[str], language: str) -> float | None:
    import wordfreq

    # Languages that are written without spaces would need their words cut first.
    if language in ("ja", "ko", "zh") or language not in wordfreq.available_languages("small"):
        return None
    common = wordfreq.get_frequency_dict(language, "small")
    return sum(math.log10(common.get(word, _RAREST)) for word in words) / max(len(words), 1)


def likeliest(texts: Iterable[Iterable[str]], language: str) -> list[bool]:
    """For each text, whether no other is plainly more like the language."""
    figures = [_familiarity(_words(text), language) or 0.0 for text in texts]
    return [figure > max(figures) - _PLAINLY for figure in figures]


def other_language(texts: Iterable[str], expected: str) -> str | None:
    """The well-known language that some texts are plainly in, if it is not the expected one."""
    words = _words(texts)
    own = _familiarity(words, expected) if len(set(words)) >= _ENOUGH else None
    if own is None or own > _FAMILIAR:
        return None
    figure, code = max((_familiarity(words, code) or own, code) for code in WELL_KNOWN)
    return code if figure > max(own + _PLAINLY, _FAMILIAR - 0.5) else None
