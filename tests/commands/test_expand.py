import gzip
import json
import re
from pathlib import Path

import pytest

WORDS = "nascer trabalhar pessoa árvore laranja mesa cadeira doente peixe feliz diretor comprar"


@pytest.fixture
def wordnet(root):
    return root / "lexicons/sample-wordnet-pt.xml"


@pytest.fixture
def words(run):
    Path("lexforge.toml").write_text('pair = "pt-lgp"')
    Path("words.tsv").write_text("".join(f"{w}\t{w.upper()}\n" for w in WORDS.split()), "utf-8")
    run("import", "words.tsv")


def test_each_method_proposes_with_its_path(run, words, wordnet, lexicon):
    run("expand", "--wordnet", wordnet)
    found = lexicon("methods, score >= 0.5, reason")
    path, _, clues = found["nascimento", "NASCER"][2].partition(": ")
    assert path == "nascimento ← derived from nascer → NASCER"
    assert "linked in the wordnet" in clues
    for pair, method, usable in [
        (("nascimento", "NASCER"), "derivation", True),
        (("alegria", "FELIZ"), "neighbour", False),
        (("laranjas", "LARANJA"), "inflection", False),
        (("director", "DIRETOR"), "variant", True),
        (("enfermo", "DOENTE"), "synonym", True),
        (("sardinha", "PEIXE"), "hypernym", False),
        (("laranjeira", "ÁRVORE LARANJA"), "classifier", False),
        (("trabalhador", "PESSOA TRABALHAR"), "classifier", False),
    ]:
        assert found[pair][:2] == (method, usable)
    assert [sorted(t.split()) for s, t in found if s == "móveis"] == [["CADEIRA", "MESA"]]
    assert not {("infeliz", "FELIZ"), ("triste", "FELIZ"), ("vender", "COMPRAR")} & found.keys()


def test_derivation_needs_no_wordnet_and_methods_can_be_chosen(run, words, lexicon):
    run("expand", "--method", "derivation")
    found = lexicon("methods")
    assert found["nascimento", "NASCER"] == "derivation" and set(found.values()) == {
        "derivation",
        "import",
    }
    assert "needs a wordnet" in run("expand", "--method", "synonym", status=1).stderr


def test_rejections_hold_and_expansions_breed_nothing(run, words, wordnet, lexicon):
    run("expand", "--wordnet", wordnet)
    first = lexicon()
    assert "unchanged" in run("expand", "--wordnet", wordnet).stderr
    run("review", "reject", "enfermo", "DOENTE")
    run("review", "reject", "nascer", "NASCER")
    assert ("nascimento", "NASCER") not in lexicon()
    run("expand", "--wordnet", wordnet)
    after = lexicon()
    assert after["enfermo", "DOENTE"] == "rejected" and ("nascimento", "NASCER") not in after
    assert after.keys() <= first.keys()


def test_the_translator_shows_expansions_and_keeps_loose_ones_for_spelling(run, words, wordnet):
    run("expand", "--wordnet", wordnet)
    assert "expansion" in run("translate", "--explain", "O homem está enfermo.").stdout
    text = "A laranjeira é grande."
    assert run("translate", text).stdout == "LARANJEIRA GRANDE\n"
    assert run("translate", "--unknown", "spell", text).stdout == "ÁRVORE LARANJA GRANDE\n"
    run("review", "accept", "laranjeira", "ÁRVORE LARANJA")
    assert run("translate", text).stdout == "ÁRVORE LARANJA GRANDE\n"


def lmf(name, language, senses, hypernyms=(), requires=""):
    """A wordnet from each word's synsets, whose names also give their ILI ids."""
    entries = "".join(
        f'<LexicalEntry id="{name}-w{n}"><Lemma writtenForm="{word}" partOfSpeech="n"/>'
        + "".join(f'<Sense id="{name}-w{n}-{s}" synset="{name}-{s}"/>' for s in synsets.split())
        + "</LexicalEntry>"
        for n, (word, synsets) in enumerate(senses.items())
    )
    synsets = "".join(
        f'<Synset id="{name}-{s}" ili="{s}000000" partOfSpeech="n">'
        + "".join(
            f'<SynsetRelation relType="hypernym" target="{name}-{b}"/>'
            for a, b in hypernyms
            if a == s
        )
        + "</Synset>"
        for s in sorted(set(" ".join(senses.values()).split()))
    )
    needs = f'<Requires id="{requires}" version="1"/>' if requires else ""
    return (
        f'<LexicalResource><Lexicon id="{name}" label="" language="{language}" email="" license=""'
        f' version="1">{needs}{entries}{synsets}</Lexicon></LexicalResource>'
    )


def test_a_bare_wordnet_takes_its_relations_from_the_one_that_it_requires(run, words, lexicon):
    Path("eng.xml").write_text(lmf("eng", "en", {"fish": "i1", "tuna": "i2"}, [("i2", "i1")]))
    bare = lmf("bare", "pt", {"peixe": "i1", "atum": "i2"}, requires="eng")
    Path("bare.xml.gz").write_bytes(gzip.compress(bare.encode()))
    run("expand", "--wordnet", "bare.xml.gz")
    assert lexicon("methods")["atum", "PEIXE"] == "hypernym"
    Path("bare.xml.gz").unlink()
    run("expand", "--wordnet", "bare:1", "--method", "hypernym")
    assert lexicon("methods")["atum", "PEIXE"] == "hypernym"


def test_accents_keep_words_apart_and_polysemy_lowers_a_synonym(run, words, lexicon):
    senses = {"avó": "i1", "vovó": "i1", "avô": "i2", "vovô": "i2", "velha": "i1 i3 i4 i5 i6"}
    Path("w.xml").write_text(lmf("w", "pt", senses), "utf-8")
    run("review", "accept", "avó", "AVÓ")
    run("expand", "--wordnet", "w.xml", "--method", "synonym")
    scores = lexicon("score")
    assert scores["vovó", "AVÓ"] > scores["velha", "AVÓ"] and ("vovô", "AVÓ") not in scores


def test_figures_and_words_that_start_with_one_letter_are_proposed(run, words, lexicon):
    senses = {"cem": "i1", "100": "i1", "camisola": "i2", "t-shirt": "i2", "c": "i1"}
    Path("w.xml").write_text(lmf("w", "pt", senses), "utf-8")
    for word in ("cem", "camisola"):
        run("review", "accept", word, word.upper())
    run("expand", "--wordnet", "w.xml", "--method", "synonym")
    scores = lexicon("score")
    assert ("t-shirt", "CAMISOLA") in scores and ("c", "CEM") not in scores
    assert 0 < scores["100", "CEM"] < 0.5


def test_a_wordnet_in_wns_index_is_downloaded_into_the_private_cache(
    run, words, wordnet, served, lexicon, monkeypatch
):
    import wn

    monkeypatch.setattr(wn.config, "_projects", {})
    wn.config.add_project("tiny", language="pt")
    wn.config.add_project_version("tiny", "1", f"{served(wordnet.parent)}/{wordnet.name}")
    run("expand", "--wordnet", "tiny:1", "--method", "synonym")
    assert ("enfermo", "DOENTE") in lexicon()


def test_a_broken_wordnet_is_explained(run, words, wordnet):
    Path("cut.xml").write_text(wordnet.read_text("utf-8")[:2000], "utf-8")
    error = run("expand", "--wordnet", "cut.xml", status=1).stderr
    assert re.search(r"cut.xml:\d+: is not valid WN-LMF", error)


def test_coverage_counts_by_method_and_lists_what_is_missing(run, words):
    run("expand", "--method", "variant")
    Path("text.txt").write_text("O director compra um ornitorrinco. O ornitorrinco nasceu.")
    found = json.loads(run("stats", "--coverage", "text.txt", "--format", "json").stdout)
    assert (found["words"], found["covered"], found["methods"]["variant"]) == (5, 3, 1)
    assert [(word["word"], word["count"]) for word in found["missing"]] == [("ornitorrinco", 2)]


def test_lookalikes_whose_meanings_have_parted_are_not_usable(run, lexicon):
    Path("lexforge.toml").write_text('pair = "pt-lgp"')
    known = ["conferência", "prestação", "precisar", "maio", "observar"]
    Path("words.tsv").write_text("".join(f"{w}\t{w.upper()}\n" for w in known), "utf-8")
    Path("kin.tsv").write_text("conferir\tconferência\nprestar\tprestação\n", "utf-8")
    Path("wanted.txt").write_text("# from the news\nmês de maio\n", "utf-8")
    run("import", "words.tsv")
    run("expand", "--derivations", "kin.tsv", "--words", "wanted.txt")
    found = lexicon("score")
    usable = {word for (word, _), score in found.items() if score >= 0.5}
    assert "observação" in usable and {("abril", "MAIO"), ("mês de maio", "MAIO")} <= found.keys()
    assert usable.isdisjoint(["conferir", "prestar", "precisamente", "abril", "mês de maio"])
    run("review", "reject", "abril", "MAIO")
    again = run("expand", "--derivations", "kin.tsv").stderr
    assert "decisions learnt from: 1" in again and "moved these weights" in again
    assert lexicon("score")["junho", "MAIO"] < found["junho", "MAIO"]
