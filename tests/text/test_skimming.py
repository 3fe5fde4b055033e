"""The quick way to lemmas, against the analysers' own sentences."""

import gzip
import json
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from lexforge.text.analysis import load
from lexforge.text.analysis.readings import readings
from lexforge.text.analysis.word_tables import read_tables, write_tables

PIECES = [
    *".!?…,;»\"\n。", "\n\n", " ", " ", " ", "Sr.", "etc", "nos", "Pelo", "consigo", "viu", "casas",
    "dá-lho", "DA", "d'Ávila", "isn't", "A", "Ana", "3", "中文", "\u200b", "www.ex.pt", "n.º",
]  # fmt: skip
TEXTS = [
    "Ela viu-nos nos jardins. O Sr. Silva deu-lhe as chaves do carro!",
    "",
    "AS CRIANÇAS FORAM À ESCOLA",
    "Nós comemos peixe, e eles beberam o vinho.",
]


def by_text(analyser, texts):
    kinds, words, starts = readings(analyser, texts)
    return [[kinds[kind] for kind in text] for text in np.split(words, starts[1:-1])]


def slowly(analyser):
    return SimpleNamespace(analyse=analyser.analyse)


@pytest.mark.parametrize("language", ["pt", "en"])
@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=14).map("".join), min_size=1))
@example(["casa , " * 150, "Fala o Sr.", "viu nos", "casas"])
def test_words_are_split_as_in_sentences(language, texts):
    analyser = load(language, "tokens")
    assert by_text(analyser, texts) == by_text(slowly(analyser), texts)


@pytest.fixture(scope="module")
def model(root):
    return root / "translator/analyser/pt"


def test_skimming_finds_lemmas_and_classes(model):
    skimmed = by_text(load("pt", model=model), TEXTS)
    assert [(word.lemma, word.upos) for word in skimmed[2]] == [
        ("o", "DET"), ("criança", "NOUN"), ("ir", "VERB"), ("a", "ADP"), ("o", "DET"),
        ("escola", "NOUN"),
    ]  # fmt: skip
    assert [word.lemma for word in skimmed[3] if word.upos == "VERB"] == ["comer", "beber"]
    assert [word.continues for word in skimmed[0][1:5]] == [False, True, False, True]
    assert by_text(load("pt", model=model), ["", " "]) == [[], []]


def test_a_model_of_format_1_is_read_and_skims_with_its_full_tagger(model, tmp_path):
    card = json.loads((model / "model.json").read_text())
    tables = read_tables(model, card["format"])
    plain = {
        k: table.unpacked() if hasattr(table, "unpacked") else table for k, table in tables.items()
    }
    (tmp_path / "tables.json.gz").write_bytes(gzip.compress(json.dumps(plain).encode(), 1))
    (tmp_path / "model.json").write_text(json.dumps(card | {"format": 1}))
    with np.load(model / "weights.npz") as arrays:
        np.savez(tmp_path / "weights.npz", **{k: arrays[k] for k in arrays if "quick" not in k})
    assert by_text(load("pt", model=tmp_path), TEXTS) == by_text(
        slowly(load("pt", model=model)), TEXTS
    )


def test_stored_tables_answer_as_the_dictionaries_did(tmp_path):
    words = {f"{stem}{n} VERB": f"é\t{n}" for n in range(900) for stem in ("ç", "a", "a-")}
    write_tables(tmp_path, {"lemmas": {"a": "v"}, "irregular": {}, "attested": words, "more": [1]})
    tables = read_tables(tmp_path, 2)
    assert all(tables["attested"][word] == value for word, value in words.items())
    assert not any(word in tables["attested"] for word in ("", "a1", "1 VERB", "zz", "中"))
    assert (tables["lemmas"], tables["more"]) == ({"a": "v"}, [1])
    assert tables["irregular"].get("a", "") == "" and len(tables["attested"]) == 2700
