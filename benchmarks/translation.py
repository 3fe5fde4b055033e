"""Translation: an ablation, orders, learning, the choice of sense, and speed.

python benchmarks/translation.py [ablation] [orders] [folds] [held_out] [learned]
    [senses] [lse] [speed]
"""

import os
from collections import Counter
from dataclasses import astuple, replace

from measuring import DATA, LABELS, command, main, show, unaided

from lexforge import Project
from lexforge.formats.corpora.conllu import read_conllu
from lexforge.formats.grammar.reader import ORDERS
from lexforge.languages import Pair
from lexforge.project.commands.evaluate import read_gold
from lexforge.project.resources.analysers import analyser_for
from lexforge.project.translators import grammar_for, knowledge_of
from lexforge.text.decoding import read_lines
from lexforge.text.glosses import gloss_words
from lexforge.translate.metrics import score
from lexforge.translate.model.weights import LearnedModel
from lexforge.translate.translator import Knowledge, Options, Translator

PAIR, LGP = Pair("pt", "lgp"), DATA / "lgp"
MEASURES = ("BLEU", "Whole-gloss BLEU", "chrF", "TER")
FOLDS = 4


def figures(scores):
    return map(str, astuple(scores)[1:5])


def whole(project):
    return knowledge_of(project, PAIR, grammar_for(project, PAIR), analyser_for(project, "pt"))


def stages(project):
    """Translators that each add one part to the one before."""
    knowledge = whole(project)
    unlearned = replace(knowledge, rules=(), model=LearnedModel())
    observed = [entry for entry in knowledge.entries if entry.observed]
    return {
        "Signed Portuguese": Translator(Knowledge(), Options("source")),
        "+ grammar": Translator(replace(unlearned, entries=())),
        "+ aligned lexicon": Translator(replace(unlearned, entries=observed)),
        "+ expansions": Translator(unlearned),
        "+ learning": Translator(knowledge),
    }


def compared(project, translators, gold, written=lambda translation: translation.text):
    texts, references = zip(*gold, strict=True)
    for name, translator in translators.items():
        analysed = translator.analyse(analyser_for(project, "pt"), texts)
        found = [written(translator.translate(*both)) for both in zip(texts, analysed, strict=True)]
        yield name, *figures(score(found, references))


def ablation(project):
    for name in ("gold-dev", "simple-dev"):
        gold = read_gold(LGP / f"{name}.tsv", PAIR)
        show((name, *MEASURES), compared(project, stages(project), gold))


def orders(project):
    gold = LGP / "gold-dev.tsv"
    rows = ((order, *figures(project.evaluate_translation(gold, order=order))) for order in ORDERS)
    show(("gold-dev", *MEASURES), rows)


def folds(project):
    """Each quarter of gold-dev is translated after learning from the other three."""
    gold, folder = read_gold(LGP / "gold-dev.tsv", PAIR), project.db.parent
    texts, references = zip(*gold, strict=True)
    before, after = [result.text for result in project.translate(texts)], [""] * len(gold)
    for fold in range(FOLDS):
        rest = (pair for number, pair in enumerate(gold) if number % FOLDS != fold)
        (folder / "rest.tsv").write_text("".join(f"{t}\t{r[0]}\n" for t, r in rest), "utf-8")
        taught = Project(folder, db=folder / f"{fold}.duckdb")
        taught.learn(folder / "rest.tsv")
        after[fold::FOLDS] = [result.text for result in taught.translate(texts[fold::FOLDS])]
    rows = ("As shipped", before), ("After learn, cross-validated", after)
    show(("gold-dev", *MEASURES), ((name, *figures(score(f, references))) for name, f in rows))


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
    translators = stages(project)
    del translators["+ expansions"]
    project.learn(rest, trust=True)
    translators["learn --trust"] = Translator(whole(project))
    found = compared(project, translators, gold, lambda r: " ".join(g.text for g in r.glosses))
    show((f"{len(held)} held-out recordings, {len(gold)} sentences", *MEASURES), found)


def learned(project):
    """Two languages with no grammar, from their corpora alone."""
    folder = project.db.parent

    def rows():
        for name, pair in (("libras", "pt-bzs"), ("phoenix", "de-gsg")):
            train, dev = (DATA / f"other-sign/{name}/{part}.tsv" for part in ("train", "dev"))
            project.align(train, pair=pair)
            yield f"{name}: align", *figures(project.evaluate_translation(dev, pair=pair)), *"   "
            run = command(folder, "learn", train, "--pair", pair)
            [row] = project.query(
                "SELECT arg_max(octet_length(model), run_id) // 1000 AS size FROM models"
            )
            scores = figures(project.evaluate_translation(dev, pair=pair))
            yield f"{name}: + learn", *scores, round(run.cpu), run.peak, row["size"]

    show(("dev", *MEASURES, "CPU s", "Peak MB", "Model kB"), rows())


def senses(project):
    """From notes alone. Name an encoder in the variable ENCODER to try it too."""
    lines = (LABELS / "senses.tsv").read_text("utf-8").splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    dictionary = project.db.with_name("senses.tsv")
    entries = "".join("\t".join(row[:3]) + "\n" for row in rows)
    dictionary.write_text(f"pt\tlgp\tnote\n{entries}", "utf-8")
    project.import_dictionary(dictionary)
    cases = [(text, sign) for _, sign, _, texts in rows for text in texts.split("|")]
    texts, words_alone = [text for text, _ in cases], Translator(whole(project))
    analysed = words_alone.analyse(analyser_for(project, "pt"), texts)
    results = {"Shared words": list(map(words_alone.translate, texts, analysed))}
    results["+ the shipped vectors"] = project.translate(texts)
    if encoder := os.environ.get("ENCODER"):
        results["+ the encoder"] = project.translate(texts, encoder=encoder)
    right = {
        name: sum(sign in result.text for (_, sign), result in zip(cases, found, strict=True))
        for name, found in results.items()
    }
    show(("Two signs for a word", f"Right of {len(cases)}"), right.items())


def lse(project):
    """Needs a Spanish analyser, named in the variable SPANISH, such as builtin:FOLDER."""
    gold, spec = DATA / "other-sign/lse/pairs.tsv", os.environ["SPANISH"]
    options = {"pair": "es-lse", "analyser": spec}
    rows = (
        (order, *figures(project.evaluate_translation(gold, order=order, **options)))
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
    main(ablation, orders, folds, held_out, learned, senses, lse, speed)
