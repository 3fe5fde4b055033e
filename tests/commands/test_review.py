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
