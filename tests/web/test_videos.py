"""Which stretch of which file a page offers, and which files are served."""

from pathlib import Path

import pytest


@pytest.fixture
def rui(filmed, visitor):
    return visitor(filmed, "Rui")


def takes(tree):
    times = ("start", "end", "from", "to")
    found = tree.xpath("//ol[@class='takes']/li")
    return [tuple(float(li.get(f"data-{time}", -1)) for time in times) for li in found]


def test_each_use_is_offered_with_its_sentence_on_the_videos_clock(rui):
    uses = [(3, 3.6, 3, 5.4), (10.4, 11, 9, 11.8)]
    assert sorted(takes(rui.page("/sign", gloss="GATO"))) == uses
    assert sorted(takes(rui.page("/entry", source="gato", target="GATO"))) == uses
    assert sorted(takes(rui.page("/review", source="gato", target="GATO"))) == uses


def test_an_entry_plays_first_the_use_that_has_its_word(rui):
    for word, start in (("peixe", 3), ("cão", 10.4)):
        assert takes(rui.page("/entry", source=word, target="GATO"))[0][0] == start


def test_a_line_of_a_concordance_plays_its_own_use(rui):
    tree = rui.page("/concordance", q="GATO")
    [address] = tree.xpath("//li[contains(., 'O cão')]//a[@class='play']/@href")
    assert takes(rui.page(address)) == [(10.4, 11, 9, 11.8)]


def test_a_renamed_sign_keeps_its_videos(rui):
    rui.decide("rename", gloss="CASA", name="CASA_1")
    assert takes(rui.page("/sign", gloss="CASA")) == [(5, 5.5, -1, -1)]
    assert rui.page("/search", q="casa").xpath("//a[@class='play'][contains(@href, 'CASA_1')]")


def test_ranges_are_served(rui):
    response = rui.get("/video?at=media/dictionary.webm", headers={"Range": "bytes=2-4"})
    assert (response.status_code, response.data) == (206, b"234")
    assert response.headers["Content-Range"] == "bytes 2-4/10" and response.mimetype == "video/webm"


@pytest.mark.parametrize(
    "location",
    [
        "media/unnamed.webm",
        "lexforge.toml",
        "lexforge.duckdb",
        "media/../media/dictionary.webm",
        "https://signs.example/sol.mp4",
        "",
    ],
)
def test_only_videos_that_the_store_names_are_served(rui, location):
    assert rui.get("/video", query_string={"at": location}).status_code == 404


def test_a_video_outside_the_project_plays_once_its_folder_is_set(rui):
    outside = Path("../elsewhere").resolve()
    outside.mkdir()
    (outside / "mar.webm").write_bytes(b"mar")
    Path("media/mar.webm").symlink_to(outside / "mar.webm")
    assert rui.get("/video?at=../elsewhere/mar.webm").status_code == 404
    [text] = rui.read("/sign", gloss="MAR")
    assert (
        "mar.webm was not found" in text and f"{outside}/mar.webm" in text and "media = [" in text
    )
    Path("lexforge.toml").write_text(f'media = ["{outside}"]\npair = "pt-lgp"\n')
    assert rui.get("/video?at=../elsewhere/mar.webm").data == b"mar"


def test_an_old_format_says_how_to_convert_it_and_the_converted_file_is_found(rui):
    assert 'ffmpeg -i "lua.mpg"' in rui.read("/sign", gloss="LUA")[0]
    Path("media/lua.mp4").write_bytes(b"lua")
    [address] = rui.page("/sign", gloss="LUA").xpath("//video/@src")
    assert rui.get(address).data == b"lua"


def test_a_remote_video_is_only_a_link(rui):
    tree = rui.page("/sign", gloss="SOL")
    assert tree.xpath("//a[@href='https://signs.example/sol.mp4']")
    assert not tree.xpath("//video | //*[@data-src]")


def test_a_guess_is_marked_among_a_sentences_clips(rui):
    tree = rui.page("/watch?gloss=CASA&gloss=GATO&gloss=XPTO&guess=GATO")
    assert rui.texts(tree, "//ol[@class='takes']/li") == ["CASA", "GATO guess", "XPTO no video"]
