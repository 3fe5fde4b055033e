import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexforge.text.glosses import gloss_words, read_glosses, respellings


@pytest.mark.parametrize(
    ("line", "units"),
    [
        ("IX ( ele ) IX(ele) ix( Ele)", ["IX(ele)"] * 3),
        ("DT ( A-N-A ) DT(ana) (A-N-A)", ["DT(A-N-A)"] * 3),
        ("PP ( meu ) CL ( carro ) FG(MULHER + GATO)", ["PP(meu)", "CL(carro)", "FG(MULHER+GATO)"]),
        ("[ ABRIR_PORTA DEVAGAR ] SAIR", ["ABRIR-PORTA-DEVAGAR", "SAIR"]),
        ("NÃO_SABER NÃO-SABER", ["NÃO-SABER"] * 2),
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
    assert respellings(counts, {"maçã", "avó", "avô"}) == {"MACA": "MAÇÃ"}


PIECES = [*"()[]{}?/_-+ ", "IX", "DT", "FG", "CASA", "ele", "xxx", "(q)", "1", "é", "\t"]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=2), max_size=25).map("".join))
def test_any_line_gives_units_in_order_that_are_more_than_notation(line):
    units = read_glosses(line)
    assert [unit.start for unit in units] == sorted(unit.start for unit in units)
    for unit in units:
        assert any(map(str.isalnum, unit.text)) and len(unit.text.split()) == 1
