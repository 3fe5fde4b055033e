"""Subtitles cut sentences where the screen is full. These are translated whole, and cut again."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from lexforge.formats.corpora.subtitles import Cue
from lexforge.translate.corrections import CORRECTED
from lexforge.translate.marks import written
from lexforge.translate.translation import Translation

_ENDED = re.compile(r"[.!?…。！？][\W_]*$")
_LONGEST = 4  # cues in one sentence
_PAUSE = 2000  # ms, past which a sentence does not go on


def passages(cues: Sequence[Cue]) -> Iterator[Sequence[Cue]]:
    """The cues, with those of one sentence together."""
    start = 0
    while start < len(cues):
        end, last = start + 1, min(len(cues), start + _LONGEST)
        while end < last and _goes_on(cues[end - 1], cues[end]):
            end += 1
        if not _ENDED.search(cues[end - 1].text):  # text with no stops shows no sentences
            end = start + 1
        yield cues[start:end]
        start = end


def _goes_on(cue: Cue, following: Cue) -> bool:
    unfinished = bool(cue.text) and not _ENDED.search(cue.text)
    return unfinished and following.text[:1].islower() and following.start_ms - cue.end_ms < _PAUSE


def text_of(passage: Sequence[Cue]) -> str:
    return " ".join(cue.text for cue in passage)


def shared_out(passage: Sequence[Cue], result: Translation, marks: Mapping[str, str]) -> list[Cue]:
    """Each cue with as many glosses as its words gave. Signing order holds across the cues."""
    if len(passage) == 1:
        return [passage[0]._replace(text=result.text)]
    glosses, ends = result.glosses, list(accumulate(len(cue.text) + 1 for cue in passage))
    if any(gloss.origin == CORRECTED for gloss in glosses):  # which are tied to no single word
        cuts = [round(len(glosses) * end / ends[-1]) for end in ends]
    else:
        cuts = [sum(gloss.start < end for gloss in glosses) for end in ends]
    cues = []
    for cue, (start, end) in zip(passage, pairwise([0, *cuts]), strict=True):
        scopes = [
            replace(scope, start=max(scope.start, start) - start, end=min(scope.end, end) - start)
            for scope in result.scopes
            if max(scope.start, start) < min(scope.end, end)
        ]
        cues.append(cue._replace(text=written(glosses[start:end], scopes, marks)))
    return cues
