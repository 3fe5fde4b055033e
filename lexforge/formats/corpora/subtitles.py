"""Subtitles: SubRip, WebVTT and SubStation, and pairing two files of them by their times."""

from __future__ import annotations

import html
import re
from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from lexforge.errors import InputError
from lexforge.formats.elan.timeline import Annotation, Timeline
from lexforge.formats.tables.looks import is_glossed
from lexforge.records import Segment
from lexforge.text.decoding import read_text
from lexforge.text.unpacking import suffix

SUBTITLES = (".srt", ".vtt", ".ass", ".ssa")

_TIME = r"(?:(\d{1,2}):)?(\d{1,2}):(\d{1,2})(?:[.,:](\d{1,3}))?"
_TIMING = re.compile(rf"\s*{_TIME}\s*-+>\s*{_TIME}(?:\s.*)?")
# Braces with no backslash are glosses' own: { DOENTE QUEM }(q).
_MARKUP = re.compile(
    r"</?(?:[ibusv]|c|font|lang|ruby|rt|span)(?:[ .][^<>]{0,200})?>|<[\d:.]+>|\{\\[^{}]{0,200}\}",
    re.IGNORECASE,
)
_FRAME_RATES = (1.0, 25 / 23.976, 23.976 / 25)  # a film, and the same film for television
_NEAR, _FARTHEST = 250, 120_000  # ms between starts that agree, and the most that a file may lag


class Cue(NamedTuple):
    """A subtitle as plain text."""

    start_ms: int
    end_ms: int
    text: str
    line: int = 0


def is_subtitles(path: str | Path) -> bool:
    return suffix(path) in SUBTITLES


def looks_like_subtitles(top: Sequence[str]) -> bool:
    """Whether a file under another name starts as SubRip or WebVTT does."""
    filled = [line for line in top if line.strip()][:2]
    return any(line.startswith("WEBVTT") or _TIMING.fullmatch(line) for line in filled)


def read_cues(path: str | Path) -> list[Cue]:
    """A file's cues in its own order, each on one line and without markup. Some may be empty."""
    return [cue._replace(text=" ".join(cue.text.split())) for cue in _cues(path)]


def _cues(path: str | Path) -> list[Cue]:
    text = read_text(path)
    station = suffix(path) in (".ass", ".ssa")
    cues = _station_cues(text, path) if station else list(_block_cues(text.split("\n"), path))
    if not cues:
        raise InputError(
            "holds no subtitles",
            "Each starts with its times, as in 00:00:01,000 --> 00:00:03,000.",
            path,
        )
    return [cue._replace(text=html.unescape(_MARKUP.sub("", cue.text))) for cue in cues]


def _station_cues(text: str, path: str | Path) -> list[Cue]:
    import pysubs2

    try:
        events = pysubs2.SSAFile.from_string(text, suffix(path)[1:]).get_text_events()
    except (pysubs2.Pysubs2Error, ValueError, IndexError) as error:
        raise InputError(f"is not sound SubStation ({error})", "Save it as .srt.", path) from None
    escapes = {"N": "\n", "n": "\n", "h": " ", "{": "{", "}": "}"}
    return [
        Cue(e.start, e.end, re.sub(r"\\([Nnh{}])", lambda m: escapes[m[1]], e.text), number)
        for number, e in enumerate(events, 1)
    ]


def _block_cues(lines: list[str], path: str | Path) -> Iterator[Cue]:
    """Blocks are cut here, as pysubs2 takes WebVTT's notes and cue names for text."""
    from pysubs2.time import timestamp_to_ms

    web = lines[0].startswith("WEBVTT")
    starts = [i for i, line in enumerate(lines) if "->" in line and re.match(r"\s*\d+:\d", line)]
    for first, following in zip(starts, [*starts[1:], len(lines)], strict=False):
        if not (timing := _TIMING.fullmatch(lines[first])):
            remedy = "Write them as in 00:00:01,000 --> 00:00:03,000."
            raise InputError("the cue's times cannot be read", remedy, path, first + 1)
        body = [line.strip() for line in lines[first + 1 : following]]
        if web and "" in body:
            del body[body.index("") :]
        elif following < len(lines) and body and body[-1].isdecimal():
            body.pop()  # the next cue's number
        fields = timing.groups("0")
        times = timestamp_to_ms(fields[:4]), timestamp_to_ms(fields[4:])
        yield Cue(*times, "\n".join(filter(None, body)), first + 1)


def format_cues(cues: Iterable[Cue], kind: str) -> str:
    """The text of a subtitle file. `kind` is one of `SUBTITLES`."""
    import pysubs2

    file = pysubs2.SSAFile()
    for cue in cues:
        text = html.escape(cue.text, quote=False) if kind == ".vtt" else cue.text
        if kind in (".ass", ".ssa"):  # whose players hide whatever braces hold
            text = text.replace("{", r"\{").replace("}", r"\}")
        file.append(pysubs2.SSAEvent(cue.start_ms, cue.end_ms, text.replace("\n", r"\N")))
    return file.to_string(kind[1:], keep_ssa_tags=True)


def _spans(path: Path) -> list[Annotation]:
    cues = (cue for cue in read_cues(path) if cue.text)
    return sorted(
        Annotation(c.start_ms, max(c.end_ms, c.start_ms + 1), c.text, c.line) for c in cues
    )


def _lag(source: Sequence[Annotation], target: Sequence[Annotation]) -> tuple[float, float]:
    """The rate and shift that put the target on the source's clock, if it plainly has another."""
    starts, sample = [cue.start for cue in source], target[:: len(target) // 300 + 1]

    def within(time: float, reach: float) -> list[float]:
        return starts[bisect_left(starts, time - reach) : bisect_right(starts, time + reach)][:200]

    def agreeing(clock: tuple[float, float]) -> int:
        return sum(bool(within(cue.start * clock[0] + clock[1], _NEAR)) for cue in sample)

    clocks = [(1.0, 0.0)]
    for rate in _FRAME_RATES:
        times = [cue.start * rate for cue in sample]
        gaps = Counter(round(start - t, -2) for t in times for start in within(t, _FARTHEST))
        clocks += [(rate, gap) for gap, _ in gaps.most_common(3)]
    best = max(clocks, key=agreeing)
    needed = max(5, min(len(sample), len(source)) / 2, 2 * agreeing(clocks[0]))
    return best if agreeing(best) >= needed else clocks[0]


def _groups(sides: Sequence[list[Annotation]]) -> list[list[list[Annotation]]]:
    """Each cue joins the one of the other side that it overlaps most, if by half of either."""
    leaders = {(side, cue): (side, cue) for side in (0, 1) for cue in sides[side]}

    def leader(node: tuple[int, Annotation]) -> tuple[int, Annotation]:
        while leaders[node] != node:
            leaders[node] = leaders[leaders[node]]
            node = leaders[node]
        return node

    for side in (0, 1):
        others = Timeline(sides[1 - side])
        for cue in sides[side]:
            if other := others.beside(cue):
                leaders[leader((side, cue))] = leader((1 - side, other))
    groups: dict[object, list[list[Annotation]]] = {}
    for node in sorted(leaders, key=lambda node: node[1]):
        groups.setdefault(leader(node), [[], []])[node[0]].append(node[1])
    return list(groups.values())


def pair_cues(
    source: Path, target: Path, name: str, note: Callable[[str], None]
) -> Iterator[Segment]:
    """Cues that are shown together, with the source's times. A lone one has an empty side."""
    left, right = _spans(source), _spans(target)
    rate, shift = _lag(left, right)
    if (rate, shift) != (1, 0):
        pace = "" if rate == 1 else ", and changed to the other's frame rate"
        note(f"The times of {target.name} were moved by {shift / 1000:+.1f} s{pace}.")
        right = [c._replace(start=c.start * rate + shift, end=c.end * rate + shift) for c in right]
    groups = _groups((left, right))
    paired = [group for group in groups if all(group)]
    if all(2 * sum(len(g[n]) for g in paired) < len(side) for n, side in enumerate((left, right))):
        raise InputError(
            f"few of its cues are shown at the same time as one of {target}",
            "Give two files that were timed to one video.",
            source,
        )
    for group in groups:
        timed = group[0] or group[1]
        first, second = (" ".join(cue.value for cue in side) for side in group)
        times = round(timed[0].start), round(max(cue.end for cue in timed))
        yield Segment(first, second, timed[0].line, name, *times)


def read_glossed_cues(path: Path, name: str) -> list[Segment]:
    """One file whose cues each show a text, and its glosses on a line of their own."""
    segments = []
    for cue in _cues(path):
        sides = ["", ""]
        for glossed, lines in groupby(cue.text.split("\n"), is_glossed):
            sides[glossed] = " ".join([sides[glossed], *lines]).strip()
        segments.append(Segment(sides[0], sides[1], cue.line, name, cue.start_ms, cue.end_ms))
    if 2 * sum(bool(each.source and each.target) for each in segments) <= len(segments):
        raise InputError(
            "holds subtitles in one language", "Name the file of their translation too.", path
        )
    return segments
