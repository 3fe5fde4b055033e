"""Aligned entries: those not spelled like their gloss, and refitting.

python benchmarks/entries.py [unlike] [review]

`unlike` needs lexforge[meaning] and `lexforge fetch wordnet-pt wordnet-en nomlex-pt morphynet-pt`.
"""

import random
import re
import zlib
from collections import defaultdict

import numpy as np
from calibration import ENCODER
from measuring import DATA, labelled, main, show, unaided
from rapidfuzz.distance import LCSseq

from lexforge.align.sharding.vocabulary import gloss_letters, letters
from lexforge.project.commands.align import align_words
from lexforge.text.decoding import read_lines

LGP, NZSL = DATA / "lgp", DATA / "other-sign/nzsl"
SOURCES = {
    "the shipped tables": {},
    "and the wordnet": {"wordnets": "wordnet-pt"},
    "and the encoder": {"encoder": ENCODER},
    "and both": {"encoder": ENCODER, "wordnets": "wordnet-pt"},
}


def is_unlike(source, target):
    """One word and one plain gloss, with under half their letters in common and no common stem."""
    word, gloss = letters(source), gloss_letters(target)
    plain = " " not in source and re.fullmatch(r"(?:[^\W_]|-)+", target)
    apart = word[:4] != gloss[:4] and word not in gloss
    return plain and apart and LCSseq.normalized_similarity(word, gloss) < 0.5


def unlike(project):
    """The words whose checksum is odd are judged, since the weights were fitted on the others."""
    found = {}
    for files in (["corpus.tsv"], ["corpus.tsv", "corpus-extra.tsv"]):
        for name, options in SOURCES.items():
            project.db.unlink(missing_ok=True)
            own = unaided(project.db.parent)
            own.align(*(LGP / file for file in files), workers=1, **options)
            usable = own.query("SELECT source, target FROM lexicon WHERE score >= 0.5")
            found[" + ".join(files), name] = len(usable), [e for e in usable if is_unlike(**e)]

    def fresh(entries):
        return [entry for entry in entries if zlib.crc32(entry["source"].encode()) % 2]

    every = {tuple(e.values()): e for _, entries in found.values() for e in fresh(entries)}
    labelled("unlike", every.values())

    def row(key):
        usable, entries = found[key]
        right = [label for _, label in labelled("unlike", fresh(entries))]
        return *key, usable, len(entries), f"{sum(right)} of {len(right)}, {np.mean(right):.0%}"

    show(("Corpus", "Meaning from", "Usable", "Unlike their gloss", "Right"), map(row, found))


def review(project):
    """A reviewer judges random entries of half of NZSL's words by its dictionary; the rest test."""
    gold = defaultdict(set)
    for name in ("lexicon.tsv", "further-dev.tsv"):
        for line in read_lines(NZSL / name):
            gold[line.split("\t")[0]].add(line.split("\t")[1])
    sides = (map(str.split, read_lines(NZSL / f"examples.{code}")) for code in ("en", "nzs"))
    text = align_words(zip(*sides, strict=True))
    judged = {
        (e.source, e.target): e.target in gold[e.source] for e in text.evidence if e.source in gold
    }
    queue = [entry for entry in judged if zlib.crc32(entry[0].encode()) % 2]
    tested = [entry for entry in judged if not zlib.crc32(entry[0].encode()) % 2]
    right = np.array([judged[entry] for entry in tested])

    def measures(count, seed):
        verdicts = {entry: judged[entry] for entry in random.Random(seed).sample(queue, count)}
        found = {(e.source, e.target): e.score for e in text.each_evidence(verdicts)}
        scores = np.array([found.get(entry, 0) for entry in tested])
        ranked = right[np.argsort(-scores, kind="stable")]
        precision = (np.cumsum(ranked) / np.arange(1, len(ranked) + 1))[ranked].mean()
        usable = scores >= 0.5
        return precision, np.mean((scores - right) ** 2), right[usable].mean(), usable[right].mean()

    show(
        (
            "Verdicts",
            "Average precision",
            "Brier score",
            "Usable that are right",
            "Right that are usable",
        ),
        (
            (count, *np.mean([measures(count, seed) for seed in range(5)], axis=0))
            for count in (0, 30, 100, 300, 1000)
        ),
    )


if __name__ == "__main__":
    main(unlike, review)
