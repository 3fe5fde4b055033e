from lexforge import Project


def test_a_pair_is_reviewed_in_either_direction(run, words):
    run("review", "reject", "granny", "avó", "--pair", "en-pt")
    assert "4 entries" in (stats := run("stats").stdout) and "1 rejected" in stats
    assert "undone" in run("review", "undo", "avó", "granny").stdout
    assert "no decision" in run("review", "undo", status=1).stderr


def test_a_gloss_typed_in_lower_case_is_the_same_sign(run):
    run("review", "accept", "rainha", "MULHER REI", "--pair", "pt-psr")
    assert (
        run("review", "reject", "rainha", "mulher  rei").stdout == "rainha → MULHER REI: rejected\n"
    )
    assert "pt-lgp: 1 entries" in run("stats").stdout


def test_a_manual_entry_keeps_to_the_length_limits(run):
    assert "at most 200" in run("review", "accept", "a" * 201, "A", status=1).stderr
    assert (
        "at most 10,000"
        in run("review", "accept", "a", "A", "--note", "n" * 10_001, status=1).stderr
    )


def test_each_reviewer_undoes_their_own_latest_act(run, words, lexicon):
    run("review", "accept", "avô", "grandfather", "--reviewer", "first")
    run("review", "reject", "avó", "granny", "--reviewer", "second")
    assert "avô → grandfather" in run("review", "undo", "--reviewer", "first").stdout
    for args in ((), ("avó", "granny")):
        refusal = run("review", "undo", *args, "--reviewer", "first", status=1).stderr
        assert "If you are second, give --reviewer" in refusal
    assert lexicon()["avó", "granny"] == "rejected"


def test_an_entry_is_disputed_until_its_reviewers_agree(run, words):
    run("review", "accept", "avó", "granny", "--reviewer", "first", "--note", "common")
    result = run("review", "reject", "avó", "granny", "--reviewer", "second")
    assert "first had accepted this (common)" in result.stderr
    lines = run("review", "conflicts").stdout.splitlines()
    assert lines[0] == "avó → granny: rejected"
    assert lines[1].endswith("first: accept, common") and lines[2].endswith("second: reject")
    run("review", "reject", "avó", "granny", "--reviewer", "first")
    assert run("review", "conflicts").stdout == "No entry is disputed.\n"


def test_stats_give_the_agreement_between_reviewers(run, words):
    project = Project()
    # Three of four agreed, and chance would give 1/2 × 1/4 + 1/2 × 3/4: κ = (3/4 − 1/2) / (1/2).
    for reviewer, accepted in (("first", "ab"), ("second", "a")):
        for word in "abcd":
            (project.accept if word in accepted else project.reject)(word, "x", reviewer=reviewer)
    assert "first and second 4 75.00 0.50" in " ".join(run("stats").stdout.split())


def test_a_gloss_typed_with_other_accents_is_another_sign(run):
    run("review", "accept", "avô", "AVÔ", "--pair", "pt-bzs")
    assert run("review", "accept", "avó", "AVÓ", "--pair", "pt-bzs").stdout.startswith("avó → AVÓ:")
