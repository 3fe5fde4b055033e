"""What the cells of a column, or the annotations of a tier, look like."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property

from lexforge.formats.tables.headings import listed, named_values
from lexforge.text import pos
from lexforge.text.decoding import fold
from lexforge.text.unpacking import VIDEO_SUFFIXES

_ASIDE = re.compile(r'\([^()]*\)|"[^"]*"|__\w+__')
_CODE = re.compile(r"[\w.:/\\-]*\d[\w.:/\\-]*|\S+[/\\]\S+[/\\]\S+|\S+\.[a-z]{3,4}")
_SCORE = re.compile(r"0?[.,]\d+|[01]([.,]0+)?|\d{1,3}([.,]\d+)? ?%")
_DRAWN = re.compile(r"(A(S[0-9a-f]{5})+)?[BLMR]\d{3}x\d{3}|[\U0001d800-\U0001daaf\ue000-\ue0ff]")
_TIME = re.compile(r"[\d:.,\sTZ/>-]+")


def is_glossed(text: str) -> bool:
    """Whether a text is in capitals, as glosses are, but for its brackets and a few affixes."""
    if text.isupper():
        return True
    text = _ASIDE.sub("", text[:300])
    return sum(map(str.isupper, text)) > sum(map(str.islower, text))


def is_video(text: str) -> bool:
    return text.lower().endswith(VIDEO_SUFFIXES) or text.startswith(("http://", "https://"))


def videos_in(cell: str) -> list[str]:
    """The files and addresses that a cell lists."""
    parts = map(str.strip, re.split(r"\n|\s*[;|]\s+|(?<=\.\w{3})\s*[,;|]|\s+(?=https?://)", cell))
    return [part for part in parts if is_video(part)]


def milliseconds(cell: str, bare: bool = False) -> int | None:
    """A time such as 00:01:02.500. A bare number counts only where its unit is known."""
    if found := re.fullmatch(r"(?:(\d{1,2}):)?(\d{1,3}):(\d\d(?:[.,]\d+)?)", cell):
        minutes = 60 * int(found[1] or 0) + int(found[2])
        return round(1000 * (60 * minutes + float(found[3].replace(",", "."))))
    return int(cell) if bare and re.fullmatch("[0-9]{1,12}", cell) else None


def _stems(text: str) -> set[str]:
    words = re.findall(r"[^\W\d_]+", fold(text[:300]))
    return {word[:4] for word in words if len(word) > 2 or len(words) == 1}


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
    def sentences(self) -> bool:
        return self.share(lambda value: value.count(" ") >= 3 or value[-1] in ".?!") > 0.5

    @property
    def repeats(self) -> bool:
        """Whether a few values stand again and again, as labels do."""
        size, kinds = len(self.values), len(set(self.values))
        return size > 1 and kinds <= max(1, min(size // 4, 3 + size // 25))

    @cached_property
    def tags(self) -> bool:
        return self.share(pos.is_label) >= 0.8

    @property
    def scores(self) -> bool:
        return self.share(_SCORE.fullmatch) == 1 and not all(map(str.isdigit, self.values))

    @property
    def verdicts(self) -> bool:
        """Whether each value is a yes, a no or the like."""
        return self.share(lambda value: fold(value[:40]) in named_values("statuses")) == 1

    @property
    def judgements(self) -> bool:
        """Whether some values say `wrong` or the like, which unlike a `no` needs no header."""
        return self.verdicts and any(fold(value) in listed("refusals") for value in self.values)

    @property
    def languages(self) -> bool:
        return self.share(lambda value: len(value) < 4 and value.islower()) == 1

    @property
    def videos(self) -> bool:
        return self.share(is_video) >= 0.8

    @cached_property
    def worded(self) -> bool:
        """False for numbers, times, the names of files, and signs in SignWriting or HamNoSys."""
        words = self.share(lambda v: any(map(str.isalpha, v)) and not _TIME.fullmatch(v))
        return words > 0.25 and not self.videos and self.share(_DRAWN.match) < 0.8

    @cached_property
    def codes(self) -> bool:
        """Whether the values are ids or paths. Glosses with numbers are named for many words."""
        names = {re.sub(r"[\W\d_]", "", value) for value in self.values if value.isupper()}
        if 2 * sum(len(name) > 2 for name in names) > len(self.values) > 1:
            return False
        return self.share(lambda value: len(value) < 200 and _CODE.fullmatch(value)) >= 0.8

    def leaning(self, language: str, other: str) -> float:
        """The share of the words that are far commoner in one language than in the other.

        It is 0 if the language has no list of words.
        """
        own, rival = _frequencies(language), _frequencies(other)
        words = re.findall(r"[^\W\d_]+", " ".join(self.values).lower())[:2000]
        return sum(own.get(word, 0) > 3 * rival.get(word, 0) for word in words) / max(len(words), 1)


def _frequencies(language: str) -> dict[str, float]:
    import wordfreq

    known = language in wordfreq.available_languages("small")
    return wordfreq.get_frequency_dict(language, "small") if known else {}
