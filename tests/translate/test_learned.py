"""What the model learns, and what no corpus can teach it."""

import json
from itertools import product
from pathlib import Path

import numpy as np
import pytest

from lexforge import Project
from lexforge.errors import InputError
from lexforge.languages import Pair
from lexforge.project.workspace import writing
from lexforge.records import Decision
from lexforge.store.review import decisions
from lexforge.translate.model import training
from lexforge.translate.model.fluency import Fluency
from lexforge.translate.model.memory import Memory, Recalled
from lexforge.translate.model.options import Option
from lexforge.translate.model.search import Lattice, Way, search
from lexforge.translate.model.softmax import Cases
from lexforge.translate.model.tuning import tune
from lexforge.translate.model.weights import Balance, unpack

NOUNS = ("gato", "menino", "médico", "aluno", "vizinho")
VERBS = {"viu": "VER", "ajudou": "AJUDAR", "chamou": "CHAMAR", "ouviu": "OUVIR", "pintou": "PINTAR"}


def learn(run, rows, *options, name="corpus.tsv"):
    Path(name).write_text("".join(f"{text}\t{line}\n" for text, line in rows), "utf-8")
    return run("learn", name, *options)


def said(run, text, *options):
    return run("translate", *options, text).stdout.strip()


def clauses(text, line):
    return [
        (text.format(s=s, v=v, o=o), line.format(S=s.upper(), V=VERBS[v], O=o.upper()))
        for s, o, v in product(NOUNS, NOUNS, VERBS)
        if s != o
    ]


def test_the_fitted_weight_is_the_log_odds_of_the_cases():
    cases = Cases()
    for right in [0] * 300 + [1] * 100:
        cases.add(["always"], [Option("", 0.0, ["a"]), Option("", 0.0, [])], right, 1.0, 0)
    assert cases.fit(1e-6, 50)["always"]["a"] == pytest.approx(np.log(3), abs=0.01)


def test_a_corpus_teaches_the_sense_under_a_grammar_and_a_rename_is_followed(run):
    cues = {"BANCO_1": ("cofre", "cheque"), "BANCO_2": ("tábua", "prego")}
    rows = [
        (f"O {noun} vê o {cue} do banco.", f"{noun.upper()} {cue.upper()} {sign} VER")
        for sign, words in cues.items()
        for cue, noun in product(words, NOUNS[:4])
    ]
    learn(run, rows)
    assert said(run, "O pai quer o prego do banco.") == "PAI PREGO BANCO_2 QUERER"
    run("align", "corpus.tsv")
    run("sign", "rename", "BANCO_1", "FINANÇAS")
    assert said(run, "O pai quer o prego do banco.") == "PAI PREGO BANCO_2 QUERER"
    found = json.loads(said(run, "O pai quer o cofre do banco.", "--format", "json"))["glosses"][2]
    assert (found["text"], found["alternatives"][0]["text"]) == ("FINANÇAS", "BANCO_2")
    assert "cofre" in found["choice"]


def test_a_hundred_corrected_sentences_turn_a_rule_and_the_order_until_they_are_undone(run):
    text, pair = "O pai lavou o cão.", Pair("pt", "lgp")
    before = said(run, text)
    assert before == "PASSADO PAI CÃO LAVAR"
    Path("lexforge.toml").write_text('pair = "pt-lgp"')
    rows = clauses("O {s} {v} o {o}.", "{S} {V} {O} FIM")
    with writing(Project()) as db:
        decisions.decide(db, [Decision(pair, *row, "translation", reviewer="ana") for row in rows])
    assert "corrected translations" in run("learn").stderr
    assert said(run, text) == "PAI LAVAR CÃO FIM"
    shown = said(run, text, "--explain")
    assert "learned: no past for lavou" in shown
    assert "learned: lavar before cão" in shown
    assert said(run, text, "--switch", "tense=on", "--order", "sov").startswith("PASSADO PAI CÃO")
    assert "option\tany\tpast\tfires\t0\t" in run("learn", "-o", "-").stdout
    run("review", "undo", "--reviewer", "ana")
    run("learn")
    assert said(run, text) == before


@pytest.mark.parametrize("pair", ["pt-lgp", "pt-bzs"])
def test_no_corpus_teaches_the_loss_of_a_negation_a_number_or_a_name(run, pair):
    rows = clauses("O {s} não {v} três {o}s com o Rui.", "{S} {O} {V}")
    learn(run, rows[::2], "--pair", pair, "--trust")
    found = said(run, "O gato não viu três médicos com o Rui.", "--pair", pair)
    assert "NÃO" in found
    assert "TRÊS" in found
    assert "RUI" in found.replace("-", "")


def test_nor_with_no_tagger_and_nor_to_add_a_negation(run):
    words = product(["hund", "kind", "mann", "vogel"], ["sieht", "hört", "malt"], ["haus", "baum"])
    rows = [(f"der {s} {v} nicht zwei {o}", f"{s} {o} {v}".upper()) for s, v, o in words]
    rows += [
        (f"der {s} schläft", f"{s.upper()} SCHLAF NICHT") for s in ["hund", "kind", "mann"] * 4
    ]
    options = "--pair", "de-gsg", "--analyser", "tokens"
    learn(run, rows, *options)
    found = said(run, "der hund malt nicht zwei haus", *options).split()
    assert sorted(found) == ["HAUS", "HUND", "MALT", "NICHT", "ZWEI"]
    assert said(run, "der vogel schläft", *options) == "VOGEL SCHLAF"


def test_the_way_a_corpus_writes_serves_words_that_it_never_had(run):
    adjectives = ["bonito", "velho", "novo", "alto", "gordo", "magro"]
    rows = [
        (f"O {noun} é {adjective}.", f"{noun.upper()} {adjective[:-1].upper()}@")
        for noun, adjective in product(["carro", "livro", "barco", "prato"], adjectives)
    ]
    learn(run, rows, "--pair", "pt-bzs")
    result = Project().translate("O copo é barato.", pair="pt-bzs")
    assert result.text == "COPO BARAT@"
    assert result.glosses[1].unattested
    assert "as <lemma-O>@" in result.glosses[1].explanation


def test_a_free_translation_overrules_the_grammar_only_if_it_is_trusted(run):
    rows = [
        (text, f"{line} " + " ".join(f"X{number}{letter}" for letter in "ABCDEFGH"))
        for number, (text, line) in enumerate(clauses("O {s} {v} o {o}.", "{V} {O} {S}")[::2])
    ]
    assert "With --trust" in learn(run, rows).stderr
    assert said(run, "O pai lavou o cão.") == "PASSADO PAI CÃO LAVAR"
    learn(run, rows, "--trust")
    assert said(run, "O pai lavou o cão.") == "LAVAR CÃO PAI"


def test_reviewers_outrank_the_model_and_a_forgotten_corpus_teaches_nothing(run):
    learn(
        run,
        [
            (t, line.replace("GATO", "FELINO"))
            for t, line in clauses("O {s} {v} o {o}.", "{S} {O} {V}")[::2]
        ],
    )
    assert said(run, "O gato dorme.") == "FELINO DORMIR"
    run("review", "reject", "gato", "FELINO")
    assert said(run, "O gato dorme.") == "GATO DORMIR"
    run("review", "undo")
    [row] = Project().query("SELECT id FROM runs WHERE command = 'learn'")
    run("forget", row["id"])
    assert said(run, "O gato dorme.") == "GATO DORMIR"


def test_two_corpora_both_count(run):
    for word, sign in (("gato", "FELINO"), ("aluno", "ESTUDANTE")):
        rows = [(f"O {word} {verb}.", f"{sign} {VERBS[verb]}") for verb in VERBS] * 2
        learn(run, rows, name=f"{word}.tsv")
    assert said(run, "O aluno vê o gato.") == "ESTUDANTE FELINO VER"


def test_a_table_of_rules_with_no_model_still_acts(run):
    Path("lexforge.toml").write_text('pair = "de-gsg"')
    Path("translator").mkdir()
    Path("translator/de-gsg.rules.tsv").write_text(
        "kind\tsentence_type\tpattern\tresult\tcount\ttotal\n"
        "drop\tany\t[es]\t\t9\t10\nchoose\tany\t[regnet]\tREGEN\t8\t10\n"
    )
    assert said(run, "es regnet", "--analyser", "tokens") == "REGEN"


@pytest.mark.parametrize("packed", [b"", b"not packed", b"\x1f\x8b\x08\x00"])
def test_a_damaged_model_says_what_to_do(packed):
    with pytest.raises(InputError, match="lexforge learn"):
        unpack(packed, Path("model.json.gz"))


def test_the_sample_does_not_overrule_the_grammar(run):
    text = "O pai comprou um livro na loja."
    before = said(run, text)
    assert "No signer made the sample" in run("learn").stderr
    assert said(run, text) == before


def test_a_sentence_in_training_does_not_recall_itself():
    memory = Memory([(["a", "b"], ["A", "B"]), (["a", "c"], ["A", "C"]), (["d"], ["D"])])
    assert memory.recall(["a", "b"]).glosses["B"] > 0.5
    assert memory.recall(["a", "b"], ["A", "B"]).glosses["B"] == 0


def test_a_corpus_large_enough_to_hold_pairs_out_teaches_its_order(run, monkeypatch):
    monkeypatch.setattr(training, "_LARGE", 50)
    learn(run, clauses("O {s} {v} o {o}.", "{O} {S} {V}"), "--pair", "pt-bzs")
    assert said(run, "O pai lavou o cão.", "--pair", "pt-bzs") == "CÃO PAI LAVAR"


def test_tuning_lengthens_translations_that_are_too_short():
    def way(score, *glosses):
        return Way(score, glosses, 0, 0.0, (None, Option("", 0.0, []), None))

    ways = [*([way(0, gloss)] for gloss in "ABCD"), [way(0), way(-0.2, "E")]]
    lattice = Lattice([], ways, [{}] * 5, [{}] * 5, Recalled({}, {}))
    fluency = Fluency([])
    assert search(lattice, fluency, Balance())[0].glosses == tuple("ABCD")
    tuned = tune([(lattice, list("ABCDE"))] * 10, fluency)
    assert search(lattice, fluency, tuned)[0].glosses == tuple("ABCDE")
