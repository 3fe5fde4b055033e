"""The built-in Portuguese analyser, on what people type."""

import subprocess
import sys
from pathlib import Path

import conllu as reference
import pytest

from lexforge import Project
from lexforge.text.analysis import load


def analysed(text):
    return [word for sentence in Project().analyse(text) for word in sentence.words]


@pytest.mark.parametrize(
    ("text", "lemma", "person"),
    [
        ("Tu gostas de massa?", "gostar", "2"),
        ("Onde moras?", "morar", "2"),
        ("Puseste a mesa?", "pôr", "2"),
        ("Compramos pão todos os dias.", "comprar", "1"),
        ("Dar-te-ei um presente.", "dar", "1"),
        ("ELE COMEU A SOPA", "comer", "3"),
        ("a maria bebeu o leite", "beber", "3"),
    ],
)
def test_the_main_verb_is_found_with_its_person(text, lemma, person):
    [root] = [word for word in analysed(text) if word.deprel == "root"]
    assert (root.upos, root.lemma, root.feats["Person"]) == ("VERB", lemma, person)


def test_an_order_is_an_imperative():
    assert analysed("Fecha a porta!")[0].feats["Mood"] == "Imp"


def test_contractions_and_clitics_are_split_and_keep_their_place():
    text = "Disse-lho na casa d'ela."
    assert [(word.form.lower(), text[word.start : word.end]) for word in analysed(text)][:5] == [
        ("disse", "Disse-lho"), ("lhe", "Disse-lho"), ("o", "Disse-lho"), ("em", "na"), ("a", "na"),
    ]  # fmt: skip


@pytest.mark.parametrize("analyser", ["builtin", "lemmas"])
def test_grandparents_stay_apart(analyser):
    [sentence] = Project().analyse("A avó viu o avô.", analyser=analyser)
    assert [word.lemma for word in sentence.words if word.form[:2] == "av"] == ["avó", "avô"]


def test_the_command_writes_trees_that_another_reader_accepts(run):
    first, second = reference.parse(run("analyse", input="O cão do Rui ladra. Não dorme!\n").stdout)
    assert first.to_tree().token["lemma"] == "ladrar" and first[2]["id"] == (3, "-", 4)
    assert second.metadata["text"] == "Não dorme!"


def test_the_model_is_within_its_size(root):
    assert sum(file.stat().st_size for file in root.glob("translator/analyser/pt/*")) <= 20 * 10**6


def test_the_recipe_trains_a_model_for_another_language(run, root, conllu):
    pytest.importorskip("torch", reason="needs the extra lexforge[train]")
    words = "Zan//PROPN/2/nsubj mirt/mir/VERB/0/root/Tense=Past pol//NOUN/2/obj .//PUNCT/2/punct"
    Path("xyz.conllu").write_text(conllu(words) * 8)
    recipe = root / "translator/analyser/train.py"
    options = ["--steps", "150", "--hidden", "8"]
    subprocess.run([sys.executable, recipe, "xyz", "model", "xyz.conllu", *options], check=True)
    [sentence] = Project().analyse("Zan mirt pol.", language="xyz", analyser="builtin:model")
    assert [(w.lemma, w.head) for w in sentence.words[1:3]] == [("mir", 0), ("pol", 2)]
    skimmed = load("xyz", "builtin:model").skim(["Zan mirt pol."])
    assert [skimmed.kinds[k][3:] for k in skimmed.words[1:3]] == [("mir", "VERB"), ("pol", "NOUN")]
