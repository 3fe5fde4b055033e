"""Tables as people keep them: each is read right, or refused with what to do."""

import docx
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexforge.errors import InputError
from lexforge.formats.corpora.files import read_corpus, write_corpus
from lexforge.formats.dictionaries.draft import Choices
from lexforge.formats.dictionaries.files import read_dictionary
from lexforge.formats.wanted import Wanted
from lexforge.languages import Pair
from lexforge.progress import Reporter
from lexforge.records import Glossed, Segment

LGP = Pair("pt", "lgp")
FIVE = [("casa", "CASA"), ("maçã", "MAÇÃ"), ("avô", "AVÔ"), ("cão", "CÃO"), ("pão", "PÃO")]
# Glosses that are not named for their words, so that nothing leans on the two being alike.
SIX = [
    ("lar", "CASA"), ("automóvel", "CARRO"), ("bom dia", "BOM-DIA"), ("amiga", "AMIG@"),
    ("terminar", "ACABAR_1"), ("mas", "#MAS"),
]  # fmt: skip
ENGLISH = [
    ("casa", "house"), ("água", "water"), ("livro", "book"), ("cidade", "city"), ("noite", "night"),
]  # fmt: skip
SENTENCES = [
    ("A avó lê um livro à noite.", "NOITE AVÓ LIVRO LER"),
    ("Quem comeu o pão?", "{ PÃO COMER QUEM }(q)"),
    ("O comboio chega tarde.", "COMBOIO TARDE CHEGAR"),
    ("Ele não gosta de café.", "IX(ele) CAFÉ GOSTAR NÃO"),
    ("Amanhã vamos à praia.", "AMANHÃ NÓS PRAIA IR"),
    ("A escola fecha cedo.", "ESCOLA CEDO FECHAR"),
]


def typed(layout, pairs):
    """A file from its layout, in which a line that has `{w}` stands for one for each pair."""
    return "".join(
        "".join(line.format(w=w, g=g, n=n) + "\n" for n, (w, g) in enumerate(pairs, 1)).replace(
            "¶", "\n"
        )
        if "{w}" in line
        else line + "\n"
        for line in layout.split("\n")
    )


@pytest.fixture
def file(tmp_path):
    def file(content, name="a.csv"):
        """Text, or a workbook from each sheet's rows."""
        if isinstance(content, str):
            (tmp_path / name).write_text(content, "utf-8")
            return tmp_path / name
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in content.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "a.xlsx")
        return tmp_path / "a.xlsx"

    return file


def dictionary(path, pair=None, usual=LGP, **choices):
    return read_dictionary(path, pair and Pair.parse(pair), usual=usual, choices=Choices(**choices))


def entries(path, *args, **options):
    return [(e.source, e.target) for e in dictionary(path, *args, **options).entries]


def corpus(*paths, pair=LGP, notes=None, **wanted):
    reporter = Reporter()
    reporter.note = ([] if notes is None else notes).append
    found = read_corpus(paths, pair, Wanted(**wanted), reporter=reporter)
    return [(segment.source, segment.target) for segment in found]


# Layouts that serve for a dictionary and for a corpus alike.
TABLES = [
    "{w};{g}",
    "{g};{w}",
    "{n};{w};{g}",
    "v{n}_a;{w};{g};00:0{n}:10",
    "Entrevista Ana;{w};{g}",
    "Fonte;Português;Glosa\nEntrevista {n};{w};{g}",
    "Source;Text;Gloss\nfield notes p. {n};{w};{g}",
    "Origem;Forma escrita;Gestos\ncaderno azul;{w};{g}",
    "Glosas;Tradução\n{g};{w}",
    "LGP;Tradução livre;Anotador\n{g};{w};Rita",
    "Gesto;Significado\n{g};{w}",
    "Texto em português europeu;Glosas em LGP\n{w};{g}",
    "PORTUGUÊS;LÍNGUA GESTUAL PORTUGUESA\n{w};{g}",
    "Entrada (PT);Saída (LGP)\n{w};{g}",
    "O que se diz;Como se gestua\n{w};{g}",
    "Coluna1;Coluna2\n{w};{g}",
    "A;B\n{w};{g}",
    "Nº;Português;Inglês;LGP\n{n};{w};some words {n};{g}",
    "Português:;LGP:\n{w};{g}",
    "Português;;LGP;\nTexto;Revisor;Glosas;Vídeo\n{w};Rita;{g};v{n}.mp4",
    "Português;LGP\nPortuguese;Sign language\n{w};{g}",
    "Materiais de 2024;\n;\nPortuguês;LGP\n{w};{g}",
    "Projeto;Mãos\nAutor;Rita Sá\nData;2024-03-01\nVersão;2\nPortuguês;LGP\n{w};{g}",
    "Língua:;Português\nFonte:;LGP\n\nTexto;Glosas\n{w};{g}",
    "Português;LGP\n;\nNº;Texto;Glosas\n{n};{w};{g}",
    "Projeto:;Glossário LGP\nData:;março\n{w};{g}",
    "Materiais de apoio;ESCOLA DE SURDOS\n;\n{w};{g}",
    ";;\n;Português;LGP\n;{w};{g}",
    "Português;LGP\n{w};{g}\nTotal;6",
    "Português;LGP\n{w};{g}\nTOTAL;SEIS",
    "Português;LGP\n{w};{g}\nTotal de linhas;6 LINHAS",
    "Português;LGP\n{w};{g}\nElaborado por;APS\nFonte:;GESTUÁRIO",
    "Português;LGP\nUnidade 1;FAMÍLIA\n{w};{g}",
    "Português;LGP\n{w};{g}\nsaudade;(sem gesto)\nfado;TBD\nbica;não tem",
    "Português;LGP\n{w};{g}\nNúmero de linhas;6",
    "Materiais de LGP;2024\n{w};{g}",
    "Português;Língua gestual\n{w};{g}",
    "Português;LGP\n{w};{g}\n;\nTOTAL DE LINHAS:;6",
    "Português;LGP\n{w};{g}\nTotal;6 linhas\nAtualizado em:;março de 2024",
    "{w};{g}\nSoma;=CONTAR(B1:B6)",
    "Português;LGP\nPortuguês;LGP\n{w};{g}\nPortuguês;LGP",
    "sep=;\nPortuguês;LGP\n{w};{g}",
    "Português;LGP;;;\n{w};{g};;;\n;;;;",
    "| Português | LGP |\n|---|---|\n| {w} | {g} |",
]
LISTS = [
    "{w} - {g}",
    "{g} – {w}",
    "{w}: {g}",
    "{w} = {g}",
    "a) {w} - {g}",
    "{n}º {w} − {g}",
    "{w} ► {g}",
    "{w} [{g}]",
    "[PT] {w}¶[LGP] {g}¶",
    "Português — {w}¶LGP — {g}¶",
    "{n}\t{w} - {g}  # rever",
    "☐ «{w}» ➔ `{g}`",
    "Nota: lista provisória\n{w}: {g}\nFonte: APS",
    "Frase {n}: {w}¶Glosa {n}: {g}¶",
    "Exemplo {n}¶{w}¶→ {g}¶",
    "{n}a. {w}¶{n}b. {g}",
    "({n}) {g}¶‘{w}’¶",
    "{w}¶{g}¶---",
    "Vocabulário: tema 4\n\n{w}: {g}",
    "- **{w}**: {g}",
    "Lista de gestos - aula 3\n{w} - {g}",
    "{w} → {g}",
    "{w} -> {g}",
    "{w}     {g}",
    "{w} ....... {g}",
    "{n}. {w} — {g}",
    "• {w} - {g}",
    "Materiais da aula 3\n\n{w} - {g}",
    "Português - LGP\n{w} - {g}",
    "{w}¶{g}¶",
    "{g}¶{w}",
    "Materiais da aula\n\n{w}¶{g}¶",
    "PT: {w}¶LGP: {g}¶",
    "{w}\t{g}\nTotal: 6",
]
WORD_LISTS = [
    "Palavra;Glosa;Fonte\n{w};{g};https://example.org/{n}",
    "Vocab;Gloss;Source\n{w};{g};caderno {n}, folha azul",
    "Palabras;Glosas;Fuente\n{w};{g};diccionario",
    "ID-gloss;Keywords\n{g};{w}",
    "ID;Glosa validada;Termo\n{n};{g};{w}",
    "Tema;Palavra;Definição;Exemplo;Gesto\nvida;{w};aquilo que é {n};Eu vi {n}.;{g}",
    "Categoria;Palavra;Glosa\nobjetos;{w};{g}",
    "Palavra;Classe gramatical;Glosa;Estado\n{w};nome;{g};SP",
    "{w};n.;{g}",
    "{w} ♦ {g}",
    "{n}.{w} - {g}",
    "'Palavra';'Glosa'\n'{w}';'{g}'",
    "Palavra;Glosa\n{w}\u200b;{g}\u200b",
    "Word source;Gloss;Translation\nbook {n};{g};{w}",
    "Palavra;Glosa\nex.: sol;ex.: SOL\n{w};{g}\n* gesto regional;VER NOTA\n© 2024 APS;CC BY",
    "Palavra;Glosa\nEscreva aqui a palavra;Escreva aqui a glosa\n{w};{g}",
    "Palavra;Glosa\n{w};{g}\nmoradia;ver CASA",
    "{g};{w};{n}.mp4",
    "Palavra;Glosa\nA;\n{w};{g}\n;\nNúmero de palavras;6",
    "Palavra;Glosa\n{w};{g}\n;\nElaborado por;Rita Sá",
    "Palavra;Glosa\n{w};{g}\nsaudade;?\nsaudade;-\nsaudade;",
    "{w} {g}",
    "{w}:{g}",
    "{w} - {g}.",
    "Português;LGP\n(minúsculas);(MAIÚSCULAS)\n---;---\n{w};{g}",
    "\\lx {w}¶\\gl {g}¶\\so um livro¶",
    "{w} (n.) - {g}",
    "{w} - {g} - visto na aula",
    "\\_sh v3.0 400 MDF\n\n\\lx {w}¶\\ps n¶\\ge {g}¶\\de em duas¶  linhas¶\\dt 01/Jan/2020¶",
    "\\lx {g}¶\\gn {w}¶\\xv UM EXEMPLO {n}¶",
    "\\w {w}¶\\g {g}¶",
    "Palavra: {w}¶Glosa: {g}¶Nota: aula {n}¶",
]


@pytest.mark.parametrize("pairs", [FIVE, SIX], ids=["five", "six"])
@pytest.mark.parametrize("layout", TABLES + LISTS + WORD_LISTS)
def test_a_dictionary_needs_no_flags(file, layout, pairs):
    name = "a.csv" if ";" in layout else "a.txt"
    assert entries(file(typed(layout, pairs), name)) == pairs


@pytest.mark.parametrize("layout", TABLES + LISTS)
def test_a_corpus_needs_no_flags(file, layout):
    name = "a.csv" if ";" in layout else "a.txt"
    assert corpus(file(typed(layout, SENTENCES), name)) == SENTENCES


@pytest.mark.parametrize(
    "layout",
    [
        "{w};{g}",
        "{g};{w}",
        "English;Português\n{g};{w}",
        "Palavra;Tradução\n{w};{g}",
        "Palavra;Correspondente\n{w};{g}",
        "Palavra;Word\n{w};{g}",
        "Fonte;pt;en\ncaderno;{w};{g}",
        "Fonte;Alvo\n{w};{g}",
        "Português;;Inglês;\nClasse;Palavra;Classe;Palavra\nn.;{w};n.;{g}",
        "Português;Español;English\n{w};algo{n};{g}",
        "Palavra;Tradução\n{w};{g}\nTotal;5",
        "\\lx {w}¶\\ps n¶\\ge {g}¶",
        "{w} - {g}",
        "{w} {g}",
        "{w}¶{g}¶",
        "Lista;2024\n\n{w};{g}",
        "\\lx {w}¶\\de {g}¶",
    ],
)
def test_a_pair_of_written_languages(file, layout):
    assert entries(file(typed(layout, ENGLISH), "a.txt"), "pt-en") == ENGLISH


@pytest.mark.parametrize(
    "first", [("palavra", "PALAVRA"), ("sinal", "GESTO"), ("total", "TOTAL"), ("cinco", "5"),
              ("inglês", "LÍNGUA-INGLESA"), ("termo", "FIM"), ("Lisboa", "NG(LISBOA)"),
              ("ONU", "ONU"), ("data", "DIA"), ("português", "PORTUGAL")],
)  # fmt: skip
def test_an_entry_that_looks_like_a_header_or_a_total_stays(file, first):
    for pairs in ([first, *FIVE], [*FIVE, first]):
        assert entries(file(typed("{w};{g}", pairs))) == pairs
        assert entries(file(typed("Palavra;Glosa\n{w};{g}", pairs))) == pairs


def test_definitions_stand_for_words_only_if_they_are_words(file):
    assert entries(file(typed("Glosa;Definição\n{g};{w}", FIVE))) == FIVE
    with pytest.raises(InputError, match="holds the pt"):
        entries(file(typed("Glosa;Definição\n{g};aquilo a que se chama {w}", FIVE)))


def test_a_list_that_gives_each_gloss_twice_has_no_labels(file):
    pairs = [("casa", "CASA"), ("lar", "CASA"), ("cão", "CÃO"), ("cachorro", "CÃO")]
    for mark in (":", " -"):
        assert entries(file(typed(f"{{g}}{mark} {{w}}", pairs), "a.txt")) == pairs


def test_counts_at_the_foot_are_told_from_numbers(file):
    assert entries(file(typed("Palavra;Glosa\n{w};{g}\nQuantas;5", FIVE))) == FIVE
    assert entries(file(typed("Palavra;Glosa\n{w};{g}\n5;5", FIVE))) == FIVE
    assert entries(file(typed("Palavra;Glosa\n{w};{g}\n9;9", FIVE))) == [*FIVE, ("9", "9")]


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize("word", ["você", "três", "ônibus", "água", "cão", "año", "café", "tür"])
def test_one_accent_tells_the_code_page(tmp_path, encoding, word):
    for gloss in (word.upper(), "X1"):
        (tmp_path / "a.csv").write_text(f"Palavra;Glosa\nsol;SOL\n{word};{gloss}\n", encoding)
        assert entries(tmp_path / "a.csv")[1] == (word, gloss)


def test_sentences_as_people_and_programs_write_them(file):
    pairs = SENTENCES[2::2] + SENTENCES[:1]
    for layout in (
        "{w} {g}",
        "Ana: {w}¶Ana: {g}¶",
        "Texto original\tTexto fácil\tGlosas\n{w}\tÉ assim {n}.\t{g}",
    ):
        assert corpus(file(typed(layout, pairs), "a.txt")) == pairs
    listed = [(text, str(glosses.split())) for text, glosses in pairs]
    assert corpus(file(typed("text\tgloss\n{w}\t{g}", listed), "a.tsv")) == pairs


def test_json_lines(file):
    layout = '{{"id": {n}, "gloss": "{g}", "text": "{w}"}}'
    assert corpus(file(typed(layout, SENTENCES), "a.jsonl")) == SENTENCES
    assert entries(file(typed(layout, SIX), "a.jsonl")) == SIX
    with pytest.raises(InputError, match=r"a\.json:1: .* one record a line"):
        corpus(file(typed(f"[\n{layout},\n]", SENTENCES), "a.json"))


def test_written_words_that_look_like_a_header_stay(file):
    for first in (
        ("palavra", "word"),
        ("texto", "text"),
        ("inglês", "English"),
        ("total", "total"),
    ):
        assert entries(file(typed("{w};{g}", [first, *ENGLISH])), "pt-en") == [first, *ENGLISH]


def test_a_header_names_the_pair_unless_the_user_does(file):
    path = file(typed("es;pt\n{w};{g}", [("perro", "cão")]))
    assert dictionary(path).pair == ("es", "pt")
    assert entries(path, "pt-es") == [("cão", "perro")]
    with pytest.raises(InputError, match="--pair es-pt"):
        dictionary(path, "pt-lgp")


def test_glosses_may_be_the_source(file):
    path = file(typed("Palavra;Glosa\n{w};{g}", SIX))
    assert entries(path, "lgp-pt") == [(gloss, word) for word, gloss in SIX]


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("casa, lar;CASA", "casa:CASA lar:CASA"),
        ("casa/lar;CASA", "casa:CASA lar:CASA"),
        ('"casa\nlar";CASA', "casa:CASA lar:CASA"),
        ("cão;CÃO / CACHORRO", "cão:CÃO cão:CACHORRO"),
        ("cão;CÃO/CACHORRO", "cão:CÃO cão:CACHORRO"),
        ("cão;CÃO, CACHORRO", "cão:CÃO cão:CACHORRO"),
        ("cão;CÃO ou CACHORRO", "cão:CÃO cão:CACHORRO"),
        ("cão;CÃO;CACHORRO", "cão:CÃO cão:CACHORRO"),
        ('"a | b";"X; Y"', "a:X a:Y b:X b:Y"),
        ("banco;BANCO-1\n;BANCO-2", "banco:BANCO-1 banco:BANCO-2"),
        ("banco;BANCO-1\n;GATO", "banco:BANCO-1"),
        ("banco (de jardim, de rua);BANCO", "banco:BANCO"),
        ("banco;BANCO (dinheiro, notas)", "banco:BANCO~(dinheiro,~notas)"),
        ("sim, senhor;SIM-SENHOR", "sim,~senhor:SIM-SENHOR"),
        ("Olá, tudo bem?;CUMPRIMENTO", "Olá,~tudo~bem?:CUMPRIMENTO"),
        ("e/ou;OU", "e/ou:OU"),
        ("amigo(a);AMIG@", "amigo(a):AMIG@"),
        ("1,5;1,5", "1,5:1,5"),
        ("metade;1/2", "metade:1/2"),
        ("rainha;MULHER  REI", "rainha:MULHER~REI"),
        ("ele;IX ( ele )", "ele:IX(ele)"),
        ("não sei;não_saber", "não~sei:não_saber"),
        ("um;$INDEX1^", "um:$INDEX1^"),
    ],
)
def test_what_a_cell_holds(file, row, expected):
    found = entries(file(typed("Palavra;Glosa\n{w};{g}", FIVE) + row))
    assert found[5:] == [tuple(e.replace("~", " ").split(":")) for e in expected.split()]


def test_cells_can_be_kept_whole(file):
    path = file("Palavra;Glosa\nsim, claro;EU/TU\n")
    assert entries(path, whole_cells=True) == [("sim, claro", "EU/TU")]


@pytest.mark.parametrize(
    "text",
    [
        "Palavra;Glosa 1;Glosa 2\ncão;CÃO;CACHORRO\ngato;GATO;\n",
        "Palavra;Glosa;Glosa alternativa\ncão;CÃO;CACHORRO\ngato;GATO;\n",
        "Palavra;Glosa;;Palavra;Glosa\ncão;CÃO;;cão;CACHORRO\ngato;GATO;;;\n",
        "Palavra,Glosa\ncão,CÃO,CACHORRO\ngato,GATO\n",
    ],
)
def test_further_columns_of_a_side(file, text):
    assert entries(file(text)) == [("cão", "CÃO"), ("cão", "CACHORRO"), ("gato", "GATO")]


@pytest.mark.parametrize("layout", ["{w}-{g}", "{w} ({g})", "{w}\t\t{g}\nelefante\tELEFANTE"])
def test_lists_with_little_between_the_sides(file, layout):
    assert entries(file(typed(layout, FIVE), "a.txt"))[:5] == FIVE


def test_a_written_corpus_keeps_its_annotations_and_their_times(tmp_path):
    glossed = (Glossed(0, 7, 0, 400), Glossed(8, 11))
    write_corpus(
        [Segment("Bom dia, Ana.", "BOM DIA ANA", glossed=glossed)], LGP, tmp_path / "a.tsv"
    )
    assert [segment.glossed for segment in read_corpus([tmp_path / "a.tsv"], LGP)] == [glossed]


def test_a_corpus_with_a_cell_for_each_gloss(file):
    text = "".join(";".join([text, *glosses.split()]) + "\n" for text, glosses in SENTENCES[2:])
    assert corpus(file(text)) == SENTENCES[2:]


@pytest.mark.parametrize(
    ("title", "cells", "scores"),
    [
        ("Confiança", "0,3|1|", [0.3, 1, None]),
        ("Puntuación", "80|5|100", [0.8, 0.05, 1]),
        ("Grau de certeza", "80%|5 %|0,5", [0.8, 0.05, 0.5]),
        ("Confidence (1-5)", "4|1|5", [0.8, 0.2, 1]),
        ("Confianza (%)", "4|1|5", [0.04, 0.01, 0.05]),
        ("Nota (0-100)", "80|5|100", [0.8, 0.05, 1]),
        ("score", "4/5|-|1/2", [0.8, None, 0.5]),
        ("Fiabilidade", "Alta|média|BAIXA", [0.9, 0.6, 0.3]),
    ],
)
def test_scores(file, title, cells, scores):
    rows = (f"{w};{g};{cell}\n" for (w, g), cell in zip(FIVE, cells.split("|"), strict=False))
    found = dictionary(file(f"Palavra;Glosa;{title}\n" + "".join(rows))).entries
    assert [entry.score for entry in found] == pytest.approx(scores)


def test_an_unknown_scale_is_asked_for(file):
    path = file(typed("Palavra;Glosa;Confiança\n{w};{g};{n}", FIVE))
    with pytest.raises(InputError, match=r"a.csv:3: .* --score-scale.* --skip-column 3"):
        dictionary(path)
    assert [e.score for e in dictionary(path, score_scale=5).entries] == [0.2, 0.4, 0.6, 0.8, 1]
    assert dictionary(path, skipped_columns=("confiança",)).entries[0].score is None


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("Validado", "sim|não|"),
        ("¿Validado?", "Sí|No|pendiente"),
        ("Parecer", "correto|incorreto|"),
        ("Decisão", "manter|remover|"),
        ("Checked", "TRUE|FALSE|"),
        ("Estado", "aprovada|rejeitada|por validar"),
        ("Validated by a signer", "yes|no|"),
        ("Status", "OK|Rejected (another sign)|"),
        ("OK", "✔️|❌|-"),
        ("Correto (S/N)", "S|N|"),
    ],
)
def test_verdicts(file, title, cells):
    rows = (f"{w};{g};{cell}\n" for (w, g), cell in zip(FIVE, cells.split("|"), strict=False))
    found = dictionary(file(f"Palavra;Glosa;{title}\n" + "".join(rows))).entries
    assert [entry.status for entry in found] == ["accepted", "rejected", "candidate"]


def test_a_mark_under_wrong_rejects_and_a_doubt_is_not_usable(file):
    found = dictionary(file("Palavra;Glosa;Errado\ncasa;CASA;x\ncão;CÃO;não\n")).entries
    assert [entry.status for entry in found] == ["rejected", "candidate"]
    [entry] = dictionary(file("Palavra;Glosa;Validado\ncasa;CASA;talvez\n")).entries
    assert entry.score < 0.5


@pytest.mark.parametrize(
    ("layout", "message"),
    [
        ("Mão direita;Mão esquerda;Palavra\n{g};{g};{w}", "--gloss-column 'Mão direita'"),
        ("Palavra;Plural;Tema\n{w};{w}s;vida", "no column looks as if it holds the lgp"),
        ("Palavra;Anotador\n{w};pessoa número {n}", "no column looks as if it holds the lgp"),
        ("Glosa;Configuração\n{g};b{n}", "no column looks as if it holds the pt"),
        ("Texto;Forma\n{w};M500x5{n}0S10000500x500", "no column looks as if it holds the lgp"),
        ("Nome;Turma\n{w};{n}B", "no column looks as if it holds the lgp"),
        ("{w};{n}0", "no column looks as if it holds the lgp"),
        ("{w};nome", "no column looks as if it holds the lgp"),
        ("aula de março;{g};{w}.mp4", "no column looks as if it holds the pt"),
        ("Palavra;Glosa\n{g};{w}", "--text-column Glosa --gloss-column Palavra"),
        ("English;Gloss\n{w};{g}", "--pair en-lgp"),
        ("Palavra;Glosa;Validado\n{w};{g};não\nrei;REI;nem por isso", "a.csv:7: 'nem por isso'"),
        ("Palavra,Tradução,Classe\n{w},{w},n\nrei, monarca,rei,n", "a.csv:7: the row has 4 cells"),
        ("Palavra;Glosa;Validação\n{w};{g};fraca", "--skip-column 3"),
        ("{w}", "has no second column"),
    ],
)
def test_what_cannot_be_told_is_refused(file, layout, message):
    with pytest.raises(InputError) as error:
        dictionary(file(typed(layout, FIVE)))
    assert message in str(error.value)


@pytest.mark.parametrize("names", [("Palavra", "mao direita"), ("3", "2"), ("C", "B")])
def test_columns_are_named_by_header_number_or_letter(file, names):
    path = file(typed("Mão esquerda;Mão direita;Palavra\nX{n};{g};{w}", FIVE))
    assert entries(path, wanted=Wanted.of(*names)) == FIVE


HEADER = ("Palavra", "Glosa")


@pytest.mark.parametrize(
    "sheets",
    [
        {"A-C": [HEADER, *FIVE[:2]], "D-Z": [HEADER, *FIVE[2:]], "Folha3": []},
        {"A-C": [HEADER, *FIVE[:2]], "D-Z": FIVE[2:]},
        {"A-C": [HEADER, *FIVE[:4]], "D-Z": [("Gesto", "Nota", "Português"), ("PÃO", "x", "pão")]},
        {"Capa": [["Glossário"], ["Autor", "Rita"], ["Ano", 2024]], "Dados": [HEADER, *FIVE]},
        {"Dados": [HEADER, *FIVE], "Legenda": [HEADER, ("apontar", "IX")]},
        {"Dados": [HEADER, *FIVE], "Siglas": [("IX", "apontar"), ("DT", "soletrar")]},
        {"Dados": [HEADER, *FIVE], "Equipa": [("Nome", "Função"), ("Rita", "revisão")]},
        {
            "Dados": [HEADER, *FIVE],
            "Equipa": [("Nome", "Sigla"), ("Rita Sá", "RS"), ("Rui", "RUG")],
        },
        {"LGP": [HEADER, *FIVE], "Libras": [HEADER, *SIX]},
        {"Frases": [("Português", "LGP"), *SENTENCES], "Léxico": [("Português", "LGP"), *FIVE]},
        {"Colado": [[f"{word} - {gloss}"] for word, gloss in FIVE]},
        {"Dados": [HEADER, *FIVE[:3], (), HEADER[::-1], *(row[::-1] for row in FIVE[3:])]},
        {"Colado": [["Palavra;Glosa"], *([f"{word};{gloss}"] for word, gloss in FIVE)]},
    ],
)
def test_all_sheets_of_like_shape_are_read_and_the_others_named(file, sheets):
    found = dictionary(file(sheets))
    assert [(entry.source, entry.target) for entry in found.entries] == FIVE
    assert all(repr(name) in " ".join(found.notes) for name, rows in sheets.items() if rows)


def test_sheets_are_named_by_name_or_number(file):
    path = file({"A-C": [HEADER, *FIVE[:2]], "D-Z": [HEADER, *FIVE[2:]]})
    for name in ("d-z", "2"):
        assert entries(path, wanted=Wanted(sheets=(name,))) == FIVE[2:]
    with pytest.raises(InputError, match="Its sheets are: 'A-C', 'D-Z'"):
        dictionary(path, wanted=Wanted(sheets=("E",)))


def test_each_sheet_has_its_own_scale(file):
    header = (*HEADER, "Confiança")
    path = file({"a": [header, ("casa", "CASA", 80)], "b": [header, ("cão", "CÃO", 0.3)]})
    assert [entry.score for entry in dictionary(path).entries] == [0.8, 0.3]


def test_merged_cells_speak_for_each_of_their_rows(file, tmp_path):
    rows = [HEADER, ("manga", "FRUTA-1"), ("", "CAMISA"), ("lar", "CASA"), ("morada", "")]
    expected = [("manga", "FRUTA-1"), ("manga", "CAMISA"), ("lar", "CASA"), ("morada", "CASA")]
    book = openpyxl.load_workbook(path := file({"a": rows}))
    book.active.merge_cells("A2:A3")
    book.active.merge_cells("B4:B5")
    book.save(path)
    document = docx.Document()
    document.add_heading("Glossário")
    table = document.add_table(len(rows), 2)
    for row, cells in zip(table.rows, rows, strict=True):
        row.cells[0].text, row.cells[1].text = cells
    table.cell(1, 0).merge(table.cell(2, 0))
    table.cell(3, 1).merge(table.cell(4, 1))
    document.save(tmp_path / "a.docx")
    page = file(
        "<html><table><tr><th>Palavra<th>Glosa<tr><td rowspan=2>manga<td>FRUTA-1<tr><td>CAMISA"
        "<tr><td>lar<td rowspan=2><b>CASA</b><tr><td>morada</table>",
        "from the web.xls",
    )
    assert entries(path) == entries(tmp_path / "a.docx") == entries(page) == expected


def test_a_documents_list_is_read_beside_a_table_of_its_authors(tmp_path):
    document = docx.Document()
    first, second = document.add_table(1, 2).rows[0].cells
    first.text, second.text = "Escola de Lisboa", "2024"
    for word, gloss in FIVE:
        document.add_paragraph(f"{word} – {gloss}")
    document.save(tmp_path / "a.docx")
    assert entries(tmp_path / "a.docx") == FIVE


def test_words_in_the_place_of_glosses_are_remarked_on(file):
    assert "does not look like glosses" in dictionary(file(typed("{w};{g}", ENGLISH))).notes[-1]


def test_a_run_says_what_it_read_and_left(file):
    layout = "Materiais;\nFonte;Português;LGP\naula;{w};{g}\n;Total;6"
    notes = []
    corpus(file(typed(layout, SENTENCES)), notes=notes)
    for said in (notes, dictionary(file(typed(layout, FIVE))).notes):
        assert said[0].startswith("Reading column 'Português' as pt and 'LGP' as lgp, such as ")
        assert said[0].endswith(
            "Left out: column 'Fonte'. Left out above the table: line 1 (Materiais)."
        )
        assert "(Total | 6)" in said[1]


PIECES = [*';,\t\n\n"|/(): -', "\\lx ", "casa", "CASA", "Palavra", "Glosa", "Total", "Vídeo", "1. ",
          "a.mp4", "score", "Validado", "sim", "0,5", "pt", "#", "id", "?"]  # fmt: skip


@given(st.lists(st.lists(st.sampled_from(PIECES), max_size=7).map("".join), max_size=8))
def test_any_text_gives_entries_or_a_message(file, lines):
    for name, pair in (("a.csv", "pt-lgp"), ("a.txt", "lgp-pt"), ("a.txt", "pt-en")):
        try:
            assert all(map(all, entries(file("\n".join(lines), name), pair)))
        except InputError as error:
            assert error.remedy


@pytest.fixture(scope="module")
def cases(shared):
    return shared.parent / "cases" / "files"


@pytest.mark.parametrize(
    "name",
    [
        "fonte.csv",
        "source.csv",
        "glosatrad.csv",
        "longhead2.csv",
        "plurals.csv",
        "tworow.xlsx",
        "title2cells.csv",
        "total.csv",
        "sheets.xlsx",
        "sfm.txt",
        "colon.txt",
        "d.ods",
        "d.xls",
        "d.docx",
        "macroman.csv",
        "dash.txt",
        "confianca.csv",
        "score100.csv",
        "validado.csv",
    ],
)
def test_the_public_cases_of_five_entries(cases, name):
    found = dictionary(cases / name).entries
    said = {"confianca.csv": 0.3, "score100.csv": 0.8}.get(name), "validado" in name
    assert [(e.source, e.target, e.score, e.status == "rejected") for e in found] == [
        (*pair, *said) for pair in FIVE
    ]


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("multi.csv", "casa:CASA|lar:CASA|cão:CÃO|cão:CACHORRO|carro:CARRO|carro:AUTOMÓVEL"),
        ("merged.xlsx", "banco:BANCO-DINHEIRO|banco:BANCO-SENTAR|casa:CASA"),
        ("homonyms.tsv", "banco:BANCO (dinheiro)|banco:BANCO (jardim)|banco:BANCO(2)"),
    ],
)
def test_the_public_cases_of_several_words(cases, name, expected):
    assert entries(cases / name) == [tuple(entry.split(":")) for entry in expected.split("|")]


def test_the_public_case_with_no_glosses_is_refused_with_its_columns(cases):
    with pytest.raises(InputError, match=r"(?s)--gloss-column.*4 'texts': Katze \| Hund"):
        dictionary(cases / "header-as-entry.csv", "de-sgg")


@pytest.mark.parametrize(
    "name", ["c_fonte.csv", "c_id.tsv", "c_title2.csv", "c_sheets.xlsx", "c.ods", "c_alt.txt"]
)
def test_the_public_cases_of_ten_pairs(cases, name):
    lines = (cases / "c_id.tsv").read_text("utf-8").splitlines()
    assert corpus(cases / name) == [tuple(line.split("\t")[1:]) for line in lines]


def test_the_public_case_with_a_column_of_cameras(cases):
    first, *rest = corpus(cases / "wrong-columns.csv", pair=Pair("de", "gsg"))
    assert (first, len(rest)) == (("die katze schläft", "KATZE SCHLAFEN"), 2)
