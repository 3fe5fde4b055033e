import re
from pathlib import Path

import pytest
from babel.messages.pofile import read_po, write_po

from lexforge.align.judging import grounds
from lexforge.expand import odds
from lexforge.records import METHODS
from lexforge.web import extraction, locales, sayings, wording


def language(visitor, accepted, path="/translate"):
    text = visitor.get(path, headers={"Accept-Language": accepted}).text
    return re.search(r'<html lang="(.+?)"', text)[1]


@pytest.mark.parametrize(
    ("accepted", "shown"),
    [
        ("pt-PT,pt;q=0.9,en;q=0.8", "pt-PT"),
        ("pt-BR,en;q=0.8", "pt-PT"),
        ("en-GB,pt;q=0.9", "en"),
        ("fi,pt;q=0.5", "pt-PT"),
        ("fi", "en"),
    ],
)
def test_the_browsers_language_is_used(ana, accepted, shown):
    assert language(ana, accepted) == shown


def test_the_switch_outranks_the_browser_and_keeps_the_page(ana):
    [switch] = ana.page("/search", q="casa").xpath("//a[.='Português']/@href")
    assert ana.read(switch, "//h1") == ["Pesquisa de «casa»"]
    assert language(ana, "en") == "pt-PT"


def test_portuguese_has_every_message_with_the_same_values():
    with (locales.FOLDER / "pt.po").open("rb") as file:
        catalogue = read_po(file)
    for wanted in (message for message in extraction.template() if message.id):
        found = catalogue.get(wanted.id, wanted.context)
        assert found and found.string and all(found.string), wanted.id
        values = [set(re.findall(r"%\(\w+\)s", str(text))) for text in (wanted.id, found.string)]
        assert values[0] == values[1], wanted.id


def test_evidence_numbers_and_errors_are_in_portuguese(ana, project):
    why = "//ul[@class='evidence']/li/p"
    text = " ".join(ana.read("/entry", why, source="maçã", target="MAÇÃ", lang="pt"))
    assert "Há ligação em 5 das 5 ocorrências da palavra." in text and re.search(r"0,\d\d", text)
    assert "(espanhol)" in " ".join(ana.read("/review", why, method="pivot"))
    assert "» como sinónimo de «" in " ".join(ana.read("/review", why, method="synonym"))
    assert "não é um valor de confiança" in ana.get("/review?min=x").text
    assert "já tem esse nome" in ana.decide("rename", gloss="CASA", name="CASA", status=400).text


def test_every_method_and_every_clue_has_its_words():
    named = {name for name, clue in odds.CLUES.items() if clue.side != odds.BASE}
    assert not {*named, *grounds.FOR, *grounds.AGAINST} - set(sayings.CLUES)
    assert set(METHODS) == set(wording.METHODS)


def test_a_third_language_is_one_file_in_the_project(ana):
    path = Path("locale/es.po")
    assert extraction.update(path) > 400
    with path.open("rb") as file:
        catalogue = read_po(file)
    catalogue["Translate"].string = "<b>Traducir"
    catalogue["%(language)s text"].string = "Texto en %(idioma)s"
    with path.open("wb") as file:
        write_po(file, catalogue)
    assert language(ana, "es-MX") == "es"
    tree = ana.page("/translate", lang="es")
    assert ana.texts(tree, "//h1") == ["<b>Traducir"] and "PT text" in ana.texts(tree)[0]
