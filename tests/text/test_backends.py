"""stanza, spaCy and CoNLL-U behind the one interface."""

import os
import shutil
import subprocess
import sys
from itertools import chain, islice
from pathlib import Path

import conllu as reference
import pytest

from lexforge.formats.corpora.conllu import read_conllu
from lexforge.text.analysis import load
from lexforge.triangulate.dependencies import count_dependencies


def analysed(run, spec, text, columns=("form", "upos", "head", "deprel"), language="es"):
    output = run("analyse", "--language", language, "--analyser", spec, input=text).stdout
    return [[tuple(word[c] for c in columns) for word in s] for s in reference.parse(output)]


def test_a_stanza_model_is_fetched_from_a_folder_and_used(run, stanza_models, monkeypatch):
    monkeypatch.setenv("LEXFORGE_CACHE", "cache")
    missing = run("analyse", "--language", "es", "--analyser", "stanza", input="Hola", status=1)
    assert "lexforge fetch stanza-es" in missing.stderr
    run("fetch", "stanza-es", "--from", stanza_models)
    first, second = analysed(run, "stanza", "Ana come pan. Luis bebe agua.\n\n")
    assert first[:3] == [
        ("Ana", "PROPN", 2, "nsubj"),
        ("come", "VERB", 0, "root"),
        ("pan", "NOUN", 2, "obj"),
    ]
    assert [word[0] for word in second] == ["Luis", "bebe", "agua", "."]
    assert run("translate", "--pair", "es-lse", "Ana come pan.").stdout == "dl-ANA PAN COME\n"


def test_stanzas_own_downloader_is_driven_against_a_loopback_server(run, stanza_models, served):
    from stanza.resources.common import DEFAULT_RESOURCES_VERSION

    site = Path(shutil.copytree(stanza_models, "site"))
    (site / "resources.json").rename(site / f"resources_{DEFAULT_RESOURCES_VERSION}.json")
    address = served(site)
    settings = {
        "LEXFORGE_CACHE": "cache",
        "STANZA_RESOURCES_URL": address,
        "STANZA_MODEL_URL": address + "/{lang}/{filename}",
    }
    # stanza reads its addresses when it is imported.
    command = [sys.executable, "-m", "lexforge", "fetch", "stanza-es"]
    done = subprocess.run(command, env=os.environ | settings, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert analysed(run, "stanza:cache/stanza", "Ana come pan.")[0][1][1] == "VERB"


def test_a_spacy_pipeline_is_loaded_from_a_folder(run):
    spacy = pytest.importorskip("spacy", reason="needs the extra lexforge[spacy]")
    pipeline = spacy.blank("es")
    pipeline.add_pipe("attribute_ruler").add(
        [[{"LOWER": "come"}]], {"LEMMA": "comer", "POS": "VERB"}
    )
    pipeline.to_disk("model")
    assert analysed(run, "spacy:model", "Ana  come. Come.", ("form", "lemma")) == [
        [("Ana", "ana"), ("come", "comer"), (".", ".")],
        [("Come", "comer"), (".", ".")],
    ]
    assert (
        "spacy download"
        in run("analyse", "--analyser", "spacy:no_such", input="a", status=1).stderr
    )


def test_conllu_stands_in_for_a_parser(run, conllu):
    Path("a.conllu").write_text(conllu("Ana//PROPN/2/nsubj come/comer/VERB/0/root"))
    assert analysed(run, "conllu:a.conllu", "Ana come") == [
        [("Ana", "PROPN", 2, "nsubj"), ("come", "VERB", 0, "root")]
    ]
    unknown = run("analyse", "--analyser", "conllu:a.conllu", input="Luis bebe", status=1)
    assert "has no sentence 'Luis bebe'" in unknown.stderr


@pytest.fixture
def english():
    pytest.importorskip("en_core_web_sm", reason="needs spaCy's English pipeline")
    return "spacy:en_core_web_sm"


def test_spacys_english_trees_become_universal_dependencies(run, english):
    text = "The owner of the shop is happy. Cats and dogs sleep in the garden."
    assert analysed(run, english, text, ("form", "head", "deprel"), "en") == [
        [
            ("The", 2, "det"), ("owner", 7, "nsubj"), ("of", 5, "case"), ("the", 5, "det"),
            ("shop", 2, "nmod"), ("is", 7, "cop"), ("happy", 0, "root"), (".", 7, "punct"),
        ],
        [
            ("Cats", 4, "nsubj"), ("and", 3, "cc"), ("dogs", 1, "conj"), ("sleep", 0, "root"),
            ("in", 7, "case"), ("the", 7, "det"), ("garden", 4, "obl"), (".", 4, "punct"),
        ],
    ]  # fmt: skip


def test_spacy_finds_most_of_a_treebanks_prepositional_contexts(english, shared):
    gold = list(islice(read_conllu(shared / "treebanks/en/en_pud.conllu.xz"), 200))
    parsed = chain.from_iterable(load("en", english).analyse(s.text for s in gold))
    wanted, found = (
        {context for context in count_dependencies(sentences) if context[0] == "complement"}
        for sentences in (gold, parsed)
    )
    assert len(wanted & found) > 0.65 * max(len(wanted), len(found))
