"""A translation, with the reason for each of its glosses."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

_ORIGINS = {
    "grammar": "given by the grammar",
    "rule": "given by a learned rule",
    "spelled": "fingerspelled",
    "number": "a number",
    "unattested": "no usable entry",
    "corrected": "from the corrected translation",
}


@dataclass(slots=True)
class Alternative:
    """Another way to sign a word, which was passed over."""

    text: str
    probability: float  # in this sentence
    entry: str = ""  # the id of the entry behind it
    note: str = ""  # which sense it is, if the lexicon says


@dataclass(slots=True)
class Gloss:
    """One sign of a translation."""

    text: str
    origin: str  # entry, expansion, grammar, rule, spelled, number, unattested or corrected
    unattested: bool  # a guess, to be shown as one
    source: str
    start: int  # characters into the text that was translated
    end: int
    lemma: str = ""  # the word under which an entry for it is sought
    entry: str = ""  # the id of the entry behind it
    method: str = ""  # the entry's strongest, or "accepted"
    score: float | None = None
    reason: str = ""
    rules: tuple[str, ...] = ()
    alternatives: tuple[Alternative, ...] = ()  # the likeliest first
    doubt: float = 0.0  # from 0 to 1: how much a signer's look at it is needed
    choice: str = ""  # what in the sentence made this sign win over its alternatives

    @property
    def explanation(self) -> str:
        """Where the gloss came from, in a line."""
        why = _ORIGINS.get(self.origin, "")
        if self.entry:
            score = "" if self.score is None else f" {self.score:.2f}"
            why = f"{self.origin} {self.entry} ({self.method}{score})"
        if self.origin == "expansion" and self.reason:
            why += f": {self.reason}"
        if self.origin == "corrected" and self.reason:
            why += f" by {self.reason}"
        if self.choice:
            why += f"; {self.choice}"
        return f"UNATTESTED GUESS: {why}" if self.unattested else why


@dataclass(slots=True)
class Scope:
    """A non-manual mark, held over `glosses[start:end]`."""

    mark: str
    start: int
    end: int
    rule: str


@dataclass(slots=True)
class Omission:
    """A word with no sign of its own, and the rule that says so."""

    source: str
    start: int
    end: int
    rule: str


@dataclass(slots=True)
class Notice:
    """Something that the text says and the glosses may not carry."""

    kind: str
    message: str
    source: str
    start: int
    end: int


@dataclass(slots=True)
class Translation:
    """A text and its glosses. `text` is the glosses on one line, with their marks."""

    source: str
    text: str
    glosses: list[Gloss]
    scopes: list[Scope]
    dropped: list[Omission]
    order_rules: list[str]  # the constraints and learned rules that moved something
    warnings: list[Notice] = field(default_factory=list)
    doubts: list[int] = field(default_factory=list)  # places in `glosses`, the gravest first
    declined: list[str] = field(default_factory=list)  # optional rules that the model held back

    def __str__(self) -> str:
        return self.text

    def extend(self, following: Translation) -> None:
        """Go on with the translation of the text's next sentence."""
        at = len(self.glosses)
        self.text = f"{self.text} {following.text}".strip()
        self.scopes += [replace(s, start=s.start + at, end=s.end + at) for s in following.scopes]
        self.glosses += following.glosses
        self.dropped += following.dropped
        self.order_rules = list(dict.fromkeys(self.order_rules + following.order_rules))
        self.warnings += following.warnings
        self.declined += following.declined
