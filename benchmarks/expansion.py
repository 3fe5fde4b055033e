"""Expansion: on three dictionaries' further keywords, under simulated review, and for LGP.

python benchmarks/expansion.py [keywords] [review] [cost] [shipped] [bare]

Needs lexforge[meaning], and `lexforge fetch` of nomlex-pt, morphynet-pt and wordnet-pt.
"""

import os
import random
import sys
from collections import Counter, defaultdict
from functools import cache
from pathlib import Path

from measuring import DATA, command, labelled, lgp_project, main, scored, show

from lexforge import Entry
from lexforge.expand.expansion import Expander
from lexforge.languages import Pair
from lexforge.project.commands.expand import load_language
from lexforge.project.lexicon import shipped_lexicon
from lexforge.project.resources.derivations import derivations_for
from lexforge.project.resources.encoders import encoder_for, word_vectors_for
from lexforge.project.resources.wordnets import find_wordnets
from lexforge.project.workspace import Workspace

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "lexicons"))
import make_weights
from regenerate import is_namesake

WORDNETS, SIGNS = DATA / "wordnets", DATA / "other-sign"
DICTIONARIES = {
    name: (
        pair,
        WORDNETS / f"pwn-{pair[:2]}.xml.xz",
        SIGNS / name / "lexicon.tsv",
        SIGNS / name / further,
    )
    for name, pair, further in (
        ("nzsl", "en-nzs", "further-dev.tsv"),
        ("auslan", "en-asf", "further.tsv"),
        ("libras", "pt-bzs", "further-dev.tsv"),
    )
}
FIGURES = ("answered", "right", "p1_top10", "p1_top40")
SAMPLE = 200
LISTED = 0.95  # the score that `import` gives an entry


@cache
def cases(name):
    return make_weights.cases(Workspace(), *DICTIONARIES[name])


def fitted_without(name):
    return make_weights.fitted([cases(other) for other in DICTIONARIES if other != name])


@cache
def language(code, wordnet):
    project = Workspace()
    sources = find_wordnets(project, [wordnet], code)
    return load_language(project, code, sources, derivations_for(project, code))


def expander(name, encoder=make_weights.ENCODER, verdicts=None, **options):
    pair, wordnet, lexicon, _ = DICTIONARIES[name]
    pair, project = Pair.parse(pair), Workspace()
    entries = [
        Entry(*words, score=LISTED, methods=("import",)) for words in make_weights.pairs(lexicon)
    ]
    entries += [
        Entry(*words, status="accepted") for words, right in (verdicts or {}).items() if right
    ]
    vectors = word_vectors_for(project, pair.source, encoder_for(project, encoder))
    known = language(pair.source, wordnet)
    return Expander(entries, pair, known, vectors=vectors, verdicts=verdicts, **options)


def judged(project, evidence, gold):
    """The reference scorer's figures, and by how many points the worst band falls short."""
    rows = "".join(f"{item.source}\t{item.target}\t{item.score}\n" for item in evidence)
    (found := project.db.with_name("found.tsv")).write_text("source\ttarget\tscore\n" + rows)
    rows = "".join(f"{word}\t{sign}\n" for word, signs in gold.items() for sign in signs)
    (truth := project.db.with_name("truth.tsv")).write_text(rows)
    figures, bands = scored("expansion", found, truth), defaultdict(list)
    for (word, sign), score in {
        (e.source.lower(), e.target): e.score for e in evidence[::-1]
    }.items():
        if word in gold and score >= 0.5:
            bands[min(9, int(score * 10))].append(score - (sign in gold[word]))
    short = (
        f"{band / 10}: {100 * sum(v) / len(v):+.0f} of {len(v)}"
        for band, v in sorted(bands.items())
    )
    return *(str(figures[name]) for name in FIGURES), ", ".join(short)


def keywords(project):
    """Each dictionary is scored by weights that were fitted on the other two."""

    def rows():
        for name, files in DICTIONARIES.items():
            gold, model = make_weights.keywords(files[3]), fitted_without(name)
            for label, options in (
                ("no encoder", {"encoder": "none"}),
                ("encoder", {}),
                ("encoder, --words", {"asked": gold}),
            ):
                evidence = expander(name, **options).propose(model, among=gold)
                yield name, label, *judged(project, evidence, gold)
                if label == "encoder":
                    lemmas = [item for item in evidence if item.method != "inflection"]
                    yield name, "encoder, no inflection", *judged(project, lemmas, gold)

    show(("Dictionary", "With", *FIGURES, "Mean score less % right, by band"), rows())


def review(project):
    """A reviewer who knows NZSL judges the best proposal for some words. The others are scored."""
    gold, model = make_weights.keywords(DICTIONARIES["nzsl"][3]), fitted_without("nzsl")
    words = sorted(gold)
    random.Random(1).shuffle(words)
    unseen, queue = {word: gold[word] for word in words[::2]}, words[1::2]
    evidence = expander("nzsl").propose(model, among=gold)
    best = {item.source.lower(): item.target for item in evidence[::-1]}
    queue = [(word, best[word]) for word in queue if word in best]

    def rows():
        yield 0, "", *judged(project, evidence, unseen)
        for count in (200, len(queue)):
            verdicts = {(word, sign): sign in gold[word] for word, sign in queue[:count]}
            growing = expander("nzsl", verdicts=verdicts)
            for label, weights in (("kept", model), ("refitted", growing.reviewed(model)[0])):
                yield count, label, *judged(project, growing.propose(weights, among=unseen), unseen)

    show(("Decisions", "Weights", *FIGURES, "Mean score less % right, by band"), rows())


def cost(project):
    """NZSL with the encoder: with nothing in lexforge's cache, and again after a decision."""
    pair, wordnet, lexicon, _ = DICTIONARIES["nzsl"]
    project.import_dictionary(lexicon, pair=pair)
    line = "expand", "--pair", pair, "--wordnet", wordnet, "--encoder", make_weights.ENCODER
    usual = dict(os.environ)
    os.environ["LEXFORGE_CACHE"] = str(project.db.with_name("cache"))
    first = command(project.db.parent, *line)
    command(project.db.parent, "review", "accept", "--pair", pair, "a word", "s1")
    again = command(project.db.parent, *line)
    os.environ.clear()
    os.environ.update(usual)
    show(("Run", "CPU s", "Seconds", "MB"), [("first", *first[1:]), ("again", *again[1:])])


def commonest(project, count=500):
    """Lemmas by wordfreq's rates of all their forms: the wordnet's, less function words."""
    known, rates = language("pt", "wordnet-pt"), Counter()
    for form, rate in known.vocabulary.rates.items():
        rates[known.vocabulary.lemma(form)] += rate
    content = known.wordnet.senses.keys() - known.morphology.function_words
    return [word for word, _ in rates.most_common() if word in content and len(word) > 2][:count]


def shipped(project):
    usable = [entry for entry in shipped_lexicon(project, Pair("pt", "lgp")) if entry.usable]
    beyond = sorted((entry for entry in usable if not is_namesake(entry)), key=lambda e: e.id)
    words = {entry.source.lower() for entry in usable}
    covered = sum(word in words for word in commonest(project)) / 5
    show(
        ("Usable", "Beyond the own gloss", "% of the 500 commonest"),
        [(len(usable), len(beyond), str(covered))],
    )
    sample = [{"source": e.source, "target": e.target, "method": e.methods[0]} for e in beyond]
    labels = defaultdict(list)
    for entry, right in labelled("expansion", sample[len(sample) // 2 :][:SAMPLE]):
        labels[entry["method"]].append(right)
        labels["all"].append(right)
    show(("Method", "Labelled", "Right"), ((m, len(v), sum(v)) for m, v in sorted(labels.items())))


def bare(project):
    project = lgp_project(project)

    def rows():
        for names in (["pwn-pt"], ["bare-pt", "pwn-en"]):
            counts = project.expand(wordnets=[WORDNETS / f"{n}.xml.xz" for n in names]).counts
            yield (
                " + ".join(names),
                *(counts[m] for m in ("synonym", "synonym, usable", "hypernym")),
            )

    show(("Wordnets", "Synonyms", "Usable", "Hypernyms"), rows())


if __name__ == "__main__":
    main(keywords, review, cost, shipped, bare)
