from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('pair = "pt-en"\n\n[[corpus]]\nfil = "a"', ":4: unknown key 'fil'. Did you mean file?"),
        ('pair = "pt-en"\n[[corpus]]\nfile = 3', ":3: file cannot be 3"),
        ('pair = "portuguese-en"', ":1: 'portuguese' is not a language code"),
        ("\npair = pt-en", ":2: is not valid TOML"),
        ("", ": the file has no 'pair'"),
    ],
)
def test_a_mistake_in_the_project_file_is_placed(run, text, message):
    Path("lexforge.toml").write_text(text)
    assert f"lexforge.toml{message}" in run("stats", status=1).stderr
