"""A learned model: its weights and counts, how several make one, and how one is saved."""

from __future__ import annotations

import gzip
import json
import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, TypeVar

from lexforge.errors import InputError

FORMAT = 1

# The four choices.
RULE, SIGN, ADDITION, ORDER = CHOICES = ("rule", "sign", "addition", "order")
ALWAYS = "always"  # a clue that every case has, under which measures have their weights too
YES = "yes"  # the trait of firing a rule, and of turning two signs round
NEXT, JUST_BEFORE = "next", "just before"  # of the second of two signs, beside the first
NAMED = "="  # starts the trait of being some particular glosses

Table = dict[str, dict[str, float]]  # the weight of a trait, by clue and then by trait
Counts = dict[str, dict[str, int]]

Number = TypeVar("Number", int, float)


class Balance(NamedTuple):
    """What the search adds to the log probability of its signs, for each unit of…"""

    order: float = 1.0  # log odds against its order
    neighbours: float = 0.5  # words that are expected to be signed one straight after the other
    fluency: float = 0.15  # log odds that the corpus has these glosses in a row
    recall: float = 1.0  # glosses in a row that like sentences are expected to have
    repeats: float = -0.5  # glosses that it has had already
    matches: float = 0.0  # glosses that are expected to be right
    length: float = 0.0  # glosses
    additions: float = -0.3  # glosses that no word gives


@dataclass(frozen=True)
class LearnedModel:
    """What `learn` found. With nothing in it, every choice is the grammar's and the lexicon's."""

    weights: dict[str, Table] = field(default_factory=dict)  # by choice
    signs: Counts = field(default_factory=dict)  # how often each word had which glosses
    additions: Counts = field(default_factory=dict)  # and which others beside its own
    templates: list[str] = field(default_factory=list)  # ways to write a word as a gloss
    sentences: Sequence[Sequence[Sequence[str]]] = ()  # lemmas and glosses, if it has no grammar
    balance: Balance = field(default_factory=Balance)
    pairs: float = 0  # that it was trained on, each counted as far as it was trusted

    def __bool__(self) -> bool:
        return bool(self.weights)

    def renamed(self, name_of: Callable[[str], str]) -> LearnedModel:
        """The model with its glosses under other names."""
        known = {text for row in (*self.signs.values(), *self.additions.values()) for text in row}
        known.update(gloss for _, glosses in self.sentences for gloss in glosses)
        moved = {text: name for text in known if text and (name := name_of(text)) != text}
        if not moved:
            return self
        traits = {NAMED + old: NAMED + new for old, new in moved.items()}

        def within(table: dict[str, dict[str, Number]], names: dict[str, str]) -> None:
            for key, row in table.items():
                if not names.keys().isdisjoint(row):
                    table[key] = {}
                    for text, value in row.items():
                        name = names.get(text, text)
                        table[key][name] = table[key].get(name, 0) + value

        weights = {choice: dict(table) for choice, table in self.weights.items()}
        for table in weights.values():
            within(table, traits)
        signs, additions = dict(self.signs), dict(self.additions)
        within(signs, moved)
        within(additions, moved)
        sentences = [(words, [moved.get(g, g) for g in line]) for words, line in self.sentences]
        return replace(self, weights=weights, signs=signs, additions=additions, sentences=sentences)


def _summed(tables: Iterable[dict[str, dict[str, Number]]]) -> dict[str, dict[str, Number]]:
    total: dict[str, dict[str, Number]] = {}
    for table in tables:
        for key, row in table.items():
            if earlier := total.get(key):
                row = earlier | {name: earlier.get(name, 0) + value for name, value in row.items()}
            total[key] = row
    return total


def stacked(*models: LearnedModel) -> LearnedModel:
    """Models of which each was trained to correct those before it."""
    models = tuple(filter(None, models))
    if len(models) < 2:
        return models[0] if models else LearnedModel()
    return LearnedModel(
        {choice: _summed(m.weights.get(choice, {}) for m in models) for choice in CHOICES},
        _summed(model.signs for model in models),
        _summed(model.additions for model in models),
        list(dict.fromkeys(template for model in models for template in model.templates)),
        [sentence for model in models for sentence in model.sentences],
        max(models, key=lambda model: model.pairs).balance,
        sum(model.pairs for model in models),
    )


def mixed(models: Sequence[LearnedModel]) -> LearnedModel:
    """Models that were trained apart. Those that know a clue share its weights by their sizes."""
    if len(models) < 2:
        return stacked(*models)
    sizes: Counter[tuple[str, str]] = Counter()
    for model in models:
        for choice, table in model.weights.items():
            sizes.update({(choice, clue): int(model.pairs) + 1 for clue in table})

    def share(model: LearnedModel) -> LearnedModel:
        size = int(model.pairs) + 1
        weights = {
            choice: {
                clue: {trait: value * size / sizes[choice, clue] for trait, value in row.items()}
                for clue, row in table.items()
            }
            for choice, table in model.weights.items()
        }
        return replace(model, weights=weights)

    return stacked(*map(share, models))


def pack(model: LearnedModel) -> bytes:
    fields = {"format": FORMAT, **vars(model)}
    text = json.dumps(fields, ensure_ascii=False, separators=(",", ":"), sort_keys=True)
    return gzip.compress(text.encode(errors="replace"), 6, mtime=0)


def unpack(packed: bytes, path: Path) -> LearnedModel:
    """`path` is the file or the store that held it."""
    remedy = "Run `lexforge learn` again."
    try:
        fields = json.loads(gzip.decompress(packed))
        if fields.pop("format") > FORMAT:
            raise InputError("the model is of a later release", "Upgrade lexforge.", path)
        model = LearnedModel(**fields | {"balance": Balance(*map(float, fields["balance"]))})
        tables: list[Mapping[str, object]] = [*model.weights.values()]
        tables += model.signs, model.additions
        if not all(isinstance(row, dict) for table in tables for row in table.values()):
            raise ValueError
    except (OSError, EOFError, ValueError, KeyError, TypeError, AttributeError, zlib.error):
        raise InputError("the translator's model is damaged", remedy, path) from None
    return model
