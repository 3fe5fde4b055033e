import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexforge.text.glosses import gloss_words, read_annotation, read_glosses
from lexforge.text.notation import usual_notation
from lexforge.text.sign_names import usual_spellings


@pytest.mark.parametrize(
    ("line", "units"),
    [
        ("IX ( ele ) IX(ele) ix( Ele)", ["IX(ele)", "IX(ele)", "ix(Ele)"]),
        ("DT ( A-N-A ) DT(ana) (A-N-A)", ["DT(A-N-A)", "DT(ana)", "(A-N-A)"]),
        ("PP ( meu ) CL ( carro ) FG(MULHER + GATO)", ["PP(meu)", "CL(carro)", "FG(MULHER+GATO)"]),
        ("[ ABRIR_PORTA DEVAGAR ] SAIR", ["[ABRIR_PORTA DEVAGAR]", "SAIR"]),
        ("NÃO_SABER NÃO-SABER", ["NÃO_SABER", "NÃO-SABER"]),
        ("AMIG@ BANCO_1 $INDEX1 #OK FECHAR2^", ["AMIG@", "BANCO_1", "$INDEX1", "#OK", "FECHAR2^"]),
        ("BANCO (dinheiro) BANCO ( jardim )", ["BANCO (dinheiro)", "BANCO(jardim)"]),
        ("ICH1* CASA++ $NUM-EINER1A:3d", ["ICH1", "CASA", "$NUM-EINER1A:3d"]),
        ("xxx ? // CASA? ) [", ["CASA"]),
        ("{ TU GOSTAR }(q) QUERER (NÃO)", ["TU", "GOSTAR", "QUERER"]),
        ("__ON__ loc-NORD cl-KOMMEN", ["NORD", "KOMMEN"]),
    ],
)
def test_notation_gives_whole_units(line, units):
    assert gloss_words(line) == units


def test_marks_stay_with_the_signs_that_they_cover():
    units = read_glosses("EU { TU GOSTAR }(q) QUERER (NÃO)")
    assert [unit.marks for unit in units] == [(), ("q",), ("q",), ("NÃO",)]


def test_missing_accents_are_mended_but_real_words_stay_apart():
    counts = {"MACA": 1, "MAÇÃ": 3, "AVÓ": 5, "AVÔ": 1}
    is_word = {"maçã", "avó", "avô"}.__contains__
    assert usual_spellings(counts, usual_notation(), is_word) == {"MACA": "MAÇÃ"}


@pytest.mark.parametrize(
    ("usual", "others"),
    [
        ("IX(ele)", ["ix(Ele)"]),
        ("DT(A-N-A)", ["DT(ana)", "(A-N-A)"]),
        ("NÃO_SABER", ["NÃO-SABER"]),
        ("[ABRIR_PORTA DEVAGAR]", ["ABRIR-PORTA-DEVAGAR"]),
    ],
)
def test_spellings_of_one_sign_go_by_the_commonest(usual, others):
    counts = {usual: 2} | dict.fromkeys(others, 1)
    assert usual_spellings(counts, usual_notation(), bool) == dict.fromkeys(others, usual)


def test_digits_symbols_and_qualifiers_tell_signs_apart():
    names = ["BANCO", "BANCO_1", "BANCO (jardim)", "BANCO (dinheiro)", "#BANCO", "BANCO^", "BANC@"]
    assert usual_spellings(dict.fromkeys(names, 1), usual_notation(), bool) == {}


def test_an_annotation_is_one_sign_whatever_spaces_it_holds():
    assert read_annotation("PICK  up").text == "PICK up"


PIECES = [*"()[]{}?/_-+ ", "IX", "DT", "FG", "CASA", "ele", "xxx", "(q)", "1", "é", "\t"]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=25).map("".join))
def test_any_line_gives_units_in_order_that_are_more_than_notation(line):
    units = read_glosses(line)
    assert [unit.start for unit in units] == sorted(unit.start for unit in units)
    for unit in units:
        assert any(map(str.isalnum, unit.text))
        written = iter(line)  # nothing is made up: the name's characters are the line's, in order
        assert all(letter in written for letter in "".join(unit.text.split()))
