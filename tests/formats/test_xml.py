import gzip

import pytest

from lexforge.errors import InputError
from lexforge.formats import xml

READERS = {
    "whole": lambda path: [xml.text(w) for w in xml.descendants(xml.parse(path), "w")],
    "streaming": lambda path: [xml.text(w) for w in xml.iter_elements(path, "w")],
}


@pytest.fixture(params=READERS)
def words(request, tmp_path):
    def read(content):
        path = tmp_path / "some words.xml"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return READERS[request.param](path)

    return read


@pytest.mark.parametrize(
    ("declared", "saved", "word"),
    [
        ("UTF-8", "utf-8-sig", "avó"),
        ("UTF-8", "utf-16", "avó"),
        ("UTF-8", "cp1252", "avó"),
        ("UTF-16", "utf-8", "avó"),
        ("ISO-8859-1", "utf-8", "avó"),
        ("ISO-8859-2", "iso8859-2", "żółw"),
        ("ISO-8859-2", "utf-8", "żółw"),
    ],
)
def test_text_survives_being_saved_again(words, declared, saved, word):
    document = f'\n<?xml version="1.0" encoding="{declared}"?>\r\n<d><w>{word}</w></d>'
    assert words(document.encode(saved)) == [word]


def test_packed_namespaced_and_decomposed_text_is_read(words):
    document = '<d xmlns="urn:x"><w>avo&#769;<!-- no --></w><w> a\n <b>b</b></w></d>'
    assert words(gzip.compress(document.encode())) == ["avó", "a b"]


def test_a_small_internal_entity_is_expanded(words):
    assert words('<!DOCTYPE d [<!ENTITY c "ção">]><d><w>na&c;</w></d>') == ["nação"]


def test_an_external_entity_is_refused(words, tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("private")
    with pytest.raises(InputError, match=r"words.xml:2: the entity &e; is external"):
        words(f'<!DOCTYPE d [<!ENTITY e SYSTEM "{other.as_uri()}">]>\n<d><w>&e;</w></d>')


@pytest.mark.parametrize(
    "doctype", ['<!DOCTYPE d SYSTEM "{}">', '<!DOCTYPE d [<!ENTITY % p SYSTEM "{}"> %p;]>']
)
def test_an_external_dtd_is_not_opened(words, tmp_path, doctype):
    dtd = tmp_path / "other.dtd"
    dtd.write_text('<!ENTITY e "private">')
    with pytest.raises(InputError, match="external or not defined"):
        words(doctype.format(dtd.as_uri()) + "<d><w>&e;</w></d>")


def test_a_missing_dtd_does_no_harm(words):
    assert words('<!DOCTYPE d SYSTEM "absent.dtd"><d><w>a</w></d>') == ["a"]


def test_nested_entity_bombs_are_refused(words):
    levels = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
    with pytest.raises(InputError, match="entities expand"):
        words(f'<!DOCTYPE d [<!ENTITY e0 "ha">{levels}]><d><w>&e9;</w></d>')


def test_one_large_entity_used_many_times_is_refused(words):
    with pytest.raises(InputError, match="entities expand"):
        words(f'<!DOCTYPE d [<!ENTITY e "{"a" * 50_000}">]><d>{"<w>&e;</w>" * 5000}</d>')


def test_depth_is_limited(words):
    assert words("<d>" * 200 + "<w>a</w>" + "</d>" * 200) == ["a"]
    with pytest.raises(InputError, match="nested more than 256 deep"):
        words("<d>" * 300 + "<w>a</w>" + "</d>" * 300)


def test_size_is_limited(words, monkeypatch):
    monkeypatch.setattr(xml, "MAX_TAGS", 1000)
    with pytest.raises(InputError, match="more than 1,000 XML tags"):
        words("<d>" + "<a/>" * 2000 + "</d>")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<d>\n<w>a</w>\n<w>b</d>", "words.xml:3: is not well-formed"),
        ("<d>\n<w>a</w>", "not well-formed"),
        ("<d>\n<w>a&nbsp;b</w></d>", "words.xml:2: the entity &nbsp;"),
        (" \n", "empty"),
    ],
)
def test_broken_files_are_refused_with_their_line(words, content, message):
    with pytest.raises(InputError, match=message):
        words(content)
