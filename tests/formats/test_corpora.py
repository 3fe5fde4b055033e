"""Parallel text in every format, saved in the ways that people save it."""

import csv
import gzip
import io
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexforge import Project
from lexforge.errors import InputError
from lexforge.formats.corpora.files import read_corpus, write_corpus
from lexforge.languages import Pair
from lexforge.records import Segment

PAIR = Pair("pt", "lgp")
PAIRS = [("A avó lê, à noite.", "AVÓ LER"), ('Ele disse "não"; saiu.', "IX ( ele ) NÃO SAIR")]


def table(separator, *top):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, lineterminator="\n").writerows([*top, *PAIRS])
    return file.getvalue()


def tmx():
    units = "".join(
        f'<tu><tuv xml:lang="pt-PT"><seg><bpt i="1">&lt;b&gt;</bpt>{text}</seg></tuv>\n'
        f'<tuv xml:lang="psr"><seg>{glosses}</seg></tuv></tu>\n'
        for text, glosses in PAIRS
    )
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4"><body>{units}</body></tmx>'


SIDES = [[pair[side] + "\n" for pair in PAIRS] for side in (0, 1)]
FILES = {
    "tsv": {"my corpus.tsv": "".join("\t".join(pair) + "\n" for pair in PAIRS)},
    "csv": {"a.csv": table(",")},
    "csv with a header": {"A.CSV": table(";", ("Português", "Glosas"), ())},
    "csv with a title": {"a.csv": table(";", ("Corpus de 2024", ""), (), ("TEXTO", "GLOSA"))},
    "bars": {"a.txt": "".join(" ||| ".join(pair) + "\n" for pair in PAIRS)},
    "two files": {"a.pt": "".join(SIDES[0]), "a.lgp": "".join(SIDES[1])},
    "natools": {"pt": "$\n".join([*SIDES[0], ""]), "lgp": "$\n".join([*SIDES[1], ""])},
    "tmx": {"a.tmx": tmx()},
}


def read(*paths, pair=PAIR):
    return [(segment.source, segment.target) for segment in read_corpus(paths, pair)]


@pytest.mark.parametrize("format", FILES)
def test_every_format_reads_the_same_however_it_was_saved(tmp_path, format, saving):
    for name, text in FILES[format].items():
        (tmp_path / name).write_bytes(saving(text))
    assert read(*(tmp_path / name for name in FILES[format])) == PAIRS


def test_a_workbook_is_read_by_its_header(tmp_path):
    book = openpyxl.Workbook()
    for row in [("Frases",), (), ("n.º", "LGP", "Português")]:
        book.active.append(row)
    for number, (text, glosses) in enumerate(PAIRS):
        book.active.append((number, glosses, text))
    book.save(tmp_path / "a.xlsx")
    assert read(tmp_path / "a.xlsx") == PAIRS


@pytest.mark.parametrize("name", ["a.tsv", "a.csv", "a.tmx"])
def test_a_written_corpus_reads_back(tmp_path, name):
    pairs = [*PAIRS, ("1 < 2 & 3", "MENOS")]
    write_corpus([Segment(*pair) for pair in pairs], PAIR, tmp_path / name)
    assert read(tmp_path / name) == pairs


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"a.tsv": b"um\tUM\ndois DOIS\ntres\tTRES\n"}, "a.tsv:2: no tab between the two sides"),
        ({"a": b"um\ndois\ntres\n", "b": b"UM\nDOIS\n"}, "a has 3 lines and b has 2"),
        ({"a.tsv": b"um\tUM\ndois\te\tDOIS\ntres\tTRES\n"}, "a.tsv:2: the row has 3 cells"),
        ({"a.csv": b'um,UM\n"dois,DOIS\n'}, "a.csv:2: a quotation mark"),
        ({"a.tsv": b""}, "holds no pair"),
        ({"a.tsv": b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256))}, "is not a text file"),
        ({"a.tsv.gz": gzip.compress(b"um\tUM\n" * 99)[:30]}, "cut short"),
        ({"a.tsv": b"um\tUM\n" + b"a" * 1_000_001}, "a.tsv:2: the line is longer than 1,000,000"),
        ({"a.tsv.gz": gzip.compress((b" " * 2**19 + b"\n") * 140)}, "unpacks to more than 200"),
        ({"a.tsv": b"English\tSpanish\none\tuno\n"}, "--pair en-es"),
        ({"a.eaf": b"<html/>"}, "is not an ELAN file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_explained_and_makes_no_store(run, files, message):
    for name, content in files.items():
        Path(name).write_bytes(content)
    assert message in run("align", *files, "--analyser", "tokens", status=1).stderr
    assert not Path("lexforge.duckdb").exists()


@given(st.lists(st.sampled_from([*'$\n\t,;" |', "_$", "um", "é", "\r"]), max_size=30).map("".join))
def test_any_text_gives_pairs_or_a_message(tmp_path, text):
    for name in ("a.csv", "a.tsv", "pt", "lgp"):
        (tmp_path / name).write_text(text, "utf-8")
    for names in (["a.csv"], ["a.tsv"], ["pt", "lgp"]):
        try:
            assert all(map(all, read(*(tmp_path / name for name in names))))
        except InputError as error:
            assert error.remedy


def test_real_translation_memories(shared):
    for file in sorted((shared / "formats/tmx").glob("ImportTest1[ACK]*.tmx")):
        assert read(file, pair=Pair("en", "fr")), file


REGIONS = """<tmx version="1.4"><header srclang="{}"/><body>
<tu><tuv xml:lang="pt-BR"><seg>o ônibus</seg></tuv>
<tuv xml:lang="pt-PT"><seg>o autocarro</seg></tuv>
<tuv xml:lang="en"><seg>the bus</seg></tuv></tu>
<tu><tuv xml:lang="pt_pt"><seg>o comboio</seg></tuv><tuv xml:lang="PT-br"><seg>o trem</seg></tuv>
<tuv xml:lang="EN-us"><seg>the train</seg></tuv></tu></body></tmx>"""


@pytest.mark.parametrize(
    ("header", "pair", "texts", "note"),
    [
        ("PT-pt", "pt-en", ["o autocarro", "o comboio"], "pt-PT, which the header names, to pt-BR"),
        ("pt-PT", "pt-BR-en", ["o ônibus", "o trem"], "pt-BR, as asked, to pt-PT"),
        ("en", "pt_PT-en", ["o autocarro", "o comboio"], "pt-PT, as asked"),
        ("*all*", "pt-en", ["o ônibus", "o trem"], "give --pair pt-PT-en"),
    ],
)
def test_one_regional_variant_of_a_memory_is_read_and_named(run, header, pair, texts, note):
    Path("a.tmx").write_text(REGIONS.format(header), "utf-8")
    assert note in run("align", "a.tmx", "--pair", pair, "--tokenized").stderr
    rows = Project().query("SELECT source FROM sentences WHERE source_lang = 'pt' ORDER BY number")
    assert [row["source"] for row in rows] == texts


def test_glosses_given_before_their_text_are_read_the_right_way(tmp_path):
    for name, text in FILES["two files"].items():
        (tmp_path / name).write_text(text, "utf-8")
    assert read(tmp_path / "a.lgp", tmp_path / "a.pt") == PAIRS


def test_lines_of_text_and_glosses_may_take_turns(tmp_path):
    (tmp_path / "a.txt").write_text(
        "\n".join(f"{text}\n{glosses}\n" for text, glosses in PAIRS), "utf-8"
    )
    assert read(tmp_path / "a.txt") == read(tmp_path) == PAIRS
    assert read(tmp_path / "a.txt", tmp_path / "a.txt") == PAIRS * 2
