"""`concordance`: a word in the sentences that it was aligned in."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from typing import TYPE_CHECKING

from lexforge.errors import InputError
from lexforge.project.workspace import Workspace, pair_of, reading
from lexforge.records import AlignedSegment, clock
from lexforge.text.decoding import fold, normalise

if TYPE_CHECKING:
    from lexforge.store.sentences import Sought

Span = tuple[int, int]

_PIECE = re.compile(r"[^\W_]+|[^\s_-]")


@dataclass(frozen=True, slots=True)
class Example:
    """A sentence pair, with the characters of the words sought and of those linked to them."""

    source: str
    target: str
    source_spans: tuple[Span, ...]
    target_spans: tuple[Span, ...]
    linked: bool  # whether the aligner linked the marked words
    quality: float | None  # how well the two sides translate each other
    origin: str
    line: int
    start_ms: int | None
    end_ms: int | None
    signer: str

    @property
    def place(self) -> str:
        """Where to find it: the file, with the time in the video or else the line."""
        if self.start_ms is None:
            place = f"{self.origin}:{self.line}" if self.line else self.origin
        else:
            times = (clock(ms) for ms in (self.start_ms, self.end_ms) if ms is not None)
            place = f"{self.origin} {'–'.join(times)}"
        return f"{place} ({self.signer})" if self.signer else place


@dataclass(frozen=True, slots=True)
class Concordance:
    """The best-scored sentence pairs that hold `source` and `target`, one of which may be empty."""

    pair: str
    source: str
    target: str
    total: int
    examples: tuple[Example, ...]


def stretches(text: str, spans: Sequence[Span]) -> Iterator[tuple[str, bool]]:
    """The text in pieces, each with whether it is one of the spans."""
    done = 0
    for start, end in spans:
        yield text[done:start], False
        yield text[start:end], True
        done = end
    yield text[done:], False


def _located(text: str, tokens: Sequence[str], chosen: Collection[int]) -> tuple[Span, ...]:
    """Where the chosen tokens stand in the text.

    Tokens need not spell the text: `do` is split into `de o`, and glosses are tidied. So the two
    are compared piece by piece, and a token takes the place of whatever it stands in for.
    """
    written = list(_PIECE.finditer(text))
    pieces = [(fold(p), i) for i, token in enumerate(tokens) for p in _PIECE.findall(token)]
    matcher = SequenceMatcher(
        None, [piece for piece, _ in pieces], [fold(m[0]) for m in written], autojunk=False
    )
    found: dict[int, Span] = {}
    for _, first, last, start, end in matcher.get_opcodes():
        for step, (_, token) in enumerate(pieces[first:last]):
            one_each = last - first == end - start
            covered = [written[start + step]] if one_each else written[start:end]
            covered = [m for m in covered if m[0].isalnum()] or covered
            if token in chosen and covered:
                found[token] = (found.get(token, covered[0].span())[0], covered[-1].end())
    spans: list[Span] = []
    for start, end in sorted(found.values()):
        if spans and not text[spans[-1][1] : start].strip():
            spans[-1] = (spans[-1][0], max(end, spans[-1][1]))
        else:
            spans.append((start, end))
    return tuple(spans)


def _positions(phrase: str, words: Sequence[str], tokens: Sequence[str], loose: bool) -> set[int]:
    """The positions of the words that make up the phrase, wherever it occurs."""
    spellings = [list(map(fold, words)), list(map(fold, tokens))] if loose else [list(words)]
    phrase = fold(phrase) if loose else phrase
    return {
        position
        for spelled in spellings
        for length in range(1, phrase.count(" ") + 2)
        for start in range(len(spelled) - length + 1)
        if " ".join(spelled[start : start + length]) == phrase
        for position in range(start, start + length)
    }


def example(aligned: AlignedSegment, sought: Sought) -> Example:
    """Mark the words sought where they are linked, or with one word, whatever it is linked to."""
    segment = aligned.segment
    sides = (
        (aligned.source_words, aligned.source_tokens),
        (aligned.target_words, aligned.target_tokens),
    )
    sources, targets = (
        {i for phrase in sought.phrases(side) for i in _positions(phrase, *words, sought.loose)}
        for side, words in enumerate(sides)
    )
    links = [
        (i, j)
        for i, j in aligned.linked()
        if (i in sources or not sought.source) and (j in targets or not sought.target)
    ]
    if links and " " not in sought.source and sought.target:
        sources = {i for i, _ in links}
    if links and " " not in sought.target and sought.source:
        targets = {j for _, j in links}
    return Example(
        segment.source, segment.target,
        _located(segment.source, aligned.source_tokens or aligned.source_words,
                 sources or {i for i, _ in links}),
        _located(segment.target, aligned.target_tokens or aligned.target_words,
                 targets or {j for _, j in links}),
        bool(links), aligned.quality,
        segment.origin, segment.line, segment.start_ms, segment.end_ms, segment.signer,
    )  # fmt: skip


def concordance_page(
    project: Workspace, word: str, target: str, pair: str | None, limit: int | None, offset: int = 0
) -> Concordance:
    """`concordance`, from any place in the ranking."""
    from lexforge.store import sentences as stored

    word, target = (" ".join(normalise(text).split()) for text in (word, target))
    if not word:
        raise InputError("there is no word to look for", "Give one.")
    languages = pair_of(project, pair)
    with reading(project) as db:
        aligned = stored.pairs(db)
        sides = [(word, target), (target, word)]
        if languages not in aligned and languages.reversed() in aligned:
            languages, sides = languages.reversed(), sides[::-1]
        elif languages not in aligned and pair is None and len(aligned) == 1:
            [languages] = aligned
        if languages not in aligned:
            others = f" It has {', '.join(map(str, aligned))}." if aligned else ""
            raise InputError(
                f"the store has no {languages} sentences",
                f"Align a corpus with `lexforge align`.{others}",
                project.db,
            )
        for sought in (
            stored.seeking(db, languages, *s, loose) for loose in (False, True) for s in sides
        ):
            if total := stored.count(db, sought):
                found = stored.find(db, sought, limit, offset)
                break
        else:
            return Concordance(str(languages), *sides[0], 0, ())
    examples = tuple(example(each, sought) for each in found)
    return Concordance(str(languages), sought.source, sought.target, total, examples)


def concordance(
    project: Workspace,
    word: str,
    target: str | None = None,
    *,
    pair: str | None = None,
    limit: int | None = 20,
) -> Concordance:
    """The aligned sentence pairs that hold a word, and `target` if given, best scored first.

    The word may be of either language. It is sought as entries spell it, which finds all its
    forms; failing that, as sentences write it, whatever the case and accents.
    """
    return concordance_page(project, word, target or "", pair, limit)
