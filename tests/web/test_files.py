"""Uploads, the build, and exports."""

import csv
import io
import time
from pathlib import Path

import openpyxl
import pytest
from lxml import html

from lexforge import Project
from lexforge.project.workbench.handouts import FORMATS
from lexforge.web import guards

WORDS = b"palavra,glosa\ncasa,CASA_1\namigo,AMIG@\ngato,GATO\n"


@pytest.fixture
def eva(run, visitor):
    """A reviewer in an empty folder."""
    return visitor(Project(), "Eva")


def drop(visitor, files, status=200, **options):
    data = {"file": [(io.BytesIO(content), name) for name, content in files.items()]}
    response = visitor.post("/uploads", data=data, follow_redirects=True, **options)
    assert response.status_code == status, response.text
    return html.fromstring(response.text)


def built_in_the_end(visitor):
    deadline = time.monotonic() + 600
    while (tree := visitor.page("/files")).xpath("//*[@data-refresh]"):
        assert time.monotonic() < deadline and tree.xpath("//progress")
        time.sleep(0.3)
    return visitor.texts(tree, "//*[@id='build']")[0]


@pytest.fixture
def unbuilt(monkeypatch):
    """Confirming starts no build."""
    monkeypatch.setattr("lexforge.project.workbench.building.Builder.start", lambda *_: None)


def test_from_an_empty_folder_to_a_sign_on_video(eva, elan, lexicon):
    tree = drop(eva, {"story.eaf": elan(), "story.webm": b"film", "words.csv": WORDS})
    ticked = tree.xpath("//input[@checked]/@aria-label")
    assert ticked == ["Text: Tradução", "Glosses: Glosas", "Text: palavra", "Glosses: glosa"]
    assert {"O gato come peixe.", "GATO PEIXE COMER", "AMIG@"} <= set(eva.texts(tree, "//li/p"))
    assert [path.name for path in Path().iterdir()] == ["uploads"]
    eva.press(tree, "Confirm")
    assert "The build is finished" in built_in_the_end(eva)
    assert {("casa", "CASA_1"), ("comer", "COMER")} <= set(lexicon())
    [address] = eva.page("/sign", gloss="COMER").xpath("//video/@src")
    assert eva.get(address).data == b"film"

    eva.post("/files", data={"action": "remove", "file": "uploads/words.csv"})
    assert ("casa", "CASA_1") not in lexicon() and not Project().config.dictionaries
    assert [file.read_bytes() for file in Path("uploads/former").rglob("*.csv")] == [WORDS]


def test_a_build_is_cancelled_and_leaves_the_store_whole(ana, lexicon):
    before = lexicon()
    tree = ana.press(ana.page("/files"), "Build")
    assert "A build is running" in ana.post("/files", data={"action": "build"}).text
    assert "The build was cancelled" in ana.texts(ana.press(tree, "Cancel"))[0]
    ana.decide("note", "casa", "CASA", note="still mine to write")
    assert lexicon() == before


def test_a_build_that_fails_says_why(run, visitor):
    Path("lexforge.toml").write_text('pair = "pt-lgp"\n[[dictionary]]\nfile = "gone.csv"\n')
    eva = visitor(Project())
    eva.press(eva.page("/files"), "Build")
    assert "The build stopped" in (told := built_in_the_end(eva)) and "gone.csv" in told


def test_columns_are_chosen_and_kept_with_the_settings_comments(run, visitor, unbuilt):
    Path("lexforge.toml").write_text('# ours\npair = "pt-lgp"\n')
    eva = visitor(Project())
    tree = drop(eva, {"list.csv": b"a,b,c\ncasa,CASA,LAR\ngato,GATO,FELINO\nsol,SOL,ASTRO\n"})
    tree = eva.press(tree, "Preview again", **{"text-0": "a", "gloss-0": "c"})
    assert "FELINO" in eva.texts(tree, "//li/p")
    eva.press(tree, "Confirm")
    assert Path("lexforge.toml").read_text().startswith("# ours\n")
    Project().import_dictionary()
    assert Project().query("SELECT target FROM lexicon WHERE source = 'sol'") == [
        {"target": "ASTRO"}
    ]


def test_a_workbooks_sheets_are_shown_and_one_is_left_out(eva, unbuilt, lexicon):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, words in {"Animais": ["gato", "cão"], "Natureza": ["sol", "mar"]}.items():
        sheet = book.create_sheet(name)
        for row in [("palavra", "glosa"), *((word, word.upper()) for word in words)]:
            sheet.append(row)
    book.save(file := io.BytesIO())
    tree = drop(eva, {"lista.xlsx": file.getvalue()})
    assert tree.xpath("//input[@name='sheet-0'][@checked]/@value") == ["Animais", "Natureza"]
    eva.press(tree, "Confirm", **{"sheet-0": "Animais"})
    Project().import_dictionary()
    assert set(lexicon()) == {("gato", "GATO"), ("cão", "CÃO")}


def test_elan_files_make_one_corpus_and_a_new_version_takes_the_old_ones_place(eva, elan, unbuilt):
    eva.press(drop(eva, {"a.eaf": elan(), "b.eaf": elan()}), "Confirm")
    tree = drop(eva, {"a.eaf": elan("Português", "Glosa")})
    assert (
        "It takes the place" in eva.texts(tree)[0]
        and "story.webm, is not here" in eva.texts(tree)[0]
    )
    eva.press(tree, "Confirm")
    [corpus] = Project().config.corpora
    assert sorted(file.name for file in Path(corpus.file).iterdir()) == ["a.eaf", "b.eaf"]
    assert Path(corpus.file, "a.eaf").read_bytes() == elan("Português", "Glosa")
    assert [file.read_bytes() for file in Path("uploads/former").rglob("*.eaf")] == [elan()]


TEXTS = "O gato come peixe.\nA casa é grande.\n".encode()
GLOSSES = b"GATO PEIXE COMER\nCASA GRANDE\n"


def cues(lines):
    timed = enumerate(lines.decode().splitlines(), 1)
    return "".join(f"{n}\n00:00:0{n},000 --> 00:00:0{n},900\n{t}\n\n" for n, t in timed).encode()


@pytest.mark.parametrize(
    "files",
    [
        {"news.pt": TEXTS, "news.lgp": GLOSSES},
        {"b.txt": TEXTS, "a.txt": GLOSSES},
        {"talk.pt.srt": cues(TEXTS), "talk.lgp.srt": cues(GLOSSES)},
    ],
)
def test_a_corpus_in_two_files_is_taken_in_and_removed_as_one(eva, unbuilt, lexicon, files):
    tree, (text, glosses) = drop(eva, {**files, "words.csv": WORDS}), files
    assert tree.xpath("//input[@checked]/@aria-label")[:2] == [
        f"Text: {text}",
        f"Glosses: {glosses}",
    ]
    eva.press(tree, "Confirm")
    Project().align()
    assert Project().query("SELECT source, target FROM sentences WHERE number = 2") == [
        {"source": "A casa é grande.", "target": "CASA GRANDE"}
    ]
    assert "It takes the place" in eva.texts(drop(eva, files))[0]
    [corpus] = Project().config.corpora
    eva.post("/files", data={"action": "remove", "file": corpus.file})
    assert not lexicon() and not Project().config.corpora
    assert {file.name for file in Path("uploads/former").glob("*/*")} == set(files)


def test_two_texts_are_turned_round_by_the_ticks(eva, unbuilt):
    tree = drop(eva, {"a.txt": b"The cat eats.\nA big house.\n", "b.txt": TEXTS})
    tree = eva.press(tree, "Preview again", pair="pt-en")
    assert eva.texts(tree, "//li/p")[0] == "The cat eats."
    tree = eva.press(tree, "Preview again", **{"text-0": "b.txt", "gloss-0": "a.txt"})
    assert eva.texts(tree, "//li/p")[:2] == ["O gato come peixe.", "The cat eats."]
    eva.press(tree, "Confirm")
    [corpus] = Project().config.corpora
    assert (corpus.file, corpus.target_file) == ("uploads/b.txt", "uploads/a.txt")


def test_two_lists_are_not_kept_as_one_corpus(eva, unbuilt, lexicon):
    eva.press(drop(eva, {"a.txt": b"casa\tCASA\n", "b.txt": b"sol\tSOL\n"}), "Confirm")
    assert len(Project().config.dictionaries) == 2
    tree = drop(eva, {"c.txt": b"mar, sea\nrio, river\n", "d.txt": b"ar, air\nlua, moon\n"})
    tree = eva.press(tree, "Preview again", pair="pt-en", **{"kind-0": "dictionary"})
    eva.press(tree, "Confirm")
    Project().import_dictionary()
    assert {("mar", "sea"), ("lua", "moon")} <= set(lexicon())


@pytest.mark.parametrize(
    "files", [{"news.pt": TEXTS, "news.lgp": GLOSSES + b"SOL\n"}, {"news.pt": TEXTS}]
)
def test_a_side_that_is_short_or_missing_cannot_be_confirmed(eva, files):
    tree = eva.press(drop(eva, files), "Confirm")
    assert eva.texts(tree, "//p[@class='warning']") and not Path("lexforge.toml").exists()


def test_the_first_upload_sets_the_projects_pair(eva, unbuilt):
    eva.press(drop(eva, {"words.csv": b"word,gloss\nhouse,HOUSE\n"}), "Confirm", pair="en-bfi")
    assert Project().config.pair == "en-bfi"


def test_clips_named_by_gloss_become_videos_of_their_signs(eva, unbuilt):
    eva.press(drop(eva, {"AVÓ.mp4": b"film"}), "Confirm")
    Project().import_dictionary()
    assert eva.get(eva.page("/sign", gloss="AVÓ").xpath("//video/@src")[0]).data == b"film"


def test_a_broken_file_is_explained_and_cannot_be_confirmed(eva, elan):
    tree = eva.press(drop(eva, {"cut.eaf": elan()[:400]}), "Confirm")
    assert eva.texts(tree, "//p[@class='warning']") and not Path("lexforge.toml").exists()
    eva.press(tree, "Discard")
    assert not list(Path().rglob("*.eaf"))


def test_uploads_stay_inside_the_project_and_within_the_limit(filmed, visitor, monkeypatch):
    rui = visitor(filmed)
    drop(rui, {"../../../../out.csv": WORDS})
    assert [file.parent.parent.name for file in Path("..").rglob("out.csv")] == [".waiting"]
    for name in ("run.py", "lexforge.toml", ".hidden.csv", "..", "x" * 300 + ".csv"):
        drop(rui, {name: WORDS}, 400)
    drop(rui, {"a.csv": WORDS}, 403, headers={"Origin": "http://other.example"})
    assert rui.post("/files", headers={"Sec-Fetch-Site": "cross-site"}).status_code == 403
    assert rui.post("/files", data={"action": "remove", "file": "story.eaf"}).status_code == 400
    assert "500 MB" in rui.read("/files")[0]
    drop(rui, {"large.mp4": bytes(10**6)})
    monkeypatch.setattr(guards, "MAX_UPLOAD", 10**6)
    assert "At most 1 MB" in drop(rui, {"large.mp4": bytes(10**6)}, 413).text_content()
    assert len(list(Path("uploads/.waiting").iterdir())) == 2


def test_a_linked_folder_takes_no_upload(filmed, visitor):
    Path("../other").mkdir()
    Path("uploads").symlink_to("../other")
    drop(visitor(filmed), {"a.csv": WORDS}, 400)
    assert not list(Path("../other").iterdir())


def test_every_export_is_downloaded(filmed, visitor):
    rui = visitor(filmed)
    assert rui.page("/files").xpath("//select[@name='format']/option/@value") == list(FORMATS)
    for format in FORMATS:
        response = rui.get("/export", query_string={"format": format})
        assert response.headers["Content-Disposition"].startswith("attachment; filename=pt-lgp.")
        assert response.data[:2] in (b"PK", b"PA") or b"COMER" in response.data, format
    rui.decide("accept", "sol", "SOL")
    text = rui.get("/export?format=tsv&entries=accepted").text
    assert "SOL" in text and "COMER" not in text


def test_a_downloaded_sheet_comes_back_reviewed(ana, project, lexicon):
    lines = ana.get("/export?format=csv").data.decode("utf-8-sig").splitlines()
    header, *rows = csv.reader(line for line in lines if not line.startswith("#"))
    [row] = [row for row in rows if {"casa", "CASA"} <= set(row)]
    row[header.index("status")] = "rejected"
    csv.writer(sheet := io.StringIO()).writerows([header, *rows])
    tree = drop(ana, {"rev.csv": sheet.getvalue().encode()})
    assert ana.texts(tree, "//main//li") == ["Rejected casa → CASA was candidate"]
    ana.press(tree, "Confirm")
    assert lexicon()["casa", "CASA"] == "rejected" and Path("uploads/reviewed/rev.csv").exists()
    assert project.query("SELECT reviewer FROM decisions") == [{"reviewer": "Ana"}]
