import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexforge.errors import InputError
from lexforge.formats.dictionaries.files import read_dictionary
from lexforge.languages import Pair

SMALL = """$DIC1 = {
  "casa" => { count => 10, trans => { "house" => 0.75, "(none)" => 0.25, }, },
  "cão" => { count => 90, trans => { "dog" => 1.0, }, },
};
"""
LARGE = """use utf8;
$DIC1 = {
  "casa" => { count => 300, trans => { "house" => 0.5, "home" => 0.5 } },
  "gato" => { count => 700, trans => { "cat" => 0.9 } },
};
"""


def dumped(text, word):
    """A word's count and probabilities in the first dictionary of a dump."""
    count, body = re.search(rf'"{word}" => {{\s+count => (\d+),(.*?)\n    }}', text, re.S).groups()
    return int(count), {w: float(p) for w, p in re.findall(r'"(.+?)" => ([\d.]+),', body)}


@pytest.fixture
def read(tmp_path):
    def read(text):
        (tmp_path / "a.dmp").write_text(text, "utf-8")
        return read_dictionary(tmp_path / "a.dmp", Pair("pt", "en")).entries

    return read


@pytest.mark.parametrize("through_exports", [False, True])
def test_dictionaries_add_by_the_papers_formula(run, through_exports):
    for name, text in (("small", SMALL), ("large", LARGE)):
        Path(f"{name}.dmp").write_text(text, "utf-8")
        if through_exports:
            run("import", f"{name}.dmp", "--pair", "pt-en", "--db", f"{name}.duckdb")
            run("export", "-o", f"{name}.dmp", "--db", f"{name}.duckdb")
        run("import", f"{name}.dmp", "--pair", "pt-en")
    total = run("export", "--format", "natools").stdout
    # "casa" is 10/100 of one corpus and 300/1000 of the other, so they weigh 0.1 and 0.3:
    # house = (0.75 × 0.1 + 0.5 × 0.3) / 0.4, home = 0.5 × 0.3 / 0.4, none = 0.25 × 0.1 / 0.4.
    assert dumped(total, "casa") == (310, {"house": 0.5625, "home": 0.375, "(none)": 0.0625})
    assert dumped(total, "gato") == (700, {"cat": 0.9})

    Path("total.dmp").write_text(total, "utf-8")
    run("import", "total.dmp")
    assert run("export", "--format", "natools").stdout == total


def test_corpora_aligned_separately_add_up(run):
    corpora = {
        "a": "casa azul\tblue house\ncasa velha\told house\ncéu azul\tblue sky\n" * 5,
        "b": "casa nova\tnew home\ncasa\thome\nvida nova\tnew life\nvida\tlife\n" * 10,
    }
    apart = []
    for name, text in corpora.items():
        Path(f"{name}.tsv").write_text(text, "utf-8")
        for db in (f"{name}.duckdb", "lexforge.duckdb"):
            run(
                "align", f"{name}.tsv", "--pair=pt-en", "--tokenized", "--model=natools", "--db", db
            )
        apart.append(
            dumped(run("export", "--format=natools", "--db", f"{name}.duckdb").stdout, "casa")
        )
    count, row = dumped(run("export", "--format", "natools").stdout, "casa")
    # "casa" is a third of either corpus, so they weigh the same.
    assert count == apart[0][0] + apart[1][0]
    assert row["house"] == pytest.approx(apart[0][1]["house"] / 2, abs=1e-5)
    assert row["home"] == pytest.approx(apart[1][1]["home"] / 2, abs=1e-5)


def test_escapes_are_read_and_the_null_translation_is_no_entry(read):
    entries = read(SMALL.replace("cão", r"US\$ \@ \"x\" \\ \x{e3}"))
    assert [(e.source, e.target) for e in entries] == [("casa", "house"), ('US$ @ "x" \\ ã', "dog")]


def test_a_word_seen_once_is_not_usable(read):
    assert [e.usable for e in read(SMALL.replace("90", "1"))] == [True, False]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("=> 90", '=> print("hello")', "a.dmp:3: print is not a count"),
        ("};\n", '};\nprint "hello";', "a.dmp:5: expected a dictionary"),
        ("1.0", "1.5", "a.dmp:3: 1.5 is not a probability"),
        ("1.0", "{ a => " * 5000, "a.dmp:3: expected a number"),
        ("};\n", "", "found the end of the file"),
    ],
    ids=["call", "statement", "range", "depth", "cut short"],
)
def test_anything_but_data_is_refused(read, old, new, message):
    with pytest.raises(InputError, match=message):
        read(SMALL.replace(old, new))


PIECES = [
    "",
    "{",
    "}",
    '"',
    "\\",
    "=>",
    ",",
    ";",
    "nan",
    "1e999",
    "-1",
    "0",
    "#",
    "\\x{d800}",
    "$a",
]


@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, 90), st.sampled_from(PIECES)), max_size=3))
def test_any_damage_gives_entries_or_a_message(read, edits):
    tokens = re.findall(r"[\w.]+|=>|\s+|.", SMALL)
    for place, piece in edits:
        tokens[place % len(tokens)] = piece
    try:
        entries = read("".join(tokens))
    except InputError as error:
        assert error.path.name == "a.dmp"
    else:
        assert all(0 <= e.score <= 1 and e.source.encode() and e.target.encode() for e in entries)
