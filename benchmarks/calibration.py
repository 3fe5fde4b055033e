"""Fit the weights of aligned entries, and write lexforge/align/judging/weights.toml.

    python benchmarks/calibration.py [plain] [named]

`plain` fits the tables `hmm` and `natools`, with no dictionary and no gold. Spanish–English pairs
are made by joining the pt–es and pt–en corpora on their Portuguese. A small sample is aligned
alone, and each entry that it proposes is right if all the other pairs bear it out. Some samples are
damaged first, as gloss corpora are: words left out and moved, pairs misaligned, spelling hidden.

`named` fits the table for glosses that are named after words, on model-labelled entries of the LGP
and Libras corpora. Only words whose checksum is even are labelled, so that the others can test it.
Each corpus is aligned with and without each source of meaning, since users may lack any of them.

Both need lexforge[meaning], and `named` needs `lexforge fetch wordnet-pt wordnet-en nomlex-pt
morphynet-pt`.
"""

import random
import re
from collections import Counter, defaultdict
from dataclasses import replace

import numpy as np
from measuring import DATA, LABELS, main, show

from lexforge.align.judging import scoring
from lexforge.align.meanings import Meanings
from lexforge.align.sharding.cutting import Cutter
from lexforge.formats.corpora.files import read_corpus
from lexforge.languages import Pair
from lexforge.meaning.derivations import Derivations
from lexforge.meaning.fitting import chances, fitted
from lexforge.project.aligned_text import aligned, encoded
from lexforge.project.corpora import side_analysers, side_cutters
from lexforge.project.resources.aligner_meanings import Consulted
from lexforge.project.resources.encoders import encoder_for
from lexforge.project.resources.nearness import speakers_for
from lexforge.records import Segment, entry_id
from lexforge.text.decoding import read_lines
from lexforge.workers import Workers

ENCODER = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
CORPORA = ("europarl-sample", "ntrex", "tatoeba", "libreoffice-help")
SAMPLED = 6000
SIZES = (60, 60, 60, 250, 250, 1000, 5000)
ENCODED = 250  # samples up to this size are also aligned with the encoder
KNOWN = 12  # occurrences in the rest that both words need for a verdict
BORNE_OUT = 0.07  # the geometric mean of the two probabilities there
TOGETHER = 0.2  # Dice's coefficient there of a phrase and its translation
GLOSSED = {
    "lgp": ("pt-lgp", "lgp/corpus.tsv", "lgp/corpus-extra.tsv"),
    "libras": ("pt-bzs", "other-sign/libras/train.tsv"),
}
HARM = 1.15  # a wrong sign that is taken for right costs this many right ones that are missed
HEADER = """\
# Log odds for one unit of each clue of scoring.py. Written by benchmarks/calibration.py.
"""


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


def cut(pairs):
    segments = (Segment(" ".join(source), " ".join(target)) for source, target in pairs)
    return encoded(segments, (Cutter(), Cutter()), 2**30, Workers(1))


class Judge:
    """What a large corpus says of an entry: right, wrong, or None if it knows too little."""

    def __init__(self, pairs):
        self.pairs, self.text = pairs, aligned(cut(pairs), "hmm", Workers(1), lean=False)
        self.places = defaultdict(set), defaultdict(set)
        for number, pair in enumerate(pairs):
            for places, words in zip(self.places, pair, strict=True):
                for word in words:
                    places[word].add(number)

    def holding(self, side, words):
        sought = f" {' '.join(words)} "
        places = set.intersection(*(self.places[side][word] for word in words))
        return {n for n in places if sought in f" {' '.join(self.pairs[n][side])} "}

    def dice(self, source, target):
        ours, theirs = self.holding(0, source), self.holding(1, target)
        return 2 * len(ours & theirs) / max(len(ours) + len(theirs), 1)

    def __call__(self, source, target):
        source = source.split()
        target = [word[:0:-1] if word.startswith("_") else word for word in target.split()]
        ours = min(self.text.source_counts.get(word, 0) for word in source)
        theirs = min(self.text.target_counts.get(word, 0) for word in target)
        if min(ours, theirs) < KNOWN:
            return None
        if len(source) + len(target) > 2:  # a phrase must be about as good as any of its words
            best = max(self.dice([s], [t]) for s in source for t in target)
            return self.dice(source, target) >= max(TOGETHER, 0.8 * best)
        links = self.text.forward[source[0]].get(target[0], 0) * ours
        return links > 1.5 and links / np.sqrt(ours * theirs) >= BORNE_OUT


def examples(text, judge):
    """The clues of the entries that the judge has a verdict on, and the verdicts."""
    for clues, sides in zip(text.proposals.clues, text.proposals.sides, strict=True):
        verdicts = [judge(*entry) for entry in sides]
        rows = [row for row, verdict in enumerate(verdicts) if verdict is not None]
        right = np.array([verdicts[row] for row in rows], bool)
        yield {name: column[rows] for name, column in clues.items()}, right


def fit(judged, start=None, firmness=2.0, each=1.0, harm=1.0):
    """The weights, with every clue on its own side: one that would cross over is left out."""
    clues, right = scoring.stacked(judged)
    counts, start = each * np.where(right, 1, harm), start or {}
    while True:
        held = {name: start.get(name, 0) for name in clues}
        weights = fitted(clues, right, held, firmness, counts)
        crossed = min(clues, key=lambda name: weights[name] * scoring.SIDES[name])
        if weights[crossed] * scoring.SIDES[crossed] >= 0:
            return {name: round(weight, 2) for name, weight in weights.items()}
        del clues[crossed]


def keep(table, weights, judged):
    tables = {**scoring.shipped(), table: weights}
    blocks = (
        f"\n[{name}]\n"
        + "".join(f"{clue} = {own[clue]}\n" for clue in scoring.SIDES if clue in own)
        for name, own in tables.items()
    )
    scoring.WEIGHTS_FILE.write_text(HEADER + "".join(blocks))
    scoring.shipped.cache_clear()
    clues, right = scoring.stacked(judged)
    bands = np.minimum(chances(weights, clues) * 5, 4).astype(int)
    shares = np.bincount(bands, right, 5) / np.maximum(np.bincount(bands, minlength=5), 1)
    show((table, *(f"Right from {n / 5}" for n in range(5))), [(f"{len(right):,}", *shares)])


def plain_examples(project):
    chance = random.Random(0)
    pairs = list(joined(DATA / "parallel" / "raw"))
    chance.shuffle(pairs)
    judge, found = Judge(pairs[SAMPLED:]), defaultdict(list)
    encoder = Meanings(speakers_for(project, Pair("es", "en"), encoder_for(project, ENCODER)))
    for size in SIZES:
        for loss in (0, 0.2, 0.4):
            for hide in (False, True):
                text = cut(damaged(chance.sample(pairs[:SAMPLED], size), loss, hide, chance))
                for meanings in (None, encoder)[: 1 + (size <= ENCODED and not hide)]:
                    for method in ("hmm", "natools"):
                        result = aligned(text, method, Workers(1), lean=False, meanings=meanings)
                        found[method] += examples(result, judge)
    return found


def plain(project):
    for method, judged in plain_examples(project).items():
        keep(method, fit(judged), judged)


def sources(project, pair):
    """What users may have: from nothing but spelling to all sources of meaning."""
    everything = Consulted(project, pair, False, encoder_for(project, ENCODER), ["wordnet-pt"])
    everything = everything.meanings()
    vectors = replace(
        everything, wordnet=None, derivations=Derivations(), listed_synonyms={}, listed_derived={}
    )
    return [
        replace(vectors, speakers=None, table=None),
        replace(vectors, speakers=None),
        replace(vectors, table=None),
        vectors,
        replace(everything, speakers=None),
        everything,
    ]


def labels(name, pair):
    """Each labelled entry's id, to whether it is right and how many entries it stands for."""
    lines = read_lines(LABELS / f"calibration-{name}.tsv")
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return {
        entry_id(pair, *key) if key[1:] else key[0]: (word == "right", float(count))
        for *key, word, count in rows
    }


def labelled_examples(text, pair, found):
    """As `examples`, and how many entries each stands for."""
    verdicts = {key: right for key, (right, _) in found.items()}
    ids = [entry_id(pair, *entry) for sides in text.proposals.sides for entry in sides]
    judged = list(examples(text, lambda *entry: verdicts.get(entry_id(pair, *entry))))
    return judged, [found[key][1] for key in ids if key in found]


def named(project):
    judged, counts = [], []
    for name, (code, *files) in GLOSSED.items():
        pair = Pair.parse(code)
        cutters = side_cutters(project, pair, False, side_analysers(project, pair, False, None))
        segments = [s for file in files for s in read_corpus([DATA / file], pair)]
        text, ways = encoded(segments, cutters, 2**30, Workers(1)), sources(project, pair)
        for meanings in ways:
            result = aligned(text, "hmm", Workers(1), meanings=meanings)
            more, standing = labelled_examples(result, pair, labels(name, pair))
            judged, counts = judged + more, counts + standing
    each = np.array(counts) / len(ways)
    keep("named", fit(judged, scoring.shipped()["hmm"], 0.5, each, HARM), judged)


if __name__ == "__main__":
    main(plain, named)
