"""ELAN's exports as running text: interlinear, traditional transcript, Toolbox and TextGrid."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from lexforge.formats.elan.exports import annotation, linked_media, read_time
from lexforge.formats.elan.linked_media import video_beside, videos
from lexforge.formats.elan.tier_names import read_name
from lexforge.formats.elan.tiers import Recording, Tier
from lexforge.formats.elan.timeline import Annotation
from lexforge.text.decoding import read_text

_LABELLED = re.compile(r"(\\\S{1,60})(?: (.*))?|(?:\d{1,6} +)?(\S.{0,59}?)(?:\t| {2,}|$)\s*(.*)")
_TIME_CODE, _SILENCE = "TC", "SD"
_BEGIN, _END, _WHO = r"\ELANBegin", r"\ELANEnd", r"\ELANParticipant"
_SECONDS = r"[0-9]{1,9}(?:\.[0-9]+)?"
_GRID = re.compile(
    r'\bname = "(?P<name>(?:[^"]|"")*)"'
    rf"|xmin = (?P<start>{_SECONDS})\s+xmax = (?P<end>{_SECONDS})\s+"
    r'text = "(?P<text>(?:[^"]|"")*+)"'
)

_Line = tuple[int, str, str]  # its number, its label and its text


def _labelled(lines: Iterable[str]) -> Iterator[_Line]:
    """A line that runs on from the one above has no label, and a blank one no text either."""
    for number, line in enumerate(lines, 1):
        if found := _LABELLED.fullmatch(line.rstrip()):
            yield number, found[1] or found[3], (found[2] or found[4] or "").strip()
        else:
            yield number, "", line.strip()


def _span(text: str) -> tuple[float, float] | None:
    times = [read_time(part) for part in re.split(r"[\s-]+", text.strip("[]() "))]
    known = [time[1] for time in times if time]
    return (known[0], known[-1]) if len(known) == len(times) > 1 else None


def is_transcript(top: Sequence[str]) -> bool:
    """Whether a file's first lines are those of one of these exports."""
    if any('"ooTextFile' in line for line in top[:1]):
        return True
    lines = [(label, text) for _, label, text in _labelled(top) if label and text]
    if any(label == _BEGIN or (label == _TIME_CODE and _span(text)) for label, text in lines):
        return True
    # With no time codes, it is known by lines that start with the usual names of tiers.
    labels = Counter(label for label, _ in lines if label[0] != "\\")
    again = [label for label, count in labels.items() if count > 1]
    named = {read_name(label).role for label in again} >= {"gloss", "text"}
    tabbed = any("\t" in text for _, text in lines[:1])
    return named and not tabbed and sum(map(labels.__getitem__, again)) >= 0.8 * len(lines)


def _blocks(lines: Sequence[_Line], timed: bool) -> Iterator[list[_Line]]:
    """The lines that share one time code, or with none, one paragraph."""
    block: list[_Line] = []
    opener = next((label for _, label, _ in lines if label[:1] == "\\" and label[1] != "_"), "")
    toolbox = any(label == _BEGIN for _, label, _ in lines)
    for number, label, text in lines:
        if not label and text and block:
            block[-1] = (*block[-1][:2], f"{block[-1][2]} {text}")
            continue
        if toolbox:
            ends = label == opener
        else:
            ends = not timed and (not label or any(label == line[1] for line in block[:50]))
        if ends and block:
            yield block
            block = []
        if label and text:
            block.append((number, label, text))
        if label == _TIME_CODE:
            yield block
            block = []
    yield block


def _read_blocks(text: str, path: Path, name: str) -> Recording:
    lines = list(_labelled(text.split("\n")))
    timed = any(label in (_TIME_CODE, _BEGIN) for _, label, _ in lines)
    tiers: dict[tuple[str, str], list[Annotation]] = defaultdict(list)
    for place, block in enumerate(_blocks(lines, timed)):
        values: dict[str, list[str]] = defaultdict(list)
        for _, label, value in block:
            values[label].append(value)
        codes = [" ".join(values.pop(label, ())) for label in (_TIME_CODE, _BEGIN, _END)]
        span = _span(" ".join(codes)) if timed else (place, place + 1)
        who = " ".join(values.pop(_WHO, ()))
        for label, parts in values.items():
            if span and label != _SILENCE and not label.startswith(("\\_", "\\ELAN")):
                found = annotation(span[0], span[1], " ".join(parts), block[0][0])
                tiers[label.removeprefix("\\"), who].append(found)
    media = videos(linked_media(text[:20_000].split("\n")), path)
    layers = [Tier(tier, sorted(items), who) for (tier, who), items in tiers.items()]
    return Recording(name, layers, timed, media)


def _read_grid(text: str, path: Path, name: str) -> Recording:
    tiers: list[tuple[str, list[Annotation]]] = []
    line, counted = 1, 0
    for found in _GRID.finditer(text):
        line, counted = line + text.count("\n", counted, found.start()), found.start()
        if found["name"] is not None:
            tiers.append((found["name"].replace('""', '"'), []))
        elif tiers and (value := found["text"].replace('""', '"').strip()):
            start, end = (1000 * float(found[edge]) for edge in ("start", "end"))
            tiers[-1][1].append(annotation(start, end, value, line))
    layers = [Tier(tier, sorted(items)) for tier, items in tiers]
    return Recording(name, layers, media=video_beside(path))


def read_transcript(path: Path, name: str) -> Recording:
    text = read_text(path)
    return (_read_grid if '"ooTextFile' in text[:100] else _read_blocks)(text, path, name)
