"""Learned rules, grammar files and scoring."""

import json
import subprocess
import sys
from itertools import product
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexforge import Project
from lexforge.errors import InputError
from lexforge.formats.grammar.reader import parse_grammar

NOUNS, VERBS = ("gato", "menino", "homem", "médico"), {"vê": "VER", "ajuda": "AJUDAR"}


def corpus(order, count=None):
    rows = [
        f"O {s} {verb} o {o}.\t" + order.format(S=s.upper(), V=VERBS[verb], O=o.upper())
        for s, o, verb in product(NOUNS, NOUNS, VERBS)
        if s != o
    ]
    Path("corpus.tsv").write_text("\n".join(rows[:count]), "utf-8")
    return "corpus.tsv"


def test_an_order_is_learned_with_its_counts_and_serves_unseen_structures(run):
    run("learn", corpus("{O} {S} {V}"), "-o", "rules.tsv")
    assert "constituents\tdeclarative\tS V O\tO#3 S#1 V#2\t24\t24" in Path("rules.tsv").read_text()
    assert run("translate", "--order", "learned", "O pai vê o cão.").stdout == "CÃO PAI VER\n"
    # No question was seen, so the nearest rule serves.
    Path("translator").mkdir()
    Path("lexforge.toml").write_text('pair = "pt-lgp"')
    Path("translator/pt-lgp.rules.tsv").write_text(
        "kind\tsentence_type\tpattern\tresult\tcount\ttotal"
    )
    assert run("translate", "--order", "learned", "O pai vê o cão?").stdout == "{CÃO PAI VER}(q)\n"
    assert run("translate", "O pai vê o cão.").stdout == "CÃO PAI VER\n"
    assert run("translate", "--order", "sov", "O pai vê o cão.").stdout == "PAI CÃO VER\n"


def test_a_thin_rule_overrides_nothing(run):
    text = ("translate", "--order", "learned", "O pai vê o cão.")
    before = run(*text).stdout
    run("learn", corpus("{V} {O} {S}", 4))
    assert run(*text).stdout == before


def test_annotated_constituents_teach_order_where_links_cannot(run):
    rows = [
        f"O {s} vê o {o}.\tA{s}{o} B{s}{o} C{s}{o}\tV ARG_INT ARG_EXT"
        for s, o in product(NOUNS, NOUNS)
    ]
    Path("a.tsv").write_text(
        "pt\tlgp\tconstituents\n" + "\n".join(rows).replace("\tV ", "\tPRED "), "utf-8"
    )
    run("learn", "a.tsv")
    assert Project().query("SELECT result, count FROM rules WHERE pattern = 'S V O'") == [
        {"result": "V#2 O#3 S#1", "count": 16}
    ]


def test_a_lexicon_and_rules_translate_with_no_parser_or_grammar(run):
    nouns, adjectives = ["kam", "lor", "sif", "bet", "nuv"], ["ruo", "mia", "gei"]
    rows = [
        f"ta {adjective} {noun} {verb}\t{noun.upper()} {adjective.upper()} {verb.upper()}"
        for noun, adjective, verb in product(
            nouns, adjectives, ["dux", "pol", "wim", "fez", "hob", "jyr"]
        )
    ]
    Path("a.tsv").write_text("\n".join(rows[1:]))
    for command in ("align", "learn"):
        run(command, "a.tsv", "--pair", "xyz-sgn")
    assert run("translate", "--pair", "xyz-sgn", "ta ruo kam dux").stdout == "KAM RUO DUX\n"


GRAMMAR = """\
[roles]
subject = "deprel=nsubj"
object = "deprel=obj"

[[order]]
name = "one"
chain = "subject < object < head"

[[rule]]
name = "article"
match = "upos=DET"
drop = true
"""


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        (
            '[[order]]\nname = "two"\nchain = "head < subject"',
            ["my.toml:13:", "cycle", "one", "two"],
        ),
        ('[[rule]]\nname = "x"\nmatch = "upos=NOUNS"', ["my.toml:13:", "Did you mean NOUN?"]),
        ('[[rule]]\nname = "x"\nmatch = "child(first"', ["my.toml:13:", "never closed"]),
        ("drop true", ["my.toml:13:", "TOML"]),
    ],
)
def test_a_mistake_in_a_grammar_is_placed(run, addition, message):
    Path("my.toml").write_text(GRAMMAR + addition)
    error = run("translate", "--grammar", "my.toml", "Olá", status=1).stderr
    assert all(part in error for part in message), error


PIECES = [*'"[]=<>()!$#@|/~\n ', "or", "child(", "head", "true", "1", "add", "[marks]", "when"]


@given(
    st.lists(
        st.tuples(st.integers(0, len(GRAMMAR)), st.integers(0, 6), st.sampled_from(PIECES)),
        max_size=4,
    )
)
def test_any_damage_gives_a_grammar_or_a_message(edits):
    text = GRAMMAR
    for place, length, piece in edits:
        text = text[:place] + piece + text[place + length :]
    try:
        assert len(parse_grammar(text).rules) <= 1
    except InputError as error:
        assert error.remedy


def test_scores_agree_with_the_reference_scorer(run, shared):
    files = shared / "lgp/gold-dev.ep2lgp-output.txt", shared / "lgp/gold-dev.tsv"
    scorer = shared.parent / "tools/score.py"
    expected = json.loads(subprocess.check_output([sys.executable, scorer, "gloss", *files]))
    found = json.loads(run("evaluate", "translation", *files, "--format", "json").stdout)
    assert {name: found[name] for name in expected} == expected
