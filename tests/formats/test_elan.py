"""ELAN files as pympi writes them, and ELAN's exports."""

import shutil
from itertools import groupby
from pathlib import Path

import pympi
import pytest

from lexforge import Project
from lexforge.formats.corpora.files import Wanted, read_corpus
from lexforge.languages import Pair
from lexforge.project.corpora import preview
from lexforge.project.workspace import Workspace
from lexforge.records import clock

CASES = Path(__file__).parent / "recordings"  # model-written
PAIR = Pair("pt", "lgp")


def eaf(path, tiers):
    document = pympi.Elan.Eaf()
    for name, annotations in tiers.items():
        document.add_tier(name)
        for annotation in annotations:
            document.add_annotation(name, *annotation)
    document.to_file(str(path))
    return path


def read(path, **tiers):
    return list(read_corpus([path], PAIR, Wanted(**tiers)))


def test_hands_are_merged_and_signers_kept_apart(tmp_path):
    tiers = {
        "TranslationNarrow S1": [(0, 3000, "A casa é grande.")],
        "GlossR S1": [(100, 900, "CASA"), (2000, 2900, "GRANDE")],
        "GlossL S1": [(150, 950, "CASA"), (1000, 1500, "IX")],
        "TranslationNarrow S2": [(1000, 2500, "Sim.")],
        "GlossR S2": [(1100, 2400, "SIM")],
    }
    assert [
        (s.source, s.target, s.signer, s.origin, s.start_ms, s.end_ms)
        for s in read(eaf(tmp_path / "talk.eaf", tiers))
    ] == [
        ("A casa é grande.", "CASA IX GRANDE", "1", "talk.eaf", 0, 3000),
        ("Sim.", "SIM", "2", "talk.eaf", 1000, 2500),
    ]


def test_glosses_that_refer_to_a_translation_go_with_it(tmp_path):
    document = pympi.Elan.Eaf()
    document.add_linguistic_type("part", "Symbolic_Association", timealignable=False)
    document.add_tier("Tradução")
    document.add_tier("Glosas", "part", "Tradução")
    document.add_annotation("Tradução", 0, 1000, "Não sei.")
    document.add_ref_annotation("Glosas", "Tradução", 500, "EU NÃO-SABER")
    document.to_file(str(tmp_path / "a.eaf"))
    assert [(s.source, s.target) for s in read(tmp_path / "a.eaf")] == [
        ("Não sei.", "EU NÃO-SABER")
    ]


def test_unknown_tiers_are_listed_with_a_sample_and_can_be_named(run, lexicon):
    eaf("a.eaf", {"camada A": [(0, 900, "Um lar.")], "camada B": [(0, 800, "CASA")]})
    message = run("align", "a.eaf", status=1).stderr
    assert '--text-tier "camada A" --gloss-tier "camada B"' in message
    assert "'camada B' (1): CASA" in message
    run("align", "a.eaf", "--text-tier", "camada A", "--gloss-tier", "CAMADA b")
    assert ("lar", "CASA") in lexicon()


@pytest.mark.parametrize(
    ("name", "pair", "glosses"),
    [
        ("weak-hand", "en-ase", ["CAT SLEEP THERE"]),
        ("libras-tiers", "pt-bzs", ["GATO DORMIR", "CÃO CORRER"]),
        ("dgs-tiers", "de-gsg", ["KATZE1 SCHLAFEN2 DORT1"]),
        ("id-glosses", "pt-lgp", ["BANCO_1 ABRIR_PORTA $INDEX1", "#MAS BANCO_1 FECHAR2^"]),
    ],
)
def test_the_cases_are_read_with_no_flags(name, pair, glosses):
    assert [s.target for s in read_corpus([CASES / f"{name}.eaf"], Pair.parse(pair))] == glosses


def test_an_annotation_is_one_sign_whatever_spaces_it_holds(run, lexicon):
    run("align", CASES / "spaces.eaf", "--pair", "en-ase")
    rows = Project().query("SELECT target_words, gloss_starts_ms FROM sentences ORDER BY number")
    assert [tuple(row.values()) for row in rows] == [
        (["KITE", 'DCL:B"kite goes up, you know"', '5"I know"'], [0, 500, 1000]),
        (["KNOW", "KITE"], [3000, 3500]),
    ]
    assert ("know", "KNOW") in lexicon()


def test_names_with_spaces_are_signs_and_sentences_of_glosses_are_lines(tmp_path):
    text = {"Tradução": [(0, 3000, "Bom dia, por favor.")]}
    [signs] = read(
        eaf(tmp_path / "a.eaf", text | {"Glosas": [(0, 700, "BOM DIA"), (900, 1500, "POR FAVOR")]})
    )
    assert signs.glossed == ((0, 7, 0, 700), (8, 17, 900, 1500))
    [line] = read(eaf(tmp_path / "b.eaf", text | {"Glosas": [(0, 3000, "DIA BOM FAVOR")]}))
    assert (line.target, line.glossed) == ("DIA BOM FAVOR", ())


def test_glosses_that_only_share_out_a_sentence_are_given_no_times(tmp_path):
    document = pympi.Elan.Eaf()
    document.add_linguistic_type("part", "Symbolic_Subdivision", timealignable=False)
    document.add_tier("Tradução")
    document.add_tier("Glosas", "part", "Tradução")
    document.add_annotation("Tradução", 0, 1000, "Não sei.")
    for gloss in ("EU", "NÃO SABER"):
        document.add_ref_annotation("Glosas", "Tradução", 500, gloss)
    document.to_file(str(tmp_path / "a.eaf"))
    [segment] = read(tmp_path / "a.eaf")
    assert segment.glossed == ((0, 2, None, None), (3, 12, None, None)) and segment.end_ms == 1000


def test_a_run_says_what_it_read_and_left_and_times_are_the_video_s(run):
    said = run("align", CASES / "dgs-tiers.eaf", "--pair", "de-gsg", "--analyser", "tokens").stderr
    assert "glosses from 'Lexem_Gebärde_r_A', 'Lexem_Gebärde_l_A', such as Die Katze" in said
    assert "Left out the tiers 'Lexeme_Sign_r_A', 'Lexeme_Sign_l_A'." in said
    shutil.copy(CASES / "time-origin.eaf", ".")
    run("align", "time-origin.eaf")
    assert "00:01:01.000–00:01:03.000" in run("concordance", "gato").stdout
    rows = Project().query("SELECT location, time_origin_ms FROM media WHERE origin LIKE 'time%'")
    assert rows == [{"location": "v.mp4", "time_origin_ms": 60_000}]


@pytest.mark.parametrize(
    ("url", "relative", "there", "location"),
    [
        ("file:///C:/Users/Ana/a%20b.mp4", "../videos/a%20b.mp4", "videos/a b.mp4", None),
        ("file:///C:/Users/Ana/Sessão.MP4", "", "eaf/sessão.mp4", None),
        ("file:///D:/a.mpg", "./a.mpg", "eaf/a.mp4", None),
        ("file://server/share/a.mp4", "", "eaf/media/a.mp4", None),
        ("file:///Volumes/a.mp4", "file:..\\v\\a.mp4", "v/a.mp4", None),
        ("https://example.org/v/a.mp4", "", "eaf/a.mp4", None),
        ("https://example.org/v/a.mp4", "", None, "https://example.org/v/a.mp4"),
        ("file:///Volumes/gone/a.mp4", "../later/a.mp4", None, "later/a.mp4"),
    ],
)
def test_videos_are_found_where_they_are_now(tmp_path, url, relative, there, location):
    (tmp_path / "eaf").mkdir()
    if there:
        (tmp_path / there).parent.mkdir(exist_ok=True)
        (tmp_path / there).touch()
    sound = '<MEDIA_DESCRIPTOR MEDIA_URL="a.wav" MIME_TYPE="audio/x-wav" TIME_ORIGIN="5"/>'
    text = (CASES / "time-origin.eaf").read_text("utf-8").replace("<MEDIA_D", f"{sound}<MEDIA_D")
    text = text.replace("file:///v.mp4", url).replace("./v.mp4", relative)
    (tmp_path / "eaf/a.eaf").write_text(text, "utf-8")
    corpus = read_corpus([tmp_path / "eaf"], PAIR, home=tmp_path)
    assert [segment.glossed[1][2:] for segment in corpus] == [(61_500, 61_900)]
    assert corpus.media == {"a.eaf": ((location or there, 60_000),)}


def test_recordings_of_one_name_keep_their_own_videos(tmp_path):
    files = [tmp_path / day / "a.eaf" for day in ("monday", "friday")]
    for file in files:
        file.parent.mkdir()
        shutil.copy(CASES / "time-origin.eaf", file)
    corpus = read_corpus(files, PAIR, home=tmp_path)
    videos = [corpus.media[segment.origin][0].location for segment in corpus]
    assert videos == ["monday/v.mp4", "friday/v.mp4"]


@pytest.mark.parametrize("by_folder", [True, False])
def test_a_doubtful_or_broken_file_is_named_and_the_rest_are_read(run, lexicon, by_folder):
    Path("c").mkdir()
    shutil.copy(CASES / "time-origin.eaf", "c/good.eaf")
    signs = [(0, 800, "CASA")]
    eaf("c/a doubt.eaf", {"Tradução": [(0, 900, "Casa")], "Glosas Ana": signs, "Glosas Rui": signs})
    Path("c/broken.eaf").write_text("<ANNOTATION_DOCUMENT><TIER>")
    files = ["c"] if by_folder else sorted(Path("c").iterdir())
    Path("c/people.csv").write_text("Ana Sousa,Lisboa\nRui Lopes,Porto\n")
    Path("c/read me.txt").write_text("Author: Ana\nPlace: Lisboa\n")
    said = run("align", *files).stderr
    assert "Passed over a doubt.eaf: " in said and '--gloss-tier "Glosas Ana"' in said
    assert "Passed over broken.eaf" in said
    assert {gloss for _, gloss in lexicon()} <= {"GATO", "DORMIR", "GATO DORMIR"}
    assert ("gato", "GATO") in lexicon()


def test_a_preview_shows_the_choice_or_the_doubt_and_writes_nothing(run):
    eaf("a.eaf", {"camada A": [(0, 900, "Um lar.")], "camada B": [(0, 800, "CASA")]})
    Path("b.csv").write_text("n,Texto,Glosas\n1,O lar.,CASA\n2,,CÃO\n", "utf-8")
    doubt, table, good = preview(Workspace(), ["a.eaf", "b.csv", CASES / "time-origin.eaf"])
    assert doubt.problem and (doubt.text_tier, doubt.gloss_tier) == (("camada A",), ("camada B",))
    assert [(layer.name, layer.sample) for layer in doubt.layers if layer.size][1:] == [
        ("camada B", ("CASA",))
    ]
    assert [layer.use for layer in table.layers] == ["", "text", "gloss"] and table.pairs == 1
    assert (good.problem, good.rows[0].target, good.media[0][1]) == ("", "GATO DORMIR", 60_000)
    [settled] = preview(Workspace(), ["a.eaf"], None, doubt.text_tier, doubt.gloss_tier)
    assert settled.pairs == 1 and not Path("lexforge.duckdb").exists()


def test_the_public_sign_corpora_need_no_flags(shared):
    folder = shared / "formats/sign-corpora"
    dgs = list(read_corpus([folder / "dgs.eaf.xz"], Pair("de", "gsg")))
    assert dgs[1].source == "Na ja, ich bin als Gehörloser aufgewachsen."
    assert dgs[1].target == "AUFWACHSEN1A* ICH1 TAUB-GEHÖRLOS1A*"
    assert 735 <= sum(len(segment.glossed) for segment in dgs) <= 741 + 6
    [ksl] = read_corpus([folder / "ksl.eaf"], Pair("en", "kvk"))
    assert ksl.target.startswith("tomorrow1 date:8th weather1 ") and len(ksl.glossed) == 10


def test_the_lgp_tiers_give_classes_constituents_and_sentence_types(root):
    segments = read(root / "parallel/sample.eaf")
    for segment in segments:
        assert len(segment.classes) == len(segment.constituents) > 0
    assert {"NEG", "INT"} <= {segment.sentence_type for segment in segments}
    assert {"N", "V"} <= {label for segment in segments for label in segment.classes}


def test_a_folders_evidence_points_into_each_video(run):
    Path("videos/day 2").mkdir(parents=True)
    eaf(
        "videos/day 2/b.EAF",
        {"Tradução": [(61_000, 62_500, "Casa")], "Glosas": [(61_000, 62_000, "CASA")]},
    )
    eaf("videos/empty.eaf", {"Glosas": []})
    Path("videos/b.mp4").write_bytes(b"\0")
    assert "Passed over" in run("align", "videos").stderr
    assert "day 2/b.EAF 00:01:01.000–00:01:02.500" in run("concordance", "casa").stdout


ROWS = [
    ("Glosas", 100, 400, "CASA"), ("Glosas", 500, 900, "NOVO"), ("Glosas", 2000, 2400, "SIM"),
    ("Tradução", 0, 1000, "Casa nova"), ("Tradução", 2000, 3000, "Pois é"),
]  # fmt: skip
COLUMNS = "100\t400\tCasa nova\tCASA\n500\t900\tCasa nova\tNOVO\n2000\t2400\tPois é\tSIM\n"


def rows(shape):
    return "".join(
        shape.format(tier=t, a=a, b=b, d=b - a, v=v, A=clock(a), B=clock(b), s=a / 1000, e=b / 1000)
        for t, a, b, v in ROWS
    )


def grid():
    text = 'File type = "ooTextFile"\nObject class = "TextGrid"\n'
    for tier, group in groupby(ROWS, lambda row: row[0]):
        text += f'item []:\n class = "IntervalTier"\n name = "{tier}"\n xmin = 0\n xmax = 3\n'
        for _, a, b, value in group:
            text += f'intervals []:\n xmin = {a / 1000}\n xmax = {b / 1000}\n text = "{value}"\n'
    return text


EXPORTS = {
    "a row an annotation": rows("{tier}\tP1\t{a}\t{b}\t{d}\t{v}\n"),
    "every time format": rows("{tier}\t\t{A}\t{s}\t{a}\t{B}\t{e}\t{b}\t{v}\ta.eaf\tC:/a.eaf\n"),
    "under media": '"#file:///C:/a.mp4 -- offset: 0, duration: 3.0"\n\n'
    + rows("{tier}\t{A}\t{B}\t{v}\n"),
    "under a header": "tier\tstart\tend\tvalue\n" + rows("{tier}\t{a}\t{b}\t{v}\n"),
    "with remarks": rows("{tier}\t{A}\t{B}\t{v}\tRemarks\n"),
    "rearranged": rows("{v}\t{d}\t{b}\t{a}\tAna\t{tier}\n"),
    "numbered": "n,start,end,layer,text\n" + rows("7,{s},{e},{tier},{v}\n"),
    "search results": "Annotation\tBegin Time\tEnd Time\tTier\n" + rows("{v}\t{a}\t{b}\t{tier}\n"),
    "a column a tier": "Begin Time - msec\tEnd Time - msec\tTradução\tGlosas\n" + COLUMNS,
    "in Portuguese": "Tempo Inicial - msec\tTempo Final - msec\tTradução\tGlosas\n" + COLUMNS,
    "saved by Excel": "Begin Time;End Time;Tradução;Glosas\n" + COLUMNS.replace("\t", ";"),
    "transcript": "file:///C:/a.eaf\n2024 Mar 5, Tue 10:00\n\n"
    + rows("{tier:12}{v}\nTC          {A} - {B}\n\n"),
    "interlinear": "Tradução   Casa\n           nova\nGlosas     CASA  NOVO\nTC   0.000 - 1.000\n\n"
    "Tradução   Pois é\nGlosas     SIM\nTC   2.000 - 3.000\n",
    "with no times": "Tradução\tCasa nova\nGlosas\tCASA NOVO\n\nTradução\tPois é\nGlosas\tSIM\n",
    "toolbox": "\\_sh v3.0  400  ElanExport\n\n"
    + rows("\\block 1\n\\ELANBegin {A}\n\\ELANEnd {B}\n\\ELANParticipant Ana\n\\{tier} {v}\n\n"),
    "textgrid": grid(),
}


@pytest.mark.parametrize("export", EXPORTS)
def test_text_exports(tmp_path, export):
    for name in ("a.txt", "b.txt"):
        (tmp_path / name).write_text(EXPORTS[export], "utf-16" if name == "b.txt" else "utf-8")
    pairs = [("Casa nova", "CASA NOVO"), ("Pois é", "SIM")]
    for paths in ([tmp_path], [tmp_path / "a.txt", tmp_path / "b.txt"]):
        assert [(s.source, s.target) for s in read_corpus(paths, PAIR)] == pairs * 2


def test_a_table_of_pairs_with_times_is_no_export(tmp_path):
    (tmp_path / "a.tsv").write_text(
        "v1\t0\t900\tA casa.\tCASA\nv1\t900\t1500\tO cão.\tCÃO\n", "utf-8"
    )
    assert [s.target for s in read(tmp_path / "a.tsv")] == ["CASA", "CÃO"]


def test_the_real_html_export(shared):
    segments = read(shared / "lgp/elan-export.html")
    assert all(segment.target.isupper() and not segment.source.isupper() for segment in segments)
    assert any(segment.classes for segment in segments)
