"""The fitted score, on a made-up language whose vectors are given here."""

from dataclasses import dataclass

import numpy as np
import pytest

from lexforge import Entry
from lexforge.errors import InputError
from lexforge.expand import odds
from lexforge.expand.expansion import Expander
from lexforge.expand.language import Language
from lexforge.expand.word_list import WordList
from lexforge.formats.derivations import Derivation
from lexforge.formats.expansion_rules import Morphology, SuffixRule, read_weights
from lexforge.languages import Pair
from lexforge.meaning.derivations import Derivations
from lexforge.meaning.encoder import unit
from lexforge.meaning.wordnet import Wordnet


@dataclass
class Given:
    rows: dict
    is_table, signature = True, ""

    def encode(self, words):
        size = len(next(iter(self.rows.values())))
        return unit(np.array([self.rows.get(word, [0] * size) for word in words]))


@pytest.fixture(scope="module")
def model(root):
    return read_weights(root / "lexicons/expansion-weights.toml", odds.CLUES)


def expander(known, vectors, morphology=None, derivations=(), pair="xx-lgp", **options):
    vocabulary = WordList({word: word for word in vectors}, dict.fromkeys(vectors, 20.0))
    language = Language(
        Wordnet("xx"), vocabulary, morphology or Morphology(), {}, Derivations(derivations)
    )
    entries = [Entry(w, f"S{n}", score=1.0, methods=("import",)) for n, w in enumerate(known)]
    accepted = [words for words, right in options.get("verdicts", {}).items() if right]
    entries += [Entry(*words, status="accepted") for words in accepted]
    return Expander(entries, Pair(*pair.split("-")), language, vectors=Given(vectors), **options)


def by_pair(evidence):
    return {(item.source, item.target): item for item in evidence}


def test_nearness_alone_is_never_usable_and_an_opposite_is_never_proposed(model):
    vectors = {"maio": [1, 0, 0], "abril": [1, 0.05, 0], "junho": [1, 0.6, 0], "frio": [0, 0, 1]}
    vectors["quente"] = [0, 0.05, 1]
    rules = Morphology(opposites=frozenset({frozenset({"frio", "quente"})}))
    eager = {table: {**weights, "meaning": 9, "sign": 9} for table, weights in model.items()}
    for weights in (eager, model):
        found = by_pair(expander(["maio", "frio"], vectors, rules).propose(weights))
        assert found.keys() == {("abril", "S0"), ("junho", "S0")}
        assert {item.method for item in found.values()} == {"neighbour"}
        assert found["junho", "S0"].score <= found["abril", "S0"].score < 0.5
    assert found["junho", "S0"].score < found["abril", "S0"].score
    assert found["junho", "S0"].details["nearness"] == 0.86  # 1 / √1.36


def test_a_derivation_is_usable_only_if_it_keeps_the_meaning(model):
    vectors = {"pintar": [1, 0, 0], "pintação": [1, 0.2, 0], "prestar": [0, 0, 1]}
    vectors["prestação"] = [0, 1, 0.6]
    rules = Morphology((SuffixRule("action", "VERB", "NOUN", (("ar", "ação"),), score=0.9),))
    attested = [Derivation("prestar", "prestação", "VERB", "NOUN")]
    found = by_pair(expander(["pintar", "prestar"], vectors, rules, attested).propose(model))
    assert found["pintação", "S0"].score > 0.5 > found["prestação", "S1"].score
    assert "but their meanings have parted" in found["prestação", "S1"].reason


def test_a_list_gives_derivations_that_no_rule_does_but_none_by_a_prefix(model):
    vectors = {"fazer": [1, 0], "feitura": [1, 0.1], "desfazer": [1, 0.1]}
    attested = [Derivation("fazer", "feitura"), Derivation("fazer", "desfazer", prefix="des")]
    found = by_pair(expander(["fazer"], vectors, derivations=attested).propose(model))
    assert (found["feitura", "S0"].method, found["desfazer", "S0"].method) == (
        "derivation",
        "neighbour",
    )
    assert found["feitura", "S0"].details["attested"]


def test_a_word_that_is_near_everything_lends_its_sign_less_readily(model):
    chance = np.random.default_rng(1)
    crowd = {
        f"w{a}{b}": [1, 0, 0, *chance.normal(0, 0.1, 4)]
        for a in "abcdefghijklmnopq"
        for b in "abcdefghijklmnopq"
    }
    vectors = {**crowd, "hub": [1, 0, 0, 0, 0, 0, 0], "lone": [0, 1, 0, 0, 0, 0, 0]}
    vectors |= {"byhub": [1, 0, 0.5, 0, 0, 0, 0], "bylone": [0, 1, 0.5, 0, 0, 0, 0]}
    found = by_pair(expander(["hub", "lone"], vectors).propose(model))
    assert found["byhub", "S0"].score < found["bylone", "S1"].score


def test_verdicts_move_the_scores_of_entries_that_nobody_has_seen(model):
    letters, axes = "abcdefghijklmnopqrst", np.eye(21)
    vectors = {f"k{letter}": axes[n] for n, letter in enumerate(letters)}
    vectors |= {f"n{letter}": axes[n] + 0.8 * axes[20] for n, letter in enumerate(letters)}
    scores = []
    for right in (False, None, True):
        judged = {(f"n{letter}", f"S{n}"): right for n, letter in enumerate(letters[:-1])}
        growing = expander(list(vectors)[:20], vectors, verdicts={} if right is None else judged)
        refitted, count = growing.reviewed(model)
        assert count == (0 if right is None else 19)
        found = by_pair(growing.propose(refitted)).get(("nt", "S19"))
        scores.append(found.score if found else 0)
    assert scores[0] < scores[1] < scores[2]


def test_accepts_with_no_rejects_beside_them_hardly_raise_the_rest(model):
    names, axes = [a + b for a in "abcdefgh" for b in "abcdefgh"], np.eye(65)
    vectors = {f"k{name}": axes[n] for n, name in enumerate(names)}
    vectors |= {f"n{name}": axes[n] + 0.8 * axes[64] for n, name in enumerate(names)}
    moves = []
    for count in (4, 64):
        accepted = {(f"n{name}", f"S{n}"): True for n, name in enumerate(names[:count])}
        refitted, _ = expander(list(vectors)[:64], vectors, verdicts=accepted).reviewed(model)
        moves.append(refitted["with_vectors"]["meaning"])
        # Being its sign's second word follows from being accepted, and so is no clue to it.
        assert refitted["with_vectors"]["many_words"] == model["with_vectors"]["many_words"]
    assert moves[0] == pytest.approx(moves[1], abs=0.02)


def test_fitting_recovers_the_weights_that_made_the_data_and_keeps_each_clue_on_its_side():
    chance = np.random.default_rng(1)
    near, signs, phrase = chance.random((3, 30_000))
    odds_of = -2 + 5 * near - phrase, 2 - 3 * signs
    right = chance.random(30_000) < np.prod(1 / (1 + np.exp(-np.array(odds_of))), axis=0)
    rows = odds.as_rows({"near": near, "several_signs": signs, "phrase": phrase}, 30_000)
    found = odds.refitted(rows, right, {}, 0.01)
    assert (found["near"], found["several_signs"]) == pytest.approx((5, -3), abs=0.4)
    assert found["phrase"] == 0


def test_a_sign_with_no_entry_serves_its_name_and_fingerspelling_is_lent_to_no_other_word(model):
    vectors = {"metade": [1, 0], "gene": [0, 1], "genes": [0, 1]}
    language = Language(
        Wordnet("xx"),
        WordList({w: w for w in vectors}, dict.fromkeys(vectors, 9.0)),
        Morphology(),
        {},
    )
    entries = [Entry("gene", "DT(G-E-N-E)", score=1.0)]
    growing = Expander(
        entries, Pair("xx", "lgp"), language, vectors=Given(vectors), signs=["METADE_2", "XYZ"]
    )
    assert [(e.source, e.target, e.method) for e in growing.propose(model)] == [
        ("metade", "METADE_2", "variant")
    ]


@pytest.mark.parametrize(
    ("text", "problem"),
    [
        (
            "[with_vectors]\nnear = 1\nnaer = 2\n[without_vectors]\nnear = 1",
            ":3: unknown key 'naer'",
        ),
        ("[with_vectors]\nnear = 1\n[without_vectors]\nnear = 'x'", ":4: near cannot be 'x'"),
        ("[with_vectors]\nnear = 1", r"has no table \[without_vectors\]"),
    ],
)
def test_a_slip_in_the_weights_is_named(tmp_path, text, problem):
    (path := tmp_path / "weights.toml").write_text(text)
    with pytest.raises(InputError, match=problem):
        read_weights(path, odds.CLUES)


def test_a_word_whose_lemma_has_a_capital_is_no_inflected_form():
    vocabulary = WordList({"may": "may", "june": "June"}, {"may": 20.0, "june": 20.0})
    language = Language(Wordnet("xx"), vocabulary, Morphology(), {})
    assert language.headword("june") == "june" and not language._is_form("june")


def test_with_no_vectors_a_plural_is_doubted_more_than_other_kin(model):
    rule = SuffixRule("ending", "NOUN", "NOUN", (("", "s"), ("", "a")), score=0.8)
    rules = Morphology(suffixes=(rule,), plurals=(("", "s"),))
    vectors = dict.fromkeys(("brief", "briefs", "briefa"), (0, 0))
    found = by_pair(expander(["brief"], vectors, rules).propose(model))
    plural, other = found["briefs", "S0"], found["briefa", "S0"]
    assert plural.score < other.score and "a plural often has a sign of its own" in plural.reason
