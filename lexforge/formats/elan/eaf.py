"""ELAN's own file, EAF 2.x and 3.0."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from lexforge.errors import InputError
from lexforge.formats import xml
from lexforge.formats.elan.linked_media import Linked, videos
from lexforge.formats.elan.tiers import Recording, Tier
from lexforge.formats.elan.timeline import Annotation
from lexforge.text.language_names import language_tagged

_MILLISECONDS = {"milliseconds": 1.0, "PAL-frames": 40.0, "NTSC-frames": 1001 / 30}
_MAX_NESTING = 50  # tiers below tiers
_SAVE_AGAIN = "Open the file in ELAN and save it again."

_Span = tuple[float, float]


def read_eaf(path: Path, name: str) -> Recording:
    """Every tier with its times. An annotation that refers to another takes a share of its span."""
    root = xml.parse(path)
    if xml.name(root) != "ANNOTATION_DOCUMENT":
        raise InputError(f"is not an ELAN file (it holds <{xml.name(root)}>)", _SAVE_AGAIN, path)
    slots = _time_slots(root, path)
    timed = any(time is not None for time in slots.values())
    if not timed:
        slots = {slot: float(position) for position, slot in enumerate(slots)}
    unset = {slot for slot, time in slots.items() if time is None}
    spans: dict[str, _Span] = {}
    tiers: dict[str, Tier] = {}
    elements = xml.children(root, "TIER")
    for element in _parents_first(elements, path):
        aligned = xml.descendants(element, "ALIGNABLE_ANNOTATION")
        referring = xml.descendants(element, "REF_ANNOTATION")
        parent = tiers.get(element.get("PARENT_REF"))
        if referring:
            parents = {item.get("ANNOTATION_REF") for item in referring}
            own_times = len(parents) == len(referring) and (parent is None or parent.timed)
        else:
            own_times = 2 * sum(item.get("TIME_SLOT_REF1") in unset for item in aligned) < len(
                aligned
            )
        _place_aligned(aligned, slots, spans, path)
        _place_referring(referring, spans, path)
        annotations = [
            Annotation(*spans[item.get("ANNOTATION_ID", "")], value, item.sourceline or 0)
            for item in (*aligned, *referring)
            if (value := xml.text(item))
        ]
        tier = Tier(
            element.get("TIER_ID", ""),
            sorted(annotations),
            element.get("PARTICIPANT", "").strip(),
            parent,
            language_tagged(element.get("LANG_REF", "")) or "",
            element.get("LINGUISTIC_TYPE_REF", ""),
            own_times,
        )
        tiers[tier.name] = tier
    return Recording(name, list(tiers.values()), timed, videos(_linked(root), path))


def _linked(root: xml.Element) -> Iterator[Linked]:
    for header in xml.children(root, "HEADER"):
        for item in xml.children(header, "MEDIA_DESCRIPTOR"):
            origin = re.fullmatch(r"-?[0-9]{1,12}", item.get("TIME_ORIGIN", "").strip())
            yield Linked(
                item.get("MEDIA_URL", ""),
                item.get("RELATIVE_MEDIA_URL", ""),
                item.get("MIME_TYPE", ""),
                int(origin[0]) if origin else 0,
            )
        if not xml.children(header, "MEDIA_DESCRIPTOR"):
            yield Linked(header.get("MEDIA_FILE", ""))


def _time_slots(root: xml.Element, path: Path) -> dict[str, float | None]:
    units = [header.get("TIME_UNITS") for header in xml.children(root, "HEADER")]
    scale = _MILLISECONDS.get(units[0], 1.0) if units else 1.0
    slots: dict[str, float | None] = {}
    for slot in xml.descendants(root, "TIME_SLOT"):
        value = slot.get("TIME_VALUE", "").strip()
        if value and not (value.isdecimal() and len(value) < 13):
            raise InputError(f"{value[:20]!r} is not a time", _SAVE_AGAIN, path, slot.sourceline)
        slots[slot.get("TIME_SLOT_ID", "")] = int(value) * scale if value else None
    return slots


def _parents_first(tiers: list[xml.Element], path: Path) -> list[xml.Element]:
    parents = {tier.get("TIER_ID"): tier.get("PARENT_REF") for tier in tiers}

    def depth(tier: xml.Element) -> int:
        name = tier.get("PARENT_REF")
        for level in range(_MAX_NESTING):
            if name is None:
                return level
            name = parents.get(name)
        raise InputError("the tier is its own ancestor", _SAVE_AGAIN, path, tier.sourceline)

    return sorted(tiers, key=depth)


def _place_aligned(
    items: list[xml.Element], slots: dict[str, float | None], spans: dict[str, _Span], path: Path
) -> None:
    """Slots with no time, as a subdivision has them, are spread evenly between those with one."""
    ends = [(item.get("TIME_SLOT_REF1", ""), item.get("TIME_SLOT_REF2", "")) for item in items]
    for item, both in zip(items, ends, strict=True):
        if missing := [slot for slot in both if slot not in slots]:
            raise InputError(f"no time slot {missing[0]!r}", _SAVE_AGAIN, path, item.sourceline)
    following = dict(ends)
    for first, slot in ends:
        if (start := slots[first]) is None:
            continue
        chain = []
        while slots[slot] is None and slot in following:
            chain.append(slot)
            slot = following.pop(slot)
        if chain and (end := slots[slot]) is not None:
            for step, between in enumerate(chain, 1):
                slots[between] = start + (end - start) * step / (len(chain) + 1)
    if any(slots[slot] is None for both in ends for slot in both):
        _follow_time_order(slots, {slot for both in ends for slot in both})
    for item, (first, last) in zip(items, ends, strict=True):
        start, end = sorted((slots[first] or 0.0, slots[last] or 0.0))
        # An instant is given a width, so that it can overlap.
        spans[item.get("ANNOTATION_ID", "")] = start, max(end, start + 0.01)


def _follow_time_order(slots: dict[str, float | None], wanted: set[str]) -> None:
    """Put each wanted slot that has no time just after the one that the file lists before it."""
    latest = 0.0
    for slot, time in slots.items():
        latest = latest + 0.01 if time is None else time
        if slot in wanted:
            slots[slot] = latest


def _place_referring(items: list[xml.Element], spans: dict[str, _Span], path: Path) -> None:
    children = defaultdict(list)
    for item in items:
        parent = item.get("ANNOTATION_REF", "")
        if parent not in spans:
            raise InputError(f"no annotation {parent!r}", _SAVE_AGAIN, path, item.sourceline)
        children[parent].append(item)
    for parent, siblings in children.items():
        start, end = spans[parent]
        share = (end - start) / len(siblings)
        for position, name in enumerate(_in_order(siblings)):
            spans[name] = start + position * share, start + (position + 1) * share


def _in_order(siblings: list[xml.Element]) -> list[str]:
    """Ids by their PREVIOUS_ANNOTATION links, or as listed if those do not make one chain."""
    after = {item.get("PREVIOUS_ANNOTATION"): item.get("ANNOTATION_ID", "") for item in siblings}
    chain: list[str] = []
    while (name := after.pop(chain[-1] if chain else None, None)) is not None:
        chain.append(name)
    listed = [item.get("ANNOTATION_ID", "") for item in siblings]
    return chain if len(chain) == len(listed) else listed
