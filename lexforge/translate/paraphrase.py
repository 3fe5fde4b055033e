"""Plain words for shorthand and fixed phrases, put in before a text is analysed.

The analyser then reads ordinary sentences, and each word still points into the text as written.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import tee
from typing import NamedTuple

from lexforge.formats.grammar.paraphrases import GROUP, PHRASE, SHORT, Paraphrase, Rewrite
from lexforge.formats.grammar.reader import Grammar
from lexforge.records import Sentence
from lexforge.text.analysis import Analyser
from lexforge.text.tokens import Token, tokenise, words_of
from lexforge.translate.tree import PARAPHRASE

_WORD = re.compile(r"\w+")
_CUE = re.compile(r"[^\W\d_]+|\S")
_DIGITS = frozenset("123456789")


class _Origin(NamedTuple):
    """Where a character came from, and what put it there if it was not written."""

    start: int
    end: int
    reason: str = ""


_Piece = str | tuple[int, int]  # new text, or a stretch of the old
_Edit = tuple[int, int, Sequence[_Piece]]


class _Draft:
    """A text being rewritten. `origins` stays empty until something changes."""

    def __init__(self, text: str) -> None:
        self.source = self.text = text
        self.origins: list[_Origin] = []
        self._index()

    def _index(self) -> None:
        self.lower = self.text.lower()
        self.words, self.cues = set(_WORD.findall(self.lower)), set(_CUE.findall(self.lower))
        if not self.cues.isdisjoint(_DIGITS):
            self.cues.add("0")

    def edit(self, edits: Sequence[_Edit], rule: str) -> None:
        if not edits:
            return
        old = self.origins or [_Origin(n, n + 1) for n in range(len(self.text))]
        parts: list[str] = []
        self.origins, done = [], 0
        for start, end, pieces in edits:
            was = self.text[start:end]
            now = "".join(p if isinstance(p, str) else self.text[p[0] : p[1]] for p in pieces)
            reason = f"{rule}: {was.strip()} → {now.strip()}"
            first, last = start + len(was) - len(was.lstrip()), start + len(was.rstrip()) - 1
            new = _Origin(old[min(first, end - 1)].start, old[max(last, start)].end, reason)
            for piece in ((done, start), *_cased(pieces, was, self.source)):
                if isinstance(piece, str):
                    parts.append(piece)
                    self.origins += [new] * len(piece)
                else:
                    parts.append(self.text[piece[0] : piece[1]])
                    self.origins += old[piece[0] : piece[1]]
            done = end
        self.origins += old[done:]
        self.text = "".join(parts) + self.text[done:]
        self._index()

    def as_written(self, sentence: Sentence) -> Sentence:
        """A sentence of the new text, with its words placed in the old."""
        spans = [
            self.origins[sentence.offset + word.start : sentence.offset + word.end]
            for word in sentence.words
        ]
        if not (spans and all(spans)):
            return sentence
        offset = min(origin.start for span in spans for origin in span)
        words = []
        for word, span in zip(sentence.words, spans, strict=True):
            reason = next((origin.reason for origin in span if origin.reason), "")
            start, end = min(o.start for o in span), max(o.end for o in span)
            feats = {**word.feats, PARAPHRASE: reason} if reason else word.feats
            words.append(replace(word, feats=feats, start=start - offset, end=end - offset))
        text = self.source[offset : offset + max(word.end for word in words)]
        return Sentence(text, tuple(words), offset)


def _cased(pieces: Sequence[_Piece], was: str, text: str) -> list[_Piece]:
    if text.isupper():
        return [piece.upper() if isinstance(piece, str) else piece for piece in pieces]
    if pieces and was[:1].isupper() and isinstance(first := pieces[0], str):
        return [first[:1].upper() + first[1:], *pieces[1:]]
    return list(pieces)


class Paraphraser:
    """A grammar's rewrites, shorthand and fixed phrases.

    `keep` tells whether a reviewer or a dictionary gives some lower-case words a sign, in which
    case they stay as they are.
    """

    def __init__(
        self, grammar: Grammar | None, keep: Callable[[str], bool] = lambda words: False
    ) -> None:
        self._grammar = grammar = grammar or Grammar()
        self._keep, self._language = keep, grammar.paraphrases.language
        # Each phrase is listed under its longest word, which no contraction hides.
        self._listed: dict[str, dict[str, list[Paraphrase]]] = {SHORT: {}, PHRASE: {}}
        for row in grammar.paraphrases.listed:
            if row.kind in self._listed:
                cue = max(_WORD.findall(row.phrase), key=len)
                self._listed[row.kind].setdefault(cue, []).append(row)
        self._split: dict[str, list[str]] = {}

    def analyse(self, analyser: Analyser, texts: Iterable[str]) -> Iterator[list[Sentence]]:
        """`analyser.analyse` of the texts in plain words."""
        drafts, ahead = tee(map(self._draft, texts))
        for draft, found in zip(drafts, analyser.analyse(d.text for d in ahead), strict=False):
            yield list(map(draft.as_written, found)) if draft.origins else found

    def plain(self, text: str) -> str:
        """The text that the analyser is given."""
        return self._draft(text).text

    def _draft(self, text: str) -> _Draft:
        draft = _Draft(text)
        if self._listed[SHORT]:
            draft.edit(list(self._phrases(draft, SHORT)), "shorthand")
        for rewrite in self._grammar.paraphrases.rewrites:
            if not rewrite.cues or not rewrite.cues.isdisjoint(draft.cues):
                draft.edit(list(self._rewritten(draft.text, rewrite)), rewrite.name)
        if self._listed[PHRASE]:
            draft.edit(list(self._phrases(draft, PHRASE)), "paraphrase")
        return draft

    def _rewritten(self, text: str, rewrite: Rewrite) -> Iterator[_Edit]:
        if rewrite.word and self._keep(rewrite.word):
            return
        for found in rewrite.find.finditer(text):
            if not found[0] or self._keep(found[0].lower().strip()):
                continue
            parts = GROUP.split(rewrite.put)
            pieces: list[_Piece] = [parts[0]]
            for table, group, after in zip(parts[1::3], parts[2::3], parts[3::3], strict=True):
                words = found[int(group)]
                if words and table:
                    pieces.append(self._grammar.tables[table].get(words.lower(), words))
                elif words:
                    pieces.append(found.span(int(group)))
                pieces.append(after)
            yield *found.span(), [piece for piece in pieces if piece]

    def _words(self, text: str) -> list[Token]:
        return list(words_of(tokenise(text, self._language), self._language))

    def _phrases(self, draft: _Draft, kind: str) -> Iterator[_Edit]:
        """The longest listed phrase at each place, from left to right."""
        listed = self._listed[kind]
        by_first: dict[str, list[tuple[list[str], Paraphrase]]] = {}
        for row in (row for cue in sorted(listed.keys() & draft.words) for row in listed[cue]):
            if row.phrase not in self._split:
                self._split[row.phrase] = [word.text for word in self._words(row.phrase)]
            # The last word may be the first half of a contraction.
            if row.phrase.rpartition(" ")[0] in draft.lower:
                wanted = self._split[row.phrase]
                by_first.setdefault(wanted[0], []).append((wanted, row))
        words = self._words(draft.text) if by_first else []
        forms, done = [word.text.lower() for word in words], 0
        for place, first in enumerate(words):
            if first.start < done or (place and words[place - 1].start == first.start):
                continue
            for wanted, row in sorted(by_first.get(forms[place], ()), key=lambda w: -len(w[0])):
                stop = place + len(wanted)
                if forms[place:stop] == wanted:
                    end = words[stop - 1].end
                    acronym = kind == SHORT and _is_acronym(first.text, draft.text)
                    written = draft.text[first.start : end].lower()
                    if not (acronym or self._keep(row.phrase) or self._keep(written)):
                        rest = [word.text for word in words[stop : stop + 2] if word.end == end]
                        yield first.start, end, [" ".join([row.plain, *rest])]
                    done = end
                    break


def _is_acronym(word: str, text: str) -> bool:
    return word.isupper() and not text.isupper() and word.isalpha()
