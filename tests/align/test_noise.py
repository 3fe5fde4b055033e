"""A noisy gloss corpus, made by adding a few pairs to the sample."""

import json
import random
import zlib
from pathlib import Path

import numpy as np
import pytest

from lexforge import Project
from lexforge.errors import InputError
from lexforge.formats.synonyms import read_synonyms
from lexforge.meaning.encoder import Encoder
from lexforge.meaning.fitting import fitted
from lexforge.project.commands.align import align_words

ADDED = """\
O velho lê no banco.	VELHO BANCO_JARDIM LER
O banco é verde.	BANCO_JARDIM VERDE
O gato dorme no banco do jardim.	GATO BANCO_JARDIM DORMIR
O banco fecha cedo.	BANCO_DINHEIRO FECHAR CEDO
O banco fecha hoje.	HOJE BANCO_DINHEIRO FECHAR
O banco empresta dinheiro.	BANCO_DINHEIRO EMPRESTAR
O pai abre a porta.	PAI ABRIR_PORTA
A mãe abre a porta.	MÃE ABRIR_PORTA
A mãe abre a janela.	MÃE ABRIR_JANELA
Vejo a fotogrfia.	EU FOTOGRAFIA VER
Vejo a datilologia.	EU DATILOLOGIA VER
O rapaz é efeminado.	RAPAZ SER_EFEMINADO
O aluno aprende passo a passo.	ALUNO APRENDER PASSO_A_PASSO
Os meninos ficaram confusos.	MENINO FICAR_CONFUSO
A avó sentou-se.	AVÓ SENTAR-SE
O pai deu-me o livro.	PAI LIVRO DAR-ME
A mãe não me dá pão.	MÃE PÃO DAR-ME NÃO
O aluno questiona o professor.	ALUNO PROFESSOR PERGUNTAR ONTEM
O médico regressa ao hospital.	MÉDICO VOLTAR HOSPITAL
A festa é em abril.	FESTA MAIO
O hospital é longe.	HOSPITAL LONGE
O livro é possível.	LIVRO IMPOSSÍVEL
O filme é possível.	FILME IMPOSSÍVEL
Tigre torre nuvem pá cebola viola ponte areia.	ZEBRA SINO GARFO BARCO NEVE TINTA COLAR FORNO
"""


@pytest.fixture(scope="module")
def noisy(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("noisy")
    sample = (root / "parallel/sample.tsv").read_text("utf-8")
    (folder / "corpus.tsv").write_text(sample + ADDED, "utf-8")
    project = Project(db=folder / "lexforge.duckdb")
    project.align(folder / "corpus.tsv", links=folder / "links", workers=1)
    return project, (folder / "links").read_text().splitlines()


def evidence_of(project):
    rows = project.query("SELECT source, target, score, reason, details FROM evidence")
    return {(row["source"], row["target"]): row for row in rows}


def usable(project):
    return {entry for entry, row in evidence_of(project).items() if row["score"] >= 0.5}


def details(row):
    return json.loads(row["details"]) if isinstance(row["details"], str) else row["details"]


def test_a_word_signed_in_two_ways_gets_both(noisy):
    found = {target for source, target in usable(noisy[0]) if source == "banco"}
    assert found == {"BANCO_JARDIM", "BANCO_DINHEIRO"}
    assert not [entry for entry in evidence_of(noisy[0]) if entry[0].startswith("banco fech")]


def test_a_verb_does_not_get_the_sign_of_verb_and_object(noisy):
    assert not usable(noisy[0]) & {("abrir", "ABRIR_PORTA"), ("abrir", "ABRIR_JANELA")}


def test_a_typo_is_no_headword_but_an_unlisted_word_is(noisy):
    assert "fotogrfia" not in {source for source, _ in evidence_of(noisy[0])}
    assert ("datilologia", "DATILOLOGIA") in usable(noisy[0])


@pytest.mark.parametrize(
    ("gloss", "headword"),
    [
        ("SER_EFEMINADO", "ser efeminado"),
        ("PASSO_A_PASSO", "passo a passo"),
        ("FICAR_CONFUSO", "ficar confuso"),
        ("SENTAR-SE", "sentar-se"),
    ],
)
def test_a_phrase_is_listed_in_its_citation_form(noisy, gloss, headword):
    sources = {source for source, target in usable(noisy[0]) if target == gloss}
    assert {source for source in sources if not source.isalpha()} == {headword}


def test_an_inflected_sign_is_no_entry_for_a_pronoun_and_a_verb(noisy):
    assert not {"eu dar", "me dar", "dar eu"} & {source for source, _ in evidence_of(noisy[0])}


def test_a_word_near_in_meaning_is_usable_from_one_link_and_says_why(noisy):
    row = evidence_of(noisy[0])["questionar", "PERGUNTAR"]
    assert row["score"] >= 0.5 and "near in meaning" in row["reason"]
    assert "near" in details(row)["for"] and details(row)["cosine"] > 0.8


def test_siblings_and_opposites_are_not_usable(noisy):
    found = evidence_of(noisy[0])
    assert found["abril", "MAIO"]["score"] < 0.5
    assert "two of a kind" in found["abril", "MAIO"]["reason"]
    assert ("possível", "IMPOSSÍVEL") not in usable(noisy[0])


def test_eight_unrelated_words_get_no_links(noisy):
    project, links = noisy
    assert links[-1] == "" and all(links[:-1])
    assert not {"tigre", "nuvem", "cebola"} & {source for source, _ in usable(project)}


def test_known_words_that_do_not_translate_each_other_get_no_links(invented):
    pairs = [[side.split() for side in line.split("\t")] for line in invented(200).splitlines()]
    pairs.append([[f"s{n}" for n in range(8)], [f"t{n}" for n in range(20, 28)]])
    pairs.append([[f"new{n}" for n in "abcdefgh"], [f"{n}{n}" for n in "klmnopqr"]])
    pairs.append([["s1", "raro", "s2"], ["t1", "seldom", "t2"]])
    *_, known, new, translated = align_words(pairs).sentences
    assert (known.links, new.links, translated.links) == ("", "", "0-0 1-1 2-2")


def test_a_rare_lookalike_is_not_usable(run, lexicon):
    run("align", Path(__file__).with_name("lookalike.tsv"), "--workers", 1)
    scores = lexicon("score")
    assert scores.get(("estar", "GESTUAR"), 0) < 0.5 < scores["triste", "TRISTE"]


def test_the_same_holds_in_english_with_no_tags_or_vectors(run, lexicon):
    people, states = (
        ["cat", "dog", "boy", "girl", "king", "nurse"],
        ["sad", "ill", "glad", "tall", "wet"],
    )
    rows = [f"the {a} there is {b}\t{a.upper()} {b.upper()}" for a in people for b in states]
    rows += [
        "the cat there is old\tCAT THEME OLD", "the dog there is young\tDOG THEME YOUNG",
        "the bat flies\tBAT_ANIMAL FLY", "the bat sleeps\tBAT_ANIMAL SLEEP",
        "the boy has a bat\tBOY BAT_SPORT HAVE", "the bat broke\tBAT_SPORT BREAK",
        "the girl has a photgraph\tGIRL PHOTOGRAPH HAVE",
    ]  # fmt: skip
    Path("corpus.tsv").write_text("\n".join(rows + rows[:30]))
    run("align", "corpus.tsv", "--pair", "en-ase", "--analyser", "lemmas", "--workers", 1)
    scores = lexicon("score")
    assert min(scores["bat", "BAT_ANIMAL"], scores["bat", "BAT_SPORT"]) >= 0.5
    assert scores.get(("there", "THEME"), 0) < 0.5
    assert "photgraph" not in {source for source, _ in scores}


def test_a_wordnet_speaks_for_an_entry(run, root):
    rows = (root / "parallel/sample.tsv").read_text(
        "utf-8"
    ) + "O pai tem uma viatura.\tPAI CARRO TER"
    Path("corpus.tsv").write_text(rows, "utf-8")
    run("align", "corpus.tsv", "--wordnet", root / "lexicons/sample-wordnet-pt.xml", "--workers", 1)
    row = evidence_of(Project())["viatura", "CARRO"]
    assert row["score"] >= 0.5 and "synonyms in the wordnet" in row["reason"]


@pytest.fixture
def bilingual(monkeypatch):
    """An encoder for which `ka…` and `zu…` mean the same when they end alike."""

    def compute(self, texts):
        meanings = (text.split()[-1].removeprefix("ka").removeprefix("zu") for text in texts)
        seeds = (zlib.crc32(meaning.encode()) for meaning in meanings)
        return np.array([np.random.default_rng(seed).normal(size=64) for seed in seeds])

    monkeypatch.setattr(Encoder, "compute", compute)


def test_an_encoder_links_what_order_and_counts_cannot(run, bilingual, invented, lexicon):
    Path("corpus.tsv").write_text(invented(100) + "s1 kab kac kad s2\tt1 zud zuc zub t2\n")
    command = "align", "corpus.tsv", "--tokenized", "--pair", "es-de", "--workers", 1, "--links"
    run(*command, "plain")
    assert Path("plain").read_text().splitlines()[-1] != "0-0 1-3 2-2 3-1 4-4"
    run(*command, "meant", "--encoder", "made/up-for-links")
    assert Path("meant").read_text().splitlines()[-1] == "0-0 1-3 2-2 3-1 4-4"
    assert "near in meaning" in lexicon("reason")["kab", "zub"]


def test_verdicts_refit_the_scores_of_entries_that_nobody_judged(run, invented, lexicon):
    """Reviewers reject the lookalikes seen once, and accept the other pairs seen once."""
    chance = random.Random(0)
    words = ["".join(chance.choices("abcdefghijklm", k=8)) for _ in range(60)]
    alike = [(word, word[:6] + "zz") for word in words[:30]]
    unlike = [(word, "".join(chance.choices("nopqrstuvw", k=8))) for word in words[30:]]
    rows = "".join(f"s1 {source} s2\tt1 {target} t2\n" for source, target in alike + unlike)
    Path("corpus.tsv").write_text(invented(100) + rows)
    command = "align", "corpus.tsv", "--tokenized", "--pair", "pt-en", "--workers", 1
    run(*command)
    before = lexicon("score")
    assert before[alike[0]] > before[unlike[0]]

    def review(action, entries):
        for entry in entries:
            getattr(Project(), action)(*entry, pair="pt-en")

    review("accept", unlike[1:16])
    assert "unchanged" in run(*command).stderr
    review("reject", alike[1:16])
    run(*command)
    after = lexicon("score")
    assert after[alike[0]] < before[alike[0]] - 0.2
    assert after[unlike[0]] - after[alike[0]] > before[unlike[0]] - before[alike[0]] + 0.1
    assert after["s5", "t5"] > 0.9


def test_a_table_of_synonyms_serves_both_ways_and_names_a_bad_line(tmp_path):
    table = tmp_path / "pt.tsv"
    table.write_text("# credit\ncarro\tviatura\t0.8\nler\tleitura\tderived\n", "utf-8")
    synonyms, derived = read_synonyms(table)
    assert synonyms["viatura"] == {"carro": 0.8} and derived["leitura"] == {"ler"}
    table.write_text("carro\tviatura\t0.8\ncarro\tauto\t8\n", "utf-8")
    with pytest.raises(InputError, match=r"pt\.tsv:2"):
        read_synonyms(table)


def test_the_fit_is_that_of_a_calculation_by_hand():
    """Right 1 time in 4 without the clue and 3 in 4 with it: log odds of -ln 3, and 2 ln 3 more."""
    signals = {"start": np.ones(8), "clue": np.repeat([0, 1], 4)}
    right = np.array([1, 0, 0, 0, 1, 1, 1, 0])
    expected = {"start": -np.log(3), "clue": 2 * np.log(3)}
    assert fitted(signals, right, firmness=1e-9) == pytest.approx(expected, abs=1e-3)
    held = fitted(signals, right, {"clue": -1, "other": 5}, firmness=1e6)
    assert held == pytest.approx({"start": 0, "clue": -1, "other": 5}, abs=1e-3)


def test_a_typo_is_no_headword_between_written_languages(run, lexicon):
    rows = ["the photograph\tla foto", "a photograph\tuna foto", "the dog\tel perro"] * 2
    Path("corpus.tsv").write_text("\n".join([*rows, "the photogrpah\tla foto", "a pup\tun perro"]))
    run("align", "corpus.tsv", "--pair", "en-es", "--analyser", "tokens", "--workers", 1)
    sources = {source for source, _ in lexicon()}
    assert {"photograph", "pup"} <= sources and "photogrpah" not in sources
