import subprocess
import sys

import pytest
from lxml import html

from lexforge import Project
from lexforge.web.app import create_app

ACCEPT = {"action": "accept", "source": "casa", "target": "CASA"}


@pytest.fixture
def client(project):
    return create_app(project).test_client()


def page(client, path, **query):
    response = client.get(path, query_string=query)
    assert response.status_code == 200
    return html.fromstring(response.text)


def texts(tree, path):
    return [" ".join(node.text_content().split()) for node in tree.xpath(path)]


def test_search_ignores_case_and_accents_and_sorts_as_portuguese(client, project):
    for word in ("zzeza", "zzéda", "zzeca"):
        project.accept(word, "ZÉ")
    listed = " ".join(texts(page(client, "/search", q="ZZE"), "//main"))
    assert listed.index("zzeca") < listed.index("zzéda") < listed.index("zzeza")
    assert "zzéda" in texts(page(client, "/search", q="ze", side="target"), "//main")[0]


@pytest.mark.parametrize(
    ("query", "found", "not_found"),
    [
        ("gatos", "gato", "peixe"),
        ("comeram", "comer", "gato"),
        ("comer*", "comer", "gato"),
        ("g?to", "gato", "gatinho"),
        ("*ÇÃO", "coração", "cão gato"),
        ("ga*", "gato", "amiga"),
    ],
)
def test_search_finds_lemmas_and_takes_wildcards(ana, project, query, found, not_found):
    project.accept(not_found, "X")
    words = ana.read("/search", "//dl[@class='headwords']//dt/a", q=query, side="source")
    assert found in words and not_found not in words and "comeram" not in words


def test_searches_follow_words_that_decisions_add_and_withdraw(ana, project):
    def found(query, side):
        return ana.read("/search", "//dl[@class='headwords']//dt/a[1]", q=query, side=side)

    assert found("zzz*", "source") == found("zzz*", "target") == []
    assert "devorar" in found("devorar", "source")
    project.accept("zzzb", "ZZZ")
    project.accept("zzzá", "ZZZ")
    project.reject("comer", "COMER")
    assert found("zzz*", "source") == ["zzzá", "zzzb"] and not found("devorar", "source")
    project.undo()
    project.undo()
    assert found("zzz*", "source") == ["zzzb"] and found("zzz*", "target") == ["ZZZ"]
    assert "devorar" in found("devorar", "source")
    assert ana.read("/search", "//p[@class='chips']/a", q="peixxe")[0] == "peixe"


def test_a_regular_expression_is_searched_for_as_text(ana):
    assert not ana.read("/search", "//dl[@class='headwords']//dt", q=".*(")


def test_the_letter_index_takes_accented_words_under_their_letter(ana, project):
    for word in ("ýz", "yb", "ýa"):
        project.accept(word, "X")
    tree = ana.page("/search")
    [address] = tree.xpath("//nav[@class='letters']/a[.='Y']/@href")
    words = ana.read(address, "//main//dt/a")
    assert [word for word in words if len(word) == 2] == ["ýa", "yb", "ýz"]
    assert {word[0].lower() for word in words} == {"y", "ý"}


def test_a_pair_of_spoken_languages_and_one_from_signs_have_their_pages(ana, project):
    project.accept("PAPAR", "papar", pair="lgp-en")
    for pair, source, target in (("es-pt", "perro", "cão"), ("lgp-en", "PAPAR", "papar")):
        for path in ("/", "/search", "/review", "/disputes", "/files"):
            assert ana.read(path, "//header//*[@class='menu']/summary", pair=pair)
        assert ana.read("/entry", "//h1", pair=pair, source=source) == [f"{source} → {target}"]
        assert target in ana.read("/translate", "//samp", pair=pair, text=source)[0].lower()
    assert ana.read("/sign", "//*[@class='what']/a", pair="lgp-en", gloss="PAPAR") == ["papar"]
    assert "Signs" not in ana.read("/", "//header/nav", pair="es-pt")[0]


def test_a_whole_translation_is_kept_given_and_undone(ana, project):
    text = "O gato come peixe."
    tree = ana.press(
        ana.page("/translate", text=text), "Save translation", target="PEIXE GATO PAPAR"
    )
    assert ana.texts(tree, "//samp") == [project.translate(text).text] == ["PEIXE GATO PAPAR"]
    assert "Translated by Ana" in ana.texts(tree)[0]
    assert ana.texts(ana.press(tree, "Undo"), "//samp") == ["GATO PEIXE COMER"]


def test_the_page_translates_as_the_command_does_after_a_rename(ana, project):
    ana.decide("rename", gloss="COMER", name="COMER_1")
    text = "Ontem o presidente não comeu no banco da escola."
    assert ana.read("/translate", "//samp", text=text) == [project.translate(text).text]
    assert "COMER_1" in project.translate(text).text


def test_pages_of_words_do_not_overlap(client):
    first, second = (texts(page(client, "/search", page=n), "//main//a") for n in (1, 2))
    assert "abrir" in first and "abrir" not in second and len(second) > 20


def test_an_entry_shows_its_evidence_round_trip_sentences_and_history(client, project):
    project.accept("maçã", "MAÇÃ", note="seen in class")
    tree = page(client, "/entry", source="maçã", target="MAÇÃ")
    [text] = texts(tree, "//main")
    assert "Linked in 5 of the word's 5 uses" in text and "maçã ↩" in text
    assert "seen in class" in text and "hmm" not in text
    assert {"maçãs", "MAÇÃ"} <= set(texts(tree, "//mark"))


def test_the_queue_is_filtered(client):
    queue = texts(
        page(client, "/review", method="pivot", max=0.49), "//nav[@class='card queue']//li"
    )
    assert {item.split()[0] for item in queue} == {"quadra", "coração", "macaco"}


def test_users_text_stays_text_on_every_page(client, project):
    word = "<script>x</script><b id=own>"
    client.post("/reviewer", data={"name": word})
    client.post("/decisions", data={"action": "add", "source": word, "target": "X", "note": word})
    for path, query in [
        ("/", {}), ("/search", {"q": word}), ("/entry", {"source": word}),
        ("/review", {"status": "accepted"}), ("/translate", {"text": word}),
        ("/concordance", {"q": word}), ("/sign", {"gloss": "X"}),
        ("/review", {"status": "accepted", "view": "list"}), ("/watch", {"gloss": word}),
        ("/reviewer", {}),
    ]:  # fmt: skip
        tree = page(client, path, **query)
        assert not tree.xpath("//*[@id='own'] | //body//script")
        assert word in tree.text_content() + "".join(tree.xpath("//@value")), path


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "same-site"}, 403),
        ({"Host": "other.example"}, 403),
        ({"Origin": "http://localhost"}, 303),
    ],
)
def test_only_its_own_pages_may_write(client, lexicon, headers, status):
    assert client.post("/decisions", data=ACCEPT, headers=headers).status_code == status
    assert (lexicon()["casa", "CASA"] == "accepted") == (status == 303)


def test_bad_requests_are_explained(client):
    assert client.get("/", headers={"Host": "other.example"}).status_code == 403
    large = client.post("/decisions", data=ACCEPT | {"note": "x" * 300_000})
    assert large.status_code == 413 and "<code>lexforge import</code>" in large.text
    assert "is not a score" in client.get("/review?min=much").text
    elsewhere = client.post("/decisions", data=ACCEPT | {"next": "//other.example"})
    assert elsewhere.location.startswith("/entry?")


def test_commands_can_write_between_pages(client):
    page(client, "/")
    subprocess.run(
        [sys.executable, "-m", "lexforge", "review", "reject", "casa", "CASA"], check=True
    )
    assert "1 rejected" in texts(page(client, "/"), "//main")[0]


def test_with_no_store_it_says_how_to_make_one(run):
    assert "lexforge build" in create_app(Project()).test_client().get("/").text
