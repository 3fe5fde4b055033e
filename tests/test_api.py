from pathlib import Path

import pytest

from lexforge import Project


def test_an_option_goes_by_its_flags_name_too(run, root):
    Path("words.tsv").write_text("doente\tDOENTE\n")
    project = Project()
    project.import_dictionary("words.tsv", yes=True)
    wordnet = root / "lexicons/sample-wordnet-pt.xml"
    assert project.expand(wordnet=wordnet, method="synonym").proposed
    assert project.expand(wordnets=[wordnet], methods=["synonym"]).unchanged
    with pytest.raises(TypeError, match="both"):
        project.expand(wordnet=wordnet, wordnets=[wordnet])
