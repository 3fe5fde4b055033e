import pytest

from lexforge.languages import Pair
from lexforge.project.commands.forget import forget
from lexforge.project.commands.query import query
from lexforge.project.commands.review import accept, reject, undo
from lexforge.project.commands.stats import stats
from lexforge.project.runs import record
from lexforge.project.workspace import Workspace, reading
from lexforge.records import Evidence, Rule, Run, SentenceColumns, entry_id
from lexforge.store import entries, runs

PAIR = Pair("pt", "en")


@pytest.fixture
def project(tmp_path):
    (tmp_path / "lexforge.toml").write_text('pair = "pt-en"')
    return Workspace(tmp_path)


def add(project, name, *evidence, checksum=None, command="align", **more):
    return record(project, Run(command, PAIR, name, {}, {name: checksum or name}), evidence, **more)


def lexicon(project):
    rows = query(project, "SELECT * FROM lexicon")
    return {(row["source"], row["target"]): row for row in rows}


def test_the_view_has_the_promised_columns_and_an_id_made_of_the_words(project):
    add(project, "a", Evidence("avó", "grandmother", "hmm", 0.9, pos="NOUN"))
    assert list(lexicon(project)["avó", "grandmother"].items()) == [
        ("id", entry_id(PAIR, "avó", "grandmother")),
        ("source_lang", "pt"),
        ("target_lang", "en"),
        ("source", "avó"),
        ("pos", "NOUN"),
        ("target", "grandmother"),
        ("score", 0.9),
        ("rank", 1),
        ("methods", "hmm"),
        ("status", "candidate"),
    ]


def test_a_second_corpus_raises_the_score(project):
    add(project, "a", Evidence("casa", "house", "hmm", 0.8))
    add(project, "b", Evidence("casa", "house", "natools", 0.6))
    row = lexicon(project)["casa", "house"]
    assert row["score"] == pytest.approx(1 - 0.2 * (1 - 0.36 / 2))
    assert row["methods"] == "hmm,natools"


def test_two_weak_guesses_do_not_make_a_usable_entry(project):
    add(project, "a", Evidence("casa", "case", "synonym", 0.4))
    add(project, "b", Evidence("casa", "case", "pivot", 0.4))
    assert 0.4 < lexicon(project)["casa", "case"]["score"] < 0.5


def test_neither_one_run_twice_nor_a_copy_corroborates(project):
    add(project, "a", *(Evidence("casa", "house", "hmm", 0.8, pos=pos) for pos in ("NOUN", "X")))
    add(project, "b", Evidence("casa", "house", "hmm", 0.8, copied=True))
    assert lexicon(project)["casa", "house"]["score"] == 0.8


def test_the_same_run_changes_nothing_even_under_another_name(project):
    evidence = Evidence("casa", "house", "hmm", 0.8)
    assert add(project, "a", evidence).added == 1
    before = project.db.read_bytes()
    again = add(project, "moved", evidence, checksum="a")
    assert (again.unchanged, again.proposed, again.added) == (True, 1, 0)
    assert project.db.read_bytes() == before


def test_a_changed_corpus_replaces_its_own_evidence_and_keeps_decisions(project):
    sentence = SentenceColumns(["casa"], ["house"], ["0-0"])
    first = [Evidence("casa", target, "hmm", 0.8) for target in ("house", "home", "the")]
    add(project, "a", *first, sentences=[sentence])
    accept(project, "casa", "home")
    outcome = add(project, "a", first[0], checksum="new", sentences=[sentence])
    assert (outcome.added, outcome.removed) == (0, 1)
    assert {key[1]: row["status"] for key, row in lexicon(project).items()} == {
        "home": "accepted",
        "house": "candidate",
    }
    assert stats(project)[0]["sentences"] == 1


def test_a_failed_run_leaves_the_earlier_one_whole(project):
    def breaking():
        yield SentenceColumns(["a"], ["b"], [""])
        raise KeyboardInterrupt

    add(project, "a", Evidence("casa", "house", "hmm", 0.8))
    with pytest.raises(KeyboardInterrupt):
        add(project, "a", Evidence("cão", "dog", "hmm", 0.8), checksum="2", sentences=breaking())
    assert list(lexicon(project)) == [("casa", "house")]


def test_decisions_rank_first_and_observation_before_inference(project):
    add(
        project,
        "a",
        *(Evidence("x", t, "hmm", s) for t, s in {"a": 0.1, "b": 0.6, "e": 0.99}.items()),
    )
    add(project, "b", Evidence("x", "c", "synonym", 0.9), Evidence("x", "d", "synonym", 0.2))
    accept(project, "x", "a")
    reject(project, "x", "e")
    ranks = {target: row["rank"] for (_, target), row in lexicon(project).items()}
    assert ranks == {"a": 1, "b": 2, "c": 3, "d": 4, "e": 5}


def test_rejecting_withdraws_what_was_derived_and_undo_restores_it(project):
    parent = (entry_id(PAIR, "casa", "house"),)
    add(project, "a", Evidence("casa", "house", "hmm", 0.9))
    add(project, "b", *(Evidence(w, "house", "synonym", 0.7, parents=parent) for w in ("lar", "z")))
    accept(project, "z", "house")
    before = lexicon(project)
    reject(project, "casa", "house")
    assert set(lexicon(project)) == {("casa", "house"), ("z", "house")}
    undo(project)
    assert lexicon(project) == before


def test_inference_does_not_start_from_what_inference_made_usable(project):
    add(project, "a", Evidence("a", "x", "hmm", 0.4), Evidence("b", "x", "hmm", 0.7))
    with reading(project) as db:
        before = entries.fingerprint(db, PAIR)
    add(project, "b", *(Evidence(word, "x", "synonym", 0.9) for word in "abc"))
    with reading(project) as db:
        assert [(e.source, e.score) for e in entries.attested(db, PAIR)] == [("b", 0.7)]
        assert entries.fingerprint(db, PAIR) == before


def test_undo_walks_back_and_only_ever_adds_rows(project):
    add(project, "a", Evidence("casa", "house", "hmm", 0.9))
    accept(project, "casa", "house")
    reject(project, "casa", "house")
    for status in ("accepted", "candidate"):
        undo(project)
        assert lexicon(project)["casa", "house"]["status"] == status
    log = query(project, "SELECT action, undoes FROM decisions ORDER BY id")
    assert [tuple(row.values()) for row in log] == [
        ("accept", None),
        ("reject", None),
        ("undo", 2),
        ("undo", 1),
    ]


def test_forgetting_a_run_keeps_the_decisions_on_its_entries(project):
    add(project, "a", Evidence("casa", "house", "hmm", 0.9), Evidence("cão", "dog", "hmm", 0.9))
    accept(project, "cão", "dog")
    assert forget(project, 1).removed == 1
    assert list(lexicon(project)) == [("cão", "dog")]


def test_rules_from_two_corpora_add_up(project):
    first = [Rule("order", "", "S V O", "S O V", 3, 4), Rule("order", "", "S V O", "S V O", 1, 4)]
    add(project, "a", command="learn", rules=first)
    add(project, "b", command="learn", rules=[Rule("order", "", "S V O", "S O V", 2, 2)])
    with reading(project) as db:
        assert [(r.result, r.count, r.total) for r in runs.rules(db, PAIR)] == [
            ("S O V", 5, 6),
            ("S V O", 1, 6),
        ]
