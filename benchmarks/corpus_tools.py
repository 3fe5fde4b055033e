"""The `corpus` commands: their quality and cost.

python benchmarks/corpus_tools.py [sentences] [weights] [growth] [rank] [cleaning] [segment]
"""

import ast
import random
import time
from functools import partial
from unittest.mock import patch

import numpy as np
from measuring import DATA, command, main, show

from lexforge.corpus import refining, sentence_alignment
from lexforge.formats.corpora.files import read_corpus
from lexforge.languages import Pair
from lexforge.project.commands.align import align_segments
from lexforge.project.commands.corpus.align import align_documents
from lexforge.project.commands.corpus.rank import rank_corpus
from lexforge.project.resources.encoders import encoder_for
from lexforge.text.decoding import read_lines

TEXTBERG = DATA / "parallel/textberg"
ENCODER = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
EUROPARL = DATA / "parallel/raw/europarl-sample.pt-en.tsv.gz"


def beads_in(lines):
    return {tuple(tuple(ast.literal_eval(ids)) for ids in line.split(":")[:2]) for line in lines}


def strict_scores(golds, founds):
    """As Vecalign's scorer counts: beads with an empty side count in precision only."""
    right = found = recalled = wanted = 0
    for gold, beads in zip(golds, founds, strict=True):
        paired = set(filter(all, gold))
        right, found = right + len(gold & beads), found + len(beads)
        recalled, wanted = recalled + len(paired & beads), wanted + len(paired)
    precision, recall = right / found, recalled / wanted
    return precision, recall, 2 * precision * recall / (precision + recall)


def gale_church(name):
    from nltk.translate.gale_church import align_blocks

    sides = [[len(line) for line in read_lines(TEXTBERG / f"{name}.{c}")] for c in ("de", "fr")]
    beads = []
    for i, j in align_blocks(*sides):
        if not (beads and (i in beads[-1][0] or j in beads[-1][1])):
            beads.append((set(), set()))
        beads[-1][0].add(i)
        beads[-1][1].add(j)
    return {(tuple(sorted(left)), tuple(sorted(right))) for left, right in beads}


def sentences(project):
    def ours(name, encoder="none"):
        files = TEXTBERG / f"{name}.de", TEXTBERG / f"{name}.fr"
        pairs = align_documents(project, *files, pair="de-fr", lines=True, encoder=encoder)
        return {(pair.source_ids, pair.target_ids) for pair in pairs}

    tools = {
        "lexforge": ours,
        "lexforge --encoder": partial(ours, encoder=ENCODER),
        "NLTK Gale–Church": gale_church,
    }

    def rows():
        ours("dev")  # loads the compiled loops
        for label, names in (("dev", ["dev"]), ("test0–6", [f"test{n}" for n in range(7)])):
            golds = [beads_in(read_lines(TEXTBERG / f"{name}.defr")) for name in names]
            for tool, align in tools.items():
                start = time.process_time()
                scores = strict_scores(golds, list(map(align, names)))
                yield label, tool, *scores, f"{time.process_time() - start:.1f}"

    show(("Text+Berg, each document alone", "", "Precision", "Recall", "F1", "CPU s"), rows())


def with_omissions(sides, gold, seed):
    """A copy in which one side of every twelfth pair is left out, as dev has few lone gaps."""
    chance, gone, beads = random.Random(seed), [set(), set()], set()
    for bead in sorted(gold):
        if all(bead) and chance.random() < 1 / 12:
            side = chance.randrange(2)
            gone[side].update(bead[side])
            beads |= {((n,), ()) if side else ((), (n,)) for n in bead[1 - side]}
        else:
            beads.add(bead)
    kept = [[n for n in range(len(sides[s])) if n not in gone[s]] for s in (0, 1)]
    places = [{n: place for place, n in enumerate(side)} for side in kept]
    beads = {
        tuple(tuple(places[s][n] for n in b[s] if n in places[s]) for s in (0, 1)) for b in beads
    }
    return [[sides[s][n] for n in kept[s]] for s in (0, 1)], beads


def lattices(sides, gold, encode):
    """Those of one document, each with which of its beads are not in the gold."""
    with patch.object(sentence_alignment, "refined", wraps=refining.refined) as refined:
        sentence_alignment.align_sentences([sides], encode=encode)
    search, meanings, path = refined.call_args.args
    for stretch in refining.stretches(path):
        found = refining.lattice(search, meanings, stretch)
        beads = (
            (tuple(range(i, k)), tuple(range(j, m))) for (i, j), (k, m) in found.corners.tolist()
        )
        yield found, np.array([bead not in gold for bead in beads])


def fitted(examples):
    from scipy.optimize import minimize

    def loss(values):
        total, slope = values @ values / 20, values / 10
        for found, wrong in examples:
            scores = found.features @ values
            # No path holds all of the gold, so its side of the ratio only shuns wrong beads.
            every, gold = (refining.posteriors(found.nodes, scores - c * wrong) for c in (0, 12))
            total, slope = total + every[0] - gold[0], slope + (every[1] - gold[1]) @ found.features
        return total, slope

    return minimize(loss, np.zeros(len(refining.WEIGHTS)), jac=True, method="L-BFGS-B").x


def weights(project):
    """Fit `refining.WEIGHTS` on Text+Berg's dev document, and on a copy of it with omissions."""
    sides = [[" ".join(s.split()) for s in read_lines(TEXTBERG / f"dev.{c}")] for c in ("de", "fr")]
    gold, encode = beads_in(read_lines(TEXTBERG / "dev.defr")), encoder_for(project, ENCODER).encode
    copies = (sides, gold), with_omissions(sides, gold, 1)
    values = fitted([each for copy in copies for each in lattices(*copy, encode)])
    show(("Feature", "Weight"), zip(refining.WEIGHTS, values.tolist(), strict=True))


def growth(project):
    """One long document, in which every 20th sentence is missing from one side or the other."""
    raw = sorted((DATA / "parallel/raw").glob("*.pt-en.tsv.gz"))
    pairs, folder = (
        [line.split("\t") for file in raw for line in read_lines(file)],
        project.db.parent,
    )

    def rows():
        for size in (3500, 14_000, 56_000):
            kept = [[n for n in range(size) if n % 40 != 10 + 20 * side] for side in (0, 1)]
            for side, code in enumerate(("pt", "en")):
                (folder / code).write_text("".join(pairs[n][side] + "\n" for n in kept[side]))
            args = "corpus align pt en --lines --pair pt-en --format beads".split()  # noqa: SIM905
            output, cpu, _, peak = command(folder, *args)
            places = [{n: (i,) for i, n in enumerate(side)} for side in kept]
            gold = {(places[0].get(n, ()), places[1].get(n, ())) for n in range(size)}
            yield size, str(cpu), peak, strict_scores([gold], [beads_in(output.splitlines())])[2]

    show(("Sentences in one document", "CPU s", "Peak MB", "F1"), rows())


def auc(good, bad):
    """The chance that a good pair outscores a bad one."""
    good = np.sort(good)
    below = np.searchsorted(good, bad, "left") + np.searchsorted(good, bad, "right")
    return float(1 - below.mean() / 2 / len(good))


def rank(project):
    def rows():
        for size, near in ((None, False), (None, True), (1000, False)):
            pairs = [line.split("\t") for line in read_lines(EUROPARL)][:size]
            chance = random.Random(1)
            moved = chance.sample(range(len(pairs)), len(pairs) // 10)
            if near:  # so that length gives nothing away
                moved.sort(key=lambda n: len(pairs[n][1]))
            targets = [pairs[n][1] for n in moved]
            for n, target in zip(moved, targets[1:] + targets[:1], strict=True):
                pairs[n][1] = target
            path = project.db.with_name("shuffled.tsv")
            path.write_text("".join("\t".join(pair) + "\n" for pair in pairs))
            ranked = rank_corpus(project, path, pair="pt-en")
            bad = np.isin([pair.line - 1 for pair in ranked], moved)
            scores = np.array([pair.score for pair in ranked])
            ratios = -np.abs(np.log([len(pair.source) / len(pair.target) for pair in ranked]))
            label = f"{len(pairs):,} pairs" + ", swapped for one of like length" * near
            yield label, auc(scores[~bad], scores[bad]), auc(ratios[~bad], ratios[bad])

    show(("Europarl, 10% shuffled", "AUC", "AUC of the length ratio"), rows())


def cleaning(project):
    """Each word of a held-out sentence proposes its best usable gloss. Is it in the reference?"""
    pair, lgp = Pair("pt", "lgp"), DATA / "lgp"
    scored = align_segments(project, read_corpus([lgp / "corpus.tsv"], pair), pair=pair).sentences
    held = read_corpus([lgp / "corpus-extra.tsv"], pair)
    known = {sentence.segment.source for sentence in scored}
    held = align_segments(project, (s for s in held if s.source not in known), pair=pair).sentences
    scores = sorted(sentence.quality or 0 for sentence in scored)

    def rows():
        for share in (0, 5, 10, 20, 30):
            least = scores[len(scores) * share // 100] if share else 0
            kept = [s.segment for s in scored if (s.quality or 0) >= least]
            usable = [
                e for e in align_segments(project, kept, pair=pair).evidence if e.score >= 0.5
            ]
            best = {e.source: e.target.split() for e in sorted(usable, key=lambda e: e.score)}
            right = proposed = wanted = 0
            for sentence in held:
                glosses = {g for word in sentence.source_words for g in best.get(word, ())}
                right += len(glosses & set(sentence.target_words))
                proposed, wanted = proposed + len(glosses), wanted + len(set(sentence.target_words))
            entries = len({(e.source, e.target) for e in usable})
            yield f"{share}%", least * 1.0, entries, right / proposed, right / wanted

    header = "Worst LGP rows dropped", "Threshold", "Usable entries", "Precision", "Recall"
    show(header, rows())


def segment(project):
    folder, mix = project.db.parent, DATA / "parallel/bench/mix"
    options = "--pair", "pt-en", "--db", "mix.duckdb"
    command(folder, "align", f"{mix}.pt.gz", f"{mix}.en.gz", "--tokenized", *options)

    def rows():
        for phrase in ("situação difícil", "união europeia", "de", "human rights", "não há tal"):
            runs = [command(folder, "corpus", "segment", phrase, *options) for _ in range(3)]
            best = "".join(runs[0][0].splitlines()[1:2]).split("  ")[0]
            yield phrase, best, *(str(min(run[i] for run in runs)) for i in (1, 2))

    show(("Phrase, on mix", "Best translation", "CPU s", "Wall s"), rows())


if __name__ == "__main__":
    main(sentences, weights, growth, rank, cleaning, segment)
