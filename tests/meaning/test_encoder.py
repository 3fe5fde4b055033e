import sys
from pathlib import Path

import numpy as np
import pytest

from lexforge.errors import InputError
from lexforge.formats.vectors import read_vector_table, write_vector_table
from lexforge.meaning.encoder import Encoder, unit
from lexforge.meaning.word_vectors import VectorTable, principal
from lexforge.progress import Reporter
from lexforge.project.resources.encoders import encoder_for, word_vectors_for
from lexforge.project.workspace import Workspace


class Counting(Encoder):
    """A text's vector is its count of a and of b."""

    def compute(self, texts):
        self.seen = [*getattr(self, "seen", ()), *texts]
        return np.array([[text.count("a"), text.count("b")] for text in texts], np.float32)


def test_a_text_is_encoded_once_and_later_programs_read_the_cache(tmp_path):
    first = Counting("model", tmp_path)
    found = first.encode(["aaabbbb", "a", "aaabbbb"])
    assert found == pytest.approx(np.array([[0.6, 0.8], [1, 0], [0.6, 0.8]]), abs=1e-3)
    assert sorted(first.seen) == ["a", "aaabbbb"]
    later, other = Counting("model", tmp_path), Counting("other", tmp_path)
    assert (later.encode(["aaabbbb", "b"])[0] == found[0]).all() and later.seen == ["b"]
    other.encode(["a"])
    assert other.seen == ["a"]


def test_a_damaged_cache_is_computed_again_and_many_small_files_are_joined(tmp_path):
    encoder = Counting("model", tmp_path)
    for count in range(1, 50):
        encoder.encode(["a" * count])
    files = list(tmp_path.glob("*/*.npy"))
    files[0].write_bytes(files[0].read_bytes()[:70])
    again = Counting("model", tmp_path)
    assert (again.encode("a" * count for count in range(1, 50)) == [1, 0]).all()
    assert len(again.seen) == 1 and len(list(tmp_path.glob("*/*.npy"))) <= 3


def test_long_work_shows_progress():
    class Steps(Reporter):
        def progress(self, task, done, total=None):
            steps.append((done, total))

    steps = []
    Counting("model", reporter=Steps()).encode(f"a{number}" for number in range(1200))
    assert len(steps) > 2 and steps == sorted(steps) and steps[-1] == (1200, 1200)


def test_without_the_extra_the_error_says_how_to_install_it(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "sentence_transformers", None)
    run("review", "accept", "casa", "CASA")
    assert "[meaning]" in run("expand", "--encoder", "some/model", status=1).stderr


def test_the_projects_encoder_is_the_default_and_none_turns_it_off(tmp_path):
    (tmp_path / "lexforge.toml").write_text('pair = "pt-lgp"\nencoder = "some/model"')
    project = Workspace(tmp_path)
    assert encoder_for(project).name == "some/model" and encoder_for(project, "none") is None
    with pytest.raises(InputError, match="not a model's folder"):
        encoder_for(project, tmp_path)


def test_words_are_encoded_in_their_languages_carrier_phrase(tmp_path):
    encoder = Counting("model")
    for language in ("pt", "de"):
        word_vectors_for(Workspace(tmp_path), language, encoder).encode(["bar"])
    assert encoder.seen == ["que significa bar", "bar"]


def test_a_model_in_a_folder_finds_neighbours_in_a_language_with_no_table(run, lexicon):
    library = pytest.importorskip("sentence_transformers")
    from sentence_transformers.sentence_transformer.modules import StaticEmbedding
    from tokenizers import Tokenizer, models, pre_tokenizers

    places = {"?": 0, "hund": 1, "köter": 2, "tisch": 3}
    tokenizer = Tokenizer(models.WordLevel(places, unk_token="?"))
    tokenizer.pre_tokenizer = pre_tokenizers.Whitespace()
    rows = np.array([[0, 0, 0], [1, 0, 0], [0.96, 0.28, 0], [0, 0, 1]], np.float32)
    layer = StaticEmbedding(tokenizer, embedding_weights=rows)
    library.SentenceTransformer(modules=[layer]).save("model", create_model_card=False)
    Path("lexforge.toml").write_text('pair = "gsw-sgg"\nencoder = "model"')
    Path("wanted.txt").write_text("köter\n", "utf-8")
    run("review", "accept", "hund", "S1")
    run("review", "accept", "tisch", "S2")
    run("expand", "--words", "wanted.txt")
    assert {k: v for k, v in lexicon("methods").items() if v != "manual"} == {
        ("köter", "S1"): "neighbour"
    }


def test_a_table_keeps_cosines_and_knows_nothing_of_other_words(tmp_path):
    rows = unit(np.random.default_rng(1).normal(size=(3, 256)))
    write_vector_table(path := tmp_path / "xx.npz", ["avó", "avô", "a b"], rows, "")
    found = VectorTable(path).encode(["Avó", "avô", "a b", "avo"])
    assert (found[:3] * rows).sum(axis=1).min() > 0.99 and not found[3].any()
    path.write_bytes(path.read_bytes()[:300])
    with pytest.raises(InputError, match="not a table of vectors"):
        read_vector_table(path)


def test_centring_takes_away_the_lean_that_all_vectors_share():
    leaning = unit(np.random.default_rng(1).normal(size=(400, 16)) + 2)
    centred = principal(leaning)
    assert (leaning @ leaning.T).mean() > 0.7 and abs((centred @ centred.T).mean()) < 0.02


def test_the_shipped_table_is_small_and_puts_synonyms_together(root):
    path = root / "lexicons/vectors/pt.npz"
    finish, end, spider = VectorTable(path).encode(["terminar", "acabar", "aranha"])
    assert path.stat().st_size < 8e6 and finish @ end > 0.8 and finish @ spider < 0.3
