"""What `import` keeps of signs, and what it says and asks."""

import unicodedata
from pathlib import Path

import pytest

from lexforge import Project
from lexforge.project.previews import preview_table


def write(files):
    for name, text in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, "utf-8")


def signs(columns):
    rows = Project().query(f"SELECT gloss, {columns} FROM signs")
    return {row.pop("gloss"): tuple(row.values()) for row in rows}


def test_a_table_gives_signs_their_senses_notes_ids_and_videos(run):
    table = (
        "Código;Glosa;Palavras;Notas;Vídeo\n"
        'g1;BANCO (jardim);"1. banco (móvel), assento; 2. sentar";Porto;vídeos\\banco.mp4\n'
        "g2;AMIG@;amigo, amiga;;C:\\Users\\rita\\Amigo.MP4\n"
        "g3;#MAS;mas;;https://example.org/mas.mp4\n"
        "g4;SAUDADE;;;saudade.mp4\n"
    )
    write({"dados/lista.csv": table, "dados/vídeos/banco.mp4": "", "clips/amigo.mp4": ""})
    assert "Videos not found: 1, such as saudade.mp4" in run("import", "dados/lista.csv").stderr
    assert signs("note, other_ids, clips") == {
        "BANCO (jardim)": ("Porto", ["lista:g1"], ["dados/vídeos/banco.mp4"]),
        "AMIG@": ("", ["lista:g2"], ["clips/amigo.mp4"]),
        "#MAS": ("", ["lista:g3"], ["https://example.org/mas.mp4"]),
        "SAUDADE": ("", ["lista:g4"], ["dados/saudade.mp4"]),
    }
    senses = Project().query("SELECT number, list_sort(words), note FROM senses ORDER BY 1")
    assert [tuple(row.values()) for row in senses] == [
        (1, ["assento", "banco"], "móvel"),
        (2, ["sentar"], ""),
    ]
    write({"clips/saudade.mp4": ""})
    run("import", "dados/lista.csv")
    assert signs("clips")["SAUDADE"] == (["clips/saudade.mp4"],)


def test_a_folder_of_videos_is_matched_to_signs_by_name(run, lexicon):
    decomposed = unicodedata.normalize("NFD", "ZUMBIDÃO.mov")
    names = ["zurrar.mp4", "ZURRAR (2).webm", "Zig zag.mp4", decomposed, "a/ZUMBIDAO.mp4", "a.txt"]
    write({"a.tsv": "zurrar\tZURRAR\nziguezague\tZIG_ZAG\nzumbido\tZUMBIDÃO\n"})
    write({f"vídeos/{name}": "" for name in names})
    assert "No entry has these signs yet: ZUMBIDAO." in run("import", "a.tsv", "vídeos").stderr
    assert signs("clips") == {
        "ZURRAR": (["vídeos/ZURRAR (2).webm", "vídeos/zurrar.mp4"],),
        "ZIG_ZAG": (["vídeos/Zig zag.mp4"],),
        "ZUMBIDÃO": ([f"vídeos/{decomposed}"],),
        "ZUMBIDAO": (["vídeos/a/ZUMBIDAO.mp4"],),
    }
    assert len(lexicon()) == 3
    assert "unchanged" in run("import", "vídeos").stderr
    Path("vídeos/zurrar.mp4").unlink()
    run("import", "vídeos")
    assert signs("clips")["ZURRAR"] == (["vídeos/ZURRAR (2).webm"],)


HANDS = "Palavra;Mão direita;Mão esquerda;Certeza\ncasa;CASA;CASA-2;4\ncão;CÃO;CÃO-2;1\n"


def test_a_doubtful_file_is_named_and_its_folder_is_read(run, lexicon):
    write({"listas/a.csv": HANDS, "listas/b.csv": "gato;GATO\n"})
    assert "Passed over listas/a.csv:1: column 'Mão direita' or" in run("import", "listas").stderr
    assert set(lexicon()) == {("gato", "GATO")}


def test_flags_and_the_project_file_settle_a_doubt(run, lexicon):
    config = 'pair = "pt-lgp"\n[[dictionary]]\nfile = "a.csv"\ngloss_column = "3"\nscore_scale = 4'
    write({"a.csv": HANDS, "lexforge.toml": config})
    run("import", "a.csv", "--gloss-column", "Mão direita", "--skip-column", "Certeza")
    assert lexicon("score") == {("casa", "CASA"): 0.95, ("cão", "CÃO"): 0.95}
    run("import")
    assert lexicon("score") == {("casa", "CASA-2"): 1, ("cão", "CÃO-2"): 0.25}


def test_rows_marked_as_wrong_are_never_usable_and_are_rejected_once_agreed(run, lexicon):
    config = 'pair = "pt-lgp"\n[[dictionary]]\nfile = "a.csv"'
    write({"a.csv": "Palavra;Glosa;Validado\ncasa;CASA;\ncão;GATO;não\n", "lexforge.toml": config})
    assert "reject  cão" in run("import", "a.csv", status=1).stdout
    assert not Path("lexforge.duckdb").exists()
    Project().import_dictionary()
    assert lexicon("score < 0.5") == {("casa", "CASA"): False, ("cão", "GATO"): True}
    run("import", "a.csv", "--yes")
    assert lexicon() == {("casa", "CASA"): "candidate", ("cão", "GATO"): "rejected"}


@pytest.mark.parametrize(
    ("flags", "doubt", "roles"),
    [
        ({}, "could hold the lgp", ["text", "gloss", "", ""]),
        ({"gloss_column": "3"}, "", ["text", "", "gloss", "score"]),
    ],
)
def test_a_preview_shows_the_columns_or_the_doubt(run, flags, doubt, roles):
    write({"a.csv": HANDS})
    shown = preview_table(Project(), "a.csv", **flags)
    [sheet] = shown.sheets
    assert doubt in shown.doubt and sheet.read == (not shown.doubt) == (not doubt)
    assert [column.role for column in sheet.columns] == roles
    assert sheet.rows == (() if doubt else (("casa", "CASA-2"), ("cão", "CÃO-2")))
    assert not Path("lexforge.duckdb").exists()
