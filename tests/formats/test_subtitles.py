"""Subtitles are paired by when they are shown."""

import random
from pathlib import Path

import pytest

from lexforge.errors import InputError
from lexforge.formats.corpora.files import read_corpus
from lexforge.formats.corpora.subtitles import SUBTITLES, Cue, format_cues, read_cues
from lexforge.languages import Pair
from lexforge.records import clock

PAIR = Pair("pt", "lgp")
TEXT = [(1000, 3000, "O gato dorme"), (4000, 6000, "O cão corre")]
GLOSSES = [(1000, 3000, "GATO DORMIR"), (4000, 6000, "CÃO CORRER")]
PAIRS = [("O gato dorme", "GATO DORMIR"), ("O cão corre", "CÃO CORRER")]


def srt(cues):
    times = (f"{clock(start)} --> {clock(end)}".replace(".", ",") for start, end, _ in cues)
    return "".join(
        f"{n}\n{t}\n{cue[2]}\n\n" for n, (t, cue) in enumerate(zip(times, cues, strict=True), 1)
    )


@pytest.fixture
def read(tmp_path):
    def read(*files, pair=PAIR):
        for name, content in files:
            (tmp_path / name).write_text(
                content if isinstance(content, str) else srt(content), "utf-8"
            )
        return [(s.source, s.target) for s in read_corpus([tmp_path / n for n, _ in files], pair)]

    return read


def test_time_codes_are_no_entries(run, lexicon):
    Path("text.srt").write_text(srt(TEXT), "utf-8")
    Path("gloss.srt").write_text(srt(GLOSSES), "utf-8")
    assert (
        "by their times, such as O gato dorme → GATO"
        in run("align", "text.srt", "gloss.srt").stderr
    )
    assert ("gato", "GATO") in lexicon()
    assert not any(character.isdigit() for entry in lexicon() for character in "".join(entry))
    assert "text.srt 00:00:04.000–00:00:06.000" in run("concordance", "cão").stdout


def test_however_they_were_saved(tmp_path, saving):
    (tmp_path / "a.pt.srt").write_bytes(saving(srt(TEXT)))
    (tmp_path / "a.lgp.srt").write_bytes(saving(srt(GLOSSES)))
    (tmp_path / "a.mp4").touch()
    corpus = read_corpus([tmp_path], PAIR, home=tmp_path)
    assert [(s.source, s.target) for s in corpus] == PAIRS
    assert corpus.media == {"a.pt.srt": (("a.mp4", 0),)}


def test_cues_that_are_cut_otherwise_or_stand_alone(read):
    glosses = [(0, 500, "TÍTULO"), (1100, 1900, "GATO"), (2000, 3100, "DORMIR"), GLOSSES[1]]
    assert read(("a.srt", [*TEXT, (9000, 9900, "Fim")]), ("b.srt", glosses)) == PAIRS


def test_markup_notes_and_names_of_cues_are_no_text(read):
    web = (
        "WEBVTT\n\nNOTE made by Ana\n\nSTYLE\n::cue { color: red }\n\nfirst\n"
        "00:01.000 --> 00:03.000 align:start\n<v Ana>O <i>gato</i>\n<00:02.000>dorme\n\n"
        "NOTE again\n\nsecond\n00:04.000 --> 00:06.000\nO c&atilde;o corre\n"
    )
    assert (
        read(("a.vtt", web), ("b.srt", [(1000, 3000, r"{\an8}GATO DORMIR"), GLOSSES[1]])) == PAIRS
    )


def test_in_either_order_under_any_name_or_both_in_one_file(read):
    assert read(("b.srt", GLOSSES), ("a.srt", TEXT)) == PAIRS
    assert read(("a.txt", TEXT), ("b.txt", GLOSSES)) == PAIRS
    both = [
        (a, b, f"{text}\n{glosses}") for (a, b, _), (text, glosses) in zip(TEXT, PAIRS, strict=True)
    ]
    assert read(("both.srt", both)) == PAIRS
    assert read(("c.srt", both), ("d.srt", both)) == PAIRS * 2
    four = [
        (f"{n}.{code}.srt", cues) for n in "xy" for code, cues in (("lgp", GLOSSES), ("pt", TEXT))
    ]
    assert read(*four) == PAIRS * 2


@pytest.mark.parametrize(("rate", "shift"), [(1, 7300), (25 / 23.976, 0), (23.976 / 25, 2000)])
def test_a_file_on_another_clock_is_moved(read, rate, shift):
    chance, text, start = random.Random(1), [], 0
    for n in range(80):
        start += chance.randint(2200, 6000)
        text.append((start, start + 2000, f"frase {n}"))
    late = [(round(a * rate + shift), round(b * rate + shift), v.upper()) for a, b, v in text]
    assert read(("a.srt", text), ("b.srt", late)) == [(v, v.upper()) for *_, v in text]


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ([("a.srt", TEXT)], "subtitles in one language"),
        ([("a.srt", TEXT), ("b.txt", "GATO DORMIR\nCÃO CORRER\n")], "the other file does not"),
        ([("a.srt", TEXT), ("b.srt", [(50_000, 51_000, "FIM")])], "at the same time"),
        ([("a.srt", "1\n00:00:01,000 --> soon\nOlá\n"), ("b.srt", GLOSSES)], "a.srt:2: the cue's"),
        ([("a.srt", "Olá\n"), ("b.srt", GLOSSES)], "holds no subtitles"),
    ],
)
def test_what_cannot_be_paired_is_refused(read, files, message):
    with pytest.raises(InputError, match=message):
        read(*files)


@pytest.mark.parametrize("kind", SUBTITLES)
def test_written_cues_read_back(tmp_path, kind):
    cues = [
        Cue(1000, 3000, "{ DOENTE QUEM }(q)"),
        Cue(3_604_000, 3_606_000, "1 < 2 & 3"),
        Cue(3_700_000, 3_701_000, "1984"),
    ]
    (tmp_path / f"a{kind}").write_text(format_cues(cues, kind), "utf-8")
    assert [cue[:3] for cue in read_cues(tmp_path / f"a{kind}")] == [cue[:3] for cue in cues]
