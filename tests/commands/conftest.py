from pathlib import Path

import pytest


@pytest.fixture
def words(run):
    Path("lexforge.toml").write_text('pair = "pt-en"')
    Path("words.tsv").write_text(
        "avô\tgrandfather\navó\tgrandmother\navó\tgranny\nd'água\t'; DROP TABLE entries; --\n"
    )
    run("import", "words.tsv")
