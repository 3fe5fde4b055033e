"""Portuguese to LGP: each kind of sentence whose meaning a translation may turn round."""

import csv
import re
from pathlib import Path
from typing import NamedTuple

import pytest

from lexforge import Project
from lexforge.formats.grammar.reader import read_grammar
from lexforge.records import Entry
from lexforge.text.analysis.builtin import BuiltIn
from lexforge.translate.translator import Knowledge, Options, Translator


class Case(NamedTuple):
    kind: str
    sentence: str
    has: str
    lacks: str

    def is_kept_by(self, glosses):
        """`has` lists patterns with `&`, in which `…` is any gap. `lacks` is of whole glosses."""
        wanted = (part.strip().replace(" … ", r"\b.*\b") for part in self.has.split("&"))
        present = all(re.search(rf"(?<!\w){part}", glosses) for part in wanted)
        unwanted = rf"(?<![^\W\d])(?:{self.lacks})S?(?!\w)"
        return present and not (self.lacks and re.search(unwanted, glosses))


LINES = Path(__file__).with_name("kinds.tsv").read_text("utf-8").splitlines()
CASES = [Case(*f"{line}\t".split("\t")[:4]) for line in LINES if not line.startswith("#")]


@pytest.fixture(scope="module")
def translate(root):
    """With the grammar and the entries given, so that no shipped entry decides a test."""
    grammar = read_grammar(root / "translator/pt-lgp.grammar.toml")
    analyser = BuiltIn.open("pt", root / "translator/analyser/pt")
    bare = Translator(Knowledge(grammar=grammar, in_dictionary=analyser.is_lemma))

    def translate(*texts, entries=(), **switches):
        knowledge = Knowledge(entries, grammar, in_dictionary=analyser.is_lemma)
        translator = Translator(knowledge, Options(switches=switches)) if entries else bare
        return list(map(translator.translate, texts, translator.analyse(analyser, texts)))

    return translate


@pytest.mark.parametrize("kind", sorted({case.kind for case in CASES}))
def test_meaning_is_kept(translate, kind):
    chosen = [case for case in CASES if case.kind == kind]
    results = zip(chosen, translate(*(case.sentence for case in chosen)), strict=True)
    assert {c.sentence: r.text for c, r in results if not c.is_kept_by(r.text)} == {}


def test_what_is_shipped_keeps_the_public_cases(shared, tmp_path):
    with (shared.parent / "cases/faithful.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))
    results = Project(tmp_path).translate([row["sentence"] for row in rows])
    assert rows and not [
        (row["sentence"], result.text)
        for row, result in zip(rows, results, strict=True)
        if not re.search(row["must"], result.text)
        or (row["must_not"] and re.search(row["must_not"], result.text))
    ]


def entry(source, target, method="hmm", score=0.8):
    return Entry(source=source, target=target, score=score, methods=(method,))


@pytest.mark.parametrize(
    ("text", "source", "sign", "kept"),
    [
        ("Ela deu o livro ao pai.", "dar", "DAR-ME", "DAR"),
        ("Não sei a causa.", "causa", "CULPA", "CAUSA"),
        ("Confira a morada.", "conferir", "CONFERÊNCIA", "CONFERIR"),
        ("Pague a prestação.", "prestação", "PRESTAR", "PRESTAÇÃO"),
        ("Quero dizer uma coisa.", "querer dizer", "QUERER-DIZER", "DIZER"),
    ],
)
def test_a_sign_of_another_meaning_is_used_only_on_a_persons_word(
    translate, text, source, sign, kept
):
    inferred = translate(text, entries=[entry(source, sign)])[0].text.split()
    assert kept in inferred and sign not in inferred
    assert sign in translate(text, entries=[entry(source, sign, "import")])[0].text.split()


@pytest.mark.parametrize(
    ("text", "source", "sign", "used"),
    [
        ("Ele vai gerir a loja.", "gerir", "GERAÇÃO", False),
        ("O advogado chegou.", "advogado", "ADVOGAR", False),
        ("O adiamento é mau.", "adiamento", "ADIAR", True),
        ("Ele vai terminar.", "terminar", "ACABAR", True),
    ],
)
def test_expansion_crosses_classes_only_where_meaning_holds(translate, text, source, sign, used):
    [result] = translate(text, entries=[entry(source, sign, "derivation")])
    assert (sign in result.text.split()) == used


def test_an_everyday_word_takes_anothers_sign_at_a_high_score_or_by_a_switch(translate):
    def signs(score, **switches):
        entries = [entry("refeição", "JANTAR", "synonym", score)]
        return translate("A refeição é boa.", entries=entries, **switches)[0].text.split()

    assert "REFEIÇÃO" in signs(0.6) and "JANTAR" in signs(0.85)
    assert "JANTAR" in signs(0.6, **{"doubtful-signs": True})
    rare = [entry("repasto", "JANTAR", "synonym", 0.6)]
    assert "JANTAR" in translate("O repasto é bom.", entries=rare)[0].text.split()


def test_a_dictionarys_sign_for_an_idiom_outranks_its_paraphrase(translate):
    entries = [
        entry("bater as botas", "BOTAS-AO-AR", "import"),
        entry("de borla", "BORLA", "import"),
    ]
    died, free = translate("O avô bateu as botas.", "É de borla.", entries=entries)
    assert "BOTAS-AO-AR" in died.text and not died.warnings
    assert free.text == "BORLA"
    [all_but] = translate("Vieram todos menos o pai.", entries=[entry("menos", "MENOS", "import")])
    assert "MENOS" in all_but.text.split()


@pytest.mark.parametrize(
    ("text", "kind", "source"),
    [
        ("Bom dia. O avô bateu as botas.", "idiom", "bateu as botas"),
        ("Adorei o filme 😡", "symbol-lost", "😡"),
        ("Vamos contactá-lo.", "you-or-him", "contactá-lo"),
        ("Ligou-me ontem.", "he-or-you", "Ligou-me"),
        ("Eu teria ido ao médico.", "unreal", "teria"),
    ],
)
def test_what_glosses_cannot_carry_is_warned_of(translate, text, kind, source):
    [warning] = translate(text)[0].warnings
    assert (warning.kind, warning.source, text[warning.start : warning.end]) == (
        kind,
        source,
        source,
    )


def test_plain_sentences_raise_no_warning_and_no_doubt(translate):
    results = translate("O pai come pão.", "Tome um comprimido por dia.", "Onde fica a farmácia?")
    assert not any(result.warnings or result.doubts for result in results)


def test_doubts_are_a_slip_and_another_words_sign_but_no_plain_guess(translate):
    entries = [entry("savana", "PLANÍCIE", "synonym", 0.8), entry("leão", "LEÃO", score=0.55)]
    [result] = translate("O leão viu um xilofonw na savana.", entries=entries)
    assert [result.glosses[place].source for place in result.doubts] == ["xilofonw", "savana"]


def test_a_paraphrase_points_to_the_words_as_written(translate):
    text = "hj o elevador está fora de serviço"
    found = {g.text: text[g.start : g.end] for g in translate(text)[0].glosses}
    assert found == {"HOJE": "hj", "ELEVADOR": "elevador", "AVARIADO": "fora de serviço"}


def test_the_command_warns_on_standard_error_and_in_json(run):
    result = run("translate", input="Olá.\nO avô bateu as botas.\n")
    assert "MORRER" in result.stdout and "idiom" not in result.stdout
    assert re.search(r"line 2.*bateu as botas.*idiom", result.stderr)
    assert '"kind": "idiom"' in run("translate", "--format", "json", "Ele bateu as botas.").stdout
