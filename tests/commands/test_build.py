import json
from pathlib import Path


def steps_run(run):
    outcomes = json.loads(run("build", "--format", "json").stdout)
    return [outcome["command"] for outcome in outcomes if not outcome["unchanged"]]


def test_build_runs_only_the_steps_whose_inputs_changed(run, monkeypatch, lexicon):
    run("init", "my project", "--sample")
    monkeypatch.chdir("my project")
    assert steps_run(run) == ["import", "align", "expand", "triangulate", "learn"]
    assert steps_run(run) == []
    with Path("pivots/es-pt.tsv").open("a") as file:
        file.write("calle\tartéria\tNOUN\n")
    assert steps_run(run) == ["import", "triangulate"]
    assert lexicon("methods")["artéria", "RUA"] == "pivot"


def test_a_project_of_documents_is_built(run, invented, lexicon):
    pairs = [line.split("\t") for line in invented(80, 20).splitlines()]
    for side, name in enumerate(("a.txt", "b.txt")):
        Path(name).write_text(" ".join(f"{pair[side].capitalize()}." for pair in pairs))
    corpus = 'file = "a.txt"\ntarget_file = "b.txt"\ndocuments = true'
    Path("lexforge.toml").write_text(f'pair = "xxa-xxb"\n[[corpus]]\n{corpus}')
    assert steps_run(run) == ["align", "expand", "learn"]
    assert lexicon("score")["s3", "t3"] > 0.5


def test_a_new_project_says_what_it_lacks_and_is_not_overwritten(run):
    run("init", ".", "--pair", "es-lse")
    assert "[[corpus]]" in run("build", status=1).stderr
    assert "is a project already" in run("init", ".", status=1).stderr
