"""Word links and lexicons against gold."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

from lexforge.formats.corpora.links import Links
from lexforge.records import Entry

FREQUENT, RARE = 5, 2  # the fewest uses of a word of each kind
_BANDS = (0.9, 0.7, 0.5, 0.3, 0.0)


@dataclass(frozen=True)
class LinkScores:
    """Word links against gold, in percent. `aer` is Och and Ney's alignment error rate."""

    sentences: int
    precision: float
    recall: float
    aer: float


@dataclass(frozen=True)
class Precision:
    """How many of a group of words or entries the gold could judge, and the percent right."""

    group: str
    judged: int
    percent: float


def _percent(part: int, whole: int) -> float:
    return round(100 * part / whole, 1) if whole else 0.0


def score_links(pairs: Iterable[tuple[Links, Links]]) -> LinkScores:
    """Each sentence pair's links, with its gold."""
    sentences = made = wanted = sure = possible = 0
    for found, gold in pairs:
        sentences += 1
        made, wanted = made + len(found.possible), wanted + len(gold.sure)
        sure += len(found.possible & gold.sure)
        possible += len(found.possible & gold.possible)
    errors = _percent(made + wanted - sure - possible, made + wanted)
    return LinkScores(sentences, _percent(possible, made), _percent(sure, wanted), errors)


def score_lexicon(
    entries: Iterable[Entry], gold: Mapping[str, Collection[str]], uses: Mapping[str, int]
) -> list[Precision]:
    """Precision of each word's first entry, then of all entries by score.

    `entries` come best first, `gold` is in lower case, and `uses` counts the corpus's words. A
    gold word of the corpus that has no entry is wrong. An entry is judged only if the gold knows
    both of its words.
    """
    known = {target for targets in gold.values() for target in targets}
    first: dict[str, str] = {}
    bands: dict[float, list[bool]] = {least: [] for least in _BANDS}
    for entry in entries:
        source, target = entry.source.lower(), entry.target.lower()
        first.setdefault(source, target)
        if source in gold and target in known:
            band = next(least for least in _BANDS if (entry.score or 0) >= least)
            bands[band].append(target in gold[source])

    words = {"words with an entry": [word for word in first if word in gold]}
    if counted := [word for word in uses if word in gold]:
        words[f"words used {FREQUENT} times or more"] = [w for w in counted if uses[w] >= FREQUENT]
        words[f"words used {RARE} to {FREQUENT - 1} times"] = [
            word for word in counted if RARE <= uses[word] < FREQUENT
        ]
    groups = {
        f"P@1, {name}": [first.get(word) in gold[word] for word in group]
        for name, group in words.items()
    }
    groups |= {
        f"entries scored {least} to {most}": bands[least]
        for least, most in zip(_BANDS, (1.0, *_BANDS), strict=False)
    }
    return [Precision(name, len(v), _percent(sum(v), len(v))) for name, v in groups.items()]
