"""What the cells of a column, or the annotations of a tier, look like."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from lexforge.text import pos
from lexforge.text.decoding import fold
from lexforge.text.unpacking import VIDEO_SUFFIXES

_ASIDE = re.compile(r'\([^()]*\)|"[^"]*"|__\w+__')
_CODE = re.compile(r"[\w.:/\\-]*\d[\w.:/\\-]*|\S+[/\\]\S+[/\\]\S+|\S+\.[a-z]{3,4}")
_SCORE = re.compile(r"0?[.,]\d+|[01]([.,]0+)?|\d{1,3}([.,]\d+)? ?%")


def is_glossed(text: str) -> bool:
    """Whether a text is in capitals, as glosses are, but for its brackets and a few affixes."""
    text = _ASIDE.sub("", text[:300])
    return sum(map(str.isupper, text)) > max(sum(map(str.islower, text)), 0)


def is_video(text: str) -> bool:
    return text.lower().endswith(VIDEO_SUFFIXES) or text.startswith(("http://", "https://"))


def _stems(text: str) -> set[str]:
    return {word[:4] for word in re.findall(r"[^\W\d_]{3,}", fold(text[:300]))}


def are_alike(text: str, glosses: str) -> bool:
    """Whether some gloss is named for a word of the text."""
    return not _stems(text).isdisjoint(_stems(glosses))


@dataclass(frozen=True)
class Looks:
    """Some values, none of them empty."""

    values: list[str]

    @classmethod
    def of(cls, values: Iterable[str]) -> Looks:
        return cls(list(filter(None, values)))

    def share(self, test: Callable[[str], object]) -> float:
        return sum(bool(test(value)) for value in self.values) / max(len(self.values), 1)

    @cached_property
    def glossed(self) -> bool:
        worded = [value for value in self.values if any(map(str.isalpha, value))]
        return sum(map(is_glossed, worded)) > 0.6 * len(worded)

    @cached_property
    def length(self) -> float:
        """In words, on average."""
        return sum(value.count(" ") + 1 for value in self.values) / max(len(self.values), 1)

    @property
    def repeats(self) -> bool:
        """Whether a few values stand again and again, as labels do."""
        size, kinds = len(self.values), len(set(self.values))
        return size > 1 and kinds <= max(1, min(size // 4, 3 + size // 25))

    @property
    def tags(self) -> bool:
        return self.share(pos.is_label) >= 0.8

    @property
    def scores(self) -> bool:
        return self.share(_SCORE.fullmatch) >= 0.8

    @property
    def videos(self) -> bool:
        return self.share(is_video) >= 0.8

    @property
    def worded(self) -> bool:
        """False for numbers, times and the names of files."""
        return self.share(lambda value: any(map(str.isalpha, value))) > 0.25 and not self.videos

    @property
    def codes(self) -> bool:
        return self.share(_CODE.fullmatch) >= 0.8

    def commonness(self, language: str) -> float:
        """The share of the words that are common in a language; 0 if it has no list."""
        import wordfreq

        if language not in wordfreq.available_languages("small"):
            return 0.0
        common = wordfreq.get_frequency_dict(language, "small")
        words = re.findall(r"[^\W\d_]+", " ".join(self.values).lower())
        return sum(common.get(word, 0) > 1e-5 for word in words) / max(len(words), 1)
