"""What a grammar file can say, tried on English, and how a wrong one is refused."""

import pytest

from lexforge.errors import InputError
from lexforge.formats.corpora.conllu import read_conllu
from lexforge.formats.grammar.reader import read_grammar
from lexforge.translate.paraphrase import Paraphraser
from lexforge.translate.translator import Knowledge, Translator

PARAPHRASES = """kind	phrase	paraphrase	where
short	pls|plz	please
phrase	out of order	broken
idiom	kick the bucket	die
sense	bank	shore	child(lemma=river)
"""
GRAMMAR = r"""
default_order = "source"
[paraphrase]
language = "en"
files = ["plain.tsv"]
literal = "deprel=amod"
warn = "means <paraphrase>"
[words.hours]
two = "2"
[shapes]
hour = '@hours|\d+'
[[rewrite]]
name = "clock"
cues = "past"
find = 'half past (@hour)'
put = "<hours 1>:30"
"""


@pytest.fixture
def grammar(tmp_path):
    def grammar(text=GRAMMAR, **files):
        for name, content in {"plain.tsv": PARAPHRASES, "main.toml": text, **files}.items():
            (tmp_path / name).write_text(content, "utf-8")
        return read_grammar(tmp_path / "main.toml")

    return grammar


@pytest.fixture
def translate(grammar, conllu, tmp_path):
    def translate(words, more=""):
        (tmp_path / "in.conllu").write_text(conllu(words), "utf-8")
        [sentence] = read_conllu(tmp_path / "in.conllu")
        translator = Translator(Knowledge(grammar=grammar(GRAMMAR + more)))
        return translator.translate(sentence.text, [sentence])

    return translate


@pytest.mark.parametrize(
    ("text", "plain"),
    [
        ("Pls wait, the lift is out of order", "Please wait, the lift is broken"),
        ("at half past two or half past 11", "at 2:30 or 11:30"),
        ("the PLS office has plsants", "the PLS office has plsants"),
        ("behalf past two", "behalf past two"),
    ],
)
def test_text_is_put_in_plain_words(grammar, text, plain):
    assert Paraphraser(grammar()).plain(text) == plain


def test_an_idiom_is_found_across_other_words(translate):
    result = translate(
        "He//PRON/2/nsubj kicked/kick/VERB/0/root suddenly//ADV/2/advmod the//DET/5/det"
        " bucket//NOUN/2/obj"
    )
    assert result.text == "HE DIE SUDDENLY"
    assert [warning.message for warning in result.warnings] == ["means die"]


def test_an_idiom_is_not_found_in_a_literal_use(translate):
    result = translate("Kick//VERB/0/root the//DET/3/det bucket//NOUN/1/obj red//ADJ/3/amod")
    assert (result.text, result.warnings) == ("KICK THE BUCKET RED", [])


def test_a_sense_holds_only_where_its_pattern_does(translate):
    assert translate("river//NOUN/2/compound bank//NOUN/0/root").text == "RIVER SHORE"
    assert translate("blood//NOUN/2/compound bank//NOUN/0/root").text == "BLOOD BANK"


def test_a_repair_comes_before_idioms_are_sought(translate):
    words = "kikt//VERB/0/root the//DET/3/det bucket//NOUN/1/obj"
    repair = '[[repair]]\nname = "slip"\nmatch = "form=kikt"\nset = { lemma = "kick" }'
    assert (translate(words).text, translate(words, repair).text) == ("KIKT THE BUCKET", "DIE")


def test_a_rule_sees_what_earlier_rules_changed_and_may_warn_and_doubt(translate):
    rules = """
[[rule]]
name = "rename"
match = "lemma=cat"
set = { lemma = "lion" }
[[rule]]
name = "danger"
match = "child(lemma=lion #rename)"
warn = "<lemma> is risky"
doubt = 0.9
"""
    result = translate("feed//VERB/0/root cat//NOUN/1/obj", rules)
    assert [(w.kind, w.message, w.source) for w in result.warnings] == [
        ("danger", "feed is risky", "feed")
    ]
    assert (result.text, result.doubts) == ("FEED LION", [0])


RULE = '[[rule]]\nname = "a"\nmatch = "root"\n'


@pytest.mark.parametrize(
    ("text", "files", "said"),
    [
        ('include = ["none.toml"]', {}, "main.toml:1: .*no file 'none.toml'"),
        ('include = ["more.toml"]', {"more.toml": f"\n{RULE}dorp = true"}, "more.toml:2: .*drop"),
        (
            'include = ["more.toml"]',
            {"more.toml": 'include = ["main.toml"]'},
            "more.toml:1: .*include",
        ),
        (f"{RULE}doubt = 2", {}, "main.toml:1: .*from 0 to 1"),
        ('[[rewrite]]\nname = "a"\nfind = "("', {}, "main.toml:1: .*not a regular expression"),
        ('[[rewrite]]\nname = "a"\nfind = "a"\nput = "<1>"', {}, "no group 1"),
        ('[[rewrite]]\nname = "a"\nfind = "@days"', {}, "unknown list or shape 'days'"),
        (GRAMMAR, {"plain.tsv": "idiom\tkick it\n"}, "plain.tsv:1: .*its paraphrase"),
        (GRAMMAR, {"plain.tsv": "\nidoim\ta b\tc\n"}, "plain.tsv:2: .*Did you mean idiom"),
        (GRAMMAR, {"plain.tsv": "phrase\ta b\tc\troot\n"}, "plain.tsv:1: .*Make it a sense"),
    ],
)
def test_a_wrong_grammar_is_refused_with_its_file_and_line(grammar, text, files, said):
    with pytest.raises(InputError, match=said):
        grammar(text, **files)
