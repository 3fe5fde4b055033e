"""Nothing is lost, doubled or invented except by a named rule."""

import random
import re
from collections import Counter
from functools import cache

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexforge import Project
from lexforge.formats.corpora.conllu import read_conllu

CONTENT = ("NOUN", "PROPN", "VERB", "ADJ", "ADV", "NUM")
NEGATIVE_WORDS = {
    "não",
    "nao",
    "nunca",
    "jamais",
    "nem",
    "nada",
    "ninguém",
    "nenhum",
    "nenhuma",
    "nenhuns",
    "nenhumas",
    "sem",
    "tampouco",
}
NEGATIVE_SIGN = re.compile(r"\b(NÃO|NUNCA|JAMAIS|NEM|NADA|NINGUÉM|NENHU\w+|SEM|TAMPOUCO)\b")


@cache
def treebank(path):
    return list(read_conllu(path))


@pytest.fixture(params=["sov", "svo", "learned", "source"])
def translated(request, shared, tmp_path):
    sentences = treebank(shared / "treebanks/pt/pt_bosque-dev.conllu.xz")
    sample = random.Random(request.param).sample(sentences, 400)
    return list(zip(sample, Project(tmp_path).translate(sample, order=request.param), strict=True))


def test_each_content_word_is_signed_or_dropped_by_a_named_rule(translated):
    for sentence, result in translated:
        places = [(item.start, item.end) for item in result.glosses]
        places += [(item.start, item.end) for item in result.dropped if item.rule]
        for word in sentence.words:
            if word.upos in CONTENT and any(map(str.isalnum, word.form)):
                assert any(a <= word.start and word.end <= b for a, b in places), (
                    word,
                    result.text,
                )


def test_no_word_is_signed_twice_without_a_rule_or_an_entry(translated):
    for sentence, result in translated:
        words = Counter((word.start, word.end) for word in sentence.words)
        signs = Counter((g.start, g.end) for g in result.glosses if not (g.rules or g.entry))
        assert not signs - words, result.text


def test_no_negation_is_lost_or_invented(translated):
    for sentence, result in translated:
        words = [word for word in sentence.words if word.upos != "PROPN"]
        negative = any(set(w.form.lower().split("-")) & NEGATIVE_WORDS for w in words)
        anywhere = any(
            set(re.findall(r"\w+", w.form.lower())) & NEGATIVE_WORDS for w in sentence.words
        )
        signed = bool(NEGATIVE_SIGN.search(result.text))
        assert negative <= signed <= anywhere, (sentence.text, result.text)
        nots = [w for w in sentence.words if w.form.lower() == "não" and w.upos != "PROPN"]
        assert result.text.count("NÃO") >= len(nots), (sentence.text, result.text)


WORDS = [
    "não",
    "que",
    "o",
    "é",
    "?",
    "gatinhas",
    "dá-lo-ia",
    "há",
    "de",
    "+",
    "3",
    "%",
    "Ana",
    "(",
    "{",
]


@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=4), max_size=14).map(" ".join))
def test_no_text_crashes_it_or_unbalances_its_marks(tmp_path, text):
    result = Project(tmp_path).translate(text)
    assert "\n" not in result.text and result.text.count("{") == result.text.count("}")
    assert all(0 <= g.start <= g.end <= len(result.source) for g in result.glosses)
