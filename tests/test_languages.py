import pytest

from lexforge.languages import is_signed, language


@pytest.mark.parametrize(
    ("code", "name"),
    [("fas", "fa"), ("per", "fa"), ("heb", "he"), ("pt-PT", "pt"), ("psr", "lgp"), ("seh", "seh")],
)
def test_a_language_has_one_name(code, name):
    assert language(code) == name


def test_sign_languages_are_those_of_the_registry():
    assert all(map(is_signed, ["iks", "ase", "lgp", "sgn", "lsv", "csx"]))
    assert not any(map(is_signed, ["pt", "seh", "yue"]))
