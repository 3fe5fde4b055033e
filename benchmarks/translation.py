"""Translation: scores, an ablation, orders and speed.

python benchmarks/translation.py [ablation] [orders] [held_out] [phoenix] [lse] [speed]
"""

import os
from collections import Counter
from dataclasses import astuple

from measuring import DATA, command, main, show, unaided

from lexforge.formats.corpora.conllu import read_conllu
from lexforge.formats.grammar.reader import ORDERS
from lexforge.languages import Pair
from lexforge.project.analysers import analyser_for
from lexforge.project.commands.evaluate import read_gold
from lexforge.project.commands.translate import grammar_for, rules_for
from lexforge.project.lexicon import merged_lexicon
from lexforge.text.decoding import read_lines
from lexforge.text.glosses import gloss_words
from lexforge.translate.metrics import score
from lexforge.translate.translator import Options, Translator

PAIR, LGP = Pair("pt", "lgp"), DATA / "lgp"
WORDNET = DATA / "wordnets/pwn-pt.xml.xz"
MEASURES = ("BLEU", "Whole-gloss BLEU", "chrF", "TER")


def figures(scores):
    return map(str, astuple(scores)[1:5])


def stages(project):
    """Translators that each add one part to the one before."""
    grammar, entries = grammar_for(project, PAIR), merged_lexicon(project, PAIR)
    observed, rules = [e for e in entries if e.observed], rules_for(project, PAIR)
    known = analyser_for(project, "pt").is_lemma
    return {
        "Signed Portuguese": Translator(options=Options("source")),
        "+ grammar": Translator((), grammar, (), None, known),
        "+ aligned lexicon": Translator(observed, grammar, (), None, known),
        "+ learned rules": Translator(observed, grammar, rules, None, known),
        "+ expansions (the default)": Translator(entries, grammar, rules, None, known),
    }


def ablated(project, gold, written=lambda translation: translation.text):
    texts, references = zip(*gold, strict=True)
    analysed = list(analyser_for(project, "pt").analyse(texts))
    for name, translator in stages(project).items():
        found = [written(translator.translate(*both)) for both in zip(texts, analysed, strict=True)]
        yield name, *figures(score(found, references))


def ablation(project):
    for name in ("gold-dev", "simple-dev"):
        show((name, *MEASURES), ablated(project, read_gold(LGP / f"{name}.tsv", PAIR)))


def orders(project):
    gold = LGP / "gold-dev.tsv"
    rows = ((order, *figures(project.evaluate_translation(gold, order=order))) for order in ORDERS)
    show(("gold-dev", *MEASURES), rows)


def held_out(project):
    """Every fifth recording is translated with what the others teach. Marks are left out."""
    rows = list(zip(*map(read_lines, (LGP / "corpus.tsv", LGP / "corpus.docids.txt")), strict=True))
    held = set(list(Counter(recording for _, recording in rows))[::5])
    pairs = (row.split("\t") for row, recording in rows if recording in held)
    gold = [(text, [" ".join(gloss_words(glosses))]) for text, glosses in pairs]
    gold = [(text, references) for text, references in gold if text and references[0]]
    project, rest = unaided(project.db.parent), project.db.with_name("rest.tsv")
    rest.write_text("".join(f"{row}\n" for row, name in rows if name not in held), "utf-8")
    project.align(rest)
    project.learn(rest)
    project.expand(wordnets=WORDNET)
    found = ablated(project, gold, lambda result: " ".join(g.text for g in result.glosses))
    show((f"{len(held)} held-out recordings, {len(gold)} sentences", *MEASURES), found)


def phoenix(project):
    train, dev = (DATA / f"other-sign/phoenix/{name}.tsv" for name in ("train", "dev"))

    def rows():
        for name, step in (("Lexicon", project.align), ("+ learned rules", project.learn)):
            step(train, pair="de-gsg")
            yield name, *figures(project.evaluate_translation(dev, pair="de-gsg"))

    show(("PHOENIX dev", *MEASURES), rows())


def lse(project):
    """Needs a Spanish analyser, named in the variable SPANISH, such as builtin:FOLDER."""
    gold, spec = DATA / "other-sign/lse/pairs.tsv", os.environ["SPANISH"]
    rows = (
        (
            order,
            *figures(project.evaluate_translation(gold, pair="es-lse", order=order, analyser=spec)),
        )
        for order in ("source", "sov", "svo")
    )
    show(("LSE", *MEASURES), rows)


def speed(project):
    folder = project.db.parent
    sentences = list(read_conllu(DATA / "treebanks/pt/pt_bosque-train.conllu.xz"))
    text = "".join(f"{sentence.text}\n" for sentence in sentences)
    one = [command(folder, "translate", "A Diana perdeu o seu gatinho ontem.") for _ in range(5)]
    cold, bulk = min(run.wall for run in one), command(folder, "translate", input=text)
    rate = round(len(text.split()) / bulk.wall)
    show(("One sentence from cold, s", "Words a second", "Peak MB"), [(str(cold), rate, bulk.peak)])


if __name__ == "__main__":
    main(ablation, orders, held_out, phoenix, lse, speed)
