"""Fit the weights in lexforge/align/scoring.py, and print them.

    python benchmarks/calibration.py [DATA]

No dictionary and no gold is read. Spanish–English pairs are made by joining the pt–es and pt–en
corpora on their Portuguese. A small sample is aligned alone, and each entry that it proposes is
right if the alignment of all the other pairs bears it out. Some samples are damaged first, as
gloss corpora are: words left out and moved, pairs misaligned, and spelling hidden.
"""

import random
import re
import sys
from collections import Counter
from pathlib import Path

import numpy as np
from scipy.optimize import minimize
from scipy.special import expit

from lexforge.align.judging import candidates, scoring
from lexforge.project.commands.align import align_words
from lexforge.text.decoding import read_lines

CORPORA = ("europarl-sample", "ntrex", "tatoeba", "libreoffice-help")
SAMPLED = 6000
SIZES = (60, 60, 60, 250, 250, 1000, 5000)
KNOWN = 12  # occurrences in the rest that both words need for a verdict
BORNE_OUT = 0.07  # the geometric mean of the two probabilities there


def joined(data):
    for name in CORPORA:
        spanish, english = (
            dict(line.split("\t") for line in read_lines(data / f"{name}.pt-{code}.tsv.gz"))
            for code in ("es", "en")
        )
        for key in sorted(spanish.keys() & english.keys()):
            pair = [re.findall(r"\w+", side[key].lower()) for side in (spanish, english)]
            if all(0 < len(words) <= 50 for words in pair):
                yield pair


def damaged(pairs, loss, hide, chance):
    """The pairs with their English as a loose gloss line. `hide` reverses each word's letters."""
    common = {w for w, _ in Counter(w for _, words in pairs for w in words).most_common(25)}
    for source, target in pairs:
        if chance.random() < loss / 2:
            target = chance.choice(pairs)[1]
        kept = [
            (place + chance.gauss(0, 8 * loss), word)
            for place, word in enumerate(target)
            if chance.random() > loss * (2 if word in common else 1)
        ]
        kept += [
            (chance.uniform(0, len(target)), chance.choice(chance.choice(pairs)[1]))
            for _ in kept
            if chance.random() < loss
        ]
        yield source, [f"_{word[::-1]}" if hide else word for _, word in sorted(kept)]


def examples(sample, method, judge):
    alignment = align_words(sample, model=method).alignment
    pairs = candidates.word_pairs(alignment)
    rows = scoring.features(pairs, candidates.link_rate(alignment))
    for row, i, j in zip(rows, pairs.source, pairs.target, strict=True):
        source, target = alignment.corpus.source.words[i], alignment.corpus.target.words[j]
        target = target[:0:-1] if target.startswith("_") else target
        seen = judge.source_counts.get(source, 0), judge.target_counts.get(target, 0)
        if min(seen) >= KNOWN:
            links = judge.forward[source].get(target, 0) * seen[0]
            yield row, links > 1.5 and links / np.sqrt(seen[0] * seen[1]) >= BORNE_OUT


def fitted(rows, right):
    def loss(weights):
        odds = rows @ weights
        value = np.logaddexp(0, odds).sum() - odds @ right + weights @ weights
        return value, rows.T @ (expit(odds) - right) + 2 * weights

    return minimize(loss, np.zeros(rows.shape[1]), jac=True, method="L-BFGS-B").x


def main(data):
    chance = random.Random(0)
    pairs = list(joined(data / "parallel" / "raw"))
    chance.shuffle(pairs)
    judge = align_words(pairs[SAMPLED:])
    samples = [
        list(damaged(chance.sample(pairs[:SAMPLED], size), loss, hide, chance))
        for size in SIZES
        for loss in (0, 0.2, 0.4)
        for hide in (False, True)
    ]
    print(f"{len(pairs):,} pairs, {len(samples)} samples")
    for method in scoring.WEIGHTS:
        found = [example for sample in samples for example in examples(sample, method, judge)]
        rows, right = (np.array(column, float) for column in zip(*found, strict=True))
        weights = fitted(rows, right)
        print(f'"{method}": {tuple(weights.round(2).tolist())},')
        bands = np.minimum(expit(rows @ weights) * 5, 4).astype(int)
        shares = np.bincount(bands, right) / np.bincount(bands)
        print(f"  {len(right):,} entries; right by fifth of the score: {shares.round(2)}")


if __name__ == "__main__":
    main(Path(sys.argv[1] if sys.argv[1:] else Path(__file__).parents[2] / "shared" / "data"))
