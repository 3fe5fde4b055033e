import json
import random
from pathlib import Path

import pytest

PLAIN = ("--tokenized", "--pair", "pt-en")


def test_split_is_safe_on_abbreviations_addresses_and_numbers(run):
    text = (
        "O Dr. Silva pagou 1.200,50 euros a ana.b@exemplo.pt. Veja\n"
        "https://exemplo.pt/a.b?c=1. Chegou às 9.30!\n\nOutro parágrafo"
    )
    assert run("corpus", "split", "--tokens", input=text).stdout.splitlines() == [
        "O Dr. Silva pagou 1.200,50 euros a ana.b@exemplo.pt .",
        "Veja https://exemplo.pt/a.b?c=1 .",
        "Chegou às 9.30 !",
        "",
        "Outro parágrafo",
    ]


@pytest.fixture
def documents(run, invented):
    """Sixty sentences, of which one is missing from each side and two are joined on each."""
    pairs = [line.split("\t") for line in invented(60, 400).splitlines()]
    source, target = (
        [f"{pair[side]} {1000 + n} {2000 + n}" for n, pair in enumerate(pairs)] for side in (0, 1)
    )
    source[40:42] = [" ".join(source[40:42])]
    target[30:32] = [" ".join(target[30:32])]
    del source[20], target[10]
    Path("pt.txt").write_text("\n".join(source))
    Path("en.txt").write_text("\n".join(target))


def test_sentences_are_paired_through_omissions_and_merges(run, documents):
    options = ("--lines", "--pair", "pt-en", "--format", "beads")
    beads = run("corpus", "align", "pt.txt", "en.txt", *options).stdout.splitlines()
    odd = [bead for bead in beads if "," in bead or "[]" in bead]
    assert odd == ["[10]:[]", "[]:[19]", "[29, 30]:[29]", "[39]:[38, 39]"]


def test_two_documents_give_a_lexicon(run, invented, lexicon):
    pairs = [line.split("\t") for line in invented(150, 30).splitlines()]
    for side, name in enumerate(("pt.txt", "en.txt")):
        Path(name).write_text(" ".join(f"{pair[side].capitalize()}." for pair in pairs))
    run("align", "--documents", "pt.txt", "en.txt", "--pair", "pt-en", "--analyser", "tokens")
    assert all(lexicon("score")[f"s{n}", f"t{n}"] > 0.5 for n in (1, 7, 29))


def test_rank_finds_shuffled_pairs_and_cleans_them_out(run, invented):
    pairs = [line.split("\t") for line in invented(300).splitlines()]
    wrong = [
        [source, other] for (source, _), (_, other) in zip(pairs[:20], pairs[20:], strict=False)
    ]
    Path("a.tsv").write_text("".join("\t".join(pair) + "\n" for pair in wrong + pairs[20:]))
    run("corpus", "rank", "a.tsv", "--threshold", 0.7, "-o", "clean.tsv", *PLAIN)
    assert [line.split("\t") for line in Path("clean.tsv").read_text().splitlines()] == pairs[20:]
    assert not Path("lexforge.duckdb").exists()


@pytest.fixture
def with_terms(run):
    chance, lines = random.Random(1), []
    nouns = {"lei": "law", "voto": "vote", "plano": "plan", "custo": "cost", "papel": "role"}
    phrases = {
        "união europeia": "european union",
        "união": "union",
        "ideia europeia": "european idea",
    }
    verbs = {"muda": "changes", "falha": "fails", "cresce": "grows", "acaba": "ends"}
    for _ in range(200):
        noun, phrase, verb = (
            chance.choice(list(words.items())) for words in (nouns, phrases, verbs)
        )
        lines.append(
            f"{noun[0]} de a {phrase[0]} {verb[0]}\t{noun[1]} of the {phrase[1]} {verb[1]}"
        )
        lines += ["\t".join(words) for words in (noun, verb)]
    Path("a.tsv").write_text("\n".join(lines), "utf-8")


def test_terms_are_whole_phrases_and_become_entries(run, with_terms, lexicon):
    lines = run("corpus", "terms", "a.tsv", *PLAIN).stdout.splitlines()
    terms = [tuple(line.split("\t")[:2]) for line in lines]
    assert ("união europeia", "european union") in terms
    assert not [s for s, _ in terms if {s.split()[0], s.split()[-1]} & {"de", "a"}]
    assert lexicon("methods")["união europeia", "european union"] == "terms"


@pytest.mark.parametrize(
    ("phrase", "best"), [("União Europeia", "european union"), ("european idea", "ideia europeia")]
)
def test_a_phrase_of_either_language_is_translated_by_example(run, with_terms, phrase, best):
    run("align", "a.tsv", *PLAIN)
    found = json.loads(run("corpus", "segment", phrase, "--format", "json").stdout)
    assert found["translations"][0]["text"] == best


@pytest.fixture
def by_meaning(monkeypatch):
    """An encoder that knows two made-up languages, in which no words are spelled alike."""
    import numpy as np

    from lexforge.meaning.encoder import Encoder

    vectors = np.random.default_rng(1).normal(size=(26**2, 64))
    words = [
        [start + a + b for a in letters for b in letters]
        for start, letters in (
            ("k", "abcdefghijlmnopqrstuvwxyzç"),
            ("ж", "абвгдезиклмнопрстуфхцчшщыэ"),
        )
    ]
    known = {word: vectors[n] for side in words for n, word in enumerate(side)}

    def compute(self, texts):
        return np.array([sum(known[word] for word in text.rstrip(".").split()) for text in texts])

    monkeypatch.setattr(Encoder, "compute", compute)
    return words


@pytest.mark.parametrize("size", [1, 40, 700])
def test_an_encoder_finds_what_is_untranslated_where_lengths_cannot(run, by_meaning, size):
    chance = random.Random(size)
    sentences = [chance.sample(range(26**2), 6) for _ in range(size)]
    kept = [n for n in range(size) if n % 9 != 4]
    for name, words, numbers in zip("ab", by_meaning, (range(size), kept), strict=True):
        lines = (" ".join(words[w] for w in sentences[n]) + ".\n" for n in numbers)
        Path(name).write_text("".join(lines), "utf-8")
    beads = [f"[{n}]:{[kept.index(n)] if n in kept else []}" for n in range(size)]
    command = "corpus", "align", "a", "b", "--lines", "--pair", "pt-ru", "--format", "beads"
    assert run(*command, "--encoder", "made/up").stdout.splitlines() == beads
    if size == 40:
        Path("lexforge.toml").write_text('pair = "pt-ru"\nencoder = "made/up"\n')
        assert run(*command).stdout.splitlines() == beads
        assert run(*command, "--encoder", "none").stdout.splitlines() != beads


def test_a_name_glossed_once_as_itself_is_still_spelled(run):
    pair = "A Marta Nogueira escreveu um livro.\tMARTA NOGUEIRA LIVRO ESCREVER"
    Path("name.tsv").write_text(f"pt\tgloss\n{pair}\n", "utf-8")
    run("align", "name.tsv")
    assert run("translate", "A Marta dorme.").stdout.strip() == "DT(M-A-R-T-A) DORMIR"
