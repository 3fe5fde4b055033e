import gzip
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexforge.errors import InputError
from lexforge.formats.dictionaries.files import read_dictionary
from lexforge.languages import Pair

DIX = """<?xml version="1.0" encoding="UTF-8"?>
<dictionary>
<pardefs>
  <pardef n="noun"><e><p><l><s n="n"/><s n="m"/></l><r><s n="n"/><s n="f"/></r></p></e></pardef>
</pardefs>
<section id="main" type="standard">
  <e><i>lento<s n="adj"/></i></e>
  <e><p><l>árbol</l><r>árvore</r></p><par n="noun"/></e>
  <e><p><l>echar<g><b/>de<b/>menos</g><s n="vblex"/></l>
    <r>ter<g><b/>saudades</g><s n="vblex"/></r></p></e>
  <e r="LR"><p><l>niño<s n="n"/><s n="m"/></l><r>criança<s n="n"/></r></p></e>
  <e r="RL"><p><l>niño<s n="n"/><s n="f"/></l><r>criança<s n="n"/></r></p></e>
  <e r="RL"><p><l>niño<s n="n"/></l><r>miúdo<s n="n"/></r></p></e>
  <e vr="br"><p><l>tren<s n="n"/></l><r>trem<s n="n"/></r></p></e>
  <e alt="pt"><p><l>tren<s n="n"/></l><r>comboio<s n="n"/></r></p></e>
  <e i="yes"><p><l>oso<s n="n"/></l><r>osso<s n="n"/></r></p></e>
  <e><re>[0-9]+</re><p><l><s n="num"/></l><r><s n="num"/></r></p></e>
</section>
</dictionary>
"""
TEI = """<?xml version="1.0" encoding="UTF-8"?>
<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>
<entry><form><orth>quizá</orth><orth>quizás</orth></form>
  <sense><cit type="trans"><quote>talvez, porventura (raro)</quote></cit></sense></entry>
<entry><form><orth>perro</orth></form><gramGrp><pos>n</pos></gramGrp>
  <sense><cit type="trans"><quote>cão</quote></cit>
    <cit type="example"><quote>mi perro</quote>
      <cit type="trans"><quote>o meu cão</quote></cit></cit>
  </sense></entry>
</body></text></TEI>
"""
TABLE = "source\ttarget\tpos\navó\tAVÓ\tnoun\nnão sei\tNÃO_SABER\t\nele\tIX ( ele )\tPRON\n"
OTHER_TEXTS = {
    "es-pt.dix": DIX,
    "spa-por.tei": TEI,
    "es-pt.json": '{"árbol": ["árvore"],\n"niño": "criança"}\n',
    "es-pt.dmp": '$DIC1 = {\n"árbol" => { count => 9, trans => { "árvore" => 0.9 } },\n};\n',
    "words.tsv": TABLE,
}


@pytest.fixture
def read(tmp_path):
    def read(name, content, pair=None):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        found = read_dictionary(path, pair and Pair.parse(pair), usual=Pair("pt", "lgp"))
        return str(found.pair), [(e.source, e.target, e.pos) for e in found.entries]

    return read


def test_dix(read):
    assert read("apertium-es-pt.es-pt.dix", DIX) == (
        "es-pt",
        [
            ("lento", "lento", "ADJ"),
            ("árbol", "árvore", "NOUN"),
            ("echar de menos", "ter saudades", "VERB"),
            ("niño", "criança", "NOUN"),
            ("niño", "miúdo", "NOUN"),
            ("tren", "trem", "NOUN"),
            ("tren", "comboio", "NOUN"),
        ],
    )


def test_one_way_pairs_and_other_variants_rank_lower(run, lexicon):
    Path("es-pt.dix").write_text(DIX, "utf-8")
    run("import", "es-pt.dix")
    ranks = lexicon("rank")
    assert [ranks["niño", word] for word in ("criança", "miúdo")] == [1, 2]
    assert [ranks["tren", word] for word in ("comboio", "trem")] == [1, 2]
    assert "only from pt to es" in run("lookup", "miúdo", "--pair", "pt-es").stdout


def test_a_dictionary_is_turned_to_the_pair_asked_for(read):
    pair, entries = read("es-pt.dix", DIX, "pt-es")
    assert (pair, entries[1]) == ("pt-es", ("árvore", "árbol", "NOUN"))


def test_freedict_tei(read):
    maybe = [(s, t, "") for s in ("quizá", "quizás") for t in ("talvez", "porventura")]
    assert read("spa-por.tei", TEI) == ("es-pt", [*maybe, ("perro", "cão", "NOUN")])


@pytest.mark.parametrize("name", OTHER_TEXTS)
def test_files_saved_again_read_the_same(read, name, saving):
    text = OTHER_TEXTS[name]
    assert read(f"My copy {name.upper()}", saving(text)) == read(name, text)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.tsv", TABLE),
        ("a.csv", TABLE.replace("\t", ";")),
        ("a.csv", "O meu léxico,,\n,,\n" + TABLE.replace("\t", ",").replace("\nele", "\n,,\nele")),
        ("a.txt", TABLE.partition("\n")[2]),
        ("a.csv", "Glosa,Classe,Palavra\nAVÓ,s.f.,avó\nNÃO_SABER,,não sei\nIX(ele),pronome,ele"),
        ("a.csv", "LGP;Português;POS\nAVÓ;avó;n\nNÃO_SABER;não sei;\nIX(ele); ele ;prn"),
    ],
)
def test_tables_as_people_write_them(read, name, text):
    entries = [("avó", "AVÓ", "NOUN"), ("não sei", "NÃO_SABER", ""), ("ele", "IX(ele)", "PRON")]
    assert read(name, text) == ("pt-lgp", entries)


def test_a_signbank_export(read):
    header = "Signbank ID,Dataset,Annotation ID Gloss (English),Senses (English)\n"
    assert read("glosses.csv", header + '7,BSL,HOUSE-B,"1. home, dwelling | 2. building"') == (
        "en-bfi",
        [(word, "HOUSE-B", "") for word in ("home", "dwelling", "building", "house")],
    )


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.tsv", "", "a.tsv: the file is empty"),
        ("a.tsv", "casa\ngato\n", "a.tsv:1: has no second column"),
        ("a.tsv", "source\ttarget\tscore\na\tA\t0.5\nb\tB\t7\n", "a.tsv:3: '7' is not a score"),
        ("a.csv", "target,pos,score\nCASA,n,1\n", "a.csv:1: no column looks as if it holds the pt"),
        ("a.tsv", "o gato comeu o rato ontem\tONTEM GATO\n" * 20, "lexforge align"),
        ("a.json", '[\n{"source": "a",]', "a.json:2: is not valid JSON"),
        ("a.json", '[{"word": "a"}]', "entry 1 lacks a source or target"),
        ("a.dix", DIX[:400], "is not well-formed XML"),
        ("a.xml", "<tmx/>", "lexforge align"),
        ("a.parquet", "PAR1 and no more", "cannot be read as Parquet"),
        ("a.xlsx", "casa,CASA", "a.xlsx"),
        ("a.index", "casa\tA\tB\n", "has no a.dict beside it"),
        ("a.lift", '<!DOCTYPE lift [<!ENTITY x SYSTEM "a.txt">]><lift>&x;</lift>', "external"),
    ],
)
def test_bad_files_are_explained_and_store_nothing(run, name, content, message):
    Path(name).write_text(content, "utf-8")
    assert message in run("import", name, status=1).stderr
    assert not Path("lexforge.duckdb").exists()


def test_an_edited_file_replaces_what_it_gave(run, lexicon):
    for text in ("casa\tCASA\ngato\tCÃO\n", "casa\tCASA\ngato\tGATO\n"):
        Path("words.tsv").write_text(text, "utf-8")
        run("import", "words.tsv")
    assert set(lexicon()) == {("casa", "CASA"), ("gato", "GATO")}


def dictd(folder, articles):
    """Write a database, with offsets in dictd's base 64."""
    digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"
    index, content = "", b""
    for headword, article in articles.items():
        numbers = (digits[n // 64] + digits[n % 64] for n in (len(content), len(article.encode())))
        index += "\t".join((headword, *numbers)) + "\n"
        content += article.encode()
    (folder / "por-spa.index").write_text(index, "utf-8")
    (folder / "por-spa.dict.dz").write_bytes(gzip.compress(content))
    return folder / "por-spa.index"


@pytest.mark.parametrize(
    ("maker", "article"),
    [
        ("FreeDict", 'cão /kɐ̃w/ <n>\n1. perro, can\n   "cão de caça"\n2. gatillo\n see: cadela\n'),
        ("WikDict", "cão //kɐ̃w// <n>\n1. perro, can\nanimal que ladra\n2. gatillo\npeça de arma\n"),
    ],
)
def test_dictd(tmp_path, maker, article):
    index = dictd(tmp_path, {"00databaseinfo": f"Made by {maker}\n", "cão": article})
    for path in (index, index.with_name("por-spa.dict.dz")):
        found = read_dictionary(path)
        assert found.pair == ("pt", "es")
        assert [(e.source, e.target, e.pos) for e in found.entries] == [
            ("cão", target, "NOUN") for target in ("perro", "can", "gatillo")
        ]


def test_a_dictd_index_of_other_articles_is_refused(tmp_path):
    index = dictd(tmp_path, {"cão": "cão\nperro\n", "pé": "pé\npie\n"})
    index.with_name("por-spa.dict.dz").write_bytes("cão\r\nperro\r\npé\r\npie\r\n".encode())
    with pytest.raises(InputError, match=r"por-spa.index:2: does not match"):
        read_dictionary(index)


PIECES = [
    "1. ",
    "2.",
    " 3.",
    "\n",
    "/",
    "<n>",
    "<",
    "(",
    ")",
    ",",
    ";",
    "cão",
    " ",
    "WikDict",
    "\t",
]
SOUP = st.lists(st.sampled_from(PIECES), max_size=20).map("".join)


@given(st.dictionaries(st.sampled_from(["00-database-info", "a", "b", ""]), SOUP), SOUP)
def test_any_dictd_database_gives_entries_or_a_message(tmp_path, articles, stray):
    index = dictd(tmp_path, {word: text + "\n" for word, text in articles.items()})
    index.write_text(index.read_text("utf-8") + (stray if len(stray) < 4 else ""), "utf-8")
    try:
        entries = read_dictionary(index).entries
    except InputError as error:
        assert error.path == index
    else:
        assert all(e.source.strip() and e.target.strip() for e in entries)


@pytest.mark.parametrize(
    ("name", "pair", "least", "entry"),
    [
        ("dictionaries/es-pt.dix.xz", "es-pt", 14_000, ("ventana", "janela", "NOUN")),
        ("dictionaries/por-spa.index.xz", "pt-es", 13_000, ("janela", "ventana", "NOUN")),
        ("dictionaries/spa-eng.tei.xz", "es-en", 5_000, ("ventana", "window", "")),
        ("formats/lift/Sena.lift", "seh-pt", 1_400, ("lemba", "escrever", "VERB")),
        ("formats/tbx/Example_Astronomy_DCA_VALID.tbx", "en-es", 50, ("star", "estrella", "NOUN")),
        ("formats/tei-lex0/examples.xml", "en-fr", 10, ("Aid", "assister", "VERB")),
        ("formats/signbank-ngt/ngt_lexicon_final.csv", "nl-dse", 3_000, ("pruik", "PRUIK", "")),
        ("formats/elan/readelan/syntax.ecv", "en-fi", 3, ("object", "objekti", "")),
        ("lgp/pe2lgp-dictionary.csv", "pt-lgp", 80, ("proibição", "proibir", "")),
    ],
)
def test_real_samples(shared, name, pair, least, entry):
    found = read_dictionary(shared / name, usual=Pair("pt", "lgp"))
    assert str(found.pair) == pair
    assert len(found.entries) >= least
    assert entry in {(e.source, e.target, e.pos) for e in found.entries}


def test_annotation_labels_do_not_become_usable_signs(shared):
    found = read_dictionary(shared / "formats/elan/BSL-signbank/bslc.ecv", Pair("en", "bfi"))
    assert len(found.entries) > 400
    assert not any(entry.usable for entry in found.entries)
