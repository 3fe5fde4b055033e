"""The records that pass between formats, methods and the store."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lexforge.languages import Pair

USABLE = 0.5
FEWEST_VERDICTS = 5  # accepts, and as many rejects, to refit by: one kind alone moves every score
MAX_ENTRY = 200  # characters on a side
MAX_NOTE = 10_000

CANDIDATE, ACCEPTED, REJECTED = STATUSES = ("candidate", "accepted", "rejected")

# Methods that saw the pair: in a corpus, in a dictionary, or stated by a reviewer.
OBSERVED_METHODS = ("hmm", "natools", "similarity", "terms", "import", "manual")
# Expansions that name a related concept rather than the word's own.
LOOSE_METHODS = ("hypernym", "hyponyms", "classifier")
EXPANSION_METHODS = ("variant", "derivation", "synonym", "neighbour", "inflection", *LOOSE_METHODS)
METHODS = (*OBSERVED_METHODS, *EXPANSION_METHODS, "pivot")


def entry_id(pair: Pair, source: str, target: str) -> str:
    """An entry's id, which depends on its languages and words alone."""
    words = "\t".join((*pair, source, target))
    return "e" + hashlib.md5(words.encode(), usedforsecurity=False).hexdigest()[:16]


@dataclass(frozen=True, slots=True)
class Word:
    """A Universal Dependencies word. The parts of a split token share the token's offsets."""

    id: int  # from 1
    form: str
    lemma: str
    upos: str = ""
    feats: Mapping[str, str] = field(default_factory=dict)
    head: int = 0  # 0 for the root, and where nothing was parsed
    deprel: str = ""
    start: int = 0  # characters into the sentence's text
    end: int = 0


@dataclass(frozen=True, slots=True)
class Sentence:
    """An analysed sentence."""

    text: str
    words: tuple[Word, ...]
    offset: int = 0  # where `text` starts in the text that was analysed


def clock(ms: int) -> str:
    """A time as ELAN shows it."""
    return f"{ms // 3_600_000:02}:{ms // 60_000 % 60:02}:{ms // 1000 % 60:02}.{ms % 1000:03}"


class Glossed(NamedTuple):
    """An annotation that names one sign: its characters in a line of glosses, and its time."""

    start: int
    end: int
    start_ms: int | None = None
    end_ms: int | None = None


class Media(NamedTuple):
    """A video of a recording."""

    location: str
    time_origin_ms: int = 0  # where in it the annotations' clock starts


@dataclass(slots=True, unsafe_hash=True)  # never changed; freezing would double a reader's time
class Segment:
    """A pair of texts that translate each other, as a corpus file gives it."""

    source: str
    target: str
    line: int = 0
    origin: str = ""  # the file, or the recording within it
    start_ms: int | None = None
    end_ms: int | None = None
    signer: str = ""
    sentence_type: str = ""
    # Annotation tiers: one label for each gloss unit of `target`, or none at all.
    classes: tuple[str, ...] = ()
    constituents: tuple[str, ...] = ()
    glossed: tuple[Glossed, ...] = ()  # none where the glosses were given as a line


@dataclass(frozen=True, slots=True)
class AlignedSegment:
    """A segment cut into words, with the links between them."""

    segment: Segment
    source_words: Sequence[str]  # as entries spell them: lemmas, glosses or tokens
    target_words: Sequence[str]
    links: str  # "0-0 1-2": source position, target position
    source_tokens: Sequence[str] = ()  # as written, one for each word; empty when the same
    target_tokens: Sequence[str] = ()
    quality: float | None = None  # the two-way translation score
    starts_ms: Sequence[int] = ()  # of each gloss in the video, if known
    ends_ms: Sequence[int] = ()

    def linked(self) -> list[tuple[int, int]]:
        ends = (link.partition("-") for link in self.links.split())
        return [(int(i), int(j)) for i, _, j in ends]


class SentenceColumns(NamedTuple):
    """Aligned segments on their way to the store. A column that none of them has is empty."""

    source: Sequence[str]
    target: Sequence[str]
    links: Sequence[str]
    quality: Sequence[float] = ()
    line: Sequence[int] = ()
    origin: Sequence[str] = ()
    start_ms: Sequence[int | None] = ()
    end_ms: Sequence[int | None] = ()
    signer: Sequence[str] = ()
    # Joined by the store's separator. Words that are the text split at its spaces may be left out.
    source_words: Sequence[str] = ()
    target_words: Sequence[str] = ()
    source_tokens: Sequence[str] = ()
    target_tokens: Sequence[str] = ()
    # Of each gloss, joined by spaces.
    starts_ms: Sequence[str] = ()
    ends_ms: Sequence[str] = ()


@dataclass(frozen=True, slots=True)
class Evidence:
    """One method's reason to believe that `source` translates as `target`."""

    source: str
    target: str  # several glosses or words are separated by spaces
    method: str
    score: float  # the estimated probability that the entry is right
    reason: str = ""  # in plain words, for a lexicographer
    pos: str = ""  # a UD tag; give one Evidence for each tag that the pair has
    frequency: int = 0  # how often `source` occurs in the text that the method read
    details: Mapping[str, Any] = field(default_factory=dict)  # the method's own numbers
    parents: tuple[str, ...] = ()  # ids of entries whose rejection withdraws this
    copied: bool = False  # from a lexforge export, so it corroborates nothing


@dataclass(frozen=True, slots=True)
class Entry:
    """A row of the lexicon, or of a dictionary file."""

    source: str
    target: str
    pos: str = ""  # the best attested UD tag
    score: float | None = None  # None only in a file that gives none
    methods: tuple[str, ...] = ()  # strongest first
    status: str = CANDIDATE
    id: str = ""
    source_lang: str = ""
    target_lang: str = ""
    rank: int = 0  # among the translations of `source`, from 1
    other_pos: tuple[str, ...] = ()
    frequency: int = 0
    note: str = ""  # the reviewer's latest
    reason: str = ""  # of the strongest evidence
    parents: tuple[str, ...] = ()  # of the strongest evidence
    sense: int | None = None  # the sense of the sign that the word is in
    qualifier: str = ""  # which meaning of the word is meant, if a dictionary says

    @property
    def usable(self) -> bool:
        """Accepted, or scored 0.5 or more and not rejected."""
        if self.status == CANDIDATE:
            return (self.score or 0.0) >= USABLE
        return self.status == ACCEPTED

    @property
    def observed(self) -> bool:
        """Seen in a corpus or a dictionary, or stated by a reviewer, rather than inferred."""
        return any(method in OBSERVED_METHODS for method in self.methods)


@dataclass(frozen=True, slots=True)
class Link:
    """An observed or accepted entry with one part of speech, as a step to or from a pivot."""

    source: str
    target: str
    pos: str = ""
    score: float = 1.0
    id: str = ""  # the entry's
    # Whether a dictionary would choose it when translating from the source, and from the target.
    forward: bool = True
    backward: bool = True

    def turned(self) -> Link:
        return Link(
            self.target, self.source, self.pos, self.score, self.id, self.backward, self.forward
        )


@dataclass(frozen=True, slots=True)
class Rule:
    """A learned transfer rule: `pattern` became `result` in `count` of `total` cases."""

    kind: str
    sentence_type: str
    pattern: str
    result: str
    count: int
    total: int


@dataclass(frozen=True, slots=True)
class Decision:
    """A reviewer's act on an entry, or on a sign, for which the side of the words is empty."""

    pair: Pair
    source: str
    target: str
    action: str  # accept, reject, reset, note, sense, rename, keep, sign note, translation or undo
    note: str = ""
    pos: str = ""
    reviewer: str = ""
    decided_at: str = ""  # UTC; the store sets it
    value: str = ""  # for a rename, the new name
    sense: int | None = None  # for `sense`, where 0 is none; for `sign note`, if it is a sense's


@dataclass(frozen=True, slots=True)
class Clip:
    """A video, or a stretch of one. `location` is a path from the project, or an address."""

    location: str
    start_ms: int | None = None
    end_ms: int | None = None


@dataclass(frozen=True, slots=True)
class Sense:
    """Words that a sign translates in one meaning."""

    number: int
    words: tuple[str, ...]
    note: str = ""


@dataclass(frozen=True, slots=True)
class Use:
    """A sign as it was made once in a corpus."""

    written: str
    text: str
    glosses: str
    origin: str
    line: int
    signer: str
    start_ms: int | None
    end_ms: int | None
    clips: tuple[Clip, ...]  # the sign alone, in each video of the recording
    sentence_clips: tuple[Clip, ...]


@dataclass(frozen=True, slots=True)
class SignRecord:
    """What a corpus, a dictionary or a folder of videos says of one spelling of a sign."""

    lang: str
    written: str
    usual: str = ""  # the corpus's commonest spelling, if that is another
    uses: int = 0
    listed: bool = False  # in a dictionary
    note: str = ""
    ids: Sequence[str] = ()  # each as system:id
    fields: Mapping[str, str] = field(default_factory=dict)  # other columns, to go back out
    clips: Sequence[Clip] = ()


@dataclass(frozen=True, slots=True)
class Run:
    """One use of a method. It replaces the run of the same command, pair and name."""

    command: str
    pair: Pair
    name: str
    options: Mapping[str, Any] = field(default_factory=dict)
    inputs: Mapping[str, str] = field(default_factory=dict)  # what was read, to its checksum


@dataclass(frozen=True, slots=True)
class Outcome:
    """What a run did to the store."""

    command: str
    pair: str
    name: str
    unchanged: bool = False  # the store already held this very run
    proposed: int = 0  # entries that the run gave evidence for
    usable: int = 0  # of those, the ones that are now usable
    added: int = 0  # entries that were not in the lexicon before
    removed: int = 0
    rules: int = 0
    counts: Mapping[str, int | float] = field(default_factory=dict)  # the method's own, by label
