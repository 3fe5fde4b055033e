"""The evidence that a dictionary's rows give."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from lexforge.formats.dictionaries.files import Dictionary
from lexforge.languages import Pair
from lexforge.records import CANDIDATE, OBSERVED_METHODS, REJECTED, Entry, Evidence

# Scores for a dictionary that gives none. Each later translation of a word gets a step less, so
# that the dictionary's order decides the rank.
LISTED, _STEP, _STEPS = 0.95, 0.005, 8
_BY_RANK = [round(LISTED - _STEP * step, 4) for step in range(_STEPS + 1)]
_ONE_WAY = {"LR": 0.02, "RL": 0.12}  # taken off a pair that Apertium uses in one direction only
_OTHER_VARIANT = 0.07
_REFUSED = 0.1  # for a row that its own sheet rejects, until that is a decision
_NOTE_SHOWN = 300  # characters


def _reservation(details: Mapping[str, Any], pair: Pair) -> tuple[float, str]:
    """How much less a pair is worth than others that a dictionary lists, and why."""
    less, remark = 0.0, ""
    if direction := details.get("direction"):
        start, end = pair if direction == "LR" else pair.reversed()
        less, remark = _ONE_WAY[direction], f", only from {start} to {end}"
    if variants := details.get("variants"):
        less += 0 if {*pair} & {*variants} else _OTHER_VARIANT
        remark += f", for the variant {' or '.join(variants)}"
    return less, remark


def listed(dictionary: Dictionary, rows: Sequence[int], file: str) -> dict[str, list[Any]]:
    """Columns of evidence for rows that no method of lexforge's proposed. There may be many."""
    given, size = dictionary.columns, len(dictionary.lines)

    def column(name: str, blank: object = "") -> list[Any]:
        return given.get(name) or [blank] * size

    scores = [_BY_RANK[rank - 1 if rank <= _STEPS else -1] for rank in dictionary.ranks]
    reasons = [f"listed in {file}"] * size
    details = [f'{{"line":{line}}}' if line else "{}" for line in dictionary.lines]
    for row in dictionary.details.keys() | (range(size) if "sheet" in given else ()):
        facts = {**dictionary.details.get(row, {}), "line": dictionary.lines[row]}
        facts |= {"sheet": given["sheet"][row]} if "sheet" in given else {}
        facts = {name: value for name, value in facts.items() if value or name != "line"}
        details[row] = json.dumps(facts, ensure_ascii=False, separators=(",", ":"))
        less, remark = _reservation(facts, dictionary.pair)
        scores[row], reasons[row] = round(scores[row] - less, 4), reasons[row] + remark
    if "score" in given:
        scores = [s if own is None else own for s, own in zip(scores, given["score"], strict=True)]
    if given.keys() & {"reason", "note", "status"}:
        said = zip(column("reason"), column("note"), column("status"), column("id"), strict=True)
        for row, (reason, note, status, exported) in enumerate(said):
            reasons[row] += f", {reason}" if reason else ""
            if status == REJECTED and not exported:
                scores[row], reasons[row] = (
                    min(scores[row], _REFUSED),
                    reasons[row] + ", as rejected",
                )
            reasons[row] += f" ({note[:_NOTE_SHOWN]})" if note and not exported else ""
    found = {
        "source": given["source"], "pos": column("pos"), "target": given["target"],
        "score": scores, "reason": reasons, "frequency": column("frequency", 0),
        "details": details, "copied": list(map(bool, column("id"))),
        "sense": [sense or 0 for sense in column("sense")], "qualifier": column("qualifier"),
    }  # fmt: skip
    rows = _best(dictionary, found, rows)
    return found if len(rows) == size else {n: [c[r] for r in rows] for n, c in found.items()}


def _best(
    dictionary: Dictionary, found: dict[str, list[Any]], rows: Sequence[int]
) -> Sequence[int]:
    """One row for each thing that is said, where a dictionary repeats itself."""
    if len(set(map("\t".join, zip(found["source"], found["target"], strict=True)))) == len(
        found["source"]
    ):
        return rows
    keys = list(
        zip(*map(found.get, ("source", "target", "pos", "sense", "qualifier")), strict=True)
    )
    best: dict[object, int] = {}
    for row in rows:
        # Each sense of a LIFT file goes back out, though another has the same words.
        key = keys[row], dictionary.details.get(row, {}).get("lift", {}).get("sense")
        if key not in best or found["score"][row] > found["score"][best[key]]:
            best[key] = row
    return sorted(best.values())


def copies(row: Entry, details: Mapping[str, Any], file: str) -> Iterator[Evidence]:
    """Evidence that gives an exported entry back its score, methods and parts of speech."""
    first, *others = row.methods
    if first == "manual" and row.status != CANDIDATE:
        return  # its decision makes the entry
    score = LISTED if row.score is None else row.score
    grouping = {"sense": row.sense, "qualifier": row.qualifier}
    best = Evidence(
        row.source, row.target, first, score, row.reason or f"exported to {file}", row.pos,
        row.frequency, {**details, **{name: value for name, value in grouping.items() if value}},
        parents=row.parents, copied=True,
    )  # fmt: skip
    yield best
    for tag in row.other_pos:
        yield replace(best, pos=tag)
    for method in others:
        # An export has only the merged score. A guess must not come back as an observation.
        promoted = method in OBSERVED_METHODS and first not in OBSERVED_METHODS
        reason = f"also found by this method, according to {file}"
        yield replace(best, method=method, score=0.0 if promoted else score, reason=reason)
