"""In a gloss corpus, what the sentences are like in which each word and gloss were linked."""

from __future__ import annotations

from collections import defaultdict
from typing import NamedTuple

import numpy as np

from lexforge.align.alignment import Alignment
from lexforge.align.numerics.arrays import Floats, Ints
from lexforge.align.phrases import FUNCTION_TAGS, parts
from lexforge.align.sharding.pieces import Words
from lexforge.align.sharding.vocabulary import folded, gloss_letters, letters


class Circumstances(NamedTuple):
    """Means over each pair's links, but for `echoes`. All are 0 for a pair with no link."""

    echoes: Floats  # links for each different text, or for each different line of glosses
    crowd: Floats  # the log of how many content words had no namesake, and so could be the one
    matched: Floats  # the share of the line's other glosses that have a namesake in the text
    spoken_for: Floats  # whether either had its own namesake in the other sentence
    rest_said: Floats  # whether the text has the rest of the gloss's name, with no gloss for it
    function: Floats  # whether the word is a function word
    noun: Floats
    verb: Floats
    depicting: Floats  # whether the gloss describes a depiction, rather than naming a sign


def _of_links(text: Words, line: Words, links: list[tuple[int, int]]) -> list[tuple[float, ...]]:
    words, signs = list(map(letters, text.words)), list(map(gloss_letters, line.words))
    tokens = [letters(form.token) for form in text.forms] or words
    function = [form.tag in FUNCTION_TAGS for form in text.forms] or [False] * len(words)
    said, signed = {*words, *tokens}, set(signs)
    alone = [w not in signed and t not in signed for w, t in zip(words, tokens, strict=True)]
    crowd = sum(lone and not idle for lone, idle in zip(alone, function, strict=True))
    matched = sum(sign in said for sign in signs)
    rows: list[tuple[float, ...]] = []
    for i, j in links:
        own, named = signs[j] in (words[i], tokens[i]), signs[j] in said
        rest = set(parts(line.words[j])) - {folded(words[i]), tokens[i]}
        rows.append(
            (
                float(np.log(max(crowd, 1))),
                (matched - named + 0.25) / len(signs),
                not own and (named or not alone[i]),
                len(parts(line.words[j])) > 1 and any(p in said and p not in signed for p in rest),
                function[i],
                bool(text.forms) and text.forms[i].tag in ("NOUN", "PROPN"),
                bool(text.forms) and text.forms[i].tag == "VERB",
                bool(line.forms) and line.forms[j].tag in ("depicting", "classifier"),
            )
        )
    return rows


def circumstances(alignment: Alignment, source: Ints, target: Ints) -> Circumstances:
    """For the pairs of these ids."""
    ours, theirs = alignment.corpus.source.words, alignment.corpus.target.words
    ids = zip(source.tolist(), target.tolist(), strict=True)
    numbers = {(ours[i], theirs[j]): number for number, (i, j) in enumerate(ids)}
    way = -1 if alignment.glosses[0] else 1
    found, rows = [], []
    sentences: defaultdict[int, tuple[set[int], set[int]]] = defaultdict(lambda: (set(), set()))
    for pair, written in zip(alignment.corpus.pairs(), alignment.links(), strict=True):
        ends = (link.partition("-") for link in written.split())
        keys = [hash(tuple(side.words)) for side in pair]
        links, seen = [], set()
        for i, j in ((int(i), int(j)) for i, _, j in ends):
            number = numbers.get((pair[0].words[i], pair[1].words[j]))
            if number is not None and number not in seen:
                seen.add(number)
                found.append(number)
                links.append((i, j) if way == 1 else (j, i))
                for different, key in zip(sentences[number], keys, strict=True):
                    different.add(key)
        if links:
            text, line = pair[::way]
            rows += _of_links(text, line, links)
    counts = np.bincount(np.array(found, np.int64), minlength=len(source))
    echoes = np.zeros(len(source))
    for number, both in sentences.items():
        echoes[number] = counts[number] / min(map(len, both))
    means = (
        np.bincount(np.array(found, np.int64), column, len(source)) / np.maximum(counts, 1)
        for column in np.array(rows, float).reshape(-1, len(Circumstances._fields) - 1).T
    )
    return Circumstances(echoes, *means)
