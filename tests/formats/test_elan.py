"""ELAN files as pympi writes them, and ELAN's exports."""

from pathlib import Path

import pympi
import pytest

from lexforge.formats.corpora.files import Wanted, read_corpus
from lexforge.languages import Pair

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
    eaf("a.eaf", {"camada A": [(0, 900, "Uma casa.")], "camada B": [(0, 800, "CASA")]})
    message = run("align", "a.eaf", status=1).stderr
    assert "--text-tier" in message and "'camada B' (1): CASA" in message
    run("align", "a.eaf", "--text-tier", "camada A", "--gloss-tier", "CAMADA b")
    assert ("casa", "CASA") in lexicon()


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


@pytest.mark.parametrize(
    "text",
    [
        "Glosas\tP1\t100\t400\t300\tCASA\nGlosas\tP1\t500\t900\t400\tNOVO\n"
        "Tradução\tP1\t0\t1000\t1000\tCasa nova\n",
        "Begin Time - msec\tEnd Time - msec\tTradução\tGlosas\n"
        "100\t400\tCasa nova\tCASA\n500\t900\tCasa nova\tNOVO\n",
    ],
    ids=["a row an annotation", "a column a tier"],
)
def test_tab_delimited_exports(tmp_path, text):
    (tmp_path / "a.txt").write_text(text, "utf-8")
    assert [(s.source, s.target) for s in read(tmp_path / "a.txt")] == [("Casa nova", "CASA NOVO")]


def test_the_real_html_export(shared):
    segments = read(shared / "lgp/elan-export.html")
    assert all(segment.target.isupper() and not segment.source.isupper() for segment in segments)
    assert any(segment.classes for segment in segments)
