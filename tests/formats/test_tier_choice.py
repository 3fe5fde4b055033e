"""Tiers as corpora name and arrange them. Every file here is model-written."""

import shlex
from itertools import pairwise
from pathlib import Path

import pympi
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lexforge.errors import InputError
from lexforge.formats.corpora.files import Wanted, read_corpus
from lexforge.languages import Pair

TEXT = [(0, 3000, "O gato dorme ali."), (4000, 7000, "A casa é grande.")]
STRONG = [(0, 400, "GATO"), (500, 900, "DORMIR"), (4000, 4400, "CASA"), (4500, 4900, "GRANDE")]
WEAK = [(2000, 2400, "ALI"), (4050, 4450, "CASA")]
ONE = [("O gato dorme ali.", "GATO DORMIR ALI"), ("A casa é grande.", "CASA GRANDE")]
# A second signer, who talks over the first.
TEXT_2 = [(100, 2900, "O cão corre muito.")]
STRONG_2 = [(250, 650, "CÃO"), (750, 1150, "CORRER")]
WEAK_2 = [(1300, 1700, "MUITO")]
TWO = [ONE[0], ("O cão corre muito.", "CÃO CORRER MUITO"), ONE[1]]
ENGLISH = [(0, 3000, "The cat sleeps over there."), (4000, 7000, "The house is big.")]


def like(tier, *values):
    return [(start, end, value) for (start, end, _), value in zip(tier, values, strict=True)]


MOUTH = like(STRONG, "gato", "dormir", "casa", "grande")


def write(path, tiers, people=None, parents=None):
    document = pympi.Elan.Eaf()
    for name, annotations in tiers.items():
        document.add_tier(name, part=(people or {}).get(name), parent=(parents or {}).get(name))
        for annotation in annotations:
            document.add_annotation(name, *annotation)
    Path(path).unlink(missing_ok=True)
    document.to_file(str(path))
    return path


@pytest.fixture
def read(tmp_path):
    def read(tiers, pair="pt-lgp", people=None, parents=None, **named):
        path = write(tmp_path / "a.eaf", tiers, people, parents)
        return [
            (s.source, s.target) for s in read_corpus([path], Pair.parse(pair), Wanted(**named))
        ]

    return read


@pytest.mark.parametrize(
    "names",
    [
        "FreeTransl|RH-IDgloss|LH-IDgloss",
        "Free Translation|RH ID gloss|LH ID gloss",
        "Översättning S1|Glosa_DH S1|Glosa_NonDH S1",
        "translation|main gloss|non-dominant hand gloss",
        "Trad|M1_Glosa|M2_Glosa",
        "Traducción|Glosa mano derecha|Glosa mano izquierda",
        "Tradução|Mão dominante|Mão não dominante",
        "Português|Glosas|Mão esquerda",
        "Português|LGP|LGP mão esquerda",
        "LP_P1 transcrição livre|GLOSA_P1-M1|GLOSA_P1-M2",
        "Käännös_1|ID_1_oik|ID_1_vas",
        "Traduction|Main droite|Main gauche",
        "перевод|ПР-глосс|ЛР-глосс",
        "sentence|right|left",
        "sentence|both|left",
        "FT|RHgloss|LHgloss",
        "trans|glossr|glossl",
        "utterance|RH|LH",
        "Child free translation|Child right hand|Child left hand",
        "Tradução|Glosa 1|Glosa 2",
        "Frase|GlosaD|GlosaE",
        "Tradução|Mão dominante|Mão de apoio",
        "Tradução|Mão principal|Mão auxiliar",
    ],
)
def test_both_hands_are_read_under_the_names_in_use(read, names):
    tiers = dict(zip(names.split("|"), (TEXT, STRONG, WEAK), strict=True))
    assert read(tiers) == ONE
    assert read({"Boca": MOUTH, "camada 9": MOUTH} | dict(reversed(tiers.items()))) == ONE


@pytest.mark.parametrize(
    ("names", "signers"),
    [
        ("TranslationFree {}|GlossR {}|GlossL {}", ("S1", "S2")),
        ("{}Tradução|{}SinaisD|{}SinaisE", "12"),
        ("Übersetzung_{}|Lexem_Gebärde_r_{}|Lexem_Gebärde_l_{}", "AB"),
        ("Käännös_{}|ID_{}_oik|ID_{}_vas", "12"),
        ("{}-TRADUCTION|{}-MD|{}-MG", ("S055", "S056")),
        ("{} free translation|{} right hand|{} left hand", ("Child", "Adult1")),
        ("trad_{}|glosa_MD_{}|glosa_ME_{}", ("Ana", "Rui")),
        ("{}_Translation|{}_RH_gloss|{}_LH_gloss", ("left", "right")),
        ("Trad{}|MD{}|ME{}", "12"),
        ("ft@{}|rh@{}|lh@{}", ("Ana", "Rui")),
        ("Tradução{}|Glosa MD{}|Glosa ME{}", ("", " 2")),
        ("Tradução {}|Glosa direita {}|Glosa esquerda {}", "DE"),
    ],
)
def test_two_signers_are_never_merged(read, names, signers):
    both = [name.format(signer) for signer in signers for name in names.split("|")]
    tiers = dict(zip(both, (TEXT, STRONG, WEAK, TEXT_2, STRONG_2, WEAK_2), strict=True))
    assert read(tiers) == TWO
    assert read(tiers, text=(both[0], both[3]), gloss=(*both[4:], *both[1:3])) == TWO


def test_signers_are_known_by_participants_or_by_parents(read):
    tiers = {"t1": TEXT, "x": STRONG, "t2": TEXT_2, "y": STRONG_2}
    pairs = [(text, glosses.removesuffix(" ALI").removesuffix(" MUITO")) for text, glosses in TWO]
    assert read(tiers, people={"t1": "Ana", "x": "Ana", "t2": "Rui", "y": "Rui"}) == pairs
    assert read(tiers, parents={"x": "t1", "y": "t2"}) == pairs
    assert read(tiers, text=("t1", "t2"), gloss=("x", "y")) == pairs
    with pytest.raises(InputError, match="--gloss-tier"):
        read(tiers)


def test_a_listener_s_nod_stays_out_of_a_shared_translation(read):
    tiers = {"Tradução": TEXT, "Glosas A": STRONG, "Glosas B": [(1000, 1300, "SIM")]}
    people = {"Glosas A": "Ana", "Glosas B": "Rui"}
    assert read(tiers, people=people)[0] == ("O gato dorme ali.", "GATO DORMIR")


def test_an_untranslated_signer_does_not_borrow_the_other_s_text(read):
    assert read({"Trad S1": TEXT, "MD S1": STRONG, "ME S1": WEAK, "MD S2": STRONG_2}) == ONE
    with pytest.raises(InputError, match="different signers"):
        read({"Trad S1": TEXT, "Glosa S2": STRONG_2})


def test_a_weak_hand_is_kept_however_few_its_signs(read):
    many = [(8000 + 500 * n, 8400 + 500 * n, f"SINAL{n}") for n in range(60)]
    assert read({"Tradução": TEXT, "Glosas": STRONG + many, "Glosas ME": WEAK[:1]}) == ONE


@pytest.mark.parametrize("names", [("RH gloss", "LH gloss"), ("right", "left"), ("Glosas", "ME")])
@pytest.mark.parametrize(("value", "length"), [("IX", 50), ("LIST BUOY 2", 1900)])
def test_a_weak_hand_that_only_points_or_holds_is_kept(read, names, value, length):
    weak = [
        (1000, 1000 + length, value),
        *((9000 + 2000 * n, 9000 + 2000 * n + length, value) for n in range(11)),
    ]
    assert (
        read({"Tradução": TEXT, names[0]: STRONG, names[1]: weak})[0][1] == f"GATO DORMIR {value}"
    )


def test_a_tier_for_both_hands_is_not_doubled_by_each_hand_s(read):
    whole = like(STRONG, "GATO", "DORMIR_2", "CASA (2M)", "GRANDE")
    tiers = {"Tradução": TEXT, "GLOSAS_P1": whole, "GLOSA_P1-M1": STRONG, "GLOSA_P1-M2": WEAK}
    assert [glosses for _, glosses in read(tiers)] == ["GATO DORMIR_2 ALI", "CASA (2M) GRANDE"]


@pytest.mark.parametrize(
    "more",
    [
        {"RH-GramCls": like(STRONG, "NP", "VD", "NLOC", "ADJ")},
        {"RH-Arg": like(STRONG, "A", "V", "A1", "A2")},
        {"RH-Xyz": like(STRONG, "FLAT", "CLAW", "HOOK", "FIST")},
        {"RH-gloss": like(STRONG, "GATO", "DESCANSAR", "LAR", "GRANDE")},
        {"RH-IDgloss English": like(STRONG, "CAT", "SLEEP", "HOUSE", "BIG")},
        {"Glosses": like(TEXT, "GATO DORMIR ALI", "CASA GRANDE")},
        {"LitTransl": like(TEXT, "gato dormir ali", "casa grande")},
        {"Translation 2": ENGLISH},
        {"Interviewer translation": [(8000, 9000, "E depois, o que aconteceu?")]},
        {"Comentários": like(TEXT, "O gato é da vizinha.", "Rever esta casa.")},
        {"Brows": like(TEXT, "RAISED", "FURROWED")},
    ],
    ids=lambda more: next(iter(more)),
)
def test_tiers_that_are_about_the_signs_are_left(read, more):
    assert read(more | {"FreeTransl": TEXT, "RH-IDgloss": STRONG, "LH-IDgloss": WEAK}) == ONE


def test_nameless_tiers_are_known_by_what_they_hold(read):
    tiers = {
        "a": MOUTH,
        "b": like(STRONG, "N", "V", "N", "ADJ"),
        "c": STRONG,
        "d": TEXT,
        "e1": ENGLISH,
    }
    assert [glosses for _, glosses in read(tiers)] == ["GATO DORMIR", "CASA GRANDE"]
    assert read(tiers)[0][0] == TEXT[0][2]


def test_the_glosses_may_be_the_source_and_both_sides_may_be_written(read):
    assert read({"Tradução": TEXT, "MD": STRONG, "ME": WEAK}, "lgp-pt") == [p[::-1] for p in ONE]
    assert read({"English": ENGLISH, "Português": TEXT}, "pt-en")[1] == (TEXT[1][2], ENGLISH[1][2])


@pytest.mark.parametrize(
    ("tiers", "glosses"),
    [
        ({"Tradução": TEXT, "Glosas": STRONG, "outra": WEAK}, "GATO DORMIR ALI"),
        ({"Tradução": TEXT, "Glosas Ana": STRONG, "Glosas Rui": STRONG}, "GATO DORMIR"),
        ({"Trad": TEXT, "RH gloss old": STRONG, "RH gloss new": STRONG}, "GATO DORMIR"),
        ({"Tradução Ana": TEXT, "Tradução Rui": TEXT, "Glosas": STRONG}, "GATO DORMIR"),
        ({"Tradução": TEXT, "camada (1)": MOUTH}, "gato dormir"),
        ({"Tradução": like(TEXT, "GATO DORMIR", "CASA GRANDE"), "Glosas": TEXT}, "GATO DORMIR"),
        ({"x": like(TEXT, "Rever isto depois.", "Falta a mão."), "Glosas": STRONG}, "GATO DORMIR"),
    ],
    ids=["a hand", "annotators", "versions", "translators", "lower case", "swapped", "remarks"],
)
def test_a_doubt_is_refused_with_flags_that_settle_it(read, tiers, glosses):
    with pytest.raises(InputError) as refusal:
        read(tiers)
    advice, *listing = refusal.value.remedy.splitlines()
    assert all(any(repr(name) in line for line in listing) for name in tiers)
    flags = shlex.split(advice.partition(": ")[2])
    named = {
        side: tuple(name for flag, name in pairwise(flags) if side in flag[:7])
        for side in ("text", "gloss")
    }
    assert read(tiers, **named)[0][1] == glosses


def test_a_text_in_another_language_than_the_pair_s_is_refused(read):
    text = [*ENGLISH, (8000, 9000, "Nobody knows what they would have said about it.")]
    for name in ("Translation", "English"):
        with pytest.raises(InputError, match="--pair en-"):
            read({name: text, "Gloss": STRONG})
    with pytest.raises(InputError, match="--pair pt-bzs"):
        read({"Português": TEXT, "Glosas Libras": STRONG})
    assert read({"Translation": text, "Gloss": STRONG}, text=("Translation",))


NAMES = [
    "Glosa",
    "RH",
    "LH gloss",
    "Tradução",
    "x",
    "y S1",
    "Glosa S2",
    "Trad S2",
    "English",
    "pos",
]
CONTENTS = [TEXT, STRONG, WEAK, TEXT_2, STRONG_2, MOUTH, ENGLISH, [], [(0, 1, "?")]]


@given(
    st.dictionaries(st.sampled_from(NAMES), st.sampled_from(CONTENTS)),
    st.sampled_from(["pt-lgp", "lgp-pt", "pt-en", "lgp-lse"]),
    st.lists(st.sampled_from([*NAMES, "*"]), max_size=2),
)
def test_any_tiers_give_pairs_or_a_message(read, tiers, pair, named):
    try:
        assert all(map(all, read(tiers, pair, gloss=tuple(named))))
    except InputError as error:
        assert error.remedy
