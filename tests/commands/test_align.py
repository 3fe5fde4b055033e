import json
from pathlib import Path

import pytest

from lexforge import Project

PLAIN = ("--tokenized", "--pair", "pt-en")


@pytest.fixture
def corpus(run, invented):
    Path("corpus.tsv").write_text(invented(300))
    return "corpus.tsv"


def usable(lexicon):
    return {pair for pair, score in lexicon("score").items() if score >= 0.5}


@pytest.mark.parametrize("model", ["hmm", "natools"])
def test_a_known_dictionary_is_recovered(run, corpus, lexicon, model):
    run("align", corpus, "--model", model, *PLAIN)
    assert usable(lexicon) == {(f"s{n}", f"t{n}") for n in range(60)}


def test_links_follow_the_words_and_keep_the_inputs_numbering(run, corpus):
    with Path(corpus).open("a") as file:
        file.write("s1\t\n" + "s1 " * 401 + "\tt1\ns3 s4 s5\tt4 t3 t5\n")
    summary = run("align", corpus, "--links", "out", *PLAIN).stderr
    assert Path("out").read_text().split("\n")[300:] == ["", "", "0-1 1-0 2-2", ""]
    assert "with an empty side: 1" in summary and "longer than 400 words: 1" in summary


def test_the_result_does_not_depend_on_shards_or_workers(run, corpus, lexicon):
    run("align", corpus, "--workers", 1, "--links", "a", *PLAIN)
    run("align", corpus, "--workers", 3, "--memory", "1M", "--links", "b", "--db", "b.db", *PLAIN)
    assert Path("a").read_text() == Path("b").read_text()
    assert lexicon("score") == lexicon("score", "b.db")


def test_aligning_again_changes_nothing_and_another_corpus_adds(run, corpus, lexicon, invented):
    run("align", corpus, *PLAIN)
    run("review", "reject", "s1", "t1", "--pair", "pt-en")
    before = lexicon("score, status")
    assert "unchanged" in run("align", corpus, *PLAIN).stderr
    assert lexicon("score, status") == before
    Path("more.tsv").write_text(invented(200))
    run("align", "more.tsv", *PLAIN)
    after = lexicon("score, status")
    assert after["s2", "t2"][0] > before["s2", "t2"][0] and after["s1", "t1"][1] == "rejected"


@pytest.mark.parametrize("model", ["hmm", "natools"])
def test_a_saved_model_gives_the_links_that_it_was_trained_with(run, corpus, model):
    run("align", corpus, "--model", model, "--links", "all", "--save-model", "model", *PLAIN)
    Path("part.tsv").write_text("".join(Path(corpus).read_text().splitlines(True)[:20]))
    run("align", "part.tsv", "--load-model", "model", "--links", "part", "--db", "other.db")
    assert Path("part").read_text().splitlines() == Path("all").read_text().splitlines()[:20]
    assert "model" in run("align", corpus, "--load-model", corpus, status=1).stderr


def test_a_word_seen_once_is_less_sure_than_one_seen_often(run, corpus, lexicon):
    with Path(corpus).open("a") as file:
        file.write("s1 raro s2\tt1 seldom t2\n")
    run("align", corpus, *PLAIN)
    scores = lexicon("score")
    assert scores["raro", "seldom"] < 0.8 < scores["s1", "t1"] < 1


def test_phrases_lemmas_and_notation_become_clean_entries(run, root, lexicon):
    rows = [
        "A rainha come pão.\tMULHER REI PÃO COMER",
        "A rainha dorme.\tMULHER REI DORMIR",
        "Vejo a rainha.\tEU MULHER REI VER",
        "A rainha chora na rua.\tMULHER REI RUA CHORAR",
        "A rainha lê.\tMULHER REI LER",
        "O rei fala.\tREI FALAR",
        "O avô deu-lhe o livro.\tAVÔ IX ( ele ) LIVRO DAR xxx ? //",
        "O avô chamou a Ana.\tAVÔ DT ( A-N-A ) [ CHAMAR_ALTO ]",
    ]
    sample = (root / "parallel/sample.tsv").read_text("utf-8")
    Path("corpus.tsv").write_text(sample + "\n".join(rows), "utf-8")
    run("align", "corpus.tsv")
    assert usable(lexicon) >= {
        ("rainha", "MULHER REI"), ("não saber", "NÃO-SABER"), ("avô", "AVÔ"), ("avó", "AVÓ"),
        ("ana", "DT(A-N-A)"), ("dar", "DAR"),
    }  # fmt: skip
    words = {word for pair in lexicon() for word in pair}
    assert not words & {"(", ")", "[", "]", "xxx", "XXX", "?", "//", "na", "deu-lhe", "IX", "DT"}


def test_similarity_goes_from_lemma_to_wordnet_to_spelling_to_vectors(run, root, lexicon):
    Path("few.tsv").write_text(
        "A casa\tCASA\nO automóvel\tCARRO\nA aprendizagem\tAPRENDER\nO monarca\tREI\nO sal\tMAR\n"
    )
    Path("words.vec").write_text("4 2\nmonarca 1 0\nrei 0.9 0.1\nsal 0 1\nmar 1 0\n")
    wordnet = root / "lexicons/sample-wordnet-pt.xml"
    run("align", "few.tsv", "--model", "similarity", "--wordnet", wordnet, "--vectors", "words.vec")
    assert {
        pair: reason.split(" (")[0].split(",")[0] for pair, reason in lexicon("reason").items()
    } == {
        ("casa", "CASA"): "the same lemma",
        ("automóvel", "CARRO"): "near in the wordnet",
        ("aprendizagem", "APRENDER"): "spelled alike",
        ("monarca", "REI"): "near as word vectors",
    }


def test_links_are_scored_by_och_and_neys_formula(run):
    Path("found").write_text("0-0\n0-0 1-1 2-2 3-0\n")
    Path("gold").write_text("0-0 1-1 2?2 3-3\n")
    result = run("evaluate", "links", "found", "gold", "--start", -1, "--format", "json")
    # Four links made and three sure; two are sure and three possible: 1 − 5/7.
    assert json.loads(result.stdout) == {
        "sentences": 1, "precision": 75.0, "recall": 66.7, "aer": 28.6
    }  # fmt: skip
    assert "--start" in run("evaluate", "links", "found", "gold", status=1).stderr


def test_a_lexicon_is_scored_by_first_entry_and_by_band(run):
    Path("words.tsv").write_text("pt\ten\tscore\ncão\tdog\t0.95\ncão\tcat\t0.6\ngato\tdog\t0.92\n")
    Path("gold.tsv").write_text("cão\tdog\ngato\tcat\n")
    run("import", "words.tsv", "--pair", "pt-en")
    result = run("evaluate", "lexicon", "gold.tsv", "--pair", "pt-en", "--format", "json")
    assert [tuple(row.values()) for row in json.loads(result.stdout) if row["judged"]] == [
        ("P@1, words with an entry", 2, 50.0),
        ("entries scored 0.9 to 1.0", 2, 50.0),
        ("entries scored 0.5 to 0.7", 1, 0.0),
    ]


def test_the_small_benchmark_meets_its_target(run, shared):
    bench = shared / "parallel/bench"
    run("align", bench / "low.pt.gz", bench / "low.en.gz", "--links", "out", *PLAIN)
    result = run(
        "evaluate", "links", "out", bench / "gold-dev.links", "--start", -350, "--format", "json"
    )
    assert json.loads(result.stdout)["aer"] <= 16


def test_a_budget_that_cannot_be_held_is_told_the_least(run, corpus):
    assert "300 MB at the least" in run("align", corpus, "--memory", "200M", *PLAIN).stderr
    assert "MB" not in run("align", corpus, "--memory", "64G", "--db", "b.db", *PLAIN).stderr


def test_analysed_text_gives_the_same_in_any_number_of_processes(run, root, lexicon, monkeypatch):
    monkeypatch.setattr("lexforge.project.aligned_text._ANALYSED_BATCH", 4000)
    for count in (1, 2):
        run("align", root / "parallel/sample.tsv", "--workers", count, "--db", f"{count}.db")
    assert lexicon("score, pos, reason", "1.db") == lexicon("score, pos, reason", "2.db")


def test_shards_that_hold_only_skipped_pairs_keep_their_lines(run, lexicon):
    pairs = "o gato\tGATO\num cão\tCÃO NÃO-SABER\n" * 10
    Path("corpus.tsv").write_text(pairs + "casa\txxx\n" * 300 + pairs, "utf-8")
    run("align", "corpus.tsv", "--memory", "1M", "--links", "out", "--analyser", "tokens")
    lines = Path("out").read_text().splitlines()
    assert lines[20:320] == [""] * 300 and lines[:20] == lines[320:] and "1-0" in lines[0]


def test_the_store_gives_back_words_however_they_were_spaced(run):
    Path("corpus.tsv").write_text("a casa\tthe house\na  casa\u00a0nova\tcasas\n", "utf-8")
    run("align", "corpus.tsv", *PLAIN)
    rows = Project().query("SELECT source_words, target_words FROM sentences ORDER BY number")
    assert [list(row.values()) for row in rows] == [
        [["a", "casa"], ["the", "house"]], [["a", "casa", "nova"], ["casas"]]
    ]  # fmt: skip
    assert "nova" in run("concordance", "casa nova", "--pair", "pt-en").stdout
