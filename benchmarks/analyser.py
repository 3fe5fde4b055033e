"""Accuracy and speed of the Portuguese analyser from raw text, beside simplemma's lemmas.

python benchmarks/analyser.py [SPEC]

Scores are F1 over words, as in the CoNLL 2018 shared task: a wrongly split word counts against
every column. Relations are compared without their subtypes.
"""

import re
import subprocess
import sys
import time
from collections import Counter
from dataclasses import replace

from measuring import DATA

from lexforge.formats.corpora.conllu import read_conllu
from lexforge.project.resources.analysers import analyser_for
from lexforge.project.workspace import Workspace
from lexforge.text.analysis import load
from lexforge.text.analysis.readings import readings

TREEBANKS = DATA / "treebanks/pt"
FEATURES = ("Gender", "Number", "Person", "Tense", "Mood")
COLUMNS = ("Words", "UPOS", "Lemmas", "Features", "UAS", "LAS")


def keyed(sentences):
    """Each word and its head's key, under a key of its place in the text and in its token."""
    words = {}
    for sentence in sentences:
        parts, keys = Counter(), [None]
        for word in sentence.words:
            span = sentence.offset + word.start, sentence.offset + word.end
            parts[span] += 1
            keys.append((*span, parts[span]))
        words |= {keys[word.id]: (word, keys[word.head]) for word in sentence.words}
    return words


def agreements(gold, found, fold):
    """For each word that both analyses have, whether they agree in each column."""
    for key in gold.keys() & found.keys():
        (right, right_head), (word, head) = gold[key], found[key]
        attached = bool(word.deprel) and head == right_head
        yield (
            True,
            word.upos == right.upos,
            fold(word.lemma) == fold(right.lemma),
            bool(word.upos) and all(word.feats.get(n) == right.feats.get(n) for n in FEATURES),
            attached,
            attached and word.deprel.split(":")[0] == right.deprel.split(":")[0],
        )


def score(analyser, sentences, retype=None, fold=str, together=1):
    """F1 in each column, over texts of `together` sentences that `retype` may have changed."""
    groups = [sentences[n : n + together] for n in range(0, len(sentences), together)]
    texts = [" ".join(sentence.text for sentence in group) for group in groups]
    right, size = Counter(), 0
    analyses = analyser.analyse(map(retype or str, texts))
    for group, analysis in zip(groups, analyses, strict=True):
        offset, placed = 0, []
        for sentence in group:
            placed.append(type(sentence)(sentence.text, sentence.words, offset))
            offset += len(sentence.text) + 1
        gold, found = keyed(placed), keyed(analysis)
        size += len(gold) + len(found)
        for agreed in agreements(gold, found, fold):
            right.update(dict(zip(COLUMNS, agreed, strict=True)))
    return [200 * right[column] / size for column in COLUMNS]


class Skimming:
    """An analyser's quick lemmas and tags, which `align` uses, as sentences that can be scored."""

    def __init__(self, analyser):
        self.analyser = analyser

    def analyse(self, texts):
        texts = list(texts)
        kinds, words, _ = readings(self.analyser, texts)
        read = (kinds[kind] for kind in words)

        def filled(sentence):
            pairs = zip(sentence.words, read, strict=False)
            own = tuple(replace(word, lemma=r.lemma, upos=r.upos) for word, r in pairs)
            return replace(sentence, words=own)

        return [list(map(filled, sentences)) for sentences in load("pt", "tokens").analyse(texts)]


def speed(analyser, texts):
    start = time.process_time()
    words = sum(len(s.words) for sentences in analyser.analyse(texts) for s in sentences)
    return words / (time.process_time() - start)


def cold_start(spec):
    """CPU seconds for a new process to analyse one sentence, its imports included."""
    script = (
        "import sys, time\n"
        "from lexforge.project.commands.analyse import analyse, Workspace\n"
        "list(analyse(Workspace(), 'Onde moras?', language='pt', analyser=sys.argv[1]))\n"
        "print(time.process_time())"
    )
    return float(subprocess.check_output([sys.executable, "-c", script, spec]))


def main(spec="builtin"):
    project = Workspace()
    analyser = analyser_for(project, "pt", spec)
    bosque = list(read_conllu(TREEBANKS / "pt_bosque-dev.conllu.xz"))
    cintil = list(read_conllu(TREEBANKS / "pt_cintil.conllu.xz"))
    questions = [sentence for sentence in cintil if re.search(r"\?\W*$", sentence.text)]
    texts = [sentence.text for sentence in bosque]

    print(f"cold start: {cold_start(spec):.2f} CPU s")
    list(analyser.analyse(["Olá."]))
    print(f"parsing: {speed(analyser, texts):,.0f} words a CPU second")
    tagger = analyser_for(project, "pt", spec, parse=False)
    print(f"tagging, words already seen: {speed(tagger, texts):,.0f} words a CPU second")
    start = time.process_time()
    words = len(readings(tagger, texts).words)
    print(f"skimming, the same: {words / (time.process_time() - start):,.0f} words a CPU second")

    rows = {
        "Bosque dev": score(analyser, bosque),
        "Bosque dev, ten sentences a text": score(analyser, bosque, together=10),
        "Bosque dev, no capitals": score(analyser, bosque, str.lower, str.lower),
        "Bosque dev, all capitals": score(analyser, bosque, str.upper, str.lower),
        f"CINTIL's {len(questions)} questions": score(analyser, questions, fold=str.lower),
        "Bosque dev, as align reads it": score(Skimming(tagger), bosque),
        "Bosque dev, simplemma": score(analyser_for(project, "pt", "lemmas"), bosque),
    }
    print(f"{'':34}" + "".join(f"{column:>9}" for column in COLUMNS))
    for name, scores in rows.items():
        print(f"{name:34}" + "".join(f"{value:9.2f}" for value in scores))


if __name__ == "__main__":
    main(*sys.argv[1:])
