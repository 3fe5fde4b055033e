"""Probabilistic translation dictionaries, and NATools' way of adding them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

NULL = "(none)"  # the translation of a word that has none


@dataclass
class Probabilities:
    """One direction of a dictionary learned from a corpus."""

    counts: dict[str, int] = field(default_factory=dict)  # of each word in the corpus
    translations: dict[str, dict[str, float]] = field(default_factory=dict)
    size: int = 0  # the corpus's words; 0 where `counts` has them all


def add(dictionaries: Iterable[Probabilities]) -> Probabilities:
    """The sum of dictionaries, after Simões and Almeida.

    Counts add up. A word's probabilities are averaged, each dictionary weighing as much as the
    word's share of its corpus: Σ Pₙ(w, t)·#ₙ(w)/Sₙ over Σ #ₙ(w)/Sₙ.
    """
    counts: Counter[str] = Counter()
    weights: defaultdict[str, float] = defaultdict(float)
    sums: defaultdict[str, defaultdict[str, float]] = defaultdict(lambda: defaultdict(float))
    total = 0
    for dictionary in dictionaries:
        size = dictionary.size or sum(dictionary.counts.values())
        total += size
        for word, count in dictionary.counts.items():
            if count > 0:
                counts[word] += count
                weights[word] += count / size
                for translation, p in dictionary.translations.get(word, {}).items():
                    sums[word][translation] += p * count / size
    translations = {
        word: {translation: weighted / weights[word] for translation, weighted in row.items()}
        for word, row in sums.items()
    }
    return Probabilities(dict(counts), translations, total)
