"""Subtitles in, subtitles out; and long input."""

from pathlib import Path

import pysubs2

from lexforge import Project
from lexforge.project.commands import translate

SRT = """\
1
00:00:01,000 --> 00:00:02,000
O pai do menino

2
00:00:02,000 --> 00:00:04,500
compra o carro?

3
00:00:05,000 --> 00:00:06,000
♪

4
00:00:07,000 --> 00:00:08,000
<i>O gato
dorme.</i>
"""
GLOSSED = ["{PAI MENINO}(q)", "{CARRO COMPRAR}(q)", "", "GATO DORMIR"]


def cues(text):
    return [(cue.start, cue.end, cue.text) for cue in pysubs2.SSAFile.from_string(text)]


def test_the_cues_keep_their_times_and_a_sentence_over_two_is_translated_whole(run):
    Path("film.srt").write_text(SRT, "utf-8")
    expected = [(*cue[:2], text) for cue, text in zip(cues(SRT), GLOSSED, strict=True)]
    assert cues(run("translate", "film.srt").stdout) == expected
    assert cues(run("translate", input=SRT).stdout) == expected
    assert run("translate", "film.srt", "-o", "glosses.vtt").stdout == ""
    written = Path("glosses.vtt").read_text("utf-8")
    assert written.startswith("WEBVTT")
    assert cues(written) == expected


def test_bad_subtitles_are_placed_and_nothing_is_written(run):
    Path("film.srt").write_text(SRT.replace("00:00:04,500", "soon"), "utf-8")
    assert "film.srt:6:" in run("translate", "film.srt", "-o", "out.srt", status=1).stderr
    assert "missing.srt" in run("translate", "missing.srt", status=1).stderr
    assert not Path("out.srt").exists()


def test_workers_give_the_same_translations_in_the_same_order(run, monkeypatch):
    monkeypatch.setattr(translate, "_WORTH_WORKERS", 4)
    monkeypatch.setattr(translate, "_SHARD", 30)
    texts = [f"Comprei {number} livros." for number in range(2, 12)]
    assert Project().translate(texts, workers=2) == Project().translate(texts, workers=1)
