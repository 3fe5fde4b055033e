"""A model as plain arrays and lists, and back."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from rapidfuzz.fuzz import ratio
from scipy.sparse import csr_array

from lexforge.align.model import Model, no_jumps
from lexforge.align.numerics.arrays import Ints
from lexforge.align.sharding.vocabulary import Vocabulary
from lexforge.text.sign_names import former_key, sign_key

_SIDES = ("source", "target")


def taken_apart(model: Model) -> tuple[dict[str, Any], dict[str, Ints]]:
    """What JSON can hold of a model, and its arrays."""
    counts = model.counts
    facts: dict[str, Any] = {"method": model.method}
    arrays = {"counts": counts.data, "indices": counts.indices, "indptr": counts.indptr}
    for side in _SIDES:
        words: Vocabulary = getattr(model, side)
        facts[side] = words.words
        arrays[f"{side}_words"] = np.stack((words.counts, words.openings, words.closings))
        arrays[f"{side}_jumps"] = getattr(model, f"{side}_jumps")
    return facts, arrays


def put_together(facts: Mapping[str, Any], arrays: Mapping[str, Ints]) -> Model:
    """Raises ValueError or KeyError unless the parts fit, since compiled loops check no bounds."""
    if facts["method"] not in ("hmm", "natools"):
        raise ValueError("unknown method")
    vocabularies, jumps = [], []
    for side in _SIDES:
        words, totals = facts[side], arrays[f"{side}_words"]
        if not (isinstance(words, list) and words and all(isinstance(w, str) for w in words)):
            raise ValueError(f"no {side} words")
        if totals.shape != (3, len(words)) or totals[0].min() < 1:
            raise ValueError(f"the {side} words and their counts differ")
        vocabularies.append(Vocabulary(words, totals[0], totals[1], totals[2]))
        jumps.append(arrays[f"{side}_jumps"])
        if jumps[-1].shape != no_jumps(vocabularies[-1]).shape:
            raise ValueError(f"the {side} words and their jumps differ")
    source, target = vocabularies
    parts = arrays["counts"].astype(np.int64), arrays["indices"], arrays["indptr"]
    counts = csr_array(parts, shape=(len(source), len(target)))
    counts.check_format(full_check=True)
    return Model(facts["method"], source, target, counts, jumps[0], jumps[1])


def recognising(model: Model, respellings: Mapping[str, str], rewritten: bool) -> Model:
    """The model, able to find its glosses under another corpus's spellings.

    `respellings` are the rarer spellings of its own corpus. A model of format 1 learned
    `rewritten` glosses: AMIG for AMIG@, and one BANCO for BANCO (dinheiro) and BANCO (jardim).
    """
    keys: Sequence[Callable[[str], str]] = (sign_key, former_key) if rewritten else (sign_key,)

    def known_as(side: int, glosses: list[str]) -> list[str]:
        own = (model.source, model.target)[side].words
        known = {**respellings, **dict(zip(own, own, strict=True))}
        found = {gloss: known[gloss] for gloss in glosses if gloss in known}
        for key in keys:
            alike = defaultdict(list)
            for spelling in known:
                alike[key(spelling)].append(spelling)
            for gloss in glosses:
                if gloss not in found and (spellings := alike.get(key(gloss))):
                    found[gloss] = known[max((ratio(gloss, s), s) for s in spellings)[1]]
        return [found.get(gloss, gloss) for gloss in glosses]

    return replace(model, known_as=known_as)
